/* cartouche: letter a title, a signature and a seal. */
#include "base/noise.h"
#include "formats/text/glyphs.h"
#include "formats/text/palette_file.h"
#include "lines/inking/free_places.h"
#include "lines/inking/lettering.h"
#include "paint/palette.h"
#include "pipeline/stage/outlook.h"
#include "raster/faces.h"

#include <string.h>

struct cartouche_settings {
    const char *title, *signature, *seal, *font;
    double size;
};

/* It may be empty, to take away what a scene has. */
static bool parse_words(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    *(const char **)member = text;
    return !*text || hg_option_text.parse(option, text, member, error);
}

static const struct hg_option_type hg_option_words = {"TEXT", 0, parse_words};

#define HG_SETTINGS struct cartouche_settings
static const struct hg_option options[] = {
    {HG_OPTION("title", words, title, NULL),
     .help = "the text of a cartouche, in any script; Japanese and Chinese run down"},
    {HG_OPTION("signature", words, signature, NULL), .help = "the artist's name"},
    {HG_OPTION("seal", words, seal, NULL), .help = "a few letters, cut into a red seal under that"},
    {HG_OPTION("font", text, font, NULL),
     .help = "the family of an installed font; usually a brush face, or a serif one"},
    {HG_OPTION("letter-size", number, size, "46"), .least = 1, .most = 300,
     .help = "of the title, in thousandths of the picture"},
    {0},
};
#undef HG_SETTINGS

/* In letters of the title. */
static const double padding = 0.45, longest_line = 11, signature_size = 0.8, seal_side = 1.05, seal_gap = 0.25;

/* Letters that run across are wider than they are high, and look as large at this size. */
static const double level_size = 0.7;

/* In ems: the brush face is thin beside a key line, and a seal is cut with a broad knife. */
static const double brush_boldness = 0.011, seal_boldness = 0.014;

/* Lettering is made smaller where that gains it a better place. More clutter than this under it is warned of. */
static const double scales[] = {1, 0.8, 0.62};
static const double shrinking_cost = 0.025, most_clutter = 0.25;

/* On a darker one, the signature is cut out of the colours. */
static const double darkest_ground = 0.53;

struct set_text {
    struct hg_glyphs glyphs;
    struct hg_vec2 size; /* in letters of the title; 0 if there is no text */
    bool is_vertical;
};

struct cartouche_state {
    struct cartouche_settings settings;
    const struct hg_palette *palette;
    struct set_text title, signature, seal;
    bool has_warned;
};

static bool set_text(const struct hg_job *job, const char *option, struct hg_text_block block, double size,
                     struct set_text *set, struct hg_error *error)
{
    *set = (struct set_text){.is_vertical = block.text && hg_text_is_vertical(block.text)};
    if (!block.text || !*block.text)
        return true;
    size *= set->is_vertical ? 1 : level_size;
    block.is_vertical = set->is_vertical;
    block.longest /= size;
    block.boldness += set->is_vertical && !block.font ? brush_boldness : 0;
    if (!hg_glyphs_set(block, job->context.memory, &set->glyphs, error))
        return hg_fail_at(error, "--%s", option);
    if (set->glyphs.loops.ends.count)
        set->size = hg_scale2(hg_sub2(set->glyphs.bounds.high, set->glyphs.bounds.low), size);
    return true;
}

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct cartouche_state *state = job->state;
    const struct cartouche_settings *settings = &state->settings;
    state->settings = (struct cartouche_settings){0};
    state->palette = hg_palette_choose(&job->context, error);
    if (!state->palette || !hg_settings_for_scene(&job->context, options, &state->settings, error))
        return false;

    /* A seal's letters are set as near to a square as they can be. */
    const bool is_square = settings->seal && hg_text_is_vertical(settings->seal);
    const double seal_line = is_square ? 1.1 * ceil(sqrt((double)strlen(settings->seal) / 3)) : 2.2;
    return set_text(job, "title", (struct hg_text_block){settings->title, settings->font, .longest = longest_line}, 1,
                    &state->title, error) &&
           set_text(job, "signature",
                    (struct hg_text_block){settings->signature, settings->font, .longest = longest_line},
                    signature_size, &state->signature, error) &&
           set_text(
               job, "seal",
               (struct hg_text_block){settings->seal, settings->font, .longest = seal_line, .boldness = seal_boldness},
               1, &state->seal, error);
}

/* One frame. */
struct letterer {
    struct cartouche_state *state;
    struct hg_frame *frame;
    struct hg_clutter clutter;
    struct hg_lettering colours, lines; /* what goes under the key block, and what goes on it */
    struct hg_extent title;
    double letter;   /* in pixels, of the piece in hand */
    bool is_on_dark; /* that piece is */
    bool covers_subject;
};

static struct hg_extent find_place(struct letterer *letterer, struct hg_place_wish wish)
{
    const struct hg_vec2 room = hg_scale2(hg_sub2(letterer->clutter.window.high, letterer->clutter.window.low), 0.9);
    const struct hg_vec2 size = wish.size;
    const double usual = fmin(letterer->state->settings.size * hg_camera_unit(&letterer->frame->camera),
                              fmin(room.x / size.x, room.y / size.y));
    struct hg_free_place place = {.cost = INFINITY};
    for (size_t i = 0; i < HG_COUNT(scales) && place.cost > shrinking_cost * (double)i; i++) {
        wish.size = hg_scale2(size, usual * scales[i]);
        struct hg_free_place found = hg_clutter_search(&letterer->clutter, wish);
        found.cost += shrinking_cost * (double)i;
        letterer->letter = found.cost < place.cost ? usual * scales[i] : letterer->letter;
        place = found.cost < place.cost ? found : place;
    }
    letterer->covers_subject |= place.busy > most_clutter;
    letterer->is_on_dark = place.darkness > darkest_ground;
    hg_clutter_take(&letterer->clutter, place.box);
    return place.box;
}

static void add_title(struct letterer *letterer, struct hg_extent box)
{
    const struct hg_palette *palette = letterer->state->palette;
    struct hg_arena *arena = &letterer->frame->memory;
    const double letter = letterer->letter;
    struct hg_filled_loops panel = {.colour = glms_vec3_lerp(palette->substrate, palette->horizon, 0.3F)};
    struct hg_filled_loops frame = {.colour = palette->key};
    struct hg_filled_loops text = {.colour = palette->key};
    hg_loops_add_box(&panel.loops, hg_extent_grow(box, -0.02 * letter), false, arena);

    static const double rules[] = {0, 0.055, 0.125, 0.148};
    for (size_t i = 0; i < HG_COUNT(rules); i++)
        hg_loops_add_box(&frame.loops, hg_extent_grow(box, -rules[i] * letter), i % 2, arena);
    hg_glyphs_place(&letterer->state->title.glyphs, hg_extent_grow(box, -padding * letter), &text.loops, arena);
    HG_PUSH(arena, &letterer->colours, panel);
    HG_PUSH(arena, &letterer->lines, frame);
    HG_PUSH(arena, &letterer->lines, text);
}

/* A square of stone, with worn sides and corners, and the letters cut out of it. */
static void add_seal(struct letterer *letterer, struct hg_extent box)
{
    enum { STEPS = 96 };
    const struct hg_palette *palette = letterer->state->palette;
    struct hg_arena *arena = &letterer->frame->memory;
    const double half = (box.high.x - box.low.x) / 2;
    struct hg_filled_loops stone = {.colour = hg_palette_match(palette, hg_colour_from_hex(0xc8402f))};
    struct hg_filled_loops letters = {.colour = palette->substrate};
    for (int i = 0; i < STEPS; i++) {
        const struct hg_vec2 way = {cos(2 * HG_PI * i / STEPS), sin(2 * HG_PI * i / STEPS)};
        const double reach = half * (0.985 + 0.02 * hg_noise_2d(1, 5 * way.x, 5 * way.y)) /
                             pow(pow(way.x, 12) + pow(way.y, 12), 1.0 / 12);
        HG_PUSH(arena, &stone.loops.points, hg_add2(hg_lerp2(box.low, box.high, 0.5), hg_scale2(way, reach)));
    }
    hg_loops_close(&stone.loops, arena);

    /* They are stretched to fill it, but never to more than twice their width or height. */
    const struct hg_vec2 size = letterer->state->seal.size;
    const struct hg_vec2 spare = {half * 0.78 * (1 - fmin(2 * size.x / size.y, 1)),
                                  half * 0.78 * (1 - fmin(2 * size.y / size.x, 1))};
    const struct hg_extent face = hg_extent_grow(box, -0.22 * half);
    hg_glyphs_place(&letterer->state->seal.glyphs,
                    (struct hg_extent){hg_add2(face.low, spare), hg_sub2(face.high, spare)}, &letters.loops, arena);
    HG_PUSH(arena, &letterer->colours, stone);
    HG_PUSH(arena, &letterer->colours, letters);
}

/* The seal follows the signature, below it or to its right. */
static void sign(struct letterer *letterer)
{
    const struct cartouche_state *state = letterer->state;
    const struct hg_vec2 name = state->signature.size;
    const double side = state->seal.size.x > 0 ? seal_side : 0;
    const double added = side + (side > 0 && name.x > 0 ? seal_gap : 0);
    const bool runs_down = state->signature.is_vertical;
    const struct hg_vec2 size = {runs_down ? fmax(name.x, side) : name.x + added,
                                 runs_down ? name.y + added : fmax(name.y, side)};
    if (size.x == 0)
        return;

    const struct hg_extent box =
        find_place(letterer, (struct hg_place_wish){size, .beside = state->title.size.x > 0 ? &letterer->title : NULL});
    const struct hg_vec2 middle = hg_lerp2(box.low, box.high, 0.5);
    const struct hg_vec2 half = hg_scale2(name, letterer->letter / 2);
    const struct hg_vec2 centre =
        runs_down ? (struct hg_vec2){middle.x, box.low.y + half.y} : (struct hg_vec2){box.low.x + half.x, middle.y};
    struct hg_filled_loops text = {.colour = letterer->is_on_dark ? state->palette->substrate : state->palette->key};
    hg_glyphs_place(&state->signature.glyphs, (struct hg_extent){hg_sub2(centre, half), hg_add2(centre, half)},
                    &text.loops, &letterer->frame->memory);
    struct hg_lettering *layer = letterer->is_on_dark ? &letterer->colours : &letterer->lines;
    HG_PUSH(&letterer->frame->memory, layer, text);

    const double radius = side * letterer->letter / 2;
    const struct hg_vec2 stamp =
        runs_down ? (struct hg_vec2){middle.x, box.high.y - radius} : (struct hg_vec2){box.high.x - radius, middle.y};
    if (side > 0)
        add_seal(letterer, hg_extent_grow((struct hg_extent){stamp, stamp}, radius));
}

/* The colours go into the colour image, to be cut into blocks with it. A drawing of lines has only the seal. */
static bool store(struct letterer *letterer, struct hg_error *error)
{
    struct hg_frame *frame = letterer->frame;
    struct hg_colour_image colour;
    if (hg_frame_has(frame, &hg_colour_layout)) {
        uint8_t *pixels = hg_colour_edit(frame, &colour, error);
        if (!pixels || !hg_lettering_print(&letterer->colours, &colour.image, pixels, error))
            return false;
    } else {
        for (size_t i = letterer->state->title.size.x > 0; i < letterer->colours.count; i++)
            HG_PUSH(&frame->memory, &letterer->lines, letterer->colours.items[i]);
    }
    return hg_lettering_put(&letterer->lines, frame, error);
}

static bool letter_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct cartouche_state *state = job->state;
    struct hg_face_buffer faces = {0};
    struct hg_strokes strokes;
    struct hg_colour_image colour = {.window = {0, 0, (float)frame->camera.width, (float)frame->camera.height}};
    if (state->title.size.x + state->signature.size.x + state->seal.size.x == 0)
        return true;
    if (!hg_faces_get(frame, job->context.scene, &faces, error) ||
        !hg_strokes_get_over(true, frame, job->context.scene, &strokes, error) ||
        (hg_frame_has(frame, &hg_colour_layout) && !hg_colour_get(frame, &colour, error)))
        return false;

    /* Lettering that gave way to a moving subject would jump, so in an animation it keeps to its corners. */
    const bool is_still = frame->count < 2;
    struct letterer letterer = {
        state, frame,
        .clutter = hg_clutter_find(hg_colour_window(&colour), is_still ? &faces.runs : NULL, is_still ? &strokes : NULL,
                                   is_still && colour.image.pixels ? &colour.image : NULL, &frame->memory)};
    if (!hg_arena_ok(&frame->memory, error))
        return false;

    if (state->title.size.x > 0) {
        const struct hg_vec2 size = hg_add2(state->title.size, (struct hg_vec2){2 * padding, 2 * padding});
        letterer.title = find_place(&letterer, (struct hg_place_wish){size, .is_high = true});
        add_title(&letterer, letterer.title);
        strokes = hg_strokes_cut_box(&strokes, letterer.title, &frame->memory);
    }
    sign(&letterer);
    if (letterer.covers_subject && !state->has_warned)
        hg_warn(error, "the lettering covers some of the subject; give a smaller --letter-size or --fill");
    state->has_warned |= letterer.covers_subject;
    return (!hg_frame_has(frame, &hg_stroke_layout) || hg_frame_put(frame, &hg_stroke_layout, &strokes, error)) &&
           store(&letterer, error);
}

static enum hg_demand demand(const struct hg_outlook *outlook)
{
    const bool has_text = hg_outlook_may_set(outlook, "title", "") || hg_outlook_may_set(outlook, "signature", "") ||
                          hg_outlook_may_set(outlook, "seal", "");
    return has_text ? HG_WANTED_ON_FRAMES : HG_UNWANTED;
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    return hg_option_find(options, option) && demand(outlook) == HG_UNWANTED ? "without --title, --signature or --seal"
                                                                             : NULL;
}

const struct hg_stage hg_cartouche = {
    .name = "cartouche",
    .summary = "Letters a title in its cartouche, a signature and a seal, as outlines, where they cover no subject.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | bokashi | cartouche --title 'The ferry' "
               "--seal H | strips2png -o titled.png",
    .title = "Lettering",
    .topic = "print",
    .options = HG_TABLES(options, hg_palette_options),
    .needs = HG_LAYOUTS(&hg_face_layout),
    .reads = HG_LAYOUTS(&hg_stroke_layout, &hg_colour_layout),
    .makes = HG_LAYOUTS(&hg_lettering_layout),
    .demand = demand,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct cartouche_state), .prepare = prepare, .frame = letter_frame,
                              .load_palette = hg_palette_file_read),
};
