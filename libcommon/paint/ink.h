/* Inks: colours by the names of period pigments, as options take them. All colours are sRGB, from 0 to 1. */
#ifndef HG_PAINT_INK_H
#define HG_PAINT_INK_H

#include "base/options.h"
#include "base/srgb.h"

#include <cglm/struct/vec3.h>

enum hg_ink_kind { HG_INK_AUTO, HG_INK_NONE, HG_INK_SUBSTRATE, HG_INK_COLOUR };

struct hg_ink {
    enum hg_ink_kind kind;
    vec3s colour;
    float strength; /* 1 as ground; less is thinned, more is printed heavily */
};

/* For a `struct hg_ink`: auto, none, paper, a pigment or #rrggbb, and then perhaps a strength, as in "indigo 40%". */
extern const struct hg_option_type hg_option_ink;

/* 0xRRGGBB */
enum hg_pigment {
    HG_SOOT = 0x24201f,
    HG_GREY = 0x7f8486,
    HG_SHELL = 0xfcf8ee,
    HG_PRUSSIAN = 0x173f6b,
    HG_INDIGO = 0x2f536b,
    HG_DAYFLOWER = 0x7596b8,
    HG_SAFFLOWER = 0xc43d4b,
    HG_VERMILION = 0xd3552f,
    HG_RUST = 0x97422c,
    HG_BARK = 0x604534,
    HG_OCHRE = 0xc9923e,
    HG_GAMBOGE = 0xe5bd4a,
    HG_GRASS = 0x7f9a4e,
    HG_PINE = 0x2f5c48,
    HG_CELADON = 0x7fab9c,
    HG_PURPLE = 0x6d4f7c,
};

/* No channel of a usual paper is darker than this. */
#define HG_LIGHT_PAPER 0.75F

/* The words for inks, counting from 0: auto, none, paper, and the pigments. NULL after the last. */
const char *hg_ink_name(size_t index);

vec3s hg_colour_from_hex(uint32_t hex);

/* An ink on substrate at a strength, as layers of pigment multiply: 0 gives the substrate and 1 the ink. */
vec3s hg_dilute(vec3s ink, vec3s substrate, float strength);

/* An ink that is printed more heavily, at a strength above 1. It is darker even on a paper that is darker still. */
static inline vec3s hg_deepen(vec3s ink, vec3s substrate, float strength)
{
    return hg_dilute(ink, glms_vec3_maxv(substrate, glms_vec3_fill(HG_LIGHT_PAPER)), strength);
}

/* What an ink prints as. Auto stands for `automatic`, and none leaves the substrate. */
vec3s hg_ink_colour(struct hg_ink ink, vec3s automatic, vec3s substrate);

/* Inks with names, as in "indigo,pink=#ff48b0,#00838a". */
enum { HG_MOST_NAMED_INKS = 256, HG_INK_NAME_SIZE = 48 };
struct hg_named_ink {
    char name[HG_INK_NAME_SIZE]; /* as it was written, if none is given */
    vec3s colour;
};

/* Reads the next of such a list, and moves the cursor past it. That is NULL after the last. */
bool hg_named_ink_next(const char **cursor, struct hg_named_ink *ink, struct hg_error *error);

/* That of the pigment which is nearest in hue, and whether the colour is much paler than it. */
const char *hg_pigment_like(vec3s colour, bool *is_pale);

/* The colour that a material's name speaks of, as in "RedPaint" or "leaves". False if it speaks of none. */
bool hg_colour_from_name(const char *name, vec3s *colour);

#endif
