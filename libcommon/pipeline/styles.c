#include "pipeline/styles.h"

#include "graftal/requests.h"
#include "pipeline/programs.h"

#include <string.h>

/* clang-format off */

/* A stage as it is, and one with presets. */
#define RUN(tool) {.program = &hg_##tool}
#define WITH(tool, ...) {&hg_##tool, .presets = {__VA_ARGS__}}

/* An even black line, in as few strokes as can be. */
#define LINK_ALL WITH(linkstrokes, "--link-angle=180", "--link-reversed")
#define PEN "--stroke-ink=black", "--stroke-width=1.6", "--min-length=0.25"
#define END_WITH_PEN \
    .to_raster = HG_STEPS( \
        WITH(strips2png, PEN, "--stroke-taper=0", "--stroke-swell=0", "--stroke-smoothing=0", "--stroke-grain=0")), \
    .to_svg = HG_STEPS(WITH(strips2svg, "--centre-lines", PEN))

#define END_WITH_BRUSH .to_raster = HG_STEPS(RUN(strips2png)), .to_svg = HG_STEPS(RUN(strips2svg))

/* A drawing of lines alone, with these presets for refimg. */
#define DRAWN(...) { \
    HG_STEPS(RUN(meshview), WITH(faceid, "--no-antialias"), WITH(refimg, __VA_ARGS__), RUN(edgetrace), LINK_ALL), \
    END_WITH_PEN}

/* A picture that these stages make from the face buffer alone. */
#define FROM_FACES(faceid_preset, ...) { \
    HG_STEPS(RUN(meshview), WITH(faceid, faceid_preset)), .colouring = HG_STEPS(__VA_ARGS__), END_WITH_BRUSH}
#define SHADED(flag) FROM_FACES("--antialias-angle=12", WITH(meshshade, flag, "--drop=EDGE,FACE"))

static const struct hg_style ukiyoe = {
    HG_STEPS(RUN(meshround), RUN(meshview), RUN(faceid), WITH(refimg, "--drop=EDGE"), RUN(edgetrace), RUN(linkstrokes),
             WITH(bokashi, "--drop=FACE")),
    END_WITH_BRUSH,
};

static const struct hg_style origami = {
    HG_STEPS(RUN(meshview), RUN(faceid)),
    .to_raster = HG_STEPS(WITH(meshshade, "--paper"), WITH(bufedges, "--roberts", "--drop=FACE"), RUN(strips2png)),
    .to_svg = HG_STEPS(WITH(meshshade, "--paper", "--regions"), WITH(refimg, "--crease=5", "--drop=EDGE,FACE"),
                       RUN(edgetrace), LINK_ALL,
                       WITH(strips2svg, "--centre-lines", "--stroke-width=1.5", "--min-length=0.25")),
};

static const struct hg_style lines = DRAWN("--drop=EDGE,FACE,COLR,FILL");
static const struct hg_style isolines =
    DRAWN("--edges=silhouette,crease,boundary,material,intersection,isoline", "--drop=EDGE,FACE,COLR,FILL");

static const struct hg_style ids = {
    HG_STEPS(RUN(meshview), WITH(faceid, "--no-antialias")),
    .to_raster = HG_STEPS(WITH(buf2png, "--buffer=ids")),
};

static const struct hg_style sobel = FROM_FACES(NULL, WITH(bufedges, "--sobel", "--drop=FACE"));
static const struct hg_style laplacian = FROM_FACES(NULL, WITH(bufedges, "--laplacian", "--drop=FACE"));

static const struct hg_style flat = SHADED("--flat");
static const struct hg_style gouraud = SHADED("--gouraud");
static const struct hg_style phong = SHADED("--phong");
static const struct hg_style toon = SHADED("--toon");
static const struct hg_style matte = SHADED("--matte");

static const struct hg_style painterly =
    FROM_FACES(NULL, {&hg_meshshade, .unless_scene = "--background=#a9c0c8"}, WITH(painterly, "--drop=EDGE,FACE"));

static const struct hg_style graftal = {
    HG_STEPS(RUN(meshround), RUN(meshview), RUN(faceid), RUN(refimg), RUN(edgetrace), RUN(linkstrokes),
             WITH(meshshade, "--toon", "--outline=0")),
    END_WITH_BRUSH,
};

const struct hg_style hg_stroking = {HG_STEPS(RUN(refimg), RUN(edgetrace), LINK_ALL), END_WITH_PEN};

/* The one list, which gives both the option's choices and the table beside them. */
#define EACH_STYLE(AS) \
    AS(ukiyoe), AS(origami), AS(lines), AS(ids), AS(sobel), AS(laplacian), AS(flat), AS(gouraud), AS(phong), \
    AS(toon), AS(matte), AS(painterly), AS(isolines), AS(graftal)
#define NAME(style) #style
#define ADDRESS(style) &(style)

/* clang-format on */

static const struct hg_style *const styles[] = {NULL, EACH_STYLE(ADDRESS)};

#define HG_SETTINGS struct hg_style_settings
const struct hg_option hg_style_options[] = {
    {HG_OPTION("style", choice, style, "auto"), .choices = HG_CHOICES("auto", EACH_STYLE(NAME)),
     .help = "how to draw; auto is lines for a plot, origami for folded paper, and else ukiyoe, the woodblock print"},
    {HG_OPTION("strokes", flag, strokes, NULL),
     .help = "add lines to a shaded style, as any option of the line stages does too"},
    {0},
};
#undef HG_SETTINGS

const struct hg_style *hg_style_named(const char *name)
{
    const int index = hg_option_choice_index(hg_style_options, name);
    return index >= 0 ? styles[index] : NULL;
}

bool hg_style_takes_strokes(const char *name)
{
    const struct hg_style *style = hg_style_named(name);
    return style && style->colouring;
}

const struct hg_option *hg_direction_option(const char *name)
{
    if (strcmp(name, HG_LIBRARY_KEY) == 0)
        return hg_option_find(hg_placing_options, name);
    return hg_option_find(hg_style_options, name);
}
