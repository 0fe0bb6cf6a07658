#include "formats/origami/cp.h"

enum hg_assignment hg_cp_assignment(double type)
{
    if (type == 1)
        return HG_BORDER;
    if (type == 2)
        return HG_MOUNTAIN;
    return type == 3 ? HG_VALLEY : HG_FLAT;
}

static bool read_line(const char *cursor, struct hg_pattern_import *import, struct hg_error *error)
{
    double numbers[5];
    if (!hg_text_numbers(&cursor, numbers, 5, error))
        return false;
    if (!hg_is_line_end(cursor) || numbers[0] != floor(numbers[0]))
        return hg_fail(error, "a line of a .cp file is a whole number for its type, and then x0 y0 x1 y1");

    hg_import_add_line(import, (struct hg_vec2){numbers[1], numbers[2]}, (struct hg_vec2){numbers[3], numbers[4]},
                       hg_cp_assignment(numbers[0]));
    return true;
}

bool hg_cp_read(struct hg_pattern_import *import, struct hg_error *error)
{
    for (const char *line; (line = hg_text_line(&import->text, false));)
        if (!hg_is_line_end(line) && !read_line(line, import, error))
            return hg_fail_in(&import->text, error);
    return true;
}
