#include "lines/pixel/depth.h"

#include "base/noise.h"
#include "raster/weights.h"

/* In pixels. */
enum { CROWDING = 2 };

/* How far behind everything the background is, in pixel widths. */
static const double far_away = 1e6;

/* What an operator answers, summed across a line, to a jump of one pixel width and to a bend of one radian. */
static const double sobel_per_jump = 1;
static const double laplacian_per_jump = 0.75;
static const double laplacian_per_bend = 0.375;

/* A ledge is two corners where a pixel is on it, and a jump where none is. So the Laplacian draws smaller jumps. */
static const double laplacian_keenness = 4;

/* A line fades in from this share of its threshold. */
static const double faintest = 0.75;

double hg_sobel(const double depths[9])
{
    const double *d = depths;
    const double across = d[2] + 2 * d[5] + d[8] - d[0] - 2 * d[3] - d[6];
    const double down = d[6] + 2 * d[7] + d[8] - d[0] - 2 * d[1] - d[2];
    return (fabs(across) + fabs(down)) / 8;
}

double hg_laplacian(const double depths[9])
{
    double sum = 0;
    for (int i = 0; i < 9; i++)
        sum += depths[4] - depths[i];
    return fabs(sum) / 8;
}

struct depth_plane {
    bool is_known;
    struct hg_slope slope;
    struct hg_vec3 normal; /* a unit vector, on the side that is seen */
};

struct sounding {
    struct hg_pixel_line_search *search;
    struct depth_plane *planes; /* of each face */
};

struct pixel {
    int x, y;
    uint32_t face;
};

static const struct depth_plane *plane_of(const struct sounding *sounding, uint32_t face)
{
    struct depth_plane *known = &sounding->planes[face];
    if (!known->is_known) {
        const struct hg_camera *camera = sounding->search->camera;
        const struct hg_plane plane = hg_mesh_plane(&sounding->search->pixel_lines->scene->mesh, face);
        const double side = hg_dot(plane.normal, hg_camera_ray(camera, plane.point)) > 0 ? -1 : 1;
        *known = (struct depth_plane){true, hg_camera_slope(camera, plane), hg_scale(hg_normalize(plane.normal), side)};
    }
    return known;
}

static double nearness_at(const struct sounding *sounding, uint32_t face, int x, int y)
{
    return hg_slope_at(plane_of(sounding, face)->slope, x + 0.5, y + 0.5);
}

struct response {
    double sobel, laplacian;
};

/* Beyond the picture, the surface is taken to go on as it is. */
static struct response respond(const struct sounding *sounding, int x, int y)
{
    const struct hg_runs *runs = &sounding->search->faces.runs;
    const uint32_t middle = hg_runs_at(runs, x, y);
    const double step =
        middle == HG_NONE ? 1 : hg_camera_depth_step(sounding->search->camera, nearness_at(sounding, middle, x, y));
    double depths[9] = {0};
    for (int i = 0; i < 9; i++) {
        const int at[2] = {x + i % 3 - 1, y + i / 3 - 1};
        const uint32_t face = hg_runs_at(runs, at[0], at[1]);
        if (face == middle || (uint32_t)at[0] >= runs->width || (uint32_t)at[1] >= runs->height)
            continue;
        depths[i] =
            face == HG_NONE || middle == HG_NONE
                ? far_away
                : (nearness_at(sounding, middle, at[0], at[1]) - nearness_at(sounding, face, at[0], at[1])) / step;
    }
    return (struct response){hg_sobel(depths), hg_laplacian(depths)};
}

static const struct hg_pixel_line_settings *settings_of(const struct sounding *sounding, uint32_t face)
{
    const struct hg_pixel_lines *pixel_lines = sounding->search->pixel_lines;
    return &pixel_lines->settings[hg_scene_object_of(pixel_lines->scene, face)];
}

/* A step between two pixels: its height in pixel widths, and its bend in radians. */
struct depth_step {
    double jump, bend;
};

static float strength_of(const struct sounding *sounding, uint32_t face, struct depth_step step)
{
    const struct hg_pixel_line_settings *settings = settings_of(sounding, face);
    const double keenness = sounding->search->pixel_lines->operators.laplacian ? laplacian_keenness : 1;
    const double share = fmax(keenness * step.jump / (settings->least_jump * hg_camera_unit(sounding->search->camera)),
                              step.bend / (settings->least_bend * HG_DEGREE));
    return hg_ease((float)hg_clamp((share - faintest) / (1 - faintest), 0, 1));
}

/* The step that would give this answer, to the operators that are in use. */
static struct depth_step step_behind(const struct sounding *sounding, struct response response)
{
    const struct hg_operator_settings *operators = &sounding->search->pixel_lines->operators;
    const double laplacian = operators->laplacian ? response.laplacian : 0;
    return (struct depth_step){
        fmax(operators->sobel ? response.sobel / sobel_per_jump : 0, laplacian / laplacian_per_jump),
        laplacian / laplacian_per_bend};
}

/* The article's own picture: each pixel as dark as its answer. A line is two pixels wide there, or more. */
static void mark_raw_cell(const struct sounding *sounding, const struct pixel cell[4])
{
    uint32_t owner = HG_NONE;
    for (int k = 0; k < 4; k++)
        owner = HG_MIN(owner, cell[k].face);
    for (int k = 0; k < 4; k++) {
        const struct depth_step half = step_behind(sounding, respond(sounding, cell[k].x, cell[k].y));
        const struct hg_vec2 centre = {cell[k].x + 0.5, cell[k].y + 0.5};
        const float strength = strength_of(sounding, owner, (struct depth_step){2 * half.jump, 2 * half.bend});
        hg_pixel_line_mark(sounding->search, owner,
                           (struct hg_pen_mark){centre, centre, .width = 1, .strength = strength});
    }
}

/* Where a line passes between two pixels. */
struct depth_crossing {
    struct hg_vec2 place;
    uint32_t face; /* the nearer */
    float strength;
};

/* The share of a pixel that is nearer than `level`; NaN if it has no fragments to tell. */
static double share_before(const struct sounding *sounding, struct pixel pixel, double level)
{
    const struct hg_face_buffer *faces = &sounding->search->faces;
    const size_t first = hg_faces_first_fragment(faces, pixel.x, pixel.y);
    const size_t end = hg_faces_first_fragment(faces, pixel.x + 1, pixel.y);
    double share = 0;
    for (size_t i = first; i < end; i++) {
        const uint32_t face = faces->fragment_faces[i];
        if (face != HG_NONE && hg_face_nearness(&sounding->search->pixel_lines->scene->mesh, sounding->search->camera,
                                                face, faces->places[i]) > level)
            share += faces->shares[i];
    }
    return first < end ? share / HG_SAMPLES : NAN;
}

/* How much of the way to another pixel is on the face of the first. */
static double reach_of(const struct sounding *sounding, struct pixel from, struct pixel to)
{
    const struct hg_weights weights =
        hg_weights_of(&sounding->search->pixel_lines->scene->mesh, sounding->search->camera, from.face);
    struct hg_interval on_face = {0, 1};
    for (int k = 0; k < 3; k++)
        hg_interval_clip(&on_face, fmax(hg_slope_at(weights.corners[k], from.x + 0.5, from.y + 0.5), 0),
                         hg_slope_at(weights.corners[k], to.x + 0.5, to.y + 0.5));
    return on_face.to;
}

/* How far toward the far pixel the near surface reaches: as the fragments say, or else to the rim of its face. */
static double find_rim(const struct sounding *sounding, struct pixel near, struct pixel far)
{
    const double level =
        far.face == HG_NONE
            ? -INFINITY
            : (nearness_at(sounding, near.face, near.x, near.y) + nearness_at(sounding, far.face, far.x, far.y)) / 2;
    const double shares[2] = {share_before(sounding, near, level), share_before(sounding, far, level)};
    const double reach = reach_of(sounding, near, far);
    const double sampled = (isnan(shares[0]) ? 1 : shares[0]) + (isnan(shares[1]) ? 0 : shares[1]) - 0.5;
    return isnan(shares[0]) && isnan(shares[1]) ? reach : hg_clamp(sampled, 0, 1);
}

/* A face's nearness along the way between two pixels. */
struct depth_ramp {
    double start, rise;
};

static struct depth_ramp ramp_of(const struct sounding *sounding, uint32_t face, struct pixel from, struct pixel to)
{
    const double start = nearness_at(sounding, face, from.x, from.y);
    return (struct depth_ramp){start, nearness_at(sounding, face, to.x, to.y) - start};
}

/*
 * The jump from where the near face ends to where the far one starts. Faces that are too small to be seen may lie
 * between them, and are taken to slope like one of the two. Where the two overlap, it is the least between them.
 */
static double jump_between(struct depth_ramp near, double end, struct depth_ramp far, double start)
{
    const double leads[2] = {near.start - far.start + (near.rise - far.rise) * end,
                             near.start - far.start + (near.rise - far.rise) * start};
    return leads[0] * leads[1] > 0 ? fmin(fabs(leads[0]), fabs(leads[1])) : 0;
}

/* Of several drops in depth that follow each other within a few pixels, as toward a silhouette, only one is a line. */
static bool is_deepest(const struct sounding *sounding, struct pixel near, struct pixel far)
{
    double nearness[2 * CROWDING + 2];
    for (int i = 0; i < 2 * CROWDING + 2; i++) {
        const int x = near.x + (i - CROWDING) * (far.x - near.x);
        const int y = near.y + (i - CROWDING) * (far.y - near.y);
        const uint32_t face = hg_runs_at(&sounding->search->faces.runs, x, y);
        nearness[i] = face == HG_NONE ? -HG_MAX_COORDINATE : nearness_at(sounding, face, x, y);
    }

    bool deepest = true;
    for (int i = 0; i <= 2 * CROWDING; i++)
        deepest &= nearness[i] - nearness[i + 1] <= nearness[CROWDING] - nearness[CROWDING + 1];
    return deepest;
}

static struct pixel pixel_at(const struct sounding *sounding, int x, int y)
{
    return (struct pixel){x, y, hg_runs_at(&sounding->search->faces.runs, x, y)};
}

/* A crack between two level faces that only one pixel falls into, as between floorboards, would be a row of dots. */
static bool is_in_crack(const struct sounding *sounding, struct pixel middle)
{
    for (int down = 0; down < 2; down++) {
        const struct pixel a = pixel_at(sounding, middle.x - !down, middle.y - down);
        const struct pixel b = pixel_at(sounding, middle.x + !down, middle.y + down);
        if (a.face == HG_NONE || b.face == HG_NONE || a.face == middle.face || b.face == middle.face)
            continue;

        const struct depth_ramp one = ramp_of(sounding, a.face, a, b);
        const struct depth_ramp two = ramp_of(sounding, b.face, a, b);
        const double width = hg_camera_depth_step(sounding->search->camera, one.start);
        const bool is_level = fabs(one.start - two.start) + fabs(one.rise - two.rise) < width / 16;
        const bool is_sunk = middle.face == HG_NONE || nearness_at(sounding, middle.face, middle.x, middle.y) <
                                                           one.start + one.rise / 2 - width / 16;
        if (is_level && is_sunk)
            return true;
    }
    return false;
}

/* The step that two pixels' own faces account for, and how far from the first they meet, or NaN if they do not. */
static struct depth_step own_step(const struct sounding *sounding, struct pixel near, struct pixel far, double *meeting)
{
    *meeting = NAN;
    if (far.face == HG_NONE)
        return (struct depth_step){far_away, 0};

    const struct depth_ramp ahead = ramp_of(sounding, near.face, near, far);
    const struct depth_ramp behind = ramp_of(sounding, far.face, near, far);
    const double width = hg_camera_depth_step(sounding->search->camera, ahead.start);
    const double cosine = hg_dot(plane_of(sounding, near.face)->normal, plane_of(sounding, far.face)->normal);
    struct depth_step step = {(fabs(ahead.start - behind.start) + fabs(ahead.rise - behind.rise)) / width,
                              sounding->search->pixel_lines->operators.laplacian ? acos(hg_clamp(cosine, -1, 1)) : 0};
    if (strength_of(sounding, near.face, step) == 0) /* the jump is no more than that, and mostly that settles it */
        return step;

    step.jump = jump_between(ahead, reach_of(sounding, near, far), behind, 1 - reach_of(sounding, far, near)) / width;
    const double planes_meet = (ahead.start - behind.start) / (behind.rise - ahead.rise);
    const bool is_corner =
        planes_meet >= 0 && planes_meet <= 1 && strength_of(sounding, near.face, (struct depth_step){0, step.bend}) > 0;
    if (step.jump < 1 || is_corner)
        *meeting = hg_clamp(planes_meet, 0, 1);
    else if (!is_deepest(sounding, near, far))
        return (struct depth_step){0, 0};
    return step;
}

/* Within one patch, a tight bend is no corner and a steep sliver no ledge. They would be specks. */
static struct depth_step without_facets(const struct sounding *sounding, uint32_t near, uint32_t far,
                                        struct depth_step step)
{
    const struct hg_pixel_lines *pixel_lines = sounding->search->pixel_lines;
    const uint32_t *polygons = pixel_lines->scene->mesh.polygons;
    const bool is_one_patch = far != HG_NONE && polygons[near] == polygons[far];
    return is_one_patch && pixel_lines->operators.laplacian ? (struct depth_step){step.jump / laplacian_keenness, 0}
                                                            : step;
}

/*
 * The operators answer on both sides of a step, and next to a large one they drown a small one. So the answers of
 * four pixels in a row are put together between the middle two, and no more of that is kept than is their own.
 */
static struct depth_crossing find_crossing(const struct sounding *sounding, struct pixel a, struct pixel b)
{
    const bool is_swapped = a.face == HG_NONE || (b.face != HG_NONE && nearness_at(sounding, b.face, b.x, b.y) >
                                                                           nearness_at(sounding, a.face, a.x, a.y));
    const struct pixel near = is_swapped ? b : a;
    const struct pixel far = is_swapped ? a : b;
    double meeting = NAN;
    const struct depth_step own =
        without_facets(sounding, near.face, far.face, own_step(sounding, near, far, &meeting));
    if (strength_of(sounding, near.face, own) == 0 || is_in_crack(sounding, a) || is_in_crack(sounding, b))
        return (struct depth_crossing){0};

    struct response sum = {0, 0};
    for (int i = -1; i < 3; i++) {
        const struct response one = respond(sounding, a.x + i * (b.x - a.x), a.y + i * (b.y - a.y));
        sum = (struct response){sum.sobel + one.sobel, sum.laplacian + one.laplacian};
    }
    const struct depth_step found = step_behind(sounding, sum);
    const double t = isnan(meeting) ? find_rim(sounding, near, far) : meeting;
    return (struct depth_crossing){
        hg_lerp2((struct hg_vec2){near.x + 0.5, near.y + 0.5}, (struct hg_vec2){far.x + 0.5, far.y + 0.5}, t),
        near.face,
        strength_of(sounding, near.face, (struct depth_step){fmin(found.jump, own.jump), fmin(found.bend, own.bend)})};
}

/* Joins each crossing of the cell's sides to the middle of them all. */
static void mark_cell(const struct sounding *sounding, const struct pixel cell[4])
{
    struct depth_crossing crossings[4];
    struct hg_vec2 sum = {0, 0};
    int count = 0;
    for (int k = 0; k < 4; k++) {
        const struct pixel a = cell[k < 2 ? k : (k + 1) % 4]; /* in the order that the cell across that side has */
        const struct pixel b = cell[k < 2 ? k + 1 : k];
        crossings[count] = a.face == b.face ? (struct depth_crossing){0} : find_crossing(sounding, a, b);
        if (crossings[count].strength > 0)
            sum = hg_add2(sum, crossings[count++].place);
    }
    for (int k = 0; k < count; k++)
        hg_pixel_line_mark(
            sounding->search, crossings[k].face,
            (struct hg_pen_mark){crossings[k].place, hg_scale2(sum, 1.0 / count),
                                 hg_pixel_line_width(sounding->search, crossings[k].face) * crossings[k].strength,
                                 .strength = 1});
}

void hg_depth_lines_find(struct hg_pixel_line_search *search)
{
    const struct sounding sounding = {
        search, HG_NEW(search->arena, struct depth_plane, search->pixel_lines->scene->mesh.triangle_count)};
    for (struct hg_cells cells = hg_cells_start(&search->faces.runs); sounding.planes && hg_cells_next(&cells);) {
        struct pixel cell[4];
        for (int k = 0; k < 4; k++)
            cell[k] = (struct pixel){cells.x + (k == 1 || k == 2), cells.y + (k > 1), cells.values[k]};
        if (search->pixel_lines->operators.thin)
            mark_cell(&sounding, cell);
        else
            mark_raw_cell(&sounding, cell);
    }
}
