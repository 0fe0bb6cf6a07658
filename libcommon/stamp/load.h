/* Weighs a view before any dab is made, so that one which asks too much is refused at once. */
#ifndef HG_STAMP_LOAD_H
#define HG_STAMP_LOAD_H

#include "stamp/painter.h"

bool hg_dab_load_check(const struct hg_painter *painter, const struct hg_camera *camera, struct hg_arena *arena,
                       struct hg_error *error);

#endif
