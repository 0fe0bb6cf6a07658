#include "form/reading.h"

#include "base/union_find.h"
#include "form/true_edges.h"
#include "section/section.h"

#include <string.h>

#define HG_SETTINGS struct hg_fair_settings
const struct hg_option hg_fair_options[] = {
    {HG_OPTION("fair", flag, is_fair, "yes"), .per_object = true,
     .help = "draw the surface that a mesh stands for: smooth outlines, true edges and lines of form, without noise "
             "or facets"},
    {HG_OPTION("form-detail", number, detail, "1"), .least = 0.1, .most = 10, .per_object = true,
     .help = "more draws fainter lines of form"},
    {0},
};
#undef HG_SETTINGS

#define HG_RECORD struct hg_reading
const struct hg_layout hg_reading_layout =
    HG_LAYOUT("FAIR", "roles of edges and faces", "meshfair", HG_VALUE("face_sum", HG_U32, 1, face_sum),
              HG_VALUE("unit", HG_F64, 1, unit), HG_ARRAY("edge_role", HG_U8, 1, edge_roles, edge_count),
              HG_ARRAY("face_role", HG_U8, 1, face_roles, face_count));
#undef HG_RECORD

/* The unit is rounded to this many steps an octave, so that a turntable's last digits do not change it. */
enum { UNIT_STEPS = 64 };

/* A region is faceted if so much of its area is slivers and flats. */
static const double most_machined = 0.4;

/* The variance of heights times the area of a face, in units, that smoothing leaves no trace of. */
static const double bearable_noise = 0.8;

double hg_picture_unit(const struct hg_scene *scene, const struct hg_frame *frame)
{
    double least = INFINITY;
    size_t keys = 0;
    for (size_t i = 0; i < scene->camera_count && frame->count > 1; i++) {
        struct hg_camera key = {scene->cameras[i].view, frame->camera.width, frame->camera.height, .scale = 0};
        struct hg_error unusable;
        key.view.near = 1e-4 * hg_distance(key.view.eye, key.view.target);
        if (scene->cameras[i].frame != HG_NONE && hg_camera_set_up(&key, &unusable)) {
            least = fmin(least, hg_camera_unit(&key) / key.scale);
            keys++;
        }
    }
    const double unit = keys > 1 ? least : hg_camera_unit(&frame->camera) / frame->camera.scale;
    return hg_clamp(exp2(round(UNIT_STEPS * log2(unit)) / UNIT_STEPS), 1 / HG_MAX_COORDINATE, HG_MAX_COORDINATE);
}

bool hg_reading_get(const struct hg_chunk_list *chunks, const struct hg_scene *scene, struct hg_reading *reading,
                    struct hg_error *error)
{
    const struct hg_chunk *chunk = hg_chunks_find(chunks, hg_reading_layout.tag);
    *reading = (struct hg_reading){0};
    if (!chunk)
        return true;
    if (!hg_layout_read(&hg_reading_layout, chunk, reading, error) ||
        !hg_layout_check(&hg_reading_layout,
                         reading->unit >= 1 / HG_MAX_COORDINATE && reading->unit <= HG_MAX_COORDINATE,
                         "its unit is out of range", error))
        return false;
    if (reading->edge_count != scene->graph.count || reading->face_count != scene->mesh.triangle_count ||
        reading->face_sum != hg_mesh_face_sum(&scene->mesh))
        *reading = (struct hg_reading){0};
    return true;
}

/* Sums over the faces of a region, which true edges bound. */
struct tally {
    double area, machined_area;
    double bend, weight;
};

static void tally_face(const struct hg_bent_mesh *bent, const uint8_t *edge_roles, uint32_t face, struct tally *tally)
{
    const struct hg_mesh *mesh = &bent->scene->mesh;
    const double area = hg_length(hg_mesh_plane(mesh, face).normal) / 2;
    double most_bend = 0;
    for (uint32_t side = 3 * face; side < 3 * face + 3; side++) {
        const struct hg_vec3 along = hg_sub(mesh->positions[hg_vertex_at(mesh, side)],
                                            mesh->positions[hg_vertex_at(mesh, hg_next_corner(side))]);
        const uint32_t edge = bent->sides[side].edge;
        if (bent->sides[side].across == HG_NONE || edge_roles[edge] == HG_TRUE_EDGE)
            continue;

        /* A polygon that a stage has cut up counts as it did before. */
        const double bend = fabsf(bent->bends[edge]);
        const double weight = bent->scene->graph.flags[edge] & HG_EDGE_DIAGONAL ? 0 : hg_length(along);
        most_bend = fmax(most_bend, bent->scene->graph.flags[edge] & HG_EDGE_DIAGONAL ? 0 : bend);
        tally->bend += weight * bend;
        tally->weight += weight;
    }
    const bool is_cut = hg_is_later_piece(bent->scene, face) ||
                        (face + 1 < mesh->triangle_count && hg_is_later_piece(bent->scene, face + 1));
    tally->area += area;
    tally->machined_area += !is_cut && (hg_is_sliver(mesh, face) || most_bend < HG_FLAT_BEND) ? area : 0;
}

static const uint8_t *read_faces(const struct hg_bent_mesh *bent, const uint8_t *edge_roles, struct hg_arena *arena,
                                 struct hg_arena *scratch)
{
    const struct hg_scene *scene = bent->scene;
    const size_t count = scene->mesh.triangle_count;
    uint8_t *roles = HG_NEW(arena, uint8_t, count);
    uint32_t *regions = hg_union_find_new(count, scratch);
    struct tally *tallies = HG_NEW(scratch, struct tally, count);
    if (arena->failed || scratch->failed)
        return NULL;

    for (uint32_t side = 0; side < 3 * count; side++)
        if (bent->sides[side].across < side && edge_roles[bent->sides[side].edge] != HG_TRUE_EDGE)
            hg_union_find_join(regions, side / 3, bent->sides[side].across / 3);
    for (uint32_t t = 0; t < count; t++)
        tally_face(bent, edge_roles, t, &tallies[hg_union_find_root(regions, t)]);

    for (uint32_t t = 0; t < count; t++) {
        const struct tally *tally = &tallies[hg_union_find_root(regions, t)];
        const bool is_fine = bent->shells[t] == HG_FINE_SHELL;
        const bool is_smooth = bent->shells[t] != HG_COARSE_SHELL &&
                               tally->machined_area < most_machined * tally->area &&
                               (is_fine || tally->bend < HG_COARSEST_BEND * tally->weight);
        if (hg_is_on_patch(&scene->patches, t))
            roles[t] = HG_SMOOTH_FACE;
        else if (is_smooth && !hg_is_paper(&scene->paper, scene->mesh.polygons[t]))
            roles[t] = is_fine ? HG_FINE_FACE : HG_SMOOTH_FACE;
    }
    return roles;
}

/*
 * How much coarser the unit must be for the noise of the fine faces to be smoothed away. Form lifts neighbours alike
 * above the mean of those around them, and noise lifts them oppositely, which tells the two apart.
 */
static double coarsening(const struct hg_bent_mesh *bent, struct hg_arena *scratch)
{
    const struct hg_mesh *mesh = &bent->scene->mesh;
    if (!memchr(bent->shells, HG_FINE_SHELL, mesh->triangle_count))
        return 1;
    struct hg_vec3 *rises = HG_NEW(scratch, struct hg_vec3, mesh->vertex_count);
    double *counts = HG_NEW(scratch, double, mesh->vertex_count);
    for (size_t end = 0; end < 2 * bent->scene->graph.count && !scratch->failed; end++) {
        const uint32_t *ends = bent->scene->graph.edges[end / 2].ends;
        rises[ends[end % 2]] =
            hg_add(rises[ends[end % 2]], hg_sub(mesh->positions[ends[end % 2]], mesh->positions[ends[1 - end % 2]]));
        counts[ends[end % 2]]++;
    }

    double sum = 0;
    double faces = 1;
    for (uint32_t t = 0; t < mesh->triangle_count && !scratch->failed; t++) {
        if (bent->shells[t] != HG_FINE_SHELL)
            continue;
        const struct hg_vec3 normal = hg_scale(hg_mesh_plane(mesh, t).normal, 1 / (bent->unit * bent->unit));
        double heights[3];
        for (int k = 0; k < 3; k++)
            heights[k] = hg_dot(normal, rises[mesh->triangles[t].corners[k]]) /
                         (counts[mesh->triangles[t].corners[k]] * bent->unit);
        sum -=
            hg_clamp((heights[0] * heights[1] + heights[1] * heights[2] + heights[2] * heights[0]) / hg_length(normal),
                     -1e3, 1e3);
        faces++;
    }
    return hg_clamp(pow(sum / faces / bearable_noise, 0.25), 1, 2.5);
}

/* The rim of a section's cap is a true edge all the way round, however rough the surface that was cut. */
static const uint8_t *add_cap_rims(const struct hg_scene *scene, const uint8_t *roles, struct hg_arena *arena)
{
    const bool *is_cap = roles ? hg_find_caps(scene, arena) : NULL;
    uint8_t *changed = is_cap ? hg_arena_copy(arena, roles, scene->graph.count) : NULL;
    for (size_t i = 0; changed && i < scene->graph.count; i++) {
        const uint32_t *faces = scene->graph.edges[i].faces;
        if (faces[1] != HG_NONE && is_cap[scene->mesh.parts[faces[0]]] != is_cap[scene->mesh.parts[faces[1]]])
            changed[i] = HG_TRUE_EDGE;
    }
    return changed ? changed : roles;
}

struct hg_reading hg_reading_make(const struct hg_scene *scene, const struct hg_face_side *sides, double unit,
                                  struct hg_arena *arena)
{
    const struct hg_scene rest = hg_scene_at_rest(scene);
    struct hg_arena scratch = {0};
    struct hg_reading reading = {hg_mesh_face_sum(&scene->mesh), unit, scene->graph.count, scene->mesh.triangle_count,
                                 .edge_roles = NULL};
    const struct hg_bent_mesh bent = hg_bends_measure(&rest, sides, unit, &scratch);
    reading.unit = scratch.failed ? unit : fmin(unit * coarsening(&bent, &scratch), HG_MAX_COORDINATE);
    reading.edge_roles = scratch.failed ? NULL : add_cap_rims(scene, hg_true_edges_find(&bent, arena), arena);
    reading.face_roles = reading.edge_roles ? read_faces(&bent, reading.edge_roles, arena, &scratch) : NULL;
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return reading;
}
