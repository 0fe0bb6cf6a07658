#include "formats/model/assimp/library.h"

#include "base/encoding.h"

#include <string.h>

enum { MAX_NAME_SIZE = 1024 };

bool hg_assimp_load(struct hg_assimp *assimp, struct hg_error *error)
{
    static const char *const names[] = {HG_ASSIMP_FUNCTIONS(HG_PLUGIN_NAME) NULL};
    return hg_plugin_load((struct hg_plugin){HG_ASSIMP_FOLDER, HG_ASSIMP_LIBRARY, names}, assimp, error);
}

uint32_t hg_assimp_node_named(const struct hg_assimp_scene *scene, const char *name)
{
    const uint32_t number = hg_names_find(&scene->node_names, name);
    return number < scene->first_by_name.count ? scene->first_by_name.items[number] : HG_NONE;
}

const char *hg_assimp_name(const struct hg_assimp_scene *scene, const char *name)
{
    return hg_decode_name(name, strnlen(name, MAX_NAME_SIZE), NULL, scene->import->builder->arena);
}
