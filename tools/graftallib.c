/* graftallib: list a graftal library, copy it, or add textures to it. */
#include "base/output.h"
#include "formats/scene/graftal_library.h"
#include "pipeline/command/command.h"

#include <unistd.h>

struct graftallib_settings {
    const char *from, *to;
};

#define HG_SETTINGS struct graftallib_settings
static const struct hg_option options[] = {
    {HG_OPTION("from-library", folder, from, NULL),
     .help = "the folder to start from; without it, the one that is saved to, or if that is new, the standard one"},
    {HG_OPTION("output", folder, to, NULL), .letter = 'o', .help = "the folder to save to"},
    {0},
};
#undef HG_SETTINGS

static const struct hg_program graftallib = {
    .name = "graftallib",
    .operands = "[TEXTURE.png...]",
    .summary = "Lists a graftal library; or saves a copy that you can edit, with any textures added as graftals.",
    .example = "graftallib -o my-graftals",
    .options = {options},
};

static bool list(const struct hg_library *library, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_bytes text = {0};
    for (size_t i = 0; i < library->kinds.count; i++) {
        const struct hg_kind *kind = &library->kinds.items[i];
        hg_bytes_format(arena, &text, "%-16s %s\n", kind->name, kind->texture ? kind->texture : "(a spine)");
    }
    return hg_arena_ok(arena, error) && hg_output_save(NULL, text.items, text.count, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_arena *arena = &command->memory;
    struct graftallib_settings settings = {0};
    struct hg_library library;
    hg_command_settings(command, options, &settings);
    if (command->operands.count && !settings.to)
        return hg_fail_usage(error, "no folder to save to; run it like: graftallib feather.png -o my-graftals");
    if (!settings.from && settings.to && access(hg_library_index(settings.to, arena), F_OK) == 0)
        settings.from = settings.to;

    bool ok = hg_library_load(settings.from, arena, &library, error);
    for (size_t i = 0; ok && i < command->operands.count; i++)
        ok = hg_library_add(&library, command->operands.items[i], arena, error);
    return ok && (settings.to ? hg_library_save(&library, settings.to, error) : list(&library, arena, error));
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &graftallib, run);
}
