#include "paint/gl_albedo.h"

void hg_gl_albedos_put(struct hg_gl *gl, const struct hg_albedos *albedos, struct hg_gl_atlas *atlas,
                       struct hg_arena *arena)
{
    const size_t count = 2 * albedos->scene->part_count;
    struct hg_albedo_record *records = HG_NEW(arena, struct hg_albedo_record, count);
    for (size_t i = 0; records && albedos->sides && i < count; i++) {
        const struct hg_albedo *albedo = &albedos->sides[i];
        const struct hg_mapping *mapping = &albedo->mapping;
        hg_gl_atlas_add(atlas, albedo->texture, arena);
        records[i] = (struct hg_albedo_record){.tint = {{mapping->tint[0], mapping->tint[1], mapping->tint[2]}},
                                               .strength = albedo->strength,
                                               .wrap = {{mapping->wrap[0], mapping->wrap[1]}},
                                               .first_level = (float)hg_gl_atlas_find(atlas, albedo->texture),
                                               .level_count = albedo->texture ? (float)albedo->texture->level_count : 0,
                                               .is_pixelated = mapping->is_pixelated,
                                               .heeds_corners = albedo->heeds_corners};
    }
    HG_GL_PUT_RECORDS(gl, "albedos", records, count);
}

static vec3s corners_of(hg_corner_floats values)
{
    return (vec3s){{values[0], values[1], values[2]}};
}

void hg_gl_dressings_put(const struct hg_albedos *albedos, const struct hg_facing *facings,
                         struct hg_gl_samples *samples)
{
    const size_t count = albedos->sides ? samples->faces.count : 0;
    struct hg_dressing_record *records = HG_NEW(&samples->memory, struct hg_dressing_record, count);
    struct hg_dressing own;
    for (size_t i = 0; records && i < count; i++)
        if (hg_dressing_of(albedos, samples->faces.items[i], facings[i].is_back, &own))
            records[i] = (struct hg_dressing_record){.us = corners_of(own.us),
                                                     .vs = corners_of(own.vs),
                                                     .reds = corners_of(own.colours[0]),
                                                     .greens = corners_of(own.colours[1]),
                                                     .blues = corners_of(own.colours[2]),
                                                     .has_colours = own.has_colours};
    HG_GL_PUT_RECORDS(samples->gl, "dressings", records, count);
}
