/* One face with all that belongs to it. Whatever makes a mesh goes through this, so that nothing is left behind. */
#ifndef HG_SCENE_FACE_H
#define HG_SCENE_FACE_H

#include "scene/scene.h"

/* What is known of a face that stands for a piece of a patch. */
struct hg_face_on_patch {
    uint32_t patch; /* the polygon number of its patch */
    struct hg_corner_parameters parameters;
    struct hg_corner_normals normals;
};

struct hg_face {
    struct hg_triangle triangle;
    uint32_t polygon, part;
    uint32_t smoothing_group; /* 0 for none. Only a builder has these */
    bool is_on_patch;
    struct hg_face_on_patch on_patch;
    bool has_attributes;
    struct hg_attributes attributes;
};

struct hg_face hg_face_among(const struct hg_mesh *mesh, const struct hg_patches *patches,
                             const struct hg_corners *corners, size_t index);

static inline struct hg_face hg_face_at(const struct hg_scene *scene, size_t index)
{
    return hg_face_among(&scene->mesh, &scene->patches, &scene->corners, index);
}

/*
 * A face that stands for all or part of `parent`. Its corner k lies where the parent's three corners have the weights
 * `weights[k]`, and takes its attributes from there. With NULL, the corners are the parent's own under new numbers.
 */
struct hg_face hg_face_derive(const struct hg_face *parent, struct hg_triangle triangle,
                              const struct hg_vec3 weights[3]);

/* The same face, wound the other way: its last two corners change places, and its normals turn round. */
struct hg_face hg_face_reverse(const struct hg_face *face);

/* Turns the normals of a face whose corners a map has moved. */
void hg_face_pose(struct hg_face *face, const struct hg_pose *pose);

#endif
