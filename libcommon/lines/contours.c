#include "lines/contours.h"

#include "raster/pen.h"
#include "raster/weights.h"
#include "scene/panels.h"

#define HG_SETTINGS struct hg_contour_settings
const struct hg_option hg_contour_options[] = {
    {HG_OPTION("contour-width", number, width, "1.5"), .most = 50, .per_object = true,
     .help = "in thousandths of the picture's shorter side"},
    {HG_OPTION("contour-ink", ink, ink, "auto"), .per_object = true, .help = "the colour of the lines; auto is soot"},
    {HG_OPTION("flat-creases", number, flat_strength, "0.3"), .most = 1, .per_object = true,
     .help = "how strongly a crease is drawn that is not folded"},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_operator_settings
const struct hg_option hg_operator_options[] = {
    {HG_OPTION("roberts", flag, roberts, NULL),
     .help = "draw where the polygon changes, as is done if nothing is named"},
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

struct search {
    const struct hg_contourer *contourer;
    const struct hg_camera *camera;
    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    struct hg_pen_marks marks;
    struct hg_arena *arena;
};

/* A pixel's centre, and the face that is seen there. */
struct sample {
    struct hg_vec2 place;
    uint32_t face;
};

/* Where a line passes between two samples. */
struct crossing {
    struct hg_vec2 place;
    uint32_t object;
    bool is_flat;
};

static uint32_t label_of(const struct search *search, const uint32_t *labels, uint32_t face)
{
    return face == HG_NONE ? HG_NONE : labels[search->contourer->scene->mesh.polygons[face]];
}

/* How far toward `other` a sample's face reaches, from 0; above 1 if it passes that too. */
static double reach_of(const struct search *search, struct sample sample, struct sample other)
{
    if (sample.face == HG_NONE)
        return 2;

    const struct hg_weights weights = hg_weights_of(&search->contourer->scene->mesh, search->camera, sample.face);
    double reach = 2;
    for (int k = 0; k < 3; k++) {
        const double here = hg_slope_at(weights.corners[k], sample.place.x, sample.place.y);
        const double there = hg_slope_at(weights.corners[k], other.place.x, other.place.y);
        if (there < here)
            reach = fmin(reach, fmax(here, 0) / (here - there));
    }
    return reach;
}

static double nearness_at(const struct search *search, uint32_t face, struct hg_vec2 place)
{
    const struct hg_slope slope = hg_camera_slope(search->camera, hg_mesh_plane(&search->contourer->scene->mesh, face));
    return hg_slope_at(slope, place.x, place.y);
}

/* How far the face of `a` is ahead of that of `b` at a place. It is 0 where they hand over. */
static double lead_at(const struct search *search, struct sample a, struct sample b, struct hg_vec2 place)
{
    if (a.face == HG_NONE || b.face == HG_NONE)
        return a.face == HG_NONE ? -1 : 1;
    const double behind = nearness_at(search, b.face, place);
    return nearness_at(search, a.face, place) - behind -
           hg_stacking_lead(&search->stacking, a.face, (uint32_t[]){b.face, HG_NONE}, behind, 0);
}

/*
 * The operator says only that a line passes between two pixels. Just where follows from their faces: at the rim of
 * the one in front, or where the two pass through each other.
 */
static struct crossing find_crossing(const struct search *search, struct sample a, struct sample b)
{
    const double leads[2] = {lead_at(search, a, b, a.place), lead_at(search, a, b, b.place)};
    const double reaches[2] = {reach_of(search, a, b), reach_of(search, b, a)};
    const bool a_ends = reaches[0] <= 1.01 && (leads[0] + leads[1] >= 0 || reaches[1] > 1.01);
    const bool b_ends = !a_ends && reaches[1] <= 1.01;
    const double handover = leads[0] > 0 && leads[1] < 0 ? leads[0] / (leads[0] - leads[1]) : 0.5;
    const double t = a_ends ? reaches[0] : b_ends ? 1 - reaches[1] : handover;

    const uint32_t *panels = search->contourer->panels;
    const uint32_t owner = b.face == HG_NONE || (a.face != HG_NONE && !b_ends) ? a.face : b.face;
    return (struct crossing){hg_lerp2(a.place, b.place, t), hg_scene_object_of(search->contourer->scene, owner),
                             label_of(search, panels, a.face) == label_of(search, panels, b.face)};
}

static void add_mark(struct search *search, struct crossing crossing, struct hg_vec2 end)
{
    const struct hg_contour_settings *settings = &search->contourer->settings[crossing.object];
    const vec3s colour = hg_ink_colour(settings->ink, hg_colour_from_hex(HG_SOOT), glms_vec3_one());
    const double width = settings->width * hg_camera_unit(search->camera);
    if (settings->ink.kind != HG_INK_NONE)
        HG_PUSH(search->arena, &search->marks,
                (struct hg_pen_mark){crossing.place,
                                     end,
                                     (float)(crossing.is_flat ? 0.7 * width : width),
                                     crossing.is_flat ? (float)settings->flat_strength : 1,
                                     {hg_to_byte(colour.x), hg_to_byte(colour.y), hg_to_byte(colour.z)}});
}

/* A cell is four samples, in order around it. Each crossing of its sides is joined to the middle of them all. */
static void mark_cell(struct search *search, const struct sample cell[4])
{
    const uint32_t *facets = search->contourer->facets;
    struct crossing crossings[4];
    struct hg_vec2 sum = {0, 0};
    int count = 0;
    for (int k = 0; k < 4; k++) {
        const struct sample a = cell[k < 2 ? k : (k + 1) % 4]; /* as the cell across that side has them */
        const struct sample b = cell[k < 2 ? k + 1 : k];
        if (label_of(search, facets, a.face) == label_of(search, facets, b.face))
            continue;
        crossings[count] = find_crossing(search, a, b);
        sum = hg_add2(sum, crossings[count++].place);
    }
    for (int k = 0; k < count; k++)
        add_mark(search, crossings[k], hg_scale2(sum, 1.0 / count));
}

/*
 * Roberts's cross on the cells between two rows. It compares the ends of each diagonal, and since polygon numbers
 * have no size, any difference counts in full. Only a cell at the end of a run can have one, unless the rows differ.
 */
static void cross_rows(struct search *search, uint32_t y)
{
    const struct hg_runs *runs = &search->faces.runs;
    const uint32_t *facets = search->contourer->facets;
    size_t upper = runs->rows[y];
    size_t lower = runs->rows[y + 1];
    for (uint32_t x = 0; x + 1 < runs->width;) {
        const uint32_t left[2] = {runs->values[upper], runs->values[lower]};
        upper += hg_runs_end(runs, y, upper) == x + 1;
        lower += hg_runs_end(runs, y + 1, lower) == x + 1;
        const struct sample cell[4] = {{{x + 0.5, y + 0.5}, left[0]},
                                       {{x + 1.5, y + 0.5}, runs->values[upper]},
                                       {{x + 1.5, y + 1.5}, runs->values[lower]},
                                       {{x + 0.5, y + 1.5}, left[1]}};
        if (label_of(search, facets, cell[0].face) != label_of(search, facets, cell[2].face) ||
            label_of(search, facets, cell[1].face) != label_of(search, facets, cell[3].face))
            mark_cell(search, cell);

        const bool rows_agree = label_of(search, facets, cell[1].face) == label_of(search, facets, cell[2].face);
        x = rows_agree ? HG_MIN(hg_runs_end(runs, y, upper), hg_runs_end(runs, y + 1, lower)) - 1 : x + 1;
    }
}

bool hg_contours_ink(const struct hg_contourer *contourer, struct hg_frame *frame, struct hg_error *error)
{
    struct search search = {.contourer = contourer, .camera = &frame->camera, .arena = &frame->memory};
    struct hg_colour_image colour;
    if (!hg_faces_get(frame, contourer->scene, &search.faces, error) ||
        !hg_stacking_get(frame, contourer->scene, &search.stacking, error))
        return false;
    uint8_t *pixels = hg_ground_lay(&contourer->ground, frame, &colour, error);
    if (!pixels)
        return false;

    for (uint32_t y = 0; y + 1 < frame->camera.height; y++)
        cross_rows(&search, y);
    hg_pen_draw(&search.marks, &colour, pixels, contourer->threads, &frame->memory);
    return hg_arena_ok(&frame->memory, error);
}
