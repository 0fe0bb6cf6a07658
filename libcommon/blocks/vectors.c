#include "blocks/vectors.h"

#include "base/union_find.h"
#include "blocks/contours.h"
#include "blocks/wipes.h"
#include "paint/patterns.h"

/* In levels of 255: the steps into which a zone that is no straight gradient is cut, and those of thin marks. */
enum { BAND_STEP = 15, MARK_STEP = 51 };

/* A label below this is a flat density, and one from it on is a zone with a gradient. */
enum { FIRST_WIPE = UINT8_MAX + 1 };

struct vectoriser {
    const struct hg_separation *separation;
    const struct hg_zone_paint *paints;
    uint32_t *sources; /* of each run: the one whose ink it takes */
    uint32_t *labels;  /* room for one of each run */
    struct hg_arena *arena;
};

/* A pixel by a thin mark is a blend. It goes to the nearer of the two that differ most around it, or the mark would
 * have a halo. */
static uint32_t sharpen(const struct hg_separation *separation, uint32_t run, uint32_t y)
{
    const struct hg_runs *runs = &separation->zoning.runs;
    const struct hg_mix *mixes = separation->mixes;
    const uint32_t x = (runs->starts[run] + hg_runs_end(runs, y, run)) / 2;
    uint32_t around[9];
    for (uint32_t i = 0; i < HG_COUNT(around); i++)
        around[i] = x + i % 3 - 1 < runs->width && y + i / 3 - 1 < runs->height
                        ? hg_run_index_at(&separation->zoning.index, x + i % 3 - 1, y + i / 3 - 1)
                        : run;

    uint32_t ends[2] = {run, run};
    for (int k = 0; k < 2; k++)
        for (size_t i = 0; i < HG_COUNT(around); i++)
            if (hg_mix_product(&mixes[around[i]], &mixes[around[i]], &mixes[ends[1 - k]]) >
                hg_mix_product(&mixes[ends[k]], &mixes[ends[k]], &mixes[ends[1 - k]]))
                ends[k] = around[i];
    const uint32_t nearer = ends[hg_mix_product(&mixes[ends[1]], &mixes[ends[1]], &mixes[run]) <
                                 hg_mix_product(&mixes[ends[0]], &mixes[ends[0]], &mixes[run])];
    return separation->owners[nearer] == HG_NONE ? nearer : separation->owners[nearer];
}

static uint32_t in_steps(uint32_t density, uint32_t step)
{
    return (density + step / 2) / step * step;
}

static uint32_t label_for(const struct vectoriser *vectoriser, uint32_t source, size_t block)
{
    const struct hg_separation *separation = vectoriser->separation;
    const uint32_t zone = separation->zoning.zones[source];
    const struct hg_zone_paint *paint = zone == HG_NONE ? NULL : &vectoriser->paints[zone];
    uint32_t label = separation->mixes[source].densities[block];
    if (!paint)
        label = in_steps(label, separation->set.is_solid ? UINT8_MAX : MARK_STEP);
    else if (!(paint->varying >> block & 1))
        label = paint->mean.densities[block];
    else
        label = paint->gradients ? FIRST_WIPE + zone : in_steps(label, BAND_STEP);
    return label ? label : HG_NONE;
}

/* NULL if memory runs out. */
static struct hg_loops *trace(const struct vectoriser *vectoriser, size_t label_count)
{
    const struct hg_separation *separation = vectoriser->separation;
    struct hg_loops *outlines = HG_NEW(vectoriser->arena, struct hg_loops, label_count);
    if (outlines)
        hg_labels_trace(&(struct hg_labelling){&separation->zoning.runs, &separation->zoning.index, vectoriser->labels,
                                               separation->mixes},
                        outlines, vectoriser->arena);
    return outlines;
}

/* Gradients go first, and then flats from light to dark, so that it is the darker which reaches over an edge. */
static struct hg_art_layer trace_block(const struct vectoriser *vectoriser, size_t block)
{
    const struct hg_separation *separation = vectoriser->separation;
    const size_t count = FIRST_WIPE + separation->zoning.zone_count;
    struct hg_art_layer layer = {separation->set.inks[block].name, separation->set.inks[block].colour, .is_ink = true};
    for (size_t run = 0; run < separation->zoning.runs.count; run++)
        vectoriser->labels[run] = label_for(vectoriser, vectoriser->sources[run], block);

    const struct hg_loops *outlines = trace(vectoriser, count);
    for (size_t i = 0; outlines && i < count; i++) {
        const size_t label = (i + FIRST_WIPE) % count;
        if (outlines[label].ends.count)
            HG_PUSH(vectoriser->arena, &layer.shapes,
                    (struct hg_art_shape){outlines[label], (float)label / UINT8_MAX,
                                          .gradient = label < FIRST_WIPE
                                                          ? NULL
                                                          : &vectoriser->paints[label - FIRST_WIPE].gradients[block]});
    }
    return layer;
}

static struct hg_art_layer trace_paper(const struct vectoriser *vectoriser)
{
    const struct hg_separation *separation = vectoriser->separation;
    struct hg_art_layer layer = {"paper", separation->set.paper, .is_ink = false};
    for (size_t run = 0; run < separation->zoning.runs.count; run++)
        vectoriser->labels[run] = separation->mixes[run].cover > UINT8_MAX / 2 ? 0 : HG_NONE;
    const struct hg_loops *outline = trace(vectoriser, 1);
    if (outline && outline->ends.count)
        HG_PUSH(vectoriser->arena, &layer.shapes, (struct hg_art_shape){*outline, .density = 1});
    return layer;
}

/* Where its image is dark and opaque. */
static struct hg_art_tile trace_tile(const struct hg_image *image, const struct hg_left_pattern *pattern,
                                     struct hg_arena *arena)
{
    struct hg_run_list list = {0};
    for (uint32_t y = 0; y < image->height; y++) {
        hg_run_list_row(&list, arena);
        for (uint32_t x = 0; x < image->width; x++) {
            const uint8_t *pixel = image->pixels + 4 * ((size_t)y * image->width + x);
            hg_run_list_set(&list, x,
                            2 * pixel[3] * (3 * UINT8_MAX - pixel[0] - pixel[1] - pixel[2]) > 3 * UINT8_MAX * UINT8_MAX
                                ? 0
                                : HG_NONE,
                            arena);
        }
    }
    struct hg_runs runs = hg_run_list_finish(&list, image->width, arena);
    runs.values = hg_union_find_new(runs.count, arena);
    const struct hg_run_index index = arena->failed ? (struct hg_run_index){0} : hg_run_index_make(&runs, arena);

    const struct hg_vec2 axis = {pattern->axis.x, pattern->axis.y};
    struct hg_art_tile tile = {
        .origin = {pattern->origin.x, pattern->origin.y},
        .axes = {hg_scale2(axis, pattern->size.x), hg_scale2((struct hg_vec2){-axis.y, axis.x}, pattern->size.y)}};
    if (!arena->failed)
        hg_labels_trace(&(struct hg_labelling){&runs, &index, list.values.items, NULL}, &tile.loops, arena);
    for (size_t i = 0; i < tile.loops.points.count; i++)
        tile.loops.points.items[i] =
            (struct hg_vec2){tile.loops.points.items[i].x / image->width, tile.loops.points.items[i].y / image->height};
    return tile;
}

/* In every layer, since a pattern's ink takes the place of the others. */
static bool add_patterns(const struct hg_context *context, const struct vectoriser *vectoriser,
                         const struct hg_design *design, struct hg_artwork *artwork, struct hg_error *error)
{
    const struct hg_separation *separation = vectoriser->separation;
    for (size_t run = 0; run < separation->zoning.runs.count; run++) {
        const uint32_t side = separation->zoning.sides[vectoriser->sources[run]];
        const uint32_t object = side == HG_NONE || side % 2 ? HG_NONE : context->scene->parts[side / 2].object;
        vectoriser->labels[run] =
            object != HG_NONE && design->patterns[object].size.x * design->patterns[object].size.y > 0 ? object
                                                                                                       : HG_NONE;
    }
    const struct hg_loops *outlines = trace(vectoriser, design->object_count);
    for (size_t object = 0; outlines && object < design->object_count; object++) {
        struct hg_image image;
        if (!outlines[object].ends.count)
            continue;
        if (!hg_pattern_image(context, hg_pattern_names[(size_t)design->patterns[object].motif], &image, error))
            return false;
        const struct hg_art_tile tile = trace_tile(&image, &design->patterns[object], context->memory);
        struct hg_art_shape shape = {outlines[object], .tile = hg_arena_copy(context->memory, &tile, sizeof tile),
                                     .is_clipped = true};
        const struct hg_mix mix = hg_mix_for_colour(&separation->set, design->patterns[object].ink);
        for (size_t block = 0; block < artwork->layers.count && tile.loops.ends.count; block++) {
            shape.density = (float)mix.densities[block] / UINT8_MAX;
            HG_PUSH(context->memory, &artwork->layers.items[block].shapes, shape);
        }
    }
    return hg_arena_ok(context->memory, error);
}

bool hg_artwork_add_blocks(const struct hg_context *context, const struct hg_block_print *print,
                           struct hg_artwork *artwork, struct hg_error *error)
{
    const struct hg_separation *separation = &print->separation;
    const struct hg_runs *runs = &separation->zoning.runs;
    struct hg_arena *arena = context->memory;
    const struct vectoriser vectoriser = {separation, hg_zone_paints(separation, arena),
                                          HG_NEW_RAW(arena, uint32_t, runs->count),
                                          HG_NEW_RAW(arena, uint32_t, runs->count), arena};
    if (!hg_arena_ok(arena, error))
        return false;

    for (uint32_t y = 0; y < runs->height; y++)
        for (uint32_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
            vectoriser.sources[run] =
                separation->owners[run] == HG_NONE ? sharpen(separation, run, y) : separation->owners[run];
    artwork->paper = trace_paper(&vectoriser);
    for (size_t block = 0; block <= separation->set.count; block++) {
        const struct hg_art_layer layer = trace_block(&vectoriser, block);
        HG_PUSH(arena, &artwork->layers, layer);
    }
    return hg_arena_ok(arena, error) &&
           (!print->design.object_count || add_patterns(context, &vectoriser, &print->design, artwork, error));
}
