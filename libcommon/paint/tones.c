#include "paint/tones.h"

#include "base/lanes.h"
#include "paint/formulas.h"

static const double dabs_in_a_radius = 44;
static const float usual_reach = 0.5F;

/* In thousandths of the picture. Dabs die away if their cells are smaller or larger than this. */
static const double least_cell = 4, most_cell = 40;

/* A face is flat if the light at its corners differs by less. */
static const float flat_spread = 1e-4F;

struct hg_toning hg_toning_of(const struct hg_gradation *gradation, double noise)
{
    struct hg_vec3 toward = {0, 0, 0};
    for (size_t i = 0; gradation->beams && i < gradation->beam_count; i++)
        toward = hg_add_scaled(toward, gradation->beams[i].toward, gradation->beams[i].intensity);

    const double cell = hg_clamp(gradation->anchor->radius * gradation->placement.scale / dabs_in_a_radius, 0.1, 1e6);
    const double size = cell / hg_camera_unit(gradation->camera);
    const float presence = hg_ease((float)(size / least_cell - 1)) * hg_ease((float)(2 - 2 * size / most_cell));
    return (struct hg_toning){hg_normalize(toward), gradation->placement.centre, (float)cell,
                              usual_reach * presence * (float)fmin(noise, 1), gradation->anchor->seed & UINT16_MAX};
}

struct hg_face_light hg_face_light_of(const struct hg_toning *toning, const struct hg_corner_normals *normals,
                                      bool is_back)
{
    struct hg_face_light light;
    for (int k = 0; k < 3; k++)
        light.cosines.raw[k] = (float)((is_back ? -1 : 1) * hg_dot(hg_corner_normal(normals, k), toning->toward));
    light.reach = glms_vec3_max(light.cosines) - glms_vec3_min(light.cosines) > flat_spread ? toning->reach : 0;
    return light;
}

enum { ROOM = HG_SPAN_LENGTH + HG_LANES };

/* For each pixel of a span: the light times `weight`, and the changes of that product which are the light's own. */
struct lit_pixels {
    float light[ROOM], weight[ROOM];
    float changes[2][ROOM], weight_changes[2][ROOM];
    float reach[ROOM];
};

HG_INLINE float sum_of(hg_corner_floats values)
{
    return values[0] + values[1] + values[2];
}

/* Most stretches are a few pixels long. They are set eight at a time, and the next one overwrites the surplus. */
HG_INLINE void light_stretch(const struct hg_toned_face *face, struct hg_face_stretch stretch, int y, int at,
                             struct lit_pixels *lit)
{
    const struct hg_local_weights *local = &face->weights;
    const struct hg_face_light light = face->light;
    const hg_corner_floats cosines = {light.cosines.x, light.cosines.y, light.cosines.z, 0};
    const hg_corner_floats first = local->per_x * ((float)stretch.x + 0.5F - local->origin[0]) +
                                   local->per_y * ((float)y + 0.5F - local->origin[1]) + local->at_origin;
    const float changes[2] = {sum_of(local->per_x * cosines), sum_of(local->per_y * cosines)};
    const float weight_changes[2] = {sum_of(local->per_x), sum_of(local->per_y)};
    for (int i = 0; i < stretch.count; i += HG_LANES) {
        const hg_floats steps = __builtin_convertvector(HG_LANE_NUMBERS + i, hg_floats);
        hg_floats parts[3];
        for (int k = 0; k < 3; k++) {
            const hg_floats part = first[k] + steps * local->per_x[k];
            parts[k] = (hg_floats)((hg_integers)part & (part > 0)) + HG_LEAST_PART;
        }
        HG_LANES_OF(lit->light + at + i) = parts[0] * cosines[0] + parts[1] * cosines[1] + parts[2] * cosines[2];
        HG_LANES_OF(lit->weight + at + i) = parts[0] + parts[1] + parts[2];
        HG_LANES_OF(lit->reach + at + i) = HG_EVERY_LANE(hg_floats, light.reach);
        for (int axis = 0; axis < 2; axis++) {
            HG_LANES_OF(lit->changes[axis] + at + i) = HG_EVERY_LANE(hg_floats, changes[axis]);
            HG_LANES_OF(lit->weight_changes[axis] + at + i) = HG_EVERY_LANE(hg_floats, weight_changes[axis]);
        }
    }
}

HG_VECTORISED static void shade(const struct hg_toning *toning, const struct lit_pixels *restrict lit,
                                struct hg_span *restrict span)
{
    static const float no_drift[2][HG_SPAN_LENGTH];
    const float(*drift)[HG_SPAN_LENGTH] = span->drift ? span->drift : no_drift;
    const struct hg_toning own = *toning;
    const vec2s start = {{(float)span->x + 0.5F - own.origin.x, (float)span->y + 0.5F - own.origin.y}};
    const int count = span->count;
    for (int i = 0; i < count; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): the stretches cover the span. */
        const float light = lit->light[i] / lit->weight[i];
        const float slope = tone_slope((lit->changes[0][i] - light * lit->weight_changes[0][i]) / lit->weight[i],
                                       (lit->changes[1][i] - light * lit->weight_changes[1][i]) / lit->weight[i]);
        const float dab =
            dab_depth(own.seed, (start.x + (float)i + drift[0][i]) / own.cell, (start.y + drift[1][i]) / own.cell);
        span->shade[i] = tone_shade(light, slope, dab, lit->reach[i], own.cell);
    }
}

static const struct hg_toned_face *set_up_face(const struct hg_toning *toning, const struct hg_toned_mesh *toned,
                                               uint32_t face)
{
    struct hg_toned_face *known = &toned->remembered[face % HG_REMEMBERED_FACES];
    if (known->number != face + 1) {
        struct hg_facing facing;
        hg_facing_find(toned->mesh, toned->lens, face, &facing);
        *known = (struct hg_toned_face){facing.weights, hg_face_light_of(toning, &toned->normals[face], facing.is_back),
                                        face + 1};
    }
    return known;
}

HG_VECTORISED static void light_batch(const struct hg_toning *toning, const struct hg_toned_mesh *toned,
                                      const struct hg_batch *batch, int left, struct lit_pixels *lit)
{
    for (const struct hg_face_stretch *stretch = batch->stretches; stretch < batch->stretches + batch->count; stretch++)
        light_stretch(set_up_face(toning, toned, stretch->face), *stretch, batch->y, stretch->x - left, lit);
}

void hg_tones_shade(const struct hg_toning *toning, const struct hg_toned_mesh *toned, const struct hg_batch *batch,
                    struct hg_span *span)
{
    struct lit_pixels lit;
    light_batch(toning, toned, batch, span->x, &lit);
    shade(toning, &lit, span);
}
