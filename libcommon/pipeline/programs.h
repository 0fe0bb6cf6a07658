/* The stages that a style can run, and their options. `hanga` and .scene files know them from here. */
#ifndef HG_PIPELINE_PROGRAMS_H
#define HG_PIPELINE_PROGRAMS_H

#include "curved/tessellate.h"
#include "pipeline/command/command.h"

extern const struct hg_program hg_model2mesh, hg_oripa2mesh, hg_bezier2mesh, hg_meshscene, hg_meshround, hg_foldpose,
    hg_meshview, hg_faceid, hg_refimg, hg_edgetrace, hg_linkstrokes, hg_bokashi, hg_meshshade, hg_painterly,
    hg_graftalplace, hg_graftaldraw, hg_bufedges, hg_strips2png, hg_strips2svg, hg_buf2png;

/* All of those, ending with NULL. */
extern const struct hg_program *const hg_stages[];

/* The tables whose options a .scene file may set, ending with NULL. */
extern const struct hg_option *const hg_scene_tables[];

/* From those tables; NULL if none has it. */
const struct hg_option *hg_scene_option(const char *name);

/* The tool that turns a file into a stream, by the file's name or else its start; NULL if it is a stream. */
const struct hg_program *hg_source_of(const char *path);

struct hg_svg_settings {
    bool centre_lines;
};

extern const struct hg_option hg_svg_options[];

/* What a green line in an SVG pattern is, in the order of the option's choices. */
enum hg_green { HG_GREEN_AUTO, HG_GREEN_CUT, HG_GREEN_UNASSIGNED };

struct hg_pattern_settings {
    const char *state; /* decimal digits, or NULL */
    bool mirror;
    bool auxiliary;
    double tolerance;
    double time_limit;
    int green;
    const char *faults;
};

struct hg_pattern_report {
    bool report, count;
};

extern const struct hg_option hg_pattern_options[], hg_fault_options[], hg_pattern_reports[];

/* The tables whose options a scene's [model] passes to the tool that reads its file. None of them writes a file. */
#define HG_SOURCE_TABLES hg_pattern_options, hg_tessellation_options

#endif
