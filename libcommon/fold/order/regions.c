#include "fold/order/regions.h"

#include "base/radix_sort.h"

#include <string.h>

struct face_chain {
    uint32_t head, length;
};

struct face_link {
    uint32_t region, next;
};

/* The regions that are kept, and for each face a chain of those that hold it. */
struct region_sieve {
    const struct hg_region_list *list;
    uint64_t *kept; /* keyed by the last face */
    size_t kept_count;
    struct face_chain *chains;
    HG_LIST(struct face_link) links;
    uint32_t *faces; /* of the region at hand */
};

void hg_regions_add(struct hg_region_list *list, const uint64_t *faces, struct hg_bit_band band, uint32_t depth,
                    struct hg_arena *scratch)
{
    while (!faces[band.first])
        band.first++;
    while (!faces[band.end - 1])
        band.end--;

    const size_t length = band.end - band.first;
    if (!HG_RESERVE(scratch, &list->words, length))
        return;
    HG_PUSH(scratch, &list->regions, (struct hg_region){band, depth, list->words.count});
    memcpy(list->words.items + list->words.count, faces + band.first, length * sizeof *faces);
    list->words.count += length;
}

static size_t list_faces(const struct region_sieve *sieve, const struct hg_region *region)
{
    size_t count = 0;
    for (uint32_t word = region->band.first; word < region->band.end; word++)
        for (uint64_t bits = sieve->list->words.items[region->start + word - region->band.first]; bits;)
            sieve->faces[count++] = hg_bits_take(&bits, word);
    return count;
}

static bool is_within(const struct hg_region_list *list, const struct hg_region *part, const struct hg_region *whole)
{
    if (part->band.first < whole->band.first || part->band.end > whole->band.end)
        return false;

    const uint64_t *inner = list->words.items + part->start;
    const uint64_t *outer = list->words.items + whole->start + (part->band.first - whole->band.first);
    for (uint32_t i = 0; i < part->band.end - part->band.first; i++)
        if (inner[i] & ~outer[i])
            return false;
    return true;
}

/* A region that holds this one holds each of its faces, so the shortest chain is enough to search. */
static void sift(struct region_sieve *sieve, uint32_t number, struct hg_arena *scratch)
{
    const struct hg_region *regions = sieve->list->regions.items;
    const size_t count = list_faces(sieve, &regions[number]);
    if (!count || !HG_RESERVE(scratch, &sieve->links, count))
        return;

    struct face_chain shortest = {.length = UINT32_MAX};
    for (size_t i = 0; i < count; i++)
        if (sieve->chains[sieve->faces[i]].length < shortest.length)
            shortest = sieve->chains[sieve->faces[i]];

    for (uint32_t i = 0, at = shortest.head; i < shortest.length; i++, at = sieve->links.items[at].next)
        if (is_within(sieve->list, &regions[number], &regions[sieve->links.items[at].region]))
            return;

    sieve->kept[sieve->kept_count++] = hg_keyed(sieve->faces[count - 1], number);
    for (size_t i = 0; i < count; i++) {
        struct face_chain *chain = &sieve->chains[sieve->faces[i]];
        sieve->links.items[sieve->links.count] = (struct face_link){number, chain->head};
        *chain = (struct face_chain){(uint32_t)sieve->links.count++, chain->length + 1};
    }
}

static struct hg_bit_rows make_rows(const struct region_sieve *sieve, size_t face_count, struct hg_arena *arena)
{
    struct hg_bit_band *bands = HG_NEW(arena, struct hg_bit_band, face_count);
    for (uint32_t k = 0; bands && k < sieve->kept_count; k++) {
        const size_t count = list_faces(sieve, &sieve->list->regions.items[(uint32_t)sieve->kept[k]]);
        for (size_t i = 0; i < count; i++) {
            struct hg_bit_band *band = &bands[sieve->faces[i]];
            *band = hg_bits_band(band->end ? band->first * HG_WORD_BITS : k, k);
        }
    }
    return hg_bits_new(bands, face_count, arena);
}

static void enter(const struct region_sieve *sieve, uint32_t k, const struct hg_pile *pile)
{
    const struct hg_region *region = &sieve->list->regions.items[(uint32_t)sieve->kept[k]];
    const uint64_t *restrict words = sieve->list->words.items + region->start;
    const uint32_t length = region->band.end - region->band.first;
    const size_t count = list_faces(sieve, region);
    for (size_t i = 0; i < count; i++) {
        const uint32_t face = sieve->faces[i];
        uint64_t *restrict row = hg_bits_row(&pile->overlaps, face) + region->band.first;
        for (uint32_t word = 0; word < length; word++)
            row[word] |= words[word];
        hg_bits_clear(&pile->overlaps, face, face);
        hg_bits_set(&pile->regions, face, k);
    }
}

bool hg_regions_finish(const struct hg_region_list *list, struct hg_progress *progress, struct hg_arena *scratch,
                       struct hg_arena *arena, struct hg_pile *pile)
{
    const size_t count = list->regions.count;
    uint64_t *deepest_first = HG_NEW_RAW(scratch, uint64_t, count);
    struct region_sieve sieve = {
        .list = list,
        .kept = HG_NEW_RAW(scratch, uint64_t, count),
        .chains = HG_NEW(scratch, struct face_chain, pile->face_count),
        .faces = HG_NEW_RAW(scratch, uint32_t, pile->face_count),
    };
    if (!hg_arena_ok(scratch, progress->error))
        return false;

    for (uint32_t i = 0; i < count; i++)
        deepest_first[i] = hg_keyed(~list->regions.items[i].depth, i);
    hg_sort_keyed(deepest_first, sieve.kept, count);
    for (size_t i = 0; i < count && hg_progress_tick(progress); i++)
        sift(&sieve, (uint32_t)deepest_first[i], scratch);

    /* From left to right, as the faces are, to keep the bands narrow. */
    hg_sort_keyed(sieve.kept, deepest_first, sieve.kept_count);
    pile->regions = make_rows(&sieve, pile->face_count, arena);
    if (!hg_arena_ok(scratch, progress->error) || !hg_arena_ok(arena, progress->error))
        return false;

    for (uint32_t k = 0; k < sieve.kept_count && hg_progress_tick(progress); k++)
        enter(&sieve, k, pile);
    return !progress->stopped;
}
