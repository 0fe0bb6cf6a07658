#include "targets.h"

#include "base/words.h"
#include "formats/image/decode.h"
#include "formats/image/png_read.h"
#include "formats/model/assimp/3ds.h"
#include "formats/text/palette_file.h"
#include "paint/palette.h"
#include "pipeline/input/sniff.h"
#include "raster/image.h"
#include "sandbox.h"
#include "stages/planner/registry.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

static void read_png(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_image image;
    if (hg_png_read(path, arena, &image, error))
        hg_arena_copy(arena, image.pixels, hg_image_row_size(&image) * image.height); /* they must all be there */
    else
        hg_error_print(error);
}

static void read_texture(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    enum { MOST_TRIED_PIXELS = 1 << 20 };
    struct hg_file file;
    struct hg_image_facts facts;
    struct hg_image image;
    if (!hg_file_read(path, arena, &file, error))
        return;
    const struct hg_file_bytes bytes = {file.bytes.items, file.bytes.count};
    if (hg_image_measure(bytes, &facts, error) && (double)facts.width * facts.height <= MOST_TRIED_PIXELS &&
        hg_image_decode(bytes, arena, &image, error))
        hg_arena_copy(arena, image.pixels, hg_image_row_size(&image) * image.height);
}

/* The input is the text of a 3MF model, since a change to its package would only spoil a checksum. */
static void pack_3mf(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    (void)error;
    const char *entries[][2] = {
        {"3D/3dmodel.model", path}, {"b.model", path}, {"3D/q.png", sandbox_path("dot.png", arena)}};
    zip_t *zip = zip_open(sandbox_path("input.3mf", arena), ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (size_t i = 0; zip && i < HG_COUNT(entries); i++)
        if (zip_file_add(zip, entries[i][0], zip_source_file(zip, entries[i][1], 0, 0), 0) < 0)
            abort();
    if (!zip || zip_close(zip) != 0)
        abort();
}

/* The input is offered as the value of every option that there is. */
static void read_option(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_file file;
    if (!hg_file_read(path, arena, &file, error))
        return;
    const char *value = hg_arena_text(arena, (const char *)file.bytes.items, file.bytes.count);
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++) {
        const struct hg_program program = hg_stage_program(*stage);
        for (const struct hg_option *const *table = program.options; *table; table++)
            for (const struct hg_option *option = *table; option->name; option++)
                if (hg_option_check(option, value, error))
                    fprintf(error->log, "--%s: done\n", option->name);
    }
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

static void read_palette(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_setting setting = {HG_NONE, "palette", path};
    const struct hg_context context = {
        .command_line = {&setting, 1, 1}, .memory = arena, .load_palette = hg_palette_file_read};
    if (!hg_palette_choose(&context, error))
        hg_error_print(error);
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

/* A stage that reads a stream is tried as it is, unless it has lines here. */
static const struct trial {
    const struct hg_stage *stage;
    const char *options;
} trials[] = {
    {&hg_meshround, " --round=always"},
    {&hg_meshpose, " --animation=0 --time=0.3"},
    {&hg_meshpose, " --animation=0 --fps=1 --frames=0:1"},
    {&hg_meshomit, " --omit=leg"},
    {&hg_meshareas, " --area-detail=0.1"},
    {&hg_foldpose, " --open=10"},
    {&hg_meshview, " --size=32x24 --turntable=2"},
    {&hg_meshview, " --size=32x24 --open-sheets"},
    {&hg_meshxray, ""},
    {&hg_meshxray, " --regions"},
    {&hg_mesh2obj, ""},
    {&hg_mesh2obj, " --stl"},
    {&hg_graftalplace, " --graftal-library @. --graftal=thorn --graftal-count=9"},
    {&hg_graftalplace, " --graftal=thorn --graftal-count=9"},
    {&hg_strips2svg, ""},
    {&hg_strips2svg, " --page=a4"},
    {&hg_strips2svg, " --notation=dashes"},
    {&hg_strips2svg, " --vector"},
    {&hg_strips2svg, " --format=pdf"},
    {&hg_strips2png, ""},
    {&hg_strips2png, " --inks=3 --plate-tone=halftone"},
    {&hg_bokashi, ""},
    {&hg_bokashi, " --shading=tones --backdrop=shore --inks=2"},
    {&hg_buf2png, " --buffer=normal"},
    {&hg_buf2png, " --buffer=reference"},
    {&hg_buf2png, " --buffer=segments"},
    {&hg_buf2png, " --buffer=strokes"},
    {&hg_meshshade, ""},
    {&hg_meshshade, " --toon"},
    {&hg_meshshade, " --paper --regions"},
    {&hg_bufedges, " --roberts --sobel --laplacian"},
    {&hg_painterly, " --dabs=20"},
};

/* The stages that read streams are shared out among three targets. NULL for any other. */
static const char *target_of(const struct hg_stage *stage)
{
    if (stage->role == HG_SOURCE || stage->role == HG_IMPORTER)
        return NULL;
    if (hg_layouts_have(stage->makes, hg_colour_layout.tag))
        return "colours";
    return stage->role == HG_EXPORTER || stage->callbacks->makes_frames ? "stream" : "lines";
}

static void try_stage(const struct hg_stage *stage, const char *options, struct hg_arena *arena, FILE *log)
{
    const char *machine = stage->takes_machine_options ? " --threads=1 --backend=cpu" : "";
    sandbox_run(hg_arena_format(arena, "%s%s%s @input.hgs" DISCARD, stage->name, options, machine), log);
}

/* The input stream has every chunk that any stage needs. The error's program is the target's name. */
static void run_stages(const char *path, struct hg_arena *arena, struct hg_error *error)
{
    (void)path;
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++) {
        if (!target_of(*stage) || strcmp(target_of(*stage), error->program) != 0)
            continue;
        bool has_trials = false;
        for (const struct trial *trial = trials; trial < trials + HG_COUNT(trials); trial++) {
            has_trials |= trial->stage == *stage;
            if (trial->stage == *stage)
                try_stage(*stage, trial->options, arena, error->log);
        }
        if (!has_trials)
            try_stage(*stage, "", arena, error->log);
    }
}

#define PAPER(file)                                                                                                  \
    file, .commands = COMMANDS("oripa2mesh --time-limit=1 --auxiliary --faults @faults.svg @" file " -o @paper.out", \
                               "&& mesh2fold @paper.out" DISCARD)

#define DOWNLOAD(file)                                               \
    file, .commands = COMMANDS("model2mesh @" file " -o @model.out", \
                               "&& meshpose --animation=0 --time=0.3 @model.out" DISCARD)

const struct target targets[] = {
    {"stream", "input.hgs", .call = run_stages,
     .commands = COMMANDS("hanga2json @input.hgs -o @lines.out", "&& json2hanga @lines.out" DISCARD,
                          "meshscene -z @input.hgs" DISCARD)},
    {"lines", "input.hgs", .call = run_stages},
    {"colours", "input.hgs", .call = run_stages},
    {"palette", "input.gpl", .call = read_palette},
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
    {"gltf", DOWNLOAD("input.gltf")},
    {"glb", DOWNLOAD("input.glb")},
    {"3mf", "input.model", .call = pack_3mf, .commands = COMMANDS("model2mesh @input.3mf" DISCARD)},
    {"zip", DOWNLOAD("input.zip")},
    {"png", "input.png", .call = read_png},
    {"jpeg-and-webp", "input.jpg", .call = read_texture},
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
