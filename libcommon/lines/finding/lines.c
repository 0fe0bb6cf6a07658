#include "lines/finding/lines.h"

#define HG_RECORD struct hg_important_edges
#define MEMBERS                                                                               \
    HG_ARRAY("ends", HG_F64, 6, lines, count), HG_ARRAY("origin", HG_U32, 6, origins, count), \
        HG_OPTIONAL("mark", HG_U8, 3, marks, count)
const struct hg_layout hg_important_layout = HG_LAYOUT("LINE", "important edges", "refimg", MEMBERS);
const struct hg_layout hg_marks_layout = HG_LAYOUT("MARK", "hatching", "meshhatch", MEMBERS);
#undef HG_RECORD

void hg_line_list_mark(struct hg_line_list *list, struct hg_line_mark mark, struct hg_arena *arena)
{
    while (list->marks.count < list->lines.count && !arena->failed)
        HG_PUSH(arena, &list->marks, list->marks.count + 1 < list->lines.count ? HG_PLAIN_MARK : mark);
}

void hg_line_list_append(struct hg_line_list *list, const struct hg_important_edges *more, uint32_t first_node,
                         struct hg_arena *arena)
{
    for (size_t i = 0; i < more->count; i++) {
        struct hg_line_origin origin = more->origins[i];
        origin.nodes[0] += first_node;
        origin.nodes[1] += first_node;
        HG_PUSH(arena, &list->lines, more->lines[i]);
        HG_PUSH(arena, &list->origins, origin);
        if (more->marks)
            hg_line_list_mark(list, more->marks[i], arena);
    }
}

struct hg_important_edges hg_line_list_finish(struct hg_line_list *list, struct hg_arena *arena)
{
    if (list->marks.count)
        hg_line_list_mark(list, HG_PLAIN_MARK, arena);
    if (arena->failed)
        return (struct hg_important_edges){0};
    return (struct hg_important_edges){list->lines.count, list->lines.items, list->origins.items, list->marks.items};
}

bool hg_lines_get(const struct hg_frame *frame, const struct hg_layout *layout, const struct hg_scene *scene,
                  struct hg_important_edges *edges, struct hg_error *error)
{
    if (!hg_frame_get(frame, layout, edges, error))
        return false;

    bool valid = edges->count < HG_NONE / 2;
    for (size_t i = 0; i < edges->count; i++)
        valid &= hg_in_range(edges->lines[i].ends[0]) && hg_in_range(edges->lines[i].ends[1]) &&
                 edges->origins[i].object < scene->object_count;
    return hg_layout_check(layout, valid, "an end is not finite, or an object is not in OBJS", error);
}

bool hg_edges_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_important_edges *edges,
                  struct hg_error *error)
{
    return hg_lines_get(frame, &hg_important_layout, scene, edges, error);
}
