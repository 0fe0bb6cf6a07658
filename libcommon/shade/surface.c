#include "shade/surface.h"

#include "base/lanes.h"

struct hg_surface_view hg_surface_look(const struct hg_solid_shader *shader, const struct hg_camera *camera)
{
    const struct hg_vec3 axes[3] = {camera->right, camera->up, camera->forward};
    struct hg_surface_view view = {shader, camera, .lens = hg_lens_of(camera)};
    for (int k = 0; k < 3; k++)
        view.axes[k] = (vec3s){{(float)axes[k].x, (float)axes[k].y, (float)axes[k].z}};
    return view;
}

static void set_corners(hg_corner_floats corners[3], struct hg_vec3 vector)
{
    corners[0] = (hg_corner_floats){0} + (float)vector.x;
    corners[1] = (hg_corner_floats){0} + (float)vector.y;
    corners[2] = (hg_corner_floats){0} + (float)vector.z;
}

void hg_surface_see(const struct hg_surface_view *view, const struct hg_solid_material *material, uint32_t face,
                    struct hg_seen_face *seen)
{
    const struct hg_mesh *mesh = &view->shader->scene->mesh;
    hg_corner_floats normals[3];
    hg_facing_find(mesh, &view->lens, face, &seen->facing);
    if (material->shader == HG_SHADER_FLAT) {
        set_corners(seen->facing.places, hg_facing_place(view->camera, view->shader->centres[mesh->polygons[face]]));
        set_corners(normals, hg_normalize(hg_mesh_plane(mesh, face).normal));
    } else {
        const struct hg_corner_normals *own = &view->shader->normals[face];
        for (int k = 0; k < 3; k++)
            normals[k] = (hg_corner_floats){own->corners[0][k], own->corners[1][k], own->corners[2][k]};
    }

    const float side = seen->facing.is_back ? -1 : 1;
    for (int k = 0; k < 3; k++)
        seen->normals[k] =
            side * (normals[0] * view->axes[k].x + normals[1] * view->axes[k].y + normals[2] * view->axes[k].z);
    seen->has_colours = false;
}

/* Gives each stretch its place in the ring. New faces take the next places, and their count is returned. */
static unsigned find_slots(const struct hg_batch *batch, struct hg_face_memory *memory, struct hg_seen_face **seen)
{
    /* New faces come at random, so this has no branch. One that the batch might write over counts as new. */
    const unsigned first = memory->next;
    unsigned count = 0;
    for (int i = 0; i < batch->count; i++) {
        const uint32_t face = batch->stretches[i].face;
        const unsigned next = (first + count) % HG_FACES_REMEMBERED;
        uint16_t *slot = &memory->slots[face * 0x9e3779b1U >> (32 - HG_FACE_HASH_BITS)];
        const bool is_doomed = (*slot - next) % HG_FACES_REMEMBERED <= (unsigned)(batch->count - i);
        const unsigned is_new = is_doomed | (memory->numbers[*slot] != face + 1);
        const unsigned found = *slot ^ ((*slot ^ next) & -is_new);
        memory->numbers[found] = face + 1;
        *slot = (uint16_t)found;
        seen[i] = &memory->ring[found];
        count += is_new;
    }
    memory->next = (uint16_t)((first + count) % HG_FACES_REMEMBERED);
    return count;
}

void hg_surface_recall(const struct hg_surface_view *view, const struct hg_batch *batch, struct hg_face_memory *memory,
                       struct hg_seen_face **seen)
{
    const struct hg_mesh *mesh = &view->shader->scene->mesh;
    const struct hg_solid_material *material = &view->shader->materials[batch->part];
    const unsigned first = memory->next;
    const unsigned count = find_slots(batch, memory, seen);

    /* Faces that are neighbours in a row lie far apart in memory, so all are sent for before any is needed. */
    uint32_t faces[HG_SPAN_LENGTH];
    for (unsigned i = 0; i < count; i++) {
        faces[i] = memory->numbers[(first + i) % HG_FACES_REMEMBERED] - 1;
        __builtin_prefetch(&mesh->triangles[faces[i]]);
        for (int corner = 0; corner < 3 && material->shader != HG_SHADER_FLAT; corner += 2)
            __builtin_prefetch(&view->shader->normals[faces[i]].corners[corner][corner]);
    }
    for (unsigned i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            __builtin_prefetch(&mesh->positions[mesh->triangles[faces[i]].corners[k]]);
    for (unsigned i = 0; i < count; i++)
        hg_surface_see(view, material, faces[i], &memory->ring[(first + i) % HG_FACES_REMEMBERED]);
}

/* The weights of a face's corners at eight points. */
struct lane_weights {
    hg_floats corners[3];
};

/* As hg_weights_at. The points are counted from the weights' origin. */
HG_INLINE void weigh(const struct hg_local_weights *local, const hg_floats *x, const hg_floats *y,
                     struct lane_weights *weights)
{
    hg_floats parts[3];
    for (int k = 0; k < 3; k++) {
        const hg_floats part = local->per_x[k] * *x + (local->per_y[k] * *y + local->at_origin[k]);
        parts[k] = (hg_floats)((hg_integers)part & (part > 0)) + HG_LEAST_PART;
    }

    const hg_floats scale = 1 / (parts[0] + parts[1] + parts[2]);
    for (int k = 0; k < 3; k++)
        weights->corners[k] = parts[k] * scale;
}

/* At the centres of the pixels from (x, y) to the right. */
HG_INLINE void weigh_pixels(const struct hg_local_weights *local, int x, int y, struct lane_weights *weights)
{
    const hg_floats centres = {0.5F, 1.5F, 2.5F, 3.5F, 4.5F, 5.5F, 6.5F, 7.5F};
    const hg_floats across = centres + ((float)x - local->origin[0]);
    const hg_floats down = ((float)y + 0.5F - local->origin[1]) - (hg_floats){0};
    weigh(local, &across, &down, weights);
}

HG_INLINE void blend(const struct lane_weights *weights, const hg_corner_floats corners[3],
                     float values[3][HG_SURFACE_ROOM], int first)
{
    for (int k = 0; k < 3; k++)
        HG_LANES_OF(&values[k][first]) = weights->corners[0] * corners[k][0] + weights->corners[1] * corners[k][1] +
                                         weights->corners[2] * corners[k][2];
}

/* What a batch's pixels are to get from their faces' corners: those of these that are not NULL. */
struct blends {
    float (*places)[HG_SURFACE_ROOM], (*normals)[HG_SURFACE_ROOM], (*colours)[HG_SURFACE_ROOM];
};

/* Most stretches are shorter than a vector. What is written past the end of one, the next one writes over. */
HG_VECTORISED static void blend_batch(const struct hg_batch *batch, struct hg_seen_face *const *seen,
                                      struct blends blends)
{
    int first = 0;
    for (int i = 0; i < batch->count; first += batch->stretches[i++].count) {
        const struct hg_seen_face *face = seen[i];
        for (int done = 0; done < batch->stretches[i].count; done += HG_SURFACE_LANES) {
            struct lane_weights weights;
            weigh_pixels(&face->facing.weights, batch->stretches[i].x + done, batch->y, &weights);
            if (blends.places)
                blend(&weights, face->facing.places, blends.places, first + done);
            if (blends.normals)
                blend(&weights, face->normals, blends.normals, first + done);
            if (blends.colours)
                blend(&weights, face->colours, blends.colours, first + done);
        }
    }
}

void hg_surface_find(const struct hg_batch *batch, struct hg_seen_face *const *seen, struct hg_surface_span *surface)
{
    surface->count = batch->pixel_count;
    blend_batch(batch, seen,
                (struct blends){.places = surface->has_places ? surface->place : NULL, .normals = surface->normal});
}

void hg_surface_blend(const struct hg_batch *batch, struct hg_seen_face *const *seen, float colours[3][HG_SURFACE_ROOM])
{
    blend_batch(batch, seen, (struct blends){.colours = colours});
}

HG_VECTORISED static void probe(const struct hg_seen_face *seen, int x, int y, float step,
                                struct hg_surface_span *surface)
{
    const hg_floats across = step * (hg_floats){0, 1, 0, -1} + ((float)x + 0.5F - seen->facing.weights.origin[0]);
    const hg_floats down = step * (hg_floats){1, 0, -1, 0} + ((float)y + 0.5F - seen->facing.weights.origin[1]);
    struct lane_weights weights;
    weigh(&seen->facing.weights, &across, &down, &weights);
    if (surface->has_places)
        blend(&weights, seen->facing.places, surface->place, surface->count);
    blend(&weights, seen->normals, surface->normal, surface->count);
    surface->count += HG_SURFACE_PROBES;
}

void hg_surface_probe(const struct hg_seen_face *seen, int x, int y, float step, struct hg_surface_span *surface)
{
    probe(seen, x, y, step, surface);
}
