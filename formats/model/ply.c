#include "formats/model/ply.h"

#include "base/words.h"
#include "formats/model/ply_header.h"

#include <string.h>

#define CUT_SHORT "holds less than its header promises; get the whole file"

/* What a row of `face` has beside its corners. */
struct face_extras {
    uint8_t colour[4];
    uint32_t texture;
    size_t first_uv, uv_count; /* in the reader's list */
    size_t end;                /* of its corners */
};

struct ply_reader {
    struct hg_model_import *import;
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
    HG_LIST(struct hg_corner) vertex_extras;
    HG_LIST(struct face_extras) face_extras;
    HG_LIST(float) uvs;
};

/* False at the end of the text. */
static bool find_word(struct ply_reader *reader)
{
    while (reader->words && hg_is_line_end(reader->words))
        reader->words = hg_text_line(&reader->text, false);
    return reader->words != NULL;
}

/* A value that is not vital, such as a normal, may be any word. It is then 0. */
static bool read_word(struct ply_reader *reader, bool is_vital, double *value, struct hg_error *error)
{
    if (reader->has_line_per_row && hg_is_line_end(reader->words) && reader->text.next)
        return hg_fail(error, "this row has fewer values than the header declares; mend the header");
    if (!find_word(reader))
        return hg_fail(error, CUT_SHORT);
    if (is_vital)
        return hg_text_numbers(&reader->words, value, 1, error);

    const char *word = hg_skip_blanks(reader->words);
    reader->words = hg_skip_word(word);
    if (value && !hg_scan_number(&word, true, value))
        *value = 0;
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
static bool read_value(struct ply_reader *reader, const struct hg_ply_type *type, bool is_vital, double *value,
                       struct hg_error *error)
{
    if (reader->header.format == HG_PLY_TEXT)
        return read_word(reader, is_vital, value, error);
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
    if (!read_value(reader, property->count, true, &count, error))
        return false;
    if (!is_whole_below(count, UINT32_MAX))
        return hg_fail(error, "%g cannot be the length of a list; the data does not fit the header", count);

    struct strip strip = {0};
    const bool is_wanted = property->role == HG_PLY_FACE || property->role == HG_PLY_STRIPS;
    const bool has_uvs = property->role == HG_PLY_UVS && reader->header.textures.count;
    for (uint32_t i = 0; i < (uint32_t)count; i++) {
        double vertex = 0;
        if (!read_value(reader, property->value, is_wanted, is_wanted || has_uvs ? &vertex : NULL, error))
            return false;
        if (has_uvs)
            HG_PUSH(reader->scratch, &reader->uvs, (float)hg_clamp(vertex, -HG_MAX_UV, HG_MAX_UV));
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

/* A colour in floats runs up to 1, and one in integers as far as 8 or 16 bits go. */
static double colour_share(const struct hg_ply_type *type, double value)
{
    if (type->form == HG_PLY_REAL)
        return value > 2 ? value / UINT8_MAX : value;
    return value / (type->size == 2 && type->form == HG_PLY_UNSIGNED ? UINT16_MAX : UINT8_MAX);
}

/* PLY counts v from the bottom of a texture. */
static void keep_extras(struct ply_reader *reader, const struct hg_ply_element *element, const double *values,
                        size_t first_uv)
{
    static const unsigned plain =
        1U << HG_PLY_X | 1U << HG_PLY_Y | 1U << HG_PLY_Z | 1U << HG_PLY_FACE | 1U << HG_PLY_UNUSED;
    if (!(element->roles & ~plain))
        return;

    struct hg_corner corner = {0};
    float colour[4] = {0, 0, 0, 1};
    for (int c = 0; c < 3; c++)
        colour[c] = (float)hg_clamp(values[HG_PLY_RED + c], 0, 1);
    if (element->roles & 1U << HG_PLY_RED)
        hg_corner_set_colour(&corner, colour);
    if (element->roles & 1U << HG_PLY_U && reader->header.textures.count)
        for (int c = 0; c < 2; c++)
            corner.uv[c] = (float)hg_clamp(c ? 1 - values[HG_PLY_V] : values[HG_PLY_U], -HG_MAX_UV, HG_MAX_UV);
    hg_normal_pack((struct hg_vec3){values[HG_PLY_NX], values[HG_PLY_NY], values[HG_PLY_NZ]}, corner.normal);

    struct face_extras face = {.texture = (uint32_t)hg_clamp(values[HG_PLY_TEXTURE], 0, HG_NONE),
                               .first_uv = first_uv,
                               .uv_count = reader->uvs.count - first_uv,
                               .end = reader->corners.count - 1};
    memcpy(face.colour, corner.colour, sizeof face.colour);
    if (holds_vertices(element))
        HG_PUSH(reader->scratch, &reader->vertex_extras, corner);
    else if (element->roles & 1U << HG_PLY_FACE)
        HG_PUSH(reader->scratch, &reader->face_extras, face);
}

static bool read_property(struct ply_reader *reader, const struct hg_ply_property *property, double *values,
                          struct hg_error *error)
{
    if (property->count)
        return read_list(reader, property, error);
    double *value = property->role < HG_PLY_FACE ? &values[property->role] : NULL;
    if (!read_value(reader, property->value, property->role <= HG_PLY_Z, value, error))
        return false;
    if (property->role >= HG_PLY_RED && property->role <= HG_PLY_BLUE)
        values[property->role] = colour_share(property->value, values[property->role]);
    return true;
}

static bool read_row(struct ply_reader *reader, const struct hg_ply_element *element, struct hg_error *error)
{
    double values[HG_PLY_FACE] = {0};
    const size_t first_uv = reader->uvs.count;
    if (reader->has_line_per_row && !find_word(reader))
        return hg_fail(error, CUT_SHORT);
    for (size_t i = 0; i < element->properties.count; i++)
        if (!read_property(reader, &element->properties.items[i], values, error))
            return false;
    keep_extras(reader, element, values, first_uv);
    if (reader->has_line_per_row && !hg_is_line_end(reader->words)) {
        reader->long_row_line = reader->long_row_line ? reader->long_row_line : reader->text.line;
        reader->words = "";
    }

    const struct hg_vec3 position = {values[HG_PLY_X], values[HG_PLY_Y], values[HG_PLY_Z]};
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

/* Programs write white for all the vertices or all the faces that nobody has coloured. */
enum colouring { NOT_COLOURED, ONE_COLOUR, MANY_COLOURS };

static enum colouring judge_colour(enum colouring so_far, const uint8_t colour[4], const uint8_t first[4])
{
    if (so_far == MANY_COLOURS || memcmp(colour, first, 4) != 0)
        return MANY_COLOURS;
    return colour[3] && (colour[0] & colour[1] & colour[2]) != UINT8_MAX ? ONE_COLOUR : NOT_COLOURED;
}

/* How the polygons get their attributes. */
struct dresser {
    enum colouring by_vertex, by_face;
    HG_LIST(uint32_t) parts; /* for each texture, or else the only one */
    HG_LIST(struct hg_corner) corners;
};

static struct dresser start_dressing(const struct ply_reader *reader)
{
    struct hg_model_import *import = reader->import;
    struct dresser dresser = {0};
    for (size_t i = 0; i < reader->vertex_extras.count; i++)
        dresser.by_vertex =
            judge_colour(dresser.by_vertex, reader->vertex_extras.items[i].colour, reader->vertex_extras.items->colour);
    for (size_t i = 0; i < reader->face_extras.count; i++)
        dresser.by_face =
            judge_colour(dresser.by_face, reader->face_extras.items[i].colour, reader->face_extras.items->colour);

    for (size_t i = 0; i < reader->header.textures.count; i++) {
        const char *name = reader->header.textures.items[i];
        const uint32_t texture = hg_import_texture_file(import, import->file, name);
        const uint32_t part = hg_builder_part(reader->builder, import->default_object, texture == HG_NONE ? "" : name);
        HG_PUSH(reader->scratch, &dresser.parts, part);
        hg_import_mapping(import, hg_names_find(&reader->builder->material_names, name),
                          (struct hg_mapping){.texture = texture, .tint = {1, 1, 1}});
    }
    if (!dresser.parts.count)
        HG_PUSH(reader->scratch, &dresser.parts, hg_builder_part(reader->builder, import->default_object, ""));
    return dresser;
}

/* A texture wins over colours. Of those, the faces' win if they tell more than the vertices' do, or as much. */
static void add_polygon(const struct ply_reader *reader, struct dresser *dresser, const uint32_t *vertices,
                        size_t count, const struct face_extras *face)
{
    const uint32_t part = dresser->parts.items[face->texture < dresser->parts.count ? face->texture : 0];
    const bool is_textured = reader->builder->materials.items[reader->builder->parts.items[part].material].is_textured;
    dresser->corners.count = 0;
    for (size_t k = 0; k < count && (reader->vertex_extras.count || reader->face_extras.count); k++) {
        struct hg_corner corner = vertices[k] < reader->vertex_extras.count ? reader->vertex_extras.items[vertices[k]]
                                                                            : (struct hg_corner){0};
        if (dresser->by_face >= dresser->by_vertex)
            memcpy(corner.colour, face->colour, sizeof corner.colour);
        if (is_textured || HG_MAX(dresser->by_face, dresser->by_vertex) == NOT_COLOURED)
            memset(corner.colour, 0, sizeof corner.colour);
        if (face->uv_count >= 2 * count) {
            corner.uv[0] = reader->uvs.items[face->first_uv + 2 * k];
            corner.uv[1] = 1 - reader->uvs.items[face->first_uv + 2 * k + 1];
        }
        HG_PUSH(reader->scratch, &dresser->corners, corner);
    }
    hg_builder_dressed_polygon(reader->builder, vertices,
                               dresser->corners.count == count ? dresser->corners.items : NULL, count, part);
}

static void add_polygons(const struct ply_reader *reader, const struct hg_error *log)
{
    static const struct face_extras none;
    struct dresser dresser = start_dressing(reader);
    size_t short_count = 0;
    size_t next = 0; /* of the faces' extras */
    for (size_t first = 0, end = 0;
         end < reader->corners.count && !reader->scratch->failed && !reader->builder->arena->failed; end++) {
        if (reader->corners.items[end] != HG_NONE)
            continue;
        if (end - first < 3 && short_count++ == 0)
            hg_warn(log, "%s: faces with under three corners are left out, starting with face %u", reader->text.name,
                    reader->builder->polygon_count);
        const bool has_extras = next < reader->face_extras.count && reader->face_extras.items[next].end == end;
        add_polygon(reader, &dresser, reader->corners.items + first, end - first,
                    has_extras ? &reader->face_extras.items[next++] : &none);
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

bool hg_ply_read(struct hg_model_import *import, struct hg_error *error)
{
    struct ply_reader reader = {.import = import, .builder = import->builder, .scratch = import->scratch};
    if (!open_data(&reader, import->file, error) || (reader.header.has_faces && !read_rows(&reader, error)))
        return false;
    add_polygons(&reader, error);
    return true;
}
