/*
 * A stage is one value: its name, its options, the chunks that it reads and makes, and its callbacks. Each is defined
 * in stages/NAME.c. Its program, its place in a pipe and its controls in the window are all derived from that.
 */
#ifndef HG_PIPELINE_STAGE_STAGE_H
#define HG_PIPELINE_STAGE_STAGE_H

#include "pipeline/command/command.h"
#include "pipeline/input/sniff.h"
#include "pipeline/stage/sink.h"

struct hg_outlook;

enum hg_role {
    HG_FILTER,   /* reads a stream, and writes one */
    HG_SOURCE,   /* reads a file, and starts a stream */
    HG_SINK,     /* reads a stream, and writes pictures */
    HG_EXPORTER, /* reads a stream, and writes text. No style runs it */
    HG_IMPORTER, /* reads that text, and writes a stream. No style runs it */
};

/* Whether a front end adds a stage to a style that does not name it, and where. */
enum hg_demand {
    HG_UNWANTED,
    HG_WANTED_ON_SCENE,  /* before there are frames */
    HG_WANTED_ON_MESH,   /* after all else that changes it, just before there are cameras */
    HG_WANTED_ON_FACES,  /* once they have their face buffers */
    HG_WANTED_ON_FRAMES, /* once they are drawn */
};

/* One run of a filter or a sink. */
struct hg_job {
    struct hg_command *command;
    struct hg_context context;
    struct hg_chunk_list scene_chunks; /* that the context's scene was read from, with those of users */
    struct hg_sink sink;               /* open, in a sink */
    void *state;                       /* the stage's own struct, which starts zeroed */

    bool has_new_tables; /* since the last pose, more than positions have been passed on */
    bool has_same_mesh;  /* it is prepared and posed again only because settings have changed */
    bool has_sent_mesh;
    bool has_backend;
    struct hg_error backend_failure;
};

/* Any of the functions may be NULL. One that fails returns false, with the cause in `error`. */
struct hg_callbacks {
    /* The whole run, of a stage that does not go frame by frame. The rest is then unused. */
    hg_tool *run;

    size_t state_size;

    /*
     * Before the first frame, and again when more than the positions of the vertices have changed. It must not depend
     * on those. What it takes from the context's memory lasts until the next call.
     */
    bool (*prepare)(struct hg_job *job, struct hg_error *error);

    /* After that, and again when any scene chunk has come. What it takes lasts until it is next called. */
    bool (*pose)(struct hg_job *job, struct hg_error *error);

    /* As soon as a frame's camera is known, which may be long before the stages upstream have finished with it. */
    bool (*foresee)(struct hg_job *job, const struct hg_frame *frame, struct hg_error *error);

    /* The frame's camera is set up. Afterwards a filter's frame is written. */
    bool (*frame)(struct hg_job *job, struct hg_frame *frame, struct hg_error *error);

    /* When the input has ended, and is known to be whole. */
    bool (*finish)(struct hg_job *job, struct hg_error *error);

    /* Last of all, also after a failure: frees what the state holds outside the context's memory. */
    void (*release)(struct hg_job *job);

    bool heeds_only_options; /* other settings are no change for it, and it alters no chunk that comes */
    bool makes_frames;       /* it takes frames without cameras, or none, and sends its own */
    bool finish_needs_scene; /* it is prepared once more, if scene chunks follow the last frame */
    bool uses_gl;            /* hg_job_open_gl is called at the start, while the stages upstream are busy */
    hg_image_loader *load_image;
    hg_image_decoder *decode_image;
    hg_palette_loader *load_palette;
};

/*
 * A program that only plans pipes links the stages as descriptions: compiled a second time, without their callbacks.
 * So it loads none of the libraries that those use.
 */
#ifdef HG_DESCRIPTIONS_ONLY
#define HG_CALLBACKS(...) NULL
#else
#define HG_CALLBACKS(...) (&(const struct hg_callbacks){__VA_ARGS__})
#endif

#define HG_LAYOUTS(...) ((const struct hg_layout *const[]){__VA_ARGS__, NULL})

/* Only the name, the summary, the example and the callbacks are needed. Lists end with NULL. */
struct hg_stage {
    const char *name;
    enum hg_role role;
    const char *summary;
    const char *example;  /* a shell command */
    const char *operands; /* for the usage line, if it takes other than one stream */
    const char *title;    /* over its controls in the window */
    const char *topic;    /* for hanga --help=TOPIC */

    const struct hg_option *const *options;         /* tables whose options are keys of a scene file too */
    const struct hg_option *const *command_options; /* those that only a command line can give */
    const struct hg_option *own_options;            /* a table that a front end neither takes nor hands on */
    const struct hg_option *reports;                /* the same, of flags that ask for text in place of a stream */
    const struct hg_stage *runs; /* a source that it runs, and whose options it takes to hand on; or NULL */
    bool takes_machine_options;  /* --threads and --backend */

    const struct hg_layout *const *needs;   /* it fails without these chunks */
    const struct hg_layout *const *reads;   /* it uses these, if they are there */
    const struct hg_layout *const *makes;   /* or changes */
    const struct hg_layout *const *uses_up; /* bulky chunks that it drops, but for --keep */
    enum hg_file_kind input;                /* of a source: the files that it reads; unknown for all the rest */
    enum hg_format output;                  /* of a sink: what it writes unless it is told */

    /* For a stage that the inputs or the options can call for, in any style that gives it what it needs. */
    enum hg_demand (*demand)(const struct hg_outlook *outlook);
    const char *in_case; /* then a preset, NAME=VALUE, with which it does nothing unless it is told; or NULL */

    /*
     * One of its needs that it can spare in a pipe of our own stages, to save the making of it; or NULL. `unwanted` is
     * the next stage's answer.
     */
    const struct hg_layout *(*can_do_without)(const struct hg_outlook *outlook, const struct hg_layout *unwanted);

    /*
     * Asked about each option of a front end, whether or not the stage is in the pipe. Returns why it changes nothing,
     * in words that go on from "--NAME has no effect"; or NULL.
     */
    const char *(*why_unused)(const struct hg_outlook *outlook, const char *option);

    const struct hg_callbacks *callbacks;
};

/* With the options that every stage of its role has. */
struct hg_program hg_stage_program(const struct hg_stage *stage);

/* One of those; NULL if it takes none by that name. */
const struct hg_option *hg_stage_option(const struct hg_stage *stage, const char *name);

/* Whether a list of a stage has this chunk. The list may be NULL. */
bool hg_layouts_have(const struct hg_layout *const *layouts, const char *tag);

/* Whether it needs or reads this chunk. */
bool hg_stage_looks_at(const struct hg_stage *stage, const char *tag);

/* --keep and --drop. */
extern const struct hg_option hg_filter_options[];

struct hg_filter_settings {
    bool keep;
    unsigned drop; /* a bit for each of hg_droppable_tags */
};

/* Whether the job is told to drop a chunk. It need not make that one. */
bool hg_job_drops(const struct hg_job *job, const struct hg_layout *layout);

/* What the stages draw in a frame, and last the one scene chunk that most of them can do without. Ends with NULL. */
extern const char *const hg_droppable_tags[];

#endif
