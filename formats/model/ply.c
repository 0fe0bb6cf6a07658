#include "formats/model/ply.h"

#include "base/words.h"
#include "formats/model/ply_header.h"

#include <string.h>

#define CUT_SHORT "holds less than its header promises; get the whole file"

struct ply_reader {
    struct hg_ply_header header;
    struct hg_builder *builder;
    struct hg_arena *scratch;
    uint32_t vertex_count; /* as promised */

    struct hg_text text;
    const char *words;       /* the rest of the line in hand */
    const uint8_t *at, *end; /* the rest of the binary data */
    bool has_line_per_row;   /* if not, a line end is just another space */
    size_t long_row_line;    /* the first with values to spare, or 0 */

    /* Each polygon's corners and then HG_NONE. They wait, since the vertices may come after them. */
    HG_LIST(uint32_t) corners;
};

/* False at the end of the text. */
static bool find_word(struct ply_reader *reader)
{
    while (reader->words && hg_is_line_end(reader->words))
        reader->words = hg_text_line(&reader->text, false);
    return reader->words != NULL;
}

/* A value that is not wanted, such as a normal, may be any word. */
static bool read_word(struct ply_reader *reader, double *value, struct hg_error *error)
{
    if (reader->has_line_per_row && hg_is_line_end(reader->words) && reader->text.next)
        return hg_fail(error, "this row has fewer values than the header declares; mend the header");
    if (!find_word(reader))
        return hg_fail(error, CUT_SHORT);
    if (value)
        return hg_text_numbers(&reader->words, value, 1, error);
    reader->words = hg_skip_word(hg_skip_blanks(reader->words));
    return true;
}

static double value_of_bits(uint64_t bits, const struct hg_ply_type *type)
{
    const union {
        uint64_t bits;
        uint32_t low_bits;
        double wide;
        float narrow;
    } real = {bits};
    if (type->form == HG_PLY_REAL)
        return type->size == sizeof real.wide ? real.wide : (double)real.narrow;

    const uint64_t sign = type->form == HG_PLY_SIGNED && type->size ? UINT64_C(1) << (8 * type->size - 1) : 0;
    return bits & sign ? -(double)(sign - (bits ^ sign)) : (double)bits;
}

/* With `value` NULL, it passes over one. */
static bool read_value(struct ply_reader *reader, const struct hg_ply_type *type, double *value, struct hg_error *error)
{
    if (reader->header.format == HG_PLY_TEXT)
        return read_word(reader, value, error);
    if ((size_t)(reader->end - reader->at) < type->size)
        return hg_fail(error, CUT_SHORT);

    uint64_t bits = 0;
    for (size_t i = 0; value && i < type->size; i++)
        bits = bits << 8 | reader->at[reader->header.format == HG_PLY_BIG_ENDIAN ? i : type->size - 1 - i];
    if (value)
        *value = value_of_bits(bits, type);
    reader->at += type->size;
    return true;
}

static bool is_whole_below(double number, double limit)
{
    return number >= 0 && number < limit && number == (double)(uint32_t)number;
}

struct strip {
    uint32_t last[2];
    size_t length;
};

/* Every other triangle is turned, so that all are wound alike. One that repeats a corner only links two runs. */
static void extend_strip(struct ply_reader *reader, struct strip *strip, uint32_t vertex)
{
    const size_t turned = strip->length % 2;
    const uint32_t triangle[] = {strip->last[turned], strip->last[1 - turned], vertex, HG_NONE};
    const bool is_real =
        strip->length >= 2 && triangle[0] != triangle[1] && vertex != triangle[0] && vertex != triangle[1];
    for (size_t k = 0; is_real && k < HG_COUNT(triangle); k++)
        HG_PUSH(reader->scratch, &reader->corners, triangle[k]);
    *strip = (struct strip){{strip->last[1], vertex}, strip->length + 1};
}

static bool read_list(struct ply_reader *reader, const struct hg_ply_property *property, struct hg_error *error)
{
    double count = 0;
    if (!read_value(reader, property->count, &count, error))
        return false;
    if (!is_whole_below(count, UINT32_MAX))
        return hg_fail(error, "%g cannot be the length of a list; the data does not fit the header", count);

    struct strip strip = {0};
    const bool is_wanted = property->role != HG_PLY_UNUSED;
    for (uint32_t i = 0; i < (uint32_t)count; i++) {
        double vertex = 0;
        if (!read_value(reader, property->value, is_wanted ? &vertex : NULL, error))
            return false;
        if (property->role == HG_PLY_STRIPS && (vertex == -1 || vertex == UINT32_MAX))
            strip.length = 0;
        else if (is_wanted && !is_whole_below(vertex, reader->vertex_count))
            return hg_fail(error, "there is no vertex %.10g; the file has %u, and they count from 0", vertex,
                           reader->vertex_count);
        else if (property->role == HG_PLY_STRIPS)
            extend_strip(reader, &strip, (uint32_t)vertex);
        else if (is_wanted)
            HG_PUSH(reader->scratch, &reader->corners, (uint32_t)vertex);
    }
    if (property->role == HG_PLY_FACE)
        HG_PUSH(reader->scratch, &reader->corners, HG_NONE);
    return true;
}

/* A drawing in the plane may have no z. */
static bool holds_vertices(const struct hg_ply_element *element)
{
    return (element->roles & 1U << HG_PLY_X) && (element->roles & 1U << HG_PLY_Y);
}

static bool read_row(struct ply_reader *reader, const struct hg_ply_element *element, struct hg_error *error)
{
    double xyz[3] = {0};
    if (reader->has_line_per_row && !find_word(reader))
        return hg_fail(error, CUT_SHORT);
    for (size_t i = 0; i < element->properties.count; i++) {
        const struct hg_ply_property *property = &element->properties.items[i];
        double *value = property->role <= HG_PLY_Z ? &xyz[property->role] : NULL;
        if (property->count ? !read_list(reader, property, error) : !read_value(reader, property->value, value, error))
            return false;
    }
    if (reader->has_line_per_row && !hg_is_line_end(reader->words)) {
        reader->long_row_line = reader->long_row_line ? reader->long_row_line : reader->text.line;
        reader->words = "";
    }

    const struct hg_vec3 position = {xyz[0], xyz[1], xyz[2]};
    if (!hg_in_range(position))
        return hg_fail(error, "vertex %zu is not finite, or is beyond 1e30; mend the model",
                       reader->builder->positions.count);
    if (holds_vertices(element))
        HG_PUSH(reader->builder->arena, &reader->builder->positions, position);
    return true;
}

/* Nearly every file has. Then a row that does not fit the header need not put the later ones out of step. */
static bool has_line_per_row(const struct ply_reader *reader)
{
    uint64_t rows = 0;
    for (size_t i = 0; i < reader->header.elements.count; i++)
        rows += reader->header.elements.items[i].properties.count ? reader->header.elements.items[i].row_count : 0;

    uint64_t lines = 0;
    for (const char *at = reader->text.next; at && *(at = hg_skip_space(at)); at = strchrnul(at, '\n'))
        lines += *at != '#';
    return reader->header.format == HG_PLY_TEXT && lines == rows;
}

/* Binary data may be followed by a line end, or by padding. */
static bool has_more_data(struct ply_reader *reader)
{
    while (reader->at != reader->end && strchr(" \r\n\x1a", *reader->at))
        reader->at++;
    return reader->at != reader->end || find_word(reader);
}

static void warn_of_spare_data(struct ply_reader *reader, const struct hg_error *log)
{
    if (reader->long_row_line)
        hg_warn(log, "%s:%zu: values that the header does not declare are left out, starting in this row",
                reader->text.name, reader->long_row_line);
    if (has_more_data(reader))
        hg_warn(log, "%s: holds more than its header declares, so faces may be missing or wrong; mend the header",
                reader->text.name);
}

static bool read_rows(struct ply_reader *reader, struct hg_error *error)
{
    const struct hg_ply_element *first = reader->header.elements.items;
    const struct hg_ply_element *end = first + reader->header.elements.count;
    for (const struct hg_ply_element *element = first; element < end && !reader->vertex_count; element++)
        reader->vertex_count = holds_vertices(element) ? element->row_count : 0;

    reader->has_line_per_row = has_line_per_row(reader);
    for (const struct hg_ply_element *element = first; element < end; element++)
        for (uint32_t row = 0; row < element->row_count && element->properties.count; row++)
            if (!read_row(reader, element, error))
                return reader->words ? hg_fail_in(&reader->text, error) : hg_fail_at(error, "%s", reader->text.name);
    warn_of_spare_data(reader, error);
    return hg_arena_ok(reader->scratch, error) && hg_arena_ok(reader->builder->arena, error);
}

static void add_polygons(const struct ply_reader *reader, const char *object, const struct hg_error *log)
{
    const uint32_t part = hg_builder_part(reader->builder, object, "");
    size_t short_count = 0;
    for (size_t first = 0, end = 0; end < reader->corners.count; end++)
        if (reader->corners.items[end] == HG_NONE) {
            if (end - first < 3 && short_count++ == 0)
                hg_warn(log, "%s: faces with under three corners are left out, starting with face %u",
                        reader->text.name, reader->builder->polygon_count);
            hg_builder_polygon(reader->builder, reader->corners.items + first, end - first, part);
            first = end + 1;
        }
}

/* The size of the header with its last line end, in bytes; 0 if it has no end, or is not in an encoding of bytes. */
static size_t measure_header(struct hg_bytes bytes)
{
    static const char mark[] = "end_header";
    const uint8_t *end = bytes.items + bytes.count;
    for (const uint8_t *at = bytes.items; (at = memmem(at, (size_t)(end - at), mark, strlen(mark)));) {
        const uint8_t *before = at;
        while (before > bytes.items && hg_is_blank((char)before[-1]))
            before--;
        at += strlen(mark);
        if (before == bytes.items || (before[-1] != '\n' && before[-1] != '\r'))
            continue;

        /* Data may start with a line feed, so a pair ends this line only if the one before has a line feed too. */
        while (at < end && hg_is_blank((char)*at))
            at++;
        at += before[-1] == '\n' && end - at >= 2 && memcmp(at, "\r\n", 2) == 0;
        return (size_t)(at - bytes.items) + (at < end);
    }
    return 0;
}

static bool open_text(struct ply_reader *reader, struct hg_file *file, struct hg_error *error)
{
    return hg_text_open(file, reader->scratch, &reader->text, error) &&
           hg_ply_header_read(&reader->text, reader->scratch, &reader->header, error);
}

/* The header is read by itself first, to learn whether the rest is text. */
static bool open_data(struct ply_reader *reader, struct hg_file *file, struct hg_error *error)
{
    const size_t header_size = measure_header(file->bytes);
    struct hg_file header = {.name = file->name};
    hg_bytes_append(reader->scratch, &header.bytes, file->bytes.items, header_size);
    if (header_size && !open_text(reader, &header, error))
        return false;

    if (reader->header.format != HG_PLY_TEXT) {
        reader->at = file->bytes.items + header_size;
        reader->end = file->bytes.items + file->bytes.count;
        return true;
    }
    reader->words = "";
    return open_text(reader, file, error) &&
           (reader->header.format == HG_PLY_TEXT ||
            hg_fail(error, "%s: is binary PLY that was saved as text; get the original", file->name));
}

bool hg_ply_read(struct hg_file *file, struct hg_arena *file_memory, const char *object, struct hg_builder *builder,
                 struct hg_error *error)
{
    struct ply_reader reader = {.builder = builder, .scratch = file_memory};
    if (!open_data(&reader, file, error) || (reader.header.has_faces && !read_rows(&reader, error)))
        return false;
    add_polygons(&reader, object, error);
    return true;
}
