#include "lines/finding/cusps.h"

#include "lines/finding/nodes.h"

enum { MAX_WING_PIECES = 64 };

/* Lengths on the screen, in sags of the mesh. */
static const double doubtful_sags = 12;    /* how far from a crossing the facets are in doubt */
static const double lone_cusp_sags = 3;    /* and how far from a cusp */
static const double least_wing_sags = 1.5; /* a shorter wing is taken off, which leaves a corner */

struct cusp_link {
    struct hg_contour_piece *piece;
    struct hg_vec2 ends[2]; /* on the screen */
    double nearness;
    double sags; /* its length there */
    bool sense;  /* which way round the surface it runs. That changes at each cusp */
};

struct cusp_chain {
    struct cusp_link *links;
    int count;
    bool is_closed;
};

/* Two links that cross, with a stretch between them that doubles back. */
struct tail {
    int links[2];
    double shares[2];
};

/* It goes round a closed chain, and is NULL past the end of an open chain. */
static struct cusp_link *link_at(const struct cusp_chain *chain, int index)
{
    if (!chain->is_closed && (index < 0 || index >= chain->count))
        return NULL;
    return &chain->links[(index % chain->count + chain->count) % chain->count];
}

static bool cross(const struct cusp_link *a, const struct cusp_link *b, double shares[2])
{
    const struct hg_vec2 first = hg_sub2(a->ends[1], a->ends[0]);
    const struct hg_vec2 second = hg_sub2(b->ends[1], b->ends[0]);
    const struct hg_vec2 apart = hg_sub2(b->ends[0], a->ends[0]);
    const double area = hg_cross2(first, second);
    if (area == 0)
        return false;
    shares[0] = hg_cross2(apart, second) / area;
    shares[1] = hg_cross2(apart, first) / area;
    return shares[0] >= 0 && shares[0] <= 1 && shares[1] >= 0 && shares[1] <= 1;
}

/* Looks ever further to both sides of the links from `first` to `last`, for two that run against those and cross. */
static bool find_tail(const struct cusp_chain *chain, int first, int last, struct tail *tail)
{
    const bool sense = !link_at(chain, first)->sense;
    const int most = HG_MIN(2 * MAX_WING_PIECES, chain->count - (last - first) - 2);
    for (int both = 2; both <= most; both++)
        for (int back = HG_MAX(1, both - MAX_WING_PIECES); back < both && back <= MAX_WING_PIECES; back++) {
            *tail = (struct tail){.links = {first - back, last + both - back}};
            const struct cusp_link *a = link_at(chain, tail->links[0]);
            const struct cusp_link *b = link_at(chain, tail->links[1]);
            if (a && b && a->sense == sense && b->sense == sense && cross(a, b, tail->shares))
                return true;
        }
    return false;
}

static void raise_fate(struct cusp_link *link, enum hg_piece_fate fate)
{
    link->piece->fate = HG_MAX(link->piece->fate, fate);
}

/* Marks links that lead up to a crossing as shown, going away from it by `step`. */
static void show_approach(const struct cusp_chain *chain, int index, int step, uint32_t rival)
{
    double sags = 0;
    for (int i = 0; i < MAX_WING_PIECES && sags < doubtful_sags && link_at(chain, index + i * step); i++) {
        struct cusp_link *link = link_at(chain, index + i * step);
        if (link->sense != link_at(chain, index)->sense)
            return;
        raise_fate(link, HG_PIECE_SHOWN);
        link->piece->rival = rival;
        sags += i ? link->sags : 0;
    }
}

/* Takes off the part of one of the crossing links that is within the tail. */
static void cut_at_crossing(const struct cusp_chain *chain, const struct tail *tail, int which)
{
    struct cusp_link *link = link_at(chain, tail->links[which]);
    struct hg_line *line = &link->piece->line;
    line->ends[1 - which] = hg_lerp(line->ends[0], line->ends[1], tail->shares[which]);
    link->ends[1 - which] = hg_lerp2(link->ends[0], link->ends[1], tail->shares[which]);
}

/* What is well away from a cusp is left to the facets, so that it can be drawn as a hidden line. */
static void cover(const struct cusp_chain *chain, int from, int to, int step)
{
    double total = 0;
    for (int i = from; i != to; i += step)
        total += link_at(chain, i)->sags;
    for (int i = from; i != to; i += step)
        raise_fate(link_at(chain, i), total < 2 * doubtful_sags ? HG_PIECE_DROPPED : HG_PIECE_COVERED);
}

static void trim_tail(const struct cusp_chain *chain, const struct tail *tail)
{
    const int near = link_at(chain, tail->links[1])->nearness > link_at(chain, tail->links[0])->nearness;
    const int step = near ? -1 : 1;
    struct cusp_link *front = link_at(chain, tail->links[near]);
    struct cusp_link *rear = link_at(chain, tail->links[1 - near]);

    int cusp = tail->links[near] + step;
    double wing = front->sags * (near ? tail->shares[1] : 1 - tail->shares[0]);
    for (; link_at(chain, cusp)->sense == front->sense; cusp += step)
        wing += link_at(chain, cusp)->sags;

    cut_at_crossing(chain, tail, 1 - near);
    if (wing < least_wing_sags) {
        cut_at_crossing(chain, tail, near);
        rear->piece->nodes[near] = front->piece->nodes[1 - near];
        cusp = tail->links[near] + step;
    }
    cover(chain, cusp, tail->links[1 - near], step);
    show_approach(chain, cusp - step, -step, HG_NONE);
    show_approach(chain, tail->links[1 - near], step, front->piece->face);
}

/* The first few sags of what leaves a cusp. */
struct branch {
    int last;      /* its last link, or the one before the last further cusp in it */
    bool wavers;   /* it has further cusps */
    bool runs_out; /* into a crease or a boundary */
};

static struct branch follow_branch(const struct cusp_chain *chain, int index, int step)
{
    struct branch branch = {.last = index};
    double sags = link_at(chain, index)->sags;
    for (int i = 0; i < MAX_WING_PIECES && sags < lone_cusp_sags && !branch.runs_out; i++, index += step) {
        const struct cusp_link *next = link_at(chain, index + step);
        const bool turns = next && next->sense != link_at(chain, index)->sense;
        branch.runs_out = !next;
        branch.wavers |= turns;
        branch.last = turns ? index : branch.last + (branch.wavers ? 0 : step);
        sags += next ? next->sags : 0;
    }
    return branch;
}

/* At a cusp that is in no tail, between link `first` and the one before, the nearer branch still hides the other. */
static void trim_cusp(const struct cusp_chain *chain, int first)
{
    const struct branch branches[2] = {follow_branch(chain, first - 1, -1), follow_branch(chain, first, 1)};
    if (branches[0].runs_out || branches[1].runs_out)
        return;
    const int far = link_at(chain, branches[1].last)->nearness < link_at(chain, branches[0].last)->nearness;
    const int last = far ? branches[1].last : first - 1;
    for (int i = far ? first : branches[0].last; !branches[1 - far].wavers && i <= last; i++)
        if (link_at(chain, i)->piece->fate == HG_PIECE_PLAIN)
            raise_fate(link_at(chain, i), HG_PIECE_DROPPED);
}

static void tidy_chain(const struct cusp_chain *chain)
{
    for (int first = 0; first < chain->count; first++) {
        const struct cusp_link *link = link_at(chain, first);
        const struct cusp_link *before = link_at(chain, first - 1);
        if (!before || before->sense == link->sense || link->piece->fate >= HG_PIECE_COVERED)
            continue;
        int last = first;
        while (link_at(chain, last + 1) && link_at(chain, last + 1)->sense == link->sense)
            last++;
        struct tail tail;
        if (find_tail(chain, first, last, &tail))
            trim_tail(chain, &tail);
    }
    for (int first = 0; first < chain->count; first++)
        if (link_at(chain, first - 1) && link_at(chain, first - 1)->sense != link_at(chain, first)->sense)
            trim_cusp(chain, first);
}

static bool is_in_front(const struct hg_camera *camera, const struct hg_line *line)
{
    return HG_MIN(hg_camera_to_eye(camera, line->ends[0]).z, hg_camera_to_eye(camera, line->ends[1]).z) >=
           camera->view.near;
}

/* `normal` is that of the link before. Each is turned to agree with it, since a surface has no known outside. */
static struct cusp_link make_link(const struct hg_camera *camera, struct hg_contour_piece *piece,
                                  struct hg_vec3 *normal)
{
    const struct hg_vec3 *ends = piece->line.ends;
    const struct hg_screen_point a = hg_camera_project(camera, ends[0]);
    const struct hg_screen_point b = hg_camera_project(camera, ends[1]);
    const double sag = HG_MAX(piece->sag * hg_camera_scale_at(camera, a.nearness), 1e-3);
    *normal = hg_scale(piece->outward, hg_dot(piece->outward, *normal) < 0 ? -1 : 1);
    return (struct cusp_link){piece,
                              {{a.x, a.y}, {b.x, b.y}},
                              (a.nearness + b.nearness) / 2,
                              hg_screen_distance(a, b) / sag,
                              hg_dot(hg_cross(hg_sub(ends[1], ends[0]), *normal), hg_camera_ray(camera, ends[0])) > 0};
}

/* The piece that carries on from an end, which is 2 * piece + 0 or 1; or HG_NONE. */
static uint32_t next_piece(const struct hg_node_index *index, uint32_t end)
{
    struct hg_node_ends found = {0};
    hg_node_index_find(index, index->nodes[end], &found);
    const uint32_t other = found.ends[0] ^ found.ends[1] ^ end;
    return found.count == 2 && other % 2 != end % 2 ? other / 2 : HG_NONE;
}

void hg_tidy_cusps(const struct hg_contour_pieces *pieces, const struct hg_camera *camera, struct hg_arena *arena)
{
    uint32_t *nodes = HG_NEW_RAW(arena, uint32_t, 2 * pieces->count);
    struct cusp_link *links = HG_NEW_RAW(arena, struct cusp_link, pieces->count);
    bool *done = HG_NEW_RAW(arena, bool, pieces->count);
    if (arena->failed)
        return;
    for (size_t end = 0; end < 2 * pieces->count; end++) {
        done[end / 2] = pieces->items[end / 2].is_rough || !is_in_front(camera, &pieces->items[end / 2].line);
        nodes[end] = done[end / 2] ? HG_NONE : pieces->items[end / 2].nodes[end % 2];
    }

    const struct hg_node_index index = hg_node_index_make(nodes, 2 * pieces->count, arena);
    for (uint32_t i = 0; i < pieces->count && !arena->failed; i++) {
        if (done[i])
            continue;
        uint32_t piece = i;
        for (uint32_t before = next_piece(&index, 2 * i); before != HG_NONE && before != i;
             before = next_piece(&index, 2 * piece))
            piece = before;

        struct cusp_chain chain = {.links = links};
        struct hg_vec3 normal = {0, 0, 0};
        for (; piece != HG_NONE && !done[piece]; piece = next_piece(&index, 2 * piece + 1)) {
            links[chain.count++] = make_link(camera, &pieces->items[piece], &normal);
            done[piece] = true;
        }
        chain.is_closed = piece != HG_NONE;
        tidy_chain(&chain);
    }
}
