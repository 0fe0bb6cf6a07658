#include "formats/model/assimp/library.h"

#include "base/encoding.h"

#include <dlfcn.h>
#include <string.h>

enum { MAX_NAME_SIZE = 1024 };

bool hg_assimp_load(struct hg_assimp *assimp, struct hg_error *error)
{
    void *library = dlopen(HG_ASSIMP_FOLDER "/" HG_ASSIMP_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    library = library ? library : dlopen(HG_ASSIMP_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    void *entry = library;

    /* C has no cast from a pointer to data to one to code. */
#define LOAD(name)                                \
    entry = entry ? dlsym(library, #name) : NULL; \
    memcpy(&assimp->name, &entry, sizeof entry);
    HG_ASSIMP_FUNCTIONS(LOAD)
#undef LOAD
    return entry || hg_fail(error, "this format needs the Assimp library (%s); install it, or use OBJ", dlerror());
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
