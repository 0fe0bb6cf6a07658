#include "lines/form/chains.h"

#include "base/noise.h"

/* In units: how far strength is averaged, how far a strong stretch carries a weak one, and how far wiggles are evened.
 */
static const double averaging = 9, carrying = 30, evening = 3;

/* In units: the way over which a faint line must keep its strength. */
static const double long_averaging = 36;

/* In units. It is above the depth by which evening takes a line under the surface. */
static const double lift = 3;

/* Below the first strength nothing is drawn, and from the second on a line that is carried has its full width. */
static const float weakest = 0.3F, fullest = 1.3F;

/* Of the outline's width. */
static const float heaviest = 0.85F;

struct bead {
    struct hg_vec3 position;
    uint32_t face;
    float strength, bare_strength; /* with and without what it gains by its length */
    float step;                    /* from the one before, in units of the picture */
    double sums[2];
    struct hg_vec3 evened;
};

struct chain_walk {
    const struct hg_form *form;
    struct hg_edge_crossing *crossings;
    const struct hg_line_gain *gains;
    struct hg_trail *trail;
    HG_LIST(struct bead) beads;
    struct hg_arena scratch;
};

static bool is_crossed(const struct chain_walk *walk, uint32_t side)
{
    const uint32_t edge = walk->form->sides[side].edge;
    return edge != HG_NONE && walk->crossings[edge].share >= 0;
}

/* The other side of a face that the line crosses; of two, the stronger. HG_NONE where it ends. */
static uint32_t way_on(const struct chain_walk *walk, uint32_t entry)
{
    const uint32_t sides[2] = {hg_next_corner(entry), hg_next_corner(hg_next_corner(entry))};
    if (!is_crossed(walk, sides[0]) || !is_crossed(walk, sides[1]))
        return is_crossed(walk, sides[0]) ? sides[0] : is_crossed(walk, sides[1]) ? sides[1] : HG_NONE;
    const struct hg_face_side *links = walk->form->sides;
    return sides[walk->crossings[links[sides[1]].edge].strength > walk->crossings[links[sides[0]].edge].strength];
}

static void add_bead(struct chain_walk *walk, uint32_t side)
{
    const struct hg_form *form = walk->form;
    const struct hg_vec3 *positions = form->scene->mesh.positions;
    const uint32_t edge = form->sides[side].edge;
    struct hg_edge_crossing *crossing = &walk->crossings[edge];
    const struct hg_vec3 position = hg_lerp(positions[form->vertices[form->links[edge][0]]],
                                            positions[form->vertices[form->links[edge][1]]], crossing->share);
    const double gain = walk->gains[hg_scene_object_of(form->scene, side / 3)].all;
    HG_PUSH(&walk->scratch, &walk->beads,
            (struct bead){position, side / 3, (float)hg_clamp(gain * crossing->strength, 0, 3), .step = 0});
    crossing->share = -1;
}

/* Returns the face in which the line ends. */
static uint32_t follow(struct chain_walk *walk, uint32_t entry)
{
    for (uint32_t side = way_on(walk, entry); side != HG_NONE; side = way_on(walk, entry)) {
        add_bead(walk, side);
        entry = walk->form->sides[side].across;
    }
    return entry / 3;
}

/* Lengths count as they are seen, so that a line which is seen end on, or from far away, says little. */
static void measure_steps(const struct chain_walk *walk)
{
    const struct hg_camera *camera = walk->trail->camera;
    struct hg_screen_point last = {0};
    for (size_t i = 0; i < walk->beads.count; i++) {
        struct hg_vec3 seen = hg_camera_to_eye(camera, walk->beads.items[i].position);
        seen.z = fmax(seen.z, camera->view.near);
        const struct hg_screen_point point = hg_camera_to_screen(camera, seen);
        walk->beads.items[i].step =
            i ? (float)hg_clamp(hg_screen_distance(last, point) / hg_camera_unit(camera), 1e-4, 1e6) : 0;
        last = point;
    }
}

/*
 * Leaves in each bead's first sum the mean strength around it. Past the ends there is none. A mean that `is_held` never
 * passes a weaker stretch, such as the one where two lines have just joined.
 */
static void average(struct bead *beads, size_t count, double reach, bool is_held)
{
    for (int way = 0; way < 2; way++) {
        double mean = 0;
        for (size_t k = 1; k < count; k++) {
            struct bead *bead = &beads[way ? count - 1 - k : k];
            const struct bead *before = way ? bead + 1 : bead - 1;
            const double kept = exp(-(way ? before : bead)->step / reach);
            mean = kept * mean + (1 - kept) * (bead->strength + before->strength) / 2;
            bead->sums[way] = mean = is_held ? fmin(mean, bead->strength * bead->strength) : mean;
        }
    }
    for (size_t i = 0; i < count; i++)
        beads[i].sums[0] = beads[i].sums[1] = sqrt(beads[i].sums[0] * beads[i].sums[1]);
}

static void favour_length(struct bead *beads, size_t count, double gain)
{
    for (size_t i = 0; i < count; i++) {
        beads[i].bare_strength = beads[i].strength;
        beads[i].strength = hg_saturate((float)gain * beads[i].strength);
    }
    average(beads, count, long_averaging, true);
    for (size_t i = 0; i < count; i++) {
        const float earned = fullest * beads[i].strength * hg_ease(((float)beads[i].sums[0] - 0.15F) / 0.45F);
        beads[i].strength = fmaxf(beads[i].bare_strength, fminf(earned, (float)gain * beads[i].bare_strength));
        beads[i].sums[0] = beads[i].sums[1] = 0;
    }
}

/* Leaves in each bead's second sum the best mean near it. That gets no further than a stretch with no strength. */
static void carry(struct bead *beads, size_t count)
{
    for (size_t k = 1; k + 1 < 2 * count; k++) {
        struct bead *bead = &beads[k < count ? k : 2 * count - 2 - k];
        const struct bead *before = k < count ? bead - 1 : bead + 1;
        const double reach = fmin(before->sums[1], before->strength / weakest);
        bead->sums[1] = fmax(bead->sums[1], reach * exp(-(k < count ? bead : before)->step / (2 * carrying)));
    }
}

static void even_out(struct bead *beads, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct hg_vec3 sum = {0};
        double total = beads[i].step + (i + 1 < count ? beads[i + 1].step : 0);
        for (int way = -1; way <= 1; way += 2) {
            double distance = 0;
            for (size_t k = i + (size_t)way; k < count && i > 0 && i + 1 < count; k += (size_t)way) {
                distance += beads[way > 0 ? k : k + 1].step;
                if (distance >= 2 * evening)
                    break;
                const double nearness = 1 - distance * distance / (4 * evening * evening);
                const double weight = nearness * nearness * (beads[k].step + (k + 1 < count ? beads[k + 1].step : 0));
                sum = hg_add_scaled(sum, hg_sub(beads[k].position, beads[i].position), weight);
                total += weight;
            }
        }
        beads[i].evened = hg_add_scaled(beads[i].position, sum, 1 / total);
    }
}

/* A loop has no ends to thin away at, so it is weighed as the middle one of three laps. */
static void add_laps(struct chain_walk *walk)
{
    for (size_t i = 0, count = walk->beads.count; i < 2 * count && !walk->scratch.failed; i++) {
        const struct bead bead = walk->beads.items[i];
        HG_PUSH(&walk->scratch, &walk->beads, bead);
    }
}

static void draw_beads(struct chain_walk *walk, enum hg_mark_kind kind, bool is_loop)
{
    const size_t lap = walk->beads.count;
    const double long_gain =
        lap ? walk->gains[hg_scene_object_of(walk->form->scene, walk->beads.items->face)].if_long : 1;
    bool is_strong = false;
    for (size_t i = 0; i < lap; i++)
        is_strong |= long_gain * walk->beads.items[i].strength > 0.6;
    if (lap < 3 || !is_strong)
        return;

    if (is_loop)
        add_laps(walk);
    struct bead *beads = walk->beads.items;
    const size_t count = walk->beads.count;
    measure_steps(walk);
    if (long_gain > 1)
        favour_length(beads, count, long_gain);
    average(beads, count, averaging, false);
    carry(beads, count);
    even_out(beads, count);
    hg_trail_start(walk->trail, hg_scene_object_of(walk->form->scene, beads->face), kind,
                   lift * walk->form->reading.unit);
    for (size_t i = is_loop ? lap : 0; i < (is_loop ? HG_MIN(2 * lap + 1, count) : count); i++) {
        const float support = hg_ease(((float)beads[i].sums[1] - 0.6F) / 0.6F);
        const float own = hg_saturate(((float)beads[i].sums[0] - weakest) / (fullest - weakest));
        hg_trail_to(walk->trail,
                    (struct hg_trail_point){beads[i].evened, heaviest * support * sqrtf(own), beads[i].face});
    }
}

void hg_chains_draw(const struct hg_form *form, struct hg_edge_crossing *crossings, const struct hg_line_gain *gains,
                    enum hg_mark_kind kind, struct hg_trail *trail)
{
    struct chain_walk walk = {form, .gains = gains, .trail = trail};
    walk.crossings = crossings;
    for (uint32_t edge = 0; edge < form->scene->graph.count && !walk.scratch.failed; edge++) {
        if (crossings[edge].share < 0)
            continue;
        uint32_t side = 3 * form->scene->graph.edges[edge].faces[0];
        const struct hg_line_gain gain = gains[hg_scene_object_of(form->scene, side / 3)];
        if (!(gain.all * gain.if_long * crossings[edge].strength > weakest))
            continue;
        while (side % 3 < 2 && form->sides[side].edge != edge)
            side++;

        /* One way, then turned round, and then the other. */
        walk.beads.count = 0;
        add_bead(&walk, side);
        const bool is_loop = follow(&walk, side) == form->sides[side].across / 3;
        for (size_t i = 0; i < walk.beads.count / 2; i++) {
            const struct bead first = walk.beads.items[i];
            walk.beads.items[i] = walk.beads.items[walk.beads.count - 1 - i];
            walk.beads.items[walk.beads.count - 1 - i] = first;
        }
        if (!is_loop)
            follow(&walk, form->sides[side].across);
        draw_beads(&walk, kind, is_loop);
    }
    trail->arena->failed |= walk.scratch.failed;
    hg_arena_free(&walk.scratch);
}
