#include "formats/pdf/file.h"

#include <ctype.h>
#include <libdeflate.h>

enum { DEFLATE_LEVEL = 4 };

struct hg_pdf_file hg_pdf_start(struct hg_arena *arena)
{
    struct hg_pdf_file file = {.arena = arena};
    hg_bytes_text(arena, &file.bytes, "%PDF-1.4\n%\xe2\xe3\xcf\xd3\n");
    return file;
}

static void open_object(struct hg_pdf_file *file)
{
    HG_PUSH(file->arena, &file->offsets, file->bytes.count);
    hg_bytes_format(file->arena, &file->bytes, "%zu 0 obj\n", file->offsets.count);
}

size_t hg_pdf_add(struct hg_pdf_file *file, const char *object)
{
    open_object(file);
    hg_bytes_format(file->arena, &file->bytes, "%s\nendobj\n", object);
    return file->offsets.count;
}

size_t hg_pdf_add_stream(struct hg_pdf_file *file, const char *entries, const uint8_t *data, size_t size)
{
    struct hg_arena scratch = {0};
    struct hg_bytes packed = {0};
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(DEFLATE_LEVEL);
    if (compressor && HG_RESERVE(&scratch, &packed, libdeflate_zlib_compress_bound(compressor, size)))
        packed.count =
            libdeflate_zlib_compress(compressor, size ? data : packed.items, size, packed.items, packed.capacity);
    libdeflate_free_compressor(compressor);
    file->arena->failed |= packed.count == 0;

    open_object(file);
    hg_bytes_format(file->arena, &file->bytes, "<< %s /Filter /FlateDecode /Length %zu >>\nstream\n", entries,
                    packed.count);
    hg_bytes_append(file->arena, &file->bytes, packed.items, packed.count);
    hg_bytes_text(file->arena, &file->bytes, "\nendstream\nendobj\n");
    hg_arena_free(&scratch);
    return file->offsets.count;
}

const char *hg_pdf_name(const char *text, struct hg_arena *arena)
{
    struct hg_bytes name = {0};
    hg_bytes_text(arena, &name, "/");
    for (const unsigned char *letter = (const unsigned char *)text; *letter; letter++)
        if (isalnum(*letter))
            hg_bytes_append(arena, &name, letter, 1);
        else
            hg_bytes_format(arena, &name, "#%02x", *letter);
    return hg_bytes_string(arena, &name);
}

struct hg_bytes hg_pdf_finish(struct hg_pdf_file *file, const char *page_entries)
{
    struct hg_arena *arena = file->arena;
    const size_t page = hg_pdf_add(
        file, hg_arena_format(arena, "<< /Type /Page /Parent %zu 0 R %s >>", file->offsets.count + 2, page_entries));
    const size_t pages = hg_pdf_add(file, hg_arena_format(arena, "<< /Type /Pages /Kids [%zu 0 R] /Count 1 >>", page));
    const size_t root = hg_pdf_add(file, hg_arena_format(arena, "<< /Type /Catalog /Pages %zu 0 R >>", pages));

    const size_t table = file->bytes.count;
    hg_bytes_format(arena, &file->bytes, "xref\n0 %zu\n0000000000 65535 f \n", file->offsets.count + 1);
    for (size_t i = 0; i < file->offsets.count; i++)
        hg_bytes_format(arena, &file->bytes, "%010zu 00000 n \n", file->offsets.items[i]);
    hg_bytes_format(arena, &file->bytes, "trailer\n<< /Size %zu /Root %zu 0 R >>\nstartxref\n%zu\n%%%%EOF\n",
                    file->offsets.count + 1, root, table);
    return file->bytes;
}
