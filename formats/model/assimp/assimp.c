#include "formats/model/assimp/assimp.h"

#include "base/encoding.h"
#include "base/words.h"
#include "formats/model/assimp/animations.h"
#include "formats/model/assimp/io.h"
#include "formats/model/assimp/meshes.h"
#include "formats/model/assimp/staging.h"
#include "pipeline/input/sniff.h"

#include <assimp/commonMetaData.h>
#include <assimp/config.h>
#include <string.h>

/* The value of one of the facts that an importer notes about a file, or NULL. */
static const void *find_fact(const struct aiScene *scene, const char *key, aiMetadataType type)
{
    const struct aiMetadata *facts = scene ? scene->mMetaData : NULL;
    for (unsigned i = 0; facts && i < facts->mNumProperties; i++)
        if (strcmp(facts->mKeys[i].data, key) == 0 && facts->mValues[i].mType == type)
            return facts->mValues[i].mData;
    return NULL;
}

/* By the name of the importer that Assimp chose, since neither a file's name nor its first bytes are sure. */
static enum hg_assimp_format format_of(const struct aiScene *scene)
{
    static const char *const marks[] = {[HG_AS_3DS] = "3DS",
                                        [HG_AS_GLTF] = "glTF",
                                        [HG_AS_FBX] = "FBX",
                                        [HG_AS_COLLADA] = "Collada",
                                        [HG_AS_IFC] = "IFC"};
    const struct aiString *importer = find_fact(scene, AI_METADATA_SOURCE_FORMAT, AI_AISTRING);
    for (int format = HG_AS_3DS; importer && format < (int)HG_COUNT(marks); format++)
        if (strstr(importer->data, marks[format]))
            return (enum hg_assimp_format)format;
    return HG_AS_OTHER;
}

static bool add_scene(struct hg_assimp_scene *scene, struct hg_error *error)
{
    const struct hg_file *file = scene->import->file;
    if (!hg_assimp_add_meshes(scene, error) || !hg_assimp_add_animations(scene, error))
        return false;
    hg_assimp_add_staging(scene);

    /* FBX names its axis, from 0. Assimp itself turns the other formats that do. */
    const int32_t *axis = find_fact(scene->source, "UpAxis", AI_INT32);
    if (scene->format == HG_AS_3DS || (axis && *axis == 2))
        hg_builder_stand_on_z(scene->import->builder);
    scene->import->up_habit = scene->format == HG_AS_3DS     ? HG_SAID_Z_UP
                              : axis && *axis == 2           ? HG_STATED_UP
                              : scene->format == HG_AS_OTHER ? HG_MOSTLY_Y_UP
                                                             : HG_ALWAYS_Y_UP;
    if (scene->format == HG_AS_IFC && memmem(file->bytes.items, file->bytes.count, "IFCOPENING", strlen("IFCOPENING")))
        hg_warn(error, "%s: Assimp may cut the openings of its walls wrongly; for a true drawing, export glTF",
                file->name);
    return true;
}

/* The name by which Assimp will choose the right reader. The text of glTF is decoded for it. */
static bool prepare_file(struct hg_file *file, struct hg_arena *arena, const char **alias, struct hg_error *error)
{
    const enum hg_file_kind by_start = hg_kind_by_start(file->bytes);
    const enum hg_file_kind kind = by_start >= HG_KIND_3DS ? by_start : hg_kind_by_name(file->name);
    const char *name = hg_base_name(file->name);
    *alias = hg_arena_format(arena, "%.*s%s", (int)(strlen(name) - (hg_has_extension(name, ".gz") ? strlen(".gz") : 0)),
                             name, kind >= HG_KIND_3DS ? hg_kind_extension(kind) : "");
    if (kind != HG_KIND_GLTF)
        return hg_arena_ok(arena, error);

    struct hg_text text;
    if (!hg_text_open(file, arena, &text, error))
        return false;
    file->bytes.count = strlen(text.next);
    return true;
}

static bool fail_to_import(const char *cause, const char *alias, struct hg_error *error)
{
    if (strstr(cause, "bad_alloc") || strstr(cause, "max_size"))
        return hg_fail(error,
                       "calls for more memory than a file of its size can need, or than there is; export it again");
    if (strstr(cause, "No suitable reader") && hg_kind_by_name(alias) >= HG_KIND_3DS)
        return hg_fail(error, "is cut short or damaged, or is not %s at all; export it again", strrchr(alias, '.'));
    if (strstr(cause, "No suitable reader"))
        return hg_fail(error, "cannot be read as a model, since its format is unknown; use OBJ, 3DS, STL, PLY or glTF");
    return hg_fail(error, "cannot be read as a model (%s); export it again, as OBJ if you can", cause);
}

/* With FBX's pivots as nodes of their own, Assimp's keys and bones do not fit its tree. */
static const struct aiScene *read_scene(const struct hg_assimp *assimp, const struct hg_file *file, const char *alias)
{
    struct hg_assimp_files files;
    struct aiPropertyStore *properties = assimp->aiCreatePropertyStore();
    assimp->aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 0);
    hg_assimp_files_open(&files, file, alias);
    const struct aiScene *source = assimp->aiImportFileExWithProperties(alias, 0, &files.io, properties);
    hg_assimp_files_close(&files);
    assimp->aiReleasePropertyStore(properties);
    return source;
}

bool hg_assimp_read(struct hg_model_import *import, struct hg_error *error)
{
    struct hg_assimp assimp;
    const char *alias = NULL;
    if (!prepare_file(import->file, import->scratch, &alias, error))
        return false;
    if (!hg_assimp_load(&assimp, error))
        return hg_fail_at(error, "%s", import->file->name);

    const struct aiScene *source = read_scene(&assimp, import->file, alias);
    struct hg_assimp_scene scene = {&assimp, source, import, format_of(source),
                                    .version = 100 * assimp.aiGetVersionMajor() + assimp.aiGetVersionMinor()};
    const bool ok = source ? !source->mRootNode || add_scene(&scene, error)
                           : fail_to_import(assimp.aiGetErrorString(), alias, error);
    assimp.aiReleaseImport(source);
    return ok || hg_fail_at(error, "%s", import->file->name);
}
