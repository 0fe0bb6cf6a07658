/* What the travel of a slider stands for. A table's limits are often far wider than what is of use. */
#ifndef HG_EDIT_TRAVEL_H
#define HG_EDIT_TRAVEL_H

#include "base/options.h"

struct hg_travel {
    double least, most; /* within the option's limits */
    double knee;        /* equal moves add equal amounts below this size, and multiply by equal factors above it */
    bool is_whole;
};

/* How many sliders an option needs: one for a number, two for the ends of a range, and else none. */
int hg_slider_count(const struct hg_option *option);

/* The numbers of a value, one for each slider. False if it is no such value. */
bool hg_slider_numbers(const struct hg_option *option, const char *text, double numbers[2]);

/* From the option's limits and its default. */
struct hg_travel hg_travel_of(const struct hg_option *option);

/* Places run from 0 to 1. A number has no more digits than a hand can choose. */
double hg_travel_number(struct hg_travel travel, double place);
double hg_travel_place(struct hg_travel travel, double number);

#endif
