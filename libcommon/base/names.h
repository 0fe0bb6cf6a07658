/* Numbers names in the order that they first come, in constant time each. */
#ifndef HG_BASE_NAMES_H
#define HG_BASE_NAMES_H

#include "base/arena.h"

/* It starts zeroed. */
struct hg_names {
    HG_LIST(const char *) list;
    uint32_t *slots; /* open addressing: a name's number + 1, or 0 */
    size_t slot_count;
};

/* The name's number. A new name is copied and gets list.count - 1. If memory runs out, the arena has failed. */
uint32_t hg_names_add(struct hg_names *names, const char *name, struct hg_arena *arena);

/* The name's number, or UINT32_MAX. */
uint32_t hg_names_find(const struct hg_names *names, const char *name);

#endif
