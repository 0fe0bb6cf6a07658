#include "viewer/live/query.h"

#include <errno.h>
#include <glib-unix.h>
#include <unistd.h>

static gboolean take_output(int output, GIOCondition condition, gpointer data)
{
    (void)condition;
    struct hg_query *query = data;
    char text[4096];
    const ssize_t length = read(output, text, sizeof text);
    if (length > 0)
        g_string_append_len(query->answer, text, length);
    if (length > 0 || (length < 0 && errno == EINTR))
        return G_SOURCE_CONTINUE;

    struct hg_error ignored = {0};
    close(output);
    query->stage = hg_children_end(&query->children, false, &ignored) ? HG_QUERY_ANSWERED : HG_QUERY_FAILED;
    query->on_end(query->data);
    return G_SOURCE_REMOVE;
}

void hg_query_ask(struct hg_query *query, const struct hg_process *process, const char *version)
{
    g_autoptr(GString) question = g_string_new(version);
    for (size_t i = 0; i < process->words.count; i++)
        g_string_append_printf(question, "\n%s", process->words.items[i]);
    if (g_strcmp0(question->str, query->question) == 0)
        return;

    hg_query_drop(query);
    query->question = g_strdup(question->str);
    query->answer = g_string_new("");

    struct hg_error ignored = {0};
    struct hg_process own = {0};
    struct hg_arena *memory = &query->children.memory;
    for (size_t i = 0; i < process->words.count; i++)
        HG_PUSH(memory, &own.words, hg_arena_format(memory, "%s", process->words.items[i]));
    const bool ok = !memory->failed && hg_children_start(&query->children, &own, 1, NULL, &query->output, &ignored);
    query->stage = ok ? HG_QUERY_RUNNING : HG_QUERY_FAILED;
    if (ok)
        query->watch = g_unix_fd_add(query->output, G_IO_IN | G_IO_HUP, take_output, query);
}

void hg_query_drop(struct hg_query *query)
{
    hg_children_free(&query->children);
    if (query->stage == HG_QUERY_RUNNING) {
        g_source_remove(query->watch);
        close(query->output);
    }
    if (query->answer)
        g_string_free(query->answer, true);
    g_free(query->question);
    *query = (struct hg_query){.on_end = query->on_end, .data = query->data};
}
