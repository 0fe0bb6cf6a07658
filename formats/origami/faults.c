#include "formats/origami/faults.h"

#include <string.h>

enum { MOST_NAMED = 5, KIND_COUNT = HG_FAULT_CONFLICT + 1 };

/* The picture's layout, in its own units. */
enum { SIDE = 800, MARGIN = 40, ROW = 28, LINE_KEY_WIDTH = 130 };

static const struct {
    const char *label; /* in a message that has several kinds */
    const char *legend;
    const char *colour;
    int radius; /* they differ, so that two at one vertex both show */
} kinds[KIND_COUNT] = {
    [HG_FAULT_DRAWING] = {"loose ends", "a line ends loose", "#e08000", 11},
    [HG_FAULT_KAWASAKI] = {"Kawasaki", "Kawasaki's rule: alternate angles must add up to 180°", "#e08000", 14},
    [HG_FAULT_MAEKAWA] = {"Maekawa", "Maekawa's rule: mountains and valleys must differ by two", "#008a50", 9},
    [HG_FAULT_TEAR] = {"tears", "the paper would tear", "#8030c0", 11},
    [HG_FAULT_CONFLICT] = {"faces", "these faces would pass through each other", "#ffc820", 12},
};

static const struct {
    enum hg_assignment assignment;
    const char *name, *stroke;
} strokes[] = {
    {HG_FLAT, "flat", "stroke=\"#b0b0b0\""},
    {HG_UNASSIGNED, "unassigned", "stroke=\"#c030c0\""},
    {HG_VALLEY, "valley", "stroke=\"#2050d0\""},
    {HG_MOUNTAIN, "mountain", "stroke=\"#d02020\""},
    {HG_CUT, "cut", "stroke=\"#20a020\" stroke-width=\"2\""},
    {HG_BORDER, "border", "stroke=\"#000000\" stroke-width=\"2\""},
};

/* A vertex, or the mean of a face's corners. */
static struct hg_vec2 place_of(const struct hg_pattern *pattern, struct hg_fault fault)
{
    if (fault.kind != HG_FAULT_CONFLICT)
        return pattern->points[fault.index];
    struct hg_vec2 sum = {0, 0};
    for (uint32_t c = pattern->offsets[fault.index]; c < pattern->offsets[fault.index + 1]; c++)
        sum = hg_add2(sum, pattern->points[pattern->corners[c]]);
    return hg_scale2(sum, 1.0 / (pattern->offsets[fault.index + 1] - pattern->offsets[fault.index]));
}

/* The file's vertex at a place, or HG_NONE if it has none there, as where two of its edges cross. */
static uint32_t vertex_at(const struct hg_diagram *diagram, struct hg_vec2 place, double reach)
{
    uint32_t nearest = HG_NONE;
    for (uint32_t v = 0; v < diagram->points.count; v++)
        if (hg_distance2(diagram->points.items[v], place) < reach) {
            reach = hg_distance2(diagram->points.items[v], place);
            nearest = v;
        }
    return nearest;
}

static void name_place(const struct hg_pattern_import *import, const struct hg_pattern *pattern, struct hg_fault fault,
                       struct hg_bytes *text)
{
    const struct hg_diagram *diagram = &import->diagram;
    const double size = hg_box_longest_side(hg_points_bounds(diagram->points.items, diagram->points.count));
    const struct hg_vec2 place = place_of(pattern, fault);
    const uint32_t vertex = import->is_fold ? vertex_at(diagram, place, 1e-4 * size) : HG_NONE;
    if (fault.kind == HG_FAULT_CONFLICT)
        hg_bytes_format(diagram->arena, text, "face %u around ", fault.index);
    else if (vertex != HG_NONE)
        hg_bytes_format(diagram->arena, text, "vertex %u ", vertex);

    /* Of a FOLD pattern in another plane, the two coordinates that vary. */
    struct hg_vec2 own = {place.x, import->is_fold && import->level_axis != 1 ? place.y : -place.y};
    if (import->is_fold && import->level_axis == 0)
        own = (struct hg_vec2){place.y, -place.x};
    const double noise = 1e-9 * size;
    hg_bytes_format(diagram->arena, text, "(%.6g, %.6g)", fabs(own.x) < noise ? 0 : own.x,
                    fabs(own.y) < noise ? 0 : own.y);
}

static size_t count_kind(const struct hg_fault_list *faults, int kind)
{
    size_t count = 0;
    for (size_t i = 0; i < faults->count; i++)
        count += (int)faults->items[i].kind == kind;
    return count;
}

void hg_faults_name(const struct hg_pattern_import *import, const struct hg_pattern *pattern,
                    const struct hg_fault_list *faults, struct hg_error *error)
{
    struct hg_arena *arena = import->diagram.arena;
    struct hg_bytes text = {0};
    const char *advice = strchrnul(error->message, ';');
    hg_bytes_append(arena, &text, error->message, (size_t)(advice - error->message));

    for (int kind = 0; kind < KIND_COUNT; kind++) {
        const size_t count = count_kind(faults, kind);
        if (count && count < faults->count)
            hg_bytes_format(arena, &text, ": %s", kinds[kind].label);
        for (size_t i = 0, named = 0; i < faults->count && named < MOST_NAMED; i++)
            if ((int)faults->items[i].kind == kind) {
                hg_bytes_text(arena, &text, named++ ? ", " : count < faults->count ? " at " : ": at ");
                name_place(import, pattern, faults->items[i], &text);
            }
        if (count > MOST_NAMED)
            hg_bytes_format(arena, &text, " and %zu more", count - MOST_NAMED);
    }
    hg_bytes_text(arena, &text, advice);
    hg_error_set(error, error->status, "%s", hg_bytes_string(arena, &text));
}

struct picture {
    struct hg_arena *arena;
    struct hg_bytes text;
    struct hg_box box;
    double scale;
};

static struct hg_vec2 on_page(const struct picture *picture, struct hg_vec2 point)
{
    return (struct hg_vec2){MARGIN + (point.x - picture->box.low.x) * picture->scale,
                            MARGIN + (picture->box.high.y - point.y) * picture->scale};
}

static void put_point(struct picture *picture, char command, struct hg_vec2 point)
{
    const struct hg_vec2 at = on_page(picture, point);
    hg_bytes_format(picture->arena, &picture->text, "%c%.2f %.2f", command, at.x, at.y);
}

static void draw_face(struct picture *picture, const struct hg_pattern *pattern, uint32_t face)
{
    hg_bytes_format(picture->arena, &picture->text, "<path fill=\"%s\" d=\"", kinds[HG_FAULT_CONFLICT].colour);
    for (uint32_t c = pattern->offsets[face]; c < pattern->offsets[face + 1]; c++)
        put_point(picture, c == pattern->offsets[face] ? 'M' : 'L', pattern->points[pattern->corners[c]]);
    hg_bytes_text(picture->arena, &picture->text, "Z\"/>\n");
}

/* A ring; or for a face a pale disc, by which even a sliver can be found. */
static void draw_mark(struct picture *picture, int kind, struct hg_vec2 at)
{
    const char *paint =
        kind == HG_FAULT_CONFLICT ? "fill-opacity=\"0.35\" fill" : "fill=\"none\" stroke-width=\"3\" stroke";
    hg_bytes_format(picture->arena, &picture->text, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"%d\" %s=\"%s\"/>\n", at.x,
                    at.y, kinds[kind].radius, paint, kinds[kind].colour);
}

static void draw_text(struct picture *picture, double x, double y, const char *words)
{
    hg_bytes_format(picture->arena, &picture->text, "<text x=\"%.2f\" y=\"%.2f\">%s</text>\n", x, y + 5, words);
}

/* Each kind of line that the pattern has, with its key in a row at `y`. */
static void draw_lines(struct picture *picture, const struct hg_diagram *diagram, double y)
{
    double x = MARGIN;
    for (size_t k = 0; k < HG_COUNT(strokes); k++) {
        const size_t start = picture->text.count;
        bool any = false;
        hg_bytes_format(picture->arena, &picture->text, "<path fill=\"none\" %s d=\"M%.2f %.2fh24", strokes[k].stroke,
                        x, y);
        for (size_t i = 0; i < diagram->lines.count; i++)
            if (diagram->lines.items[i].assignment == strokes[k].assignment) {
                put_point(picture, 'M', diagram->points.items[diagram->lines.items[i].ends[0]]);
                put_point(picture, 'L', diagram->points.items[diagram->lines.items[i].ends[1]]);
                any = true;
            }
        hg_bytes_text(picture->arena, &picture->text, "\"/>\n");
        draw_text(picture, x + 32, y, strokes[k].name);
        picture->text.count = any ? picture->text.count : start;
        x += any ? LINE_KEY_WIDTH : 0;
    }
}

struct hg_bytes hg_faults_draw(const struct hg_pattern_import *import, const struct hg_pattern *pattern,
                               const struct hg_fault_list *faults, struct hg_arena *arena)
{
    const struct hg_diagram *diagram = &import->diagram;
    struct picture picture = {.arena = arena, .box = hg_points_bounds(diagram->points.items, diagram->points.count)};
    picture.scale = SIDE / hg_box_longest_side(picture.box);
    double y = ceil(2 * MARGIN + (picture.box.high.y - picture.box.low.y) * picture.scale);
    double height = y + MARGIN;
    for (int kind = 0; kind < KIND_COUNT; kind++)
        height += count_kind(faults, kind) ? ROW + 8 : 0;

    hg_bytes_format(arena, &picture.text,
                    "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%g\" viewBox=\"0 0 %d %g\" "
                    "font-family=\"sans-serif\" font-size=\"15\" stroke-linecap=\"round\">\n"
                    "<rect width=\"100%%\" height=\"100%%\" fill=\"#ffffff\"/>\n",
                    SIDE + 2 * MARGIN, height, SIDE + 2 * MARGIN, height);
    for (size_t i = 0; i < faults->count; i++) {
        draw_mark(&picture, (int)faults->items[i].kind, on_page(&picture, place_of(pattern, faults->items[i])));
        if (faults->items[i].kind == HG_FAULT_CONFLICT)
            draw_face(&picture, pattern, faults->items[i].index);
    }
    draw_lines(&picture, diagram, y);

    for (int kind = 0; kind < KIND_COUNT; kind++)
        if (count_kind(faults, kind)) {
            y += ROW + 8;
            draw_mark(&picture, kind, (struct hg_vec2){MARGIN + 12, y});
            draw_text(&picture, MARGIN + 36, y,
                      hg_arena_format(arena, "%s (%zu)", kinds[kind].legend, count_kind(faults, kind)));
        }
    hg_bytes_text(arena, &picture.text, "</svg>\n");
    return picture.text;
}
