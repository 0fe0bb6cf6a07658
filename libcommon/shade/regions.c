#include "shade/regions.h"

#include "base/buckets.h"
#include "base/shapes.h"
#include "lines/occlusion.h"
#include "raster/projection.h"
#include "scene/panels.h"

#define HG_RECORD struct hg_regions
const struct hg_layout hg_region_layout =
    HG_LAYOUT("FILL", "filled regions", "meshshade --regions", HG_ARRAY("polygon", HG_U32, 1, polygons, count),
              HG_ARRAY("colour", HG_U8, 3, colours, count),
              HG_ARRAY("region_offsets", HG_U32, 1, region_offsets, region_offset_count),
              HG_ARRAY("loop_offsets", HG_U32, 1, loop_offsets, loop_offset_count),
              HG_ARRAY("points", HG_F64, 2, points, point_count));
#undef HG_RECORD

/* A triangle of a polygon that the face buffer shows somewhere. No other can be what hides a face. */
struct seen_face {
    uint32_t face;
    struct hg_convex outline; /* within the picture */
    struct hg_box box;        /* z is nearness */
    struct hg_slope slope;
};

struct colour_sum {
    double channels[3], weight;
};

struct survey {
    const struct hg_region_inputs *inputs;
    const struct hg_mesh *mesh;
    const uint32_t *facets;  /* for each polygon, the first of those that only joins part it from */
    struct colour_sum *sums; /* of each facet */
    HG_LIST(struct seen_face) seen;
    struct hg_arena memory;
};

static void add_colour(const struct survey *survey, uint32_t face, struct hg_pixel_place place, double weight)
{
    const struct hg_image *image = survey->inputs->image;
    const uint8_t *pixel = image->pixels + place.y * hg_image_row_size(image) + (size_t)place.x * image->channels;
    struct colour_sum *sum = &survey->sums[survey->facets[survey->mesh->polygons[face]]];
    for (int c = 0; c < 3; c++)
        sum->channels[c] += weight * pixel[c];
    sum->weight += weight;
}

static void sum_colours(const struct survey *survey)
{
    const struct hg_face_buffer *faces = survey->inputs->faces;
    const struct hg_runs *runs = &faces->runs;
    for (uint32_t y = 0; y < runs->height; y++)
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
            for (uint32_t x = runs->starts[run]; runs->values[run] != HG_NONE && x < hg_runs_end(runs, y, run); x++)
                add_colour(survey, runs->values[run], (struct hg_pixel_place){(uint16_t)x, (uint16_t)y}, 1);

    /* These matter only for a sliver that no pixel's centre is on. */
    for (size_t i = 0; i < faces->fragment_count; i++)
        if (faces->fragment_faces[i] != HG_NONE)
            add_colour(survey, faces->fragment_faces[i], faces->places[i], 1e-6 * faces->shares[i]);
}

static struct hg_convex picture_outline(const struct hg_camera *camera, struct hg_vec2 corners[4])
{
    for (int k = 0; k < 4; k++)
        corners[k] = (struct hg_vec2){k == 1 || k == 2 ? camera->width : 0, k > 1 ? camera->height : 0};
    return (struct hg_convex){corners, 4};
}

static void add_seen_face(struct survey *survey, const struct hg_projection *projection, uint32_t face)
{
    struct hg_screen_point points[HG_MAX_CLIPPED_CORNERS];
    const size_t count = (size_t)hg_project_triangle(projection, face, points);
    struct hg_vec2 *corners = HG_NEW(&survey->memory, struct hg_vec2, count);
    if (!corners)
        return;

    struct seen_face seen = {
        face, {corners, count}, HG_EMPTY_BOX, hg_camera_slope(projection->camera, hg_mesh_plane(survey->mesh, face))};
    for (size_t k = 0; k < count; k++) {
        corners[k] = (struct hg_vec2){points[k].x, points[k].y};
        hg_box_include(&seen.box, (struct hg_vec3){points[k].x, points[k].y, points[k].nearness});
    }
    if (hg_convex_area(seen.outline) < 0)
        for (size_t k = 0; k < count; k++)
            corners[count - 1 - k] = (struct hg_vec2){points[k].x, points[k].y};

    struct hg_vec2 frame[4];
    picture_outline(projection->camera, frame);
    for (int k = 0; k < 4; k++)
        seen.outline = hg_convex_clip(seen.outline, hg_left_of(frame[k], frame[(k + 1) % 4]), &survey->memory);
    if (hg_convex_area(seen.outline) > 1e-6)
        HG_PUSH(&survey->memory, &survey->seen, seen);
}

/* Where on the screen `other` would hide `own`. Of two faces that are level, the first stays, as in the face buffer. */
static struct hg_half_plane where_hidden(const struct hg_stacking *stacking, const struct seen_face *own,
                                         const struct seen_face *other)
{
    const double nearness = (own->box.low.z + own->box.high.z + other->box.low.z + other->box.high.z) / 4;
    const double slack = hg_occlusion_slack(stacking->camera, nearness);
    const double lead = hg_stacking_lead(stacking, other->face, (uint32_t[]){own->face, HG_NONE}, nearness, 0) +
                        (other->face < own->face ? -slack : slack);
    return (struct hg_half_plane){{other->slope.per_x - own->slope.per_x, other->slope.per_y - own->slope.per_y},
                                  other->slope.at_origin - own->slope.at_origin - lead};
}

/* Adds what is seen of one triangle to its facet's shape. */
static void add_visible_part(const struct survey *survey, const struct seen_face *own, struct hg_shape *shape,
                             struct hg_arena *scratch)
{
    struct hg_shape left = {0};
    HG_PUSH(scratch, &left, own->outline);
    for (const struct seen_face *other = survey->seen.items;
         other < survey->seen.items + survey->seen.count && left.count; other++)
        if (other != own && other->box.low.x < own->box.high.x && other->box.high.x > own->box.low.x &&
            other->box.low.y < own->box.high.y && other->box.high.y > own->box.low.y)
            hg_shape_subtract(
                &left, hg_convex_clip(other->outline, where_hidden(survey->inputs->stacking, own, other), scratch),
                scratch);

    for (size_t i = 0; i < left.count; i++)
        HG_PUSH(scratch, shape, left.items[i]);
}

/* The regions so far. The loops' ends start with a 0, and so are their offsets. */
struct region_list {
    HG_LIST(uint32_t) polygons, offsets;
    struct hg_bytes colours;
    struct hg_loops loops;
};

static void add_region(struct region_list *list, uint32_t polygon, const uint8_t colour[3],
                       const struct hg_shape *shape, struct hg_arena *arena)
{
    const size_t before = list->loops.ends.count;
    hg_shape_outline(shape, &list->loops, arena);
    if (list->loops.ends.count == before)
        return;
    HG_PUSH(arena, &list->polygons, polygon);
    HG_PUSH(arena, &list->offsets, (uint32_t)list->loops.ends.count - 1);
    hg_bytes_append(arena, &list->colours, colour, 3);
}

static void add_facets(struct survey *survey, struct region_list *list, struct hg_arena *arena)
{
    const struct seen_face *seen = survey->seen.items;
    struct hg_buckets by_facet = hg_buckets_start(survey->mesh->polygon_count, &survey->memory);
    while (hg_buckets_pass(&by_facet, &survey->memory))
        for (uint32_t i = 0; i < survey->seen.count; i++)
            if (hg_stacking_is_paper(survey->inputs->stacking, seen[i].face))
                hg_buckets_add(&by_facet, survey->facets[survey->mesh->polygons[seen[i].face]], i);

    for (uint32_t facet = 0; facet < by_facet.count && !survey->memory.failed; facet++) {
        const struct hg_bucket members = hg_buckets_get(&by_facet, facet);
        struct hg_arena scratch = {0};
        struct hg_shape shape = {0};
        uint8_t colour[3] = {0};
        for (size_t i = 0; i < members.count; i++)
            add_visible_part(survey, &seen[members.items[i]], &shape, &scratch);
        for (int c = 0; c < 3 && members.count; c++)
            colour[c] = (uint8_t)(survey->sums[facet].channels[c] / survey->sums[facet].weight + 0.5);

        add_region(list, facet, colour, &shape, arena);
        arena->failed |= scratch.failed;
        hg_arena_free(&scratch);
    }
}

struct hg_regions hg_regions_find(const struct hg_region_inputs *inputs, struct hg_arena *arena)
{
    const struct hg_scene *scene = inputs->stacking->scene;
    struct region_list list = {0};
    HG_PUSH(arena, &list.offsets, 0);
    HG_PUSH(arena, &list.loops.ends, 0);
    if (inputs->background) {
        struct hg_vec2 corners[4];
        struct hg_convex whole = picture_outline(inputs->stacking->camera, corners);
        add_region(&list, HG_NONE, inputs->background, &(struct hg_shape){&whole, 1, 1}, arena);
    }

    struct survey survey = {.inputs = inputs, .mesh = &scene->mesh};
    const struct hg_projection projection = hg_project_mesh(survey.mesh, inputs->stacking->camera, &survey.memory);
    survey.facets = hg_panels_find(scene, false, &survey.memory);
    survey.sums = HG_NEW(&survey.memory, struct colour_sum, survey.mesh->polygon_count);
    if (!survey.memory.failed)
        sum_colours(&survey);
    for (uint32_t t = 0; t < survey.mesh->triangle_count && !survey.memory.failed; t++)
        if (survey.sums[survey.facets[survey.mesh->polygons[t]]].weight > 0)
            add_seen_face(&survey, &projection, t);
    if (survey.seen.items)
        add_facets(&survey, &list, arena);

    arena->failed |= survey.memory.failed;
    hg_arena_free(&survey.memory);
    return (struct hg_regions){list.polygons.count,   list.polygons.items,     list.colours.items,
                               list.offsets.count,    list.offsets.items,      list.loops.ends.count,
                               list.loops.ends.items, list.loops.points.count, list.loops.points.items};
}

bool hg_regions_get(const struct hg_frame *frame, struct hg_regions *regions, struct hg_error *error)
{
    const struct hg_layout *layout = &hg_region_layout;
    if (!hg_frame_get(frame, layout, regions, error))
        return false;

    bool finite = true;
    for (size_t i = 0; i < regions->point_count; i++)
        finite &= hg_screen_point_is_valid((struct hg_screen_point){regions->points[i].x, regions->points[i].y, 0});
    const bool whole =
        regions->region_offset_count == regions->count + 1 &&
        hg_offsets_valid(regions->loop_offsets, regions->loop_offset_count, regions->point_count, 3) &&
        hg_offsets_valid(regions->region_offsets, regions->region_offset_count, regions->loop_offset_count - 1, 1);
    return hg_layout_check(layout, whole, "its offsets do not give each region a loop, and each loop three points",
                           error) &&
           hg_layout_check(layout, finite, "a point is not finite, or is far outside the picture", error);
}
