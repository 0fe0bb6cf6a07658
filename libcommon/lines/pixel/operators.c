#include "lines/pixel/operators.h"

#include "lines/pixel/depth.h"
#include "lines/pixel/roberts.h"
#include "mesh/panels.h"

#define HG_SETTINGS struct hg_pixel_line_settings
const struct hg_option hg_pixel_line_options[] = {
    {HG_OPTION("contour-width", number, width, "1.5"), .most = 50, .per_object = true,
     .help = "in thousandths of the picture's shorter side, but at least a pixel"},
    {HG_OPTION("contour-ink", ink, ink, "auto"), .per_object = true, .help = "the colour of the lines; auto is soot"},
    {HG_OPTION("flat-creases", number, flat_strength, "0.3"), .most = 1, .per_object = true,
     .help = "how strongly a crease is drawn that is not folded"},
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
        .threads = context->threads};
    return pixel_lines->settings && hg_arena_ok(context->memory, error) &&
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

bool hg_pixel_lines_ink(const struct hg_pixel_lines *pixel_lines, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_pixel_line_search search = {
        .pixel_lines = pixel_lines, .camera = &frame->camera, .arena = &frame->memory};
    struct hg_colour_image colour;
    if (!hg_faces_get(frame, pixel_lines->scene, &search.faces, error) ||
        !hg_stacking_get(frame, pixel_lines->scene, &search.stacking, error))
        return false;
    uint8_t *pixels = hg_background_lay(&pixel_lines->background, frame, &colour, error);
    if (!pixels)
        return false;

    const bool sounds_depth = pixel_lines->operators.sobel || pixel_lines->operators.laplacian;
    if (sounds_depth)
        hg_depth_lines_find(&search);
    if (pixel_lines->operators.roberts || !sounds_depth)
        hg_roberts_find(&search);
    hg_pen_draw(&search.marks, &colour, pixels, pixel_lines->threads, &frame->memory);
    return hg_arena_ok(&frame->memory, error);
}
