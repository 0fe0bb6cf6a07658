/* Fewer page faults. With small pages, they take half the time of a single picture. */
#ifndef HG_BASE_HEAP_H
#define HG_BASE_HEAP_H

#include <stddef.h>

/* Sets the C library's heap up for a stage. It acts on the whole process, so only a tool's main asks for it. */
void hg_tune_heap(void);

/* Asks for huge pages under a block of memory, if it is large enough to hold some. */
void hg_advise_huge_pages(void *block, size_t size);

#endif
