#include "shadow/buffer.h"

#include "paint/lights.h"

enum { BAND_ROWS = 32 };

/* A sample is on a face if no weight of a corner is further below 0 than this. */
static const double on_face = -1e-6;

static void choose_lights(struct hg_shadow_view *view, uint32_t *numbers)
{
    const struct hg_scene *scene = view->casters->scene;
    const struct hg_lighting lighting = {scene, view->camera, .stand_in = HG_KEY_LIGHT};
    float intensities[HG_MOST_SHADOW_LIGHTS + 1];
    size_t count = 0;
    for (uint32_t i = 0; i < hg_light_count(&lighting); i++) {
        const float intensity = hg_light_at(&lighting, i, view->camera->view.target).intensity;
        size_t at = count;
        for (; at > 0 && intensities[at - 1] < intensity; at--) {
            intensities[at] = intensities[at - 1];
            numbers[at] = numbers[at - 1];
        }
        intensities[at] = intensity;
        numbers[at] = i;
        count += count < HG_MOST_SHADOW_LIGHTS;
    }

    for (size_t k = 0; k < count; k++)
        view->lights[k] =
            scene->light_count
                ? scene->lights[numbers[k]]
                : (struct hg_light){.position = hg_light_at(&lighting, 0, view->camera->view.target).toward,
                                    .is_distant = true};
    view->shadows.lights = numbers;
    view->shadows.light_count = count;
}

struct hg_shadow_view hg_shadows_look(const struct hg_casters *casters, const struct hg_camera *camera,
                                      const struct hg_runs *faces, bool has_ground, struct hg_arena *arena)
{
    struct hg_shadow_view view = {casters, camera, .faces = hg_run_index_make(faces, arena)};
    uint32_t *numbers = HG_NEW(arena, uint32_t, HG_MOST_SHADOW_LIGHTS + 1);
    if (numbers)
        choose_lights(&view, numbers);
    if (has_ground) {
        const struct hg_plane floor = hg_casters_floor(casters, hg_normalize(camera->view.up));
        for (int axis = 0; axis < 3; axis++)
            view.shadows.ground[axis] = hg_coordinate(floor.normal, axis);
        view.shadows.ground[3] = hg_dot(floor.normal, floor.point);
    }
    return view;
}

bool hg_shadows_meet(const struct hg_shadow_view *view, uint32_t face, struct hg_vec2 place, struct hg_vec3 *point)
{
    const struct hg_camera *camera = view->camera;
    const struct hg_plane plane =
        face == HG_NONE ? hg_shadows_ground(&view->shadows) : hg_mesh_plane(&view->casters->scene->mesh, face);
    const struct hg_vec3 aside = hg_add_scaled(hg_scale(camera->right, place.x - 0.5 * camera->width), camera->up,
                                               0.5 * camera->height - place.y);
    const struct hg_vec3 through = hg_add_scaled(camera->view.target, aside, 1 / camera->scale);
    const struct hg_vec3 ray = hg_camera_ray(camera, through);
    const double approach = hg_dot(plane.normal, ray);
    const double beyond = hg_dot(plane.normal, hg_sub(plane.point, through)) / approach;
    *point = hg_add_scaled(through, ray, beyond);
    return hg_in_range(*point) && (face != HG_NONE || (approach < 0 && (camera->parallel || beyond > -1)));
}

/* Of a face's corners, at a point of the picture. They may be below 0. */
static struct hg_vec3 weights_at(const struct hg_shadow_view *view, uint32_t face, struct hg_vec2 place)
{
    const struct hg_mesh *mesh = &view->casters->scene->mesh;
    const struct hg_vec3 corners[3] = {hg_mesh_corner(mesh, face, 0), hg_mesh_corner(mesh, face, 1),
                                       hg_mesh_corner(mesh, face, 2)};
    struct hg_vec3 point;
    return hg_shadows_meet(view, face, place, &point) ? hg_barycentric(corners, point) : (struct hg_vec3){3, -1, -1};
}

static struct hg_receiver receiver_at(const struct hg_shadow_view *view, uint32_t face, struct hg_vec2 place)
{
    struct hg_vec3 point;
    if (face == HG_NONE) {
        const struct hg_vec3 up = hg_shadows_ground(&view->shadows).normal;

        /* A hair below, so that what lies flat on the ground shades it too. */
        return hg_dot(up, up) > 0 && hg_shadows_meet(view, face, place, &point)
                   ? (struct hg_receiver){hg_add_scaled(point, up, -0.01 / view->camera->scale), up, .face = HG_NONE}
                   : (struct hg_receiver){0};
    }
    const struct hg_vec3 weights = weights_at(view, face, place);
    const struct hg_vec3 inside = {HG_MAX(weights.x, 0), HG_MAX(weights.y, 0), HG_MAX(weights.z, 0)};
    return hg_receiver_on(view->casters, view->camera, face, hg_scale(inside, 1 / (inside.x + inside.y + inside.z)));
}

static uint32_t face_at(const struct hg_shadow_view *view, int x, int y)
{
    return hg_run_index_at(&view->faces, (uint32_t)hg_cell(x, (int)view->camera->width),
                           (uint32_t)hg_cell(y, (int)view->camera->height));
}

struct hg_receiver hg_shadows_receiver(const struct hg_shadow_view *view, int x, int y)
{
    return receiver_at(view, face_at(view, x, y), (struct hg_vec2){x + 0.5, y + 0.5});
}

/* A bit for each light that does not reach the centre of each pixel. */
static void mark_row(const struct hg_shadow_view *view, int y, uint8_t *marks)
{
    const int width = (int)view->camera->width;
    const bool has_ground = hg_shadows_have_ground(&view->shadows);
    for (int x = 0; x < width; x += HG_LANES) {
        const int count = HG_MIN(HG_LANES, width - x);
        bool is_seen = has_ground;
        for (int i = 0; i < count; i++) {
            is_seen |= hg_run_index_at(&view->faces, (uint32_t)(x + i), (uint32_t)y) != HG_NONE;
            marks[x + i] = 0;
        }

        struct hg_receiver receivers[HG_LANES];
        for (int i = 0; i < count && is_seen; i++)
            receivers[i] = hg_shadows_receiver(view, x + i, y);
        for (size_t k = 0; k < view->shadows.light_count && is_seen; k++) {
            const unsigned blocked = hg_casters_block(view->casters, &view->lights[k], receivers, count);
            for (int i = 0; i < count; i++)
                marks[x + i] |= (uint8_t)((blocked >> i & 1) << k);
        }
    }
}

/* The faces at a pixel and the eight around it, each once. */
struct neighbourhood {
    uint32_t faces[9];
    int count;
    bool has_background;
};

static struct neighbourhood look_around(const struct hg_shadow_view *view, int x, int y)
{
    struct neighbourhood near = {.count = 0};
    for (int i = 0; i < 9; i++) {
        const uint32_t face = face_at(view, x + i % 3 - 1, y + i / 3 - 1);
        bool is_new = face != HG_NONE;
        for (int k = 0; k < near.count; k++)
            is_new &= near.faces[k] != face;
        if (is_new)
            near.faces[near.count++] = face;
        near.has_background |= face == HG_NONE;
    }
    return near;
}

/* The nearest that holds the sample. If none does, it is the background, or a face too small to hold any centre. */
static uint32_t face_of_sample(const struct hg_shadow_view *view, const struct neighbourhood *near,
                               struct hg_vec2 place)
{
    if (near->count == 1 && !near->has_background)
        return near->faces[0];

    uint32_t best = HG_NONE;
    double best_fit = near->has_background ? on_face : -INFINITY;
    double least_depth = INFINITY;
    for (int k = 0; k < near->count; k++) {
        const struct hg_vec3 weights = weights_at(view, near->faces[k], place);
        const double fit = fmin(fmin(weights.x, weights.y), fmin(weights.z, on_face));
        struct hg_vec3 point;
        if (fit < best_fit || !hg_shadows_meet(view, near->faces[k], place, &point))
            continue;
        const double depth = hg_dot(point, view->camera->forward);
        if (fit > best_fit || depth < least_depth) {
            best = near->faces[k];
            best_fit = fit;
            least_depth = depth;
        }
    }
    return best;
}

/* No two samples share a row or a column. */
static uint32_t sample_pixel(const struct hg_shadow_view *view, int x, int y)
{
    const struct neighbourhood near = look_around(view, x, y);
    struct hg_receiver receivers[HG_SAMPLES];
    for (int s = 0; s < HG_SAMPLES; s++) {
        const struct hg_vec2 place = {x + (s + 0.5) / HG_SAMPLES, y + ((7 * s + 3) % HG_SAMPLES + 0.5) / HG_SAMPLES};
        receivers[s] = receiver_at(view, face_of_sample(view, &near, place), place);
    }

    uint32_t value = 0;
    for (size_t k = 0; k < view->shadows.light_count; k++)
        for (int first = 0; first < HG_SAMPLES; first += HG_LANES)
            value += (uint32_t)__builtin_popcount(
                         hg_casters_block(view->casters, &view->lights[k], receivers + first, HG_LANES))
                     << HG_SHADOW_BITS * k;
    return value;
}

/* `rows` are the marks above, at and below it. */
static void add_row(const struct hg_shadow_view *view, int y, uint8_t *const rows[3], struct hg_run_list *runs,
                    struct hg_arena *arena)
{
    const int width = (int)view->camera->width;
    uint32_t last = 0;
    hg_run_list_row(runs, arena);
    for (int x = 0; x < width; x++) {
        const uint8_t own = rows[1][x];
        unsigned differences = 0;
        for (int i = 0; i < 3; i++)
            differences |=
                (unsigned)((rows[i][x - (x > 0)] ^ own) | (rows[i][x] ^ own) | (rows[i][x + (x + 1 < width)] ^ own));

        uint32_t value = differences ? sample_pixel(view, x, y) : 0;
        for (unsigned k = 0; !differences && own >> k; k++)
            value |= (own >> k & 1U) * HG_SAMPLES << HG_SHADOW_BITS * k;
        if (value != last)
            hg_run_list_set(runs, (uint32_t)x, value ? value : HG_NONE, arena);
        last = value;
    }
}

struct shadow_work {
    const struct hg_shadow_view *view;
    struct hg_run_list *bands;
    struct hg_arena arenas[HG_MAX_THREADS];
};

static void cast_band(void *shared, size_t band, int thread)
{
    struct shadow_work *work = shared;
    const size_t width = work->view->camera->width;
    const int height = (int)work->view->camera->height;
    uint8_t *marks = HG_NEW_RAW(&work->arenas[thread], uint8_t, 3 * width);
    const int top = (int)band * BAND_ROWS;
    for (int y = top - 2; marks && y < HG_MIN(top + BAND_ROWS, height); y++) {
        uint8_t *rows[3];
        for (int i = 0; i < 3; i++)
            rows[i] = marks + (size_t)((y + 2 + i) % 3) * width;
        mark_row(work->view, hg_cell(y + 1, height), rows[2]);
        if (y >= top)
            add_row(work->view, y, rows, &work->bands[band], &work->arenas[thread]);
    }
}

void hg_shadows_cast(struct hg_shadow_view *view, int threads, struct hg_arena *arena)
{
    const size_t count = (view->camera->height + BAND_ROWS - 1) / BAND_ROWS;
    struct shadow_work work = {view, .bands = HG_NEW(arena, struct hg_run_list, count)};
    if (arena->failed)
        return;

    hg_parallel(cast_band, &work, count, threads);
    for (int i = 0; i < threads; i++)
        hg_arena_adopt(arena, &work.arenas[i]);
    hg_shadows_join_bands(view, work.bands, count, arena);
}

void hg_shadows_join_bands(struct hg_shadow_view *view, const struct hg_run_list *bands, size_t count,
                           struct hg_arena *arena)
{
    struct hg_run_list all = {0};
    for (size_t band = 0; band < count && !arena->failed; band++)
        hg_run_list_append(&all, &bands[band], arena);
    view->shadows.runs = hg_run_list_finish(&all, view->camera->width, arena);
}
