/*
 * Choices: the few keys of a scene file that choose the pipe which is to draw it. A front end has to know them before
 * any stage runs, and meshscene puts them into the stream, so that a stored one is drawn the same.
 */
#ifndef HG_FORMATS_SCENE_CHOICES_H
#define HG_FORMATS_SCENE_CHOICES_H

#include "formats/text/ini.h"
#include "pipeline/stage/stage.h"

#define HG_STROKES_KEY "strokes"
#define HG_LIBRARY_KEY "graftal-library"

/* No file has this key. It is set in a stream of paper that was made from a scene file, for which `auto` is a print. */
#define HG_FROM_SCENE_KEY "from-scene"

/* What a scene file may say. Lists of tables end with NULL. */
struct hg_scene_rules {
    const struct hg_option *const *stage_tables;  /* keys that go into the stream */
    const struct hg_option *const *source_tables; /* keys that say how a file is read */
    const struct hg_option *style_options;        /* the choices, but for the library */
    const struct hg_option *const *stroke_tables; /* keys of [scene] that choose strokes too */
    bool (*takes_strokes)(const char *style);     /* whether a style is one that may be drawn with or without */
    const struct hg_stage *(*source_of)(const char *path);
};

/* The option behind a choice; NULL for any other key. */
const struct hg_option *hg_find_choice(const struct hg_option *style_options, const char *name);

/*
 * Adds a file's valid choices to a list, in order. The path of a library is resolved. A key about lines chooses
 * strokes, unless the file says otherwise, or names a style that has its own lines for the key to tune.
 */
void hg_add_choices(const struct hg_ini *ini, const struct hg_scene_rules *rules, struct hg_setting_list *choices,
                    struct hg_arena *arena);

#endif
