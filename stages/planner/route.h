/* A route: the steps of one pipe, on their way from a style to processes. */
#ifndef HG_STAGES_PLANNER_ROUTE_H
#define HG_STAGES_PLANNER_ROUTE_H

#include "pipeline/stage/outlook.h"
#include "stages/planner/styles.h"

struct hg_route_step {
    struct hg_step step;
    bool is_on_demand;
    const struct hg_layout *spared; /* a chunk that its stage does without, or NULL */

    /* A shell command of the user's, or NULL. It takes the place of the step's stage, if that has one. */
    const char *command;
    const char *label; /* the option that gave the command */
};

struct hg_route {
    struct hg_route_step *items;
    size_t count;
    size_t capacity;
};

void hg_route_insert(struct hg_route *route, size_t at, struct hg_route_step step, struct hg_arena *arena);

/*
 * Adds each stage that the outlook calls for, if the steps before it make what it needs and a later one needs what it
 * makes. `presets` may be NULL.
 */
void hg_route_add_demanded(struct hg_route *route, const struct hg_outlook *outlook, const struct hg_step *presets,
                           struct hg_arena *arena);

/* Asks each stage what it can do without. None can beside a command of the user's, which may change any chunk. */
void hg_route_spare(struct hg_route *route, const struct hg_outlook *outlook);

/*
 * The chunks that the filter at `at` is the last to use, as --drop takes them; "" if there are none. `reads_stream`
 * says that the input may bring frames that are drawn already.
 */
const char *hg_route_drops(const struct hg_route *route, size_t at, bool reads_stream, struct hg_arena *arena);

#endif
