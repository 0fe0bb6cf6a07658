#include "lines/inking/lettering.h"

#include "lines/inking/pixel_ink.h"

enum { BAND_ROWS = 64 };

struct lettering_record {
    HG_LIST(vec3s) colours;
    HG_LIST(uint32_t) shape_offsets, loop_offsets;
    HG_LIST(struct hg_vec2) points;
};

#define HG_RECORD struct lettering_record
const struct hg_layout hg_lettering_layout =
    HG_LAYOUT("TEXT", "lettering", "cartouche", HG_ROWS("colour", HG_F32, 3, colours),
              HG_ROWS("shape_offsets", HG_U32, 1, shape_offsets), HG_ROWS("loop_offsets", HG_U32, 1, loop_offsets),
              HG_ROWS("points", HG_F64, 2, points));
#undef HG_RECORD

bool hg_lettering_put(const struct hg_lettering *lettering, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_arena *arena = &frame->memory;
    struct lettering_record record = {0};
    HG_PUSH(arena, &record.shape_offsets, 0);
    HG_PUSH(arena, &record.loop_offsets, 0);
    for (size_t s = 0; s < lettering->count; s++) {
        const struct hg_loops *loops = &lettering->items[s].loops;
        for (size_t i = 0; i < loops->ends.count; i++)
            HG_PUSH(arena, &record.loop_offsets, (uint32_t)record.points.count + loops->ends.items[i]);
        for (size_t i = 0; i < loops->points.count; i++)
            HG_PUSH(arena, &record.points, loops->points.items[i]);
        HG_PUSH(arena, &record.shape_offsets, (uint32_t)record.loop_offsets.count - 1);
        HG_PUSH(arena, &record.colours, lettering->items[s].colour);
    }
    return hg_arena_ok(arena, error) && hg_frame_put(frame, &hg_lettering_layout, &record, error);
}

static bool is_sound(const struct lettering_record *record)
{
    bool holds =
        record->shape_offsets.count == record->colours.count + 1 &&
        hg_offsets_valid(record->loop_offsets.items, record->loop_offsets.count, record->points.count, 1) &&
        hg_offsets_valid(record->shape_offsets.items, record->shape_offsets.count, record->loop_offsets.count - 1, 0);
    for (size_t i = 0; i < record->points.count; i++)
        holds &=
            hg_screen_point_is_valid((struct hg_screen_point){record->points.items[i].x, record->points.items[i].y, 0});
    for (size_t i = 0; i < 3 * record->colours.count; i++)
        holds &= record->colours.items[i / 3].raw[i % 3] >= 0 && record->colours.items[i / 3].raw[i % 3] <= 1;
    return holds;
}

bool hg_lettering_get(struct hg_frame *frame, struct hg_lettering *lettering, struct hg_error *error)
{
    struct lettering_record record = {0};
    *lettering = (struct hg_lettering){0};
    if (hg_frame_has(frame, &hg_lettering_layout) &&
        (!hg_frame_get(frame, &hg_lettering_layout, &record, error) ||
         !hg_layout_check(&hg_lettering_layout, is_sound(&record), "its offsets or values are out of range", error)))
        return false;

    for (size_t s = 0; s < record.colours.count; s++) {
        struct hg_filled_loops shape = {.colour = record.colours.items[s]};
        for (size_t loop = record.shape_offsets.items[s]; loop < record.shape_offsets.items[s + 1]; loop++) {
            for (size_t i = record.loop_offsets.items[loop]; i < record.loop_offsets.items[loop + 1]; i++)
                HG_PUSH(&frame->memory, &shape.loops.points, record.points.items[i]);
            hg_loops_close(&shape.loops, &frame->memory);
        }
        HG_PUSH(&frame->memory, lettering, shape);
    }
    return hg_arena_ok(&frame->memory, error);
}

bool hg_lettering_add_to_strokes(struct hg_frame *frame, struct hg_strokes *strokes, struct hg_error *error)
{
    struct hg_lettering lettering;
    struct hg_stroke_list all = {.arena = &frame->memory};
    if (!hg_frame_has(frame, &hg_lettering_layout) || !strokes->count)
        return true;
    if (!hg_lettering_get(frame, &lettering, error))
        return false;

    for (size_t s = 0; s < strokes->count; s++) {
        for (uint32_t i = strokes->offsets[s]; i < strokes->offsets[s + 1]; i++)
            hg_stroke_list_add(&all, strokes->points[i], hg_strokes_look(strokes, i));
        hg_stroke_list_end(&all, strokes->objects[s]);
    }
    for (size_t s = 0; s < lettering.count; s++)
        for (size_t loop = 0; loop < lettering.items[s].loops.ends.count; loop++) {
            const struct hg_loops *loops = &lettering.items[s].loops;
            const size_t first = hg_loops_first(loops, loop);
            for (size_t i = first; i <= loops->ends.items[loop]; i++) {
                const struct hg_vec2 point = loops->points.items[i < loops->ends.items[loop] ? i : first];
                hg_stroke_list_add(&all,
                                   (struct hg_stroke_point){(float)point.x, (float)point.y, strokes->points->nearness},
                                   (struct hg_point_look){0, {HG_UNMARKED, UINT8_MAX}, 1});
            }
            hg_stroke_list_end(&all, strokes->objects[0]);
        }
    *strokes = hg_stroke_list_finish(&all);
    return hg_arena_ok(&frame->memory, error);
}

static void print_row(const float *covers, size_t count, vec3s colour, uint32_t channels, uint8_t *pixels)
{
    for (size_t i = 0; i < count; i++)
        if (covers[i] > 0)
            hg_ink_pixel(pixels + i * channels, channels, colour, covers[i]);
}

bool hg_lettering_print(const struct hg_lettering *lettering, const struct hg_image *image, uint8_t *pixels,
                        struct hg_error *error)
{
    struct hg_arena scratch = {0};
    float *covers = lettering->count ? HG_NEW_RAW(&scratch, float, BAND_ROWS *((size_t)image->width + 2)) : NULL;
    for (size_t s = 0; covers && s < lettering->count; s++) {
        const struct hg_filled_loops *shape = &lettering->items[s];
        const struct hg_rectangle reach =
            hg_loops_reach(&shape->loops, (struct hg_rectangle){0, 0, (int)image->width, (int)image->height});
        for (struct hg_rectangle band = reach; band.top < reach.bottom && band.left < band.right;
             band.top += BAND_ROWS) {
            band.bottom = HG_MIN(band.top + BAND_ROWS, reach.bottom);
            hg_loops_fill(&shape->loops, band, covers);
            for (int y = band.top; y < band.bottom; y++)
                print_row(covers + (size_t)(y - band.top) * hg_fill_stride(band), (size_t)(band.right - band.left),
                          shape->colour, image->channels,
                          pixels + (size_t)y * hg_image_row_size(image) + (size_t)band.left * image->channels);
        }
    }
    const bool ok = hg_arena_ok(&scratch, error);
    hg_arena_free(&scratch);
    return ok;
}
