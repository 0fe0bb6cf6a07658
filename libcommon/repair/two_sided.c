#include "repair/two_sided.h"

#include <string.h>

struct pairing {
    struct hg_builder *builder;
    struct hg_arena *scratch;
    struct hg_names pairs;   /* of a part and a material for its back */
    HG_LIST(uint32_t) parts; /* for each of those */
};

static int compare_twins(const void *left, const void *right)
{
    const struct hg_twin *a = left;
    const struct hg_twin *b = right;
    return a->kept != b->kept ? HG_COMPARE(a->kept, b->kept) : HG_COMPARE(a->repeat, b->repeat);
}

static int corner_with(const struct hg_face *face, uint32_t vertex)
{
    const uint32_t *c = face->triangle.corners;
    return c[0] == vertex ? 0 : 1 + (c[1] != vertex);
}

static const struct hg_material *material_of(const struct hg_builder *builder, const struct hg_face *face)
{
    return &builder->materials.items[builder->parts.items[face->part].material];
}

static uint32_t part_with_back(struct pairing *pairing, uint32_t front, uint32_t material)
{
    struct hg_builder *builder = pairing->builder;
    char key[32];
    snprintf(key, sizeof key, "%x %x", front, material);
    const uint32_t number = hg_names_add(&pairing->pairs, key, pairing->scratch);
    if (number == pairing->parts.count) {
        struct hg_part part = builder->parts.items[front];
        part.has_back = true;
        part.back = material;
        HG_PUSH(pairing->scratch, &pairing->parts, (uint32_t)builder->parts.count);
        HG_PUSH(builder->arena, &builder->parts, part);
    }
    return pairing->scratch->failed || builder->arena->failed ? front : pairing->parts.items[number];
}

/* False if they face the same way, or look alike. The side with more to show is the front, which a print cuts up. */
static bool pair(struct pairing *pairing, struct hg_twin twin, struct hg_face *face)
{
    const struct hg_builder *builder = pairing->builder;
    struct hg_face sides[2] = {hg_builder_face(builder, twin.kept), hg_builder_face(builder, twin.repeat)};
    const uint32_t *c = sides[0].triangle.corners;
    if ((corner_with(&sides[1], c[0]) + 1) % 3 == corner_with(&sides[1], c[1]))
        return false;

    const bool is_turned =
        material_of(builder, &sides[1])->is_textured && !material_of(builder, &sides[0])->is_textured;
    const struct hg_face *back = &sides[!is_turned];
    *face = sides[is_turned];
    bool differ = material_of(builder, face) != material_of(builder, back);
    for (int k = 0; k < 3; k++) {
        const float *uv = back->attributes.uvs.corners[corner_with(back, face->triangle.corners[k])];
        differ |= uv[0] != face->attributes.uvs.corners[k][0] || uv[1] != face->attributes.uvs.corners[k][1];
        memcpy(face->attributes.back_uvs.corners[k], uv, 2 * sizeof *uv);
    }
    face->has_attributes |= back->has_attributes;
    if (differ)
        face->part = part_with_back(pairing, face->part, builder->parts.items[back->part].material);
    return differ;
}

struct hg_two_sided_faces hg_builder_pair_sides(struct hg_builder *builder, struct hg_twins twins,
                                                struct hg_arena *scratch)
{
    struct pairing pairing = {.builder = builder, .scratch = scratch};
    struct hg_two_sided_faces faces = {0};
    hg_sort(twins.items, twins.count, sizeof *twins.items, compare_twins);
    for (size_t i = 0; i < twins.count; i++) {
        struct hg_two_sided_face made = {.number = twins.items[i].kept};
        const bool has_both = faces.count && faces.items[faces.count - 1].number == made.number;
        if (!has_both && pair(&pairing, twins.items[i], &made.face))
            HG_PUSH(scratch, &faces, made);
    }
    return faces;
}
