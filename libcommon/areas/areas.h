/* Reduces a model's textures and vertex colours to a few flat areas, and cuts its faces so that each lies in one. */
#ifndef HG_AREAS_AREAS_H
#define HG_AREAS_AREAS_H

#include "areas/cut.h"
#include "scene/settings.h"

struct hg_area_settings {
    int most_colours;
    double detail;
};

extern const struct hg_option hg_area_options[];

struct hg_areas {
    struct hg_scene scene; /* its parts and mesh, at rest. It has no mesh if there is nothing to do */
    const struct hg_blend *blends;
    size_t blend_count;
};

/* It goes by the mesh at rest, and lives in the context's memory. */
bool hg_areas_find(const struct hg_context *context, struct hg_areas *areas, struct hg_error *error);

/* The cut mesh, in the pose that the context's scene now has. If memory runs out, that context's has failed. */
struct hg_scene hg_areas_pose(const struct hg_areas *areas, const struct hg_context *context);

#endif
