#include "plot/paths.h"

/* A stretch of more points than this is split near its middle, or a long zigzag would take quadratic time. */
enum { LONG_STRETCH = 512 };

void hg_pen_path_reverse(struct hg_pen_path path)
{
    for (size_t i = 0; i < path.count / 2; i++) {
        const struct hg_vec2 point = path.points[i];
        path.points[i] = path.points[path.count - 1 - i];
        path.points[path.count - 1 - i] = point;
    }
}

void hg_pen_path_rotate(struct hg_pen_path path, size_t first)
{
    const size_t corners = path.count - 1;
    hg_pen_path_reverse((struct hg_pen_path){path.points, first});
    hg_pen_path_reverse((struct hg_pen_path){path.points + first, corners - first});
    hg_pen_path_reverse((struct hg_pen_path){path.points, corners});
    path.points[corners] = path.points[0];
}

/* Where to split the stretch between two points; `from` if their chord will do. */
static size_t find_split(const struct hg_vec2 *points, size_t from, size_t to, double tolerance)
{
    const size_t rim = to - from > LONG_STRETCH ? (to - from) / 8 : 0;
    bool strays = hg_same_point(points[from], points[to]);
    size_t split = from;
    double furthest = -1;
    for (size_t i = from + 1; i < to; i++) {
        /* To the segment, not to its line: a path may overshoot and come back. */
        const double distance = hg_distance_to_segment(points[i], points[from], points[to]);
        strays |= distance > tolerance;
        if (distance > furthest && i >= from + rim && i <= to - rim) {
            furthest = distance;
            split = i;
        }
    }
    return strays ? split : from;
}

/* Douglas and Peucker's method, from the start of the path on, so that it can write over what it has passed. */
void hg_pen_path_simplify(struct hg_pen_path *path, double tolerance, struct hg_arena *scratch)
{
    size_t *ahead = HG_NEW_RAW(scratch, size_t, path->count);
    if (!ahead)
        return;

    size_t waiting = 0;
    size_t kept = 1;
    ahead[waiting++] = path->count - 1;
    for (size_t from = 0; waiting;) {
        const size_t split = find_split(path->points, from, ahead[waiting - 1], tolerance);
        if (split != from) {
            ahead[waiting++] = split;
        } else {
            from = ahead[--waiting];
            path->points[kept++] = path->points[from];
        }
    }
    path->count = kept;
}
