#include "lines/inking/notation.h"

#include "scene/sheets.h"

/* In the order of the option's choices. */
enum notation { COLOURS, DASHES, BOTH };

struct notation_settings {
    int notation;
};

#define HG_SETTINGS struct notation_settings
const struct hg_option hg_notation_options[] = {
    {HG_OPTION("notation", choice, notation, "colours"), .choices = HG_CHOICES("colours", "dashes", "both"),
     .help = "of a crease pattern: mountains are red or dash-dot, and valleys blue or dashed"},
    {0},
};
#undef HG_SETTINGS

/* In the order of enum hg_mark_kind. The colours are those that the reader of SVG patterns takes. */
static const struct {
    const char *name;
    uint32_t colour;
    enum hg_dash_pattern pattern;
    double widths[2]; /* as shares of the stroke width: in colour, and in one ink */
} looks[HG_CREASE_KINDS] = {
    {"border", 0x000000, HG_UNDASHED, {1.4, 1.4}}, {"cut", 0x00b000, HG_UNDASHED, {1.4, 2.4}},
    {"mountain", 0xff0000, HG_DASH_DOT, {1, 1}},   {"valley", 0x0000ff, HG_DASHED, {1, 1}},
    {"unassigned", 0xff00ff, HG_DOTTED, {1, 1}},   {"flat", 0xa0a0a0, HG_UNDASHED, {0.6, 0.35}},
};

/* A pattern whose faces are at least this share of its size across has lines and dashes of the full size. */
static const double roomy_for_lines = 0.025, roomy_for_dashes = 0.06;
static const double least_share = 0.3;

const char *hg_crease_name(enum hg_mark_kind kind)
{
    return looks[kind - HG_BORDER_MARK].name;
}

/* The width of a usual face, as a share of the drawing's size. Sets `first` to the object of the first sheet. */
static double face_width(const struct hg_scene *scene, const struct hg_open_sheets *sheets, uint32_t *first)
{
    const struct hg_paper *paper = &scene->paper;
    double perimeters = 0;
    for (uint32_t polygon = 0; sheets->count && polygon < scene->mesh.polygon_count; polygon++) {
        const uint32_t object = sheets->objects[polygon];
        *first = HG_MIN(*first, object);
        for (uint32_t i = paper->offsets[polygon]; object != HG_NONE && i < paper->offsets[polygon + 1]; i++)
            if (paper->assignments[i] != HG_JOIN)
                perimeters += sheets->places[object].scale *
                              hg_distance2(paper->points[i], paper->points[hg_paper_next_corner(paper, polygon, i)]);
    }
    const struct hg_vec2 size = hg_sub2(sheets->bounds.high, sheets->bounds.low);
    return perimeters > 0 ? 4 * fmin(size.x, size.y) / perimeters : 1;
}

bool hg_crease_brushes_prepare(const struct hg_context *context, struct hg_brush *brushes, struct hg_error *error)
{
    struct notation_settings settings = {0};
    const struct hg_open_sheets sheets = hg_sheets_open(context->scene, context->memory);
    if (!hg_arena_ok(context->memory, error) || !hg_settings_for_scene(context, hg_notation_options, &settings, error))
        return false;

    uint32_t first = sheets.count ? HG_NONE : 0;
    const double room = face_width(context->scene, &sheets, &first);
    struct hg_brush plain = brushes[first];
    const double dash_share = hg_clamp(room / roomy_for_dashes, least_share, 1);
    plain.settings.width *= plain.keeps_a_pixel[0] ? hg_clamp(room / roomy_for_lines, least_share, 1) : 1;
    plain.settings.dash *= plain.has_own_dash ? 1 : dash_share;
    plain.settings.dash_gap *= plain.has_own_gap ? 1 : fmax(dash_share, 0.5);

    for (size_t kind = 0; kind < HG_CREASE_KINDS; kind++) {
        struct hg_brush *brush = &brushes[context->scene->object_count + kind];
        *brush = plain;
        brush->settings.width *= looks[kind].widths[settings.notation == DASHES];
        brush->pattern = settings.notation == COLOURS ? HG_UNDASHED : looks[kind].pattern;
        brush->keeps_a_pixel[0] &= kind + HG_BORDER_MARK != HG_FLAT_MARK;
        if (settings.notation != DASHES && kind + HG_BORDER_MARK != HG_BORDER_MARK)
            brush->colour = hg_colour_from_hex(looks[kind].colour);
    }
    return true;
}
