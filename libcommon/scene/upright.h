/* Guesses how a model stands, where its format does not say. */
#ifndef HG_SCENE_UPRIGHT_H
#define HG_SCENE_UPRIGHT_H

#include "scene/scene.h"

/* Settings of a scene that hold a guess. They stand for model-up, model-front and camera where no direction is given.
 */
#define HG_LIKELY_UP_KEY "likely-up"
#define HG_LIKELY_FRONT_KEY "likely-front"
#define HG_LIKELY_CAMERA_KEY "likely-camera"

/* This one stands for elevation. A scene has it if things stand on each other, and so are to be seen from the side. */
#define HG_LIKELY_ELEVATION_KEY "likely-elevation"

bool hg_is_guess(const char *key);

/* What a format says of its up axis. */
enum hg_up_habit {
    HG_MOSTLY_Y_UP, /* it says nothing */
    HG_OFTEN_Z_UP,  /* nor does STL, but most of its files are for machines */
    HG_ALWAYS_Y_UP,
    HG_SAID_Z_UP, /* 3DS, whose files break that rule now and then */
    HG_STATED_UP, /* the file names it, and there is nothing to guess */
};

/* Each is zero, unless it is clearly not the usual one: for the format, and then for that up axis. */
struct hg_standing {
    struct hg_vec3 up, front;
};

/*
 * A model stands on a flat base or on feet, often at 0, and its top does not mirror its bottom. A beast or a boat is
 * long in its plane of symmetry, and highest toward its front. A figure's toes and its face are at its front.
 */
struct hg_standing hg_guess_standing(const struct hg_mesh *mesh, enum hg_up_habit habit);

/* How some settings say that a scene stands, or guess that it does. What they leave open is zero. */
struct hg_standing hg_standing_in(const struct hg_setting *settings, size_t count);

/* Which way is up by those, as a unit vector: y, if they do not say. */
struct hg_vec3 hg_up_in(const struct hg_setting *settings, size_t count);

#endif
