/* Eight numbers at once, for the loops that the compiler does not vectorise by itself. */
#ifndef HG_BASE_LANES_H
#define HG_BASE_LANES_H

#include "base/parallel.h"

#include <stdbool.h>
#include <stdint.h>

enum { HG_LANES = 8 };

/* Functions take these by pointer, since AVX2 and plain x86-64 pass them in different ways. */
typedef float hg_floats __attribute__((vector_size(32)));
typedef int32_t hg_integers __attribute__((vector_size(32)));
typedef double hg_doubles __attribute__((vector_size(64))); /* for arithmetic alone: comparing these is slow */
typedef uint64_t hg_words __attribute__((vector_size(32))); /* two lanes each */

/* Lane by lane, `mask ? a : b`, as integers. A comparison gives such a mask. */
#define HG_SELECT(mask, a, b) (((mask) & (hg_integers)(a)) | (~(mask) & (hg_integers)(b)))

/* The eight floats at any address: to read, and to change. */
typedef float hg_loose_floats __attribute__((vector_size(32), aligned(sizeof(float))));
#define HG_LANES_AT(pointer) (*(const hg_loose_floats *)(pointer))
#define HG_LANES_OF(pointer) (*(hg_loose_floats *)(pointer))

/* The same for 32-bit integers, with a sign or without. */
typedef int32_t hg_loose_integers __attribute__((vector_size(32), aligned(sizeof(int32_t))));
#define HG_INTEGERS_AT(pointer) (*(const hg_loose_integers *)(pointer))
#define HG_INTEGERS_OF(pointer) (*(hg_loose_integers *)(pointer))

#define HG_EVERY_LANE(type, value) ((type){value, value, value, value, value, value, value, value})
#define HG_LANE_NUMBERS ((hg_integers){0, 1, 2, 3, 4, 5, 6, 7})

/* The lowest byte of each lane, with the first lane's lowest. */
HG_INLINE uint64_t hg_low_bytes(const hg_integers *lanes)
{
    typedef uint8_t all_bytes __attribute__((vector_size(32)));
    const all_bytes bytes = (all_bytes)*lanes;
#if __has_builtin(__builtin_shufflevector)
    return (uint64_t)__builtin_shufflevector(bytes, bytes, 0, 4, 8, 12, 16, 20, 24, 28);
#else /* GCC 11, whose shuffles keep the length of a vector */
    return ((hg_words)__builtin_shuffle(bytes, (all_bytes){0, 4, 8, 12, 16, 20, 24, 28}))[0];
#endif
}

/* A bit for each lane of a mask, with the first lane's lowest. */
HG_INLINE unsigned hg_lane_bits(const hg_integers *mask)
{
    return (unsigned)((hg_low_bytes(mask) & UINT64_C(0x8040201008040201)) * UINT64_C(0x0101010101010101) >> 56);
}

/* Lists the lanes whose bits are set, counted from `first`, with no branch. It writes eight numbers, and returns how
 * many count. */
HG_INLINE size_t hg_list_lanes(unsigned bits, uint32_t first, uint32_t *list)
{
    typedef uint32_t four_numbers __attribute__((vector_size(16), aligned(sizeof(uint32_t))));
    static const four_numbers lists[16] = {{0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
                                           {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    const size_t low_count = (size_t)__builtin_popcount(bits & 15);
    *(four_numbers *)list = lists[bits & 15] + first;
    *(four_numbers *)(list + low_count) = lists[bits >> 4] + (first + 4);
    return low_count + (size_t)__builtin_popcount(bits >> 4);
}

/* Lane by lane, the lesser and the greater of two vectors of one type. */
#define HG_LEAST(a, b) ((__typeof__(a))HG_SELECT((a) < (b), a, b))
#define HG_MOST(a, b) ((__typeof__(a))HG_SELECT((a) > (b), a, b))

/* Lane by lane, fabsf. */
#define HG_SIZES(floats) ((hg_floats)((hg_integers)(floats)&INT32_MAX))

HG_INLINE float hg_lanes_sum(const hg_floats *lanes)
{
    const hg_floats all = *lanes;
    return ((all[0] + all[4]) + (all[2] + all[6])) + ((all[1] + all[5]) + (all[3] + all[7]));
}

HG_INLINE bool hg_any_lane(const hg_integers *mask)
{
    const hg_words all = (hg_words)*mask;
    typedef uint64_t two_words __attribute__((vector_size(16)));
    const two_words half = (two_words){all[0], all[1]} | (two_words){all[2], all[3]};
    return (half[0] | half[1]) != 0;
}

#endif
