/* What a model's file gives to the corners of its faces: places on a texture, colours and normals. */
#ifndef HG_SCENE_CORNERS_H
#define HG_SCENE_CORNERS_H

#include "base/plane.h"
#include "stream/layout.h"

/* No texture coordinate is larger, so that its tile's number fits an int. */
#define HG_MAX_UV 1e6F

/* In each of these, zeros say that a face has none. */

/* From a texture's top left corner, in its width and height. */
struct hg_corner_uvs {
    float corners[3][2];
};

/* sRGB, and an alpha of at least 1. */
struct hg_corner_colours {
    uint8_t corners[3][4];
};

/* Each is a point of an unfolded octahedron. */
struct hg_packed_normals {
    uint16_t corners[3][2];
};

struct hg_attributes {
    struct hg_corner_uvs uvs;
    struct hg_corner_uvs back_uvs; /* for the material of its back, if that has one of its own */
    struct hg_corner_colours colours;
    struct hg_packed_normals normals;
};

/* Each list has a row for each face, at least as far as the last that has such a thing. */
struct hg_corners {
    HG_LIST(struct hg_corner_uvs) uvs, back_uvs;
    HG_LIST(struct hg_corner_colours) colours;
    HG_LIST(struct hg_packed_normals) normals;

    /* Checksums of the faces and of the positions that these were made for, as another stage may have changed those. */
    uint32_t face_sum, vertex_sum;

    bool are_lost;          /* the stream has some, but for other faces */
    bool normals_are_stale; /* the vertices have moved, so the normals only tell which edges are smooth */
};

/* What to say of `are_lost`. */
#define HG_LOST_CORNERS \
    "an earlier stage has changed the faces, so the model's textures and vertex colours are not used"

extern const struct hg_layout hg_corner_layout;

static inline size_t hg_corners_reach(const struct hg_corners *corners)
{
    return HG_MAX(HG_MAX(corners->uvs.count, corners->back_uvs.count),
                  HG_MAX(corners->colours.count, corners->normals.count));
}

static inline bool hg_has_corner_colours(const struct hg_corners *corners, size_t face)
{
    return face < corners->colours.count && corners->colours.items[face].corners[0][3];
}

static inline bool hg_has_own_normals(const struct hg_corners *corners, size_t face)
{
    return face < corners->normals.count &&
           (corners->normals.items[face].corners[0][0] || corners->normals.items[face].corners[0][1]);
}

struct hg_attributes hg_corners_at(const struct hg_corners *corners, size_t face);

/* Gives them to a face that is past all the rows so far. If memory runs out, the arena has failed. */
void hg_corners_append(struct hg_corners *corners, size_t face, const struct hg_attributes *attributes,
                       struct hg_arena *arena);

/* Those of a face whose corner k lies where the corners of another have the weights `weights[k]`. */
struct hg_attributes hg_attributes_blend(const struct hg_attributes *whole, const struct hg_vec3 weights[3]);

/* A direction of any length, and the unit vector that it stands for. One that is zero or not finite packs to zeros. */
void hg_normal_pack(struct hg_vec3 normal, uint16_t packed[2]);
struct hg_vec3 hg_normal_unpack(const uint16_t packed[2]);

bool hg_corners_check(const struct hg_corners *corners, size_t face_count, struct hg_error *error);

#endif
