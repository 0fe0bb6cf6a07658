#include "formats/scene/graftal_library.h"

#include "base/output.h"
#include "base/words.h"
#include "formats/image/png_read.h"
#include "formats/image/png_write.h"
#include "formats/scene/choices.h"
#include "formats/scene/shipped.h"
#include "formats/text/markup.h"
#include "formats/text/xml.h"
#include "paint/ink.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1, PNG_LEVEL = 9 };

/* The attributes of each element. */
#define HG_SETTINGS struct hg_kind
static const struct hg_option kind_attributes[] = {
    {HG_OPTION("name", text, name, NULL)},
    {HG_OPTION("texture", text, texture, NULL)},
    {HG_OPTION("scale", number, scale, "0.15"), .least = 1e-4, .most = 100},
    {HG_OPTION("cover", number, cover, "1"), .least = 1e-4, .most = 1000},
    {HG_OPTION("stance", choice, habit.stance, "standing"), .choices = HG_CHOICES("standing", "facing")},
    {HG_OPTION("root", number, habit.root, "0"), .most = 1},
    {HG_OPTION("rise", number, habit.rise, "0"), .least = -HG_MOST_RISE, .most = HG_MOST_RISE},
    {HG_OPTION("fade", flag, habit.fades, "no")},
    {HG_OPTION("fade-range", pair, habit.fade_range, "0 1"), .most = 1},
    {HG_OPTION("size-variation", number, habit.size_variation, "0"), .most = 1},
    {HG_OPTION("lean", number, habit.lean, "0"), .most = 180},
    {HG_OPTION("mirror", flag, habit.mirrors, "no")},
    {HG_OPTION("tone-variation", number, habit.tone_variation, "0"), .most = 1},
    {HG_OPTION("tint", tint, habit, "none")},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_spine
static const struct hg_option spine_attributes[] = {
    {HG_OPTION("draw", choice, drawing, "outlined"), .choices = HG_CHOICES("filled", "outlined", "line")},
    {HG_OPTION("line-width", number, line_width, "0.03"), .most = 1},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_spine_point
static const struct hg_option point_attributes[] = {
    {HG_OPTION("x", number, x, "0"), .least = -HG_MAX_SPINE_REACH, .most = HG_MAX_SPINE_REACH},
    {HG_OPTION("y", number, y, "0"), .most = 1},
    {HG_OPTION("width", number, width, "0"), .most = HG_MAX_SPINE_REACH},
    {0},
};
#undef HG_SETTINGS

static const char index_name[] = "library.xml";

const char *hg_library_index(const char *folder, struct hg_arena *arena)
{
    const char *inside = hg_arena_format(arena, "%s/", folder);
    return hg_file_relative(&(struct hg_file){.name = inside, .path = inside}, index_name, arena);
}

struct library_reading {
    const struct hg_context *stream; /* that holds the textures; NULL if they are files */
    struct hg_file file;
    struct hg_arena *arena;
    struct hg_error *error;
};

static bool fail_at_element(const struct library_reading *reading, const struct hg_xml_element *element)
{
    return hg_fail_at(reading->error, "%s:%zu", reading->file.name, element->line);
}

static bool refuse_attribute(const char *name, const struct hg_option *table, struct hg_error *error)
{
    struct hg_suggestion suggestion = {.typed = name};
    for (const struct hg_option *option = table; option->name; option++)
        hg_suggestion_offer(&suggestion, option->name);
    if (suggestion.best)
        return hg_fail(error, "unknown attribute '%s'; did you mean %s?", name, suggestion.best);
    return hg_fail(error, "unknown attribute '%s'; take it out, or start its name with x-", name);
}

static bool read_element(const struct library_reading *reading, const struct hg_xml_element *element, const char *name,
                         const struct hg_option *table, void *record)
{
    struct hg_error *error = reading->error;
    bool ok = hg_xml_is(element, name) || hg_fail(error, "<%s> does not belong here; use <%s>", element->name, name);
    hg_options_reset(table, record);
    for (const char *const *pair = element->attributes; ok && *pair; pair += 2) {
        const struct hg_option *option = hg_option_find(table, pair[0]);
        if (option)
            ok = hg_option_apply(option, pair[1], record, error) || hg_fail_at(error, "%s", pair[0]);
        else if (strncmp(pair[0], "x-", 2) != 0 && !strchr(pair[0], ':'))
            ok = refuse_attribute(pair[0], table, error);
    }
    return ok || fail_at_element(reading, element);
}

static bool read_spine(const struct library_reading *reading, const struct hg_xml_element *element,
                       struct hg_spine *spine)
{
    if (!read_element(reading, element, "spine", spine_attributes, spine))
        return false;
    for (const struct hg_xml_element *child = element->child; child; child = child->next) {
        struct hg_spine_point point = {0};
        if (!read_element(reading, child, "point", point_attributes, &point))
            return false;
        HG_PUSH(reading->arena, &spine->points, point);
    }
    if (spine->points.count >= 2 && spine->points.count <= HG_MAX_SPINE_POINTS && !element->next)
        return true;
    hg_error_set(reading->error, HG_FAILED, "give a graftal one spine, of 2 to %d points", HG_MAX_SPINE_POINTS);
    return fail_at_element(reading, element);
}

static bool check_kind(const struct hg_library *library, const struct hg_kind *kind, struct hg_error *error)
{
    struct hg_error absent;
    if (!kind->name)
        return hg_fail(error, "a graftal needs a name, as in name=\"leaf\"");
    if (hg_library_find(library, kind->name, &absent))
        return hg_fail(error, "two graftals are named '%s'; rename one", kind->name);
    if ((kind->texture != NULL) == (kind->spine.points.count > 0))
        return hg_fail(error, "graftal '%s' needs either a texture or a <spine>", kind->name);
    if (kind->habit.fade_range[0] >= kind->habit.fade_range[1])
        return hg_fail(error, "fade-range must rise, as in \"0 1\"");
    return hg_kind_name_check(kind->name, error);
}

static bool read_texture(const struct library_reading *reading, struct hg_kind *kind)
{
    if (reading->stream)
        return hg_settings_image(reading->stream, kind->texture, &kind->image, reading->error);
    return hg_png_read(hg_file_relative(&reading->file, kind->texture, reading->arena), reading->arena, &kind->image,
                       reading->error);
}

static bool read_kind(const struct library_reading *reading, const struct hg_xml_element *element,
                      struct hg_library *library)
{
    struct hg_arena *arena = reading->arena;
    struct hg_kind kind = {0};
    if (!read_element(reading, element, "graftal", kind_attributes, &kind) ||
        (element->child && !read_spine(reading, element->child, &kind.spine)))
        return false;
    if (!check_kind(library, &kind, reading->error) || (kind.texture && !read_texture(reading, &kind)))
        return fail_at_element(reading, element);

    if (!kind.texture)
        kind.image = hg_spine_draw(&kind.spine, arena);
    HG_PUSH(arena, &library->kinds, kind);
    return hg_arena_ok(arena, reading->error);
}

static bool check_root(const struct hg_xml_element *root, struct hg_error *error)
{
    const char *version = hg_xml_attribute(root, "version");
    double number = 0;
    if (!hg_xml_is(root, "graftal-library") || !version || !hg_scan_coordinate(&version, &number))
        return hg_fail(error, "is not a graftal library; start it with <graftal-library version=\"%d\">",
                       FORMAT_VERSION);
    return number == FORMAT_VERSION ||
           hg_fail(error, "is a library of version %g, and this hanga reads %d; get a newer one", number,
                   FORMAT_VERSION);
}

static bool read_index(struct library_reading *reading, struct hg_library *library)
{
    struct hg_text text;
    struct hg_xml xml;
    if (!hg_text_open(&reading->file, reading->arena, &text, reading->error) ||
        !hg_xml_read(&text, reading->arena, &xml, reading->error))
        return false;
    if (!check_root(xml.items[0], reading->error))
        return fail_at_element(reading, xml.items[0]);

    for (const struct hg_xml_element *element = xml.items[0]->child; element; element = element->next)
        if (!read_kind(reading, element, library))
            return false;
    return true;
}

bool hg_library_load(const char *folder, struct hg_arena *arena, struct hg_library *library, struct hg_error *error)
{
    struct library_reading reading = {.arena = arena, .error = error};
    *library = (struct hg_library){.folder = folder ? folder : hg_shipped_folder("graftals", arena)};
    return hg_file_read(hg_library_index(library->folder, arena), arena, &reading.file, error) &&
           read_index(&reading, library);
}

bool hg_library_for_scene(const char *folder, const struct hg_context *context, struct hg_library *library,
                          struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const char *index = NULL;
    for (size_t i = 0; i < scene->setting_count; i++)
        index = strcmp(scene->settings[i].name, HG_LIBRARY_KEY) == 0 ? scene->settings[i].value : index;
    if (folder || !index)
        return hg_library_load(folder, context->memory, library, error);
    if (!*index)
        return hg_fail(error,
                       "the scene's library could not be read when this stream was made; give --" HG_LIBRARY_KEY);

    struct library_reading reading = {
        &(struct hg_context){.scene = scene}, {.name = "the stream's library"}, context->memory, error};
    *library = (struct hg_library){.folder = reading.file.name};
    hg_bytes_text(context->memory, &reading.file.bytes, index);
    return hg_arena_ok(context->memory, error) && read_index(&reading, library);
}

bool hg_library_add(struct hg_library *library, const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_kind added = {0};
    hg_options_reset(kind_attributes, &added);
    added.name = hg_object_name(path, "", arena);
    added.texture = hg_arena_format(arena, "%s.png", added.name);
    if (!hg_png_read(path, arena, &added.image, error))
        return false;
    if (!hg_kind_name_check(added.name, error))
        return hg_fail_at(error, "%s", path);

    for (size_t i = 0; i < library->kinds.count; i++) {
        struct hg_kind *kind = &library->kinds.items[i];
        if (strcmp(kind->name, added.name) == 0) {
            kind->texture = added.texture;
            kind->image = added.image;
            return true;
        }
    }
    HG_PUSH(arena, &library->kinds, added);
    return hg_arena_ok(arena, error);
}

struct saving {
    const char *folder;
    struct hg_arena memory;
    struct hg_bytes index;
    HG_LIST(const char *) created; /* the files to take away again on failure */
};

/* In the fewest digits that read back the same. */
static const char *spell_number(double value, struct hg_arena *arena)
{
    const char *brief = hg_arena_format(arena, "%.15g", value);
    return strtod(brief, NULL) == value ? brief : hg_arena_format(arena, "%.17g", value);
}

/* NULL for text that is not set. */
static const char *spell(const struct hg_option *option, const void *member, struct hg_arena *arena)
{
    const double *numbers = member;
    const struct hg_habit *habit = member;
    if (option->type == &hg_option_number)
        return spell_number(numbers[0], arena);
    if (option->type == &hg_option_pair)
        return hg_arena_format(arena, "%s %s", spell_number(numbers[0], arena), spell_number(numbers[1], arena));
    if (option->type == &hg_option_flag)
        return *(const uint8_t *)member ? "yes" : "no";
    if (option->type == &hg_option_choice)
        return option->choices[*(const int *)member];
    if (option->type == &hg_option_text)
        return *(const char *const *)member;
    if (habit->tint != HG_TINT_INK)
        return habit->tint == HG_TINT_SURFACE ? "surface" : "none";
    return hg_arena_format(arena, "#%02x%02x%02x", hg_to_byte(habit->ink[0]), hg_to_byte(habit->ink[1]),
                           hg_to_byte(habit->ink[2]));
}

/* Every attribute is written, so that the file shows what there is to change. */
static void put_attributes(struct saving *saving, const struct hg_option *table, const void *record, const char *gap)
{
    for (const struct hg_option *option = table; option->name; option++) {
        const char *value = spell(option, (const char *)record + option->offset, &saving->memory);
        if (!value)
            continue;
        hg_bytes_format(&saving->memory, &saving->index, "%s%s=\"", option == table ? " " : gap, option->name);
        hg_markup_text(&saving->memory, &saving->index, value);
        hg_bytes_text(&saving->memory, &saving->index, "\"");
    }
}

static void put_kind(struct saving *saving, const struct hg_kind *kind)
{
    hg_bytes_text(&saving->memory, &saving->index, "  <graftal");
    put_attributes(saving, kind_attributes, kind, "\n    ");
    hg_bytes_text(&saving->memory, &saving->index, kind->texture ? "/>\n" : ">\n    <spine");
    if (kind->texture)
        return;

    put_attributes(saving, spine_attributes, &kind->spine, " ");
    for (size_t i = 0; i < kind->spine.points.count; i++) {
        hg_bytes_text(&saving->memory, &saving->index, i ? "/>\n      <point" : ">\n      <point");
        put_attributes(saving, point_attributes, &kind->spine.points.items[i], " ");
    }
    hg_bytes_text(&saving->memory, &saving->index, "/>\n    </spine>\n  </graftal>\n");
}

static void start_index(struct saving *saving)
{
    hg_bytes_format(&saving->memory, &saving->index,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graftal-library version=\"%d\">\n", FORMAT_VERSION);
}

static void end_index(struct saving *saving)
{
    hg_bytes_text(&saving->memory, &saving->index, "</graftal-library>\n");
}

void hg_library_embed(const char *folder, struct hg_builder *builder)
{
    struct saving saving = {0};
    struct hg_library library;
    struct hg_error left_for_graftalplace = {0};
    if (hg_library_load(folder, &saving.memory, &library, &left_for_graftalplace)) {
        start_index(&saving);
        for (size_t i = 0; i < library.kinds.count; i++) {
            struct hg_kind kind = library.kinds.items[i];
            if (kind.texture)
                kind.texture = hg_builder_embed(builder, kind.name, &kind.image);
            put_kind(&saving, &kind);
        }
        end_index(&saving);
    }

    const char *index = hg_arena_format(builder->arena, "%s", hg_bytes_string(&saving.memory, &saving.index));
    HG_PUSH(builder->arena, &builder->settings, (struct hg_setting){HG_NONE, HG_LIBRARY_KEY, index});
    builder->arena->failed |= saving.memory.failed;
    hg_arena_free(&saving.memory);
}

static bool holds_image(const char *path, const struct hg_image *image, struct hg_arena *arena)
{
    struct hg_image there;
    struct hg_error unreadable = {0};
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && hg_png_read(path, arena, &there, &unreadable) &&
           there.width == image->width && there.height == image->height &&
           memcmp(there.pixels, image->pixels, hg_image_row_size(image) * image->height) == 0;
}

/* The old index may need the files that are there, so a changed picture gets a new name. */
static bool save_texture(struct saving *saving, struct hg_kind *kind, struct hg_error *error)
{
    struct hg_arena *arena = &saving->memory;
    kind->texture = hg_base_name(kind->texture);
    for (unsigned copy = 2; HG_RESERVE(arena, &saving->created, 1) && !arena->failed; copy++) {
        const char *path = hg_arena_format(arena, "%s/%s", saving->folder, kind->texture);
        struct stat status;
        if (holds_image(path, &kind->image, arena))
            return true;
        if (lstat(path, &status) != 0) {
            const struct hg_bytes png = hg_png_encode(&kind->image, PNG_LEVEL, 1, arena);
            HG_PUSH(arena, &saving->created, path);
            return hg_arena_ok(arena, error) && hg_output_save(path, png.items, png.count, error);
        }
        kind->texture = hg_arena_format(arena, "%s-%u.png", kind->name, copy);
    }
    return hg_arena_ok(arena, error);
}

/* The index goes last, and in one step. Until then the folder holds the old library. */
bool hg_library_save(const struct hg_library *library, const char *folder, struct hg_error *error)
{
    struct saving saving = {.folder = folder};
    const bool is_new = mkdir(folder, ACCESSPERMS) == 0;
    bool ok = is_new || errno == EEXIST || hg_fail(error, "%s: cannot make the folder: %s", folder, strerror(errno));
    start_index(&saving);
    for (size_t i = 0; ok && i < library->kinds.count; i++) {
        struct hg_kind kind = library->kinds.items[i];
        ok = !kind.texture || save_texture(&saving, &kind, error);
        put_kind(&saving, &kind);
    }
    end_index(&saving);
    const char *old_path = hg_library_index(folder, &saving.memory);
    const char *path = hg_arena_format(&saving.memory, "%s/%s", folder, index_name);
    ok =
        ok && hg_arena_ok(&saving.memory, error) && hg_output_save(path, saving.index.items, saving.index.count, error);
    if (ok && strcmp(old_path, path) != 0)
        hg_warn(error, "%s: is no longer read, since the library is now saved as %s; remove it", old_path, index_name);

    for (size_t i = 0; !ok && i < saving.created.count; i++)
        unlink(saving.created.items[i]);
    if (!ok && is_new)
        rmdir(folder);
    hg_arena_free(&saving.memory);
    return ok;
}
