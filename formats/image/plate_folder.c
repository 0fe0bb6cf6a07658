#include "formats/image/plate_folder.h"

#include "base/parallel.h"
#include "base/words.h"
#include "blocks/frailty.h"
#include "blocks/margins.h"
#include "blocks/proofs.h"
#include "formats/image/png_write.h"
#include "formats/text/glyphs.h"

#include <ctype.h>
#include <errno.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BAND_ROWS = 64, PNG_LEVEL = 1, NEW_FOLDER_MODE = 0777, MOST_LIST_BYTES = 1 << 16 };

static const char list_name[] = "plates.json";
static const char file_key[] = "{\"file\": \"";

/* In millimetres: the finest that a knife leaves standing, and a length of finer line that is worth a warning. */
static const double usual_least_feature = 0.3, notable_length = 5;

struct plate_writer {
    struct hg_plate_folder *folder;
    const struct hg_plates *plates;
    const struct hg_colour_image *colour;
    double resolution;
    bool has_names; /* until a font fails */

    size_t block;
    struct hg_image plate;
    uint8_t *pixels;
    struct hg_plate_band bands[HG_MAX_THREADS];
    atomic_bool failed;

    struct hg_proofs proofs;
    struct hg_bytes list;
    struct hg_arena memory;
};

bool hg_plate_folder_check(const char *path, struct hg_error *error)
{
    struct stat status;
    char inside[PATH_MAX];
    const bool exists = stat(path, &status) == 0;
    if (exists && !S_ISDIR(status.st_mode))
        return hg_fail(error, "%s: is a file, and the plates need a folder; give --plates another name", path);

    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    snprintf(inside, sizeof inside, "%.*s%s%s", (int)length, path, exists ? "/" : "", exists ? list_name : "");
    return hg_output_check(inside, error);
}

static bool add_file(struct plate_writer *writer, const char *name, struct hg_bytes bytes, struct hg_error *error)
{
    struct hg_output *output = &writer->folder->files[writer->folder->file_count++];
    const char *path = hg_arena_format(&writer->memory, "%s/%s", writer->folder->path, name);
    return hg_arena_ok(&writer->memory, error) && hg_output_check(path, error) &&
           hg_output_open(output, path, true, error) && hg_output_write(output, bytes.items, bytes.count, error);
}

static bool add_picture(struct plate_writer *writer, const char *name, const struct hg_image *image, double resolution,
                        struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const struct hg_bytes bytes = hg_png_encode_at(image, resolution, PNG_LEVEL, writer->plates->threads, &scratch);
    const bool ok = hg_arena_ok(&scratch, error) && add_file(writer, name, bytes, error);
    hg_arena_free(&scratch);
    return ok;
}

static void cut_band(void *shared, size_t number, int thread)
{
    struct plate_writer *writer = shared;
    struct hg_plate_band *band = &writer->bands[thread];
    band->top = (int)number * BAND_ROWS;
    band->bottom = HG_MIN(band->top + BAND_ROWS, (int)writer->plate.height);
    const uint8_t *rows = hg_plate_rows(writer->plates, writer->block, band);
    if (rows)
        memcpy(writer->pixels + (size_t)band->top * writer->plate.width, rows,
               (size_t)(band->bottom - band->top) * writer->plate.width);
    else
        writer->failed = true;
}

/* The dots of a halftone are meant to be small. */
static void warn_of_frailty(struct plate_writer *writer, const char *name, const struct hg_error *log)
{
    const struct hg_plates *plates = writer->plates;
    const struct hg_plate_settings *settings = plates->settings;
    const double least = hg_given(settings->least_feature) ? settings->least_feature
                         : settings->tone == HG_SOLID      ? usual_least_feature
                                                           : 0;
    if (least == 0 || (settings->tone == HG_HALFTONE && writer->block < plates->separation->set.count))
        return;

    struct hg_arena scratch = {0};
    const struct hg_frailty found = hg_frailty_of(&writer->plate, least * plates->pixels_per_mm, &scratch);
    const double length = found.thin_length / plates->pixels_per_mm;
    if (found.islands || length > notable_length)
        hg_warn(log,
                "%s: %zu islands and %.0f mm of line are finer than %gmm, the first at pixel %.0f,%.0f; use a larger "
                "--page or --stroke-width",
                name, found.islands, length, least,
                settings->is_mirrored ? writer->plate.width - 1 - found.place.x : found.place.x, found.place.y);
    writer->memory.failed |= scratch.failed;
    hg_arena_free(&scratch);
}

/* At the left of a place, and as high. */
static bool print_name(const struct hg_glyphs *name, struct hg_extent place, const struct hg_image *image,
                       uint8_t *pixels, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_filled_loops shape = {0};
    const struct hg_vec2 size = hg_sub2(name->bounds.high, name->bounds.low);
    const double scale = fmin((place.high.y - place.low.y) / fmax(size.y, 1), (place.high.x - place.low.x) / size.x);
    hg_glyphs_place(name, (struct hg_extent){place.low, hg_add2(place.low, hg_scale2(size, scale))}, &shape.loops,
                    &scratch);
    const bool ok =
        hg_arena_ok(&scratch, error) && hg_lettering_print(&(struct hg_lettering){&shape, 1, 1}, image, pixels, error);
    hg_arena_free(&scratch);
    return ok;
}

static struct hg_glyphs set_name(struct plate_writer *writer, const struct hg_error *log)
{
    struct hg_glyphs glyphs = {0};
    struct hg_error failure = {0};
    const char *text = hg_arena_format(&writer->memory, "%zu %s", writer->block + 1,
                                       writer->plates->separation->set.inks[writer->block].name);
    if (!writer->has_names || hg_glyphs_set((struct hg_text_block){text, "sans", .longest = HG_INK_NAME_SIZE},
                                            &writer->memory, &glyphs, &failure))
        return glyphs;
    hg_warn(log, "the plates go without their names, as %s", failure.message);
    writer->has_names = false;
    return (struct hg_glyphs){0};
}

static void mirror(const struct plate_writer *writer)
{
    for (size_t y = 0; y < writer->plate.height; y++)
        for (uint8_t *left = writer->pixels + y * writer->plate.width, *right = left + writer->plate.width - 1;
             left < right; left++, right--) {
            const uint8_t kept = *left;
            *left = *right;
            *right = kept;
        }
}

/* Each name has its own place along the top, so that a press sheet shows them all. */
static bool mark_margin(struct plate_writer *writer, const struct hg_glyphs *name, struct hg_error *error)
{
    const struct hg_plate_settings *settings = writer->plates->settings;
    const enum hg_plate_marks kind = settings->marks != HG_MARKS_AUTO ? (enum hg_plate_marks)settings->marks
                                     : settings->tone == HG_SOLID     ? HG_KENTO
                                                                      : HG_CROSSES;
    const double margin = hg_margin_of(writer->colour, settings->marks != HG_MARKS_AUTO);
    if (kind == HG_NO_MARKS || margin == 0)
        return true;

    const size_t per_side = writer->plates->separation->set.count / 2 + 1;
    const double room = (writer->plate.width / 2.0 - 2 * margin) / (double)per_side;
    const double left =
        margin + (double)(writer->block % per_side) * room + (writer->block < per_side ? 0 : writer->plate.width / 2.0);
    struct hg_filled_loops marks = {.loops = hg_registration_marks(writer->colour, kind, &writer->memory)};
    return hg_arena_ok(&writer->memory, error) &&
           hg_lettering_print(&(struct hg_lettering){&marks, 1, 1}, &writer->plate, writer->pixels, error) &&
           (room <= 0 || print_name(name, (struct hg_extent){{left, 0.27 * margin}, {left + 0.9 * room, 0.67 * margin}},
                                    &writer->plate, writer->pixels, error));
}

/* Returns the file's name, which has only letters, digits and hyphens. */
static const char *list_plate(struct plate_writer *writer)
{
    const struct hg_named_ink *ink = &writer->plates->separation->set.inks[writer->block];
    struct hg_arena *arena = &writer->memory;
    struct hg_bytes file = {0};
    struct hg_bytes name = {0};
    hg_bytes_format(arena, &file, "%02zu", writer->block + 1);
    for (const char *letter = ink->name; *letter; letter++) {
        const bool starts_word = letter == ink->name || !isalnum((unsigned char)letter[-1]);
        if (isalnum((unsigned char)*letter))
            hg_bytes_format(arena, &file, "%s%c", starts_word ? "-" : "", tolower((unsigned char)*letter));
        hg_bytes_format(arena, &name, "%s%c", strchr("\"\\", *letter) ? "\\" : "", *letter);
    }
    hg_bytes_text(arena, &file, ".png");
    hg_bytes_format(arena, &writer->list, "%s\n  %s%s\", \"name\": \"%s\", \"colour\": \"#%02x%02x%02x\"}",
                    writer->block ? "," : "[", file_key, hg_bytes_string(arena, &file), hg_bytes_string(arena, &name),
                    hg_to_byte(ink->colour.x), hg_to_byte(ink->colour.y), hg_to_byte(ink->colour.z));
    return hg_bytes_string(arena, &file);
}

static bool write_plate(struct plate_writer *writer, struct hg_error *error)
{
    const struct hg_plate_settings *settings = writer->plates->settings;
    const char *file = list_plate(writer);
    const struct hg_glyphs name = set_name(writer, error);
    hg_parallel(cut_band, writer, (writer->plate.height + BAND_ROWS - 1) / BAND_ROWS, writer->plates->threads);
    writer->memory.failed |= writer->failed;
    if (!hg_arena_ok(&writer->memory, error))
        return false;

    warn_of_frailty(writer, file, error);
    if (!print_name(&name, hg_proofs_add(&writer->proofs, writer->block, &writer->plate), &writer->proofs.sheet,
                    writer->proofs.pixels, error) ||
        !mark_margin(writer, &name, error))
        return false;
    if (settings->is_mirrored)
        mirror(writer);

    uint8_t *pixels = writer->pixels;
    const bool is_binary = settings->tone != HG_CONTINUOUS;
    for (size_t i = 0, count = (size_t)writer->plate.width * writer->plate.height; i < count; i++)
        pixels[i] = (uint8_t)(is_binary ? (pixels[i] > UINT8_MAX / 2 ? 0 : UINT8_MAX) : UINT8_MAX - pixels[i]);
    return add_picture(writer, file, &writer->plate, writer->resolution, error);
}

bool hg_plate_folder_write(struct hg_plate_folder *folder, const struct hg_plates *plates,
                           const struct hg_colour_image *colour, double stated_resolution, struct hg_error *error)
{
    folder->path = plates->settings->folder;
    folder->is_new = mkdir(folder->path, NEW_FOLDER_MODE) == 0;
    if (!folder->is_new && errno != EEXIST)
        return hg_fail(error, "%s: cannot make the folder: %s", folder->path, strerror(errno));

    struct plate_writer writer = {folder, plates, colour, stated_resolution, .has_names = true};
    writer.pixels = HG_NEW_RAW(&writer.memory, uint8_t, (size_t)colour->image.width * colour->image.height);
    writer.plate = (struct hg_image){colour->image.width, colour->image.height, 1, writer.pixels};
    writer.proofs = hg_proofs_start(&plates->separation->set, writer.plate.width, writer.plate.height, &writer.memory);
    bool ok = hg_arena_ok(&writer.memory, error);
    for (; ok && writer.block <= plates->separation->set.count; writer.block++)
        ok = write_plate(&writer, error);

    hg_bytes_text(&writer.memory, &writer.list, "\n]\n");
    ok = ok && add_picture(&writer, "proofs.png", &writer.proofs.sheet, 0, error) &&
         add_file(&writer, list_name, writer.list, error);
    for (int i = 0; i < plates->threads; i++)
        hg_arena_free(&writer.bands[i].memory);
    hg_arena_free(&writer.memory);
    return ok;
}

/* Only a name that this program could have given, so that a list which was edited takes none of the user's files. */
static void remove_if_stale(const struct hg_plate_folder *folder, const char *name)
{
    const size_t length = strspn(name, "0123456789abcdefghijklmnopqrstuvwxyz-");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%.*s.png", folder->path, (int)length, name);
    bool is_stale = strspn(name, "0123456789") == 2 && strncmp(name + length, ".png\"", strlen(".png\"")) == 0;
    for (size_t i = 0; i < folder->file_count; i++)
        is_stale &= strcmp(folder->files[i].name, path) != 0;
    if (is_stale)
        unlink(path);
}

bool hg_plate_folder_commit(struct hg_plate_folder *folder, struct hg_error *error)
{
    char earlier[MOST_LIST_BYTES] = "";
    FILE *list = folder->file_count ? fopen(folder->files[folder->file_count - 1].target, "re") : NULL;
    if (list) {
        earlier[fread(earlier, 1, sizeof earlier - 1, list)] = '\0';
        (void)fclose(list);
    }

    for (size_t i = 0; i < folder->file_count; i++)
        if (!hg_output_commit(&folder->files[i], error))
            return false;
    for (const char *entry = strstr(earlier, file_key); entry; entry = strstr(entry + 1, file_key))
        remove_if_stale(folder, entry + strlen(file_key));
    folder->is_new = false;
    return true;
}

void hg_plate_folder_discard(struct hg_plate_folder *folder)
{
    for (size_t i = 0; i < folder->file_count; i++)
        hg_output_discard(&folder->files[i]);
    if (folder->is_new)
        rmdir(folder->path);
}
