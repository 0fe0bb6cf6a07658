#include "viewer/edit/opening.h"

#include "pipeline/programs.h"
#include "pipeline/source/source.h"
#include "pipeline/styles.h"
#include "scene/shot.h"
#include "viewer/edit/orbit.h"
#include "viewer/edit/paths.h"

#include <string.h>

static bool add_setting(struct hg_document *document, struct hg_setting setting, const struct hg_program *source,
                        struct hg_error *error)
{
    struct hg_section section = HG_SCENE_SECTION;
    if (hg_option_find(hg_machine_options, setting.name))
        return true;
    if (hg_option_find(hg_lens_options, setting.name))
        section = hg_own_camera;
    else if (source && hg_program_option(source, setting.name) &&
             hg_tables_find(HG_TABLES(HG_SOURCE_TABLES), setting.name))
        section = (struct hg_section){"input", ""};
    else if (!hg_scene_option(setting.name) && !hg_direction_option(setting.name))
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

bool hg_document_start(struct hg_document *document, const char *path, struct hg_setting_list settings,
                       struct hg_error *error)
{
    const struct hg_program *source = hg_source_of(path);
    const bool is_paper = source ? source == &hg_oripa2mesh : hg_stream_has(path, hg_paper_layout.tag);
    if (source != &hg_meshscene)
        hg_document_set(document, HG_SCENE_SECTION, "style", is_paper ? "origami" : "ukiyoe");
    for (size_t i = 0; i < settings.count; i++)
        if (!add_setting(document, settings.items[i], source, error))
            return false;
    return hg_arena_ok(&document->memory, error);
}
