#include "stamp/quads.h"

#include "base/radix_sort.h"
#include "stamp/sample.h"

#include <string.h>

enum { LARGEST_STAMP = 1024 };

/* A texel reaches as far as the middles of those around it. */
static void find_extent(const struct hg_image *image, struct hg_stamp_level *level)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (uint32_t y = 0; y < image->height; y++)
        for (uint32_t x = 0; x < image->width; x++)
            if (image->pixels[y * hg_image_row_size(image) + (size_t)4 * x + 3])
                hg_box_include(&box, (struct hg_vec3){x, y, 0});
    level->low[0] = (float)hg_clamp((box.low.x - 0.5) / image->width, 0, 1);
    level->low[1] = (float)hg_clamp((box.low.y - 0.5) / image->height, 0, 1);
    level->high[0] = (float)hg_clamp((box.high.x + 1.5) / image->width, 0, 1);
    level->high[1] = (float)hg_clamp((box.high.y + 1.5) / image->height, 0, 1);
}

static bool is_grey(const struct hg_image *image)
{
    bool grey = true;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++)
        grey &= image->pixels[4 * i] == image->pixels[4 * i + 1] && image->pixels[4 * i] == image->pixels[4 * i + 2];
    return grey;
}

struct hg_stamp hg_stamp_make(const struct hg_texture *texture, struct hg_arena *arena)
{
    struct hg_stamp stamp = {0};
    const bool grey = texture->level_count > 0 && is_grey(texture->levels);
    for (const struct hg_image *image = texture->levels; image < texture->levels + texture->level_count; image++) {
        if (HG_MAX(image->width, image->height) > LARGEST_STAMP)
            continue;

        const size_t stride = (size_t)image->width + 2;
        int32_t *texels = HG_NEW(arena, int32_t, stride * (image->height + 2));
        for (size_t y = 0; texels && y < image->height; y++)
            memcpy(texels + (y + 1) * stride + 1, image->pixels + y * hg_image_row_size(image),
                   hg_image_row_size(image));
        stamp.levels[stamp.level_count] =
            (struct hg_stamp_level){(int)image->width, (int)image->height, .texels = texels};
        hg_stamp_level_prepare(&stamp.levels[stamp.level_count], grey, arena);
        find_extent(image, &stamp.levels[stamp.level_count++]);
    }
    return stamp;
}

bool hg_quad_place(const struct hg_camera *camera, const struct hg_vec3 corners[3], struct hg_quad *quad)
{
    double lifted[3][4];
    double depths[3];
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 seen = hg_camera_to_eye(camera, corners[k]);
        const double w = camera->parallel ? 1 : seen.z / camera->focus;
        depths[k] = seen.z;
        lifted[k][0] = 0.5 * camera->width * w + seen.x * camera->scale;
        lifted[k][1] = 0.5 * camera->height * w - seen.y * camera->scale;
        lifted[k][2] = camera->parallel ? -seen.z / camera->view.ortho : 1;
        lifted[k][3] = w;
    }
    if (fmin(fmin(depths[0], depths[1]), fmin(depths[2], depths[1] + depths[2] - depths[0])) < camera->view.near)
        return false;

    struct hg_projected *const parts[3] = {&quad->origin, &quad->across, &quad->down};
    for (int k = 0; k < 3; k++) {
        float values[4];
        for (int i = 0; i < 4; i++)
            values[i] = (float)hg_clamp(lifted[k][i] - (k ? lifted[0][i] : 0), -1e15, 1e15);
        *parts[k] = (struct hg_projected){values[0], values[1], values[2], values[3]};
    }
    return true;
}

void hg_quad_billboard(struct hg_screen_point centre, struct hg_vec2 across, struct hg_vec2 down, struct hg_quad *quad)
{
    quad->origin = (struct hg_projected){(float)(centre.x - across.x - down.x), (float)(centre.y - across.y - down.y),
                                         (float)centre.nearness, 1};
    quad->across = (struct hg_projected){(float)(2 * across.x), (float)(2 * across.y), 0, 0};
    quad->down = (struct hg_projected){(float)(2 * down.x), (float)(2 * down.y), 0, 0};
}

/* Bits that rise as the number does. */
static uint32_t ordered_bits(float number)
{
    uint32_t bits = 0;
    number += 0.0F; /* so that the two zeros are one */
    memcpy(&bits, &number, sizeof bits);
    return bits >> 31 ? ~bits : bits | UINT32_C(1) << 31;
}

const uint32_t *hg_quads_sort(const struct hg_quads *quads, struct hg_arena *arena)
{
    uint32_t *order = HG_NEW_RAW(arena, uint32_t, quads->count);
    uint64_t *keyed = HG_NEW_RAW(arena, uint64_t, 2 * quads->count);
    if (!order || !keyed)
        return NULL;

    for (uint32_t i = 0; i < quads->count; i++) {
        keyed[i] = hg_keyed(ordered_bits(quads->items[i].keys[1]), i);
        order[i] =
            ordered_bits(quads->items[i].keys[0]); /* until it is needed: reading it from the quads would be slow */
    }
    hg_sort_keyed(keyed, keyed + quads->count, quads->count);
    for (size_t i = 0; i < quads->count; i++)
        keyed[i] = hg_keyed(order[(uint32_t)keyed[i]], (uint32_t)keyed[i]);
    hg_sort_keyed(keyed, keyed + quads->count, quads->count);

    for (size_t i = 0; i < quads->count; i++)
        order[i] = (uint32_t)keyed[i];
    return order;
}
