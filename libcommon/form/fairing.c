#include "form/fairing.h"

/* In units: the furthest that a vertex moves, and the mean shift below which a region is clean and stays as it is. */
static const double furthest_shift = 0.4 * HG_FAIRING_RADIUS;
static const double least_noise = 0.03;

/*
 * How far each fan lies below the blurred surface. Blurring also shrinks what is curved, but that part varies slowly,
 * so it is what a second blur finds, and is taken off again.
 */
static struct hg_blurred *find_shifts(const struct hg_form *form, struct hg_arena *scratch)
{
    struct hg_blurred *values = HG_NEW(scratch, struct hg_blurred, form->fan_count);
    struct hg_blurred *trends = HG_NEW(scratch, struct hg_blurred, form->fan_count);
    if (scratch->failed)
        return NULL;

    for (size_t i = 0; i < form->fan_count; i++)
        for (int axis = 0; axis < 3; axis++)
            values[i].values[axis] = (float)hg_clamp(hg_coordinate(form->graph.points[i], axis), -1e18, 1e18);
    hg_blur_apply(&form->blur, values, scratch);
    for (size_t i = 0; i < form->fan_count; i++) {
        const struct hg_vec3 mean = {values[i].values[0], values[i].values[1], values[i].values[2]};
        const double shift = hg_dot(hg_sub(mean, form->graph.points[i]), form->normals[i]);
        values[i].values[0] = trends[i].values[0] = (float)hg_clamp(shift, -HG_FAIRING_RADIUS, HG_FAIRING_RADIUS);
    }
    hg_blur_apply(&form->blur, trends, scratch);
    for (size_t i = 0; i < form->fan_count; i++)
        values[i].values[0] -= trends[i].values[0];
    return values;
}

struct roughness {
    double sum, count;
};

const struct hg_vec3 *hg_fair_positions(const struct hg_form *form, const struct hg_fair_settings *settings,
                                        struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &form->scene->mesh;
    struct hg_arena scratch = {0};
    const struct hg_blurred *shifts = find_shifts(form, &scratch);
    struct roughness *regions = HG_NEW(&scratch, struct roughness, mesh->triangle_count);
    uint32_t *fan_counts = HG_NEW(&scratch, uint32_t, mesh->vertex_count);
    struct hg_vec3 *positions = hg_arena_copy(arena, mesh->positions, mesh->vertex_count * sizeof *positions);
    bool has_moved = false;
    arena->failed |= scratch.failed;

    for (size_t i = 0; i < form->fan_count && !arena->failed; i++)
        fan_counts[form->vertices[i]]++;
    for (size_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        regions[form->regions[t]].sum += fabsf(shifts[form->fans[3 * t]].values[0]);
        regions[form->regions[t]].count++;
    }
    for (size_t corner = 0; corner < 3 * mesh->triangle_count && !arena->failed; corner++) {
        const struct roughness *region = &regions[form->regions[corner / 3]];
        const uint32_t fan = form->fans[corner];
        const uint32_t vertex = form->vertices[fan];
        if (form->reading.face_roles[corner / 3] != HG_FINE_FACE || fan_counts[vertex] != 1 ||
            region->sum < least_noise * region->count || !settings[hg_scene_object_of(form->scene, corner / 3)].is_fair)
            continue;
        const double shift = hg_clamp(shifts[fan].values[0], -furthest_shift, furthest_shift) * form->reading.unit;
        const struct hg_vec3 moved = hg_add_scaled(mesh->positions[vertex], form->normals[fan], shift);
        positions[vertex] = hg_in_range(moved) ? moved : positions[vertex];
        fan_counts[vertex] = 0;
        has_moved = true;
    }
    hg_arena_free(&scratch);
    return has_moved ? positions : NULL;
}
