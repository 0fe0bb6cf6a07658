/* What a scene's surfaces are made of: its materials with their textures, and its parts. */
#ifndef HG_SCENE_MATERIALS_H
#define HG_SCENE_MATERIALS_H

#include "stream/layout.h"

/* What lies beyond a texture's edge. */
enum hg_wrap { HG_WRAP_REPEAT, HG_WRAP_CLAMP, HG_WRAP_MIRROR };

/* How a material takes its colours from a texture. */
struct hg_mapping {
    uint32_t texture;
    uint8_t wrap[2];      /* across and down */
    uint8_t is_pixelated; /* from near by, its texels are squares */
    uint8_t is_cut;       /* the faces have been cut away where it is clear, so the colour there means nothing */
    float tint[3];        /* sRGB: it multiplies the texture, in linear light */
};

struct hg_material {
    const char *name;
    float colour[3]; /* sRGB, 0 to 1. It counts where neither a texture nor the corners give one */
    uint8_t has_colour;
    bool is_textured;
    struct hg_mapping mapping;
};

/* A PNG, JPEG or WebP file as it was found, which is far smaller than its pixels. Only the stages that paint decode it.
 */
struct hg_texture_file {
    const char *name;
    uint32_t first_byte, size; /* in the scene's texture_bytes */
};

/* Triangles of one object that have one material. */
struct hg_part {
    uint32_t object, material;
    uint8_t has_back; /* seen from behind, they have another material: */
    uint32_t back;
    uint8_t is_area; /* meshareas has found them to be of about one colour: */
    float colour[3];
};

static inline bool hg_areas_differ(const struct hg_part *a, const struct hg_part *b)
{
    return a->is_area && b->is_area &&
           (a->colour[0] != b->colour[0] || a->colour[1] != b->colour[1] || a->colour[2] != b->colour[2]);
}

struct hg_scene;

extern const struct hg_layout hg_texture_layout, hg_texture_data_layout, hg_mapping_layout, hg_part_colour_layout;

/* Append the chunks that go with MATL, and the one that goes with PART. The last is left out if it has no rows. */
void hg_textures_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena);
void hg_part_colours_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena);

/*
 * Reads and checks those, once the scene has its materials and parts. A row is passed over if another stage has since
 * changed the material or the part that it describes.
 */
bool hg_materials_read(const struct hg_chunk_list *chunks, struct hg_arena *arena, struct hg_scene *scene,
                       struct hg_error *error);

#endif
