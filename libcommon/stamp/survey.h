/* How many particles a view has room for, on each part of a face and in the background. */
#ifndef HG_STAMP_SURVEY_H
#define HG_STAMP_SURVEY_H

#include "stamp/painter.h"

/* A particle is at full strength once the view has room for this many times as many as there are up to it. */
#define HG_DAB_GROWTH 1.8

/* The background takes larger dabs than an object does, and fewer. */
#define HG_BACKGROUND_SIZE 1.6

/* One face, and how many of its domain's points there is room for. */
struct hg_dab_field {
    const struct hg_camera *camera;
    const struct hg_hand *hand;
    const struct hg_scatter_domain *domain;
    double count;  /* that are particles at all */
    double room;   /* for each square of pixels to a unit; infinite without level of detail */
    double margin; /* in pixels: a dab that is further outside the picture does not reach it */
};

struct hg_dab_field hg_field_of(const struct hg_camera *camera, const struct hg_hand *hand,
                                const struct hg_scatter_domain *domain);
struct hg_dab_field hg_field_of_face(const struct hg_painter *painter, const struct hg_camera *camera, uint32_t face);

/* A face on its way to being cut up. */
struct hg_survey {
    struct hg_parcel waiting[HG_DEEPEST_PARCEL + 2];
    size_t count;
    struct hg_parcel parcel; /* the latest */
    double room, points;     /* of its domain's points: that it has room for, and how many of those are in it */
};

void hg_survey_start(const struct hg_dab_field *field, uint32_t face, struct hg_survey *survey);

/* A large face is halved until each part is about as near all over, and has at most `most` points. False at the end. */
bool hg_survey_next(const struct hg_dab_field *field, double most, struct hg_survey *survey);

/* In pixels, of a square that gets one of the background's dabs. */
double hg_background_side(const struct hg_hand *hand, const struct hg_camera *camera);

#endif
