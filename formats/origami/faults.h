/* Shows where a pattern does not fold. */
#ifndef HG_FORMATS_ORIGAMI_FAULTS_H
#define HG_FORMATS_ORIGAMI_FAULTS_H

#include "formats/origami/import.h"

/* The faults number the points and the faces of the pattern, of which nothing else is needed. */

/* Puts the first few places into the message, in the coordinates and the numbers of the file. */
void hg_faults_name(const struct hg_pattern_import *import, const struct hg_pattern *pattern,
                    const struct hg_fault_list *faults, struct hg_error *error);

/* An SVG picture of the lines as their designer saw them, with the places marked. */
struct hg_bytes hg_faults_draw(const struct hg_pattern_import *import, const struct hg_pattern *pattern,
                               const struct hg_fault_list *faults, struct hg_arena *arena);

#endif
