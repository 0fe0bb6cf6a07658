/* Changes to an input that get past a format's outer checks. Each works in place, within the input's capacity. */
#ifndef TESTS_FUZZ_MUTATION_H
#define TESTS_FUZZ_MUTATION_H

#include "base/arena.h"

/* Changes values, rows or whole chunks, and leaves right checksums and a small picture. */
void mutate_stream(struct hg_bytes *input, unsigned seed);

/* Changes bytes, and leaves right checksums. */
void mutate_png(struct hg_bytes *input);

/* Changes bytes, or puts an awkward number in place of one. */
void mutate_text(struct hg_bytes *input, unsigned seed);

#endif
