#include "stamp/probe.h"

/* In radii. Those near the middle count for more, and no two share a row or a column. */
static const struct tap {
    float x, y, weight;
} taps[] = {{0, 0, 0.15F},
            {0.41F, 0.12F, 0.1F},
            {-0.12F, 0.41F, 0.1F},
            {-0.41F, -0.12F, 0.1F},
            {0.12F, -0.41F, 0.1F},
            {0.93F, -0.24F, 0.05625F},
            {0.83F, 0.52F, 0.05625F},
            {0.24F, 0.93F, 0.05625F},
            {-0.52F, 0.83F, 0.05625F},
            {-0.93F, 0.24F, 0.05625F},
            {-0.83F, -0.52F, 0.05625F},
            {-0.24F, -0.93F, 0.05625F},
            {0.52F, -0.83F, 0.05625F}};

/* A surface that is this many radii before or behind a particle is another one. */
static const double depth_in_radii = 3;

struct hg_probe hg_probe_make(const struct hg_scene *scene, const struct hg_camera *camera, const struct hg_runs *faces,
                              struct hg_arena *arena)
{
    uint32_t *pixels = HG_NEW_RAW(arena, uint32_t, (size_t)faces->width * faces->height);
    struct hg_slope *slopes = HG_NEW_RAW(arena, struct hg_slope, scene->mesh.triangle_count);
    bool *is_known = HG_NEW(arena, bool, scene->mesh.triangle_count);
    for (uint32_t y = 0; y < faces->height && !arena->failed; y++)
        for (size_t run = faces->rows[y]; run < faces->rows[y + 1]; run++) {
            const uint32_t face = faces->values[run];
            const size_t end = hg_runs_end(faces, y, run);
            for (size_t x = faces->starts[run]; x < end; x++)
                pixels[(size_t)y * faces->width + x] = face;
            if (face == HG_NONE || is_known[face])
                continue;
            slopes[face] = hg_camera_slope(camera, hg_mesh_plane(&scene->mesh, face));
            is_known[face] = true;
        }
    return (struct hg_probe){scene, camera, .faces = pixels, .slopes = slopes};
}

/* A particle's own surface around it. */
struct own {
    uint32_t face, object;
    struct hg_screen_point centre;
    struct hg_slope slope;
    double tolerance; /* in nearness */
};

/* From 1 if a pixel shows the particle's surface, which may have curved or run on flat, to 0. */
static float likeness(const struct hg_probe *probe, const struct own *own, int x, int y)
{
    const uint32_t face = probe->faces[(size_t)y * probe->camera->width + (size_t)x];
    if (face == HG_NONE || own->face == HG_NONE)
        return face == own->face ? 1 : 0;
    if (hg_scene_object_of(probe->scene, face) != own->object ||
        (probe->stacking->is_ordered && hg_stacking_compare(probe->stacking, face, own->face) != 0))
        return 0;

    const double seen = hg_slope_at(probe->slopes[face], x + 0.5, y + 0.5);
    const double gap =
        HG_MIN(fabs(seen - own->centre.nearness), fabs(seen - hg_slope_at(own->slope, x + 0.5, y + 0.5)));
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

    struct hg_sighting sighting = {0};
    float total = 0;
    for (const struct tap *tap = taps; tap < taps + HG_COUNT(taps); tap++) {
        const int x = hg_cell(centre.x + radius * tap->x, (int)image->width);
        const int y = hg_cell(centre.y + radius * tap->y, (int)image->height);
        float weight = tap->weight * likeness(probe, &own, x, y);

        if (weight == 0)
            continue;

        const uint8_t *pixel = image->pixels + (size_t)y * hg_image_row_size(image) + (size_t)x * image->channels;
        weight *= image->channels == 4 ? (float)pixel[3] / UINT8_MAX : 1;
        sighting.share += weight;
        weight *=
            tap->weight * tap->weight * tap->weight; /* the colour is mostly the middle's, or the picture would blur */
        total += weight;
        sighting.colour = glms_vec3_muladds((vec3s){{pixel[0], pixel[1], pixel[2]}}, weight, sighting.colour);
    }
    sighting.colour = glms_vec3_divs(sighting.colour, UINT8_MAX * HG_MAX(total, 1e-20F));
    return sighting;
}
