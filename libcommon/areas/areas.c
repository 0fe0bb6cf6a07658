#include "areas/areas.h"

#include "areas/segmentation.h"
#include "base/noise.h"
#include "mesh/remesh.h"
#include "paint/albedo.h"
#include "paint/oklab.h"

#include <string.h>

enum { MOST_PIECES = 500000, PALETTE_SAMPLES = 12000, MEMO_BITS = 12 };

/* The pieces at a border are half a texel long, within these shares of a thing's size. */
static const double finest = 1.0 / 480;
static const double coarsest = 1.0 / 160;

/* An object is a thing by itself if all that is coloured is this many times its size. */
static const double most_company = 2.5;

#define HG_SETTINGS struct hg_area_settings
const struct hg_option hg_area_options[] = {
    {HG_OPTION("areas", integer, most_colours, "12"), .least = 1, .most = HG_MAX_CLUSTERS,
     .help = "the most colours that a print reduces textures and vertex colours to"},
    {HG_OPTION("area-detail", number, detail, "1"), .least = 0.05, .most = 10, .per_object = true,
     .help = "more keeps smaller and fainter marks of a texture"},
    {0},
};
#undef HG_SETTINGS

struct memo {
    uint32_t colour; /* in 24 bits, and one more that says it is there */
    vec3s oklab;
};

struct finder {
    const struct hg_scene *scene; /* at rest */
    struct hg_arena *scratch;
    const struct hg_part_base *bases;
    struct hg_albedos albedos;
    vec3s *plain_colours; /* of each part; below 0 if it has none */
    double *sizes;        /* of the thing that each face is on */
    struct hg_dissection dissection;

    uint32_t dressed_face; /* the last that was asked about */
    struct hg_dressing dressing;
    struct hg_albedo albedo;
    bool is_dressed;
    struct memo memos[1 << MEMO_BITS];
};

static vec3s in_oklab(struct finder *finder, vec3s colour)
{
    const uint8_t bytes[3] = {hg_to_byte(colour.x), hg_to_byte(colour.y), hg_to_byte(colour.z)};
    const uint32_t key = 1U << 24 | (uint32_t)bytes[0] << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
    struct memo *memo = &finder->memos[key * 0x9e3779b1U >> (32 - MEMO_BITS)];
    if (memo->colour != key) {
        const vec3s linear = {
            {hg_linear_from_byte(bytes[0]), hg_linear_from_byte(bytes[1]), hg_linear_from_byte(bytes[2])}};
        *memo = (struct memo){key, hg_oklab_with_flare(linear)};
    }
    return memo->oklab;
}

static bool is_in_first_tile(hg_corner_floats places)
{
    return fminf(places[0], fminf(places[1], places[2])) > -1e-3F &&
           fmaxf(places[0], fmaxf(places[1], places[2])) < 1.001F;
}

/* A texture that does not repeat on a face is clamped, or a sliver of its far side would become an area. */
static void dress(struct finder *finder, uint32_t face)
{
    finder->dressed_face = face;
    finder->is_dressed = hg_dressing_of(&finder->albedos, face, false, &finder->dressing);
    if (!finder->is_dressed)
        return;
    finder->albedo = *finder->dressing.albedo;
    finder->dressing.albedo = &finder->albedo;
    for (int axis = 0; axis < 2; axis++)
        if (is_in_first_tile(axis ? finder->dressing.vs : finder->dressing.us))
            finder->albedo.mapping.wrap[axis] = HG_WRAP_CLAMP;
}

static vec3s colour_at(void *shared, uint32_t face, vec2s at)
{
    struct finder *finder = shared;
    if (finder->dressed_face != face)
        dress(finder, face);
    if (!finder->is_dressed)
        return in_oklab(finder, finder->plain_colours[finder->scene->mesh.parts[face]]);

    /* Blurring further would bring in what lies beyond a seam. */
    const float width = (float)(hg_spacing_on(&finder->dissection, face) / finder->dissection.scales[face].texel) / 2;
    return in_oklab(finder, hg_albedo_at(&finder->dressing, (vec3s){{1 - at.x - at.y, at.x, at.y}}, width));
}

/* The box of each object that has colours which vary. Its plain parts are then areas too, so that all print alike. */
static struct hg_box *find_coloured(struct finder *finder)
{
    const struct hg_scene *scene = finder->scene;
    struct hg_box *boxes = HG_NEW(finder->scratch, struct hg_box, scene->object_count);
    bool *varies = HG_NEW(finder->scratch, bool, scene->object_count);
    finder->plain_colours = HG_NEW(finder->scratch, vec3s, scene->part_count);
    if (finder->scratch->failed)
        return NULL;

    for (size_t i = 0; i < scene->part_count; i++) {
        const struct hg_side_base *front = &finder->bases[i].sides[0];
        if (!front->varies || !hg_material_colour(scene, front->material, &finder->plain_colours[i]))
            finder->plain_colours[i].x = -1;
    }
    for (size_t i = 0; i < scene->object_count; i++)
        boxes[i] = HG_EMPTY_BOX;
    for (uint32_t t = 0; t < scene->mesh.triangle_count; t++)
        varies[hg_scene_object_of(scene, t)] |= hg_dressing_of(&finder->albedos, t, false, &finder->dressing);
    for (uint32_t t = 0; t < scene->mesh.triangle_count; t++)
        for (int k = 0; k < 3 && varies[hg_scene_object_of(scene, t)]; k++)
            hg_box_include(&boxes[hg_scene_object_of(scene, t)], hg_mesh_corner(&scene->mesh, t, k));
    return boxes;
}

static double size_of(const struct hg_box *box)
{
    return box->low.x <= box->high.x ? hg_distance(box->low, box->high) : 0;
}

/* NULL if no face has a scale. */
static const struct hg_face_scale *find_scales(struct finder *finder, const struct hg_area_settings *settings)
{
    const struct hg_scene *scene = finder->scene;
    struct hg_face_scale *scales = HG_NEW(finder->scratch, struct hg_face_scale, scene->mesh.triangle_count);
    finder->sizes = HG_NEW(finder->scratch, double, scene->mesh.triangle_count);
    const struct hg_box *boxes = find_coloured(finder);
    struct hg_box all = HG_EMPTY_BOX;
    for (size_t i = 0; boxes && i < 2 * scene->object_count; i++)
        if (size_of(&boxes[i / 2]) > 0)
            hg_box_include(&all, i % 2 ? boxes[i / 2].low : boxes[i / 2].high);

    bool any = false;
    for (uint32_t t = 0; boxes && t < scene->mesh.triangle_count; t++) {
        const uint32_t object = hg_scene_object_of(scene, t);
        const double size = fmin(size_of(&all), most_company * size_of(&boxes[object])) / settings[object].detail;
        const bool is_dressed = hg_dressing_of(&finder->albedos, t, false, &finder->dressing);
        if (size < 1e-20 || (!is_dressed && finder->plain_colours[scene->mesh.parts[t]].x < 0) ||
            hg_is_paper(&scene->paper, scene->mesh.polygons[t]))
            continue;

        const double texel = is_dressed ? fmin(hg_texel_size(&scene->mesh, t, &finder->dressing), size) : size;
        const double spacing = is_dressed && finder->dressing.albedo->mapping.is_pixelated ? texel / 8 : texel / 2;
        scales[t] = (struct hg_face_scale){(float)hg_clamp(spacing, finest * size, coarsest * size),
                                           (float)fmax(texel, 1e-9 * size)};
        finder->sizes[t] = size;
        any = true;
    }
    return any ? scales : NULL;
}

static double weight_of(const struct finder *finder, uint32_t face)
{
    const double size = finder->sizes[face];
    return size > 0 ? hg_length(hg_mesh_plane(&finder->scene->mesh, face).normal) / size / size : 0;
}

/* Points are spread by area. Each face has a chance of one too, so that a small eye of its own is found. */
static struct hg_clusters survey_colours(struct finder *finder)
{
    const size_t count = finder->scene->mesh.triangle_count;
    HG_LIST(struct hg_weighted_colour) samples = {0};
    double total = 1e-100;
    for (uint32_t t = 0; t < count; t++)
        total += weight_of(finder, t);

    double due = 0.5;
    for (uint32_t t = 0; t < count; t++) {
        const double by_area = PALETTE_SAMPLES * weight_of(finder, t) / total;
        const double wanted = finder->sizes[t] > 0 ? by_area + fmin(PALETTE_SAMPLES / (double)count, 1) : 0;
        due += wanted;
        const int due_now = wanted > 0 ? (int)hg_clamp(due, 0, 2 * PALETTE_SAMPLES) : 0;
        due -= due_now;
        for (int i = 0; i < due_now; i++) {
            const uint32_t seed = hg_hash(t, (uint32_t)samples.count);
            const vec2s at = {{hg_random(seed, 0), hg_random(seed, 1)}};
            const vec2s inside = at.x + at.y > 1 ? (vec2s){{1 - at.x, 1 - at.y}} : at;
            HG_PUSH(finder->scratch, &samples,
                    (struct hg_weighted_colour){colour_at(finder, t, inside), (float)(by_area / wanted)});
        }
    }
    return hg_fine_clusters(samples.items, samples.count);
}

/* The new parts follow the old, from the label with the most area on. Returns the number of each part and label. */
static const uint32_t *add_parts(const struct finder *finder, const struct hg_cut_mesh *cut,
                                 const struct hg_clusters *colours, struct hg_builder *builder)
{
    const struct hg_scene *scene = finder->scene;
    uint32_t *numbers = HG_NEW(finder->scratch, uint32_t, colours->count * scene->part_count);
    for (size_t i = 0; numbers && i < cut->pieces.count; i++)
        if (cut->pieces.items[i].labels[0] != HG_UNLABELLED)
            numbers[cut->pieces.items[i].labels[0] * scene->part_count + scene->mesh.parts[cut->pieces.items[i].face]] =
                1;
    for (size_t i = 0; i < scene->part_count; i++) {
        struct hg_part part = scene->parts[i];
        part.is_area = false;
        HG_PUSH(builder->arena, &builder->parts, part);
    }

    for (size_t i = 0; numbers && i < colours->count * scene->part_count; i++) {
        struct hg_part part = scene->parts[i % scene->part_count];
        if (!numbers[i])
            continue;
        part.is_area = true;
        memcpy(part.colour, hg_srgb_without_flare(colours->colours[i / scene->part_count]).raw, sizeof part.colour);
        numbers[i] = (uint32_t)builder->parts.count;
        HG_PUSH(builder->arena, &builder->parts, part);
    }
    return numbers;
}

static bool build(const struct finder *finder, const struct hg_cut_mesh *cut, const struct hg_clusters *colours,
                  struct hg_arena *arena, struct hg_areas *areas, struct hg_error *error)
{
    const struct hg_scene *scene = finder->scene;
    struct hg_remesh remesh = hg_remesh_start(scene, arena, finder->scratch);
    const uint32_t *parts = add_parts(finder, cut, colours, &remesh.builder);
    for (uint32_t i = 0; i < scene->mesh.vertex_count; i++)
        hg_remesh_keep_vertex(&remesh, i);
    if (!hg_arena_ok(finder->scratch, error) || !HG_RESERVE(arena, &remesh.builder.positions, cut->blends.count))
        return !finder->scratch->failed && hg_arena_ok(arena, error);
    hg_blend_positions(cut->blends.items, cut->blends.count, remesh.builder.positions.items, scene->mesh.vertex_count);
    remesh.builder.positions.count += cut->blends.count;

    for (const struct hg_shard *piece = cut->pieces.items; piece < cut->pieces.items + cut->pieces.count; piece++) {
        const struct hg_face whole = hg_face_at(scene, piece->face);
        struct hg_face face = hg_piece_face(piece, &whole);
        if (piece->labels[0] != HG_UNLABELLED)
            face.part = parts[piece->labels[0] * scene->part_count + whole.part];
        hg_remesh_add_face(&remesh, piece->face, &face);
    }
    areas->blends = hg_arena_copy(arena, cut->blends.items, cut->blends.count * sizeof *cut->blends.items);
    areas->blend_count = cut->blends.count;
    return hg_remesh_finish(&remesh, &areas->scene, error);
}

/* A stored stream may have been through this stage. It is cut again only for other options, or other models. */
static bool is_done(const struct hg_context *context, const struct hg_part_base *bases)
{
    const struct hg_scene *scene = context->scene;
    bool is_left =
        hg_settings_have(context->command_line, "areas") || hg_settings_have(context->command_line, "area-detail");
    for (size_t t = 0; t < scene->mesh.triangle_count && !is_left; t++) {
        const struct hg_part *part = &scene->parts[scene->mesh.parts[t]];
        is_left = !part->is_area && bases[scene->mesh.parts[t]].sides[0].varies &&
                  (scene->materials[part->material].is_textured || hg_has_corner_colours(&scene->corners, t));
    }
    return !is_left && !scene->corners.are_lost;
}

static bool find(const struct hg_context *context, struct hg_arena *arena, struct hg_areas *areas,
                 struct hg_error *error)
{
    struct hg_area_settings whole = {0};
    struct finder *finder = HG_NEW(context->memory, struct finder, 1);
    const struct hg_area_settings *settings =
        hg_settings_for_objects(context, hg_area_options, sizeof *settings, error);
    if (!settings || !hg_settings_for_scene(context, hg_area_options, &whole, error))
        return false;
    finder->scene = context->scene;
    finder->scratch = context->memory;
    finder->bases = hg_part_bases(context, error);
    if (!finder->bases || is_done(context, finder->bases))
        return finder->bases != NULL;
    if (!hg_albedos_prepare(context, finder->bases, &finder->albedos, error))
        return false;

    const struct hg_face_scale *scales = finder->albedos.sides ? find_scales(finder, settings) : NULL;
    if (!scales)
        return hg_arena_ok(finder->scratch, error);
    finder->dressed_face = HG_NONE;
    finder->dissection =
        (struct hg_dissection){&finder->scene->mesh, scales, colour_at, finder, finder->scratch, .coarseness = 1};

    const struct hg_clusters fine = survey_colours(finder);
    hg_dissect(&finder->dissection, hg_cluster_table(&fine), MOST_PIECES);
    if (!hg_arena_ok(finder->scratch, error))
        return false;
    const struct hg_clusters colours =
        hg_segment(&finder->dissection, &(struct hg_segmentation){finder->sizes, &fine, (size_t)whole.most_colours});
    const struct hg_cut_mesh cut = hg_dissection_cut(&finder->dissection, hg_cluster_table(&colours));
    return hg_arena_ok(finder->scratch, error) && build(finder, &cut, &colours, arena, areas, error);
}

bool hg_areas_find(const struct hg_context *context, struct hg_areas *areas, struct hg_error *error)
{
    const struct hg_scene rest = hg_scene_at_rest(context->scene);
    struct hg_arena scratch = {0};
    struct hg_context own = *context;
    own.scene = &rest;
    own.memory = &scratch;
    *areas = (struct hg_areas){0};
    const bool ok = find(&own, context->memory, areas, error);
    hg_arena_free(&scratch);
    return ok;
}

struct hg_scene hg_areas_pose(const struct hg_areas *areas, const struct hg_context *context)
{
    const struct hg_mesh *whole = &context->scene->mesh;
    struct hg_scene posed = areas->scene;
    struct hg_vec3 *positions = HG_NEW_RAW(context->memory, struct hg_vec3, posed.mesh.vertex_count);
    if (!positions)
        return posed;

    memcpy(positions, whole->positions, whole->vertex_count * sizeof *positions);
    hg_blend_positions(areas->blends, areas->blend_count, positions, whole->vertex_count);
    posed.rest_positions = context->scene->rest_positions ? posed.mesh.positions : NULL;
    posed.mesh.positions = positions;
    posed.corners.normals_are_stale = context->scene->corners.normals_are_stale;
    return posed;
}
