/*
 * The geometry of a flat-folded sheet, as far as it bears on the order of its layers: which faces overlap, which
 * have a point in common, and which creases lie on each other or on a face.
 *
 * A pile numbers the faces from left to right, so that those which one can touch make a narrow band of bits.
 */
#ifndef HG_FOLD_ORDER_PILE_H
#define HG_FOLD_ORDER_PILE_H

#include "base/bits.h"
#include "base/progress.h"
#include "fold/pattern/pattern.h"

/* A sheet as it lies folded in the plane. */
struct hg_flat_sheet {
    const struct hg_pattern *pattern;
    const struct hg_vec2 *corners; /* where each corner of each face is */
    const bool *flipped;           /* for each face: its front is toward -z */
    const uint32_t *planes;        /* for each face of a solid shape, whose planes are laid side by side; or NULL */
};

static inline bool hg_crease_attaches(const struct hg_crease *crease)
{
    return crease->faces[0] != HG_NONE && crease->faces[1] != HG_NONE && crease->assignment != HG_BORDER &&
           crease->assignment != HG_CUT;
}

static inline uint32_t hg_crease_across(const struct hg_crease *crease, uint32_t face)
{
    return crease->faces[crease->faces[0] == face];
}

enum hg_joint_kind {
    HG_TACO,     /* the paper turns back */
    HG_TORTILLA, /* it goes straight on */
    HG_BEND,     /* it leaves the plane */
};

/* For a crease that attaches. */
enum hg_joint_kind hg_joint_kind(const struct hg_flat_sheet *sheet, const struct hg_crease *crease);

/* A side of a face, along which it is attached to another. */
struct hg_joint {
    uint32_t shore; /* the same for joints on one line whose faces are on the same side of it */
    uint32_t partner;
    uint32_t crease;
    enum hg_joint_kind kind;
    struct hg_interval extent; /* along the line, less the tolerance at each end */
};

struct hg_pile {
    size_t face_count;
    const uint32_t *faces;   /* the pattern's number for each of the pile's */
    const uint32_t *numbers; /* and the pile's for each of the pattern's */
    const bool *flipped;

    struct hg_bit_rows overlaps; /* face by face */
    struct hg_bit_rows regions;  /* face by region: faces have a point in common if they share a region */
    struct hg_bit_rows crossers; /* crease by face: those that go on across the crease's line */

    const uint32_t *joint_offsets; /* face f has the joints from [f] up to [f + 1], by rising shore */
    const struct hg_joint *joints;
    size_t most_joints; /* of one face */

    /* Bit n: some corner misses some side by 2^n to 2^(n + 1) times the tolerance. */
    uint64_t near_misses;
};

/*
 * What is closer than the tolerance counts as touching, and faces overlap where they do so by a few times as much.
 * No step needs an earlier one to have been decided exactly, so a doubtful sliver costs at worst its own constraints.
 */
bool hg_pile_survey(const struct hg_flat_sheet *sheet, double tolerance, struct hg_progress *progress,
                    struct hg_arena *arena, struct hg_pile *pile);

#endif
