#include "formats/model/ply_header.h"

#include "base/geometry.h"

#include <strings.h>

static const struct hg_ply_type types[] = {
    {"char", "int8", 1, HG_PLY_SIGNED},   {"uchar", "uint8", 1, HG_PLY_UNSIGNED},
    {"short", "int16", 2, HG_PLY_SIGNED}, {"ushort", "uint16", 2, HG_PLY_UNSIGNED},
    {"int", "int32", 4, HG_PLY_SIGNED},   {"uint", "uint32", 4, HG_PLY_UNSIGNED},
    {"int64", "int64", 8, HG_PLY_SIGNED}, {"uint64", "uint64", 8, HG_PLY_UNSIGNED},
    {"float", "float32", 4, HG_PLY_REAL}, {"double", "float64", 8, HG_PLY_REAL}};

static bool read_type(const char **cursor, const struct hg_ply_type **type, struct hg_error *error)
{
    for (*type = types; *type < types + HG_COUNT(types); ++*type)
        if (hg_after_keyword(*cursor, (*type)->name) || hg_after_keyword(*cursor, (*type)->sized_name)) {
            *cursor = hg_skip_blanks(hg_skip_word(*cursor));
            return true;
        }
    return hg_fail(error, "'%.*s' is not a type of PLY, such as uchar, int or float", hg_quoted_length(*cursor),
                   *cursor);
}

static enum hg_ply_role find_role(const char *element, const char *property, bool is_list)
{
    static const struct {
        const char *element, *property;
        enum hg_ply_role role;
    } roles[] = {{"vertex", "x", HG_PLY_X},
                 {"vertex", "y", HG_PLY_Y},
                 {"vertex", "z", HG_PLY_Z},
                 {"vertex", "nx", HG_PLY_NX},
                 {"vertex", "ny", HG_PLY_NY},
                 {"vertex", "nz", HG_PLY_NZ},
                 {"vertex", "s", HG_PLY_U},
                 {"vertex", "t", HG_PLY_V},
                 {"vertex", "u", HG_PLY_U},
                 {"vertex", "v", HG_PLY_V},
                 {"vertex", "texture_u", HG_PLY_U},
                 {"vertex", "texture_v", HG_PLY_V},
                 {NULL, "red", HG_PLY_RED},
                 {NULL, "green", HG_PLY_GREEN},
                 {NULL, "blue", HG_PLY_BLUE},
                 {NULL, "diffuse_red", HG_PLY_RED},
                 {NULL, "diffuse_green", HG_PLY_GREEN},
                 {NULL, "diffuse_blue", HG_PLY_BLUE},
                 {NULL, "r", HG_PLY_RED},
                 {NULL, "g", HG_PLY_GREEN},
                 {NULL, "b", HG_PLY_BLUE},
                 {"face", "texnumber", HG_PLY_TEXTURE},
                 {"face", "texcoord", HG_PLY_UVS},
                 {"face", "vertex_indices", HG_PLY_FACE},
                 {"face", "vertex_index", HG_PLY_FACE},
                 {"tristrips", "vertex_indices", HG_PLY_STRIPS},
                 {"tristrips", "vertex_index", HG_PLY_STRIPS}};
    for (size_t i = 0; i < HG_COUNT(roles); i++)
        if ((!roles[i].element || strcasecmp(element, roles[i].element) == 0) &&
            hg_after_keyword(property, roles[i].property) && is_list == (roles[i].role >= HG_PLY_FACE))
            return roles[i].role;
    return HG_PLY_UNUSED;
}

static bool read_property(const char *rest, struct hg_arena *arena, struct hg_ply_header *header,
                          struct hg_error *error)
{
    if (header->elements.count == 0)
        return hg_fail(error, "this property belongs to no element; put an element line above it");

    struct hg_ply_property property = {0};
    const char *list = hg_after_keyword(rest, "list");
    rest = list ? list : rest;
    if ((list && !read_type(&rest, &property.count, error)) || !read_type(&rest, &property.value, error))
        return false;

    struct hg_ply_element *element = &header->elements.items[header->elements.count - 1];
    property.role = find_role(element->name, rest, list != NULL);
    element->roles |= 1U << property.role;
    header->has_faces |= element->row_count > 0 && (property.role == HG_PLY_FACE || property.role == HG_PLY_STRIPS);
    HG_PUSH(arena, &element->properties, property);
    return true;
}

static bool read_element(const char *name, struct hg_arena *arena, struct hg_ply_header *header, struct hg_error *error)
{
    const char *rest = hg_skip_word(name);
    struct hg_ply_element element = {.name = hg_arena_text(arena, name, (size_t)(rest - name))};
    double count = 0;
    if (!hg_text_numbers(&rest, &count, 1, error) || count < 0 || count >= UINT32_MAX || count != floor(count))
        return hg_fail(error, "an element needs a name, and then a whole number of rows below 2^32");
    element.row_count = (uint32_t)count;
    HG_PUSH(arena, &header->elements, element);
    return true;
}

static bool read_format(const char *rest, struct hg_ply_header *header, struct hg_error *error)
{
    if (hg_after_keyword(rest, "binary_little_endian"))
        header->format = HG_PLY_LITTLE_ENDIAN;
    else if (hg_after_keyword(rest, "binary_big_endian"))
        header->format = HG_PLY_BIG_ENDIAN;
    else if (!hg_after_keyword(rest, "ascii"))
        return hg_fail(error, "the format must be ascii, binary_little_endian or binary_big_endian");
    return true;
}

/* Faces that cannot be read must not be left out in silence. */
static bool check_elements(const struct hg_ply_header *header, const char *name, struct hg_error *error)
{
    for (size_t i = 0; i < header->elements.count; i++) {
        const struct hg_ply_element *element = &header->elements.items[i];
        const bool is_of_faces = strcasecmp(element->name, "face") == 0 || strcasecmp(element->name, "tristrips") == 0;
        if (is_of_faces && element->row_count > 0 && !(element->roles & (1U << HG_PLY_FACE | 1U << HG_PLY_STRIPS)))
            return hg_fail(error, "%s: element '%s' has no list named vertex_indices; mend the header", name,
                           element->name);
    }
    return true;
}

bool hg_ply_header_read(struct hg_text *text, struct hg_arena *arena, struct hg_ply_header *header,
                        struct hg_error *error)
{
    *header = (struct hg_ply_header){0};

    /* Any other line is a comment, whether it says so or not. */
    for (const char *line; (line = hg_text_line(text, false));) {
        const char *format = hg_after_keyword(line, "format");
        const char *element = hg_after_keyword(line, "element");
        const char *property = hg_after_keyword(line, "property");
        const char *comment = hg_after_keyword(line, "comment");
        const char *texture = comment ? hg_after_keyword(comment, "texturefile") : NULL;
        if (texture)
            HG_PUSH(arena, &header->textures, texture);
        if (hg_after_keyword(line, "end_header"))
            return hg_arena_ok(arena, error) && check_elements(header, text->name, error);
        if ((format && !read_format(format, header, error)) ||
            (element && !read_element(element, arena, header, error)) ||
            (property && !read_property(property, arena, header, error)))
            return text->next ? hg_fail_in(text, error)
                              : hg_fail(error, "%s: ends in its header; get the whole file", text->name);
    }
    return hg_fail(error, "%s: has no end_header line; it is cut short, or is not PLY", text->name);
}
