#include "shade/passes.h"

#include "paint/ink.h"

#include <cglm/struct/vec4.h>
#include <string.h>

/* The share of the ground's light that goes when all the lights are blocked. */
static const float ground_shade = 0.3F;

void hg_passes_find(const struct hg_shadows *shadows, struct hg_rectangle inside,
                    struct hg_rectangle areas[HG_SHADOW_PASSES])
{
    const struct hg_runs *runs = &shadows->runs;
    for (size_t i = 0; i < HG_SHADOW_PASSES; i++)
        areas[i] = (struct hg_rectangle){inside.right, inside.bottom, inside.left, inside.top};
    for (int y = inside.top; y < inside.bottom && shadows->light_count; y++) {
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            const int left = HG_MAX(runs->starts[run], inside.left);
            const int right = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), inside.right);
            for (unsigned set = 1; set < 1U << shadows->light_count && left < right; set++) {
                struct hg_rectangle *area = &areas[set];
                if (hg_shadow_share(runs->values[run], set))
                    *area = (struct hg_rectangle){HG_MIN(area->left, left), HG_MIN(area->top, y),
                                                  HG_MAX(area->right, right), y + 1};
            }
        }
    }
}

/* A pixel from 0 to 1, with its colour times its alpha, so that differences can be added. */
static vec4s load(const uint8_t *pixel, uint32_t channels)
{
    const float alpha = channels == 4 ? (float)pixel[3] / UINT8_MAX : 1;
    const float scale = alpha / UINT8_MAX;
    return (vec4s){{scale * (float)pixel[0], scale * (float)pixel[1], scale * (float)pixel[2], alpha}};
}

static void store(vec4s colour, uint8_t *pixel, uint32_t channels)
{
    for (int c = 0; c < 3 && colour.w > 0; c++)
        pixel[c] = hg_to_byte(colour.raw[c] / colour.w);
    if (channels == 4)
        pixel[3] = hg_to_byte(colour.w);
}

static size_t offset_of(const struct hg_pass *pass, int x, int y)
{
    return (size_t)y * hg_image_row_size(pass->lit) + (size_t)x * pass->lit->channels;
}

void hg_pass_start(const struct hg_pass *pass, const uint8_t *behind, bool is_ground)
{
    const uint32_t channels = pass->lit->channels;
    const size_t size = (size_t)(pass->area.right - pass->area.left) * channels;
    const float shade = ground_shade * (float)__builtin_popcount(pass->blocked) / (float)pass->shadows->light_count;
    uint8_t ground[4] = {0};
    store(glms_vec4_lerp(load(behind, channels), (vec4s){{0, 0, 0, 1}}, shade), ground, channels);

    for (int y = pass->area.top; y < pass->area.bottom; y++) {
        const size_t first = offset_of(pass, pass->area.left, y);
        memcpy(pass->pixels + first, behind + first, size);
        for (size_t i = 0; i < size && is_ground; i += channels)
            memcpy(pass->pixels + first + i, ground, channels);
    }
}

static vec4s change_at(const struct hg_pass *pass, int x, int y)
{
    const size_t offset = offset_of(pass, x, y);
    return glms_vec4_sub(load(pass->pixels + offset, pass->lit->channels),
                         load(pass->lit->pixels + offset, pass->lit->channels));
}

static bool is_whole(const struct hg_pass *pass, int x, int y)
{
    return x >= pass->area.left && x < pass->area.right && y >= pass->area.top && y < pass->area.bottom &&
           hg_shadow_share(hg_run_index_at(&pass->index, (uint32_t)x, (uint32_t)y), pass->blocked) == HG_SAMPLES;
}

/*
 * On an outline, a pixel's own change is that of both its surfaces, of which only one may be in shadow. A share of that
 * would leave a halo. So the change is taken from a neighbour that is all in shadow, but is no more than the pixel's
 * own.
 */
static vec4s partial_change(const struct hg_pass *pass, int x, int y, float share)
{
    static const int steps[8][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    const vec4s own = change_at(pass, x, y);
    for (size_t i = 0; i < HG_COUNT(steps); i++)
        if (is_whole(pass, x + steps[i][0], y + steps[i][1])) {
            const vec4s change = glms_vec4_scale(change_at(pass, x + steps[i][0], y + steps[i][1]), share);
            return glms_vec4_minv(glms_vec4_maxv(change, glms_vec4_minv(own, glms_vec4_zero())),
                                  glms_vec4_maxv(own, glms_vec4_zero()));
        }
    return glms_vec4_scale(own, share);
}

void hg_pass_blend(const struct hg_pass *pass, uint8_t *picture)
{
    const struct hg_runs *runs = &pass->shadows->runs;
    const uint32_t channels = pass->lit->channels;
    for (int y = pass->area.top; y < pass->area.bottom; y++) {
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            const unsigned share = hg_shadow_share(runs->values[run], pass->blocked);
            const int left = HG_MAX(runs->starts[run], pass->area.left);
            const int right = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), pass->area.right);
            const size_t first = offset_of(pass, left, y);
            if (share == HG_SAMPLES && left < right)
                memcpy(picture + first, pass->pixels + first, (size_t)(right - left) * channels);
            for (int x = left; x < right && share > 0 && share < HG_SAMPLES; x++) {
                uint8_t *pixel = picture + offset_of(pass, x, y);
                const vec4s change = partial_change(pass, x, y, (float)share / HG_SAMPLES);
                store(glms_vec4_add(load(pixel, channels), change), pixel, channels);
            }
        }
    }
}
