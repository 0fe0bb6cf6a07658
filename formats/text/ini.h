/* INI files, through inih, as a list of sections that know their line numbers. */
#ifndef HG_FORMATS_TEXT_INI_H
#define HG_FORMATS_TEXT_INI_H

#include "formats/text/text.h"

struct hg_ini_entry {
    const char *key; /* in lower case, with - for _ */
    const char *value;
    size_t line;
};

/* [kind name] */
struct hg_ini_section {
    const char *kind; /* in lower case */
    const char *name; /* "" if it has none */
    size_t line;
    HG_LIST(struct hg_ini_entry) entries;
};

struct hg_ini {
    struct hg_file file;
    HG_LIST(struct hg_ini_section) sections;
};

/* Sections may repeat or be empty, and lines may be indented. A value in double quotes loses them. */
bool hg_ini_read(const char *path, struct hg_arena *arena, struct hg_ini *ini, struct hg_error *error);

/* The same for a file that has been read. On failure, the sections are those that could be made out. */
bool hg_ini_parse(struct hg_file file, struct hg_arena *arena, struct hg_ini *ini, struct hg_error *error);

#endif
