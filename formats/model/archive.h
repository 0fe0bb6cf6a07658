/* A ZIP file, read in memory. Nothing is ever written, whatever the names of its entries say. */
#ifndef HG_FORMATS_MODEL_ARCHIVE_H
#define HG_FORMATS_MODEL_ARCHIVE_H

#include "formats/text/file.h"

struct zip;

struct hg_archive {
    const struct hg_libzip *libzip;
    void (*discard)(struct zip *); /* which outlasts the arena */
    struct zip *zip;
    const char *name;            /* for messages */
    HG_LIST(const char *) paths; /* of each entry, with plain slashes and no dots; "" for a folder */
    size_t allowance;            /* bytes that may still be unpacked */
};

bool hg_is_zip(struct hg_bytes bytes);

/* The file's bytes must outlast it. Close it even if this fails. */
bool hg_archive_open(const struct hg_file *file, struct hg_arena *arena, struct hg_archive *archive,
                     struct hg_error *error);
void hg_archive_close(struct hg_archive *archive);

/* A path as an entry would have it. Unless it starts with a slash, it is taken from the folder of `beside`. */
const char *hg_archive_path(const char *beside, const char *path, struct hg_arena *arena);

/* The archive's own spelling of that path, which may differ in case; NULL if it has no such entry. */
const char *hg_archive_find(const struct hg_archive *archive, const char *path);

/* Unpacks an entry that is there. All entries together may unpack to as much as a gzip file of the archive's size. */
bool hg_archive_read(struct hg_archive *archive, const char *path, struct hg_arena *arena, struct hg_file *file,
                     struct hg_error *error);

/* The entry that is the model, of all those that a download holds. Fails if there is none, or if there are several. */
const char *hg_archive_model(const struct hg_archive *archive, struct hg_arena *arena, struct hg_error *error);

#endif
