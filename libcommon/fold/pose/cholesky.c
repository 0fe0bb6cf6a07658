#include "fold/pose/cholesky.h"

#include <string.h>

struct hg_sparse_block {
    struct hg_vec3 rows[3];
};

struct matrix_neighbours {
    uint32_t *items;
    size_t count;
    size_t capacity;
};

/* The graph of the points that are left. Eliminating one joins all its neighbours to each other. */
struct elimination {
    struct matrix_neighbours *lists;
    size_t *marks; /* a point is in the list at hand if its mark is the stamp */
    size_t stamp;
    struct hg_arena memory;
};

/* Adds the points of `more` to a point's list, and leaves out repeats, the point itself, and one that is `gone`. */
static void join(struct elimination *graph, uint32_t point, uint32_t gone, struct matrix_neighbours more)
{
    struct matrix_neighbours *list = &graph->lists[point];
    if (!HG_RESERVE(&graph->memory, list, more.count))
        return;

    const size_t old_count = list->count;
    graph->marks[point] = graph->marks[gone] = ++graph->stamp;
    list->count = 0;
    for (size_t i = 0; i < old_count + more.count; i++) {
        const uint32_t other = i < old_count ? list->items[i] : more.items[i - old_count];
        if (graph->marks[other] != graph->stamp)
            list->items[list->count++] = other;
        graph->marks[other] = graph->stamp;
    }
}

/* Takes the point with the fewest neighbours each time, which keeps the factor sparse. Its list is then its column. */
static void eliminate(struct elimination *graph, uint32_t *order, size_t size)
{
    for (uint32_t point = 0; point < size; point++) {
        order[point] = point;
        join(graph, point, point, (struct matrix_neighbours){0});
    }
    for (size_t rank = 0; rank < size && !graph->memory.failed; rank++) {
        size_t best = rank;
        for (size_t i = rank + 1; i < size; i++)
            best = graph->lists[order[i]].count < graph->lists[order[best]].count ? i : best;

        const uint32_t point = order[best];
        order[best] = order[rank];
        order[rank] = point;
        for (size_t i = 0; i < graph->lists[point].count; i++)
            join(graph, graph->lists[point].items[i], point, graph->lists[point]);
    }
}

static void lay_out(struct hg_sparse *matrix, const struct matrix_neighbours *lists, const uint32_t *order,
                    struct hg_arena *arena)
{
    for (uint32_t rank = 0; rank < matrix->size; rank++) {
        matrix->ranks[order[rank]] = rank;
        matrix->starts[rank + 1] = matrix->starts[rank] + 1 + lists[order[rank]].count;
    }
    matrix->rows = HG_NEW_RAW(arena, uint32_t, matrix->starts[matrix->size]);
    matrix->blocks = HG_NEW(arena, struct hg_sparse_block, matrix->starts[matrix->size]);

    for (uint32_t rank = 0; rank < matrix->size && !arena->failed; rank++) {
        const struct matrix_neighbours *list = &lists[order[rank]];
        uint32_t *rows = matrix->rows + matrix->starts[rank];
        rows[0] = rank;
        for (size_t i = 0; i < list->count; i++)
            rows[i + 1] = matrix->ranks[list->items[i]];
        hg_sort(rows + 1, list->count, sizeof *rows, hg_compare_indices);
    }
}

struct hg_sparse hg_sparse_make(size_t size, const struct hg_coupling *couplings, size_t count, struct hg_arena *arena)
{
    struct hg_sparse matrix = {.size = size,
                               .ranks = HG_NEW(arena, uint32_t, size),
                               .starts = HG_NEW(arena, size_t, size + 1),
                               .scratch = HG_NEW(arena, struct hg_vec3, size)};
    struct elimination graph = {0};
    graph.lists = HG_NEW(&graph.memory, struct matrix_neighbours, size);
    graph.marks = HG_NEW(&graph.memory, size_t, size);
    uint32_t *order = HG_NEW(&graph.memory, uint32_t, size);

    for (size_t i = 0; i < 2 * count && !graph.memory.failed; i++) {
        const uint32_t *points = couplings[i / 2].points;
        HG_PUSH(&graph.memory, &graph.lists[points[i % 2]], points[1 - i % 2]);
    }
    if (!graph.memory.failed)
        eliminate(&graph, order, size);

    arena->failed |= graph.memory.failed;
    if (!arena->failed)
        lay_out(&matrix, graph.lists, order, arena);
    hg_arena_free(&graph.memory);
    return matrix;
}

void hg_sparse_reset(struct hg_sparse *matrix, double diagonal)
{
    memset(matrix->blocks, 0, matrix->starts[matrix->size] * sizeof *matrix->blocks);
    for (size_t column = 0; column < matrix->size; column++)
        matrix->blocks[matrix->starts[column]] =
            (struct hg_sparse_block){{{diagonal, 0, 0}, {0, diagonal, 0}, {0, 0, diagonal}}};
}

static struct hg_sparse_block *find_block(const struct hg_sparse *matrix, uint32_t row, uint32_t column)
{
    size_t low = matrix->starts[column];
    for (size_t count = matrix->starts[column + 1] - low; count > 1; count -= count / 2)
        low += matrix->rows[low + count / 2] <= row ? count / 2 : 0;
    return &matrix->blocks[low];
}

void hg_sparse_add_square(struct hg_sparse *matrix, const uint32_t *points, const struct hg_vec3 *vectors, int count)
{
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++) {
            if (matrix->ranks[points[i]] < matrix->ranks[points[j]])
                continue;
            struct hg_vec3 *rows = find_block(matrix, matrix->ranks[points[i]], matrix->ranks[points[j]])->rows;
            rows[0] = hg_add_scaled(rows[0], vectors[j], vectors[i].x);
            rows[1] = hg_add_scaled(rows[1], vectors[j], vectors[i].y);
            rows[2] = hg_add_scaled(rows[2], vectors[j], vectors[i].z);
        }
}

static inline struct hg_vec3 times(const struct hg_sparse_block *block, struct hg_vec3 v)
{
    return (struct hg_vec3){hg_dot(block->rows[0], v), hg_dot(block->rows[1], v), hg_dot(block->rows[2], v)};
}

static inline struct hg_vec3 transposed_times(const struct hg_sparse_block *block, struct hg_vec3 v)
{
    return hg_add_scaled(hg_add_scaled(hg_scale(block->rows[0], v.x), block->rows[1], v.y), block->rows[2], v.z);
}

/* A block on the diagonal becomes the inverse of its own factor, so that solving needs no division. */
static bool invert_pivot(struct hg_sparse_block *block)
{
    const struct hg_vec3 *a = block->rows;
    const double xx = 1 / sqrt(a[0].x);
    const double yx = a[1].x * xx;
    const double zx = a[2].x * xx;
    const double yy = 1 / sqrt(a[1].y - yx * yx);
    const double zy = (a[2].y - zx * yx) * yy;
    const double zz = 1 / sqrt(a[2].z - zx * zx - zy * zy);
    *block = (struct hg_sparse_block){
        {{xx, 0, 0}, {-yx * xx * yy, yy, 0}, {(yx * yy * zy - zx) * xx * zz, -zy * yy * zz, zz}}};
    return isfinite(xx + yy + zz);
}

/* Takes a finished column, from block `first` up to `end`, out of the column of that first block's row. */
static void update_column(const struct hg_sparse *matrix, size_t first, size_t end)
{
    const struct hg_sparse_block factor = matrix->blocks[first];
    size_t at = matrix->starts[matrix->rows[first]];
    for (size_t i = first; i < end; i++) {
        while (matrix->rows[at] != matrix->rows[i])
            at++;
        struct hg_vec3 *rows = matrix->blocks[at].rows;
        for (int k = 0; k < 3; k++)
            rows[k] = hg_sub(rows[k], times(&factor, matrix->blocks[i].rows[k]));
    }
}

bool hg_sparse_factor(struct hg_sparse *matrix)
{
    for (size_t column = 0; column < matrix->size; column++) {
        const size_t pivot = matrix->starts[column];
        const size_t end = matrix->starts[column + 1];
        if (!invert_pivot(&matrix->blocks[pivot]))
            return false;

        for (size_t i = pivot + 1; i < end; i++)
            for (int k = 0; k < 3; k++)
                matrix->blocks[i].rows[k] = times(&matrix->blocks[pivot], matrix->blocks[i].rows[k]);
        for (size_t i = pivot + 1; i < end; i++)
            update_column(matrix, i, end);
    }
    return true;
}

void hg_sparse_solve(const struct hg_sparse *matrix, struct hg_vec3 *vector)
{
    struct hg_vec3 *x = matrix->scratch;
    for (size_t point = 0; point < matrix->size; point++)
        x[matrix->ranks[point]] = vector[point];

    for (size_t column = 0; column < matrix->size; column++) {
        const struct hg_vec3 known = x[column] = times(&matrix->blocks[matrix->starts[column]], x[column]);
        for (size_t i = matrix->starts[column] + 1; i < matrix->starts[column + 1]; i++)
            x[matrix->rows[i]] = hg_sub(x[matrix->rows[i]], times(&matrix->blocks[i], known));
    }
    for (size_t column = matrix->size; column-- > 0;) {
        struct hg_vec3 rest = x[column];
        for (size_t i = matrix->starts[column] + 1; i < matrix->starts[column + 1]; i++)
            rest = hg_sub(rest, transposed_times(&matrix->blocks[i], x[matrix->rows[i]]));
        x[column] = transposed_times(&matrix->blocks[matrix->starts[column]], rest);
    }

    for (size_t point = 0; point < matrix->size; point++)
        vector[point] = x[matrix->ranks[point]];
}
