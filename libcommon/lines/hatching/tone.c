#include "lines/hatching/tone.h"

#include "base/noise.h"

/* The darkness, from 0 to 1, at which a stroke starts: if its level is 1, 2, and 4 or more spacings wide. */
static const float starts[][2][3] = {
    [HG_CROSS_HATCHING] = {{0.3F, 0.14F, 0.08F}, {0.66F, 0.48F, 0.42F}},
    [HG_PARALLEL_HATCHING] = {{0.42F, 0.2F, 0.1F}},
};

/* Samples to each side. */
enum { STEADYING = 5 };

/* In darkness: how much more takes a stroke to its full width, and how much its start differs from the next one's. */
static const float swelling = 0.16F, raggedness = 0.006F;

static const float ambient = 0.04F, light_in_shadow = 0.55F, ground_darkness = 0.56F, lightest_stipple = 0.12F;

/* A highlight starts at this cosine to a light. The second is how far it overshoots bare paper. */
static const float gleam_cosine = 0.8F, gleam_strength = 1.3F;

/* In spacings: the least length over which a stroke thins away, that of a dot, and how far one strays. */
static const double taper = 1.6, dot_length = 0.3, dot_scatter = 0.2;

/* So strokes fade just before the outline, where it is not sure which side of the surface is seen. */
static const double widest_per_cosine = 4.5;

/* In thousandths of the picture: how far lines are lifted, and how deep one must lie to be surely out of sight. */
static const double lift = 1.5, buried_depth = 8;

/* How a sample is seen. */
struct hg_hatch_sighting {
    struct hg_screen_point place;
    double width;   /* of its level in the picture, in spacings; 0 if it is not seen */
    double stretch; /* of a length along the stroke, in pixels to the model's unit */
    float darkness;
};

static uint32_t value_near(const struct hg_hatcher *hatcher, const struct hg_run_index *index, double x, double y)
{
    const struct hg_camera *camera = hatcher->lighting.camera;
    return hg_run_index_at(index, (uint32_t)hg_cell(x, (int)camera->width), (uint32_t)hg_cell(y, (int)camera->height));
}

/* What is plainly behind something else need not be handed on. The rest is hidden exactly, as any line is. */
static bool is_buried(const struct hg_hatcher *hatcher, struct hg_screen_point place)
{
    const struct hg_camera *camera = hatcher->lighting.camera;
    const double reach = 1 + 0.7 * hatcher->spacing;
    const double limit = place.nearness + (4 * reach + buried_depth * hg_camera_unit(camera)) *
                                              hg_camera_depth_step(camera, place.nearness);
    for (int k = 0; k < 5; k++) {
        const double x = hg_cell(place.x + (k == 1 ? reach : k == 2 ? -reach : 0), (int)camera->width) + 0.5;
        const double y = hg_cell(place.y + (k == 3 ? reach : k == 4 ? -reach : 0), (int)camera->height) + 0.5;
        if (!(hg_slope_at(hatcher->slopes[value_near(hatcher, &hatcher->faces, x, y) + 1U], x, y) > limit))
            return false;
    }
    return true;
}

static float share_of_light(const struct hg_hatcher *hatcher, size_t light, struct hg_screen_point place)
{
    const struct hg_shadows *shadows = hatcher->lighting.shadows;
    const double reach = 0.3 * hatcher->spacing;
    for (size_t k = 0; shadows && k < shadows->light_count; k++) {
        if (shadows->lights[k] != light)
            continue;
        unsigned depth = 0;
        for (int i = 0; i < 4; i++)
            depth += hg_shadow_depth(value_near(hatcher, &hatcher->shadows, place.x + (i % 2 ? reach : -reach),
                                                place.y + (i / 2 ? reach : -reach)),
                                     k);
        return 1 - (float)depth / (4 * HG_SAMPLES);
    }
    return 1;
}

static float darkness_at(const struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke,
                         const struct hg_hatch_sample *sample, double side, struct hg_screen_point place)
{
    const struct hg_lighting *lighting = &hatcher->lighting;
    if (sample->face == HG_NONE)
        return ground_darkness * (1 - share_of_light(hatcher, lighting->shadows->lights[0], place));

    float light = ambient;
    float gleam = 0;
    for (size_t i = 0; i < hg_light_count(lighting); i++) {
        const struct hg_ray ray = hg_light_at(lighting, i, sample->position);
        const float cosine = (float)(side * hg_dot(sample->normal, ray.toward));
        if (!(cosine > 0))
            continue;
        const float share = share_of_light(hatcher, i, place);
        light += cosine * ray.intensity * (light_in_shadow + (1 - light_in_shadow) * share);
        gleam = fmaxf(gleam, share * ray.intensity * hg_saturate((cosine - gleam_cosine) / (1 - gleam_cosine)));
    }

    /* However dark its colour, a round thing has a highlight. A flat would lose all its colour to one. */
    const float albedo = hatcher->albedos[lighting->scene->mesh.parts[sample->face]];
    const float bared = stroke->is_on_curve ? hg_saturate(gleam * gleam * gleam_strength) : 0;
    return 1 - (albedo + bared * (1 - albedo)) * hg_saturate(light);
}

static struct hg_hatch_sighting look_at(const struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke,
                                        size_t index)
{
    const struct hg_camera *camera = hatcher->lighting.camera;
    const struct hg_hatch_sample *sample = &hatcher->samples.items[index];
    const struct hg_vec3 seen = hg_camera_to_eye(camera, sample->position);
    struct hg_hatch_sighting sighting = {.width = 0};
    if (!(seen.z > camera->view.near))
        return sighting;
    sighting.place = hg_camera_to_screen(camera, seen);
    const double margin = hg_line_margin(camera);
    if (!(fabs(2 * sighting.place.x - camera->width) < camera->width + 2 * margin &&
          fabs(2 * sighting.place.y - camera->height) < camera->height + 2 * margin))
        return sighting;

    const struct hg_vec3 ray = hg_normalize(hg_camera_ray(camera, sample->position));
    const struct hg_vec3 way =
        hg_normalize(hg_sub(sample[index + 1 < hatcher->samples.count].position, (sample - (index > 0))->position));
    const double facing = hg_dot(sample->normal, ray);
    const double length = sqrt(1.0001 - hg_dot(way, ray) * hg_dot(way, ray));
    const double scale = hg_camera_scale_at(camera, sighting.place.nearness);
    const double width =
        fmin(stroke->spacing * sample->room * scale * fmin(fabs(facing) / length, 1) / hatcher->spacing,
             (stroke->is_on_curve ? 1 : 3) * widest_per_cosine * fabs(facing));
    if (!(width > HG_CLOSEST_HATCHING) || is_buried(hatcher, sighting.place))
        return sighting;

    sighting.width = width;
    sighting.stretch = scale * length;
    sighting.darkness = (float)hatcher->settings[stroke->object].darkness *
                        darkness_at(hatcher, stroke, sample, facing > 0 ? -1 : 1, sighting.place);
    return sighting;
}

static float weigh(const struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke,
                   struct hg_hatch_sighting sighting)
{
    if (sighting.width == 0)
        return 0;
    const float *levels = starts[hatcher->settings[stroke->object].kind][stroke->family];
    const float octave = fminf(log2f((float)sighting.width), 2);
    const float start =
        octave < 1 ? levels[0] + octave * (levels[1] - levels[0]) : levels[1] + (octave - 1) * (levels[2] - levels[1]);
    const float excess = sighting.darkness - start - raggedness * hg_random_signed(stroke->seed, 0);
    return hg_saturate(excess / swelling) * (0.7F + 0.3F * hg_saturate(sighting.darkness)) *
           hg_ease((float)(sighting.width / HG_CLOSEST_HATCHING - 1) / 0.3F);
}

/* A hand does not lift the pen for each ripple of the surface. */
static struct hg_hatch_sighting steadied(const struct hg_hatch_sighting *sightings, size_t index, size_t count)
{
    struct hg_hatch_sighting own = sightings[index];
    float sums[3] = {0, 0, 0};
    for (size_t i = index - HG_MIN(index, STEADYING); own.width > 0 && i < HG_MIN(index + STEADYING + 1, count); i++) {
        const float weight = sightings[i].width > 0 ? STEADYING + 1 - fabsf((float)i - (float)index) : 0;
        sums[0] += weight;
        sums[1] += weight * sightings[i].darkness;
        sums[2] += weight * (float)sightings[i].width;
    }
    if (own.width > 0) {
        own.darkness = sums[1] / sums[0];
        own.width = fmin(sums[2] / sums[0], 3 * own.width - 2 * HG_CLOSEST_HATCHING);
    }
    return own;
}

static void draw_line(struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke)
{
    const size_t count = hatcher->samples.count;
    const struct hg_hatch_sample *samples = hatcher->samples.items;
    struct hg_trail_point *points = hatcher->points.items;
    struct hg_hatch_sighting *sightings = hatcher->sightings.items;
    for (size_t i = 0; i < count; i++)
        sightings[i] = look_at(hatcher, stroke, i);

    double scale = 0;
    for (size_t i = 0; i < count; i++) {
        const struct hg_hatch_sighting sighting = steadied(sightings, i, count);
        const bool is_free = (i == 0 && stroke->is_free[0]) || (i + 1 == count && stroke->is_free[1]);
        points[i] = (struct hg_trail_point){samples[i].position, is_free ? 0 : weigh(hatcher, stroke, sighting),
                                            samples[i].face};
        scale = points[i].weight > 0
                    ? fmax(scale, hg_camera_scale_at(hatcher->lighting.camera, sighting.place.nearness))
                    : scale;
    }
    if (scale == 0)
        return;

    for (size_t k = 1; k + 1 < 2 * count; k++) {
        struct hg_trail_point *point = &points[k < count ? k : 2 * count - 2 - k];
        const struct hg_trail_point *before = k < count ? point - 1 : point + 1;
        if (point->weight > before->weight)
            point->weight =
                (float)fmin(point->weight, before->weight + scale * hg_distance(point->position, before->position) /
                                                                (taper * hatcher->spacing));
    }
    hg_trail_start(&hatcher->trail, stroke->object, HG_HATCH, lift * hg_camera_unit(hatcher->lighting.camera) / scale);
    hg_trail_through(&hatcher->trail, points, count, 0.02 * hatcher->spacing / scale);
}

static void draw_dot(struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke,
                     const struct hg_hatch_sample *ends, double number, float weight)
{
    const struct hg_camera *camera = hatcher->lighting.camera;
    const struct hg_vec3 step = hg_sub(ends[1].position, ends[0].position);
    const double per_spacing = 1 / (ends[1].along - ends[0].along);
    const uint32_t seed = hg_hash(stroke->seed, (uint32_t)(int64_t)number);
    struct hg_vec3 centre = hg_add_scaled(
        ends[0].position, step, per_spacing * (number - ends[0].along + dot_scatter * hg_random_signed(seed, 0)));
    centre = hg_add_scaled(centre, hg_cross(ends[0].normal, step),
                           fabs(per_spacing) * dot_scatter * hg_random_signed(seed, 1));

    const double pixel = (camera->parallel ? 1 : hg_camera_to_eye(camera, centre).z / camera->focus) / camera->scale;
    const struct hg_vec3 half = hg_scale(hg_normalize(step), dot_length / 2 * hatcher->spacing * pixel);
    hg_trail_start(&hatcher->trail, stroke->object, HG_HATCH, lift * hg_camera_unit(camera) * pixel);
    hg_trail_to(&hatcher->trail, (struct hg_trail_point){hg_sub(centre, half), weight, ends[0].face});
    hg_trail_to(&hatcher->trail, (struct hg_trail_point){hg_add(centre, half), weight, ends[1].face});
}

/* A dot can stand at each whole number along a stroke. Steps of the golden ratio rank those evenly for any tone. */
static void draw_dots(struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke)
{
    const double golden = 0.6180339887;
    for (size_t i = 0; i + 1 < hatcher->samples.count; i++) {
        const struct hg_hatch_sample *ends = &hatcher->samples.items[i];
        const struct hg_hatch_sighting sighting = look_at(hatcher, stroke, i);
        const double low = fmin(ends[0].along, ends[1].along);
        const double high = fmax(ends[0].along, ends[1].along);
        if (sighting.width == 0 || !(high > low) || !(fabs(high) < 1e15))
            continue;

        /* Both in the picture, in spacings: to the next stroke that is drawn, and to the next place for a dot. */
        const double aside = HG_CLOSEST_HATCHING * exp2(fmod(log2(sighting.width / HG_CLOSEST_HATCHING), 1));
        const double onward =
            sighting.stretch * hg_distance(ends[0].position, ends[1].position) / (high - low) / hatcher->spacing;
        const double stride = exp2(hg_clamp(floor(-log2(onward)), 0, 40));
        const double share = pow(hg_saturate((sighting.darkness - lightest_stipple) / (1 - lightest_stipple)), 1.2) *
                             aside * onward * stride * 1.2;
        for (int64_t k = (int64_t)ceil(low / stride); (double)k * stride < high; k++) {
            const double rank = (double)k * stride * golden + hg_random(stroke->seed, 1);
            const float weight = hg_saturate((float)(share - (rank - floor(rank))) / 0.1F) *
                                 hg_ease((float)(sighting.width / HG_CLOSEST_HATCHING - 1) / 0.3F);
            if (weight > 0)
                draw_dot(hatcher, stroke, ends, (double)k * stride, weight);
        }
    }
}

void hg_hatch_draw(struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke)
{
    if (hatcher->samples.count > 1 && HG_RESERVE(&hatcher->scratch, &hatcher->points, hatcher->samples.count) &&
        HG_RESERVE(&hatcher->scratch, &hatcher->sightings, hatcher->samples.count))
        (hatcher->settings[stroke->object].kind == HG_STIPPLE ? draw_dots : draw_line)(hatcher, stroke);
    hatcher->trail.arena->failed |= hatcher->scratch.failed;
    hatcher->samples.count = 0;
}
