/* Colour blocks: the inks, pattern and grain that each object is printed with. */
#ifndef HG_PAINT_BLOCK_H
#define HG_PAINT_BLOCK_H

#include "base/noise.h"
#include "form/reading.h"
#include "paint/backdrop.h"
#include "paint/base_colour.h"
#include "paint/texture.h"
#include "paint/tones.h"
#include "scene/anchor.h"

struct hg_block_settings {
    struct hg_ink shade_ink;
    double noise, wood_grain;
    const char *noise_texture;
    double noise_size, pattern_size; /* in radii of the object */
    double pattern_angle;            /* degrees */
    bool pattern_roll;
};

extern const struct hg_option hg_block_options[];

/* What holds for an object in every frame. */
struct hg_colour_block {
    const struct hg_block_settings *settings;
    const struct hg_base_colour_settings *base;
    const struct hg_gradation_settings *gradation;
    const struct hg_anchor *anchor;
    bool is_among_paper;  /* whose white side is shaded with a blush */
    bool has_own_shading; /* the user has chosen that */
    struct hg_vec3 up;
    const struct hg_texture *pattern, *noise; /* NULL for none, and for the built-in mottle */
    bool pattern_keeps_colours;
    vec3s pattern_ink;
};

static inline bool hg_block_has_tones(const struct hg_colour_block *block)
{
    return block->gradation->shading == HG_SHADING_TONES;
}

struct hg_sides {
    struct hg_ramp ramps[2]; /* front and back */
    bool differ;
};

struct hg_colour_blocks {
    struct hg_colour_block *blocks;          /* of each object */
    const struct hg_sides *sides;            /* of each part */
    const struct hg_anchor *anchors;         /* of each object */
    const struct hg_corner_normals *normals; /* of each face, if any object has tones */
};

bool hg_blocks_prepare(const struct hg_context *context, const struct hg_palette *palette,
                       struct hg_colour_blocks *blocks, struct hg_error *error);

/* Normals take long to find, and so outlast a change of ink. It starts zeroed, and is dropped when the mesh changes. */
struct hg_kept_normals {
    const struct hg_corner_normals *normals;
    const char *settings; /* that they were found with */
    struct hg_arena memory;
};

void hg_kept_normals_drop(struct hg_kept_normals *kept);

/* Gives them their anchors and normals. */
bool hg_blocks_pose(const struct hg_context *context, struct hg_reading reading, struct hg_kept_normals *kept,
                    struct hg_colour_blocks *blocks, struct hg_error *error);

/* A block as it lies in one frame. */
struct hg_laid_block {
    const struct hg_colour_block *block;
    struct hg_gradation gradation;
    struct hg_toning toning;
    const struct hg_texture *pattern; /* the block's, unless it is left for a later stage to draw */
    float noise;
    struct hg_tiling mottle[2], wood[2]; /* in two sizes: see hg_octave */
    vec2s pattern_axis;                  /* the unit direction of the pattern's rows on the screen */
};

/* One that `is_clean` has no grain. If memory runs out, the arena has failed. */
struct hg_laid_block hg_block_lay(const struct hg_colour_block *block, const struct hg_scene *scene,
                                  const struct hg_camera *camera, bool is_clean, struct hg_arena *arena);

/* In pixels, of a texture that is so many of the object's radii wide. */
vec2s hg_block_texture_size(const struct hg_laid_block *laid, const struct hg_texture *texture, double radii);

/* Takes a span from its shades to its colours and wear. A back that differs from the front has no pattern. */
void hg_block_ink(const struct hg_laid_block *laid, const struct hg_workshop *workshop, const struct hg_sides *sides,
                  bool is_back, struct hg_span *span);

#endif
