#include "stamp/cover.h"

#include <float.h>
#include <string.h>

/* Runs are too short to end each one exactly: a block may reach into the next, which then overwrites it. */
HG_VECTORISED static void fill_runs(const struct hg_meshes_seen *seen, int y, int left, int right, float *near)
{
    const struct hg_runs *runs = &seen->faces->runs;
    const hg_doubles lanes = __builtin_convertvector(HG_LANE_NUMBERS, hg_doubles) + 0.5;
    int x = left;
    for (size_t run = hg_runs_find(runs, left, y); x < right; run++) {
        const struct hg_slope slope = seen->slopes[(uint32_t)(runs->values[run] + 1)];
        const int end = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), right);
        for (; x < end && x + HG_LANES <= right; x += HG_LANES)
            HG_LANES_OF(near + (x - left)) = __builtin_convertvector(
                slope.per_x * (lanes + (double)x) + slope.per_y * (y + 0.5) + slope.at_origin, hg_floats);
        for (; x < end; x++)
            near[x - left] = (float)hg_slope_at(slope, x + 0.5, y + 0.5);
        x = end;
    }
}

static void fill_fragments(const struct hg_meshes_seen *seen, int y, int left, int right, struct hg_mesh_depths row)
{
    const struct hg_face_buffer *faces = seen->faces;
    const size_t end = hg_faces_first_fragment(faces, right, y);
    for (size_t i = hg_faces_first_fragment(faces, left, y); i < end;) {
        const struct hg_pixel_place place = faces->places[i];
        const int at = place.x - left;
        row.near[at] = -INFINITY;
        row.far[at] = INFINITY;
        for (; i < end && faces->places[i].x == place.x; i++) {
            const float nearness = hg_face_nearness(seen->mesh, seen->camera, faces->fragment_faces[i], place);
            row.near[at] = HG_MAX(row.near[at], nearness);
            if (nearness < row.far[at]) {
                row.far[at] = nearness;
                row.far_share[at] = (float)faces->shares[i] / HG_SAMPLES;
            }
        }
    }
}

void hg_mesh_depths_find(const struct hg_meshes_seen *seen, struct hg_rectangle area, struct hg_mesh_depths depths)
{
    const size_t width = (size_t)(area.right - area.left);
    for (int y = area.top; y < area.bottom; y++) {
        const size_t first = (size_t)(y - area.top) * width;
        const struct hg_mesh_depths row = {depths.near + first, depths.far + first, depths.far_share + first};
        fill_runs(seen, y, area.left, area.right, row.near);
        memcpy(row.far, row.near, width * sizeof(float));
        memset(row.far_share, 0, width * sizeof(float));
        fill_fragments(seen, y, area.left, area.right, row);
    }
}

struct hg_stroke_bands hg_stroke_bands_make(struct hg_inked inked, const struct hg_camera *camera, int rows,
                                            struct hg_arena *arena)
{
    const struct hg_strokes *strokes = inked.strokes;
    const int count = ((int)camera->height + rows - 1) / rows;
    float *reaches = HG_NEW(arena, float, strokes->point_count);
    struct hg_buckets points = hg_buckets_start((size_t)count, arena);
    while (!arena->failed && hg_buckets_pass(&points, arena))
        for (size_t s = 0; s < strokes->count; s++)
            for (uint32_t i = strokes->offsets[s] + 1; i < strokes->offsets[s + 1]; i++) {
                const float ys[2] = {strokes->points[i - 1].y, strokes->points[i].y};
                reaches[i] = inked.reaches[strokes->objects[s]];
                const int last = hg_cell((HG_MAX(ys[0], ys[1]) + reaches[i]) / (double)rows, count);
                for (int band = hg_cell((HG_MIN(ys[0], ys[1]) - reaches[i]) / (double)rows, count); band <= last;
                     band++)
                    hg_buckets_add(&points, (size_t)band, i);
            }
    return (struct hg_stroke_bands){inked, rows, points, reaches};
}

/* `gaps` holds squares. The ends are counted from the area's corner. */
HG_VECTORISED static void level_stretch(struct hg_stroke_point from, struct hg_stroke_point to, float reach,
                                        struct hg_rectangle band, float *restrict levels, float *restrict gaps)
{
    const struct hg_stroke_point along = {to.x - from.x, to.y - from.y, to.nearness - from.nearness};
    const float per_square = 1 / (along.x * along.x + along.y * along.y + FLT_MIN);
    const int left = hg_cell(HG_MIN(from.x, to.x) - reach, band.right);
    const int right = hg_cell(HG_MAX(from.x, to.x) + reach, band.right);
    const int bottom = hg_cell(HG_MAX(from.y, to.y) + reach, band.bottom);
    for (int y = hg_cell(HG_MIN(from.y, to.y) - reach, band.bottom); y <= bottom; y++)
        for (int x = left; x <= right; x++) {
            const ptrdiff_t at = (ptrdiff_t)y * band.right + x;
            const float dx = (float)x + 0.5F - from.x;
            const float dy = (float)y + 0.5F - from.y;
            const float t = hg_saturate((dx * along.x + dy * along.y) * per_square);
            const float gap = (dx - t * along.x) * (dx - t * along.x) + (dy - t * along.y) * (dy - t * along.y);
            const bool is_closest = gap < HG_MIN(gaps[at], reach * reach);
            levels[at] = is_closest ? from.nearness + t * along.nearness : levels[at];
            gaps[at] = is_closest ? gap : gaps[at];
        }
}

void hg_stroke_levels(const struct hg_stroke_bands *bands, struct hg_rectangle area, float *levels, float *gaps)
{
    const struct hg_bucket points = hg_buckets_get(&bands->points, (size_t)(area.top / bands->rows));
    const struct hg_rectangle size = {0, 0, area.right - area.left, area.bottom - area.top};
    for (size_t i = 0; i < (size_t)size.bottom * (size_t)size.right; i++)
        levels[i] = gaps[i] = INFINITY;

    for (size_t i = 0; i < points.count; i++) {
        struct hg_stroke_point ends[2];
        for (uint32_t k = 0; k < 2; k++) {
            ends[k] = bands->inked.strokes->points[points.items[i] - 1 + k];
            ends[k].x -= (float)area.left;
            ends[k].y -= (float)area.top;
        }
        level_stretch(ends[0], ends[1], bands->reaches[points.items[i]], size, levels, gaps);
    }
}
