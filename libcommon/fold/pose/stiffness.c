#include "fold/pose/stiffness.h"

/* Contacts join far parts of the sheet, and fill its factor. Past so much work, each of their sides stands alone. */
static const double most_coupled_work = 2e9;

struct coupling_list {
    struct hg_coupling *items;
    size_t count;
    size_t capacity;
};

static void couple(const uint32_t *vertices, int count, struct hg_arena *arena, struct coupling_list *couplings)
{
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            HG_PUSH(arena, couplings, (struct hg_coupling){{vertices[i], vertices[j]}});
}

static void lay_out(struct hg_stiffness *stiffness, const struct hg_forces *forces, const struct hg_term *terms)
{
    const struct hg_springs *springs = forces->springs;
    struct hg_arena scratch = {0};
    struct coupling_list couplings = {0};
    for (size_t i = 0; i < springs->facets.count; i++)
        couple(springs->facets.items[i].corners, 3, &scratch, &couplings);
    for (size_t i = 0; i < springs->bends.count; i++)
        couple(springs->bends.items[i].vertices + 2, 2, &scratch, &couplings);
    for (size_t i = hg_forces_first_contact(forces); i < hg_forces_count(forces) && !stiffness->is_overfull; i++)
        couple(terms[i].vertices, terms[i].count, &scratch, &couplings);

    hg_arena_free(&stiffness->memory);
    stiffness->memory.failed = scratch.failed;
    stiffness->matrix = hg_sparse_make(springs->vertex_count, couplings.items, couplings.count, &stiffness->memory);
    hg_arena_free(&scratch);
}

static bool has_room(const struct hg_stiffness *stiffness, const struct hg_forces *forces, const struct hg_term *terms)
{
    for (size_t i = hg_forces_first_contact(forces); i < hg_forces_count(forces) && !stiffness->is_overfull; i++)
        for (int k = 0; k < 9 && terms[i].count; k++)
            if (!hg_sparse_couples(&stiffness->matrix, terms[i].vertices[k / 3], terms[i].vertices[3 + k % 3]))
                return false;
    return true;
}

bool hg_stiffness_factor(struct hg_stiffness *stiffness, const struct hg_forces *forces, const struct hg_term *terms,
                         double diagonal)
{
    if (!stiffness->matrix.size || !has_room(stiffness, forces, terms))
        lay_out(stiffness, forces, terms);
    if (stiffness->matrix.work > most_coupled_work && !stiffness->is_overfull && !stiffness->memory.failed) {
        stiffness->is_overfull = true;
        lay_out(stiffness, forces, terms);
    }
    if (!hg_sparse_reset(&stiffness->matrix, diagonal, &stiffness->memory))
        return false;

    for (size_t i = 0; i < hg_forces_count(forces); i++) {
        const int whole = terms[i].count == 6 && stiffness->is_overfull ? 3 : terms[i].count;
        for (int k = 0; k < terms[i].count; k += whole)
            hg_sparse_add_square(&stiffness->matrix, terms[i].vertices + k, terms[i].slopes + k, whole);
    }
    return hg_sparse_factor(&stiffness->matrix);
}
