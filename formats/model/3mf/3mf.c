#include "formats/model/3mf/3mf.h"

#include "base/words.h"
#include "formats/model/3mf/properties.h"
#include "formats/model/companion.h"
#include "plot/settings.h"

#include <string.h>

#define USUAL_PART "3D/3dmodel.model"

struct package {
    struct hg_model_import *import;
    struct hg_names paths;
    HG_LIST(struct hg_3mf_part *) parts; /* for each of those; the root is first */
};

/* The object that a build item or a component places. */
struct reference {
    struct hg_3mf_part *part;
    struct hg_3mf_resource *object;
    struct hg_pose pose; /* into the unit of the part that names it */
};

static const char *first_model_part(const struct hg_archive *archive)
{
    const char *found = hg_archive_find(archive, USUAL_PART);
    for (size_t i = 0; i < archive->paths.count && !found; i++)
        found = hg_has_extension(archive->paths.items[i], ".model") ? archive->paths.items[i] : NULL;
    return found;
}

bool hg_is_3mf(const struct hg_archive *archive)
{
    return hg_archive_find(archive, USUAL_PART) ||
           (hg_archive_find(archive, "_rels/.rels") && first_model_part(archive));
}

/* The part that the package's relationships name; or if those are damaged, the likeliest. */
static const char *find_root(struct hg_archive *archive, struct hg_arena *arena)
{
    const char *relationships = hg_archive_find(archive, "_rels/.rels");
    struct hg_error damage;
    struct hg_file file;
    struct hg_text text;
    struct hg_xml xml = {0};
    if (!relationships || !hg_archive_read(archive, relationships, arena, &file, &damage) ||
        !hg_text_open(&file, arena, &text, &damage) || !hg_xml_read(&text, arena, &xml, &damage))
        xml.count = 0;

    for (size_t i = 0; i < xml.count; i++) {
        const char *type = hg_xml_attribute(xml.items[i], "Type");
        const char *target = hg_xml_attribute(xml.items[i], "Target");
        const char *found =
            target ? hg_archive_find(archive, hg_archive_path("", hg_uri_decode(target, arena), arena)) : NULL;
        if (found && type && strcmp(hg_base_name(type), "3dmodel") == 0)
            return found;
    }
    return first_model_part(archive);
}

/* NULL on failure. */
static struct hg_3mf_part *open_part(struct package *package, const char *path, struct hg_error *error)
{
    struct hg_arena *arena = package->import->scratch;
    const uint32_t number = hg_names_add(&package->paths, path, arena);
    if (number < package->parts.count && !arena->failed)
        return package->parts.items[number];

    struct hg_3mf_part *part = HG_NEW(arena, struct hg_3mf_part, 1);
    HG_PUSH(arena, &package->parts, part);
    return hg_arena_ok(arena, error) && hg_3mf_part_read(package->import, path, part, error) ? part : NULL;
}

/* The production extension's attribute, under whatever prefix. */
static const char *path_of(const struct hg_xml_element *element)
{
    for (const char *const *attribute = element->attributes; *attribute; attribute += 2)
        if (hg_has_extension(*attribute, ":path"))
            return attribute[1];
    return NULL;
}

static bool follow(struct package *package, struct hg_3mf_part *from, const struct hg_xml_element *element,
                   struct reference *reference, struct hg_error *error)
{
    struct hg_arena *arena = package->import->scratch;
    const struct hg_archive *archive = package->import->file->archive;
    const char *path = path_of(element);
    const char *entry = path ? hg_archive_find(archive, hg_archive_path("", path, arena)) : NULL;
    entry = entry || !path ? entry : hg_archive_find(archive, hg_archive_path("", hg_uri_decode(path, arena), arena));
    if (path && !entry)
        return hg_fail(error, "its model part '%s' is missing; get the whole file", path) ||
               hg_3mf_fail_at(from, element, error);
    reference->part = entry ? open_part(package, entry, error) : from;
    if (!reference->part)
        return false;

    double m[12] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0};
    const char *id = hg_xml_attribute(element, "objectid");
    reference->object = hg_3mf_resource(reference->part, id);
    if (!reference->object)
        return hg_fail(error, "there is no object '%s'; export the model again", id ? id : "") ||
               hg_3mf_fail_at(from, element, error);
    if (hg_xml_attribute(element, "transform") && hg_3mf_numbers(element, "transform", m, 12) != 12)
        return hg_fail(error, "a transform is not 12 numbers; export the model again") ||
               hg_3mf_fail_at(from, element, error);

    const double unit = reference->part->millimetres / from->millimetres;
    reference->pose = (struct hg_pose){hg_scale((struct hg_vec3){m[0], m[1], m[2]}, unit),
                                       hg_scale((struct hg_vec3){m[3], m[4], m[5]}, unit),
                                       hg_scale((struct hg_vec3){m[6], m[7], m[8]}, unit),
                                       {m[9], m[10], m[11]}};
    return true;
}

static const struct hg_xml_element *first_of(const struct hg_xml_element *parent, const char *list)
{
    const struct hg_xml_element *found = hg_3mf_child(parent, list);
    return found ? found->child : NULL;
}

/* NOLINTBEGIN(misc-no-recursion): measure limits the depth. */

/* Adds up the triangles that some items or components place, before any is made. It opens every part. */
static bool measure(struct package *package, struct hg_3mf_part *part, const struct hg_xml_element *first, int depth,
                    double *total, struct hg_error *error)
{
    for (const struct hg_xml_element *element = first; element; element = element->next) {
        struct reference named;
        if (!follow(package, part, element, &named, error))
            return false;
        struct hg_3mf_resource *object = named.object;
        if (object->size < 0 || depth > HG_MAX_NODE_DEPTH)
            return hg_fail(error, "objects are nested in a circle, or more than %d deep; flatten the model",
                           HG_MAX_NODE_DEPTH) ||
                   hg_3mf_fail_at(part, element, error);

        if (object->size == 0) {
            const struct hg_xml_element *mesh = hg_3mf_child(object->element, "mesh");
            double size = 1;
            for (const struct hg_xml_element *each = first_of(mesh, "triangles"); each; each = each->next)
                size++;
            for (const struct hg_xml_element *each = first_of(mesh, "vertices"); each; each = each->next)
                size += 0.01;
            object->size = -1;
            if (!measure(package, named.part, first_of(object->element, "components"), depth + 1, &size, error))
                return false;
            object->size = size;
        }
        *total += object->size;
    }
    return true;
}

static bool add_vertices(const struct reference *placed, const struct hg_xml_element *mesh, struct hg_builder *builder,
                         struct hg_error *error)
{
    for (const struct hg_xml_element *vertex = first_of(mesh, "vertices"); vertex; vertex = vertex->next) {
        struct hg_vec3 point = {NAN, NAN, NAN};
        hg_3mf_numbers(vertex, "x", &point.x, 1);
        hg_3mf_numbers(vertex, "y", &point.y, 1);
        hg_3mf_numbers(vertex, "z", &point.z, 1);
        point = hg_pose_point(&placed->pose, point);
        if (!hg_in_range(point))
            return hg_fail(error, "a vertex needs an x, a y and a z within 1e30; mend the model") ||
                   hg_3mf_fail_at(placed->part, vertex, error);
        HG_PUSH(builder->arena, &builder->positions, point);
    }
    return hg_arena_ok(builder->arena, error);
}

/* An object goes by its id, and under that by its name. */
static const char *name_of(const struct hg_xml_element *object, struct hg_arena *arena)
{
    const char *name = hg_xml_attribute(object, "name");
    return hg_arena_format(arena, "Object_%s%s%s", hg_xml_attribute(object, "id"), name && *name ? "/" : "",
                           name ? name : "");
}

static bool add_mesh(struct hg_model_import *import, const struct reference *placed, struct hg_error *error)
{
    static const char *const names[] = {"v1", "v2", "v3"};
    struct hg_builder *builder = import->builder;
    const struct hg_xml_element *object = placed->object->element;
    const struct hg_xml_element *mesh = hg_3mf_child(object, "mesh");
    const size_t first = builder->positions.count;
    const bool is_mirrored = hg_pose_volume(&placed->pose) < 0;
    struct hg_3mf_painter painter = {import, placed->part, object,
                                     .name = mesh ? name_of(object, import->scratch) : ""};
    if (!add_vertices(placed, mesh, builder, error))
        return false;

    for (const struct hg_xml_element *triangle = first_of(mesh, "triangles"); triangle; triangle = triangle->next) {
        struct hg_corner painted[3];
        struct hg_corner corners[3];
        uint32_t vertices[3];
        const uint32_t part = hg_3mf_paint(&painter, triangle, painted);
        for (int k = 0; k < 3; k++) {
            const int own = is_mirrored ? (3 - k) % 3 : k;
            double index = -1;
            hg_3mf_numbers(triangle, names[own], &index, 1);
            if (index < 0 || index >= (double)(builder->positions.count - first))
                return hg_fail(error, "a triangle has a vertex that is not there; mend the model") ||
                       hg_3mf_fail_at(placed->part, triangle, error);
            vertices[k] = (uint32_t)(first + (size_t)index);
            corners[k] = painted[own];
        }
        hg_builder_dressed_polygon(builder, vertices, corners, 3, part);
    }
    return hg_arena_ok(builder->arena, error);
}

static bool place(struct package *package, struct hg_3mf_part *part, const struct hg_xml_element *first,
                  const struct hg_pose *pose, int depth, struct hg_error *error)
{
    for (const struct hg_xml_element *element = first; element; element = element->next) {
        struct reference named;
        if (depth > HG_MAX_NODE_DEPTH)
            return hg_fail(error, "objects are nested more than %d deep; flatten the model", HG_MAX_NODE_DEPTH) ||
                   hg_3mf_fail_at(part, element, error);
        if (!follow(package, part, element, &named, error))
            return false;
        named.pose = hg_pose_compose(pose, &named.pose);
        if (!add_mesh(package->import, &named, error) ||
            !place(package, named.part, first_of(named.object->element, "components"), &named.pose, depth + 1, error))
            return false;
    }
    return true;
}

/* NOLINTEND(misc-no-recursion) */

bool hg_3mf_read(struct hg_model_import *import, struct hg_error *error)
{
    import->up_habit = HG_STATED_UP;
    struct hg_builder *builder = import->builder;
    struct package package = {.import = import};
    struct hg_3mf_part *root = open_part(&package, find_root(import->file->archive, import->scratch), error);
    const struct hg_xml_element *items = root ? first_of(root->model, "build") : NULL;
    double total = 0;
    if (!root || !measure(&package, root, items, 0, &total, error))
        return false;
    if (total > HG_MAX_TRIANGLES)
        return hg_fail(error, "%s: places %.3g triangles, and the limit is 2^28; simplify the model",
                       import->file->name, total);
    if (!place(&package, root, items, &HG_UNMOVED, 0, error))
        return false;

    hg_builder_stand_on_z(builder);
    HG_PUSH(
        builder->arena, &builder->settings,
        (struct hg_setting){HG_NONE, HG_MODEL_UNIT_KEY, hg_arena_format(builder->arena, "%gmm", root->millimetres)});
    return true;
}
