/*
 * A search that sets one variable at a time, splits what is left into independent clusters, and remembers the count
 * of each cluster that it has met.
 */
#include "fold/order/count.h"

#include "base/buckets.h"
#include "base/noise.h"

#include <string.h>

enum { DEEPEST = 10000, FIRST_SLOTS = 256, MOST_SLOTS = 1 << 22 };

/* Variables that open clauses link. The mark tells it from other clusters, but for a chance of 2^-128 each. */
struct cluster {
    uint32_t *variables;
    size_t count;
    uint32_t pivot; /* the variable to set first */
    uint64_t mark[2];
};

struct cluster_list {
    struct cluster *items;
    size_t count;
    size_t capacity;
};

struct memo {
    uint64_t mark[2];
    struct hg_bignum count;
};

struct counter {
    const struct hg_formula *formula;
    struct hg_progress *progress;
    struct hg_bignum cap; /* counts stop here, unless it is 0 */
    bool failed;
    int depth;

    struct hg_buckets implied; /* for each literal, those that the clauses of two then need */
    struct hg_buckets triples; /* for each literal, the other two of each clause of three that has it */
    bool *holds;               /* for each literal */
    uint32_t *trail;
    size_t known;
    uint64_t *visits; /* for each variable, the split that reached it last */
    uint64_t splits;

    struct hg_arena memory; /* of the memos */
    struct memo *memos;
    size_t memo_count, slots;
};

static bool is_open(const struct counter *counter, uint32_t literal)
{
    return !(counter->holds[literal] | counter->holds[literal ^ 1]);
}

/* False if its negation holds. */
static bool set(struct counter *counter, uint32_t literal)
{
    if (is_open(counter, literal)) {
        counter->holds[literal] = true;
        counter->trail[counter->known++] = literal;
    }
    return counter->holds[literal];
}

static void undo(struct counter *counter, size_t known)
{
    while (counter->known > known)
        counter->holds[counter->trail[--counter->known]] = false;
}

/* Sets a literal and all that follows from it. False on a conflict. */
static bool assume(struct counter *counter, uint32_t literal)
{
    size_t at = counter->known;
    bool sound = set(counter, literal);
    for (; sound && at < counter->known; at++) {
        const struct hg_bucket implied = hg_buckets_get(&counter->implied, counter->trail[at]);
        for (size_t i = 0; sound && i < implied.count; i++)
            sound = set(counter, implied.items[i]);

        const struct hg_bucket others = hg_buckets_get(&counter->triples, counter->trail[at] ^ 1);
        for (size_t i = 0; sound && i < others.count; i += 2)
            if (counter->holds[others.items[i] ^ 1])
                sound = set(counter, others.items[i + 1]);
            else if (counter->holds[others.items[i + 1] ^ 1])
                sound = set(counter, others.items[i]);
    }
    return sound;
}

static uint64_t scramble(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

static void mark(struct cluster *cluster, uint32_t a, uint32_t b)
{
    const uint64_t bits = scramble((uint64_t)a << 32 | b);
    cluster->mark[0] += bits;
    cluster->mark[1] += scramble(~bits);
}

static void reach(struct counter *counter, struct cluster *cluster, uint32_t literal)
{
    if (counter->visits[literal / 2] != counter->splits) {
        counter->visits[literal / 2] = counter->splits;
        cluster->variables[cluster->count++] = literal / 2;
    }
}

/*
 * Takes in the variables of the open clauses that have a literal, and weighs those clauses. Given a cluster's
 * variables, all that can differ is which clauses of three have shrunk to two, so those go into the mark.
 */
static double spread(struct counter *counter, struct cluster *cluster, uint32_t literal)
{
    size_t weight = 1;
    const struct hg_bucket implied = hg_buckets_get(&counter->implied, literal ^ 1);
    for (size_t i = 0; i < implied.count; i++)
        if (!counter->holds[implied.items[i]]) {
            reach(counter, cluster, implied.items[i]);
            weight++;
        }

    const struct hg_bucket others = hg_buckets_get(&counter->triples, literal);
    for (size_t i = 0; i < others.count; i += 2) {
        const uint32_t a = others.items[i];
        const uint32_t b = others.items[i + 1];
        if (counter->holds[a] | counter->holds[b])
            continue;

        weight++;
        const uint32_t open = counter->holds[a ^ 1] ? b : a;
        reach(counter, cluster, open);
        if (counter->holds[a ^ 1] | counter->holds[b ^ 1])
            mark(cluster, literal, open);
        else
            reach(counter, cluster, b);
    }
    return (double)weight;
}

static void grow_cluster(struct counter *counter, struct cluster *cluster)
{
    double best = 0;
    for (size_t i = 0; i < cluster->count; i++) {
        const uint32_t variable = cluster->variables[i];
        const double weight = spread(counter, cluster, 2 * variable) * spread(counter, cluster, 2 * variable + 1);
        mark(cluster, variable, 0);
        if (weight > best || (weight == best && variable < cluster->pivot)) {
            best = weight;
            cluster->pivot = variable;
        }
    }
}

static int compare_clusters(const void *left, const void *right)
{
    const struct cluster *a = left;
    const struct cluster *b = right;
    return a->count != b->count ? HG_COMPARE(a->count, b->count) : HG_COMPARE(a->pivot, b->pivot);
}

/* The clusters into which the open variables of one have fallen, the smallest first. */
static struct cluster_list split(struct counter *counter, const struct cluster *whole, struct hg_arena *arena)
{
    struct cluster_list parts = {0};
    uint32_t *room = HG_NEW_RAW(arena, uint32_t, whole->count);
    counter->splits++;
    for (size_t i = 0; room && i < whole->count; i++) {
        const uint32_t variable = whole->variables[i];
        if (!is_open(counter, 2 * variable) || counter->visits[variable] == counter->splits)
            continue;

        struct cluster part = {.variables = room};
        reach(counter, &part, 2 * variable);
        grow_cluster(counter, &part);
        room += part.count;
        HG_PUSH(arena, &parts, part);
    }
    hg_sort(parts.items, parts.count, sizeof *parts.items, compare_clusters);
    return parts;
}

/* The memo with this mark, or else the empty one for it. */
static struct memo *find_memo(const struct counter *counter, const uint64_t *sought)
{
    for (uint64_t at = sought[0];; at++) {
        struct memo *memo = &counter->memos[at & (counter->slots - 1)];
        if (!(memo->mark[0] | memo->mark[1]) || (memo->mark[0] == sought[0] && memo->mark[1] == sought[1]))
            return memo;
    }
}

/* Enlarges a full table. At its largest, it is emptied instead. */
static void make_room(struct counter *counter)
{
    const struct memo *old = counter->memos;
    size_t old_slots = counter->slots;
    if (old_slots == MOST_SLOTS) {
        hg_arena_free(&counter->memory);
        counter->memo_count = old_slots = 0;
    } else {
        counter->slots = HG_MAX(4 * old_slots, FIRST_SLOTS);
    }

    counter->memos = HG_NEW(&counter->memory, struct memo, counter->slots);
    counter->failed |= !hg_arena_ok(&counter->memory, counter->progress->error);
    for (size_t i = 0; counter->memos && i < old_slots; i++)
        if (old[i].mark[0] | old[i].mark[1])
            *find_memo(counter, old[i].mark) = old[i];
}

static void remember(struct counter *counter, const struct cluster *cluster, struct hg_bignum count)
{
    if (!counter->failed && 2 * counter->memo_count >= counter->slots)
        make_room(counter);
    if (counter->failed)
        return;

    *find_memo(counter, cluster->mark) =
        (struct memo){{cluster->mark[0], cluster->mark[1]}, hg_bignum_copy(count, &counter->memory)};
    counter->memo_count++;
    counter->failed |= !hg_arena_ok(&counter->memory, counter->progress->error);
}

static bool is_capped(const struct counter *counter, struct hg_bignum count)
{
    return counter->cap.count && hg_bignum_compare(count, counter->cap) >= 0;
}

static struct hg_bignum count_cluster(struct counter *counter, const struct cluster *cluster, struct hg_arena *arena);

/* The solutions of a cluster in which a literal holds. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static struct hg_bignum count_branch(struct counter *counter, const struct cluster *cluster, uint32_t literal,
                                     struct hg_arena *arena)
{
    const size_t known = counter->known;
    struct hg_bignum product = {0};
    if (assume(counter, literal)) {
        const struct cluster_list parts = split(counter, cluster, arena);
        product = hg_bignum_one;
        for (size_t i = 0; i < parts.count && product.count; i++) {
            product = hg_bignum_multiply(product, count_cluster(counter, &parts.items[i], arena), arena);
            product = is_capped(counter, product) ? counter->cap : product;
        }
    }
    undo(counter, known);
    return product;
}

/* 0 once the counter has failed. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static struct hg_bignum count_cluster(struct counter *counter, const struct cluster *cluster, struct hg_arena *arena)
{
    if (!counter->failed && counter->depth == DEEPEST)
        counter->failed =
            !hg_fail(counter->progress->error, "the layers leave too many choices to count or number their "
                                               "states; assign more of the creases, or take state 0");
    counter->failed |= !hg_progress_check(counter->progress);
    if (counter->failed)
        return (struct hg_bignum){0};

    const struct memo *memo = find_memo(counter, cluster->mark);
    if (memo->mark[0] | memo->mark[1])
        return hg_bignum_copy(memo->count, arena);

    struct hg_arena scratch = {0};
    counter->depth++;
    struct hg_bignum sum = count_branch(counter, cluster, 2 * cluster->pivot, &scratch);
    if (!is_capped(counter, sum))
        sum = hg_bignum_add(sum, count_branch(counter, cluster, 2 * cluster->pivot + 1, &scratch), &scratch);
    counter->depth--;

    sum = hg_bignum_copy(is_capped(counter, sum) ? counter->cap : sum, arena);
    counter->failed |= !hg_arena_ok(&scratch, counter->progress->error);
    hg_arena_free(&scratch);
    remember(counter, cluster, sum);
    return sum;
}

static void index_clauses(struct counter *counter, struct hg_arena *arena)
{
    const struct hg_formula *formula = counter->formula;
    counter->implied = hg_buckets_start(2 * (size_t)formula->variable_count, arena);
    counter->triples = hg_buckets_start(2 * (size_t)formula->variable_count, arena);
    while (hg_buckets_pass(&counter->implied, arena) + hg_buckets_pass(&counter->triples, arena) == 2)
        for (size_t c = 0; c < formula->clauses.count; c++) {
            const uint32_t *literals = formula->clauses.items[c].literals;
            if (literals[2] == HG_FALSE) {
                hg_buckets_add(&counter->implied, literals[0] ^ 1, literals[1]);
                hg_buckets_add(&counter->implied, literals[1] ^ 1, literals[0]);
                continue;
            }
            for (int i = 0; i < 3; i++) {
                hg_buckets_add(&counter->triples, literals[i], literals[(i + 1) % 3]);
                hg_buckets_add(&counter->triples, literals[i], literals[(i + 2) % 3]);
            }
        }
}

/* Gives the cluster of all variables. Setting HG_TRUE in it brings in the clauses of one literal. */
static bool start(struct counter *counter, struct hg_arena *arena, struct cluster *all)
{
    const uint32_t count = counter->formula->variable_count;
    counter->progress = counter->formula->order->progress;
    counter->holds = HG_NEW(arena, bool, 2 * (size_t)count);
    counter->trail = HG_NEW_RAW(arena, uint32_t, count);
    counter->visits = HG_NEW(arena, uint64_t, count);
    *all = (struct cluster){.variables = HG_NEW_RAW(arena, uint32_t, count), .count = count};
    index_clauses(counter, arena);
    make_room(counter);
    if (counter->failed || !hg_arena_ok(arena, counter->progress->error))
        return false;

    for (uint32_t v = 0; v < count; v++)
        all->variables[v] = v;
    return true;
}

static bool finish(struct counter *counter, struct hg_arena *scratch)
{
    const bool done = !counter->failed && hg_arena_ok(scratch, counter->progress->error);
    hg_arena_free(scratch);
    hg_arena_free(&counter->memory);
    return done;
}

bool hg_count_solutions(const struct hg_formula *formula, struct hg_arena *arena, struct hg_bignum *count)
{
    struct hg_arena scratch = {0};
    struct counter counter = {.formula = formula};
    struct cluster all;
    if (start(&counter, &scratch, &all))
        *count = hg_bignum_copy(count_branch(&counter, &all, HG_TRUE, &scratch), arena);
    return finish(&counter, &scratch);
}

/* A cluster, and the number of the solution that it is to get. */
struct count_task {
    struct cluster cluster;
    struct hg_bignum number;
};

struct task_list {
    struct count_task *items;
    size_t count;
    size_t capacity;
};

/* Sets a literal, and deals a number out to the clusters that are left, as its digits. Gives what remains of it. */
static struct hg_bignum deal(struct counter *counter, struct count_task task, uint32_t literal, struct task_list *tasks,
                             struct hg_arena *arena)
{
    assume(counter, literal);
    const struct cluster_list parts = split(counter, &task.cluster, arena);
    for (size_t i = 0; i < parts.count; i++) {
        const struct hg_bignum count =
            task.number.count ? count_cluster(counter, &parts.items[i], arena) : hg_bignum_one;
        if (!count.count)
            break;
        const struct count_task next = {parts.items[i], hg_bignum_divide(&task.number, count, arena)};
        HG_PUSH(arena, tasks, next);
    }
    return task.number;
}

/* A count that has reached the cap is above every number that is sought, which is all that matters of it. */
bool hg_pick_solution(const struct hg_formula *formula, struct hg_bignum *number, struct hg_arena *arena, bool *values)
{
    struct hg_arena scratch = {0};
    struct counter counter = {.formula = formula, .cap = hg_bignum_add(*number, hg_bignum_one, &scratch)};
    struct task_list tasks = {0};
    struct cluster all;
    if (!start(&counter, &scratch, &all))
        return finish(&counter, &scratch);

    *number = hg_bignum_copy(deal(&counter, (struct count_task){all, *number}, HG_TRUE, &tasks, &scratch), arena);
    while (tasks.count && !counter.failed && !scratch.failed) {
        struct count_task task = tasks.items[--tasks.count];
        const uint32_t literal = 2 * task.cluster.pivot;
        const struct hg_bignum first = count_branch(&counter, &task.cluster, literal, &scratch);
        const bool beyond = hg_bignum_compare(task.number, first) >= 0;
        if (beyond)
            task.number = hg_bignum_subtract(task.number, first, &scratch);
        if (!counter.failed)
            deal(&counter, task, literal + beyond, &tasks, &scratch);
    }

    for (uint32_t v = 0; v < formula->variable_count; v++)
        values[v] = counter.holds[2 * (size_t)v];
    return finish(&counter, &scratch);
}
