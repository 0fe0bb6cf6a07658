/* Tells what kind of file an input is, by its name or by how it starts. */
#ifndef HG_PIPELINE_INPUT_SNIFF_H
#define HG_PIPELINE_INPUT_SNIFF_H

#include "base/arena.h"

/* From HG_KIND_OBJ on they are models. An unknown file may be one too, of another format that Assimp reads. */
enum hg_file_kind {
    HG_KIND_UNKNOWN,
    HG_KIND_STREAM,
    HG_KIND_SCENE,
    HG_KIND_PAPER,
    HG_KIND_PATCHES,
    HG_KIND_OBJ,
    HG_KIND_STL,
    HG_KIND_PLY,
    HG_KIND_3DS,
    HG_KIND_GLTF,
    HG_KIND_GLB,
};

/* The first of the kind's extensions, with its dot; "" if it has none. */
const char *hg_kind_extension(enum hg_file_kind kind);

/* By the extension, in any case, before any ".gz". */
enum hg_file_kind hg_kind_by_name(const char *path);

/* By the first bytes, which are unpacked but may be in any encoding. Binary STL has no mark, and is unknown. */
enum hg_file_kind hg_kind_by_start(struct hg_bytes bytes);

/* By the name, or else by what hg_peek sees. */
enum hg_file_kind hg_kind_of(const char *path);

/* Fails, for a tool that cannot read a file of this kind, and names the one that can. */
bool hg_refuse_kind(const char *name, enum hg_file_kind kind, struct hg_error *error);

#endif
