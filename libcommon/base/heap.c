#include "base/heap.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGEST_HEAP_BLOCK = 32 << 20, KEPT_HEAP = 256 << 20, FIRST_HEAP = 64 << 20, HEAP_STEP = 1 << 20 };

enum { HUGE_PAGE = 2 << 20, LEAST_ADVISED = 2 * HUGE_PAGE }; /* two, so that one lies wholly inside */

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
    char *volatile first = malloc(HEAP_STEP);
    const size_t to_boundary = HUGE_PAGE - (uintptr_t)first % HUGE_PAGE;
    free(first);
    mallopt(M_TOP_PAD, HEAP_STEP);
    const size_t grown = (size_t)((char *)sbrk(0) - start);
    hg_advise_huge_pages(start, grown);

    /* Up to the first boundary there can be only small ones. That stretch is taken for good, and never touched. */
    if (grown > 0)                   /* which it is not under another allocator, such as a sanitizer's */
        first = malloc(to_boundary); /* NOLINT(clang-analyzer-deadcode.DeadStores) */
#endif
} /* NOLINT(clang-analyzer-unix.Malloc): see above */
