#include "viewer/edit/pieces.h"

#include "formats/scene/models.h"

#include <string.h>

const char *hg_span_value(const struct hg_document *document, struct hg_line_span lines, const char *key)
{
    for (size_t i = lines.first + lines.count; i-- > lines.first;) {
        const struct hg_scene_line *line = document->draft.lines[i];
        if (line->key && strcmp(line->key, key) == 0)
            return line->value;
    }
    return NULL;
}

const char *hg_span_piece(const struct hg_document *document, struct hg_line_span lines, struct hg_arena *arena)
{
    const struct hg_section section = document->draft.lines[lines.first]->section;
    const char *file = hg_span_value(document, lines, "file");
    const char *source = file ? file : hg_span_value(document, lines, "prop");
    if (strcmp(section.kind, "input") == 0)
        return HG_INPUT_PIECE;
    return !*section.name && source ? hg_model_name(source, arena) : section.name;
}

/* Comments and blanks at a section's end go with the next one. */
struct hg_span_list hg_sections_named(const struct hg_document *document, const char *kind, const char *name,
                                      struct hg_arena *arena)
{
    struct hg_span_list found = {0};
    size_t end = 0;
    for (size_t i = document->draft.count; i-- > 0;) {
        const struct hg_scene_line *line = document->draft.lines[i];
        end = end || !(line->key || line->is_heading) ? end : i + 1;
        if (!line->is_heading)
            continue;
        const struct hg_line_span lines = {i, end - i};
        if (strcmp(line->section.kind, kind) == 0 &&
            (!name || strcmp(hg_span_piece(document, lines, arena), name) == 0))
            HG_PUSH(arena, &found, lines);
        end = 0;
    }
    return found;
}

static struct hg_names list_models(const struct hg_tableau *tableau)
{
    struct hg_names names = {0};
    const struct hg_span_list models = hg_sections_named(tableau->document, "model", NULL, tableau->arena);
    for (size_t i = models.count; i-- > 0;)
        hg_names_add(&names, hg_span_piece(tableau->document, models.items[i], tableau->arena), tableau->arena);
    return names;
}

static bool has_one_input(const struct hg_tableau *tableau)
{
    return hg_sections_named(tableau->document, "input", NULL, tableau->arena).count == 1;
}

bool hg_is_within(const char *name, const char *piece)
{
    const size_t length = strlen(piece);
    return strncmp(name, piece, length) == 0 && (name[length] == '/' || !name[length]);
}

/* The name up to the end of the first word after `skipped` letters. */
static const char *start_of(const char *name, size_t skipped, struct hg_arena *arena)
{
    skipped += strspn(name + skipped, "/");
    return hg_arena_text(arena, name, skipped + strcspn(name + skipped, "/"));
}

static bool is_of_model(const char *name, const struct hg_names *models, struct hg_arena *arena)
{
    for (size_t length = strcspn(name, "/");; length += 1 + strcspn(name + length + 1, "/")) {
        if (hg_names_find(models, hg_arena_text(arena, name, length)) != HG_NONE)
            return true;
        if (!name[length])
            return false;
    }
}

struct hg_names hg_input_pieces(const struct hg_tableau *tableau)
{
    const struct hg_names models = list_models(tableau);
    struct hg_names pieces = {0};
    for (size_t i = 0; tableau->scene && i < tableau->scene->object_count; i++) {
        const char *name = tableau->scene->objects[i].name;
        if (*name && !is_of_model(name, &models, tableau->arena))
            hg_names_add(&pieces, start_of(name, 0, tableau->arena), tableau->arena);
    }
    return pieces;
}

static struct hg_names outermost_pieces(const struct hg_tableau *tableau)
{
    const struct hg_names models = list_models(tableau);
    const size_t input_count = hg_sections_named(tableau->document, "input", NULL, tableau->arena).count;
    struct hg_names pieces = input_count > 1 ? hg_input_pieces(tableau) : (struct hg_names){0};
    if (input_count == 1)
        hg_names_add(&pieces, HG_INPUT_PIECE, tableau->arena);
    for (size_t i = 0; i < models.list.count; i++)
        hg_names_add(&pieces, models.list.items[i], tableau->arena);
    return pieces;
}

/* An input's only object is the input itself. */
struct hg_names hg_pieces_within(const struct hg_tableau *tableau, const char *piece)
{
    if (!piece)
        return outermost_pieces(tableau);
    struct hg_names pieces = *piece ? (struct hg_names){0} : hg_input_pieces(tableau);
    for (size_t i = 0; *piece && tableau->scene && i < tableau->scene->object_count; i++) {
        const char *name = tableau->scene->objects[i].name;
        if (hg_is_within(name, piece) && name[strlen(piece)])
            hg_names_add(&pieces, start_of(name, strlen(piece), tableau->arena), tableau->arena);
    }
    bool is_one_object = false;
    for (size_t i = 0; !*piece && pieces.list.count == 1 && i < tableau->scene->object_count; i++)
        is_one_object |= strcmp(tableau->scene->objects[i].name, pieces.list.items[0]) == 0;
    return is_one_object ? (struct hg_names){0} : pieces;
}

bool hg_piece_is_whole(const struct hg_tableau *tableau, const char *piece)
{
    return hg_sections_named(tableau->document, *piece ? "model" : "input", piece, tableau->arena).count > 0;
}

const char *hg_piece_parent(const struct hg_tableau *tableau, const char *piece)
{
    const char *slash = strrchr(piece, '/');
    if (hg_piece_is_whole(tableau, piece))
        return NULL;
    while (slash && slash > piece && slash[-1] == '/')
        slash--;
    if (slash && slash > piece)
        return hg_arena_text(tableau->arena, piece, (size_t)(slash - piece));
    return has_one_input(tableau) ? HG_INPUT_PIECE : NULL;
}

/* With one piece chosen, a click on its neighbour chooses that, and does not go back out. */
const char *hg_piece_choose(const struct hg_tableau *tableau, const char *object, const char *chosen)
{
    const char *beside = chosen ? hg_piece_parent(tableau, chosen) : NULL;
    const char *piece = object;
    for (const char *parent = NULL; (parent = hg_piece_parent(tableau, piece)); piece = parent) {
        const bool goes_in = (chosen && strcmp(parent, chosen) == 0) || (beside && strcmp(parent, beside) == 0);
        if (goes_in && hg_pieces_within(tableau, parent).list.count > 0)
            break;
    }
    return piece;
}

void hg_piece_mark(const struct hg_tableau *tableau, const char *piece, bool *is_marked)
{
    const struct hg_names models = *piece ? (struct hg_names){0} : list_models(tableau);
    for (size_t i = 0; tableau->scene && i < tableau->scene->object_count; i++) {
        const char *name = tableau->scene->objects[i].name;
        is_marked[i] |= *piece ? hg_is_within(name, piece) : !is_of_model(name, &models, tableau->arena);
    }
}

struct hg_span_list hg_piece_sections(const struct hg_tableau *tableau, const char *piece)
{
    const struct hg_span_list own =
        hg_sections_named(tableau->document, *piece ? "model" : "input", piece, tableau->arena);
    return own.count ? own
                     : hg_sections_named(tableau->document, "object", hg_object_section(piece, tableau->arena).name,
                                         tableau->arena);
}

const char *hg_piece_value(const struct hg_tableau *tableau, const char *piece, const char *key)
{
    const struct hg_span_list sections = hg_piece_sections(tableau, piece);
    const char *value = NULL;
    for (size_t i = 0; i < sections.count && !value; i++)
        value = hg_span_value(tableau->document, sections.items[i], key);
    return value;
}

bool hg_names_only(const struct hg_tableau *tableau, const char *pattern, const bool *is_marked)
{
    bool names_any = false;
    for (size_t i = 0; tableau->scene && i < tableau->scene->object_count; i++) {
        const bool is_named = hg_names_object(pattern, tableau->scene->objects[i].name);
        if (is_named && !is_marked[i])
            return false;
        names_any |= is_named;
    }
    return names_any;
}

static const char *const standing_kinds[] = {"input", "model", "object"};

bool *hg_no_marks(const struct hg_tableau *tableau)
{
    return HG_NEW(tableau->arena, bool, tableau->scene ? tableau->scene->object_count + 1 : 1);
}

/* What lies within a moving piece goes along by itself, unless it has a place of its own. */
static bool add_rider(const struct hg_tableau *tableau, struct hg_line_span lines, bool *is_moving,
                      struct hg_names *riders)
{
    const char *support = hg_span_value(tableau->document, lines, "stand-on");
    const char *name = support ? hg_span_piece(tableau->document, lines, tableau->arena) : NULL;
    if (!name || hg_names_find(riders, name) != HG_NONE || !hg_names_only(tableau, support, is_moving) ||
        (hg_names_only(tableau, name, is_moving) && !hg_span_value(tableau->document, lines, "at")))
        return false;
    hg_names_add(riders, name, tableau->arena);
    hg_piece_mark(tableau, name, is_moving);
    return !tableau->arena->failed;
}

struct hg_names hg_piece_riders(const struct hg_tableau *tableau, const char *piece)
{
    struct hg_names found = {0};
    struct hg_names riders = {0};
    bool *is_moving = hg_no_marks(tableau);
    if (!is_moving)
        return riders;
    hg_names_add(&found, piece, tableau->arena);
    hg_piece_mark(tableau, piece, is_moving);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (size_t k = 0; k < HG_COUNT(standing_kinds); k++) {
            const struct hg_span_list sections =
                hg_sections_named(tableau->document, standing_kinds[k], NULL, tableau->arena);
            for (size_t i = 0; i < sections.count; i++)
                has_grown |= add_rider(tableau, sections.items[i], is_moving, &found);
        }
    }
    for (size_t i = 1; i < found.list.count; i++)
        hg_names_add(&riders, found.list.items[i], tableau->arena);
    return riders;
}
