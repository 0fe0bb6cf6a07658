#include "mesh/omit.h"

#include "base/words.h"
#include "mesh/remesh.h"

#include <string.h>

struct omit_settings {
    const char *patterns;
};

#define HG_SETTINGS struct omit_settings
const struct hg_option hg_omit_options[] = {
    {HG_OPTION("omit", text, patterns, NULL), .per_object = true,
     .help = "leave out the objects with these names; commas part them, and * and ? work as in a shell"},
    {0},
};
#undef HG_SETTINGS

/* A name in a scene starts with that of its model, which a pattern need not repeat. */
static bool matches(const char *pattern, const char *name)
{
    for (const char *rest = name; rest; rest = strchr(rest, '/') ? strchr(rest, '/') + 1 : NULL)
        if (hg_names_object(pattern, rest))
            return true;
    return false;
}

/* For the setting's own object, or for all. Returns whether any matches. */
static bool mark(const struct hg_scene *scene, uint32_t object, const char *pattern, bool *is_omitted)
{
    bool any = false;
    const size_t end = object == HG_NONE ? scene->object_count : object + 1;
    for (size_t i = object == HG_NONE ? 0 : object; i < end; i++)
        if (matches(pattern, scene->objects[i].name))
            any = is_omitted[i] = true;
    return any;
}

static bool refuse(const struct hg_scene *scene, const char *pattern, const char *purpose, struct hg_error *error)
{
    struct hg_suggestion suggestion = {.typed = pattern};
    for (size_t i = 0; i < scene->object_count; i++)
        hg_suggestion_offer(&suggestion, hg_base_name(scene->objects[i].name));
    if (suggestion.best)
        return hg_fail(error, "no object is named '%s', %s; did you mean %s?", pattern, purpose, suggestion.best);
    return hg_fail(error, "no object is named '%s', %s; hangainfo lists a stream's objects", pattern, purpose);
}

/* A name may itself have a comma. */
static bool mark_list(const struct hg_scene *scene, uint32_t object, const char *patterns, const char *purpose,
                      bool *is_marked, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    bool ok = true;
    const char *rest = mark(scene, object, patterns, is_marked) ? "" : patterns;
    for (; ok && *(rest += strspn(rest, ", ")); rest += strcspn(rest, ",")) {
        const char *pattern = hg_arena_text(&scratch, rest, strcspn(rest, ","));
        ok = mark(scene, object, pattern, is_marked) || !purpose || refuse(scene, pattern, purpose, error);
    }
    ok = ok && hg_arena_ok(&scratch, error);
    hg_arena_free(&scratch);
    return ok;
}

bool hg_mark_objects(const struct hg_scene *scene, const char *patterns, const char *purpose, bool *is_marked,
                     struct hg_error *error)
{
    return mark_list(scene, HG_NONE, patterns, purpose, is_marked, error);
}

/* Every setting counts, and not only the last. */
static bool mark_all(const struct hg_scene *scene, struct hg_setting_list settings, bool *is_omitted,
                     struct hg_error *error)
{
    for (size_t i = 0; i < settings.count; i++) {
        const struct hg_setting *setting = &settings.items[i];
        if (strcmp(setting->name, hg_omit_options->name) == 0 &&
            !mark_list(scene, setting->object, setting->value, setting->object == HG_NONE ? "to be left out" : NULL,
                       is_omitted, error))
            return false;
    }
    return true;
}

static bool keep_the_rest(const struct hg_scene *scene, const bool *is_omitted, struct hg_remesh *remesh,
                          struct hg_error *error)
{
    const struct hg_mesh *mesh = &scene->mesh;
    bool *is_used = HG_NEW(remesh->scratch, bool, mesh->vertex_count);
    if (!hg_arena_ok(remesh->scratch, error))
        return false;

    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        is_used[mesh->triangles[i / 3].corners[i % 3]] |= !is_omitted[hg_scene_object_of(scene, i / 3)];
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        if (is_used[i])
            hg_remesh_keep_vertex(remesh, i);
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        struct hg_face face = hg_face_at(scene, t);
        for (int k = 0; k < 3; k++)
            face.triangle.corners[k] = remesh->new_vertices[face.triangle.corners[k]];
        if (!is_omitted[hg_scene_object_of(scene, t)])
            hg_remesh_add_face(remesh, t, &face);
    }
    return remesh->old_faces.count > 0 || hg_fail(error, "every object is left out, so there is nothing to draw");
}

static bool leave_out(const struct hg_scene *scene, const struct hg_rig *rig, const bool *is_omitted,
                      struct hg_arena *arena, struct hg_omission *omission, struct hg_error *error)
{
    struct hg_remesh remesh = hg_remesh_start(scene, arena, arena);
    if (!keep_the_rest(scene, is_omitted, &remesh, error))
        return false;
    remesh.builder.rig = hg_rig_renumber(rig, remesh.old_vertices.items, remesh.old_vertices.count, arena);
    omission->old_vertices = remesh.old_vertices.items;
    return hg_remesh_finish(&remesh, &omission->scene, error);
}

bool hg_scene_leave_out(struct hg_scene *scene, const bool *is_omitted, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_omission omission;
    if (!leave_out(scene, &scene->rig, is_omitted, arena, &omission, error))
        return false;
    *scene = hg_scene_with_mesh(scene, &omission.scene);
    return true;
}

bool hg_omit(const struct hg_context *context, const struct hg_rig *rig, struct hg_omission *omission,
             struct hg_error *error)
{
    const struct hg_scene rest = hg_scene_at_rest(context->scene);
    struct hg_arena *arena = context->memory;
    bool *is_omitted = HG_NEW(arena, bool, rest.object_count);
    struct hg_setting_list stored = {hg_arena_copy(arena, rest.settings, rest.setting_count * sizeof *rest.settings),
                                     .count = rest.setting_count};
    *omission = (struct hg_omission){0};
    if (!hg_arena_ok(arena, error) || !mark_all(&rest, stored, is_omitted, error) ||
        !mark_all(&rest, context->command_line, is_omitted, error))
        return false;
    return !memchr(is_omitted, true, rest.object_count) || leave_out(&rest, rig, is_omitted, arena, omission, error);
}

struct hg_scene hg_omission_pose(const struct hg_omission *omission, const struct hg_context *context)
{
    struct hg_scene posed = omission->scene;
    struct hg_vec3 *positions = HG_NEW_RAW(context->memory, struct hg_vec3, posed.mesh.vertex_count);
    if (!positions)
        return posed;

    for (size_t i = 0; i < posed.mesh.vertex_count; i++)
        positions[i] = context->scene->mesh.positions[omission->old_vertices[i]];
    posed.rest_positions = context->scene->rest_positions ? posed.mesh.positions : NULL;
    posed.mesh.positions = positions;
    posed.corners.normals_are_stale = context->scene->corners.normals_are_stale;
    return posed;
}
