#include "lines/contours.h"

#include "lines/occlusion.h"
#include "raster/pen.h"
#include "raster/weights.h"
#include "scene/panels.h"

/* Of a polygon that has more triangles, only so many before and after the one that is seen are looked at. */
enum { MOST_SIBLINGS = 8 };

/* Of the line of a crease that is not folded, as a share of the others'. */
static const double flat_width = 0.7;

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

/* Where a sample's region ends, on the way to the next sample. */
struct crossing {
    struct hg_vec2 place;
    uint32_t face; /* whose line it is */
    bool is_flat;
};

static uint32_t label_of(const struct search *search, const uint32_t *labels, uint32_t face)
{
    return face == HG_NONE ? HG_NONE : labels[search->contourer->scene->mesh.polygons[face]];
}

/* The part of the way between two places that is on a face's polygon. A polygon's triangles follow each other. */
static struct hg_interval part_on(const struct search *search, uint32_t face, struct hg_vec2 from, struct hg_vec2 to)
{
    const struct hg_mesh *mesh = &search->contourer->scene->mesh;
    uint32_t first = face;
    while (first > 0 && face - first < MOST_SIBLINGS && mesh->polygons[first - 1] == mesh->polygons[face])
        first--;

    struct hg_interval all = {1, 0};
    for (uint32_t t = first;
         t < mesh->triangle_count && t <= face + MOST_SIBLINGS && mesh->polygons[t] == mesh->polygons[face]; t++) {
        const struct hg_weights weights = hg_weights_of(mesh, search->camera, t);
        struct hg_interval part = {0, 1};
        for (int k = 0; k < 3; k++)
            hg_interval_clip(&part, hg_slope_at(weights.corners[k], from.x, from.y),
                             hg_slope_at(weights.corners[k], to.x, to.y));
        if (part.from < part.to)
            all = (struct hg_interval){fmin(all.from, part.from), fmax(all.to, part.to)};
    }
    return all;
}

/* Above 0 where `face` would hide `own`. */
static double lead_at(const struct search *search, uint32_t face, uint32_t own, struct hg_vec2 place)
{
    const struct hg_mesh *mesh = &search->contourer->scene->mesh;
    const double behind = hg_slope_at(hg_camera_slope(search->camera, hg_mesh_plane(mesh, own)), place.x, place.y);
    const double ahead = hg_slope_at(hg_camera_slope(search->camera, hg_mesh_plane(mesh, face)), place.x, place.y);
    return ahead - behind -
           hg_stacking_lead(&search->stacking, face, (uint32_t[]){own, HG_NONE}, behind,
                            hg_occlusion_slack(search->camera, behind));
}

/* The way from one sample to the next, and how much of it belongs to the first so far. */
struct way {
    struct sample from, to;
    double reach;
    uint32_t ended_by;
};

static void meet_face(const struct search *search, uint32_t face, struct way *way)
{
    const uint32_t *facets = search->contourer->facets;
    const uint32_t own = way->from.face;
    if (face == HG_NONE || label_of(search, facets, face) == label_of(search, facets, own))
        return;

    struct hg_interval hiding = part_on(search, face, way->from.place, way->to.place);
    if (own != HG_NONE && hiding.from < hiding.to)
        hg_interval_clip(&hiding, lead_at(search, face, own, way->from.place),
                         lead_at(search, face, own, way->to.place));
    if (hiding.from < hiding.to && hiding.from < way->reach) {
        way->reach = hiding.from;
        way->ended_by = face;
    }
}

/*
 * The operator says only that a line passes between two pixels. Just where follows from the faces that share them. So
 * a layer that shows by less than a pixel, and that the pixels' centres hit only now and then, gets an even line.
 */
static struct crossing find_crossing(const struct search *search, struct sample from, struct sample to)
{
    const struct hg_face_buffer *faces = &search->faces;
    struct way way = {from, to, 1, to.face};
    if (from.face != HG_NONE)
        way = (struct way){from, to, part_on(search, from.face, from.place, to.place).to, from.face};

    meet_face(search, to.face, &way);
    for (int k = 0; k < 2; k++) {
        const struct hg_vec2 place = k ? to.place : from.place;
        const size_t end = hg_faces_first_fragment(faces, (int)place.x + 1, (int)place.y);
        for (size_t i = hg_faces_first_fragment(faces, (int)place.x, (int)place.y); i < end; i++)
            meet_face(search, faces->fragment_faces[i], &way);
    }

    const uint32_t *panels = search->contourer->panels;
    return (struct crossing){hg_lerp2(from.place, to.place, way.reach), way.ended_by,
                             label_of(search, panels, from.face) == label_of(search, panels, to.face)};
}

static void add_mark(struct search *search, struct crossing from, struct crossing to)
{
    const struct hg_contourer *contourer = search->contourer;
    const struct hg_contour_settings *settings =
        &contourer->settings[hg_scene_object_of(contourer->scene, from.is_flat ? to.face : from.face)];
    const vec3s colour = hg_ink_colour(settings->ink, hg_colour_from_hex(HG_SOOT), glms_vec3_one());
    const bool is_flat = from.is_flat && to.is_flat;
    const double width = settings->width * hg_camera_unit(search->camera) * (is_flat ? flat_width : 1);
    if (settings->ink.kind != HG_INK_NONE)
        HG_PUSH(search->arena, &search->marks,
                (struct hg_pen_mark){from.place,
                                     to.place,
                                     (float)width,
                                     is_flat ? (float)settings->flat_strength : 1,
                                     {hg_to_byte(colour.x), hg_to_byte(colour.y), hg_to_byte(colour.z)}});
}

/* A cell is four samples, in order around it. Each region in it gets its own outline, from one side to another. */
static void mark_cell(struct search *search, const struct sample cell[4])
{
    uint32_t labels[4];
    for (int k = 0; k < 4; k++)
        labels[k] = label_of(search, search->contourer->facets, cell[k].face);

    for (int first = 0; first < 4; first++) {
        const int before = (first + 3) % 4;
        if (labels[before] == labels[first])
            continue;
        int last = first;
        while (labels[(last + 1) % 4] == labels[first])
            last = (last + 1) % 4;
        add_mark(search, find_crossing(search, cell[first], cell[before]),
                 find_crossing(search, cell[last], cell[(last + 1) % 4]));
    }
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
