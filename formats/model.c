#include "formats/model.h"

#include "formats/assimp.h"
#include "formats/obj.h"
#include "scene/weld.h"

#include <string.h>

static bool read_polygons(const char *path, struct hg_builder *builder, struct hg_arena *scratch,
                          struct hg_error *error)
{
    struct hg_file file;
    if (!hg_file_read(path, scratch, &file, error))
        return false;
    if (file.bytes.count == 0)
        return hg_fail(error, "%s: is empty", file.name);
    if (file.bytes.count >= 4 && memcmp(file.bytes.items, HG_STREAM_MAGIC, 4) == 0)
        return hg_fail(error, "%s: is a hanga stream already; name it .hgs, or give it to meshview", file.name);

    const char *name = hg_object_name(path, "model", scratch);
    const bool is_obj = hg_file_has_extension(&file, ".obj") || hg_looks_like_obj(&file);
    if (is_obj ? !hg_obj_read(&file, scratch, name, builder, error) : !hg_assimp_read(&file, name, builder, error))
        return false;
    return hg_arena_ok(builder->arena, error) &&
           (builder->triangles.count > 0 ||
            hg_fail(error, "%s: has no faces; hanga draws surfaces, not points or lines", file.name));
}

bool hg_model_read(const char *path, struct hg_arena *arena, struct hg_scene *scene, struct hg_error *error)
{
    struct hg_builder builder = {.arena = arena};
    struct hg_arena scratch = {0};
    const bool ok = read_polygons(path, &builder, &scratch, error);
    hg_arena_free(&scratch);

    if (!ok || !hg_builder_weld(&builder, error) || !hg_builder_finish(&builder, scene, error))
        return false;
    return scene->mesh.triangle_count > 0 ||
           hg_fail(error, "%s: none of its faces has any area", path ? path : "standard input");
}
