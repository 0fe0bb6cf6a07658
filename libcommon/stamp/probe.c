#include "stamp/probe.h"

#include <cglm/struct/vec4.h>

/* There are 13 taps, and three that count for nothing fill the vectors. */
enum { TAPS = 16, TRUE_TAPS = 13 };

/* In radii; no two share a row or a column. The colour is mostly the middle's, or the picture would blur. */
static const double tap_xs[TAPS] = {0, 0.5, -0.13, -0.5, 0.13, 0.93, 0.83, 0.24, -0.62, -0.93, -0.83, -0.24, 0.62};
static const double tap_ys[TAPS] = {0, 0.13, 0.5, -0.13, -0.5, -0.24, 0.62, 0.93, 0.83, 0.24, -0.62, -0.93, -0.83};
static const float tap_says[TAPS] = {20, 5, 5, 5, 5, 1, 1, 1, 1, 1, 1, 1, 1};

/* A surface that is this many radii before or behind a particle is another one. */
static const double depth_in_radii = 3;

struct hg_probe hg_probe_make(const struct hg_scene *scene, const struct hg_camera *camera, const struct hg_runs *faces,
                              struct hg_arena *arena)
{
    return (struct hg_probe){scene, camera, .faces = hg_run_index_make(faces, arena),
                             .slopes = hg_faces_slopes(&scene->mesh, camera, faces, arena)};
}

/* What the taps of one disc fall on. */
struct disc {
    int xs[TAPS], ys[TAPS];
    uint32_t faces[TAPS];
    const struct hg_slope *slopes[TAPS];
    const uint8_t *pixels[TAPS];
    float likeness[TAPS]; /* from 1 where that is the particle's own surface, to 0 */
};

/* The surface around a particle may have curved, or run on flat. */
HG_INLINE void compare_depths(const struct hg_probe *probe, const struct hg_probed *own, double radius,
                              struct disc *disc)
{
    const double nearness = own->centre.nearness;
    const double per_gap = 2 / (depth_in_radii * radius * hg_camera_depth_step(probe->camera, nearness));
    const struct hg_slope slope = hg_camera_slope(probe->camera, own->plane);
    double seen[TAPS] = {0};
#pragma GCC unroll 1
    for (int i = 0; i < TRUE_TAPS; i++)
        seen[i] = hg_slope_at(*disc->slopes[i], disc->xs[i] + 0.5, disc->ys[i] + 0.5);

#pragma GCC unroll 1
    for (int i = 0; i < TAPS; i++) {
        const double run_on = hg_slope_at(slope, disc->xs[i] + 0.5, disc->ys[i] + 0.5);
        const double doubt =
            fabs(run_on - nearness) * (1.0 / 6); /* a plane that is edge on sweeps through every depth */
        const double gap = HG_MIN(fabs(seen[i] - nearness), fabs(seen[i] - run_on) + doubt);
        disc->likeness[i] = hg_saturate((float)(2 - gap * per_gap));
    }
}

/* Another object, or another layer of paper, is never the particle's surface, however near it is. */
HG_INLINE void compare_owners(const struct hg_probe *probe, uint32_t own, struct disc *disc)
{
    const uint32_t object = hg_scene_object_of(probe->scene, own);
    for (int i = 0; i < TRUE_TAPS; i++)
        if (disc->likeness[i] > 0 &&
            (hg_scene_object_of(probe->scene, disc->faces[i]) != object ||
             (probe->stacking->is_ordered && hg_stacking_compare(probe->stacking, disc->faces[i], own) != 0)))
            disc->likeness[i] = 0;
}

HG_INLINE struct hg_sighting mix_colours(const struct hg_image *image, const struct disc *disc)
{
    float shares = 0;
    vec4s sum = {0}; /* of the colours, and last of their weights */
    for (int i = 0; i < TRUE_TAPS; i++) {
        const uint8_t *pixel = disc->pixels[i];
        const float share = disc->likeness[i] * (image->channels == 4 ? (float)pixel[3] / UINT8_MAX : 1);
        shares += share;
        sum = glms_vec4_muladds((vec4s){{pixel[0], pixel[1], pixel[2], UINT8_MAX}}, share * tap_says[i], sum);
    }
    return (struct hg_sighting){shares / TRUE_TAPS, glms_vec3_divs(glms_vec4_copy3(sum), HG_MAX(sum.w, 1e-20F))};
}

HG_VECTORISED static struct hg_sighting look_at_disc(const struct hg_probe *probe, const struct hg_probed *own,
                                                     double radius)
{
    const struct hg_image *image = probe->image;
    struct disc disc;
#pragma GCC unroll 1
    for (int i = 0; i < TAPS; i++) {
        disc.xs[i] = hg_cell(own->centre.x + radius * tap_xs[i], (int)image->width);
        disc.ys[i] = hg_cell(own->centre.y + radius * tap_ys[i], (int)image->height);
    }

    /* The pixels lie far apart in memory, so all are sent for before any is needed. */
#pragma GCC unroll 1
    for (int i = 0; i < TRUE_TAPS; i++) {
        disc.faces[i] = hg_run_index_at(&probe->faces, (uint32_t)disc.xs[i], (uint32_t)disc.ys[i]);
        disc.slopes[i] = &probe->slopes[(uint32_t)(disc.faces[i] + 1)];
        disc.pixels[i] = image->pixels + ((size_t)disc.ys[i] * image->width + (size_t)disc.xs[i]) * image->channels;
        disc.likeness[i] = (float)(disc.faces[i] == HG_NONE);
        __builtin_prefetch(disc.slopes[i]);
    }
    if (own->face != HG_NONE)
        compare_depths(probe, own, radius, &disc);
    if (own->face != HG_NONE && (probe->scene->object_count > 1 || probe->stacking->is_ordered))
        compare_owners(probe, own->face, &disc);

    bool shows = false;
    for (int i = 0; i < TRUE_TAPS; i++)
        shows |= disc.likeness[i] > 0;
    return shows ? mix_colours(image, &disc) : (struct hg_sighting){0};
}

struct hg_sighting hg_probe_disc(const struct hg_probe *probe, const struct hg_probed *own, double radius)
{
    return look_at_disc(probe, own, radius);
}
