#include "lines/finding/isolines.h"

#include "base/union_find.h"
#include "lines/finding/edges.h"
#include "mesh/normals.h"

enum { MAX_PIECES = 1 << 24, STEPS_ALONG_EDGE = 100000 };

/* A line this near a vertex, as a share of the way to the next line, goes through it. */
static const double through_vertex = 1e-9;

#define HG_SETTINGS struct hg_isoline_settings
const struct hg_option hg_isoline_options[] = {
    {HG_OPTION("isolines", choice, family, "both"), .per_object = true, .choices = HG_CHOICES("u", "v", "both"),
     .help = "the parameter that is constant along an isoline"},
    {HG_OPTION("isoline-count", integer, count, "8"), .least = 1, .most = 1024, .per_object = true,
     .help = "the strips that isolines cut each patch into; a power of two thins most evenly"},
    {HG_OPTION("isoline-spacing", number, spacing, "6"), .most = 1000, .per_object = true,
     .help = "thin out isolines that come nearer than this, in thousandths of the picture; 0 keeps all"},
    {0},
};
#undef HG_SETTINGS

/* The corners of one patch around a vertex. Each array is by family. */
struct isoline_fan {
    struct hg_vec3 tangents[2]; /* dS/du and dS/dv, summed over the faces */
    double weight;
    bool is_pole[2]; /* the parameter has many values here */
};

/* An end of a piece, named so that the face on the other side names it alike. */
struct isoline_place {
    uint32_t vertices[2]; /* rising; the same twice at a vertex */
    uint32_t detail;      /* how far from the first; and the family, where two might cross */
    uint32_t end;         /* 2 * piece + 0 or 1 */
};

struct cutter {
    const struct hg_isolines *isolines;
    uint32_t *links; /* of corners, into fans */
    struct isoline_fan *fans;
    HG_LIST(struct hg_isoline_piece) pieces;
    HG_LIST(struct isoline_place) places;
    struct hg_arena memory;
};

static double parameter_at(const struct hg_patches *patches, uint32_t corner, int family)
{
    const struct hg_vec2 at = patches->parameters[corner / 3].corners[corner % 3];
    return family == HG_CONSTANT_U ? at.x : at.y;
}

static struct isoline_fan *fan_of(const struct cutter *cutter, uint32_t corner)
{
    return &cutter->fans[hg_union_find_root(cutter->links, corner)];
}

static void join_fans(const struct cutter *cutter)
{
    const struct hg_scene *scene = cutter->isolines->scene;
    for (size_t i = 0; i < scene->graph.count; i++) {
        const struct hg_edge *edge = &scene->graph.edges[i];
        if (!(scene->graph.flags[i] & HG_EDGE_DIAGONAL) || !hg_is_on_patch(&scene->patches, edge->faces[0]) ||
            !hg_is_on_patch(&scene->patches, edge->faces[1]))
            continue;
        for (int end = 0; end < 2; end++) {
            const uint32_t first = hg_corner_at(&scene->mesh, edge->faces[0], edge->ends[end]);
            const uint32_t second = hg_corner_at(&scene->mesh, edge->faces[1], edge->ends[end]);
            if (first != HG_NONE && second != HG_NONE)
                hg_union_find_join(cutter->links, first, second);
        }
    }
}

static void add_to_fans(const struct cutter *cutter, uint32_t face)
{
    const struct hg_scene *scene = cutter->isolines->scene;
    const struct hg_vec2 *at = scene->patches.parameters[face].corners;
    const struct hg_vec2 steps[2] = {hg_sub2(at[1], at[0]), hg_sub2(at[2], at[0])};
    const struct hg_vec3 a = hg_sub(hg_mesh_corner(&scene->mesh, face, 1), hg_mesh_corner(&scene->mesh, face, 0));
    const struct hg_vec3 b = hg_sub(hg_mesh_corner(&scene->mesh, face, 2), hg_mesh_corner(&scene->mesh, face, 0));
    for (uint32_t corner = 3 * face; corner < 3 * face + 3; corner++) {
        struct isoline_fan *fan = fan_of(cutter, corner);
        fan->tangents[0] = hg_add_scaled(hg_add_scaled(fan->tangents[0], a, steps[1].y), b, -steps[0].y);
        fan->tangents[1] = hg_add_scaled(hg_add_scaled(fan->tangents[1], b, steps[0].x), a, -steps[1].x);
        fan->weight += hg_cross2(steps[0], steps[1]);
        for (int family = 0; family < 2; family++)
            fan->is_pole[family] |= parameter_at(&scene->patches, corner, family) !=
                                    parameter_at(&scene->patches, (uint32_t)(fan - cutter->fans), family);
    }
}

/* The shortest way from a line of the family to the one whose parameter is greater by 1, if the patch were flat. */
static struct hg_vec3 way_across(const struct isoline_fan *fan, int family)
{
    if (fan->is_pole[family] || fan->weight == 0)
        return (struct hg_vec3){0, 0, 0};
    const struct hg_vec3 along = hg_normalize(fan->tangents[1 - family]);
    return hg_scale(hg_add_scaled(fan->tangents[family], along, -hg_dot(fan->tangents[family], along)),
                    1 / fan->weight);
}

/* The middle line outranks those at the quarters, and so on. This is how far a line is from one that outranks it. */
static double rank_of(int line, int count)
{
    int low = 0;
    int high = count;
    while (line != (low + high) / 2)
        *(line < (low + high) / 2 ? &high : &low) = (low + high) / 2;
    return (double)HG_MIN(line - low, high - line) / count;
}

/* One line, in one face. */
struct level {
    uint32_t face;
    int family;
    double rank;
    double heights[3]; /* of the corners above it */
};

/* Sets an end of a piece, a share `t` of the way from one corner to another. */
static struct isoline_place place_end(const struct cutter *cutter, const struct level *level, const uint32_t corners[2],
                                      double t, struct hg_isoline_piece *piece, int end)
{
    const struct hg_scene *scene = cutter->isolines->scene;
    const uint32_t *vertices = scene->mesh.triangles[level->face].corners;
    const uint32_t ends[2] = {corners[t == 1], corners[t != 0]};
    const uint32_t from = vertices[ends[0] % 3];
    const uint32_t to = vertices[ends[1] % 3];
    piece->ends[end] = hg_lerp(scene->mesh.positions[from], scene->mesh.positions[to], t);
    piece->rooms[end].along = hg_lerp(hg_normalize(fan_of(cutter, ends[0])->tangents[1 - level->family]),
                                      hg_normalize(fan_of(cutter, ends[1])->tangents[1 - level->family]), t);
    piece->rooms[end].gap = hg_scale(hg_lerp(way_across(fan_of(cutter, ends[0]), level->family),
                                             way_across(fan_of(cutter, ends[1]), level->family), t),
                                     level->rank);

    /* A line that leaves its patch may go on in the other family. The odd offset keeps simple fractions off a step. */
    const double other = parameter_at(&scene->patches, ends[0], 1 - level->family);
    const bool leaves =
        (other == 0 || other == 1) && other == parameter_at(&scene->patches, ends[1], 1 - level->family);
    const uint32_t step = from == to ? 0 : (uint32_t)((from < to ? t : 1 - t) * STEPS_ALONG_EDGE + 0.2137);
    return (struct isoline_place){{HG_MIN(from, to), HG_MAX(from, to)},
                                  3 * step + (uint32_t)(leaves ? 2 : level->family),
                                  (uint32_t)(2 * cutter->pieces.count) + (uint32_t)end};
}

static void cut_level(struct cutter *cutter, const struct level *level)
{
    struct hg_isoline_piece piece = {.face = level->face};
    struct isoline_place places[2];
    int found = 0;
    for (uint32_t k = 0; k < 3 && found < 2; k++) {
        const uint32_t corners[2] = {3 * level->face + k, 3 * level->face + (k + 1) % 3};
        const double from = level->heights[k];
        const double to = level->heights[(k + 1) % 3];
        const bool at_pole = fan_of(cutter, corners[0])->is_pole[level->family];
        if (at_pole || (!fan_of(cutter, corners[1])->is_pole[level->family] && (from < 0) != (to < 0))) {
            places[found] = place_end(cutter, level, corners, at_pole ? 0 : from / (from - to), &piece, found);
            found++;
        }
    }
    if (found < 2 || hg_distance(piece.ends[0], piece.ends[1]) == 0)
        return;
    HG_PUSH(&cutter->memory, &cutter->pieces, piece);
    HG_PUSH(&cutter->memory, &cutter->places, places[0]);
    HG_PUSH(&cutter->memory, &cutter->places, places[1]);
}

static void cut_face(struct cutter *cutter, uint32_t face, int family, int count)
{
    double values[3];
    for (uint32_t k = 0; k < 3; k++) {
        values[k] = count * parameter_at(&cutter->isolines->scene->patches, 3 * face + k, family);
        values[k] = fabs(values[k] - round(values[k])) < through_vertex ? round(values[k]) : values[k];
    }
    const int last = HG_MIN(count - 1, (int)fmax(values[0], fmax(values[1], values[2])));
    for (int line = 1 + (int)fmin(values[0], fmin(values[1], values[2])); line <= last; line++)
        cut_level(cutter,
                  &(struct level){
                      face, family, rank_of(line, count), {values[0] - line, values[1] - line, values[2] - line}});
}

static int compare_places(const void *left, const void *right)
{
    const struct isoline_place *a = left;
    const struct isoline_place *b = right;
    const int order = hg_compare_ends(a->vertices, b->vertices);
    return order ? order : HG_COMPARE(a->detail, b->detail);
}

/* Numbers the nodes. Returns the end that carries the line on from each end, or HG_NONE. */
static const uint32_t *pair_ends(struct cutter *cutter, uint32_t *node_count)
{
    const size_t count = cutter->places.count;
    const struct isoline_place *places = cutter->places.items;
    uint32_t *partners = HG_NEW_RAW(&cutter->memory, uint32_t, count);
    hg_sort(cutter->places.items, count, sizeof *places, compare_places);
    for (size_t first = 0, end = 0; first < count && !cutter->memory.failed; first = end, ++*node_count) {
        for (; end < count && compare_places(&places[first], &places[end]) == 0; end++)
            cutter->pieces.items[places[end].end / 2].nodes[places[end].end % 2] = *node_count;
        for (size_t i = first; i < end; i++)
            partners[places[i].end] = end - first == 2 ? places[first + end - 1 - i].end : HG_NONE;
    }
    return partners;
}

static void chain_pieces(struct cutter *cutter, struct hg_isolines *isolines, struct hg_arena *arena)
{
    const uint32_t *partners = pair_ends(cutter, &isolines->node_count);
    bool *done = HG_NEW(&cutter->memory, bool, cutter->pieces.count);
    for (uint32_t i = 0; i < cutter->pieces.count && !cutter->memory.failed; i++) {
        uint32_t end = 2 * i;
        while (!done[i] && partners[end] != HG_NONE && partners[end] / 2 != i)
            end = partners[end] ^ 1;
        for (; end != HG_NONE && !done[end / 2]; end = partners[end ^ 1]) {
            const struct hg_isoline_piece *piece = &cutter->pieces.items[end / 2];
            const uint32_t a = end % 2;
            done[end / 2] = true;
            HG_PUSH(arena, &isolines->pieces,
                    (struct hg_isoline_piece){{piece->ends[a], piece->ends[1 - a]},
                                              {piece->rooms[a], piece->rooms[1 - a]},
                                              {piece->nodes[a], piece->nodes[1 - a]},
                                              piece->face});
        }
    }
}

static bool has_family(const struct hg_isoline_settings *settings, int family)
{
    return settings->family == family || settings->family == HG_BOTH_FAMILIES;
}

static bool cut_patches(struct cutter *cutter, const struct hg_edge_settings *edge_settings, struct hg_error *error)
{
    const struct hg_scene *scene = cutter->isolines->scene;
    cutter->links = hg_union_find_new(3 * scene->patches.count, &cutter->memory);
    cutter->fans = HG_NEW(&cutter->memory, struct isoline_fan, 3 * scene->patches.count);
    if (!hg_arena_ok(&cutter->memory, error))
        return false;

    join_fans(cutter);
    for (uint32_t face = 0; face < scene->patches.count; face++)
        add_to_fans(cutter, face);
    for (uint32_t face = 0; face < scene->patches.count && cutter->pieces.count < MAX_PIECES; face++) {
        const uint32_t object = hg_scene_object_of(scene, face);
        const struct hg_isoline_settings *settings = &cutter->isolines->settings[object];
        for (int family = 0; family < 2; family++)
            if (hg_is_on_patch(&scene->patches, face) && edge_settings[object].kinds & HG_ISOLINE &&
                has_family(settings, family))
                cut_face(cutter, face, family, settings->count);
    }
    return hg_arena_ok(&cutter->memory, error) &&
           (cutter->pieces.count < MAX_PIECES ||
            hg_fail(error, "the isolines have over 2^24 pieces; lower --isoline-count"));
}

bool hg_isolines_make(const struct hg_context *context, const struct hg_edge_settings *edge_settings,
                      struct hg_isolines *isolines, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    *isolines = (struct hg_isolines){
        .scene = scene,
        .settings = hg_settings_for_objects(context, hg_isoline_options, sizeof *isolines->settings, error)};
    bool wanted = false;
    for (size_t i = 0; i < scene->object_count; i++)
        wanted |= (edge_settings[i].kinds & HG_ISOLINE) != 0;
    isolines->lacks_patches = wanted && !scene->patches.count;
    if (!isolines->settings || !wanted || isolines->lacks_patches)
        return isolines->settings != NULL;

    struct cutter cutter = {.isolines = isolines};
    bool ok = cut_patches(&cutter, edge_settings, error);
    if (ok)
        chain_pieces(&cutter, isolines, context->memory);
    ok = ok && hg_arena_ok(&cutter.memory, error) && hg_arena_ok(context->memory, error);
    hg_arena_free(&cutter.memory);
    return ok;
}

bool hg_is_border_isoline(const struct hg_isolines *isolines, const struct hg_edge *edge)
{
    const struct hg_scene *scene = isolines->scene;
    for (int i = 0; i < 2; i++) {
        const uint32_t face = edge->faces[i];
        if (!hg_is_on_patch(&scene->patches, face))
            continue;
        const int side =
            hg_patch_side_of(&scene->patches.parameters[face], scene->mesh.triangles[face].corners, edge->ends);
        if (side >= 0 &&
            has_family(&isolines->settings[hg_scene_object_of(scene, face)], side < 2 ? HG_CONSTANT_V : HG_CONSTANT_U))
            return true;
    }
    return false;
}
