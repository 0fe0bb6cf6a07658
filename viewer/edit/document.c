#include "viewer/edit/document.h"

#include "base/words.h"
#include "formats/text/ini.h"
#include "paint/palette.h"
#include "stages/planner/styles.h"
#include "viewer/edit/paths.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

bool hg_key_is_path(const char *key, const char *value)
{
    const struct hg_option *option = hg_scene_option(key);
    return strcmp(key, "file") == 0 || strcmp(key, HG_LIBRARY_KEY) == 0 ||
           (option && option->type == &hg_option_palette && hg_palette_is_file(value)) ||
           (option && option->type == &hg_option_image && hg_option_choice_index(option, value) < 0);
}

/* Blanks at a value's ends would be cut off without the quotes. */
static const char *spell(const char *key, const char *value, const char *folder, struct hg_arena *arena)
{
    if (folder && hg_key_is_path(key, value)) {
        value = hg_path_from(folder, value, arena);
        value = hg_key_is_path(key, value) ? value : hg_arena_format(arena, "./%s", value);
    }
    const char *quote = !*value || hg_is_blank(*value) || hg_is_blank(value[strlen(value) - 1]) ? "\"" : "";
    return hg_arena_format(arena, "%s = %s%s%s", key, quote, value, quote);
}

static void describe_lines(const struct hg_ini *ini, struct hg_scene_line *lines, size_t count, struct hg_arena *arena)
{
    for (size_t s = 0; s < ini->sections.count; s++) {
        const struct hg_ini_section *section = &ini->sections.items[s];
        const size_t end = s + 1 < ini->sections.count ? section[1].line - 1 : count;
        lines[section->line - 1].is_heading = true;
        for (size_t i = section->line - 1; i < end; i++)
            lines[i].section = (struct hg_section){section->kind, section->name};
        for (size_t i = 0; i < section->entries.count; i++) {
            const struct hg_ini_entry *entry = &section->entries.items[i];
            lines[entry->line - 1].key = entry->key;
            lines[entry->line - 1].value =
                hg_key_is_path(entry->key, entry->value)
                    ? hg_absolute_path(hg_file_relative(&ini->file, entry->value, arena), arena)
                    : entry->value;
        }
    }
}

static bool read_scene(struct hg_document *document, const char *path, struct hg_error *error)
{
    struct hg_arena *arena = &document->memory;
    struct hg_file file;
    struct hg_text text;
    struct hg_ini ini;
    if (!hg_file_read(path, arena, &file, error) || !hg_text_open(&file, arena, &text, error) ||
        !hg_ini_read(path, arena, &ini, error))
        return false;

    HG_LIST(struct hg_scene_line) lines = {0};
    for (const char *line = text.next; line && *line;) {
        const char *end = strchrnul(line, '\n');
        HG_PUSH(arena, &lines,
                (struct hg_scene_line){hg_arena_text(arena, line, (size_t)(end - line)), .section = {"", ""},
                                       .folder = document->folder});
        line = *end ? end + 1 : NULL;
    }
    const struct hg_scene_line **pointers = HG_NEW(arena, const struct hg_scene_line *, lines.count);
    if (!hg_arena_ok(arena, error))
        return false;
    if (ini.sections.count > 0) {
        const struct hg_ini_section *last = &ini.sections.items[ini.sections.count - 1];
        if (!lines.items ||
            (last->entries.count ? last->entries.items[last->entries.count - 1].line : last->line) > lines.count)
            return hg_fail(error, "%s: changed while it was being read; open it again", path);
        describe_lines(&ini, lines.items, lines.count, arena);
    }

    for (size_t i = 0; i < lines.count; i++)
        pointers[i] = &lines.items[i];
    document->draft = (struct hg_draft){pointers, lines.count};
    return true;
}

bool hg_document_open(struct hg_document *document, const char *path, struct hg_error *error)
{
    if (access(path, R_OK) != 0)
        return hg_fail(error, "%s: cannot open: %s", path, strerror(errno));

    const struct hg_document old = *document;
    document->folder = hg_folder_of(path, &document->memory);
    document->draft = (struct hg_draft){0};
    if (hg_source_of(path) != &hg_meshscene)
        hg_document_set(document, (struct hg_section){"input", ""}, "file", hg_absolute_path(path, &document->memory));
    if ((hg_source_of(path) != &hg_meshscene || read_scene(document, path, error)) &&
        hg_arena_ok(&document->memory, error))
        return true;

    document->folder = old.folder;
    document->draft = old.draft;
    return false;
}

void hg_document_free(struct hg_document *document)
{
    hg_arena_free(&document->memory);
    *document = (struct hg_document){0};
}

bool hg_line_is_in(const struct hg_scene_line *line, struct hg_section section)
{
    return strcmp(line->section.kind, section.kind) == 0 &&
           (strcmp(section.kind, "scene") == 0 || strcmp(line->section.name, section.name) == 0);
}

/* The number of the last line in the section that has this key, or for NULL, that is no comment. Else the count. */
static size_t find_last(struct hg_draft draft, struct hg_section section, const char *key)
{
    for (size_t i = draft.count; i-- > 0;) {
        const struct hg_scene_line *line = draft.lines[i];
        if (hg_line_is_in(line, section) &&
            (key ? line->key && strcmp(line->key, key) == 0 : line->key || line->is_heading))
            return i;
    }
    return draft.count;
}

const char *hg_document_get(const struct hg_document *document, struct hg_section section, const char *key)
{
    const size_t at = find_last(document->draft, section, key);
    return at < document->draft.count ? document->draft.lines[at]->value : NULL;
}

/* Puts a line, if there is one, in place of `removed` lines. */
static void splice(struct hg_document *document, size_t at, size_t removed, const struct hg_scene_line *line)
{
    const struct hg_draft old = document->draft;
    const size_t added = line != NULL;
    const struct hg_scene_line **lines = HG_NEW(&document->memory, const struct hg_scene_line *, old.count + 1);
    line = line ? hg_arena_copy(&document->memory, line, sizeof *line) : NULL;
    if (document->memory.failed)
        return;

    lines[at] = line;
    for (size_t i = 0; i < old.count; i++)
        if (i < at || i >= at + removed)
            lines[i < at ? i : i - removed + added] = old.lines[i];
    document->draft = (struct hg_draft){lines, old.count - removed + added};
}

static const char *keep(struct hg_document *document, const char *text)
{
    return hg_arena_text(&document->memory, text, strlen(text));
}

static void add_section(struct hg_document *document, struct hg_section section)
{
    const struct hg_draft draft = document->draft;
    if (draft.count > 0 && *draft.lines[draft.count - 1]->text)
        splice(document, draft.count, 0, &(struct hg_scene_line){"", .section = draft.lines[draft.count - 1]->section});

    const char *heading =
        hg_arena_format(&document->memory, "[%s%s%s]", section.kind, *section.name ? " " : "", section.name);
    splice(document, document->draft.count, 0,
           &(struct hg_scene_line){
               heading, {keep(document, section.kind), keep(document, section.name)}, .is_heading = true});
}

static void remove_key(struct hg_document *document, struct hg_section section, const char *key)
{
    for (size_t at = 0;
         !document->memory.failed && (at = find_last(document->draft, section, key)) < document->draft.count;)
        splice(document, at, 1, NULL);
}

/* In place of a line, whose comment it keeps, or else after it. */
static void put_key(struct hg_document *document, size_t at, bool replaces, const char *key, const char *value)
{
    const struct hg_scene_line *found = document->draft.lines[at];
    const char *comment = replaces ? strstr(found->text, " ;") : NULL;
    const char *text = hg_arena_format(&document->memory, "%s%s",
                                       spell(key, value, document->folder, &document->memory), comment ? comment : "");
    splice(document, replaces ? at : at + 1, replaces,
           &(struct hg_scene_line){text, found->section, false, keep(document, key), keep(document, value),
                                   document->folder});
}

void hg_document_set(struct hg_document *document, struct hg_section section, const char *key, const char *value)
{
    const char *old = hg_document_get(document, section, key);
    if (!value)
        remove_key(document, section, key);
    if (!value || (old && strcmp(old, value) == 0))
        return;
    if (find_last(document->draft, section, NULL) == document->draft.count)
        add_section(document, section);
    if (document->memory.failed)
        return;

    const size_t at = find_last(document->draft, section, old ? key : NULL);
    put_key(document, at, old != NULL, key, value);
}

void hg_document_set_within(struct hg_document *document, size_t first, size_t count, const char *key,
                            const char *value)
{
    const struct hg_draft whole = document->draft;
    document->draft = (struct hg_draft){whole.lines + first, count};
    hg_document_set(document, whole.lines[first]->section, key, value);

    const struct hg_draft part = document->draft;
    document->draft = whole;
    splice(document, first, count, NULL);
    for (size_t i = 0; i < part.count; i++)
        splice(document, first + i, 0, part.lines[i]);
}

void hg_document_cut(struct hg_document *document, size_t first, size_t count)
{
    const bool has_blank = first > 0 && !*document->draft.lines[first - 1]->text;
    splice(document, first - has_blank, count + has_blank, NULL);
}

void hg_document_remove(struct hg_document *document, struct hg_section section)
{
    remove_key(document, section, NULL);
}

void hg_document_prune(struct hg_document *document, struct hg_section section)
{
    for (size_t i = 0; i < document->draft.count; i++)
        if (document->draft.lines[i]->key && hg_line_is_in(document->draft.lines[i], section))
            return;
    hg_document_remove(document, section);
}

struct hg_section hg_object_section(const char *object, struct hg_arena *arena)
{
    /* A heading cannot hold these as they are, but it is a pattern. */
    char *name = hg_arena_copy(arena, object, strlen(object) + 1);
    for (char *letter = name; letter && *letter; letter++)
        if (strchr(";#\n\r", *letter) || (hg_is_blank(*letter) && (letter == name || !letter[1])))
            *letter = '?';
    return (struct hg_section){"object", name ? name : ""};
}

const char *hg_document_text(const struct hg_document *document, const char *folder, struct hg_arena *arena)
{

    struct hg_bytes text = {0};
    for (size_t i = 0; i < document->draft.count; i++) {
        const struct hg_scene_line *line = document->draft.lines[i];
        const bool is_stale =
            line->key && hg_key_is_path(line->key, line->value) && (!folder || strcmp(folder, line->folder) != 0);
        const char *comment = is_stale ? strstr(line->text, " ;") : NULL;
        hg_bytes_format(arena, &text, "%s%s\n", is_stale ? spell(line->key, line->value, folder, arena) : line->text,
                        comment ? comment : "");
    }
    return hg_bytes_string(arena, &text);
}

bool hg_drafts_equal(struct hg_draft a, struct hg_draft b)
{
    bool equal = a.count == b.count;
    for (size_t i = 0; equal && i < a.count; i++)
        equal = a.lines[i] == b.lines[i] || strcmp(a.lines[i]->text, b.lines[i]->text) == 0;
    return equal;
}
