#include "lines/inking/dashes.h"

#include "base/plane.h"

/* A sharper turn than 30 degrees is a corner. */
static const double corner_cosine = 0.866;

/* In thousandths of the picture. A faceted outline leaves shorter pieces just behind itself. */
static const double longest_speck = 4;

/* In pixels, so that the dashes of a small picture stay few. */
static const double least_length = 0.5;

/* On a page, unless they are set. The round ends of two dashes take one width from a gap. */
static const double dash_in_pens = 10, gap_in_pens = 4;

/* As a share of a dash. The round ends make it a dot. */
static const double dot_length = 0.06;

/* Beside dots, as shares of the plain lengths: so that the two patterns differ at a glance. */
static const double long_dash = 1.8, short_gap = 0.8;

struct dasher {
    struct hg_arena *arena;
    struct hg_stroke_list dashes;

    /* The stroke in hand. A closed one is listed twice round, so that it can be started anywhere. */
    struct hg_polyline line;
    const struct hg_strokes *strokes;
    size_t first_point;
    uint32_t object;
    double dash, gap;
    double dot; /* in the middle of each gap; 0 for none */
    long least_gaps;
    HG_LIST(double) distances;
    size_t reached; /* the last point before the dash in hand */
};

static size_t wrapped(const struct dasher *dasher, size_t point)
{
    return point < dasher->line.count ? point : point - (dasher->line.count - 1);
}

static struct hg_screen_point place_of(const struct dasher *dasher, size_t point)
{
    return hg_stroke_point_widen(dasher->line.points[wrapped(dasher, point)]);
}

static void add_point(struct dasher *dasher, struct hg_screen_point place, size_t point)
{
    const struct hg_stroke_point narrow = {(float)place.x, (float)place.y, (float)place.nearness};
    hg_stroke_list_add(&dasher->dashes, narrow,
                       hg_strokes_look(dasher->strokes, dasher->first_point + wrapped(dasher, point)));
}

/* Moves on to a distance along the stroke, and adds the point there. With the pen down, it adds those on the way. */
static void move_to(struct dasher *dasher, double distance, bool is_down)
{
    const double *distances = dasher->distances.items;
    while (dasher->reached + 2 < dasher->distances.count && distances[dasher->reached + 1] < distance) {
        dasher->reached++;
        if (is_down)
            add_point(dasher, place_of(dasher, dasher->reached), dasher->reached);
    }
    const size_t at = dasher->reached;
    const double t = hg_clamp((distance - distances[at]) / (distances[at + 1] - distances[at]), 0, 1);
    add_point(dasher, hg_screen_lerp(place_of(dasher, at), place_of(dasher, at + 1), t), at + 1);
}

static bool is_corner(const struct dasher *dasher, size_t point)
{
    const struct hg_screen_point before = place_of(dasher, point - 1);
    const struct hg_screen_point here = place_of(dasher, point);
    const struct hg_screen_point after = place_of(dasher, point + 1);
    return hg_dot2(hg_normalize2((struct hg_vec2){here.x - before.x, here.y - before.y}),
                   hg_normalize2((struct hg_vec2){after.x - here.x, after.y - here.y})) < corner_cosine;
}

/* A stretch between corners or ends. It starts and ends on a dash: a whole one at an end, and half of one at a corner.
 */
struct leg {
    double from, to;
    double shares[2];
};

/* Lifts the pen over each gap of a leg. The first gap of a closed stroke has no dash before it yet. */
static void cut_gaps(struct dasher *dasher, struct leg leg, double *first_gap)
{
    const double period = dasher->dash + dasher->gap;
    const double extra = (leg.shares[0] + leg.shares[1] - 1) * dasher->dash;
    const long gaps = lround(fmax((leg.to - leg.from - extra) / period, (double)dasher->least_gaps));
    for (long i = 0; i < gaps; i++) {
        const double stretch = (leg.to - leg.from) / ((double)gaps * period + extra);
        const double start = leg.from + stretch * (leg.shares[0] * dasher->dash + (double)i * period);
        if (isnan(*first_gap)) {
            *first_gap = start;
        } else {
            move_to(dasher, start, true);
            hg_stroke_list_end(&dasher->dashes, dasher->object);
        }
        if (dasher->dot > 0) {
            move_to(dasher, start + stretch * (dasher->gap - dasher->dot) / 2, false);
            move_to(dasher, start + stretch * (dasher->gap + dasher->dot) / 2, true);
            hg_stroke_list_end(&dasher->dashes, dasher->object);
        }
        move_to(dasher, start + stretch * dasher->gap, false);
    }
}

/* Corners that are closer together than a dash and a gap are only the facets of a curve. */
static void cut_legs(struct dasher *dasher, size_t first, double end_share, double *first_gap)
{
    const double *distances = dasher->distances.items;
    const double period = dasher->dash + dasher->gap;
    const size_t last = first + dasher->line.count - 1;
    struct leg leg = {distances[first], 0, {end_share, 0.5}};
    for (size_t i = first + 1; i < last; i++) {
        if (fmin(distances[i] - leg.from, distances[last] - distances[i]) < period || !is_corner(dasher, i))
            continue;
        leg.to = distances[i];
        cut_gaps(dasher, leg, first_gap);
        leg = (struct leg){distances[i], 0, {0.5, 0.5}};
    }
    cut_gaps(dasher, (struct leg){leg.from, distances[last], {leg.shares[0], end_share}}, first_gap);
}

static void copy_stroke(struct dasher *dasher)
{
    for (size_t i = 0; i < dasher->line.count; i++)
        add_point(dasher, place_of(dasher, i), i);
    hg_stroke_list_end(&dasher->dashes, dasher->object);
}

static void dash_stroke(struct dasher *dasher)
{
    const bool is_closed = hg_polyline_is_closed(dasher->line);
    const size_t count = dasher->line.count;
    double distance = 0;
    dasher->distances.count = dasher->reached = 0;
    for (size_t i = 0; i < (is_closed ? 2 * count - 1 : count); i++) {
        distance += i ? hg_screen_distance(place_of(dasher, i - 1), place_of(dasher, i)) : 0;
        HG_PUSH(dasher->arena, &dasher->distances, distance);
    }
    if (dasher->arena->failed || !dasher->distances.items)
        return;

    const double length = dasher->distances.items[count - 1];
    double first_gap = 0;
    if (is_closed) {
        size_t first = 1;
        while (first < count - 1 && !is_corner(dasher, first))
            first++;
        first_gap = NAN;
        cut_legs(dasher, first == count - 1 || is_corner(dasher, count - 1) ? 0 : first, 0.5, &first_gap);
    } else {
        move_to(dasher, 0, false);
        cut_legs(dasher, 0, 1, &first_gap);
    }

    if (isnan(first_gap)) {
        copy_stroke(dasher);
    } else {
        move_to(dasher, length + (is_closed ? first_gap : 0), true);
        hg_stroke_list_end(&dasher->dashes, dasher->object);
    }
}

/* Below 0, a length is in millimetres. With no page, a pixel is as large as SVG takes it to be. */
static double in_pixels(double length, double unit, double page_scale)
{
    return fmax(length < 0 ? -length / (page_scale > 0 ? page_scale : HG_MM_PER_PIXEL) : length * unit, least_length);
}

static void set_lengths(struct dasher *dasher, const struct hg_brush *brush, double unit, double page_scale)
{
    const bool is_on_page = page_scale > 0;
    const double dash = in_pixels(
        is_on_page && !brush->has_own_dash ? -dash_in_pens * brush->pen_width : brush->settings.dash, unit, page_scale);
    const double gap =
        in_pixels(is_on_page && !brush->has_own_gap ? -gap_in_pens * brush->pen_width : brush->settings.dash_gap, unit,
                  page_scale);

    dasher->dash = dash * (brush->pattern == HG_DOTTED ? dot_length : brush->pattern == HG_DASH_DOT ? long_dash : 1);
    dasher->dot = brush->pattern == HG_DASH_DOT ? dot_length * dash : 0;
    dasher->gap = brush->pattern == HG_DASH_DOT ? 2 * short_gap * gap + dasher->dot : gap;
    dasher->least_gaps = brush->pattern != HG_UNDASHED;
}

bool hg_dash_strokes(struct hg_strokes *strokes, const struct hg_brush *brushes, const struct hg_camera *camera,
                     double page_scale, struct hg_arena *arena, struct hg_error *error)
{
    bool has_dashes = false;
    for (size_t i = 0; i < strokes->count; i++)
        has_dashes |= hg_strokes_polyline(strokes, i).is_hidden ||
                      brushes[hg_stroke_brush(strokes, i, brushes)].pattern != HG_UNDASHED;
    if (!has_dashes)
        return true;

    const double unit = hg_camera_unit(camera);
    struct dasher dasher = {.arena = arena, .dashes.arena = arena, .strokes = strokes};
    for (size_t i = 0; i < strokes->count && !arena->failed; i++) {
        const struct hg_brush *brush = &brushes[hg_stroke_brush(strokes, i, brushes)];
        dasher.line = hg_strokes_polyline(strokes, i);
        dasher.first_point = strokes->offsets[i];
        dasher.object = strokes->objects[i];
        set_lengths(&dasher, brush, unit, page_scale);
        if (dasher.line.is_hidden &&
            hg_polyline_length(dasher.line) < fmax(brush->settings.min_length, longest_speck) * unit)
            continue;
        if (dasher.line.is_hidden ? !brush->is_faint
                                  : brush->pattern != HG_UNDASHED && hg_polyline_length(dasher.line) > 0)
            dash_stroke(&dasher);
        else
            copy_stroke(&dasher);
    }

    *strokes = hg_stroke_list_finish(&dasher.dashes);
    return hg_arena_ok(arena, error);
}
