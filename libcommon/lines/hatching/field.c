#include "lines/hatching/field.h"

#include "base/union_find.h"
#include "lines/hatching/directions.h"

/* A face that is this near to the plane of the next lies in one flat with it. */
static const double flat_cosine = 0.99999;

/* A flat is this many times as large as any that it goes smoothly into. Else it is one facet of a curve. */
static const double least_dominance = 4;

/* In squares of the spacing. What would take more, such as a land that runs to the horizon, is ruled instead. */
static const double most_flowing_area = 1.2e6;

struct hg_ruling_axes hg_ruling_axes_of(struct hg_vec3 normal)
{
    const struct hg_vec3 diagonal = {1, -1, 1};
    const struct hg_vec3 along = hg_cross(normal, diagonal);
    const struct hg_vec3 unit =
        hg_normalize(hg_length(along) > 0.2 ? along : hg_cross(normal, (struct hg_vec3){1, 0, 0}));
    return (struct hg_ruling_axes){hg_cross(unit, normal), unit};
}

struct face_group {
    double area, largest_neighbour;
    struct hg_vec3 normal; /* the sum of its faces' */
    uint32_t place;        /* among the axes, + 1 */
};

static bool is_soft(const struct hg_form *form, uint32_t side)
{
    return form->sides[side].across != HG_NONE && form->links[form->sides[side].edge][0] != HG_NONE;
}

static void add_face(const struct hg_form *form, uint32_t face, struct face_group *group)
{
    const struct hg_vec3 normal = hg_mesh_plane(&form->scene->mesh, face).normal;
    group->area += hg_length(normal) / 2;
    group->normal = hg_add_scaled(group->normal, normal, form->signs[face]);
}

static void rule(struct hg_hatch_field *field, uint32_t face, struct face_group *group, struct hg_arena *arena)
{
    if (!group->place) {
        HG_PUSH(arena, &field->axes,
                hg_ruling_axes_of(hg_length(group->normal) > 0.01 * group->area ? hg_normalize(group->normal)
                                                                                : (struct hg_vec3){0, 1, 0}));
        group->place = (uint32_t)field->axes.count;
    }
    field->flats[face] = group->place - 1;
}

static void find_flats(struct hg_hatch_field *field, struct hg_arena *arena, struct hg_arena *scratch)
{
    const struct hg_form *form = &field->form;
    const struct hg_mesh *mesh = &field->rest.mesh;
    uint32_t *links = hg_union_find_new(mesh->triangle_count, scratch);
    struct face_group *flats = HG_NEW(scratch, struct face_group, mesh->triangle_count);
    if (scratch->failed)
        return;

    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        const uint32_t faces[2] = {side / 3, form->sides[side].across / 3};
        if (form->sides[side].across < side && is_soft(form, side) &&
            form->reading.face_roles[faces[0]] != HG_FINE_FACE &&
            fabs(hg_dot(hg_normalize(hg_mesh_plane(mesh, faces[0]).normal),
                        hg_normalize(hg_mesh_plane(mesh, faces[1]).normal))) > flat_cosine)
            hg_union_find_join(links, faces[0], faces[1]);
    }
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        add_face(form, t, &flats[hg_union_find_root(links, t)]);
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        struct face_group *own = &flats[hg_union_find_root(links, side / 3)];
        const struct face_group *other =
            is_soft(form, side) ? &flats[hg_union_find_root(links, form->sides[side].across / 3)] : own;
        if (other != own && form->reading.edge_roles[form->sides[side].edge] != HG_TANGENT_EDGE)
            own->largest_neighbour = fmax(own->largest_neighbour, other->area);
    }

    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        struct face_group *flat = &flats[hg_union_find_root(links, t)];
        const bool is_flat = flat->largest_neighbour == 0 || (flat->area > least_dominance * flat->largest_neighbour &&
                                                              flat->area > 100 * field->spacing * field->spacing);
        field->flats[t] = HG_NONE;
        if (is_flat || hg_is_paper(&field->rest.paper, mesh->polygons[t]))
            rule(field, t, flat, arena);
    }
}

static void rule_huge_regions(struct hg_hatch_field *field, struct hg_arena *arena, struct hg_arena *scratch)
{
    const size_t count = field->rest.mesh.triangle_count;
    struct face_group *regions = HG_NEW(scratch, struct face_group, count);
    if (scratch->failed)
        return;
    for (uint32_t t = 0; t < count; t++)
        if (field->flats[t] == HG_NONE && field->is_hatched[t])
            add_face(&field->form, t, &regions[field->form.regions[t]]);

    const double square = field->spacing * field->spacing;
    double largest = 2 * most_flowing_area * square;
    do {
        largest /= 2;
        field->flowing_area = 0;
        for (size_t t = 0; t < count; t++)
            field->flowing_area += regions[t].area <= largest ? regions[t].area / square : 0;
    } while (field->flowing_area > most_flowing_area);

    for (uint32_t t = 0; t < count; t++)
        if (field->flats[t] == HG_NONE && !(regions[field->form.regions[t]].area <= largest))
            rule(field, t, &regions[field->form.regions[t]], arena);
}

bool hg_hatch_field_make(const struct hg_context *context, struct hg_reading reading, double unit,
                         struct hg_hatch_field *field, struct hg_error *error)
{
    struct hg_context at_rest = *context;
    at_rest.scene = &field->rest;
    if (!hg_form_of(&at_rest, reading, unit, &field->form, error))
        return false;

    struct hg_arena *arena = context->memory;
    struct hg_arena scratch = {0};
    field->flats = HG_NEW(arena, uint32_t, field->rest.mesh.triangle_count);
    field->directions = HG_NEW(arena, struct hg_vec3, field->form.fan_count);
    if (!arena->failed)
        find_flats(field, arena, &scratch);
    if (!arena->failed)
        rule_huge_regions(field, arena, &scratch);
    if (!arena->failed && field->flowing_area > 0)
        hg_hatch_directions_find(&field->form, field->up, context->threads, field->directions, &scratch);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return hg_arena_ok(arena, error);
}
