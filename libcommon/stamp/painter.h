/* Painterly rendering, after Massera and Nievas, and Meier: what each object is painted with. */
#ifndef HG_STAMP_PAINTER_H
#define HG_STAMP_PAINTER_H

#include "mesh/normals.h"
#include "stamp/quads.h"
#include "stamp/scatter.h"

/* Each in the order of its option's choices. Large dabs and far ones are laid first. */
enum hg_dab_order { HG_BY_SIZE, HG_BY_SIZE_THEN_Z, HG_BY_Z_THEN_SIZE };
enum hg_dab_flow { HG_FLOW_FORM, HG_FLOW_LEVEL, HG_FLOW_SCREEN };

/* A pair is the least and the most. */
struct hg_dab_settings {
    const char *brush;
    double size[2]; /* in thousandths of the picture's shorter side */
    int size_steps;
    double angle[2]; /* degrees */
    int flow;
    double alpha[2];
    double jitter;
    double coverage;
    int count;
    double density;
    int per_face[2];
};

struct hg_painting_settings {
    int order;
    bool paints_background;
    double underpaint;
};

extern const struct hg_option hg_dab_options[], hg_painting_options[];

/* How one object is painted, or the background. */
struct hg_hand {
    struct hg_dab_settings settings;
    bool level_of_detail;
    uint32_t seed;
    struct hg_vec3 up;
    uint32_t first_stamp, stamp_count;
    double slenderness; /* of a mark: its length over its width */
    double mean_area;   /* that a dab covers, in square thousandths */
    double reach;       /* from a dab's middle to its corner, at most, in thousandths */
    double particles;   /* in all; infinity where the view decides */
    const struct hg_scatter *scatter;
    bool keeps_sites; /* they are few enough to be found once, and not by each view */
};

/* Where a particle is on its surface. */
struct hg_site {
    const struct hg_hand *hand;
    const struct hg_scatter_domain *domain;
    uint64_t number; /* among its domain's points */
    uint32_t face;
    struct hg_plane plane; /* its own point, and the face's unit normal */
    struct hg_vec3 normal; /* the smooth one */
};

struct hg_site_list {
    struct hg_site *items;
    size_t count;
    size_t capacity;
};

/* What holds for every view of a scene. It must stay where it is. */
struct hg_painter {
    const struct hg_scene *scene;
    struct hg_painting_settings settings;
    struct hg_hand *hands; /* of each object, and last that of the background */
    HG_LIST(struct hg_stamp) stamps;
    int threads;
    struct hg_gl *gl;

    /* These follow the pose. */
    struct hg_scatter by_object, by_polygon;
    const struct hg_corner_normals *normals;
    struct hg_site_list sites; /* of all the particles of the hands that keep theirs */
};

/* No fixed count, or density, may give a scene more. */
enum { HG_MAX_DABS = 50000000 };

bool hg_painter_prepare(const struct hg_context *context, struct hg_painter *painter, struct hg_error *error);
bool hg_painter_pose(const struct hg_context *context, struct hg_painter *painter, struct hg_error *error);

/* The site of the point that a walk has reached. */
struct hg_site hg_painter_site(const struct hg_painter *painter, const struct hg_parcel_walk *walk);

/* How many of its points a domain has as particles; infinity where the view decides. */
double hg_hand_count(const struct hg_hand *hand, const struct hg_scatter_domain *domain);

#endif
