#include "plot/tour.h"

#include "base/point_index.h"

enum {
    MOST_ROUNDS = 4,      /* of exchanges, and then new starts for the loops */
    MOST_MOVED = 3,       /* paths in a row that Or-opt moves */
    LONGEST_TURN = 10000, /* paths that one exchange may shift, so that its cost has a bound */
    MOST_LOOKS_EACH = 50, /* at an end in one round, on average */
};

/* In steps. A smaller saving may be rounding, and would let exchanges go round in circles. */
static const double least_gain = 1e-3;

/*
 * Path p has the ends 2p and 2p + 1, and two more ends stand for the tour's start and finish. The slots list the ends
 * as the pen meets them, so hop h goes through the air from slot 2h to slot 2h + 1. To reverse the slots between two
 * hops is to draw those paths in the opposite order, each the other way round.
 */
struct tour {
    struct hg_pen_paths paths;
    uint32_t end_count;   /* of the paths */
    uint32_t placed_ends; /* the ends from this one on are anywhere: a hop to them is free */
    struct hg_vec2 *points;
    uint32_t *slots, *slot_of;
    struct hg_neighbours *neighbours;

    uint32_t *waiting; /* ends whose hop is worth a look */
    size_t waiting_count;
    bool *is_waiting;
};

static double distance(const struct tour *tour, uint32_t slot, uint32_t other)
{
    const uint32_t a = tour->slots[slot];
    const uint32_t b = tour->slots[other];
    return a < tour->placed_ends && b < tour->placed_ends ? hg_distance2(tour->points[a], tour->points[b]) : 0;
}

static void put_in_slot(struct tour *tour, uint32_t slot, uint32_t end)
{
    tour->slots[slot] = end;
    tour->slot_of[end] = slot;
}

/* The pen may come down on either end of an open path, and on any corner of a loop. */
static size_t count_entries(struct hg_pen_path path)
{
    return hg_pen_path_is_loop(path) ? path.count - 1 : 2;
}

static void note_ends(struct tour *tour, size_t path)
{
    tour->points[2 * path] = tour->paths.items[path].points[0];
    tour->points[2 * path + 1] = hg_pen_path_end(tour->paths.items[path]);
}

/* The first tour always goes on to the nearest path that is left. */
static void visit_nearest(struct tour *tour, struct hg_vec2 pen, struct hg_arena *scratch)
{
    HG_LIST(struct hg_vec2) entries = {0};
    HG_LIST(uint32_t) owners = {0};
    uint32_t *firsts = HG_NEW_RAW(scratch, uint32_t, tour->paths.count);
    for (uint32_t p = 0; firsts && p < tour->paths.count; p++) {
        const struct hg_pen_path path = tour->paths.items[p];
        firsts[p] = (uint32_t)entries.count;
        for (size_t i = 0; i < count_entries(path); i++) {
            HG_PUSH(scratch, &entries, path.points[hg_pen_path_is_loop(path) ? i : i * (path.count - 1)]);
            HG_PUSH(scratch, &owners, p);
        }
    }

    struct hg_point_index index = hg_point_index_build(entries.items, entries.count, scratch);
    for (uint32_t slot = 1; firsts && owners.items && slot < tour->end_count && !scratch->failed; slot += 2) {
        const uint32_t entry = hg_point_index_find(&index, pen, 1).items[0];
        const uint32_t p = owners.items[entry];
        const struct hg_pen_path path = tour->paths.items[p];
        for (uint32_t i = 0; i < count_entries(path); i++)
            hg_point_index_remove(&index, firsts[p] + i);

        if (hg_pen_path_is_loop(path))
            hg_pen_path_rotate(path, entry - firsts[p]);
        else if (entry != firsts[p])
            hg_pen_path_reverse(path);
        note_ends(tour, p);
        put_in_slot(tour, slot, 2 * p);
        put_in_slot(tour, slot + 1, 2 * p + 1);
        pen = hg_pen_path_end(path);
    }
}

static void wake(struct tour *tour, uint32_t end)
{
    if (end < tour->end_count && !tour->is_waiting[end]) {
        tour->is_waiting[end] = true;
        tour->waiting[tour->waiting_count++] = end;
    }
}

static void wake_hop(struct tour *tour, uint32_t hop)
{
    wake(tour, tour->slots[(size_t)2 * hop]);
    wake(tour, tour->slots[(size_t)2 * hop + 1]);
}

/* Reverses all that is between two hops. */
static void turn(struct tour *tour, uint32_t first, uint32_t last)
{
    wake_hop(tour, first);
    wake_hop(tour, last);
    for (uint32_t low = 2 * first + 1, high = 2 * last; low < high; low++, high--) {
        const uint32_t end = tour->slots[low];
        put_in_slot(tour, low, tour->slots[high]);
        put_in_slot(tour, high, end);
    }
}

/* 2-opt: replaces two hops, if that is shorter. */
static bool exchange_two(struct tour *tour, uint32_t one, uint32_t other)
{
    const uint32_t a = 2 * HG_MIN(one, other);
    const uint32_t b = 2 * HG_MAX(one, other);
    if (a == b || b - a > 2 * LONGEST_TURN)
        return false;
    const double before = distance(tour, a, a + 1) + distance(tour, b, b + 1);
    if (distance(tour, a, b) + distance(tour, a + 1, b + 1) > before - least_gain)
        return false;
    turn(tour, a / 2, b / 2);
    return true;
}

/* Replaces three hops, if that is shorter. The two runs of paths between them change places or direction. */
static bool exchange_three(struct tour *tour, uint32_t one, uint32_t other, uint32_t third)
{
    static const struct {
        bool first, second, both; /* which runs are reversed, in this order */
    } ways[] = {{true, true, false}, {true, false, true}, {false, true, true}, {true, true, true}};

    const uint32_t a = 2 * HG_MIN(HG_MIN(one, other), third);
    const uint32_t c = 2 * HG_MAX(HG_MAX(one, other), third);
    const uint32_t b = 2 * (one + other + third) - a - c;
    if (a == b || b == c || c - a > 2 * LONGEST_TURN)
        return false;

    const double before = distance(tour, a, a + 1) + distance(tour, b, b + 1) + distance(tour, c, c + 1);
    for (size_t i = 0; i < HG_COUNT(ways); i++) {
        const uint32_t first[2] = {ways[i].first ? b : a + 1, ways[i].first ? a + 1 : b};
        const uint32_t second[2] = {ways[i].second ? c : b + 1, ways[i].second ? b + 1 : c};
        const double outer = ways[i].both ? distance(tour, a, second[1]) + distance(tour, first[0], c + 1)
                                          : distance(tour, a, first[0]) + distance(tour, second[1], c + 1);
        if (outer + distance(tour, first[1], second[0]) > before - least_gain)
            continue;
        if (ways[i].first)
            turn(tour, a / 2, b / 2);
        if (ways[i].second)
            turn(tour, b / 2, c / 2);
        if (ways[i].both)
            turn(tour, a / 2, c / 2);
        return true;
    }
    return false;
}

/* Tries the exchanges that link two slots. */
static bool try_link(struct tour *tour, uint32_t slot, uint32_t other)
{
    const uint32_t hop = slot / 2;
    const uint32_t last_hop = tour->end_count / 2;
    if (exchange_two(tour, hop, other / 2) || exchange_three(tour, hop, other / 2, 0) ||
        exchange_three(tour, hop, other / 2, last_hop))
        return true;

    /* Or-opt: the few paths that start at this slot move over to the other. */
    for (uint32_t moved = 1; moved <= MOST_MOVED && moved <= (slot % 2 ? last_hop - hop : hop); moved++)
        if (exchange_three(tour, hop, other / 2, slot % 2 ? hop + moved : hop - moved))
            return true;

    /* Or the end that the other slot leaves goes to a neighbour of its own. */
    const uint32_t left = tour->slots[other ^ 1];
    const double gain = distance(tour, slot, slot ^ 1) + distance(tour, other, other ^ 1) - distance(tour, slot, other);
    for (size_t i = 0; left < tour->end_count && i < tour->neighbours[left].count; i++) {
        const uint32_t third = tour->slot_of[tour->neighbours[left].items[i]];
        if (distance(tour, other ^ 1, third) >= gain)
            break;
        if (exchange_three(tour, hop, other / 2, third / 2))
            return true;
    }
    return false;
}

/* An exchange that saves anything gives some end a shorter hop than it had, so only nearer ends need a try. */
static void improve_end(struct tour *tour, uint32_t end)
{
    const uint32_t slot = tour->slot_of[end];
    if (try_link(tour, slot, 0) || try_link(tour, slot, tour->end_count + 1))
        return;

    for (size_t i = 0; i < tour->neighbours[end].count; i++) {
        const uint32_t neighbour = tour->neighbours[end].items[i];
        const uint32_t other = tour->slot_of[neighbour];
        if (distance(tour, slot, other) >= distance(tour, slot, slot ^ 1))
            return;
        if (neighbour / 2 != end / 2 && try_link(tour, slot, other))
            return;
    }
}

static bool exchange_hops(struct tour *tour)
{
    struct hg_arena scratch = {0};
    const struct hg_point_index index = hg_point_index_build(tour->points, tour->end_count, &scratch);
    const bool ok = !scratch.failed;
    for (uint32_t slot = 1; ok && slot <= tour->end_count; slot++) {
        const uint32_t end = tour->slots[slot];
        tour->neighbours[end] = hg_point_index_find(&index, tour->points[end], HG_MOST_NEIGHBOURS);
        wake(tour, end);
    }
    hg_arena_free(&scratch);

    for (size_t looks = (size_t)MOST_LOOKS_EACH * tour->end_count; looks && tour->waiting_count; looks--) {
        const uint32_t end = tour->waiting[--tour->waiting_count];
        tour->is_waiting[end] = false;
        improve_end(tour, end);
    }
    return ok;
}

/* Starts each loop at the corner that is least out of the pen's way. Returns whether any has changed. */
static bool restart_loops(struct tour *tour)
{
    bool changed = false;
    for (uint32_t slot = 1; slot < tour->end_count; slot += 2) {
        const size_t p = tour->slots[slot] / 2;
        const struct hg_pen_path path = tour->paths.items[p];
        size_t best = 0;
        double least = INFINITY;
        for (size_t i = 0; hg_pen_path_is_loop(path) && i < path.count - 1; i++) {
            tour->points[2 * p] = tour->points[2 * p + 1] = path.points[i];
            const double detour = distance(tour, slot - 1, slot) + distance(tour, slot + 1, slot + 2);
            if (detour < least - least_gain) {
                least = detour;
                best = i;
            }
        }
        if (best)
            hg_pen_path_rotate(path, best);
        note_ends(tour, p);
        changed |= best != 0;
    }
    return changed;
}

static bool find_tour(struct tour *tour, const struct hg_vec2 *start, struct hg_arena *memory)
{
    const uint32_t last = tour->end_count;
    tour->points[last] = start ? *start : (struct hg_vec2){0, 0};
    put_in_slot(tour, 0, last);
    put_in_slot(tour, last + 1, last + 1);
    visit_nearest(tour, tour->points[last], memory);
    if (memory->failed)
        return false;

    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!exchange_hops(tour))
            return false;
        if (!restart_loops(tour))
            break;
    }

    /* A plotter's pen rests in the corner of the page. */
    if (!start && hg_length2(tour->points[tour->slots[last]]) < hg_length2(tour->points[tour->slots[1]]))
        turn(tour, 0, last / 2);
    return true;
}

bool hg_tour_order(struct hg_pen_paths paths, const struct hg_vec2 *start)
{
    if (!paths.count)
        return true;

    struct hg_arena memory = {0};
    const uint32_t end_count = 2 * (uint32_t)paths.count;
    struct tour tour = {
        .paths = paths,
        .end_count = end_count,
        .placed_ends = end_count + (start != NULL),
        .points = HG_NEW(&memory, struct hg_vec2, end_count + 2),
        .slots = HG_NEW(&memory, uint32_t, end_count + 2),
        .slot_of = HG_NEW(&memory, uint32_t, end_count + 2),
        .neighbours = HG_NEW(&memory, struct hg_neighbours, end_count),
        .waiting = HG_NEW(&memory, uint32_t, end_count),
        .is_waiting = HG_NEW(&memory, bool, end_count),
    };
    const struct hg_pen_path *unsorted = hg_arena_copy(&memory, paths.items, paths.count * sizeof *paths.items);
    const bool ok = !memory.failed && find_tour(&tour, start, &memory);
    for (size_t i = 0; ok && i < paths.count; i++) {
        const uint32_t entry = tour.slots[2 * i + 1];
        paths.items[i] = unsorted[entry / 2];
        if (entry % 2)
            hg_pen_path_reverse(paths.items[i]);
    }
    hg_arena_free(&memory);
    return ok;
}
