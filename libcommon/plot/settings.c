#include "plot/settings.h"

#include "base/words.h"

#include <string.h>

static bool parse_scale(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    double sides[2] = {0, 0};
    const char *cursor = text;
    if (!strchr(text, ':'))
        return hg_option_length.parse(option, text, member, error);
    if (!hg_scan_number(&cursor, true, &sides[0]) || *cursor++ != ':' || !hg_scan_number(&cursor, true, &sides[1]) ||
        *cursor || !(sides[0] > 0 && sides[0] / sides[1] >= option->least && sides[0] / sides[1] <= option->most))
        return hg_fail(error, "'%s' is not a ratio of two numbers above 0; write it like 1:1 or 1:20", text);
    *(double *)member = -sides[0] / sides[1];
    return true;
}

static const struct hg_option_type hg_option_page_scale = {"LENGTH|A:B", 1, parse_scale};

#define HG_SETTINGS struct hg_plot_settings
const struct hg_option hg_page_options[] = {
    {HG_OPTION("page", page_size, page.size, NULL), .least = 1, .most = 20000,
     .help = "the sheet: a0 to a6, letter, legal, tabloid, or a size like 300x200mm or 9x12in; none keeps the "
             "picture's pixels"},
    {HG_OPTION("orientation", choice, page.orientation, "auto"), .choices = HG_CHOICES("auto", "portrait", "landscape"),
     .help = "auto turns a named page to suit the drawing"},
    {HG_OPTION("dpi", number, dpi, NULL), .least = 1, .most = 9600,
     .help = "pixels to the inch; with a page, they give a picture its size, and are usually 300"},
    {0},
};

const struct hg_option hg_plot_options[] = {
    {HG_OPTION("plot", flag, plot, NULL),
     .help = "write merged and sorted centre lines in layers, for a pen plotter; the options down to --no-sort imply "
             "it"},
    {HG_OPTION("page-margin", margins, page.margins, NULL), .most = 20000,
     .help = "usually 10mm; or top and sides, like 1,0.5in; or top, right, bottom and left"},
    {HG_OPTION("framing", choice, framing, "auto"), .choices = HG_CHOICES("auto", "drawing", "camera"),
     .help = "what is centred on the page and fills it; auto is the drawing, or in an animation the camera's picture"},
    {HG_OPTION("page-scale", page_scale, scale, NULL), .least = 1e-9, .most = 1e9,
     .help =
         "for a parallel view at true scale: the length on the page of one model unit, like 1mm, or a ratio like 1:2"},
    {HG_OPTION(HG_MODEL_UNIT_KEY, length, model_unit, NULL), .least = 1e-9, .most = 1e9,
     .help = "the true length of one model unit, for such a ratio; a 3MF file sets this itself"},
    {HG_OPTION("layers", choice, layers, "auto"), .choices = HG_CHOICES("auto", "pen", "kind", "object"),
     .help = "an Inkscape layer for each ink and width (as with auto), each kind of line, or each object"},
    {HG_OPTION("pen-width", length, pen_width, NULL), .least = 0.01, .most = 100, .per_object = true,
     .help = "the width that a layer is shown with, usually 0.3mm"},
    {HG_OPTION("hatch-pen", length, hatch_pen, NULL), .least = 0.01, .most = 100, .per_object = true,
     .help = "the same for hatching, which is spaced to suit it; usually 0.2mm, or as --pen-width is given"},
    {HG_OPTION("merge", length, merge, NULL), .most = 10,
     .help = "join ends that are this close, and draw once what runs this close; usually 0.1mm"},
    {HG_OPTION("simplify", length, simplify, NULL), .most = 100,
     .help = "how far a path may stray in order to have fewer points, usually 0.05mm"},
    {HG_OPTION("sort", flag, sort, "yes"), .help = "order and turn the paths for short pen travel"},
    {0},
};
#undef HG_SETTINGS

/* The name of an option that was given and means nothing without a page; or NULL. */
static const char *page_option(const struct hg_plot_settings *settings)
{
    if (settings->page.orientation != HG_ORIENTATION_AUTO)
        return "orientation";
    if (settings->page.margins.given)
        return "page-margin";
    if (settings->framing != HG_FRAMING_AUTO)
        return "framing";
    return hg_given(settings->scale) ? "page-scale" : NULL;
}

bool hg_plot_settings_read(const struct hg_context *context, struct hg_plot_settings *settings, struct hg_error *error)
{
    *settings = (struct hg_plot_settings){0};
    return hg_settings_for_scene(context, hg_page_options, settings, error) &&
           hg_settings_for_scene(context, hg_plot_options, settings, error);
}

struct hg_vec2 hg_picture_sheet(const struct hg_plot_settings *settings, const struct hg_camera *camera)
{
    const struct hg_vec2 pixels = {camera->width, camera->height};
    const struct hg_vec2 page = hg_page_turned(&settings->page, pixels.x > pixels.y);
    const double fitting = fmin(page.x / pixels.x, page.y / pixels.y);
    const double pixel = hg_given(settings->dpi) ? HG_MM_PER_INCH / settings->dpi : fitting;
    const struct hg_vec2 sheet = hg_scale2(pixels, pixel);
    return hg_distance2(sheet, page) < pixel ? page : sheet;
}

bool hg_plot_is_wanted(const struct hg_plot_settings *settings)
{
    return settings->page.size.width > 0 || hg_plot_is_for_pen(settings);
}

bool hg_plot_is_for_pen(const struct hg_plot_settings *settings)
{
    return settings->plot || settings->layers != HG_LAYERS_AUTO || hg_given(settings->pen_width) ||
           hg_given(settings->hatch_pen) || hg_given(settings->merge) || hg_given(settings->simplify) ||
           !settings->sort;
}

bool hg_plot_check(const struct hg_plot_settings *settings, struct hg_error *error)
{
    if (settings->page.size.width > 0)
        return hg_page_check(&settings->page, error);

    /* `none` may overrule a scene that has a page, and margins for it. */
    return settings->page.size.is_named || !page_option(settings) ||
           hg_fail_usage(error, "--%s needs a page; add one, like --page a4", page_option(settings));
}

struct hg_page_layout hg_plot_place(const struct hg_plot_settings *settings, const struct hg_camera *camera,
                                    struct hg_extent bounds, bool is_animated)
{
    const struct hg_extent picture = {{0, 0}, {camera->width, camera->height}};
    if (settings->page.size.width == 0)
        return (struct hg_page_layout){.sheet = picture.high, .room = picture, .scale = 1};

    /* A page that followed the drawing would make an animation jump. */
    const bool follows_camera = settings->framing == HG_FRAME_CAMERA || bounds.low.x > bounds.high.x ||
                                (settings->framing == HG_FRAMING_AUTO && is_animated);
    return hg_page_place(&settings->page, follows_camera ? picture : bounds, hg_plot_scale(settings) / camera->scale);
}
