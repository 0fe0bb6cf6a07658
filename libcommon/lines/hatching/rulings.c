#include "lines/hatching/rulings.h"

#include "base/noise.h"
#include "lines/hatching/field.h"

#include <string.h>

/* The planes that bound what is drawn: the four sides of the picture, and the near one. A level adds its far one. */
enum { NEAR_BOUND = 4, FAR_BOUND, BOUNDS, MOST_CORNERS = 3 + BOUNDS };

enum { MOST_LEVELS = 48, MOST_RULINGS = 1 << 20 };

/* In spacings. The first keeps rulings off the corners of a model that is drawn on a grid. */
static const double offset = 0.3719, sample_step = 0.6;

/* All runs straight across the face. */
struct ruled_point {
    struct hg_vec3 weights;
    double height; /* across the rulings, in spacings */
    struct hg_vec3 seen;
};

struct outline {
    struct ruled_point corners[2 * MOST_CORNERS];
    int count;
};

struct ruling_work {
    struct hg_ruler *ruler;
    const struct hg_ruled_face *face;
    int family;
    struct ruled_point corners[3];
    struct hg_vec3 alongs; /* of the corners */
    double spacing;        /* on the face as it is now, in the model's units */
    double farthest;       /* the depth past which the level in hand is too close */
};

static struct ruled_point between(const struct ruled_point *a, const struct ruled_point *b, double t)
{
    return (struct ruled_point){hg_lerp(a->weights, b->weights, t), a->height + t * (b->height - a->height),
                                hg_lerp(a->seen, b->seen, t)};
}

/* Below 0 outside a bound. */
static double within(const struct ruling_work *work, int bound, struct hg_vec3 seen)
{
    const struct hg_camera *camera = work->ruler->hatcher->lighting.camera;
    if (bound >= NEAR_BOUND)
        return bound == NEAR_BOUND ? seen.z - 1.01 * camera->view.near : work->farthest - seen.z;
    const double half = 0.5 * ((bound < 2 ? camera->width : camera->height) + hg_line_margin(camera)) / camera->scale;
    return half * (camera->parallel ? 1 : seen.z / camera->focus) +
           (bound % 2 ? 1 : -1) * (bound < 2 ? seen.x : seen.y);
}

static struct outline clip(const struct ruling_work *work, const struct outline *whole, int bound)
{
    struct outline kept;
    kept.count = 0;
    for (int i = 0; i < whole->count && kept.count < MOST_CORNERS; i++) {
        const struct ruled_point *ends[2] = {&whole->corners[i], &whole->corners[(i + 1) % whole->count]};
        const double rooms[2] = {within(work, bound, ends[0]->seen), within(work, bound, ends[1]->seen)};
        if (rooms[0] >= 0)
            kept.corners[kept.count++] = *ends[0];
        if ((rooms[0] >= 0) != (rooms[1] >= 0))
            kept.corners[kept.count++] = between(ends[0], ends[1], rooms[0] / (rooms[0] - rooms[1]));
    }
    return kept;
}

/* At even steps in the picture. */
static void add_samples(const struct ruling_work *work, const struct ruled_point ends[2])
{
    struct hg_hatcher *hatcher = work->ruler->hatcher;
    const struct hg_camera *camera = hatcher->lighting.camera;
    const struct hg_ruled_face *face = work->face;
    const struct hg_pose positions = {.x = face->positions[0], .y = face->positions[1], .z = face->positions[2]};
    const struct hg_pose normals = {.x = face->normals[0], .y = face->normals[1], .z = face->normals[2]};
    const double length =
        hg_screen_distance(hg_camera_to_screen(camera, ends[0].seen), hg_camera_to_screen(camera, ends[1].seen));
    const int steps = 1 + hg_cell(length / (sample_step * hatcher->spacing), 1 << 16);
    const double nearer = camera->parallel ? 1 : ends[0].seen.z / ends[1].seen.z;
    for (int i = 0; i <= steps; i++) {
        const double t = i * nearer / (steps - i + i * nearer);
        const struct hg_vec3 weights = hg_lerp(ends[0].weights, ends[1].weights, t);
        HG_PUSH(&hatcher->scratch, &hatcher->samples,
                (struct hg_hatch_sample){hg_pose_direction(&positions, weights),
                                         hg_normalize(hg_pose_direction(&normals, weights)), face->face,
                                         hg_dot(work->alongs, weights), 1});
    }
}

static void note_joint(const struct ruling_work *work, int side, double height, size_t line, int end)
{
    struct hg_hatcher *hatcher = work->ruler->hatcher;
    const uint32_t ends[2] = {work->face->vertices[side], work->face->vertices[(side + 1) % 3]};
    if (hatcher->trail.list->marks.items[line].weights[end] > 0)
        HG_PUSH(&hatcher->scratch, &work->ruler->joints,
                (struct hg_ruling_joint){{HG_MIN(ends[0], ends[1]), HG_MAX(ends[0], ends[1])},
                                         height,
                                         work->family,
                                         (uint32_t)(2 * line) + (uint32_t)end});
}

static void draw_ruling(const struct ruling_work *work, double height, int level)
{
    struct ruled_point ends[2];
    int sides[2] = {-1, -1};
    for (int k = 0; k < 3; k++) {
        const struct ruled_point *from = &work->corners[k];
        const struct ruled_point *to = &work->corners[(k + 1) % 3];
        if ((from->height > height) == (to->height > height))
            continue;
        sides[from->height > height] = k;
        ends[from->height > height] = between(from, to, (height - from->height) / (to->height - from->height));
    }
    if (sides[0] < 0 || sides[1] < 0)
        return;
    struct hg_interval shown = {0, 1};
    for (int bound = 0; bound < BOUNDS && shown.from < shown.to; bound++)
        hg_interval_clip(&shown, within(work, bound, ends[0].seen), within(work, bound, ends[1].seen));
    if (!(shown.from < shown.to))
        return;

    struct hg_hatcher *hatcher = work->ruler->hatcher;
    uint32_t bits[2];
    memcpy(bits, &height, sizeof bits);
    const size_t first = hatcher->trail.list->lines.count;
    add_samples(work,
                (const struct ruled_point[]){between(ends, ends + 1, shown.from), between(ends, ends + 1, shown.to)});
    hg_hatch_draw(hatcher,
                  &(struct hg_hatch_stroke){work->face->object, hg_hash(bits[1], bits[0] + (uint32_t)work->family),
                                            work->family, .spacing = ldexp(work->spacing, level)});

    const size_t after = hatcher->trail.list->lines.count;
    if (after == first || hatcher->trail.arena->failed || hatcher->settings[work->face->object].kind == HG_STIPPLE)
        return;
    if (shown.from == 0)
        note_joint(work, sides[0], height, first, 0);
    if (shown.to == 1)
        note_joint(work, sides[1], height, after - 1, 1);
}

/* Those of just this level; or also of all above it. */
static void rule_level(const struct ruling_work *work, const struct outline *outline, int level, bool is_last)
{
    struct hg_interval range = {INFINITY, -INFINITY};
    for (int i = 0; i < outline->count; i++) {
        const double height = ldexp(outline->corners[i].height, -level);
        range = (struct hg_interval){fmin(range.from, height), fmax(range.to, height)};
    }
    if (!(range.to - range.from < MOST_RULINGS && fabs(range.from) < 1e15))
        return;
    for (int64_t k = (int64_t)ceil(range.from); (double)k <= range.to; k++)
        if (is_last || k % 2)
            draw_ruling(work, ldexp((double)k, level), level + (k ? __builtin_ctzll((uint64_t)k) : MOST_LEVELS));
}

static void measure_face(struct ruling_work *work)
{
    const struct hg_ruled_face *face = work->face;
    const struct hg_vec2 across = {cos(work->family * HG_CROSSING_ANGLE), sin(work->family * HG_CROSSING_ANGLE)};
    struct hg_vec3 fall = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        work->corners[k] =
            (struct ruled_point){{k == 0, k == 1, k == 2},
                                 hg_dot2(face->places[k], across) + offset,
                                 hg_camera_to_eye(work->ruler->hatcher->lighting.camera, face->positions[k])};
        fall = hg_add_scaled(fall, hg_sub(face->positions[(k + 2) % 3], face->positions[(k + 1) % 3]),
                             work->corners[k].height - work->corners[0].height);
    }
    work->alongs = (struct hg_vec3){hg_cross2(across, face->places[0]), hg_cross2(across, face->places[1]),
                                    hg_cross2(across, face->places[2])};
    work->spacing =
        hg_length(hg_triangle_normal(face->positions[0], face->positions[1], face->positions[2])) / hg_length(fall);
}

void hg_ruler_rule(struct hg_ruler *ruler, const struct hg_ruled_face *face, int family)
{
    const struct hg_camera *camera = ruler->hatcher->lighting.camera;
    struct ruling_work work = {ruler, face, .family = family};
    measure_face(&work);
    struct outline outline = {{work.corners[0], work.corners[1], work.corners[2]}, 3};
    for (int bound = 0; bound < FAR_BOUND; bound++)
        outline = clip(&work, &outline, bound);
    struct hg_interval depths = {INFINITY, 0};
    for (int i = 0; i < outline.count; i++)
        depths = (struct hg_interval){fmin(depths.from, outline.corners[i].seen.z),
                                      fmax(depths.to, outline.corners[i].seen.z)};

    /* How many times too wide level 0 is, to be the closest that is drawn at the target's depth. */
    const double excess = work.spacing * camera->scale / (HG_CLOSEST_HATCHING * ruler->hatcher->spacing);
    const double finest = ceil(log2((camera->parallel ? 1 : depths.from / camera->focus) / excess));
    bool is_last = !outline.count || !(fabs(finest) < 2 * MOST_LEVELS);
    for (int level = is_last ? 0 : (int)finest; !is_last && level < finest + MOST_LEVELS; level++) {
        work.farthest = camera->focus * ldexp(excess, level);
        is_last = camera->parallel || work.farthest >= depths.to;
        work.farthest = is_last ? 2 * depths.to : work.farthest;
        const struct outline near = clip(&work, &outline, FAR_BOUND);
        rule_level(&work, &near, level, is_last);
    }
}

static int compare_places(const struct hg_ruling_joint *a, const struct hg_ruling_joint *b)
{
    const int by_side = hg_compare_ends(a->vertices, b->vertices);
    return by_side                  ? by_side
           : a->family != b->family ? HG_COMPARE(a->family, b->family)
                                    : HG_COMPARE(a->height, b->height);
}

static int compare_joints(const void *left, const void *right)
{
    const struct hg_ruling_joint *a = left;
    const struct hg_ruling_joint *b = right;
    return compare_places(a, b) ? compare_places(a, b) : HG_COMPARE(a->end, b->end);
}

/* Two flats may have one height at different points of the side between them. Their rulings do not meet. */
void hg_ruler_join(struct hg_ruler *ruler)
{
    const struct hg_camera *camera = ruler->hatcher->lighting.camera;
    const struct hg_line_list *list = ruler->hatcher->trail.list;
    const struct hg_ruling_joint *joints = ruler->joints.items;
    hg_sort(ruler->joints.items, ruler->joints.count, sizeof *joints, compare_joints);
    for (size_t i = 1; i < ruler->joints.count; i++) {
        const uint32_t ends[2] = {joints[i - 1].end, joints[i].end};
        if (compare_places(&joints[i - 1], &joints[i]) == 0 &&
            hg_screen_distance(hg_camera_project(camera, list->lines.items[ends[0] / 2].ends[ends[0] % 2]),
                               hg_camera_project(camera, list->lines.items[ends[1] / 2].ends[ends[1] % 2])) < 0.01)
            list->origins.items[ends[1] / 2].nodes[ends[1] % 2] = list->origins.items[ends[0] / 2].nodes[ends[0] % 2];
    }
}
