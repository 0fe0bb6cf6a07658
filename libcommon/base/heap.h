/* Sets the C library's heap up for a stage. It acts on the whole process, so only a tool's main asks for it. */
#ifndef HG_BASE_HEAP_H
#define HG_BASE_HEAP_H

void hg_tune_heap(void);

#endif
