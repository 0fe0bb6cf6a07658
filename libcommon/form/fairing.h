/* Takes the noise out of a fine mesh, by moving its vertices a little along their normals. */
#ifndef HG_FORM_FAIRING_H
#define HG_FORM_FAIRING_H

#include "form/form.h"

/*
 * New positions for the vertices; NULL if none needs to move, or memory runs out. The form has been posed, and
 * `settings` has one for each object. True edges stay where they are, and nothing shrinks.
 */
const struct hg_vec3 *hg_fair_positions(const struct hg_form *form, const struct hg_fair_settings *settings,
                                        struct hg_arena *arena);

#endif
