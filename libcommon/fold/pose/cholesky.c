#include "fold/pose/cholesky.h"

#include "base/parallel.h"

#include <string.h>

/* A panel of more points would not stay in the cache. A tile is the rows that are multiplied at once. */
enum { WIDEST_PANEL = 16, QUAD = 4, TILE = 3 * QUAD };

typedef double quad __attribute__((vector_size(QUAD * sizeof(double)), aligned(sizeof(double))));

struct hg_sparse hg_sparse_make(size_t size, const struct hg_coupling *couplings, size_t count, struct hg_arena *arena)
{
    const struct hg_elimination order = hg_eliminate(size, couplings, count, arena);
    struct hg_sparse matrix = {size, order.ranks, HG_NEW(arena, uint32_t, size),
                               .scratch = HG_NEW(arena, double, 3 * (3 * size + TILE)),
                               .places = HG_NEW(arena, uint32_t, size)};
    for (size_t i = 0; i < order.supernodes.count && !arena->failed; i++) {
        const struct hg_supernode whole = order.supernodes.items[i];
        for (uint32_t done = 0; done < whole.width; done += WIDEST_PANEL) {
            const struct hg_supernode part = {whole.first + done, HG_MIN(whole.width - done, WIDEST_PANEL),
                                              whole.height - done, whole.rows + done};
            for (uint32_t k = 0; k < part.width; k++)
                matrix.homes[part.first + k] = (uint32_t)matrix.panels.count;
            HG_PUSH(arena, &matrix.panels, (struct hg_panel){part, matrix.value_count});
            matrix.value_count += (size_t)9 * part.width * part.height;
            matrix.work += 13.5 * part.width * part.height * part.height;
        }
    }
    return matrix;
}

static inline double *column_of(const struct hg_sparse *matrix, const struct hg_panel *panel, size_t column)
{
    return matrix->values + panel->start + column * 3 * panel->node.height;
}

bool hg_sparse_reset(struct hg_sparse *matrix, double diagonal, struct hg_arena *arena)
{
    if (!matrix->values)
        matrix->values = HG_NEW_RAW(arena, double, matrix->value_count + TILE);
    if (arena->failed)
        return false;

    memset(matrix->values, 0, (matrix->value_count + TILE) * sizeof *matrix->values);
    for (size_t i = 0; i < matrix->panels.count; i++)
        for (uint32_t k = 0; k < 3 * matrix->panels.items[i].node.width; k++)
            column_of(matrix, &matrix->panels.items[i], k)[k] = diagonal;
    return true;
}

/* The last of a node's rows that is not after this one. */
static size_t find_row(const struct hg_supernode *node, uint32_t row)
{
    size_t low = 0;
    for (size_t count = node->height; count > 1; count -= count / 2)
        low += node->rows[low + count / 2] <= row ? count / 2 : 0;
    return low;
}

bool hg_sparse_couples(const struct hg_sparse *matrix, uint32_t point, uint32_t other)
{
    const uint32_t row = HG_MAX(matrix->ranks[point], matrix->ranks[other]);
    const struct hg_supernode *node =
        &matrix->panels.items[matrix->homes[HG_MIN(matrix->ranks[point], matrix->ranks[other])]].node;
    return node->rows[find_row(node, row)] == row;
}

void hg_sparse_add_square(struct hg_sparse *matrix, const uint32_t *points, const struct hg_vec3 *vectors, int count)
{
    for (int j = 0; j < count; j++) {
        const uint32_t column = matrix->ranks[points[j]];
        const struct hg_panel *panel = &matrix->panels.items[matrix->homes[column]];
        for (int i = 0; i < count; i++) {
            if (matrix->ranks[points[i]] < column)
                continue;
            const size_t row = 3 * find_row(&panel->node, matrix->ranks[points[i]]);
            for (int k = 0; k < 3; k++) {
                double *at = column_of(matrix, panel, 3 * (column - panel->node.first) + (uint32_t)k) + row;
                const struct hg_vec3 product = hg_scale(vectors[i], hg_coordinate(vectors[j], k));
                at[0] += product.x;
                at[1] += product.y;
                at[2] += product.z;
            }
        }
    }
}

/*
 * Multiplies a panel's rows, from those of one point down, by the three of that point, over the first `depth` columns.
 * The three columns of the product lie in the scratch, a stride apart, which is returned.
 */
HG_INLINE size_t multiply(const struct hg_sparse *matrix, const struct hg_panel *panel, size_t point, size_t depth)
{
    const size_t height = 3 * (size_t)panel->node.height;
    const size_t stride = height + TILE;
    for (size_t row = 3 * point; row < height; row += TILE) {
        quad sums[3][TILE / QUAD] = {0};
        const double *column = column_of(matrix, panel, 0);
        for (size_t k = 0; k < depth; k++, column += height) {
#pragma GCC unroll 9
            for (size_t i = 0; i < 9; i++)
                sums[i % 3][i / 3] += *(const quad *)(column + row + i / 3 * QUAD) * column[3 * point + i % 3];
        }
#pragma GCC unroll 9
        for (size_t i = 0; i < 9; i++)
            *(quad *)(matrix->scratch + i % 3 * stride + row + i / 3 * QUAD) = sums[i % 3][i / 3];
    }
    return stride;
}

HG_INLINE void subtract(double *restrict from, const double *restrict values, double factor, size_t count)
{
    size_t i = 0;
    for (; i + QUAD <= count; i += QUAD)
        *(quad *)(from + i) -= *(const quad *)(values + i) * factor;
    for (; i < count; i++)
        from[i] -= values[i] * factor;
}

/* The diagonal keeps the inverses of the factor's, so that solving needs no division. */
HG_INLINE bool factor_panel(const struct hg_sparse *matrix, const struct hg_panel *panel)
{
    const size_t height = 3 * (size_t)panel->node.height;
    for (size_t point = 0; point < panel->node.width; point++) {
        const size_t stride = multiply(matrix, panel, point, 3 * point);
        for (size_t k = 3 * point; k < 3 * point + 3; k++) {
            double *column = column_of(matrix, panel, k);
            subtract(column + k, matrix->scratch + k % 3 * stride + k, 1, height - k);
            for (size_t left = 3 * point; left < k; left++)
                subtract(column + k, column_of(matrix, panel, left) + k, column_of(matrix, panel, left)[k], height - k);
            if (!(column[k] > 0 && isfinite(column[k])))
                return false;

            const double inverse = column[k] = 1 / sqrt(column[k]);
            for (size_t row = k + 1; row < height; row++)
                column[row] *= inverse;
        }
    }
    return true;
}

/* Takes a finished panel out of the columns that its lower rows name. */
HG_INLINE void update_later(const struct hg_sparse *matrix, const struct hg_panel *panel)
{
    const struct hg_supernode *node = &panel->node;
    const struct hg_panel *target = panel;
    for (size_t point = node->width; point < node->height; point++) {
        if (target != &matrix->panels.items[matrix->homes[node->rows[point]]]) {
            target = &matrix->panels.items[matrix->homes[node->rows[point]]];
            for (size_t i = point, at = 0; i < node->height; matrix->places[i++] = 3 * (uint32_t)at)
                while (target->node.rows[at] != node->rows[i])
                    at++;
        }

        const size_t stride = multiply(matrix, panel, point, 3 * (size_t)node->width);
        for (size_t k = 0; k < 3; k++) {
            double *column = column_of(matrix, target, matrix->places[point] + k);
            for (size_t i = point; i < node->height; i++)
                subtract(column + matrix->places[i], matrix->scratch + k * stride + 3 * i, 1, 3);
        }
    }
}

HG_VECTORISED static bool factor_panels(const struct hg_sparse *matrix)
{
    for (size_t i = 0; i < matrix->panels.count; i++) {
        if (!factor_panel(matrix, &matrix->panels.items[i]))
            return false;
        update_later(matrix, &matrix->panels.items[i]);
    }
    return true;
}

bool hg_sparse_factor(struct hg_sparse *matrix)
{
    return factor_panels(matrix);
}

HG_INLINE double dot_product(const double *a, const double *b, size_t count)
{
    quad sums = {0};
    size_t i = 0;
    for (; i + QUAD <= count; i += QUAD)
        sums += *(const quad *)(a + i) * *(const quad *)(b + i);
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* One panel's part of the way down the factor, or back up its transpose. */
HG_VECTORISED static void substitute(const struct hg_sparse *matrix, const struct hg_panel *panel, bool is_back)
{
    const struct hg_supernode *node = &panel->node;
    const size_t height = 3 * (size_t)node->height;
    double *all = matrix->scratch;
    double *own = all + 3 * matrix->size;
    for (size_t i = 0; i < node->height; i++)
        memcpy(own + 3 * i, all + 3 * (size_t)node->rows[i], 3 * sizeof *own);

    for (size_t step = 0; step < 3 * (size_t)node->width; step++) {
        const size_t k = is_back ? 3 * (size_t)node->width - 1 - step : step;
        const double *column = column_of(matrix, panel, k);
        own[k] = (own[k] - (is_back ? dot_product(column + k + 1, own + k + 1, height - k - 1) : 0)) * column[k];
        if (!is_back)
            subtract(own + k + 1, column + k + 1, own[k], height - k - 1);
    }
    for (size_t i = 0; i < (is_back ? node->width : node->height); i++)
        memcpy(all + 3 * (size_t)node->rows[i], own + 3 * i, 3 * sizeof *own);
}

void hg_sparse_solve(const struct hg_sparse *matrix, struct hg_vec3 *vector)
{
    for (size_t point = 0; point < matrix->size; point++)
        memcpy(matrix->scratch + 3 * (size_t)matrix->ranks[point], &vector[point], sizeof *vector);
    for (size_t i = 0; i < matrix->panels.count; i++)
        substitute(matrix, &matrix->panels.items[i], false);
    for (size_t i = matrix->panels.count; i-- > 0;)
        substitute(matrix, &matrix->panels.items[i], true);
    for (size_t point = 0; point < matrix->size; point++)
        memcpy(&vector[point], matrix->scratch + 3 * (size_t)matrix->ranks[point], sizeof *vector);
}
