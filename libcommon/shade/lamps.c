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
    bool any_is_near = false;
    for (size_t i = 0; lamps && i < count; i++) {
        const struct hg_light *light = lighting->scene->light_count ? &lighting->scene->lights[i] : NULL;
        const struct hg_ray ray = hg_light_at(lighting, i, camera->view.target);
        lamps[i] = light && !light->is_distant
                       ? lamp_at(hg_facing_place(camera, light->position), true,
                                 hg_light_share(lighting, i) * light->strength / (camera->focus * camera->focus))
                       : lamp_at(hg_facing_direction(camera, ray.toward), false, ray.intensity);
        any_is_near |= lamps[i].is_near > 0;
    }

    const struct hg_vec3 back = hg_scale(hg_normalize(hg_camera_ray(camera, camera->view.target)), -1);
    return (struct hg_lamps){lamps, count, lamp_at(hg_facing_direction(camera, back), !camera->parallel, 1),
                             any_is_near};
}

HG_INLINE hg_heading normal_at(const struct hg_surface_span *surface, int i)
{
    return heading_of(surface->normal[0][i], surface->normal[1][i], surface->normal[2][i]);
}

/* Callers give `is_near` as a constant, so that the way to a distant lamp is worked out only once. */
HG_INLINE hg_heading toward(struct hg_lamp lamp, bool is_near, const struct hg_surface_span *surface, int i)
{
    if (!is_near)
        return heading_of(lamp.place[0], lamp.place[1], lamp.place[2]);
    return heading_of(lamp.place[0] - lamp.is_near * surface->place[0][i],
                      lamp.place[1] - lamp.is_near * surface->place[1][i],
                      lamp.place[2] - lamp.is_near * surface->place[2][i]);
}

HG_VECTORISED static void add_cosines(struct hg_lamp lamp, const struct hg_surface_span *restrict surface,
                                      float *restrict cosines)
{
    const int count = surface->count;
    if (lamp.is_near > 0)
        for (int i = 0; i < count; i++)
            cosines[i] = add_cosine(cosines[i], normal_at(surface, i), toward(lamp, true, surface, i), lamp.strength);
    else
        for (int i = 0; i < count; i++)
            cosines[i] = add_cosine(cosines[i], normal_at(surface, i), toward(lamp, false, surface, i), lamp.strength);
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

/* Unit vectors, for each pixel of a span. */
struct headings {
    float x[HG_SPAN_LENGTH], y[HG_SPAN_LENGTH], z[HG_SPAN_LENGTH];
};

HG_INLINE void set_heading(struct headings *headings, int i, hg_heading heading)
{
    headings->x[i] = heading.x;
    headings->y[i] = heading.y;
    headings->z[i] = heading.z;
}

HG_INLINE hg_heading heading_at(const struct headings *headings, int i)
{
    return (hg_heading){headings->x[i], headings->y[i], headings->z[i], 1};
}

/* What is the same for every lamp. */
struct outlook {
    struct headings normals, sights;
    float shininess;
};

HG_INLINE void add_phong(struct hg_lamp lamp, bool is_near, const struct hg_surface_span *restrict surface,
                         const struct outlook *restrict outlook, struct hg_phong_span *restrict sums)
{
    const int count = surface->count;
    float intensities[HG_SPAN_LENGTH];
    float mirrored[HG_SPAN_LENGTH];
    for (int i = 0; i < count; i++) {
        const hg_heading normal = heading_at(&outlook->normals, i);
        const hg_heading way = toward(lamp, is_near, surface, i);
        const float cosine = cosine_between(normal, way);
        intensities[i] = lamp_intensity(lamp.strength, way) * (float)(cosine > 0);
        mirrored[i] = mirror_cosine(normal, way, heading_at(&outlook->sights, i));
        sums->diffuse[i] += intensities[i] * cosine;
    }
    for (int i = 0; i < count && outlook->shininess > 0; i++)
        sums->glint[i] += intensities[i] * power(mirrored[i], outlook->shininess);
}

HG_VECTORISED static void sum_phong(const struct hg_lamps *lamps, const struct hg_surface_span *restrict surface,
                                    float shininess, struct hg_phong_span *restrict sums)
{
    const int count = surface->count;
    const struct hg_lamp eye = lamps->eye;
    struct outlook outlook;
    outlook.shininess = shininess;
    for (int i = 0; i < count; i++) {
        set_heading(&outlook.normals, i, normal_at(surface, i));
        set_heading(&outlook.sights, i, toward(eye, true, surface, i));
        sums->diffuse[i] = sums->glint[i] = 0;
    }

    for (size_t k = 0; k < lamps->count; k++) {
        if (lamps->lamps[k].is_near > 0)
            add_phong(lamps->lamps[k], true, surface, &outlook, sums);
        else
            add_phong(lamps->lamps[k], false, surface, &outlook, sums);
    }
}

void hg_lamps_phong(const struct hg_lamps *lamps, const struct hg_surface_span *surface, float shininess,
                    struct hg_phong_span *sums)
{
    sum_phong(lamps, surface, shininess, sums);
}
