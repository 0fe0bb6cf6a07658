/* Eight numbers at once, for the loops that the compiler does not vectorise by itself. */
#ifndef HG_BASE_LANES_H
#define HG_BASE_LANES_H

#include "base/parallel.h"

#include <stdbool.h>
#include <stdint.h>

/* Functions take these by pointer, since AVX2 and plain x86-64 pass them in different ways. */
typedef float hg_floats __attribute__((vector_size(32)));
typedef int32_t hg_integers __attribute__((vector_size(32)));
typedef uint64_t hg_words __attribute__((vector_size(32))); /* two lanes each */

/* Lane by lane, `mask ? a : b`, as integers. A comparison gives such a mask. */
#define HG_SELECT(mask, a, b) (((mask) & (hg_integers)(a)) | (~(mask) & (hg_integers)(b)))

/* The eight floats at any address: to read, and to change. */
typedef float hg_loose_floats __attribute__((vector_size(32), aligned(sizeof(float))));
#define HG_LANES_AT(pointer) (*(const hg_loose_floats *)(pointer))
#define HG_LANES_OF(pointer) (*(hg_loose_floats *)(pointer))

HG_INLINE bool hg_any_lane(const hg_integers *mask)
{
    const hg_words all = (hg_words)*mask;
    return (all[0] | all[1] | all[2] | all[3]) != 0;
}

#endif
