#include "formats/pdf/page.h"

#include "base/lengths.h"
#include "formats/pdf/file.h"
#include "formats/text/markup.h"

#include <string.h>

enum { POINTS_PER_INCH = 72, GRADIENT_SAMPLES = 256, TILE_DECIMALS = 4 };

struct page_writer {
    const struct hg_artwork *artwork;
    struct hg_arena *arena;
    struct hg_pdf_file file;
    struct hg_bytes content, objects; /* of the page, and its XObject dictionary */
};

/* A layer is a form of its own. */
struct form_writer {
    struct page_writer *page;
    const struct hg_art_layer *layer;
    size_t colour_space; /* of an ink */
    struct hg_bytes content, shadings, patterns;
};

static void put_loops(struct hg_arena *arena, struct hg_bytes *content, const struct hg_loops *loops, int decimals)
{
    for (size_t loop = 0; loop < loops->ends.count; loop++)
        for (size_t first = hg_loops_first(loops, loop), i = first; i < loops->ends.items[loop]; i++) {
            hg_markup_number(arena, content, '\n', loops->points.items[i].x, decimals);
            hg_markup_number(arena, content, ' ', loops->points.items[i].y, decimals);
            hg_bytes_text(arena, content, i == first ? " m" : " l");
        }
}

/* The operators that set it, for filling or for stroking. */
static const char *tint_of(const struct form_writer *form, float density, bool strokes)
{
    const vec3s colour = glms_vec3_lerp(glms_vec3_one(), form->layer->colour, density);
    if (form->layer->is_ink)
        return hg_arena_format(form->page->arena, "/Ink %s %.4f %s", strokes ? "CS" : "cs", density,
                               strokes ? "SCN" : "scn");
    return hg_arena_format(form->page->arena, "%.4f %.4f %.4f %s", colour.x, colour.y, colour.z, strokes ? "RG" : "rg");
}

static size_t add_shading(struct form_writer *form, const struct hg_art_gradient *gradient)
{
    struct page_writer *page = form->page;
    uint8_t samples[GRADIENT_SAMPLES];
    for (size_t i = 0, stop = 0; i < GRADIENT_SAMPLES; i++) {
        const double share = (double)i / (GRADIENT_SAMPLES - 1);
        while (stop + 1 < gradient->stop_count && gradient->stops[stop].x < share)
            stop++;
        const struct hg_vec2 ends[2] = {gradient->stops[stop - (stop > 0)], gradient->stops[stop]};
        samples[i] = hg_to_byte(
            (float)hg_lerp2(ends[0], ends[1], hg_clamp((share - ends[0].x) / fmax(ends[1].x - ends[0].x, 1e-9), 0, 1))
                .y);
    }
    const size_t function = hg_pdf_add_stream(
        &page->file,
        hg_arena_format(page->arena, "/FunctionType 0 /Domain [0 1] /Range [0 1] /Size [%d] /BitsPerSample 8",
                        GRADIENT_SAMPLES),
        samples, sizeof samples);
    const size_t number =
        hg_pdf_add(&page->file, hg_arena_format(page->arena,
                                                "<< /ShadingType 2 /ColorSpace %zu 0 R /Coords [%.2f %.2f %.2f %.2f] "
                                                "/Function %zu 0 R /Extend [true true] >>",
                                                form->colour_space, gradient->from.x, gradient->from.y, gradient->to.x,
                                                gradient->to.y, function));
    hg_bytes_format(page->arena, &form->shadings, "/S%zu %zu 0 R ", number, number);
    return number;
}

static size_t add_pattern(struct form_writer *form, const struct hg_art_shape *shape)
{
    struct page_writer *page = form->page;
    const struct hg_art_tile *tile = shape->tile;
    struct hg_bytes content = {0};
    hg_bytes_text(page->arena, &content, tint_of(form, shape->density, false));
    put_loops(page->arena, &content, &tile->loops, TILE_DECIMALS);
    hg_bytes_text(page->arena, &content, " f");
    const char *entries = hg_arena_format(
        page->arena,
        "/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 1 1] /XStep 1 /YStep 1 /Matrix [%f %f %f %f %f %f] "
        "/Resources << /ColorSpace << /Ink %zu 0 R >> >>",
        tile->axes[0].x, tile->axes[0].y, tile->axes[1].x, tile->axes[1].y, tile->origin.x, tile->origin.y,
        form->colour_space);
    const size_t number = hg_pdf_add_stream(&page->file, entries, content.items, content.count);
    hg_bytes_format(page->arena, &form->patterns, "/P%zu %zu 0 R ", number, number);
    return number;
}

static void put_shape(struct form_writer *form, const struct hg_art_shape *shape)
{
    struct hg_arena *arena = form->page->arena;
    if (!shape->loops.ends.count)
        return;
    if (shape->gradient)
        hg_bytes_text(arena, &form->content, "q");
    else if (shape->tile)
        hg_bytes_format(arena, &form->content, "/Pattern cs /P%zu scn", add_pattern(form, shape));
    else
        hg_bytes_text(arena, &form->content, tint_of(form, shape->density, shape->stroke_width > 0));
    if (shape->stroke_width > 0)
        hg_bytes_format(arena, &form->content, " %f w", shape->stroke_width);

    put_loops(arena, &form->content, &shape->loops, form->page->artwork->decimals);
    if (shape->gradient)
        hg_bytes_format(arena, &form->content, " W n /S%zu sh Q\n", add_shading(form, shape->gradient));
    else
        hg_bytes_text(arena, &form->content, shape->stroke_width > 0 ? " S\n" : " f\n");
}

/* "All" and "None" are not inks, but mean what they say. */
static size_t add_ink(struct page_writer *page, const struct hg_art_layer *layer)
{
    const bool is_reserved = strcmp(layer->name, "All") == 0 || strcmp(layer->name, "None") == 0;
    return hg_pdf_add(
        &page->file,
        hg_arena_format(
            page->arena,
            "[/Separation %s%s /DeviceRGB << /FunctionType 2 /Domain [0 1] /N 1 /C0 [1 1 1] /C1 [%.4f %.4f %.4f] >>]",
            hg_pdf_name(layer->name, page->arena), is_reserved ? "#20ink" : "", layer->colour.x, layer->colour.y,
            layer->colour.z));
}

/* A press needs only overprinting. A viewer that does not show that gets the same from a group which multiplies. */
static void put_layer(struct page_writer *page, const struct hg_art_layer *layer)
{
    struct hg_arena *arena = page->arena;
    const struct hg_extent window = page->artwork->window;
    struct form_writer form = {page, layer, .colour_space = layer->is_ink ? add_ink(page, layer) : 0};
    hg_bytes_text(arena, &form.content, "1 J 1 j q\n");
    for (size_t i = 0; i < layer->shapes.count; i++) {
        const struct hg_art_shape *shape = &layer->shapes.items[i];
        if (shape->is_clipped && (i == 0 || !shape[-1].is_clipped))
            hg_bytes_format(arena, &form.content, "%f %f %f %f re W n\n", window.low.x, window.low.y,
                            window.high.x - window.low.x, window.high.y - window.low.y);
        else if (i > 0 && !shape->is_clipped && shape[-1].is_clipped)
            hg_bytes_text(arena, &form.content, "Q q\n");
        put_shape(&form, shape);
    }
    hg_bytes_text(arena, &form.content, "Q");

    const char *ink = layer->is_ink ? hg_arena_format(arena, "/ColorSpace << /Ink %zu 0 R >>", form.colour_space) : "";
    const char *entries = hg_arena_format(
        arena, "/Subtype /Form /BBox [0 0 %f %f] %s /Resources << %s /Shading << %s>> /Pattern << %s>> >>",
        page->artwork->size.x, page->artwork->size.y, layer->is_ink ? "/Group << /S /Transparency /I true >>" : "", ink,
        hg_bytes_string(arena, &form.shadings), hg_bytes_string(arena, &form.patterns));
    const size_t number = hg_pdf_add_stream(&page->file, entries, form.content.items, form.content.count);
    hg_bytes_format(arena, &page->objects, "/X%zu %zu 0 R ", number, number);
    hg_bytes_format(arena, &page->content, "q %s/X%zu Do Q\n", layer->is_ink ? "/Overprint gs " : "", number);
}

static size_t add_channels(struct page_writer *page, uint32_t first, uint32_t count, const char *more)
{
    const struct hg_image *image = page->artwork->picture;
    const size_t size = (size_t)image->width * image->height * count;
    struct hg_arena scratch = {0};
    uint8_t *bytes = HG_NEW_RAW(&scratch, uint8_t, size);
    for (size_t i = 0; bytes && i < size; i += count)
        memcpy(bytes + i, image->pixels + i / count * image->channels + first, count);
    const char *entries = hg_arena_format(
        page->arena, "/Subtype /Image /Width %u /Height %u /BitsPerComponent 8 /ColorSpace /Device%s %s", image->width,
        image->height, count == 1 ? "Gray" : "RGB", more);
    const size_t number = hg_pdf_add_stream(&page->file, entries, bytes, bytes ? size : 0);
    page->arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return number;
}

static void put_picture(struct page_writer *page)
{
    const struct hg_vec2 size = page->artwork->size;
    const char *mask = page->artwork->picture->channels == 4
                           ? hg_arena_format(page->arena, "/SMask %zu 0 R", add_channels(page, 3, 1, ""))
                           : "";
    const size_t number = add_channels(page, 0, 3, mask);
    hg_bytes_format(page->arena, &page->objects, "/X%zu %zu 0 R ", number, number);
    hg_bytes_format(page->arena, &page->content, "q %f 0 0 %f 0 %f cm /X%zu Do Q\n", size.x, -size.y, size.y, number);
}

struct hg_bytes hg_pdf_encode(const struct hg_artwork *artwork, struct hg_arena *arena)
{
    struct page_writer page = {artwork, arena, .file = hg_pdf_start(arena)};
    const struct hg_vec2 sheet = artwork->sheet.x > 0 ? artwork->sheet : hg_scale2(artwork->size, HG_MM_PER_PIXEL);
    const struct hg_vec2 points = hg_scale2(sheet, POINTS_PER_INCH / HG_MM_PER_INCH);
    const double scale = fmin(points.x / artwork->size.x, points.y / artwork->size.y);
    hg_bytes_format(arena, &page.content, "%.9f 0 0 %.9f %f %f cm\n", scale, -scale,
                    (points.x - scale * artwork->size.x) / 2, (points.y + scale * artwork->size.y) / 2);
    if (artwork->picture)
        put_picture(&page);
    for (size_t i = 0; i < artwork->layers.count; i++)
        put_layer(&page, &artwork->layers.items[i]);

    const size_t content = hg_pdf_add_stream(&page.file, "", page.content.items, page.content.count);
    return hg_pdf_finish(&page.file,
                         hg_arena_format(arena,
                                         "/MediaBox [0 0 %.3f %.3f] /Contents %zu 0 R /Resources << /XObject << %s>> "
                                         "/ExtGState << /Overprint << /OP true /op true /OPM 1 /BM /Multiply >> >> >>",
                                         points.x, points.y, content, hg_bytes_string(arena, &page.objects)));
}
