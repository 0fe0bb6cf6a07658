#include "formats/model/mtl.h"

#include "base/srgb.h"
#include "base/words.h"
#include "formats/model/companion.h"

#include <string.h>

/* MTL fixes no colour space. These programs write the numbers that their colour pickers show. */
static const char *const srgb_writers[] = {
    "SketchUp", "3ds Max", "3dsMax",   "Rhino",  "Cinema 4D",  "MeshLab",     "VCGLIB",  "Tinkercad", "Autodesk ATF",
    "Fusion",   "FreeCAD", "Wings 3D", "ZBrush", "SolidWorks", "MagicaVoxel", "Onshape", "Revit",     "Blockbench"};

/* What the libraries say about one material. */
struct definition {
    double colour[3];
    bool has_colour, is_srgb;
    double dissolve, transparency; /* NaN until given */
    uint32_t texture, mask;
    bool is_clamped;
};

struct mtl_reader {
    struct hg_model_import *import;
    enum hg_colour_space space;
    struct hg_arena scratch;
    struct hg_names defined; /* by any library so far */
    struct definition *definitions;
    struct hg_mtl_placement *placements;
};

enum hg_colour_space hg_mtl_space_of(const char *comment, enum hg_colour_space so_far)
{
    if (so_far != HG_SPACE_BY_WRITER || strcasestr(comment, "Blender"))
        return so_far != HG_SPACE_BY_WRITER ? so_far : HG_SPACE_LINEAR;
    for (size_t i = 0; i < HG_COUNT(srgb_writers); i++)
        if (strcasestr(comment, srgb_writers[i]))
            return HG_SPACE_SRGB;
    return so_far;
}

/* One number stands for a grey. */
static bool read_colour(const char *rest, struct definition *definition, struct hg_error *error)
{
    double colour[3];
    const bool is_grey = !*hg_skip_blanks(hg_skip_word(rest));
    if (!hg_text_numbers(&rest, colour, is_grey ? 1 : 3, error))
        return false;
    for (int c = 0; c < 3; c++)
        definition->colour[c] = colour[is_grey ? 0 : c];
    definition->has_colour = true;
    return true;
}

/* Reads up to three numbers that are words by themselves, and keeps the first two if `kept` is not NULL. */
static const char *take_numbers(const char *rest, double *kept)
{
    struct hg_error no_number;
    double number = 0;
    const char *after = rest;
    for (int i = 0; i < 3 && hg_text_numbers(&after, &number, 1, &no_number) && *hg_skip_blanks(after); i++) {
        rest = after = hg_skip_blanks(after);
        if (kept && i < 2)
            kept[i] = number;
    }
    return rest;
}

/* Reads the options of a map. What is left is the file's name, which may have spaces in it. */
static const char *read_map_options(const char *rest, struct hg_mtl_placement *placement, bool *is_clamped)
{
    while (*rest == '-' && *hg_skip_blanks(hg_skip_word(rest))) {
        const char *value = hg_skip_blanks(hg_skip_word(rest));
        double *kept = hg_after_keyword(rest, "-s") ? placement->scale : NULL;
        const char *after = take_numbers(value, hg_after_keyword(rest, "-o") ? placement->offset : kept);
        if (hg_after_keyword(rest, "-clamp"))
            *is_clamped = hg_after_keyword(value, "on") != NULL;
        rest = after > value ? after : hg_skip_blanks(hg_skip_word(value));
    }
    return rest;
}

static uint32_t read_map(struct mtl_reader *reader, const struct hg_file *library, const char *rest, uint32_t material)
{
    struct hg_mtl_placement *placement = &reader->placements[material];
    const char *name = read_map_options(rest, placement, &reader->definitions[material].is_clamped);
    const size_t length = strlen(name);
    if (length >= 2 && name[0] == '"' && name[length - 1] == '"')
        name = hg_arena_text(&reader->scratch, name + 1, length - 2);
    const uint32_t texture = name[strspn(name, ".")] ? hg_import_texture_file(reader->import, library, name) : HG_NONE;
    placement->needs_uvs |= texture != HG_NONE;
    return texture;
}

static void read_statement(struct mtl_reader *reader, const struct hg_file *library, const struct hg_text *text,
                           const char *line, uint32_t material)
{
    struct definition *definition = &reader->definitions[material];
    struct hg_error error;
    const char *rest = NULL;
    if ((rest = hg_after_keyword(line, "kd")) && !read_colour(rest, definition, &error))
        hg_warn(reader->import->log, "%s:%zu: %s; the palette will colour this material", text->name, text->line,
                error.message);
    if ((rest = hg_after_keyword(line, "d")))
        hg_text_numbers(&rest, &definition->dissolve, 1, &error);
    if ((rest = hg_after_keyword(line, "tr")))
        hg_text_numbers(&rest, &definition->transparency, 1, &error);
    if ((rest = hg_after_keyword(line, "map_kd")))
        definition->texture = read_map(reader, library, rest, material);
    if ((rest = hg_after_keyword(line, "map_d")))
        definition->mask = read_map(reader, library, rest, material);
}

static void read_materials(struct mtl_reader *reader, const struct hg_file *library, struct hg_text *text)
{
    const struct hg_builder *builder = reader->import->builder;
    enum hg_colour_space space = reader->space;
    uint32_t material = HG_NONE;
    bool is_in_header = true;
    for (char *line = hg_text_line(text, true); line; line = hg_text_line(text, true)) {
        is_in_header &= hg_is_line_end(line);
        space = is_in_header ? hg_mtl_space_of(line, space) : space;
        line = hg_cut_comment(hg_blank_odd_spaces(line));
        const char *name = hg_after_keyword(line, "newmtl");
        if (name) {
            material = hg_names_find(&builder->material_names, name);
            hg_names_add(&reader->defined, name, &reader->scratch);
        }
        if (material < builder->materials.count) {
            reader->definitions[material].is_srgb = space == HG_SPACE_SRGB;
            read_statement(reader, library, text, line, material);
        }
    }
}

static bool read_library(struct mtl_reader *reader, const char *path)
{
    struct hg_arena memory = {0};
    struct hg_error error;
    struct hg_file file;
    struct hg_text text;
    bool ok = hg_companion_read(reader->import->file, path, &memory, &file, &error);

    /* The same bytes must make the same names in both files, even if the guess is wrong. */
    file.code_page = reader->import->file->code_page;
    ok = ok && hg_text_open(&file, &memory, &text, &error);
    if (ok)
        read_materials(reader, &file, &text);
    else
        hg_warn(reader->import->log, "%s", error.message);
    hg_arena_free(&memory);
    return ok;
}

/* A word, or what stands between quotes. */
static const char *take_name(const char **cursor, struct hg_arena *arena)
{
    const bool is_quoted = **cursor == '"';
    const char *name = *cursor + is_quoted;
    const size_t length = strcspn(name, is_quoted ? "\"" : " \t");
    *cursor = hg_skip_blanks(name + length + (name[length] != '\0'));
    return hg_arena_text(arena, name, length);
}

/* The line is either one name, which may have spaces in it, or several. True if all of them are read. */
static bool read_libraries(struct mtl_reader *reader, const char *line)
{
    const char *whole = hg_file_companion(reader->import->file, line, &reader->scratch);
    if (whole)
        return read_library(reader, whole);

    const char *missing = NULL;
    bool has_any = false;
    bool ok = true;
    for (const char *rest = line; *rest;) {
        const char *name = take_name(&rest, &reader->scratch);
        const char *path = hg_file_companion(reader->import->file, name, &reader->scratch);
        ok &= path && read_library(reader, path);
        has_any |= path != NULL;
        missing = path || missing ? missing : name;
    }
    if (missing || !has_any)
        hg_warn(reader->import->log, "%s: its material library '%s' is missing; the palette will colour %s",
                reader->import->file->name, has_any ? missing : line, has_any ? "its materials" : "the model");
    return ok && has_any;
}

static void warn_of_undefined(struct mtl_reader *reader)
{
    struct hg_suggestion suggestion = {0};
    size_t count = 0;
    for (size_t i = 0; i < reader->import->builder->materials.count; i++) {
        const char *name = reader->import->builder->materials.items[i].name;
        if (*name && hg_names_find(&reader->defined, name) == UINT32_MAX && count++ == 0)
            suggestion.typed = name;
    }
    if (!suggestion.typed)
        return;

    for (size_t i = 0; i < reader->defined.list.count; i++)
        hg_suggestion_offer(&suggestion, reader->defined.list.items[i]);
    hg_warn(reader->import->log, "%s: no library has its material '%s'%s%s; the palette will colour %s",
            reader->import->file->name, suggestion.typed,
            suggestion.best ? hg_arena_format(&reader->scratch, " (the nearest is '%s')", suggestion.best) : "",
            count > 1 ? hg_arena_format(&reader->scratch, ", or %zu more", count - 1) : "", count > 1 ? "them" : "it");
}

/*
 * Exporters leave a grey or a black under a texture, where they mean nothing by it. Some write an opaque material as
 * "d 0" or as "Tr 1", so only what lies between counts as clear.
 */
static void apply(struct hg_model_import *import, uint32_t number, const struct definition *definition)
{
    struct hg_material *material = &import->builder->materials.items[number];
    const double *colour = definition->colour;
    const uint8_t wrap = definition->is_clamped ? HG_WRAP_CLAMP : HG_WRAP_REPEAT;
    struct hg_mapping mapping = {.texture = definition->texture, .wrap = {wrap, wrap}};
    material->has_colour = definition->has_colour;
    for (int c = 0; c < 3; c++) {
        material->colour[c] = definition->is_srgb ? (float)hg_clamp(colour[c], 0, 1) : hg_srgb_from_linear(colour[c]);
        mapping.tint[c] = colour[0] == colour[1] && colour[1] == colour[2] ? 1 : material->colour[c];
    }
    hg_import_mapping(import, number, mapping);

    const double alpha = hg_given(definition->dissolve) ? definition->dissolve : 1 - definition->transparency;
    struct hg_opacity opacity = hg_blended_opacity(alpha > 0 ? (float)fmin(alpha, 1) : 1);
    opacity.mask = definition->mask != HG_NONE ? definition->mask : definition->texture;
    opacity.mask_use = definition->mask != HG_NONE ? HG_MASK_ALPHA_OR_GREY : HG_MASK_ALPHA_IF_CRISP;
    hg_import_opacity(import, number, opacity);
}

const struct hg_mtl_placement *hg_mtl_read(struct hg_model_import *import, const struct hg_mtl_request *request)
{
    const size_t count = import->builder->materials.count;
    const enum hg_colour_space chosen = (enum hg_colour_space)import->settings->mtl_space;
    struct mtl_reader reader = {.import = import,
                                .space = chosen != HG_SPACE_BY_WRITER ? chosen : request->space,
                                .definitions = HG_NEW(import->scratch, struct definition, count),
                                .placements = HG_NEW(import->scratch, struct hg_mtl_placement, count)};
    if (import->scratch->failed)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        reader.definitions[i] =
            (struct definition){.dissolve = NAN, .transparency = NAN, .texture = HG_NONE, .mask = HG_NONE};
        reader.placements[i] = (struct hg_mtl_placement){.scale = {1, 1}};
    }

    bool has_all = request->lines.count > 0;
    for (size_t i = 0; i < request->lines.count; i++)
        has_all &= read_libraries(&reader, request->lines.items[i]);
    if (has_all && !reader.scratch.failed)
        warn_of_undefined(&reader);
    for (uint32_t i = 0; i < count; i++)
        apply(import, i, &reader.definitions[i]);
    hg_arena_free(&reader.scratch);
    return reader.placements;
}
