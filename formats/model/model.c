#include "formats/model/model.h"

#include "formats/model/assimp.h"
#include "formats/model/obj.h"
#include "formats/model/ply.h"
#include "formats/model/stl.h"
#include "pipeline/input/sniff.h"
#include "pipeline/source/isolate.h"
#include "repair/weld.h"

/* It may take over the file's bytes. */
typedef bool reader(struct hg_file *file, struct hg_arena *file_memory, const char *default_object,
                    struct hg_builder *builder, struct hg_error *error);

struct hg_read_request {
    struct hg_file file;
    struct hg_arena file_memory;
    reader *read;
    bool is_recognised; /* by its content */
};

static bool choose_reader(struct hg_read_request *request, struct hg_error *error)
{
    const struct hg_file *file = &request->file;
    const enum hg_file_kind by_name = hg_kind_by_name(file->name);
    const enum hg_file_kind by_start = hg_is_binary_stl(file->bytes) ? HG_KIND_STL : hg_kind_by_start(file->bytes);
    if (file->bytes.count == 0)
        return hg_fail(error, "%s: is empty", file->name);
    if (by_start == HG_KIND_STREAM || (by_start != HG_KIND_UNKNOWN && by_start < HG_KIND_OBJ && by_name < HG_KIND_OBJ))
        return hg_refuse_kind(file->name, by_start, error);

    /* Among models, the content wins over a wrong name. */
    request->is_recognised = by_start >= HG_KIND_OBJ;
    switch (request->is_recognised ? by_start : by_name) {
    case HG_KIND_OBJ:
        request->read = hg_obj_read;
        break;
    case HG_KIND_STL:
        request->read = hg_stl_read;
        break;
    case HG_KIND_PLY:
        request->read = hg_ply_read;
        break;
    default:
        request->read = hg_assimp_read;
    }
    return true;
}

static bool make_scene(struct hg_read_request *request, struct hg_arena *arena, struct hg_scene *scene,
                       struct hg_error *error)
{
    struct hg_builder builder = {.arena = arena};
    const char *name = request->file.name;
    const char *object = hg_object_name(request->file.path, "model", &request->file_memory);
    if (!request->read(&request->file, &request->file_memory, object, &builder, error) || !hg_arena_ok(arena, error))
        return false;
    hg_arena_free(&request->file_memory);

    if (builder.triangles.count == 0)
        return request->is_recognised || builder.positions.count > 0
                   ? hg_fail(error, "%s: has no faces; hanga draws surfaces, not points or lines", name)
                   : hg_fail(error, "%s: has no faces, and does not look like a model; check that it is the right file",
                             name);
    return hg_builder_weld(&builder, error) && hg_builder_finish(&builder, scene, error) &&
           (scene->mesh.triangle_count > 0 || hg_fail(error, "%s: none of its faces has any area", name));
}

bool hg_model_read(const char *path, struct hg_arena *arena, struct hg_scene *scene, struct hg_error *error)
{
    struct hg_read_request request = {0};
    const bool ok =
        hg_file_read(path, &request.file_memory, &request.file, error) && choose_reader(&request, error) &&
        (request.read == hg_assimp_read ? hg_read_isolated(make_scene, &request, request.file.name, arena, scene, error)
                                        : make_scene(&request, arena, scene, error));
    hg_arena_free(&request.file_memory);
    return ok;
}
