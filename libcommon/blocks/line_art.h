/* Adds lines, lettering and plots to an artwork. If memory runs out, the arena has failed. */
#ifndef HG_BLOCKS_LINE_ART_H
#define HG_BLOCKS_LINE_ART_H

#include "blocks/artwork.h"
#include "blocks/plates.h"
#include "plot/plot.h"

struct hg_line_art {
    const struct hg_camera *camera;
    const struct hg_brush *brushes; /* of each object */
    const struct hg_strokes *strokes;
    const struct hg_strips *strips; /* drawn as filled outlines; if NULL, the strokes are, as centre lines */
    const struct hg_lettering *lettering;

    /* If the artwork has a layer for each block: those, and the lines' colours. Else each colour gets a layer. */
    const struct hg_ink_set *set;
    const struct hg_line_colours *colours;
};

void hg_artwork_add_lines(const struct hg_line_art *art, struct hg_artwork *artwork, struct hg_arena *arena);

struct hg_artwork hg_artwork_of_plot(const struct hg_plot *plot, struct hg_arena *arena);

#endif
