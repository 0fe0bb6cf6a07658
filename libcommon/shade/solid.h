/* Shades solid models: flat, Gouraud and Phong, and the cartoon and technical styles of Massera and Nievas. */
#ifndef HG_SHADE_SOLID_H
#define HG_SHADE_SOLID_H

#include "paint/lights.h"
#include "paint/span.h"
#include "shade/shaders.h"

extern const struct hg_option hg_solid_options[];

/* What holds for every view of a scene. */
struct hg_solid_shader {
    const struct hg_scene *scene;
    const struct hg_finish *finishes;        /* of each part */
    const struct hg_corner_normals *normals; /* of each face, if any object is shaded smoothly */
    const struct hg_vec3 *centres;           /* of each polygon, if any is shaded flat */
};

/* `shaders` has an entry for each object. */
bool hg_solid_prepare(const struct hg_context *context, const enum hg_shader *shaders, struct hg_solid_shader *shader,
                      struct hg_error *error);

/* Sets the colours of a span that sees one face. Either side of a face is lit as its front would be. */
void hg_solid_shade(const struct hg_solid_shader *shader, const struct hg_lighting *lighting, uint32_t face,
                    struct hg_span *span);

#endif
