#include "formats/model/model.h"

#include "base/words.h"
#include "formats/image/decode.h"
#include "formats/model/3mf/3mf.h"
#include "formats/model/assimp/assimp.h"
#include "formats/model/gltf/gltf.h"
#include "formats/model/obj.h"
#include "formats/model/ply.h"
#include "formats/model/stl.h"
#include "pipeline/input/sniff.h"
#include "pipeline/source/isolate.h"
#include "repair/weld.h"

#include <string.h>

/* A download, the ZIP that some sites put inside it, and a 3MF file in that. */
enum { MOST_ARCHIVES = 3, STEP_HEADER_SIZE = 1 << 14 };

struct hg_read_request {
    struct hg_file file;
    struct hg_arena file_memory;
    struct hg_archive archives[MOST_ARCHIVES];
    const struct hg_model_settings *settings;
    const char *object;
    hg_model_reader *read;
    bool is_recognised; /* by its content */
};

/* Other formats that are ZIP files inside are left to Assimp. */
static bool is_download(const struct hg_file *file)
{
    static const char *const others[] = {".zae", ".pk3", ".amf", ".ifczip", ".usdz"};
    bool is_other = false;
    for (size_t i = 0; i < HG_COUNT(others); i++)
        is_other |= hg_has_extension(file->name, others[i]);
    return hg_is_zip(file->bytes) && !is_other;
}

/* Puts the model that an archive holds in the place of the file. */
static bool open_archives(struct hg_read_request *request, struct hg_error *error)
{
    struct hg_arena *arena = &request->file_memory;
    for (struct hg_archive *archive = request->archives; is_download(&request->file); archive++) {
        if (archive == request->archives + MOST_ARCHIVES)
            return hg_fail(error, "%s: ZIP files are nested too deep; unzip them", request->file.name);
        if (!hg_archive_open(&request->file, arena, archive, error))
            return false;
        if (archive > request->archives)
            archive->allowance = HG_MIN(archive->allowance, archive[-1].allowance);
        if (hg_is_3mf(archive)) {
            request->file.archive = archive;
            request->file.path = "";
            request->read = hg_3mf_read;
            return request->is_recognised = true;
        }

        const char *model = hg_archive_model(archive, arena, error);
        if (!model || !hg_archive_read(archive, model, arena, &request->file, error))
            return false;
        request->object = hg_object_name(model, request->object, arena);
    }
    return true;
}

/* IFC has the same outer form, and names itself as the schema. */
static bool is_step(struct hg_bytes bytes)
{
    const size_t size = HG_MIN(bytes.count, STEP_HEADER_SIZE);
    const uint8_t *schema = memmem(bytes.items, size, "FILE_SCHEMA", strlen("FILE_SCHEMA"));
    return memmem(bytes.items, HG_MIN(size, 32), "ISO-10303-21", strlen("ISO-10303-21")) &&
           !(schema && memmem(schema, size - (size_t)(schema - bytes.items), "'IFC", strlen("'IFC")));
}

static bool choose_reader(struct hg_read_request *request, struct hg_error *error)
{
    static hg_model_reader *const readers[] = {[HG_KIND_OBJ] = hg_obj_read,
                                               [HG_KIND_STL] = hg_stl_read,
                                               [HG_KIND_PLY] = hg_ply_read,
                                               [HG_KIND_GLTF] = hg_gltf_read,
                                               [HG_KIND_GLB] = hg_gltf_read};
    const struct hg_file *file = &request->file;
    const enum hg_file_kind by_name = hg_kind_by_name(file->name);
    const enum hg_file_kind by_start = hg_is_binary_stl(file->bytes) ? HG_KIND_STL : hg_kind_by_start(file->bytes);
    if (file->bytes.count == 0)
        return hg_fail(error, "%s: is empty", file->name);
    if (by_start == HG_KIND_STREAM || (by_start != HG_KIND_UNKNOWN && by_start < HG_KIND_OBJ && by_name < HG_KIND_OBJ))
        return hg_refuse_kind(file->name, by_start, error);
    if (is_step(file->bytes))
        return hg_fail(error, "%s: STEP is not read; export STL, 3MF or glTF", file->name);

    /* Among models, the content wins over a wrong name. */
    request->is_recognised = by_start >= HG_KIND_OBJ;
    hg_model_reader *own = readers[request->is_recognised ? by_start : by_name];
    request->read = own ? own : hg_assimp_read;
    return true;
}

static bool complete(struct hg_model_import *import, bool is_recognised, struct hg_scene *scene, struct hg_error *error)
{
    struct hg_builder *builder = import->builder;
    const char *name = hg_arena_format(builder->arena, "%s", import->file->name);
    const struct hg_opacities opacities = {
        hg_arena_copy(builder->arena, import->opacities.items, import->opacities.count * sizeof(struct hg_opacity)),
        .count = import->settings->cutouts ? import->opacities.count : 0};
    if (!hg_arena_ok(import->scratch, error) || !hg_arena_ok(builder->arena, error))
        return false;
    hg_arena_free(import->scratch);

    if (builder->triangles.count == 0)
        return is_recognised || builder->positions.count > 0
                   ? hg_fail(error, "%s: has no faces; hanga draws surfaces, not points or lines", name)
                   : hg_fail(error, "%s: has no faces, and does not look like a model; check that it is the right file",
                             name);
    if (!builder->rig.animations.count)
        builder->rig = (struct hg_rig){0};
    return hg_builder_weld(builder, error) && hg_builder_cut_out(builder, opacities, hg_image_decode, name, error) &&
           hg_builder_finish(builder, scene, error) &&
           (scene->mesh.triangle_count > 0 || hg_fail(error, "%s: none of its faces has any area", name));
}

static void add_guess(struct hg_builder *builder, const char *key, struct hg_vec3 way)
{
    if (hg_length(way) > 0)
        HG_PUSH(builder->arena, &builder->settings,
                (struct hg_setting){HG_NONE, key, hg_arena_format(builder->arena, "%g,%g,%g", way.x, way.y, way.z)});
}

static bool make_scene(struct hg_read_request *request, struct hg_arena *arena, struct hg_scene *scene,
                       struct hg_error *error)
{
    struct hg_builder builder = {.arena = arena};
    struct hg_model_import import = {.file = &request->file,
                                     .scratch = &request->file_memory,
                                     .settings = request->settings,
                                     .default_object = request->object,
                                     .builder = &builder,
                                     .log = error};
    if (!request->read(&import, error))
        return false;
    if (import.needs_assimp) {
        request->read = hg_assimp_read;
        return true;
    }

    if (!complete(&import, request->is_recognised, scene, error))
        return false;

    if (import.up_habit != HG_STATED_UP) {
        const struct hg_standing standing = hg_guess_standing(&scene->mesh, import.up_habit);
        add_guess(&builder, HG_LIKELY_UP_KEY, standing.up);
        add_guess(&builder, HG_LIKELY_FRONT_KEY, standing.front);
    }
    return hg_builder_finish(&builder, scene, error);
}

static bool read_request(struct hg_read_request *request, struct hg_arena *arena, struct hg_scene *scene,
                         struct hg_error *error)
{
    if (!open_archives(request, error) || (!request->read && !choose_reader(request, error)) || !request->read)
        return false;
    if (request->read != hg_assimp_read && !make_scene(request, arena, scene, error))
        return false;
    return request->read != hg_assimp_read ||
           hg_read_isolated(make_scene, request, hg_arena_format(arena, "%s", request->file.name), arena, scene, error);
}

bool hg_model_read(const char *path, const struct hg_model_settings *settings, struct hg_arena *arena,
                   struct hg_scene *scene, struct hg_error *error)
{
    struct hg_read_request request = {.settings = settings, .object = hg_object_name(path, "model", arena)};
    const bool ok =
        hg_file_read(path, &request.file_memory, &request.file, error) && read_request(&request, arena, scene, error);
    for (size_t i = 0; i < MOST_ARCHIVES; i++)
        hg_archive_close(&request.archives[i]);
    hg_arena_free(&request.file_memory);
    return ok;
}
