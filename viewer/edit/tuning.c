#include "viewer/edit/tuning.h"

#include "scene/shot.h"
#include "stages/planner/registry.h"
#include "viewer/edit/paths.h"
#include "viewer/edit/sizing.h"

#include <string.h>

enum { MAX_WORD = 64 };

static const struct hg_section input_section = {"input", ""};

static bool is_for_source(const struct hg_option *option)
{
    return hg_source_option(option->name) == option;
}

bool hg_is_view_option(const struct hg_option *option)
{
    return hg_option_find(hg_lens_options, option->name) == option;
}

/* NULL if the stage did not run. */
static const struct hg_process *process_of(const struct hg_tuning *tuning, const struct hg_stage *stage)
{
    const struct hg_process *found = hg_pipe_find(&tuning->pipes[0], stage->name);
    return found ? found : hg_pipe_find(&tuning->pipes[1], stage->name);
}

static bool can_be_kept(const struct hg_tuning *tuning, const struct hg_option *option)
{
    if (hg_scene_option(option->name) == option)
        return option->per_object || !tuning->object;
    return !tuning->object &&
           (hg_choice_option(option->name) == option || is_for_source(option) || hg_is_view_option(option));
}

static bool is_listed(const struct hg_option_list options[HG_TUNING_GROUPS], const struct hg_option *option)
{
    for (size_t group = 0; group < HG_TUNING_GROUPS; group++)
        for (size_t i = 0; i < options[group].count; i++)
            if (options[group].items[i] == option)
                return true;
    return false;
}

static void gather_stage(const struct hg_tuning *tuning, size_t stage, struct hg_option_list options[HG_TUNING_GROUPS],
                         struct hg_arena *arena)
{
    const struct hg_program program = hg_stage_program(hg_stages[stage]);
    for (const struct hg_option *const *table = program.options; *table && hg_stages[stage]->title; table++)
        for (const struct hg_option *option = *table; option->name; option++)
            if (can_be_kept(tuning, option) && !is_listed(options, option))
                HG_PUSH(arena, &options[1 + stage], option);
}

static void promote(struct hg_option_list options[HG_TUNING_GROUPS], const char *name, struct hg_arena *arena)
{
    for (struct hg_option_list *group = options + 1; group < options + HG_TUNING_GROUPS; group++) {
        size_t kept = 0;
        for (size_t i = 0; i < group->count; i++)
            if (strcmp(group->items[i]->name, name) == 0)
                HG_PUSH(arena, options, group->items[i]);
            else
                group->items[kept++] = group->items[i];
        group->count = kept;
    }
}

void hg_tuning_gather(const struct hg_tuning *tuning, struct hg_option_list options[HG_TUNING_GROUPS],
                      struct hg_arena *arena)
{
    static const char *const chief[] = {"ink",          "back-ink", "pattern", "palette", "backdrop",   "background",
                                        "stroke-width", "shadows",  "title",   "page",    "orientation"};
    const char *file = hg_document_get(tuning->document, input_section, "file");
    const struct hg_stage *source = file ? hg_source_of(file) : NULL;
    memset(options, 0, HG_TUNING_GROUPS * sizeof *options);
    for (size_t stage = 0; stage < HG_STAGE_COUNT; stage++)
        if (process_of(tuning, hg_stages[stage]) || hg_stages[stage] == source)
            gather_stage(tuning, stage, options, arena);
    for (size_t stage = 0; stage < HG_STAGE_COUNT && tuning->scene; stage++)
        if (hg_stages[stage]->demand && hg_stages[stage] != &hg_graftalplace && hg_stages[stage] != &hg_graftaldraw)
            gather_stage(tuning, stage, options, arena);
    for (size_t i = 0; i < HG_COUNT(chief); i++)
        promote(options, chief[i], arena);
}

static bool mentions(const struct hg_option *option, const char *word)
{
    bool found = strcasestr(option->name, word) || strcasestr(option->help, word);
    for (const char *const *choice = option->choices; choice && *choice; choice++)
        found |= strcasestr(*choice, word) != NULL;
    return found;
}

bool hg_option_matches(const struct hg_option *option, const char *search)
{
    while (*(search += strspn(search, " -"))) {
        const size_t length = strcspn(search, " -");
        char word[MAX_WORD];
        snprintf(word, sizeof word, "%.*s", (int)HG_MIN(length, sizeof word - 1), search);
        if (!mentions(option, word))
            return false;
        search += length;
    }
    return true;
}

uint32_t hg_object_named(const struct hg_scene *scene, const char *name)
{
    for (uint32_t object = 0; scene && name && object < scene->object_count; object++)
        if (strcmp(scene->objects[object].name, name) == 0)
            return object;
    return HG_NONE;
}

static const char *value_in_scene(const struct hg_scene *scene, uint32_t object, const struct hg_option *option)
{
    for (size_t i = scene ? scene->setting_count : 0; i-- > 0;)
        if (scene->settings[i].object == object && strcmp(scene->settings[i].name, option->name) == 0)
            return scene->settings[i].value;
    return NULL;
}

size_t hg_tuning_exceptions(const struct hg_scene *scene, const struct hg_option *option)
{
    size_t count = 0;
    for (uint32_t object = 0; scene && option->per_object && object < scene->object_count; object++)
        count += value_in_scene(scene, object, option) != NULL;
    return count;
}

/* What the words that start with `lead`, and go on with NAME=VALUE, set the option to; or NULL. */
static const char *value_in_pipe(const struct hg_tuning *tuning, const struct hg_option *option, const char *lead)
{
    /* The viewer may ask for any frame, whichever the scene chooses. */
    if (option == hg_option_find(hg_frame_options, "frames"))
        return NULL;

    char start[MAX_WORD];
    const size_t length = (size_t)snprintf(start, sizeof start, "%s%s=", lead, option->name);
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++) {
        const struct hg_process *process = process_of(tuning, *stage);
        for (size_t i = process ? process->words.count : 0; i-- > 1;)
            if (strncmp(process->words.items[i], start, length) == 0)
                return process->words.items[i] + length;
    }
    return NULL;
}

static const char *value_in_view(struct hg_view view, const struct hg_option *option, struct hg_arena *arena)
{
    const double depth = hypot(view.shear[0], view.shear[1]);
    const struct hg_lens_settings lens = {
        .eye = view.eye,
        .target = view.target,
        .up = view.up,
        .fov = view.ortho > 0 ? NAN : view.fov,
        .ortho = view.ortho > 0 ? view.ortho : NAN,
        .oblique = {depth > 0 ? atan2(view.shear[1], view.shear[0]) / HG_DEGREE : NAN, depth}};
    double numbers[3] = {NAN, NAN, NAN};
    memcpy(numbers, (const char *)&lens + option->offset, (size_t)option->type->number_count * sizeof *numbers);

    struct hg_bytes text = {0};
    for (size_t i = 0; i < HG_COUNT(numbers) && hg_given(numbers[i]); i++)
        hg_bytes_format(arena, &text, "%s%.4g", i ? ", " : "", numbers[i]);
    return text.count ? hg_bytes_string(arena, &text) : "";
}

/* The document's memory lasts, so names are made in a document of their own, which the arena takes over. */
static struct hg_section home_of(const struct hg_option *option, const char *object, struct hg_arena *arena)
{
    if (!object || !option->per_object)
        return is_for_source(option) ? input_section : HG_SCENE_SECTION;
    return hg_object_section(object, arena);
}

struct hg_tuning_value hg_tuning_value(const struct hg_tuning *tuning, const struct hg_option *option,
                                       struct hg_arena *arena)
{
    if (hg_is_view_option(option))
        return (struct hg_tuning_value){value_in_view(tuning->view, option, arena), false};

    const uint32_t object = hg_object_named(tuning->scene, tuning->object);
    const char *const strongest_first[] = {
        hg_document_get(tuning->document, home_of(option, tuning->object, arena), option->name),
        object != HG_NONE ? value_in_scene(tuning->scene, object, option) : NULL,
        hg_document_get(tuning->document, HG_SCENE_SECTION, option->name),
        value_in_pipe(tuning, option, "--"),
        value_in_scene(tuning->scene, HG_NONE, option),
        value_in_pipe(tuning, option, "--default="),
        option->preset,
    };
    for (size_t i = 0; i < HG_COUNT(strongest_first); i++)
        if (strongest_first[i])
            return (struct hg_tuning_value){strongest_first[i], i == 0};
    return (struct hg_tuning_value){option->type == &hg_option_flag ? "no" : "", false};
}

static bool set_view(struct hg_view *view, const struct hg_option *option, const char *text, struct hg_error *error)
{
    struct hg_lens_settings lens = {0};
    struct hg_camera trial = {.view = *view, .width = 1, .height = 1};
    hg_options_reset(hg_lens_options, &lens);
    if (!hg_option_apply(option, text, &lens, error))
        return false;
    hg_lens_apply(&lens, &trial.view);
    trial.view.near = hg_distance(trial.view.eye, trial.view.target);
    if (!hg_camera_set_up(&trial, error))
        return false;
    trial.view.near = view->near;
    *view = trial.view;
    return true;
}

bool hg_tuning_set(struct hg_tuning *tuning, const struct hg_option *option, const char *text, struct hg_error *error)
{
    struct hg_document *document = tuning->document;
    if (hg_is_view_option(option))
        return set_view(&tuning->view, option, text ? text : "", error);
    text = text && *text ? text : NULL;
    if (text && !hg_option_check(option, text, error))
        return false;
    if (text && (strpbrk(text, "\n\r") || *text == ';' || strstr(text, " ;")))
        return hg_fail(error, "a scene cannot hold a line break, or a ';' that starts a word");

    struct hg_arena scratch = {0};
    const struct hg_section section = home_of(option, tuning->object, &scratch);
    if (text && *text != '/' && hg_key_is_path(option->name, text))
        text = hg_absolute_path(hg_arena_format(&scratch, "%s%s", document->folder, text), &scratch);
    if (!scratch.failed)
        hg_document_set(document, section, option->name, text);
    if (hg_key_shapes_page(option->name))
        hg_document_set(document, section, "size", NULL);
    if (strcmp(section.kind, "object") == 0)
        hg_document_prune(document, section);
    const bool ok = hg_arena_ok(&scratch, error);
    hg_arena_free(&scratch);
    return ok;
}
