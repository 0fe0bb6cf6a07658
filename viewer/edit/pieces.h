/*
 * Pieces: what the window arranges. One is a [model], all of a scene's only [input], or an object or a group of objects
 * within those. It is known by the name that an [object] section would give it.
 */
#ifndef HG_EDIT_PIECES_H
#define HG_EDIT_PIECES_H

#include "base/names.h"
#include "scene/scene.h"
#include "viewer/edit/document.h"

/* The name of the piece that an [input] is. No object can have it. */
#define HG_INPUT_PIECE ""

/* The lines of one section, from its heading. */
struct hg_line_span {
    size_t first, count;
};

struct hg_span_list {
    struct hg_line_span *items;
    size_t count;
    size_t capacity;
};

/* From the last to the first, so that an edit to one leaves the rest where they are. `name` may be NULL for all. */
struct hg_span_list hg_sections_named(const struct hg_document *document, const char *kind, const char *name,
                                      struct hg_arena *arena);

/* The last value of a key in them, or NULL. */
const char *hg_span_value(const struct hg_document *document, struct hg_line_span lines, const char *key);

/* The name of the piece that a section is for. A [model] with no name goes by its file. */
const char *hg_span_piece(const struct hg_document *document, struct hg_line_span lines, struct hg_arena *arena);

/* A document, and the scene that it last made. That may be of an earlier draft, or NULL. */
struct hg_tableau {
    struct hg_document *document;
    const struct hg_scene *scene;
    struct hg_arena *arena;
};

/* The pieces that lie directly within one; for NULL, the outermost. */
struct hg_names hg_pieces_within(const struct hg_tableau *tableau, const char *piece);

/* Whether a name is a piece's own, or that of something in it. */
bool hg_is_within(const char *name, const char *piece);

/* The outermost objects and groups that no [model] has brought. */
struct hg_names hg_input_pieces(const struct hg_tableau *tableau);

/* The piece that this one lies directly within, or NULL. */
const char *hg_piece_parent(const struct hg_tableau *tableau, const char *piece);

/* What a click on an object chooses: the outermost piece that holds it, or if that is chosen, the next one in. */
const char *hg_piece_choose(const struct hg_tableau *tableau, const char *object, const char *chosen);

/* Sets the flag of each of the scene's objects that is in a piece. */
void hg_piece_mark(const struct hg_tableau *tableau, const char *piece, bool *is_marked);

/* A flag for each of the scene's objects; NULL if memory runs out. */
bool *hg_no_marks(const struct hg_tableau *tableau);

/* Whether a pattern names some objects of the scene, and only marked ones. */
bool hg_names_only(const struct hg_tableau *tableau, const char *pattern, const bool *is_marked);

/* The sections that say where it is: its [model] or [input], or else any [object] of its name. */
struct hg_span_list hg_piece_sections(const struct hg_tableau *tableau, const char *piece);

/* The last value of a key in those, or NULL. */
const char *hg_piece_value(const struct hg_tableau *tableau, const char *piece, const char *key);

/* Whether it has a [model] or an [input] of its own. */
bool hg_piece_is_whole(const struct hg_tableau *tableau, const char *piece);

/* The other pieces that stand on it, or on those. */
struct hg_names hg_piece_riders(const struct hg_tableau *tableau, const char *piece);

#endif
