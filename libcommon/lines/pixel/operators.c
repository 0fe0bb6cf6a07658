#include "lines/pixel/operators.h"

#include "lines/pixel/depth.h"
#include "lines/pixel/roberts.h"
#include "mesh/panels.h"

#define HG_SETTINGS struct hg_contour_settings
const struct hg_option hg_contour_options[] = {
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

bool hg_contourer_prepare(const struct hg_context *context, struct hg_contourer *contourer, struct hg_error *error)
{
    *contourer = (struct hg_contourer){
        .scene = context->scene,
        .settings = hg_settings_for_objects(context, hg_contour_options, sizeof *contourer->settings, error),
        .facets = hg_panels_find(context->scene, false, context->memory),
        .panels = hg_panels_find(context->scene, true, context->memory),
        .threads = context->threads};
    return contourer->settings && hg_arena_ok(context->memory, error) &&
           hg_settings_for_scene(context, hg_operator_options, &contourer->operators, error) &&
           hg_ground_choose(context, &contourer->ground, error);
}

float hg_contour_width(const struct hg_contour_search *search, uint32_t face)
{
    const struct hg_contourer *contourer = search->contourer;
    const double width = contourer->settings[hg_scene_object_of(contourer->scene, face)].width;
    return width > 0 ? (float)fmax(width * hg_camera_unit(search->camera), 1) : 0;
}

void hg_contour_mark(struct hg_contour_search *search, uint32_t face, struct hg_pen_mark mark)
{
    const struct hg_ink ink = search->contourer->settings[hg_scene_object_of(search->contourer->scene, face)].ink;
    const vec3s colour = hg_ink_colour(ink, hg_colour_from_hex(HG_SOOT), glms_vec3_one());
    for (int c = 0; c < 3; c++)
        mark.colour[c] = hg_to_byte(colour.raw[c]);
    if (ink.kind != HG_INK_NONE && mark.strength > 0)
        HG_PUSH(search->arena, &search->marks, mark);
}

bool hg_contours_ink(const struct hg_contourer *contourer, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_contour_search search = {.contourer = contourer, .camera = &frame->camera, .arena = &frame->memory};
    struct hg_colour_image colour;
    if (!hg_faces_get(frame, contourer->scene, &search.faces, error) ||
        !hg_stacking_get(frame, contourer->scene, &search.stacking, error))
        return false;
    uint8_t *pixels = hg_ground_lay(&contourer->ground, frame, &colour, error);
    if (!pixels)
        return false;

    const bool sounds_depth = contourer->operators.sobel || contourer->operators.laplacian;
    if (sounds_depth)
        hg_depth_lines_find(&search);
    if (contourer->operators.roberts || !sounds_depth)
        hg_roberts_find(&search);
    hg_pen_draw(&search.marks, &colour, pixels, contourer->threads, &frame->memory);
    return hg_arena_ok(&frame->memory, error);
}
