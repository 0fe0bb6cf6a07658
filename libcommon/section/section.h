/* A section: what is left of a scene once a plane has cut some of it away, with a cap on each solid that is cut. */
#ifndef HG_SECTION_SECTION_H
#define HG_SECTION_SECTION_H

#include "scene/settings.h"

/* The caps have this material, and each solid's are a part of their own. */
#define HG_CAP_MATERIAL "section"

/* No file has this key. It takes the place of `section` in a stream that has been cut. */
#define HG_CAPPED_KEY "capped"

extern const struct hg_option hg_section_options[];

/* The first object that each is true of; or HG_NONE. */
struct hg_section_doubts {
    uint32_t open;       /* it is cut and has no inside, so it gets no cap */
    uint32_t with_holes; /* it is capped as if they were filled */
    uint32_t paper;      /* which is left whole */
};

/*
 * The result has no mesh if no object has a section. Else it has the parts and the materials too, and lives in the
 * context's memory. A cut that leaves nothing is an error.
 */
bool hg_section_cut(const struct hg_context *context, struct hg_scene *made, struct hg_section_doubts *doubts,
                    struct hg_error *error);

/* For each part, whether it is a cap. NULL if none is, or if memory runs out. */
const bool *hg_find_caps(const struct hg_scene *scene, struct hg_arena *arena);

#endif
