#include "stamp/cover.h"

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

void hg_stroke_levels(const struct hg_stroke_bands *bands, size_t band, int width, float *levels, float *gaps)
{
    const struct hg_bucket points = hg_buckets_get(&bands->points, band);
    const int top = (int)band * bands->rows;
    for (size_t i = 0; i < (size_t)bands->rows * (size_t)width; i++)
        levels[i] = gaps[i] = INFINITY;

    for (size_t i = 0; i < points.count; i++) {
        const struct hg_stroke_point *ends = bands->inked.strokes->points + points.items[i] - 1;
        const struct hg_vec2 from = {ends[0].x, ends[0].y};
        const struct hg_vec2 to = {ends[1].x, ends[1].y};
        const double reach = bands->reaches[points.items[i]];
        const int right = hg_cell(fmax(from.x, to.x) + reach, width);
        const int bottom = hg_cell(fmax(from.y, to.y) + reach - top, bands->rows);
        for (int y = hg_cell(fmin(from.y, to.y) - reach - top, bands->rows); y <= bottom; y++)
            for (int x = hg_cell(fmin(from.x, to.x) - reach, width); x <= right; x++) {
                const struct hg_vec2 centre = {x + 0.5, top + y + 0.5};
                const double t = hg_nearest_on_segment(centre, from, to);
                const float gap = (float)hg_distance2(centre, hg_lerp2(from, to, t));
                const size_t at = (size_t)y * (size_t)width + (size_t)x;
                if (gap <= reach && gap < gaps[at]) {
                    gaps[at] = gap;
                    levels[at] = ends[0].nearness + (float)t * (ends[1].nearness - ends[0].nearness);
                }
            }
    }
}
