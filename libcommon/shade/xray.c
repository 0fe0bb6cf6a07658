#include "shade/xray.h"

#include "base/buckets.h"
#include "base/parallel.h"
#include "lines/inking/pixel_ink.h"
#include "paint/base_colour.h"
#include "raster/fill.h"
#include "raster/projection.h"
#include "shade/regions.h"

#include <string.h>

enum { BAND_ROWS = 32, MOST_FACES_AS_REGIONS = 50000 };

/* A pixel's sums: of the layers, and of how far the red, green and blue of their inks are from those of the first. */
enum { LAYERS, SUMS = 4 };

/* Unless it is set, a layer has this opacity; or less, if the usual place would then be darker than the second. */
static const double usual_opacity = 0.16, darkest_usual_place = 0.6;

/* Light enough that a dark line still shows on any number of layers. */
static const uint32_t usual_ink = 0x26588f;

/* Of a layer on a pixel: less is rounding. */
static const float least_cover = 2e-3F;

#define HG_SETTINGS struct hg_xray_settings
const struct hg_option hg_xray_options[] = {
    {HG_OPTION("layer-opacity", number, opacity, NULL), .least = 0.001, .most = 1,
     .help = "how much one layer hides in style xray; usually 0.16, or less where there are many"},
    {0},
};
#undef HG_SETTINGS

bool hg_xray_prepare(const struct hg_context *context, struct hg_xray *xray, struct hg_error *error)
{
    const struct hg_part_base *bases = hg_part_bases(context, error);
    vec3s *inks = HG_NEW(context->memory, vec3s, context->scene->part_count + 1);
    if (!bases || !hg_arena_ok(context->memory, error))
        return false;

    *xray = (struct hg_xray){context->scene, .inks = inks, .is_one_ink = true, .threads = context->threads};
    for (size_t i = 0; i < context->scene->part_count; i++) {
        inks[i] = hg_ink_colour(bases[i].sides[0].ink, hg_colour_from_hex(usual_ink), glms_vec3_one());
        xray->is_one_ink &= glms_vec3_eqv(inks[i], inks[0]);
    }
    return hg_settings_for_scene(context, hg_xray_options, &xray->settings, error) &&
           hg_settings_for_scene(context, hg_canvas_options, &xray->canvas, error) &&
           hg_background_choose(context, &xray->background, error);
}

struct xray_work {
    const struct hg_xray *xray;
    struct hg_projection projection;
    struct hg_buckets bands; /* the faces that reach each */
    struct hg_rectangle inside;
    float *sums; /* for each thread, the SUMS planes of one band */
    double opacity;

    struct band_total {
        double layers, covered; /* over its pixels */
    } * totals;

    struct hg_colour_image colour;
    uint8_t *pixels;
};

/* A face on the screen, wound so that its area is above 0. */
struct seen_face {
    struct hg_vec2 corners[HG_MAX_CLIPPED_CORNERS];
    size_t count;
    bool was_turned;
};

static struct seen_face see_face(const struct hg_projection *projection, size_t face)
{
    struct hg_screen_point points[HG_MAX_CLIPPED_CORNERS];
    struct seen_face seen = {.count = (size_t)hg_project_triangle(projection, face, points)};
    double area = 0;
    for (size_t i = 2; i < seen.count; i++)
        area += hg_screen_spanned(points[0], points[i - 1], points[i]);

    seen.was_turned = area < 0;
    for (size_t i = 0; i < seen.count; i++)
        seen.corners[seen.was_turned ? seen.count - 1 - i : i] = (struct hg_vec2){points[i].x, points[i].y};
    return seen;
}

static void sort_into_bands(struct xray_work *work, struct hg_arena *arena)
{
    const struct hg_rectangle inside = work->inside;
    work->bands = hg_buckets_start((size_t)(inside.bottom - inside.top + BAND_ROWS - 1) / BAND_ROWS, arena);
    while (hg_buckets_pass(&work->bands, arena))
        for (uint32_t face = 0; face < work->projection.mesh->triangle_count; face++) {
            struct seen_face seen = see_face(&work->projection, face);
            const struct hg_rectangle box =
                hg_loops_reach(&(struct hg_loops){.points = {seen.corners, seen.count, seen.count}}, inside);
            for (int band = (box.top - inside.top) / BAND_ROWS;
                 box.left < box.right && inside.top + band * BAND_ROWS < box.bottom; band++)
                hg_buckets_add(&work->bands, (size_t)band, face);
        }
}

static size_t plane_size(const struct xray_work *work)
{
    return hg_fill_stride(work->inside) * BAND_ROWS;
}

static struct hg_rectangle area_of(const struct xray_work *work, size_t band)
{
    struct hg_rectangle area = work->inside;
    area.top += (int)band * BAND_ROWS;
    area.bottom = HG_MIN(area.top + BAND_ROWS, area.bottom);
    return area;
}

/* Each face adds the exact share of each pixel that it covers, so the order of the faces does not matter. */
static const float *sum_band(const struct xray_work *work, size_t band, int thread)
{
    const struct hg_xray *xray = work->xray;
    const struct hg_rectangle area = area_of(work, band);
    const struct hg_bucket faces = hg_buckets_get(&work->bands, band);
    const size_t planes = xray->is_one_ink ? 1 : SUMS;
    const size_t size = plane_size(work);
    float *sums = work->sums + (size_t)thread * SUMS * size;
    memset(sums, 0, planes * size * sizeof *sums);

    for (size_t i = 0; i < faces.count; i++) {
        const struct seen_face seen = see_face(&work->projection, faces.items[i]);
        const vec3s tint = glms_vec3_sub(xray->inks[xray->scene->mesh.parts[faces.items[i]]], xray->inks[0]);
        const float weights[SUMS] = {1, tint.x, tint.y, tint.z};
        for (size_t plane = 0; plane < planes; plane++)
            if (weights[plane] != 0)
                hg_fill_add_loop(seen.corners, seen.count, -weights[plane], area, sums + plane * size);
    }

    const size_t stride = hg_fill_stride(area);
    for (float *row = sums; row < sums + planes * size; row += stride)
        for (size_t x = 1; x < stride; x++)
            row[x] += row[x - 1];
    return sums;
}

static void measure_band(void *shared, size_t band, int thread)
{
    const struct xray_work *work = shared;
    const struct hg_rectangle area = area_of(work, band);
    const float *row = sum_band(work, band, thread);
    for (int y = area.top; y < area.bottom; y++, row += hg_fill_stride(area))
        for (int x = 0; x < area.right - area.left; x++) {
            work->totals[band].layers += row[x] < least_cover ? 0 : row[x];
            work->totals[band].covered += row[x] < least_cover ? 0 : fminf(row[x], 1);
        }
}

static void paint_band(void *shared, size_t band, int thread)
{
    const struct xray_work *work = shared;
    const struct hg_image *image = &work->colour.image;
    const struct hg_rectangle area = area_of(work, band);
    const float clearness = (float)(1 - work->opacity);
    const float *row = sum_band(work, band, thread);
    for (int y = area.top; y < area.bottom; y++, row += hg_fill_stride(area))
        for (int x = area.left; x < area.right; x++) {
            const float *sums = row + (x - area.left);
            const float layers = sums[LAYERS];
            if (layers < least_cover)
                continue;

            /* Part of the pixel has one layer more than the rest. */
            const float whole = floorf(layers);
            const float clear = powf(clearness, whole) * (1 - (layers - whole) * (1 - clearness));
            vec3s ink = work->xray->inks[0];
            for (size_t c = 0; c < 3 && !work->xray->is_one_ink; c++)
                ink.raw[c] = hg_saturate(ink.raw[c] + sums[(c + 1) * plane_size(work)] / layers);
            hg_ink_pixel(work->pixels + ((size_t)y * image->width + (size_t)x) * image->channels, image->channels, ink,
                         1 - clear);
        }
}

/* It changes smoothly with the view and the pose, so an animation does not flicker. */
static double choose_opacity(struct xray_work *work)
{
    if (hg_given(work->xray->settings.opacity))
        return work->xray->settings.opacity;

    struct band_total total = {0, 0};
    hg_parallel(measure_band, work, work->bands.count, work->xray->threads);
    for (size_t band = 0; band < work->bands.count; band++) {
        total.layers += work->totals[band].layers;
        total.covered += work->totals[band].covered;
    }
    return total.layers > 0 ? fmin(usual_opacity, 1 - pow(1 - darkest_usual_place, total.covered / total.layers))
                            : usual_opacity;
}

/* The part of a face that is in the picture. */
static struct hg_convex clip_to_picture(const struct seen_face *seen, const struct hg_camera *camera,
                                        struct hg_arena *arena)
{
    const struct hg_half_plane sides[] = {
        {{1, 0}, 0}, {{0, 1}, 0}, {{-1, 0}, camera->width}, {{0, -1}, camera->height}};
    struct hg_convex piece = {hg_arena_copy(arena, seen->corners, sizeof seen->corners), seen->count};
    for (size_t i = 0; i < HG_COUNT(sides) && !arena->failed; i++)
        piece = hg_convex_clip(piece, sides[i], arena);
    return arena->failed ? (struct hg_convex){0} : piece;
}

/* A polygon that is bent over shows two layers: its faces that look toward the eye, and the others. */
static void add_polygon(const struct xray_work *work, struct hg_bucket faces, struct hg_region_builder *list,
                        struct hg_arena *arena)
{
    const struct hg_mesh *mesh = work->projection.mesh;
    struct hg_shape sides[2] = {{0}, {0}};
    for (size_t i = 0; i < faces.count; i++) {
        const struct seen_face seen = see_face(&work->projection, faces.items[i]);
        const struct hg_convex piece = clip_to_picture(&seen, work->projection.camera, arena);
        if (piece.count)
            HG_PUSH(arena, &sides[seen.was_turned], piece);
    }

    for (int side = 0; side < 2; side++) {
        if (!sides[side].count)
            continue;
        const vec3s ink = work->xray->inks[mesh->parts[faces.items[0]]];
        const uint8_t colour[3] = {hg_to_byte(ink.x), hg_to_byte(ink.y), hg_to_byte(ink.z)};
        hg_region_builder_add(list, mesh->polygons[faces.items[0]], colour, &sides[side], arena);
    }
}

static bool put_regions(const struct xray_work *work, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_mesh *mesh = work->projection.mesh;
    struct hg_arena *arena = &frame->memory;
    uint8_t ground[4];
    hg_background_colour(&work->xray->background, ground);
    struct hg_region_builder list = hg_region_builder_start(&frame->camera, ground[3] ? ground : NULL, arena);

    struct hg_buckets by_polygon = hg_buckets_start(mesh->polygon_count, arena);
    while (hg_buckets_pass(&by_polygon, arena))
        for (uint32_t face = 0; face < mesh->triangle_count; face++)
            hg_buckets_add(&by_polygon, mesh->polygons[face], face);
    for (size_t polygon = 0; polygon < by_polygon.count && !arena->failed; polygon++)
        add_polygon(work, hg_buckets_get(&by_polygon, polygon), &list, arena);

    struct hg_regions regions = hg_region_builder_finish(&list);
    float *opacities = HG_NEW(arena, float, regions.count);
    if (!hg_arena_ok(arena, error))
        return false;
    for (size_t i = 0; i < regions.count; i++)
        opacities[i] = regions.polygons[i] == HG_NONE ? 1 : (float)work->opacity;
    regions.opacities = opacities;
    return hg_frame_put(frame, &hg_region_layout, &regions, error);
}

bool hg_xray_paint(const struct hg_xray *xray, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_mesh *mesh = &xray->scene->mesh;
    struct hg_arena *arena = &frame->memory;
    const bool as_regions = xray->canvas.regions && !hg_frame_has(frame, &hg_colour_layout) &&
                            mesh->triangle_count <= MOST_FACES_AS_REGIONS;
    struct xray_work work = {xray, hg_project_mesh(mesh, &frame->camera, arena),
                             .inside = {0, 0, (int)frame->camera.width, (int)frame->camera.height}};
    hg_chunks_remove(&frame->chunks, hg_region_layout.tag);
    if (!hg_arena_ok(arena, error))
        return false;
    if (!as_regions) {
        work.pixels = hg_background_lay(&xray->background, frame, &work.colour, error);
        if (!work.pixels)
            return false;
        work.inside = hg_colour_inside(&work.colour);
    }

    sort_into_bands(&work, arena);
    work.sums = HG_NEW_RAW(arena, float, (size_t)xray->threads *SUMS *plane_size(&work));
    work.totals = HG_NEW(arena, struct band_total, work.bands.count);
    if (!hg_arena_ok(arena, error))
        return false;

    work.opacity = choose_opacity(&work);
    if (as_regions)
        return put_regions(&work, frame, error);
    hg_parallel(paint_band, &work, work.bands.count, xray->threads);
    return true;
}
