#include "fold/pattern/convert.h"

#include "fold/pattern/assemble.h"
#include "mesh/graph.h"

static struct hg_paper make_paper(const struct hg_pattern *pattern, struct hg_arena *arena)
{
    const size_t count = pattern->offsets[pattern->face_count];
    struct hg_vec2 *points = HG_NEW_RAW(arena, struct hg_vec2, count);
    uint8_t *assignments = HG_NEW_RAW(arena, uint8_t, count);
    for (size_t c = 0; c < count && !arena->failed; c++) {
        points[c] = pattern->points[pattern->corners[c]];
        assignments[c] = (uint8_t)pattern->creases[pattern->sides[c]].assignment;
    }
    return (struct hg_paper){pattern->face_count + 1, pattern->offsets, count, pattern->corners, points, assignments};
}

bool hg_origami_to_scene(const struct hg_origami *origami, const char *name, struct hg_arena *arena,
                         struct hg_scene *scene, struct hg_error *error)
{
    const struct hg_pattern *pattern = &origami->pattern;
    const struct hg_paper paper = make_paper(pattern, arena);
    struct hg_builder builder = {.arena = arena};
    const uint32_t part = hg_builder_part(&builder, name, "paper");

    /* Faces are cut into triangles on the sheet, where they are sure to be flat. */
    for (size_t v = 0; v < pattern->vertex_count; v++)
        HG_PUSH(arena, &builder.positions, (struct hg_vec3){pattern->points[v].x, pattern->points[v].y, 0});
    for (size_t face = 0; face < pattern->face_count; face++)
        hg_builder_polygon(&builder, pattern->corners + pattern->offsets[face],
                           pattern->offsets[face + 1] - pattern->offsets[face], part);
    for (size_t v = 0; v < builder.positions.count; v++)
        builder.positions.items[v] = origami->positions[v];

    if (!hg_arena_ok(arena, error) || !hg_builder_connect(&builder, &(struct hg_stitches){0}, error) ||
        !hg_builder_finish(&builder, scene, error))
        return false;
    scene->paper = paper;
    scene->layers = origami->layers;
    return true;
}

static void add_face(const struct hg_paper *paper, uint32_t polygon, struct hg_diagram *diagram)
{
    for (uint32_t c = paper->offsets[polygon]; c < paper->offsets[polygon + 1]; c++) {
        const uint32_t next = paper->vertices[hg_paper_next_corner(paper, polygon, c)];
        HG_PUSH(diagram->arena, &diagram->corners, paper->vertices[c]);
        HG_PUSH(diagram->arena, &diagram->lines,
                (struct hg_fold_line){{paper->vertices[c], next}, (enum hg_assignment)paper->assignments[c]});
    }
    HG_PUSH(diagram->arena, &diagram->offsets, (uint32_t)diagram->corners.count);
    diagram->face_count++;
}

/* Polygons that are not paper have no pairs, so the pairs stay where they are. */
static struct hg_layers renumber_layers(const struct hg_scene *scene, const uint32_t *faces, size_t face_count,
                                        struct hg_arena *arena)
{
    const struct hg_layers *old = &scene->layers;
    uint32_t *offsets = HG_NEW(arena, uint32_t, face_count + 1);
    uint32_t *seconds = HG_NEW_RAW(arena, uint32_t, old->pair_count);
    for (uint32_t p = 0; p + 1 < old->offset_count && !arena->failed; p++)
        if (hg_is_paper(&scene->paper, p))
            offsets[faces[p] + 1] = old->offsets[p + 1];
    for (size_t i = 0; i < old->pair_count && !arena->failed; i++)
        seconds[i] = faces[old->seconds[i]];
    return (struct hg_layers){face_count + 1, offsets, old->pair_count, seconds, old->sides};
}

bool hg_origami_from_scene(const struct hg_scene *scene, struct hg_arena *arena, struct hg_origami *origami,
                           struct hg_error *error)
{
    if (scene->paper.corner_count == 0)
        return hg_fail(error, "the stream has no folded paper; start it with oripa2mesh");

    struct hg_diagram diagram = {.arena = arena, .corner_points = scene->paper.points};
    uint32_t *faces = HG_NEW_RAW(arena, uint32_t, scene->mesh.polygon_count);
    HG_PUSH(arena, &diagram.offsets, 0);
    for (size_t v = 0; v < scene->mesh.vertex_count; v++)
        HG_PUSH(arena, &diagram.positions, scene->mesh.positions[v]);
    for (uint32_t p = 0; p < scene->mesh.polygon_count && !arena->failed; p++) {
        faces[p] = (uint32_t)diagram.face_count;
        if (hg_is_paper(&scene->paper, p))
            add_face(&scene->paper, p, &diagram);
    }

    if (!hg_arena_ok(arena, error) || !hg_assemble(&diagram, origami, error))
        return false;
    origami->layers = renumber_layers(scene, faces, diagram.face_count, arena);
    return hg_arena_ok(arena, error);
}
