/* The backdrop: a print before any object is on it, with substrate, margin and sky. One serves every frame. */
#ifndef HG_PAINT_BACKDROP_H
#define HG_PAINT_BACKDROP_H

#include "paint/background.h"
#include "paint/grain.h"
#include "paint/palette.h"
#include "paint/scenery.h"
#include "paint/span.h"
#include "paint/substrate.h"
#include "raster/image.h"

struct hg_backdrop_settings {
    struct hg_background background;
    double margin, border; /* in thousandths of the picture */
    double fibre;
    struct hg_ink sky, horizon, mist;
    double sky_depth, horizon_level, horizon_depth; /* in shares of the picture's height */
    double sky_grain;
    int scenery; /* an hg_scenery_kind */
};

extern const struct hg_option hg_backdrop_options[];

/* What a print is made with, whatever its size. */
struct hg_workshop {
    const struct hg_palette *palette;
    struct hg_tile mottle, wood;
    uint32_t seed;
    int threads;
    struct hg_gl *gl; /* NULL for the CPU */
};

/* What the background is printed with. */
struct hg_sky {
    struct hg_ramp horizon; /* from the background */
    struct hg_ramp top;     /* from white: it multiplies what is under it */
    vec3s mist;
    bool has_mist;
    double depth, horizon_level, horizon_depth; /* in shares of the picture's height */
    struct hg_tiling mottle, wood;
};

struct hg_backdrop {
    struct hg_backdrop_settings settings;
    const struct hg_workshop *workshop;
    struct hg_scenery scenery;
    bool is_clean; /* it has no grain, fibre or border */

    struct hg_colour_image colour;
    uint8_t *pixels; /* of that */
    struct hg_substrate substrate;
    bool has_substrate; /* its planes are filled */
    struct hg_sky sky;
    int inside[4]; /* left, top, right and bottom of the whole pixels within the border */
};

/* The caller has set the first four members. If memory runs out, the arena has failed. */
void hg_backdrop_lay_out(struct hg_backdrop *backdrop, uint32_t width, uint32_t height, struct hg_arena *arena);

/* After that, and again when the scenery has changed. */
bool hg_backdrop_paint(struct hg_backdrop *backdrop, struct hg_error *error);

/* The width of the line that it has round the picture, in pixels. */
float hg_backdrop_border(const struct hg_backdrop *backdrop);

/* The substrate from a pixel on to the right, for an ink whose speckle is `noise` times the usual. */
struct hg_substrate_row hg_backdrop_substrate(const struct hg_backdrop *backdrop, int x, int y, float noise);

/* How much a value of 1 in each tile wears the ink, at the usual settings. */
#define HG_MOTTLE_WEAR 0.06F
#define HG_WOOD_WEAR 0.06F

/* The same for the substrate's tooth, and how much its fibre lightens all. */
#define HG_TOOTH_WEAR 0.075F
#define HG_FIBRE_CONTRAST 0.042F

/* The size of each tile in the picture, in thousandths of the picture. */
#define HG_MOTTLE_SIZE 900.0
#define HG_WOOD_SIZE 1100.0

/* The length over which the border's edge wavers, in the same. */
#define HG_BORDER_WAVER 45.0

/* A plank is this many times as long as it is wide. */
#define HG_WOOD_STRETCH 2.0F

#endif
