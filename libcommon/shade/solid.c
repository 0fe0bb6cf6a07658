#include "shade/solid.h"

#include "paint/formulas.h"

/* In pixels: how far aside the light is looked at, to learn how fast it changes. */
static const float probe_step = 0.25F;

struct hg_solid_view hg_solid_look(const struct hg_solid_shader *shader, const struct hg_camera *camera,
                                   struct hg_arena *arena)
{
    struct hg_solid_view view = {shader, .camera = camera};
    for (size_t i = 0; i < HG_COUNT(view.lamps); i++)
        view.lamps[i] = hg_lamps_make(&(struct hg_lighting){shader->scene, camera, (enum hg_stand_in)i}, arena);
    return view;
}

/* A span on its way. It starts with the colours of the sides that are seen. */
struct work {
    const struct hg_solid_view *view;
    const struct hg_finish *finish;
    struct hg_surface_view surfaces;
    const uint32_t *faces;
    struct hg_span *span;
};

static void find_surface(const struct work *work, double dx, double dy, struct hg_surface_span *surface)
{
    surface->count = work->span->count;
    hg_surface_find(&work->surfaces, work->faces, work->span->x + 0.5 + dx, work->span->y + 0.5 + dy, surface);
}

HG_VECTORISED static void apply_light(const struct hg_phong_span *restrict sums, float ambient, float specular,
                                      struct hg_span *restrict span)
{
    const int count = span->count;
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < count; i++)
            span->colour[c][i] = lit_colour(span->colour[c][i], ambient, sums->diffuse[i], specular * sums->glint[i]);
}

static void light_surface(const struct work *work, const struct hg_surface_span *surface, double specular,
                          struct hg_span *span)
{
    const struct hg_solid_settings *settings = work->finish->settings;
    struct hg_phong_span sums;
    hg_lamps_phong(&work->view->lamps[HG_KEY_AND_FILL], surface, (float)settings->shininess, &sums);
    apply_light(&sums, (float)settings->ambient, (float)specular, span);
}

static void shade_flat(const struct work *work)
{
    const struct hg_mesh *mesh = work->surfaces.mesh;
    const struct hg_camera *camera = work->view->camera;
    struct hg_surface_span surface;
    struct hg_plane plane = {0};
    surface.count = work->span->count;
    for (int i = 0; i < surface.count; i++) {
        const uint32_t face = work->faces[i];
        if (i == 0 || face != work->faces[i - 1]) {
            const double side = hg_surface_face(&work->surfaces, face)->is_back ? -1 : 1;
            plane = (struct hg_plane){
                hg_surface_place(camera, work->view->shader->centres[mesh->polygons[face]]),
                hg_surface_direction(camera, hg_scale(hg_normalize(hg_mesh_plane(mesh, face).normal), side))};
        }
        hg_surface_set(&surface, i, plane.point, plane.normal);
    }
    light_surface(work, &surface, 0, work->span);
}

static void light_corners(const struct work *work, const struct hg_seen_face *seen, struct hg_span *corners)
{
    struct hg_surface_span surface;
    surface.count = corners->count = 3;
    for (int corner = 0; corner < 3; corner++)
        for (int k = 0; k < 3; k++) {
            surface.place[k][corner] = seen->places[corner][k];
            surface.normal[k][corner] = seen->normals[corner][k];
            corners->colour[k][corner] = work->finish->colours[seen->is_back].raw[k];
        }
    light_surface(work, &surface, work->finish->settings->specular, corners);
}

static void shade_gouraud(const struct work *work)
{
    struct hg_span *span = work->span;
    struct hg_span corners;
    const struct hg_seen_face *seen = NULL;
    for (int i = 0; i < span->count; i++) {
        if (!seen || work->faces[i] != work->faces[i - 1]) {
            seen = hg_surface_face(&work->surfaces, work->faces[i]);
            light_corners(work, seen, &corners);
        }
        const struct hg_vec3 weights = hg_weights_at(&seen->weights, span->x + i + 0.5, span->y + 0.5);
        for (int c = 0; c < 3; c++) {
            const float *own = corners.colour[c];
            span->colour[c][i] =
                (float)hg_dot(weights, (struct hg_vec3){hg_saturate(own[0]), hg_saturate(own[1]), hg_saturate(own[2])});
        }
    }
}

static void shade_phong(const struct work *work)
{
    struct hg_surface_span surface;
    find_surface(work, 0, 0, &surface);
    light_surface(work, &surface, work->finish->settings->specular, work->span);
}

/* How much the cosine changes across one pixel of the span. At the rim of a face, only one way along each axis is open.
 */
static float spread_at(const struct work *work, int i)
{
    struct hg_surface_span surface;
    float changes[2] = {0, 0};
    surface.count = 1;
    for (int k = 0; k < 4; k++) {
        const double way = k < 2 ? probe_step : -probe_step;
        float cosine = 0;
        hg_surface_find(&work->surfaces, work->faces + i, work->span->x + i + 0.5 + way * (k % 2),
                        work->span->y + 0.5 + way * (1 - k % 2), &surface);
        hg_lamps_cosine(&work->view->lamps[HG_KEY_LIGHT], &surface, &cosine);
        changes[k % 2] = fmaxf(changes[k % 2], fabsf(cosine - work->span->shade[i]));
    }
    return (changes[0] + changes[1]) / probe_step;
}

/* Only a pixel that is near the edge of a band needs its spread. Its neighbours in the span say how near is near. */
static void shade_toon(const struct work *work)
{
    const struct hg_tones *tones = &work->finish->tones;
    struct hg_span *span = work->span;
    struct hg_surface_span surface;
    find_surface(work, 0, 0, &surface);
    hg_lamps_cosine(&work->view->lamps[HG_KEY_LIGHT], &surface, span->shade);

    for (int i = 0; i < span->count; i++) {
        const float change = fabsf(span->shade[HG_MIN(i + 1, span->count - 1)] - span->shade[HG_MAX(i - 1, 0)]);
        const bool is_even = hg_tones_are_even(tones, span->shade[i], 0.04F + change);
        const vec3s level = hg_tones_level(tones, span->shade[i], is_even ? 0 : spread_at(work, i));
        for (int c = 0; c < 3; c++)
            span->colour[c][i] *= level.raw[c];
    }
}

static void shade_matte(const struct work *work)
{
    const struct hg_finish *finish = work->finish;
    const float factors[2] = {(float)finish->settings->warm_factor, (float)finish->settings->cool_factor};
    const float wrap = finish->settings->blend == HG_BLEND_GOOCH ? 1.0F : 0.0F;
    struct hg_span *span = work->span;
    struct hg_surface_span surface;
    find_surface(work, 0, 0, &surface);
    hg_lamps_cosine(&work->view->lamps[HG_SHOULDER_LIGHT], &surface, span->shade);

    for (int c = 0; c < 3; c++)
        for (int i = 0; i < span->count; i++)
            span->colour[c][i] =
                matte_colour(matte_end(span->colour[c][i], finish->warm.raw[c], factors[0]),
                             matte_end(span->colour[c][i], finish->cool.raw[c], factors[1]), span->shade[i], wrap);
}

void hg_solid_shade(const struct hg_solid_view *view, const uint32_t *faces, struct hg_face_memory *memory,
                    struct hg_span *span)
{
    static void (*const shaders[])(const struct work *) = {[HG_SHADER_FLAT] = shade_flat,
                                                           [HG_SHADER_GOURAUD] = shade_gouraud,
                                                           [HG_SHADER_PHONG] = shade_phong,
                                                           [HG_SHADER_TOON] = shade_toon,
                                                           [HG_SHADER_MATTE] = shade_matte};

    const struct hg_mesh *mesh = &view->shader->scene->mesh;
    const struct hg_finish *finish = &view->shader->finishes[mesh->parts[faces[0]]];
    const struct work work = {view, finish, {mesh, view->camera, view->shader->normals, memory}, faces, span};
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < span->count; i++)
            span->colour[c][i] = finish->colours[0].raw[c];
    for (int i = 0; i < span->count && finish->has_two_colours; i++)
        for (int c = 0; c < 3; c++)
            span->colour[c][i] = finish->colours[hg_surface_face(&work.surfaces, faces[i])->is_back].raw[c];
    shaders[finish->shader](&work);
}
