/* Styles: which stages draw each kind of picture, and with what presets. */
#ifndef HG_STAGES_PLANNER_STYLES_H
#define HG_STAGES_PLANNER_STYLES_H

#include "formats/scene/choices.h"
#include "stages/planner/registry.h"

enum { HG_MAX_PRESETS = 12 };

/* One stage of a style. Each setting is NAME=VALUE. */
struct hg_step {
    const struct hg_stage *stage;

    /* What makes the style that style. It is a preset too, unless --style has replaced the inputs' own choice. */
    const char *mode;

    const char *presets[HG_MAX_PRESETS]; /* defaults, which any setting of the user's overrules */
    const struct hg_layout *lacks;       /* a chunk that the stage may not make, with these settings; or NULL */
    const char *option; /* one that the stage always gets, after any of the user's, and without its dashes; or NULL */
};

/* Steps in a row; the last has no stage. */
#define HG_STEPS(...) ((const struct hg_step[]){__VA_ARGS__, {0}})

/* The steps after the source. A stage that has a `demand` is added by the planner. */
struct hg_style {
    const struct hg_step *steps;
    const struct hg_step *colouring; /* NULL, or what follows in a style that can take strokes */
    const struct hg_step *to_raster;
    const struct hg_step *to_svg;    /* NULL if it has no such form */
    const struct hg_step *on_demand; /* presets for the stages that the planner adds; or NULL */
    const struct hg_step *to_vector; /* in place of to_svg, for vector colour or PDF; or NULL */
    bool is_flat;                    /* its colours are such that PDF gets them as shapes */
    bool is_of_sheets;               /* it draws paper unfolded, so no source need fold it */
};

/* Those that `auto` stands for, and the one that the window offers for graftals. */
extern const struct hg_style hg_ukiyoe_style, hg_origami_style, hg_lines_style, hg_graftal_style;

/* What --strokes puts before a style's colouring, and in place of its ending. */
extern const struct hg_style hg_stroking;

/* NULL for "auto", or for a name that no style has. */
const struct hg_style *hg_style_named(const char *name);
const char *hg_style_name(const struct hg_style *style);

/* Whether a stage is among those that it names for a picture in pixels. */
bool hg_style_uses(const struct hg_style *style, const struct hg_stage *stage);

/* The text of --help=styles. */
extern const char hg_styles_help[];

struct hg_style_settings {
    int style;
    bool strokes;
};

extern const struct hg_option hg_style_options[];

/* The tables whose options ask for strokes, in a style that can take them. Ends with NULL. */
extern const struct hg_option *const hg_stroke_tables[];

/* The option behind a key of [scene] that chooses the pipe; else NULL. */
const struct hg_option *hg_choice_option(const char *name);

/* What a scene file may say, given these stages and styles. If memory runs out, the arena has failed. */
struct hg_scene_rules hg_scene_rules(struct hg_arena *arena);

#endif
