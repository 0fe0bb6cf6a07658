/* Cuts away what a model's materials make clear, so that every stage sees a leaf and not its card. */
#ifndef HG_AREAS_CUTOUTS_H
#define HG_AREAS_CUTOUTS_H

#include "scene/builder.h"
#include "scene/settings.h"

/* What of a texture says where a face is there. */
enum hg_mask_use {
    HG_MASK_ALPHA,
    HG_MASK_ALPHA_OR_GREY,  /* its brightness, if it is opaque all over */
    HG_MASK_ALPHA_IF_CRISP, /* only if it is mostly clear or opaque, since alpha may be gloss or other data */
};

struct hg_opacity {
    uint32_t mask; /* a texture, or HG_NONE */
    enum hg_mask_use mask_use;
    bool heeds_corners; /* the alpha of their colours multiplies the mask */
    float least_alpha;  /* of what stays. Above 1, nothing does */
};

#define HG_OPAQUE ((struct hg_opacity){.mask = HG_NONE})

/* For a material that is blended with this alpha. A print has no glass: what is mostly clear is left out. */
static inline struct hg_opacity hg_blended_opacity(float alpha)
{
    return (struct hg_opacity){.mask = HG_NONE, .least_alpha = alpha < 0.35F ? 2 : 0.5F};
}

/* Of each material, as far as the last that is not opaque. */
struct hg_opacities {
    struct hg_opacity *items;
    size_t count;
    size_t capacity;
};

/* The builder's mesh is welded, and is so afterwards. If nothing would be left of it, it stays whole, with a warning.
 */
bool hg_builder_cut_out(struct hg_builder *builder, struct hg_opacities opacities, hg_image_decoder *decode,
                        const char *name, struct hg_error *error);

#endif
