/* Real lengths, as a user writes them. They are kept in millimetres. */
#ifndef HG_BASE_LENGTHS_H
#define HG_BASE_LENGTHS_H

#include "base/options.h"

#define HG_MM_PER_INCH 25.4

/* As SVG takes it. */
#define HG_MM_PER_PIXEL (HG_MM_PER_INCH / 96)

enum { HG_MOST_LENGTHS = 4 };

/*
 * Returns how many lengths the text is, or 0. A number takes the next unit after it: mm, cm or in. Only zero needs
 * none, since other programs take a bare number for pixels.
 */
int hg_lengths_scan(const char *text, const char *separators, double lengths[HG_MOST_LENGTHS]);

/* Against the option's range. */
bool hg_lengths_check(const struct hg_option *option, const double *lengths, int count, struct hg_error *error);

/* The member of both is a double. The second also takes a bare number, and so keeps a real length below 0. */
extern const struct hg_option_type hg_option_length, hg_option_measure;

#endif
