/*
 * The search spreads from the piece's face over all that stays within a band about the piece on the screen, as wide
 * as the mesh's error. What leaves the band and comes back is another part of the surface, and may hide the piece.
 */
#include "lines/finding/lift.h"

enum { MAX_SEARCHED_FACES = 256 };

static const double band_sags = 2;     /* half the width of the band, as a multiple of the mesh's sag */
static const double least_band = 0.02; /* and the rest in pixels */
static const double clearance = 0.05;

struct lift_search {
    const struct hg_lifter *lifter;
    struct hg_vec2 outward; /* on the screen. Points below have x across this, y along it, and z for nearness */
    struct hg_vec3 ends[2];
    struct hg_interval along, band;
    double lift;
    double nearest_exits[2]; /* through the band's inner and outer side */
};

static struct hg_vec3 turn_to_piece(const struct lift_search *search, struct hg_screen_point shown)
{
    const struct hg_vec2 at = {shown.x, shown.y};
    return (struct hg_vec3){hg_cross2(search->outward, at), hg_dot2(search->outward, at), shown.nearness};
}

/* False if it is behind the near plane. */
static bool place(const struct lift_search *search, struct hg_vec3 point, struct hg_vec3 *placed)
{
    const struct hg_camera *camera = search->lifter->camera;
    const struct hg_vec3 seen = hg_camera_to_eye(camera, point);
    if (seen.z < camera->view.near)
        return false;
    *placed = turn_to_piece(search, hg_camera_to_screen(camera, seen));
    return true;
}

static double spanned(struct hg_vec3 a, struct hg_vec3 b, struct hg_vec3 p)
{
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

static void clear_face(struct lift_search *search, const struct hg_vec3 corners[3])
{
    /* Most faces in the band are wholly behind where the piece has got to. */
    const double nearest = HG_MAX(corners[0].z, HG_MAX(corners[1].z, corners[2].z));
    if (nearest - HG_MIN(search->ends[0].z, search->ends[1].z) < search->lift)
        return;

    const double area = spanned(corners[0], corners[1], corners[2]);
    struct hg_interval covered = {0, 1};
    double leads[2] = {0, 0};
    for (int k = 0; k < 3 && area != 0; k++) {
        double weights[2];
        for (int i = 0; i < 2; i++) {
            weights[i] = spanned(corners[(k + 1) % 3], corners[(k + 2) % 3], search->ends[i]) / area;
            leads[i] += weights[i] * (corners[k].z - search->ends[i].z);
        }
        hg_interval_clip(&covered, weights[0] + 1e-6, weights[1] + 1e-6);
    }
    if (covered.from <= covered.to) {
        const double rise = leads[1] - leads[0];
        const double lead = leads[0] + rise * (rise > 0 ? covered.to : covered.from);
        search->lift = HG_MAX(lead, search->lift);
    }
}

/* The part of a side that is level with the piece. */
static struct hg_interval level_part(const struct lift_search *search, struct hg_vec3 a, struct hg_vec3 b)
{
    struct hg_interval part = {0, 1};
    hg_interval_clip(&part, a.x - search->along.from, b.x - search->along.from);
    hg_interval_clip(&part, search->along.to - a.x, search->along.to - b.x);
    return part;
}

/* Notes a side that reaches out of the band, and returns whether any of it is within. */
static bool follow_side(struct lift_search *search, struct hg_vec3 a, struct hg_vec3 b)
{
    if (HG_MAX(a.x, b.x) < search->along.from || HG_MIN(a.x, b.x) > search->along.to)
        return false;

    struct hg_interval part = level_part(search, a, b);
    for (int i = 0; i < 2 && part.from <= part.to; i++) {
        const struct hg_vec3 end = hg_lerp(a, b, i ? part.to : part.from);
        if (end.y < search->band.from || end.y > search->band.to) {
            double *nearest = &search->nearest_exits[end.y > search->band.to];
            *nearest = HG_MAX(end.z, *nearest);
        }
    }
    hg_interval_clip(&part, a.y - search->band.from, b.y - search->band.from);
    hg_interval_clip(&part, search->band.to - a.y, search->band.to - b.y);
    return part.from <= part.to;
}

static void spread(struct lift_search *search, uint32_t start)
{
    const struct hg_lifter *lifter = search->lifter;
    const struct hg_mesh *mesh = &lifter->surface->scene->mesh;
    uint32_t faces[MAX_SEARCHED_FACES];
    size_t count = 0;
    faces[count++] = start;
    lifter->visits[start] = lifter->search;
    for (size_t i = 0; i < count; i++) {
        if (hg_triangle_needs_clipping(&lifter->projection, faces[i]))
            continue;

        struct hg_vec3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = turn_to_piece(search, lifter->projection.points[mesh->triangles[faces[i]].corners[k]]);
        clear_face(search, corners);
        for (uint32_t k = 0; k < 3; k++) {
            const uint32_t across = lifter->surface->corners[3 * faces[i] + k].across;
            if (follow_side(search, corners[k], corners[(k + 1) % 3]) && across != HG_NONE &&
                lifter->visits[across / 3] != lifter->search && count < MAX_SEARCHED_FACES) {
                lifter->visits[across / 3] = lifter->search;
                faces[count++] = across / 3;
            }
        }
    }
}

/* False if the piece reaches behind the near plane. */
static bool frame_search(struct lift_search *search, const struct hg_contour_piece *piece)
{
    const struct hg_line *line = &piece->line;
    const struct hg_camera *camera = search->lifter->camera;
    const struct hg_vec3 turned = hg_camera_turn(camera, piece->outward);
    const struct hg_vec3 ray = hg_camera_turn(camera, hg_camera_ray(camera, line->ends[0]));
    search->outward =
        hg_normalize2((struct hg_vec2){turned.x * ray.z - turned.z * ray.x, turned.z * ray.y - turned.y * ray.z});
    if (!place(search, line->ends[0], &search->ends[0]) || !place(search, line->ends[1], &search->ends[1]))
        return false;

    const struct hg_vec3 *ends = search->ends;
    const double width = least_band + band_sags * piece->sag * hg_camera_scale_at(camera, ends[0].z);
    search->along = (struct hg_interval){fmin(ends[0].x, ends[1].x) - width, fmax(ends[0].x, ends[1].x) + width};
    search->band = (struct hg_interval){fmin(ends[0].y, ends[1].y) - width, fmax(ends[0].y, ends[1].y) + width};
    return true;
}

bool hg_lift_piece(struct hg_lifter *lifter, struct hg_contour_piece *piece)
{
    struct hg_line *line = &piece->line;
    const struct hg_camera *camera = lifter->camera;
    struct lift_search search = {.lifter = lifter, .nearest_exits = {-INFINITY, -INFINITY}};
    if (piece->fate == HG_PIECE_DROPPED || !frame_search(&search, piece))
        return piece->fate != HG_PIECE_DROPPED;

    lifter->search++;
    spread(&search, piece->face);
    if (piece->rival != HG_NONE)
        spread(&search, piece->rival);
    if (piece->fate != HG_PIECE_SHOWN && isfinite(search.nearest_exits[0]) &&
        search.nearest_exits[1] > search.nearest_exits[0])
        return false;

    for (int i = 0; i < 2 && search.lift > 0 && piece->fate != HG_PIECE_COVERED; i++) {
        struct hg_screen_point point = hg_camera_project(camera, line->ends[i]);
        point.nearness += search.lift + clearance * hg_camera_depth_step(camera, point.nearness);
        line->ends[i] = hg_camera_unproject(camera, point);
    }
    return true;
}
