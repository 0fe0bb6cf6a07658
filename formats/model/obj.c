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

/* The numbers of a corner's vt and vn, from 0. One that is not there is HG_NONE, or past the end. */
struct corner_extras {
    uint32_t uv, normal;
};

struct obj_reader {
    struct hg_model_import *import;
    struct hg_text text;
    struct hg_builder *builder;
    struct hg_arena scratch;

    const char *object, *group, *material, *default_object;
    uint32_t part; /* for those names; HG_NONE until a face needs it */
    uint32_t smoothing_group;

    /* Polygons wait for the end of the file, since a face may name a vertex that comes later. */
    HG_LIST(struct polygon) polygons;
    HG_LIST(uint32_t) corners;
    HG_LIST(struct corner_extras) extras; /* as far as the last corner that has any */
    HG_LIST(const char *) uvs;            /* read only if there is a texture */
    HG_LIST(struct hg_corner) normals;
    HG_LIST(struct hg_vec3) colours; /* as far as the last vertex that has one; NaN for none */
    double brightest;
    struct hg_mtl_request libraries;
    bool is_in_header;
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

    double rgb[3];
    struct hg_error no_colour;
    if (hg_is_line_end(rest) || !hg_text_numbers(&rest, rgb, 3, &no_colour))
        return true;
    while (reader->colours.count + 1 < reader->builder->positions.count && !reader->scratch.failed)
        HG_PUSH(&reader->scratch, &reader->colours, (struct hg_vec3){NAN, NAN, NAN});
    HG_PUSH(&reader->scratch, &reader->colours, (struct hg_vec3){rgb[0], rgb[1], rgb[2]});
    reader->brightest = fmax(reader->brightest, fmax(rgb[0], fmax(rgb[1], rgb[2])));
    return true;
}

/* One that is no three numbers, as "nan" is, counts as none. */
static void read_normal(struct obj_reader *reader, const char *rest)
{
    double xyz[3];
    struct hg_error no_normal;
    struct hg_corner corner = {0};
    if (hg_text_numbers(&rest, xyz, 3, &no_normal))
        hg_normal_pack((struct hg_vec3){xyz[0], xyz[1], xyz[2]}, corner.normal);
    HG_PUSH(&reader->scratch, &reader->normals, corner);
}

/* Reads what follows a slash, if there is one. A wrong number here loses no face, so it is no error. */
static uint32_t read_extra(const char **cursor, size_t known)
{
    if (**cursor != '/')
        return HG_NONE;
    const bool is_relative = *++*cursor == '-';
    int64_t number = 0;
    for (*cursor += is_relative; **cursor >= '0' && **cursor <= '9' && number < HG_NONE; ++*cursor)
        number = number * 10 + (**cursor - '0');
    const int64_t index = is_relative ? (int64_t)known - number : number - 1;
    return index >= 0 && index < HG_NONE ? (uint32_t)index : HG_NONE;
}

static void read_extras(struct obj_reader *reader, const char **cursor)
{
    const uint32_t uv = read_extra(cursor, reader->uvs.count);
    const uint32_t normal = read_extra(cursor, reader->normals.count);
    while (reader->extras.count + 1 < reader->corners.count && !reader->scratch.failed)
        HG_PUSH(&reader->scratch, &reader->extras, (struct corner_extras){HG_NONE, HG_NONE});
    HG_PUSH(&reader->scratch, &reader->extras, (struct corner_extras){uv, normal});
}

/* Reads v, v/vt, v//vn or v/vt/vn. */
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
    if (*at == '/')
        read_extras(reader, &at);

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
        HG_PUSH(&reader->scratch, &reader->libraries.lines, library);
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
    reader->is_in_header &= !is_plain;
    if (reader->is_in_header && *line == '#')
        reader->libraries.space = hg_mtl_space_of(line, reader->libraries.space);
    line = is_plain ? line : hg_blank_odd_spaces(line);

    const char *uv = is_plain ? NULL : hg_after_keyword(line, "vt");
    const char *normal = is_plain ? NULL : hg_after_keyword(line, "vn");
    if (uv)
        HG_PUSH(&reader->scratch, &reader->uvs, uv);
    if (normal)
        read_normal(reader, normal);
    if (uv || normal)
        return true;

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

/* OBJ counts v from the bottom of a texture. */
static void read_uv(const char *text, const struct hg_mtl_placement *placement, float uv[2])
{
    struct hg_error no_number;
    for (int c = 0; c < 2; c++) {
        double number = 0;
        hg_text_numbers(&text, &number, 1, &no_number);
        number = hg_clamp(number * placement->scale[c] + placement->offset[c], -HG_MAX_UV, HG_MAX_UV);
        uv[c] = (float)(c ? 1 - number : number);
    }
}

/* Colours run up to 1, or else up to 255. */
static void read_colour(const struct obj_reader *reader, uint32_t vertex, struct hg_corner *corner)
{
    const struct hg_vec3 colour = hg_scale(reader->colours.items[vertex], reader->brightest > 2 ? 1.0 / UINT8_MAX : 1);
    hg_corner_set_colour(corner, (float[]){(float)colour.x, (float)colour.y, (float)colour.z, 1});
}

struct corner_list {
    struct hg_corner *items;
    size_t count;
    size_t capacity;
};

/* NULL if the file has nothing for the polygon's corners. A texture wins over the colours of vertices. */
static const struct hg_corner *dress(struct obj_reader *reader, const struct polygon *polygon,
                                     const struct hg_mtl_placement *placement, struct corner_list *list)
{
    const uint32_t *vertices = reader->corners.items + polygon->first_corner;
    const uint32_t material = reader->builder->parts.items[polygon->part].material;
    bool has_colours = !reader->builder->materials.items[material].is_textured;
    for (size_t k = 0; k < polygon->corner_count; k++)
        has_colours =
            has_colours && vertices[k] < reader->colours.count && hg_given(reader->colours.items[vertices[k]].x);
    if (!has_colours &&
        (polygon->first_corner >= reader->extras.count || (!placement->needs_uvs && !reader->normals.count)))
        return NULL;

    list->count = 0;
    for (size_t at = polygon->first_corner; at < polygon->first_corner + polygon->corner_count; at++) {
        const struct corner_extras extras =
            at < reader->extras.count ? reader->extras.items[at] : (struct corner_extras){HG_NONE, HG_NONE};
        struct hg_corner corner =
            extras.normal < reader->normals.count ? reader->normals.items[extras.normal] : (struct hg_corner){0};
        if (placement->needs_uvs && extras.uv < reader->uvs.count)
            read_uv(reader->uvs.items[extras.uv], placement, corner.uv);
        if (has_colours)
            read_colour(reader, reader->corners.items[at], &corner);
        HG_PUSH(&reader->scratch, list, corner);
    }
    return reader->scratch.failed ? NULL : list->items;
}

static bool add_polygons(struct obj_reader *reader, struct hg_error *error)
{
    const struct hg_mtl_placement *placements = hg_mtl_read(reader->import, &reader->libraries);
    struct corner_list dressed = {0};
    if (!placements)
        return hg_arena_ok(reader->import->scratch, error);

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
        const struct hg_mtl_placement *placement = &placements[reader->builder->parts.items[polygon->part].material];
        hg_builder_dressed_polygon(reader->builder, corners,
                                   corners ? dress(reader, polygon, placement, &dressed) : NULL, polygon->corner_count,
                                   polygon->part);
    }
    return hg_arena_ok(&reader->scratch, error);
}

static bool read_all(struct obj_reader *reader, struct hg_file *file, struct hg_error *error)
{
    for (char *line = hg_text_line(&reader->text, true); line; line = hg_text_line(&reader->text, true))
        if (!read_line(reader, line, error))
            return hg_fail_in(&reader->text, error);
    if (!hg_arena_ok(&reader->scratch, error) || !hg_arena_ok(reader->builder->arena, error) ||
        (reader->polygons.count && !add_polygons(reader, error)))
        return false;

    if (reader->has_surfaces)
        hg_warn(error, "%s: free-form surfaces are left out; export them as polygons", file->name);
    if (reader->unknown && reader->polygons.count)
        hg_warn(error, "%s:%zu: unknown statements are left out, starting with '%.*s'", file->name,
                reader->unknown_line, hg_quoted_length(reader->unknown), reader->unknown);
    return true;
}

bool hg_obj_read(struct hg_model_import *import, struct hg_error *error)
{
    struct obj_reader reader = {.import = import,
                                .builder = import->builder,
                                .object = "",
                                .group = "",
                                .material = "",
                                .default_object = import->default_object,
                                .is_in_header = true,
                                .part = HG_NONE};
    const bool ok =
        hg_text_open(import->file, import->scratch, &reader.text, error) && read_all(&reader, import->file, error);
    hg_arena_free(&reader.scratch);
    return ok;
}
