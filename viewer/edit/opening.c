#include "viewer/edit/opening.h"

#include "scene/shot.h"
#include "stages/planner/planner.h"
#include "viewer/edit/orbit.h"
#include "viewer/edit/paths.h"

#include <string.h>

static bool add_setting(struct hg_document *document, struct hg_setting setting, const struct hg_stage *source,
                        struct hg_error *error)
{
    struct hg_section section = HG_SCENE_SECTION;
    if (hg_option_find(hg_machine_options, setting.name))
        return true;
    if (hg_option_find(hg_lens_options, setting.name))
        section = hg_own_camera;
    else if (source && hg_stage_option(source, setting.name) && hg_source_option(setting.name))
        section = (struct hg_section){"input", ""};
    else if (!hg_scene_option(setting.name) && !hg_choice_option(setting.name))
        return hg_fail_usage(error, "--%s cannot be kept in a scene of this input; leave it out", setting.name);

    /* Hinges add up, where other options replace each other. */
    const char *earlier = hg_document_get(document, section, setting.name);
    if (earlier && strcmp(setting.name, "hinge") == 0)
        setting.value = hg_arena_format(&document->memory, "%s %s", earlier, setting.value);

    const bool is_path = hg_key_is_path(setting.name, setting.value);
    hg_document_set(document, section, setting.name,
                    is_path ? hg_absolute_path(setting.value, &document->memory) : setting.value);
    if (section.name == hg_own_camera.name)
        hg_document_set(document, HG_SCENE_SECTION, "camera", section.name);
    return true;
}

/* What a stream says about the pipe does not count once a document places it. */
static void adopt_choices(struct hg_document *document, const char *path)
{
    const struct hg_inputs inputs = hg_preview_inputs(&path, 1, &document->memory);
    const char *strokes = hg_settings_value(inputs.choices, HG_STROKES_KEY);
    hg_document_set(document, HG_SCENE_SECTION, hg_style_options->name, hg_style_name(hg_inputs_style(&inputs, false)));
    if (strokes)
        hg_document_set(document, HG_SCENE_SECTION, HG_STROKES_KEY, strokes);
}

bool hg_document_start(struct hg_document *document, const char *path, struct hg_setting_list settings,
                       struct hg_error *error)
{
    const struct hg_stage *source = hg_source_of(path);
    if (source != &hg_meshscene)
        adopt_choices(document, path);
    for (size_t i = 0; i < settings.count; i++)
        if (!add_setting(document, settings.items[i], source, error))
            return false;
    return hg_arena_ok(&document->memory, error);
}
