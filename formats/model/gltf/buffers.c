#include "formats/model/gltf/buffers.h"

#include "base/plugin.h"
#include "formats/model/companion.h"
#include "formats/text/base64.h"

#include <meshoptimizer.h>
#include <string.h>

#define MESHOPT_FUNCTIONS(X)    \
    X(meshopt_decodeFilterExp)  \
    X(meshopt_decodeFilterOct)  \
    X(meshopt_decodeFilterQuat) \
    X(meshopt_decodeIndexBuffer) X(meshopt_decodeIndexSequence) X(meshopt_decodeVertexBuffer)

struct meshopt {
    MESHOPT_FUNCTIONS(HG_PLUGIN_MEMBER)
};

enum { WIDEST_MESHOPT_ROW = 256 };

bool hg_is_data_uri(const char *uri)
{
    return strncmp(uri, "data:", strlen("data:")) == 0;
}

bool hg_data_uri_decode(const char *uri, struct hg_arena *arena, struct hg_file_bytes *bytes)
{
    static const char mark[] = ";base64,";
    const char *start = strstr(uri, mark);
    struct hg_bytes data = {0};
    const bool ok = start && hg_base64_decode(arena, &data, start + strlen(mark));
    *bytes = (struct hg_file_bytes){data.items, ok ? data.count : 0};
    return ok;
}

uint8_t *hg_gltf_room(struct hg_gltf *gltf, size_t count, size_t size)
{
    gltf->bytes_made += (double)count * (double)size;
    const size_t limit = 2 * hg_unpacked_limit((size_t)gltf->bytes_loaded);
    if (gltf->bytes_made > (double)limit)
        hg_gltf_fail(gltf, "its data unpacks to over %zu MiB, the limit for a model of its size; export it again",
                     limit >> 20);
    uint8_t *room = gltf->ok ? hg_arena_allocate(gltf->scratch, count, size, true) : NULL;
    return hg_gltf_check(gltf, true) ? room : NULL;
}

static struct hg_file_bytes read_file(struct hg_gltf *gltf, const char *uri)
{
    const struct hg_file *model = gltf->import->file;
    const char *found = hg_file_companion(model, hg_uri_decode(uri, gltf->scratch), gltf->scratch);
    found = found ? found : hg_file_companion(model, uri, gltf->scratch);
    struct hg_file file = {0};
    if (!found)
        hg_gltf_fail(gltf, "its buffer '%s' is missing; put it beside the model", uri);
    else
        hg_gltf_check(gltf, hg_companion_read(model, found, gltf->scratch, &file, gltf->error));

    gltf->bytes_loaded += (double)file.bytes.count;
    return (struct hg_file_bytes){file.bytes.items, gltf->ok ? file.bytes.count : 0};
}

static struct hg_file_bytes buffer_at(struct hg_gltf *gltf, uint32_t index)
{
    if (index == HG_NONE)
        return (struct hg_file_bytes){0};
    struct hg_file_bytes *buffer = &gltf->buffers[index];
    const char *uri = hg_gltf_text(hg_gltf_item(gltf, "buffers", index), "uri");
    if (buffer->data)
        return *buffer;

    if (!*uri)
        *buffer = gltf->binary;
    else if (!hg_is_data_uri(uri))
        *buffer = read_file(gltf, uri);
    else if (!hg_data_uri_decode(uri, gltf->scratch, buffer))
        hg_gltf_fail(gltf, "the data of buffers[%u] is not base64; export the model again", index);
    hg_gltf_check(gltf, true);
    return *buffer;
}

/* For a view, or for the extension that stands in for one. */
static struct hg_file_bytes slice_of(struct hg_gltf *gltf, const json_t *view, uint32_t index)
{
    const struct hg_file_bytes buffer =
        buffer_at(gltf, hg_gltf_index(gltf, json_object_get(view, "buffer"), "buffers"));
    const size_t offset = hg_gltf_size(gltf, view, "byteOffset");
    const size_t size = hg_gltf_size(gltf, view, "byteLength");
    if (offset + size > buffer.size || size == 0)
        hg_gltf_fail(gltf, "bufferViews[%u] is empty, or runs past the end of its buffer; get the whole file", index);
    return gltf->ok ? (struct hg_file_bytes){buffer.data + offset, size} : (struct hg_file_bytes){0};
}

/* The library asserts what is tested here. */
static bool decode(const struct meshopt *meshopt, const char *mode, struct hg_file_bytes packed, size_t count,
                   size_t stride, uint8_t *rows)
{
    const bool is_of_indices = stride == 2 || stride == 4;
    if (strcmp(mode, "ATTRIBUTES") == 0)
        return stride % 4 == 0 && stride <= WIDEST_MESHOPT_ROW &&
               meshopt->meshopt_decodeVertexBuffer(rows, count, stride, packed.data, packed.size) == 0;
    if (strcmp(mode, "TRIANGLES") == 0)
        return is_of_indices && count % 3 == 0 &&
               meshopt->meshopt_decodeIndexBuffer(rows, count, stride, packed.data, packed.size) == 0;
    return strcmp(mode, "INDICES") == 0 && is_of_indices &&
           meshopt->meshopt_decodeIndexSequence(rows, count, stride, packed.data, packed.size) == 0;
}

static bool unfilter(const struct meshopt *meshopt, const char *filter, size_t count, size_t stride, uint8_t *rows)
{
    if (strcmp(filter, "OCTAHEDRAL") == 0 && (stride == 4 || stride == 8))
        meshopt->meshopt_decodeFilterOct(rows, count, stride);
    else if (strcmp(filter, "QUATERNION") == 0 && stride == 8)
        meshopt->meshopt_decodeFilterQuat(rows, count, stride);
    else if (strcmp(filter, "EXPONENTIAL") == 0 && stride % 4 == 0)
        meshopt->meshopt_decodeFilterExp(rows, count, stride);
    else
        return !*filter || strcmp(filter, "NONE") == 0;
    return true;
}

static struct hg_file_bytes unpack(struct hg_gltf *gltf, const json_t *packing, uint32_t index)
{
    const struct hg_file_bytes packed = slice_of(gltf, packing, index);
    const size_t count = hg_gltf_size(gltf, packing, "count");
    const size_t stride = hg_gltf_size(gltf, packing, "byteStride");
    static const char *const names[] = {MESHOPT_FUNCTIONS(HG_PLUGIN_NAME) NULL};
    const struct hg_plugin plugin = {HG_MESHOPT_FOLDER, HG_MESHOPT_LIBRARY, names};
    struct meshopt meshopt = {0};
    const bool is_loaded = gltf->ok && hg_plugin_load(plugin, &meshopt, gltf->error);
    hg_gltf_check(gltf, is_loaded);
    uint8_t *rows = is_loaded ? hg_gltf_room(gltf, count, stride) : NULL;
    if (rows && !(count && stride && decode(&meshopt, hg_gltf_text(packing, "mode"), packed, count, stride, rows) &&
                  unfilter(&meshopt, hg_gltf_text(packing, "filter"), count, stride, rows)))
        hg_gltf_fail(gltf, "the meshopt data of bufferViews[%u] is damaged, or too new; export it without that", index);
    return (struct hg_file_bytes){rows, gltf->ok ? count * stride : 0};
}

struct hg_file_bytes hg_gltf_view(struct hg_gltf *gltf, uint32_t index)
{
    if (index == HG_NONE || !gltf->ok)
        return (struct hg_file_bytes){0};
    const json_t *view = hg_gltf_item(gltf, "bufferViews", index);
    const json_t *packing = hg_gltf_extension(view, "EXT_meshopt_compression");
    packing = packing ? packing : hg_gltf_extension(view, "KHR_meshopt_compression");
    if (!gltf->views[index].data)
        gltf->views[index] = packing ? unpack(gltf, packing, index) : slice_of(gltf, view, index);
    return gltf->views[index];
}
