/* Which shader each object gets. */
#ifndef HG_SHADE_SHADERS_H
#define HG_SHADE_SHADERS_H

#include "scene/settings.h"

/* In the order of the option's choices. */
enum hg_shader {
    HG_SHADER_AUTO,
    HG_SHADER_PAPER,
    HG_SHADER_FLAT,
    HG_SHADER_GOURAUD,
    HG_SHADER_PHONG,
    HG_SHADER_TOON,
    HG_SHADER_MATTE,
    HG_SHADER_NONE,
};

extern const struct hg_option hg_shader_options[];

/* --paper, --toon and the rest: shorthands of meshshade's own, where --paper is not the colour of a print's sheet. */
extern const struct hg_option hg_shader_flags[];

/* One for each object, and none of them auto; NULL on failure. */
const enum hg_shader *hg_shaders_choose(const struct hg_context *context, struct hg_error *error);

#endif
