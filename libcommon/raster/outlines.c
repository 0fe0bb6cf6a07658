#include "raster/outlines.h"

#include <string.h>

/* A face that is thinner than this many subpixels may pass between the centres of pixels. */
enum { THIN = HG_SUBPIXELS * 3 / 2 };

enum { FACES_AT_ONCE = 256 };

/* A row of the band, from the area's left, with the look of each pixel. */
struct outline_row {
    const uint32_t *faces;
    const float *nearness;
    uint32_t *groups, *normals;
};

HG_INLINE struct hg_seen seen_in(const struct outline_row *row, size_t x)
{
    return (struct hg_seen){row->faces[x], row->nearness[x], {row->groups[x], row->normals[x]}};
}

/* Looks up a block of one face only once: most of a picture is that. */
HG_INLINE void find_looks(const struct hg_look *looks, const struct outline_row *row, size_t width)
{
    for (size_t x = 0; x < width; x += HG_SCAN_LANES) {
        const hg_integers differs = HG_INTEGERS_AT(row->faces + x) != (int32_t)row->faces[x];
        if (!hg_any_lane(&differs)) {
            const struct hg_look look = looks[(uint32_t)(row->faces[x] + 1)];
            HG_INTEGERS_OF(row->groups + x) = (hg_integers){0} + (int32_t)look.group;
            HG_INTEGERS_OF(row->normals + x) = (hg_integers){0} + (int32_t)look.normal;
            continue;
        }
        for (size_t i = x; i < x + HG_SCAN_LANES; i++) {
            const struct hg_look look = looks[(uint32_t)(row->faces[i] + 1)];
            row->groups[i] = look.group;
            row->normals[i] = look.normal;
        }
    }
}

/* Sets `bits` in each column where two rows are apart. `shift` moves the second one to the left. */
HG_INLINE void mark_pairs(struct hg_contrast contrast, struct outline_row first, struct outline_row second,
                          size_t shift, size_t count, uint32_t bits, uint32_t *restrict columns)
{
    if (contrast.widest_chord > 0)
        for (size_t x = 0; x < count; x++)
            columns[x] |=
                bits & -(uint32_t)hg_are_apart(&contrast, seen_in(&first, x), seen_in(&second, x + shift), true);
    else
        for (size_t x = 0; x < count; x++)
            columns[x] |=
                bits & -(uint32_t)hg_are_apart(&contrast, seen_in(&first, x), seen_in(&second, x + shift), false);
}

/* Marks both pixels of each pair of neighbours that are apart. */
HG_VECTORISED static void mark_neighbours(const struct hg_outlines *outlines, const struct hg_contrast *contrast,
                                          const struct hg_band *band)
{
    const struct hg_rectangle area = outlines->area;
    const size_t width = (size_t)(area.right - area.left);
    const size_t stride = width + HG_SCAN_LANES;
    uint32_t *columns = outlines->columns.items;
    uint32_t *with_next = memset(outlines->scratch.items, 0, stride * sizeof(uint32_t));
    struct outline_row above = {0};

    for (int y = band->area.top; y < band->area.bottom; y++) {
        const size_t first = hg_band_row(band, y) + (size_t)area.left;
        uint32_t *looks = outlines->scratch.items + (y % 2 ? 1 : 3) * stride;
        const struct outline_row row = {band->faces + first, band->nearness + first, looks, looks + stride};
        const int k = y - area.top;
        find_looks(contrast->looks, &row, width);
        mark_pairs(*contrast, row, row, 1, width - 1, hg_outline_rows(k, k + 1), with_next);
        if (above.faces)
            mark_pairs(*contrast, above, row, 0, width, hg_outline_rows(k - 1, k + 1), columns);
        above = row;
    }

    columns[0] |= with_next[0];
    for (size_t x = 1; x < width; x++)
        columns[x] |= with_next[x] | with_next[x - 1];
}

/* A band, as thin faces are traced in it. Each pair has a value for x and one for y. */
struct marking {
    struct hg_contrast contrast;
    struct hg_rectangle area;
    int size[2], strides[2];
    const float *nearness; /* these two from the area's corner */
    const uint32_t *faces;
    uint32_t *columns;
};

/* A thin face, as a line of some width. It runs along axis 0 or 1, and its places are in pixels from the area's corner.
 */
struct needle {
    int axis;
    double start, length;  /* of its longest side, along the axis */
    double across, slope;  /* that side's place on the other axis at the start, and its change in a pixel */
    double apex, offset;   /* the third corner: how far along it is, and how far across from the longest side */
    double nearness, rise; /* the most that the face has across its width: at the start, and its change in a pixel */
};

HG_INLINE struct needle needle_of(const struct hg_scan_triangle *triangle, struct hg_rectangle area)
{
    const int axis = triangle->high[1] - triangle->low[1] > triangle->high[0] - triangle->low[0];
    int32_t places[2][3];
    for (int k = 0; k < 3; k++) {
        places[0][k] = triangle->sides[k].x - area.left * HG_SUBPIXELS;
        places[1][k] = triangle->sides[k].y - area.top * HG_SUBPIXELS;
    }

    /* Ranks, in place of a sort: the order is as good as random. */
    const int32_t *along = places[axis];
    const int32_t *across = places[!axis];
    const int middle_before_last = along[1] <= along[2];
    int order[3] = {0, 0, 0};
    order[(along[0] <= along[1]) + !middle_before_last] = 1;
    order[(along[0] <= along[2]) + middle_before_last] = 2;

    const double pixel = 1.0 / HG_SUBPIXELS;
    const double length = (along[order[2]] - along[order[0]]) * pixel;
    const double apex = (along[order[1]] - along[order[0]]) * pixel;
    const double slope = (across[order[2]] - across[order[0]]) * pixel / length;
    const double first = triangle->sides[order[0]].nearness;
    const double rise = (triangle->sides[order[2]].nearness - first) / length;
    const double from_apex = triangle->sides[order[1]].nearness - rise * apex;
    return (struct needle){axis,
                           along[order[0]] * pixel,
                           length,
                           across[order[0]] * pixel,
                           slope,
                           apex,
                           (across[order[1]] - across[order[0]]) * pixel - slope * apex,
                           HG_MAX(first, from_apex),
                           rise};
}

/* The steps along its axis at which a needle is in the area, or beside it. */
HG_INLINE struct hg_scan_span steps_within(const struct needle *needle, const int size[2])
{
    const double per_across = 1 / (needle->slope + 1e-20);
    const double limits[2] = {(-2 - needle->across) * per_across,
                              (size[!needle->axis] + 2 - needle->across) * per_across};
    const double from = needle->start + hg_clamp(HG_MIN(limits[0], limits[1]), 0, needle->length);
    const double to = needle->start + hg_clamp(HG_MAX(limits[0], limits[1]), 0, needle->length);
    return (struct hg_scan_span){hg_cell(from, INT32_MAX), hg_cell(to + 1, size[needle->axis] + 1)};
}

/* Eight steps of a needle. */
struct steps {
    int first;
    hg_floats along, across; /* of its longest side, in the middle of each */
    hg_integers shows;       /* it is not hidden there, and stands out from what the pixel's centre has */
};

HG_INLINE void look_at_steps(const struct marking *marking, const struct hg_scan_triangle *triangle,
                             const struct needle *needle, struct steps *steps)
{
    const int axis = needle->axis;
    const hg_floats zero = HG_EVERY_LANE(hg_floats, 0);
    const hg_floats last = HG_EVERY_LANE(hg_floats, (float)(marking->size[!axis] - 1));
    const hg_floats middle = steps->across + (float)needle->offset / 4;
    const hg_floats raised = HG_MOST(middle, zero);
    const hg_integers pixels =
        steps->shows & ((steps->first + HG_LANE_NUMBERS) * marking->strides[axis] +
                        __builtin_convertvector(HG_LEAST(raised, last), hg_integers) * marking->strides[!axis]);

    const struct hg_contrast *contrast = &marking->contrast;
    const struct hg_seen own = hg_seen_make(contrast, triangle->face, 0);
    hg_floats there;
    hg_integers faces;
    hg_integers differs;
    for (int lane = 0; lane < HG_SCAN_LANES; lane++) {
        there[lane] = marking->nearness[pixels[lane]];
        faces[lane] = (int32_t)marking->faces[pixels[lane]];
        differs[lane] = (int32_t)contrast->looks[(uint32_t)faces[lane] + 1].group;
    }
    differs = differs != (int32_t)own.look.group;

    const hg_floats most = HG_EVERY_LANE(hg_floats, triangle->most);
    const hg_floats on_line = (float)needle->nearness + (float)needle->rise * steps->along;
    const hg_floats lead = HG_LEAST(on_line, most) - there;
    const hg_floats jump = contrast->absolute_jump + contrast->relative_jump * there;
    steps->shows &= (lead > -jump) & (faces != (int32_t)own.face);
    for (int lane = 0; contrast->widest_chord > 0 && lane < HG_SCAN_LANES; lane++)
        differs[lane] |= -hg_are_apart(contrast, own, hg_seen_make(contrast, (uint32_t)faces[lane], 0), true);
    steps->shows &= differs | (lead > jump);
}

/* Marks all that the needle touches in the steps where it shows. */
HG_INLINE void mark_steps(const struct marking *marking, const struct needle *needle, const struct steps *steps)
{
    const hg_floats whole = HG_EVERY_LANE(hg_floats, 1);
    const hg_floats opening = (steps->along + 0.5F) / ((float)needle->apex + 1e-6F);
    const hg_floats closing =
        ((float)needle->length + 0.5F - steps->along) / ((float)(needle->length - needle->apex) + 1e-6F);
    const hg_floats nearer_tip = HG_LEAST(opening, closing);
    const hg_floats width = HG_LEAST(nearer_tip, whole);
    const float slant = (float)(fabs(needle->slope) * HG_MIN(needle->length, 1)) / 2;
    const hg_floats low = steps->across + width * (float)HG_MIN(needle->offset, 0) - slant;
    const hg_floats high = steps->across + width * (float)HG_MAX(needle->offset, 0) + slant;

    if (needle->axis == 0) {
        hg_integers rows;
        hg_outline_spans(&low, &high, &rows);
        HG_INTEGERS_OF(marking->columns + steps->first) |= rows & steps->shows;
        return;
    }
    for (int lane = 0; lane < HG_SCAN_LANES; lane++) {
        const uint32_t row = (uint32_t)steps->shows[lane] & 1U << (steps->first + lane) % HG_OUTLINE_ROWS;
        marking->columns[hg_cell(low[lane], marking->size[0])] |= row;
        marking->columns[hg_cell((low[lane] + high[lane]) / 2, marking->size[0])] |= row;
        marking->columns[hg_cell(high[lane], marking->size[0])] |= row;
    }
}

/*
 * A pine needle or a rope can pass between the centres of pixels, and would come out as dashes. One look in each step
 * is enough: if the pixels beside that one show something else, they are marked as its neighbours.
 */
HG_INLINE void mark_thin_face(const struct marking *marking, const struct hg_scan_triangle *triangle)
{
    const struct needle needle = needle_of(triangle, marking->area);
    const struct hg_scan_span span = steps_within(&needle, marking->size);
    const hg_floats zero = HG_EVERY_LANE(hg_floats, 0);
    const hg_floats length = HG_EVERY_LANE(hg_floats, (float)needle.length);
    for (int first = span.from; first < span.to; first += HG_SCAN_LANES) {
        const hg_floats along =
            (float)(first + 0.5 - needle.start) + __builtin_convertvector(HG_LANE_NUMBERS, hg_floats);
        const hg_floats raised = HG_MOST(along, zero);
        struct steps steps = {first, HG_LEAST(raised, length), .shows = HG_LANE_NUMBERS < span.to - first};
        steps.across = (float)needle.across + (float)needle.slope * steps.along;
        look_at_steps(marking, triangle, &needle, &steps);
        if (hg_any_lane(&steps.shows))
            mark_steps(marking, &needle, &steps);
    }
}

HG_VECTORISED static void mark_thin_faces(const struct marking *shared, const struct hg_scan_triangle *triangles,
                                          size_t count)
{
    const struct marking marking = *shared;
    for (size_t first = 0; first < count; first += FACES_AT_ONCE) {
        const struct hg_scan_triangle *thin[FACES_AT_ONCE];
        size_t found = 0;
        for (const struct hg_scan_triangle *t = triangles + first; t < triangles + HG_MIN(first + FACES_AT_ONCE, count);
             t++) {
            const int64_t twice_area =
                (int64_t)t->sides[0].dx * t->sides[1].dy - (int64_t)t->sides[0].dy * t->sides[1].dx;
            thin[found] = t;
            found += twice_area < (int64_t)HG_MAX(t->high[0] - t->low[0], t->high[1] - t->low[1]) * THIN;
        }
        for (size_t i = 0; i < found; i++)
            mark_thin_face(&marking, thin[i]);
    }
}

bool hg_outlines_mark(struct hg_outlines *outlines, const struct hg_contrast *contrast, const struct hg_band *band,
                      const struct hg_scan_triangle *triangles, size_t count, struct hg_arena *arena)
{
    const size_t stride = (size_t)(outlines->area.right - outlines->area.left) + HG_SCAN_LANES;
    if (!HG_RESERVE(arena, &outlines->columns, stride) || !HG_RESERVE(arena, &outlines->scratch, 5 * stride))
        return false;
    memset(outlines->columns.items, 0, stride * sizeof(uint32_t));
    mark_neighbours(outlines, contrast, band);

    const struct hg_rectangle area = outlines->area;
    const size_t corner = hg_band_row(band, area.top) + (size_t)area.left;
    mark_thin_faces(&(struct marking){*contrast,
                                      area,
                                      {area.right - area.left, area.bottom - area.top},
                                      {1, (int)band->stride},
                                      band->nearness + corner,
                                      band->faces + corner,
                                      outlines->columns.items},
                    triangles, count);

    const uint32_t own_rows = hg_outline_rows(0, area.bottom - area.top);
    for (size_t x = 0; x < stride; x++)
        outlines->columns.items[x] &= own_rows;
    return true;
}
