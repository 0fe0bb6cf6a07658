/* The sparse solver, against a product that is worked out plainly. */
#include "support.h"

#include "fold/pose/cholesky.h"

enum { POINTS = 60, TERMS = 90 };

START_TEST(one_square_by_hand)
{
    /* (I + v vT) x = v has the solution v / (1 + |v|²), which is v / 10 here. */
    struct hg_vec3 v[] = {{1, 0, 2}, {0, -2, 0}};
    struct hg_sparse matrix = hg_sparse_make(2, &(struct hg_coupling){{0, 1}}, 1, &test_arena);
    ck_assert(hg_sparse_reset(&matrix, 1, &test_arena));
    hg_sparse_add_square(&matrix, (const uint32_t[]){0, 1}, v, 2);
    ck_assert(hg_sparse_factor(&matrix));

    hg_sparse_solve(&matrix, v);
    ASSERT_NEAR(hg_distance(v[0], VEC(0.1, 0, 0.2)) + hg_distance(v[1], VEC(0, -0.2, 0)), 0, 1e-14);
}

static struct hg_vec3 random_vector(void)
{
    return VEC(random_between(-1, 1), random_between(-1, 1), random_between(-1, 1));
}

START_TEST(solving_undoes_the_product)
{
    struct hg_coupling pairs[TERMS];
    struct hg_vec3 wanted[POINTS];
    struct hg_vec3 product[POINTS];
    for (int i = 0; i < TERMS; i++)
        pairs[i] = (struct hg_coupling){{(uint32_t)random_between(0, POINTS), (uint32_t)random_between(0, POINTS)}};
    for (int i = 0; i < POINTS; i++)
        product[i] = wanted[i] = random_vector();

    struct hg_sparse matrix = hg_sparse_make(POINTS, pairs, TERMS, &test_arena);
    ck_assert(hg_sparse_reset(&matrix, 1, &test_arena));
    for (int i = 0; i < TERMS; i++) {
        const uint32_t *at = pairs[i].points;
        const struct hg_vec3 v[] = {random_vector(), random_vector()};
        const double along = hg_dot(v[0], wanted[at[0]]) + hg_dot(v[1], wanted[at[1]]);
        hg_sparse_add_square(&matrix, at, v, 2);
        for (int k = 0; k < 2; k++)
            product[at[k]] = hg_add_scaled(product[at[k]], v[k], along);
    }

    ck_assert(hg_sparse_factor(&matrix));
    hg_sparse_solve(&matrix, product);
    for (int i = 0; i < POINTS; i++)
        ASSERT_NEAR(hg_distance(product[i], wanted[i]), 0, 1e-12);
}

/* All points are coupled, so one supernode takes several panels. For I + v vT, the answer has a closed form. */
START_TEST(a_full_matrix_is_solved_panel_by_panel)
{
    HG_LIST(struct hg_coupling) pairs = {0};
    uint32_t points[POINTS];
    struct hg_vec3 v[POINTS];
    struct hg_vec3 x[POINTS];
    double square = 0;
    for (uint32_t i = 0; i < POINTS; i++) {
        points[i] = i;
        x[i] = v[i] = VEC(random_between(-1, 1), random_between(-1, 1), random_between(-1, 1));
        square += hg_dot(v[i], v[i]);
        for (uint32_t j = 0; j < i; j++)
            HG_PUSH(&test_arena, &pairs, (struct hg_coupling){{i, j}});
    }

    struct hg_sparse matrix = hg_sparse_make(POINTS, pairs.items, pairs.count, &test_arena);
    ck_assert(matrix.panels.count > 1 && hg_sparse_reset(&matrix, 1, &test_arena));
    hg_sparse_add_square(&matrix, points, v, POINTS);
    ck_assert(hg_sparse_factor(&matrix));
    hg_sparse_solve(&matrix, x);
    for (size_t i = 0; i < POINTS; i++)
        ASSERT_NEAR(hg_distance(x[i], hg_scale(v[i], 1 / (1 + square))), 0, 1e-13);
}

START_TEST(a_matrix_that_is_not_positive_is_refused)
{
    struct hg_sparse matrix = hg_sparse_make(3, NULL, 0, &test_arena);
    ck_assert(hg_sparse_reset(&matrix, -1, &test_arena));
    ck_assert(!hg_sparse_factor(&matrix));
}

Suite *sparse_suite(void)
{
    return SUITE("sparse", one_square_by_hand, solving_undoes_the_product, a_full_matrix_is_solved_panel_by_panel,
                 a_matrix_that_is_not_positive_is_refused);
}
