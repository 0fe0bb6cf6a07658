/* The press: prints every object's colour block onto the backdrop, where the face buffer says that it is seen. */
#ifndef HG_PAINT_PRESS_H
#define HG_PAINT_PRESS_H

#include "paint/block.h"
#include "paint/gl_atlas.h"
#include "raster/faces.h"

struct hg_press {
    const struct hg_scene *scene;
    struct hg_workshop workshop;
    struct hg_colour_blocks blocks;
    struct hg_gl_atlas atlas;  /* of the blocks' textures, if there is a device */
    struct hg_scenery scenery; /* before it is placed for a camera */
    struct hg_backdrop backdrop;
    struct hg_arena backdrop_memory; /* lasts until the size or the scene's settings change */
    const char *whole_settings;      /* those that the backdrop and the workshop are made for, as one text */
    struct hg_arena workshop_memory;
};

/*
 * The press starts zeroed, and must not move. It may be prepared again for another scene of the same run. Its blocks
 * then need hg_blocks_pose.
 */
bool hg_press_prepare(const struct hg_context *context, struct hg_press *press, struct hg_error *error);

/* Makes the backdrop for a camera, if it is not made yet. If it `is_clean`, the print has no grain or fibre. */
bool hg_press_make_backdrop(struct hg_press *press, const struct hg_camera *camera, bool is_clean,
                            struct hg_error *error);

/* After that: the block of each object. If memory runs out, the frame's has failed. */
struct hg_laid_block *hg_press_lay(const struct hg_press *press, struct hg_frame *frame);

/* Adds the colour image to a frame. */
bool hg_press_print(struct hg_press *press, const struct hg_laid_block *laid, const struct hg_face_buffer *faces,
                    struct hg_frame *frame, struct hg_error *error);

void hg_press_free(struct hg_press *press);

#endif
