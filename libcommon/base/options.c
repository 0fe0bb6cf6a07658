#include "base/options.h"

#include "base/words.h"

#include <string.h>
#include <strings.h>

enum { MAX_MEMBER_SIZE = 64 };

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

/* Reads exactly `count` numbers, parted by one of `separators` or by spaces. */
static bool scan_numbers(const char *text, const char *separators, double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        const char *next = skip_spaces(text);
        if (i > 0 && *next && strchr(separators, *next))
            next = skip_spaces(next + 1);
        if ((i > 0 && next == text) || !hg_scan_number(&next, false, &numbers[i]))
            return false;
        text = next;
    }
    return *skip_spaces(text) == '\0';
}

/* Numbers that only spaces part may have decimal commas. A lone "1,500" could be either, so it is left. */
static bool scan_with_commas(const char *text, double *numbers, int count)
{
    const char *comma = strchr(text, ',');
    if (count == 1 && comma && strspn(comma + 1, "0123456789") == 3)
        return false;
    for (int i = 0; i < count; i++) {
        text = skip_spaces(text);
        if (!hg_scan_number(&text, true, &numbers[i]) || (*text && text == skip_spaces(text)))
            return false;
    }
    return *skip_spaces(text) == '\0';
}

static bool check_limits(const struct hg_option *option, double number, struct hg_error *error)
{
    if (option->least < option->most && (number < option->least || number > option->most))
        return hg_fail(error, "%.10g is out of range; use %.10g to %.10g", number, option->least, option->most);
    return fabs(number) <= HG_MAX_COORDINATE || hg_fail(error, "%g is too large", number);
}

static bool parse_numbers(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    const int count = option->type->number_count;
    double numbers[3];
    if (!scan_numbers(text, ",", numbers, count) && !scan_with_commas(text, numbers, count)) {
        if (count == 1)
            return hg_fail(error, "'%s' is not a number; write it like 1.5", text);
        return hg_fail(error, "'%s' is not %d numbers; write it like %s", text, count,
                       count == 2 ? "45,0.5" : "1,2.5,3");
    }

    for (int i = 0; i < count; i++)
        if (!check_limits(option, numbers[i], error))
            return false;
    memcpy(member, numbers, (size_t)count * sizeof *numbers);
    return true;
}

static bool store_integers(const struct hg_option *option, const double *numbers, int count, int *member,
                           struct hg_error *error)
{
    for (int i = 0; i < count; i++) {
        if (numbers[i] != floor(numbers[i]))
            return hg_fail(error, "%g is not a whole number", numbers[i]);
        if (!check_limits(option, numbers[i], error))
            return false;
        member[i] = (int)numbers[i];
    }
    return true;
}

static bool parse_integer(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double number = 0;
    if (!scan_numbers(text, "", &number, 1))
        return hg_fail(error, "'%s' is not a whole number", text);
    return store_integers(option, &number, 1, member, error);
}

static bool parse_size(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double numbers[2];
    if (!scan_numbers(text, "xX", numbers, 2))
        return hg_fail(error, "'%s' is not a size; write it like 1920x1080", text);
    return store_integers(option, numbers, 2, member, error);
}

/* One number stands for both ends. */
static bool scan_ends(const char *text, double ends[2], struct hg_error *error)
{
    if (scan_numbers(text, "", ends, 1))
        ends[1] = ends[0];
    else if (!scan_numbers(text, ":", ends, 2))
        return hg_fail(error, "'%s' is not a range; write it like 10:19", text);
    return ends[0] <= ends[1] || hg_fail(error, "'%s' runs backwards; put the first one first", text);
}

static bool parse_range(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double ends[2];
    return scan_ends(text, ends, error) && store_integers(option, ends, 2, member, error);
}

static bool parse_interval(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double ends[2];
    if (!scan_ends(text, ends, error) || !check_limits(option, ends[0], error) || !check_limits(option, ends[1], error))
        return false;
    memcpy(member, ends, sizeof ends);
    return true;
}

static bool parse_flag(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    (void)option;
    for (size_t i = 0; i < HG_COUNT(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *(bool *)member = i % 2 == 1;
            return true;
        }
    }
    return hg_fail(error, "'%s' is neither yes nor no", text);
}

const char *hg_option_list_choices(const struct hg_option *option, struct hg_arena *arena)
{
    struct hg_bytes list = {0};
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        hg_bytes_format(arena, &list, "%s%s", i ? ", " : "", option->choices[i]);
    return hg_bytes_string(arena, &list);
}

int hg_option_choice_index(const struct hg_option *option, const char *text)
{
    for (int i = 0; option->choices && option->choices[i]; i++)
        if (strcasecmp(option->choices[i], text) == 0)
            return i;
    return -1;
}

static bool refuse_choice(const struct hg_option *option, const char *text, struct hg_error *error)
{
    struct hg_suggestion suggestion = {.typed = text};
    for (size_t i = 0; option->choices[i]; i++)
        hg_suggestion_offer(&suggestion, option->choices[i]);
    if (suggestion.best)
        return hg_fail(error, "'%s' is unknown; did you mean %s?", text, suggestion.best);

    struct hg_arena scratch = {0};
    hg_error_set(error, HG_FAILED, "'%s' is unknown; choose from %s%s", text, hg_option_list_choices(option, &scratch),
                 option->type == &hg_option_image ? ", or name a .png file" : "");
    hg_arena_free(&scratch);
    return false;
}

static bool parse_choice(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    const int index = hg_option_choice_index(option, text);
    if (index < 0)
        return refuse_choice(option, text, error);
    *(int *)member = index;
    return true;
}

static bool parse_set(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    unsigned bits = 0;
    if (!*skip_spaces(text))
        return hg_fail(error, "the list is empty; write none to choose nothing");

    while (*(text += strspn(text, ", \t"))) {
        const size_t length = strcspn(text, ", \t");
        char word[MAX_MEMBER_SIZE];
        snprintf(word, sizeof word, "%.*s", (int)HG_MIN(length, sizeof word - 1), text);
        text += length;

        int index = 0;
        if (strcasecmp(word, "none") == 0)
            continue;
        if (!parse_choice(option, word, &index, error))
            return false;
        bits |= 1U << index;
    }
    *(unsigned *)member = bits;
    return true;
}

static bool parse_text(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    (void)option;
    *(const char **)member = text;
    return *text || hg_fail(error, "the value is empty");
}

static bool parse_image(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    const bool is_path = strpbrk(text, "./") != NULL;
    if (!is_path && hg_option_choice_index(option, text) < 0)
        return refuse_choice(option, text, error);
    return parse_text(option, text, member, error);
}

static bool parse_assignment(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    (void)option;
    *(const char **)member = text;
    return (*text != '=' && strchr(text, '=')) || hg_fail(error, "'%s' is not a name, = and a value", text);
}

/* The option's choices are none, and then x, y and z, each both ways. */
static bool parse_half_space(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    static const struct hg_vec3 named[] = {{0, 0, 0},  {1, 0, 0}, {-1, 0, 0}, {0, 1, 0},
                                           {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
    struct hg_half_space *half = member;
    const int index = hg_option_choice_index(option, text);
    if (index >= 0) {
        *half = (struct hg_half_space){named[index], NAN};
        return true;
    }

    double numbers[4];
    if (!scan_numbers(text, ",", numbers, 4) && !scan_with_commas(text, numbers, 4))
        return hg_fail(error, "'%s' is neither 4 numbers nor an axis; write it like 0,0,1,2.5 or -x", text);
    const struct hg_vec3 normal = {numbers[0], numbers[1], numbers[2]};
    if (!hg_in_range(normal) || !(hg_length(normal) > 0))
        return hg_fail(error, "'%s' is no plane; one of the first three numbers must not be 0, and none may pass 1e30",
                       text);
    *half = (struct hg_half_space){hg_normalize(normal), numbers[3] / hg_length(normal)};
    return check_limits(option, half->offset, error);
}

const struct hg_option_type hg_option_half_space = {"A,B,C,D|AXIS", 0, parse_half_space};
const struct hg_option_type hg_option_assignment = {"NAME=VALUE", 0, parse_assignment};
const struct hg_option_type hg_option_flag = {NULL, 0, parse_flag};
const struct hg_option_type hg_option_integer = {"N", 0, parse_integer};
const struct hg_option_type hg_option_number = {"X", 1, parse_numbers};
const struct hg_option_type hg_option_pair = {"A,B", 2, parse_numbers};
const struct hg_option_type hg_option_vector = {"X,Y,Z", 3, parse_numbers};
const struct hg_option_type hg_option_point = {"X,Y,Z", 3, parse_numbers};
const struct hg_option_type hg_option_size = {"WxH", 0, parse_size};
const struct hg_option_type hg_option_interval = {"A:B", 2, parse_interval};
const struct hg_option_type hg_option_range = {"A:B", 0, parse_range};
const struct hg_option_type hg_option_choice = {"NAME", 0, parse_choice};
const struct hg_option_type hg_option_set = {"LIST", 0, parse_set};
const struct hg_option_type hg_option_text = {"TEXT", 0, parse_text};
const struct hg_option_type hg_option_file = {"FILE", 0, parse_text};
const struct hg_option_type hg_option_folder = {"FOLDER", 0, parse_text};
const struct hg_option_type hg_option_image = {"NAME|PNG", 0, parse_image};

const struct hg_option *hg_option_find(const struct hg_option *table, const char *name)
{
    for (; table->name; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

const struct hg_option *hg_tables_find(const struct hg_option *const *tables, const char *name)
{
    const struct hg_option *option = NULL;
    for (; *tables && !option; tables++)
        option = hg_option_find(*tables, name);
    return option;
}

bool hg_option_apply(const struct hg_option *option, const char *text, void *settings, struct hg_error *error)
{
    return option->type->parse(option, text, (char *)settings + option->offset, error);
}

bool hg_option_check(const struct hg_option *option, const char *text, struct hg_error *error)
{
    _Alignas(max_align_t) char member[MAX_MEMBER_SIZE];
    return option->type->parse(option, text, member, error);
}

void hg_options_reset(const struct hg_option *table, void *settings)
{
    for (; table->name; table++) {
        const double unset[3] = {NAN, NAN, NAN};
        memcpy((char *)settings + table->offset, unset, (size_t)table->type->number_count * sizeof *unset);

        struct hg_error ignored; /* a test parses every preset */
        if (table->preset)
            hg_option_apply(table, table->preset, settings, &ignored);
    }
}
