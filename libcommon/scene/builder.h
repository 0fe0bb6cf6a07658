/* Builds a scene: polygon by polygon for a model's reader, or from whole scenes for meshscene. */
#ifndef HG_SCENE_BUILDER_H
#define HG_SCENE_BUILDER_H

#include "base/names.h"
#include "base/pixels.h"
#include "scene/face.h"

/* It starts zeroed but for its arena. Running out of memory shows when it is finished. */
struct hg_builder {
    struct hg_arena *arena;
    HG_LIST(struct hg_vec3) positions;
    HG_LIST(struct hg_triangle) triangles;
    HG_LIST(uint32_t) polygons, triangle_parts;
    uint32_t polygon_count;
    uint32_t smoothing_group;           /* of the polygons to come; 0 for none */
    HG_LIST(uint32_t) smoothing_groups; /* of each triangle; the edges are built from them */
    HG_LIST(struct hg_edge) edges;
    struct hg_bytes edge_flags;
    struct hg_patch_list patches;
    struct hg_corners corners;
    struct hg_rig rig;
    struct hg_tracks tracks;
    HG_LIST(uint32_t) corner_of_vertex; /* in the polygon that is being cut */

    /* Of folded paper, which only whole scenes bring. The offsets are empty, or else reach the last polygon. */
    HG_LIST(uint32_t) paper_offsets, paper_vertices, layer_offsets, layer_seconds;
    HG_LIST(struct hg_vec2) paper_points;
    HG_LIST(double) paper_angles, paper_shares;
    struct hg_bytes paper_assignments, layer_sides;

    HG_LIST(struct hg_part) parts;
    HG_LIST(struct hg_object) objects;
    HG_LIST(struct hg_material) materials;
    HG_LIST(struct hg_light) lights;
    HG_LIST(struct hg_scene_camera) cameras;
    HG_LIST(struct hg_setting) settings;
    HG_LIST(struct hg_scene_image) images;
    struct hg_bytes image_pixels;
    HG_LIST(struct hg_texture_file) textures;
    struct hg_bytes texture_bytes;
    HG_LIST(struct hg_planting) plantings;
    struct hg_graftal_list graftals;

    struct hg_names object_names, material_names, part_names;
};

/* The number of the part with these names, which are copied. New objects, materials and parts are added. */
uint32_t hg_builder_part(struct hg_builder *builder, const char *object, const char *material);

/* The one place where the arrays of the faces grow. */
void hg_builder_add_face(struct hg_builder *builder, const struct hg_face *face);

struct hg_mesh hg_builder_mesh(const struct hg_builder *builder);
struct hg_face hg_builder_face(const struct hg_builder *builder, size_t index);

/* Empties those arrays, but keeps their memory: a copy of the builder can still read each face until it is replaced. */
void hg_builder_clear_faces(struct hg_builder *builder);

/* Adds the input's next polygon. Its corners index builder->positions. One with under three only takes a number. */
void hg_builder_polygon(struct hg_builder *builder, const uint32_t *corners, size_t count, uint32_t part);

/* What a file gives to one corner of a polygon, in the forms of struct hg_attributes. Zeros stand for nothing. */
struct hg_corner {
    float uv[2];
    uint8_t colour[4];
    uint16_t normal[2];
};

/* As hg_builder_polygon, with one of those for each corner, or with NULL. */
void hg_builder_dressed_polygon(struct hg_builder *builder, const uint32_t *corners, const struct hg_corner *attributes,
                                size_t count, uint32_t part);

/* Adds an image file, unless it has the same one. Returns its number. The name is not copied. */
uint32_t hg_builder_texture(struct hg_builder *builder, const char *name, const uint8_t *bytes, size_t size);

/* Notes that z is up, for the fitted view and for each object so far. */
void hg_builder_stand_on_z(struct hg_builder *builder);

/* Adds an RGBA image, unless one has that name. The name is not copied. */
void hg_builder_image(struct hg_builder *builder, const char *name, const uint32_t size[2], const uint8_t *pixels);

/* The same, under a name that starts with its checksum, so that no other picture has it. Returns that name. */
const char *hg_builder_embed(struct hg_builder *builder, const char *name, const struct hg_image *image);

/* Adds the graftals and the images of a scene whose objects and faces are to come next. */
void hg_builder_add_graftals(struct hg_builder *builder, const struct hg_scene *scene);

/* What has been built so far. */
bool hg_builder_finish(const struct hg_builder *builder, struct hg_scene *scene, struct hg_error *error);

#endif
