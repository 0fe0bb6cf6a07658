#include "graftal/kinds.h"

#include "paint/ink.h"

#include <string.h>

enum { SPINE_TEXELS = 256, LONGEST_NAME = 64 };

static bool parse_tint(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    struct hg_habit *habit = member;
    struct hg_ink ink = {.kind = HG_INK_AUTO};
    if (strcmp(text, "surface") != 0 && !hg_option_ink.parse(option, text, &ink, error))
        return false;

    const vec3s colour = hg_ink_colour(ink, glms_vec3_one(), glms_vec3_one());
    habit->tint = ink.kind == HG_INK_AUTO ? HG_TINT_SURFACE : ink.kind == HG_INK_COLOUR ? HG_TINT_INK : HG_TINT_NONE;
    for (int c = 0; c < 3; c++)
        habit->ink[c] = (float)hg_to_byte(colour.raw[c]) / UINT8_MAX; /* as a library will save it */
    return true;
}

const struct hg_option_type hg_option_tint = {"INK", 0, parse_tint};

bool hg_kind_name_check(const char *name, struct hg_error *error)
{
    const size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    return (length > 0 && length <= LONGEST_NAME && !name[length] && strcmp(name, "none") != 0 &&
            strcmp(name, "all") != 0) ||
           hg_fail(error,
                   "'%s' cannot name a graftal; use up to %d ASCII letters, digits, - and _, but not none or all", name,
                   LONGEST_NAME);
}

const struct hg_kind *hg_library_find(const struct hg_library *library, const char *name, struct hg_error *error)
{
    char names[HG_MESSAGE_SIZE / 2] = "none";
    for (size_t i = 0, used = 0; i < library->kinds.count; i++) {
        if (strcmp(library->kinds.items[i].name, name) == 0)
            return &library->kinds.items[i];
        snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", library->kinds.items[i].name);
        used = strlen(names);
    }
    hg_error_set(error, HG_FAILED, "no graftal is named '%s'; the library %s has %s", name, library->folder, names);
    return NULL;
}

/* From the spine's edge, and below 0 within it. */
static double distance_from(const struct hg_spine *spine, struct hg_vec2 place)
{
    double least = INFINITY;
    for (size_t i = 1; i < spine->points.count; i++) {
        const struct hg_spine_point *ends = spine->points.items + i - 1;
        const struct hg_vec2 from = {ends[0].x, ends[0].y};
        const struct hg_vec2 to = {ends[1].x, ends[1].y};
        const double t = hg_nearest_on_segment(place, from, to);
        const double width = spine->drawing == HG_SPINE_LINE ? 0 : ends[0].width + t * (ends[1].width - ends[0].width);
        least = fmin(least, hg_distance2(place, hg_lerp2(from, to, t)) - width / 2);
    }
    return least;
}

struct hg_image hg_spine_draw(const struct hg_spine *spine, struct hg_arena *arena)
{
    const double pen = spine->drawing == HG_SPINE_FILLED ? 0 : spine->line_width / 2;
    double reach = 0;
    for (size_t i = 0; i < spine->points.count; i++)
        reach = fmax(reach, fabs(spine->points.items[i].x) + spine->points.items[i].width / 2 + pen);

    struct hg_image image = {2 * (uint32_t)(reach * SPINE_TEXELS + 2), SPINE_TEXELS, 4, NULL};
    uint8_t *pixel = HG_NEW(arena, uint8_t, hg_image_row_size(&image) * image.height);
    image.pixels = pixel;
    for (uint32_t y = 0; pixel && y < image.height; y++)
        for (uint32_t x = 0; x < image.width; x++, pixel += 4) {
            const struct hg_vec2 place = {(x + 0.5 - image.width / 2.0) / SPINE_TEXELS, 1 - (y + 0.5) / SPINE_TEXELS};
            const double distance = distance_from(spine, place);
            const float fill = spine->drawing == HG_SPINE_FILLED ? 1 : (float)(0.5 - (distance + pen) * SPINE_TEXELS);
            memset(pixel, hg_to_byte(fill), 3);
            pixel[3] = hg_to_byte((float)(0.5 - (distance - pen) * SPINE_TEXELS));
        }
    return image;
}
