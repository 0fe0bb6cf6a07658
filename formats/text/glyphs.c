#include "formats/text/glyphs.h"

#include "base/plugin.h"
#include "base/words.h"

#include <pango/pangoft2.h>
#include <string.h>
#include <strings.h>

#if !HB_VERSION_ATLEAST(7, 0, 0)
#define DRAW_GLYPH(X) X(hb_font_get_glyph_shape)
#define draw_glyph hb_font_get_glyph_shape
#else
#define DRAW_GLYPH(X) X(hb_font_draw_glyph)
#define draw_glyph hb_font_draw_glyph
#endif

/* clang-format off */
#define PANGO_FUNCTIONS(X) \
    X(FcCharSetAddChar) X(FcCharSetCreate) X(FcCharSetDestroy) X(FcObjectSetBuild) X(FcObjectSetDestroy) \
    X(FcPatternGetString) X(FcFontList) X(FcFontSetDestroy) X(FcPatternBuild) X(FcPatternDestroy) X(g_object_unref) \
    X(hb_draw_funcs_create) X(hb_draw_funcs_destroy) X(hb_draw_funcs_set_close_path_func) \
    X(hb_draw_funcs_set_cubic_to_func) X(hb_draw_funcs_set_line_to_func) DRAW_GLYPH(X) \
    X(pango_context_set_base_gravity) X(pango_font_description_free) X(pango_font_description_new) \
    X(pango_font_description_set_absolute_size) X(pango_font_description_set_family) X(pango_font_get_hb_font) \
    X(pango_font_map_create_context) X(pango_ft2_font_map_new) X(pango_layout_get_iter) X(pango_layout_iter_free) \
    X(pango_layout_iter_get_baseline) X(pango_layout_iter_get_run_extents) X(pango_layout_iter_get_run_readonly) \
    X(pango_layout_iter_next_run) X(pango_layout_new) X(pango_layout_set_alignment) \
    X(pango_layout_set_font_description) X(pango_layout_set_text) X(pango_layout_set_width) X(pango_layout_set_wrap)
/* clang-format on */

struct pango {
    PANGO_FUNCTIONS(HG_PLUGIN_MEMBER)
};

/* Text is set so large that no rounding shows. */
enum { EM = 256 * PANGO_SCALE, CURVE_STEPS = 6, MOST_BYTES = 2000 };

static const char brush_face[] = "AoyagiKouzanFontT,serif";

struct glyph_tracer {
    const struct pango *pango;
    const struct hg_text_block *block;
    hb_draw_funcs_t *functions;
    struct hg_vec2 origin;
    bool is_upright; /* the glyph in hand stands upright in a vertical line */
    uint32_t blank;  /* a letter that its font has left empty; or 0 */
    struct hg_glyphs *glyphs;
    struct hg_arena *arena;
};

static uint32_t code_point(const char *text, size_t length)
{
    uint32_t code = (uint8_t)*text & (length == 1 ? 0x7fU : 0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((uint8_t)text[i] & 0x3fU);
    return code;
}

bool hg_text_is_vertical(const char *text)
{
    int balance = 0;
    for (size_t left = strlen(text), length = 0; left > 0; text += length, left -= length) {
        length = HG_MAX(hg_utf8_length(text, left), 1);
        const uint32_t code = code_point(text, length);
        const bool is_han_or_kana = (code >= 0x2e80 && code < 0xa000) || (code >= 0xf900 && code < 0xfb00) ||
                                    (code >= 0x20000 && code < 0x32400);
        balance += is_han_or_kana ? 2 : code > ' ' ? -1 : 0;
    }
    return balance > 0;
}

/* Pango lays a vertical line on its side, with its glyphs turned. */
static void add_point(struct glyph_tracer *tracer, struct hg_vec2 in_glyph)
{
    const struct hg_vec2 offset =
        tracer->is_upright ? (struct hg_vec2){-in_glyph.y, -in_glyph.x} : (struct hg_vec2){in_glyph.x, -in_glyph.y};
    const struct hg_vec2 in_line = hg_scale2(hg_add2(tracer->origin, offset), 1.0 / EM);
    const struct hg_vec2 point = tracer->block->is_vertical ? (struct hg_vec2){-in_line.y, in_line.x} : in_line;
    HG_PUSH(tracer->arena, &tracer->glyphs->loops.points, point);
    hg_extent_include(&tracer->glyphs->bounds, point);
}

/* NOLINTBEGIN(bugprone-easily-swappable-parameters, readability-function-size): HarfBuzz gives these their form */
static void line_to(hb_draw_funcs_t *functions, void *tracer, hb_draw_state_t *state, float x, float y, void *unused)
{
    (void)functions, (void)state, (void)unused;
    add_point(tracer, (struct hg_vec2){x, y});
}

static void curve_to(hb_draw_funcs_t *functions, void *tracer, hb_draw_state_t *state, float x1, float y1, float x2,
                     float y2, float x3, float y3, void *unused)
{
    (void)functions, (void)unused;
    for (int step = 1; step <= CURVE_STEPS; step++) {
        struct hg_vec2 points[4] = {{state->current_x, state->current_y}, {x1, y1}, {x2, y2}, {x3, y3}};
        for (int count = 3; count > 0; count--)
            for (int i = 0; i < count; i++)
                points[i] = hg_lerp2(points[i], points[i + 1], (double)step / CURVE_STEPS);
        add_point(tracer, points[0]);
    }
}

static void close_loop(hb_draw_funcs_t *functions, void *shared, hb_draw_state_t *state, void *unused)
{
    (void)functions, (void)state, (void)unused;
    const struct glyph_tracer *tracer = shared;
    struct hg_loops *loops = &tracer->glyphs->loops;
    if (loops->points.count > hg_loops_first(loops, loops->ends.count))
        hg_loops_close(loops, tracer->arena);
}
/* NOLINTEND(bugprone-easily-swappable-parameters, readability-function-size) */

static bool refuse_glyph(const char *letter, struct hg_error *error)
{
    const size_t length = HG_MAX(hg_utf8_length(letter, strlen(letter)), 1);
    return hg_fail(error, "no font has an outline for '%.*s' (U+%04X); install one that does, or name it with --font",
                   (int)hg_printable_length(letter, length), letter, code_point(letter, length));
}

/* The loops of the glyph that starts at this one. Fonts differ in the way that an outer loop runs. */
static void embolden(struct hg_loops *loops, size_t first_loop, double boldness)
{
    struct hg_vec2 *points = loops->points.items;
    double area = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t loop = first_loop; loop < loops->ends.count; loop++) {
            const size_t first = hg_loops_first(loops, loop);
            const size_t end = loops->ends.items[loop];
            const struct hg_vec2 start = points[first];
            struct hg_vec2 before = points[end - 1];
            for (size_t i = first; i < end; i++) {
                const struct hg_vec2 own = points[i];
                const struct hg_vec2 way = hg_add2(hg_normalize2(hg_sub2(own, before)),
                                                   hg_normalize2(hg_sub2(i + 1 < end ? points[i + 1] : start, own)));
                if (pass == 0)
                    area += hg_cross2(before, own);
                else
                    points[i] = hg_add2(
                        own, hg_scale2(hg_normalize2((struct hg_vec2){way.y, -way.x}), copysign(boldness, area)));
                before = own;
            }
        }
}

static bool trace_run(struct glyph_tracer *tracer, PangoLayoutIter *place, struct hg_error *error)
{
    const struct pango *pango = tracer->pango;
    const PangoLayoutRun *run = pango->pango_layout_iter_get_run_readonly(place);
    PangoRectangle box;
    pango->pango_layout_iter_get_run_extents(place, NULL, &box);
    for (int i = 0, x = box.x; run && i < run->glyphs->num_glyphs; x += run->glyphs->glyphs[i++].geometry.width) {
        const PangoGlyphInfo *glyph = &run->glyphs->glyphs[i];
        const char *letter = tracer->block->text + run->item->offset + run->glyphs->log_clusters[i];
        const size_t before = tracer->glyphs->loops.ends.count;
        if (glyph->glyph == PANGO_GLYPH_EMPTY)
            continue;
        if (glyph->glyph & PANGO_GLYPH_UNKNOWN_FLAG || !run->item->analysis.font)
            return refuse_glyph(letter, error);

        tracer->origin = (struct hg_vec2){x + glyph->geometry.x_offset,
                                          pango->pango_layout_iter_get_baseline(place) + glyph->geometry.y_offset};
        tracer->is_upright = PANGO_GRAVITY_IS_VERTICAL(run->item->analysis.gravity);
        pango->draw_glyph(pango->pango_font_get_hb_font(run->item->analysis.font), glyph->glyph, tracer->functions,
                          tracer);
        if (tracer->block->boldness > 0 && !tracer->arena->failed)
            embolden(&tracer->glyphs->loops, before, tracer->block->boldness);

        /* Ideographs that a font has left blank, and emoji, which are pictures. */
        if (tracer->glyphs->loops.ends.count == before && (uint8_t)*letter > 0xe3 && (uint8_t)*letter != 0xef) {
            tracer->blank = code_point(letter, hg_utf8_length(letter, strlen(letter)));
            return refuse_glyph(letter, error);
        }
    }
    return true;
}

static bool has_font(const struct pango *pango, const char *family)
{
    static const char *const kinds[] = {"serif", "sans", "sans-serif", "monospace"};
    for (size_t i = 0; i < HG_COUNT(kinds); i++)
        if (strcasecmp(family, kinds[i]) == 0)
            return true;

    FcPattern *pattern = pango->FcPatternBuild(NULL, FC_FAMILY, FcTypeString, family, (char *)NULL);
    FcFontSet *fonts = pattern ? pango->FcFontList(NULL, pattern, NULL) : NULL;
    const bool is_found = fonts && fonts->nfont > 0;
    if (fonts)
        pango->FcFontSetDestroy(fonts);
    if (pattern)
        pango->FcPatternDestroy(pattern);
    return is_found;
}

static PangoLayout *lay_out(const struct pango *pango, const struct hg_text_block *block)
{
    PangoFontMap *fonts = pango->pango_ft2_font_map_new();
    PangoContext *context = pango->pango_font_map_create_context(fonts);
    pango->pango_context_set_base_gravity(context, block->is_vertical ? PANGO_GRAVITY_EAST : PANGO_GRAVITY_SOUTH);

    PangoLayout *layout = pango->pango_layout_new(context);
    PangoFontDescription *font = pango->pango_font_description_new();
    pango->pango_font_description_set_family(font, block->font          ? block->font
                                                   : block->is_vertical ? brush_face
                                                                        : "serif");
    pango->pango_font_description_set_absolute_size(font, EM);
    pango->pango_layout_set_font_description(layout, font);
    pango->pango_layout_set_width(layout, (int)(hg_clamp(block->longest, 1, 1000) * EM));
    pango->pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango->pango_layout_set_alignment(layout, block->is_vertical ? PANGO_ALIGN_LEFT : PANGO_ALIGN_CENTER);
    pango->pango_layout_set_text(layout, block->text, -1);
    pango->pango_font_description_free(font);
    pango->g_object_unref(context);
    pango->g_object_unref(fonts);
    return layout;
}

static bool trace_text(struct glyph_tracer *tracer, struct hg_error *error)
{
    const struct pango *pango = tracer->pango;
    PangoLayout *layout = lay_out(pango, tracer->block);
    PangoLayoutIter *place = pango->pango_layout_get_iter(layout);
    *tracer->glyphs = (struct hg_glyphs){.bounds = HG_EMPTY_EXTENT};
    bool ok = trace_run(tracer, place, error);
    while (ok && pango->pango_layout_iter_next_run(place))
        ok = trace_run(tracer, place, error);

    pango->pango_layout_iter_free(place);
    pango->g_object_unref(layout);
    return ok;
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* The brush face claims many old forms of characters that it has not drawn. The whole text then takes another font. */
static bool try_other_fonts(struct glyph_tracer *tracer, struct hg_text_block *block)
{
    const struct pango *pango = tracer->pango;
    FcCharSet *letters = pango->FcCharSetCreate();
    pango->FcCharSetAddChar(letters, tracer->blank);
    FcPattern *pattern = pango->FcPatternBuild(NULL, FC_CHARSET, FcTypeCharSet, letters, (char *)NULL);
    FcObjectSet *wanted = pango->FcObjectSetBuild(FC_FAMILY, (char *)NULL);
    FcFontSet *fonts = pango->FcFontList(NULL, pattern, wanted);
    HG_LIST(const char *) families = {0};
    for (int i = 0; fonts && i < fonts->nfont; i++) {
        FcChar8 *family = NULL;
        if (pango->FcPatternGetString(fonts->fonts[i], FC_FAMILY, 0, &family) == FcResultMatch)
            HG_PUSH(tracer->arena, &families, (const char *)family);
    }
    hg_sort((void *)families.items, families.count, sizeof *families.items, compare_names);

    bool ok = false;
    struct hg_error unheard = {0};
    block->boldness = 0;
    for (size_t i = 0; i < families.count && !ok; i++) {
        block->font = families.items[i];
        ok = trace_text(tracer, &unheard);
    }
    if (fonts)
        pango->FcFontSetDestroy(fonts);
    pango->FcObjectSetDestroy(wanted);
    pango->FcPatternDestroy(pattern);
    pango->FcCharSetDestroy(letters);
    return ok;
}

bool hg_glyphs_set(struct hg_text_block block, struct hg_arena *arena, struct hg_glyphs *glyphs, struct hg_error *error)
{
    static const char *const names[] = {PANGO_FUNCTIONS(HG_PLUGIN_NAME) NULL};
    struct pango pango;
    *glyphs = (struct hg_glyphs){.bounds = HG_EMPTY_EXTENT};
    if (strlen(block.text) > MOST_BYTES || !hg_is_utf8(block.text, strlen(block.text)))
        return hg_fail(error, "the text is not UTF-8 of at most %d bytes", MOST_BYTES);
    if (!hg_plugin_load((struct hg_plugin){HG_PANGO_FOLDER, HG_PANGO_LIBRARY, names}, &pango, error))
        return false;
    if (block.font && !has_font(&pango, block.font))
        return hg_fail(error, "there is no font '%s'; 'fc-list : family' lists those that are installed", block.font);

    struct glyph_tracer tracer = {&pango, &block, pango.hb_draw_funcs_create(), .glyphs = glyphs, .arena = arena};
    pango.hb_draw_funcs_set_line_to_func(tracer.functions, line_to, NULL, NULL);
    pango.hb_draw_funcs_set_cubic_to_func(tracer.functions, curve_to, NULL, NULL);
    pango.hb_draw_funcs_set_close_path_func(tracer.functions, close_loop, NULL, NULL);
    const bool ok = trace_text(&tracer, error) || (tracer.blank && !block.font && try_other_fonts(&tracer, &block));
    pango.hb_draw_funcs_destroy(tracer.functions);
    return ok && hg_arena_ok(arena, error);
}

void hg_glyphs_place(const struct hg_glyphs *glyphs, struct hg_extent place, struct hg_loops *loops,
                     struct hg_arena *arena)
{
    const struct hg_vec2 from = hg_sub2(glyphs->bounds.high, glyphs->bounds.low);
    const struct hg_vec2 to = hg_sub2(place.high, place.low);
    for (size_t loop = 0; loop < glyphs->loops.ends.count; loop++) {
        for (size_t i = hg_loops_first(&glyphs->loops, loop); i < glyphs->loops.ends.items[loop]; i++) {
            const struct hg_vec2 offset = hg_sub2(glyphs->loops.points.items[i], glyphs->bounds.low);
            HG_PUSH(arena, &loops->points,
                    (struct hg_vec2){place.low.x + offset.x * to.x / fmax(from.x, 1e-9),
                                     place.low.y + offset.y * to.y / fmax(from.y, 1e-9)});
        }
        hg_loops_close(loops, arena);
    }
}
