/* rain: a sudden shower, in the fine slanting lines of Hiroshige. Some of it falls behind things, and some in front. */
#include <hanga/hanga.h>
#include <math.h>

/* In thousandths of the picture's shorter side. */
static const double streak_length = 380, streak_width = 1.1, fall_per_frame = 70;
static const double pi = 3.14159265358979, gust_degrees = 7;

struct rain {
    int streaks;
    double slant;
    struct hanga_mesh mesh;

    const struct hanga_frame *frame;
    const struct hanga_faces *faces;
    struct hanga_colour colour;
};

/* From 0 to 1, and the same in every frame. Each prime gives another series. */
static double scatter(int streak, int prime)
{
    return fmod((streak + 1.0) * (streak + 1.0) * sqrt(prime), 1);
}

/* A streak is as near as some point in the scene's box. */
static double nearness_of(const struct rain *rain, int streak)
{
    const struct hanga_point low = rain->mesh.low;
    const struct hanga_point high = rain->mesh.high;
    const struct hanga_point place = {low.x + (high.x - low.x) * scatter(streak, 5), (low.y + high.y) / 2,
                                      low.z + (high.z - low.z) * scatter(streak, 7)};
    struct hanga_screen_point seen;
    return hanga_project(rain->frame->camera, place, &seen) ? seen.nearness : INFINITY;
}

static void darken(const struct rain *rain, int x, int y, double amount)
{
    uint8_t *pixel = rain->colour.pixels + ((size_t)y * rain->frame->width + (size_t)x) * rain->colour.channels;
    for (int channel = 0; channel < 3; channel++)
        pixel[channel] = (uint8_t)lround(pixel[channel] * (1 - amount));
}

static void draw_streak(const struct rain *rain, int streak)
{
    const double width = rain->frame->width;
    const double height = rain->frame->height;
    const double unit = fmin(width, height) / 1000;
    const double length = streak_length * unit;
    const double reach = 0.5 + streak_width * unit / 2;

    /* Two sheets of rain cross, as if from two blocks. A streak that leaves the picture comes in again at the top. */
    const double lean = tan((rain->slant + streak % 2 * gust_degrees) * pi / 180);
    const double start = scatter(streak, 2) * (width + fabs(lean) * height) - fmax(lean, 0) * height;
    const double fallen = rain->frame->number * fall_per_frame * unit;
    const double top = fmod(scatter(streak, 3) * (height + length) + fallen, height + length) - length;
    const double nearness = nearness_of(rain, streak);

    for (int y = (int)fmax(ceil(top), rain->colour.top); y < fmin(top + length, rain->colour.bottom); y++) {
        const double middle = start + lean * y;
        const double ink = 0.6 * sin(pi * (y - top) / length);
        for (int x = (int)fmax(middle - reach, rain->colour.left); x < fmin(middle + reach, rain->colour.right); x++) {
            const double cover = fmin(reach - fabs(x + 0.5 - middle), fmin(2 * reach - 1, 1));
            if (cover > 0 && hanga_surface_at(rain->faces, x, y).nearness < nearness)
                darken(rain, x, y, ink * cover);
        }
    }
}

static bool prepare(struct hanga_job *job, void *state)
{
    struct rain *rain = state;
    rain->mesh = hanga_get_mesh(job);
    return true;
}

static bool draw_frame(struct hanga_job *job, const struct hanga_frame *frame, void *state)
{
    struct rain *rain = state;
    rain->frame = frame;
    rain->faces = hanga_get_faces(job);
    if (!rain->faces || !hanga_edit_colour(job, &rain->colour))
        return false;

    for (int streak = 0; streak < rain->streaks; streak++)
        draw_streak(rain, streak);
    return true;
}

int main(int argc, char **argv)
{
    struct rain rain = {0};
    const struct hanga_option options[] = {
        {.name = "streaks", .preset = "900", .integer = &rain.streaks, .most = 100000, .help = "how hard it rains"},
        {.name = "slant", .preset = "12", .number = &rain.slant, .least = -60, .most = 60, .help = "in degrees"},
        {0},
    };
    const struct hanga_stage stage = {.name = "rain",
                                      .version = "1.0",
                                      .summary = "Draws rain over the colour image.",
                                      .options = options,
                                      .prepare = prepare,
                                      .frame = draw_frame};
    return hanga_main(argc, argv, &stage, &rain);
}
