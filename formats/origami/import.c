#include "formats/origami/import.h"

#include <stdlib.h>

void hg_design_draw(struct hg_design *design, struct hg_vec2 from, struct hg_vec2 to, enum hg_assignment assignment)
{
    if (assignment != HG_FLAT || design->settings->auxiliary)
        hg_diagram_draw(&design->diagram, from, to, assignment);
}

bool hg_design_pick_state(struct hg_design *design, size_t count, size_t *state, struct hg_error *error)
{
    const char *asked = design->settings->state;
    design->state_count = count;
    *state = asked ? strtoul(asked, NULL, 10) : 0;
    return *state < count || hg_fail(error, "%s: holds %zu folded state%s; give a --state from 0 to %zu",
                                     design->text.name, count, count == 1 ? "" : "s", count - 1);
}
