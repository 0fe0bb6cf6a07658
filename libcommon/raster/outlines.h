/* Finds the pixels of a band that two surfaces share, or that a thin face passes through. */
#ifndef HG_RASTER_OUTLINES_H
#define HG_RASTER_OUTLINES_H

#include "base/arena.h"
#include "base/lanes.h"
#include "raster/scan.h"

/* A column of marks is one word, so a band has no more rows than this, besides one above and one below. */
enum { HG_OUTLINE_ROWS = 32 };

/* What a face's colour follows from. Those of one group are coloured alike where they meet, unless at an angle. */
struct hg_look {
    uint32_t group;
    uint32_t normal; /* from hg_look_normal, or 0 if angles do not count */
};

enum { HG_LOOK_BITS = 10, HG_LOOK_UNIT = (1 << (HG_LOOK_BITS - 1)) - 1 };

/* Packs a unit vector, to about a tenth of a degree. */
static inline uint32_t hg_look_normal(struct hg_vec3 normal)
{
    const double middle = HG_LOOK_UNIT + 0.5;
    return (uint32_t)(int32_t)(normal.x * HG_LOOK_UNIT + middle) |
           (uint32_t)(int32_t)(normal.y * HG_LOOK_UNIT + middle) << HG_LOOK_BITS |
           (uint32_t)(int32_t)(normal.z * HG_LOOK_UNIT + middle) << 2 * HG_LOOK_BITS;
}

/* When two faces are coloured apart. */
struct hg_contrast {
    const struct hg_look *looks; /* the background's, in a group of its own, and then each face's */
    int32_t widest_chord;        /* squared, between normals that are alike; 0 if angles do not count */

    /* Nearness differs by a jump, and not by a slope, if the gap is above absolute + relative * the larger one. */
    float absolute_jump, relative_jump;
};

/* What is seen at a point. */
struct hg_seen {
    uint32_t face;
    float nearness;
    struct hg_look look;
};

HG_INLINE struct hg_seen hg_seen_make(const struct hg_contrast *contrast, uint32_t face, float nearness)
{
    return (struct hg_seen){face, nearness, contrast->looks[(uint32_t)(face + 1)]};
}

HG_INLINE float hg_jump_at(const struct hg_contrast *contrast, float nearness)
{
    return contrast->absolute_jump + contrast->relative_jump * nearness;
}

/* The square of the distance between two packed normals, with one turned round if that brings them closer. */
HG_INLINE int32_t hg_look_chord(uint32_t a, uint32_t b)
{
    int32_t same_way = 0;
    int32_t other_way = 0;
    for (int shift = 0; shift < 3 * HG_LOOK_BITS; shift += HG_LOOK_BITS) {
        const int32_t p = (int32_t)(a >> shift & ((1 << HG_LOOK_BITS) - 1)) - HG_LOOK_UNIT;
        const int32_t q = (int32_t)(b >> shift & ((1 << HG_LOOK_BITS) - 1)) - HG_LOOK_UNIT;
        same_way += (p - q) * (p - q);
        other_way += (p + q) * (p + q);
    }
    return HG_MIN(same_way, other_way);
}

/*
 * Whether they are in different groups, or one hides what the other is on, or, `by_angle`, they meet at one. It has no
 * branch but on `by_angle`, so that a loop which makes that a constant is vectorised.
 */
HG_INLINE bool hg_are_apart(const struct hg_contrast *contrast, struct hg_seen a, struct hg_seen b, bool by_angle)
{
    const bool jumps = fabsf(a.nearness - b.nearness) > hg_jump_at(contrast, HG_MAX(a.nearness, b.nearness));
    const bool bends = by_angle && hg_look_chord(a.look.normal, b.look.normal) > contrast->widest_chord;
    return (a.face != b.face) & ((a.look.group != b.look.group) | jumps | bends);
}

/* One thread's working memory. It starts zeroed, and serves band after band. */
struct hg_outlines {
    struct hg_rectangle area;  /* set by the caller: the band's own pixels */
    HG_LIST(uint32_t) columns; /* from the area's left, and HG_SCAN_LANES more. Bit k marks the pixel in its row k */
    HG_LIST(uint32_t) scratch;
};

/* The bits of the rows from `top` up to `bottom`, which count from the area's top and may lie outside it. */
HG_INLINE uint32_t hg_outline_rows(int top, int bottom)
{
    const int from = HG_MAX(top, 0);
    const int to = HG_MIN(bottom, HG_OUTLINE_ROWS);
    return from < to ? (UINT32_MAX << from) & (UINT32_MAX >> (HG_OUTLINE_ROWS - to)) : 0;
}

/* The same for eight columns, from the row that `top` is in up to the one that `bottom` is in. */
HG_INLINE void hg_outline_spans(const hg_floats *top, const hg_floats *bottom, hg_integers *bits)
{
    typedef uint32_t unsigned_lanes __attribute__((vector_size(sizeof(hg_integers))));
    const hg_floats first_row = HG_EVERY_LANE(hg_floats, 0);
    const hg_floats last_row = HG_EVERY_LANE(hg_floats, HG_OUTLINE_ROWS - 1);
    const hg_floats from = HG_MOST(*top, first_row);
    const hg_floats to = HG_LEAST(*bottom, last_row);
    const hg_integers is_any = (from < HG_OUTLINE_ROWS) & (to >= 0);
    const hg_integers first = __builtin_convertvector((hg_floats)(is_any & (hg_integers)from), hg_integers);
    const hg_integers last = __builtin_convertvector((hg_floats)(is_any & (hg_integers)to), hg_integers);
    const unsigned_lanes all = HG_EVERY_LANE(unsigned_lanes, UINT32_MAX);
    *bits =
        is_any & (hg_integers)((all << (unsigned_lanes)first) & (all >> (unsigned_lanes)(HG_OUTLINE_ROWS - 1 - last)));
}

/*
 * Marks the pixels that need more than one sample. The triangles are drawn in the band, which has the area's columns
 * and also the rows next to it, and valid faces for HG_SCAN_LANES past their ends. False if memory has run out.
 */
bool hg_outlines_mark(struct hg_outlines *outlines, const struct hg_contrast *contrast, const struct hg_band *band,
                      const struct hg_scan_triangle *triangles, size_t count, struct hg_arena *arena);

#endif
