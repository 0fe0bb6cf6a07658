/* Plates: the blocks as they go to a press, with the lines on them, trapped, and screened or cut solid. */
#ifndef HG_BLOCKS_PLATES_H
#define HG_BLOCKS_PLATES_H

#include "blocks/separation.h"
#include "lines/inking/keyblock.h"
#include "lines/inking/lettering.h"

/* In the order of the options' choices. */
enum hg_plate_tone { HG_CONTINUOUS, HG_HALFTONE, HG_SOLID };
enum hg_plate_marks { HG_MARKS_AUTO, HG_CROSSES, HG_KENTO, HG_NO_MARKS };

/* Lengths are in millimetres. */
struct hg_plate_settings {
    int tone;
    double ruling; /* lines to the inch */
    double trap;
    double misregister; /* in thousandths of the picture */
    bool is_proof;

    const char *folder;
    int shown; /* the number of the one plate to draw, from 1; or 0 */
    int marks;
    bool is_mirrored;
    double least_feature;
};

/* Those of how the blocks are printed; of the files; and the one that asks for those. */
extern const struct hg_option hg_printing_options[], hg_plate_options[], hg_plate_folder_options[];

/* With no page, a picture is taken to be an oban sheet, whose shorter side is this long. */
#define HG_OBAN_SIDE 250.0

/* A dot of a halftone needs this many pixels across to give enough tints. */
enum { HG_LEAST_DOT_CELL = 4 };

enum { HG_MOST_LINE_COLOURS = 16 };

/* The colours of a scene's lines. The commonest is first, and is the key. Any beyond the last join the key too. */
struct hg_line_colours {
    vec3s colours[HG_MOST_LINE_COLOURS];
    size_t count;
};

struct hg_line_colours hg_line_colours_of(const struct hg_brush *brushes, size_t count, vec3s usual);

/* The place of a colour among them. */
size_t hg_line_colour_number(const struct hg_line_colours *colours, vec3s colour);

struct hg_plates {
    const struct hg_separation *separation;
    const struct hg_plate_settings *settings;
    double pixels_per_mm;
    int threads;

    /* Pictures of the lines, or NULL: the key's cover; and that of the others, with the number of each one's colour. */
    uint8_t *key, *other_covers, *other_numbers;
    struct hg_mix line_mixes[HG_MOST_LINE_COLOURS];
};

/* Cuts a frame's lines and lettering. `colour` says where ink may go. */
bool hg_plates_add_lines(struct hg_plates *plates, const struct hg_keyblock *block,
                         const struct hg_line_colours *colours, const struct hg_lettering *lettering,
                         const struct hg_colour_image *colour, struct hg_arena *arena, struct hg_error *error);

/* Rows from `top` up to `bottom`, in memory that one thread keeps. */
struct hg_plate_band {
    int top, bottom;
    struct hg_bytes finished, untrapped;
    struct hg_arena memory;
};

/* The density of each pixel of a band. It lasts until the band is next used. NULL if memory runs out. */
const uint8_t *hg_plate_rows(const struct hg_plates *plates, size_t block, struct hg_plate_band *band);

/* Writes one byte of the mix, such as a density, for each pixel of a row. */
void hg_mixes_spread(const struct hg_separation *separation, size_t offset, uint32_t y, uint8_t *row);

#endif
