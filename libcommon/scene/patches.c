#include "scene/patches.h"

#define HG_RECORD struct hg_patches
const struct hg_layout hg_patch_layout =
    HG_LAYOUT("PTCH", "patches", "bezier2mesh", HG_ARRAY("patch", HG_U32, 1, numbers, count),
              HG_ARRAY("parameters", HG_F64, 6, parameters, count), HG_ARRAY("normals", HG_F32, 9, normals, count));
#undef HG_RECORD

int hg_patch_side_of(const struct hg_corner_parameters *parameters, const uint32_t corners[3], const uint32_t ends[2])
{
    for (int side = 0; side < 4; side++) {
        int on_it = 0;
        for (int k = 0; k < 3; k++)
            on_it += (corners[k] == ends[0] || corners[k] == ends[1]) &&
                     (side < 2 ? parameters->corners[k].y : parameters->corners[k].x) == side % 2;
        if (on_it == 2)
            return side;
    }
    return -1;
}

bool hg_patches_check(const struct hg_patches *patches, size_t face_count, uint32_t polygon_count,
                      struct hg_error *error)
{
    bool numbers = true;
    bool parameters = true;
    bool normals = true;
    for (uint32_t t = 0; t < patches->count; t++) {
        numbers &= !hg_is_on_patch(patches, t) || patches->numbers[t] < polygon_count;
        for (int k = 0; k < 3; k++) {
            const struct hg_vec2 at = patches->parameters[t].corners[k];
            parameters &= at.x >= 0 && at.x <= 1 && at.y >= 0 && at.y <= 1;
            normals &= hg_length(hg_corner_normal(&patches->normals[t], k)) < 1.001;
        }
    }
    return hg_layout_check(&hg_patch_layout, patches->count <= face_count, "it has more rows than MESH", error) &&
           hg_layout_check(&hg_patch_layout, numbers, "a patch is past polygon_count", error) &&
           hg_layout_check(&hg_patch_layout, parameters, "a parameter is outside 0 to 1", error) &&
           hg_layout_check(&hg_patch_layout, normals, "a normal is longer than 1, or not finite", error);
}
