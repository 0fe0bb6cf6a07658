#include "fold/pose/linkage.h"

enum { BISECTIONS = 50 };

/* Radians by which a drawn vertex may miss Kawasaki's rule. */
static const double kawasaki_slack = 0.01;

/* A crease, as it leaves a vertex on the sheet. */
struct spoke {
    double direction;
    uint32_t bend;
};

struct tying {
    const struct hg_linkage *linkage;
    const struct hg_aim *aims;
    struct hg_buckets folds; /* at each vertex */
    int *openings;           /* at each vertex: its facets less its bends, which is 0 inside the paper */
    uint32_t *groups;
    HG_LIST(uint32_t) queue;
};

static int compare_spokes(const void *left, const void *right)
{
    return HG_COMPARE(((const struct spoke *)left)->direction, ((const struct spoke *)right)->direction);
}

/* How fast each fold at a vertex turns. Returns how many there are, or 0 if the vertex does not tie them. */
static size_t find_rates(const struct tying *tying, uint32_t vertex, struct spoke spokes[4], double rates[4])
{
    const struct hg_springs *springs = tying->linkage->springs;
    const struct hg_bucket folds = hg_buckets_get(&tying->folds, vertex);
    if (tying->openings[vertex] || (folds.count != 2 && folds.count != 4))
        return 0;
    for (size_t i = 0; i < folds.count; i++) {
        const uint32_t *ends = springs->bends.items[folds.items[i]].vertices;
        const struct hg_vec2 ray = hg_sub2(springs->points[ends[ends[0] == vertex]], springs->points[vertex]);
        spokes[i] = (struct spoke){atan2(ray.y, ray.x), folds.items[i]};
        rates[i] = 1;
    }
    if (folds.count == 2)
        return 2;

    /* The two opposite creases of one kind lead. */
    hg_sort(spokes, 4, sizeof *spokes, compare_spokes);
    const double sectors[3] = {spokes[1].direction - spokes[0].direction, spokes[2].direction - spokes[1].direction,
                               spokes[3].direction - spokes[2].direction};
    const int leader = tying->aims[spokes[1].bend].angle * tying->aims[spokes[3].bend].angle > 0;
    const double *beside = sectors + 1 - leader;
    rates[1 - leader] = rates[3 - leader] = fabs(sin((beside[0] - beside[1]) / 2) / sin((beside[0] + beside[1]) / 2));
    return fabs(sectors[0] + sectors[2] - HG_PI) < kawasaki_slack && rates[1 - leader] > 1e-3 ? 4 : 0;
}

/* Spreads from a bend through the vertices that tie it to others. */
static void tie_group(struct tying *tying, uint32_t first, struct hg_arena *scratch)
{
    double *ratios = tying->linkage->ratios;
    ratios[first] = 1;
    tying->queue.count = 0;
    HG_PUSH(scratch, &tying->queue, first);
    for (size_t next = 0; next < 2 * tying->queue.count; next++) {
        const uint32_t bend = tying->queue.items[next / 2];
        struct spoke spokes[4];
        double rates[4];
        const size_t count =
            find_rates(tying, tying->linkage->springs->bends.items[bend].vertices[next % 2], spokes, rates);
        tying->groups[bend] = first;

        double own = 1;
        for (size_t i = 0; i < count; i++)
            own = spokes[i].bend == bend ? rates[i] : own;
        for (size_t i = 0; i < count; i++)
            if (ratios[spokes[i].bend] == 0) {
                ratios[spokes[i].bend] = hg_clamp(ratios[bend] * rates[i] / own, 1e-100, 1e100);
                HG_PUSH(scratch, &tying->queue, spokes[i].bend);
            }
    }
}

static bool is_fold(const struct hg_aim *aim)
{
    return fabs(aim->angle) > HG_FLAT_TOLERANCE;
}

static void tie_groups(struct hg_linkage *linkage, const struct hg_aim *aims, struct hg_arena *arena,
                       struct hg_arena *scratch)
{
    const struct hg_springs *springs = linkage->springs;
    const uint32_t count = (uint32_t)springs->bends.count;
    struct tying tying = {linkage, aims, hg_buckets_start(springs->vertex_count, scratch),
                          HG_NEW(scratch, int, springs->vertex_count), .groups = HG_NEW(scratch, uint32_t, count)};
    while (hg_buckets_pass(&tying.folds, scratch))
        for (uint32_t i = 0; i < 2 * count; i++)
            if (is_fold(&aims[i / 2]))
                hg_buckets_add(&tying.folds, springs->bends.items[i / 2].vertices[i % 2], i / 2);
    if (scratch->failed)
        return;

    for (size_t i = 0; i < 3 * springs->facets.count; i++)
        tying.openings[springs->facets.items[i / 3].corners[i % 3]]++;
    for (uint32_t i = 0; i < 2 * count; i++)
        tying.openings[springs->bends.items[i / 2].vertices[i % 2]]--;
    for (uint32_t i = 0; i < count; i++)
        if (is_fold(&aims[i]) && linkage->ratios[i] == 0)
            tie_group(&tying, i, scratch);

    linkage->groups = hg_buckets_start(count, arena);
    while (hg_buckets_pass(&linkage->groups, arena))
        for (uint32_t i = 0; i < count; i++)
            if (is_fold(&aims[i]))
                hg_buckets_add(&linkage->groups, tying.groups[i], i);
}

/* Breadth first, so that the errors of a drawing add up over few faces. */
static void span_facets(const struct hg_linkage *linkage, struct hg_arena *scratch)
{
    const struct hg_springs *springs = linkage->springs;
    bool *is_reached = HG_NEW(scratch, bool, springs->facets.count);
    struct hg_buckets sides = hg_buckets_start(springs->facets.count, scratch);
    while (hg_buckets_pass(&sides, scratch))
        for (uint32_t i = 0; i < 2 * springs->bends.count; i++)
            hg_buckets_add(&sides, springs->bends.items[i / 2].facets[i % 2], i);

    uint32_t unreached = 0;
    for (size_t next = 0, count = 0; next < springs->facets.count && !scratch->failed; next++) {
        if (next == count) {
            while (is_reached[unreached])
                unreached++;
            is_reached[unreached] = true;
            linkage->entries[linkage->order[count++] = unreached] = HG_NONE;
        }
        const struct hg_bucket own = hg_buckets_get(&sides, linkage->order[next]);
        for (size_t i = 0; i < own.count; i++) {
            const uint32_t other = springs->bends.items[own.items[i] / 2].facets[1 - own.items[i] % 2];
            if (!is_reached[other])
                linkage->entries[linkage->order[count++] = other] = own.items[i] / 2;
            is_reached[other] = true;
        }
    }
}

struct hg_linkage hg_linkage_make(const struct hg_springs *springs, const struct hg_aim *aims, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_linkage linkage = {springs,
                                 .ratios = HG_NEW(arena, double, springs->bends.count),
                                 .order = HG_NEW(arena, uint32_t, springs->facets.count),
                                 .entries = HG_NEW(arena, uint32_t, springs->facets.count),
                                 .angles = HG_NEW(arena, double, springs->bends.count),
                                 .poses = HG_NEW(arena, struct hg_pose, springs->facets.count),
                                 .counts = HG_NEW(arena, uint32_t, springs->vertex_count)};
    if (!arena->failed) {
        tie_groups(&linkage, aims, arena, &scratch);
        span_facets(&linkage, &scratch);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return linkage;
}

/* Sets a group's angles by that of a bend whose ratio is 1. Returns by how much their squared turns pass the aims'. */
static double set_group(const struct hg_linkage *linkage, struct hg_bucket group, const struct hg_aim *aims,
                        double angle)
{
    const double tangent = tan(angle / 2);
    double surplus = 0;
    for (size_t i = 0; i < group.count; i++) {
        const uint32_t number = group.items[i];
        const struct hg_bend *bend = &linkage->springs->bends.items[number];
        const double own = 2 * atan(linkage->ratios[number] * tangent);
        const double turn = own - fabs(bend->angle);
        const double asked = fabs(aims[number].angle) - fabs(bend->angle);
        linkage->angles[number] = copysign(own, aims[number].angle);
        surplus += hg_bend_length(linkage->springs, bend) * (turn * fabs(turn) - asked * fabs(asked));
    }
    return surplus;
}

/* The facet across a bend follows its neighbour, and turns about their common side. */
static struct hg_pose pose_across(const struct hg_linkage *linkage, uint32_t facet)
{
    const uint32_t number = linkage->entries[facet];
    const struct hg_bend *bend = &linkage->springs->bends.items[number];
    const bool is_left = bend->facets[0] == facet;
    const struct hg_pose *known = &linkage->poses[bend->facets[is_left]];
    const struct hg_vec3 start = hg_pose_point(known, linkage->springs->rest[bend->vertices[0]]);
    const struct hg_vec3 axis =
        hg_normalize(hg_sub(hg_pose_point(known, linkage->springs->rest[bend->vertices[1]]), start));
    const double turn = (linkage->angles[number] - bend->angle) * (is_left ? 1 : -1);
    return (struct hg_pose){hg_rotate(known->x, axis, turn), hg_rotate(known->y, axis, turn),
                            hg_rotate(known->z, axis, turn),
                            hg_add(start, hg_rotate(hg_sub(known->origin, start), axis, turn))};
}

static double place(const struct hg_linkage *linkage, struct hg_vec3 *shape)
{
    const struct hg_springs *springs = linkage->springs;
    double widest = 0;
    for (size_t i = 0; i < springs->vertex_count; i++)
        linkage->counts[i] = 0;
    for (size_t i = 0; i < springs->facets.count; i++) {
        const uint32_t facet = linkage->order[i];
        linkage->poses[facet] = linkage->entries[facet] == HG_NONE
                                    ? (struct hg_pose){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}}
                                    : pose_across(linkage, facet);
        for (int k = 0; k < 3; k++) {
            const uint32_t vertex = springs->facets.items[facet].corners[k];
            const struct hg_vec3 point = hg_pose_point(&linkage->poses[facet], springs->rest[vertex]);
            const uint32_t count = ++linkage->counts[vertex];
            widest = count > 1 ? fmax(widest, hg_distance(point, shape[vertex])) : widest;
            shape[vertex] = count > 1 ? hg_lerp(shape[vertex], point, 1.0 / count) : point;
        }
    }
    return widest;
}

double hg_linkage_place_exactly(const struct hg_linkage *linkage, const struct hg_aim *aims, struct hg_vec3 *shape)
{
    for (size_t i = 0; i < linkage->springs->bends.count; i++)
        linkage->angles[i] = aims[i].angle;
    return place(linkage, shape);
}

double hg_linkage_place(const struct hg_linkage *linkage, const struct hg_aim *aims, struct hg_vec3 *shape)
{
    for (size_t i = 0; i < linkage->springs->bends.count; i++)
        linkage->angles[i] = aims[i].angle;

    for (size_t i = 0; i < linkage->groups.count; i++) {
        const struct hg_bucket group = hg_buckets_get(&linkage->groups, i);
        double angle = 0;
        for (int halvings = 1; halvings <= BISECTIONS && group.count > 1; halvings++) {
            const double trial = angle + ldexp(HG_PI, -halvings);
            angle = set_group(linkage, group, aims, trial) < 0 ? trial : angle;
        }
    }
    return place(linkage, shape);
}
