/* Work shared among threads, and among the lanes of vector registers. */
#ifndef HG_BASE_PARALLEL_H
#define HG_BASE_PARALLEL_H

#include <stddef.h>
#include <stdint.h> /* any header of the C library will do: __GLIBC__ comes with it */

enum { HG_MAX_THREADS = 64 };

/*
 * Compiles a function for AVX-512, for AVX2 and for any x86-64, and lets the loader choose. All give the same bits:
 * the build forbids fused multiply-add. Clang is left out, as it cannot link two such static functions of one name.
 * GCC 11 cannot test for a level of x86-64 at run time, only for one feature.
 */
#if !defined(__x86_64__) || !defined(__GLIBC__) || defined(__clang__)
#define HG_VECTORISED
#elif __GNUC__ < 12
#define HG_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define HG_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#endif

/* For a helper that must become part of each version of a vectorised caller. */
#define HG_INLINE static inline __attribute__((always_inline))

/*
 * `shared` is the struct that hg_parallel was given. `thread` is below the thread count, and no two tasks have the same
 * one at once: it picks scratch memory.
 */
typedef void hg_task(void *shared, size_t task, int thread);

/*
 * Runs tasks 0 to count - 1 in any order, and returns when all are done. No thread outlives the call, so an idle
 * stage takes nothing from the others in its pipe. If no thread can be started, the caller does all the work.
 */
void hg_parallel(hg_task *run, void *shared, size_t count, int threads);

/* The processors that this process may use, from 1 to HG_MAX_THREADS. */
int hg_processor_count(void);

#endif
