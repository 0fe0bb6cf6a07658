#include "pipeline/process/explain.h"

#include "base/words.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A line feed stays as it is, since $(...) would drop it. */
static void append_quoted(struct hg_bytes *line, const char *word, struct hg_arena *arena)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/%@";
    const bool needs_quotes = !*word || word[strspn(word, plain)];
    hg_bytes_text(arena, line, needs_quotes ? "'" : "");
    for (const char *end = word + strlen(word); word < end;) {
        const size_t length = *word == '\n' ? 1 : hg_printable_length(word, (size_t)(end - word));
        if (!length)
            hg_bytes_format(arena, line, "'\"$(printf '\\%03o')\"'", (unsigned char)*word);
        else if (*word == '\'')
            hg_bytes_text(arena, line, "'\\''");
        else
            hg_bytes_append(arena, line, word, length);
        word += length ? length : 1;
    }
    hg_bytes_text(arena, line, needs_quotes ? "'" : "");
}

/* Whether a shell, given the tool's bare name, would run the file at `path`. */
static bool is_on_path(const char *name, const char *path, struct hg_arena *arena)
{
    for (const char *folders = getenv("PATH"); folders && *folders;) {
        const size_t length = strcspn(folders, ":");
        char found[PATH_MAX];
        if (length && realpath(hg_arena_format(arena, "%.*s/%s", (int)length, folders, name), found) &&
            access(found, X_OK) == 0)
            return strcmp(found, path) == 0;
        folders += length + (folders[length] != '\0');
    }
    return false;
}

const char *hg_pipe_explain(const struct hg_process *processes, size_t count, struct hg_arena *arena)
{
    struct hg_bytes line = {0};
    for (const struct hg_process *process = processes; process < processes + count; process++) {
        const char *name = process->words.items[0];
        const char *path = hg_tool_path(name, arena);
        hg_bytes_text(arena, &line, process > processes ? " | " : "");
        append_quoted(&line, is_on_path(name, path, arena) ? name : path, arena);
        for (size_t i = 1; i < process->words.count; i++) {
            hg_bytes_text(arena, &line, " ");
            append_quoted(&line, process->words.items[i], arena);
        }
    }
    return hg_bytes_string(arena, &line);
}
