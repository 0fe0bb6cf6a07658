#include "pipeline/stage/sink.h"

#include "base/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* In seconds. */
static const double progress_delay = 0.5;
static const double progress_interval = 0.1;

static const char *const extensions[] = {[HG_FORMAT_PNG] = ".png",
                                         [HG_FORMAT_SVG] = ".svg",
                                         [HG_FORMAT_Y4M] = ".y4m",
                                         [HG_FORMAT_PAM] = ".pam",
                                         [HG_FORMAT_PDF] = ".pdf"};

#define HG_SETTINGS struct hg_sink_settings
const struct hg_option hg_format_options[] = {
    {HG_OPTION("format", choice, format, "auto"), .choices = HG_CHOICES("auto", "png", "svg", "y4m", "pam", "pdf"),
     .help = "auto goes by the output's name, in which %04d takes the frame number; SVG and PDF are the work of "
             "strips2svg alone"},
    {0},
};

const struct hg_option hg_rate_options[] = {
    {HG_OPTION("fps", integer, fps, "24"), .least = 1, .most = 1000,
     .help = "frames a second, of Y4M and of an animation"},
    {0},
};

const struct hg_option hg_raster_options[] = {
    {HG_OPTION("compression", integer, compression, "1"), .most = 12, .help = "for PNG: more is smaller and slower"},
    {0},
};
#undef HG_SETTINGS

/* For a name whose format no tool writes. */
static bool refuse_name(const char *name, struct hg_error *error)
{
    static const char via_ffmpeg[] = "give --format y4m -o -, and pipe that into ffmpeg -i - FILE";
    static const char via_png[] = "write .png, and convert that";
    static const char via_svg[] = "write .pdf or .svg, and convert that";
    static const struct {
        const char *extension, *advice;
    } others[] = {{".mp4", via_ffmpeg}, {".webm", via_ffmpeg}, {".mov", via_ffmpeg}, {".mkv", via_ffmpeg},
                  {".gif", via_ffmpeg}, {".jpg", via_png},     {".jpeg", via_png},   {".tif", via_png},
                  {".tiff", via_png},   {".webp", via_png},    {".eps", via_svg}};

    for (size_t i = 0; i < HG_COUNT(others); i++)
        if (hg_has_extension(name, others[i].extension))
            return hg_fail_usage(error, "%s: cannot write %s; %s", name, others[i].extension, others[i].advice);
    return hg_fail_usage(
        error, "%s: cannot tell the format; end the name in .png, .svg, .pdf or .y4m, or give --format", name);
}

bool hg_format_choose(const struct hg_command *command, enum hg_format *format, struct hg_error *error)
{
    struct hg_sink_settings settings = {0};
    hg_command_settings(command, hg_format_options, &settings);
    const char *name = command->run.output;
    *format = (enum hg_format)settings.format;
    if (*format != HG_FORMAT_AUTO || hg_is_standard(name))
        return true;

    for (int i = HG_FORMAT_PNG; i <= HG_FORMAT_PDF; i++)
        if (hg_has_extension(name, extensions[i]))
            *format = (enum hg_format)i;
    struct stat file;
    const bool is_device = stat(name, &file) == 0 && !S_ISREG(file.st_mode);
    return *format != HG_FORMAT_AUTO || is_device || refuse_name(name, error);
}

/* The length of the %d or %0Nd at `text`, or 0. */
static size_t number_length(const char *text)
{
    if (*text != '%')
        return 0;
    const size_t digits = strspn(text + 1, "0123456789");
    return text[1 + digits] == 'd' && digits <= 3 && (digits == 0 || text[1] == '0') ? digits + 2 : 0;
}

bool hg_name_is_numbered(const char *name)
{
    for (; name && *name; name++)
        if (number_length(name))
            return true;
    return false;
}

bool hg_sink_check(const char *name, struct hg_error *error)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", (int)(hg_base_name(name) - name), name);
    return hg_name_is_numbered(folder) || hg_output_check(name, error);
}

/* In a still picture's name, a %d that starts a word is itself, as in 50%done.png. */
static const char *numbered_name(const char *name, const struct hg_frame *frame, struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    for (size_t length = 0; *name; name += HG_MAX(length, 1)) {
        const bool starts_word = strncmp(name, "%d", 2) == 0 && isalpha((unsigned char)name[2]);
        length = starts_word && frame->count < 2 ? 0 : number_length(name);
        if (length)
            hg_bytes_format(arena, &text, "%0*u", (int)strtol(name + 1, NULL, 10), frame->number);
        else
            hg_bytes_append(arena, &text, name, 1);
    }
    return hg_bytes_string(arena, &text);
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool hg_sink_open(struct hg_sink *sink, const struct hg_command *command, enum hg_format usual, struct hg_error *error)
{
    *sink = (struct hg_sink){.name = command->run.output, .threads = command->run.threads, .start_time = seconds_now()};
    hg_command_settings(command, hg_rate_options, &sink->settings);
    hg_command_settings(command, hg_raster_options, &sink->settings);
    if (!hg_format_choose(command, &sink->format, error))
        return false;

    sink->format = sink->format == HG_FORMAT_AUTO ? usual : sink->format;
    if (hg_format_is_drawing(sink->format) != (usual == HG_FORMAT_SVG))
        return hg_fail_usage(error, "does not write %s; %s does", extensions[sink->format],
                             usual == HG_FORMAT_SVG ? "strips2png" : "strips2svg");
    return hg_name_is_numbered(sink->name) ||
           hg_output_open(&sink->output, sink->name, sink->format != HG_FORMAT_SVG, error);
}

bool hg_sink_is_at_start(const struct hg_sink *sink)
{
    return sink->frames_written == 0 || hg_name_is_numbered(sink->name);
}

static void show_progress(struct hg_sink *sink, const struct hg_frame *frame, const struct hg_error *error)
{
    const double now = seconds_now();
    if (frame->count < 2 || now - sink->start_time < progress_delay || now - sink->shown_time < progress_interval ||
        !error->log || !isatty(fileno(error->log)))
        return;

    /* The cursor goes back to the line's start, so that any stage's message can overwrite this. */
    sink->shown_time = now;
    fprintf(error->log, "\033[Kframe %u of %u, %.1f/s\r", frame->number + 1, frame->count,
            (double)sink->frames_written / (now - sink->start_time));
}

static bool check_next_frame(const struct hg_sink *sink, const struct hg_frame *frame, struct hg_error *error)
{
    if (sink->format == HG_FORMAT_Y4M && (frame->camera.width != sink->width || frame->camera.height != sink->height))
        return hg_fail(error, "the picture changes its size, which a video cannot; write numbered PNG files");

    /* Programs such as ffmpeg read one PNG after another from a pipe. */
    if (sink->format == HG_FORMAT_Y4M || (!hg_format_is_drawing(sink->format) && !sink->output.target[0]))
        return true;
    return hg_fail_usage(error, "%s can hold only one frame; put %%04d in the output's name, or write .y4m",
                         sink->output.name);
}

static bool write_numbered(struct hg_sink *sink, const struct hg_frame *frame, struct hg_bytes picture,
                           struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const char *name = numbered_name(sink->name, frame, &scratch);
    const bool ok = hg_arena_ok(&scratch, error) && hg_output_open(&sink->output, name, true, error) &&
                    hg_output_write(&sink->output, picture.items, picture.count, error) &&
                    hg_output_commit(&sink->output, error);
    hg_arena_free(&scratch);
    return ok;
}

bool hg_sink_write(struct hg_sink *sink, const struct hg_frame *frame, struct hg_bytes picture, struct hg_error *error)
{
    if (!hg_arena_ok(&frame->memory, error) || (!hg_sink_is_at_start(sink) && !check_next_frame(sink, frame, error)))
        return false;
    if (hg_name_is_numbered(sink->name) ? !write_numbered(sink, frame, picture, error)
                                        : !hg_output_write(&sink->output, picture.items, picture.count, error))
        return false;

    sink->width = frame->camera.width;
    sink->height = frame->camera.height;
    sink->frames_written++;
    show_progress(sink, frame, error);
    return true;
}

bool hg_sink_close(struct hg_sink *sink, bool ok, struct hg_error *error)
{
    if (sink->shown_time > 0)
        fputs("\033[K", error->log);
    ok = ok && (!sink->output.is_open || hg_output_commit(&sink->output, error));
    hg_output_discard(&sink->output);
    return ok;
}
