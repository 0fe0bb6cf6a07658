#include "paint/substrate.h"

#include "base/noise.h"
#include "base/parallel.h"

#include "paint/grain.h"

#include <cglm/struct/vec2.h>

/* Lengths are in thousandths of the picture. */
static const double area_per_fibre = 520;
static const float longest_fibre = 46;

struct cloud {
    float width, height; /* of a cell */
    float gain;
};

static const struct cloud pulp[] = {{170, 140, 0.3F}, {37, 31, 0.2F}, {9, 11, 0.2F}, {160, 2.6F, 0.16F}};

/* Several sizes hide each other's square cells. The last two show only in a large print. */
static const struct cloud hollows[] = {
    {4.7F, 3.7F, 0.4F}, {2.3F, 1.45F, 0.52F}, {1.4F, 1.9F, 0.52F}, {0.87F, 0.71F, 0.55F}, {0.37F, 0.43F, 0.45F}};

float hg_substrate_unit(const struct hg_substrate *substrate)
{
    return (float)HG_MIN(substrate->width, substrate->height) / 1000;
}

static void add_clouds(const struct hg_substrate *substrate, const struct hg_field_rows *field,
                       const struct cloud *clouds, size_t count, struct hg_arena *scratch)
{
    const double shorter = HG_MIN(substrate->width, substrate->height);
    for (size_t i = 0; i < count; i++) {
        /* Cells smaller than a pixel would average out, and must not show as coarser noise. */
        const float cell_pixels = fminf(clouds[i].width, clouds[i].height) * hg_substrate_unit(substrate);
        const struct hg_noise_layer layer = {(uint32_t)ceil(substrate->width / shorter * 1000 / clouds[i].width),
                                             (uint32_t)ceil(substrate->height / shorter * 1000 / clouds[i].height),
                                             hg_hash(substrate->seed, (uint32_t)(clouds[i].width * 10)),
                                             clouds[i].gain * fminf(cell_pixels / 0.7F - 1, 1)};
        if (cell_pixels > 0.8F)
            hg_field_add_noise(field, layer, scratch);
    }
}

/* Adds `amount` in all, spread over a soft spot. */
static void dab(const struct hg_field_rows *field, vec2s place, float radius, float amount)
{
    const int left = HG_MAX(hg_floor(place.x - radius + 0.5F), 0);
    const int right = HG_MIN(hg_floor(place.x + radius + 0.5F), (int)field->width);
    const int bottom = HG_MIN(hg_floor(place.y + radius + 0.5F), (int)field->bottom);
    for (int y = HG_MAX(hg_floor(place.y - radius + 0.5F), (int)field->top); y < bottom; y++) {
        float *row = field->values + (size_t)(y - (int)field->top) * field->width;
        const float row_amount =
            amount * (radius - fabsf((float)y + 0.5F - place.y)) / (radius * radius * radius * radius);
        for (int x = left; x < right; x++)
            row[x] += row_amount * (radius - fabsf((float)x + 0.5F - place.x));
    }
}

/* A short curl, usually paler than the backdrop, and now and then a dark scrap of bark. */
static void add_fibre(const struct hg_field_rows *field, uint32_t seed, float unit)
{
    const float length = longest_fibre * unit * (0.2F + 0.8F * hg_random(seed, 1) * hg_random(seed, 2));
    const float y = hg_random(seed, 0) * (float)field->height;
    const float radius = fmaxf(0.6F * unit, 1);
    if (y + length + radius < (float)field->top || y - length - radius > (float)field->bottom)
        return;

    const vec2s middle = {{hg_random(seed, 3) * (float)field->width, y}};
    const vec2s along = glms_vec2_rotate((vec2s){{length / 2, 0}}, (float)HG_PI * hg_random(seed, 4));
    const vec2s aside = {{-along.y, along.x}};
    const float bend = 0.5F * hg_random_signed(seed, 5);
    const float twist = 0.35F * hg_random_signed(seed, 6);
    const float tone = (hg_random(seed, 7) < 0.22F ? -1.5F : 1) * (0.4F + hg_random(seed, 8)) * 0.7F * unit;

    const int steps = 1 + (int)(length / (0.7F * radius));
    for (int step = 0; step < steps; step++) {
        const float t = (float)(2 * step + 1) / (float)steps - 1;
        const vec2s place = glms_vec2_add(
            middle, glms_vec2_add(glms_vec2_scale(along, t), glms_vec2_scale(aside, t * t * (bend + twist * t))));
        dab(field, place, radius, tone * (1 - t * t) * length / (float)steps);
    }
}

HG_VECTORISED static void store(const float *pulp_values, const float *hollow_values, size_t count,
                                int8_t *restrict fibre, int8_t *restrict tooth)
{
    for (size_t i = 0; i < count; i++) {
        fibre[i] = (int8_t)(int)hg_clamp_float(HG_SUBSTRATE_RANGE * (pulp_values[i] + 0.4F * hollow_values[i]),
                                               -INT8_MAX, INT8_MAX);

        /* Ink misses the deepest hollows, and the fibres that stand proud, much more than the rest. */
        const float depth = hollow_values[i] + 0.4F * pulp_values[i];
        tooth[i] = (int8_t)(int)hg_clamp_float(HG_SUBSTRATE_RANGE * (depth + 0.8F * depth * depth - 0.2F), -INT8_MAX,
                                               INT8_MAX);
    }
}

bool hg_substrate_make_rows(const struct hg_substrate *substrate, uint32_t top, uint32_t bottom)
{
    struct hg_arena scratch = {0};
    const size_t count = (size_t)substrate->width * (bottom - top);
    const struct hg_field_rows fibre = {substrate->width, substrate->height, top, bottom,
                                        HG_NEW(&scratch, float, count)};
    const struct hg_field_rows tooth = {substrate->width, substrate->height, top, bottom,
                                        HG_NEW(&scratch, float, count)};
    add_clouds(substrate, &fibre, pulp, HG_COUNT(pulp), &scratch);
    add_clouds(substrate, &tooth, hollows, HG_COUNT(hollows), &scratch);

    const bool ok = !scratch.failed;
    if (ok) {
        const double aspect =
            (double)HG_MAX(substrate->width, substrate->height) / HG_MIN(substrate->width, substrate->height);
        const uint32_t fibre_count = (uint32_t)(fmin(aspect, 100) * 1e6 / area_per_fibre);
        for (uint32_t i = 0; i < fibre_count; i++)
            add_fibre(&fibre, hg_hash(substrate->seed, i), hg_substrate_unit(substrate));
        store(fibre.values, tooth.values, count, substrate->fibre + (size_t)top * substrate->width,
              substrate->tooth + (size_t)top * substrate->width);
    }
    hg_arena_free(&scratch);
    return ok;
}
