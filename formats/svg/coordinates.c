#include "formats/svg/coordinates.h"

#include <string.h>

enum { MOST_ARGUMENTS = 6 };

bool hg_svg_number(const char **cursor, double *number)
{
    const char *at = hg_skip_space(*cursor);
    at += *at == ',';
    if (!hg_scan_coordinate(&at, number))
        return false;
    *cursor = at;
    return true;
}

static double percent_of(const char *name, struct hg_vec2 viewport)
{
    if (strchr(name, 'x') || strcmp(name, "width") == 0)
        return viewport.x / 100;
    return (strcmp(name, "r") == 0 ? hg_length2(viewport) / sqrt(2) : viewport.y) / 100;
}

bool hg_svg_length(const struct hg_xml_element *element, const char *name, const struct hg_svg_space *space,
                   double *length, struct hg_error *error)
{
    const struct {
        const char *name;
        double size;
    } units[] = {{"px", 1},
                 {"pt", 96 / 72.0},
                 {"pc", 16},
                 {"mm", 96 / 25.4},
                 {"cm", 96 / 2.54},
                 {"in", 96},
                 {"em", 16},
                 {"%", percent_of(name, space->viewport)},
                 {"", 1}};

    const char *text = hg_xml_attribute(element, name);
    const char *cursor = text;
    *length = 0;
    if (!text || strcmp(text, "auto") == 0)
        return true;
    if (hg_scan_coordinate(&cursor, length))
        for (size_t i = 0; i < HG_COUNT(units); i++) {
            const size_t size = strlen(units[i].name);
            if (strncasecmp(cursor, units[i].name, size) == 0 && !*hg_skip_space(cursor + size)) {
                *length *= units[i].size;
                return true;
            }
        }
    return hg_fail(error, "%s=\"%.40s\" is not a length; write it like 12.5", name, text);
}

/* As SVG's matrix(a b c d e f). */
static void apply(struct hg_pose *map, const double m[MOST_ARGUMENTS])
{
    *map = (struct hg_pose){.x = hg_pose_direction(map, (struct hg_vec3){m[0], m[1], 0}),
                            .y = hg_pose_direction(map, (struct hg_vec3){m[2], m[3], 0}),
                            .origin = hg_pose_point(map, (struct hg_vec3){m[4], m[5], 0})};
}

static void translate(struct hg_pose *map, double x, double y)
{
    apply(map, (const double[]){1, 0, 0, 1, x, y});
}

/* Arguments that were left out are 0. */
static bool apply_named(struct hg_pose *map, const char *name, const double *values, int count)
{
    const double angle = values[0] * HG_DEGREE;
    if (strcmp(name, "matrix") == 0 && count == MOST_ARGUMENTS) {
        apply(map, values);
    } else if (strcmp(name, "translate") == 0 && count <= 2) {
        translate(map, values[0], values[1]);
    } else if (strcmp(name, "scale") == 0 && count <= 2) {
        apply(map, (const double[]){values[0], 0, 0, values[count - 1], 0, 0});
    } else if (strcmp(name, "rotate") == 0 && (count == 1 || count == 3)) {
        apply(map, (const double[]){cos(angle), sin(angle), -sin(angle), cos(angle), values[1], values[2]});
        translate(map, -values[1], -values[2]);
    } else if (strcmp(name, "skewX") == 0 && count == 1) {
        apply(map, (const double[]){1, 0, tan(angle), 1, 0, 0});
    } else if (strcmp(name, "skewY") == 0 && count == 1) {
        apply(map, (const double[]){1, tan(angle), 0, 1, 0, 0});
    } else {
        return false;
    }
    return true;
}

static bool apply_list(struct hg_pose *map, const char *cursor, struct hg_error *error)
{
    while (*(cursor += strspn(cursor, ", \t\n")) && strcmp(cursor, "none") != 0) {
        const char *start = cursor;
        char name[sizeof "translate" + 1];
        const size_t length = strcspn(cursor, "( \t\n");
        snprintf(name, sizeof name, "%.*s", (int)HG_MIN(length, sizeof name - 1), cursor);
        cursor = hg_skip_space(cursor + length);

        double values[MOST_ARGUMENTS] = {0};
        int count = 0;
        if (*cursor == '(')
            for (cursor++; count < MOST_ARGUMENTS && hg_svg_number(&cursor, &values[count]);)
                count++;
        cursor = hg_skip_space(cursor);
        if (count == 0 || *cursor++ != ')' || !apply_named(map, name, values, count))
            return hg_fail(error, "the transform '%.40s' is not one that SVG has", start);
    }
    return true;
}

/* Fits a view box into the viewport, as preserveAspectRatio says. */
static void fit_view_box(struct hg_svg_space *space, const double box[4], const char *manner)
{
    struct hg_vec2 scale = {space->viewport.x / box[2], space->viewport.y / box[3]};
    if (!strstr(manner, "none"))
        scale.x = scale.y = strstr(manner, "slice") ? fmax(scale.x, scale.y) : fmin(scale.x, scale.y);
    const double share_x = strstr(manner, "xMin") ? 0 : strstr(manner, "xMax") ? 1 : 0.5;
    const double share_y = strstr(manner, "YMin") ? 0 : strstr(manner, "YMax") ? 1 : 0.5;
    apply(&space->map, (const double[]){scale.x, 0, 0, scale.y, share_x * (space->viewport.x - scale.x * box[2]),
                                        share_y * (space->viewport.y - scale.y * box[3])});
    translate(&space->map, -box[0], -box[1]);
}

/* The root's view box is not applied, so that places are named in the numbers that the file has. */
static bool enter_viewport(const struct hg_xml_element *element, const struct hg_xml_element *user,
                           struct hg_svg_space *space, struct hg_error *error)
{
    const char *cursor = hg_xml_attribute(element, "viewBox");
    const char *manner = hg_xml_attribute(element, "preserveAspectRatio");
    double box[4] = {0};
    for (int k = 0; cursor && k < 4 && hg_svg_number(&cursor, &box[k]);)
        k++;

    struct hg_vec2 size;
    if (!hg_svg_length(user && hg_xml_attribute(user, "width") ? user : element, "width", space, &size.x, error) ||
        !hg_svg_length(user && hg_xml_attribute(user, "height") ? user : element, "height", space, &size.y, error))
        return false;
    space->viewport =
        (struct hg_vec2){size.x > 0 ? size.x : space->viewport.x, size.y > 0 ? size.y : space->viewport.y};
    if (box[2] > 0 && box[3] > 0) {
        if (element->parent)
            fit_view_box(space, box, manner ? manner : "");
        space->viewport = (struct hg_vec2){box[2], box[3]};
    }
    return true;
}

bool hg_svg_enter(const struct hg_xml_element *element, const struct hg_xml_element *user, struct hg_svg_space *space,
                  struct hg_error *error)
{
    const char *transform = hg_xml_attribute(element, "transform");
    const bool is_viewport = hg_xml_is(element, "svg") || hg_xml_is(element, "symbol");
    if (transform && !apply_list(&space->map, transform, error))
        return false;

    if (element->parent && (is_viewport || hg_xml_is(element, "use"))) {
        struct hg_vec2 offset;
        if (!hg_svg_length(element, "x", space, &offset.x, error) ||
            !hg_svg_length(element, "y", space, &offset.y, error))
            return false;
        translate(&space->map, offset.x, offset.y);
    }
    return !is_viewport || enter_viewport(element, user, space, error);
}
