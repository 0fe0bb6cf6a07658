#include "pipeline/unused_options.h"

#include "fold/pose/pose.h"
#include "lines/finding/isolines.h"
#include "lines/inking/brush.h"
#include "lines/visibility/hidden.h"
#include "paint/palette.h"
#include "pipeline/programs.h"
#include "pipeline/styles.h"
#include "plot/settings.h"

#include <string.h>

static bool runs(const struct hg_outlook *outlook, const struct hg_program *stage)
{
    for (size_t i = 0; i < outlook->pipe->count; i++)
        if (strcmp(outlook->pipe->items[i].words.items[0], stage->name) == 0)
            return true;
    return false;
}

static bool is_taken(const struct hg_command *command, const struct hg_outlook *outlook, const char *name)
{
    bool found = hg_program_option(command->program, name) != NULL;
    for (const struct hg_program *const *stage = hg_stages; *stage; stage++)
        found |= runs(outlook, *stage) && hg_program_option(*stage, name);
    return found;
}

/* The reasons from here on go after "has no effect". Each is NULL for an option that it has nothing to say about. */
static const char *reason_in_files(const struct hg_outlook *outlook, const char *name)
{
    if (outlook->format != HG_FORMAT_SVG && hg_tables_find(HG_TABLES(hg_plot_options, hg_svg_options), name))
        return "on pixels; write .svg";
    if (outlook->format == HG_FORMAT_SVG && hg_tables_find(HG_TABLES(hg_raster_options), name))
        return "on SVG";
    if (!runs(outlook, &hg_foldpose) && hg_tables_find(HG_TABLES(hg_pose_options), name))
        return "here, as no input is folded paper";
    if (!runs(outlook, &hg_oripa2mesh) && hg_tables_find(HG_TABLES(hg_pattern_options, hg_fault_options), name))
        return "unless the only input is a crease pattern";
    return NULL;
}

static const char *reason_in_lines(const struct hg_command *command, const struct hg_outlook *outlook, const char *name)
{
    const bool has_lines = runs(outlook, &hg_edgetrace) || runs(outlook, &hg_graftaldraw);
    struct hg_style_settings style = {0};
    hg_command_settings(command, hg_style_options, &style);
    const bool is_about_strokes = hg_tables_find(HG_TABLES(hg_brush_options, hg_hidden_options), name) ||
                                  (style.strokes && strcmp(name, "strokes") == 0);
    if (is_about_strokes && !has_lines && runs(outlook, &hg_bufedges))
        return "on lines that are found in pixels; use --contour-width and --contour-ink, or --style lines";
    if (outlook->is_plot && strcmp(name, "stroke-width") == 0)
        return "on how wide a pen draws; use --pen-width";

    const bool may_have_isolines =
        strcmp(outlook->style, "isolines") == 0 || outlook->has_scene || hg_settings_have(command->settings, "edges");
    if (!may_have_isolines && hg_tables_find(HG_TABLES(hg_isoline_options), name))
        return "without isolines; use style isolines, or add isoline to --edges";
    return NULL;
}

static const char *find_reason(const struct hg_command *command, const struct hg_outlook *outlook, const char *name)
{
    const bool is_for_fitting =
        strcmp(name, "azimuth") == 0 || strcmp(name, "elevation") == 0 || strcmp(name, "fill") == 0;
    if (hg_settings_have(command->settings, "eye") && is_for_fitting)
        return "with --eye, which sets the view itself";

    /* Outside a print, a palette gives only the ink of strokes. */
    if (!runs(outlook, &hg_edgetrace) && hg_tables_find(HG_TABLES(hg_palette_options), name))
        return "outside style ukiyoe; use --ink and --background";
    const bool may_print_patterns = runs(outlook, &hg_bokashi) || strcmp(outlook->style, "origami") == 0 ||
                                    outlook->has_scene || hg_settings_have(command->settings, "shader");
    if (!may_print_patterns && strcmp(name, "pattern") == 0)
        return "outside styles ukiyoe and origami";

    const char *reason = reason_in_files(outlook, name);
    return reason ? reason : reason_in_lines(command, outlook, name);
}

void hg_warn_of_unused_options(const struct hg_command *command, const struct hg_outlook *outlook,
                               const struct hg_error *error)
{
    for (size_t i = 0; i < command->settings.count; i++) {
        const char *name = command->settings.items[i].name;
        const char *reason = find_reason(command, outlook, name);
        if (reason)
            hg_warn(error, "--%s has no effect %s", name, reason);
        else if (!is_taken(command, outlook, name))
            hg_warn(error, "--%s has no effect on this output in style %s", name, outlook->style);
    }
}
