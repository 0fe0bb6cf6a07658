#include "lines/inking/weight.h"

#include "base/buckets.h"
#include "base/lanes.h"
#include "base/noise.h"

/* In thousandths of the picture. A cell is as large as the longest taper. */
static const double cell_size = 40;
static const double swell_wavelength = 110, touch_wavelength = 34, break_wavelength = 11;
static const double depth_discount = 0.85;

static const vec2s toward_shade = {{0.55F, 0.835F}};

static const float tip_width = 0.22F;     /* of the full width, at a free end */
static const float crowding_start = 1.4F; /* lines thin where there is more ink than this many lone ones have */
static const float thinnest_crowd = 0.5F;

/* A row of cells with more drops than this is only sampled. Ink that dense needs no exact sum. */
enum { MOST_SURVEYED = 2048 };

/* The length of line that a rib stands for. */
struct drop {
    float x, y, length;
};

/* The ink of one object, in a grid over its box. */
struct ink_map {
    vec2s origin;
    double cells_per_pixel;
    int columns, rows;
    struct hg_buckets cells;
    float *xs, *ys, *lengths; /* of the drops, in the order of the cells, and HG_LANES more */
};

HG_INLINE size_t cell_of(const struct ink_map *map, float x, float y)
{
    return (size_t)hg_cell((y - map->origin.y) * map->cells_per_pixel, map->rows) * (size_t)map->columns +
           (size_t)hg_cell((x - map->origin.x) * map->cells_per_pixel, map->columns);
}

static struct ink_map lay_grid(const struct drop *drops, size_t count, const struct hg_camera *camera)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        hg_box_include(
            &box, (struct hg_vec3){hg_clamp(drops[i].x, 0, camera->width), hg_clamp(drops[i].y, 0, camera->height), 0});

    const double cells_per_pixel = 1 / fmax(cell_size * hg_camera_unit(camera), 1);
    return (struct ink_map){.origin = {{(float)box.low.x, (float)box.low.y}},
                            .cells_per_pixel = cells_per_pixel,
                            .columns = 1 + (int)fmax((box.high.x - box.low.x) * cells_per_pixel, 0),
                            .rows = 1 + (int)fmax((box.high.y - box.low.y) * cells_per_pixel, 0)};
}

/* `members` are the object's strips. */
static struct ink_map map_ink(const struct hg_strips *strips, struct hg_bucket members, const struct hg_camera *camera,
                              struct hg_arena *scratch)
{
    HG_LIST(struct drop) drops = {0};
    for (size_t m = 0; m < members.count; m++) {
        const struct hg_strip strip = strips->strips.items[members.items[m]];
        const struct hg_rib *ribs = strips->ribs.items + strip.first;
        for (uint32_t i = 0; i < strip.count; i++) {
            const vec2s centre = ribs[i].centre;
            const float around = glms_vec2_distance(ribs[i - (i > 0)].centre, centre) +
                                 glms_vec2_distance(centre, ribs[i + (i + 1 < strip.count)].centre);
            HG_PUSH(scratch, &drops, (struct drop){centre.x, centre.y, ribs[i].weight * around / 2});
        }
    }

    struct ink_map map = lay_grid(drops.items, drops.count, camera);
    map.xs = HG_NEW(scratch, float, drops.count + HG_LANES);
    map.ys = HG_NEW(scratch, float, drops.count + HG_LANES);
    map.lengths = HG_NEW(scratch, float, drops.count + HG_LANES);
    map.cells = hg_buckets_start((size_t)map.columns * (size_t)map.rows, scratch);
    while (hg_buckets_pass(&map.cells, scratch))
        for (uint32_t i = 0; i < drops.count; i++)
            hg_buckets_add(&map.cells, cell_of(&map, drops.items[i].x, drops.items[i].y), i);
    for (size_t i = 0; i < drops.count && !scratch->failed; i++) {
        const struct drop drop = drops.items[map.cells.items[i]];
        map.xs[i] = drop.x;
        map.ys[i] = drop.y;
        map.lengths[i] = drop.length;
    }
    return map;
}

/* Sums over an object's ink within a radius, weighted by (1 - (distance / radius)^2)^2. */
struct surroundings {
    float mass;
    vec2s pull;   /* of the offsets */
    float spread; /* of their lengths */
};

/* Adds up eight drops at once, each lane to its own sums. */
HG_VECTORISED static struct surroundings survey(const struct ink_map *map, vec2s centre, float radius)
{
    hg_floats mass = {0};
    hg_floats pull[2] = {0};
    hg_floats spread = {0};
    const size_t columns = (size_t)map->columns;
    const size_t top_left = cell_of(map, centre.x - radius, centre.y - radius);
    const size_t across = cell_of(map, centre.x + radius, centre.y - radius) - top_left + 1;
    const size_t bottom_left = cell_of(map, centre.x - radius, centre.y + radius);
    const float falloff = 1 / (radius * radius);

    for (size_t cell = top_left; cell <= bottom_left; cell += columns) {
        const size_t end = map->cells.starts[cell + across];
        const size_t stride = 1 + (end - map->cells.starts[cell]) / MOST_SURVEYED;
        for (size_t i = map->cells.starts[cell]; i < end; i += stride * HG_LANES) {
            const hg_floats offset[2] = {HG_LANES_AT(map->xs + i) - centre.x, HG_LANES_AT(map->ys + i) - centre.y};
            const hg_floats squared = offset[0] * offset[0] + offset[1] * offset[1];
            const hg_floats nearness = 1 - squared * falloff;
            const hg_integers counts = (nearness > 0) & (HG_LANE_NUMBERS < (int32_t)HG_MIN(end - i, HG_LANES));
            const hg_floats weight = (hg_floats)(counts & (hg_integers)(nearness * nearness *
                                                                        HG_LANES_AT(map->lengths + i) * (float)stride));
            hg_floats distance;
            for (int lane = 0; lane < HG_LANES; lane++)
                distance[lane] = sqrtf(squared[lane]);
            mass += weight;
            pull[0] += weight * offset[0];
            pull[1] += weight * offset[1];
            spread += weight * distance;
        }
    }
    return (struct surroundings){
        hg_lanes_sum(&mass), {{hg_lanes_sum(&pull[0]), hg_lanes_sum(&pull[1])}}, hg_lanes_sum(&spread)};
}

/* 1 in the middle of a lone line; less where the ink is all to one side, scant, or crowded. */
static float taper(const struct ink_map *map, vec2s centre, float radius)
{
    const struct surroundings around = survey(map, centre, radius);
    const float lines = around.mass / (16 * radius / 15);
    const float one_sided = around.spread > 0 ? fminf(glms_vec2_norm(around.pull) / around.spread, 1) : 1;

    const float end = 1 - (1 - tip_width) * one_sided * one_sided;
    const float scant = sqrtf(fminf(lines / 0.8F, 1));
    const float crowded = lines > crowding_start ? fmaxf(sqrtf(crowding_start / lines), thinnest_crowd) : 1;
    return end * scant * crowded;
}

/* Noise that is fixed to the object. */
static float noise_at(const struct hg_brush *brush, const struct hg_camera *camera, const struct hg_rib *rib,
                      double wavelength)
{
    const struct hg_screen_point point = {rib->centre.x, rib->centre.y, rib->nearness};
    const struct hg_vec3 in_space = hg_sub(hg_camera_unproject(camera, point), brush->anchor.centre);

    /* A silhouette hops a whole facet in depth while it hardly moves on the screen, so depth counts for little. */
    const struct hg_vec3 sight = hg_normalize(hg_camera_ray(camera, brush->anchor.centre));
    const struct hg_vec3 offset = hg_add_scaled(in_space, sight, -depth_discount * hg_dot(in_space, sight));
    const struct hg_octave octave =
        hg_octave_for_size(wavelength * hg_camera_unit(camera) / hg_camera_scale_at(camera, point.nearness));

    float noise = 0;
    for (int coarser = 0; coarser < 2; coarser++) {
        const int level = octave.level + coarser;
        const float share = coarser ? octave.blend : 1 - octave.blend;
        if (share > 0)
            noise +=
                share * hg_noise_3d(hg_hash(brush->anchor.seed, (uint32_t)level), hg_scale(offset, ldexp(1, -level)));
    }
    return noise;
}

/* An outline runs with its surface on the left, so its direction tells which way it faces. */
static float press(const struct hg_brush *brush, const struct hg_camera *camera, const struct hg_rib *rib)
{
    const float pressure = (float)brush->settings.pressure;
    const float shade = glms_vec2_dot(glms_vec2_normalize(rib->across), toward_shade);
    const float touch = noise_at(brush, camera, rib, touch_wavelength) + 0.22F * shade;
    const float lift = touch < 0.1F ? 0.6F * (touch + noise_at(brush, camera, rib, break_wavelength)) : 1;
    return expf(pressure * (0.5F * shade + 0.7F * touch)) * hg_ease((lift + 1.3F - 0.8F * pressure) / 0.2F);
}

static bool weigh_object(struct hg_strips *strips, struct hg_bucket members, const struct hg_brush *brush,
                         const struct hg_camera *camera, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const struct ink_map map = map_ink(strips, members, camera, &scratch);
    const double unit = hg_camera_unit(camera);

    for (size_t m = 0; m < members.count && !scratch.failed; m++) {
        const struct hg_strip strip = strips->strips.items[members.items[m]];
        for (struct hg_rib *rib = strips->ribs.items + strip.first;
             rib < strips->ribs.items + strip.first + strip.count; rib++) {
            rib->half_width = (float)(hg_brush_width(brush, false, unit) / 2) * rib->weight;
            if (brush->settings.swell > 0)
                rib->half_width *=
                    expf(1.5F * (float)brush->settings.swell * noise_at(brush, camera, rib, swell_wavelength));
            if (brush->settings.pressure > 0)
                rib->half_width *= press(brush, camera, rib);
            if (brush->settings.taper > 0)
                rib->half_width *= taper(&map, rib->centre, (float)(fmax(brush->settings.taper, 6) * unit));
        }
    }

    const bool ok = hg_arena_ok(&scratch, error);
    hg_arena_free(&scratch);
    return ok;
}

/* A taper would leave nothing of a dash or of hatching. Nor do they thin the other lines near them. */
static void weigh_evenly(struct hg_strips *strips, const struct hg_brush *brushes, double unit)
{
    for (size_t s = 0; s < strips->strips.count; s++) {
        const struct hg_strip strip = strips->strips.items[s];
        const struct hg_brush *brush = &brushes[strip.object];
        const double width = strip.is_hidden ? hg_brush_width(brush, true, unit) : hg_brush_hatch_width(brush, unit);
        struct hg_rib *ribs = strips->ribs.items + strip.first;
        for (uint32_t i = 0; (strip.is_hidden || strip.is_hatching) && i < strip.count; i++)
            ribs[i].half_width = (float)(width / 2) * ribs[i].weight;
    }
}

bool hg_weigh_strips(struct hg_strips *strips, const struct hg_brush *brushes, const struct hg_camera *camera,
                     struct hg_error *error)
{
    weigh_evenly(strips, brushes, hg_camera_unit(camera));

    size_t object_count = 0;
    for (size_t s = 0; s < strips->strips.count; s++)
        object_count = HG_MAX(object_count, strips->strips.items[s].object + (size_t)1);

    struct hg_arena scratch = {0};
    struct hg_buckets by_object = hg_buckets_start(object_count, &scratch);
    while (hg_buckets_pass(&by_object, &scratch))
        for (uint32_t s = 0; s < strips->strips.count; s++)
            if (!strips->strips.items[s].is_hidden && !strips->strips.items[s].is_hatching)
                hg_buckets_add(&by_object, strips->strips.items[s].object, s);

    bool ok = hg_arena_ok(&scratch, error);
    for (size_t object = 0; ok && object < object_count; object++)
        ok = weigh_object(strips, hg_buckets_get(&by_object, object), &brushes[object], camera, error);
    hg_arena_free(&scratch);
    return ok;
}
