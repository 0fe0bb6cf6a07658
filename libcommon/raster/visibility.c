#include "raster/visibility.h"

#include "base/parallel.h"
#include "raster/bins.h"
#include "raster/fragments.h"
#include "raster/gl_faces.h"
#include "raster/projection.h"

#include <string.h>

enum { BAND_ROWS = HG_OUTLINE_ROWS };
#define FETCH_AHEAD ((size_t)8)

/* Neighbouring pixels are on separate surfaces if their depths differ by this many pixel widths. */
static const double jump_in_pixels = 12;

/* A parallel view that is this many times as deep as it is high has no bits to spend on what is outside the picture. */
static const double deep_scene = 50;

#define HG_SETTINGS struct hg_face_settings
const struct hg_option hg_face_options[] = {
    {HG_OPTION("antialias", flag, antialias, "yes"),
     .help = "also record which faces share each pixel of an outline, for the colour stages"},
    {HG_OPTION("antialias-angle", number, sharp_angle, "0"), .most = 90,
     .help = "do so too where faces meet at more degrees than this, as shading by the normals needs; 0 for nowhere, or "
             "30 with relief"},
    {0},
};
#undef HG_SETTINGS

struct band_result {

    struct hg_run_list runs;
    struct hg_fragment_list fragments;
};

struct raster_worker {
    struct hg_arena memory;
    struct hg_band band;
    struct hg_sampler sampler;
    struct hg_layerer layerer;
    struct hg_band_triangles triangles;
};

struct visibility_work {
    struct hg_projection projection;
    double offset, gain; /* bring nearness above 0, and into the range of a float */
    bool antialias;
    double sharp_angle;

    struct hg_stacking stacking;
    struct hg_covering covering;
    struct hg_scan_vertex *vertices;
    size_t band_count;
    struct hg_buckets bins; /* the triangles that reach each band */
    struct band_result *results;
    struct raster_worker *workers;

    /* With a device: what it has drawn of the bands in hand, the first of those, and each band's samples. */
    struct hg_gl *gl;
    struct hg_band slab;
    size_t first_band;
    struct hg_sample_batch *batches;
};

HG_INLINE struct hg_scan_vertex snap(const struct visibility_work *work, struct hg_screen_point point)
{
    point.nearness =
        hg_clamp((point.nearness + work->offset) * work->gain, work->projection.camera->parallel ? -1e30 : 1e-30, 1e30);
    return hg_scan_vertex(point);
}

/* Appends the pieces that clipping leaves of a triangle. */
static void list_clipped(const struct visibility_work *work, uint32_t face, struct hg_band_triangles *list)
{
    struct hg_screen_point points[HG_MAX_CLIPPED_CORNERS];
    struct hg_scan_vertex corners[HG_MAX_CLIPPED_CORNERS];
    const int count = hg_project_triangle(&work->projection, face, points);
    for (int k = 0; k < count; k++)
        corners[k] = snap(work, points[k]);
    for (int k = 2; k < count; k++)
        list->count += hg_scan_prepare(&corners[0], &corners[k - 1], &corners[k], face, &list->items[list->count]);
}

/* A band's faces and their corners lie all over memory, and waiting for them would take longer than drawing. */
HG_INLINE void fetch_ahead(const struct visibility_work *work, struct hg_bucket bin, size_t at)
{
    const struct hg_triangle *triangles = work->projection.mesh->triangles;
    if (at + 2 * FETCH_AHEAD >= bin.count)
        return;
    __builtin_prefetch(&triangles[bin.items[at + 2 * FETCH_AHEAD]]);
    for (int k = 0; k < 3; k++)
        __builtin_prefetch(&work->vertices[triangles[bin.items[at + FETCH_AHEAD]].corners[k]]);
}

/* Makes ready either the bin's layered paper, or all the rest. */
HG_VECTORISED static void list_triangles(const struct visibility_work *work, struct hg_bucket bin, bool layered,
                                         struct raster_worker *worker)
{
    const struct hg_scan_vertex *vertices = work->vertices;
    struct hg_band_triangles list = worker->triangles;
    for (size_t i = 0; i < bin.count && HG_RESERVE(&worker->memory, &list, HG_MAX_CLIPPED_CORNERS); i++) {
        const uint32_t face = bin.items[i];
        const uint32_t *c = work->projection.mesh->triangles[face].corners;
        if (layered != (work->stacking.is_ordered && hg_stacking_is_paper(&work->stacking, face)))
            continue;

        fetch_ahead(work, bin, i);
        if (hg_triangle_needs_clipping(&work->projection, face))
            list_clipped(work, face, &list);
        else
            list.count +=
                hg_scan_prepare(&vertices[c[0]], &vertices[c[1]], &vertices[c[2]], face, &list.items[list.count]);
    }
    worker->triangles = list;
}

/* Paper goes first, and so stays on top of a table that it lies on. */
static void list_band(const struct visibility_work *work, struct hg_bucket bin, struct raster_worker *worker)
{
    worker->triangles.count = 0;
    if (work->stacking.is_ordered)
        list_triangles(work, bin, true, worker);
    worker->triangles.layered = worker->triangles.count;
    list_triangles(work, bin, false, worker);
}

/* A device needs them only to order paper and to find outlines. */
static bool needs_triangles(const struct visibility_work *work)
{
    return !work->gl || work->antialias || work->stacking.is_ordered;
}

/* Narrows the band to the columns that its triangles reach, and clears those. */
static void clear_band(const struct visibility_work *work, const struct hg_band_triangles *triangles,
                       struct hg_band *band)
{
    int32_t low = INT32_MAX / 2;
    int32_t high = 0;
    for (size_t i = 0; i < triangles->count; i++) {
        low = HG_MIN(low, triangles->items[i].low[0]);
        high = HG_MAX(high, triangles->items[i].high[0]);
    }

    const int more = work->antialias ? 1 : 0;
    band->area.right = HG_MIN(hg_pixel_after(high) + more, band->area.right);
    band->area.left = HG_MIN(HG_MAX(hg_pixel_from(low) - more, 0), band->area.right);
    for (int y = band->area.top; y < band->area.bottom; y++) {
        const size_t first = hg_band_row(band, y) + (size_t)band->area.left;
        const size_t count = (size_t)(band->area.right - band->area.left) + HG_SCAN_LANES;
        memset(band->nearness + first, 0, count * sizeof *band->nearness);
        memset(band->faces + first, 0xff, count * sizeof *band->faces);
    }
}

static void draw_band(void *shared, size_t task, int thread)
{
    struct visibility_work *work = shared;
    const size_t index = work->first_band + task;
    const struct hg_camera *camera = work->projection.camera;
    struct band_result *result = &work->results[index];
    struct raster_worker *worker = &work->workers[thread];
    const struct hg_band_triangles *triangles = &worker->triangles;
    struct hg_band *band = &worker->band;
    const int top = (int)index * BAND_ROWS;
    const int bottom = HG_MIN(top + BAND_ROWS, (int)camera->height);
    const int more = work->antialias ? 1 : 0;

    band->area =
        (struct hg_rectangle){0, HG_MAX(top - more, 0), (int)camera->width, HG_MIN(bottom + more, (int)camera->height)};
    if (!needs_triangles(work)) {
        hg_gl_faces_encode(&work->slab, band, &result->runs, &worker->memory);
        return;
    }

    list_band(work, hg_buckets_get(&work->bins, index), worker);
    clear_band(work, triangles, band);
    if (triangles->layered)
        hg_layer_band(&worker->layerer, band, triangles->items, triangles->layered);
    if (work->gl)
        hg_gl_faces_merge(&work->slab, band);
    else
        hg_scan_draw(band, triangles->items + triangles->layered, triangles->count - triangles->layered);

    for (int y = top; y < bottom; y++)
        hg_run_list_encode(&result->runs, band->faces + hg_band_row(band, y), (uint32_t)band->area.left,
                           (uint32_t)band->area.right, camera->width, &worker->memory);
    if (!work->antialias)
        return;

    worker->sampler.outlines.area = (struct hg_rectangle){band->area.left, top, band->area.right, bottom};
    worker->sampler.batch = work->gl ? &work->batches[index] : NULL;
    hg_sample_outlines(&worker->sampler, band, triangles, &result->fragments);
}

/* Those that need clipping are not used, but must stay within what can be snapped. */
HG_VECTORISED static void snap_vertices(const struct visibility_work *work)
{
    const struct visibility_work own = *work;
    struct hg_scan_vertex *restrict vertices = own.vertices;
    for (size_t i = 0, count = own.projection.mesh->vertex_count; i < count; i++) {
        const struct hg_screen_point point = own.projection.points[i];
        vertices[i] = snap(&own, (struct hg_screen_point){hg_clamp(point.x, -2 * HG_GUARD_BAND, 2 * HG_GUARD_BAND),
                                                          hg_clamp(point.y, -2 * HG_GUARD_BAND, 2 * HG_GUARD_BAND),
                                                          point.nearness});
    }
}

static void prepare_vertices(struct visibility_work *work)
{
    const struct hg_projection *projection = &work->projection;
    struct hg_interval span =
        projection->camera->parallel ? hg_nearness_of_vertices(projection) : (struct hg_interval){0, 0};
    if (projection->camera->parallel && span.to - span.from > deep_scene)
        span = hg_nearness_in_picture(projection);
    const double range = fmax(span.to - span.from, 1);
    work->offset = projection->camera->parallel ? range - span.from : 0;
    work->gain = projection->camera->parallel ? 1 / range : 1;
    snap_vertices(work);
}

/* A part is one colour across its faces. Each polygon of paper has a shade of its own. */
static struct hg_contrast find_contrast(const struct visibility_work *work, struct hg_arena *scratch)
{
    const struct hg_mesh *mesh = work->projection.mesh;
    const struct hg_camera *camera = work->projection.camera;
    struct hg_look *looks = HG_NEW_RAW(scratch, struct hg_look, mesh->triangle_count + 1);
    if (!looks)
        return (struct hg_contrast){0};

    looks[0] = (struct hg_look){HG_NONE, 0};
    for (size_t t = 0; t < mesh->triangle_count; t++)
        looks[t + 1] = (struct hg_look){mesh->parts[t], 0};
    for (uint32_t t = 0; work->stacking.scene && t < mesh->triangle_count; t++)
        if (hg_stacking_is_paper(&work->stacking, t))
            looks[t + 1].group = HG_NONE - 1 - mesh->polygons[t];
    for (size_t t = 0; work->sharp_angle > 0 && t < mesh->triangle_count; t++)
        looks[t + 1].normal = hg_look_normal(hg_normalize(hg_mesh_plane(mesh, t).normal));

    const double chord = 2 * HG_LOOK_UNIT * sin(work->sharp_angle * HG_DEGREE / 2);
    const float jump = (float)(jump_in_pixels * hg_camera_depth_step(camera, 1) * work->gain);
    return (struct hg_contrast){looks, (int32_t)ceil(chord * chord), camera->parallel ? jump : 0,
                                camera->parallel ? 0 : jump};
}

static void prepare_worker(const struct visibility_work *work, struct hg_contrast contrast,
                           struct raster_worker *worker, struct hg_arena *scratch)
{
    const struct hg_camera *camera = work->projection.camera;
    worker->layerer = (struct hg_layerer){.covering = &work->covering, .arena = &worker->memory};
    worker->sampler = (struct hg_sampler){contrast, &worker->layerer, .arena = &worker->memory};

    worker->band.stride = camera->width + HG_SCAN_LANES;
    worker->band.nearness = HG_NEW_RAW(scratch, float, worker->band.stride *(BAND_ROWS + 2));
    worker->band.faces = HG_NEW_RAW(scratch, uint32_t, worker->band.stride * (BAND_ROWS + 2));
}

static struct hg_face_buffer join_bands(const struct visibility_work *work, struct hg_arena *arena)
{
    struct hg_run_list runs = {0};
    struct hg_fragment_list fragments = {0};
    for (size_t b = 0; b < work->band_count; b++) {
        const struct hg_fragment_list *more = &work->results[b].fragments;
        hg_run_list_append(&runs, &work->results[b].runs, arena);
        for (size_t i = 0; i < more->shares.count; i++) {
            HG_PUSH(arena, &fragments.places, more->places.items[i]);
            HG_PUSH(arena, &fragments.faces, more->faces.items[i]);
        }
        hg_bytes_append(arena, &fragments.shares, more->shares.items, more->shares.count);
    }
    return (struct hg_face_buffer){hg_run_list_finish(&runs, work->projection.camera->width, arena),
                                   fragments.shares.count, fragments.places.items, fragments.faces.items,
                                   fragments.shares.items};
}

/* The device draws as many bands at once as make up about one of its tiles. */
static void draw_slabs(struct visibility_work *work, int threads, struct hg_arena *scratch)
{
    const struct hg_camera *camera = work->projection.camera;
    const struct hg_gl_view view = {&work->projection, &work->stacking, work->offset, work->gain};
    const size_t slab_bands = HG_MIN(hg_gl_slab_rows(work->gl, camera->width) / BAND_ROWS + 1, work->band_count);
    work->slab = hg_gl_faces_slab(camera->width, slab_bands * BAND_ROWS + 2, needs_triangles(work), scratch);
    work->batches = HG_NEW(scratch, struct hg_sample_batch, work->band_count);

    for (size_t first = 0; first < work->band_count && !scratch->failed; first += slab_bands) {
        const size_t end = HG_MIN(first + slab_bands, work->band_count);
        work->first_band = first;
        hg_gl_faces_draw(work->gl, &view, (int)first * BAND_ROWS - 1, (int)end * BAND_ROWS + 1, &work->slab);
        hg_parallel(draw_band, work, end - first, threads);
        hg_gl_outlines_draw(work->gl, work->batches + first, end - first, scratch);
        for (size_t b = first; b < end; b++)
            hg_sample_batch_finish(work->workers[0].sampler, &work->batches[b], &work->results[b].fragments);
    }
}

static void draw_bands(struct visibility_work *work, int threads, struct hg_arena *scratch)
{
    const size_t band_count = (work->projection.camera->height + BAND_ROWS - 1) / BAND_ROWS;
    work->band_count = band_count;
    work->vertices = HG_NEW_RAW(scratch, struct hg_scan_vertex, work->projection.mesh->vertex_count);
    work->results = HG_NEW(scratch, struct band_result, band_count);
    work->workers = HG_NEW(scratch, struct raster_worker, (size_t)threads);
    if (scratch->failed)
        return;

    prepare_vertices(work);
    if (needs_triangles(work))
        work->bins = hg_bin_triangles(&work->projection, work->antialias, scratch);
    if (work->stacking.is_ordered)
        work->covering = hg_covering_make(&work->stacking, work->gain, scratch);
    const struct hg_contrast contrast = work->antialias ? find_contrast(work, scratch) : (struct hg_contrast){0};
    for (int i = 0; i < threads; i++)
        prepare_worker(work, contrast, &work->workers[i], scratch);
    if (scratch->failed)
        return;

    if (work->gl)
        draw_slabs(work, threads, scratch);
    else
        hg_parallel(draw_band, work, band_count, threads);
    for (int i = 0; i < threads; i++)
        hg_arena_adopt(scratch, &work->workers[i].memory);
}

bool hg_faces_draw(const struct hg_context *context, const struct hg_face_settings *settings,
                   const struct hg_camera *camera, struct hg_arena *arena, struct hg_face_buffer *faces,
                   struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct visibility_work work = {.projection = hg_project_mesh(&context->scene->mesh, camera, &scratch),
                                   .gl = context->gl,
                                   .antialias = settings->antialias,
                                   .sharp_angle = settings->sharp_angle,
                                   .stacking = hg_stacking_make(context->scene, camera, settings->rule, &scratch)};
    draw_bands(&work, context->threads, &scratch);

    const bool ok = hg_arena_ok(&scratch, error) && (!work.gl || hg_gl_ok(work.gl, error));
    if (ok)
        *faces = join_bands(&work, arena);
    hg_arena_free(&scratch);
    return ok && hg_arena_ok(arena, error);
}
