#include "curved/seams.h"

enum { FEWEST_DECIMALS = 3, MOST_DECIMALS = 9, CURVE_SAMPLES = 7 };

/* Points are one within a reach that lies between these shares of the model's size. */
static const double least_reach = 1e-5;
static const double most_reach = 1e-3;

double hg_beziers_size(const struct hg_bezier_list *patches)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t p = 0; p < patches->count; p++)
        for (int k = 0; k < hg_bezier_point_count(&patches->items[p]); k++)
            hg_box_include(&box, patches->items[p].points[k]);
    return hg_distance(box.low, box.high);
}

static bool is_whole(struct hg_vec3 point)
{
    return hg_distance(point, (struct hg_vec3){round(point.x), round(point.y), round(point.z)}) < 1e-4;
}

/* One in the last decimal place, on each axis. Numbers with very few places were chosen, rather than rounded. */
static double find_reach(const struct hg_bezier_list *patches)
{
    int decimals = 0;
    for (size_t p = 0; p < patches->count; p++)
        for (int k = 0; k < hg_bezier_point_count(&patches->items[p]); k++)
            while (decimals < MOST_DECIMALS && !is_whole(hg_scale(patches->items[p].points[k], pow(10, decimals))))
                decimals++;
    const double size = hg_beziers_size(patches);
    return hg_clamp(decimals < FEWEST_DECIMALS ? 0 : 1.8 * pow(10, -decimals), least_reach * size, most_reach * size);
}

static int side_degree(const struct hg_bezier_list *patches, uint32_t side)
{
    return patches->items[side / 4].degrees[side % 4 / 2];
}

static struct hg_vec3 *control_point(const struct hg_bezier_list *patches, uint32_t side, int index)
{
    const struct hg_bezier *patch = &patches->items[side / 4];
    const int across = side % 2 ? patch->degrees[1 - side % 4 / 2] : 0;
    const int width = patch->degrees[1] + 1;
    return &patch->points[side % 4 < 2 ? index * width + across : across * width + index];
}

static struct hg_vec3 side_point(const struct hg_bezier_list *patches, uint32_t side, double t)
{
    return hg_bezier_point(&patches->items[side / 4], hg_side_parameters(side, t));
}

/* Things are sorted along a slanting line, so that each need be compared with only a few before it. */
struct mark {
    double along;
    uint32_t number;
};

static struct mark mark_at(struct hg_vec3 point, uint32_t number)
{
    return (struct mark){hg_dot(point, (struct hg_vec3){0.4359, 0.5477, 0.7141}), number};
}

static int compare_marks(const void *left, const void *right)
{
    const struct mark *a = left;
    const struct mark *b = right;
    return a->along != b->along ? HG_COMPARE(a->along, b->along) : HG_COMPARE(a->number, b->number);
}

/* Corner 4p + c is an end of one of the first two sides of patch p. */
static struct hg_vec3 *corner_point(const struct hg_bezier_list *patches, uint32_t corner)
{
    const uint32_t side = corner - corner % 4 + corner % 2;
    return control_point(patches, side, corner % 4 < 2 ? 0 : side_degree(patches, side));
}

static void join_corners(const struct hg_bezier_list *patches, double reach, struct mark *marks)
{
    const size_t count = 4 * patches->count;
    for (uint32_t i = 0; i < count; i++)
        marks[i] = mark_at(*corner_point(patches, i), i);
    hg_sort(marks, count, sizeof *marks, compare_marks);

    for (size_t i = 0, kept = 0; i < count; i++) {
        struct hg_vec3 *point = corner_point(patches, marks[i].number);
        const struct hg_vec3 *match = NULL;
        for (size_t j = kept; !match && j > 0 && marks[i].along - marks[j - 1].along <= reach; j--)
            if (hg_distance(*point, *corner_point(patches, marks[j - 1].number)) <= reach)
                match = corner_point(patches, marks[j - 1].number);
        if (match)
            *point = *match;
        else
            marks[kept++] = marks[i];
    }
}

static bool close_pole(const struct hg_bezier_list *patches, uint32_t side, double reach)
{
    const int degree = side_degree(patches, side);
    const struct hg_vec3 pole = *control_point(patches, side, 0);
    for (int i = 1; i <= degree; i++)
        if (hg_distance(*control_point(patches, side, i), pole) > (i == degree ? 0 : reach))
            return false;
    for (int i = 1; i < degree; i++)
        *control_point(patches, side, i) = pole;
    return true;
}

static bool follows(const struct hg_bezier_list *patches, uint32_t side, struct hg_seam seam, double reach)
{
    const int steps = CURVE_SAMPLES + HG_MAX(side_degree(patches, side), side_degree(patches, seam.leader));
    for (int i = 0; i <= steps; i++) {
        const double t = (double)i / steps;
        if (hg_distance(side_point(patches, side, t), side_point(patches, seam.leader, seam.reversed ? 1 - t : t)) >
            (i % steps ? reach : 0))
            return false;
    }
    return true;
}

static void join_sides(const struct hg_bezier_list *patches, double reach, struct mark *marks, struct hg_seam *seams)
{
    size_t count = 0;
    for (uint32_t side = 0; side < 4 * patches->count; side++)
        if (!seams[side].is_pole)
            marks[count++] = mark_at(side_point(patches, side, 0.5), side);
    hg_sort(marks, count, sizeof *marks, compare_marks);

    for (size_t i = 0, kept = 0; i < count; i++) {
        const uint32_t side = marks[i].number;
        for (size_t j = kept; seams[side].leader == side && j > 0 && marks[i].along - marks[j - 1].along <= reach; j--)
            for (int reversed = 0; reversed < 2; reversed++) {
                const struct hg_seam seam = {.leader = marks[j - 1].number, .reversed = reversed};
                if (follows(patches, side, seam, reach))
                    seams[side] = seam;
            }
        if (seams[side].leader == side)
            marks[kept++] = marks[i];
    }
}

const struct hg_seam *hg_seams_find(const struct hg_bezier_list *patches, struct hg_arena *arena)
{
    struct hg_seam *seams = HG_NEW(arena, struct hg_seam, 4 * patches->count);
    struct mark *marks = HG_NEW(arena, struct mark, 4 * patches->count);
    if (arena->failed)
        return NULL;

    const double reach = find_reach(patches);
    join_corners(patches, reach, marks);
    for (uint32_t side = 0; side < 4 * patches->count; side++)
        seams[side] = (struct hg_seam){.leader = side, .is_pole = close_pole(patches, side, reach)};
    join_sides(patches, reach, marks, seams);
    return seams;
}
