/* Where a run's pictures go: one file, numbered files, or a pipe. It also shows progress on a terminal. */
#ifndef HG_PIPELINE_STAGE_SINK_H
#define HG_PIPELINE_STAGE_SINK_H

#include "pipeline/command/command.h"
#include "scene/frame.h"

/* In the order of the option's choices. */
enum hg_format { HG_FORMAT_AUTO, HG_FORMAT_PNG, HG_FORMAT_SVG, HG_FORMAT_Y4M, HG_FORMAT_PAM, HG_FORMAT_PDF };

/* Whether it holds shapes, and not pixels. */
static inline bool hg_format_is_drawing(enum hg_format format)
{
    return format == HG_FORMAT_SVG || format == HG_FORMAT_PDF;
}

struct hg_sink_settings {
    int format;
    int fps;
    int compression;
};

extern const struct hg_option hg_format_options[];
extern const struct hg_option hg_rate_options[], hg_raster_options[];

/* The format that --format names, or else the output's extension. Auto if the output is a pipe or a device. */
bool hg_format_choose(const struct hg_command *command, enum hg_format *format, struct hg_error *error);

/* Whether a name has %d or %04d in it. Any other % is itself. */
bool hg_name_is_numbered(const char *name);

/* Fails if the output could not be written. Where the name of its folder is numbered, that cannot be known yet. */
bool hg_sink_check(const char *name, struct hg_error *error);

struct hg_sink {
    const char *name;
    enum hg_format format;
    struct hg_sink_settings settings;
    int threads;
    double pixels_per_mm; /* for a PNG to state; 0 if it is not known */
    struct hg_output output;
    size_t frames_written;
    uint32_t width, height; /* of the first frame */
    double start_time, shown_time;
};

/* `usual` is the format when nothing names one. A raster tool and an SVG tool refuse each other's formats. */
bool hg_sink_open(struct hg_sink *sink, const struct hg_command *command, enum hg_format usual, struct hg_error *error);

/* Whether the next picture starts a file. */
bool hg_sink_is_at_start(const struct hg_sink *sink);

/* A numbered file is put in place at once, since it is whole. Any other waits for hg_sink_close. */
bool hg_sink_write(struct hg_sink *sink, const struct hg_frame *frame, struct hg_bytes picture, struct hg_error *error);

/* Puts the output in place if `ok`, and otherwise throws it away. Returns whether all went well. */
bool hg_sink_close(struct hg_sink *sink, bool ok, struct hg_error *error);

#endif
