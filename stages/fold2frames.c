/* fold2frames: start a stream with a frame for each folded form of a FOLD file. */
#include "formats/origami/fold.h"
#include "pipeline/source/source.h"
#include "stages/planner/registry.h"

#include <string.h>
#include <sys/stat.h>

struct form {
    struct hg_scene scene;
    size_t first_alike; /* the first form that has the same polygons */
};

struct forms {
    struct form *items;
    size_t count;
};

/* 0 for any file that holds none, or that has a fault: oripa2mesh then says what it is. */
static size_t count_forms(const char *path)
{
    struct hg_arena scratch = {0};
    struct hg_error quiet = {0};
    struct hg_file file;
    struct hg_pattern_import import = {.settings = &(struct hg_pattern_settings){0}, .diagram.arena = &scratch};
    const bool is_text =
        hg_file_read(path, &scratch, &file, &quiet) && hg_text_open(&file, &scratch, &import.text, &quiet);
    json_t *document = is_text ? json_loads(import.text.next, JSON_DECODE_INT_AS_REAL, NULL) : NULL;
    const size_t count = document && hg_fold_read(document, &import, &quiet) ? import.state_count : 0;
    json_decref(document);
    hg_arena_free(&scratch);
    return count;
}

static bool have_same_polygons(const struct hg_paper *a, const struct hg_paper *b)
{
    return a->offset_count == b->offset_count && a->corner_count == b->corner_count &&
           memcmp(a->offsets, b->offsets, a->offset_count * sizeof *a->offsets) == 0 &&
           memcmp(a->vertices, b->vertices, a->corner_count * sizeof *a->vertices) == 0;
}

static bool load_forms(struct hg_command *command, struct forms forms, struct hg_error *error)
{
    struct hg_arena *arena = &command->memory;
    for (size_t i = 0; i < forms.count; i++) {
        struct form *form = &forms.items[i];
        struct hg_setting_list options = {0};
        for (size_t k = 0; k < command->settings.count; k++) {
            const struct hg_setting setting = command->settings.items[k];
            if (!hg_tables_find(HG_TABLES(hg_output_options, hg_pack_options), setting.name))
                HG_PUSH(arena, &options, setting);
        }
        if (forms.count > 1)
            HG_PUSH(arena, &options, (struct hg_setting){HG_NONE, "state", hg_arena_format(arena, "%zu", i)});
        if (!hg_source_load(&hg_oripa2mesh, hg_command_input(command), &options, arena, &form->scene,
                            &(struct hg_chunk_list){0}, error))
            return false;

        while (form->first_alike < i &&
               !have_same_polygons(&form->scene.paper, &forms.items[form->first_alike].scene.paper))
            form->first_alike++;
    }
    return true;
}

/*
 * Gives a form what one camera needs for all that are like it: their vertices as its sweep, and the last one's guess at
 * how to stand, since that is the finished model.
 */
static struct hg_scene with_common_view(struct forms forms, size_t number, struct hg_arena *arena)
{
    struct hg_scene scene = forms.items[number].scene;
    HG_LIST(struct hg_vec3) points = {0};
    for (const struct form *form = forms.items; form < forms.items + forms.count; form++) {
        if (form->first_alike != forms.items[number].first_alike)
            continue;
        for (size_t v = 0; v < form->scene.mesh.vertex_count; v++)
            HG_PUSH(arena, &points, form->scene.mesh.positions[v]);
        scene.settings = form->scene.settings;
        scene.setting_count = form->scene.setting_count;
    }
    scene.sweep = (struct hg_swept){points.count, points.items};
    return scene;
}

static bool put_form(struct hg_command *command, struct forms forms, size_t number, struct hg_error *error)
{
    struct hg_arena memory = {0};
    struct hg_chunk_list chunks = {0};
    const bool is_like_last = number > 0 && forms.items[number].first_alike == forms.items[number - 1].first_alike;
    struct hg_scene scene = is_like_last ? forms.items[number].scene : with_common_view(forms, number, &memory);

    /* A chunk that is left out would hold from the form before. */
    if (!scene.layers.offset_count)
        scene.layers = (struct hg_layers){scene.paper.offset_count,
                                          .offsets = HG_NEW(&memory, uint32_t, scene.paper.offset_count)};
    if (is_like_last)
        scene.setting_count = 0;
    else if (!scene.setting_count)
        HG_PUSH(&memory, &chunks, hg_layout_write(&hg_setting_layout, NULL, 0, &memory));

    const struct hg_frame frame = {(uint32_t)number, .count = (uint32_t)forms.count};
    if (!memory.failed)
        hg_scene_write(&scene, &chunks, &memory);
    HG_PUSH(&memory, &chunks, hg_layout_write(&hg_frame_layout, &frame, 1, &memory));
    const bool ok = hg_arena_ok(&memory, error) && hg_writer_put_all(&command->writer, &chunks, error) &&
                    hg_writer_mark(&command->writer, HG_TAG_FRAME_END, error);
    hg_arena_free(&memory);
    return ok;
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const char *path = hg_command_input(command);
    struct stat file;
    if (hg_is_standard(path) || (stat(path, &file) == 0 && !S_ISREG(file.st_mode)))
        return hg_fail_usage(error, "reads its input once for each form, so that must be a file; give its name");

    const size_t count = hg_settings_have(command->settings, "state") ? 1 : count_forms(path);
    struct forms forms = {.count = HG_MAX(count, 1)};
    forms.items = HG_NEW(&command->memory, struct form, forms.count);
    if (!hg_arena_ok(&command->memory, error) || !load_forms(command, forms, error))
        return false;
    if (forms.count == 1)
        return hg_command_put_scene(command, &forms.items->scene, &(struct hg_chunk_list){0}, error);

    bool ok = hg_command_put_history(command, true, error);
    for (size_t i = 0; ok && i < forms.count; i++)
        ok = put_form(command, forms, i, error);
    return ok && hg_writer_finish(&command->writer, error);
}

const struct hg_stage hg_fold2frames = {
    .name = "fold2frames",
    .role = HG_SOURCE,
    .operands = "PATTERN",
    .summary = "Starts a stream with a frame for each folded form of a FOLD file, as oripa2mesh reads them.",
    .example = "fold2frames examples/origami/blintz-steps.fold -o steps.hgs",
    .runs = &hg_oripa2mesh,
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout, &hg_paper_layout, &hg_layer_layout, &hg_sweep_layout),
    .input = HG_KIND_PAPER,
    .callbacks = HG_CALLBACKS(.run = run),
};
