#include "formats/model/obj.h"

#include "formats/model/mtl.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_INDEX_DIGITS = 10 };

struct polygon {
    size_t first_corner, corner_count;
    uint32_t part, smoothing_group;
    size_t line;
};

struct obj_reader {
    struct hg_text text;
    struct hg_builder *builder;
    struct hg_arena scratch;

    const char *object, *group, *material, *default_object;
    uint32_t part; /* for those names; HG_NONE until a face needs it */
    uint32_t smoothing_group;

    /* Polygons wait for the end of the file, since a face may name a vertex that comes later. */
    HG_LIST(struct polygon) polygons;
    HG_LIST(uint32_t) corners;
    HG_LIST(const char *) libraries;
    bool has_surfaces;
    const char *unknown; /* the first line that is no statement */
    size_t unknown_line;
};

static bool read_vertex(struct obj_reader *reader, const char *rest, struct hg_error *error)
{
    double xyz[3];
    if (!hg_text_numbers(&rest, xyz, 3, error))
        return false;
    HG_PUSH(reader->builder->arena, &reader->builder->positions, (struct hg_vec3){xyz[0], xyz[1], xyz[2]});
    return true;
}

/* Reads v, v/vt, v//vn or v/vt/vn, of which only v matters. */
static bool read_corner(struct obj_reader *reader, const char **cursor, struct hg_error *error)
{
    const char *start = *cursor;
    const char *digits = start + (*start == '-' || *start == '+');
    const char *at = digits;
    int64_t number = 0;
    for (; *at >= '0' && *at <= '9' && at - digits < MAX_INDEX_DIGITS; at++)
        number = number * 10 + (*at - '0');
    if (at == digits || (*at && *at != '/' && *at != '#' && !hg_is_blank(*at)))
        return hg_fail(error, "'%.*s' is not a vertex number", hg_quoted_length(start), start);

    const size_t known = reader->builder->positions.count;
    const int64_t index = *start == '-' && number ? (int64_t)known - number : number - 1;
    if (index < 0 || index >= HG_NONE)
        return hg_fail(error, "there is no vertex %.*s; they count from 1, and %zu come before this line",
                       (int)(at - start), start, known);
    HG_PUSH(&reader->scratch, &reader->corners, (uint32_t)index);

    while (*at && *at != '#' && !hg_is_blank(*at))
        at++;
    *cursor = hg_skip_blanks(at);
    return true;
}

static uint32_t current_part(struct obj_reader *reader)
{
    if (reader->part != HG_NONE)
        return reader->part;

    const char *name = *reader->object ? reader->object : reader->group;
    if (*reader->object && *reader->group && strcmp(reader->object, reader->group) != 0)
        name = hg_arena_format(&reader->scratch, "%s/%s", reader->object, reader->group);
    reader->part = hg_builder_part(reader->builder, *name ? name : reader->default_object, reader->material);
    return reader->part;
}

static bool read_face(struct obj_reader *reader, const char *rest, struct hg_error *error)
{
    const size_t first = reader->corners.count;
    while (*rest && *rest != '#')
        if (!read_corner(reader, &rest, error))
            return false;
    HG_PUSH(&reader->scratch, &reader->polygons,
            (struct polygon){first, reader->corners.count - first, current_part(reader), reader->smoothing_group,
                             reader->text.line});
    return true;
}

static void read_name(struct obj_reader *reader, const char *line)
{
    const char *object = hg_after_keyword(line, "o");
    const char *group = hg_after_keyword(line, "g");
    const char *material = hg_after_keyword(line, "usemtl");
    const char *library = hg_after_keyword(line, "mtllib");

    reader->object = object ? object : reader->object;
    reader->group = object ? "" : reader->group;
    reader->group = group ? group : reader->group;
    reader->material = material ? material : reader->material;
    if (object || group || material)
        reader->part = HG_NONE;
    if (library)
        HG_PUSH(&reader->scratch, &reader->libraries, library);
    const char *smoothing = hg_after_keyword(line, "s");
    if (smoothing)
        reader->smoothing_group = hg_after_keyword(smoothing, "on") ? 1 : (uint32_t)strtoul(smoothing, NULL, 10);
    reader->has_surfaces |= hg_after_keyword(line, "surf") != NULL;
}

/* Whether a line is read, or can be passed over with no loss of faces. */
static bool is_known(const char *line)
{
    static const char *const keywords[] = {
        "vt",         "vn",        "s",      "g",      "o",    "usemtl", "l",     "p",        "vp",
        "vc",         "mtllib",    "maplib", "usemap", "mg",   "lod",    "bevel", "c_interp", "d_interp",
        "shadow_obj", "trace_obj", "cstype", "deg",    "bmat", "step",   "curv",  "curv2",    "surf",
        "parm",       "trim",      "hole",   "scrv",   "sp",   "end",    "con",   "ctech",    "stech"};
    for (size_t i = 0; i < HG_COUNT(keywords); i++)
        if (hg_after_keyword(line, keywords[i]))
            return true;
    return hg_is_line_end(line);
}

static bool read_line(struct obj_reader *reader, char *line, struct hg_error *error)
{
    /* Most lines of a large file start with one of these, and then need no closer look. */
    const bool is_plain = (*line == 'v' || *line == 'f') && line[1] == ' ';
    if (!is_plain && (hg_after_keyword(line, "vt") || hg_after_keyword(line, "vn")))
        return true;
    line = is_plain ? line : hg_blank_odd_spaces(line);

    const char *vertex = hg_after_keyword(line, "v");
    if (vertex)
        return read_vertex(reader, vertex, error);
    const char *face = hg_after_keyword(line, "f");
    face = face ? face : hg_after_keyword(line, "fo"); /* its old name */
    if (face)
        return read_face(reader, face, error);

    read_name(reader, hg_cut_comment(line));
    if (!reader->unknown && !is_known(line)) {
        reader->unknown = line;
        reader->unknown_line = reader->text.line;
    }
    return true;
}

static bool add_polygons(struct obj_reader *reader, struct hg_error *error)
{
    const size_t vertex_count = reader->builder->positions.count;
    size_t short_count = 0;
    for (const struct polygon *polygon = reader->polygons.items;
         polygon && polygon < reader->polygons.items + reader->polygons.count; polygon++) {
        const uint32_t *corners = polygon->corner_count ? reader->corners.items + polygon->first_corner : NULL;
        for (size_t k = 0; k < polygon->corner_count; k++)
            if (corners[k] >= vertex_count)
                return hg_fail(error, "%s:%zu: there is no vertex %u; the file has %zu", reader->text.name,
                               polygon->line, corners[k] + 1, vertex_count);
        if (polygon->corner_count < 3 && short_count++ == 0)
            hg_warn(error, "%s:%zu: faces with under three corners are left out, starting with this one",
                    reader->text.name, polygon->line);
        reader->builder->smoothing_group = polygon->smoothing_group;
        hg_builder_polygon(reader->builder, corners, polygon->corner_count, polygon->part);
    }
    return true;
}

static bool read_all(struct obj_reader *reader, struct hg_file *file, struct hg_error *error)
{
    for (char *line = hg_text_line(&reader->text, true); line; line = hg_text_line(&reader->text, true))
        if (!read_line(reader, line, error))
            return hg_fail_in(&reader->text, error);
    if (!hg_arena_ok(&reader->scratch, error) || !hg_arena_ok(reader->builder->arena, error) ||
        !add_polygons(reader, error))
        return false;

    if (reader->has_surfaces)
        hg_warn(error, "%s: free-form surfaces are left out; export them as polygons", file->name);
    if (reader->unknown && reader->polygons.count)
        hg_warn(error, "%s:%zu: unknown statements are left out, starting with '%.*s'", file->name,
                reader->unknown_line, hg_quoted_length(reader->unknown), reader->unknown);
    if (reader->libraries.count && reader->polygons.count)
        hg_mtl_read(file, reader->libraries.items, reader->libraries.count, reader->builder, error);
    return true;
}

bool hg_obj_read(struct hg_file *file, struct hg_arena *file_memory, const char *default_object,
                 struct hg_builder *builder, struct hg_error *error)
{
    struct obj_reader reader = {.builder = builder,
                                .object = "",
                                .group = "",
                                .material = "",
                                .default_object = default_object,
                                .part = HG_NONE};
    const bool ok = hg_text_open(file, file_memory, &reader.text, error) && read_all(&reader, file, error);
    hg_arena_free(&reader.scratch);
    return ok;
}
