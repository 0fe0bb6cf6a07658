#include "viewer/edit/command.h"

#include "formats/text/text.h"
#include "pipeline/process/explain.h"
#include "stages/planner/registry.h"

#include <string.h>

static const char *finish(struct hg_process *command, const char *input, struct hg_arena *arena)
{
    HG_PUSH(arena, &command->words, input);
    HG_PUSH(arena, &command->words, "-o");
    HG_PUSH(arena, &command->words, hg_arena_format(arena, "%s.png", hg_object_name(input, "picture", arena)));
    return arena->failed ? "" : hg_pipe_explain(command, 1, arena);
}

static bool is_kind(const struct hg_scene_line *line, const char *kind)
{
    return strcmp(line->section.kind, kind) == 0;
}

const char *hg_document_command(const struct hg_document *document, struct hg_arena *arena)
{
    const char *camera = hg_document_get(document, HG_SCENE_SECTION, "camera");
    const char *input = NULL;
    struct hg_process command = {0};
    HG_PUSH(arena, &command.words, "hanga");

    for (size_t i = 0; i < document->draft.count; i++) {
        const struct hg_scene_line *line = document->draft.lines[i];
        const bool is_camera = is_kind(line, "camera") && camera && strcmp(line->section.name, camera) == 0;
        if (!line->key)
            continue;
        if ((!is_kind(line, "scene") && !is_kind(line, "input") && !is_camera) || strncmp(line->key, "x-", 2) == 0 ||
            (input && strcmp(line->key, "file") == 0))
            return NULL;

        if (strcmp(line->key, "file") == 0)
            input = line->value;
        else if (strcmp(line->key, "camera") != 0)
            HG_PUSH(arena, &command.words, hg_arena_format(arena, "--%s=%s", line->key, line->value));
    }
    return input && hg_source_of(input) != &hg_meshscene ? finish(&command, input, arena) : NULL;
}

const char *hg_scene_command(const char *path, struct hg_arena *arena)
{
    struct hg_process command = {0};
    HG_PUSH(arena, &command.words, "hanga");
    return finish(&command, path, arena);
}
