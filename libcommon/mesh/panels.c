#include "mesh/panels.h"

#include "base/union_find.h"

struct panel_side {
    uint32_t ends[2]; /* the lower first */
    uint32_t polygon;
};

static int compare_sides(const void *left, const void *right)
{
    return hg_compare_ends(((const struct panel_side *)left)->ends, ((const struct panel_side *)right)->ends);
}

const uint32_t *hg_panels_find(const struct hg_scene *scene, bool across_flat_creases, struct hg_arena *arena)
{
    const struct hg_paper *paper = &scene->paper;
    HG_LIST(struct panel_side) sides = {0};
    for (uint32_t polygon = 0; polygon + 1 < paper->offset_count; polygon++)
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
            const uint32_t from = paper->vertices[corner];
            const uint32_t to = paper->vertices[hg_paper_next_corner(paper, polygon, corner)];
            const uint8_t assignment = paper->assignments[corner];
            if (assignment == HG_JOIN || (across_flat_creases && assignment == HG_FLAT))
                HG_PUSH(arena, &sides, (struct panel_side){{HG_MIN(from, to), HG_MAX(from, to)}, polygon});
        }
    hg_sort(sides.items, sides.count, sizeof *sides.items, compare_sides);

    uint32_t *panels = hg_union_find_new(scene->mesh.polygon_count, arena);
    if (arena->failed)
        return NULL;
    for (size_t i = 1; i < sides.count; i++)
        if (compare_sides(&sides.items[i - 1], &sides.items[i]) == 0)
            hg_union_find_join(panels, sides.items[i - 1].polygon, sides.items[i].polygon);
    for (uint32_t polygon = 0; polygon < scene->mesh.polygon_count; polygon++)
        panels[polygon] = hg_union_find_root(panels, polygon);
    return panels;
}
