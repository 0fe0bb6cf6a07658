/* The material libraries of an OBJ file: colours, textures and opacity. */
#ifndef HG_FORMATS_MODEL_MTL_H
#define HG_FORMATS_MODEL_MTL_H

#include "formats/model/import.h"

/* How a material's texture lies: a coordinate is scaled, and then offset. */
struct hg_mtl_placement {
    double scale[2], offset[2];
    bool needs_uvs;
};

/* What an OBJ file tells about its libraries. */
struct hg_mtl_request {
    HG_LIST(const char *) lines; /* what follows each mtllib */
    enum hg_colour_space space;  /* of the writer that the file's own header names */
};

/* The colour space of the program that a comment names, if it is one that we know; else `so_far`. */
enum hg_colour_space hg_mtl_space_of(const char *comment, enum hg_colour_space so_far);

/*
 * Gives the builder's materials what the libraries say. A fault is only a warning. Returns a placement for each
 * material, or NULL if memory runs out.
 */
const struct hg_mtl_placement *hg_mtl_read(struct hg_model_import *import, const struct hg_mtl_request *request);

#endif
