#include "shade/regions.h"

#include "base/buckets.h"
#include "mesh/panels.h"
#include "shade/exposure.h"

#define HG_RECORD struct hg_regions
const struct hg_layout hg_region_layout =
    HG_LAYOUT("FILL", "filled regions", "meshshade --regions", HG_ARRAY("polygon", HG_U32, 1, polygons, count),
              HG_ARRAY("colour", HG_U8, 3, colours, count),
              HG_ARRAY("region_offsets", HG_U32, 1, region_offsets, region_offset_count),
              HG_ARRAY("loop_offsets", HG_U32, 1, loop_offsets, loop_offset_count),
              HG_ARRAY("points", HG_F64, 2, points, point_count), HG_OPTIONAL("opacity", HG_F32, 1, opacities, count));
#undef HG_RECORD

struct colour_sum {
    double channels[3], weight;
};

struct region_survey {
    const struct hg_region_inputs *inputs;
    const struct hg_mesh *mesh;
    const uint32_t *numbers; /* of each triangle's region */
    struct colour_sum *sums; /* of each region */
    struct hg_arena memory;
};

static void add_colour(const struct region_survey *survey, uint32_t face, struct hg_pixel_place place, double weight)
{
    const struct hg_image *image = survey->inputs->image;
    const uint8_t *pixel = image->pixels + place.y * hg_image_row_size(image) + (size_t)place.x * image->channels;
    struct colour_sum *sum = &survey->sums[survey->numbers[face]];
    for (int c = 0; c < 3; c++)
        sum->channels[c] += weight * pixel[c];
    sum->weight += weight;
}

static void sum_colours(const struct region_survey *survey)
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

void hg_region_builder_add(struct hg_region_builder *list, uint32_t polygon, const uint8_t colour[3],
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

struct hg_region_builder hg_region_builder_start(const struct hg_camera *camera, const uint8_t *background,
                                                 struct hg_arena *arena)
{
    struct hg_region_builder list = {0};
    HG_PUSH(arena, &list.offsets, 0);
    HG_PUSH(arena, &list.loops.ends, 0);
    if (background) {
        struct hg_vec2 corners[4];
        struct hg_convex whole = hg_picture_outline(camera, corners);
        hg_region_builder_add(&list, HG_NONE, background, &(struct hg_shape){&whole, 1, 1}, arena);
    }
    return list;
}

struct hg_regions hg_region_builder_finish(const struct hg_region_builder *list)
{
    return (struct hg_regions){list->polygons.count,     list->polygons.items,
                               list->colours.items,      list->offsets.count,
                               list->offsets.items,      list->loops.ends.count,
                               list->loops.ends.items,   list->loops.points.count,
                               list->loops.points.items, NULL};
}

static const struct hg_shape *find_shapes(struct region_survey *survey)
{
    const struct hg_mesh *mesh = survey->mesh;
    bool *is_seen = HG_NEW(&survey->memory, bool, mesh->triangle_count);
    if (survey->memory.failed)
        return NULL;

    sum_colours(survey);
    for (size_t t = 0; t < mesh->triangle_count; t++)
        is_seen[t] = survey->sums[survey->numbers[t]].weight > 0;
    return hg_expose_paper(survey->inputs->stacking, is_seen, &survey->memory);
}

static void add_facets(struct region_survey *survey, struct hg_region_builder *list, struct hg_arena *arena)
{
    const struct hg_shape *shapes = find_shapes(survey);
    struct hg_buckets by_facet = hg_buckets_start((size_t)2 * survey->mesh->polygon_count, &survey->memory);
    while (shapes && hg_buckets_pass(&by_facet, &survey->memory))
        for (uint32_t t = 0; t < survey->mesh->triangle_count; t++)
            if (shapes[t].count)
                hg_buckets_add(&by_facet, survey->numbers[t], t);

    for (uint32_t facet = 0; shapes && facet < by_facet.count && !survey->memory.failed; facet++) {
        const struct hg_bucket members = hg_buckets_get(&by_facet, facet);
        struct hg_shape shape = {0};
        uint8_t colour[3] = {0};
        for (size_t i = 0; i < members.count; i++)
            for (size_t k = 0; k < shapes[members.items[i]].count; k++)
                HG_PUSH(&survey->memory, &shape, shapes[members.items[i]].items[k]);
        for (int c = 0; c < 3 && members.count; c++)
            colour[c] = (uint8_t)(survey->sums[facet].channels[c] / survey->sums[facet].weight + 0.5);
        hg_region_builder_add(list, facet, colour, &shape, arena);
    }
}

/* A region has the first of the polygons that only joins part. Its side is that of its first triangle. */
static const uint32_t *number_regions(const struct hg_region_inputs *inputs, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &inputs->stacking->scene->mesh;
    const uint32_t *facets = hg_panels_find(inputs->stacking->scene, false, arena);
    uint32_t *numbers = HG_NEW_RAW(arena, uint32_t, mesh->triangle_count);
    int8_t *first_sides = HG_NEW(arena, int8_t, mesh->polygon_count);
    for (uint32_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        const struct hg_plane plane = hg_mesh_plane(mesh, t);
        const int8_t side = hg_dot(plane.normal, hg_camera_ray(inputs->stacking->camera, plane.point)) > 0 ? -1 : 1;
        const uint32_t facet = facets[mesh->polygons[t]];
        if (!first_sides[facet])
            first_sides[facet] = side;
        numbers[t] = facet + (inputs->parts_sides && side != first_sides[facet] ? mesh->polygon_count : 0);
    }
    return numbers;
}

struct hg_regions hg_regions_find(const struct hg_region_inputs *inputs, struct hg_arena *arena)
{
    const struct hg_scene *scene = inputs->stacking->scene;
    struct hg_region_builder list = hg_region_builder_start(inputs->stacking->camera, inputs->background, arena);
    struct region_survey survey = {.inputs = inputs, .mesh = &scene->mesh};
    survey.numbers = number_regions(inputs, &survey.memory);
    survey.sums = HG_NEW(&survey.memory, struct colour_sum, (size_t)2 * survey.mesh->polygon_count);
    add_facets(&survey, &list, arena);

    arena->failed |= survey.memory.failed;
    hg_arena_free(&survey.memory);
    return hg_region_builder_finish(&list);
}

bool hg_regions_get(const struct hg_frame *frame, struct hg_regions *regions, struct hg_error *error)
{
    const struct hg_layout *layout = &hg_region_layout;
    if (!hg_frame_get(frame, layout, regions, error))
        return false;

    bool finite = true;
    for (size_t i = 0; i < regions->point_count; i++)
        finite &= hg_screen_point_is_valid((struct hg_screen_point){regions->points[i].x, regions->points[i].y, 0});
    bool are_shares = true;
    for (size_t i = 0; regions->opacities && i < regions->count; i++)
        are_shares &= regions->opacities[i] >= 0 && regions->opacities[i] <= 1;
    const bool whole =
        regions->region_offset_count == regions->count + 1 &&
        hg_offsets_valid(regions->loop_offsets, regions->loop_offset_count, regions->point_count, 3) &&
        hg_offsets_valid(regions->region_offsets, regions->region_offset_count, regions->loop_offset_count - 1, 1);
    return hg_layout_check(layout, whole, "its offsets do not give each region a loop, and each loop three points",
                           error) &&
           hg_layout_check(layout, are_shares, "an opacity is not from 0 to 1", error) &&
           hg_layout_check(layout, finite, "a point is not finite, or is far outside the picture", error);
}
