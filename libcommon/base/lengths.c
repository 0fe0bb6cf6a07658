#include "base/lengths.h"

#include "base/words.h"

#include <string.h>
#include <strings.h>

enum { UNIT_LETTERS = 2 };

/* The millimetres in the unit at *cursor, which moves past it; 0 if there is none. */
static double scan_unit(const char **cursor)
{
    static const struct {
        const char *name;
        double size;
    } units[] = {{"mm", 1}, {"cm", 10}, {"in", HG_MM_PER_INCH}};

    for (size_t i = 0; i < HG_COUNT(units); i++) {
        if (strncasecmp(*cursor, units[i].name, UNIT_LETTERS) == 0) {
            *cursor += UNIT_LETTERS;
            return units[i].size;
        }
    }
    return 0;
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

int hg_lengths_scan(const char *text, const char *separators, double lengths[HG_MOST_LENGTHS])
{
    int with_unit = 0;
    bool lacks_unit = false;
    for (int count = 1; count <= HG_MOST_LENGTHS; count++) {
        text = skip_blanks(text);
        if (!hg_scan_number(&text, false, &lengths[count - 1]))
            return 0;

        text = skip_blanks(text);
        const double unit = scan_unit(&text);
        lacks_unit = unit == 0 && (lacks_unit || lengths[count - 1] != 0);
        for (; unit > 0 && with_unit < count; with_unit++)
            lengths[with_unit] *= unit;

        text = skip_blanks(text);
        if (!*text)
            return lacks_unit ? 0 : count;
        if (!strchr(separators, *text++))
            return 0;
    }
    return 0;
}

bool hg_lengths_check(const struct hg_option *option, const double *lengths, int count, struct hg_error *error)
{
    for (int i = 0; i < count; i++)
        if (lengths[i] < option->least || lengths[i] > option->most)
            return hg_fail(error, "%gmm is out of range; use %gmm to %gmm", lengths[i], option->least, option->most);
    return true;
}

static bool parse_length(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double lengths[HG_MOST_LENGTHS];
    if (hg_lengths_scan(text, "", lengths) != 1)
        return hg_fail(error, "'%s' is not a length in mm, cm or in; write it like 0.5mm", text);
    *(double *)member = lengths[0];
    return hg_lengths_check(option, lengths, 1, error);
}

static bool parse_measure(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double lengths[HG_MOST_LENGTHS];
    if (hg_lengths_scan(text, "", lengths) != 1 || lengths[0] == 0)
        return hg_option_number.parse(option, text, member, error);
    *(double *)member = -lengths[0];
    return hg_lengths_check(option, lengths, 1, error);
}

const struct hg_option_type hg_option_length = {"LENGTH", 1, parse_length};
const struct hg_option_type hg_option_measure = {"NUMBER|LENGTH", 1, parse_measure};
