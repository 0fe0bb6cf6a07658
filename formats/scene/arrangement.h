/*
 * What a scene does once all its models are there: it moves objects, stands things on each other, scatters copies and
 * works out tracks. A thing may stand on one that comes later in the file.
 */
#ifndef HG_FORMATS_SCENE_ARRANGEMENT_H
#define HG_FORMATS_SCENE_ARRANGEMENT_H

#include "formats/scene/sections.h"
#include "scene/siting.h"

struct hg_support {
    const char *name; /* a pattern for the objects that bear it; or NULL */
    double lift[2];   /* above them, in the scene's units: each copy gets some height between the two */
};

extern const struct hg_option hg_support_options[];

struct hg_model_key {
    uint32_t frame;
    struct hg_siting siting; /* fitted */
};

/* What one section asks for. */
struct hg_move {
    const struct hg_ini *ini;
    size_t line;
    const char *name;
    struct hg_bucket objects;
    struct hg_vec3 up;
    struct hg_support support;
    bool has_level; /* `at` says about how high it stands */

    bool is_placed; /* as a model is; objects still have this siting to take: */
    struct hg_siting siting;

    /* Of a model. Copies wait with their feet at the origin, and the keys' first has placed the rest. */
    struct hg_foot foot;      /* upright, but not yet scaled */
    size_t copy_count;        /* 0 unless it is scattered */
    const double *foot_radii; /* of each copy */
    uint32_t seed;
    HG_LIST(struct hg_model_key) keys;
};

struct hg_moves {
    HG_LIST(struct hg_move) list;
};

/* Notes what an [object] section does to the places of its objects. */
bool hg_read_object_move(const struct hg_section_reading *reading, struct hg_error *error);

/* `reading` is of no section. */
bool hg_moves_make(const struct hg_section_reading *reading, struct hg_error *error);

#endif
