#include "formats/origami/import.h"

#include <stdlib.h>

void hg_import_add_line(struct hg_pattern_import *import, struct hg_vec2 from, struct hg_vec2 to,
                        enum hg_assignment assignment)
{
    if (assignment != HG_FLAT || import->settings->auxiliary)
        hg_diagram_draw(&import->diagram, from, to, assignment);
}

bool hg_import_pick_state(struct hg_pattern_import *import, size_t count, size_t *state, struct hg_error *error)
{
    const char *asked = import->settings->state;
    import->state_count = count;
    *state = asked ? strtoul(asked, NULL, 10) : 0;
    return *state < count || hg_fail(error, "%s: holds %zu folded state%s; give a --state from 0 to %zu",
                                     import->text.name, count, count == 1 ? "" : "s", count - 1);
}
