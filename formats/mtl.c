#include "formats/mtl.h"

#include "formats/companion.h"
#include "paint/ink.h"

#include <string.h>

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

static void read_library(const char *path, struct hg_builder *builder, struct hg_arena *scratch,
                         const struct hg_error *log)
{
    struct hg_error error;
    struct hg_file file;
    struct hg_text text;
    if (!hg_file_read(path, scratch, &file, &error) || !hg_text_open(&file, scratch, &text, &error)) {
        hg_warn(log, "%s", error.message);
        return;
    }

    struct hg_material *material = NULL;
    for (char *line = hg_text_line(&text, true); line; line = hg_text_line(&text, true)) {
        const char *name = hg_after_keyword(hg_cut_comment(line), "newmtl");
        const char *colour = hg_after_keyword(line, "kd");
        if (name)
            material = find_material(builder, name);
        if (colour && material && !read_colour(colour, material, &error))
            hg_warn(log, "%s:%zu: %s; the palette will colour this material", text.name, text.line, error.message);
    }
}

void hg_mtl_read(const struct hg_file *model, const char *names, struct hg_builder *builder, const struct hg_error *log)
{
    struct hg_arena scratch = {0};

    /* The line is either one name, which may have spaces in it, or several. */
    const char *whole = hg_file_companion(model, names, &scratch);
    bool found = whole != NULL;
    if (whole)
        read_library(whole, builder, &scratch, log);
    for (const char *name = names; !whole && *name; name = hg_skip_blanks(hg_skip_word(name))) {
        const char *path = hg_file_companion(model, hg_arena_text(&scratch, name, strcspn(name, " \t")), &scratch);
        if (path)
            read_library(path, builder, &scratch, log);
        found |= path != NULL;
    }

    if (!found)
        hg_warn(log, "%s: its material library '%s' is missing; the palette will colour the model", model->name, names);
    hg_arena_free(&scratch);
}
