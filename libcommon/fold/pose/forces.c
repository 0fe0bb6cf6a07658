#include "fold/pose/forces.h"

/* Weights, against 1 for a radian of an average crease. */
static const double strain_weight = 100;
static const double rubber_weight = 5;
static const double face_weight = 1.5;
static const double free_weight = 0.05;
static const double drive_weight = 30;
static const double stop_weight = 15;
static const double contact_weight = 1000; /* for a depth of one sheet */

/* Shares of those weights. */
static const double rubber_stop = 0.15, rubber_contact = 0.3, yielding_contact = 0.02;

/* At this strain a strut's weight has doubled, so that strain spreads rather than gathers. */
static const double hard_strain = 0.025;

/* A bend that is not meant to shut stops this much short of it, so that its angle keeps its sign. */
static const double stop_short = 2 * HG_DEGREE;

struct hg_forces hg_forces_make(const struct hg_springs *springs, struct hg_arena *arena)
{
    const size_t count = springs->bends.count;
    return (struct hg_forces){springs,
                              .first_angles = HG_NEW(arena, double, count),
                              .angles = HG_NEW(arena, double, count),
                              .firmness = HG_NEW(arena, double, count),
                              .strut_weights = HG_NEW(arena, double, springs->struts.count),
                              .bend_weights = HG_NEW(arena, double, count)};
}

/* A facet with no area has no angle to its neighbours. Their springs let go of it, or they would jam the sheet. */
static double fullness(const struct hg_springs *springs, uint32_t facet, const struct hg_vec3 *shape)
{
    const double share = hg_length(hg_facet_normal(&springs->facets.items[facet], shape)) /
                         hg_length(hg_facet_normal(&springs->facets.items[facet], springs->rest));
    return hg_clamp(2 * share - 0.6, 0, 1);
}

void hg_forces_set(struct hg_forces *forces, const struct hg_vec3 *shape, const struct hg_load *load)
{
    const struct hg_springs *springs = forces->springs;
    const double usual_length = sqrt(4 / (double)springs->facets.count);
    forces->load = *load;
    forces->contacts.count = 0;
    forces->hardening = pow((1 - load->laxity.give) / hard_strain, 2);
    forces->stop_weight = stop_weight * pow(rubber_stop, load->laxity.give);
    forces->contact_weight =
        contact_weight * pow(rubber_contact, load->laxity.give) * pow(yielding_contact, load->laxity.yield);
    for (size_t i = 0; i < springs->struts.count; i++) {
        const double rubber = rubber_weight * sqrt(springs->struts.items[i].length / usual_length + 0.1);
        forces->strut_weights[i] =
            strain_weight * (load->laxity.give > 0 ? pow(rubber / strain_weight, load->laxity.give) : 1);
    }

    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const struct hg_aim *aim = &load->aims[i];
        forces->firmness[i] =
            bend->firmness * fmin(fullness(springs, bend->facets[0], shape), fullness(springs, bend->facets[1], shape));
        forces->bend_weights[i] = sqrt(hg_bend_length(springs, bend) / usual_length) * forces->firmness[i] *
                                  (bend->is_crease ? 1 : face_weight) *
                                  (aim->drive < 0 ? free_weight : 1 + drive_weight * aim->drive);

        /* A fold that is still shut when it aims at flat must open to its own side. */
        forces->first_angles[i] =
            hg_bend_angle(bend, shape, hg_clamp(0.75 * aim->angle + 0.25 * bend->angle, -HG_PI / 4, HG_PI / 4));
    }
}

static double strut_slack(const struct hg_strut *strut)
{
    return HG_MAX(HG_SLIVER - strut->length, 0);
}

/* The logarithm lets no force crush a strut. */
static double strain_of(const struct hg_strut *strut, double length)
{
    return log((length + strut_slack(strut)) / (strut->length + strut_slack(strut)));
}

void hg_forces_measure(const struct hg_forces *forces, const struct hg_vec3 *shape, double *excesses)
{
    const struct hg_springs *springs = forces->springs;
    for (size_t i = 0; i < springs->struts.count; i++) {
        const struct hg_strut *strut = &springs->struts.items[i];
        const double strain = strain_of(strut, hg_length(hg_strut_vector(strut, shape)));
        *excesses++ = forces->strut_weights[i] * strain * (1 + forces->hardening * strain * strain);
    }

    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const double aim = forces->load.aims[i].angle;
        const double angle = forces->angles[i] = hg_bend_angle(bend, shape, forces->first_angles[i]);
        const double stop = HG_MAX(HG_PI - stop_short, HG_MAX(fabs(aim), fabs(bend->angle)));
        excesses[i] = forces->bend_weights[i] * (angle - aim);
        excesses[springs->bends.count + i] = forces->stop_weight * forces->firmness[i] * (stop - fabs(angle));
    }

    for (size_t i = 0; i < forces->contacts.count; i++)
        excesses[2 * springs->bends.count + i] =
            forces->contact_weight * hg_contact_gap(&forces->contacts.items[i], shape);
}

static struct hg_term strut_term(const struct hg_forces *forces, size_t index, const struct hg_vec3 *shape)
{
    const struct hg_strut *strut = &forces->springs->struts.items[index];
    const struct hg_vec3 along = hg_strut_vector(strut, shape);
    const double strain = strain_of(strut, hg_length(along));
    const double weight = forces->strut_weights[index] * (1 + 3 * forces->hardening * strain * strain);
    const struct hg_vec3 slope = hg_scale(hg_normalize(along), weight / (hg_length(along) + strut_slack(strut)));
    return (struct hg_term){strut->vertices[1] == strut->vertices[2] ? 2 : 3,
                            strut->vertices,
                            {slope, hg_scale(slope, strut->share - 1), hg_scale(slope, -strut->share)}};
}

/* Lifting a far corner turns its facet by the lift over its height. The edge's ends balance that, as on a lever. */
static struct hg_term bend_term(const struct hg_bend *bend, const struct hg_vec3 *shape, double weight)
{
    struct hg_term term = {weight != 0 ? 4 : 0, .vertices = bend->vertices};
    const struct hg_vec3 start = shape[bend->vertices[0]];
    const struct hg_vec3 edge = hg_sub(shape[bend->vertices[1]], start);
    const double length = hg_length(edge);
    for (int k = 2; k < term.count; k++) {
        const struct hg_vec3 arm = hg_sub(shape[bend->vertices[k]], start);
        const struct hg_vec3 normal = k == 2 ? hg_cross(edge, arm) : hg_cross(arm, edge);
        const double share = hg_dot(arm, edge) / HG_MAX(length * length, 1e-40);
        term.slopes[k] = hg_scale(normal, weight * length / HG_MAX(hg_dot(normal, normal), 1e-40));
        term.slopes[0] = hg_add_scaled(term.slopes[0], term.slopes[k], share - 1);
        term.slopes[1] = hg_add_scaled(term.slopes[1], term.slopes[k], -share);
    }
    return term;
}

void hg_forces_linearise(const struct hg_forces *forces, const struct hg_vec3 *shape, const double *excesses,
                         struct hg_term *terms)
{
    const struct hg_springs *springs = forces->springs;
    for (size_t i = 0; i < springs->struts.count; i++)
        terms[i] = strut_term(forces, i, shape);

    for (size_t i = 0, at = hg_forces_first_stop(forces); i < springs->bends.count; i++, at++) {
        const double push =
            excesses[at] < 0 ? copysign(forces->stop_weight * forces->firmness[i], -forces->angles[i]) : 0;
        terms[springs->struts.count + i] = bend_term(&springs->bends.items[i], shape, forces->bend_weights[i]);
        terms[at] = bend_term(&springs->bends.items[i], shape, push);
    }

    for (size_t i = 0, at = hg_forces_first_contact(forces); i < forces->contacts.count; i++, at++) {
        const struct hg_contact *contact = &forces->contacts.items[i];
        terms[at] = (struct hg_term){excesses[at] < 0 ? 6 : 0, .vertices = contact->vertices};
        for (int k = 0; k < terms[at].count; k++)
            terms[at].slopes[k] = hg_scale(contact->normal, forces->contact_weight * contact->shares[k]);
    }
}
