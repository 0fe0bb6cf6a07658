#include "formats/model/gltf/gltf.h"

#include "base/encoding.h"
#include "formats/model/gltf/nodes.h"

#include <string.h>

enum { GLB_HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8 };

/* The first are read. The rest change only how a surface takes the light, which is hanga's own affair. */
static const struct hg_option known_extensions = {
    .choices = HG_CHOICES("EXT_mesh_gpu_instancing", "EXT_meshopt_compression", "KHR_meshopt_compression",
                          "EXT_texture_webp", "KHR_lights_punctual", "KHR_mesh_quantization", "KHR_texture_transform",
                          "KHR_materials_pbrSpecularGlossiness", "KHR_materials_transmission", "KHR_materials_volume",
                          "KHR_materials_anisotropy", "KHR_materials_clearcoat", "KHR_materials_dispersion",
                          "KHR_materials_emissive_strength", "KHR_materials_ior", "KHR_materials_iridescence",
                          "KHR_materials_sheen", "KHR_materials_specular", "KHR_materials_unlit",
                          "KHR_materials_variants", "KHR_technique_webgl", "KHR_techniques_webgl")};

static uint32_t word_at(const uint8_t *bytes)
{
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* The first chunk is the JSON, and the second, if there is one, the first buffer. */
static bool open_binary(struct hg_gltf *gltf, struct hg_file_bytes *json)
{
    const struct hg_bytes file = gltf->import->file->bytes;
    size_t at = GLB_HEADER_SIZE;
    for (int i = 0; i < 2 && at + CHUNK_HEADER_SIZE <= file.count; i++) {
        const struct hg_file_bytes chunk = {file.items + at + CHUNK_HEADER_SIZE, word_at(file.items + at)};
        if (chunk.size > file.count - at - CHUNK_HEADER_SIZE)
            return hg_fail(gltf->error, "is cut short; get the whole file");
        if (memcmp(file.items + at + 4, i == 0 ? "JSON" : "BIN", 4) == 0)
            *(i == 0 ? json : &gltf->binary) = chunk;
        at += CHUNK_HEADER_SIZE + chunk.size + (4 - chunk.size % 4) % 4;
    }

    /* Some pad it with zeros, where spaces are due. */
    while (json->size > 0 && json->data[json->size - 1] == '\0')
        json->size--;
    return json->size > 0 || hg_fail(gltf->error, "is cut short or damaged; get the whole file");
}

/* NULL on failure. */
static json_t *parse(struct hg_gltf *gltf, bool is_binary)
{
    struct hg_file *file = gltf->import->file;
    struct hg_file_bytes json = {0};
    struct hg_text text;
    if (is_binary ? !open_binary(gltf, &json) && !hg_fail_at(gltf->error, "%s", file->name)
                  : !hg_text_open(file, gltf->scratch, &text, gltf->error))
        return NULL;
    if (!is_binary) {
        json = (struct hg_file_bytes){(const uint8_t *)text.next, strlen(text.next)};
        file->bytes.count = json.size;
    }

    json_error_t fault;
    json_t *root = json_loadb((const char *)json.data, json.size, JSON_DECODE_INT_AS_REAL, &fault);
    if (!root)
        hg_error_set(gltf->error, HG_FAILED, "%s:%d: is not valid JSON at column %d: %s; export it again", file->name,
                     HG_MAX(fault.line, 1), fault.column, fault.text);
    return root;
}

/* Returns whether Draco is among them. */
static bool check_extensions(struct hg_gltf *gltf)
{
    const json_t *required = json_object_get(gltf->root, "extensionsRequired");
    bool needs_draco = false;
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && strcmp(name, "KHR_draco_mesh_compression") == 0)
            needs_draco = true;
        else if (name && hg_option_choice_index(&known_extensions, name) < 0)
            hg_gltf_fail(gltf, "needs the extension %s, which hanga lacks; export it without that", name);
    }
    return needs_draco;
}

static void read_document(struct hg_gltf *gltf)
{
    const json_t *asset = json_object_get(gltf->root, "asset");
    const json_t *version = json_object_get(asset, "version");
    const char major = *hg_gltf_text(asset, "version");
    if (major == '1' || json_number_value(version) == 1 || json_is_object(json_object_get(gltf->root, "meshes"))) {
        gltf->import->needs_assimp = true;
        return;
    }
    if (!asset)
        hg_gltf_fail(gltf, "is JSON, but not glTF, since it has no 'asset'; check that it is the right file");
    else if (major && major != '2')
        hg_gltf_fail(gltf, "is glTF of version %s; export it as glTF 2", hg_gltf_text(asset, "version"));

    gltf->import->needs_assimp = check_extensions(gltf);
    gltf->buffers = HG_NEW(gltf->scratch, struct hg_file_bytes, hg_gltf_count(gltf, "buffers"));
    gltf->views = HG_NEW(gltf->scratch, struct hg_file_bytes, hg_gltf_count(gltf, "bufferViews"));
    gltf->tables = HG_NEW(gltf->scratch, struct hg_gltf_table, hg_gltf_count(gltf, "accessors"));
    if (hg_gltf_check(gltf, true) && !gltf->import->needs_assimp)
        hg_gltf_add_scene(gltf);
    if (gltf->ok && gltf->broken_faces)
        hg_warn(gltf->import->log, "%s: %zu face%s left out for naming a vertex that is not there",
                gltf->import->file->name, gltf->broken_faces, gltf->broken_faces == 1 ? " is" : "s are");
}

bool hg_gltf_read(struct hg_model_import *import, struct hg_error *error)
{
    import->up_habit = HG_ALWAYS_Y_UP;
    const struct hg_file *file = import->file;
    struct hg_gltf gltf = {import, import->scratch, error, .ok = true, .bytes_loaded = (double)file->bytes.count};
    const bool is_binary = hg_bytes_start_with(file->bytes, "glTF", strlen("glTF"));
    if (is_binary && file->bytes.count >= GLB_HEADER_SIZE && word_at(file->bytes.items + 4) != 2)
        return hg_fail(error, "%s: is binary glTF of version %u; export it as glTF 2", file->name,
                       word_at(file->bytes.items + 4));

    json_t *root = parse(&gltf, is_binary);
    if (!root)
        return false;
    gltf.root = root;
    read_document(&gltf);
    json_decref(root);
    return hg_gltf_check(&gltf, true) || hg_fail_at(error, "%s", file->name);
}
