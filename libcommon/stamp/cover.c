#include "stamp/cover.h"

#include <float.h>

static void fill_row(const struct hg_mesh *mesh, const struct hg_camera *camera, const struct hg_face_buffer *faces,
                     int y, struct hg_mesh_depths row)
{
    const struct hg_runs *runs = &faces->runs;
    for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
        const uint32_t face = runs->values[run];
        const struct hg_slope slope =
            face == HG_NONE ? (struct hg_slope){0, 0, -INFINITY} : hg_camera_slope(camera, hg_mesh_plane(mesh, face));
        const uint32_t end = hg_runs_end(runs, (uint32_t)y, run);
        for (uint32_t x = runs->starts[run]; x < end; x++) {
            row.near[x] = row.far[x] = (float)hg_slope_at(slope, (int)x + 0.5, y + 0.5);
            row.far_share[x] = 0;
        }
    }

    const size_t end = hg_faces_first_fragment(faces, 0, y + 1);
    for (size_t i = hg_faces_first_fragment(faces, 0, y); i < end;) {
        const struct hg_pixel_place place = faces->places[i];
        row.near[place.x] = -INFINITY;
        row.far[place.x] = INFINITY;
        for (; i < end && faces->places[i].x == place.x; i++) {
            const float nearness = hg_face_nearness(mesh, camera, faces->fragment_faces[i], place);
            row.near[place.x] = HG_MAX(row.near[place.x], nearness);
            if (nearness < row.far[place.x]) {
                row.far[place.x] = nearness;
                row.far_share[place.x] = (float)faces->shares[i] / HG_SAMPLES;
            }
        }
    }
}

void hg_mesh_depths_find(const struct hg_mesh *mesh, const struct hg_camera *camera, const struct hg_face_buffer *faces,
                         struct hg_rectangle rows, struct hg_mesh_depths depths)
{
    for (int y = rows.top; y < rows.bottom; y++) {
        const size_t first = (size_t)(y - rows.top) * camera->width;
        fill_row(mesh, camera, faces, y,
                 (struct hg_mesh_depths){depths.near + first, depths.far + first, depths.far_share + first});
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

/* `gaps` holds squares. The ends are counted from the band's top. */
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

void hg_stroke_levels(const struct hg_stroke_bands *bands, size_t band, int width, float *levels, float *gaps)
{
    const struct hg_bucket points = hg_buckets_get(&bands->points, band);
    const float top = (float)band * (float)bands->rows;
    for (size_t i = 0; i < (size_t)bands->rows * (size_t)width; i++)
        levels[i] = gaps[i] = INFINITY;

    for (size_t i = 0; i < points.count; i++) {
        struct hg_stroke_point from = bands->inked.strokes->points[points.items[i] - 1];
        struct hg_stroke_point to = bands->inked.strokes->points[points.items[i]];
        from.y -= top;
        to.y -= top;
        level_stretch(from, to, bands->reaches[points.items[i]], (struct hg_rectangle){0, 0, width, bands->rows},
                      levels, gaps);
    }
}
