#include "lines/visibility/occlusion.h"

#include "base/buckets.h"
#include "lines/visibility/cutting.h"

/* So many lines are parted into left and right, for two threads. That must not depend on the number of threads. */
enum { LEAST_PARTED = 2000 };

struct line_batch {
    const struct hg_screen_occluders *seen;
    struct hg_progress *progress;
    struct hg_bucket numbers; /* of its lines among all, in rising order */
    const struct hg_screen_line *lines;
    struct hg_stretch_list visible;
    struct hg_arena memory;
};

HG_INLINE bool needs_care(const struct hg_screen_occluders *seen, const struct hg_meshlet *meshlet)
{
    const struct hg_stacking *stacking = seen->occluders->stacking;
    if (!seen->projection.any_needs_clipping && !stacking->is_ordered)
        return false;

    bool any = false;
    for (const uint32_t *face = meshlet->faces; face < meshlet->faces + meshlet->count; face++)
        any |= hg_triangle_needs_clipping(&seen->projection, *face) ||
               (stacking->is_ordered && hg_stacking_is_paper(stacking, *face));
    return any;
}

HG_VECTORISED static void project_meshlets(struct hg_screen_occluders *seen, struct hg_arena *arena)
{
    const struct hg_meshlets meshlets = seen->occluders->meshlets;
    const size_t vertex_count = seen->occluders->mesh->vertex_count;
    const struct hg_screen_point *points = seen->projection.points;
    hg_place *restrict places = HG_NEW_RAW(arena, hg_place, vertex_count);
    struct hg_screen_meshlet *projected = HG_NEW_RAW(arena, struct hg_screen_meshlet, meshlets.count);
    if (arena->failed)
        return;

    for (size_t i = 0; i < vertex_count; i++)
        places[i] = hg_place_of(points[i]);
    for (size_t i = 0; i < meshlets.count; i++) {
        const struct hg_meshlet *meshlet = &meshlets.items[i];
        projected[i] = (struct hg_screen_meshlet){hg_meshlet_box(meshlet, places), meshlet, needs_care(seen, meshlet)};
    }
    seen->meshlets = projected;
}

static void share_out(const struct hg_screen_line *lines, size_t count, struct line_batch batches[2],
                      struct hg_arena *arena)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += lines[i].ends[0].x;
    const double middle = count < LEAST_PARTED ? INFINITY : sum / (double)count;

    struct hg_buckets shares = hg_buckets_start(2, arena);
    while (hg_buckets_pass(&shares, arena))
        for (uint32_t i = 0; i < count; i++)
            hg_buckets_add(&shares, lines[i].ends[0].x > middle, i);
    struct hg_screen_line *sorted = HG_NEW_RAW(arena, struct hg_screen_line, count);
    if (arena->failed)
        return;

    for (size_t i = 0; i < count; i++)
        sorted[i] = lines[shares.items[i]];
    for (size_t side = 0; side < 2; side++) {
        batches[side].numbers = hg_buckets_get(&shares, side);
        batches[side].lines = sorted + shares.starts[side];
    }
}

static void cut_batch(void *shared, size_t side, int thread)
{
    (void)thread;
    struct line_batch *batch = (struct line_batch *)shared + side;
    batch->visible = hg_cut_lines(batch->seen, batch->lines, batch->numbers.count, batch->progress, &batch->memory);
    for (size_t i = 0; i < batch->visible.count; i++)
        batch->visible.items[i].line = batch->numbers.items[batch->visible.items[i].line];
}

static struct hg_stretch_list merge_stretches(struct hg_stretch_list a, struct hg_stretch_list b,
                                              struct hg_arena *arena)
{
    struct hg_stretch_list merged = {0};
    if (!HG_RESERVE(arena, &merged, a.count + b.count) || !merged.items)
        return merged;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        const bool is_a_first = j == b.count || (i < a.count && a.items[i].line < b.items[j].line);
        merged.items[merged.count++] = is_a_first ? a.items[i++] : b.items[j++];
    }
    return merged;
}

struct hg_stretch_list hg_find_visible(const struct hg_occluders *occluders, const struct hg_camera *camera,
                                       const struct hg_screen_line *lines, size_t count, struct hg_arena *arena)
{
    if (count == 0)
        return (struct hg_stretch_list){0};

    struct hg_arena scratch = {0};
    struct hg_screen_occluders seen = {occluders, camera, hg_project_mesh(occluders->mesh, camera, &scratch), NULL};
    struct line_batch batches[2] = {{.seen = &seen, .progress = occluders->progress}, {.seen = &seen}};
    project_meshlets(&seen, &scratch);
    share_out(lines, count, batches, &scratch);
    if (!scratch.failed)
        hg_parallel(cut_batch, batches, batches[1].numbers.count ? 2 : 1, occluders->threads);
    const struct hg_stretch_list visible = merge_stretches(batches[0].visible, batches[1].visible, arena);

    for (int side = 0; side < 2; side++)
        hg_arena_adopt(&scratch, &batches[side].memory);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return visible;
}
