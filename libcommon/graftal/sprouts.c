#include "graftal/sprouts.h"

#include "base/noise.h"
#include "base/radix_sort.h"
#include "graftal/outward.h"
#include "mesh/normals.h"

enum { CLUMP_SIZE = 512, MOST_CELLS = 24 };
static const double smooth_angle = 60; /* degrees */

struct nursery {
    const struct hg_scene *scene;
    const struct hg_corner_normals *normals;
    const uint8_t *sides;
    struct hg_shelters shelters;
    struct hg_arena scratch;
};

static struct hg_sprout sprout_of(const struct nursery *nursery, const struct hg_graftal *graftal, enum hg_outside side)
{
    const struct hg_scene *scene = nursery->scene;
    const struct hg_planting *planting = &scene->plantings[graftal->planting];
    const struct hg_habit *habit = &planting->habit;
    const uint32_t seed = hg_hash(planting->seed, graftal->number);
    const struct hg_vec2 w = graftal->weights;

    /* Paper bends only at its creases. */
    const struct hg_vec3 normal =
        hg_is_paper(&scene->paper, scene->mesh.polygons[graftal->face])
            ? hg_mesh_plane(&scene->mesh, graftal->face).normal
            : hg_normal_between(&nursery->normals[graftal->face], (struct hg_vec3){1 - w.x - w.y, w.x, w.y});
    const float growth = 1 + (float)habit->size_variation * hg_random_signed(seed, 0);
    const float lean = (float)(habit->lean * HG_DEGREE) * hg_random_signed(seed, 1);
    return (struct hg_sprout){hg_graftal_position(&scene->mesh, graftal),
                              hg_scale(hg_normalize(normal), side == HG_FRONT ? 1 : -1),
                              graftal->number,
                              graftal->face,
                              hg_shelters_room(&nursery->shelters, graftal, side, planting->size),
                              habit->mirrors && hg_random(seed, 2) < 0.5F ? -growth : growth,
                              {cosf(lean), sinf(lean)},
                              1 + (float)habit->tone_variation * hg_random_signed(seed, 3)};
}

static struct hg_clump gather(const struct nursery *nursery, struct hg_bucket members, struct hg_arena *arena)
{
    const struct hg_graftal *all = nursery->scene->graftals;
    size_t most = 0;
    for (size_t i = 0; i < members.count; i++)
        most += nursery->sides[all[members.items[i]].face] == HG_BOTH_SIDES ? 2 : 1;

    struct hg_sprout *sprouts = HG_NEW_RAW(arena, struct hg_sprout, most);
    struct hg_clump clump = {all[members.items[0]].planting, .sprouts = sprouts};
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; sprouts && i < members.count; i++)
        for (enum hg_outside side = HG_FRONT; side <= HG_BACK; side++) {
            if (!(nursery->sides[all[members.items[i]].face] & side))
                continue;
            sprouts[clump.count] = sprout_of(nursery, &all[members.items[i]], side);
            hg_box_include(&box, sprouts[clump.count].position);
            clump.count += sprouts[clump.count].room > 0;
        }
    clump.centre = hg_box_centre(&box);
    clump.radius = hg_distance(clump.centre, box.high);
    return clump;
}

/* Sorts a planting's graftals into the cells of a grid, in which they keep their order. */
static struct hg_buckets divide(struct nursery *nursery, struct hg_bucket members, bool stays_whole)
{
    const struct hg_scene *scene = nursery->scene;
    const int side = stays_whole ? 1 : 1 + hg_cell(sqrt((double)members.count / CLUMP_SIZE), MOST_CELLS);
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; i < members.count; i++)
        hg_box_include(&box, hg_graftal_position(&scene->mesh, &scene->graftals[members.items[i]]));

    const struct hg_vec3 size = hg_sub(box.high, box.low);
    const double scale = side / fmax(size.x, fmax(size.y, size.z));
    struct hg_buckets cells = hg_buckets_start((size_t)side * (size_t)side * (size_t)side, &nursery->scratch);
    while (hg_buckets_pass(&cells, &nursery->scratch))
        for (size_t i = 0; i < members.count; i++) {
            const struct hg_vec3 p =
                hg_scale(hg_sub(hg_graftal_position(&scene->mesh, &scene->graftals[members.items[i]]), box.low), scale);
            const int cell = (hg_cell(p.x, side) * side + hg_cell(p.y, side)) * side + hg_cell(p.z, side);
            hg_buckets_add(&cells, (size_t)cell, members.items[i]);
        }
    return cells;
}

static struct hg_buckets order_plantings(const struct hg_scene *scene, struct hg_arena *scratch)
{
    const size_t count = scene->graftal_count;
    uint64_t *keys = HG_NEW_RAW(scratch, uint64_t, 2 * count);
    for (uint32_t i = 0; keys && i < count; i++)
        keys[i] = hg_keyed(scene->graftals[i].number, i);
    if (keys)
        hg_sort_keyed(keys, keys + count, count);

    struct hg_buckets plantings = hg_buckets_start(scene->planting_count, scratch);
    while (keys && hg_buckets_pass(&plantings, scratch))
        for (size_t i = 0; i < count; i++)
            hg_buckets_add(&plantings, scene->graftals[(uint32_t)keys[i]].planting, (uint32_t)keys[i]);
    return plantings;
}

struct hg_clumps hg_clumps_make(const struct hg_scene *scene, struct hg_arena *arena)
{
    struct nursery nursery = {.scene = scene};
    struct hg_arena *scratch = &nursery.scratch;
    double *angles = HG_NEW(scratch, double, scene->object_count);
    for (size_t i = 0; angles && i < scene->object_count; i++)
        angles[i] = smooth_angle;
    nursery.normals = hg_smooth_normals(scene, angles, NULL, scratch);
    nursery.sides = hg_outward_sides(scene, scratch);
    nursery.shelters = hg_shelters_make(scene, scratch);
    const struct hg_buckets plantings = order_plantings(scene, scratch);

    struct hg_clumps clumps = {0};
    for (size_t p = 0; p < scene->planting_count && !scratch->failed; p++) {
        const struct hg_buckets cells =
            divide(&nursery, hg_buckets_get(&plantings, p), scene->plantings[p].spread == HG_SPREAD_DESIRE);
        for (size_t cell = 0; cell < cells.count && !scratch->failed; cell++)
            if (hg_buckets_get(&cells, cell).count)
                HG_PUSH(arena, &clumps, gather(&nursery, hg_buckets_get(&cells, cell), arena));
    }
    arena->failed |= scratch->failed;
    hg_arena_free(scratch);
    return clumps;
}
