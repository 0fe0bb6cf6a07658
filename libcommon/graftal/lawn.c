#include "graftal/lawn.h"

/* A parcel gets one density once it is this small, as a share of its distance from the subject. */
static const double widest_parcel = 0.25;

struct sowing {
    const struct hg_lawn *lawn;
    struct hg_graftal_list *graftals;
    struct hg_arena *arena;
    double radius;      /* within which the density is full */
    double renumbering; /* 1, unless the numbers would not fit in a stream */
};

/* A disc of radius r at full density, and a ring out to R, hold as many as a disc of r² (1 + ln (R / r)²). */
static double full_radius(const struct hg_lawn *lawn)
{
    const double allowed = HG_LAWN_GRAFTALS / lawn->full_count;
    double share = allowed;
    for (int step = 0; step < 8; step++)
        share = allowed / (1 - log(share));
    return sqrt(share * lawn->scatter->domains[lawn->object].area / HG_PI);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than HG_DEEPEST_PARCEL */
static void sow_parcel(struct sowing *sowing, const struct hg_parcel *parcel)
{
    const struct hg_lawn *lawn = sowing->lawn;
    const struct hg_mesh *mesh = &lawn->scatter->scene->mesh;
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 3; k++)
        hg_box_include(&box, hg_spot_position(mesh, (struct hg_spot){parcel->face, parcel->corners[k]}));
    const double distance = fmax(hg_distance(hg_box_centre(&box), lawn->centre), sowing->radius);

    if (hg_distance(box.low, box.high) > widest_parcel * distance && !hg_parcel_is_point(parcel) &&
        (parcel->share.to - parcel->share.from) * lawn->full_count > 1) {
        for (int k = 0; k < 2; k++) {
            const struct hg_parcel half = hg_parcel_half(parcel, k);
            sow_parcel(sowing, &half);
        }
        return;
    }

    const double nearness = sowing->radius / distance;
    struct hg_parcel_walk walk = hg_parcel_walk(lawn->scatter, parcel, lawn->full_count * nearness * nearness);
    walk.seed = lawn->seed;
    while (sowing->graftals->count < HG_MAX_GRAFTALS && hg_parcel_next(&walk))
        HG_PUSH(sowing->arena, sowing->graftals,
                (struct hg_graftal){lawn->planting, (uint32_t)((double)walk.number * sowing->renumbering),
                                    walk.spot.face, walk.spot.weights});
}

uint32_t hg_lawn_sow(const struct hg_lawn *lawn, struct hg_graftal_list *graftals, struct hg_arena *arena)
{
    struct sowing sowing = {lawn, graftals, arena, full_radius(lawn), fmin(INT32_MAX / lawn->full_count, 1)};
    const struct hg_bucket faces = hg_buckets_get(&lawn->scatter->faces, lawn->object);
    for (size_t i = 0; i < faces.count; i++) {
        const struct hg_parcel parcel = hg_parcel_of(lawn->scatter, faces.items[i]);
        sow_parcel(&sowing, &parcel);
    }
    return (uint32_t)ceil(lawn->full_count * sowing.renumbering);
}
