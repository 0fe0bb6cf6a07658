/*
 * A design is a print before it is cut into blocks: a colour image with no grain or fibre, and what the press must know
 * beside it. A sink cuts the blocks, so that they hold whatever any stage has painted since.
 */
#ifndef HG_PAINT_DESIGN_H
#define HG_PAINT_DESIGN_H

#include "paint/press.h"

/* The usual number is about what a print of Hokusai's has. */
enum { HG_MOST_INKS = 12, HG_USUAL_INKS = 7 };

enum hg_inks_kind { HG_NO_INKS, HG_AUTO_INKS, HG_ALL_INKS, HG_COUNTED_INKS, HG_LISTED_INKS };

/* What --inks asks for. */
struct hg_ink_request {
    const char *text;
    enum hg_inks_kind kind;
    size_t count; /* the most that there may be */
};

struct hg_design_settings {
    struct hg_ink_request inks;
    bool is_vector;
};

extern const struct hg_option hg_inks_options[], hg_vector_options[];

/* Inks only darken the paper, so they could not give all that these may be set to. With any, auto is none. NULL ends
 * it. */
extern const char *const hg_exact_colour_options[];

/* From both tables. Where auto does not suit the scene, it becomes none. */
bool hg_design_settings_read(const struct hg_context *context, struct hg_design_settings *settings,
                             struct hg_error *error);

/* The blocks' slight shift would look like a fault in a video, so auto is for a still. */
static inline bool hg_is_cut_in_blocks(const struct hg_design_settings *settings, const struct hg_frame *frame)
{
    return settings->inks.kind != HG_NO_INKS && (settings->inks.kind != HG_AUTO_INKS || frame->count < 2);
}

/* A pattern that is left out of the image, to be drawn as a tile. */
struct hg_left_pattern {
    vec2s origin, axis, size; /* in pixels. The size is 0 if there is none */
    vec3s ink;
    float motif; /* its place among hg_pattern_names */
};

struct hg_design {
    const char *inks; /* as for the option */
    vec3s paper;
    float fibre, sky_grain;
    float border; /* in pixels. The line round the window is left out of the image, for the key block */
    uint32_t seed;

    /* The side of the part that is seen: twice its number, and 1 more for a back that differs from the front. */
    struct hg_runs runs;

    size_t object_count;
    const vec2s *grains; /* its noise and its wood grain */
    const struct hg_left_pattern *patterns;

    size_t dye_count;
    const vec3s *dyes; /* the colours that any frame may have */
};

extern const struct hg_layout hg_design_layout;

/* Takes out of the laid blocks the patterns that a vector picture can have as tiles. One for each object. */
const struct hg_left_pattern *hg_design_leave_patterns(const struct hg_press *press, struct hg_laid_block *laid,
                                                       bool is_vector, struct hg_arena *arena);

/* The caller has set `inks` and `patterns`. */
bool hg_design_put(const struct hg_press *press, const struct hg_runs *faces, struct hg_design design,
                   struct hg_frame *frame, struct hg_error *error);

/* If the frame has none, it is one on white paper, with no runs. */
bool hg_design_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_design *design,
                   struct hg_error *error);

#endif
