#include "formats/model/gltf/materials.h"

#include "base/srgb.h"
#include "formats/model/companion.h"
#include "formats/model/gltf/buffers.h"

#include <string.h>

/* OpenGL's numbers for them. */
enum { NEAREST = 9728, CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };

struct hg_gltf_material *hg_gltf_materials_start(struct hg_gltf *gltf)
{
    const size_t count = hg_gltf_count(gltf, "materials");
    struct hg_gltf_material *materials = HG_NEW(gltf->scratch, struct hg_gltf_material, count + 1);
    struct hg_names seen = {0};
    for (size_t i = 0; materials && i <= count; i++) {
        const char *name = hg_gltf_text(hg_gltf_item(gltf, "materials", i), "name");
        while (hg_names_find(&seen, name) != UINT32_MAX && !gltf->scratch->failed)
            name = hg_arena_format(gltf->scratch, "%s.%zu", name, i);
        hg_names_add(&seen, name, gltf->scratch);
        materials[i] = (struct hg_gltf_material){.name = name, .factor = {1, 1, 1, 1}};
    }
    return hg_gltf_check(gltf, true) ? materials : NULL;
}

/* A flaw here costs only the texture, so it is read with a copy of the document. */
static uint32_t load_image(const struct hg_gltf *whole, const json_t *texture)
{
    struct hg_error flaw = {0};
    struct hg_gltf gltf = *whole;
    gltf.error = &flaw;
    const json_t *webp = hg_gltf_extension(texture, "EXT_texture_webp");
    const uint32_t index = hg_gltf_index(&gltf, json_object_get(webp ? webp : texture, "source"), "images");
    const json_t *image = hg_gltf_item(&gltf, "images", index);
    const char *uri = hg_gltf_text(image, "uri");
    const char *name = hg_arena_format(gltf.scratch, "images[%u]", index);
    if (*uri && !hg_is_data_uri(uri))
        return hg_import_texture_file(gltf.import, gltf.import->file, uri);
    if (hg_names_find(&gltf.import->texture_names, name) != UINT32_MAX)
        return hg_import_texture(gltf.import, name, (struct hg_file_bytes){0});

    struct hg_file_bytes bytes = {0};
    if (!image)
        hg_gltf_fail(&gltf, "its texture has no picture in PNG, JPEG or WebP");
    else if (*uri)
        hg_data_uri_decode(uri, gltf.scratch, &bytes);
    else
        bytes = hg_gltf_view(&gltf, hg_gltf_index(&gltf, json_object_get(image, "bufferView"), "bufferViews"));
    if (!gltf.ok)
        hg_warn(gltf.import->log, "%s: %s; it is drawn without", gltf.import->file->name, flaw.message);
    return gltf.ok ? hg_import_texture(gltf.import, name, bytes) : HG_NONE;
}

static uint8_t wrap_of(const json_t *sampler, const char *key)
{
    const double mode = json_number_value(json_object_get(sampler, key));
    if (mode == CLAMP_TO_EDGE)
        return HG_WRAP_CLAMP;
    return mode == MIRRORED_REPEAT ? HG_WRAP_MIRROR : HG_WRAP_REPEAT;
}

/* KHR_texture_transform scales, then turns counter-clockwise as the picture is seen, then offsets. */
static void read_placement(struct hg_gltf *gltf, const json_t *reference, struct hg_gltf_material *material)
{
    const json_t *transform = hg_gltf_extension(reference, "KHR_texture_transform");
    double offset[2] = {0, 0};
    double scale[2] = {1, 1};
    const double angle = hg_gltf_number(gltf, transform, "rotation", 0);
    hg_gltf_numbers(gltf, transform, "offset", offset, 2);
    hg_gltf_numbers(gltf, transform, "scale", scale, 2);

    const double map[2][3] = {{scale[0] * cos(angle), scale[1] * sin(angle), offset[0]},
                              {-scale[0] * sin(angle), scale[1] * cos(angle), offset[1]}};
    memcpy(material->uv_map, map, sizeof map);
    material->uv_set = hg_gltf_size(gltf, json_object_get(transform, "texCoord") ? transform : reference, "texCoord");
}

static struct hg_mapping read_mapping(struct hg_gltf *gltf, const json_t *reference, struct hg_gltf_material *material)
{
    const json_t *texture = hg_gltf_follow(gltf, reference, "index", "textures");
    const json_t *sampler = hg_gltf_follow(gltf, texture, "sampler", "samplers");
    struct hg_mapping mapping = {.texture = texture && gltf->ok ? load_image(gltf, texture) : HG_NONE,
                                 .wrap = {wrap_of(sampler, "wrapS"), wrap_of(sampler, "wrapT")},
                                 .is_pixelated = json_number_value(json_object_get(sampler, "magFilter")) == NEAREST};
    for (int c = 0; c < 3; c++)
        mapping.tint[c] = hg_srgb_from_linear(material->factor[c]);
    material->is_textured = mapping.texture != HG_NONE;
    read_placement(gltf, reference, material);
    return mapping;
}

/* Sets the factor, and returns the reference to the texture. Baked models are often black, and give off their colour.
 */
static const json_t *find_base_colour(struct hg_gltf *gltf, const json_t *source, double factor[4])
{
    const json_t *glossy = hg_gltf_extension(source, "KHR_materials_pbrSpecularGlossiness");
    const json_t *model = glossy ? glossy : json_object_get(source, "pbrMetallicRoughness");
    hg_gltf_numbers(gltf, model, glossy ? "diffuseFactor" : "baseColorFactor", factor, 4);
    const bool is_black = factor[0] <= 0 && factor[1] <= 0 && factor[2] <= 0;
    if (is_black && hg_gltf_numbers(gltf, source, "emissiveFactor", factor, 3))
        return json_object_get(source, "emissiveTexture");
    return json_object_get(model, glossy ? "diffuseTexture" : "baseColorTexture");
}

/* Glass that has no thickness is a pane, to be seen through. Solid glass is a thing to be drawn. */
static struct hg_opacity read_opacity(struct hg_gltf *gltf, const json_t *source, double alpha, uint32_t texture)
{
    const char *mode = hg_gltf_text(source, "alphaMode");
    const json_t *glass = hg_gltf_extension(source, "KHR_materials_transmission");
    const bool is_pane =
        !json_object_get(glass, "transmissionTexture") &&
        hg_gltf_number(gltf, hg_gltf_extension(source, "KHR_materials_volume"), "thicknessFactor", 0) <= 0;
    const double solidity = is_pane ? 1 - hg_gltf_number(gltf, glass, "transmissionFactor", 0) : 1;
    if (strcmp(mode, "MASK") != 0 && strcmp(mode, "BLEND") != 0)
        return hg_blended_opacity((float)solidity);

    struct hg_opacity opacity = hg_blended_opacity((float)(hg_clamp(alpha, 0, 1) * solidity));
    if (strcmp(mode, "MASK") == 0)
        opacity.least_alpha =
            (float)hg_clamp(hg_gltf_number(gltf, source, "alphaCutoff", 0.5) / fmax(alpha, 1e-9), 0, 2);
    opacity.mask = texture;
    opacity.heeds_corners = true;
    return opacity;
}

static void read_material(struct hg_gltf *gltf, const json_t *source, struct hg_gltf_material *material,
                          uint32_t number)
{
    const json_t *reference = find_base_colour(gltf, source, material->factor);
    const struct hg_mapping mapping = read_mapping(gltf, reference, material);
    hg_import_mapping(gltf->import, number, mapping);
    hg_import_opacity(gltf->import, number, read_opacity(gltf, source, material->factor[3], mapping.texture));

    /* Under a texture, white or grey says only how bright that is. With no name either, nobody has chosen it. */
    struct hg_material *made = &gltf->import->builder->materials.items[number];
    const bool is_neutral = material->factor[0] == material->factor[1] && material->factor[1] == material->factor[2];
    const bool is_unchosen = !*hg_gltf_text(source, "name") && material->factor[0] == 1;
    made->has_colour = !is_neutral || (!reference && !is_unchosen);
    for (int c = 0; c < 3 && made->has_colour; c++)
        made->colour[c] = mapping.tint[c];
}

uint32_t hg_gltf_part(struct hg_gltf *gltf, const char *object, struct hg_gltf_material *materials, size_t index)
{
    struct hg_builder *builder = gltf->import->builder;
    const uint32_t part = hg_builder_part(builder, object, materials[index].name);
    if (!hg_gltf_check(gltf, true) || materials[index].is_read)
        return part;

    char place[sizeof gltf->place];
    memcpy(place, gltf->place, sizeof place);
    hg_gltf_enter(gltf, "materials", index);
    materials[index].is_read = true;
    read_material(gltf, hg_gltf_item(gltf, "materials", index), &materials[index], builder->parts.items[part].material);
    memcpy(gltf->place, place, sizeof place);
    return part;
}
