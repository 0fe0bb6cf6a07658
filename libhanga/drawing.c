/* The colour image and the strokes, for a user's stage. */
#include "libhanga/job.h"
#include "lines/strokes/strokes.h"
#include "raster/image.h"

bool hanga_edit_colour(struct hanga_job *job, struct hanga_colour *colour)
{
    struct hg_colour_image found;
    uint8_t *pixels = hg_public_need_frame(job, __func__) ? hg_colour_edit(job->frame, &found, job->error) : NULL;
    if (!pixels)
        return false;

    const struct hg_rectangle inside = hg_colour_inside(&found);
    *colour = (struct hanga_colour){pixels, found.image.channels, inside.left, inside.top, inside.right, inside.bottom};
    return true;
}

bool hanga_get_strokes(struct hanga_job *job, struct hanga_strokes *strokes)
{
    struct hg_strokes found;
    if (!hg_public_need_frame(job, __func__) ||
        !hg_strokes_get(job->frame, job->inner->context.scene, &found, job->error))
        return false;

    *strokes =
        (struct hanga_strokes){found.count, found.objects, found.offsets, (const float *)found.points, found.kinds};
    return true;
}

bool hanga_put_strokes(struct hanga_job *job, const struct hanga_strokes *strokes)
{
    static const uint32_t no_offsets[] = {0};
    const uint32_t *offsets = strokes->count ? strokes->offsets : no_offsets;
    struct hg_strokes given = {.count = strokes->count,
                               .objects = strokes->objects,
                               .offset_count = strokes->count + 1,
                               .offsets = offsets,
                               .point_count = offsets[strokes->count],
                               .points = (const struct hg_stroke_point *)strokes->points,
                               .kinds = strokes->kinds};

    /* They are read back, so that a mistake is reported by the stage that made it. */
    return hg_public_need_frame(job, __func__) && hg_frame_put(job->frame, &hg_stroke_layout, &given, job->error) &&
           hg_strokes_get(job->frame, job->inner->context.scene, &given, job->error);
}
