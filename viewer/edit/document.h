/*
 * What the viewer edits: the lines of a .scene file. An edit changes only its own line, so the user's comments and
 * order are kept. Any other input becomes a scene that has it as its [input].
 */
#ifndef HG_EDIT_DOCUMENT_H
#define HG_EDIT_DOCUMENT_H

#include "base/arena.h"

/* [kind name] */
struct hg_section {
    const char *kind;
    const char *name; /* "" if it has none */
};

#define HG_SCENE_SECTION ((struct hg_section){"scene", ""})

struct hg_scene_line {
    const char *text;
    struct hg_section section; /* that it is in; of no kind before the first */
    bool is_heading;
    const char *key, *value; /* NULL for a heading, a comment or a blank. A path is absolute here */
    const char *folder;      /* that a path in the text starts from */
};

/* Lines never change, so a state of a document is cheap to keep and to compare. */
struct hg_draft {
    const struct hg_scene_line *const *lines;
    size_t count;
};

/* Its memory lasts until it is freed. If that runs out, edits are lost and the arena has failed. */
struct hg_document {
    struct hg_draft draft;
    const char *folder; /* absolute, with a slash at its end: that of the file that was read last */
    struct hg_arena memory;
};

/* The document must be zeroed or open. On failure, it is as it was. */
bool hg_document_open(struct hg_document *document, const char *path, struct hg_error *error);
void hg_document_free(struct hg_document *document);

/* Every [scene] section is one and the same, whatever its name. */
bool hg_line_is_in(const struct hg_scene_line *line, struct hg_section section);

/* The last value of a key in the sections of this kind and name; NULL if there is none. */
const char *hg_document_get(const struct hg_document *document, struct hg_section section, const char *key);

/* Changes the last such line, or adds one, with its section if need be. NULL takes the key out. A path is absolute. */
void hg_document_set(struct hg_document *document, struct hg_section section, const char *key, const char *value);

/* As hg_document_set, within some lines of one section, for where sections or keys repeat. */
void hg_document_set_within(struct hg_document *document, size_t first, size_t count, const char *key,
                            const char *value);

/* Takes out some lines, and a blank one before them. */
void hg_document_cut(struct hg_document *document, size_t first, size_t count);

/* Takes out all the sections of this kind and name. */
void hg_document_remove(struct hg_document *document, struct hg_section section);

/* The same, but only if they hold no key. */
void hg_document_prune(struct hg_document *document, struct hg_section section);

/* The section that sets one object's options. */
struct hg_section hg_object_section(const char *object, struct hg_arena *arena);

/* Whether a key's value is the path of a file or a folder. */
bool hg_key_is_path(const char *key, const char *value);

/* As a file in `folder`, which is absolute, must have it; for NULL, with absolute paths. Each line keeps its number. */
const char *hg_document_text(const struct hg_document *document, const char *folder, struct hg_arena *arena);

bool hg_drafts_equal(struct hg_draft a, struct hg_draft b);

#endif
