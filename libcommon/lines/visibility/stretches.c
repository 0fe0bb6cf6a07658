#include "lines/visibility/stretches.h"

/* In pixels. A shorter stretch or gap comes from the slack in depth. */
static const double shortest_piece = 0.02;

/* A new stretch is compared with so many of the line's latest. The rest are joined at the end. */
enum { MOST_JOINED = 6 };

static int compare_starts(const void *left, const void *right)
{
    return HG_COMPARE(((const struct hg_interval *)left)->from, ((const struct hg_interval *)right)->from);
}

void hg_add_gaps(uint32_t line, struct hg_interval *hidden, size_t count, double shortest,
                 struct hg_stretch_list *visible, struct hg_arena *arena)
{
    hg_sort(hidden, count, sizeof *hidden, compare_starts);
    double start = 0;
    for (size_t i = 0; i < count;) {
        struct hg_interval merged = hidden[i++];
        for (; i < count && hidden[i].from < merged.to + shortest; i++)
            merged.to = HG_MAX(merged.to, hidden[i].to);
        if (merged.to - merged.from < shortest)
            continue;

        if (merged.from - start >= shortest)
            HG_PUSH(arena, visible, (struct hg_visible_stretch){line, {start, merged.from}});
        start = merged.to;
    }
    if (1 - start >= shortest)
        HG_PUSH(arena, visible, (struct hg_visible_stretch){line, {start, 1}});
}

struct hg_cover hg_cover_start(const struct hg_screen_line *lines, size_t count, struct hg_arena *arena)
{
    struct hg_cover cover = {HG_NEW_RAW(arena, struct hg_line_cover, count), count, .arena = arena};
    for (size_t i = 0; cover.lines && i < count; i++) {
        const double length = hg_screen_distance(lines[i].ends[0], lines[i].ends[1]);
        cover.lines[i] = (struct hg_line_cover){HG_NONE, false, shortest_piece / HG_MAX(length, 4 * shortest_piece)};
    }
    return cover;
}

/* Stretches that overlap are joined at once, so that a line behind many faces is soon known to be all hidden. */
void hg_cover_add(struct hg_cover *cover, uint32_t line, struct hg_interval hidden)
{
    struct hg_line_cover *own = &cover->lines[line];
    uint32_t *link = &own->latest;
    for (int looks = 0; *link != HG_NONE && looks < MOST_JOINED; looks++) {
        struct hg_hidden_stretch *known = &cover->stretches.items[*link];
        if (hidden.from <= known->interval.to && hidden.to >= known->interval.from) {
            hidden =
                (struct hg_interval){HG_MIN(known->interval.from, hidden.from), HG_MAX(known->interval.to, hidden.to)};
            *link = known->earlier;
        } else {
            link = &known->earlier;
        }
    }

    if (hidden.from < own->shortest && 1 - hidden.to < own->shortest) {
        cover->whole_count += !own->is_whole;
        own->is_whole = true;
    } else if (HG_RESERVE(cover->arena, &cover->stretches, 1)) {
        cover->stretches.items[cover->stretches.count] = (struct hg_hidden_stretch){hidden, own->latest};
        own->latest = (uint32_t)cover->stretches.count++;
    }
}

struct hg_stretch_list hg_cover_gaps(const struct hg_cover *cover, struct hg_arena *arena)
{
    struct hg_stretch_list visible = {0};
    struct hg_interval *hidden = HG_NEW_RAW(cover->arena, struct hg_interval, cover->stretches.count);
    for (uint32_t line = 0; line < cover->count && !cover->arena->failed; line++) {
        const struct hg_line_cover *own = &cover->lines[line];
        if (own->is_whole)
            continue;

        size_t count = 0;
        for (uint32_t at = own->latest; at != HG_NONE; at = cover->stretches.items[at].earlier)
            hidden[count++] = cover->stretches.items[at].interval;
        hg_add_gaps(line, hidden, count, own->shortest, &visible, arena);
    }
    return visible;
}
