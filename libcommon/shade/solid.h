/* Shades solid models: flat, Gouraud and Phong, and the cartoon and technical styles of Massera and Nievas. */
#ifndef HG_SHADE_SOLID_H
#define HG_SHADE_SOLID_H

#include "shade/lamps.h"
#include "shade/material.h"

/* The solids in one frame. */
struct hg_solid_view {
    struct hg_surface_view surfaces;
    struct hg_lamps lamps[HG_KEY_AND_FILL + 1]; /* by what stands in for the scene's own */
};

/* If memory runs out, the arena has failed. */
struct hg_solid_view hg_solid_look(const struct hg_solid_shader *shader, struct hg_lighting lighting,
                                   struct hg_arena *arena);

/* Those that a shader lights with. */
const struct hg_lamps *hg_solid_lamps(const struct hg_solid_view *view, enum hg_shader shader);

/* In pixels: how far aside the toon shader looks at the light, to learn how fast it changes. */
#define HG_TOON_PROBE_STEP 0.25F

/* Fills a span with the colours of a batch's pixels, one after the other. Either side of a face is lit alike. */
void hg_solid_shade(const struct hg_solid_view *view, const struct hg_batch *batch, struct hg_face_memory *memory,
                    struct hg_span *span);

#endif
