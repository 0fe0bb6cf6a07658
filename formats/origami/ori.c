#include "formats/origami/ori.h"

#include <string.h>

/* A point is the string "x,y", or in old files an object. */
static bool read_point(const json_t *value, struct hg_vec2 *point)
{
    const char *cursor = json_string_value(value);
    if (cursor)
        return hg_scan_coordinate(&cursor, &point->x) && *cursor++ == ',' && hg_scan_coordinate(&cursor, &point->y) &&
               !*hg_skip_space(cursor);

    const json_t *x = json_object_get(value, "x");
    const json_t *y = json_object_get(value, "y");
    *point = (struct hg_vec2){json_number_value(x), json_number_value(y)};
    return json_is_number(x) && json_is_number(y) && hg_in_range((struct hg_vec3){point->x, point->y, 0});
}

bool hg_ori_read(const json_t *file, struct hg_pattern_import *import, struct hg_error *error)
{
    /* Every other colour is auxiliary. */
    static const struct {
        const char *name;
        enum hg_assignment assignment;
    } colours[] = {{"BLACK_0", HG_BORDER}, {"RED_1", HG_MOUNTAIN}, {"BLUE_2", HG_VALLEY}};

    const json_t *segments = json_object_get(file, "lineSegments");
    for (size_t i = 0; i < json_array_size(segments); i++) {
        const json_t *segment = json_array_get(segments, i);
        const char *colour = json_string_value(json_object_get(segment, "color"));
        struct hg_vec2 from;
        struct hg_vec2 to;
        if (!colour || !read_point(json_object_get(segment, "a"), &from) ||
            !read_point(json_object_get(segment, "b"), &to))
            return hg_fail(error, "%s: lineSegments[%zu] must have a color, and the points a and b as \"x,y\"",
                           import->text.name, i);

        enum hg_assignment assignment = HG_FLAT;
        for (size_t k = 0; k < HG_COUNT(colours); k++)
            if (strcmp(colour, colours[k].name) == 0)
                assignment = colours[k].assignment;
        hg_import_add_line(import, from, to, assignment);
    }
    return true;
}
