/*
 * What a pen draws. Coordinates are whole numbers of steps, from 0 up, which a file holds exactly. So points that meet
 * are equal, and what is measured here is what a reader of the file measures.
 */
#ifndef HG_PLOT_PATHS_H
#define HG_PLOT_PATHS_H

#include "base/arena.h"
#include "base/extent.h"

/* Its ends differ. */
struct hg_pen_line {
    struct hg_vec2 ends[2];
    uint32_t layer;
    bool is_hidden;
};

/* At least two points. A loop ends on its first. */
struct hg_pen_path {
    struct hg_vec2 *points;
    size_t count;
};

/* In the order in which they are drawn. */
struct hg_pen_paths {
    struct hg_pen_path *items;
    size_t count;
    size_t capacity;
};

static inline struct hg_vec2 hg_pen_path_end(struct hg_pen_path path)
{
    return path.points[path.count - 1];
}

static inline bool hg_pen_path_is_loop(struct hg_pen_path path)
{
    return hg_same_point(path.points[0], hg_pen_path_end(path));
}

/* Makes it run the other way. */
void hg_pen_path_reverse(struct hg_pen_path path);

/* Makes a loop start and end at its point `first`. */
void hg_pen_path_rotate(struct hg_pen_path path, size_t first);

/*
 * Drops points, and keeps both ends. No point of the old path is further than `tolerance` from the new one, nor the
 * other way round. If memory runs out, the arena has failed.
 */
void hg_pen_path_simplify(struct hg_pen_path *path, double tolerance, struct hg_arena *scratch);

#endif
