#include "base/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGEST_HEAP_BLOCK = 32 << 20, KEPT_HEAP = 256 << 20, FIRST_HEAP = 64 << 20, HEAP_STEP = 1 << 20 };

void hg_tune_heap(void)
{
#ifdef __GLIBC__
    /* Each frame frees and allocates the same megabytes. Giving them back to the kernel would fault them in anew. */
    mallopt(M_MMAP_THRESHOLD, LARGEST_HEAP_BLOCK);
    mallopt(M_TRIM_THRESHOLD, KEPT_HEAP);
    mallopt(M_ARENA_MAX, 1);

    /* With small pages, faults take half the time of a single picture. So grow the heap once, and ask for huge ones. */
    char *start = sbrk(0);
    mallopt(M_TOP_PAD, FIRST_HEAP);
    void *volatile nudge = malloc(HEAP_STEP);
    free(nudge);
    mallopt(M_TOP_PAD, HEAP_STEP);

    char *end = sbrk(0);
    start -= (uintptr_t)start % (uintptr_t)getpagesize();
    if (end > start)
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
#endif
}
