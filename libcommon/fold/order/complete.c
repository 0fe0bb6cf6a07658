/* The functions of fold.h that order a shape which is not flat. */
#include "fold/order/layering.h"
#include "fold/order/planes.h"
#include "fold/order/states.h"
#include "fold/pattern/diagram.h"

/* How far the corners of a folded shape may be off, as a share of its size. Files round them, and do not say how. */
static const double usual_doubt = 2e-4;

/* A listed pair that is not in the relation yet. */
struct extra {
    uint32_t first, second;
    size_t place; /* in the list */
    uint8_t sides;
};

static int compare_extras(const void *left, const void *right)
{
    const struct extra *a = left;
    const struct extra *b = right;
    if (a->first != b->first)
        return HG_COMPARE(a->first, b->first);
    return a->second != b->second ? HG_COMPARE(a->second, b->second) : HG_COMPARE(a->place, b->place);
}

static struct extra extra_of(const struct hg_origami *origami, const struct hg_face_order *orders, size_t place)
{
    const struct hg_face_order order = orders[place];
    const bool alike = hg_dot(hg_origami_normal(origami, order.face), hg_origami_normal(origami, order.other)) > 0;
    const bool face_in_front = order.side > 0;
    const bool other_in_front = face_in_front != alike;
    const bool face_first = order.face < order.other;
    const int sides = ((face_first ? face_in_front : other_in_front) ? HG_FIRST_IN_FRONT : 0) |
                      ((face_first ? other_in_front : face_in_front) ? HG_SECOND_IN_FRONT : 0);
    return (struct extra){HG_MIN(order.face, order.other), HG_MAX(order.face, order.other), place, (uint8_t)sides};
}

/* The extras are sorted. Of a pair that is listed twice, the first order stands. */
static void merge_extras(struct hg_layers *layers, const struct extra *extras, size_t extra_count,
                         struct hg_arena *arena)
{
    uint32_t *offsets = HG_NEW(arena, uint32_t, layers->offset_count);
    uint32_t *seconds = HG_NEW_RAW(arena, uint32_t, layers->pair_count + extra_count);
    uint8_t *sides = HG_NEW_RAW(arena, uint8_t, layers->pair_count + extra_count);
    if (arena->failed)
        return;

    uint32_t count = 0;
    size_t e = 0;
    for (uint32_t face = 0, old = 0; face + 1 < layers->offset_count; offsets[++face] = count)
        while (old < layers->offsets[face + 1] || (e < extra_count && extras[e].first == face)) {
            const bool is_extra = e < extra_count && extras[e].first == face &&
                                  (old == layers->offsets[face + 1] || extras[e].second < layers->seconds[old]);
            seconds[count] = is_extra ? extras[e].second : layers->seconds[old];
            sides[count] = is_extra ? extras[e++].sides : layers->sides[old++];
            count += count == offsets[face] || seconds[count] != seconds[count - 1];
        }
    *layers = (struct hg_layers){layers->offset_count, offsets, count, seconds, sides};
}

void hg_origami_add_orders(struct hg_origami *origami, const struct hg_face_order *orders, size_t count,
                           struct hg_arena *arena)
{
    const size_t offset_count = origami->pattern.face_count + 1;
    if (origami->layers.offset_count == 0)
        origami->layers = (struct hg_layers){offset_count, .offsets = HG_NEW(arena, uint32_t, offset_count)};

    struct hg_arena scratch = {0};
    HG_LIST(struct extra) extras = {0};
    for (size_t i = 0; i < count && !arena->failed; i++)
        if (orders[i].face != orders[i].other && !hg_layer_side(&origami->layers, orders[i].face, orders[i].other))
            HG_PUSH(&scratch, &extras, extra_of(origami, orders, i));

    hg_sort(extras.items, extras.count, sizeof *extras.items, compare_extras);
    if (extras.count)
        merge_extras(&origami->layers, extras.items, extras.count, arena);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}

/* The layers of paper that has been bent come near to one plane by chance, and need not keep a flat model's rules. */
static bool is_bent(const struct hg_flat_sheet *sheet)
{
    for (size_t i = 0; i < sheet->pattern->crease_count; i++) {
        const struct hg_crease *crease = &sheet->pattern->creases[i];
        if (crease->assignment == HG_JOIN && hg_crease_attaches(crease) && hg_joint_kind(sheet, crease) == HG_BEND)
            return true;
    }
    return false;
}

/* A shape that came folded is drawn even if real paper could not lie so. */
static bool order_layers(struct hg_layering *layering)
{
    const struct hg_error *error = layering->progress->error;
    enum hg_outcome outcome = hg_layering_solve(layering);
    if (outcome != HG_CONFLICT)
        return outcome == HG_ORDERED;

    /* Some files name their creases as seen from the back, which still settles the pairs that they do not list. */
    while (outcome == HG_CONFLICT && layering->listed_count && layering->trust != HG_IGNORED) {
        layering->trust = layering->trust == HG_AS_ASSIGNED ? HG_SWAPPED : HG_IGNORED;
        outcome = hg_layering_solve(layering);
    }
    if (outcome == HG_ORDERED)
        hg_warn(error, "the orders of the faces disagree with the mountains and valleys; keeping the orders");
    if (outcome != HG_CONFLICT)
        return outcome == HG_ORDERED;

    if (layering->listed_count && is_bent(layering->sheet))
        return hg_layering_force(layering);
    hg_warn(error, "%s; keeping what the file says",
            layering->listed_count
                ? "the orders of the faces contradict each other, or make the paper pass through itself"
                : "in every order of the faces, the paper passes through itself");
    return hg_layering_force(layering);
}

static bool complete(struct hg_layering *layering, const struct hg_fold_request *request, struct hg_arena *arena,
                     struct hg_origami *origami)
{
    if (!order_layers(layering) ||
        !hg_states_choose(&layering->order, &layering->solution, request->state, arena, NULL) ||
        !hg_layering_finish(layering, arena, origami))
        return false;

    /* Faces that only touch, or lie in different planes, keep their listed orders all the same. */
    hg_origami_add_orders(origami, layering->listed, layering->listed_count, arena);
    return hg_arena_ok(arena, layering->progress->error);
}

bool hg_fold_complete(struct hg_origami *origami, const struct hg_face_order *orders, size_t order_count,
                      const struct hg_fold_request *request, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_pattern *pattern = &origami->pattern;
    struct hg_box box = HG_EMPTY_BOX;
    for (uint32_t i = 0; pattern->face_count && i < pattern->offsets[pattern->face_count]; i++)
        hg_box_include(&box, origami->positions[pattern->corners[i]]);
    const double size = pattern->face_count ? hg_distance(box.low, box.high) : 0;
    if (!(size > 0))
        return hg_fail(error, "the folded shape has no faces with any extent; check its coordinates");

    struct hg_arena scratch = {0};
    HG_LIST(struct hg_face_order) listed = {0};
    for (size_t i = 0; i < order_count; i++)
        if (orders[i].side && orders[i].face != orders[i].other &&
            HG_MAX(orders[i].face, orders[i].other) < pattern->face_count)
            HG_PUSH(&scratch, &listed, orders[i]);

    struct hg_progress progress = request->progress ? *request->progress : hg_progress_start(0, error);
    struct hg_flat_sheet sheet;
    struct hg_layering layering = {.sheet = &sheet,
                                   .progress = &progress,
                                   .size = size,
                                   .doubt = fmax(usual_doubt * size, request->tolerance),
                                   .listed = listed.items,
                                   .listed_count = listed.count};
    const bool done = hg_planes_lay_out(origami, (struct hg_plane_rule){layering.doubt, 0, 16 * layering.doubt},
                                        &progress, &scratch, &sheet) &&
                      complete(&layering, request, arena, origami);
    hg_arena_free(&layering.memory);
    hg_arena_free(&scratch);
    return done;
}

bool hg_fold_order_roughly(struct hg_origami *origami, double tolerance, bool is_exact, struct hg_progress *progress,
                           struct hg_arena *arena)
{
    static const double errors[] = {2e-5, 2e-4, 6e-4, 1.2e-3, 2e-3, 3e-3}; /* of the sheet's size */
    const double size = hg_box_longest_side(hg_points_bounds(origami->pattern.points, origami->pattern.vertex_count));
    struct hg_arena scratch = {0};
    struct hg_flat_sheet sheet;
    struct hg_layering layering = {.sheet = &sheet, .progress = progress, .size = size, .doubt = NAN};
    const struct hg_plane_rule rule = {tolerance, (is_exact ? 3 : 25) * HG_DEGREE, size / 10};
    enum hg_outcome outcome = hg_planes_lay_out(origami, rule, progress, &scratch, &sheet) ? HG_CONFLICT : HG_STOPPED;
    for (size_t i = 0; i < HG_COUNT(errors) && outcome == HG_CONFLICT; i++) {
        layering.error = errors[i] * size;
        outcome = hg_layering_solve(&layering);
    }
    if (outcome == HG_CONFLICT) {
        layering.error = errors[is_exact ? 1 : 3] * size;
        outcome = hg_layering_solve(&layering) != HG_STOPPED && hg_layering_force(&layering) ? HG_ORDERED : HG_STOPPED;
    }

    /* The design's own mountains and valleys stay. */
    const struct hg_pattern design = origami->pattern;
    const bool ok = outcome == HG_ORDERED && hg_states_choose(&layering.order, &layering.solution, NULL, arena, NULL) &&
                    hg_layering_finish(&layering, arena, origami);
    origami->pattern = design;
    hg_arena_free(&layering.memory);
    hg_arena_free(&scratch);
    return ok;
}
