/*
 * The pixels of a line, one for each step along its dominant axis. They are Bresenham's, but found from the line's
 * true ends. The reference image is drawn and traced with this one walk.
 */
#ifndef HG_LINES_VISIBILITY_BRESENHAM_H
#define HG_LINES_VISIBILITY_BRESENHAM_H

#include "scene/camera.h"

struct hg_walk {
    int count;  /* of steps; at least 1 */
    bool steep; /* y is the dominant axis */
    int first, direction;
    double major, major_span, minor, minor_span; /* the line's start and extent along the two axes */
};

struct hg_walk_pixel {
    int x, y;
    double t; /* where the line comes nearest to the pixel's centre, from 0 to 1 */
};

/* `scale_x` and `scale_y` turn the picture's pixels into those of the image that is walked. */
static inline struct hg_walk hg_walk_line(const struct hg_screen_point ends[2], double scale_x, double scale_y)
{
    const double start[2] = {ends[0].x * scale_x, ends[0].y * scale_y};
    const double span[2] = {ends[1].x * scale_x - start[0], ends[1].y * scale_y - start[1]};
    const bool steep = fabs(span[1]) > fabs(span[0]);
    const int first = hg_floor(start[steep]);
    const int last = hg_floor(start[steep] + span[steep]);
    const int direction = last < first ? -1 : 1;
    return (struct hg_walk){(last - first) * direction + 1,
                            steep,
                            first,
                            direction,
                            start[steep],
                            span[steep],
                            start[!steep],
                            span[!steep]};
}

static inline struct hg_walk_pixel hg_walk_step(const struct hg_walk *walk, int step)
{
    const int major = walk->first + step * walk->direction;
    const double t = hg_clamp((major + 0.5 - walk->major) / walk->major_span, 0, 1);
    const int minor = hg_floor(walk->minor + t * walk->minor_span);
    return walk->steep ? (struct hg_walk_pixel){minor, major, t} : (struct hg_walk_pixel){major, minor, t};
}

#endif
