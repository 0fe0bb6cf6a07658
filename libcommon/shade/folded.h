/* Shades folded paper: a colour or pattern for each side, lighting by the normal, and the pseudo-brightness B'. */
#ifndef HG_SHADE_FOLDED_H
#define HG_SHADE_FOLDED_H

#include "paint/coat.h"
#include "paint/lights.h"
#include "paint/span.h"
#include "paint/texture.h"
#include "raster/stacking.h"

extern const struct hg_option hg_folded_options[];

/* What holds for every view of a scene. */
struct hg_folded_shader {
    const struct hg_scene *scene;
    const struct hg_dyed_sheet *sheets; /* of each part */
    const float *surplus;               /* of mountains over valleys at each vertex, seen from the front */
    const struct hg_vec2 *points;       /* on the sheet, of each paper triangle's three corners */
};

bool hg_folded_prepare(const struct hg_context *context, struct hg_folded_shader *shader, struct hg_error *error);

/* Sets the colours of a span that sees one face. A face that is not paper gets its side's colour and the light. */
void hg_folded_shade(const struct hg_folded_shader *shader, const struct hg_stacking *stacking,
                     const struct hg_lighting *lighting, uint32_t face, struct hg_span *span);

#endif
