#include "fold/pose/turning.h"

static const double longest_step = 5 * HG_DEGREE;

bool hg_turning_plan(struct hg_path *path, const struct hg_vec3 *start, const struct hg_posture postures[2],
                     struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_springs *springs = path->springs;
    const struct hg_aim *from = postures[0].aims;
    const struct hg_aim *to = postures[1].aims;
    struct hg_vec3 *shape = hg_arena_copy(arena, start, springs->vertex_count * sizeof *start);
    if (!hg_arena_ok(arena, error))
        return false;

    double widest = 0;
    for (size_t i = 0; i < springs->bends.count; i++)
        widest = fmax(widest, fabs(to[i].angle - from[i].angle));
    const int step_count = (int)ceil(widest / longest_step * (1 - 1e-9));

    hg_path_add(path, 0, shape, arena);
    for (int step = 1; step <= step_count && !arena->failed; step++) {
        const double mark = (double)step / step_count;
        for (size_t i = 0; i < springs->bends.count; i++)
            path->aims[i] =
                (struct hg_aim){from[i].angle * (1 - mark) + to[i].angle * mark, fmax(from[i].drive, to[i].drive)};
        hg_relax(path->relaxer, &(struct hg_load){.aims = path->aims}, HG_SETTLE, hg_path_end(path)->shape, shape);
        hg_path_add(path, mark, shape, arena);
    }
    return hg_path_ok(path, arena, error);
}
