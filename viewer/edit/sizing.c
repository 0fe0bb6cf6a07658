#include "viewer/edit/sizing.h"

#include "plot/settings.h"
#include "scene/shot.h"

#include <string.h>

static const double usual_dpi = 300;

bool hg_key_shapes_page(const char *key)
{
    return strcmp(key, "page") == 0 || strcmp(key, "orientation") == 0;
}

static bool read_page(const struct hg_document *document, struct hg_plot_settings *plot)
{
    struct hg_arena scratch = {0};
    struct hg_context keys = {.memory = &scratch};
    for (const struct hg_option *option = hg_page_options; option->name; option++) {
        const char *value = hg_document_get(document, HG_SCENE_SECTION, option->name);
        if (value)
            HG_PUSH(&scratch, &keys.command_line, (struct hg_setting){HG_NONE, option->name, value});
    }
    const bool has_page = hg_plot_settings_read(&keys, plot, &(struct hg_error){0}) && plot->page.size.width > 0;
    hg_arena_free(&scratch);
    return has_page;
}

bool hg_document_size(const struct hg_document *document, int size[2])
{
    const char *text = hg_document_get(document, HG_SCENE_SECTION, "size");
    struct hg_shot_settings shot = {0};
    struct hg_plot_settings plot;
    const bool has_size =
        text && hg_option_apply(hg_option_find(hg_shot_options, "size"), text, &shot, &(struct hg_error){0});
    if (has_size)
        memcpy(size, shot.size, sizeof shot.size);
    if (!read_page(document, &plot) || (has_size && !hg_given(plot.dpi)))
        return false;

    const struct hg_vec2 page = hg_page_turned(&plot.page, size[0] >= size[1]);
    const double scale =
        fmin((hg_given(plot.dpi) ? plot.dpi : usual_dpi) / HG_MM_PER_INCH, HG_MAX_PICTURE_SIDE / fmax(page.x, page.y));
    size[0] = (int)fmax(rint(page.x * scale), 1);
    size[1] = (int)fmax(rint(page.y * scale), 1);
    return hg_given(plot.dpi);
}
