#include "formats/model/mtl.h"

#include "base/words.h"
#include "formats/model/companion.h"
#include "paint/ink.h"

#include <string.h>

struct mtl_reader {
    const struct hg_file *model;
    struct hg_builder *builder;
    const struct hg_error *log;
    struct hg_arena scratch;
    struct hg_names defined; /* by any library so far */
};

static struct hg_material *find_material(const struct hg_builder *builder, const char *name)
{
    const uint32_t number = hg_names_find(&builder->material_names, name);
    return number < builder->materials.count ? &builder->materials.items[number] : NULL;
}

/* One number stands for a grey. */
static bool read_colour(const char *rest, struct hg_material *material, struct hg_error *error)
{
    double colour[3];
    const bool is_grey = !*hg_skip_blanks(hg_skip_word(rest));
    if (!hg_text_numbers(&rest, colour, is_grey ? 1 : 3, error))
        return false;
    for (int c = 0; c < 3; c++)
        material->colour[c] = hg_srgb_from_linear(colour[is_grey ? 0 : c]);
    material->has_colour = true;
    return true;
}

static void read_materials(struct mtl_reader *reader, struct hg_text *text)
{
    struct hg_error error;
    struct hg_material *material = NULL;
    for (char *line = hg_text_line(text, true); line; line = hg_text_line(text, true)) {
        line = hg_cut_comment(hg_blank_odd_spaces(line));
        const char *name = hg_after_keyword(line, "newmtl");
        const char *colour = hg_after_keyword(line, "kd");
        if (name) {
            material = find_material(reader->builder, name);
            hg_names_add(&reader->defined, name, &reader->scratch);
        }
        if (colour && material && !read_colour(colour, material, &error))
            hg_warn(reader->log, "%s:%zu: %s; the palette will colour this material", text->name, text->line,
                    error.message);
    }
}

static bool read_library(struct mtl_reader *reader, const char *path)
{
    struct hg_arena memory = {0};
    struct hg_error error;
    struct hg_file file;
    struct hg_text text;
    bool ok = hg_file_read(path, &memory, &file, &error);

    /* The same bytes must make the same names in both files, even if the guess is wrong. */
    file.code_page = reader->model->code_page;
    ok = ok && hg_text_open(&file, &memory, &text, &error);
    if (ok)
        read_materials(reader, &text);
    else
        hg_warn(reader->log, "%s", error.message);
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
    const char *whole = hg_file_companion(reader->model, line, &reader->scratch);
    if (whole)
        return read_library(reader, whole);

    const char *missing = NULL;
    bool has_any = false;
    bool ok = true;
    for (const char *rest = line; *rest;) {
        const char *name = take_name(&rest, &reader->scratch);
        const char *path = hg_file_companion(reader->model, name, &reader->scratch);
        ok &= path && read_library(reader, path);
        has_any |= path != NULL;
        missing = path || missing ? missing : name;
    }
    if (missing || !has_any)
        hg_warn(reader->log, "%s: its material library '%s' is missing; the palette will colour %s",
                reader->model->name, has_any ? missing : line, has_any ? "its materials" : "the model");
    return ok && has_any;
}

static void warn_of_undefined(struct mtl_reader *reader)
{
    struct hg_suggestion suggestion = {0};
    size_t count = 0;
    for (size_t i = 0; i < reader->builder->materials.count; i++) {
        const char *name = reader->builder->materials.items[i].name;
        if (*name && hg_names_find(&reader->defined, name) == UINT32_MAX && count++ == 0)
            suggestion.typed = name;
    }
    if (!suggestion.typed)
        return;

    for (size_t i = 0; i < reader->defined.list.count; i++)
        hg_suggestion_offer(&suggestion, reader->defined.list.items[i]);
    hg_warn(reader->log, "%s: no library has its material '%s'%s%s; the palette will colour %s", reader->model->name,
            suggestion.typed,
            suggestion.best ? hg_arena_format(&reader->scratch, " (the nearest is '%s')", suggestion.best) : "",
            count > 1 ? hg_arena_format(&reader->scratch, ", or %zu more", count - 1) : "", count > 1 ? "them" : "it");
}

void hg_mtl_read(const struct hg_file *model, const char *const *lines, size_t line_count, struct hg_builder *builder,
                 const struct hg_error *log)
{
    struct mtl_reader reader = {.model = model, .builder = builder, .log = log};
    bool has_all = true;
    for (size_t i = 0; i < line_count; i++)
        has_all &= read_libraries(&reader, lines[i]);
    if (has_all && !reader.scratch.failed)
        warn_of_undefined(&reader);
    hg_arena_free(&reader.scratch);
}
