#include "viewer/edit/removal.h"

#include "mesh/omit.h"
#include "paint/base_colour.h"

#include <string.h>

/* An [object] section cannot name an input, so each of its objects gets one. */
static struct hg_names names_for_sections(const struct hg_tableau *tableau, const char *piece)
{
    struct hg_names names = *piece ? (struct hg_names){0} : hg_input_pieces(tableau);
    if (*piece)
        hg_names_add(&names, piece, tableau->arena);
    return names;
}

/* Hiding adds this to the objects that a section already leaves out. */
static const char and_all[] = ", *";

/* What `omit` is once a piece is shown again; NULL for nothing. */
static const char *shown_again(const char *omitted, struct hg_arena *arena)
{
    const size_t length = omitted ? strlen(omitted) : 0;
    if (length > strlen(and_all) && strcmp(omitted + length - strlen(and_all), and_all) == 0)
        return hg_arena_text(arena, omitted, length - strlen(and_all));
    return omitted && strcmp(omitted, "*") != 0 ? omitted : NULL;
}

bool hg_piece_is_hidden(const struct hg_tableau *tableau, const char *piece)
{
    const struct hg_names names = names_for_sections(tableau, piece);
    for (size_t i = 0; i < names.list.count; i++) {
        const struct hg_section section = hg_object_section(names.list.items[i], tableau->arena);
        const char *omitted = hg_document_get(tableau->document, section, hg_omit_options->name);
        if (shown_again(omitted, tableau->arena) == omitted)
            return false;
    }
    return names.list.count > 0;
}

void hg_piece_hide(const struct hg_tableau *tableau, const char *piece, bool is_hidden)
{
    const struct hg_names names = names_for_sections(tableau, piece);
    for (size_t i = 0; i < names.list.count; i++) {
        const struct hg_section section = hg_object_section(names.list.items[i], &tableau->document->memory);
        const char *own =
            shown_again(hg_document_get(tableau->document, section, hg_omit_options->name), tableau->arena);
        const char *all = own ? hg_arena_format(tableau->arena, "%s%s", own, and_all) : "*";
        hg_document_set(tableau->document, section, hg_omit_options->name, is_hidden ? all : own);
        hg_document_prune(tableau->document, section);
    }
}

static bool is_going(const struct hg_tableau *tableau, const char *pattern, const char *piece, const bool *is_marked)
{
    return pattern && ((*piece && hg_is_within(pattern, piece)) || hg_names_only(tableau, pattern, is_marked));
}

static bool check_deleting(const struct hg_tableau *tableau, const char *piece, const bool *is_marked,
                           struct hg_error *error)
{
    const struct hg_span_list models = hg_sections_named(tableau->document, "model", NULL, tableau->arena);
    for (size_t i = 0; i < models.count; i++)
        if (hg_span_value(tableau->document, models.items[i], "scatter") &&
            is_going(tableau, hg_span_value(tableau->document, models.items[i], "stand-on"), piece, is_marked))
            return hg_fail(error, "'%s' is scattered over it; delete that first, or hide this",
                           hg_span_piece(tableau->document, models.items[i], tableau->arena));
    return hg_pieces_within(tableau, NULL).list.count > 1 || hg_fail(error, "a scene needs a model; add another first");
}

static bool names_only_materials(const struct hg_scene *scene, const char *pattern, const bool *is_marked)
{
    bool names_any = false;
    for (size_t i = 0; i < scene->part_count; i++) {
        const struct hg_part *part = &scene->parts[i];
        const bool is_named = hg_names_material(pattern, &scene->materials[part->material]) ||
                              (part->has_back && hg_names_material(pattern, &scene->materials[part->back]));
        if (is_named && !is_marked[part->object])
            return false;
        names_any |= is_named;
    }
    return names_any;
}

static void prune_materials(const struct hg_tableau *tableau, const bool *is_marked)
{
    const struct hg_span_list sections = hg_sections_named(tableau->document, "material", NULL, tableau->arena);
    for (size_t i = 0; i < sections.count; i++)
        if (names_only_materials(tableau->scene, hg_span_piece(tableau->document, sections.items[i], tableau->arena),
                                 is_marked))
            hg_document_cut(tableau->document, sections.items[i].first, sections.items[i].count);
}

static void prune_omissions(const struct hg_tableau *tableau, const bool *is_marked)
{
    const char *rest = hg_document_get(tableau->document, HG_SCENE_SECTION, hg_omit_options->name);
    const char *kept = NULL;
    bool has_changed = false;
    for (; rest && *(rest += strspn(rest, ", ")); rest += strcspn(rest, ",")) {
        const char *pattern = hg_arena_text(tableau->arena, rest, strcspn(rest, ","));
        bool *is_named = hg_no_marks(tableau);
        bool stays = !is_named || !hg_mark_objects(tableau->scene, pattern, "", is_named, &(struct hg_error){0});
        for (size_t i = 0; !stays && i < tableau->scene->object_count; i++)
            stays = is_named[i] && !is_marked[i];
        if (stays)
            kept = kept ? hg_arena_format(tableau->arena, "%s, %s", kept, pattern) : pattern;
        has_changed |= !stays;
    }
    if (has_changed)
        hg_document_set(tableau->document, HG_SCENE_SECTION, hg_omit_options->name, kept);
}

bool hg_piece_delete(const struct hg_tableau *tableau, const char *piece, struct hg_error *error)
{
    struct hg_document *document = tableau->document;
    if (!hg_piece_is_whole(tableau, piece)) {
        hg_piece_hide(tableau, piece, true);
        return true;
    }
    bool *is_marked = hg_no_marks(tableau);
    if (!hg_arena_ok(tableau->arena, error))
        return false;
    hg_piece_mark(tableau, piece, is_marked);
    if (!check_deleting(tableau, piece, is_marked, error))
        return false;

    for (const char *const *kind = HG_CHOICES("object", "key", "model", "input"); *kind; kind++) {
        const struct hg_span_list sections = hg_sections_named(document, *kind, NULL, tableau->arena);
        for (const struct hg_line_span *lines = sections.items; lines && lines < sections.items + sections.count;
             lines++) {
            const char *name = hg_span_piece(document, *lines, tableau->arena);
            if (strcmp(*kind, "object") == 0 ? is_going(tableau, name, piece, is_marked) : strcmp(name, piece) == 0)
                hg_document_cut(document, lines->first, lines->count);
            else if (is_going(tableau, hg_span_value(document, *lines, "stand-on"), piece, is_marked))
                hg_document_set_within(document, lines->first, lines->count, "stand-on", NULL);
        }
    }
    if (tableau->scene) {
        prune_materials(tableau, is_marked);
        prune_omissions(tableau, is_marked);
    }
    return hg_arena_ok(tableau->arena, error);
}
