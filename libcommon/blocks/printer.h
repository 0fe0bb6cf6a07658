/* What both sinks do to print a frame from blocks. */
#ifndef HG_BLOCKS_PRINTER_H
#define HG_BLOCKS_PRINTER_H

#include "blocks/plates.h"
#include "plot/settings.h"

/* It lasts as long as the scene. */
struct hg_printer {
    struct hg_design_settings wishes;
    struct hg_plate_settings settings;
    struct hg_plot_settings page;
    const struct hg_palette *palette;
    struct hg_line_colours line_colours;
};

bool hg_printer_prepare(const struct hg_context *context, const struct hg_brush *brushes, struct hg_printer *printer,
                        struct hg_error *error);

/* Whether the frame is a design, or the sink's own options ask for blocks. */
bool hg_printer_takes(const struct hg_printer *printer, const struct hg_frame *frame);

/* The frame's lettering, and the border of a design. */
bool hg_printer_lettering(const struct hg_context *context, const struct hg_printer *printer, struct hg_frame *frame,
                          struct hg_lettering *lettering, struct hg_error *error);

/* One frame's. It must not move. */
struct hg_block_print {
    struct hg_design design;
    struct hg_separation separation;
    struct hg_plates plates; /* with no lines yet */
};

bool hg_printer_separate(const struct hg_context *context, const struct hg_printer *printer,
                         const struct hg_colour_image *colour, struct hg_frame *frame, struct hg_block_print *print,
                         struct hg_error *error);

#endif
