#include "viewer/edit/travel.h"

/* A slider reaches to this many times the default. */
static const double reach = 20;

/* Limits this near are kept as they are: as a multiple of the default, or where that tells nothing, as a full turn. */
static const double even_reach = 5, full_turn = 360;

/* How far a slider goes with neither a default nor near limits to go by. */
static const double least_of_use = 1e-3, most_of_use = 1e5;

/* About as many as a slider has pixels. */
static const double steps = 100;

static bool is_whole(const struct hg_option *option)
{
    return option->type == &hg_option_integer || option->type == &hg_option_range;
}

int hg_slider_count(const struct hg_option *option)
{
    if (option->type == &hg_option_interval || option->type == &hg_option_range)
        return 2;
    return option->type == &hg_option_number || option->type == &hg_option_integer;
}

bool hg_slider_numbers(const struct hg_option *option, const char *text, double numbers[2])
{
    struct hg_error ignored = {0};
    return text && hg_option_interval.parse(&(struct hg_option){.name = option->name}, text, numbers, &ignored);
}

struct hg_travel hg_travel_of(const struct hg_option *option)
{
    const bool has_limits = option->least < option->most;
    const double least = has_limits ? option->least : -full_turn / 2;
    const double most = has_limits ? option->most : full_turn / 2;
    double defaults[2] = {0};
    (void)hg_slider_numbers(option, option->preset, defaults);

    /* A whole number's default of -1 is a sign for "none", and no measure. */
    const double usual = is_whole(option) ? fmax(defaults[1], 0) : fmax(fabs(defaults[0]), fabs(defaults[1]));
    const double widest = fmax(fabs(least), fabs(most));
    if (widest <= (usual > 0 ? even_reach * usual : full_turn))
        return (struct hg_travel){least, most, widest * steps, is_whole(option)};

    if (usual > 0) {
        const double small = is_whole(option) ? ceil(usual / reach) : usual / reach;
        const double low = fmax(least, least > 0 ? small : -usual * reach);
        return (struct hg_travel){low, fmin(most, usual * reach), low > 0 ? low : usual / 2, is_whole(option)};
    }
    const double low = least > 0 ? fmax(least, least_of_use) : fmax(least, -most_of_use);
    return (struct hg_travel){low, fmin(most, most_of_use), low > 0 ? low : 1, is_whole(option)};
}

static double unrounded(struct hg_travel travel, double place)
{
    const double from = asinh(travel.least / travel.knee);
    return travel.knee * sinh(from + place * (asinh(travel.most / travel.knee) - from));
}

double hg_travel_number(struct hg_travel travel, double place)
{
    if (place <= 0 || place >= 1)
        return place <= 0 ? travel.least : travel.most;
    const double number = unrounded(travel, place);
    const double digit = pow(10, floor(log10(1.01 * (unrounded(travel, place + 1 / steps) - number))));
    const double step = travel.is_whole ? fmax(digit, 1) : digit;
    return hg_clamp(round(number / step) * step + 0.0, travel.least, travel.most); /* adding 0 mends a -0 */
}

double hg_travel_place(struct hg_travel travel, double number)
{
    const double from = asinh(travel.least / travel.knee);
    return hg_clamp((asinh(number / travel.knee) - from) / (asinh(travel.most / travel.knee) - from), 0, 1);
}
