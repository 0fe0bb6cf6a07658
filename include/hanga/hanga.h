/*
 * hanga: what a stage in C needs. Build with the flags of `pkg-config --cflags --libs hanga`.
 * docs/writing-a-stage.md has a whole stage, and hanga-stream(5) says what each chunk means.
 *
 * Later versions keep every name here, with its meaning. They may add members to a struct, for which zero will do, so
 * fill structs by name. Names that start with hanga_, HANGA_ or hg_ are the library's.
 *
 * A function that can fail records the cause in its job, and returns false or NULL. Return false in your turn, and
 * hanga_main reports it. What a function hands you stays the library's. It lasts until the frame is written or, if you
 * got it in `prepare`, until the next `prepare`. A job is for one thread at a time.
 */
#ifndef HANGA_HANGA_H
#define HANGA_HANGA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In place of an index: no face, no object. */
#define HANGA_NONE UINT32_MAX

/* ==== A stage ==== */

/* One run of a stage. */
struct hanga_job;

struct hanga_camera;

struct hanga_frame {
    uint32_t number;        /* from 0 */
    uint32_t count;         /* of the animation's frames, whether or not the stream holds them all */
    uint32_t width, height; /* in pixels */
    const struct hanga_camera *camera;
};

/*
 * An option's variable is set before each `prepare`: from its preset, then from the scene's setting of that name, and
 * then from the command line. A scene file can hold any setting whose name starts with x-. These names are taken:
 * help, version, output, pack, keep, drop, threads and backend.
 */
struct hanga_option {
    const char *name; /* without --. NULL ends a table */
    const char *help;
    const char *preset; /* the default, as it would be typed. Without one: false, 0, NaN or NULL */

    /* Exactly one of these points to the variable. */
    bool *flag;
    int *integer;
    double *number;
    const char **text;

    double least, most;         /* of an integer or a number. Any value will do if they are equal */
    const char *const *choices; /* ends with NULL. The option takes one of them, and `integer` gets its index */
};

/* Only `name` is needed. The functions get the `state` that hanga_main was given. */
struct hanga_stage {
    const char *name;
    const char *version;
    const char *summary; /* for --help */
    const char *example; /* the same: a shell command */
    const struct hanga_option *options;

    /* Before the first frame, and again whenever the scene has changed. */
    bool (*prepare)(struct hanga_job *job, void *state);

    /*
     * For each frame, which is written afterwards. A stage without this function works on the scene: it may come before
     * meshview, and its `prepare` may put chunks.
     */
    bool (*frame)(struct hanga_job *job, const struct hanga_frame *frame, void *state);

    /* When the input has ended, and is known to be whole. */
    bool (*finish)(struct hanga_job *job, void *state);

    /* It ends the pipe: it writes no stream, and standard output is its own. */
    bool is_sink;
};

/*
 * All of a stage's main. It reads the command line, copies the chunks that the stage leaves alone, keeps the stream's
 * rules for history and failure, and returns the exit status. Besides the stage's options it takes --help, --version
 * and, but for a sink, --output and --pack. It has the process ignore SIGPIPE and SIGXFSZ.
 */
int hanga_main(int argc, char **argv, const struct hanga_stage *stage, void *state);

/* Records a cause, and returns false: `return hanga_fail(job, "what is wrong; what to do")`. */
bool hanga_fail(struct hanga_job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Zeroed room for `count` items, which needs no freeing. */
void *hanga_allocate(struct hanga_job *job, size_t count, size_t size);

/* ==== The scene and the camera ==== */

struct hanga_point {
    double x, y, z;
};

/* All of a scene's models, in world coordinates. A face is one triangle. The indices have been checked. */
struct hanga_mesh {
    size_t vertex_count;
    const double *positions; /* x, y and z of each vertex */
    size_t face_count;
    const uint32_t *corners;      /* three vertices for each face, wound either way */
    struct hanga_point low, high; /* the corners of its box */
};

struct hanga_mesh hanga_get_mesh(const struct hanga_job *job);

/*
 * The centre of the top left pixel is (0.5, 0.5). Nearness grows toward the eye, and on any plane it is linear in x
 * and y.
 */
struct hanga_screen_point {
    double x, y, nearness;
};

/* False, with `seen` untouched, for a point that the near plane cuts away. This is no failure of the job. */
bool hanga_project(const struct hanga_camera *camera, struct hanga_point point, struct hanga_screen_point *seen);

struct hanga_point hanga_unproject(const struct hanga_camera *camera, struct hanga_screen_point seen);

/* ==== What earlier stages have drawn in a frame. Each is checked; if it is missing, the cause names its tool ==== */

/* The face buffer, from faceid. */
struct hanga_faces;

const struct hanga_faces *hanga_get_faces(struct hanga_job *job);

/* What is seen at a pixel's centre. */
struct hanga_surface {
    uint32_t face, object;     /* HANGA_NONE for the background, and outside the picture */
    double nearness;           /* there, minus infinity */
    struct hanga_point normal; /* the face's: of length 1, and on the side of the eye */
};

/* Any number of threads may call this at once. */
struct hanga_surface hanga_surface_at(const struct hanga_faces *faces, int x, int y);

/* The colour image, from bokashi or meshshade. It has the frame's size. */
struct hanga_colour {
    uint8_t *pixels;              /* sRGB from the top left, with no gaps, and with alpha not multiplied in */
    uint32_t channels;            /* 3 or 4 */
    int left, top, right, bottom; /* ink stays inside the margin: from (left, top) up to, but not, (right, bottom) */
};

/* What you write to the pixels goes out with the frame. */
bool hanga_edit_colour(struct hanga_job *job, struct hanga_colour *colour);

/* The strokes, from linkstrokes: the fields of STRK. */
struct hanga_strokes {
    size_t count;
    const uint32_t *objects;
    const uint32_t *offsets; /* count + 1. Stroke i has the points from offsets[i] up to offsets[i + 1]: two or more */
    const float *points;     /* x, y and nearness of each point */
    const uint8_t *kinds;    /* for each point */
};

bool hanga_get_strokes(struct hanga_job *job, struct hanga_strokes *strokes);

/* Copies the strokes into the frame, in place of any that it has. */
bool hanga_put_strokes(struct hanga_job *job, const struct hanga_strokes *strokes);

/* ==== Any chunk, by its fields ==== */

enum hanga_type {
    HANGA_U8 = 'B',
    HANGA_U16 = 'H',
    HANGA_U32 = 'I',
    HANGA_F32 = 'f',
    HANGA_F64 = 'd',
    HANGA_TEXT = 's'
};

/* A named table. Text has one column and a row for each byte, and each of its strings ends in a zero byte. */
struct hanga_field {
    const char *name;
    enum hanga_type type;
    size_t columns;
    size_t rows;
    const void *values;
};

/* Whether the frame, or else the scene, has such a chunk. */
bool hanga_has_chunk(const struct hanga_job *job, const char *tag);

/*
 * Fills in `rows` and `values`, for a field of that chunk whose name, type and columns you give. The values of hanga's
 * scene chunks have been checked. Any others are yours to check.
 */
bool hanga_get_field(struct hanga_job *job, const char *tag, struct hanga_field *field);

/*
 * Copies `count` fields into a chunk of the frame, in place of any with that tag. The frame's VIEW cannot be changed.
 * In a stage that works on the scene, it is a scene chunk. That one is for the later stages alone, and what earlier
 * ones have drawn is then left out.
 */
bool hanga_put_chunk(struct hanga_job *job, const char *tag, const struct hanga_field *fields, size_t count);

/* Leaves a chunk out of the frame, if it is there. */
bool hanga_remove_chunk(struct hanga_job *job, const char *tag);

#ifdef __cplusplus
}
#endif

#endif
