#include "stages/planner/styles.h"

#include "lines/hatching/hatching.h"
#include "lines/inking/brush.h"
#include "lines/strokes/link.h"
#include "raster/image.h"

/* clang-format off */

/* A stage as it is, with presets, and in a mode. */
#define RUN(name) {.stage = &hg_##name}
#define WITH(name, ...) {.stage = &hg_##name, .presets = {__VA_ARGS__}}
#define AS(name, setting) {.stage = &hg_##name, .mode = (setting)}

/* An even black line, in as few strokes as can be. */
#define LINK_ALL WITH(linkstrokes, "link-angle=180", "link-reversed=yes")
#define PEN "stroke-ink=black", "stroke-width=1.6", "min-length=0.25", "hatch-width=0.6"
#define EVEN_LINE "stroke-taper=0", "stroke-swell=0", "stroke-smoothing=0", "stroke-grain=0"
#define END_WITH_PEN \
    .to_raster = HG_STEPS(WITH(strips2png, PEN, EVEN_LINE)), \
    .to_svg = HG_STEPS(WITH(strips2svg, "centre-lines=yes", PEN))

#define END_WITH_BRUSH .to_raster = HG_STEPS(RUN(strips2png)), .to_svg = HG_STEPS(RUN(strips2svg))

#define LINE_CAPS .on_demand = HG_STEPS(WITH(meshhatch, "hatching=none", "hatch-caps=yes"))

/* A drawing of lines alone, in this mode of refimg. */
#define DRAWN(edges) { \
    HG_STEPS(RUN(meshview), WITH(faceid, "antialias=no"), {&hg_refimg, edges, .presets = {"fair=no"}}, \
             RUN(edgetrace), LINK_ALL), END_WITH_PEN, LINE_CAPS}

/* A picture that these stages make from the face buffer alone. */
#define FROM_FACES(faceid_preset, ...) { \
    HG_STEPS(RUN(meshview), WITH(faceid, faceid_preset)), .colouring = HG_STEPS(__VA_ARGS__), END_WITH_BRUSH}
#define SHADED(shader) FROM_FACES("antialias-angle=12", AS(meshshade, "shader=" shader))

const struct hg_style hg_ukiyoe_style = {
    HG_STEPS(RUN(meshround), RUN(meshareas), RUN(meshview), RUN(meshfair), RUN(faceid), RUN(refimg), RUN(edgetrace),
             RUN(linkstrokes), WITH(bokashi, "shading=auto", "backdrop=auto", "inks=auto")),
    .to_raster = HG_STEPS(WITH(strips2png, "stroke-pressure=0.7")),
    .to_svg = HG_STEPS(WITH(strips2svg, "stroke-pressure=0.7")),
    .is_flat = true,
};

const struct hg_style hg_origami_style = {
    HG_STEPS(RUN(meshview), WITH(faceid, "relief=yes")),
    .to_raster = HG_STEPS(WITH(meshshadow, "shadows=no", "relief=yes"),
                          {&hg_meshshade, "shader=paper", .presets = {"relief=yes"}},
                          {&hg_bufedges, "roberts=yes", .presets = {"relief=yes"}}, RUN(strips2png)),
    .to_svg = HG_STEPS({&hg_meshshade, "shader=paper", {"regions=yes", "relief=yes"}, .lacks = &hg_colour_layout},
                       WITH(refimg, "crease=5", "relief=yes"), RUN(edgetrace), LINK_ALL,
                       WITH(strips2svg, "centre-lines=yes", "stroke-width=1.5", "min-length=0.25")),
    .to_vector = HG_STEPS({&hg_meshshade, "shader=paper", .presets = {"relief=yes"}},
                          WITH(refimg, "crease=5", "relief=yes"), RUN(edgetrace), LINK_ALL,
                          WITH(strips2svg, "centre-lines=yes", "stroke-width=1.5", "min-length=0.25")),
    .is_flat = true,
};

const struct hg_style hg_lines_style = DRAWN(NULL);
static const struct hg_style isolines = DRAWN("edges=silhouette,crease,boundary,material,intersection,isoline");

static const struct hg_style sketch = {
    HG_STEPS(RUN(meshround), RUN(meshview), RUN(meshfair), WITH(faceid, "antialias=no"), RUN(refimg),
             RUN(edgetrace), LINK_ALL),
    END_WITH_PEN,
    LINE_CAPS,
};

static const struct hg_style hatch = {
    HG_STEPS(RUN(meshround), RUN(meshareas), RUN(meshview), RUN(meshfair), WITH(faceid, "antialias=no"),
             RUN(meshshadow), WITH(meshhatch, "hatch-caps=yes"),
             WITH(refimg, "edges=silhouette,crease,boundary,material,intersection,colour"), RUN(edgetrace), LINK_ALL),
    END_WITH_PEN,
};

#define CREASE_PEN "stroke-ink=black", "stroke-width=2", "min-length=0", "dash=11", "dash-gap=8"
static const struct hg_style creases = {
    HG_STEPS({&hg_meshview, .presets = {"parallel=yes", "fill=0.92"}, .option = "open-sheets"}, RUN(meshcreases)),
    .to_raster = HG_STEPS(WITH(strips2png, CREASE_PEN, EVEN_LINE)),
    .to_svg = HG_STEPS(WITH(strips2svg, CREASE_PEN)),
    .is_of_sheets = true,
};

#define FAINT "hidden=faint"
#define XRAY_PEN "stroke-ink=#081a30", "stroke-width=1.5", "min-length=0.25", FAINT, "faintness=0.5"
static const struct hg_style xray = {
    HG_STEPS(RUN(meshview), WITH(faceid, "antialias=no"), WITH(refimg, "fair=no"), WITH(edgetrace, FAINT), LINK_ALL),
    .to_raster = HG_STEPS(RUN(meshxray), WITH(strips2png, XRAY_PEN, EVEN_LINE)),
    .to_svg = HG_STEPS({&hg_meshxray, .presets = {"regions=yes"}, .lacks = &hg_colour_layout},
                       WITH(strips2svg, "centre-lines=yes", XRAY_PEN)),
    .to_vector = HG_STEPS(RUN(meshxray), WITH(strips2svg, "centre-lines=yes", XRAY_PEN)),
    .is_flat = true,
};

static const struct hg_style ids = {
    HG_STEPS(RUN(meshview), WITH(faceid, "antialias=no")),
    .to_raster = HG_STEPS(WITH(buf2png, "buffer=ids")),
};

static const struct hg_style sobel = FROM_FACES(NULL, AS(bufedges, "sobel=yes"));
static const struct hg_style laplacian = FROM_FACES(NULL, AS(bufedges, "laplacian=yes"));

static const struct hg_style flat = {
    HG_STEPS(RUN(meshview), WITH(faceid, "antialias-angle=12")),
    .colouring = HG_STEPS(AS(meshshade, "shader=flat")),
    END_WITH_BRUSH,
    .on_demand = HG_STEPS(WITH(meshshadow, "shadows=no", "smooth-angle=0")),
    .is_flat = true,
};
static const struct hg_style gouraud = SHADED("gouraud");
static const struct hg_style phong = SHADED("phong");
static const struct hg_style toon = {
    HG_STEPS(RUN(meshview), WITH(faceid, "antialias-angle=12")),
    .colouring = HG_STEPS(AS(meshshade, "shader=toon")),
    END_WITH_BRUSH,
    .is_flat = true,
};
static const struct hg_style matte = SHADED("matte");

static const struct hg_style painterly = FROM_FACES(NULL, WITH(meshshade, "background=#a9c0c8"), RUN(painterly));

const struct hg_style hg_graftal_style = {
    HG_STEPS(RUN(meshround), RUN(meshview), RUN(faceid), RUN(refimg), RUN(edgetrace), RUN(linkstrokes),
             {&hg_meshshade, "shader=toon", .presets = {"outline=0"}}),
    END_WITH_BRUSH,
    .on_demand = HG_STEPS(WITH(graftalplace, "graftal-fallback=fur")),
};

const struct hg_style hg_stroking = {HG_STEPS(RUN(refimg), RUN(edgetrace), LINK_ALL), END_WITH_PEN};

/* The one list, which gives the option's choices, the table beside them and the help. */
#define EACH_STYLE(STYLE) \
    STYLE("ukiyoe", hg_ukiyoe_style, "a woodblock print; the default for models and scenes") \
    STYLE("origami", hg_origami_style, "folded paper, shaded and outlined; the default for crease patterns") \
    STYLE("creases", creases, "the crease pattern itself, with its mountains and valleys in colours or dashes") \
    STYLE("xray", xray, "translucent layers, darker where there are more, with the hidden lines faint") \
    STYLE("lines", hg_lines_style, "even black lines on white; the default for a plot") \
    STYLE("sketch", sketch, "fair outlines, and the lines that show the form within them") \
    STYLE("hatch", hatch, "a sketch, with its tone in pen lines") \
    STYLE("ids", ids, "the number of the polygon at each pixel, as a colour") \
    STYLE("sobel", sobel, "lines where the depth jumps") \
    STYLE("laplacian", laplacian, "lines where the depth jumps or turns a corner") \
    STYLE("flat", flat, "one shade for each face") \
    STYLE("gouraud", gouraud, "smooth shading, lit at the vertices") \
    STYLE("phong", phong, "smooth shading, lit at each pixel") \
    STYLE("toon", toon, "a few flat tones and a bold outline") \
    STYLE("matte", matte, "from warm to cool, as in a technical illustration") \
    STYLE("painterly", painterly, "a painting, in dabs that stay on the surfaces") \
    STYLE("isolines", isolines, "lines, with those of constant u and v on Bezier patches") \
    STYLE("graftal", hg_graftal_style, "a cartoon with fur, leaves or grass")
#define NAME(name, value, summary) name,
#define ADDRESS(name, value, summary) &(value),
#define HELP(name, value, summary) "  " name ": " summary "\n"

/* clang-format on */

static const char *const names[] = {"auto", EACH_STYLE(NAME) NULL};
static const struct hg_style *const styles[] = {NULL, EACH_STYLE(ADDRESS)};
const char hg_styles_help[] = EACH_STYLE(HELP);

#define HG_SETTINGS struct hg_style_settings
const struct hg_option hg_style_options[] = {
    {HG_OPTION("style", choice, style, "auto"), .choices = names, .help = "how to draw; auto goes by the input"},
    {HG_OPTION("strokes", flag, strokes, NULL),
     .help = "add lines to a shaded style, as any option or scene key about lines does"},
    {0},
};
#undef HG_SETTINGS

const struct hg_option *const hg_stroke_tables[] = {
    hg_edge_options, hg_surface_options, hg_trace_options, hg_hidden_options,
    hg_link_options, hg_brush_options,   hg_hatch_options, NULL};

const struct hg_style *hg_style_named(const char *name)
{
    const int index = hg_option_choice_index(hg_style_options, name);
    return index >= 0 ? styles[index] : NULL;
}

const char *hg_style_name(const struct hg_style *style)
{
    size_t index = HG_COUNT(styles) - 1;
    while (index > 0 && styles[index] != style)
        index--;
    return names[index];
}

bool hg_style_uses(const struct hg_style *style, const struct hg_stage *stage)
{
    const struct hg_step *const lists[] = {style->steps, style->colouring, style->to_raster};
    for (size_t i = 0; i < HG_COUNT(lists); i++)
        for (const struct hg_step *step = lists[i]; step && step->stage; step++)
            if (step->stage == stage)
                return true;
    return false;
}

const struct hg_option *hg_choice_option(const char *name)
{
    return hg_find_choice(hg_style_options, name);
}

static bool takes_strokes(const char *name)
{
    return !hg_style_named(name) || hg_style_named(name)->colouring;
}

struct hg_scene_rules hg_scene_rules(struct hg_arena *arena)
{
    return (struct hg_scene_rules){.stage_tables = hg_key_tables(false, arena),
                                   .source_tables = hg_key_tables(true, arena),
                                   .style_options = hg_style_options,
                                   .stroke_tables = hg_stroke_tables,
                                   .takes_strokes = takes_strokes,
                                   .source_of = hg_source_of};
}
