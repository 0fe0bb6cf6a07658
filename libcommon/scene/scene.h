/* A scene: everything in a stream that outlasts a frame. It only points to its arrays, and owns none. */
#ifndef HG_SCENE_SCENE_H
#define HG_SCENE_SCENE_H

#include "scene/camera.h"
#include "scene/corners.h"
#include "scene/graftals.h"
#include "scene/materials.h"
#include "scene/paper.h"
#include "scene/patches.h"
#include "scene/rig.h"
#include "scene/tracks.h"

/* In place of an index: no face, no object, no frame. */
#define HG_NONE UINT32_MAX

enum {
    HG_MAX_TRIANGLES = 1 << 28,
    HG_MAX_PLACED_OBJECTS = 1000000,
    HG_MAX_FRAMES = 100000000,
    HG_MAX_TEXTURE_SIDE = 8192
};

struct hg_triangle {
    uint32_t corners[3];
};

/* All of a scene's models, as one mesh of triangles in world coordinates. "Face" means one of these triangles. */
struct hg_mesh {
    size_t vertex_count;
    const struct hg_vec3 *positions;
    size_t triangle_count;
    const struct hg_triangle *triangles;
    const uint32_t *polygons; /* for each triangle, the input's polygon that it is a piece of */
    const uint32_t *parts;    /* and its part */
    uint32_t polygon_count;   /* in the input, with those that have no area */
};

/* Stages keep tables by polygon, so the number of those with no face must stay in proportion to the data. */
static inline size_t hg_most_polygons(size_t triangle_count)
{
    return 16 * triangle_count + (1 << 20);
}

enum hg_edge_flag {
    HG_EDGE_NON_MANIFOLD = 1, /* more than two faces meet here */
    HG_EDGE_OPPOSED = 2,      /* the two faces are wound against each other, so one normal needs turning */
    HG_EDGE_DIAGONAL = 4,     /* inside one of the input's polygons */
    HG_EDGE_SMOOTH = 8,       /* the input says that the surface is meant to be smooth across it */
    HG_EDGE_FLAT = 16,        /* its faces are in one plane, but for rounding */
    HG_EDGE_BY_NORMALS = 32,  /* it is smooth, but only its normals say so */
};

struct hg_edge {
    uint32_t ends[2];
    uint32_t faces[2]; /* the second is HG_NONE on a boundary */
};

/* The order of a graph's edges, given the ends of two. */
static inline int hg_compare_ends(const uint32_t a[2], const uint32_t b[2])
{
    return a[0] != b[0] ? HG_COMPARE(a[0], b[0]) : HG_COMPARE(a[1], b[1]);
}

#define HG_TAG_GRAPH "EDGE"

/* Each edge has its lesser end first, and they are in order of their ends. hg_scene_read sees to that. */
struct hg_edge_graph {
    size_t count;
    const struct hg_edge *edges;
    const uint8_t *flags;
};

/* Puts a graph into that order, in a copy if it is not. */
bool hg_graph_sort(struct hg_edge_graph *graph, struct hg_arena *arena, struct hg_error *error);

/* The edge between two vertices, among edges that are in order of their ends; NULL if there is none. */
const struct hg_edge *hg_edge_between(const struct hg_edge *edges, size_t count, uint32_t a, uint32_t b);

struct hg_object {
    const char *name;
    struct hg_vec3 up; /* its model's y axis, once placed */
};

struct hg_light {
    const char *name;
    struct hg_vec3 position; /* of a distant light, the direction toward it */
    double strength;         /* falls with the square of the distance, unless the light is distant */
    uint8_t is_distant;
};

/* A camera that came with the scene. Its view's `near` is unused. */
struct hg_scene_camera {
    const char *name;
    struct hg_view view;
    uint32_t frame; /* of a key on the camera's path, or HG_NONE */
};

/* A value for one of the stages' options. Later ones win. */
struct hg_setting {
    uint32_t object; /* HG_NONE for the whole scene */
    const char *name;
    const char *value;
};

struct hg_scene_image {
    const char *name;
    uint32_t size[2];
    uint32_t first_pixel; /* in the scene's image_pixels */
};

/* Points around all the places that a moving mesh will come to, for a camera that is to keep it in view. */
struct hg_swept {
    size_t count;
    const struct hg_vec3 *points;
};

struct hg_scene {
    struct hg_mesh mesh;
    struct hg_edge_graph graph;
    bool has_mesh, has_graph;
    struct hg_paper paper;
    struct hg_layers layers;
    struct hg_patches patches;
    struct hg_corners corners;
    struct hg_swept sweep;
    struct hg_tracks tracks;
    const struct hg_vec3 *rest_positions; /* of the vertices before an animation moved them; or NULL */
    struct hg_rig rig;                    /* empty, until hg_rig_read */

    const struct hg_part *parts;
    const struct hg_object *objects;
    const struct hg_material *materials;
    const struct hg_light *lights;
    const struct hg_scene_camera *cameras;
    const struct hg_setting *settings;
    const struct hg_scene_image *images;
    const uint8_t *image_pixels; /* RGBA */
    size_t part_count, object_count, material_count, light_count, camera_count, setting_count, image_count,
        image_pixel_count;

    const struct hg_texture_file *textures;
    const uint8_t *texture_bytes;
    size_t texture_count, texture_byte_count;

    const struct hg_planting *plantings;
    const struct hg_graftal *graftals;
    size_t planting_count, graftal_count;
};

/* The fields that store a record's `struct hg_view view`. */
#define HG_VIEW_MEMBERS                                                               \
    HG_VALUE("eye", HG_F64, 3, view.eye), HG_VALUE("target", HG_F64, 3, view.target), \
        HG_VALUE("up", HG_F64, 3, view.up), HG_VALUE("fov", HG_F64, 1, view.fov),     \
        HG_VALUE("ortho", HG_F64, 1, view.ortho), HG_VALUE("shear", HG_F64, 2, view.shear)

/* The layouts of the scene's chunks, ending with NULL. */
extern const struct hg_layout *const hg_scene_layouts[];

/* Those that a stage which moves the mesh sends alone: the first two of struct hg_mesh, the last of struct hg_swept. */
extern const struct hg_layout hg_vertex_layout, hg_rest_layout, hg_sweep_layout;

/* Of struct hg_edge_graph, and of struct hg_material. */
extern const struct hg_layout hg_graph_layout, hg_material_layout;

/* Of struct hg_setting, for a stage that takes out the settings that it has carried out. */
extern const struct hg_layout hg_setting_layout;

/* Appends the scene's chunks to a list. If memory runs out, the arena has failed. */
void hg_scene_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena);

/*
 * The same for a mesh that is to take the place of `old`, with its parts if it has any. What only `old` has is replaced
 * by empty chunks.
 */
void hg_scene_write_mesh(const struct hg_scene *scene, const struct hg_scene *old, struct hg_chunk_list *chunks,
                         struct hg_arena *arena);

/* Reads the chunks that are there, and checks every index and number in them. The scene points into the chunks. */
bool hg_scene_read(const struct hg_chunk_list *chunks, struct hg_arena *arena, struct hg_scene *scene,
                   struct hg_error *error);

/* Takes new positions from a VERT chunk, which has as many as the scene. The scene points into the chunk. */
bool hg_scene_read_pose(const struct hg_chunk *vertices, struct hg_scene *scene, struct hg_error *error);

/* Fails, naming the tools that make one, if the stream had no mesh. */
bool hg_scene_need_mesh(const struct hg_scene *scene, struct hg_error *error);
bool hg_scene_need_graph(const struct hg_scene *scene, struct hg_error *error);

static inline struct hg_vec3 hg_mesh_corner(const struct hg_mesh *mesh, size_t triangle, int corner)
{
    return mesh->positions[mesh->triangles[triangle].corners[corner]];
}

static inline struct hg_vec3 hg_mesh_centre(const struct hg_mesh *mesh, size_t triangle)
{
    const struct hg_vec3 middle = hg_lerp(hg_mesh_corner(mesh, triangle, 1), hg_mesh_corner(mesh, triangle, 2), 0.5);
    return hg_lerp(hg_mesh_corner(mesh, triangle, 0), middle, 2.0 / 3);
}

/* Its normal follows the winding, and is not a unit vector. */
static inline struct hg_plane hg_mesh_plane(const struct hg_mesh *mesh, size_t triangle)
{
    const struct hg_vec3 first = hg_mesh_corner(mesh, triangle, 0);
    return (struct hg_plane){
        first, hg_triangle_normal(first, hg_mesh_corner(mesh, triangle, 1), hg_mesh_corner(mesh, triangle, 2))};
}

static inline uint32_t hg_scene_object_of(const struct hg_scene *scene, size_t triangle)
{
    return scene->parts[scene->mesh.parts[triangle]].object;
}

/* Where a face's corners are on the unfolded sheet. False if it is not paper. */
bool hg_sheet_points(const struct hg_scene *scene, size_t triangle, struct hg_vec2 points[3]);

/* The scene with its vertices where no animation has moved them: what marks are fixed to. */
static inline struct hg_scene hg_scene_at_rest(const struct hg_scene *scene)
{
    struct hg_scene rest = *scene;
    rest.mesh.positions = scene->rest_positions ? scene->rest_positions : scene->mesh.positions;
    rest.rest_positions = NULL;
    return rest;
}

/* A checksum of the faces' corners, by which a chunk can tell that it was made for this mesh. */
uint32_t hg_mesh_face_sum(const struct hg_mesh *mesh);

struct hg_box hg_mesh_bounds(const struct hg_mesh *mesh);

#endif
