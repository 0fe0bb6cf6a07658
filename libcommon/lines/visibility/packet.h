/* A packet: up to eight triangles on the screen, laid out so that a line is cut against all of them at once. */
#ifndef HG_LINES_VISIBILITY_PACKET_H
#define HG_LINES_VISIBILITY_PACKET_H

#include "base/lanes.h"
#include "scene/camera.h"

/* In pixels. Faces are larger by the first, so that no line shows between two. A thinner one than the second is edge
 * on. */
#define HG_OUTLINE_SLACK 1e-7
#define HG_THINNEST_FACE 1e-5

struct hg_packet {
    double x[3][HG_LANES], y[3][HG_LANES], nearness[3][HG_LANES];

    /* The rest follows from those, through hg_packet_set_up. */
    double dx[3][HG_LANES],
        dy[3][HG_LANES]; /* how the side across from each corner runs, with the inside on its right */
    double slack[3][HG_LANES];
    double area[HG_LANES]; /* twice that */
    double end[HG_LANES];  /* 1, or 0 if it is edge on and so hides nothing */
};

HG_INLINE void hg_packet_put(struct hg_packet *packet, int lane, int corner, struct hg_screen_point point)
{
    packet->x[corner][lane] = point.x;
    packet->y[corner][lane] = point.y;
    packet->nearness[corner][lane] = point.nearness;
}

/* These two have no branch, so that a loop over the lanes is vectorised. */
HG_INLINE void hg_packet_set_up(struct hg_packet *packet, int lane)
{
    const double area = (packet->x[1][lane] - packet->x[0][lane]) * (packet->y[2][lane] - packet->y[0][lane]) -
                        (packet->y[1][lane] - packet->y[0][lane]) * (packet->x[2][lane] - packet->x[0][lane]);
    const double sign = copysign(1, area);
    double longest = 0;
    for (int k = 0; k < 3; k++) {
        const double dx = sign * (packet->x[(k + 2) % 3][lane] - packet->x[(k + 1) % 3][lane]);
        const double dy = sign * (packet->y[(k + 2) % 3][lane] - packet->y[(k + 1) % 3][lane]);
        const double length = fabs(dx) + fabs(dy);
        packet->dx[k][lane] = dx;
        packet->dy[k][lane] = dy;
        packet->slack[k][lane] = HG_OUTLINE_SLACK * length;
        longest = HG_MAX(longest, length);
    }
    packet->area[lane] = fabs(area);
    packet->end[lane] = fabs(area) > HG_THINNEST_FACE * longest ? 1 : 0;
}

/* hg_interval_clip, in a form that needs no branch. */
HG_INLINE void hg_packet_clip(struct hg_interval *interval, double at_0, double at_1)
{
    const double zero = at_0 / (at_0 - at_1);
    const double from = at_0 < 0 ? zero : 0;
    const double to = at_1 < 0 ? zero : 1;
    interval->from = HG_MAX(from, interval->from);
    interval->to = HG_MIN(to, interval->to);
}

/*
 * The part of a line that is inside a triangle, and behind it by more than the lead that is needed at each end. It is
 * empty unless from < to. Each condition is linear along the line.
 */
HG_INLINE struct hg_interval hg_packet_cover(const struct hg_packet *packet, int lane,
                                             const struct hg_screen_point ends[2], const double needed[2])
{
    double lead[2] = {-packet->area[lane] * needed[0], -packet->area[lane] * needed[1]}; /* times the area */
    struct hg_interval covered = {0, packet->end[lane]};
    for (int k = 0; k < 3; k++) {
        double weights[2];
        for (int i = 0; i < 2; i++) {
            weights[i] = packet->dx[k][lane] * (ends[i].y - packet->y[(k + 1) % 3][lane]) -
                         packet->dy[k][lane] * (ends[i].x - packet->x[(k + 1) % 3][lane]);
            lead[i] += weights[i] * (packet->nearness[k][lane] - ends[i].nearness);
        }
        hg_packet_clip(&covered, weights[0] + packet->slack[k][lane], weights[1] + packet->slack[k][lane]);
    }
    hg_packet_clip(&covered, lead[0], lead[1]);
    return covered;
}

/* A small distance in space, as far as it can reach across the screen and in nearness. */
struct hg_screen_reach {
    double pixels, nearness;
};

/* Whether the plane of a triangle passes within that reach of a point. */
HG_INLINE bool hg_packet_is_near(const struct hg_packet *packet, int lane, struct hg_screen_point point,
                                 struct hg_screen_reach reach)
{
    double lead = 0; /* all three times the area */
    double per_x = 0;
    double per_y = 0;
    for (int k = 0; k < 3; k++) {
        const double rise = packet->nearness[k][lane] - point.nearness;
        lead += rise * (packet->dx[k][lane] * (point.y - packet->y[(k + 1) % 3][lane]) -
                        packet->dy[k][lane] * (point.x - packet->x[(k + 1) % 3][lane]));
        per_x += rise * packet->dy[k][lane];
        per_y += rise * packet->dx[k][lane];
    }
    return fabs(lead) <= (fabs(per_x) + fabs(per_y)) * reach.pixels + packet->area[lane] * reach.nearness;
}

#endif
