#include "stages/planner/route.h"

#include "lines/strokes/veil.h"
#include "raster/image.h"
#include "shade/regions.h"

#include <string.h>

void hg_route_insert(struct hg_route *route, size_t at, struct hg_route_step step, struct hg_arena *arena)
{
    if (!HG_RESERVE(arena, route, 1))
        return;
    memmove(route->items + at + 1, route->items + at, (route->count++ - at) * sizeof *route->items);
    route->items[at] = step;
}

static bool makes(const struct hg_step *step, const char *tag)
{
    return step->stage && hg_layouts_have(step->stage->makes, tag) &&
           !(step->lacks && strcmp(step->lacks->tag, tag) == 0);
}

static bool is_made_before(const struct hg_route *route, size_t end, const char *tag)
{
    for (size_t i = 0; i < end; i++)
        if (makes(&route->items[i].step, tag))
            return true;
    return false;
}

/* Nothing is known of a command of the user's, so it may look at anything. */
static bool is_looked_at_after(const struct hg_route *route, size_t at, const char *tag)
{
    for (const struct hg_route_step *step = route->items + at + 1; step < route->items + route->count; step++) {
        const bool is_spared = step->spared && strcmp(step->spared->tag, tag) == 0;
        if (step->command || (hg_stage_looks_at(step->step.stage, tag) && !is_spared))
            return true;
    }
    return false;
}

static bool is_of_use(const struct hg_route *route, size_t at)
{
    const struct hg_stage *stage = route->items[at].step.stage;
    for (const struct hg_layout *const *needed = stage->needs; needed && *needed; needed++)
        if (*needed != &hg_graph_layout && !is_made_before(route, at, (*needed)->tag)) /* a stream brings its edges */
            return false;
    for (const struct hg_layout *const *made = stage->makes; made && *made; made++)
        if (is_looked_at_after(route, at, (*made)->tag))
            return true;
    return false;
}

static struct hg_step step_for(const struct hg_stage *stage, const struct hg_step *presets)
{
    for (; presets && presets->stage; presets++)
        if (presets->stage == stage)
            return *presets;
    return (struct hg_step){stage, .presets = {stage->in_case}};
}

static bool has_stage(const struct hg_route *route, const struct hg_stage *stage)
{
    for (size_t i = 0; i < route->count; i++)
        if (route->items[i].step.stage == stage)
            return true;
    return false;
}

/* After the face buffer is made, and after the stages that have been added there. */
static size_t place_on_faces(const struct hg_route *route)
{
    size_t at = 0;
    while (at + 1 < route->count && (!is_made_before(route, at, hg_face_layout.tag) || route->items[at].is_on_demand))
        at++;
    return at;
}

static size_t place_on_mesh(const struct hg_route *route)
{
    size_t at = 0;
    while (at + 1 < route->count && !is_made_before(route, at + 1, hg_camera_layout.tag))
        at++;
    return at;
}

void hg_route_add_demanded(struct hg_route *route, const struct hg_outlook *outlook, const struct hg_step *presets,
                           struct hg_arena *arena)
{
    size_t on_scene = outlook->inputs.source != NULL;
    for (const struct hg_stage *const *stage = hg_stages; *stage && !arena->failed; stage++) {
        const enum hg_demand demand = (*stage)->demand ? (*stage)->demand(outlook) : HG_UNWANTED;
        const struct hg_route_step step = {.step = step_for(*stage, presets), .is_on_demand = true};
        const bool is_in_vain = outlook->is_of_sheets && *stage == &hg_foldpose;
        if (demand == HG_UNWANTED || is_in_vain || has_stage(route, *stage))
            continue;
        const size_t places[] = {[HG_WANTED_ON_SCENE] = on_scene,
                                 [HG_WANTED_ON_MESH] = place_on_mesh(route),
                                 [HG_WANTED_ON_FACES] = place_on_faces(route),
                                 [HG_WANTED_ON_FRAMES] = route->count - 1};
        on_scene += demand == HG_WANTED_ON_SCENE;
        hg_route_insert(route, places[demand], step, arena);
    }

    /* Taking one out may leave another of no use, so the search starts again. */
    for (size_t at = 0; at < route->count;) {
        if (!route->items[at].is_on_demand || is_of_use(route, at)) {
            at++;
            continue;
        }
        memmove(route->items + at, route->items + at + 1, (--route->count - at) * sizeof *route->items);
        at = 0;
    }
}

void hg_route_spare(struct hg_route *route, const struct hg_outlook *outlook)
{
    for (size_t i = 0; i < route->count; i++)
        if (route->items[i].command)
            return;

    const struct hg_layout *unwanted = NULL;
    for (size_t i = route->count; i-- > 0;) {
        const struct hg_stage *stage = route->items[i].step.stage;
        unwanted = stage && stage->can_do_without ? stage->can_do_without(outlook, unwanted) : NULL;
        route->items[i].spared = unwanted;
    }
}

/* A drawing of lines alone is not to be laid over the picture that a stored stream has. */
static bool is_stale_picture(const struct hg_route *route, const char *tag)
{
    const struct hg_layout *const *picture = HG_LAYOUTS(&hg_colour_layout, &hg_region_layout, &hg_veil_layout);
    for (const struct hg_layout *const *layout = picture; *layout; layout++)
        if (is_made_before(route, route->count, (*layout)->tag))
            return false;
    return hg_layouts_have(picture, tag);
}

static bool is_own_filter(const struct hg_route_step *step)
{
    return !step->command && step->step.stage->role == HG_FILTER;
}

/* Whether the chunk is of no more use after the filter at `at`, and no filter before it has seen to that. */
static bool ends_at(const struct hg_route *route, size_t at, const char *tag, bool reads_stream)
{
    bool is_there = reads_stream && (strcmp(tag, HG_TAG_GRAPH) == 0 || is_stale_picture(route, tag));
    const bool is_stale = is_there && is_stale_picture(route, tag);
    for (size_t i = 0; i <= at; i++) {
        const struct hg_route_step *step = &route->items[i];
        is_there |= makes(&step->step, tag);
        if (!is_own_filter(step))
            continue;

        is_there &= !hg_layouts_have(step->step.stage->uses_up, tag);
        const bool ends = is_there && (is_stale || !is_looked_at_after(route, i, tag));
        if (i == at)
            return ends;
        is_there &= !ends;
    }
    return false;
}

const char *hg_route_drops(const struct hg_route *route, size_t at, bool reads_stream, struct hg_arena *arena)
{
    struct hg_bytes list = {0};
    for (const char *const *tag = hg_droppable_tags; *tag; tag++)
        if (ends_at(route, at, *tag, reads_stream))
            hg_bytes_format(arena, &list, "%s%s", list.count ? "," : "", *tag);
    return hg_bytes_string(arena, &list);
}
