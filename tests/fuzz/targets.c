#include "targets.h"

#include "base/words.h"
#include "formats/image/png_read.h"
#include "formats/model/3ds.h"
#include "pipeline/input/sniff.h"
#include "pipeline/programs.h"
#include "sandbox.h"

#include <stdlib.h>
#include <string.h>

static void read_png(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_image image;
    if (hg_png_read(path, arena, &image, error))
        hg_arena_copy(arena, image.pixels, hg_image_row_size(&image) * image.height); /* they must all be there */
    else
        hg_error_print(error);
}

/* The input is offered as the value of every option that there is. */
static void read_option(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_file file;
    if (!hg_file_read(path, arena, &file, error))
        return;
    const char *value = hg_arena_text(arena, (const char *)file.bytes.items, file.bytes.count);
    for (const struct hg_program *const *stage = hg_stages; *stage; stage++)
        for (const struct hg_option *const *table = (*stage)->options; *table; table++)
            for (const struct hg_option *option = *table; option->name; option++)
                if (hg_option_check(option, value, error))
                    fprintf(error->log, "--%s: done\n", option->name);
}

/* Whatever the bytes are, the text layer gives lines of UTF-8. */
static void read_text(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_file file;
    struct hg_text text;
    hg_kind_of(path);
    if (!hg_file_read(path, arena, &file, error) || !hg_text_open(&file, arena, &text, error))
        return;
    for (char *line; (line = hg_text_line(&text, true));)
        if (!hg_is_utf8(hg_cut_comment(line), strlen(line)) || strpbrk(line, "\r\n"))
            abort();
}

/* Our own part in reading 3DS, whose meshes Assimp reads. */
static void read_3ds(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_file file;
    struct hg_view view;
    if (!hg_file_read(path, arena, &file, error))
        return;
    for (size_t i = 0; hg_3ds_camera(&file, i, &view) || hg_3ds_mesh_name(&file, i); i++)
        continue;
}

#define COMMANDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define DISCARD " -o /dev/null"
#define ON_CPU " --threads=1 --backend=cpu"

/* A stage on the input stream, which has every chunk that any stage needs. */
#define STAGE(words) words " @input.hgs" DISCARD
#define PAPER(file)                                                                                                  \
    file, .commands = COMMANDS("oripa2mesh --time-limit=1 --auxiliary --faults @faults.svg @" file " -o @paper.out", \
                               "&& mesh2fold @paper.out" DISCARD)

const struct target targets[] = {
    {"stream", "input.hgs",
     .commands = COMMANDS(STAGE("hangainfo"), "hanga2json @input.hgs -o @lines.out", "&& json2hanga @lines.out" DISCARD,
                          STAGE("meshscene -z"), STAGE("meshround --round=always"), STAGE("foldpose --open=10"),
                          STAGE("mesh2fold"), STAGE("meshview --size=32x24 --turntable=2"),
                          STAGE("graftalplace --graftal-library @. --graftal=thorn --graftal-count=9"))},
    {"lines", "input.hgs",
     .commands = COMMANDS(STAGE("faceid" ON_CPU), STAGE("refimg"), STAGE("edgetrace"), STAGE("linkstrokes"),
                          STAGE("strips2png" ON_CPU), STAGE("strips2svg"), STAGE("strips2svg --page=a4"),
                          STAGE("buf2png --buffer=normal"), STAGE("buf2png --buffer=reference"),
                          STAGE("buf2png --buffer=segments"), STAGE("buf2png --buffer=strokes"))},
    {"colours", "input.hgs",
     .commands =
         COMMANDS(STAGE("bokashi" ON_CPU), STAGE("meshshade" ON_CPU), STAGE("meshshade --toon" ON_CPU),
                  STAGE("meshshade --paper --regions" ON_CPU), STAGE("bufedges --roberts --sobel --laplacian" ON_CPU),
                  STAGE("painterly --dabs=20" ON_CPU), STAGE("graftaldraw" ON_CPU))},
    {"json", "input.json", .commands = COMMANDS("json2hanga @input.json" DISCARD)},
    {"patches", "input.bpt", .commands = COMMANDS("bezier2mesh --patch-tolerance=0.05 @input.bpt" DISCARD)},
    {"scene", "input.scene",
     .commands = COMMANDS("meshscene @input.scene -o @scene.out", "&& meshview --frames=0:1 @scene.out" DISCARD)},
    {"opx", PAPER("input.opx")},
    {"cp", PAPER("input.cp")},
    {"ormat", PAPER("input.ormat")},
    {"fold", PAPER("input.fold")},
    {"ori", PAPER("input.ori")},
    {"svg", PAPER("input.svg")},
    {"library", "library.xml", .commands = COMMANDS("graftallib --from-library @. -o @.")},
    {"option", "input.txt", .call = read_option},
    {"obj", "input.obj", .commands = COMMANDS("model2mesh @input.obj" DISCARD)},
    {"text-and-mtl", "input.mtl", .commands = COMMANDS("model2mesh @coloured.obj" DISCARD), .call = read_text},
    {"ply", "input.ply", .commands = COMMANDS("model2mesh @input.ply" DISCARD)},
    {"stl-and-3ds", "input.stl", .commands = COMMANDS("model2mesh @input.stl" DISCARD), .call = read_3ds},
    {"png", "input.png", .call = read_png},
    {0},
};

void targets_prepare(const char *furniture)
{
    FILE *unread = tmpfile();
    sandbox_open(furniture);
    if (!unread || !sandbox_run("model2mesh @coloured.obj -o @model.hgs", unread) ||
        !sandbox_run("oripa2mesh @corner.cp -o @paper.hgs", unread))
        abort();
    (void)fclose(unread);
}

const struct target *target_find(const char *name)
{
    const struct target *target = targets;
    while (target->name && strcmp(target->name, name) != 0)
        target++;
    return target->name ? target : NULL;
}

char *target_run(const struct target *target, const uint8_t *data, size_t size)
{
    static const char and_then[] = "&& ";
    char *messages = NULL;
    size_t length = 0;
    struct hg_arena arena = {0};
    struct hg_error error = {.program = target->name, .log = open_memstream(&messages, &length)};
    if (!error.log)
        abort();

    sandbox_write(target->file, data, size);
    if (target->call)
        target->call(sandbox_path(target->file, &arena), &arena, &error);
    bool succeeded = true;
    for (const char *const *command = target->commands; command && *command; command++) {
        const bool depends = strncmp(*command, and_then, strlen(and_then)) == 0;
        succeeded = (succeeded || !depends) && sandbox_run(*command + (depends ? strlen(and_then) : 0), error.log);
    }

    hg_arena_free(&arena);
    (void)fclose(error.log);
    return messages;
}
