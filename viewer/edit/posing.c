#include "viewer/edit/posing.h"

#include "base/words.h"
#include "formats/text/text.h"
#include "stages/planner/registry.h"

#include <fnmatch.h>
#include <string.h>

/* Lines of the document, from a heading on. */
struct text_span {
    size_t first, count;
};

static bool has_key(const struct hg_scene_line *line, const char *key)
{
    return line->key && strcmp(line->key, key) == 0;
}

static struct text_span section_around(struct hg_draft draft, size_t line)
{
    struct text_span span = {line, 1};
    while (span.first > 0 && !draft.lines[span.first]->is_heading)
        span.first--;
    while (span.first + span.count < draft.count && !draft.lines[span.first + span.count]->is_heading)
        span.count++;
    return span;
}

static const char *value_in(struct hg_draft draft, struct text_span span, const char *key)
{
    for (size_t i = span.first + span.count; i-- > span.first;)
        if (has_key(draft.lines[i], key))
            return draft.lines[i]->value;
    return NULL;
}

/* Of the object that an [input] or a [model] with this line makes, if that is one sheet. */
static const char *name_given(struct hg_draft draft, size_t line, struct hg_arena *arena)
{
    const struct hg_section section = draft.lines[line]->section;
    const char *file = value_in(draft, section_around(draft, line), "file");
    if (strcmp(section.kind, "model") == 0 && *section.name)
        return section.name;
    return file ? hg_object_name(file, "paper", arena) : "";
}

/* How a line's section bears on a sheet. The strongest is last. */
enum bearing { NOT_AT_ALL, AS_SCENE, AS_MODEL, AS_OBJECT };

static enum bearing bearing_of(struct hg_sheet_keys sheet, size_t line, bool *is_own)
{
    const struct hg_section section = sheet.document->draft.lines[line]->section;
    struct hg_arena scratch = {0};
    const bool is_model = strcmp(section.kind, "model") == 0;
    const char *name = is_model ? name_given(sheet.document->draft, line, &scratch) : section.name;
    const bool is_named = strcmp(name, sheet.object) == 0;
    const bool matches = is_named || fnmatch(name, sheet.object, FNM_LEADING_DIR) == 0;
    hg_arena_free(&scratch);

    const bool is_scene = strcmp(section.kind, "scene") == 0;
    *is_own = sheet.is_alone || (is_named && !is_scene);
    if (is_scene || !matches)
        return is_scene ? AS_SCENE : NOT_AT_ALL;
    return is_model ? AS_MODEL : AS_OBJECT;
}

/* The line whose value of a key wins for the sheet; else the count. */
static size_t winning_line(struct hg_sheet_keys sheet, const char *key, bool *is_own)
{
    const struct hg_draft draft = sheet.document->draft;
    size_t found = draft.count;
    enum bearing strongest = AS_SCENE;
    *is_own = false;
    for (size_t i = 0; i < draft.count; i++) {
        bool is_this_own = false;
        const enum bearing bearing = has_key(draft.lines[i], key) ? bearing_of(sheet, i, &is_this_own) : NOT_AT_ALL;
        if (bearing >= strongest) {
            strongest = bearing;
            found = i;
            *is_own = is_this_own;
        }
    }
    return found;
}

/* In the line that has the say, so that no dead one is left, unless that is for other sheets too. */
static void set_key(struct hg_sheet_keys sheet, const char *key, const char *value)
{
    bool is_own = false;
    const size_t line = winning_line(sheet, key, &is_own);
    if (is_own)
        hg_document_set_within(sheet.document, line, 1, key, value);
    else
        hg_document_set(sheet.document, hg_object_section(sheet.object, &sheet.document->memory), key, value);
}

/* How far a hinge can turn depends on the opening and on the other hinges, so any edit might take one too far. */
static void keep_stops(struct hg_sheet_keys sheet)
{
    struct hg_arena scratch = {0};
    set_key(sheet, "hinges-stop", hg_sheet_hinges(sheet, &scratch).count ? "yes" : NULL);
    hg_arena_free(&scratch);

    hg_document_prune(sheet.document, hg_object_section(sheet.object, &sheet.document->memory));
}

double hg_sheet_number(struct hg_sheet_keys sheet, const char *key)
{
    bool is_own = false;
    const size_t line = winning_line(sheet, key, &is_own);
    const char *text = line < sheet.document->draft.count ? sheet.document->draft.lines[line]->value : "";
    double number = 0;
    return hg_scan_number(&text, false, &number) ? number : (double)NAN;
}

void hg_sheet_open(struct hg_sheet_keys sheet, double degrees)
{
    hg_document_set(sheet.document, hg_object_section(sheet.object, &sheet.document->memory), "folded", NULL);
    set_key(sheet, "open", hg_arena_format(&sheet.document->memory, "%g", degrees));
    keep_stops(sheet);
}

/* In the object's section, so that the file need not be read again. */
void hg_sheet_fold(struct hg_sheet_keys sheet, double per_cent)
{
    if (hg_sheet_number(sheet, "open") > 0)
        set_key(sheet, "open", "0");
    hg_document_set(sheet.document, hg_object_section(sheet.object, &sheet.document->memory), "folded",
                    hg_arena_format(&sheet.document->memory, "%g", per_cent));
    keep_stops(sheet);
}

struct hg_written_hinges hg_sheet_hinges(struct hg_sheet_keys sheet, struct hg_arena *arena)
{
    const struct hg_draft draft = sheet.document->draft;
    struct hg_written_hinges hinges = {0};
    struct hg_error ignored = {0}; /* meshscene tells of it */
    for (size_t i = 0; i < draft.count; i++) {
        struct hg_written_hinge hinge = {.line = i};
        if (!has_key(draft.lines[i], "hinge") || bearing_of(sheet, i, &hinge.is_own) == NOT_AT_ALL)
            continue;
        for (const char *at = draft.lines[i]->value; *at && hg_hinge_scan(&at, &hinge.request, &ignored);) {
            hinge.start = hinge.end;
            hinge.end = (size_t)(at - draft.lines[i]->value);
            HG_PUSH(arena, &hinges, hinge);
        }
    }
    return hinges;
}

static void replace_word(struct hg_document *document, const struct hg_written_hinge *hinge, const char *word)
{
    const char *old = document->draft.lines[hinge->line]->value;
    const char *text = hg_arena_format(&document->memory, "%.*s%s%s%s", (int)hinge->start, old, word, *word ? " " : "",
                                       old + hinge->end);
    size_t length = strlen(text);
    while (length > 0 && hg_is_blank(text[length - 1]))
        length--;
    hg_document_set_within(document, hinge->line, 1, "hinge",
                           length ? hg_arena_text(&document->memory, text, length) : NULL);
}

void hg_sheet_remove_hinge(struct hg_sheet_keys sheet, const struct hg_written_hinge *hinge)
{
    replace_word(sheet.document, hinge, "");
    keep_stops(sheet);
}

static bool find_written(struct hg_sheet_keys sheet, const struct hg_springs *springs, struct hg_hinge hinge,
                         struct hg_written_hinge *written)
{
    struct hg_arena scratch = {0};
    struct hg_error ignored = {0};
    const struct hg_written_hinges hinges = hg_sheet_hinges(sheet, &scratch);
    bool is_found = false;
    for (size_t i = hinges.count; i-- > 0 && !is_found;) {
        struct hg_hinge other = {0};
        *written = hinges.items[i];
        is_found = written->is_own && hg_hinge_find(springs, &written->request, &other, &ignored) &&
                   other.bend == hinge.bend && other.hand == hinge.hand;
    }
    hg_arena_free(&scratch);
    return is_found;
}

double hg_sheet_angle(struct hg_sheet_keys sheet, const struct hg_springs *springs, struct hg_hinge hinge)
{
    struct hg_written_hinge written;
    return find_written(sheet, springs, hinge, &written) ? written.request.degrees[0] : 0;
}

/* The crease stays as it was written, and so does the angle that an animation ends on. */
static void change_angle(struct hg_document *document, const struct hg_written_hinge *hinge, double degrees)
{
    const char *old = document->draft.lines[hinge->line]->value + hinge->start;
    const int crease = (int)strcspn(old, ":");
    const char *ending = old + crease + 1 + strcspn(old + crease + 1, ": \t");
    const int ending_length = (int)strcspn(ending, " \t");
    const char *word = hg_arena_format(&document->memory, "%.*s:%g%.*s", crease, old, degrees, ending_length, ending);
    replace_word(document, hinge, degrees != 0 || ending_length > 0 ? word : "");
}

static void add_hinge(struct hg_sheet_keys sheet, const struct hg_bend *bend, int hand, double degrees)
{
    const struct hg_section own = hg_object_section(sheet.object, &sheet.document->memory);
    const char *others = hg_document_get(sheet.document, own, "hinge");
    hg_document_set(sheet.document, own, "hinge",
                    hg_arena_format(&sheet.document->memory, "%s%s%u-%u:%g", others ? others : "", others ? " " : "",
                                    bend->vertices[hand], bend->vertices[1 - hand], degrees));
}

void hg_sheet_turn(struct hg_sheet_keys sheet, const struct hg_springs *springs, struct hg_hinge hinge, double degrees)
{
    struct hg_written_hinge written;
    degrees = round(hg_clamp(degrees, -360, 360) * 10) / 10 + 0.0;
    if (find_written(sheet, springs, hinge, &written))
        change_angle(sheet.document, &written, degrees);
    else if (degrees != 0)
        add_hinge(sheet, &springs->bends.items[hinge.bend], hinge.hand, degrees);
    else
        return;
    keep_stops(sheet);
}

/* The section that reads the sheet's pattern; of no lines if there is none. */
static struct text_span source_of(struct hg_sheet_keys sheet)
{
    const struct hg_draft draft = sheet.document->draft;
    struct hg_arena scratch = {0};
    struct text_span found = {0};
    for (size_t i = 0; i < draft.count && found.count == 0; i++)
        if (has_key(draft.lines[i], "file") && hg_source_of(draft.lines[i]->value) == &hg_oripa2mesh &&
            strcmp(name_given(draft, i, &scratch), sheet.object) == 0)
            found = section_around(draft, i);
    hg_arena_free(&scratch);
    return found;
}

struct hg_process hg_sheet_reader(struct hg_sheet_keys sheet, const char *option, struct hg_arena *arena)
{
    const struct hg_draft draft = sheet.document->draft;
    const struct text_span source = source_of(sheet);
    struct hg_process process = {0};
    if (source.count == 0)
        return process;

    HG_PUSH(arena, &process.words, hg_oripa2mesh.name);
    for (size_t i = source.first; i < source.first + source.count; i++) {
        const struct hg_scene_line *line = draft.lines[i];
        if (line->key && !has_key(line, "state") && hg_tables_find(hg_oripa2mesh.options, line->key))
            HG_PUSH(arena, &process.words, hg_arena_format(arena, "--%s=%s", line->key, line->value));
    }
    HG_PUSH(arena, &process.words, option);
    HG_PUSH(arena, &process.words, value_in(draft, source, "file"));
    return process;
}

struct hg_bignum hg_sheet_state(struct hg_sheet_keys sheet, struct hg_arena *arena)
{
    const char *text = value_in(sheet.document->draft, source_of(sheet), "state");
    struct hg_bignum state = {0};
    return text && hg_bignum_parse(text, arena, &state) ? state : (struct hg_bignum){0};
}

void hg_sheet_set_state(struct hg_sheet_keys sheet, struct hg_bignum state)
{
    const struct text_span source = source_of(sheet);
    if (source.count > 0)
        hg_document_set_within(sheet.document, source.first, source.count, "state",
                               state.count ? hg_bignum_text(state, &sheet.document->memory) : NULL);
}

struct hg_bignum hg_reported_states(const char *report, struct hg_arena *arena)
{
    static const char label[] = "\"states\": \"";
    const char *found = strstr(report, label);
    const char *digits = found ? found + strlen(label) : "";
    struct hg_bignum count = {0};
    return hg_bignum_parse(hg_arena_text(arena, digits, strcspn(digits, "\"")), arena, &count) ? count
                                                                                               : (struct hg_bignum){0};
}
