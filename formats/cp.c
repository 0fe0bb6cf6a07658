#include "formats/cp.h"

bool hg_cp_assignment(double type, enum hg_assignment *assignment)
{
    *assignment = type == 1 ? HG_BORDER : type == 2 ? HG_MOUNTAIN : HG_VALLEY;
    return type == 1 || type == 2 || type == 3;
}

static bool read_line(const char *cursor, struct hg_diagram *diagram, struct hg_error *error)
{
    double numbers[5];
    enum hg_assignment assignment = HG_BORDER;
    if (!hg_text_numbers(&cursor, numbers, 5, error))
        return false;
    if (!hg_is_line_end(cursor) || numbers[0] != floor(numbers[0]))
        return hg_fail(error, "a line of a .cp file is a whole number for its type, and then x0 y0 x1 y1");

    if (hg_cp_assignment(numbers[0], &assignment))
        hg_diagram_draw(diagram, (struct hg_vec2){numbers[1], numbers[2]}, (struct hg_vec2){numbers[3], numbers[4]},
                        assignment);
    return true;
}

bool hg_cp_read(struct hg_design *design, struct hg_error *error)
{
    for (const char *line; (line = hg_text_line(&design->text, false));)
        if (!hg_is_line_end(line) && !read_line(line, &design->diagram, error))
            return hg_fail_in(&design->text, error);
    return true;
}
