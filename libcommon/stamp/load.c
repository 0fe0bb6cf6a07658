#include "stamp/load.h"

#include "base/parallel.h"
#include "stamp/survey.h"

enum { FACES_A_TASK = 512, POINTS_A_PARCEL = 1000 };

/* A view that asks for more would take gigabytes, or minutes: particles to look at, and pixels for dabs to cover. */
static const double most_particles = 2e7;
static const double most_pixels = 1e11;

/* The most that a view may ask for. What is hidden counts too. */
struct load {
    double particles, pixels;
};

struct load_work {
    const struct hg_painter *painter;
    const struct hg_camera *camera;
    struct load *loads; /* one for each task */
};

static void add_load(const struct hg_camera *camera, const struct hg_hand *hand, double particles, struct load *load)
{
    const double unit = hg_camera_unit(camera);
    load->particles += particles;
    load->pixels += particles * fmin(hand->mean_area * unit * unit, (double)camera->width * camera->height);
}

static struct load background_load(const struct hg_painter *painter, const struct hg_camera *camera)
{
    struct load load = {0, 0};
    if (painter->settings.paints_background) {
        const struct hg_hand *hand = &painter->hands[painter->scene->object_count];
        const double side = hg_background_side(hand, camera);
        add_load(camera, hand, camera->width / side * camera->height / side, &load);
    }
    return load;
}

/* Whether the view is within the limits even if it shows every particle. */
static bool is_surely_light(const struct hg_painter *painter, const struct hg_camera *camera)
{
    struct load load = background_load(painter, camera);
    for (size_t i = 0; i < painter->scene->object_count; i++)
        add_load(camera, &painter->hands[i], painter->hands[i].particles, &load);
    return load.particles <= most_particles && load.pixels <= most_pixels;
}

static void weigh_faces(void *shared, size_t task, int thread)
{
    struct load_work *work = shared;
    (void)thread;
    struct load load = {0, 0};
    const size_t end = HG_MIN((task + 1) * FACES_A_TASK, work->painter->scene->mesh.triangle_count);
    for (size_t face = task * FACES_A_TASK; face < end; face++) {
        const struct hg_dab_field field = hg_field_of_face(work->painter, work->camera, (uint32_t)face);
        struct hg_survey survey;
        hg_survey_start(&field, (uint32_t)face, &survey);
        while (load.particles <= most_particles && hg_survey_next(&field, POINTS_A_PARCEL, &survey))
            add_load(work->camera, field.hand, survey.points, &load);
    }
    work->loads[task] = load;
}

bool hg_dab_load_check(const struct hg_painter *painter, const struct hg_camera *camera, struct hg_arena *arena,
                       struct hg_error *error)
{
    if (is_surely_light(painter, camera))
        return true;

    const size_t tasks = (painter->scene->mesh.triangle_count + FACES_A_TASK - 1) / FACES_A_TASK;
    struct load_work work = {painter, camera, HG_NEW(arena, struct load, tasks)};
    if (!hg_arena_ok(arena, error))
        return false;
    hg_parallel(weigh_faces, &work, tasks, painter->threads);

    struct load load = background_load(painter, camera);
    for (size_t i = 0; i < tasks; i++) {
        load.particles += work.loads[i].particles;
        load.pixels += work.loads[i].pixels;
    }

    if (load.particles > most_particles)
        return hg_fail(error,
                       "this view has over %.0f particles; raise --dab-size, or lower --dab-coverage or their number",
                       most_particles);
    return load.pixels <= most_pixels ||
           hg_fail(error,
                   "the dabs would lie %.0f deep, which is too much paint for a picture of this size; lower "
                   "--dab-coverage, or their number or size",
                   load.pixels / camera->width / camera->height);
}
