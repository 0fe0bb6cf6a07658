/* The header of a PLY file, which says how the rest is laid out. */
#ifndef HG_FORMATS_MODEL_PLY_HEADER_H
#define HG_FORMATS_MODEL_PLY_HEADER_H

#include "formats/text/text.h"

struct hg_ply_type {
    const char *name, *sized_name;
    size_t size; /* in bytes */
    enum { HG_PLY_SIGNED, HG_PLY_UNSIGNED, HG_PLY_REAL } form;
};

/* What a property is to us. Those before HG_PLY_FACE are single numbers, and the next three are lists. */
enum hg_ply_role {
    HG_PLY_X,
    HG_PLY_Y,
    HG_PLY_Z,
    HG_PLY_NX,
    HG_PLY_NY,
    HG_PLY_NZ,
    HG_PLY_RED,
    HG_PLY_GREEN,
    HG_PLY_BLUE,
    HG_PLY_U,
    HG_PLY_V,
    HG_PLY_TEXTURE,
    HG_PLY_FACE,
    HG_PLY_STRIPS,
    HG_PLY_UVS,
    HG_PLY_UNUSED
};

struct hg_ply_property {
    const struct hg_ply_type *count; /* NULL unless it is a list */
    const struct hg_ply_type *value;
    enum hg_ply_role role;
};

struct hg_ply_element {
    const char *name;
    uint32_t row_count; /* as promised; the data may not be there */
    HG_LIST(struct hg_ply_property) properties;
    unsigned roles; /* a bit for each that a property has */
};

struct hg_ply_header {
    enum { HG_PLY_TEXT, HG_PLY_LITTLE_ENDIAN, HG_PLY_BIG_ENDIAN } format;
    HG_LIST(struct hg_ply_element) elements;
    HG_LIST(const char *) textures; /* the files that its comments name */
    bool has_faces;
};

/* Reads up to the line `end_header`, and with it. The header points into the text. */
bool hg_ply_header_read(struct hg_text *text, struct hg_arena *arena, struct hg_ply_header *header,
                        struct hg_error *error);

#endif
