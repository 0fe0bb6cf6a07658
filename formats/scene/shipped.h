/* The files that come with hanga: its graftals, and the props that any scene can name. */
#ifndef HG_FORMATS_SCENE_SHIPPED_H
#define HG_FORMATS_SCENE_SHIPPED_H

#include "base/names.h"
#include "formats/text/ini.h"

/* The way from an installed copy's programs to its data. The build makes this. */
extern const char hg_data_from_programs[];

/* The folder "graftals" or "props" of this copy. */
const char *hg_shipped_folder(const char *name, struct hg_arena *arena);

/* The names of the props, in order. */
struct hg_names hg_list_props(struct hg_arena *arena);

/* The file that a key such as `file = pine.obj` or `prop = water` names; NULL for any other key. */
const char *hg_model_path(const struct hg_ini *ini, const char *key, const char *value, struct hg_arena *arena);

#endif
