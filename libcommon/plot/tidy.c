#include "plot/tidy.h"

#include "base/buckets.h"
#include "lines/visibility/coincident.h"
#include "plot/trails.h"

/* In steps. Rounding may put two lines that were one this far apart. */
static const double rounding_reach = 2;

void hg_pen_lines_add(struct hg_pen_lines *lines, struct hg_pen_line line, struct hg_arena *arena)
{
    for (int end = 0; end < 2; end++)
        line.ends[end] = (struct hg_vec2){round(line.ends[end].x), round(line.ends[end].y)};
    if (!hg_same_point(line.ends[0], line.ends[1]))
        HG_PUSH(arena, lines, line);
}

static struct hg_pen_lines drop_coincident(struct hg_pen_lines lines, double reach, struct hg_arena *arena)
{
    struct hg_pen_lines kept = {0};
    struct hg_screen_line *flat = HG_NEW(arena, struct hg_screen_line, lines.count);
    bool *yields = HG_NEW(arena, bool, lines.count);
    if (arena->failed || !lines.items)
        return kept;
    for (size_t i = 0; i < lines.count; i++) {
        for (int end = 0; end < 2; end++)
            flat[i].ends[end] = (struct hg_screen_point){lines.items[i].ends[end].x, lines.items[i].ends[end].y, 0};
        yields[i] = lines.items[i].is_hidden;
    }

    const struct hg_stretch_list left = hg_drop_coincident_yielding(flat, yields, lines.count, reach, arena);
    for (size_t i = 0; i < left.count; i++) {
        struct hg_pen_line line = lines.items[left.items[i].line];
        hg_segment_trim(line.ends, left.items[i].interval);
        hg_pen_lines_add(&kept, line, arena);
    }
    return kept;
}

static void tidy_once(struct hg_pen_lines all, struct hg_tolerances tolerances, struct hg_pen_paths *layers,
                      size_t layer_count, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    const struct hg_pen_lines lines = drop_coincident(all, fmax(tolerances.merge, rounding_reach), &scratch);
    struct hg_pen_line *own = HG_NEW_RAW(&scratch, struct hg_pen_line, lines.count);
    struct hg_buckets by_layer = hg_buckets_start(layer_count, &scratch);
    while (hg_buckets_pass(&by_layer, &scratch))
        for (uint32_t i = 0; i < lines.count; i++)
            hg_buckets_add(&by_layer, lines.items[i].layer, i);

    for (size_t layer = 0; layer < layer_count && !scratch.failed; layer++) {
        const struct hg_bucket members = hg_buckets_get(&by_layer, layer);
        for (size_t i = 0; i < members.count; i++)
            own[i] = lines.items[members.items[i]];
        layers[layer] = hg_trails_join(own, members.count, tolerances.merge, arena);
        for (size_t i = 0; i < layers[layer].count; i++)
            hg_pen_path_simplify(&layers[layer].items[i], tolerances.simplify, &scratch);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}

struct hg_pen_paths *hg_tidy_lines(struct hg_pen_lines lines, size_t layer_count, struct hg_tolerances tolerances,
                                   struct hg_arena *arena)
{
    struct hg_pen_paths *layers = HG_NEW(arena, struct hg_pen_paths, layer_count);
    if (!layers)
        return NULL;
    tidy_once(lines, tolerances, layers, layer_count, arena);

    /* Simplifying may lay one path on another, as when a thin loop collapses. A second pass moves nothing. */
    struct hg_pen_lines simplified = {0};
    for (uint32_t layer = 0; layer < layer_count; layer++) {
        for (size_t p = 0; p < layers[layer].count; p++) {
            const struct hg_pen_path path = layers[layer].items[p];
            for (size_t i = 1; i < path.count; i++)
                HG_PUSH(arena, &simplified, (struct hg_pen_line){{path.points[i - 1], path.points[i]}, layer, false});
        }
    }
    tidy_once(simplified, (struct hg_tolerances){0, 0}, layers, layer_count, arena);
    return layers;
}
