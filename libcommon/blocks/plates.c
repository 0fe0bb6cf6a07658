#include "blocks/plates.h"

#include "base/parallel.h"

#include <string.h>

#define HG_SETTINGS struct hg_plate_settings
const struct hg_option hg_printing_options[] = {
    {HG_OPTION("plate-tone", choice, tone, "continuous"), .choices = HG_CHOICES("continuous", "halftone", "solid"),
     .help = "how a block gives a tint: as grey, as dots, or not at all, for shapes to cut"},
    {HG_OPTION("screen-ruling", number, ruling, "60"), .least = 2, .most = 600,
     .help = "halftone: rows of dots to the inch"},
    {HG_OPTION("trap", length, trap, "0.15mm"), .most = 5, .help = "how far each colour is spread under the key line"},
    {HG_OPTION("misregister", number, misregister, "1"), .most = 50,
     .help = "how far the colour blocks slip in the picture, in thousandths of it; the plates stay true"},
    {HG_OPTION("proof", flag, is_proof, NULL),
     .help = "print the blocks just as they are: on white, in register, with no grain"},
    {0},
};

const struct hg_option hg_plate_options[] = {
    {HG_OPTION("plate-marks", choice, marks, "auto"), .choices = HG_CHOICES("auto", "crosses", "kento", "none"),
     .help = "registration marks and the ink's name, in the margin; auto is kento on solid plates"},
    {HG_OPTION("plate-mirror", flag, is_mirrored, NULL), .help = "turn the plates from left to right, for carving"},
    {HG_OPTION("least-feature", length, least_feature, NULL), .most = 20,
     .help = "warn of islands and lines on a plate that are finer than this; usually 0.3mm, on solid plates"},
    {0},
};

const struct hg_option hg_plate_folder_options[] = {
    {HG_OPTION("plates", folder, folder, NULL),
     .help = "also write a grey PNG for each block, plates.json and proofs.png there"},
    {HG_OPTION("plate", integer, shown, NULL), .least = 1, .most = HG_MOST_INKS + 1,
     .help = "draw only this plate, in its ink on white; the key is the last"},
    {0},
};
#undef HG_SETTINGS

/* In degrees, from the darkest colour on. The first three are 30 apart, so that they make no moire. */
static const double screen_angles[HG_MOST_INKS] = {45, 15, 75, 0, 30, 60, 7.5, 37.5, 67.5, 22.5, 52.5, 82.5};

struct hg_line_colours hg_line_colours_of(const struct hg_brush *brushes, size_t count, vec3s usual)
{
    struct hg_line_colours found = {{usual}, 0};
    size_t uses[HG_MOST_LINE_COLOURS] = {0};
    size_t commonest = 0;
    for (const struct hg_brush *brush = brushes; brush < brushes + count; brush++) {
        size_t at = hg_line_colour_number(&found, brush->colour);
        if (brush->settings.width == 0)
            continue;
        if ((!found.count || !glms_vec3_eqv(found.colours[at], brush->colour)) && found.count < HG_MOST_LINE_COLOURS)
            found.colours[at = found.count++] = brush->colour;
        commonest = ++uses[at] > uses[commonest] ? at : commonest;
    }

    /* A light line would vanish if it were printed over the colours, so it is cut out of them. */
    const bool is_dark = glms_vec3_max(found.colours[commonest]) < 0.7F;
    const size_t place = is_dark ? commonest : HG_MIN(found.count, HG_MOST_LINE_COLOURS - 1);
    const vec3s key = is_dark ? found.colours[commonest] : usual;
    found.colours[place] = found.colours[0];
    found.colours[0] = key;
    found.count = HG_MAX(found.count, place + 1);
    return found;
}

size_t hg_line_colour_number(const struct hg_line_colours *colours, vec3s colour)
{
    for (size_t i = 0; i < colours->count; i++)
        if (glms_vec3_eqv(colours->colours[i], colour))
            return i;
    return 0;
}

/* Writes the cover of the strips that have one colour. */
static bool cut_lines(struct hg_keyblock block, const struct hg_line_colours *colours, size_t number,
                      const struct hg_colour_image *shape, uint8_t *covers, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_strips own = {.ribs = block.strips->ribs};
    for (size_t i = 0; i < block.strips->strips.count; i++)
        if (hg_line_colour_number(colours, block.brushes[block.strips->strips.items[i].object].colour) == number)
            HG_PUSH(&scratch, &own.strips, block.strips->strips.items[i]);
    block.strips = &own;
    const bool ok = hg_arena_ok(&scratch, error) && hg_keyblock_print(&block, shape, covers, error);
    hg_arena_free(&scratch);
    return ok;
}

bool hg_plates_add_lines(struct hg_plates *plates, const struct hg_keyblock *block,
                         const struct hg_line_colours *colours, const struct hg_lettering *lettering,
                         const struct hg_colour_image *colour, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_colour_image shape = *colour;
    const size_t count = (size_t)shape.image.width * shape.image.height;
    shape.image.channels = 1;
    plates->key = HG_NEW(arena, uint8_t, count);
    plates->other_covers = colours->count > 1 ? HG_NEW(arena, uint8_t, count) : NULL;
    plates->other_numbers = colours->count > 1 ? HG_NEW(arena, uint8_t, count) : NULL;

    for (size_t number = 1; number < colours->count; number++) {
        if (!hg_arena_ok(arena, error) || !cut_lines(*block, colours, number, &shape, plates->key, error))
            return false;
        plates->line_mixes[number] = hg_mix_for_colour(&plates->separation->set, colours->colours[number]);
        for (size_t i = 0; i < count; i++)
            if (plates->key[i] > plates->other_covers[i]) {
                plates->other_covers[i] = plates->key[i];
                plates->other_numbers[i] = (uint8_t)number;
            }
        memset(plates->key, 0, count);
    }
    return hg_arena_ok(arena, error) && cut_lines(*block, colours, 0, &shape, plates->key, error) &&
           hg_lettering_print(lettering, &shape.image, plates->key, error);
}

void hg_mixes_spread(const struct hg_separation *separation, size_t offset, uint32_t y, uint8_t *row)
{
    const struct hg_runs *runs = &separation->zoning.runs;
    const uint8_t *values = (const uint8_t *)separation->mixes + offset;
    for (size_t run = runs->rows[y], end = runs->rows[y + 1]; run < end;) {
        const size_t start = runs->starts[run];
        const uint8_t value = values[run * sizeof(struct hg_mix)];
        while (run < end && values[run * sizeof(struct hg_mix)] == value)
            run++;
        memset(row + start, value, (run < end ? runs->starts[run] : runs->width) - start);
    }
}

HG_VECTORISED static void lay_row(const struct hg_plates *plates, size_t block, uint32_t y, uint8_t *restrict row)
{
    const size_t width = plates->separation->zoning.runs.width;
    hg_mixes_spread(plates->separation, block, y, row);
    const uint8_t *covers = plates->other_covers ? plates->other_covers + y * width : NULL;
    for (size_t x = 0; covers && x < width; x++)
        if (covers[x])
            row[x] = (uint8_t)(row[x] +
                               (plates->line_mixes[plates->other_numbers[y * width + x]].densities[block] - row[x]) *
                                   covers[x] / UINT8_MAX);

    const uint8_t *key = plates->key && block == plates->separation->set.count ? plates->key + y * width : NULL;
    if (key)
        for (size_t x = 0; x < width; x++)
            row[x] = (uint8_t)(row[x] + (UINT8_MAX - row[x]) * key[x] / UINT8_MAX);
}

/* Under the key, a pixel takes the most ink that is within the trap. `source` is its row, among those around it. */
static void trap_row(const struct hg_plates *plates, int y, const uint8_t *source, int reach, uint8_t *row)
{
    const struct hg_runs *runs = &plates->separation->zoning.runs;
    const int width = (int)runs->width;
    const int slant = (int)lround(reach * sqrt(0.5));
    const int ways[8][2] = {{reach, 0},     {-reach, 0},     {0, reach},      {0, -reach},
                            {slant, slant}, {-slant, slant}, {slant, -slant}, {-slant, -slant}};
    const uint8_t *key = plates->key + (size_t)y * runs->width;
    for (int x = 0; x < width; x++) {
        uint64_t ahead = 1;
        if (x + (int)sizeof ahead <= width)
            memcpy(&ahead, key + x, sizeof ahead);
        x += ahead ? 0 : (int)sizeof ahead - 1;
        int most = row[x];
        for (size_t k = 0; key[x] && k < HG_COUNT(ways); k++)
            if ((uint32_t)(x + ways[k][0]) < runs->width && (uint32_t)(y + ways[k][1]) < runs->height)
                most = HG_MAX(most, source[(ptrdiff_t)ways[k][1] * width + x + ways[k][0]]);
        row[x] = (uint8_t)(row[x] + (most - row[x]) * key[x] * key[x] / (UINT8_MAX * UINT8_MAX));
    }
}

/* Round dots that meet at half tone, past which the holes are round. A dot covers the share of its cell that is asked
 * for. */
HG_VECTORISED static void screen_row(struct hg_vec2 per_pixel, int y, size_t width, uint8_t *restrict row)
{
    const float touching = (float)HG_PI / 8; /* the area of a dot that reaches the holes */
    const float steps[2] = {(float)per_pixel.x, (float)-per_pixel.y};
    const float starts[2] = {(float)fmod((y + 0.5) * per_pixel.y, 1), (float)fmod((y + 0.5) * per_pixel.x, 1)};
    for (int x = 0; x < (int)width; x++) {
        float offsets[2];
        for (int axis = 0; axis < 2; axis++) {
            const float place = starts[axis] + ((float)x + 0.5F) * steps[axis];
            offsets[axis] = fabsf(place - floorf(place) - 0.5F);
        }
        const float dot = (float)HG_PI * (offsets[0] * offsets[0] + offsets[1] * offsets[1]);
        const float hole =
            (float)HG_PI * ((0.5F - offsets[0]) * (0.5F - offsets[0]) + (0.5F - offsets[1]) * (0.5F - offsets[1]));
        const float between = (dot - touching) / (dot + hole - 2 * touching + 1e-6F);
        const float threshold = dot < touching    ? dot
                                : hole < touching ? 1 - hole
                                                  : touching + (1 - 2 * touching) * between;
        row[x] = (float)row[x] > 0.5F + (UINT8_MAX - 1) * threshold ? UINT8_MAX : 0;
    }
}

static void finish_row(const struct hg_plates *plates, size_t block, int y, uint8_t *row)
{
    const struct hg_ink_set *set = &plates->separation->set;
    const size_t width = plates->separation->zoning.runs.width;
    if (plates->settings->tone == HG_HALFTONE && block < set->count) {
        const double cell = fmax(plates->pixels_per_mm * HG_MM_PER_INCH / plates->settings->ruling, HG_LEAST_DOT_CELL);
        const double angle = screen_angles[set->count - 1 - block] * HG_DEGREE;
        screen_row((struct hg_vec2){cos(angle) / cell, sin(angle) / cell}, y, width, row);
    } else if (plates->settings->tone != HG_CONTINUOUS) {
        for (size_t x = 0; x < width; x++)
            row[x] = row[x] > UINT8_MAX / 2 ? UINT8_MAX : 0;
    }
}

const uint8_t *hg_plate_rows(const struct hg_plates *plates, size_t block, struct hg_plate_band *band)
{
    const struct hg_runs *runs = &plates->separation->zoning.runs;
    const size_t width = runs->width;
    const bool is_trapped = plates->key && block < plates->separation->set.count;
    const int reach = is_trapped ? (int)lround(fmin(plates->settings->trap * plates->pixels_per_mm, runs->height)) : 0;
    const int first = HG_MAX(band->top - reach, 0);
    const int end = HG_MIN(band->bottom + reach, (int)runs->height);
    if (!HG_RESERVE(&band->memory, &band->finished, width * (size_t)(band->bottom - band->top) + 1) ||
        !HG_RESERVE(&band->memory, &band->untrapped, width * (size_t)(end - first) + 1))
        return NULL;

    for (int y = first; y < end; y++)
        lay_row(plates, block, (uint32_t)y, band->untrapped.items + (size_t)(y - first) * width);
    for (int y = band->top; y < band->bottom; y++) {
        const uint8_t *source = band->untrapped.items + (size_t)(y - first) * width;
        uint8_t *row = memcpy(band->finished.items + (size_t)(y - band->top) * width, source, width);
        if (reach > 0)
            trap_row(plates, y, source, reach, row);
        finish_row(plates, block, y, row);
    }
    return band->finished.items;
}
