/* The colours are Origami Simulator's. Flat-Folder's differ only in green, which it uses for unassigned creases. */
#include "formats/origami/svg_pattern.h"

#include "base/names.h"
#include "formats/svg/colour.h"
#include "formats/svg/css.h"
#include "formats/svg/shapes.h"

#include <string.h>

enum { NO_LINE = 0, GUIDE = -1, MOST_STEPS = 1 << 22 };

static const double least_chroma = 0.18;
static const double lightest_black = 0.3;
static const double darkest_white = 0.97;
static const double largest_dot = 0.015; /* of the drawing's size */

/* A rectangle, circle or ellipse, as its lines in the diagram. */
struct figure {
    size_t first, count;
};

struct svg_reader {
    struct hg_pattern_import *import;
    struct hg_css css;
    struct hg_names ids;
    HG_LIST(const struct hg_xml_element *) named; /* by the number of the id */
    struct hg_svg_outline outline;
    HG_LIST(struct figure) figures;
    size_t steps; /* elements entered and lines drawn, which <use> can multiply */
};

struct context {
    struct hg_svg_space space;
    struct hg_css_style style;
    double opacity;
    int depth;
    const struct hg_xml_element *user;
};

/* An assignment, NO_LINE for white, or GUIDE for cyan, as editors draw auxiliary lines. Green is a cut for now. */
static int meaning_of(const double rgb[3])
{
    static const struct {
        double up_to; /* degrees of hue */
        int meaning;
    } hues[] = {{30, HG_MOUNTAIN}, {50, HG_UNASSIGNED}, {80, HG_FLAT},        {165, HG_CUT},
                {193, GUIDE},      {270, HG_VALLEY},    {335, HG_UNASSIGNED}, {360, HG_MOUNTAIN}};

    const double most = fmax(rgb[0], fmax(rgb[1], rgb[2]));
    const double least = fmin(rgb[0], fmin(rgb[1], rgb[2]));
    if (most - least < least_chroma)
        return most < lightest_black ? HG_BORDER : least > darkest_white ? NO_LINE : HG_FLAT;

    const double hue = fmod(atan2(sqrt(3) * (rgb[1] - rgb[2]), 2 * rgb[0] - rgb[1] - rgb[2]) / HG_DEGREE + 360, 360);
    size_t i = 0;
    while (hue > hues[i].up_to)
        i++;
    return hues[i].meaning;
}

static bool has_value(const struct hg_css_style *style, enum hg_css_property property, const char *value)
{
    return style->values[property] && strcasecmp(style->values[property], value) == 0;
}

/* 1 unless the property has a number. */
static double amount_of(const struct hg_css_style *style, enum hg_css_property property)
{
    const char *cursor = style->values[property];
    double number = 1;
    return cursor && hg_scan_coordinate(&cursor, &number) ? number / (*cursor == '%' ? 100 : 1) : 1;
}

static bool find_stroke(const struct context *context, int *meaning, double *opacity, struct hg_error *error)
{
    const struct hg_css_style *style = &context->style;
    const char *paint = style->values[HG_CSS_STROKE];
    *meaning = NO_LINE;
    if (!paint || has_value(style, HG_CSS_STROKE, "none") || has_value(style, HG_CSS_VISIBILITY, "hidden") ||
        has_value(style, HG_CSS_VISIBILITY, "collapse") || amount_of(style, HG_CSS_STROKE_WIDTH) <= 0)
        return true;
    if (has_value(style, HG_CSS_STROKE, "currentColor"))
        paint = style->values[HG_CSS_COLOR] ? style->values[HG_CSS_COLOR] : "black";

    double rgba[4];
    if (!hg_css_colour(paint, rgba))
        return hg_fail(error, "the stroke '%.40s' is not a plain colour; use black, red or blue", paint);
    *opacity = context->opacity * amount_of(style, HG_CSS_STROKE_OPACITY) * rgba[3];
    *meaning = *opacity > 0 ? meaning_of(rgba) : NO_LINE;
    return true;
}

static bool add_lines(struct svg_reader *reader, const struct hg_pose *map, enum hg_assignment assignment,
                      double opacity, struct hg_error *error)
{
    struct hg_diagram *diagram = &reader->import->diagram;
    const struct hg_vec2 *ends = reader->outline.ends.items;
    for (size_t i = 0; i + 1 < reader->outline.ends.count; i += 2) {
        const struct hg_vec3 from = hg_pose_point(map, (struct hg_vec3){ends[i].x, ends[i].y, 0});
        const struct hg_vec3 to = hg_pose_point(map, (struct hg_vec3){ends[i + 1].x, ends[i + 1].y, 0});
        if (!hg_in_range(from) || !hg_in_range(to))
            return hg_fail(error, "the shape reaches beyond the limit of 1e30; scale it down");
        hg_diagram_draw(diagram, (struct hg_vec2){from.x, from.y}, (struct hg_vec2){to.x, to.y}, assignment);
        if (!hg_arena_ok(diagram->arena, error))
            return false;

        struct hg_fold_line *line = &diagram->lines.items[diagram->lines.count - 1];
        line->is_curved = reader->outline.is_curved;
        line->opening = hg_is_fold(assignment) ? 180 - 180 * fmin(opacity, 1) : 0;
        reader->steps++;
    }
    return true;
}

static bool draw_shape(struct svg_reader *reader, const struct hg_xml_element *element, const struct context *context,
                       struct hg_error *error)
{
    int meaning = NO_LINE;
    double opacity = 1;
    if (!find_stroke(context, &meaning, &opacity, error))
        return false;

    if (meaning == GUIDE)
        meaning = reader->import->settings->auxiliary ? HG_FLAT : NO_LINE;

    /* A coloured circle is a mark, or was drawn to construct the pattern. */
    const bool is_round = hg_xml_is(element, "circle") || hg_xml_is(element, "ellipse");
    if (meaning == NO_LINE || (is_round && !hg_is_rim(meaning)))
        return true;
    if (!hg_svg_outline(element, &context->space, &reader->outline, error))
        return false;
    if (reader->outline.is_curved && (hg_is_fold(meaning) || meaning == HG_UNASSIGNED) && !reader->import->curve_line)
        reader->import->curve_line = element->line;

    struct hg_diagram *diagram = &reader->import->diagram;
    if (is_round || hg_xml_is(element, "rect"))
        HG_PUSH(diagram->arena, &reader->figures,
                (struct figure){diagram->lines.count, reader->outline.ends.count / 2});
    return add_lines(reader, &context->space.map, meaning, opacity, error);
}

static bool is_one_of(const struct hg_xml_element *element, const char *const *names)
{
    while (*names && !hg_xml_is(element, *names))
        names++;
    return *names;
}

static bool find_used(const struct svg_reader *reader, const struct hg_xml_element *use,
                      const struct hg_xml_element **used, struct hg_error *error)
{
    const char *link = hg_xml_attribute(use, "href");
    const uint32_t number = link && *link == '#' ? hg_names_find(&reader->ids, link + 1) : HG_NONE;
    if (number >= reader->named.count)
        return hg_fail(error, "<use> names '%.40s', which is not in this file; copy it in", link ? link : "");
    *used = reader->named.items[number];
    return true;
}

/* Oriedita exports its pictures of the folded model beside the pattern. */
static bool is_folded_figure(const struct hg_xml_element *element)
{
    static const char prefix[] = "folded-figure-";
    const char *id = hg_xml_attribute(element, "id");
    return id && strncmp(id, prefix, sizeof prefix - 1) == 0;
}

/* All but the children. Sets `*first` to the one that the walk goes on to, if any. */
static bool enter(struct svg_reader *reader, const struct hg_xml_element *element, struct context *context,
                  const struct hg_xml_element **first, struct hg_error *error)
{
    const bool is_group =
        is_one_of(element, HG_CHOICES("svg", "g", "a", "switch")) || (context->user && hg_xml_is(element, "symbol"));
    const bool is_shape =
        is_one_of(element, HG_CHOICES("line", "path", "polyline", "polygon", "rect", "circle", "ellipse"));
    if (++reader->steps > MOST_STEPS || ++context->depth > HG_XML_DEEPEST)
        return hg_fail(error, "the drawing repeats itself without end, or has millions of parts; check its <use>s");
    if ((!is_group && !is_shape && !hg_xml_is(element, "use")) || is_folded_figure(element))
        return true;

    context->style = hg_css_cascade(&reader->css, element, &context->style);
    context->opacity *= amount_of(&context->style, HG_CSS_OPACITY);
    if (has_value(&context->style, HG_CSS_DISPLAY, "none"))
        return true;
    if (!hg_svg_enter(element, context->user, &context->space, error))
        return false;

    *first = is_group ? element->child : NULL;
    context->user = is_group || is_shape ? NULL : element;
    return is_shape ? draw_shape(reader, element, context, error)
                    : is_group || find_used(reader, element, first, error);
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited in enter. */
static bool walk(struct svg_reader *reader, const struct hg_xml_element *element, struct context context,
                 struct hg_error *error)
{
    const struct hg_xml_element *child = NULL;
    if (!enter(reader, element, &context, &child, error))
        return hg_fail_at(error, "%s:%zu", reader->import->text.name, element->line);
    for (; child; child = context.user ? NULL : child->next)
        if (!walk(reader, child, context, error))
            return false;
    return true;
}

/* Editors mark vertices with small circles and squares, which would otherwise punch holes there. */
static void drop_dots(struct svg_reader *reader)
{
    struct hg_diagram *diagram = &reader->import->diagram;
    const double size = hg_box_longest_side(hg_points_bounds(diagram->points.items, diagram->points.count));
    for (size_t i = 0; i < reader->figures.count; i++) {
        const struct figure figure = reader->figures.items[i];
        const struct hg_box box = hg_points_bounds(diagram->points.items + 2 * figure.first, 2 * figure.count);
        for (size_t k = 0; k < figure.count && hg_box_longest_side(box) < largest_dot * size; k++)
            diagram->lines.items[figure.first + k].assignment = HG_JOIN;
    }

    size_t kept = 0;
    for (size_t i = 0; i < diagram->lines.count; i++)
        if (diagram->lines.items[i].assignment != HG_JOIN) {
            diagram->points.items[2 * kept] = diagram->points.items[2 * i];
            diagram->points.items[2 * kept + 1] = diagram->points.items[2 * i + 1];
            struct hg_fold_line line = diagram->lines.items[i];
            memcpy(line.ends, diagram->lines.items[kept].ends, sizeof line.ends);
            diagram->lines.items[kept++] = line;
        }
    diagram->lines.count = kept;
    diagram->points.count = 2 * kept;
}

/* A drawing that has another colour for its unassigned creases, or angles as Origami Simulator takes them, can only
 * mean cuts by green. */
static void settle_green(struct hg_pattern_import *import)
{
    struct hg_fold_line *lines = import->diagram.lines.items;
    const int asked = import->settings->green;
    bool is_cut = asked == HG_GREEN_CUT;
    for (size_t i = 0; asked == HG_GREEN_AUTO && i < import->diagram.lines.count; i++)
        is_cut |= lines[i].assignment == HG_UNASSIGNED || (lines[i].opening > 0 && !import->settings->is_flat);
    for (size_t i = 0; !is_cut && i < import->diagram.lines.count; i++)
        if (lines[i].assignment == HG_CUT) {
            lines[i].assignment = HG_UNASSIGNED;
            import->may_be_cuts = asked == HG_GREEN_AUTO;
        }
}

bool hg_svg_pattern_read(const struct hg_xml *xml, struct hg_pattern_import *import, struct hg_error *error)
{
    struct hg_arena *arena = import->diagram.arena;
    struct svg_reader reader = {.import = import, .css = hg_css_read(xml, arena), .outline.arena = arena};
    for (size_t i = 0; i < xml->count; i++) {
        const char *id = hg_xml_attribute(xml->items[i], "id");
        if (id && hg_names_add(&reader.ids, id, arena) == reader.named.count)
            HG_PUSH(arena, &reader.named, xml->items[i]);
    }

    const struct context root = {.space = {.map = {.x = {1, 0, 0}, .y = {0, 1, 0}}, .viewport = {100, 100}},
                                 .opacity = 1};
    if (!walk(&reader, xml->items[0], root, error) || !hg_arena_ok(arena, error))
        return false;
    if (import->diagram.lines.count == 0)
        return hg_fail(error, "%s: has no stroked lines; draw the border black, mountains red and valleys blue",
                       import->text.name);
    drop_dots(&reader);
    settle_green(import);
    return true;
}
