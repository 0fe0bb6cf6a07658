#include "fold/pose/hinge.h"

#include "base/union_find.h"
#include "base/words.h"
#include "fold/pattern/diagram.h"

#include <string.h>

/* How far from a hinge's line a crease may be and still lie in it, in sheets. */
static const double line_tolerance = 1e-3;

static bool skip(const char **cursor, char letter)
{
    const bool found = **cursor == letter;
    *cursor += found;
    return found;
}

static bool is_index(double number)
{
    return number >= 0 && number < HG_NONE && number == floor(number);
}

bool hg_hinge_scan(const char **cursor, struct hg_hinge_request *request, struct hg_error *error)
{
    const char *start = *cursor + strspn(*cursor, " \t");
    const char *at = start;
    const int length = (int)strcspn(start, " \t");
    *request = (struct hg_hinge_request){0};

    bool ok = hg_scan_number(&at, false, &request->place[0]);
    request->by_point = skip(&at, ',');
    ok = ok && (request->by_point || skip(&at, '-')) && hg_scan_number(&at, false, &request->place[1]) &&
         (request->by_point || (is_index(request->place[0]) && is_index(request->place[1]))) && skip(&at, ':') &&
         hg_scan_number(&at, false, &request->degrees[0]);
    request->degrees[1] = request->degrees[0];
    ok = ok && (!skip(&at, ':') || hg_scan_number(&at, false, &request->degrees[1]));
    if (!ok || at != start + length)
        return hg_fail_usage(error,
                             "'%.*s' is not a hinge; write two vertices and an angle, as in 4-7:60, or a point of the "
                             "sheet and an angle, as in 0,150:60",
                             length, start);

    *cursor = at + strspn(at, " \t");
    return fmax(fabs(request->degrees[0]), fabs(request->degrees[1])) <= 360 ||
           hg_fail_usage(error, "'%.*s' turns too far; use -360 to 360 degrees", length, start);
}

static bool find_by_vertices(const struct hg_springs *springs, uint32_t from, uint32_t to, struct hg_hinge *hinge,
                             struct hg_error *error)
{
    if (HG_MAX(from, to) >= springs->vertex_count)
        return hg_fail(error, "the sheet has no vertex %u, only 0 to %zu; foldpose --list-creases shows them",
                       HG_MAX(from, to), springs->vertex_count - 1);

    char others[128] = "";
    for (uint32_t i = 0; i < springs->bends.count; i++) {
        const uint32_t *ends = springs->bends.items[i].vertices;
        const int hand = ends[1] == from;
        if (!springs->bends.items[i].is_crease || ends[hand] != from)
            continue;
        *hinge = (struct hg_hinge){i, hand};
        if (ends[1 - hand] == to)
            return true;
        const size_t used = strlen(others);
        snprintf(others + used, sizeof others - used, "%s%u-%u", used ? ", " : "", from, ends[1 - hand]);
    }
    return hg_fail(error, "no crease joins vertices %u and %u; %s%s", from, to,
                   *others ? "choose from " : "foldpose --list-creases shows those that there are", others);
}

static bool facet_holds(const struct hg_springs *springs, const struct hg_facet *facet, struct hg_vec2 point)
{
    int left = 0;
    int right = 0;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec2 from = springs->points[facet->corners[k]];
        const struct hg_vec2 along = hg_sub2(springs->points[facet->corners[(k + 1) % 3]], from);
        const double side = hg_cross2(along, hg_sub2(point, from));
        left += side > 1e-9 * hg_dot2(along, along);
        right += side < -1e-9 * hg_dot2(along, along);
    }
    return (left == 0) != (right == 0);
}

static bool find_by_point(const struct hg_springs *springs, struct hg_vec2 point, struct hg_hinge *hinge,
                          struct hg_error *error)
{
    const struct hg_facet *facets = springs->facets.items;
    size_t held = 0;
    while (held < springs->facets.count && !facet_holds(springs, &facets[held], point))
        held++;
    if (held == springs->facets.count) {
        const struct hg_box box = hg_points_bounds(springs->points, springs->vertex_count);
        return hg_fail(error, "the point %g,%g is not on the paper; the unfolded sheet lies within %g,%g and %g,%g",
                       point.x, point.y, box.low.x, box.low.y, box.high.x, box.high.y);
    }

    double least = INFINITY;
    for (uint32_t i = 0; i < 2 * springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i / 2];
        const double distance =
            hg_distance_to_segment(point, springs->points[bend->vertices[0]], springs->points[bend->vertices[1]]);
        if (bend->is_crease && facets[bend->facets[i % 2]].polygon == facets[held].polygon && distance < least) {
            least = distance;
            *hinge = (struct hg_hinge){i / 2, (int)(i % 2)};
        }
    }
    return least < INFINITY ||
           hg_fail(
               error,
               "the face at %g,%g has no crease to turn about; choose another, or keep drawn lines with --auxiliary",
               point.x, point.y);
}

bool hg_hinge_find(const struct hg_springs *springs, const struct hg_hinge_request *request, struct hg_hinge *hinge,
                   struct hg_error *error)
{
    const double *place = request->place;
    return request->by_point ? find_by_point(springs, (struct hg_vec2){place[0], place[1]}, hinge, error)
                             : find_by_vertices(springs, (uint32_t)place[0], (uint32_t)place[1], hinge, error);
}

struct hg_posture hg_posture_of(const struct hg_springs *springs, const struct hg_vec3 *shape, struct hg_arena *arena)
{
    const struct hg_posture posture = {HG_NEW(arena, struct hg_aim, springs->bends.count),
                                       HG_NEW(arena, bool, springs->facets.count)};
    for (size_t i = 0; i < springs->bends.count && !arena->failed; i++)
        posture.aims[i].angle = hg_bend_angle(&springs->bends.items[i], shape, springs->bends.items[i].angle / 4);
    return posture;
}

static struct hg_vec3 direction_of(const struct hg_springs *springs, const struct hg_bend *bend)
{
    return hg_normalize(hg_sub(springs->rest[bend->vertices[1]], springs->rest[bend->vertices[0]]));
}

static bool is_in_line(const struct hg_springs *springs, const struct hg_bend *axis, const struct hg_bend *bend)
{
    bool near = bend->is_crease;
    for (int k = 0; k < 2 && near; k++) {
        const struct hg_vec3 offset = hg_sub(springs->rest[bend->vertices[k]], springs->rest[axis->vertices[0]]);
        near = hg_length(hg_cross(offset, direction_of(springs, axis))) < line_tolerance;
    }
    return near && fabs(hg_dot(direction_of(springs, axis), direction_of(springs, bend))) > 0.99;
}

void hg_cut_along(const struct hg_springs *springs, const struct hg_bend *axis, uint32_t *pieces)
{
    for (uint32_t i = 0; i < springs->facets.count; i++)
        pieces[i] = i;

    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        if (!is_in_line(springs, axis, bend))
            hg_union_find_join(pieces, bend->facets[0], bend->facets[1]);
    }

    for (uint32_t i = 0; i < springs->facets.count; i++)
        pieces[i] = hg_union_find_root(pieces, i);
}

/* How near a crease is to another, at rest. */
static double gap_between(const struct hg_springs *springs, const struct hg_bend *a, const struct hg_bend *b)
{
    const struct hg_vec3 *rest = springs->rest;
    return hg_distance(hg_lerp(rest[a->vertices[0]], rest[a->vertices[1]], 0.5),
                       hg_lerp(rest[b->vertices[0]], rest[b->vertices[1]], 0.5));
}

/* Seen on the unfolded sheet. A face that is not convex may reach round the end of its own crease. */
static int hand_of(const struct hg_springs *springs, const struct hg_bend *bend, const struct hg_facet *facet)
{
    const struct hg_vec2 *points = springs->points;
    const struct hg_vec2 along = hg_sub2(points[bend->vertices[1]], points[bend->vertices[0]]);
    double sides[2] = {0, 0}; /* of the facet, and of the bend's left one: a mirrored sheet has them the other way */
    for (int hand = 0; hand < 2; hand++)
        if (springs->facets.items[bend->facets[hand]].polygon == facet->polygon)
            return hand;
    for (int k = 0; k < 3; k++)
        sides[0] += hg_cross2(along, hg_sub2(points[facet->corners[k]], points[bend->vertices[0]]));
    sides[1] = hg_cross2(along, hg_sub2(points[bend->vertices[2]], points[bend->vertices[0]]));
    return sides[0] * sides[1] < 0;
}

struct hg_hinge hg_hinge_for_facet(const struct hg_springs *springs, uint32_t crease, uint32_t facet,
                                   struct hg_arena *arena)
{
    const struct hg_bend *axis = &springs->bends.items[crease];
    struct hg_hinge hinge = {crease, hand_of(springs, axis, &springs->facets.items[facet])};
    uint32_t *pieces = HG_NEW(arena, uint32_t, springs->facets.count);
    if (!pieces)
        return hinge;

    hg_cut_along(springs, axis, pieces);
    if (pieces[axis->facets[0]] == pieces[facet] && pieces[axis->facets[1]] == pieces[facet])
        return hinge;

    double least = INFINITY;
    for (uint32_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const int hand = pieces[bend->facets[1]] == pieces[facet];
        const double gap = i == crease ? -1 : gap_between(springs, axis, bend);
        if (hand != (pieces[bend->facets[0]] == pieces[facet]) && gap < least) {
            least = gap;
            hinge = (struct hg_hinge){i, hand};
        }
    }
    return hinge;
}

double hg_hinge_sense(const struct hg_springs *springs, struct hg_hinge hinge)
{
    return springs->bends.items[hinge.bend].angle > HG_FLAT_TOLERANCE ? -1 : 1;
}

void hg_hinge_reach(const struct hg_springs *springs, struct hg_hinge hinge, double angle, double reach[2])
{
    const double now = hg_hinge_sense(springs, hinge) * angle;
    const double stop = fmax(HG_PI, fabs(now));
    reach[0] = -stop - now;
    reach[1] = stop - now;
}

/* A valley deepens as its left facet turns counter-clockwise about it. */
static void turn_flap(const struct hg_springs *springs, struct hg_hinge hinge, double change, const uint32_t *pieces,
                      struct hg_posture *posture)
{
    const struct hg_bend *axis = &springs->bends.items[hinge.bend];
    const uint32_t flap = pieces[axis->facets[hinge.hand]];
    const struct hg_vec3 spin = hg_scale(direction_of(springs, axis), hinge.hand ? -1 : 1);
    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const int hand = (pieces[bend->facets[0]] == flap) - (pieces[bend->facets[1]] == flap);
        if (hand != 0) {
            posture->aims[i].angle += hg_dot(spin, direction_of(springs, bend)) * hand > 0 ? change : -change;
            posture->aims[i].drive = 1;
        }
    }
    for (size_t i = 0; i < springs->facets.count; i++)
        posture->is_carried[i] |= pieces[i] == flap;
}

/* Only the face across the crease is held. */
static void turn_face(const struct hg_springs *springs, struct hg_hinge hinge, double change,
                      struct hg_posture *posture)
{
    const struct hg_facet *facets = springs->facets.items;
    const uint32_t held = facets[springs->bends.items[hinge.bend].facets[1 - hinge.hand]].polygon;
    posture->aims[hinge.bend].angle += change;
    posture->aims[hinge.bend].drive = 1;
    for (size_t i = 0; i < springs->facets.count; i++)
        posture->is_carried[i] |= facets[i].polygon != held;
}

bool hg_posture_turn(const struct hg_springs *springs, struct hg_hinge hinge, double radians,
                     struct hg_posture *posture, struct hg_error *error)
{
    const struct hg_bend *axis = &springs->bends.items[hinge.bend];
    const double sense = hg_hinge_sense(springs, hinge);
    double reach[2];
    hg_hinge_reach(springs, hinge, posture->aims[hinge.bend].angle, reach);
    if (radians < reach[0] - HG_FLAT_TOLERANCE || radians > reach[1] + HG_FLAT_TOLERANCE)
        return hg_fail(error, "the face would pass through its neighbour; turn it by %.4g to %.4g degrees",
                       round(reach[0] / HG_DEGREE) + 0.0, round(reach[1] / HG_DEGREE) + 0.0);

    struct hg_arena scratch = {0};
    uint32_t *pieces = HG_NEW(&scratch, uint32_t, springs->facets.count);
    if (!hg_arena_ok(&scratch, error))
        return false;

    hg_cut_along(springs, axis, pieces);
    if (pieces[axis->facets[0]] != pieces[axis->facets[1]])
        turn_flap(springs, hinge, sense * radians, pieces, posture);
    else
        turn_face(springs, hinge, sense * radians, posture);
    hg_arena_free(&scratch);
    return true;
}
