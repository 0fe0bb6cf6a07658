#include "viewer/edit/sketch.h"

#include <string.h>

/* A curve is laid as straight pieces of about this many texels. */
static const double piece_length = 2;
enum { MOST_PIECES = 256 };

static uint8_t byte_of(double share)
{
    return (uint8_t)lround(hg_clamp(share, 0, 1) * UINT8_MAX);
}

static void ink_texel(struct hg_sketch *sketch, const struct hg_sketch_pen *pen, size_t at, uint8_t cover)
{
    if (cover <= sketch->cover[at])
        return;
    const uint8_t *under = sketch->under[at];
    const double added = pen->erases ? 0 : (double)cover / UINT8_MAX;
    const double left = (double)under[3] / UINT8_MAX * (UINT8_MAX - cover) / UINT8_MAX;
    for (int c = 0; c < 3 && added > 0; c++)
        sketch->pixels[at][c] = byte_of((added * pen->colour[c] + left * under[c] / UINT8_MAX) / (added + left));
    sketch->pixels[at][3] = byte_of(added + left);
    sketch->cover[at] = cover;
}

static int texel_at(double place)
{
    return (int)hg_clamp(place, 0, HG_SKETCH_SIDE - 1);
}

/* A texel is covered by as much of its width as lies between the line's two edges, so a hair line is faint. */
static void lay_piece(struct hg_sketch *sketch, const struct hg_sketch_pen *pen, struct hg_nib from, struct hg_nib to)
{
    const double reach = pen->width / 2 + 1;
    const struct hg_vec2 a = from.place;
    const struct hg_vec2 b = to.place;
    const bool is_dot = hg_distance2(a, b) == 0;
    for (int y = texel_at(fmin(a.y, b.y) - reach); y <= texel_at(fmax(a.y, b.y) + reach); y++)
        for (int x = texel_at(fmin(a.x, b.x) - reach); x <= texel_at(fmax(a.x, b.x) + reach); x++) {
            const struct hg_vec2 centre = {x + 0.5, y + 0.5};
            const double t = is_dot ? 1 : hg_nearest_on_segment(centre, a, b);
            const double radius = pen->width / 2 * (from.pressure + t * (to.pressure - from.pressure));
            const double distance = hg_distance2(centre, hg_lerp2(a, b, t));
            ink_texel(sketch, pen, (size_t)y * HG_SKETCH_SIDE + (size_t)x,
                      byte_of(fmin(radius - distance + 0.5, 2 * radius)));
        }
}

static struct hg_nib between(struct hg_nib a, struct hg_nib b, double t)
{
    return (struct hg_nib){hg_lerp2(a.place, b.place, t), a.pressure + t * (b.pressure - a.pressure)};
}

/* The parabola about one touch, from half way to the one before it to half way to the next. */
static void lay_bend(struct hg_sketch *sketch, const struct hg_sketch_stroke *stroke, size_t number)
{
    const struct hg_nib *touch = &stroke->touches.items[number];
    const struct hg_nib start = between(*touch, touch[number > 0 ? -1 : 0], 0.5);
    const struct hg_nib end = between(*touch, touch[number + 1 < stroke->touches.count], 0.5);
    const double length = hg_distance2(start.place, touch->place) + hg_distance2(touch->place, end.place);
    const int pieces = (int)hg_clamp(ceil(length / piece_length), 1, MOST_PIECES);
    struct hg_nib from = start;
    for (int i = 1; i <= pieces; i++) {
        const double t = (double)i / pieces;
        const struct hg_nib to = between(between(start, *touch, t), between(*touch, end, t), t);
        lay_piece(sketch, &stroke->pen, from, to);
        from = to;
    }
}

static void start_stroke(struct hg_sketch *sketch, const struct hg_sketch_stroke *stroke)
{
    if (!stroke->touches.count)
        memset(sketch->pixels, 0, sizeof sketch->pixels);
    memcpy(sketch->under, sketch->pixels, sizeof sketch->under);
    memset(sketch->cover, 0, sizeof sketch->cover);
    if (stroke->touches.count)
        lay_piece(sketch, &stroke->pen, stroke->touches.items[0], stroke->touches.items[0]);
}

static bool add_stroke(struct hg_sketch *sketch, struct hg_sketch_stroke stroke)
{
    hg_sketch_lift(sketch);
    if (sketch->memory.failed || !HG_RESERVE(&sketch->memory, &sketch->strokes, 1))
        return false;
    HG_PUSH(&sketch->memory, &sketch->strokes, stroke);
    start_stroke(sketch, &stroke);
    return true;
}

void hg_sketch_press(struct hg_sketch *sketch, struct hg_sketch_pen pen, struct hg_nib touch)
{
    struct hg_sketch_stroke stroke = {.pen = pen};
    touch.pressure = hg_clamp(touch.pressure, 0, 1);
    HG_PUSH(&sketch->memory, &stroke.touches, touch);
    sketch->is_down = add_stroke(sketch, stroke);
}

void hg_sketch_move(struct hg_sketch *sketch, struct hg_nib touch)
{
    struct hg_sketch_stroke *stroke = sketch->is_down ? &sketch->strokes.items[sketch->strokes.count - 1] : NULL;
    if (!stroke || !HG_RESERVE(&sketch->memory, &stroke->touches, 1))
        return;
    touch.pressure = hg_clamp(touch.pressure, 0, 1);
    HG_PUSH(&sketch->memory, &stroke->touches, touch);
    lay_bend(sketch, stroke, stroke->touches.count - 2);
}

void hg_sketch_lift(struct hg_sketch *sketch)
{
    const struct hg_sketch_stroke *stroke = sketch->is_down ? &sketch->strokes.items[sketch->strokes.count - 1] : NULL;
    if (stroke)
        lay_bend(sketch, stroke, stroke->touches.count - 1);
    sketch->is_down = false;
}

void hg_sketch_clear(struct hg_sketch *sketch)
{
    if (!hg_sketch_is_blank(sketch))
        (void)add_stroke(sketch, (struct hg_sketch_stroke){0});
}

/* What is left is painted again, from the last clearing on. */
void hg_sketch_undo(struct hg_sketch *sketch)
{
    const struct hg_sketch_stroke *strokes = sketch->strokes.items;
    sketch->is_down = false;
    sketch->strokes.count -= sketch->strokes.count > 0;
    size_t first = sketch->strokes.count;
    while (first > 0 && strokes[first - 1].touches.count)
        first--;

    memset(sketch->pixels, 0, sizeof sketch->pixels);
    for (size_t s = first; s < sketch->strokes.count; s++) {
        start_stroke(sketch, &strokes[s]);
        for (size_t i = 0; i < strokes[s].touches.count; i++)
            lay_bend(sketch, &strokes[s], i);
    }
}

bool hg_sketch_is_blank(const struct hg_sketch *sketch)
{
    for (size_t i = 0; i < HG_SKETCH_AREA; i++)
        if (sketch->pixels[i][3])
            return false;
    return true;
}
