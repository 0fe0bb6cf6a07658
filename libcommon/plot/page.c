#include "plot/page.h"

#include <strings.h>

static const double usual_margin = 10;
static const double least_room = 1;

static const struct {
    const char *name;
    double width, height;
} sizes[] = {
    {"a0", 841, 1189},       {"a1", 594, 841},          {"a2", 420, 594}, {"a3", 297, 420},
    {"a4", 210, 297},        {"a5", 148, 210},          {"a6", 105, 148}, {"letter", 215.9, 279.4},
    {"legal", 215.9, 355.6}, {"tabloid", 279.4, 431.8}, {"none", 0, 0},
};

static bool parse_page_size(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    struct hg_page_size *size = member;
    for (size_t i = 0; i < HG_COUNT(sizes); i++) {
        if (strcasecmp(text, sizes[i].name) == 0) {
            *size = (struct hg_page_size){sizes[i].width, sizes[i].height, true};
            return true;
        }
    }

    double sides[HG_MOST_LENGTHS];
    if (hg_lengths_scan(text, "xX", sides) != 2)
        return hg_fail(error,
                       "'%s' is not a page size; choose from a0 to a6, letter, legal and tabloid, or write it in mm, "
                       "cm or in, like 9x12in",
                       text);
    *size = (struct hg_page_size){sides[0], sides[1], false};
    return hg_lengths_check(option, sides, 2, error);
}

static bool parse_margins(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double sides[HG_MOST_LENGTHS];
    const int count = hg_lengths_scan(text, ",", sides);
    if (count != 1 && count != 2 && count != 4)
        return hg_fail(error, "'%s' is not 1, 2 or 4 lengths in mm, cm or in; write it like 15mm or 1,0.5in", text);
    *(struct hg_margins *)member =
        (struct hg_margins){sides[0], sides[1 % count], sides[2 % count], sides[3 % count], true};
    return hg_lengths_check(option, sides, count, error);
}

const struct hg_option_type hg_option_page_size = {"NAME|WxH", 0, parse_page_size};
const struct hg_option_type hg_option_margins = {"LENGTHS", 0, parse_margins};

/* The sheet and its room, as it is asked for; `landscape` decides where that is left open. */
static struct hg_page_layout turn_page(const struct hg_page *page, bool landscape)
{
    const struct hg_page_size size = page->size;
    if (page->orientation != HG_ORIENTATION_AUTO)
        landscape = page->orientation == HG_LANDSCAPE;
    else if (!size.is_named)
        landscape = size.width > size.height;

    const double shorter = fmin(size.width, size.height);
    const double longer = fmax(size.width, size.height);
    const struct hg_vec2 sheet = {landscape ? longer : shorter, landscape ? shorter : longer};
    const struct hg_margins usual = {usual_margin, usual_margin, usual_margin, usual_margin, true};
    const struct hg_margins margins = page->margins.given ? page->margins : usual;
    return (struct hg_page_layout){
        .sheet = sheet,
        .room = {{margins.left, margins.top}, {sheet.x - margins.right, sheet.y - margins.bottom}},
    };
}

struct hg_vec2 hg_page_turned(const struct hg_page *page, bool landscape)
{
    return turn_page(page, landscape).sheet;
}

/* The scale at which something of this size fills the room; 0 if there is no room. */
static double filling_scale(struct hg_extent room, struct hg_vec2 size)
{
    const struct hg_vec2 space = hg_sub2(room.high, room.low);
    if (space.x < least_room || space.y < least_room)
        return 0;
    return fmin(size.x > 0 ? space.x / size.x : INFINITY, size.y > 0 ? space.y / size.y : INFINITY);
}

bool hg_page_check(const struct hg_page *page, struct hg_error *error)
{
    const struct hg_vec2 square = {1, 1};
    const struct hg_page_layout upright = turn_page(page, false);
    return filling_scale(upright.room, square) > 0 || filling_scale(turn_page(page, true).room, square) > 0 ||
           hg_fail_usage(error,
                         "margins of %g mm across and %g mm down leave no room on a page of %g x %g mm; give a smaller "
                         "--page-margin or a larger --page",
                         upright.sheet.x - upright.room.high.x + upright.room.low.x,
                         upright.sheet.y - upright.room.high.y + upright.room.low.y, upright.sheet.x, upright.sheet.y);
}

struct hg_page_layout hg_page_place(const struct hg_page *page, struct hg_extent subject, double scale)
{
    /* Rounding must not turn the page for a square drawing. */
    const double tie = 1.0001;
    const struct hg_vec2 size = hg_sub2(subject.high, subject.low);
    const bool landscape =
        filling_scale(turn_page(page, true).room, size) > tie * filling_scale(turn_page(page, false).room, size);

    struct hg_page_layout placement = turn_page(page, landscape);
    placement.scale = hg_given(scale) ? scale : filling_scale(placement.room, size);
    placement.offset = hg_sub2(hg_lerp2(placement.room.low, placement.room.high, 0.5),
                               hg_scale2(hg_lerp2(subject.low, subject.high, 0.5), placement.scale));
    return placement;
}
