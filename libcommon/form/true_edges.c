#include "form/true_edges.h"

#include "base/buckets.h"
#include "base/union_find.h"
#include "form/reading.h"
#include "mesh/flats.h"
#include "mesh/normals.h"

enum { LEAST_FINE_FACES = 3000, MOST_WALKED_FACES = 48, LEAST_LOOSE_EDGES = 6 };

/* Always true, and the same where the file's normals call it smooth. */
static const double sharp_bend = 55 * HG_DEGREE, sharp_smooth_bend = 80 * HG_DEGREE;

/* What is left of a bend once its neighbours have explained their share, if it is to be true; and one that is none. */
static const double least_step = 21 * HG_DEGREE, no_bend = 0.5 * HG_DEGREE;

/* The share of a machined shell that is made of flats. */
static const double least_machined = 0.12;

/* Facets of one curve differ in width by less than this factor. */
static const double most_unevenness = 2.4;

/* In a fine mesh, this many edges that bend at the far corners of an edge's two faces show that it is in noise. */
static const double noisy_neighbours = 2.6;
static const double least_excess = 5; /* over the usual bend, which a true edge has there */
static const double noisy_bend = 22 * HG_DEGREE;

static float bend_of(const struct hg_scene *scene, const struct hg_face_plane *facets, uint32_t index)
{
    const struct hg_edge *edge = &scene->graph.edges[index];
    const struct hg_vec3 normal = facets[edge->faces[0]].normal;
    const bool is_on_patches =
        hg_is_on_patch(&scene->patches, edge->faces[0]) && hg_is_on_patch(&scene->patches, edge->faces[1]);
    const double cosine = is_on_patches ? hg_cosine_across(&scene->mesh, scene->patches.normals, edge)
                                        : hg_dot(normal, facets[edge->faces[1]].normal);
    const float angle = (float)acos(hg_clamp(scene->graph.flags[index] & HG_EDGE_OPPOSED ? -cosine : cosine, -1, 1));
    const struct hg_vec3 onward =
        hg_sub(hg_mesh_centre(&scene->mesh, edge->faces[1]), scene->mesh.positions[edge->ends[0]]);
    return hg_dot(normal, onward) > 0 ? -angle : angle;
}

struct shell {
    uint32_t faces, flat_sides, sides, slivers;
    double area, flat_area, bend;
};

static void count_face(const struct hg_bent_mesh *bent, uint32_t face, struct shell *shell)
{
    const struct hg_scene *scene = bent->scene;
    const bool is_cut = scene->parts[scene->mesh.parts[face]].is_area;
    const double area = hg_length(hg_mesh_plane(&scene->mesh, face).normal) / 2;
    bool is_in_flat = false;
    for (uint32_t side = 3 * face; side < 3 * face + 3; side++) {
        if (bent->sides[side].across == HG_NONE)
            continue;
        const double bend = fabsf(bent->bends[bent->sides[side].edge]);
        const bool is_diagonal = scene->graph.flags[bent->sides[side].edge] & HG_EDGE_DIAGONAL;
        is_in_flat |= bend < HG_FLAT_BEND && !(is_diagonal && is_cut);
        shell->flat_sides += bend < HG_FLAT_BEND && !is_diagonal;
        shell->sides += !is_diagonal;
        shell->bend += is_diagonal ? 0 : bend;
    }
    shell->faces += !hg_is_later_piece(scene, face);
    shell->slivers += hg_is_sliver(&scene->mesh, face) && !is_cut;
    shell->area += area;
    shell->flat_area += is_in_flat ? area : 0;
}

static enum hg_shell_kind kind_of(const struct shell *shell, double unit)
{
    if (shell->faces >= LEAST_FINE_FACES && shell->area < 1.1 * pow(HG_FAIRING_RADIUS * unit, 2) * shell->faces &&
        shell->flat_sides < 1.2 * shell->faces && 4 * shell->slivers < shell->faces)
        return HG_FINE_SHELL;
    if (shell->flat_area > least_machined * shell->area)
        return HG_MACHINED_SHELL;
    return shell->bend < HG_COARSEST_BEND * shell->sides ? HG_SMOOTH_SHELL : HG_COARSE_SHELL;
}

static const uint8_t *judge_shells(const struct hg_bent_mesh *bent, float *usual_bends, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &bent->scene->mesh;
    uint8_t *kinds = HG_NEW(arena, uint8_t, mesh->triangle_count);
    uint32_t *links = hg_union_find_new(mesh->triangle_count, arena);
    struct shell *shells = HG_NEW(arena, struct shell, mesh->triangle_count);
    if (arena->failed)
        return NULL;

    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++)
        if (bent->sides[side].across < side)
            hg_union_find_join(links, side / 3, bent->sides[side].across / 3);
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        count_face(bent, t, &shells[hg_union_find_root(links, t)]);
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t root = hg_union_find_root(links, t);
        usual_bends[t] = (float)(shells[root].bend / (shells[root].sides + 1));
        kinds[t] = root < t ? kinds[root]
                            : (uint8_t)(hg_is_on_patch(&bent->scene->patches, t) ? HG_COARSE_SHELL
                                                                                 : kind_of(&shells[t], bent->unit));
    }
    return kinds;
}

struct hg_bent_mesh hg_bends_measure(const struct hg_scene *scene, const struct hg_face_side *sides, double unit,
                                     struct hg_arena *arena)
{
    float *usual_bends = HG_NEW(arena, float, scene->mesh.triangle_count);
    float *bends = HG_NEW(arena, float, scene->graph.count);
    const struct hg_face_plane *facets = hg_scene_facets(scene, arena);
    struct hg_bent_mesh bent = {scene, sides, unit, bends, NULL, usual_bends};
    for (uint32_t e = 0; e < scene->graph.count && !arena->failed; e++)
        if (scene->graph.edges[e].faces[1] != HG_NONE)
            bends[e] = bend_of(scene, facets, e);
    bent.shells = arena->failed ? NULL : judge_shells(&bent, usual_bends, arena);
    return bent;
}

/* The surface to one side of an edge, in a cut square to it. */
struct profile {
    double widths[2]; /* of the first two facets */
    double bend;      /* between them, above 0 if it goes the way that the edge's does. NaN where the surface ends */
};

static double bend_seen_from(const struct hg_bent_mesh *bent, uint32_t side)
{
    const uint32_t edge = bent->sides[side].edge;
    const bool is_turned =
        bent->scene->graph.edges[edge].faces[0] != side / 3 && bent->scene->graph.flags[edge] & HG_EDGE_OPPOSED;
    return is_turned ? -bent->bends[edge] : bent->bends[edge];
}

static struct profile profile_from(const struct hg_bent_mesh *bent, uint32_t entry)
{
    const struct hg_mesh *mesh = &bent->scene->mesh;
    const uint32_t *ends = bent->scene->graph.edges[bent->sides[entry].edge].ends;
    const struct hg_plane cut = {hg_lerp(mesh->positions[ends[0]], mesh->positions[ends[1]], 0.47),
                                 hg_sub(mesh->positions[ends[1]], mesh->positions[ends[0]])};
    struct profile profile = {.bend = NAN};
    struct hg_vec3 reached = cut.point;
    double sign = bend_seen_from(bent, entry) < 0 ? -1 : 1;
    for (int walked = 0, facet = 0; facet < 2 && entry != HG_NONE && walked < MOST_WALKED_FACES; walked++) {
        const struct hg_crossing exit = hg_face_exit(mesh, entry / 3, entry, cut, cut.normal);
        if (exit.side == HG_NONE)
            break;
        profile.widths[facet] += hg_distance(reached, exit.point);
        reached = exit.point;
        entry = bent->sides[exit.side].across;
        if (entry == HG_NONE)
            break;

        /* Only the part of a bend that is about the edge's own direction counts. */
        const uint32_t edge = bent->sides[exit.side].edge;
        const uint32_t *next = bent->scene->graph.edges[edge].ends;
        const double alignment = fabs(
            hg_dot(hg_normalize(cut.normal), hg_normalize(hg_sub(mesh->positions[next[0]], mesh->positions[next[1]]))));
        const double whole = sign * bend_seen_from(bent, exit.side);
        const double bend = fabs(whole) > sharp_bend ? whole : alignment * whole;
        if (fabs(bend) > fmax(no_bend, 0.08 * fabs(profile.bend)) && facet++ == 0)
            profile.bend = bend;
        sign = bent->scene->graph.flags[edge] & HG_EDGE_OPPOSED ? -sign : sign;
    }
    return profile;
}

static bool is_run(struct profile profile)
{
    return profile.bend > 0 && profile.bend <= sharp_bend && profile.widths[0] < most_unevenness * profile.widths[1] &&
           profile.widths[1] < most_unevenness * profile.widths[0];
}

static enum hg_edge_role judge_by_profiles(const struct hg_bent_mesh *bent, uint32_t side)
{
    const double bend = fabsf(bent->bends[bent->sides[side].edge]);
    const struct profile profiles[2] = {profile_from(bent, side), profile_from(bent, bent->sides[side].across)};
    double step = bend;
    bool has_plain_side = false;
    bool is_tangent = false;
    for (int i = 0; i < 2; i++) {
        const struct profile own = profiles[i];
        const struct profile other = profiles[1 - i];
        const bool is_wider = own.widths[0] > most_unevenness * other.widths[0];
        step -= is_run(own) ? own.bend / 2 : 0;
        has_plain_side |= is_wider || !(fabs(own.bend) > bend / 3 && fabs(own.bend) <= sharp_bend) ||
                          own.widths[1] < own.widths[0] / most_unevenness;
        is_tangent |= is_wider && is_run(other) && fabs(bend - other.bend / 2) < 0.2 * other.bend;
    }
    if (step >= least_step && has_plain_side)
        return HG_TRUE_EDGE;
    return is_tangent ? HG_TANGENT_EDGE : HG_SOFT_EDGE;
}

struct judge {
    const struct hg_bent_mesh *bent;
    uint8_t *roles;
    uint8_t *is_sure;     /* of each edge: it is true or open, whatever its chain is like */
    uint8_t *bent_counts; /* of each vertex: the edges there that noise could have bent */
    float *noises;        /* of each edge: the sum of those at the far corners of its faces */
    struct hg_arena *scratch;
};

static void judge_edge(const struct judge *judge, uint32_t side)
{
    const struct hg_bent_mesh *bent = judge->bent;
    const struct hg_scene *scene = bent->scene;
    const uint32_t edge = bent->sides[side].edge;
    const unsigned flags = scene->graph.flags[edge];
    const double bend = fabsf(bent->bends[edge]);
    const bool is_said_smooth = flags & HG_EDGE_SMOOTH && hg_file_tells_smoothness(scene, &scene->graph.edges[edge]);
    if (flags & HG_EDGE_DIAGONAL || bend < no_bend)
        return;

    const uint32_t far_corners[2] = {hg_next_corner(hg_next_corner(side)),
                                     hg_next_corner(hg_next_corner(bent->sides[side].across))};
    for (int i = 0; i < 2; i++)
        judge->noises[edge] += (float)judge->bent_counts[hg_vertex_at(&scene->mesh, far_corners[i])];

    const enum hg_shell_kind shell = bent->shells[side / 3];
    const bool is_fine = shell == HG_FINE_SHELL;
    if (is_fine && bend < least_excess * bent->usual_bends[side / 3])
        return;
    if (bend > (is_said_smooth || shell == HG_SMOOTH_SHELL ? sharp_smooth_bend : sharp_bend)) {
        judge->is_sure[edge] = !is_fine && shell != HG_SMOOTH_SHELL;
        judge->roles[edge] = judge->noises[edge] < 2 * noisy_neighbours || !is_fine ? HG_TRUE_EDGE : HG_SOFT_EDGE;
    } else if (shell == HG_MACHINED_SHELL ||
               (shell != HG_COARSE_SHELL && bend > least_step && judge->noises[edge] == 0)) {
        const enum hg_edge_role role = judge_by_profiles(bent, side);
        judge->roles[edge] = (uint8_t)(role == HG_TRUE_EDGE && is_said_smooth ? HG_SOFT_EDGE : role);
    }
}

/* Whether an edge goes on from a true one, the way that it runs and with much the same bend. */
static bool carries_on(const struct judge *judge, uint32_t from, uint32_t edge, uint32_t vertex)
{
    const struct hg_scene *scene = judge->bent->scene;
    const float bends[2] = {fabsf(judge->bent->bends[from]), fabsf(judge->bent->bends[edge])};
    struct hg_vec3 ways[2];
    for (int i = 0; i < 2; i++) {
        const uint32_t *ends = scene->graph.edges[i ? edge : from].ends;
        ways[i] = hg_normalize(hg_sub(scene->mesh.positions[ends[ends[0] == vertex]], scene->mesh.positions[vertex]));
    }
    return judge->roles[edge] != HG_TRUE_EDGE && bends[1] > 0.7 * bends[0] && hg_dot(ways[0], ways[1]) < -0.8;
}

/* The edge that carries on the one true edge among those around a vertex, or HG_NONE. */
static uint32_t sequel_at(const struct judge *judge, uint32_t vertex, struct hg_bucket around)
{
    uint32_t from = HG_NONE;
    uint32_t next = HG_NONE;
    size_t count = 0;
    for (size_t i = 0; i < around.count; i++) {
        count += judge->roles[around.items[i]] == HG_TRUE_EDGE;
        from = judge->roles[around.items[i]] == HG_TRUE_EDGE ? around.items[i] : from;
    }
    for (size_t i = 0; i < around.count && count == 1; i++)
        next = carries_on(judge, from, around.items[i], vertex) ? around.items[i] : next;
    return next;
}

/* A hole close beside a chamfer can pass for the next facet of a curve. So a true edge that ends alone is carried on.
 */
static void close_gaps(const struct judge *judge)
{
    const struct hg_scene *scene = judge->bent->scene;
    const struct hg_edge *edges = scene->graph.edges;
    struct hg_buckets bent = hg_buckets_start(scene->mesh.vertex_count, judge->scratch);
    while (hg_buckets_pass(&bent, judge->scratch))
        for (uint32_t e = 0; e < scene->graph.count; e++)
            for (int k = 0; k < 2 && fabsf(judge->bent->bends[e]) > least_step / 2 &&
                            !(scene->graph.flags[e] & HG_EDGE_DIAGONAL) &&
                            judge->bent->shells[edges[e].faces[0]] == HG_MACHINED_SHELL;
                 k++)
                hg_buckets_add(&bent, edges[e].ends[k], e);

    for (uint32_t start = 0; start < scene->mesh.vertex_count && !judge->scratch->failed; start++) {
        for (uint32_t vertex = start; vertex != HG_NONE;) {
            const uint32_t next = sequel_at(judge, vertex, hg_buckets_get(&bent, vertex));
            if (next != HG_NONE)
                judge->roles[next] = HG_TRUE_EDGE;
            vertex = next == HG_NONE ? HG_NONE : edges[next].ends[edges[next].ends[0] == vertex];
        }
    }
}

/* Edges of one role that meet, and are not sure. */
struct chain {
    uint32_t edges, loose_ends, kinks;
    float noise;
    struct hg_box box;
};

/* What meets at a vertex. */
struct joint {
    uint32_t count;      /* of the edges with the role */
    bool is_anchored;    /* by a sure edge, or for a tangent edge by a true one too */
    struct hg_vec3 pull; /* the sum of their directions, which is 0 where a chain runs straight on */
};

static bool is_kept(const struct chain *chain, bool is_fine, double unit)
{
    if (is_fine)
        return chain->noise < noisy_neighbours * chain->edges && 4 * chain->kinks <= chain->edges &&
               hg_distance(chain->box.low, chain->box.high) > 2 * HG_FAIRING_RADIUS * unit;
    return chain->loose_ends == 0 || (chain->edges >= LEAST_LOOSE_EDGES && 4 * chain->kinks <= chain->edges);
}

/* The edges of a machined part do not end in mid-air. Those of noise and of a coarse animal do, and soon. */
static void drop_stray_chains(const struct judge *judge, enum hg_edge_role role)
{
    const struct hg_scene *scene = judge->bent->scene;
    const struct hg_edge *edges = scene->graph.edges;
    const struct hg_vec3 *positions = scene->mesh.positions;
    HG_LIST(uint32_t) doubtful = {0};
    for (uint32_t e = 0; e < scene->graph.count; e++)
        if (judge->roles[e] == role && !judge->is_sure[e])
            HG_PUSH(judge->scratch, &doubtful, e);
    struct joint *joints = doubtful.count ? HG_NEW(judge->scratch, struct joint, scene->mesh.vertex_count) : NULL;
    uint32_t *firsts = joints ? HG_NEW(judge->scratch, uint32_t, scene->mesh.vertex_count) : NULL;
    uint32_t *links = hg_union_find_new(doubtful.count, judge->scratch);
    struct chain *chains = HG_NEW(judge->scratch, struct chain, doubtful.count);
    if (!firsts || judge->scratch->failed)
        return;

    for (size_t end = 0; end < 2 * scene->graph.count; end++)
        if (judge->is_sure[end / 2] || (role == HG_TANGENT_EDGE && judge->roles[end / 2] == HG_TRUE_EDGE))
            joints[edges[end / 2].ends[end % 2]].is_anchored = true;
    for (uint32_t end = 0; end < 2 * doubtful.count; end++) {
        const uint32_t *ends = edges[doubtful.items[end / 2]].ends;
        struct joint *joint = &joints[ends[end % 2]];
        joint->pull = hg_add(joint->pull, hg_normalize(hg_sub(positions[ends[1 - end % 2]], positions[ends[end % 2]])));
        if (joint->count++ == 0)
            firsts[ends[end % 2]] = end / 2;
        if (!joint->is_anchored)
            hg_union_find_join(links, firsts[ends[end % 2]], end / 2);
        chains[end / 2].box = HG_EMPTY_BOX;
    }
    for (uint32_t end = 0; end < 2 * doubtful.count; end++) {
        const uint32_t edge = doubtful.items[end / 2];
        const struct joint *joint = &joints[edges[edge].ends[end % 2]];
        struct chain *chain = &chains[hg_union_find_root(links, end / 2)];
        chain->edges += end % 2;
        chain->noise += judge->noises[edge] / 2;
        chain->loose_ends += joint->count == 1 && !joint->is_anchored;
        chain->kinks +=
            joint->count == 2 && hg_length(joint->pull) > 0.7 && firsts[edges[edge].ends[end % 2]] == end / 2;
        hg_box_include(&chain->box, positions[edges[edge].ends[end % 2]]);
    }
    for (uint32_t i = 0; i < doubtful.count; i++) {
        const bool is_fine = judge->bent->shells[edges[doubtful.items[i]].faces[0]] == HG_FINE_SHELL;
        if (!is_kept(&chains[hg_union_find_root(links, i)], is_fine, judge->bent->unit))
            judge->roles[doubtful.items[i]] = HG_SOFT_EDGE;
    }
}

const uint8_t *hg_true_edges_find(const struct hg_bent_mesh *bent, struct hg_arena *arena)
{
    const struct hg_scene *scene = bent->scene;
    struct hg_arena scratch = {0};
    const struct judge judge = {bent,
                                HG_NEW(arena, uint8_t, scene->graph.count),
                                HG_NEW(&scratch, uint8_t, scene->graph.count),
                                HG_NEW(&scratch, uint8_t, scene->mesh.vertex_count),
                                HG_NEW(&scratch, float, scene->graph.count),
                                &scratch};
    if (!scratch.failed && !arena->failed) {
        for (size_t e = 0; e < scene->graph.count; e++) {
            const struct hg_edge *edge = &scene->graph.edges[e];
            judge.is_sure[e] = edge->faces[1] == HG_NONE || scene->graph.flags[e] & HG_EDGE_NON_MANIFOLD;
            for (int k = 0; k < 2 && fabsf(bent->bends[e]) > noisy_bend; k++)
                judge.bent_counts[edge->ends[k]] = (uint8_t)HG_MIN(judge.bent_counts[edge->ends[k]] + 1, UINT8_MAX);
        }
        for (uint32_t side = 0; side < 3 * scene->mesh.triangle_count; side++)
            if (bent->sides[side].across < side)
                judge_edge(&judge, side);
        close_gaps(&judge);
        drop_stray_chains(&judge, HG_TRUE_EDGE);
        drop_stray_chains(&judge, HG_TANGENT_EDGE);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return arena->failed ? NULL : judge.roles;
}
