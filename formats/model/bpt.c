#include "formats/model/bpt.h"

#include "base/words.h"
#include "curved/tessellate.h"
#include "formats/text/text.h"

#include <string.h>

enum { CUBIC_POINTS = 16, MAX_COUNT = 100000000 };

/* The numbers on a line. */
struct bpt_row {
    size_t line;
    int count; /* 0 at the end of the file */
    double numbers[CUBIC_POINTS];
};

struct bpt_reader {
    struct hg_text text;
    struct hg_arena *arena;
    struct bpt_row row; /* the next to be used */
    struct hg_bezier_list patches;
};

#define fail_on(reader, row, error, ...) \
    (hg_error_set(error, HG_FAILED, __VA_ARGS__), hg_fail_at(error, "%s:%zu", (reader)->text.name, (row)->line))
#define fail_here(reader, error, ...) fail_on(reader, &(reader)->row, error, __VA_ARGS__)

/* A comma is a decimal one only where something else parts the numbers, as in "1,5 2 0,25". */
static bool has_decimal_commas(const char *line)
{
    bool is_parted = strchr(line, ';') != NULL;
    for (const char *at = line; *at && !is_parted; at++)
        is_parted =
            at > line && at[-1] != ',' && !hg_is_blank(at[-1]) && hg_is_blank(*at) && !strchr(",", *hg_skip_blanks(at));
    return is_parted;
}

static bool split_row(const char *line, struct bpt_row *row, struct hg_error *error)
{
    static const char separators[] = " \t,;\"";
    const bool decimal_comma = has_decimal_commas(line);
    for (line += strspn(line, separators); *line; line += strspn(line, separators)) {
        const char *start = line;
        double number = 0;
        if (!hg_scan_number(&line, decimal_comma, &number) || !strchr(separators, *line))
            return hg_fail(error, "'%.*s' is not a finite number; start a comment with #", hg_quoted_length(start),
                           start);
        if (fabs(number) > HG_MAX_COORDINATE)
            return hg_fail(error, "%g is beyond the limit of 1e30; scale the model down", number);
        if (row->count < CUBIC_POINTS)
            row->numbers[row->count] = number;
        row->count += row->count < MAX_COUNT;
    }
    return true;
}

/* At the end of the file, the row keeps the number of the last line that had anything. */
static bool advance(struct bpt_reader *reader, struct hg_error *error)
{
    reader->row.count = 0;
    for (char *line; !reader->row.count && (line = hg_text_line(&reader->text, false));) {
        line[strcspn(line, "#\x1a")] = '\0';
        if (!split_row(line, &reader->row, error))
            return hg_fail_in(&reader->text, error);
        if (reader->row.count)
            reader->row.line = reader->text.line;
    }
    return true;
}

static bool is_within(double number, double most)
{
    return number >= 1 && number <= most && number == floor(number);
}

/* How many things of a kind follow, and where the file says so. */
struct tally {
    const char *things;
    size_t count, line;
};

static bool read_tally(struct bpt_reader *reader, struct tally *tally, struct hg_error *error)
{
    const struct bpt_row *row = &reader->row;
    if (row->count == 0)
        return fail_here(reader, error, "the file ends before the number of %s", tally->things);
    if (row->count > 1)
        return fail_here(reader, error, "the number of %s should stand alone here, but the line has %d numbers",
                         tally->things, row->count);
    if (!is_within(row->numbers[0], MAX_COUNT))
        return fail_here(reader, error, "the count of %s is %.10g; it must be a whole number from 1 to %d",
                         tally->things, row->numbers[0], MAX_COUNT);
    tally->count = (size_t)row->numbers[0];
    tally->line = row->line;
    return advance(reader, error);
}

static bool fail_short(const struct bpt_reader *reader, struct tally tally, size_t found, struct hg_error *error)
{
    return fail_here(reader, error, "the %s end after %zu, but line %zu calls for %zu; correct it, or add the rest",
                     tally.things, found, tally.line, tally.count);
}

static bool fail_long(const struct bpt_reader *reader, struct tally tally, struct hg_error *error)
{
    return fail_here(reader, error, "there are more %s than the %zu that line %zu calls for; correct it", tally.things,
                     tally.count, tally.line);
}

/* `may_end` says that a line of two numbers is the start of the next patch. */
static struct hg_vec3 *read_points(struct bpt_reader *reader, struct tally tally, bool may_end, struct hg_error *error)
{
    HG_LIST(struct hg_vec3) points = {0};
    const struct bpt_row *row = &reader->row;
    bool ok = true;
    while (ok && points.count < tally.count) {
        if (row->count == 0 || (may_end && row->count == 2 && is_within(row->numbers[0], HG_MAX_DEGREE) &&
                                is_within(row->numbers[1], HG_MAX_DEGREE))) {
            ok = fail_short(reader, tally, points.count, error);
        } else if (row->count != 3) {
            ok = fail_here(reader, error, "a point needs 3 numbers, x, y and z, but this line has %d", row->count);
        } else {
            HG_PUSH(reader->arena, &points, (struct hg_vec3){row->numbers[0], row->numbers[1], row->numbers[2]});
            ok = hg_arena_ok(reader->arena, error) && advance(reader, error);
        }
    }
    return ok && (row->count != 3 || fail_long(reader, tally, error)) ? points.items : NULL;
}

static bool read_patch(struct bpt_reader *reader, struct hg_error *error)
{
    const struct bpt_row *row = &reader->row;
    struct hg_bezier patch = {0};
    if (row->count != 2)
        return fail_here(reader, error, "a patch starts with its 2 degrees, such as 3 3, but this line has %d number%s",
                         row->count, row->count == 1 ? "" : "s");
    for (int i = 0; i < 2; i++) {
        if (!is_within(row->numbers[i], HG_MAX_DEGREE))
            return fail_here(reader, error, "the degree %.10g is not a whole number from 1 to %d", row->numbers[i],
                             HG_MAX_DEGREE);
        patch.degrees[i] = (int)row->numbers[i];
    }

    const char *things =
        hg_arena_format(reader->arena, "points in this patch of degrees %d and %d", patch.degrees[0], patch.degrees[1]);
    const struct tally tally = {things, (size_t)hg_bezier_point_count(&patch), row->line};
    patch.points = advance(reader, error) ? read_points(reader, tally, true, error) : NULL;
    HG_PUSH(reader->arena, &reader->patches, patch);
    return patch.points && hg_arena_ok(reader->arena, error);
}

static bool read_bpt(struct bpt_reader *reader, struct tally tally, struct hg_error *error)
{
    for (size_t i = 0; i < tally.count; i++)
        if (!(reader->row.count ? read_patch(reader, error) : fail_short(reader, tally, i, error)))
            return false;
    return reader->row.count == 0 || fail_long(reader, tally, error);
}

static bool look_up(struct bpt_reader *reader, const struct bpt_row *row, const struct hg_vec3 *points,
                    size_t point_count, struct hg_error *error)
{
    const struct hg_bezier patch = {{3, 3}, HG_NEW(reader->arena, struct hg_vec3, CUBIC_POINTS)};
    HG_PUSH(reader->arena, &reader->patches, patch);
    for (int k = 0; k < CUBIC_POINTS && !reader->arena->failed; k++) {
        if (!is_within(row->numbers[k], (double)point_count))
            return fail_on(reader, row, error, "the index %.10g names no point; they are numbered from 1 to %zu",
                           row->numbers[k], point_count);
        patch.points[k] = points[(size_t)row->numbers[k] - 1];
    }
    return hg_arena_ok(reader->arena, error);
}

static bool read_newell(struct bpt_reader *reader, struct tally tally, struct hg_error *error)
{
    HG_LIST(struct bpt_row) rows = {0};
    while (rows.count < tally.count) {
        if (reader->row.count <= 1)
            return fail_short(reader, tally, rows.count, error);
        if (reader->row.count != CUBIC_POINTS)
            return fail_here(reader, error, "a patch needs 16 indices, but this line has %d", reader->row.count);
        HG_PUSH(reader->arena, &rows, reader->row);
        if (!hg_arena_ok(reader->arena, error) || !advance(reader, error))
            return false;
    }
    if (reader->row.count == CUBIC_POINTS)
        return fail_long(reader, tally, error);

    struct tally listed = {.things = "points"};
    const struct hg_vec3 *points =
        read_tally(reader, &listed, error) ? read_points(reader, listed, false, error) : NULL;
    bool ok = points && (reader->row.count == 0 || fail_here(reader, error, "nothing should follow the last point"));
    for (size_t i = 0; ok && i < rows.count; i++)
        ok = look_up(reader, &rows.items[i], points, listed.count, error);
    return ok;
}

static bool read_patches(struct bpt_reader *reader, const char *path, struct hg_error *error)
{
    struct hg_file file;
    struct tally tally = {.things = "patches"};
    if (!hg_file_read(path, reader->arena, &file, error))
        return false;
    if (file.bytes.count == 0)
        return hg_fail(error, "%s: is empty", file.name);
    if (!hg_text_open(&file, reader->arena, &reader->text, error) || !advance(reader, error) ||
        !read_tally(reader, &tally, error))
        return false;

    /* A line of up to four numbers is more likely to be degrees or a point than what is left of 16 indices. */
    return reader->row.count > 4 ? read_newell(reader, tally, error) : read_bpt(reader, tally, error);
}

static bool build(const struct bpt_reader *reader, const char *name, double tolerance, struct hg_builder *builder,
                  struct hg_error *error)
{
    const uint32_t part = hg_builder_part(builder, name, "");
    if (hg_beziers_stand_on_z(&reader->patches))
        hg_builder_stand_on_z(builder);
    return (hg_tessellate(&reader->patches, tolerance, part, builder, error) &&
            (builder->triangles.count > 0 || hg_fail(error, "none of its patches has any area"))) ||
           hg_fail_at(error, "%s", reader->text.name);
}

bool hg_bpt_read(const char *path, double tolerance, struct hg_arena *arena, struct hg_scene *scene,
                 struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct bpt_reader reader = {.arena = &scratch, .row.line = 1};
    struct hg_builder builder = {.arena = arena};
    const bool ok = read_patches(&reader, path, error) &&
                    build(&reader, hg_object_name(path, "model", &scratch), tolerance, &builder, error);
    hg_arena_free(&scratch);
    return ok && hg_builder_finish(&builder, scene, error);
}
