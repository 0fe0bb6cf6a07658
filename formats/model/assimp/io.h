/*
 * Serves files to Assimp, so that they are unpacked, decoded and found as ours are. It also rations the process's
 * memory and time by the bytes that it has served, since Assimp believes any count that a file gives.
 */
#ifndef HG_FORMATS_MODEL_ASSIMP_IO_H
#define HG_FORMATS_MODEL_ASSIMP_IO_H

#include "formats/text/file.h"

#include <assimp/cfileio.h>
#include <sys/resource.h>

struct hg_assimp_files {
    struct aiFileIO io; /* for aiImportFileEx */
    const struct hg_file *model;
    const char *alias; /* what Assimp calls the model; the extension chooses its reader */
    struct hg_arena memory;
    HG_LIST(struct hg_file) companions;
    struct rlimit usual_memory, usual_time;
};

/* Starts the rationing. `files` must stay where it is until it is closed. */
void hg_assimp_files_open(struct hg_assimp_files *files, const struct hg_file *model, const char *alias);
void hg_assimp_files_close(struct hg_assimp_files *files);

#endif
