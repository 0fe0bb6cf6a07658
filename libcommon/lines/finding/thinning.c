#include "lines/finding/thinning.h"

/* A stretch that is fewer spacings long than this is a speck. Up to twice as long, it is shortened, so none pops up. */
static const double shortest_stretch = 4;

/* All lines draw together at a silhouette. So that they reach it, a gap never counts as less than this share of itself.
 */
static const double least_slant = 0.5;

struct measure {
    struct hg_interval roomy;
    double length; /* of the whole piece, in spacings */
};

/* The pieces of one line. A closed one is counted from a place where it is cut. */
struct isoline_chain {
    struct measure *measures;
    size_t count, start;
    bool is_closed;
};

/* A short vector at a point, as the screen shows it, in pixels. */
static struct hg_vec2 seen_vector(const struct hg_camera *camera, struct hg_vec3 point, struct hg_vec3 vector)
{
    const struct hg_vec3 turned = hg_camera_turn(camera, vector);
    if (camera->parallel)
        return hg_scale2((struct hg_vec2){turned.x, turned.y}, camera->scale);
    const struct hg_vec3 seen = hg_camera_to_eye(camera, point);
    const double depth = HG_MAX(seen.z, camera->view.near);
    return hg_scale2((struct hg_vec2){turned.x - turned.z * seen.x / depth, turned.y - turned.z * seen.y / depth},
                     camera->scale * camera->focus / depth);
}

/* How far the line is on the screen from the nearest that outranks it. */
static double room_at(const struct hg_camera *camera, const struct hg_isoline_piece *piece, int end)
{
    const struct hg_vec2 gap = seen_vector(camera, piece->ends[end], piece->rooms[end].gap);
    const struct hg_vec2 along = hg_normalize2(seen_vector(camera, piece->ends[end], piece->rooms[end].along));
    return fmax(fabs(hg_cross2(gap, along)), least_slant * hg_length2(gap));
}

static struct measure measure_piece(const struct hg_isolines *isolines, const struct hg_camera *camera,
                                    const struct hg_isoline_piece *piece)
{
    const double spacing =
        isolines->settings[hg_scene_object_of(isolines->scene, piece->face)].spacing * hg_camera_unit(camera);
    struct measure measure = {{0, 1},
                              hg_length2(seen_vector(camera, piece->ends[0], hg_sub(piece->ends[1], piece->ends[0]))) /
                                  HG_MAX(spacing, 1e-6)};
    hg_interval_clip(&measure.roomy, room_at(camera, piece, 0) - spacing, room_at(camera, piece, 1) - spacing);
    return measure;
}

static struct measure *measure_at(const struct isoline_chain *chain, size_t index)
{
    return &chain->measures[(chain->start + index) % chain->count];
}

static bool is_kept(const struct measure *measure)
{
    return measure->roomy.from < measure->roomy.to;
}

static bool runs_on(const struct measure *from, const struct measure *to)
{
    return is_kept(from) && is_kept(to) && from->roomy.to == 1 && to->roomy.from == 0;
}

static double kept_length(const struct measure *measure)
{
    return is_kept(measure) ? (measure->roomy.to - measure->roomy.from) * measure->length : 0;
}

/* Takes a length off one end of the stretch from piece `first` up to `end`. */
static void trim(const struct isoline_chain *chain, size_t first, size_t end, bool at_start, double length)
{
    for (size_t i = 0; i < end - first && length > 0; i++) {
        struct measure *measure = measure_at(chain, at_start ? first + i : end - 1 - i);
        const double share = length / HG_MAX(measure->length, 1e-12);
        length -= kept_length(measure);
        if (at_start)
            measure->roomy.from += share;
        else
            measure->roomy.to -= share;
    }
}

static void tidy_stretch(const struct isoline_chain *chain, size_t first, size_t end)
{
    const bool cut[2] = {chain->is_closed || first > 0 || measure_at(chain, first)->roomy.from > 0,
                         chain->is_closed || end < chain->count || measure_at(chain, end - 1)->roomy.to < 1};
    double length = 0;
    for (size_t i = first; i < end; i++)
        length += kept_length(measure_at(chain, i));
    for (int side = 0; side < 2; side++)
        if (cut[side])
            trim(chain, first, end, side == 0, (2 * shortest_stretch - length) / (cut[1 - side] ? 2 : 1));
}

static void tidy_chain(struct isoline_chain *chain)
{
    while (chain->is_closed && runs_on(measure_at(chain, chain->count - 1), measure_at(chain, 0)))
        if (++chain->start == chain->count)
            return;
    for (size_t first = 0, end = 1; first < chain->count; first = end++) {
        while (end < chain->count && runs_on(measure_at(chain, end - 1), measure_at(chain, end)))
            end++;
        tidy_stretch(chain, first, end);
    }
}

void hg_add_thinned_isolines(const struct hg_isolines *isolines, const struct hg_camera *camera, uint32_t first_node,
                             struct hg_line_list *list, struct hg_arena *arena)
{
    const struct hg_isoline_piece *pieces = isolines->pieces.items;
    const size_t count = isolines->pieces.count;
    struct measure *measures = HG_NEW_RAW(arena, struct measure, count);
    if (arena->failed)
        return;

    for (size_t i = 0; i < count; i++)
        measures[i] = measure_piece(isolines, camera, &pieces[i]);
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && pieces[end].nodes[0] == pieces[end - 1].nodes[1])
            end++;
        tidy_chain(&(struct isoline_chain){measures + first, end - first, 0,
                                           pieces[first].nodes[0] == pieces[end - 1].nodes[1]});
    }

    for (size_t i = 0; i < count; i++) {
        if (!is_kept(&measures[i]))
            continue;
        const struct hg_vec3 *ends = pieces[i].ends;
        const struct hg_interval kept = measures[i].roomy;
        const struct hg_line_origin origin = {{kept.from == 0 ? first_node + pieces[i].nodes[0] : HG_NONE,
                                               kept.to == 1 ? first_node + pieces[i].nodes[1] : HG_NONE},
                                              {pieces[i].face, HG_NONE},
                                              hg_scene_object_of(isolines->scene, pieces[i].face),
                                              HG_ISOLINE};
        HG_PUSH(arena, &list->lines,
                (struct hg_line){{hg_lerp(ends[0], ends[1], kept.from), hg_lerp(ends[1], ends[0], 1 - kept.to)}});
        HG_PUSH(arena, &list->origins, origin);
    }
}
