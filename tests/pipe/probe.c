/* probe STAGE [options]: small stages that between them use all of the installed header, for test_library.py. */
#include <hanga/hanga.h>
#include <stdio.h>
#include <string.h>

static struct {
    bool loud;
    int x, y, mistake;
    double shift;
    const char *label;
} settings;

static void print_point(const char *name, struct hanga_point point)
{
    printf("%s %g %g %g\n", name, point.x + 0.0, point.y + 0.0, point.z + 0.0);
}

static bool look_at_pixel(struct hanga_job *job, const struct hanga_frame *frame, void *state)
{
    const struct hanga_faces *faces = hanga_get_faces(job);
    if (!faces)
        return false;

    ++*(int *)state;
    const struct hanga_surface surface = hanga_surface_at(faces, settings.x, settings.y);
    printf("frame %u %u %u %u\n", frame->number, frame->count, frame->width, frame->height);
    if (surface.face == HANGA_NONE)
        return printf("background %g\n", surface.nearness) > 0;

    struct hanga_screen_point seen = {settings.x + 0.5, settings.y + 0.5, surface.nearness};
    const struct hanga_point place = hanga_unproject(frame->camera, seen);
    printf("object %u\n", surface.object);
    print_point("normal", surface.normal);
    print_point("place", place);
    if (hanga_project(frame->camera, place, &seen))
        printf("pixel %g %g\n", seen.x, seen.y);
    printf("sees_far_point %d\n", hanga_project(frame->camera, (struct hanga_point){0, 0, 1000}, &seen));
    return true;
}

static bool sum_up(struct hanga_job *job, void *state)
{
    const struct hanga_mesh mesh = hanga_get_mesh(job);
    printf("frames %d\nmesh %zu %zu %u\n", *(int *)state, mesh.vertex_count, mesh.face_count, mesh.corners[5]);
    print_point("low", mesh.low);
    print_point("high", mesh.high);
    printf("settings %d %g %s\n", settings.loud, settings.shift, settings.label ? settings.label : "-");
    return true;
}

static bool shift_strokes(struct hanga_job *job, const struct hanga_frame *frame, void *state)
{
    (void)frame, (void)state;
    struct hanga_strokes strokes;
    if (!hanga_get_strokes(job, &strokes))
        return false;

    const size_t count = 3 * (size_t)strokes.offsets[strokes.count];
    float *points = hanga_allocate(job, count, sizeof *points);
    for (size_t i = 0; points && i < count; i++)
        points[i] = strokes.points[i] + (i % 3 == 0 ? (float)settings.shift : 0);
    strokes.points = points;
    return points && hanga_put_strokes(job, &strokes);
}

/* Turns the chunk `wind` into `gust`, and the first pixel inside the margin red. */
static bool blow(struct hanga_job *job, const struct hanga_frame *frame, void *state)
{
    (void)state;
    struct hanga_colour colour;
    struct hanga_field fields[] = {{.name = "speed", .type = HANGA_F32, .columns = 1},
                                   {.name = "name", .type = HANGA_TEXT, .columns = 1}};
    if (!hanga_has_chunk(job, "wind"))
        return hanga_fail(job, "no wind in frame %u", frame->number);
    if (!hanga_edit_colour(job, &colour))
        return false;

    colour.pixels[((size_t)colour.top * frame->width + (size_t)colour.left) * colour.channels] = UINT8_MAX;
    return hanga_get_field(job, "wind", &fields[0]) && hanga_get_field(job, "OBJS", &fields[1]) &&
           hanga_put_chunk(job, "gust", fields, 2) && hanga_remove_chunk(job, "wind");
}

static bool shift_mesh(struct hanga_job *job, void *state)
{
    (void)state;
    const struct hanga_mesh mesh = hanga_get_mesh(job);
    double *positions = hanga_allocate(job, 3 * mesh.vertex_count, sizeof *positions);
    for (size_t i = 0; positions && i < 3 * mesh.vertex_count; i++)
        positions[i] = mesh.positions[i] + (i % 3 == 0 ? settings.shift : 0);
    const struct hanga_field field = {"positions", HANGA_F64, 3, mesh.vertex_count, positions};
    return positions && hanga_put_chunk(job, "VERT", &field, 1);
}

enum mistake { EARLY, SILENT, TAG, CAMERA, TYPE, TEXT, MEMORY };

static bool blunder_early(struct hanga_job *job, void *state)
{
    (void)state;
    return settings.mistake != EARLY || hanga_put_chunk(job, "gust", NULL, 0);
}

static bool blunder(struct hanga_job *job, const struct hanga_frame *frame, void *state)
{
    (void)frame, (void)state;
    switch (settings.mistake) {
    case TAG:
        return hanga_put_chunk(job, "gusts", NULL, 0);
    case CAMERA:
        return hanga_remove_chunk(job, "VIEW");
    case TYPE:
        return hanga_get_field(job, "VERT",
                               &(struct hanga_field){.name = "positions", .type = HANGA_F32, .columns = 3});
    case TEXT:
        return hanga_put_chunk(job, "gust", &(struct hanga_field){"name", HANGA_TEXT, 1, 2, "abc"}, 1);
    case MEMORY:
        return hanga_allocate(job, SIZE_MAX / 2, 4) != NULL;
    default:
        return false;
    }
}

int main(int argc, char **argv)
{
    static const char *const mistakes[] = {"early", "silent", "tag", "camera", "type", "text", "memory", NULL};
    const struct hanga_option options[] = {
        {.name = "loud", .flag = &settings.loud},
        {.name = "x", .integer = &settings.x},
        {.name = "y", .integer = &settings.y, .least = -1, .most = 100},
        {.name = "mistake", .integer = &settings.mistake, .choices = mistakes},
        {.name = "x-shift", .preset = "1", .number = &settings.shift},
        {.name = "label", .text = &settings.label},
        {0},
    };
    const struct hanga_option clashing[] = {{.name = "pack", .flag = &settings.loud}, {0}};
    const struct hanga_stage stages[] = {
        {.name = "look", .options = options, .frame = look_at_pixel, .finish = sum_up, .is_sink = true},
        {.name = "strokes", .options = options, .frame = shift_strokes},
        {.name = "blow", .version = "2.5", .frame = blow},
        {.name = "mesh", .options = options, .prepare = shift_mesh},
        {.name = "blunder", .options = options, .prepare = blunder_early, .frame = blunder},
        {.name = "clash", .options = clashing},
        {.name = "copy"},
    };

    int frames = 0;
    for (size_t i = 0; argc > 1 && i < sizeof stages / sizeof *stages; i++)
        if (strcmp(argv[1], stages[i].name) == 0)
            return hanga_main(argc - 1, argv + 1, &stages[i], &frames);
    return 2;
}
