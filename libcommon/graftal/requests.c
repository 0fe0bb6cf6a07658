#include "graftal/requests.h"

#include "base/words.h"
#include "graftal/kinds.h"

#include <string.h>

enum { ITEM_SIZE = 96 };

/* Copies the item at *cursor without the blanks around it. After the last one, the cursor is NULL. */
static void take_item(const char **cursor, char item[ITEM_SIZE])
{
    const char *start = *cursor + strspn(*cursor, " \t");
    size_t length = strcspn(start, ",");
    *cursor = start[length] ? start + length + 1 : NULL;
    while (length > 0 && (start[length - 1] == ' ' || start[length - 1] == '\t'))
        length--;
    snprintf(item, ITEM_SIZE, "%.*s", (int)HG_MIN(length, ITEM_SIZE - 1), start);
}

static bool read_point(const char **cursor, struct hg_vec3 *point)
{
    double shares[3] = {0};
    bool ok = true;
    for (int k = 0; ok && k < 3; k++)
        ok = *(*cursor)++ == '/' && hg_scan_number(cursor, false, &shares[k]) && shares[k] >= 0 && shares[k] <= 1;
    *point = (struct hg_vec3){shares[0], shares[1], shares[2]};
    return ok;
}

/* NAME, NAME@FACE or NAME@FACE/X/Y/Z. Leaves only the name in the item. */
static bool read_name(char *item, struct hg_request *request, struct hg_error *error)
{
    char *at = strchr(item, '@');
    request->has_point = at && strchr(at, '/');
    if (at) {
        const char *digits = at + 1;
        double number = 0;
        if (!hg_scan_number(&digits, false, &number) || (request->has_point && !read_point(&digits, &request->point)) ||
            *digits || number < 0 || number >= HG_NONE || number != floor(number))
            return hg_fail(error, "'%s' names no face; write it like leaf@12%s", item,
                           request->has_point ? "/0.5/0/1" : "");
        request->polygon = (uint32_t)number;
        *at = '\0';
    }
    return strcmp(item, "none") == 0 || strcmp(item, "all") == 0 || hg_kind_name_check(item, error);
}

static bool read_amount(const char *item, struct hg_amount *amount, struct hg_error *error)
{
    const char *cursor = item;
    *amount = (struct hg_amount){.is_given = strcmp(item, "auto") != 0};
    if (!amount->is_given)
        return true;
    if (!hg_scan_number(&cursor, false, &amount->value) || (*cursor && strcmp(cursor, "%") != 0) || amount->value < 0 ||
        amount->value > HG_MAX_COORDINATE)
        return hg_fail(error, "'%s' is not an amount; give a number from 0 to 1e30, a share such as 150%%, or auto",
                       item);
    amount->is_relative = *cursor == '%';
    amount->value /= amount->is_relative ? 100 : 1;
    return true;
}

static bool parse_list(const struct hg_option *option, const char *text, void *member, struct hg_error *error);
static const struct hg_option_type hg_option_names = {"NAME[@FACE],...", 0, parse_list};
static const struct hg_option_type hg_option_amounts = {"X,...", 0, parse_list};
static const struct hg_option_type hg_option_tints = {"INK,...", 0, parse_list};

static bool parse_list(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    bool ok = true;
    *(const char **)member = text;
    while (ok && text) {
        char item[ITEM_SIZE];
        take_item(&text, item);
        if (option->type == &hg_option_names)
            ok = read_name(item, &(struct hg_request){0}, error);
        else if (option->type == &hg_option_amounts)
            ok = read_amount(item, &(struct hg_amount){0}, error);
        else
            ok = hg_option_tint.parse(option, item, &(struct hg_habit){0}, error);
    }
    return ok;
}

#define HG_SETTINGS struct hg_planting_settings
const struct hg_option hg_planting_options[] = {
    {HG_OPTION("graftal", names, kinds, "none"), .per_object = true,
     .help = "what to place, as in fur or leaf,blossom: all over, or with @ on one face"},
    {HG_OPTION("graftal-density", amounts, densities, "auto"), .per_object = true,
     .help = "for each of those, how many to a unit of area; or a share of what suits it, as in 150%"},
    {HG_OPTION("graftal-count", amounts, counts, "auto"), .per_object = true,
     .help = "how many on an object, in place of a density"},
    {HG_OPTION("graftal-size", amounts, sizes, "auto"), .per_object = true,
     .help = "its height in the scene's units; or a share of what suits the object"},
    {HG_OPTION("graftal-tint", tints, tints, "auto"), .per_object = true,
     .help = "an ink, surface for the colour under it, or none; auto is what the library says"},
    {HG_OPTION("graftal-spread", choice, spread, "even"), .per_object = true, .choices = HG_CHOICES("even", "desire"),
     .help = "with desire, each view shows only those that it needs, which are mostly near silhouettes"},
    {HG_OPTION("graftal-face", integer, face, "-1"), .least = -1, .most = 2e9, .per_object = true,
     .help = "place or remove only on this polygon, from 0; -1 is all over"},
    {HG_OPTION("graftal-remove", names, removals, "none"), .per_object = true,
     .help = "what to take away first, by name or all"},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_placing_settings
const struct hg_option hg_placing_options[] = {
    {HG_OPTION("graftal-object", text, objects, NULL),
     .help = "apply these options only to the objects that match this pattern"},
    {HG_OPTION("graftal-pixel", pair, pixel, NULL), .most = HG_MAX_PICTURE_SIDE,
     .help = "place one, or remove the nearest, at this pixel of the first frame's face buffer"},
    {HG_OPTION("graftal-fallback", names, fallback, "none"),
     .help = "what to place if the scene has no graftals and asks for none"},
    {HG_OPTION("graftal-library", folder, library, NULL), .help = "a folder of graftals, in place of the standard one"},
    {0},
};
#undef HG_SETTINGS

/* A list that has run out leaves its last item in place. */
static void take_amount(const char **cursor, struct hg_amount *amount)
{
    char item[ITEM_SIZE];
    struct hg_error checked_already;
    if (*cursor) {
        take_item(cursor, item);
        (void)read_amount(item, amount, &checked_already);
    }
}

struct hg_requests hg_requests_of(const struct hg_planting_settings *settings, const char *names,
                                  struct hg_arena *arena)
{
    struct hg_planting_settings left = *settings;
    struct hg_requests requests = {0};
    struct hg_request request = {0};
    while (names) {
        char item[ITEM_SIZE];
        struct hg_error checked_already;
        take_amount(&left.densities, &request.density);
        take_amount(&left.counts, &request.count);
        take_amount(&left.sizes, &request.size);
        if (left.tints) {
            take_item(&left.tints, item);
            request.tint = strcmp(item, "auto") == 0 ? NULL : hg_arena_text(arena, item, strlen(item));
        }

        take_item(&names, item);
        request.polygon = (uint32_t)settings->face;
        if (read_name(item, &request, &checked_already) && strcmp(item, "none") != 0) {
            request.name = hg_arena_text(arena, item, strlen(item));
            HG_PUSH(arena, &requests, request);
        }
    }
    return requests;
}

static size_t count_items(const char *list)
{
    size_t count = 1;
    for (; *list; list++)
        count += *list == ',';
    return count;
}

const char *hg_overlong_list(const struct hg_planting_settings *settings)
{
    const char *const lists[] = {settings->densities, settings->counts, settings->sizes, settings->tints};
    for (size_t i = 0; i < HG_COUNT(lists) && strcmp(settings->kinds, "none") != 0; i++)
        if (count_items(lists[i]) > count_items(settings->kinds))
            return lists[i];
    return NULL;
}

bool hg_settings_ask_for_graftals(const struct hg_setting *settings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(settings[i].name, "graftal") == 0 &&
            (settings[i].object == HG_NONE || strcmp(settings[i].value, "none") != 0))
            return true;
    return false;
}
