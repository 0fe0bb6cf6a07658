/* The one way in for input files, and for the files that they name. */
#ifndef HG_FORMATS_TEXT_FILE_H
#define HG_FORMATS_TEXT_FILE_H

#include "base/arena.h"

#define HG_MAX_INPUT_SIZE (UINT64_C(1) << 34)

/* gzip and ZIP data may unpack to this many bytes, or to this many times its own size. Models pack to a tenth or so. */
enum { HG_UNPACKED_ALLOWANCE = 1 << 27, HG_MAX_PACKING = 100 };

/* For packed data of this size. */
size_t hg_unpacked_limit(size_t packed_size);

struct hg_file {
    const char *name;      /* for messages */
    const char *path;      /* NULL for standard input */
    const char *code_page; /* what its text was in, if that was not Unicode; hg_text_open sets or obeys it */
    struct hg_bytes bytes;
    struct hg_archive *archive; /* that it was unpacked from, or NULL. The path is then one inside that */
};

/* Reads a whole file, or standard input for NULL or "-", and unpacks it if it is gzip. */
bool hg_file_read(const char *path, struct hg_arena *arena, struct hg_file *file, struct hg_error *error);

/*
 * A path that a file gives relative to itself. If nothing has just that name, one is looked for that differs only as
 * names do that come from another system: by backslashes, in case, in encoding, or by ".gz".
 */
const char *hg_file_relative(const struct hg_file *file, const char *path, struct hg_arena *arena);

/* A file's name up to its first dot, for the object in it; `otherwise` for standard input, or if that is no name. */
const char *hg_object_name(const char *path, const char *otherwise, struct hg_arena *arena);

#endif
