#include "base/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGEST_HEAP_BLOCK = 32 << 20, KEPT_HEAP = 256 << 20, FIRST_HEAP = 64 << 20, HEAP_STEP = 1 << 20 };

enum { LEAST_ADVISED = 4 << 20 }; /* two huge pages, so that one lies wholly inside */

void hg_advise_huge_pages(void *block, size_t size)
{
    if (size < LEAST_ADVISED)
        return;

    /* From the start of its first page: realloc can move a mapping only if it is all of one kind. */
    const size_t offset = (uintptr_t)block % (uintptr_t)getpagesize();
    madvise((char *)block - offset, size + offset, MADV_HUGEPAGE);
}

void hg_tune_heap(void)
{
#ifdef __GLIBC__
    /* Each frame frees and allocates the same megabytes. Giving them back to the kernel would fault them in anew. */
    mallopt(M_MMAP_THRESHOLD, LARGEST_HEAP_BLOCK);
    mallopt(M_TRIM_THRESHOLD, KEPT_HEAP);
    mallopt(M_ARENA_MAX, 1);

    /* Grow the heap once, so that small blocks get huge pages too. */
    char *start = sbrk(0);
    mallopt(M_TOP_PAD, FIRST_HEAP);
    void *volatile nudge = malloc(HEAP_STEP);
    free(nudge);
    mallopt(M_TOP_PAD, HEAP_STEP);

    hg_advise_huge_pages(start, (size_t)((char *)sbrk(0) - start));
#endif
}
