#include "viewer/edit/shelf.h"

#include "stages/planner/styles.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool has_library(const char *folder)
{
    struct hg_arena scratch = {0};
    const bool has = access(hg_library_index(folder, &scratch), F_OK) == 0;
    hg_arena_free(&scratch);
    return has;
}

const char *hg_shelf_folder(const struct hg_document *document, const char *own)
{
    const char *named = hg_document_get(document, HG_SCENE_SECTION, HG_LIBRARY_KEY);
    return named ? named : has_library(own) ? own : NULL;
}

static bool is_same_folder(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* If one cannot be made, saving will say so. */
static void make_parents(const char *folder, struct hg_arena *scratch)
{
    for (const char *slash = strchr(folder + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        (void)mkdir(hg_arena_text(scratch, folder, (size_t)(slash - folder)), S_IRWXU);
}

static void put_kind(struct hg_library *library, struct hg_kind kind, struct hg_arena *arena)
{
    const struct hg_kind *known = hg_library_find(library, kind.name, &(struct hg_error){0});
    kind.texture = hg_arena_format(arena, "%s.png", kind.name);
    if (known)
        library->kinds.items[known - library->kinds.items] = kind;
    else
        HG_PUSH(arena, &library->kinds, kind);
}

/* The library is read afresh, since another window may have added to it. */
static bool add(struct hg_document *document, const char *own, const struct hg_kind *kind, struct hg_arena *scratch,
                struct hg_error *error)
{
    const char *named = hg_document_get(document, HG_SCENE_SECTION, HG_LIBRARY_KEY);
    struct hg_library library = {0};
    (void)hg_library_load(NULL, scratch, &library, &(struct hg_error){0}); /* for its folder */
    const char *folder = named && !is_same_folder(named, library.folder) ? named : own;
    if (is_same_folder(folder, library.folder))
        return hg_fail(error, "%s is the standard library, which is never changed; open a copy of it", folder);
    if (!hg_kind_name_check(kind->name, error) ||
        !hg_library_load(folder == own && !has_library(own) ? NULL : folder, scratch, &library, error))
        return false;

    put_kind(&library, *kind, scratch);
    make_parents(folder, scratch);
    if (!hg_arena_ok(scratch, error) || !hg_library_save(&library, folder, error))
        return false;
    if (named)
        hg_document_set(document, HG_SCENE_SECTION, HG_LIBRARY_KEY, folder);
    return true;
}

bool hg_shelf_add(struct hg_document *document, const char *own, const struct hg_kind *kind, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const bool ok = add(document, own, kind, &scratch, error);
    hg_arena_free(&scratch);
    return ok;
}

static bool habits_equal(const struct hg_habit *a, const struct hg_habit *b)
{
    bool equal = a->stance == b->stance && a->root == b->root && a->rise == b->rise && a->fades == b->fades &&
                 a->fade_range[0] == b->fade_range[0] && a->fade_range[1] == b->fade_range[1] &&
                 a->size_variation == b->size_variation && a->lean == b->lean &&
                 a->tone_variation == b->tone_variation && a->mirrors == b->mirrors && a->tint == b->tint;
    for (int c = 0; c < 3; c++)
        equal &= a->ink[c] == b->ink[c];
    return equal;
}

static bool kinds_equal(const struct hg_kind *a, const struct hg_kind *b)
{
    return a && b && a->scale == b->scale && a->cover == b->cover && habits_equal(&a->habit, &b->habit) &&
           a->image.width == b->image.width && a->image.height == b->image.height &&
           memcmp(a->image.pixels, b->image.pixels, hg_image_row_size(&a->image) * a->image.height) == 0;
}

void hg_shelf_require(struct hg_document *document, const struct hg_library *listed, const char *name)
{
    struct hg_arena scratch = {0};
    struct hg_error absent = {0};
    struct hg_library standard;
    if (!hg_document_get(document, HG_SCENE_SECTION, HG_LIBRARY_KEY) &&
        !(hg_library_load(NULL, &scratch, &standard, &absent) &&
          kinds_equal(hg_library_find(&standard, name, &absent), hg_library_find(listed, name, &absent))))
        hg_document_set(document, HG_SCENE_SECTION, HG_LIBRARY_KEY, listed->folder);
    hg_arena_free(&scratch);
}
