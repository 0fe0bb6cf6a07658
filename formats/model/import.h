/* What every reader of a model works with, and the steps that they share: textures, skins, cameras and lights. */
#ifndef HG_FORMATS_MODEL_IMPORT_H
#define HG_FORMATS_MODEL_IMPORT_H

#include "areas/cutouts.h"
#include "formats/model/model.h"
#include "formats/text/text.h"
#include "scene/upright.h"

/* The first is of all the textures of one model. */
enum { HG_MAX_TEXTURE_PIXELS = 1 << 30, HG_MAX_NODE_DEPTH = 1000 };

struct hg_model_import {
    struct hg_file *file;     /* a reader may take over its bytes */
    struct hg_arena *scratch; /* has those bytes, and lasts until the mesh is complete */
    const struct hg_model_settings *settings;
    const char *default_object; /* the name of what has none */
    struct hg_builder *builder;
    const struct hg_error *log;
    enum hg_up_habit up_habit; /* for a reader to set */
    bool needs_assimp;         /* a reader has found that the file is not for it, and has added nothing */

    struct hg_opacities opacities;
    struct hg_names texture_names;     /* all that were asked for */
    HG_LIST(uint32_t) texture_numbers; /* for each of those; HG_NONE if it could not be had */
    double texture_pixels;
    HG_LIST(struct hg_pose) node_poses, bone_poses; /* at rest, in the world */
};

typedef bool hg_model_reader(struct hg_model_import *import, struct hg_error *error);

/*
 * The number of a texture in the builder: one that the model holds under a name of its own, or a file that `namer`
 * names. One that is missing or broken gets a warning, once, and HG_NONE.
 */
uint32_t hg_import_texture(struct hg_model_import *import, const char *name, struct hg_file_bytes bytes);
uint32_t hg_import_texture_file(struct hg_model_import *import, const struct hg_file *namer, const char *path);

/* Gives a material a texture, unless that is HG_NONE. */
void hg_import_mapping(struct hg_model_import *import, uint32_t material, struct hg_mapping mapping);
void hg_import_opacity(struct hg_model_import *import, uint32_t material, struct hg_opacity opacity);

/* From sRGB and alpha, each from 0 to 1. */
void hg_corner_set_colour(struct hg_corner *corner, const float colour[4]);

/* These add to the builder's rig, and return the new number. If memory runs out, one of the arenas has failed. */
uint32_t hg_import_node(struct hg_model_import *import, uint32_t parent, struct hg_node_place place);
uint32_t hg_import_bone(struct hg_model_import *import, uint32_t node, struct hg_pose bind);

/* Ends an animation that has the channels from `first_channel` on. Fails if it is past a limit. */
bool hg_import_animation(struct hg_model_import *import, const char *name, size_t first_channel,
                         struct hg_error *error);

/* Fails if this many keys, or any of the nodes, bones or morph targets so far, pass a limit. */
bool hg_import_check_rig(const struct hg_model_import *import, double all_keys, struct hg_error *error);

/*
 * Adds a vertex, which `pose` takes to the world. If the rig has just been given the vertex, that places it instead.
 * The normal, which may be zero, goes into the corner. False if the position is out of range.
 */
bool hg_import_vertex(struct hg_model_import *import, struct hg_vec3 position, struct hg_vec3 normal,
                      const struct hg_pose *pose, struct hg_corner *corner);

/* Once the mesh is whole. A camera that looks away from the model is left out, since it would give a blank picture. */
void hg_import_cameras(struct hg_model_import *import, const struct hg_scene_camera *cameras, size_t count);

/* The same. Formats disagree on the unit of light, so together they get an intensity of about 1 at the model's middle.
 */
void hg_import_lights(struct hg_model_import *import, const struct hg_light *lights, size_t count, size_t share_among);

#endif
