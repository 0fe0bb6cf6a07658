/*
 * Finishing touches: the keys of a scene that only the stages which draw heed, such as an ink or a line's width. When
 * nothing else changes, the scene that has been loaded can be given them, and no model is read again.
 */
#ifndef HG_EDIT_TOUCHES_H
#define HG_EDIT_TOUCHES_H

#include "base/names.h"
#include "stages/planner/planner.h"

struct hg_finishing_touch {
    const char *objects; /* the name of its [object] section; NULL in [scene] */
    const char *key, *value;
};

/* A scene's text, sorted. */
struct hg_touches {
    HG_LIST(struct hg_finishing_touch) list;
    const char *rest; /* all the other keys, as one text. NULL if the scene cannot be read */
};

/* `loading` has the stages that must run again when one of their keys changes. The result lives in the arena. */
struct hg_touches hg_touches_find(const char *text, const struct hg_pipe *loading, const struct hg_pipe *drawing,
                                  struct hg_arena *arena);

/*
 * The settings to put after those of a scene that was loaded with `old`, for it to be drawn as one with `wanted`.
 * False if there are none that would do: more than touches have changed, or one is gone or names no object.
 */
bool hg_touches_settings(const struct hg_touches *old, const struct hg_touches *wanted, const struct hg_scene *scene,
                         struct hg_arena *arena, struct hg_setting_list *settings);

#endif
