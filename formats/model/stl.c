#include "formats/model/stl.h"

#include "base/encoding.h"
#include "pipeline/input/sniff.h"

#include <string.h>

/* In bytes. A facet is a normal and three corners, all floats, and then two spare bytes. */
enum { TITLE_SIZE = 80, HEADER_SIZE = 84, FACET_SIZE = 50, NORMAL_SIZE = 12 };

static uint64_t promised_size(struct hg_bytes bytes)
{
    uint32_t count = 0;
    if (bytes.count >= HEADER_SIZE)
        memcpy(&count, bytes.items + TITLE_SIZE, sizeof count);
    return HEADER_SIZE + (uint64_t)count * FACET_SIZE;
}

bool hg_is_binary_stl(struct hg_bytes bytes)
{
    return bytes.count > HEADER_SIZE && bytes.count == promised_size(bytes);
}

/* Materialise's programs put "COLOR=" and the part's red, green and blue into the title. */
static void take_colour(const uint8_t *title, struct hg_material *material)
{
    static const char key[] = "COLOR=";
    const uint8_t *found = memmem(title, TITLE_SIZE - 3, key, strlen(key));
    const uint8_t *colour = found ? found + strlen(key) : NULL;
    material->has_colour = colour && (colour[0] != colour[1] || colour[1] != colour[2]);
    for (int c = 0; c < 3 && material->has_colour; c++)
        material->colour[c] = (float)colour[c] / UINT8_MAX;
}

/* Some programs leave the count at 0 or too low, and some add bytes after the last facet. */
static bool count_facets(const struct hg_file *file, size_t *count, struct hg_error *error)
{
    struct hg_bytes bytes = file->bytes;
    if (bytes.count < promised_size(bytes))
        return hg_fail(error, "holds less than its header promises; get the whole file");

    const size_t promised = (promised_size(bytes) - HEADER_SIZE) / FACET_SIZE;
    const size_t held = (bytes.count - HEADER_SIZE) / FACET_SIZE;
    const bool is_whole = (bytes.count - HEADER_SIZE) % FACET_SIZE == 0;
    *count = promised ? promised : held;
    if (!promised)
        return is_whole || hg_fail(error, "ends in the middle of facet %zu; get the whole file", held + 1);

    hg_trim_padding(&bytes);
    if (held == promised || bytes.count <= promised_size(file->bytes))
        return true;
    *count = is_whole ? held : promised;
    hg_warn(error, "%s: its header counts %zu of the %zu facets that it has room for; %s", file->name, promised, held,
            is_whole ? "all are read" : "the rest is left out");
    return true;
}

static bool read_binary(const struct hg_file *file, const char *object, struct hg_builder *builder,
                        struct hg_error *error)
{
    const struct hg_bytes bytes = file->bytes;
    size_t count = 0;
    if (!count_facets(file, &count, error))
        return false;

    const uint32_t part = hg_builder_part(builder, object, "");
    if (!HG_RESERVE(builder->arena, &builder->positions, 3 * count) || builder->arena->failed)
        return hg_arena_ok(builder->arena, error);
    take_colour(bytes.items, &builder->materials.items[builder->parts.items[part].material]);

    for (size_t i = 0; i < count; i++) {
        float corners[3][3];
        memcpy(corners, bytes.items + HEADER_SIZE + i * FACET_SIZE + NORMAL_SIZE, sizeof corners);
        const uint32_t first = (uint32_t)builder->positions.count;
        for (int k = 0; k < 3; k++) {
            const struct hg_vec3 position = {corners[k][0], corners[k][1], corners[k][2]};
            if (!hg_in_range(position))
                return hg_fail(error, "a corner of facet %zu is not finite, or is beyond 1e30; mend the model", i + 1);
            builder->positions.items[builder->positions.count++] = position;
        }
        hg_builder_polygon(builder, (uint32_t[]){first, first + 1, first + 2}, 3, part);
    }
    return true;
}

struct stl_reader {
    struct hg_builder *builder;
    struct hg_arena *scratch;
    const char *default_object, *object;
    uint32_t part; /* for that name; HG_NONE until a facet needs it */
    HG_LIST(uint32_t) corners;
    bool is_open; /* between solid and endsolid */
};

static bool read_corner(struct stl_reader *reader, const char **cursor, struct hg_error *error)
{
    double xyz[3];
    if (!hg_text_numbers(cursor, xyz, 3, error))
        return false;
    HG_PUSH(reader->scratch, &reader->corners, (uint32_t)reader->builder->positions.count);
    HG_PUSH(reader->builder->arena, &reader->builder->positions, (struct hg_vec3){xyz[0], xyz[1], xyz[2]});
    return true;
}

static bool end_facet(struct stl_reader *reader, struct hg_error *error)
{
    if (reader->corners.count == 0)
        return true;
    if (reader->corners.count < 3)
        return hg_fail(error, "this facet has fewer than three corners; mend the model");

    if (reader->part == HG_NONE)
        reader->part = hg_builder_part(reader->builder, reader->object, "");
    hg_builder_polygon(reader->builder, reader->corners.items, reader->corners.count, reader->part);
    reader->corners.count = 0;
    return true;
}

static bool starts_facet(const char *words)
{
    const char *rest = hg_after_keyword(words, "facet");
    return rest &&
           (hg_after_keyword(rest, "normal") || hg_after_keyword(rest, "outer") || hg_after_keyword(rest, "vertex"));
}

/* Reads from `solid` or `endsolid` to the end of the line, or to the next facet if the line goes on. */
static const char *read_name(struct stl_reader *reader, const char *words)
{
    const char *name = hg_after_keyword(words, "solid");
    const char *later_name = NULL;
    const char *name_end = hg_skip_word(words);
    const char *rest = hg_skip_blanks(name_end);
    for (; *rest && !starts_facet(rest); rest = hg_skip_blanks(name_end)) {
        later_name = later_name ? later_name : hg_after_keyword(rest, "solid");
        name_end = hg_skip_word(rest);
    }

    name = name || !*rest ? name : later_name;
    reader->is_open = name != NULL;
    if (name) {
        reader->object =
            name < name_end ? hg_arena_text(reader->scratch, name, (size_t)(name_end - name)) : reader->default_object;
        reader->part = HG_NONE;
    }
    return rest;
}

/* Word by word, since a whole file may stand on one line. Normals, which are often wrong or NaN, are passed over. */
static bool read_words(struct stl_reader *reader, const char *cursor, struct hg_error *error)
{
    for (; *cursor; cursor = hg_skip_blanks(cursor)) {
        const char *corner = hg_after_keyword(cursor, "vertex");
        const bool ends_facet = hg_after_keyword(cursor, "endloop") || hg_after_keyword(cursor, "endfacet") ||
                                hg_after_keyword(cursor, "facet");
        if (hg_after_keyword(cursor, "endsolid"))
            cursor = read_name(reader, cursor);
        else
            cursor = corner ? corner : hg_skip_word(cursor);
        if ((corner && !read_corner(reader, &cursor, error)) || (ends_facet && !end_facet(reader, error)))
            return false;
    }
    return true;
}

static bool read_text(struct hg_text *text, struct stl_reader *reader, struct hg_error *error)
{
    for (const char *line; (line = hg_text_line(text, false));) {
        const bool has_name = hg_after_keyword(line, "solid") || hg_after_keyword(line, "end");
        if (!read_words(reader, has_name ? read_name(reader, line) : line, error))
            return hg_fail_in(text, error);
    }
    if (reader->corners.count)
        return hg_fail(error, "%s:%zu: ends in the middle of a facet; get the whole file", text->name, text->line);
    if (reader->is_open && reader->builder->triangles.count)
        hg_warn(error, "%s: has no endsolid line, so it may be cut short", text->name);
    return hg_arena_ok(reader->scratch, error);
}

bool hg_stl_read(struct hg_model_import *import, struct hg_error *error)
{
    import->up_habit = HG_OFTEN_Z_UP;
    struct hg_file *file = import->file;
    const char *object = import->default_object;

    /* A binary file may start with "solid" too, but it does not go on as text. */
    const bool has_zeros = memchr(file->bytes.items, 0, HG_MIN(file->bytes.count, HEADER_SIZE + FACET_SIZE)) != NULL;
    if (hg_is_binary_stl(file->bytes) || (has_zeros && hg_kind_by_start(file->bytes) != HG_KIND_STL))
        return read_binary(file, object, import->builder, error) || hg_fail_at(error, "%s", file->name);

    struct hg_text text;
    struct stl_reader reader = {import->builder, import->scratch, object, object, .part = HG_NONE};
    return hg_text_open(file, import->scratch, &text, error) && read_text(&text, &reader, error);
}
