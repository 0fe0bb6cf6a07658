#include "scene/frame.h"

#define HG_RECORD struct hg_frame
const struct hg_layout hg_frame_layout =
    HG_LAYOUT(HG_TAG_FRAME, "start of a frame", "meshview", HG_VALUE("number", HG_U32, 1, number),
              HG_VALUE("count", HG_U32, 1, count));
#undef HG_RECORD

#define HG_RECORD struct hg_camera
const struct hg_layout hg_camera_layout =
    HG_LAYOUT("VIEW", "camera", "meshview", HG_VALUE("width", HG_U32, 1, width), HG_VALUE("height", HG_U32, 1, height),
              HG_VIEW_MEMBERS, HG_VALUE("near", HG_F64, 1, view.near));
#undef HG_RECORD

bool hg_frame_has(const struct hg_frame *frame, const struct hg_layout *layout)
{
    return hg_chunks_find(&frame->chunks, layout->tag) != NULL;
}

bool hg_frame_get(const struct hg_frame *frame, const struct hg_layout *layout, void *record, struct hg_error *error)
{
    const struct hg_chunk *chunk = hg_chunks_find(&frame->chunks, layout->tag);
    if (!chunk)
        return hg_fail(error, "the stream has no %s (%s); run %s before this stage", layout->content, layout->tag,
                       layout->maker);
    return hg_layout_read(layout, chunk, record, error);
}

bool hg_frame_put(struct hg_frame *frame, const struct hg_layout *layout, const void *record, struct hg_error *error)
{
    if (!hg_arena_ok(&frame->memory, error))
        return false;
    hg_chunks_put(&frame->memory, &frame->chunks, hg_layout_write(layout, record, 1, &frame->memory));
    return hg_arena_ok(&frame->memory, error);
}

bool hg_frame_load_camera(struct hg_frame *frame, struct hg_error *error)
{
    return hg_frame_get(frame, &hg_camera_layout, &frame->camera, error) && hg_camera_set_up(&frame->camera, error);
}
