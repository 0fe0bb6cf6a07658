/* Stretches of lines on the screen: those that are found to be hidden, and the visible ones that are left between. */
#ifndef HG_LINES_VISIBILITY_STRETCHES_H
#define HG_LINES_VISIBILITY_STRETCHES_H

#include "scene/scene.h"

struct hg_screen_line {
    struct hg_screen_point ends[2];
    uint32_t faces[2]; /* that it lies on */
};

struct hg_visible_stretch {
    uint32_t line;
    struct hg_interval interval; /* exactly 0 or 1 where it reaches an end of the line */
};

struct hg_stretch_list {
    struct hg_visible_stretch *items;
    size_t count;
    size_t capacity;
};

/*
 * Appends what lies between a line's hidden stretches, which it sorts and which may overlap. A stretch or a gap that
 * is less than `shortest` of the line does not count.
 */
void hg_add_gaps(uint32_t line, struct hg_interval *hidden, size_t count, double shortest,
                 struct hg_stretch_list *visible, struct hg_arena *arena);

struct hg_hidden_stretch {
    struct hg_interval interval;
    uint32_t earlier; /* of the same line, or HG_NONE */
};

struct hg_line_cover {
    uint32_t latest; /* of its stretches; HG_NONE if it has none */
    bool is_whole;
    double shortest; /* the share of it that counts as a stretch or a gap */
};

/* What is known to be hidden of each of some lines. */
struct hg_cover {
    struct hg_line_cover *lines;
    size_t count, whole_count;
    HG_LIST(struct hg_hidden_stretch) stretches;
    struct hg_arena *arena;
};

/* With nothing hidden. If memory runs out in any of these, the arena has failed. */
struct hg_cover hg_cover_start(const struct hg_screen_line *lines, size_t count, struct hg_arena *arena);
void hg_cover_add(struct hg_cover *cover, uint32_t line, struct hg_interval hidden);

/* In order of the lines, and along each. */
struct hg_stretch_list hg_cover_gaps(const struct hg_cover *cover, struct hg_arena *arena);

#endif
