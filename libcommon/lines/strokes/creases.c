#include "lines/strokes/creases.h"

#include "raster/projection.h"

/* A crease continues another if it turns by less than 25 degrees, as the pieces of a curved one do. */
static const double least_cosine = 0.906;

/* In degrees. A fold of less is a flat crease. */
static const double least_fold = 0.01;

/* Where more creases of one kind meet, none is joined: finding the straightest pairs would take too long. */
enum { MOST_AT_A_POINT = 64 };

struct crease {
    struct hg_vec2 ends[2];
    uint32_t object;
    enum hg_mark_kind kind;
    float opacity;
};

struct crease_list {
    struct crease *items;
    size_t count;
    size_t capacity;
};

/* Ends are numbered 2 * crease + 0 or 1. */
struct crease_end {
    const struct crease *crease;
    uint32_t number;
};

static int compare_points(struct hg_vec2 a, struct hg_vec2 b)
{
    return a.x != b.x ? HG_COMPARE(a.x, b.x) : HG_COMPARE(a.y, b.y);
}

static int compare_looks(const struct crease *a, const struct crease *b)
{
    if (a->object != b->object)
        return HG_COMPARE(a->object, b->object);
    return a->kind != b->kind ? HG_COMPARE(a->kind, b->kind) : HG_COMPARE(a->opacity, b->opacity);
}

static int compare_creases(const void *left, const void *right)
{
    const struct crease *a = left;
    const struct crease *b = right;
    int order = compare_looks(a, b);
    for (int end = 0; end < 2 && !order; end++)
        order = compare_points(a->ends[end], b->ends[end]);
    return order;
}

static struct hg_vec2 place_of(struct crease_end end)
{
    return end.crease->ends[end.number % 2];
}

/* 0 if they could be joined. */
static int compare_meetings(struct crease_end a, struct crease_end b)
{
    const int order = compare_looks(a.crease, b.crease);
    return order ? order : compare_points(place_of(a), place_of(b));
}

static int compare_ends(const void *left, const void *right)
{
    const struct crease_end *a = left;
    const struct crease_end *b = right;
    const int order = compare_meetings(*a, *b);
    return order ? order : HG_COMPARE(a->number, b->number);
}

/* Unmarked, for a side that is not drawn. */
static enum hg_mark_kind kind_of(enum hg_assignment assignment, double angle)
{
    if (assignment == HG_MOUNTAIN || assignment == HG_VALLEY) {
        if (fabs(angle) < least_fold)
            return HG_FLAT_MARK;
        return assignment == HG_MOUNTAIN ? HG_MOUNTAIN_MARK : HG_VALLEY_MARK;
    }
    switch (assignment) {
    case HG_BORDER:
        return HG_BORDER_MARK;
    case HG_CUT:
        return HG_CUT_MARK;
    case HG_FLAT:
        return HG_FLAT_MARK;
    case HG_UNASSIGNED:
        return HG_UNASSIGNED_MARK;
    default:
        return HG_UNMARKED;
    }
}

static struct crease crease_at(const struct hg_paper *paper, const struct hg_open_sheets *sheets, uint32_t polygon,
                               uint32_t corner)
{
    const double angle = hg_paper_angle(paper, corner);
    const uint32_t object = sheets->objects[polygon];
    const struct hg_vec2 ends[2] = {
        hg_sheet_place_point(sheets->places[object], paper->points[corner]),
        hg_sheet_place_point(sheets->places[object], paper->points[hg_paper_next_corner(paper, polygon, corner)])};
    const bool is_reversed = compare_points(ends[0], ends[1]) > 0;

    struct crease crease = {
        {ends[is_reversed], ends[!is_reversed]}, object, kind_of(paper->assignments[corner], angle), 1};
    if ((crease.kind == HG_MOUNTAIN_MARK || crease.kind == HG_VALLEY_MARK) && !isnan(angle))
        crease.opacity = (float)fmin(fabs(angle) / 180, 1);
    return crease;
}

/* The faces on both sides of a crease have it, but do not share its vertices if it is a cut. So its place tells. */
static struct crease_list gather(const struct hg_scene *scene, const struct hg_open_sheets *sheets,
                                 struct hg_arena *arena)
{
    const struct hg_paper *paper = &scene->paper;
    struct crease_list list = {0};
    for (uint32_t polygon = 0; polygon < scene->mesh.polygon_count; polygon++) {
        if (sheets->objects[polygon] == HG_NONE)
            continue;
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
            const struct crease crease = crease_at(paper, sheets, polygon, corner);
            if (crease.kind != HG_UNMARKED && !hg_same_point(crease.ends[0], crease.ends[1]))
                HG_PUSH(arena, &list, crease);
        }
    }

    size_t kept = 0;
    hg_sort(list.items, list.count, sizeof *list.items, compare_creases);
    for (size_t i = 0; i < list.count; i++)
        if (!kept || compare_creases(&list.items[kept - 1], &list.items[i]) != 0)
            list.items[kept++] = list.items[i];
    list.count = kept;
    return list;
}

static struct hg_vec2 way_from(struct crease_end end)
{
    return hg_normalize2(hg_sub2(end.crease->ends[!(end.number % 2)], place_of(end)));
}

/* Of ends that meet, the one that best continues the first. A border goes round any corner. */
static size_t straightest(const struct crease_end *ends, size_t count, size_t first)
{
    size_t best = first;
    double most = ends->crease->kind == HG_BORDER_MARK ? -1 : least_cosine;
    for (size_t i = 0; i < count; i++) {
        const double cosine = -hg_dot2(way_from(ends[first]), way_from(ends[i]));
        if (i != first && cosine > most) {
            most = cosine;
            best = i;
        }
    }
    return best;
}

/* For each end, the one that it is joined to, or HG_NONE. NULL if memory runs out. */
static const uint32_t *find_partners(struct crease_list creases, struct hg_arena *arena)
{
    const size_t total = 2 * creases.count;
    struct crease_end *ends = HG_NEW(arena, struct crease_end, total);
    uint32_t *partners = HG_NEW(arena, uint32_t, total);
    if (arena->failed)
        return NULL;
    for (uint32_t i = 0; i < total; i++) {
        ends[i] = (struct crease_end){&creases.items[i / 2], i};
        partners[i] = HG_NONE;
    }
    hg_sort(ends, total, sizeof *ends, compare_ends);

    for (size_t first = 0, count = 0; first < total; first += count) {
        const struct crease_end *meeting = ends + first;
        count = 1;
        while (first + count < total && compare_meetings(*meeting, meeting[count]) == 0)
            count++;
        for (size_t i = 0; i < count && count <= MOST_AT_A_POINT; i++) {
            const size_t other = straightest(meeting, count, i);
            if (other != i && straightest(meeting, count, other) == i)
                partners[meeting[i].number] = meeting[other].number;
        }
    }
    return partners;
}

struct chainer {
    struct crease_list creases;
    const uint32_t *partners;
    bool *done;
    struct hg_crease_chains made;
    struct hg_arena *arena;
};

static void follow(struct chainer *chainer, uint32_t entry)
{
    struct hg_crease_chains *made = &chainer->made;
    const struct crease *first = &chainer->creases.items[entry / 2];
    struct hg_crease_chain chain = {(uint32_t)made->points.count, 1, first->object, first->kind, first->opacity};
    HG_PUSH(chainer->arena, &made->points, first->ends[entry % 2]);
    for (; entry != HG_NONE && !chainer->done[entry / 2]; entry = chainer->partners[entry ^ 1]) {
        chainer->done[entry / 2] = true;
        HG_PUSH(chainer->arena, &made->points, chainer->creases.items[entry / 2].ends[!(entry % 2)]);
        chain.count++;
    }
    HG_PUSH(chainer->arena, &made->chains, chain);
}

struct hg_crease_chains hg_creases_chain(const struct hg_scene *scene, const struct hg_open_sheets *sheets,
                                         struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct chainer chainer = {gather(scene, sheets, &scratch), .arena = arena};
    chainer.done = HG_NEW(&scratch, bool, chainer.creases.count);
    chainer.partners = find_partners(chainer.creases, &scratch);

    /* Open chains from one of their ends, and then the loops. */
    for (int pass = 0; pass < 2 && chainer.partners; pass++)
        for (uint32_t end = 0; end < 2 * chainer.creases.count; end++)
            if (!chainer.done[end / 2] && (pass == 1 || chainer.partners[end] == HG_NONE))
                follow(&chainer, end);

    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return chainer.made;
}

static enum hg_mark_kind kind_as_seen(enum hg_mark_kind kind, const struct hg_camera *camera)
{
    const bool is_behind = camera->parallel ? camera->forward.z > 0 : camera->view.eye.z < 0;
    if (!is_behind || (kind != HG_MOUNTAIN_MARK && kind != HG_VALLEY_MARK))
        return kind;
    return kind == HG_MOUNTAIN_MARK ? HG_VALLEY_MARK : HG_MOUNTAIN_MARK;
}

static void add_point(struct hg_stroke_list *list, struct hg_screen_point place, struct hg_point_look look)
{
    const struct hg_stroke_point point = {(float)place.x, (float)place.y, (float)hg_clamp(place.nearness, -1e30, 1e30)};
    const struct hg_stroke_point *last =
        list->points.count > list->open_from ? &list->points.items[list->points.count - 1] : NULL;
    if (!last || last->x != point.x || last->y != point.y)
        hg_stroke_list_add(list, point, look);
}

struct hg_strokes hg_creases_project(const struct hg_crease_chains *creases, const struct hg_camera *camera,
                                     struct hg_arena *arena)
{
    struct hg_stroke_list list = {.arena = arena};
    for (size_t c = 0; c < creases->chains.count && !arena->failed; c++) {
        const struct hg_crease_chain chain = creases->chains.items[c];
        const struct hg_vec2 *points = creases->points.items + chain.first;
        const struct hg_point_look look = {
            HG_MARKED, {(uint8_t)kind_as_seen(chain.kind, camera), UINT8_MAX}, chain.opacity};

        for (uint32_t i = 0; i + 1 < chain.count; i++) {
            const struct hg_vec3 ends[2] = {{points[i].x, points[i].y, 0}, {points[i + 1].x, points[i + 1].y, 0}};
            struct hg_screen_point seen[2];
            bool whole[2];
            if (!hg_project_line(camera, ends, hg_line_margin(camera), seen, whole))
                continue;
            if (!whole[0])
                hg_stroke_list_end(&list, chain.object);
            add_point(&list, seen[0], look);
            add_point(&list, seen[1], look);
        }
        hg_stroke_list_end(&list, chain.object);
    }
    return hg_stroke_list_finish(&list);
}
