#include "blocks/margins.h"

/* In pixels. */
static const double least_margin = 5;

/* Of the picture's shorter side. */
static const double usual_share = 0.03;

double hg_margin_of(const struct hg_colour_image *colour, bool is_needed)
{
    const float *window = colour->window;
    const double margin = fminf(fminf(window[0], window[1]),
                                fminf((float)colour->image.width - window[2], (float)colour->image.height - window[3]));
    return margin >= least_margin ? margin
           : is_needed            ? usual_share * HG_MIN(colour->image.width, colour->image.height)
                                  : 0;
}

static void add_ring(struct hg_loops *loops, struct hg_vec2 centre, double radius, double width, struct hg_arena *arena)
{
    enum { STEPS = 48 };
    for (int side = 1; side >= -1; side -= 2) {
        for (int i = 0; i < STEPS; i++) {
            const struct hg_vec2 way = {cos(2 * HG_PI * i / STEPS), side * sin(2 * HG_PI * i / STEPS)};
            HG_PUSH(arena, &loops->points, hg_add2(centre, hg_scale2(way, radius + side * width / 2)));
        }
        hg_loops_close(loops, arena);
    }
}

static void add_cross(struct hg_loops *loops, struct hg_vec2 centre, double margin, struct hg_arena *arena)
{
    const double arm = 0.33 * margin;
    const double half = fmax(0.013 * margin, 0.5);
    hg_loops_add_box(loops, (struct hg_extent){{centre.x - arm, centre.y - half}, {centre.x + arm, centre.y + half}},
                     false, arena);
    hg_loops_add_box(loops, (struct hg_extent){{centre.x - half, centre.y - arm}, {centre.x + half, centre.y + arm}},
                     false, arena);
    add_ring(loops, centre, 0.58 * arm, 2 * half, arena);
}

/* The paper is laid into the corner of one kento, and against the other, which is on the same long side. */
static void add_kento(struct hg_loops *loops, struct hg_vec2 size, double margin, struct hg_arena *arena)
{
    const double width = 0.3 * margin;
    const double length = 2 * margin;
    const struct hg_extent side =
        size.x >= size.y ? (struct hg_extent){{0.3 * size.x, size.y - width}, {0.3 * size.x + length, size.y}}
                         : (struct hg_extent){{size.x - width, 0.3 * size.y}, {size.x, 0.3 * size.y + length}};
    hg_loops_add_box(loops, (struct hg_extent){{size.x - length, size.y - width}, size}, false, arena);
    hg_loops_add_box(loops, (struct hg_extent){{size.x - width, size.y - length}, {size.x, size.y - width}}, false,
                     arena);
    hg_loops_add_box(loops, side, false, arena);
}

struct hg_loops hg_registration_marks(const struct hg_colour_image *colour, enum hg_plate_marks kind,
                                      struct hg_arena *arena)
{
    struct hg_loops loops = {0};
    const double margin = hg_margin_of(colour, true);
    const struct hg_vec2 size = {colour->image.width, colour->image.height};
    const double inset = 0.45 * margin;
    const struct hg_vec2 centres[] = {
        {size.x / 2, inset}, {size.x / 2, size.y - inset}, {inset, size.y / 2}, {size.x - inset, size.y / 2}};
    for (size_t i = 0; kind == HG_CROSSES && i < HG_COUNT(centres); i++)
        add_cross(&loops, centres[i], margin, arena);
    if (kind == HG_KENTO)
        add_kento(&loops, size, margin, arena);
    return loops;
}
