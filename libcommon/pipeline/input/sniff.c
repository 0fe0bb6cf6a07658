#include "pipeline/input/sniff.h"

#include "base/encoding.h"
#include "base/geometry.h"
#include "base/words.h"
#include "pipeline/input/peek.h"
#include "stream/chunk.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

enum { CP_NUMBERS = 5, ORMAT_NUMBERS = 4 };

/* The rest of a stream's magic is there to show damage, which its reader names. */
enum { STREAM_MARK_SIZE = 4 };

static const struct {
    const char *extension;
    enum hg_file_kind kind;
} kinds[] = {{".hgs", HG_KIND_STREAM},  {".scene", HG_KIND_SCENE}, {".opx", HG_KIND_PAPER},  {".cp", HG_KIND_PAPER},
             {".ori", HG_KIND_PAPER},   {".svg", HG_KIND_PAPER},   {".fold", HG_KIND_PAPER}, {".ormat", HG_KIND_PAPER},
             {".bpt", HG_KIND_PATCHES}, {".obj", HG_KIND_OBJ},     {".stl", HG_KIND_STL},    {".ply", HG_KIND_PLY},
             {".3ds", HG_KIND_3DS},     {".gltf", HG_KIND_GLTF},   {".glb", HG_KIND_GLB}};

const char *hg_kind_extension(enum hg_file_kind kind)
{
    for (size_t i = 0; i < HG_COUNT(kinds); i++)
        if (kinds[i].kind == kind)
            return kinds[i].extension;
    return "";
}

enum hg_file_kind hg_kind_by_name(const char *path)
{
    char unpacked[NAME_MAX + 1];
    const char *name = hg_base_name(path);
    snprintf(unpacked, sizeof unpacked, "%.*s",
             (int)(strlen(name) - (hg_has_extension(name, ".gz") ? strlen(".gz") : 0)), name);
    for (size_t i = 0; i < HG_COUNT(kinds); i++)
        if (hg_has_extension(unpacked, kinds[i].extension))
            return kinds[i].kind;
    return HG_KIND_UNKNOWN;
}

/* Passes over blank lines and comments. */
static const char *skip_preamble(const char *text)
{
    for (text += strspn(text, " \t\n"); *text == '#' || *text == ';'; text += strspn(text, " \t\n"))
        text = strchrnul(text, '\n');
    return text;
}

static const char *next_line(const char *line)
{
    return skip_preamble(strchrnul(line, '\n'));
}

static bool starts_with_word(const char *line, const char *word)
{
    return strncasecmp(line, word, strlen(word)) == 0 && strchr(" \t\n", line[strlen(word)]);
}

/* How many numbers the rest of a line has; 0 if it has anything else. */
static size_t count_numbers(const char *line)
{
    for (size_t count = 0;; count++) {
        double number = 0;
        line += strspn(line, " \t,;\"");
        if (strchr("\n#", *line))
            return count;
        if (!hg_scan_number(&line, true, &number))
            return 0;
    }
}

/* Other statements may come before the first vertex. */
static bool has_obj_line(const char *line)
{
    for (; *line; line = next_line(line))
        if ((starts_with_word(line, "v") && count_numbers(line + 1) > 0) || starts_with_word(line, "mtllib"))
            return true;
    return false;
}

static bool has_any(const char *text, const char *const *words)
{
    while (*words && !strstr(text, *words))
        words++;
    return *words != NULL;
}

static enum hg_file_kind kind_of_text(const char *text)
{
    static const char *const paper_keys[] = {
        "\"lineSegments\"",   "\"@version\"",       "\"file_spec\"",        "\"vertices_coords\"",
        "\"edges_vertices\"", "\"faces_vertices\"", "\"edges_assignment\"", NULL};
    static const char *const paper_tags[] = {"<svg", ":svg", "<java", NULL};
    const char *line = skip_preamble(text);
    if (*line == '{')
        return has_any(line, paper_keys) ? HG_KIND_PAPER : HG_KIND_GLTF;
    if (*line == '<')
        return has_any(line, paper_tags) ? HG_KIND_PAPER : HG_KIND_UNKNOWN;
    if (*line == '[' && line[strcspn(line, "]{\n")] == ']')
        return HG_KIND_SCENE;
    if (starts_with_word(line, "solid"))
        return HG_KIND_STL;

    /* Only its header tells a .ormat file from OBJ with weights. */
    if (count_numbers(line) == CP_NUMBERS ||
        (*line == 'v' && count_numbers(line + 1) == ORMAT_NUMBERS && strstr(text, "ORIPA")))
        return HG_KIND_PAPER;
    if (count_numbers(line) == 1 && count_numbers(next_line(line)) > 0)
        return HG_KIND_PATCHES;
    return has_obj_line(line) ? HG_KIND_OBJ : HG_KIND_UNKNOWN;
}

static enum hg_file_kind kind_of_binary(struct hg_bytes bytes)
{
    if (hg_bytes_start_with(bytes, "glTF", strlen("glTF")))
        return HG_KIND_GLB;

    /* Its main chunk holds first the version or the editor's data. */
    enum { CHUNK_HEADER_SIZE_3DS = 6 };
    const bool is_3ds = hg_bytes_start_with(bytes, "MM", 2) && bytes.count > CHUNK_HEADER_SIZE_3DS &&
                        (bytes.items[CHUNK_HEADER_SIZE_3DS] == 0x02 || bytes.items[CHUNK_HEADER_SIZE_3DS] == 0x3d);
    return is_3ds ? HG_KIND_3DS : HG_KIND_UNKNOWN;
}

enum hg_file_kind hg_kind_by_start(struct hg_bytes bytes)
{
    if (hg_bytes_start_with(bytes, HG_STREAM_MAGIC, STREAM_MARK_SIZE))
        return HG_KIND_STREAM;

    struct hg_arena scratch = {0};
    struct hg_bytes start = {0};
    struct hg_error cut_short;
    const char *code_page = NULL;
    hg_bytes_append(&scratch, &start, bytes.items, HG_MIN(bytes.count, HG_PEEK_SIZE));
    hg_decode(&start, &code_page, &scratch, &cut_short);
    hg_trim_padding(&start);
    const bool is_text = strlen(hg_bytes_string(&scratch, &start)) == start.count;

    enum hg_file_kind kind = HG_KIND_UNKNOWN;
    if (!scratch.failed) {
        const char *text = hg_unify_spaces(hg_unify_line_ends((char *)start.items));
        kind = is_text ? kind_of_text(text) : kind_of_binary(bytes);
        if (starts_with_word(skip_preamble(text), "ply")) /* its header is text, whatever follows */
            kind = HG_KIND_PLY;
    }
    hg_arena_free(&scratch);
    return kind;
}

enum hg_file_kind hg_kind_of(const char *path)
{
    struct hg_arena scratch = {0};
    enum hg_file_kind kind = hg_kind_by_name(path);
    if (kind == HG_KIND_UNKNOWN)
        kind = hg_kind_by_start(hg_peek(path, &scratch));
    hg_arena_free(&scratch);
    return kind;
}

bool hg_refuse_kind(const char *name, enum hg_file_kind kind, struct hg_error *error)
{
    static const char *const advice[] = {[HG_KIND_STREAM] =
                                             "a hanga stream already; name it .hgs, or give it to meshview",
                                         [HG_KIND_SCENE] = "a scene; give it to meshscene",
                                         [HG_KIND_PAPER] = "a crease pattern or a folded shape; give it to oripa2mesh",
                                         [HG_KIND_PATCHES] = "a list of Bezier patches; give it to bezier2mesh"};
    return hg_fail(error, "%s: is %s", name,
                   kind < HG_COUNT(advice) && advice[kind] ? advice[kind] : "a model; give it to model2mesh");
}
