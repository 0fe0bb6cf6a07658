#include "scene/scene.h"

#include <libdeflate.h>
#include <stdlib.h>

#define HG_RECORD struct hg_mesh
const struct hg_layout hg_vertex_layout =
    HG_LAYOUT("VERT", "vertex positions", "model2mesh", HG_ARRAY("positions", HG_F64, 3, positions, vertex_count));
const struct hg_layout hg_rest_layout =
    HG_LAYOUT("REST", "positions at rest", "meshpose", HG_ARRAY("positions", HG_F64, 3, positions, vertex_count));
static const struct hg_layout mesh_layout = HG_LAYOUT(
    "MESH", "triangles", "model2mesh", HG_VALUE("polygon_count", HG_U32, 1, polygon_count),
    HG_ARRAY("corners", HG_U32, 3, triangles, triangle_count), HG_ARRAY("polygon", HG_U32, 1, polygons, triangle_count),
    HG_ARRAY("part", HG_U32, 1, parts, triangle_count));
#undef HG_RECORD

#define HG_RECORD struct hg_edge_graph
const struct hg_layout hg_graph_layout =
    HG_LAYOUT(HG_TAG_GRAPH, "edge graph", "model2mesh", HG_ARRAY("ends_and_faces", HG_U32, 4, edges, count),
              HG_ARRAY("flags", HG_U8, 1, flags, count));
#undef HG_RECORD

#define HG_RECORD struct hg_swept
const struct hg_layout hg_sweep_layout =
    HG_LAYOUT("SWEP", "reach of a moving mesh", "foldpose", HG_ARRAY("points", HG_F64, 3, points, count));
#undef HG_RECORD

#define HG_RECORD struct hg_part
static const struct hg_layout part_layout = HG_LAYOUT(
    "PART", "parts", "model2mesh", HG_VALUE("object", HG_U32, 1, object), HG_VALUE("material", HG_U32, 1, material));
#undef HG_RECORD

#define HG_RECORD struct hg_object
static const struct hg_layout object_layout =
    HG_LAYOUT("OBJS", "objects", "model2mesh", HG_VALUE("name", HG_TEXT, 1, name), HG_VALUE("up", HG_F64, 3, up));
#undef HG_RECORD

#define HG_RECORD struct hg_material
const struct hg_layout hg_material_layout =
    HG_LAYOUT("MATL", "materials", "model2mesh", HG_VALUE("name", HG_TEXT, 1, name),
              HG_VALUE("colour", HG_F32, 3, colour), HG_VALUE("has_colour", HG_U8, 1, has_colour));
#undef HG_RECORD

#define HG_RECORD struct hg_light
static const struct hg_layout light_layout = HG_LAYOUT(
    "LITE", "lights", "meshscene", HG_VALUE("name", HG_TEXT, 1, name), HG_VALUE("position", HG_F64, 3, position),
    HG_VALUE("strength", HG_F64, 1, strength), HG_VALUE("is_distant", HG_U8, 1, is_distant));
#undef HG_RECORD

#define HG_RECORD struct hg_scene_camera
static const struct hg_layout camera_layout =
    HG_LAYOUT("CAMS", "stored cameras", "meshscene", HG_VALUE("name", HG_TEXT, 1, name),
              HG_VALUE("frame", HG_U32, 1, frame), HG_VIEW_MEMBERS);
#undef HG_RECORD

#define HG_RECORD struct hg_setting
const struct hg_layout hg_setting_layout =
    HG_LAYOUT("SETS", "settings", "meshscene", HG_VALUE("object", HG_U32, 1, object),
              HG_VALUE("name", HG_TEXT, 1, name), HG_VALUE("value", HG_TEXT, 1, value));
#undef HG_RECORD

#define HG_RECORD struct hg_scene_image
static const struct hg_layout image_layout =
    HG_LAYOUT("IMGS", "images", "meshscene", HG_VALUE("name", HG_TEXT, 1, name), HG_VALUE("size", HG_U32, 2, size),
              HG_VALUE("first_pixel", HG_U32, 1, first_pixel));
#undef HG_RECORD

#define HG_RECORD struct hg_scene
static const struct hg_layout pixel_layout =
    HG_LAYOUT("PIXL", "pixels of the images", "meshscene", HG_ARRAY("rgba", HG_U8, 4, image_pixels, image_pixel_count));
#undef HG_RECORD

const struct hg_layout *const hg_scene_layouts[] = {&hg_vertex_layout,
                                                    &mesh_layout,
                                                    &hg_graph_layout,
                                                    &part_layout,
                                                    &object_layout,
                                                    &hg_material_layout,
                                                    &light_layout,
                                                    &camera_layout,
                                                    &hg_setting_layout,
                                                    &image_layout,
                                                    &pixel_layout,
                                                    &hg_paper_layout,
                                                    &hg_layer_layout,
                                                    &hg_sweep_layout,
                                                    &hg_patch_layout,
                                                    &hg_planting_layout,
                                                    &hg_graftal_layout,
                                                    &hg_corner_layout,
                                                    &hg_texture_layout,
                                                    &hg_texture_data_layout,
                                                    &hg_mapping_layout,
                                                    &hg_part_colour_layout,
                                                    &hg_rest_layout,
                                                    &hg_rig_layout,
                                                    &hg_animation_layout,
                                                    &hg_track_layout,
                                                    NULL};

uint32_t hg_mesh_face_sum(const struct hg_mesh *mesh)
{
    return libdeflate_crc32(0, mesh->triangles, mesh->triangle_count * sizeof *mesh->triangles);
}

static uint32_t vertex_sum(const struct hg_mesh *mesh)
{
    return libdeflate_crc32(0, mesh->positions, mesh->vertex_count * sizeof *mesh->positions);
}

/* One chunk's records. With none, it is left out, unless it has an older one to replace. */
struct table {
    const struct hg_layout *layout;
    const void *records;
    size_t count;
    bool replaces;
};

static void write_tables(const struct table *tables, size_t count, struct hg_chunk_list *chunks, struct hg_arena *arena)
{
    for (const struct table *table = tables; table < tables + count; table++)
        if (table->count || table->replaces)
            HG_PUSH(arena, chunks, hg_layout_write(table->layout, table->records, table->count, arena));
}

void hg_scene_write_mesh(const struct hg_scene *scene, const struct hg_scene *old, struct hg_chunk_list *chunks,
                         struct hg_arena *arena)
{
    const struct hg_mesh rest = hg_scene_at_rest(scene).mesh;
    struct hg_corners corners = scene->corners;
    const bool has_corners = hg_corners_reach(&corners) || hg_corners_reach(&old->corners);
    corners.face_sum = has_corners ? hg_mesh_face_sum(&scene->mesh) : 0;
    corners.vertex_sum = corners.normals.count && !corners.normals_are_stale ? vertex_sum(&scene->mesh) : 0;

    const struct table tables[] = {
        {&part_layout, scene->parts, scene->part_count, false},
        {&hg_vertex_layout, &scene->mesh, scene->has_mesh, false},
        {&mesh_layout, &scene->mesh, scene->has_mesh, false},
        {&hg_graph_layout, &scene->graph, scene->has_graph, false},
        {&hg_paper_layout, &scene->paper, scene->paper.offset_count > 0, false},
        {&hg_layer_layout, &scene->layers, scene->layers.offset_count > 0, false},
        {&hg_patch_layout, &scene->patches, scene->patches.count || old->patches.count, false},
        {&hg_corner_layout, &corners, has_corners, false},
        {&hg_rest_layout, &rest, scene->rest_positions != NULL, false},
        {&hg_graftal_layout, scene->graftals, old->has_mesh ? scene->graftal_count : 0, old->graftal_count > 0},
    };
    write_tables(tables, HG_COUNT(tables), chunks, arena);
    hg_part_colours_write(scene, chunks, arena);
    hg_rig_write(scene, chunks, arena);
}

void hg_scene_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena)
{
    const struct table before[] = {
        {&object_layout, scene->objects, scene->object_count, false},
        {&hg_material_layout, scene->materials, scene->material_count, false},
    };
    const struct table after[] = {
        {&hg_sweep_layout, &scene->sweep, scene->sweep.count > 0, false},
        {&hg_track_layout, &scene->tracks, scene->tracks.list.count > 0, false},
        {&light_layout, scene->lights, scene->light_count, false},
        {&camera_layout, scene->cameras, scene->camera_count, false},
        {&hg_setting_layout, scene->settings, scene->setting_count, false},
        {&image_layout, scene->images, scene->image_count, false},
        {&pixel_layout, scene, scene->image_count > 0, false},
        {&hg_planting_layout, scene->plantings, scene->planting_count, false},
        {&hg_graftal_layout, scene->graftals, scene->graftal_count, false},
    };
    write_tables(before, HG_COUNT(before), chunks, arena);
    hg_scene_write_mesh(scene, &(struct hg_scene){0}, chunks, arena);
    write_tables(after, HG_COUNT(after), chunks, arena);
    hg_textures_write(scene, chunks, arena);
}

/* Reads one optional chunk after another, and stops reading at the first failure. */
struct source {
    const struct hg_chunk_list *chunks;
    struct hg_arena *arena;
    struct hg_error *error;
    bool ok;
};

static bool read_arrays(struct source *source, const struct hg_layout *layout, void *record)
{
    const struct hg_chunk *chunk = hg_chunks_find(source->chunks, layout->tag);
    if (chunk && source->ok)
        source->ok = hg_layout_read(layout, chunk, record, source->error);
    return chunk != NULL;
}

static const void *read_rows(struct source *source, const struct hg_layout *layout, size_t *count)
{
    const struct hg_chunk *chunk = hg_chunks_find(source->chunks, layout->tag);
    if (!chunk || !source->ok)
        return NULL;
    const void *rows = hg_layout_read_rows(layout, chunk, source->arena, count, source->error);
    source->ok = rows != NULL;
    return rows;
}

static bool check_positions(const struct hg_mesh *mesh, struct hg_error *error)
{
    bool finite = true;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        finite &= hg_in_range(mesh->positions[i]);
    return hg_layout_check(&hg_vertex_layout, finite, "a coordinate is not finite, or is beyond 1e30", error);
}

static bool check_mesh(const struct hg_scene *scene, struct hg_error *error)
{
    const struct hg_mesh *mesh = &scene->mesh;
    const size_t count = mesh->triangle_count;
    return check_positions(mesh, error) &&
           hg_layout_check(&mesh_layout, count <= HG_MAX_TRIANGLES, "it has more than 2^28 triangles", error) &&
           hg_layout_check(&mesh_layout, hg_all_below((const uint32_t *)mesh->triangles, 3 * count, mesh->vertex_count),
                           "a corner is not in VERT", error) &&
           hg_layout_check(&mesh_layout, mesh->polygon_count <= hg_most_polygons(count),
                           "polygon_count is far beyond its faces", error) &&
           hg_layout_check(&mesh_layout, hg_all_below(mesh->polygons, count, mesh->polygon_count),
                           "a polygon is past polygon_count", error) &&
           hg_layout_check(&mesh_layout, hg_all_below(mesh->parts, count, scene->part_count), "a part is not in PART",
                           error);
}

static bool check_graph(const struct hg_scene *scene, struct hg_error *error)
{
    const struct hg_mesh *mesh = &scene->mesh;
    bool valid = scene->graph.count < HG_NONE;
    for (size_t i = 0; i < scene->graph.count; i++) {
        const struct hg_edge *edge = &scene->graph.edges[i];
        valid &= HG_MAX(edge->ends[0], edge->ends[1]) < mesh->vertex_count && edge->faces[0] < mesh->triangle_count &&
                 (edge->faces[1] < mesh->triangle_count || edge->faces[1] == HG_NONE);
    }
    return hg_layout_check(&hg_graph_layout, valid, "an end is not in VERT, or a face is not in MESH", error);
}

static bool check_surfaces(const struct hg_scene *scene, struct hg_error *error)
{
    bool parts = true;
    for (size_t i = 0; i < scene->part_count; i++)
        parts &= scene->parts[i].object < scene->object_count && scene->parts[i].material < scene->material_count;

    bool objects = true;
    for (size_t i = 0; i < scene->object_count; i++)
        objects &= hg_in_range(scene->objects[i].up);

    bool materials = true;
    for (size_t i = 0; i < scene->material_count; i++)
        for (int channel = 0; channel < 3; channel++)
            materials &= scene->materials[i].colour[channel] >= 0 && scene->materials[i].colour[channel] <= 1;

    return hg_layout_check(&part_layout, parts, "an object is not in OBJS, or a material is not in MATL", error) &&
           hg_layout_check(&object_layout, objects, "a direction is not finite", error) &&
           hg_layout_check(&hg_material_layout, materials, "a colour is outside 0 to 1", error);
}

static bool check_staging(const struct hg_scene *scene, struct hg_error *error)
{
    bool lights = true;
    for (size_t i = 0; i < scene->light_count; i++)
        lights &= hg_in_range(scene->lights[i].position) && scene->lights[i].strength >= 0 &&
                  isfinite(scene->lights[i].strength);

    bool cameras = true;
    for (size_t i = 0; i < scene->camera_count; i++)
        cameras &= scene->cameras[i].frame < HG_MAX_FRAMES || scene->cameras[i].frame == HG_NONE;

    bool sweep = true;
    for (size_t i = 0; i < scene->sweep.count; i++)
        sweep &= hg_in_range(scene->sweep.points[i]);

    bool settings = true;
    for (size_t i = 0; i < scene->setting_count; i++)
        settings &= scene->settings[i].object < scene->object_count || scene->settings[i].object == HG_NONE;

    bool images = true;
    for (size_t i = 0; i < scene->image_count; i++) {
        const uint32_t *size = scene->images[i].size;
        images &= HG_MIN(size[0], size[1]) > 0 && HG_MAX(size[0], size[1]) <= HG_MAX_TEXTURE_SIDE &&
                  scene->images[i].first_pixel + (uint64_t)size[0] * size[1] <= scene->image_pixel_count;
    }

    return hg_layout_check(&light_layout, lights, "a number is not finite, or a strength is negative", error) &&
           hg_layout_check(&camera_layout, cameras, "a key's frame number is too large", error) &&
           hg_layout_check(&hg_sweep_layout, sweep, "a coordinate is not finite, or is beyond 1e30", error) &&
           hg_layout_check(&hg_setting_layout, settings, "an object is not in OBJS", error) &&
           hg_layout_check(&image_layout, images, "an image is empty, too large, or not all in PIXL", error);
}

struct flagged_edge {
    struct hg_edge edge;
    uint8_t flags;
};

static int compare_flagged_edges(const void *left, const void *right)
{
    const struct hg_edge *a = &((const struct flagged_edge *)left)->edge;
    const struct hg_edge *b = &((const struct flagged_edge *)right)->edge;
    const int by_ends = hg_compare_ends(a->ends, b->ends);
    return by_ends ? by_ends : hg_compare_ends(a->faces, b->faces);
}

static bool is_in_order(const struct hg_edge_graph *graph)
{
    const struct hg_edge *edges = graph->edges;
    for (size_t i = 0; i < graph->count; i++)
        if (edges[i].ends[0] > edges[i].ends[1] || (i > 0 && hg_compare_ends(edges[i - 1].ends, edges[i].ends) > 0))
            return false;
    return true;
}

/* A stream may list its edges in any order, but they are looked up by bisection. */
bool hg_graph_sort(struct hg_edge_graph *graph, struct hg_arena *arena, struct hg_error *error)
{
    if (is_in_order(graph))
        return true;
    struct flagged_edge *sorted = HG_NEW_RAW(arena, struct flagged_edge, graph->count);
    struct hg_edge *edges = HG_NEW_RAW(arena, struct hg_edge, graph->count);
    uint8_t *flags = HG_NEW_RAW(arena, uint8_t, graph->count);
    if (!hg_arena_ok(arena, error))
        return false;

    for (size_t i = 0; i < graph->count; i++) {
        const uint32_t *ends = graph->edges[i].ends;
        sorted[i] = (struct flagged_edge){graph->edges[i], graph->flags[i]};
        sorted[i].edge.ends[0] = HG_MIN(ends[0], ends[1]);
        sorted[i].edge.ends[1] = HG_MAX(ends[0], ends[1]);
    }
    hg_sort(sorted, graph->count, sizeof *sorted, compare_flagged_edges);
    for (size_t i = 0; i < graph->count; i++) {
        edges[i] = sorted[i].edge;
        flags[i] = sorted[i].flags;
    }
    *graph = (struct hg_edge_graph){graph->count, edges, flags};
    return true;
}

/* A stage that knows nothing of these chunks may have changed the mesh that they describe. */
static bool read_companions(struct source *source, struct hg_scene *scene)
{
    struct hg_mesh rest = {0};
    struct hg_corners *corners = &scene->corners;
    if (read_arrays(source, &hg_rest_layout, &rest) && source->ok && rest.vertex_count == scene->mesh.vertex_count) {
        source->ok = check_positions(&rest, source->error);
        scene->rest_positions = rest.positions;
    }
    if (!read_arrays(source, &hg_corner_layout, corners) || !source->ok)
        return source->ok;

    if (corners->face_sum != hg_mesh_face_sum(&scene->mesh))
        *corners = (struct hg_corners){.are_lost = hg_corners_reach(corners) > 0};
    corners->normals_are_stale = corners->normals.count && corners->vertex_sum != vertex_sum(&scene->mesh);
    return hg_corners_check(corners, scene->mesh.triangle_count, source->error);
}

bool hg_scene_read(const struct hg_chunk_list *chunks, struct hg_arena *arena, struct hg_scene *scene,
                   struct hg_error *error)
{
    struct source source = {chunks, arena, error, true};
    *scene = (struct hg_scene){0};
    read_arrays(&source, &hg_vertex_layout, &scene->mesh);
    read_arrays(&source, &pixel_layout, scene);
    read_arrays(&source, &hg_paper_layout, &scene->paper);
    read_arrays(&source, &hg_layer_layout, &scene->layers);
    read_arrays(&source, &hg_patch_layout, &scene->patches);
    read_arrays(&source, &hg_sweep_layout, &scene->sweep);
    read_arrays(&source, &hg_track_layout, &scene->tracks);
    scene->has_mesh = read_arrays(&source, &mesh_layout, &scene->mesh);
    scene->has_graph = read_arrays(&source, &hg_graph_layout, &scene->graph);
    scene->parts = read_rows(&source, &part_layout, &scene->part_count);
    scene->objects = read_rows(&source, &object_layout, &scene->object_count);
    scene->materials = read_rows(&source, &hg_material_layout, &scene->material_count);
    scene->lights = read_rows(&source, &light_layout, &scene->light_count);
    scene->cameras = read_rows(&source, &camera_layout, &scene->camera_count);
    scene->settings = read_rows(&source, &hg_setting_layout, &scene->setting_count);
    scene->images = read_rows(&source, &image_layout, &scene->image_count);
    scene->plantings = read_rows(&source, &hg_planting_layout, &scene->planting_count);
    scene->graftals = read_rows(&source, &hg_graftal_layout, &scene->graftal_count);

    return source.ok && check_mesh(scene, error) && check_graph(scene, error) &&
           hg_graph_sort(&scene->graph, arena, error) && check_surfaces(scene, error) && check_staging(scene, error) &&
           hg_tracks_check(&scene->tracks, scene->object_count, error) && hg_graftals_check(scene, error) &&
           read_companions(&source, scene) && hg_materials_read(chunks, arena, scene, error) &&
           hg_patches_check(&scene->patches, scene->mesh.triangle_count, scene->mesh.polygon_count, error) &&
           hg_paper_check(&scene->paper, scene->mesh.polygon_count, scene->mesh.vertex_count, error) &&
           hg_layers_check(&scene->layers, &scene->paper, error);
}

bool hg_scene_read_pose(const struct hg_chunk *vertices, struct hg_scene *scene, struct hg_error *error)
{
    struct hg_corners *corners = &scene->corners;
    if (!hg_layout_read(&hg_vertex_layout, vertices, &scene->mesh, error))
        return false;
    corners->normals_are_stale = corners->normals.count && corners->vertex_sum != vertex_sum(&scene->mesh);
    return check_positions(&scene->mesh, error);
}

bool hg_scene_need_mesh(const struct hg_scene *scene, struct hg_error *error)
{
    return scene->has_mesh || hg_fail(error, "the stream has no mesh; start the pipe with model2mesh or meshscene");
}

bool hg_scene_need_graph(const struct hg_scene *scene, struct hg_error *error)
{
    return scene->has_graph ||
           hg_fail(error, "the stream has no edge graph (EDGE); start the pipe with model2mesh or meshscene");
}

bool hg_sheet_points(const struct hg_scene *scene, size_t triangle, struct hg_vec2 points[3])
{
    const struct hg_paper *paper = &scene->paper;
    const uint32_t polygon = scene->mesh.polygons[triangle];
    if (!hg_is_paper(paper, polygon))
        return false;

    for (int k = 0; k < 3; k++) {
        uint32_t corner = paper->offsets[polygon];
        while (corner + 1 < paper->offsets[polygon + 1] &&
               paper->vertices[corner] != scene->mesh.triangles[triangle].corners[k])
            corner++;
        points[k] = paper->points[corner];
    }
    return true;
}

static int compare_edges(const void *left, const void *right)
{
    return hg_compare_ends(left, ((const struct hg_edge *)right)->ends);
}

const struct hg_edge *hg_edge_between(const struct hg_edge *edges, size_t count, uint32_t a, uint32_t b)
{
    const uint32_t ends[2] = {HG_MIN(a, b), HG_MAX(a, b)};
    return count ? bsearch(ends, edges, count, sizeof *edges, compare_edges) : NULL;
}

struct hg_box hg_mesh_bounds(const struct hg_mesh *mesh)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        hg_box_include(&box, mesh->positions[i]);
    return box;
}
