#include "lines/pixel/roberts.h"

#include "lines/visibility/occlusion.h"
#include "raster/walker.h"
#include "raster/weights.h"

/* Of a polygon that has more triangles, only so many before and after the one that is seen are looked at. */
enum { MOST_SIBLINGS = 8 };

/* Of the line of a crease that is not folded, as a share of the others'. */
static const float flat_width = 0.7F;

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

/* Cuts the way between two places down to where `face` would hide `own`. */
static void clip_to_hiding(const struct hg_pixel_line_search *search, uint32_t face, uint32_t own,
                           const struct hg_vec2 places[2], struct hg_interval *part)
{
    const struct hg_mesh *mesh = &search->pixel_lines->scene->mesh;
    const struct hg_slope own_slope = hg_camera_slope(search->camera, hg_mesh_plane(mesh, own));
    const struct hg_slope slope = hg_camera_slope(search->camera, hg_mesh_plane(mesh, face));
    double leads[2];
    for (int k = 0; k < 2; k++) {
        const double behind = hg_slope_at(own_slope, places[k].x, places[k].y);
        leads[k] = hg_slope_at(slope, places[k].x, places[k].y) - behind -
                   hg_stacking_lead(&search->stacking, face, (uint32_t[]){own, HG_NONE}, behind,
                                    hg_occlusion_slack(search->camera, behind));
    }
    hg_interval_clip(part, leads[0], leads[1]);
}

static struct hg_fragment_range fragments_at(const struct hg_face_buffer *faces, struct hg_vec2 place)
{
    const size_t first = hg_faces_first_fragment(faces, (int)place.x, (int)place.y);
    size_t end = first;
    while (end < faces->fragment_count && faces->places[end].x == (int)place.x && faces->places[end].y == (int)place.y)
        end++;
    return (struct hg_fragment_range){first, end};
}

/* The way from one sample to the next, and how much of it belongs to the first so far. */
struct way {
    struct hg_face_sample from, to;
    double reach;
    uint32_t ended_by;
};

/* `hiding` is the part of the way that is on the face. */
static void meet_part(const struct hg_pixel_line_search *search, uint32_t face, struct hg_interval hiding,
                      struct way *way)
{
    const uint32_t own = way->from.face;
    if (own != HG_NONE && hiding.from < hiding.to && hiding.from < way->reach)
        clip_to_hiding(search, face, own, (struct hg_vec2[]){way->from.place, way->to.place}, &hiding);
    if (hiding.from < hiding.to && hiding.from < way->reach) {
        way->reach = hiding.from;
        way->ended_by = face;
    }
}

static void meet_face(const struct hg_pixel_line_search *search, uint32_t face, struct way *way)
{
    const uint32_t *labels =
        search->pixel_lines->has_relief ? search->pixel_lines->panels : search->pixel_lines->facets;
    if (face != HG_NONE && label_of(search, labels, face) != label_of(search, labels, way->from.face))
        meet_part(search, face, part_on(search, face, way->from.place, way->to.place), way);
}

/* In relief, the sheet itself is followed. So a face that is bent has its silhouettes, and its creases that end in it.
 */
static bool is_followed(const struct hg_pixel_line_search *search, uint32_t face)
{
    return search->pixel_lines->has_relief && hg_stacking_is_paper(&search->stacking, face);
}

/* From the weakest line to the strongest. */
enum parting { JOINED, BY_FLAT_CREASE, PARTED };

static enum parting parting_of(const struct hg_pixel_line_search *search, struct hg_face_sample a,
                               struct hg_face_sample b)
{
    const struct hg_pixel_lines *lines = search->pixel_lines;
    if (a.face == b.face)
        return JOINED;
    if (label_of(search, lines->panels, a.face) != label_of(search, lines->panels, b.face) ||
        (is_followed(search, a.face) && !hg_paper_walk(&search->walker, a, b).arrives &&
         !hg_paper_walk(&search->walker, b, a).arrives))
        return PARTED;
    return label_of(search, lines->facets, a.face) == label_of(search, lines->facets, b.face) ? JOINED : BY_FLAT_CREASE;
}

/* The share of a sample's pixel that has the same facet as a face. */
static double cover_of(const struct hg_pixel_line_search *search, uint32_t face, struct hg_face_sample sample)
{
    const struct hg_face_buffer *faces = &search->faces;
    const uint32_t *facets = search->pixel_lines->facets;
    const uint32_t label = label_of(search, facets, face);
    const struct hg_fragment_range range = fragments_at(faces, sample.place);
    unsigned shares = range.first == range.end && label_of(search, facets, sample.face) == label ? HG_SAMPLES : 0;
    for (size_t i = range.first; i < range.end; i++)
        shares += label_of(search, facets, faces->fragment_faces[i]) == label ? faces->shares[i] : 0;
    return (double)shares / HG_SAMPLES;
}

/*
 * The operator says only that a line passes between two pixels. Just where follows from the faces that share them. So
 * a layer that shows by less than a pixel, and that the pixels' centres hit only now and then, gets an even line.
 */
static struct cell_crossing find_crossing(const struct hg_pixel_line_search *search, struct hg_face_sample from,
                                          struct hg_face_sample to)
{
    const struct hg_face_buffer *faces = &search->faces;
    struct way way = {from, to, 1, to.face};
    const bool is_flat = parting_of(search, from, to) != PARTED;
    if (is_followed(search, from.face)) {
        const struct hg_paper_walk walk = hg_paper_walk(&search->walker, from, to);
        way = (struct way){from, to, walk.arrives ? HG_MIN(walk.flat_reach, 1) : walk.reach, from.face};
    } else if (from.face != HG_NONE) {
        way = (struct way){from, to, part_on(search, from.face, from.place, to.place).to, from.face};
    }

    if (is_followed(search, to.face) && !is_flat)
        meet_part(search, to.face, (struct hg_interval){1 - hg_paper_walk(&search->walker, to, from).reach, 1}, &way);
    else
        meet_face(search, to.face, &way);
    for (int k = 0; k < 2; k++) {
        const struct hg_fragment_range range = fragments_at(faces, k ? to.place : from.place);
        for (size_t i = range.first; i < range.end; i++)
            meet_face(search, faces->fragment_faces[i], &way);
    }

    /* Where a third layer, out of sight, decides between two, only the pixels tell where it does. */
    if (is_followed(search, from.face) && (way.reach <= 0 || way.reach >= 1))
        way.reach = hg_clamp(cover_of(search, from.face, from) + cover_of(search, from.face, to) - 0.5, 0, 1);
    return (struct cell_crossing){hg_lerp2(from.place, to.place, way.reach), way.ended_by, is_flat};
}

static void add_mark(struct hg_pixel_line_search *search, struct cell_crossing from, struct cell_crossing to)
{
    const struct hg_pixel_lines *pixel_lines = search->pixel_lines;
    const uint32_t face = from.is_flat ? to.face : from.face;
    struct hg_pen_mark mark = {from.place, to.place, hg_pixel_line_width(search, face), .strength = 1};
    if (from.is_flat && to.is_flat) {
        mark.width *= flat_width;
        mark.strength = (float)pixel_lines->settings[hg_scene_object_of(pixel_lines->scene, face)].flat_strength;
        mark.strength *= search->flatness ? search->flatness[label_of(search, pixel_lines->panels, face)] : 1;
    }
    hg_pixel_line_mark(search, face, mark);
}

/* A cell is four samples, in order around it. Each region in it gets its own outline, from one side to another. */
static void mark_cell(struct hg_pixel_line_search *search, const struct hg_face_sample cell[4])
{
    enum parting partings[4]; /* of each from the next */
    enum parting strongest = JOINED;
    for (int k = 0; k < 4; k++) {
        partings[k] = parting_of(search, cell[k], cell[(k + 1) % 4]);
        strongest = HG_MAX(strongest, partings[k]);
    }

    /* A flat crease would leave a barb on the line that it ends at, and the facets of a curve a row of them. */
    const enum parting least = search->pixel_lines->has_relief ? strongest : BY_FLAT_CREASE;
    for (int first = 0; first < 4 && strongest != JOINED; first++) {
        const int before = (first + 3) % 4;
        if (partings[before] < least)
            continue;
        int last = first;
        while (partings[last] < least)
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
        struct hg_face_sample cell[4];
        for (int k = 0; k < 4; k++)
            cell[k] = hg_cell_sample(&cells, k);
        if (search->pixel_lines->has_relief ||
            label_of(search, facets, cell[0].face) != label_of(search, facets, cell[2].face) ||
            label_of(search, facets, cell[1].face) != label_of(search, facets, cell[3].face))
            mark_cell(search, cell);
    }
}
