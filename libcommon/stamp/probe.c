#include "stamp/probe.h"

/* In radii; no two share a row or a column. The colour is mostly the middle's, or the picture would blur. */
static const struct tap {
    float x, y, say;
} taps[] = {{0, 0, 20},          {0.5F, 0.13F, 5},    {-0.13F, 0.5F, 5}, {-0.5F, -0.13F, 5}, {0.13F, -0.5F, 5},
            {0.93F, -0.24F, 1},  {0.83F, 0.62F, 1},   {0.24F, 0.93F, 1}, {-0.62F, 0.83F, 1}, {-0.93F, 0.24F, 1},
            {-0.83F, -0.62F, 1}, {-0.24F, -0.93F, 1}, {0.62F, -0.83F, 1}};

/* A surface that is this many radii before or behind a particle is another one. */
static const double depth_in_radii = 3;

struct hg_probed_face {
    struct hg_slope slope;
    uint32_t object_after; /* its object + 1 */
};

struct hg_probe hg_probe_make(const struct hg_scene *scene, const struct hg_camera *camera, const struct hg_runs *faces,
                              struct hg_arena *arena)
{
    uint32_t *pixels = HG_NEW_RAW(arena, uint32_t, (size_t)faces->width * faces->height);
    struct hg_probed_face *seen = HG_NEW(arena, struct hg_probed_face, scene->mesh.triangle_count);
    for (uint32_t y = 0; y < faces->height && !arena->failed; y++)
        for (size_t run = faces->rows[y]; run < faces->rows[y + 1]; run++) {
            const uint32_t face = faces->values[run];
            const size_t end = hg_runs_end(faces, y, run);
            for (size_t x = faces->starts[run]; x < end; x++)
                pixels[(size_t)y * faces->width + x] = face;
            if (face != HG_NONE && !seen[face].object_after)
                seen[face] = (struct hg_probed_face){hg_camera_slope(camera, hg_mesh_plane(&scene->mesh, face)),
                                                     hg_scene_object_of(scene, face) + 1};
        }
    return (struct hg_probe){scene, camera, .faces = pixels, .seen = seen};
}

/* A particle's own surface around it. */
struct own {
    uint32_t face, object;
    struct hg_screen_point centre;
    struct hg_slope slope;
    double tolerance; /* in nearness */
};

/* From 1 if a pixel shows the particle's surface, which may have curved or run on flat, to 0. */
static float likeness(const struct hg_probe *probe, const struct own *own, uint32_t face, int x, int y)
{
    if (face == HG_NONE || own->face == HG_NONE)
        return face == own->face ? 1 : 0;
    if (probe->seen[face].object_after != own->object + 1 ||
        (probe->stacking->is_ordered && hg_stacking_compare(probe->stacking, face, own->face) != 0))
        return 0;

    const double seen = hg_slope_at(probe->seen[face].slope, x + 0.5, y + 0.5);
    const double run_on = hg_slope_at(own->slope, x + 0.5, y + 0.5);
    const double doubt =
        fabs(run_on - own->centre.nearness) / 6; /* a plane that is edge on sweeps through every depth */
    const double gap = HG_MIN(fabs(seen - own->centre.nearness), fabs(seen - run_on) + doubt);
    return hg_saturate((float)(2 - 2 * gap / own->tolerance));
}

struct hg_sighting hg_probe_disc(const struct hg_probe *probe, uint32_t face, struct hg_screen_point centre,
                                 double radius)
{
    const struct hg_image *image = probe->image;
    struct own own = {face, .centre = centre};
    if (face != HG_NONE) {
        own.object = hg_scene_object_of(probe->scene, face);
        own.slope = hg_camera_slope(probe->camera, hg_mesh_plane(&probe->scene->mesh, face));
        own.tolerance = depth_in_radii * radius * hg_camera_depth_step(probe->camera, centre.nearness);
    }

    /* The pixels lie far apart in memory, so all are sent for before any is needed. */
    const uint8_t *pixels[HG_COUNT(taps)];
    int xs[HG_COUNT(taps)];
    int ys[HG_COUNT(taps)];
    uint32_t faces[HG_COUNT(taps)];
    for (size_t i = 0; i < HG_COUNT(taps); i++) {
        xs[i] = hg_cell(centre.x + radius * taps[i].x, (int)image->width);
        ys[i] = hg_cell(centre.y + radius * taps[i].y, (int)image->height);
        faces[i] = probe->faces[(size_t)ys[i] * image->width + (size_t)xs[i]];
        pixels[i] = image->pixels + (size_t)ys[i] * hg_image_row_size(image) + (size_t)xs[i] * image->channels;
        __builtin_prefetch(pixels[i]);
        __builtin_prefetch(&probe->seen[faces[i] == HG_NONE ? 0 : faces[i]]);
    }

    struct hg_sighting sighting = {0};
    float total = 0;
    for (size_t i = 0; i < HG_COUNT(taps); i++) {
        float weight = likeness(probe, &own, faces[i], xs[i], ys[i]);
        if (weight == 0)
            continue;

        const uint8_t *pixel = pixels[i];
        weight *= image->channels == 4 ? (float)pixel[3] / UINT8_MAX : 1;
        sighting.share += weight;
        weight *= taps[i].say;
        total += weight;
        sighting.colour = glms_vec3_muladds((vec3s){{pixel[0], pixel[1], pixel[2]}}, weight, sighting.colour);
    }
    const size_t tap_count = HG_COUNT(taps);
    sighting.share /= (float)tap_count;
    sighting.colour = glms_vec3_divs(sighting.colour, UINT8_MAX * HG_MAX(total, 1e-20F));
    return sighting;
}
