/* Styles: which stages draw each kind of picture, and with what options. */
#ifndef HG_PIPELINE_STYLES_H
#define HG_PIPELINE_STYLES_H

#include "pipeline/command/command.h"

enum { HG_MAX_PRESETS = 8 };

/* One stage of a style. The user's options come after the presets, and so win. */
struct hg_step {
    const struct hg_program *program;
    const char *presets[HG_MAX_PRESETS];
    const char *unless_scene; /* one more, which must not overrule what a scene may say */
};

/* Steps in a row; the last has no program. */
#define HG_STEPS(...) ((const struct hg_step[]){__VA_ARGS__, {0}})

/* The steps from where the source and its posing end. */
struct hg_style {
    const struct hg_step *steps;
    const struct hg_step *colouring; /* NULL, or what follows in a style that can take strokes */
    const struct hg_step *to_raster;
    const struct hg_step *to_svg; /* NULL if it has no such form */
};

/* NULL for "auto", or for a name that no style has. */
const struct hg_style *hg_style_named(const char *name);

/* What --strokes puts before a style's colouring, and in place of its ending. */
extern const struct hg_style hg_stroking;

/* Whether `strokes` makes a difference to the style of this name. The others always have lines, or never. */
bool hg_style_takes_strokes(const char *name);

struct hg_style_settings {
    int style;
    bool strokes;
};

extern const struct hg_option hg_style_options[];

#define HG_LIBRARY_KEY "graftal-library"

/* The option behind a key of [scene] that is for the front end, and does not go into the stream; else NULL. */
const struct hg_option *hg_direction_option(const char *name);

#endif
