#include "shade/lamps.h"

#include "paint/formulas.h"

static struct hg_lamp lamp_at(struct hg_vec3 place, bool is_near, double strength)
{
    return (struct hg_lamp){{(float)place.x, (float)place.y, (float)place.z}, is_near, (float)fmin(strength, 1e30)};
}

struct hg_lamps hg_lamps_make(const struct hg_lighting *lighting, struct hg_arena *arena)
{
    const struct hg_camera *camera = lighting->camera;
    const size_t count = hg_light_count(lighting);
    struct hg_lamp *lamps = HG_NEW(arena, struct hg_lamp, count);
    for (size_t i = 0; lamps && i < count; i++) {
        const struct hg_light *light = lighting->scene->light_count ? &lighting->scene->lights[i] : NULL;
        const struct hg_ray ray = hg_light_at(lighting, i, camera->view.target);
        lamps[i] = light && !light->is_distant
                       ? lamp_at(hg_surface_place(camera, light->position), true,
                                 light->strength / (camera->focus * camera->focus))
                       : lamp_at(hg_surface_direction(camera, ray.toward), false, ray.intensity);
    }

    const struct hg_vec3 back = hg_scale(hg_normalize(hg_camera_ray(camera, camera->view.target)), -1);
    return (struct hg_lamps){lamps, count, lamp_at(hg_surface_direction(camera, back), !camera->parallel, 1)};
}

/* A unit vector, and the square of the length that it had. */
struct direction {
    float x, y, z, squared;
};

HG_INLINE struct direction unit(float x, float y, float z)
{
    const float squared = x * x + y * y + z * z + 1e-30F;
    const float scale = 1 / sqrtf(squared);
    return (struct direction){x * scale, y * scale, z * scale, squared};
}

HG_INLINE float dot(struct direction a, struct direction b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

HG_INLINE struct direction normal_at(const struct hg_surface_span *surface, int i)
{
    return unit(surface->normal[0][i], surface->normal[1][i], surface->normal[2][i]);
}

HG_INLINE struct direction toward(struct hg_lamp lamp, const struct hg_surface_span *surface, int i)
{
    return unit(lamp.place[0] - lamp.is_near * surface->place[0][i],
                lamp.place[1] - lamp.is_near * surface->place[1][i],
                lamp.place[2] - lamp.is_near * surface->place[2][i]);
}

HG_INLINE float intensity_of(struct hg_lamp lamp, struct direction way)
{
    return light_intensity(lamp.strength, way.squared + 1e-6F * lamp.strength); /* finite at the lamp itself */
}

HG_VECTORISED static void add_cosines(struct hg_lamp lamp, const struct hg_surface_span *restrict surface,
                                      float *restrict cosines)
{
    const int count = surface->count;
    for (int i = 0; i < count; i++) {
        const struct direction way = toward(lamp, surface, i);
        const float cosine = dot(normal_at(surface, i), way);
        const float sum = HG_MAX(cosines[i], 0) + cosine * intensity_of(lamp, way);
        cosines[i] = cosine > 0 ? sum : HG_MAX(cosines[i], cosine);
    }
}

void hg_lamps_cosine(const struct hg_lamps *lamps, const struct hg_surface_span *surface, float *cosines)
{
    for (int i = 0; i < surface->count; i++)
        cosines[i] = -1;
    for (size_t k = 0; k < lamps->count; k++)
        if (lamps->lamps[k].strength > 0)
            add_cosines(lamps->lamps[k], surface, cosines);
}

union float_bits {
    float number;
    int32_t bits;
};

/* The greater of a number and 0. Unlike a comparison, this never becomes a branch. */
HG_INLINE float positive(float number)
{
    return (number + fabsf(number)) / 2;
}

/* powf for a base up to 1, to about a thousandth, in steps that can be vectorised. */
HG_INLINE float power(float base, float exponent)
{
    const int32_t bits = (union float_bits){positive(base) + 1e-20F}.bits;
    const int32_t octave = (bits - 0x3f3504f3) >> 23; /* so that the rest is between the root of 2 and its half */
    const float rest = (union float_bits){.bits = bits - octave * (1 << 23)}.number;
    const float t = (rest - 1) / (rest + 1);
    const float logarithm = (float)octave + t * (2.8853901F + t * t * (0.9617967F + t * t * 0.5770780F));

    const float halvings = 60 - positive(60 + exponent * logarithm);
    const int32_t whole = (int32_t)halvings;
    const float part = halvings - (float)whole;
    return (union float_bits){.bits = (127 - whole) * (1 << 23)}.number *
           (1 - part * (0.69150F - part * (0.23110F - part * 0.03960F)));
}

HG_VECTORISED static void add_phong(struct hg_lamp lamp, struct hg_lamp eye,
                                    const struct hg_surface_span *restrict surface, float shininess,
                                    struct hg_phong_span *restrict sums)
{
    const int count = surface->count;
    for (int i = 0; i < count; i++) {
        const struct direction normal = normal_at(surface, i);
        const struct direction way = toward(lamp, surface, i);
        const struct direction sight = toward(eye, surface, i);
        const float cosine = dot(normal, way);
        const float intensity = intensity_of(lamp, way) * (float)(cosine > 0);
        sums->diffuse[i] += intensity * cosine;
        sums->glint[i] += intensity * power(2 * cosine * dot(normal, sight) - dot(way, sight), shininess);
    }
}

void hg_lamps_phong(const struct hg_lamps *lamps, const struct hg_surface_span *surface, float shininess,
                    struct hg_phong_span *sums)
{
    for (int i = 0; i < surface->count; i++)
        sums->diffuse[i] = sums->glint[i] = 0;
    for (size_t k = 0; k < lamps->count; k++)
        add_phong(lamps->lamps[k], lamps->eye, surface, shininess, sums);
}
