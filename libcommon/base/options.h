/*
 * Option tables. One table gives a tool's command line, its --help, its manual's options, its completion and the keys
 * of a .scene file: each entry says how to turn text into one member of a settings struct.
 */
#ifndef HG_BASE_OPTIONS_H
#define HG_BASE_OPTIONS_H

#include "base/arena.h"
#include "base/geometry.h"

struct hg_option;

struct hg_option_type {
    const char *placeholder; /* for --help; NULL for a flag */
    int number_count;        /* of the doubles in the member, if it is made of them */
    bool (*parse)(const struct hg_option *option, const char *text, void *member, struct hg_error *error);
};

/* The points p with normal · p > offset. The normal is a unit vector, or zero for no points at all. */
struct hg_half_space {
    struct hg_vec3 normal;
    double offset; /* NaN if only an axis is named, or nothing */
};

/* Each with the type of its member. */
extern const struct hg_option_type hg_option_flag;       /* bool */
extern const struct hg_option_type hg_option_integer;    /* int */
extern const struct hg_option_type hg_option_number;     /* double */
extern const struct hg_option_type hg_option_pair;       /* double[2] */
extern const struct hg_option_type hg_option_vector;     /* struct hg_vec3 */
extern const struct hg_option_type hg_option_point;      /* the same, but it moves with its model in a scene */
extern const struct hg_option_type hg_option_half_space; /* struct hg_half_space; it moves with its model too */
extern const struct hg_option_type hg_option_size;       /* int[2], from WxH */
extern const struct hg_option_type hg_option_range;      /* int[2], from A:B */
extern const struct hg_option_type hg_option_interval;   /* double[2], from A:B */
extern const struct hg_option_type hg_option_choice;     /* int: the index of one of the choices */
extern const struct hg_option_type hg_option_set;        /* unsigned: bit i for each choice i in a list */
extern const struct hg_option_type hg_option_text;       /* const char * */
extern const struct hg_option_type hg_option_assignment; /* const char *: NAME=VALUE */
extern const struct hg_option_type hg_option_file;       /* const char *: a file's path */
extern const struct hg_option_type hg_option_folder;     /* const char *: a folder's path */
extern const struct hg_option_type hg_option_image;      /* const char *: one of the choices, or a PNG file's path */

struct hg_option {
    const char *name; /* NULL ends a table */
    const struct hg_option_type *type;
    size_t offset;
    const char *preset; /* the default, as text. Without one, doubles are NaN until given and the rest is zero */
    const char *help;
    double least, most;         /* for numbers; any value will do if they are equal */
    const char *const *choices; /* ends with NULL */
    char letter;                /* the short form, if any */
    bool per_object;            /* a scene may set it for one object */
};

/* Starts a table's entry, for a member of the struct that the macro HG_SETTINGS names. */
#define HG_OPTION(option_name, kind, member, preset_text) \
    .name = (option_name), .type = &hg_option_##kind, .offset = offsetof(HG_SETTINGS, member), .preset = (preset_text)

#define HG_TABLES(...) ((const struct hg_option *const[]){__VA_ARGS__, NULL})
#define HG_CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

static inline bool hg_given(double value)
{
    return !isnan(value);
}

/* NULL if the table has no such option. */
const struct hg_option *hg_option_find(const struct hg_option *table, const char *name);

/* The same for several tables, which end with NULL. */
const struct hg_option *hg_tables_find(const struct hg_option *const *tables, const char *name);

/* The index of `text` among the option's choices, or -1. */
int hg_option_choice_index(const struct hg_option *option, const char *text);

/* The option's choices, with ", " between them. */
const char *hg_option_list_choices(const struct hg_option *option, struct hg_arena *arena);

/* Gives every member its default. */
void hg_options_reset(const struct hg_option *table, void *settings);

/* Sets one member. Text members keep the pointer. The error says what was expected, and the caller adds where. */
bool hg_option_apply(const struct hg_option *option, const char *text, void *settings, struct hg_error *error);

/* Whether hg_option_apply would succeed. */
bool hg_option_check(const struct hg_option *option, const char *text, struct hg_error *error);

#endif
