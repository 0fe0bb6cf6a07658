#include "scene/sheets.h"

/* As a share of a sheet's longer side. */
static const double gap_between_sheets = 0.08;

static struct hg_vec2 size_of(struct hg_extent extent)
{
    return hg_sub2(extent.high, extent.low);
}

/* Below 0 for an empty extent. */
static double longer_side(struct hg_extent extent)
{
    return fmax(size_of(extent).x, size_of(extent).y);
}

static struct hg_vec2 centre_of(struct hg_extent extent)
{
    return hg_lerp2(extent.low, extent.high, 0.5);
}

static void measure(const struct hg_scene *scene, uint32_t *objects, struct hg_extent *extents)
{
    const struct hg_paper *paper = &scene->paper;
    for (size_t i = 0; i < scene->object_count; i++)
        extents[i] = HG_EMPTY_EXTENT;
    for (uint32_t polygon = 0; polygon < scene->mesh.polygon_count; polygon++)
        objects[polygon] = HG_NONE;

    for (size_t t = 0; t < scene->mesh.triangle_count; t++) {
        const uint32_t polygon = scene->mesh.polygons[t];
        if (!hg_is_paper(paper, polygon) || objects[polygon] != HG_NONE)
            continue;
        objects[polygon] = hg_scene_object_of(scene, t);
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++)
            hg_extent_include(&extents[objects[polygon]], paper->points[corner]);
    }
}

struct hg_open_sheets hg_sheets_open(const struct hg_scene *scene, struct hg_arena *arena)
{
    if (!scene->paper.corner_count)
        return (struct hg_open_sheets){0};
    uint32_t *objects = HG_NEW(arena, uint32_t, scene->mesh.polygon_count);
    struct hg_extent *extents = HG_NEW(arena, struct hg_extent, scene->object_count);
    struct hg_sheet_place *places = HG_NEW(arena, struct hg_sheet_place, scene->object_count);
    if (arena->failed)
        return (struct hg_open_sheets){0};

    size_t total = 0;
    measure(scene, objects, extents);
    for (size_t i = 0; i < scene->object_count; i++)
        total += longer_side(extents[i]) > 0;

    const size_t columns = (size_t)fmax(ceil(sqrt(1.5 * (double)total)), 1);
    struct hg_open_sheets sheets = {0, objects, places, HG_EMPTY_EXTENT};
    struct hg_extent first = HG_EMPTY_EXTENT;
    for (size_t i = 0; i < scene->object_count; i++) {
        if (!(longer_side(extents[i]) > 0))
            continue;
        first = sheets.count ? first : extents[i];
        const size_t row = sheets.count / columns;
        const struct hg_vec2 cell = {(double)(sheets.count % columns), -(double)row};
        const struct hg_vec2 centre =
            hg_add2(centre_of(first), hg_scale2(cell, longer_side(first) * (1 + gap_between_sheets)));
        places[i].scale = longer_side(first) / longer_side(extents[i]);
        places[i].offset = hg_sub2(centre, hg_scale2(centre_of(extents[i]), places[i].scale));
        hg_extent_include(&sheets.bounds, hg_sheet_place_point(places[i], extents[i].low));
        hg_extent_include(&sheets.bounds, hg_sheet_place_point(places[i], extents[i].high));
        sheets.count++;
    }
    return sheets;
}

bool hg_sheets_need(const struct hg_scene *scene, struct hg_arena *arena, struct hg_open_sheets *sheets,
                    struct hg_error *error)
{
    *sheets = hg_sheets_open(scene, arena);
    return hg_arena_ok(arena, error) &&
           (sheets->count > 0 ||
            hg_fail(error, "there is no paper, and so no crease pattern to draw; give origami, or use --style lines"));
}
