#include "stages/planner/preview.h"

#include "base/names.h"
#include "formats/scene/shipped.h"
#include "pipeline/input/peek.h"
#include "stages/planner/styles.h"
#include "stream/reader.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A scene that places itself under many spellings of its name would have no end of them. */
enum { MOST_SCENES = 1000 };

static bool is_plain_file(const char *path)
{
    struct stat status;
    return !hg_is_standard(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static void note_keys(const struct hg_ini *ini, struct hg_inputs *inputs, struct hg_names *files,
                      struct hg_arena *arena)
{
    for (size_t s = 0; s < ini->sections.count; s++)
        for (size_t i = 0; i < ini->sections.items[s].entries.count; i++) {
            const struct hg_ini_entry *entry = &ini->sections.items[s].entries.items[i];
            HG_PUSH(arena, &inputs->keys, (struct hg_setting){HG_NONE, entry->key, entry->value});
            inputs->may_have_tracks |= strcmp(ini->sections.items[s].kind, "key") == 0;
            const char *path = hg_model_path(ini, entry->key, entry->value, arena);
            if (path)
                hg_names_add(files, path, arena);
        }
}

static void note_all_keys(const struct hg_ini *top, struct hg_inputs *inputs, struct hg_arena *arena)
{
    struct hg_names files = {0};
    size_t scene_count = 0;
    note_keys(top, inputs, &files, arena);
    for (size_t i = 0; i < files.list.count && !inputs->has_unseen_keys; i++) {
        const char *path = files.list.items[i];
        const enum hg_file_kind kind = is_plain_file(path) ? hg_kind_of(path) : HG_KIND_STREAM;
        struct hg_error left_for_meshscene = {0};
        struct hg_ini ini = {0};
        if (kind == HG_KIND_SCENE && hg_ini_read(path, arena, &ini, &left_for_meshscene))
            note_keys(&ini, inputs, &files, arena);
        scene_count += kind == HG_KIND_SCENE;
        inputs->has_unseen_keys = kind == HG_KIND_STREAM || scene_count > MOST_SCENES;
    }
}

/* A pipe must be left for meshscene, so only its start is seen. */
static void preview_scene_file(const char *path, struct hg_inputs *inputs, struct hg_arena *arena)
{
    struct hg_error left_for_meshscene = {0};
    struct hg_ini ini = {0};
    inputs->has_unseen_keys |= !is_plain_file(path);
    if (is_plain_file(path))
        hg_ini_read(path, arena, &ini, &left_for_meshscene);
    else
        hg_ini_parse((struct hg_file){.name = path, .bytes = hg_peek(path, arena)}, arena, &ini, &left_for_meshscene);

    const struct hg_scene_rules rules = hg_scene_rules(arena);
    hg_add_choices(&ini, &rules, &inputs->choices, arena);
    note_all_keys(&ini, inputs, arena);
    inputs->has_scene_file = inputs->may_have_graftals = true;
}

/* Keeps the last of each chunk that tells about the pipe, up to the first frame. */
static struct hg_chunk_list read_telling_chunks(int descriptor, struct hg_arena *arena)
{
    const struct hg_layout *const *telling =
        HG_LAYOUTS(&hg_setting_layout, &hg_paper_layout, &hg_planting_layout, &hg_track_layout);
    struct hg_chunk_list kept = {0};
    struct hg_reader reader;
    struct hg_error left_for_the_stage = {0};
    bool goes_on = hg_reader_attach(&reader, descriptor, "", false, &left_for_the_stage);
    while (goes_on) {
        struct hg_arena memory = {0};
        struct hg_chunk chunk;
        goes_on = hg_reader_next(&reader, &memory, &chunk, &left_for_the_stage) && !hg_chunk_is(&chunk, HG_TAG_FRAME) &&
                  !hg_chunk_is(&chunk, HG_TAG_END);
        if (goes_on && hg_layouts_have(telling, chunk.tag)) {
            hg_chunks_put(arena, &kept, chunk);
            hg_arena_adopt(arena, &memory);
        }
        hg_arena_free(&memory);
    }
    return kept;
}

static bool is_all_paper(const struct hg_chunk *chunk)
{
    struct hg_paper paper;
    struct hg_error left_for_the_stage = {0};
    bool is_all = hg_layout_read(&hg_paper_layout, chunk, &paper, &left_for_the_stage);
    for (uint32_t polygon = 0; is_all && polygon + 1 < paper.offset_count; polygon++)
        is_all = hg_is_paper(&paper, polygon);
    return is_all;
}

/* Returns whether it stands for crease patterns alone. */
static bool preview_stream(const char *path, struct hg_inputs *inputs, struct hg_arena *arena)
{
    inputs->has_stream = true;
    const int descriptor = hg_peek_scene(path);
    inputs->has_unseen_keys |= descriptor < 0;
    if (descriptor < 0)
        return false;
    const struct hg_chunk_list chunks = read_telling_chunks(descriptor, arena);
    close(descriptor);

    struct hg_error left_for_the_stage = {0};
    struct hg_setting_list settings = {0};
    const struct hg_chunk *stored = hg_chunks_find(&chunks, hg_setting_layout.tag);
    if (stored)
        settings.items = hg_layout_read_rows(&hg_setting_layout, stored, arena, &settings.count, &left_for_the_stage);
    settings.count = settings.items ? settings.count : 0;
    for (size_t i = 0; i < settings.count; i++) {
        const struct hg_setting setting = settings.items[i];
        const struct hg_option *option = hg_option_find(hg_style_options, setting.name);
        HG_PUSH(arena, &inputs->keys, setting);
        if (option && setting.object == HG_NONE && hg_option_check(option, setting.value, &left_for_the_stage))
            HG_PUSH(arena, &inputs->choices, setting);
    }

    inputs->may_have_tracks |= hg_chunks_find(&chunks, hg_track_layout.tag) != NULL;
    const struct hg_chunk *paper = hg_chunks_find(&chunks, hg_paper_layout.tag);
    inputs->has_paper |= paper != NULL;
    inputs->may_have_graftals |= stored || hg_chunks_find(&chunks, hg_planting_layout.tag);
    return paper && is_all_paper(paper) && !hg_settings_have(settings, HG_FROM_SCENE_KEY);
}

struct hg_inputs hg_preview_inputs(const char *const *paths, size_t count, struct hg_arena *arena)
{
    struct hg_inputs inputs = {.is_all_paper = true};
    for (size_t i = 0; i < count; i++) {
        const struct hg_stage *source = hg_source_of(paths[i]);
        const bool is_pattern = source && source->input == HG_KIND_PAPER;
        if (source && source->input == HG_KIND_SCENE)
            preview_scene_file(paths[i], &inputs, arena);
        inputs.is_all_paper &= source ? is_pattern : preview_stream(paths[i], &inputs, arena);
        inputs.has_paper |= is_pattern;
        inputs.is_one_pattern = is_pattern && count == 1;
        inputs.source = count > 1 ? &hg_meshscene : source;
    }
    return inputs;
}
