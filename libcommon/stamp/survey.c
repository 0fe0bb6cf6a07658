#include "stamp/survey.h"

static const double background_coverage = 0.5;

struct hg_dab_field hg_field_of(const struct hg_camera *camera, const struct hg_hand *hand,
                                const struct hg_scatter_domain *domain)
{
    const double unit = hg_camera_unit(camera);
    struct hg_dab_field field = {camera,
                                 hand,
                                 domain,
                                 hg_hand_count(hand, domain),
                                 (1 + HG_DAB_GROWTH) / 2 * hand->settings.coverage * domain->area /
                                     (hand->mean_area * unit * unit),
                                 hand->reach * unit};
    if (!hand->level_of_detail && isfinite(field.count))
        field.room = INFINITY;
    return field;
}

struct hg_dab_field hg_field_of_face(const struct hg_painter *painter, const struct hg_camera *camera, uint32_t face)
{
    const struct hg_hand *hand = &painter->hands[hg_scene_object_of(painter->scene, face)];
    return hg_field_of(camera, hand, &hand->scatter->domains[hg_scatter_domain_of(hand->scatter, face)]);
}

/* The most of its domain's points that any place in a parcel has room for; 0 if it is all out of sight. */
static double room_in(const struct hg_dab_field *field, const struct hg_parcel *parcel)
{
    const struct hg_camera *camera = field->camera;
    const double reach[2] = {camera->width / 2.0 + field->margin, camera->height / 2.0 + field->margin};
    unsigned outside = ~0U; /* a bit for each side of the view that all the corners are beyond */
    double least_depth = INFINITY;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 seen =
            hg_camera_to_eye(camera, hg_spot_position(&field->hand->scatter->scene->mesh,
                                                      (struct hg_spot){parcel->face, parcel->corners[k]}));
        const double to_units = (camera->parallel ? 1 : seen.z / camera->focus) / camera->scale;
        outside &= (unsigned)((seen.x > reach[0] * to_units) | (-seen.x > reach[0] * to_units) << 1 |
                              (seen.y > reach[1] * to_units) << 2 | (-seen.y > reach[1] * to_units) << 3 |
                              (seen.z < camera->view.near) << 4);
        least_depth = HG_MIN(least_depth, seen.z);
    }

    const double scale = camera->scale * (camera->parallel ? 1 : camera->focus / fmax(least_depth, camera->view.near));
    return outside ? 0 : fmin(field->count, field->room * scale * scale);
}

void hg_survey_start(const struct hg_dab_field *field, uint32_t face, struct hg_survey *survey)
{
    survey->waiting[0] = hg_parcel_of(field->hand->scatter, face);
    survey->count = 1;
}

bool hg_survey_next(const struct hg_dab_field *field, double most, struct hg_survey *survey)
{
    while (survey->count > 0) {
        survey->parcel = survey->waiting[--survey->count];
        survey->room = room_in(field, &survey->parcel);
        survey->points = survey->room * (survey->parcel.share.to - survey->parcel.share.from);
        if (survey->points <= most)
            return true;
        if (survey->points > most && !hg_parcel_is_point(&survey->parcel)) {
            survey->waiting[survey->count++] = hg_parcel_half(&survey->parcel, true);
            survey->waiting[survey->count++] = hg_parcel_half(&survey->parcel, false);
        }
    }
    return false;
}

double hg_background_side(const struct hg_hand *hand, const struct hg_camera *camera)
{
    const double scale = HG_BACKGROUND_SIZE * hg_camera_unit(camera);
    return fmax(scale * sqrt(hand->mean_area / (background_coverage * hand->settings.coverage)), 1);
}
