/* Fixes graftals to a scene's faces, and takes them away. */
#ifndef HG_GRAFTAL_PLACE_H
#define HG_GRAFTAL_PLACE_H

#include "graftal/kinds.h"
#include "graftal/requests.h"

/* `folder` is NULL if the command line names none. The library lives in the context's memory. */
typedef bool hg_library_loader(const char *folder, const struct hg_context *context, struct hg_library *library,
                               struct hg_error *error);

/*
 * Does what the settings ask, and lists the scene chunks that change, in the context's memory. Among them are the
 * scene's settings without those that have now been carried out, so that a stored result is never decorated twice.
 * `frame` is needed only for --graftal-pixel, and has its camera set up.
 */
bool hg_graftals_place(const struct hg_context *context, hg_library_loader *load_library, const struct hg_frame *frame,
                       struct hg_chunk_list *chunks, struct hg_error *error);

#endif
