/* Lines in space, as the stages hand them on. */
#ifndef HG_LINES_FINDING_LINES_H
#define HG_LINES_FINDING_LINES_H

#include "scene/frame.h"
#include "scene/scene.h"

/* Bits, in the order of the --edges list. */
enum hg_edge_kind {
    HG_SILHOUETTE = 1,
    HG_CREASE = 2,
    HG_BOUNDARY = 4,
    HG_MATERIAL = 8,
    HG_INTERSECTION = 16,
    HG_ISOLINE = 32
};

/* The next of that list: between two areas of colour. In a stream, such a line is one between materials. */
enum { HG_COLOUR_BORDER = 64 };

/* Added to the kinds of a stroke, and to a segment's touches, where the line is out of sight. */
enum { HG_HIDDEN = 64 };

/* The kind of a line whose mark says more. Those kinds are the rest of the --edges list, and hatching. */
enum { HG_MARKED = 128 };

enum hg_mark_kind {
    HG_UNMARKED,
    HG_SUGGESTIVE,
    HG_RIDGE_LINE,
    HG_VALLEY_LINE,
    HG_APPARENT,
    HG_TANGENT,
    HG_SHADOW_LINE,
    HG_HATCH,

    /* The lines of a crease pattern. */
    HG_BORDER_MARK,
    HG_CUT_MARK,
    HG_MOUNTAIN_MARK,
    HG_VALLEY_MARK,
    HG_UNASSIGNED_MARK,
    HG_FLAT_MARK
};

enum { HG_CREASE_KINDS = HG_FLAT_MARK - HG_BORDER_MARK + 1 };

static inline bool hg_marks_crease(unsigned kind)
{
    return kind >= HG_BORDER_MARK && kind <= HG_FLAT_MARK;
}

/* In the --edges list. */
static inline unsigned hg_mark_bit(enum hg_mark_kind kind)
{
    return (unsigned)HG_COLOUR_BORDER << kind;
}

struct hg_line_mark {
    uint8_t kind;
    uint8_t weights[2]; /* at its ends, in 255ths of the full width */
};

#define HG_PLAIN_MARK ((struct hg_line_mark){HG_UNMARKED, {UINT8_MAX, UINT8_MAX}})

/* It runs from ends[0] to ends[1], the way that a brush would draw it in any frame. */
struct hg_line {
    struct hg_vec3 ends[2];
};

/* What a line is, apart from where. */
struct hg_line_origin {
    uint32_t nodes[2]; /* lines that meet in space share a node */
    uint32_t faces[2]; /* that it lies on, and that cannot hide it; the second may be HG_NONE */
    uint32_t object;
    uint32_t kinds;
};

/* They carry their own positions, so that a line need not be an edge of the mesh. */
struct hg_important_edges {
    size_t count;
    const struct hg_line *lines;
    const struct hg_line_origin *origins;
    const struct hg_line_mark *marks; /* NULL if all are plain */
};

/* The second is of the lines that a stage before refimg has made, for refimg to take in. */
extern const struct hg_layout hg_important_layout, hg_marks_layout;

static inline struct hg_line_mark hg_mark_of(const struct hg_important_edges *edges, size_t line)
{
    return edges->marks ? edges->marks[line] : HG_PLAIN_MARK;
}

struct hg_line_list {
    HG_LIST(struct hg_line) lines;
    HG_LIST(struct hg_line_origin) origins;
    HG_LIST(struct hg_line_mark) marks; /* as far as the last that is not plain */
};

/* If memory runs out in any of these, the arena has failed. This marks the last line. */
void hg_line_list_mark(struct hg_line_list *list, struct hg_line_mark mark, struct hg_arena *arena);

/* `first_node` is added to their nodes. */
void hg_line_list_append(struct hg_line_list *list, const struct hg_important_edges *more, uint32_t first_node,
                         struct hg_arena *arena);

struct hg_important_edges hg_line_list_finish(struct hg_line_list *list, struct hg_arena *arena);

static inline void hg_line_reverse(struct hg_line *line, struct hg_line_origin *origin)
{
    const uint32_t first = origin->nodes[0];
    *line = (struct hg_line){{line->ends[1], line->ends[0]}};
    origin->nodes[0] = origin->nodes[1];
    origin->nodes[1] = first;
}

bool hg_lines_get(const struct hg_frame *frame, const struct hg_layout *layout, const struct hg_scene *scene,
                  struct hg_important_edges *edges, struct hg_error *error);

/* Those of hg_important_layout. */
bool hg_edges_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_important_edges *edges,
                  struct hg_error *error);

/* Lines are kept this far outside the picture, in pixels, so that a stroke leaves it at full width. */
static inline double hg_line_margin(const struct hg_camera *camera)
{
    return 1 + 40 * hg_camera_unit(camera);
}

#endif
