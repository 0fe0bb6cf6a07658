#include "lines/pixel/rim_shading.h"

#include "base/buckets.h"
#include "lines/pixel/rims.h"
#include "paint/formulas.h"
#include "paint/lights.h"
#include "raster/walker.h"

enum { BAND_ROWS = 16 };

/* A stack of more layers looks no thicker. */
enum { MOST_LAYERS = 16 };

/* In thousandths of the picture. A shadow reaches so far, and further by the root of the number of layers. */
static const double least_reach = 7;
static const double reach_per_root = 3.5;

/* It is wider by this share on the side away from the light, and as much narrower toward it. */
static const double lean = 0.5;

/* In the same thousandths: the depth between two layers at which a shadow is half as dark. */
static const double fading_gap = 60;

/* And the depth within which two faces are level. */
static const double level_gap = 0.5;

/* An edge that is turned from the light is darker by this share. One that faces it goes so far toward white. */
static const double edge_shade = 0.3;
static const double edge_gleam = 0.45;

/* A rim, and what it does to the pixels. Lengths are in those. */
struct shaded_rim {
    struct hg_rim rim;
    struct hg_vec2 along; /* a unit vector */
    double length;
    double reach, strength; /* of its shadow */
    double inset, width;    /* of its rounded edge, which starts where the line ends */
    double light;           /* on that: from -1 to 1 */
    double depth_unit;      /* a thousandth of the picture in depth, as a change of nearness */
    struct hg_rectangle area;
};

/* Where several rims reach a pixel, the strongest counts. */
struct pixel_relief {
    float shadow, shade, gleam;
};

struct rim_work {
    const struct hg_pixel_line_search *search;
    const struct shaded_rim *rims;
    const struct hg_slope *slopes; /* as hg_faces_slopes has them */
    struct hg_buckets bands;
    const struct hg_image *image;
    uint8_t *pixels;
    struct pixel_relief *reliefs; /* a row for each thread, all clear between rows */
};

/* In the picture: a unit vector, or 0 if the light comes from straight ahead. */
static struct hg_vec2 toward_light(const struct hg_pixel_line_search *search, uint32_t face)
{
    const struct hg_lighting lighting = {search->stacking.scene, search->camera, .stand_in = HG_KEY_LIGHT};
    const struct hg_vec3 point = hg_mesh_centre(&lighting.scene->mesh, face);
    struct hg_vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < hg_light_count(&lighting); i++) {
        const struct hg_ray ray = hg_light_at(&lighting, i, point);
        sum = hg_add_scaled(sum, ray.toward, ray.intensity);
    }
    return hg_normalize2((struct hg_vec2){hg_dot(sum, search->camera->right), -hg_dot(sum, search->camera->up)});
}

static struct shaded_rim describe_rim(const struct hg_pixel_line_search *search, struct hg_rim rim,
                                      struct hg_rectangle inside)
{
    const uint32_t face = rim.side / 3;
    const struct hg_pixel_line_settings *settings =
        &search->pixel_lines->settings[hg_scene_object_of(search->stacking.scene, face)];
    const uint8_t assignment = search->walker.sides->assignments[rim.side];
    const bool is_curve = assignment == HG_JOIN || assignment == HG_FLAT;
    const double unit = hg_camera_unit(search->camera);
    const double root = sqrt(hg_clamp(rim.layers, 1, MOST_LAYERS));
    const double light = hg_dot2(rim.outward, toward_light(search, face));
    struct shaded_rim shaded = {
        .rim = rim,
        .along = {-rim.outward.y, rim.outward.x},
        .length = hg_distance2(rim.ends[0], rim.ends[1]),
        .reach = unit * (least_reach + reach_per_root * root) * (1 - lean * light),
        .strength = settings->layer_shade,
        .inset = settings->ink.kind == HG_INK_NONE ? 0 : hg_pixel_line_width(search, face) / 2,
        .width = is_curve ? 0 : unit * settings->thickness * root,
        .light = light,
        .depth_unit = unit * hg_camera_depth_step(search->camera, hg_slope_at(rim.slope, rim.ends[0].x, rim.ends[0].y)),
    };

    struct hg_extent box = {rim.ends[0], rim.ends[0]};
    hg_extent_include(&box, rim.ends[1]);
    box = hg_extent_grow(box, HG_MAX(shaded.reach, shaded.inset + shaded.width) + 1);
    shaded.area = hg_rectangle_within(
        (struct hg_rectangle){hg_floor(box.low.x), hg_floor(box.low.y), hg_floor(box.high.x), hg_floor(box.high.y)},
        inside);
    return shaded;
}

/* A pixel near a rim. */
struct rim_pixel {
    double outside;  /* of the rim's line */
    double distance; /* from the rim itself */
    bool is_beside;  /* and not past an end */
    double nearness; /* of the rim, where it is nearest */
    double gap;      /* by which the pixel's face is behind it there, in thousandths of the picture */
};

static struct rim_pixel place_pixel(const struct shaded_rim *shaded, struct hg_slope slope, struct hg_vec2 centre)
{
    const struct hg_vec2 offset = hg_sub2(centre, shaded->rim.ends[0]);
    const double along = hg_dot2(offset, shaded->along);
    const struct hg_vec2 foot =
        hg_add2(shaded->rim.ends[0], hg_scale2(shaded->along, hg_clamp(along, 0, shaded->length)));
    const double nearness = hg_slope_at(shaded->rim.slope, foot.x, foot.y);
    return (struct rim_pixel){hg_dot2(offset, shaded->rim.outward), hg_distance2(centre, foot),
                              along > -1 && along < shaded->length + 1, nearness,
                              (nearness - hg_slope_at(slope, foot.x, foot.y)) / shaded->depth_unit};
}

/* Two stacks that only meet have no relation. The higher one shades the lower. */
static bool lies_under(const struct rim_work *work, const struct shaded_rim *shaded, int order, struct rim_pixel pixel)
{
    if (order && fabs(pixel.gap) * shaded->depth_unit <
                     hg_stacking_band(&work->search->stacking, shaded->rim.side / 3, pixel.nearness))
        return order > 0;
    return pixel.outside > 0 &&
           (pixel.gap > level_gap || (pixel.gap > -level_gap && pixel.is_beside && shaded->rim.layers > 0));
}

static void add_shadow(const struct shaded_rim *shaded, struct rim_pixel pixel, struct pixel_relief *relief)
{
    const double rest = HG_MAX(1 - pixel.distance / shaded->reach, 0);
    const double cover = HG_MIN(pixel.distance + 0.5, 1);
    const float shadow = (float)(shaded->strength * rest * rest * cover / (1 + HG_MAX(pixel.gap, 0) / fading_gap));
    relief->shadow = HG_MAX(relief->shadow, shadow);
}

/* An edge that is narrower than a pixel is drawn as a fainter one of that width. */
static void add_edge(const struct shaded_rim *shaded, struct rim_pixel pixel, struct pixel_relief *relief)
{
    const double depth = hg_clamp((pixel.distance - shaded->inset) / HG_MAX(shaded->width, 1), 0, 1);
    const double slant = (1 - depth * depth) * HG_MIN(shaded->width, 1) * HG_MIN(pixel.distance + 0.5, 1);
    relief->shade = HG_MAX(relief->shade, (float)(edge_shade * slant * -shaded->light));
    relief->gleam = HG_MAX(relief->gleam, (float)(edge_gleam * slant * shaded->light));
}

/* `row` has the reliefs of the stretch's row. */
static void shade_stretch(const struct rim_work *work, const struct shaded_rim *shaded, struct hg_face_stretch stretch,
                          int y, struct pixel_relief *row)
{
    const uint32_t *panels = work->search->pixel_lines->panels;
    const uint32_t *polygons = work->search->stacking.scene->mesh.polygons;
    const uint32_t own = shaded->rim.side / 3;
    const bool is_own = panels[polygons[own]] == panels[polygons[stretch.face]];
    const int order = hg_stacking_compare(&work->search->stacking, own, stretch.face);
    for (int x = stretch.x; x < stretch.x + stretch.count; x++) {
        const struct rim_pixel pixel =
            place_pixel(shaded, work->slopes[stretch.face + 1], (struct hg_vec2){x + 0.5, y + 0.5});
        if (is_own && pixel.outside <= 0 && fabs(pixel.gap) < fading_gap)
            add_edge(shaded, pixel, &row[x]);
        else if ((!is_own || pixel.gap > level_gap) && lies_under(work, shaded, order, pixel))
            add_shadow(shaded, pixel, &row[x]);
    }
}

/* Only the pixels that are near the rim's line are looked at. */
static void shade_row(const struct rim_work *work, const struct shaded_rim *shaded, int y, struct pixel_relief *row)
{
    const struct hg_rectangle area = shaded->area;
    const double start =
        hg_dot2(hg_sub2((struct hg_vec2){area.left, y + 0.5}, shaded->rim.ends[0]), shaded->rim.outward);
    const double end = start + (area.right - area.left) * shaded->rim.outward.x;
    const double inward = HG_MAX(shaded->reach, shaded->inset + shaded->width + 1);
    struct hg_interval near = {0, 1};
    hg_interval_clip(&near, shaded->reach - start, shaded->reach - end);
    hg_interval_clip(&near, start + inward, end + inward);
    if (near.from >= near.to)
        return;

    const struct hg_runs *runs = &work->search->faces.runs;
    const int right = HG_MIN(area.left + (int)(near.to * (area.right - area.left)) + 1, area.right);
    int x = area.left + (int)(near.from * (area.right - area.left));
    for (size_t run = hg_runs_find(runs, x, y); x < right; run++) {
        const int stop = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), right);
        if (runs->values[run] != HG_NONE)
            shade_stretch(work, shaded, (struct hg_face_stretch){runs->values[run], (uint16_t)x, (uint16_t)(stop - x)},
                          y, row);
        x = stop;
    }
}

static void apply_relief(struct pixel_relief relief, uint8_t *pixel)
{
    const float brightness = (1 - relief.shadow) * (1 - relief.shade);
    const float top = (float)HG_MAX(pixel[0], HG_MAX(pixel[1], pixel[2])) / UINT8_MAX;
    for (int c = 0; c < 3; c++) {
        const float channel = (float)pixel[c] / UINT8_MAX;
        const float lit = channel + (HG_MIN(1.5F * top, 1) - channel) * relief.gleam;
        pixel[c] = hg_to_byte(lit * paper_shade(channel, top, brightness, 1));
    }
}

static void shade_band(void *shared, size_t band, int thread)
{
    const struct rim_work *work = shared;
    const struct hg_image *image = work->image;
    const struct hg_bucket rims = hg_buckets_get(&work->bands, band);
    struct pixel_relief *row = work->reliefs + (size_t)thread * image->width;
    for (int y = (int)band * BAND_ROWS; y < ((int)band + 1) * BAND_ROWS; y++) {
        int left = (int)image->width;
        int right = 0;
        for (size_t i = 0; i < rims.count; i++) {
            const struct shaded_rim *shaded = &work->rims[rims.items[i]];
            if (y < shaded->area.top || y >= shaded->area.bottom)
                continue;
            shade_row(work, shaded, y, row);
            left = HG_MIN(left, shaded->area.left);
            right = HG_MAX(right, shaded->area.right);
        }

        for (int x = left; x < right; x++) {
            if (row[x].shadow + row[x].shade + row[x].gleam > 0)
                apply_relief(row[x], work->pixels + (size_t)y * hg_image_row_size(image) + (size_t)x * image->channels);
            row[x] = (struct pixel_relief){0};
        }
    }
}

void hg_rims_shade(const struct hg_pixel_line_search *search, const struct hg_colour_image *colour, uint8_t *pixels)
{
    struct hg_arena *arena = search->arena;
    const int threads = search->pixel_lines->threads;
    const struct hg_rims rims = hg_rims_find(search);
    struct shaded_rim *shaded = HG_NEW_RAW(arena, struct shaded_rim, rims.count);
    struct rim_work work = {
        .search = search,
        .rims = shaded,
        .slopes = hg_faces_slopes(&search->stacking.scene->mesh, search->camera, &search->faces.runs, arena),
        .bands = hg_buckets_start((colour->image.height + BAND_ROWS - 1) / BAND_ROWS, arena),
        .image = &colour->image,
        .reliefs = HG_NEW(arena, struct pixel_relief, (size_t)threads * colour->image.width),
    };
    work.pixels = pixels;
    for (size_t i = 0; i < rims.count && !arena->failed; i++)
        shaded[i] = describe_rim(search, rims.items[i], hg_colour_inside(colour));

    while (!arena->failed && hg_buckets_pass(&work.bands, arena))
        for (uint32_t i = 0; i < rims.count; i++) {
            const struct hg_rectangle area = shaded[i].area;
            for (int band = area.top / BAND_ROWS; band * BAND_ROWS < area.bottom && area.left < area.right; band++)
                hg_buckets_add(&work.bands, (size_t)band, i);
        }
    if (!arena->failed)
        hg_parallel(shade_band, &work, work.bands.count, threads);
}
