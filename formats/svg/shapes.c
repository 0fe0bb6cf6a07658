#include "formats/svg/shapes.h"

#include <ctype.h>
#include <string.h>

enum { CURVE_CHORDS = 32, CIRCLE_CHORDS = 128, MOST_ARGUMENTS = 7 };

/* Of a curve's length: control points no farther than this from its chord make a straight line. */
static const double straightness = 2e-3;

struct pen {
    struct hg_svg_outline *outline;
    struct hg_vec2 at, start;
    struct hg_vec2 control; /* the last one, which S and T mirror */
    char degree;            /* of the last command: 'C', 'Q' or 0 */
};

static void line_to(struct pen *pen, struct hg_vec2 to)
{
    HG_PUSH(pen->outline->arena, &pen->outline->ends, pen->at);
    HG_PUSH(pen->outline->arena, &pen->outline->ends, to);
    pen->at = to;
}

static void curve_to(struct pen *pen, struct hg_vec2 first, struct hg_vec2 second, struct hg_vec2 to)
{
    const struct hg_vec2 from = pen->at;
    const double bulge = fmax(hg_distance_to_segment(first, from, to), hg_distance_to_segment(second, from, to));
    const bool is_curved = bulge > straightness * hg_distance2(from, to);
    for (int i = 1; is_curved && i < CURVE_CHORDS; i++) {
        const double t = (double)i / CURVE_CHORDS;
        const struct hg_vec2 middle = hg_lerp2(first, second, t);
        line_to(pen, hg_lerp2(hg_lerp2(hg_lerp2(from, first, t), middle, t),
                              hg_lerp2(middle, hg_lerp2(second, to, t), t), t));
    }
    line_to(pen, to);
    pen->outline->is_curved |= is_curved;
}

static struct hg_vec2 turned(struct hg_vec2 p, double angle)
{
    return (struct hg_vec2){p.x * cos(angle) - p.y * sin(angle), p.x * sin(angle) + p.y * cos(angle)};
}

/* The arguments are SVG's: two radii, a tilt and two flags. It is worked out where the ellipse is the unit circle. */
static void arc_to(struct pen *pen, const double *arguments, struct hg_vec2 to)
{
    const struct hg_vec2 from = pen->at;
    const double tilt = arguments[2] * HG_DEGREE;
    const struct hg_vec2 chord = turned(hg_sub2(to, from), -tilt);
    const struct hg_vec2 unit_chord = {chord.x / fabs(arguments[0]), chord.y / fabs(arguments[1])};
    const double half = hg_length2(unit_chord) / 2;
    if (half > 0 && isfinite(half)) {
        const double small = 2 * asin(fmin(half, 1));
        const double sweep = (arguments[3] != 0 ? 2 * HG_PI - small : small) * (arguments[4] != 0 ? 1 : -1);
        const int count = (int)ceil(fabs(sweep) / (2 * HG_PI) * CIRCLE_CHORDS);
        for (int i = 1; i < count; i++) {
            const double part = sweep * i / count;
            const struct hg_vec2 p = hg_scale2(turned(unit_chord, (part - sweep) / 2), sin(part / 2) / sin(sweep / 2));
            const struct hg_vec2 stretched = {p.x * fabs(arguments[0]), p.y * fabs(arguments[1])};
            line_to(pen, hg_add2(from, turned(stretched, tilt)));
        }
        pen->outline->is_curved |= count > 1;
    }
    line_to(pen, to);
}

/* `points` are the arguments in pairs, made absolute. Returns the degree of the curve, if it is one. */
static char draw_command(struct pen *pen, char command, const double *arguments, const struct hg_vec2 *points)
{
    const char degree = (char)(command == 'C' || command == 'S' ? 'C' : command == 'Q' || command == 'T' ? 'Q' : 0);
    const struct hg_vec2 mirrored = pen->degree == degree ? hg_lerp2(pen->control, pen->at, 2) : pen->at;
    if (command == 'M') {
        pen->at = pen->start = points[0];
    } else if (command == 'A') {
        arc_to(pen, arguments, points[0]);
    } else if (degree == 'C') {
        const bool is_smooth = command == 'S';
        pen->control = points[is_smooth ? 0 : 1];
        curve_to(pen, is_smooth ? mirrored : points[0], pen->control, points[is_smooth ? 1 : 2]);
    } else if (degree == 'Q') {
        const struct hg_vec2 to = points[command == 'T' ? 0 : 1];
        pen->control = command == 'T' ? mirrored : points[0];
        curve_to(pen, hg_lerp2(pen->at, pen->control, 2 / 3.0), hg_lerp2(to, pen->control, 2 / 3.0), to);
    } else {
        line_to(pen, command == 'Z' ? pen->start : points[0]);
    }
    return degree;
}

/* An arc's flags are one digit each, and need nothing between them. */
static bool read_argument(const char **cursor, bool is_flag, double *value)
{
    if (!is_flag)
        return hg_svg_number(cursor, value);
    *cursor += strspn(*cursor, ", \t\n");
    *value = **cursor == '1';
    if (**cursor != '0' && **cursor != '1')
        return false;
    ++*cursor;
    return true;
}

static bool run_command(struct pen *pen, char letter, const char **cursor)
{
    static const char commands[] = "MLHVCSQTAZ";
    static const int argument_counts[] = {2, 2, 1, 1, 6, 4, 4, 2, 7, 0};
    const char command = (char)toupper((unsigned char)letter);
    const char *known = command ? strchr(commands, command) : NULL;
    double arguments[MOST_ARGUMENTS + 4] = {0};
    if (!known)
        return false;
    for (int i = 0; i < argument_counts[known - commands]; i++)
        if (!read_argument(cursor, command == 'A' && (i == 3 || i == 4), &arguments[i]))
            return false;

    const struct hg_vec2 origin = letter == command ? (struct hg_vec2){0, 0} : pen->at;
    const double *pairs = command == 'A' ? arguments + 5 : arguments;
    struct hg_vec2 points[3];
    for (size_t k = 0; k < HG_COUNT(points); k++)
        points[k] = hg_add2(origin, (struct hg_vec2){pairs[2 * k], pairs[2 * k + 1]});
    if (command == 'H')
        points[0].y = pen->at.y;
    if (command == 'V')
        points[0] = (struct hg_vec2){pen->at.x, origin.y + arguments[0]};
    pen->degree = draw_command(pen, command, arguments, points);
    return true;
}

/* `letter` is the command that numbers at the start belong to. */
static bool draw_path(struct pen *pen, const char *cursor, char letter, struct hg_error *error)
{
    while (cursor && *(cursor += strspn(cursor, ", \t\n"))) {
        const char *start = cursor;
        if (isalpha((unsigned char)*cursor))
            letter = *cursor++;
        if (!run_command(pen, letter, &cursor))
            return hg_fail(error, "the shape's outline makes no sense from '%.24s' on", start);

        /* More numbers repeat the command, but after a move they draw lines, and after a close nothing. */
        if (letter == 'M' || letter == 'm')
            letter = letter == 'M' ? 'L' : 'l';
        if (letter == 'Z' || letter == 'z')
            letter = 0;
    }
    return true;
}

static bool read_lengths(const struct hg_xml_element *element, const struct hg_svg_space *space,
                         const char *const names[4], struct hg_vec2 pairs[2], struct hg_error *error)
{
    return hg_svg_length(element, names[0], space, &pairs[0].x, error) &&
           hg_svg_length(element, names[1], space, &pairs[0].y, error) &&
           hg_svg_length(element, names[2], space, &pairs[1].x, error) &&
           hg_svg_length(element, names[3], space, &pairs[1].y, error);
}

static void draw_rectangle(struct pen *pen, struct hg_vec2 corner, struct hg_vec2 size)
{
    pen->at = corner;
    line_to(pen, (struct hg_vec2){corner.x + size.x, corner.y});
    line_to(pen, hg_add2(corner, size));
    line_to(pen, (struct hg_vec2){corner.x, corner.y + size.y});
    line_to(pen, corner);
}

static void draw_ellipse(struct pen *pen, struct hg_vec2 centre, struct hg_vec2 radii)
{
    const double half_turn[] = {radii.x, radii.y, 0, 0, 1};
    pen->at = (struct hg_vec2){centre.x + radii.x, centre.y};
    arc_to(pen, half_turn, (struct hg_vec2){centre.x - radii.x, centre.y});
    arc_to(pen, half_turn, (struct hg_vec2){centre.x + radii.x, centre.y});
}

bool hg_svg_outline(const struct hg_xml_element *element, const struct hg_svg_space *space,
                    struct hg_svg_outline *outline, struct hg_error *error)
{
    static const struct {
        const char *name;
        const char *lengths[4];
        void (*draw)(struct pen *pen, struct hg_vec2 place, struct hg_vec2 size);
    } boxed[] = {{"rect", {"x", "y", "width", "height"}, draw_rectangle},
                 {"circle", {"cx", "cy", "r", "r"}, draw_ellipse},
                 {"ellipse", {"cx", "cy", "rx", "ry"}, draw_ellipse}};

    struct pen pen = {.outline = outline};
    struct hg_vec2 pairs[2] = {{0, 0}, {0, 0}};
    outline->ends.count = 0;
    outline->is_curved = false;
    if (hg_xml_is(element, "path"))
        return draw_path(&pen, hg_xml_attribute(element, "d"), 0, error);
    if (hg_xml_is(element, "polyline") || hg_xml_is(element, "polygon"))
        return draw_path(&pen, hg_xml_attribute(element, "points"), 'M', error) &&
               (hg_xml_is(element, "polyline") || !outline->ends.count || draw_path(&pen, "Z", 0, error));
    if (hg_xml_is(element, "line")) {
        if (!read_lengths(element, space, (const char *const[]){"x1", "y1", "x2", "y2"}, pairs, error))
            return false;
        pen.at = pairs[0];
        line_to(&pen, pairs[1]);
    }

    for (size_t i = 0; i < HG_COUNT(boxed); i++)
        if (hg_xml_is(element, boxed[i].name)) {
            if (!read_lengths(element, space, boxed[i].lengths, pairs, error))
                return false;
            if (pairs[1].x > 0 && pairs[1].y > 0)
                boxed[i].draw(&pen, pairs[0], pairs[1]);
        }
    return true;
}
