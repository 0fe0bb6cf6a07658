/* The options of a pipe's stages as the window shows them: which there are, what each comes to, and where it is kept.
 */
#ifndef HG_EDIT_TUNING_H
#define HG_EDIT_TUNING_H

#include "stages/planner/planner.h"
#include "viewer/edit/document.h"

/* What is being tuned. */
struct hg_tuning {
    struct hg_document *document;
    struct hg_pipe pipes[2];      /* the stages that ran, in any two parts */
    const struct hg_scene *scene; /* that they made, or NULL */
    struct hg_view view;          /* what the options of the lens show and change; they are no keys of the document */
    const char *object;           /* the name of the chosen one; NULL for the whole picture */
};

struct hg_option_list {
    const struct hg_option **items;
    size_t count;
    size_t capacity;
};

/* The few options that matter most, and then a group for each stage of the registry. */
enum { HG_TUNING_GROUPS = 1 + HG_STAGE_COUNT };

/*
 * Fills the groups with all that a scene can hold, or with a chosen object, all that this can. An option that several
 * stages take is in the first of them that the pipe has. Those of stages that an option can call for are there too.
 */
void hg_tuning_gather(const struct hg_tuning *tuning, struct hg_option_list options[HG_TUNING_GROUPS],
                      struct hg_arena *arena);

/* Whether each word of a search is in the option's name, help or choices. A hyphen parts words, and case is ignored. */
bool hg_option_matches(const struct hg_option *option, const char *search);

struct hg_tuning_value {
    const char *text; /* "" if the option has no value */
    bool is_own;      /* it is the key that hg_tuning_set writes, so there is something to reset */
};

/* What is in force: the object's value, the document's, the input's, the style's preset, or else the default. */
struct hg_tuning_value hg_tuning_value(const struct hg_tuning *tuning, const struct hg_option *option,
                                       struct hg_arena *arena);

/* Edits the document, or the tuning's view. NULL or "" resets. A relative path starts from the document's folder. */
bool hg_tuning_set(struct hg_tuning *tuning, const struct hg_option *option, const char *text, struct hg_error *error);

bool hg_is_view_option(const struct hg_option *option);

/* How many objects have a value of their own, and so ignore that of the whole picture. */
size_t hg_tuning_exceptions(const struct hg_scene *scene, const struct hg_option *option);

/* HG_NONE if there is no scene, no name or no such object. */
uint32_t hg_object_named(const struct hg_scene *scene, const char *name);

#endif
