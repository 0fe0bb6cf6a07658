#include "scene/materials.h"

#include "scene/scene.h"

struct mapping_row {
    uint32_t material;
    float plain_colour[3];
    uint8_t has_plain_colour;
    struct hg_mapping mapping;
};

struct part_row {
    uint32_t number, part_count;
    struct hg_part part;
};

#define HG_RECORD struct hg_texture_file
const struct hg_layout hg_texture_layout =
    HG_LAYOUT("TXTR", "textures", "model2mesh", HG_VALUE("name", HG_TEXT, 1, name),
              HG_VALUE("first_byte", HG_U32, 1, first_byte), HG_VALUE("size", HG_U32, 1, size));
#undef HG_RECORD

#define HG_RECORD struct hg_scene
const struct hg_layout hg_texture_data_layout = HG_LAYOUT(
    "TXTD", "files of the textures", "model2mesh", HG_ARRAY("bytes", HG_U8, 1, texture_bytes, texture_byte_count));
#undef HG_RECORD

#define HG_RECORD struct mapping_row
const struct hg_layout hg_mapping_layout =
    HG_LAYOUT("MTEX", "textures of materials", "model2mesh", HG_VALUE("material", HG_U32, 1, material),
              HG_VALUE("colour", HG_F32, 3, plain_colour), HG_VALUE("has_colour", HG_U8, 1, has_plain_colour),
              HG_VALUE("texture", HG_U32, 1, mapping.texture), HG_VALUE("wrap", HG_U8, 2, mapping.wrap),
              HG_VALUE("is_pixelated", HG_U8, 1, mapping.is_pixelated), HG_VALUE("is_cut", HG_U8, 1, mapping.is_cut),
              HG_VALUE("tint", HG_F32, 3, mapping.tint));
#undef HG_RECORD

#define HG_RECORD struct part_row
const struct hg_layout hg_part_colour_layout =
    HG_LAYOUT("PCOL", "colours of parts", "model2mesh", HG_VALUE("part", HG_U32, 1, number),
              HG_VALUE("part_count", HG_U32, 1, part_count), HG_VALUE("material", HG_U32, 1, part.material),
              HG_VALUE("has_back", HG_U8, 1, part.has_back), HG_VALUE("back", HG_U32, 1, part.back),
              HG_VALUE("is_area", HG_U8, 1, part.is_area), HG_VALUE("colour", HG_F32, 3, part.colour));
#undef HG_RECORD

void hg_textures_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena)
{
    HG_LIST(struct mapping_row) rows = {0};
    for (uint32_t i = 0; i < scene->material_count; i++) {
        const struct hg_material *material = &scene->materials[i];
        const float *plain = material->colour;
        if (material->is_textured)
            HG_PUSH(arena, &rows,
                    (struct mapping_row){i, {plain[0], plain[1], plain[2]}, material->has_colour, material->mapping});
    }
    if (!rows.count)
        return;

    HG_PUSH(arena, chunks, hg_layout_write(&hg_mapping_layout, rows.items, rows.count, arena));
    HG_PUSH(arena, chunks, hg_layout_write(&hg_texture_layout, scene->textures, scene->texture_count, arena));
    HG_PUSH(arena, chunks, hg_layout_write(&hg_texture_data_layout, scene, 1, arena));
}

void hg_part_colours_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena)
{
    HG_LIST(struct part_row) rows = {0};
    for (uint32_t i = 0; i < scene->part_count; i++)
        if (scene->parts[i].has_back || scene->parts[i].is_area)
            HG_PUSH(arena, &rows, (struct part_row){i, (uint32_t)scene->part_count, scene->parts[i]});
    if (rows.count)
        HG_PUSH(arena, chunks, hg_layout_write(&hg_part_colour_layout, rows.items, rows.count, arena));
}

static bool is_colour(const float colour[3])
{
    return colour[0] >= 0 && colour[0] <= 1 && colour[1] >= 0 && colour[1] <= 1 && colour[2] >= 0 && colour[2] <= 1;
}

static bool read_textures(const struct hg_chunk_list *chunks, struct hg_arena *arena, struct hg_scene *scene,
                          struct hg_error *error)
{
    const struct hg_chunk *files = hg_chunks_find(chunks, hg_texture_layout.tag);
    const struct hg_chunk *bytes = hg_chunks_find(chunks, hg_texture_data_layout.tag);
    if (bytes && !hg_layout_read(&hg_texture_data_layout, bytes, scene, error))
        return false;
    if (!files)
        return true;

    scene->textures = hg_layout_read_rows(&hg_texture_layout, files, arena, &scene->texture_count, error);
    bool are_there = true;
    for (size_t i = 0; scene->textures && i < scene->texture_count; i++)
        are_there &= scene->textures[i].size > 0 &&
                     (uint64_t)scene->textures[i].first_byte + scene->textures[i].size <= scene->texture_byte_count;
    return scene->textures && hg_layout_check(&hg_texture_layout, are_there, "a file is not all in TXTD", error);
}

static bool is_still_plain(const struct mapping_row *row, const struct hg_material *material)
{
    return row->has_plain_colour == material->has_colour && row->plain_colour[0] == material->colour[0] &&
           row->plain_colour[1] == material->colour[1] && row->plain_colour[2] == material->colour[2];
}

static bool read_mappings(const struct hg_chunk *chunk, struct hg_arena *arena, struct hg_scene *scene,
                          struct hg_error *error)
{
    size_t count = 0;
    const struct mapping_row *rows = hg_layout_read_rows(&hg_mapping_layout, chunk, arena, &count, error);
    struct hg_material *materials = hg_arena_copy(arena, scene->materials, scene->material_count * sizeof *materials);
    if (!rows || !hg_arena_ok(arena, error))
        return false;

    bool valid = true;
    for (const struct mapping_row *row = rows; row < rows + count; row++) {
        const struct hg_mapping *mapping = &row->mapping;
        valid &= mapping->texture < scene->texture_count && is_colour(mapping->tint) &&
                 HG_MAX(mapping->wrap[0], mapping->wrap[1]) <= HG_WRAP_MIRROR;
        if (row->material < scene->material_count && is_still_plain(row, &materials[row->material])) {
            materials[row->material].is_textured = true;
            materials[row->material].mapping = *mapping;
        }
    }
    scene->materials = materials;
    return hg_layout_check(&hg_mapping_layout, valid, "a texture is not in TXTR, or a number is out of range", error);
}

static bool read_part_colours(const struct hg_chunk *chunk, struct hg_arena *arena, struct hg_scene *scene,
                              struct hg_error *error)
{
    size_t count = 0;
    const struct part_row *rows = hg_layout_read_rows(&hg_part_colour_layout, chunk, arena, &count, error);
    struct hg_part *parts = hg_arena_copy(arena, scene->parts, scene->part_count * sizeof *parts);
    if (!rows || !hg_arena_ok(arena, error))
        return false;

    bool valid = true;
    for (const struct part_row *row = rows; row < rows + count; row++) {
        valid &= is_colour(row->part.colour) && row->number < row->part_count;
        if (!valid || row->part_count != scene->part_count || row->part.material != parts[row->number].material ||
            row->part.back >= scene->material_count)
            continue;
        const uint32_t object = parts[row->number].object;
        parts[row->number] = row->part;
        parts[row->number].object = object;
    }
    scene->parts = parts;
    return hg_layout_check(&hg_part_colour_layout, valid, "a colour is outside 0 to 1, or a part is past part_count",
                           error);
}

bool hg_materials_read(const struct hg_chunk_list *chunks, struct hg_arena *arena, struct hg_scene *scene,
                       struct hg_error *error)
{
    const struct hg_chunk *mappings = hg_chunks_find(chunks, hg_mapping_layout.tag);
    const struct hg_chunk *part_colours = hg_chunks_find(chunks, hg_part_colour_layout.tag);
    return read_textures(chunks, arena, scene, error) && (!mappings || read_mappings(mappings, arena, scene, error)) &&
           (!part_colours || read_part_colours(part_colours, arena, scene, error));
}
