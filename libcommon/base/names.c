#include "base/names.h"

#include "base/noise.h"

#include <string.h>

static uint32_t *find_slot(const struct hg_names *names, const char *name)
{
    uint32_t sum = 2166136261U; /* FNV-1a */
    for (const char *letter = name; *letter; letter++)
        sum = (sum ^ (uint8_t)*letter) * 16777619U;
    size_t at = hg_hash(sum, 0) % names->slot_count;
    while (names->slots[at] && strcmp(names->list.items[names->slots[at] - 1], name) != 0)
        at = (at + 1) % names->slot_count;
    return &names->slots[at];
}

static bool make_room(struct hg_names *names, struct hg_arena *arena)
{
    if (2 * names->list.count < names->slot_count)
        return true;
    const size_t slot_count = 4 * names->list.count + 16;
    uint32_t *slots = HG_NEW(arena, uint32_t, slot_count);
    if (!slots)
        return false;

    names->slots = slots;
    names->slot_count = slot_count;
    for (uint32_t i = 0; i < names->list.count; i++)
        *find_slot(names, names->list.items[i]) = i + 1;
    return true;
}

uint32_t hg_names_add(struct hg_names *names, const char *name, struct hg_arena *arena)
{
    if (!make_room(names, arena) || !HG_RESERVE(arena, &names->list, 1))
        return 0;

    uint32_t *slot = find_slot(names, name);
    if (!*slot) {
        names->list.items[names->list.count++] = hg_arena_text(arena, name, strlen(name));
        *slot = (uint32_t)names->list.count;
    }
    return *slot - 1;
}

uint32_t hg_names_find(const struct hg_names *names, const char *name)
{
    return names->slot_count ? *find_slot(names, name) - 1 : UINT32_MAX;
}
