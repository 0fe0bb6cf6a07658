#include "fold/order/pile.h"

#include "base/radix_sort.h"
#include "base/union_find.h"
#include "fold/order/probe.h"

/* A side shorter than this many tolerances has no direction to speak of. */
enum { SHORTEST_SIDE = 4 };

struct placed_face {
    struct hg_extent bounds;
    uint32_t face;
};

static int compare_left_ends(const void *left, const void *right)
{
    const struct placed_face *a = left;
    const struct placed_face *b = right;
    return a->bounds.low.x != b->bounds.low.x ? HG_COMPARE(a->bounds.low.x, b->bounds.low.x)
                                              : HG_COMPARE(a->face, b->face);
}

static struct hg_extent bounds_of(const struct hg_flat_sheet *sheet, uint32_t face)
{
    struct hg_extent bounds = HG_EMPTY_EXTENT;
    for (uint32_t i = sheet->pattern->offsets[face]; i < sheet->pattern->offsets[face + 1]; i++)
        hg_extent_include(&bounds, sheet->corners[i]);
    return bounds;
}

/* Numbers the faces from left to right, and gives their bounds in that order. */
static const struct hg_extent *number_faces(const struct hg_flat_sheet *sheet, struct hg_arena *scratch,
                                            struct hg_arena *arena, struct hg_pile *pile)
{
    const size_t count = sheet->pattern->face_count;
    struct placed_face *placed = HG_NEW_RAW(scratch, struct placed_face, count);
    struct hg_extent *bounds = HG_NEW_RAW(scratch, struct hg_extent, count);
    uint32_t *faces = HG_NEW_RAW(arena, uint32_t, count);
    uint32_t *numbers = HG_NEW_RAW(arena, uint32_t, count);
    bool *flipped = HG_NEW_RAW(arena, bool, count);
    if (!placed || !bounds || !faces || !numbers || !flipped)
        return NULL;

    for (uint32_t f = 0; f < count; f++)
        placed[f] = (struct placed_face){bounds_of(sheet, f), f};
    hg_sort(placed, count, sizeof *placed, compare_left_ends);
    for (uint32_t n = 0; n < count; n++) {
        bounds[n] = placed[n].bounds;
        faces[n] = placed[n].face;
        numbers[faces[n]] = n;
        flipped[n] = sheet->flipped[faces[n]];
    }
    *pile = (struct hg_pile){.face_count = count, .faces = faces, .numbers = numbers, .flipped = flipped};
    return bounds;
}

/* Each face's band holds the faces whose range of x comes within the margin of its own. */
static const struct hg_bit_band *find_bands(const struct hg_extent *bounds, size_t count, double margin,
                                            struct hg_arena *arena)
{
    struct hg_bit_band *bands = HG_NEW_RAW(arena, struct hg_bit_band, count);
    for (uint32_t n = 0, first = 0; bands && n < count; n++) {
        while (bounds[first].high.x + margin < bounds[n].low.x)
            first++;

        size_t last = n;
        for (size_t left = count - n; left > 1; left -= left / 2)
            last += bounds[last + left / 2].low.x <= bounds[n].high.x + margin ? left / 2 : 0;
        bands[n] = hg_bits_band(first, (uint32_t)last);
    }
    return bands;
}

enum hg_joint_kind hg_joint_kind(const struct hg_flat_sheet *sheet, const struct hg_crease *crease)
{
    if (sheet->planes && sheet->planes[crease->faces[0]] != sheet->planes[crease->faces[1]])
        return HG_BEND;
    return sheet->flipped[crease->faces[0]] != sheet->flipped[crease->faces[1]] ? HG_TACO : HG_TORTILLA;
}

static struct hg_bit_rows make_crossers(const struct hg_flat_sheet *sheet, const struct hg_pile *pile,
                                        struct hg_arena *arena)
{
    const struct hg_pattern *pattern = sheet->pattern;
    struct hg_bit_band *bands = HG_NEW(arena, struct hg_bit_band, pattern->crease_count);
    for (size_t c = 0; bands && c < pattern->crease_count; c++) {
        const struct hg_crease *crease = &pattern->creases[c];
        if (hg_crease_attaches(crease) && hg_joint_kind(sheet, crease) != HG_BEND)
            bands[c] = hg_bits_common(pile->overlaps.bands[pile->numbers[crease->faces[0]]],
                                      pile->overlaps.bands[pile->numbers[crease->faces[1]]]);
    }
    return hg_bits_new(bands, pattern->crease_count, arena);
}

struct pile_side {
    struct hg_vec2 span;
    uint32_t face; /* the pile's number */
};

/* The longest go first: they give the best direction, and spare the most others a probe. */
static bool probe_sides(struct hg_prober *prober, struct pile_side *sides, struct hg_progress *progress)
{
    const struct hg_flat_sheet *sheet = prober->sheet;
    const struct hg_pattern *pattern = sheet->pattern;
    const size_t side_count = pattern->offsets[pattern->face_count];
    uint64_t *order = HG_NEW_RAW(prober->scratch, uint64_t, 2 * side_count);
    hg_prober_start(prober);
    if (!hg_arena_ok(prober->scratch, progress->error))
        return false;

    double longest = 0;
    for (uint32_t f = 0; f < pattern->face_count; f++)
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++) {
            sides[i] = (struct pile_side){hg_sub2(sheet->corners[hg_pattern_next(pattern, f, i)], sheet->corners[i]),
                                          prober->pile->numbers[f]};
            longest = fmax(longest, hg_length2(sides[i].span));
        }

    size_t count = 0;
    for (uint32_t i = 0; i < side_count; i++)
        if (hg_length2(sides[i].span) > SHORTEST_SIDE * prober->tolerance)
            order[count++] = hg_keyed((uint32_t)((1 - hg_length2(sides[i].span) / longest) * INT32_MAX), i);
    hg_sort_keyed(order, order + count, count);

    for (size_t i = 0; i < count; i++) {
        const uint32_t side = (uint32_t)order[i];
        if (prober->seen[side])
            continue;
        hg_probe(prober, sides[side].face, side);
        if (!hg_progress_check(progress))
            return false;
    }
    return true;
}

/* For each set of sides along one line, the longest. */
static const uint32_t *find_leaders(const struct hg_prober *prober, const struct pile_side *sides, size_t count)
{
    uint32_t *leaders = hg_union_find_new(count, prober->scratch);
    for (uint32_t i = 0; leaders && i < count; i++) {
        uint32_t *leader = &leaders[hg_union_find_root(prober->lines, i)];
        if (hg_dot2(sides[i].span, sides[i].span) > hg_dot2(sides[*leader].span, sides[*leader].span))
            *leader = i;
    }
    return leaders;
}

static struct hg_joint make_joint(const struct hg_prober *prober, const struct pile_side *sides, uint32_t side,
                                  uint32_t leader)
{
    const struct hg_flat_sheet *sheet = prober->sheet;
    const uint32_t face = prober->pile->faces[sides[side].face];
    const struct hg_crease *crease = &sheet->pattern->creases[sheet->pattern->sides[side]];
    const struct hg_vec2 along = hg_normalize2(sides[leader].span);
    const double from = hg_dot2(along, hg_sub2(sheet->corners[side], sheet->corners[leader]));
    const double to = from + hg_dot2(along, sides[side].span);
    return (struct hg_joint){
        .shore = 2 * leader + ((from < to) != sheet->flipped[face]),
        .partner = prober->pile->numbers[hg_crease_across(crease, face)],
        .crease = sheet->pattern->sides[side],
        .kind = hg_joint_kind(sheet, crease),
        .extent = {HG_MIN(from, to) + prober->tolerance, HG_MAX(from, to) - prober->tolerance},
    };
}

static int compare_joints(const void *left, const void *right)
{
    const struct hg_joint *a = left;
    const struct hg_joint *b = right;
    return a->shore != b->shore ? HG_COMPARE(a->shore, b->shore) : HG_COMPARE(a->crease, b->crease);
}

/* The two faces of a fold lie on each other, however thin they are. */
static void overlap_taco(const struct hg_bit_rows *overlaps, uint32_t a, uint32_t b)
{
    const struct hg_bit_band common = hg_bits_common(overlaps->bands[a], overlaps->bands[b]);
    if (HG_MIN(a, b) / HG_WORD_BITS >= common.first && HG_MAX(a, b) / HG_WORD_BITS < common.end)
        hg_bits_set(overlaps, a, b);
}

static void list_joints(const struct hg_prober *prober, const struct pile_side *sides, struct hg_arena *arena)
{
    const struct hg_pattern *pattern = prober->sheet->pattern;
    struct hg_pile *pile = prober->pile;
    const size_t side_count = pattern->offsets[pattern->face_count];
    const uint32_t *leaders = find_leaders(prober, sides, side_count);
    uint32_t *offsets = HG_NEW(arena, uint32_t, pile->face_count + 1);
    struct hg_joint *joints = HG_NEW_RAW(arena, struct hg_joint, side_count);
    if (!leaders || !offsets || !joints)
        return;

    uint32_t count = 0;
    for (uint32_t n = 0; n < pile->face_count; n++) {
        for (uint32_t i = pattern->offsets[pile->faces[n]]; i < pattern->offsets[pile->faces[n] + 1]; i++) {
            const struct hg_crease *crease = &pattern->creases[pattern->sides[i]];
            if (!hg_crease_attaches(crease) || crease->faces[0] == crease->faces[1])
                continue;

            const struct hg_joint joint = make_joint(prober, sides, i, leaders[hg_union_find_root(prober->lines, i)]);
            if (joint.kind == HG_TACO)
                overlap_taco(&pile->overlaps, n, joint.partner);
            joints[count++] = joint;
        }
        offsets[n + 1] = count;
        hg_sort(joints + offsets[n], count - offsets[n], sizeof *joints, compare_joints);
        pile->most_joints = HG_MAX(pile->most_joints, count - offsets[n]);
    }
    pile->joint_offsets = offsets;
    pile->joints = joints;
}

static bool survey(struct hg_prober *prober, struct hg_progress *progress, struct hg_arena *arena)
{
    const struct hg_pattern *pattern = prober->sheet->pattern;
    struct hg_pile *pile = prober->pile;
    struct pile_side *sides = HG_NEW(prober->scratch, struct pile_side, pattern->offsets[pattern->face_count]);
    prober->bounds = number_faces(prober->sheet, prober->scratch, arena, pile);
    if (!hg_arena_ok(prober->scratch, progress->error) || !hg_arena_ok(arena, progress->error))
        return false;

    const struct hg_bit_band *bands = find_bands(prober->bounds, pile->face_count, 4 * prober->tolerance, arena);
    pile->overlaps = hg_bits_new(bands, pile->face_count, arena);
    if (!hg_arena_ok(arena, progress->error))
        return false;

    pile->crossers = make_crossers(prober->sheet, pile, arena);
    if (!hg_arena_ok(arena, progress->error) || !probe_sides(prober, sides, progress) ||
        !hg_regions_finish(&prober->regions, progress, prober->scratch, arena, pile))
        return false;

    list_joints(prober, sides, arena);
    return hg_arena_ok(prober->scratch, progress->error) && hg_arena_ok(arena, progress->error);
}

bool hg_pile_survey(const struct hg_flat_sheet *sheet, double tolerance, struct hg_progress *progress,
                    struct hg_arena *arena, struct hg_pile *pile)
{
    struct hg_arena scratch = {0};
    struct hg_prober prober = {.sheet = sheet, .pile = pile, .tolerance = tolerance, .scratch = &scratch};
    hg_progress_begin(progress, "finding the overlaps", 0);
    const bool done = survey(&prober, progress, arena);
    hg_arena_free(&scratch);
    return done;
}
