#include "lines/pixel/roberts.h"

#include "lines/visibility/occlusion.h"
#include "raster/weights.h"

/* Of a polygon that has more triangles, only so many before and after the one that is seen are looked at. */
enum { MOST_SIBLINGS = 8 };

/* Of the line of a crease that is not folded, as a share of the others'. */
static const float flat_width = 0.7F;

/* A pixel's centre, and the face that is seen there. */
struct cell_sample {
    struct hg_vec2 place;
    uint32_t face;
};

/* Where a sample's region ends, on the way to the next sample. */
struct cell_crossing {
    struct hg_vec2 place;
    uint32_t face; /* whose line it is */
    bool is_flat;
};

static uint32_t label_of(const struct hg_pixel_line_search *search, const uint32_t *labels, uint32_t face)
{
    return face == HG_NONE ? HG_NONE : labels[search->pixel_lines->scene->mesh.polygons[face]];
}

/* The part of the way between two places that is on a face's polygon. A polygon's triangles follow each other. */
static struct hg_interval part_on(const struct hg_pixel_line_search *search, uint32_t face, struct hg_vec2 from,
                                  struct hg_vec2 to)
{
    const struct hg_mesh *mesh = &search->pixel_lines->scene->mesh;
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
static double lead_at(const struct hg_pixel_line_search *search, uint32_t face, uint32_t own, struct hg_vec2 place)
{
    const struct hg_mesh *mesh = &search->pixel_lines->scene->mesh;
    const double behind = hg_slope_at(hg_camera_slope(search->camera, hg_mesh_plane(mesh, own)), place.x, place.y);
    const double ahead = hg_slope_at(hg_camera_slope(search->camera, hg_mesh_plane(mesh, face)), place.x, place.y);
    return ahead - behind -
           hg_stacking_lead(&search->stacking, face, (uint32_t[]){own, HG_NONE}, behind,
                            hg_occlusion_slack(search->camera, behind));
}

/* The way from one sample to the next, and how much of it belongs to the first so far. */
struct way {
    struct cell_sample from, to;
    double reach;
    uint32_t ended_by;
};

static void meet_face(const struct hg_pixel_line_search *search, uint32_t face, struct way *way)
{
    const uint32_t *facets = search->pixel_lines->facets;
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
static struct cell_crossing find_crossing(const struct hg_pixel_line_search *search, struct cell_sample from,
                                          struct cell_sample to)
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

    const uint32_t *panels = search->pixel_lines->panels;
    return (struct cell_crossing){hg_lerp2(from.place, to.place, way.reach), way.ended_by,
                                  label_of(search, panels, from.face) == label_of(search, panels, to.face)};
}

static void add_mark(struct hg_pixel_line_search *search, struct cell_crossing from, struct cell_crossing to)
{
    const struct hg_pixel_lines *pixel_lines = search->pixel_lines;
    const uint32_t face = from.is_flat ? to.face : from.face;
    struct hg_pen_mark mark = {from.place, to.place, hg_pixel_line_width(search, face), .strength = 1};
    if (from.is_flat && to.is_flat) {
        mark.width *= flat_width;
        mark.strength = (float)pixel_lines->settings[hg_scene_object_of(pixel_lines->scene, face)].flat_strength;
    }
    hg_pixel_line_mark(search, face, mark);
}

/* A cell is four samples, in order around it. Each region in it gets its own outline, from one side to another. */
static void mark_cell(struct hg_pixel_line_search *search, const struct cell_sample cell[4])
{
    uint32_t labels[4];
    for (int k = 0; k < 4; k++)
        labels[k] = label_of(search, search->pixel_lines->facets, cell[k].face);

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

/* The cross compares the ends of each diagonal. Polygon numbers have no size, so any difference counts in full. */
void hg_roberts_find(struct hg_pixel_line_search *search)
{
    const uint32_t *facets = search->pixel_lines->facets;
    for (struct hg_cells cells = hg_cells_start(&search->faces.runs); hg_cells_next(&cells);) {
        struct cell_sample cell[4];
        for (int k = 0; k < 4; k++)
            cell[k] =
                (struct cell_sample){{cells.x + (k == 1 || k == 2) + 0.5, cells.y + (k > 1) + 0.5}, cells.values[k]};
        if (label_of(search, facets, cell[0].face) != label_of(search, facets, cell[2].face) ||
            label_of(search, facets, cell[1].face) != label_of(search, facets, cell[3].face))
            mark_cell(search, cell);
    }
}
