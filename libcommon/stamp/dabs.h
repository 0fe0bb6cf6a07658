/* The paint dabs of one frame. */
#ifndef HG_STAMP_DABS_H
#define HG_STAMP_DABS_H

#include "stamp/painter.h"
#include "stamp/probe.h"

struct hg_dabs {
    struct hg_quads quads;
    HG_LIST(uint64_t) names; /* of each one's particle, which is the same in every frame */
};

/* Those that show. They are the same at any thread count. If memory runs out, the arena has failed. */
struct hg_dabs hg_dabs_find(const struct hg_painter *painter, const struct hg_probe *probe, struct hg_arena *arena);

/* Paints the frame's colour image over in its own colours. Fails if the view asks for too many dabs. */
bool hg_dabs_paint(const struct hg_painter *painter, struct hg_frame *frame, struct hg_error *error);

#endif
