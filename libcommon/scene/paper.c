#include "scene/paper.h"

#include <string.h>

#define HG_RECORD struct hg_paper
const struct hg_layout hg_paper_layout = HG_LAYOUT(
    "PAPR", "outlines of paper faces", "oripa2mesh", HG_ARRAY("polygon_offsets", HG_U32, 1, offsets, offset_count),
    HG_ARRAY("vertex", HG_U32, 1, vertices, corner_count), HG_ARRAY("sheet_point", HG_F64, 2, points, corner_count),
    HG_ARRAY("assignment", HG_U8, 1, assignments, corner_count),
    HG_OPTIONAL("fold_angle", HG_F64, 1, angles, corner_count), HG_OPTIONAL("folded", HG_F64, 1, shares, corner_count));
#undef HG_RECORD

#define HG_RECORD struct hg_layers
const struct hg_layout hg_layer_layout =
    HG_LAYOUT("LAYR", "overlap relation", "oripa2mesh", HG_ARRAY("polygon_offsets", HG_U32, 1, offsets, offset_count),
              HG_ARRAY("second", HG_U32, 1, seconds, pair_count), HG_ARRAY("sides", HG_U8, 1, sides, pair_count));
#undef HG_RECORD

const uint8_t *hg_layers_find(const struct hg_layers *layers, uint32_t first, uint32_t second)
{
    if (!layers->offset_count || layers->offsets[first] == layers->offsets[first + 1])
        return NULL;

    size_t at = layers->offsets[first];
    for (size_t left = layers->offsets[first + 1] - at; left > 1; left -= left / 2)
        at += layers->seconds[at + left / 2] <= second ? left / 2 : 0;
    return layers->seconds[at] == second ? &layers->sides[at] : NULL;
}

int hg_layer_side(const struct hg_layers *layers, uint32_t polygon, uint32_t other)
{
    const uint8_t *sides = hg_layers_find(layers, HG_MIN(polygon, other), HG_MAX(polygon, other));
    if (!sides)
        return 0;
    return *sides & (other > polygon ? HG_SECOND_IN_FRONT : HG_FIRST_IN_FRONT) ? 1 : -1;
}

bool hg_paper_check(const struct hg_paper *paper, size_t polygon_count, size_t vertex_count, struct hg_error *error)
{
    if (!paper->offset_count && !paper->corner_count)
        return true;

    bool outlines = paper->offset_count == polygon_count + 1 &&
                    hg_offsets_valid(paper->offsets, paper->offset_count, paper->corner_count, 0);
    for (uint32_t p = 0; outlines && p < polygon_count; p++)
        outlines = !hg_is_paper(paper, p) || paper->offsets[p + 1] - paper->offsets[p] >= 3;

    bool corners = hg_all_below(paper->vertices, paper->corner_count, vertex_count);
    for (size_t i = 0; i < paper->corner_count; i++)
        corners &= hg_in_range((struct hg_vec3){paper->points[i].x, paper->points[i].y, 0}) && paper->assignments[i] &&
                   strchr("BMVFUCJ", paper->assignments[i]) && !(fabs(hg_paper_angle(paper, i)) > 180) &&
                   hg_paper_share(paper, i) >= 0 && hg_paper_share(paper, i) <= 1;

    return hg_layout_check(&hg_paper_layout, outlines,
                           "its offsets do not give each polygon of MESH three corners or more, or none", error) &&
           hg_layout_check(&hg_paper_layout, corners,
                           "a vertex is not in VERT, a point is not finite, an assignment is unknown, or an angle or a "
                           "share is out of range",
                           error);
}

bool hg_layers_check(const struct hg_layers *layers, const struct hg_paper *paper, struct hg_error *error)
{
    if (!layers->offset_count && !layers->pair_count)
        return true;
    if (!hg_layout_check(&hg_layer_layout,
                         layers->offset_count == paper->offset_count &&
                             hg_offsets_valid(layers->offsets, layers->offset_count, layers->pair_count, 0),
                         "its offsets do not match the polygons of PAPR", error))
        return false;

    bool valid = true;
    for (uint32_t p = 0; p + 1 < layers->offset_count; p++)
        for (uint32_t i = layers->offsets[p], before = p; valid && i < layers->offsets[p + 1]; i++) {
            const uint32_t second = layers->seconds[i];
            valid = second > before && second < layers->offset_count - 1 && hg_is_paper(paper, p) &&
                    hg_is_paper(paper, second) && layers->sides[i] <= (HG_SECOND_IN_FRONT | HG_FIRST_IN_FRONT);
            before = second;
        }
    return hg_layout_check(&hg_layer_layout, valid, "a pair is out of order, is not paper, or has unknown sides",
                           error);
}
