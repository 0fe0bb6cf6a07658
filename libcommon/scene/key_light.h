/* The light that casts the shadows of a scene that has none. It moves with the camera. */
#ifndef HG_SCENE_KEY_LIGHT_H
#define HG_SCENE_KEY_LIGHT_H

/* The way toward it: right, up and depth. It is not yet a unit vector. */
#define HG_TOWARD_KEY_LIGHT -0.42, 0.58, -0.7

#endif
