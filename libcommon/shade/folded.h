/* Shades folded paper: a colour or pattern for each side, lighting by the normal, and the pseudo-brightness B'. */
#ifndef HG_SHADE_FOLDED_H
#define HG_SHADE_FOLDED_H

#include "mesh/paper_sides.h"
#include "paint/base_colour.h"
#include "paint/lights.h"
#include "paint/span.h"
#include "paint/texture.h"
#include "raster/stacking.h"

extern const struct hg_option hg_folded_options[];

struct hg_paper_side {
    vec3s colour;
    const struct hg_texture *pattern; /* NULL for none */
    bool keeps_colours;
    vec3s pattern_ink;
    struct hg_vec2 origin, tiles; /* where the tiles start on the sheet, and how many there are to a unit of it */
};

struct hg_dyed_sheet {
    const struct hg_folded_settings *settings;
    struct hg_box bounds;          /* unfolded */
    struct hg_paper_side sides[2]; /* front and back */
};

static inline struct hg_vec2 hg_side_tile_place(const struct hg_paper_side *side, struct hg_vec2 point)
{
    return (struct hg_vec2){(point.x - side->origin.x) * side->tiles.x, (point.y - side->origin.y) * side->tiles.y};
}

/* What holds for every view of a scene. */
struct hg_folded_shader {
    const struct hg_scene *scene;
    const struct hg_dyed_sheet *sheets; /* of each part */
    const float *surplus;               /* of mountains over valleys at each corner of paper: see shade/surplus.h */
    const struct hg_vec2 *points;       /* on the sheet, of each paper triangle's three corners */
    bool has_relief;
    struct hg_paper_sides sides;             /* only with relief */
    const struct hg_corner_normals *normals; /* the same, and of one pose */
};

bool hg_folded_prepare(const struct hg_context *context, const struct hg_part_base *bases,
                       struct hg_folded_shader *shader, struct hg_error *error);

/* After that, and whenever the vertices have moved. */
bool hg_folded_pose(const struct hg_context *context, struct hg_folded_shader *shader, struct hg_error *error);

/* One face, from the side that is seen. */
struct hg_leaf {
    const struct hg_paper_side *side;
    bool is_paper;
    float facing; /* 1 for the front. From behind, -1: mountains are valleys there */
    float weight; /* w_b */
    vec3s lights; /* at its corners: they multiply the colour */
    float glow;   /* see paper_shade in shaders/meshshade.glsl */
};

struct hg_leaf hg_folded_leaf(const struct hg_folded_shader *shader, const struct hg_stacking *stacking,
                              const struct hg_lighting *lighting, uint32_t face);

/* Sets the colours of a span that sees one face. A face that is not paper gets its side's colour and the light. */
void hg_folded_shade(const struct hg_folded_shader *shader, const struct hg_stacking *stacking,
                     const struct hg_lighting *lighting, uint32_t face, struct hg_span *span);

#endif
