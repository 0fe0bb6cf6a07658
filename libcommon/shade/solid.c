#include "shade/solid.h"

#include "paint/formulas.h"

#include <string.h>

struct hg_solid_view hg_solid_look(const struct hg_solid_shader *shader, struct hg_lighting lighting,
                                   struct hg_arena *arena)
{
    struct hg_solid_view view = {.surfaces = hg_surface_look(shader, lighting.camera)};
    for (lighting.stand_in = 0; lighting.stand_in < HG_COUNT(view.lamps); lighting.stand_in++)
        view.lamps[lighting.stand_in] = hg_lamps_make(&lighting, arena);
    return view;
}

const struct hg_lamps *hg_solid_lamps(const struct hg_solid_view *view, enum hg_shader shader)
{
    if (shader == HG_SHADER_MATTE)
        return &view->lamps[HG_SHOULDER_LIGHT];
    return &view->lamps[shader == HG_SHADER_TOON ? HG_KEY_LIGHT : HG_KEY_AND_FILL];
}

/* A batch on its way. Its span starts with the colours of the sides that are seen. */
struct solid_work {
    const struct hg_lamps *lamps;
    const struct hg_solid_material *material;
    const struct hg_batch *batch;
    struct hg_seen_face *const *seen; /* by each stretch */
    struct hg_span *span;
    bool is_dressed; /* those may vary over a face */
};

HG_VECTORISED static void apply_light(const struct hg_phong_span *restrict sums, float ambient, float specular,
                                      struct hg_span *restrict span)
{
    const int count = span->count;
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < count; i++)
            span->colour[c][i] = lit_colour(span->colour[c][i], ambient, sums->diffuse[i], specular * sums->glint[i]);
}

static void light_surface(const struct solid_work *work, const struct hg_surface_span *surface, struct hg_span *span)
{
    const struct hg_solid_settings *settings = work->material->settings;
    struct hg_phong_span sums;
    hg_lamps_phong(work->lamps, surface, work->material->specular > 0 ? (float)settings->shininess : 0, &sums);
    apply_light(&sums, (float)settings->ambient, work->material->specular, span);
}

static void shade_phong(const struct solid_work *work)
{
    struct hg_surface_span surface;
    surface.has_places = true;
    hg_surface_find(work->batch, work->seen, &surface);
    light_surface(work, &surface, work->span);
}

/* Lights the corners of faces that have no colours yet, from stretch `first` on. Returns where it had to stop.
 * Where the colour varies, a corner is given what white becomes in its light, and then what black does. */
static int light_corners(const struct solid_work *work, int first)
{
    struct hg_seen_face *faces[HG_SPAN_LENGTH / 3];
    struct hg_surface_span surface;
    struct hg_span corners;
    int count = 0;
    for (; first < work->batch->count && count + 3 <= HG_SPAN_LENGTH; first++) {
        struct hg_seen_face *seen = work->seen[first];
        if (seen->has_colours)
            continue;
        seen->has_colours = true;
        faces[count / 3] = seen;
        for (int corner = 0; corner < 3; corner++, count++)
            for (int k = 0; k < 3; k++) {
                surface.place[k][count] = seen->facing.places[k][corner];
                surface.normal[k][count] = seen->normals[k][corner];
                corners.colour[k][count] =
                    work->is_dressed ? (float)(k == 0) : work->material->colours[seen->facing.is_back].raw[k];
            }
    }

    surface.count = corners.count = count;
    light_surface(work, &surface, &corners);
    for (int i = 0; i < count; i++)
        for (int c = 0; c < 3; c++)
            faces[i / 3]->colours[c][i % 3] =
                work->is_dressed ? corners.colour[c][i] : hg_saturate(corners.colour[c][i]);
    return first;
}

static void shade_gouraud(const struct solid_work *work)
{
    float colours[3][HG_SURFACE_ROOM];
    for (int first = 0; first < work->batch->count;)
        first = light_corners(work, first);
    hg_surface_blend(work->batch, work->seen, colours);
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < work->span->count; i++)
            work->span->colour[c][i] =
                work->is_dressed ? lit_between(work->span->colour[c][i], colours[1][i], colours[0][i]) : colours[c][i];
}

/* As the span's shades. */
static void find_cosines(const struct solid_work *work, struct hg_surface_span *surface)
{
    surface->has_places = work->lamps->any_is_near;
    hg_surface_find(work->batch, work->seen, surface);
    hg_lamps_cosine(work->lamps, surface, work->span->shade);
}

/* Gives some pixels their levels, with the edges of the bands smoothed. `probes` has the surface around each. */
static void smooth_edges(const struct solid_work *work, const int *pixels, struct hg_surface_span *probes)
{
    struct hg_span *span = work->span;
    float cosines[HG_SPAN_LENGTH];
    hg_lamps_cosine(work->lamps, probes, cosines);
    for (const float *near = cosines; near < cosines + probes->count; near += HG_SURFACE_PROBES) {
        const int i = *pixels++;
        const float spread = cosine_spread(span->shade[i], near[0], near[1], near[2], near[3], HG_TOON_PROBE_STEP);
        const vec3s level = hg_tones_level(&work->material->tones, span->shade[i], spread);
        for (int c = 0; c < 3; c++)
            span->colour[c][i] *= level.raw[c];
    }
    probes->count = 0;
}

static void shade_toon(const struct solid_work *work)
{
    const struct hg_batch *batch = work->batch;
    struct hg_span *span = work->span;
    struct hg_surface_span surface;
    bool is_near_edge[HG_SPAN_LENGTH];
    find_cosines(work, &surface);
    hg_tones_apply_even(&work->material->tones, span, is_near_edge);

    int pixels[HG_SPAN_LENGTH / HG_SURFACE_PROBES] = {0};
    int stretch = 0;
    int first = 0; /* of its pixels */
    surface.count = 0;
    for (const bool *near = is_near_edge; (near = memchr(near, true, (size_t)(is_near_edge + span->count - near)));
         near++) {
        const int i = (int)(near - is_near_edge);
        while (first + batch->stretches[stretch].count <= i)
            first += batch->stretches[stretch++].count;
        pixels[surface.count / HG_SURFACE_PROBES] = i;
        hg_surface_probe(work->seen[stretch], batch->stretches[stretch].x + i - first, batch->y, HG_TOON_PROBE_STEP,
                         &surface);
        if (surface.count == HG_SPAN_LENGTH)
            smooth_edges(work, pixels, &surface);
    }
    smooth_edges(work, pixels, &surface);
}

HG_VECTORISED static void apply_tints(const struct hg_solid_material *restrict material, struct hg_span *restrict span)
{
    const float factors[2] = {(float)material->settings->warm_factor, (float)material->settings->cool_factor};
    const float wrap = hg_matte_wrap(material->settings);
    const int count = span->count;
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < count; i++)
            span->colour[c][i] =
                matte_colour(matte_end(span->colour[c][i], material->warm.raw[c], factors[0]),
                             matte_end(span->colour[c][i], material->cool.raw[c], factors[1]), span->shade[i], wrap);
}

static void shade_matte(const struct solid_work *work)
{
    struct hg_surface_span surface;
    find_cosines(work, &surface);
    apply_tints(work->material, work->span);
}

HG_VECTORISED static void fill(struct hg_span *span, int first, int count, vec3s colour)
{
    for (int c = 0; c < 3; c++)
        for (int i = first; i < first + count; i++)
            span->colour[c][i] = colour.raw[c];
}

void hg_solid_shade(const struct hg_solid_view *view, const struct hg_batch *batch, struct hg_face_memory *memory,
                    struct hg_span *span)
{
    static void (*const shaders[])(const struct solid_work *) = {[HG_SHADER_FLAT] = shade_phong,
                                                                 [HG_SHADER_GOURAUD] = shade_gouraud,
                                                                 [HG_SHADER_PHONG] = shade_phong,
                                                                 [HG_SHADER_TOON] = shade_toon,
                                                                 [HG_SHADER_MATTE] = shade_matte};

    const struct hg_solid_material *material = &view->surfaces.shader->materials[batch->part];
    struct hg_seen_face *seen[HG_SPAN_LENGTH];
    hg_surface_recall(&view->surfaces, batch, memory, seen);

    span->count = batch->pixel_count;
    fill(span, 0, span->count, material->colours[0]);
    for (int i = 0, first = 0; i < batch->count && material->has_two_colours; first += batch->stretches[i++].count)
        if (seen[i]->facing.is_back)
            fill(span, first, batch->stretches[i].count, material->colours[1]);

    const struct hg_albedos *albedos = &view->surfaces.shader->albedos;
    struct hg_dressing dressing;
    for (int i = 0, first = 0; i < batch->count && albedos->sides; first += batch->stretches[i++].count)
        if (hg_dressing_of(albedos, batch->stretches[i].face, seen[i]->facing.is_back, &dressing))
            hg_albedo_fill(&dressing, &seen[i]->facing.weights, batch->stretches[i], batch->y, span, first);
    shaders[material->shader](&(struct solid_work){hg_solid_lamps(view, material->shader), material, batch, seen, span,
                                                   albedos->sides != NULL});
}
