#include "pipeline/command/output_checks.h"

#include "base/words.h"
#include "pipeline/input/peek.h"
#include "pipeline/input/sniff.h"

#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const char *input, const struct stat *written)
{
    struct stat file;
    return (hg_is_standard(input) ? fstat(STDIN_FILENO, &file) : stat(input, &file)) == 0 &&
           file.st_dev == written->st_dev && file.st_ino == written->st_ino;
}

static bool is_input(const struct hg_command *command, const char *path)
{
    struct stat written;
    if (hg_is_standard(path) || stat(path, &written) != 0 || !S_ISREG(written.st_mode))
        return false;

    bool found = command->operands.count == 0 && is_same_file("-", &written);
    for (size_t i = 0; i < command->operands.count; i++)
        found |= is_same_file(command->operands.items[i], &written);
    return found;
}

static bool holds_stream(const char *path)
{
    struct hg_arena scratch = {0};
    const bool holds = hg_kind_by_start(hg_peek(path, &scratch)) == HG_KIND_STREAM;
    hg_arena_free(&scratch);
    return holds;
}

bool hg_refuse_overwriting_input(const struct hg_command *command, const struct hg_catalogue *catalogue,
                                 struct hg_error *error)
{
    for (size_t i = 0; i < command->settings.count; i++) {
        const struct hg_setting *setting = &command->settings.items[i];
        const struct hg_option *option = hg_catalogue_find(catalogue, setting->name, 0);
        if (option && option->type == &hg_option_file && is_input(command, setting->value) &&
            !(command->writes_stream && option == hg_output_options && holds_stream(setting->value)))
            return hg_fail_usage(error, "%s: is an input, and would be lost; give --%s another name", setting->value,
                                 setting->name);
    }
    return true;
}

void hg_warn_of_misnamed_stream(const char *output, const struct hg_error *error)
{
    static const struct {
        const char *extension, *writer;
    } ends[] = {{".png", "strips2png"}, {".y4m", "strips2png"}, {".pam", "strips2png"},
                {".svg", "strips2svg"}, {".pdf", "strips2svg"}, {".fold", "mesh2fold"},
                {".obj", "mesh2obj"},   {".stl", "mesh2obj"},   {".json", "hanga2json"}};

    if (hg_is_standard(output))
        return;
    for (size_t i = 0; i < HG_COUNT(ends); i++) {
        if (hg_has_extension(output, ends[i].extension)) {
            hg_warn(error, "%s holds a stream, so name it .hgs; to get %s, end the pipe with %s", output,
                    ends[i].extension, ends[i].writer);
            return;
        }
    }
    if (hg_kind_by_name(output) > HG_KIND_STREAM)
        hg_warn(error, "%s holds a stream, so name it .hgs", output);
}
