#include "pipeline/programs.h"

#include "curved/round.h"
#include "debug/buffers.h"
#include "fold/pose/pose.h"
#include "graftal/requests.h"
#include "lines/inking/brush.h"
#include "lines/pixel/operators.h"
#include "lines/strokes/link.h"
#include "paint/block.h"
#include "pipeline/input/sniff.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/sink.h"
#include "plot/settings.h"
#include "raster/visibility.h"
#include "scene/shot.h"
#include "shade/canvas.h"
#include "stamp/detail.h"
#include "stamp/painter.h"

#include <string.h>

#define HG_SETTINGS struct hg_svg_settings
const struct hg_option hg_svg_options[] = {
    {HG_OPTION("centre-lines", flag, centre_lines, NULL),
     .help = "write each stroke as a plain path, in place of its filled outline"},
    {0},
};
#undef HG_SETTINGS

/* It stays text, since a pattern may have more states than any number type holds. */
static bool parse_state(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    (void)option;
    *(const char **)member = text;
    return (*text && !text[strspn(text, "0123456789")]) || hg_fail(error, "'%s' is not a whole number from 0 up", text);
}

static const struct hg_option_type hg_option_state = {"N", 0, parse_state};

#define HG_SETTINGS struct hg_pattern_settings
const struct hg_option hg_pattern_options[] = {
    {HG_OPTION("state", state, state, NULL), .help = "which of the folded states to take, from 0, the default"},
    {HG_OPTION("mirror", flag, mirror, NULL), .help = "give the model's mirror image, left for right"},
    {HG_OPTION("auxiliary", flag, auxiliary, NULL),
     .help = "keep a drawing's auxiliary lines as flat creases, which --hinge can bend"},
    {HG_OPTION("vertex-tolerance", number, tolerance, NULL), .most = HG_MAX_COORDINATE,
     .help = "points this near are one, in the pattern's units; without it, that is found from the drawing"},
    {HG_OPTION("time-limit", number, time_limit, "0"), .most = 1e9,
     .help = "seconds to search for a layer order; 0 for no limit"},
    {HG_OPTION("green", choice, green, "auto"), .choices = HG_CHOICES("auto", "cut", "unassigned"),
     .help = "what a green line in an SVG pattern is"},
    {0},
};

const struct hg_option hg_fault_options[] = {
    {HG_OPTION("faults", file, faults, NULL),
     .help = "if the pattern does not fold, write an SVG file by this name that marks the places"},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_pattern_report
const struct hg_option hg_pattern_reports[] = {
    {HG_OPTION("report", flag, report, NULL),
     .help = "in place of a stream, print the numbers of faces and of overlapping pairs, as JSON"},
    {HG_OPTION("count", flag, count, NULL), .help = "print that report, with the number of folded states"},
    {0},
};
#undef HG_SETTINGS

static const struct hg_option pose_reports[] = {
    {"list-creases", &hg_option_flag,
     .help = "in place of a stream, print the creases, with the faces in the flap to each side"},
    {0},
};

#define FILTER_TABLES hg_output_options, hg_pack_options, hg_filter_options

const struct hg_program hg_model2mesh = {
    .name = "model2mesh",
    .operands = "[MODEL]",
    .summary =
        "Reads a model (OBJ, 3DS, STL, PLY, glTF, or another that Assimp knows) and starts a stream with its mesh.",
    .example = "model2mesh examples/models/skiff.obj -z -o skiff.hgs",
    .options = HG_TABLES(hg_output_options, hg_pack_options),
    .writes_stream = true,
};

const struct hg_program hg_oripa2mesh = {
    .name = "oripa2mesh",
    .operands = "[PATTERN]",
    .summary = "Folds a crease pattern (.opx, .cp, .ori, .svg, .fold), or reads a folded shape (.ormat, .fold), and "
               "starts a stream with its mesh and its layers.",
    .example = "oripa2mesh examples/origami/crane.opx -o crane.hgs",
    .options = HG_TABLES(hg_pattern_options, hg_fault_options, hg_output_options, hg_pack_options),
    .reports = hg_pattern_reports,
    .writes_stream = true,
};

const struct hg_program hg_bezier2mesh = {
    .name = "bezier2mesh",
    .operands = "[PATCHES]",
    .summary = "Reads Bezier patches (.bpt, or Newell's index format) and starts a stream with their mesh, their "
               "parameters and their normals.",
    .example = "bezier2mesh examples/models/vase.bpt --patch-tolerance 0.001 -o vase.hgs",
    .options = HG_TABLES(hg_tessellation_options, hg_output_options, hg_pack_options),
    .writes_stream = true,
};

const struct hg_program hg_meshscene = {
    .name = "meshscene",
    .operands = "[INPUT...]",
    .summary = "Starts a stream with what .scene files say. Models and stored streams among the inputs join the scene.",
    .example = "meshscene examples/boxes.scene -z -o boxes.hgs",
    .options = HG_TABLES(hg_output_options, hg_pack_options),
    .writes_stream = true,
};

const struct hg_program hg_graftalplace = {
    .name = "graftalplace",
    .operands = "[STREAM]",
    .summary = "Fixes graftals, such as fur, leaves and grass, to the surface, or takes them away.",
    .example = "model2mesh examples/models/squirrel.obj | graftalplace --graftal fur -o furry.hgs",
    .options = HG_TABLES(hg_planting_options, hg_placing_options, hg_object_options, FILTER_TABLES),
    .writes_stream = true,
};

const struct hg_program hg_meshround = {
    .name = "meshround",
    .operands = "[STREAM]",
    .summary = "Subdivides coarse meshes of curved things, so that their outlines are curves.",
    .example = "model2mesh examples/models/skiff.obj | meshround --round always -o round.hgs",
    .options = HG_TABLES(hg_round_options, hg_surface_options, FILTER_TABLES),
    .writes_stream = true,
};

const struct hg_program hg_foldpose = {
    .name = "foldpose",
    .operands = "[STREAM]",
    .summary = "Opens folded paper, or turns its flaps about their creases, still or from frame to frame.",
    .example = "oripa2mesh examples/origami/crane.opx | foldpose --open 10 -o opened.hgs",
    .options = HG_TABLES(hg_pose_options, FILTER_TABLES),
    .reports = pose_reports,
    .writes_stream = true,
};

const struct hg_program hg_meshview = {
    .name = "meshview",
    .operands = "[STREAM]",
    .summary =
        "Adds frames, each with a camera. Frames that the stream has already get new cameras, if any option asks.",
    .example = "model2mesh examples/models/skiff.obj | meshview --turntable 90 --size 1280x720 -o turning.hgs",
    .options = HG_TABLES(hg_lens_options, hg_shot_options, FILTER_TABLES),
    .writes_stream = true,
};

const struct hg_program hg_faceid = {
    .name = "faceid",
    .operands = "[STREAM]",
    .summary = "Adds the face buffer: the face that is seen at each pixel.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | buf2png -o faces.png",
    .options = HG_TABLES(hg_face_options, hg_stacking_options, FILTER_TABLES, hg_machine_options),
    .writes_stream = true,
};

const struct hg_program hg_refimg = {
    .name = "refimg",
    .operands = "[STREAM]",
    .summary = "Adds the important edges, and the reference image in which each is drawn where it shows.",
    .example =
        "model2mesh examples/models/skiff.obj | meshview | faceid | refimg --crease 30 | buf2png -o reference.png",
    .options = HG_TABLES(hg_edge_options, hg_surface_options, hg_isoline_options, hg_reference_options, FILTER_TABLES),
    .writes_stream = true,
};

const struct hg_program hg_edgetrace = {
    .name = "edgetrace",
    .operands = "[STREAM]",
    .summary = "Adds the visible segments of each important edge, and uses up the reference image.",
    .example =
        "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | buf2png -o segments.png",
    .options = HG_TABLES(hg_trace_options, hg_hidden_options, FILTER_TABLES),
    .writes_stream = true,
};

const struct hg_program hg_linkstrokes = {
    .name = "linkstrokes",
    .operands = "[STREAM]",
    .summary = "Links segments into strokes, and uses up the segments and the important edges.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | linkstrokes "
               "--link-angle 30 | buf2png -o strokes.png",
    .options = HG_TABLES(hg_link_options, FILTER_TABLES),
    .writes_stream = true,
};

const struct hg_program hg_bokashi = {
    .name = "bokashi",
    .operands = "[STREAM]",
    .summary = "Adds the colour image: paper, sky, and each object in flat ink, pattern or gradation.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | bokashi --palette hokusai | strips2png -o "
               "colours.png",
    .options = HG_TABLES(hg_palette_options, hg_background_options, hg_backdrop_options, hg_base_colour_options,
                         hg_block_options, hg_gradation_options, hg_object_options, hg_transparency_options,
                         FILTER_TABLES, hg_machine_options),
    .writes_stream = true,
};

const struct hg_program hg_meshshade = {
    .name = "meshshade",
    .operands = "[STREAM]",
    .summary = "Adds the colour image, or paints over it: each face in its colour, shaded by the light.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | meshshade --toon --ink ochre --outline 6 | "
               "strips2png -o cartoon.png",
    .options =
        HG_TABLES(hg_shader_options, hg_base_colour_options, hg_solid_options, hg_folded_options, hg_hull_options,
                  hg_canvas_options, hg_background_options, hg_transparency_options, FILTER_TABLES, hg_machine_options),
    .own_options = hg_shader_flags,
    .writes_stream = true,
};

const struct hg_program hg_painterly = {
    .name = "painterly",
    .operands = "[STREAM]",
    .summary = "Paints the colour image over, in its own colours, with dabs that are fixed to the surfaces.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | meshshade | painterly --brush flat | "
               "strips2png -o painting.png",
    .options = HG_TABLES(hg_dab_options, hg_painting_options, hg_detail_options, hg_object_options, FILTER_TABLES,
                         hg_machine_options),
    .writes_stream = true,
};

const struct hg_program hg_bufedges = {
    .name = "bufedges",
    .operands = "[STREAM]",
    .summary = "Inks into the colour image the lines that an operator finds in the face buffer.",
    .example =
        "model2mesh examples/models/skiff.obj | meshview | faceid | bufedges --laplacian | strips2png -o contours.png",
    .options = HG_TABLES(hg_operator_options, hg_pixel_line_options, hg_background_options, hg_transparency_options,
                         FILTER_TABLES, hg_machine_options),
    .writes_stream = true,
};

const struct hg_program hg_graftaldraw = {
    .name = "graftaldraw",
    .operands = "[STREAM]",
    .summary = "Draws the scene's graftals over the colour image, and notes how much of the strokes they hide.",
    .example = "model2mesh examples/models/squirrel.obj | graftalplace --graftal fur | meshview | faceid | meshshade "
               "--toon | graftaldraw | strips2png -o furry.png",
    .options = HG_TABLES(hg_detail_options, hg_brush_options, FILTER_TABLES, hg_machine_options),
    .writes_stream = true,
};

const struct hg_program hg_strips2png = {
    .name = "strips2png",
    .operands = "[STREAM]",
    .summary = "Inks the strokes over the colour image, or over white, and writes PNG files or Y4M video.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | linkstrokes | bokashi "
               "| strips2png --stroke-width 4 -o print.png",
    .options =
        HG_TABLES(hg_brush_options, hg_hidden_options, hg_palette_options, hg_object_options, hg_transparency_options,
                  hg_output_options, hg_format_options, hg_raster_options, hg_machine_options),
};

const struct hg_program hg_strips2svg = {
    .name = "strips2svg",
    .operands = "[STREAM]",
    .summary = "Writes the strokes as SVG, over the colour image if there is one; or as a page for a pen plotter.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | linkstrokes | "
               "strips2svg --centre-lines -o lines.svg",
    .options = HG_TABLES(hg_svg_options, hg_plot_options, hg_brush_options, hg_hidden_options, hg_palette_options,
                         hg_object_options, hg_output_options, hg_format_options),
};

const struct hg_program hg_buf2png = {
    .name = "buf2png",
    .operands = "[STREAM]",
    .summary = "Pictures what a stage has added to a stream, as PNG files or Y4M video.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | buf2png --buffer depth -o depth.png",
    .options = HG_TABLES(hg_buffer_options, hg_output_options, hg_format_options, hg_raster_options),
};

// clang-format off
const struct hg_program *const hg_stages[] = {
    &hg_model2mesh, &hg_oripa2mesh, &hg_bezier2mesh, &hg_meshscene,
    &hg_meshround, &hg_foldpose, &hg_meshview, &hg_faceid,
    &hg_refimg, &hg_edgetrace, &hg_linkstrokes,
    &hg_bokashi, &hg_meshshade, &hg_bufedges,
    &hg_painterly,
    &hg_strips2png, &hg_strips2svg, &hg_buf2png,
    &hg_graftalplace, &hg_graftaldraw, /* last, so that --help lists the options of strokes under strips2png */
    NULL};

const struct hg_option *const hg_scene_tables[] = {
    hg_round_options, hg_pose_options, hg_shot_options, hg_face_options, hg_stacking_options,
    hg_surface_options, hg_isoline_options, hg_planting_options,
    hg_edge_options, hg_reference_options, hg_trace_options, hg_link_options,
    hg_operator_options, hg_pixel_line_options,
    hg_palette_options, hg_backdrop_options, hg_background_options, hg_transparency_options, hg_object_options,
    hg_base_colour_options, hg_block_options, hg_gradation_options,
    hg_shader_options, hg_solid_options, hg_folded_options, hg_hull_options,
    hg_dab_options, hg_painting_options, hg_detail_options,
    hg_hidden_options, hg_brush_options, hg_svg_options, hg_plot_options,
    NULL};
// clang-format on

const struct hg_option *hg_scene_option(const char *name)
{
    return hg_tables_find(hg_scene_tables, name);
}

const struct hg_program *hg_source_of(const char *path)
{
    switch (hg_kind_of(path)) {
    case HG_KIND_STREAM:
        return NULL;
    case HG_KIND_SCENE:
        return &hg_meshscene;
    case HG_KIND_PAPER:
        return &hg_oripa2mesh;
    case HG_KIND_PATCHES:
        return &hg_bezier2mesh;
    default:
        return &hg_model2mesh;
    }
}
