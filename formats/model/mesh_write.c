#include "formats/model/mesh_write.h"

#include "base/buckets.h"

#include <stdlib.h>
#include <string.h>

enum { STL_HEADER_SIZE = 80 };

/* The faces of a polygon lie in one plane if their normals have this cosine, which allows for rounding. */
static const double flat_cosine = 1 - 1e-8;

struct side {
    uint32_t from, to;
};

struct obj_writer {
    const struct hg_scene *scene;
    struct hg_arena *arena;
    struct hg_bytes text;
    uint32_t *numbers; /* of each vertex in the file, from 1; 0 until it is written */
    uint32_t written, first_of_object;
    const char *material;

    HG_LIST(struct side) sides, rim; /* of the polygon in hand, in order of their ends */
    HG_LIST(uint32_t) corners;
};

/* What would end the line, continue it or start a comment becomes an underscore. */
static void put_name(struct obj_writer *writer, const char *keyword, const char *name)
{
    hg_bytes_format(writer->arena, &writer->text, "%s ", keyword);
    for (const char *c = name; *c; c++)
        hg_bytes_append(writer->arena, &writer->text, (unsigned char)*c < ' ' || strchr("#\\", *c) ? "_" : c, 1);
    hg_bytes_text(writer->arena, &writer->text, "\n");
}

/* As short as reads back the same. */
static void put_number(struct obj_writer *writer, double value)
{
    char digits[32];
    snprintf(digits, sizeof digits, " %.15g", value + 0.0);
    if (strtod(digits, NULL) != value)
        snprintf(digits, sizeof digits, " %.17g", value);
    hg_bytes_text(writer->arena, &writer->text, digits);
}

/* Each object gets its own, so that it can be moved by itself. */
static void put_vertices(struct obj_writer *writer, struct hg_bucket faces)
{
    const struct hg_mesh *mesh = &writer->scene->mesh;
    writer->first_of_object = writer->written + 1;
    for (size_t i = 0; i < 3 * faces.count; i++) {
        const uint32_t vertex = mesh->triangles[faces.items[i / 3]].corners[i % 3];
        if (writer->numbers[vertex] >= writer->first_of_object)
            continue;
        writer->numbers[vertex] = ++writer->written;
        hg_bytes_text(writer->arena, &writer->text, "v");
        for (int axis = 0; axis < 3; axis++)
            put_number(writer, hg_coordinate(mesh->positions[vertex], axis));
        hg_bytes_text(writer->arena, &writer->text, "\n");
    }
}

static void put_face(struct obj_writer *writer, const uint32_t *corners, size_t count, size_t first)
{
    hg_bytes_text(writer->arena, &writer->text, "f");
    for (size_t i = 0; i < count; i++)
        hg_bytes_format(writer->arena, &writer->text, " %u", writer->numbers[corners[(first + i) % count]]);
    hg_bytes_text(writer->arena, &writer->text, "\n");
}

static int compare_starts(const void *left, const void *right)
{
    return HG_COMPARE(((const struct side *)left)->from, ((const struct side *)right)->from);
}

static int compare_sides(const void *left, const void *right)
{
    const int order = compare_starts(left, right);
    return order ? order : HG_COMPARE(((const struct side *)left)->to, ((const struct side *)right)->to);
}

/* Lists the corners round some faces. False unless they make one loop, which passes each of their vertices once. */
static bool trace_rim(struct obj_writer *writer, struct hg_bucket faces)
{
    writer->sides.count = writer->rim.count = writer->corners.count = 0;
    for (size_t i = 0; i < 3 * faces.count; i++) {
        const uint32_t *corners = writer->scene->mesh.triangles[faces.items[i / 3]].corners;
        HG_PUSH(writer->arena, &writer->sides, (struct side){corners[i % 3], corners[(i + 1) % 3]});
    }
    hg_sort(writer->sides.items, writer->sides.count, sizeof(struct side), compare_sides);
    for (size_t i = 0; i < writer->sides.count; i++) {
        const struct side back = {writer->sides.items[i].to, writer->sides.items[i].from};
        if (!bsearch(&back, writer->sides.items, writer->sides.count, sizeof back, compare_sides))
            HG_PUSH(writer->arena, &writer->rim, writer->sides.items[i]);
    }
    if (writer->rim.count != faces.count + 2)
        return false;

    const struct side *side = writer->rim.items;
    do {
        HG_PUSH(writer->arena, &writer->corners, side->from);
        side = bsearch(&(struct side){side->to, 0}, writer->rim.items, writer->rim.count, sizeof *side, compare_starts);
    } while (side && side != writer->rim.items && writer->corners.count < writer->rim.count && !writer->arena->failed);
    return side == writer->rim.items && writer->corners.count == writer->rim.count;
}

static bool is_flat(const struct hg_mesh *mesh, struct hg_bucket faces)
{
    struct hg_vec3 sum = {0, 0, 0};
    double area = 0;
    for (size_t i = 0; i < faces.count; i++) {
        const struct hg_vec3 normal = hg_mesh_plane(mesh, faces.items[i]).normal;
        sum = hg_add(sum, normal);
        area += hg_length(normal);
    }
    return hg_length(sum) >= flat_cosine * area;
}

static bool has_corner(struct hg_triangle triangle, uint32_t vertex)
{
    return triangle.corners[0] == vertex || triangle.corners[1] == vertex || triangle.corners[2] == vertex;
}

/* The corner that every face has, or SIZE_MAX. Readers cut a polygon as a fan about its first. */
static size_t find_hub(const struct obj_writer *writer, struct hg_bucket faces)
{
    const struct hg_triangle *triangles = writer->scene->mesh.triangles;
    for (int k = 0; k < 3; k++) {
        const uint32_t vertex = triangles[faces.items[0]].corners[k];
        size_t sharing = 0;
        while (sharing < faces.count && has_corner(triangles[faces.items[sharing]], vertex))
            sharing++;
        for (size_t i = 0; sharing == faces.count && i < writer->corners.count; i++)
            if (writer->corners.items[i] == vertex)
                return i;
    }
    return SIZE_MAX;
}

static void put_polygon(struct obj_writer *writer, struct hg_bucket faces)
{
    const struct hg_scene *scene = writer->scene;
    const char *material = scene->materials[scene->parts[scene->mesh.parts[faces.items[0]]].material].name;
    if (strcmp(material, writer->material) != 0)
        put_name(writer, "usemtl", *material ? material : "default");
    writer->material = material;

    if (faces.count > 1 && trace_rim(writer, faces)) {
        const size_t hub = find_hub(writer, faces);
        if (hub != SIZE_MAX || is_flat(&scene->mesh, faces)) {
            put_face(writer, writer->corners.items, writer->corners.count, hub == SIZE_MAX ? 0 : hub);
            return;
        }
    }
    for (size_t i = 0; i < faces.count; i++)
        put_face(writer, scene->mesh.triangles[faces.items[i]].corners, 3, 0);
}

/* The faces of each object, in the order of their polygons. */
static struct hg_buckets sort_faces(const struct hg_scene *scene, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    struct hg_buckets by_polygon = hg_buckets_start(mesh->polygon_count, arena);
    while (hg_buckets_pass(&by_polygon, arena))
        for (uint32_t face = 0; face < mesh->triangle_count; face++)
            hg_buckets_add(&by_polygon, mesh->polygons[face], face);

    struct hg_buckets by_object = hg_buckets_start(scene->object_count, arena);
    while (!arena->failed && hg_buckets_pass(&by_object, arena))
        for (size_t i = 0; i < mesh->triangle_count; i++)
            hg_buckets_add(&by_object, hg_scene_object_of(scene, by_polygon.items[i]), by_polygon.items[i]);
    return by_object;
}

struct hg_bytes hg_obj_encode(const struct hg_scene *scene, struct hg_arena *arena)
{
    const uint32_t *polygons = scene->mesh.polygons;
    struct obj_writer writer = {scene, arena, .numbers = HG_NEW(arena, uint32_t, scene->mesh.vertex_count),
                                .material = ""};
    const struct hg_buckets by_object = sort_faces(scene, arena);
    for (size_t object = 0; object < by_object.count && !arena->failed; object++) {
        const struct hg_bucket faces = hg_buckets_get(&by_object, object);
        if (!faces.count)
            continue;
        put_name(&writer, "o", *scene->objects[object].name ? scene->objects[object].name : "object");
        put_vertices(&writer, faces);

        for (size_t first = 0, end = 0; first < faces.count; first = end) {
            while (end < faces.count && polygons[faces.items[end]] == polygons[faces.items[first]])
                end++;
            put_polygon(&writer, (struct hg_bucket){faces.items + first, end - first});
        }
    }
    return writer.text;
}

/* hanga runs only where the low byte comes first, as it does in the file. */
struct hg_bytes hg_stl_encode(const struct hg_mesh *mesh, struct hg_arena *arena)
{
    static const char header[STL_HEADER_SIZE] = "Binary STL from hanga";
    const uint32_t count = (uint32_t)mesh->triangle_count;
    const uint16_t attributes = 0;
    struct hg_bytes bytes = {0};
    hg_bytes_append(arena, &bytes, header, sizeof header);
    hg_bytes_append(arena, &bytes, &count, sizeof count);

    for (size_t face = 0; face < count; face++) {
        for (int i = 0; i < 4; i++) {
            const struct hg_vec3 value =
                i ? hg_mesh_corner(mesh, face, i - 1) : hg_normalize(hg_mesh_plane(mesh, face).normal);
            const float narrow[3] = {(float)value.x, (float)value.y, (float)value.z};
            hg_bytes_append(arena, &bytes, narrow, sizeof narrow);
        }
        hg_bytes_append(arena, &bytes, &attributes, sizeof attributes);
    }
    return bytes;
}
