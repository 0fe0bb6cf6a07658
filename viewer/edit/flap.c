#include "viewer/edit/flap.h"

/* In pixels. Of the creases that are seen along one line, that of the face under the pointer is ahead by so much. */
static const double own_face_lead = 1;

/* A crease that is this near to shut is at its stop. One crease may open by so many times the sheet's `open`. */
static const double stop_tolerance = 0.5 * HG_DEGREE;
static const double uneven_opening = 2;

bool hg_paper_make(const struct hg_scene *scene, const struct hg_vec3 *rest, uint32_t object, struct hg_arena *arena,
                   struct hg_posed_paper *paper, struct hg_error *error)
{
    struct hg_scene at_rest = *scene;
    at_rest.mesh.positions = rest;
    *paper = (struct hg_posed_paper){.scene = scene, .object = object};
    const struct hg_buckets triangles = hg_paper_triangles(scene, arena);
    return hg_arena_ok(arena, error) &&
           hg_springs_make(&at_rest, hg_buckets_get(&triangles, object), arena, &paper->springs, error);
}

/* Whether one of a bend's two faces is seen at a place. */
static bool shows_at(const struct hg_posed_paper *paper, const struct hg_bend *bend, struct hg_sight sight,
                     struct hg_vec2 place)
{
    const uint32_t triangle = hg_runs_at(sight.faces, hg_floor(place.x), hg_floor(place.y));
    const uint32_t polygon = triangle == HG_NONE ? HG_NONE : paper->scene->mesh.polygons[triangle];
    const struct hg_facet *facets = paper->springs.facets.items;
    return polygon == facets[bend->facets[0]].polygon || polygon == facets[bend->facets[1]].polygon;
}

/* From a place to a crease, in pixels. Infinite beyond `reach`, or unless one of its faces is seen beside it there. */
static double gap_to(const struct hg_posed_paper *paper, const struct hg_bend *bend, struct hg_sight sight,
                     struct hg_vec2 place, double reach)
{
    struct hg_vec2 ends[2];
    for (int k = 0; k < 2; k++)
        if (!hg_place_of(sight.camera, hg_paper_vertex(paper, bend->vertices[k]), &ends[k]))
            return INFINITY;

    const double along = hg_distance2(ends[0], ends[1]) > 0 ? hg_nearest_on_segment(place, ends[0], ends[1]) : 0;
    const struct hg_vec2 nearest = hg_lerp2(ends[0], ends[1], along);
    const double gap = hg_distance2(place, nearest) - (shows_at(paper, bend, sight, place) ? own_face_lead : 0);
    for (int down = -1; down <= 1 && gap < reach; down++)
        for (int across = -1; across <= 1; across++)
            if (shows_at(paper, bend, sight, hg_add2(nearest, (struct hg_vec2){across, down})))
                return gap;
    return INFINITY;
}

uint32_t hg_paper_pick_crease(const struct hg_posed_paper *paper, struct hg_sight sight, struct hg_vec2 place,
                              double *reach)
{
    uint32_t found = HG_NONE;
    for (uint32_t i = 0; i < paper->springs.bends.count; i++) {
        const struct hg_bend *bend = &paper->springs.bends.items[i];
        const double gap = bend->is_crease ? gap_to(paper, bend, sight, place, *reach) : *reach;
        if (gap < *reach) {
            *reach = gap;
            found = i;
        }
    }
    return found;
}

/* As it is posed. The shape cannot tell on which side a crease is shut, but the angle that was asked for can. */
static double angle_of(const struct hg_posed_paper *paper, const struct hg_bend *bend, double asked)
{
    struct hg_vec3 corners[4];
    for (int k = 0; k < 4; k++)
        corners[k] = hg_paper_vertex(paper, bend->vertices[k]);
    return hg_bend_angle(&(struct hg_bend){.vertices = {0, 1, 2, 3}}, corners, hg_clamp(asked, -HG_PI, HG_PI) / 4);
}

/* A hinge may be written to go further than its stop lets it, and the pointer must not have to unwind that. */
static void measure(const struct hg_posed_paper *paper, struct hg_sheet_keys keys, struct hg_flap *flap)
{
    const struct hg_springs *springs = &paper->springs;
    const struct hg_bend *bend = &springs->bends.items[flap->hinge.bend];
    const double written = hg_sheet_angle(keys, springs, flap->hinge) * HG_DEGREE;
    const double asked = bend->angle + hg_hinge_sense(springs, flap->hinge) * written;
    double *reach = flap->swing.reach;
    double from_rest[2];
    hg_hinge_reach(springs, flap->hinge, angle_of(paper, bend, asked), reach);
    hg_hinge_reach(springs, flap->hinge, bend->angle, from_rest);

    const double opened = uneven_opening * fmax(hg_sheet_number(keys, "open"), 0) * HG_DEGREE;
    const double least = reach[0] > -stop_tolerance ? from_rest[0] - opened : written;
    const double most = reach[1] < stop_tolerance ? from_rest[1] : written;
    flap->degrees = (written < least ? least : fmin(written, most)) / HG_DEGREE;
}

bool hg_paper_take_flap(const struct hg_posed_paper *paper, struct hg_sheet_keys keys, uint32_t crease,
                        uint32_t triangle, struct hg_vec3 point, struct hg_flap *flap)
{
    const struct hg_springs *springs = &paper->springs;
    uint32_t facet = 0;
    while (facet < springs->facets.count &&
           springs->facets.items[facet].polygon != paper->scene->mesh.polygons[triangle])
        facet++;
    if (facet == springs->facets.count)
        return false;

    struct hg_arena scratch = {0};
    const struct hg_hinge hinge = hg_hinge_for_facet(springs, crease, facet, &scratch);
    hg_arena_free(&scratch);

    /* A bend's angle grows as its left facet turns counter-clockwise about it. */
    const struct hg_bend *bend = &springs->bends.items[hinge.bend];
    const int first = hinge.hand != (hg_hinge_sense(springs, hinge) < 0);
    const struct hg_vec3 ends[2] = {hg_paper_vertex(paper, bend->vertices[first]),
                                    hg_paper_vertex(paper, bend->vertices[1 - first])};
    *flap = (struct hg_flap){hinge, .swing = hg_swing_start(ends, point)};
    measure(paper, keys, flap);
    return true;
}
