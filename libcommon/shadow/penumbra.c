#include "shadow/penumbra.h"

#include <stdlib.h>

/* The places on a light come round again after so many points, across and down. */
enum { PERIOD = 4 };

/* One would leave ripples along an edge that is sharper than the period. */
enum { BLURS = 2 };

enum { BAND_ROWS = 32 };

/* In thousandths of the picture: between the points of the lattice, and the step in depth that parts two surfaces. */
static const double spacing = 2;
static const double widest_step = 1.5;

/* Faces that differ by more than 35 degrees are not one surface. */
static const double alike_cosine = 0.82;

static const double golden_angle = 2.399963229728653;

/* Bayer's matrix, so that a few points side by side already spread over the disc. */
static const uint8_t disc_order[PERIOD][PERIOD] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};

/* What a point of the picture sees. */
struct lattice_point {
    int x, y;
    uint32_t face;
};

/* A byte for each light, lowest first: how much of it is hidden. */
typedef uint64_t hidden_shares;

struct lattice {
    const struct hg_shadow_view *view;
    const struct hg_face_buffer *faces;
    struct hg_vec2 disc[PERIOD * PERIOD]; /* tangents of the angles from a light's centre */
    int step, columns, rows;
    struct hg_rectangle used;       /* the points outside it see nothing that takes a shadow */
    hidden_shares *shares, *across; /* of each point; and the same, averaged only along its row */
    struct hg_run_list *bands;
    struct hg_arena arenas[HG_MAX_THREADS];
};

static struct lattice_point point_at(const struct lattice *lattice, int column, int row)
{
    const int x = HG_MIN(column * lattice->step, (int)lattice->view->camera->width - 1);
    const int y = HG_MIN(row * lattice->step, (int)lattice->view->camera->height - 1);
    return (struct lattice_point){x, y, hg_run_index_at(&lattice->view->faces, (uint32_t)x, (uint32_t)y)};
}

static bool are_alike(const struct lattice *lattice, struct lattice_point a, struct lattice_point b)
{
    if (a.face == b.face || a.face == HG_NONE || b.face == HG_NONE)
        return a.face == b.face;

    const struct hg_camera *camera = lattice->view->camera;
    const struct hg_mesh *mesh = &lattice->view->casters->scene->mesh;
    const struct hg_plane planes[2] = {hg_mesh_plane(mesh, a.face), hg_mesh_plane(mesh, b.face)};
    if (fabs(hg_dot(hg_normalize(planes[0].normal), hg_normalize(planes[1].normal))) < alike_cosine)
        return false;

    /* Two faces that meet have one depth somewhere between the points. */
    const struct hg_slope slopes[2] = {hg_camera_slope(camera, planes[0]), hg_camera_slope(camera, planes[1])};
    const double nearness = hg_slope_at(slopes[0], a.x + 0.5, a.y + 0.5);
    const double at_a = nearness - hg_slope_at(slopes[1], a.x + 0.5, a.y + 0.5);
    const double at_b = hg_slope_at(slopes[0], b.x + 0.5, b.y + 0.5) - hg_slope_at(slopes[1], b.x + 0.5, b.y + 0.5);
    return at_a * at_b <= 0 || HG_MIN(fabs(at_a), fabs(at_b)) <
                                   widest_step * hg_camera_unit(camera) * hg_camera_depth_step(camera, nearness);
}

/* `shares` has one for each receiver. */
static void cast_rays(const struct hg_shadow_view *view, const struct hg_receiver *receivers, int count,
                      hidden_shares *shares)
{
    for (size_t k = 0; k < view->shadows.light_count; k++) {
        const unsigned blocked = hg_casters_block(view->casters, &view->lights[k], receivers, count);
        for (int i = 0; i < count; i++)
            shares[i] |= (hidden_shares)(blocked >> i & 1) * UINT8_MAX << 8 * k;
    }
}

static void cast_row(void *shared, size_t task, int thread)
{
    const struct lattice *lattice = shared;
    const size_t row = (size_t)lattice->used.top + task;
    const bool has_ground = hg_shadows_have_ground(&lattice->view->shadows);
    (void)thread;
    for (int first = lattice->used.left; first < lattice->used.right; first += HG_LANES) {
        const int count = HG_MIN(HG_LANES, lattice->used.right - first);
        struct lattice_point points[HG_LANES];
        bool is_seen = has_ground;
        for (int i = 0; i < count; i++) {
            points[i] = point_at(lattice, first + i, (int)row);
            is_seen |= points[i].face != HG_NONE;
        }
        if (!is_seen)
            continue;

        struct hg_receiver receivers[HG_LANES];
        for (int i = 0; i < count; i++) {
            receivers[i] = hg_shadows_receiver(lattice->view, points[i].x, points[i].y);
            receivers[i].aim = lattice->disc[disc_order[row % PERIOD][(first + i) % PERIOD]];
        }
        cast_rays(lattice->view, receivers, count, lattice->shares + row * (size_t)lattice->columns + first);
    }
}

/* It starts zeroed. */
struct share_mean {
    unsigned sums[HG_MOST_SHADOW_LIGHTS], weight;
};

static void add_to_mean(struct share_mean *mean, hidden_shares shares, unsigned weight)
{
    for (unsigned k = 0; shares >> 8 * k; k++)
        mean->sums[k] += weight * (unsigned)(shares >> 8 * k & UINT8_MAX);
    mean->weight += weight;
}

static hidden_shares finish_mean(const struct lattice *lattice, const struct share_mean *mean)
{
    hidden_shares shares = 0;
    for (size_t k = 0; k < lattice->view->shadows.light_count && mean->weight; k++)
        shares |= (hidden_shares)((mean->sums[k] + mean->weight / 2) / mean->weight) << 8 * k;
    return shares;
}

/* A tent that is two periods wide gives each place on the light the same weight. */
HG_INLINE hidden_shares blur_point(const struct lattice *lattice, int column, int row, bool is_down)
{
    const hidden_shares *own =
        (is_down ? lattice->across : lattice->shares) + (size_t)row * (size_t)lattice->columns + column;
    const ptrdiff_t stride = is_down ? lattice->columns : 1;
    const int first = HG_MAX(1 - PERIOD, is_down ? -row : -column);
    const int end = HG_MIN(PERIOD, is_down ? lattice->rows - row : lattice->columns - column);
    hidden_shares differences = 0;
    for (int i = first; i < end; i++)
        differences |= own[i * stride] ^ *own;
    if (!differences)
        return *own;

    const struct lattice_point middle = point_at(lattice, column, row);
    struct share_mean mean = {0};
    for (int i = first; i < end; i++)
        if (are_alike(lattice, middle, point_at(lattice, is_down ? column : column + i, is_down ? row + i : row)))
            add_to_mean(&mean, own[i * stride], (unsigned)(PERIOD - abs(i)));
    return finish_mean(lattice, &mean);
}

HG_INLINE void blur_row(const struct lattice *lattice, int row, bool is_down)
{
    hidden_shares *result = (is_down ? lattice->shares : lattice->across) + (size_t)row * (size_t)lattice->columns;
    for (int column = lattice->used.left; column < lattice->used.right; column++)
        result[column] = blur_point(lattice, column, row, is_down);
}

static void blur_across(void *shared, size_t task, int thread)
{
    const struct lattice *lattice = shared;
    (void)thread;
    blur_row(lattice, lattice->used.top + (int)task, false);
}

static void blur_down(void *shared, size_t task, int thread)
{
    const struct lattice *lattice = shared;
    (void)thread;
    blur_row(lattice, lattice->used.top + (int)task, true);
}

/* From the four points around it. A face that is like none of theirs is too thin to matter, and takes them all. */
static hidden_shares shares_on(const struct lattice *lattice, struct lattice_point pixel)
{
    const int step = lattice->step;
    struct share_mean alike = {0};
    struct share_mean all = {0};
    for (int k = 0; k < 4; k++) {
        const int column = pixel.x / step + k % 2;
        const int row = pixel.y / step + k / 2;
        const hidden_shares shares = lattice->shares[(size_t)row * (size_t)lattice->columns + (size_t)column];
        const int weight = (step - abs(pixel.x - column * step)) * (step - abs(pixel.y - row * step));
        add_to_mean(&all, shares, 1);
        if (are_alike(lattice, pixel, point_at(lattice, column, row)))
            add_to_mean(&alike, shares, 1 + 16 * (unsigned)weight);
    }
    return finish_mean(lattice, alike.weight || pixel.face == HG_NONE ? &alike : &all);
}

/* `fragment` is the first that is not before the pixel, and is moved on to stay so. */
static hidden_shares shares_of_pixel(const struct lattice *lattice, int x, int y, size_t *fragment)
{
    const struct hg_face_buffer *faces = lattice->faces;
    struct share_mean mean = {0};
    for (; *fragment < faces->fragment_count && faces->places[*fragment].y == y && faces->places[*fragment].x <= x;
         ++*fragment)
        if (faces->places[*fragment].x == x)
            add_to_mean(&mean, shares_on(lattice, (struct lattice_point){x, y, faces->fragment_faces[*fragment]}),
                        faces->shares[*fragment]);
    const uint32_t face = hg_run_index_at(&lattice->view->faces, (uint32_t)x, (uint32_t)y);
    return mean.weight ? finish_mean(lattice, &mean) : shares_on(lattice, (struct lattice_point){x, y, face});
}

static uint32_t run_value(hidden_shares shares)
{
    uint32_t value = 0;
    for (unsigned k = 0; shares >> 8 * k; k++)
        value |= ((uint32_t)(shares >> 8 * k & UINT8_MAX) * HG_SAMPLES + UINT8_MAX / 2) / UINT8_MAX
                 << HG_SHADOW_BITS * k;
    return value ? value : HG_NONE;
}

static void add_row(const struct lattice *lattice, int y, struct hg_run_list *runs, struct hg_arena *arena)
{
    const hidden_shares *above = lattice->shares + (size_t)(y / lattice->step) * (size_t)lattice->columns;
    const hidden_shares *below = above + lattice->columns;
    const int width = (int)lattice->view->camera->width;
    size_t fragment = hg_faces_first_fragment(lattice->faces, 0, y);
    uint32_t last = HG_NONE;
    hg_run_list_row(runs, arena);
    for (int i = HG_MAX(lattice->used.left - 1, 0); i <= lattice->used.right && i + 1 < lattice->columns; i++) {
        const bool is_even = above[i] == above[i + 1] && above[i] == below[i] && above[i] == below[i + 1];
        const int left = i * lattice->step;
        for (int x = left; x < HG_MIN(left + (is_even ? 1 : lattice->step), width); x++) {
            const uint32_t value = run_value(is_even ? above[i] : shares_of_pixel(lattice, x, y, &fragment));
            if (value != last)
                hg_run_list_set(runs, (uint32_t)x, value, arena);
            last = value;
        }
    }
}

static void add_band(void *shared, size_t band, int thread)
{
    struct lattice *lattice = shared;
    const int top = (int)band * BAND_ROWS;
    for (int y = top; y < HG_MIN(top + BAND_ROWS, (int)lattice->view->camera->height); y++)
        add_row(lattice, y, &lattice->bands[band], &lattice->arenas[thread]);
}

static struct hg_rectangle points_in_use(const struct lattice *lattice)
{
    const struct hg_rectangle all = {0, 0, lattice->columns, lattice->rows};
    if (hg_shadows_have_ground(&lattice->view->shadows))
        return all;

    struct hg_extent seen = HG_EMPTY_EXTENT;
    hg_runs_include(&lattice->faces->runs, &seen);
    if (seen.low.x > seen.high.x)
        return (struct hg_rectangle){0};
    const int step = lattice->step;
    return hg_rectangle_within((struct hg_rectangle){(int)seen.low.x / step, (int)seen.low.y / step,
                                                     (int)seen.high.x / step + 2, (int)seen.high.y / step + 2},
                               all);
}

void hg_shadows_cast_soft(struct hg_shadow_view *view, const struct hg_face_buffer *faces, double softness, int threads,
                          struct hg_arena *arena)
{
    const struct hg_camera *camera = view->camera;
    const int step = HG_MAX((int)lround(spacing * hg_camera_unit(camera)), 1);
    const size_t band_count = (camera->height + BAND_ROWS - 1) / BAND_ROWS;
    struct lattice lattice = {view,
                              faces,
                              .step = step,
                              .columns = ((int)camera->width - 1) / step + 2,
                              .rows = ((int)camera->height - 1) / step + 2,
                              .bands = HG_NEW(arena, struct hg_run_list, band_count)};
    lattice.shares = HG_NEW(arena, hidden_shares, (size_t)lattice.columns * (size_t)lattice.rows);
    lattice.across = HG_NEW(arena, hidden_shares, (size_t)lattice.columns * (size_t)lattice.rows);
    if (arena->failed)
        return;

    for (int i = 0; i < PERIOD * PERIOD; i++) {
        const double radius = tan(softness / 2 * HG_DEGREE) * sqrt((i + 0.5) / (PERIOD * PERIOD));
        lattice.disc[i] = (struct hg_vec2){radius * cos(i * golden_angle), radius * sin(i * golden_angle)};
    }
    lattice.used = points_in_use(&lattice);
    const size_t row_count = (size_t)(lattice.used.bottom - lattice.used.top);
    hg_parallel(cast_row, &lattice, row_count, threads);
    for (int i = 0; i < BLURS; i++) {
        hg_parallel(blur_across, &lattice, row_count, threads);
        hg_parallel(blur_down, &lattice, row_count, threads);
    }
    hg_parallel(add_band, &lattice, band_count, threads);
    for (int i = 0; i < threads; i++)
        hg_arena_adopt(arena, &lattice.arenas[i]);
    hg_shadows_join_bands(view, lattice.bands, band_count, arena);
}
