/* fade: make the colours paler, as sunlight does to an old print. */
#include "pipeline/stage/outlook.h"
#include "raster/image.h"

struct fade_settings {
    double share;
};

#define HG_SETTINGS struct fade_settings
static const struct hg_option fade_options[] = {
    {HG_OPTION("fade", number, share, "0"), .most = 1, .help = "how far the colours go toward white"},
    {0},
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_settings_for_scene(&job->context, fade_options, job->state, error);
}

static bool fade_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct fade_settings *settings = job->state;
    struct hg_colour_image colour;
    uint8_t *bytes = hg_colour_edit(frame, &colour, error);
    for (size_t i = 0; bytes && i < colour.byte_count; i++)
        if (i % colour.image.channels < 3)
            bytes[i] = (uint8_t)lround(bytes[i] + (255 - bytes[i]) * settings->share);
    return bytes != NULL;
}

static enum hg_demand demand(const struct hg_outlook *outlook)
{
    const bool may_be_set = hg_settings_have(outlook->command_line, "fade") || hg_outlook_has_settings(outlook);
    return may_be_set ? HG_WANTED_ON_FRAMES : HG_UNWANTED;
}

const struct hg_stage hg_fade = {
    .name = "fade",
    .summary = "Makes the colour image paler.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | bokashi | fade --fade 0.4 -o pale.hgs",
    .title = "Fading",
    .topic = "print",
    .options = HG_TABLES(fade_options),
    .needs = HG_LAYOUTS(&hg_colour_layout),
    .makes = HG_LAYOUTS(&hg_colour_layout),
    .demand = demand,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct fade_settings), .prepare = prepare, .frame = fade_frame),
};
