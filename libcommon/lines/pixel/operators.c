#include "lines/pixel/operators.h"

#include "lines/pixel/depth.h"
#include "lines/pixel/rim_shading.h"
#include "lines/pixel/roberts.h"
#include "mesh/panels.h"
#include "scene/relief.h"

#define HG_SETTINGS struct hg_pixel_line_settings
const struct hg_option hg_pixel_line_options[] = {
    {HG_OPTION("contour-width", number, width, "1.5"), .most = 50, .per_object = true,
     .help = "in thousandths of the picture's shorter side, but at least a pixel"},
    {HG_OPTION("contour-ink", ink, ink, "auto"), .per_object = true, .help = "the colour of the lines; auto is soot"},
    {HG_OPTION("flat-creases", number, flat_strength, "0.3"), .most = 1, .per_object = true,
     .help = "how strongly a crease is drawn that is not folded"},
    {HG_OPTION("layer-shade", number, layer_shade, "0.3"), .most = 1, .per_object = true,
     .help = "with relief: how much darker paper is beside a layer that lies on it"},
    {HG_OPTION("thickness", number, thickness, "1.2"), .most = 20, .per_object = true,
     .help = "with relief: how wide the edge of one layer looks, in thousandths of the picture"},
    {HG_OPTION("least-jump", number, least_jump, "8"), .least = 0.001, .most = 1e5, .per_object = true,
     .help =
         "sobel: the jump in depth that gets a full line, in thousandths of the picture; laplacian needs a quarter"},
    {HG_OPTION("least-bend", number, least_bend, "50"), .least = 0.01, .most = 180, .per_object = true,
     .help = "laplacian: the corner that gets a full line, in degrees"},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_operator_settings
const struct hg_option hg_operator_options[] = {
    {HG_OPTION("roberts", flag, roberts, NULL),
     .help = "draw where the polygon changes, as is done if no operator is named"},
    {HG_OPTION("sobel", flag, sobel, NULL), .help = "draw where the depth jumps"},
    {HG_OPTION("laplacian", flag, laplacian, NULL), .help = "draw where the depth jumps or turns a corner"},
    {HG_OPTION("thin", flag, thin, "yes"),
     .help = "make one smooth line of their answers; without this, each pixel is as dark as its own"},
    {0},
};
#undef HG_SETTINGS

bool hg_pixel_lines_prepare(const struct hg_context *context, struct hg_pixel_lines *pixel_lines,
                            struct hg_error *error)
{
    *pixel_lines = (struct hg_pixel_lines){
        .scene = context->scene,
        .settings = hg_settings_for_objects(context, hg_pixel_line_options, sizeof *pixel_lines->settings, error),
        .facets = hg_panels_find(context->scene, false, context->memory),
        .panels = hg_panels_find(context->scene, true, context->memory),
        .has_own_flat_strength = hg_settings_given(context, "flat-creases"),
        .threads = context->threads};
    if (!pixel_lines->settings || !hg_relief_choose(context, &pixel_lines->has_relief, error))
        return false;

    if (pixel_lines->has_relief)
        pixel_lines->sides = hg_paper_sides_find(context->scene, context->memory);
    return hg_arena_ok(context->memory, error) &&
           hg_settings_for_scene(context, hg_operator_options, &pixel_lines->operators, error) &&
           hg_background_choose(context, &pixel_lines->background, error);
}

float hg_pixel_line_width(const struct hg_pixel_line_search *search, uint32_t face)
{
    const struct hg_pixel_lines *pixel_lines = search->pixel_lines;
    const double width = pixel_lines->settings[hg_scene_object_of(pixel_lines->scene, face)].width;
    return width > 0 ? (float)fmax(width * hg_camera_unit(search->camera), 1) : 0;
}

void hg_pixel_line_mark(struct hg_pixel_line_search *search, uint32_t face, struct hg_pen_mark mark)
{
    const struct hg_ink ink = search->pixel_lines->settings[hg_scene_object_of(search->pixel_lines->scene, face)].ink;
    const vec3s colour = hg_ink_colour(ink, hg_colour_from_hex(HG_SOOT), glms_vec3_one());
    for (int c = 0; c < 3; c++)
        mark.colour[c] = hg_to_byte(colour.raw[c]);
    if (ink.kind != HG_INK_NONE && mark.strength > 0)
        HG_PUSH(search->arena, &search->marks, mark);
}

/* In a panel that curves, flat creases are only the facets of the curve. They fade as it starts to. */
static const float *find_flatness(const struct hg_pixel_lines *pixel_lines, struct hg_arena *arena)
{
    static const double flat_bend = 2 * HG_DEGREE; /* in all its creases together */
    static const double curved_bend = 6 * HG_DEGREE;
    const struct hg_mesh *mesh = &pixel_lines->scene->mesh;
    const struct hg_paper_sides *sides = &pixel_lines->sides;
    double *bends = HG_NEW(arena, double, mesh->polygon_count);
    float *flatness = HG_NEW_RAW(arena, float, mesh->polygon_count);
    if (arena->failed)
        return NULL;

    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        if (sides->assignments[side] != HG_FLAT || sides->across[side] < side ||
            pixel_lines->has_own_flat_strength[hg_scene_object_of(pixel_lines->scene, side / 3)])
            continue;
        const double cosine = hg_side_cosine(mesh, sides, side);
        if (cosine > HG_CURVED_PAPER_COSINE)
            bends[pixel_lines->panels[mesh->polygons[side / 3]]] += acos(HG_MIN(cosine, 1));
    }
    for (size_t i = 0; i < mesh->polygon_count; i++)
        flatness[i] = (float)hg_clamp((curved_bend - bends[i]) / (curved_bend - flat_bend), 0, 1);
    return flatness;
}

bool hg_pixel_lines_ink(const struct hg_pixel_lines *pixel_lines, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_pixel_line_search search = {
        .pixel_lines = pixel_lines, .camera = &frame->camera, .arena = &frame->memory};
    struct hg_colour_image colour;
    if (!hg_faces_get(frame, pixel_lines->scene, &search.faces, error) ||
        !hg_stacking_get(frame, pixel_lines->scene, &search.stacking, error))
        return false;
    uint8_t *pixels = hg_background_lay(&pixel_lines->background, frame, &colour, error);
    if (pixel_lines->has_relief) {
        search.walker = hg_paper_walker_make(&search.stacking, &pixel_lines->sides, &frame->memory);
        search.flatness = find_flatness(pixel_lines, &frame->memory);
    }
    if (!pixels || !hg_arena_ok(&frame->memory, error))
        return false;

    if (pixel_lines->has_relief)
        hg_rims_shade(&search, &colour, pixels);
    const bool sounds_depth = pixel_lines->operators.sobel || pixel_lines->operators.laplacian;
    if (sounds_depth)
        hg_depth_lines_find(&search);
    if (pixel_lines->operators.roberts || !sounds_depth)
        hg_roberts_find(&search);
    hg_pen_draw(&search.marks, &colour, pixels, pixel_lines->threads, &frame->memory);
    return hg_arena_ok(&frame->memory, error);
}
