#include "shade/surplus.h"

#include "mesh/panels.h"

/* A panel with no join is evened only if flat creases cut it into more polygons than this. */
enum { FEW_POLYGONS = 8 };

/* B' goes no further than at this surplus. */
static const double fullest = 2;

/* Of the spread of a panel's corners. It keeps a strip from taking a steep gradient across its width. */
static const double stiffness = 0.05;

/* A crease is a side of two faces, so each counts half. */
static void count_folds(const struct hg_paper *paper, float *surplus)
{
    for (uint32_t polygon = 0; polygon + 1 < paper->offset_count; polygon++)
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
            const uint8_t assignment = paper->assignments[corner];
            const float half = 0.5F * (float)((assignment == HG_MOUNTAIN) - (assignment == HG_VALLEY));
            surplus[paper->vertices[corner]] += half;
            surplus[paper->vertices[hg_paper_next_corner(paper, polygon, corner)]] += half;
        }
}

/* Sums for least squares, over the ends of the sides around a panel. Points count from its first corner. */
struct panel_fit {
    size_t polygon_count;
    bool has_join;
    double count, value;
    struct hg_vec2 point, point_by_value;
    double xx, xy, yy;
};

static void add_to_fit(struct panel_fit *fit, struct hg_vec2 point, double surplus)
{
    const double value = hg_clamp(surplus, -fullest, fullest);
    fit->count++;
    fit->value += value;
    fit->point = hg_add2(fit->point, point);
    fit->point_by_value = hg_add2(fit->point_by_value, hg_scale2(point, value));
    fit->xx += point.x * point.x;
    fit->xy += point.x * point.y;
    fit->yy += point.y * point.y;
}

static double fitted_at(const struct panel_fit *fit, struct hg_vec2 point)
{
    const struct hg_vec2 centre = hg_scale2(fit->point, 1 / fit->count);
    const struct hg_vec2 trend = hg_sub2(fit->point_by_value, hg_scale2(centre, fit->value));
    const double spread = stiffness * (fit->xx + fit->yy - hg_dot2(fit->point, centre));
    const double xx = fit->xx - fit->point.x * centre.x + spread;
    const double xy = fit->xy - fit->point.x * centre.y;
    const double yy = fit->yy - fit->point.y * centre.y + spread;
    const struct hg_vec2 gradient = {yy * trend.x - xy * trend.y, xx * trend.y - xy * trend.x};
    const double change = hg_dot2(gradient, hg_sub2(point, centre)) / (xx * yy - xy * xy);
    return hg_clamp(fit->value / fit->count + (isfinite(change) ? change : 0), -fullest, fullest);
}

static void even_panels(const struct hg_scene *scene, float *surplus, struct hg_arena *arena)
{
    const struct hg_paper *paper = &scene->paper;
    const uint32_t *panels = hg_panels_find(scene, true, arena);
    struct panel_fit *fits = HG_NEW(arena, struct panel_fit, scene->mesh.polygon_count);
    for (uint32_t polygon = 0; polygon + 1 < paper->offset_count && !arena->failed; polygon++) {
        struct panel_fit *fit = &fits[panels[polygon]];
        fit->polygon_count++;
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
            const struct hg_vec2 origin = paper->points[paper->offsets[panels[polygon]]];
            const uint32_t ends[2] = {corner, hg_paper_next_corner(paper, polygon, corner)};
            const uint8_t assignment = paper->assignments[corner];
            fit->has_join |= assignment == HG_JOIN;
            for (int k = 0; k < 2 && assignment != HG_JOIN && assignment != HG_FLAT; k++)
                add_to_fit(fit, hg_sub2(paper->points[ends[k]], origin), surplus[ends[k]]);
        }
    }

    for (uint32_t polygon = 0; polygon + 1 < paper->offset_count && !arena->failed; polygon++) {
        const struct panel_fit *fit = &fits[panels[polygon]];
        if (fit->count == 0 || (!fit->has_join && fit->polygon_count <= FEW_POLYGONS))
            continue;
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++)
            surplus[corner] =
                (float)fitted_at(fit, hg_sub2(paper->points[corner], paper->points[paper->offsets[panels[polygon]]]));
    }
}

const float *hg_surplus_find(const struct hg_scene *scene, bool evens_panels, struct hg_arena *arena)
{
    const struct hg_paper *paper = &scene->paper;
    float *at_vertices = HG_NEW(arena, float, paper->corner_count ? scene->mesh.vertex_count : 0);
    float *surplus = HG_NEW(arena, float, paper->corner_count);
    if (arena->failed)
        return NULL;

    count_folds(paper, at_vertices);
    for (size_t corner = 0; corner < paper->corner_count; corner++)
        surplus[corner] = at_vertices[paper->vertices[corner]];
    if (evens_panels)
        even_panels(scene, surplus, arena);
    return surplus;
}
