#include "fold/pose/forces.h"

#include <string.h>

/* Weights, against 1 for a radian of an average crease. */
static const double strain_weight = 30;
static const double face_weight = 1.5;
static const double drive_weight = 30;
static const double stop_weight = 5;     /* of a crease that is pressed further than shut */
static const double contact_weight = 30; /* for a depth of one sheet */

/* Contacts join far parts of the sheet, and fill its factor. Above so many vertices, each side stands alone there. */
enum { MOST_COUPLED = 150 };

/* One spring, already weighted: how far it is from its aim, and how that changes as each of its vertices moves. */
struct term {
    double excess, energy;
    int count;
    const uint32_t *vertices;
    struct hg_vec3 slopes[6];
};

struct coupling_list {
    struct hg_coupling *items;
    size_t count;
    size_t capacity;
};

static void couple(const uint32_t *vertices, int count, struct hg_arena *arena, struct coupling_list *couplings)
{
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            HG_PUSH(arena, couplings, (struct hg_coupling){{vertices[i], vertices[j]}});
}

struct hg_forces hg_forces_make(const struct hg_springs *springs, const struct hg_layers *layers,
                                struct hg_arena *arena)
{
    struct hg_forces forces = {.springs = springs, .contacts = hg_contacts_find(springs, layers, arena)};
    forces.first_angles = HG_NEW(arena, double, springs->bends.count);
    forces.firmness = HG_NEW(arena, double, springs->bends.count);
    forces.angles = HG_NEW(arena, double, springs->bends.count);
    forces.bend_weights = HG_NEW(arena, double, springs->bends.count);
    forces.contact_weights = HG_NEW(arena, double, forces.contacts.count);
    forces.couples_layers = springs->vertex_count <= MOST_COUPLED;

    struct hg_arena scratch = {0};
    struct coupling_list couplings = {0};
    for (size_t i = 0; i < springs->facets.count; i++)
        couple(springs->facets.items[i].corners, 3, &scratch, &couplings);
    for (size_t i = 0; i < springs->bends.count; i++)
        couple(springs->bends.items[i].vertices + 2, 2, &scratch, &couplings);
    for (size_t i = 0; i < forces.contacts.count && forces.couples_layers; i++)
        couple(forces.contacts.items[i].vertices, 6, &scratch, &couplings);

    arena->failed |= scratch.failed;
    forces.stiffness = hg_sparse_make(springs->vertex_count, couplings.items, couplings.count, arena);
    hg_arena_free(&scratch);
    return forces;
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
    double most_folded = 0;
    forces->load = *load;
    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const struct hg_aim *aim = &load->aims[i];
        const double length = hg_distance(springs->rest[bend->vertices[0]], springs->rest[bend->vertices[1]]);
        forces->firmness[i] =
            bend->firmness * fmin(fullness(springs, bend->facets[0], shape), fullness(springs, bend->facets[1], shape));
        forces->bend_weights[i] = sqrt(length / usual_length) * forces->firmness[i] *
                                  (bend->is_crease ? 1 : face_weight) * (1 + drive_weight * aim->drive);

        /* A fold that is still shut when it aims at flat must open to its own side. */
        forces->first_angles[i] = hg_bend_angle(bend, shape, 0.75 * aim->angle + 0.25 * bend->angle);
        most_folded = fmax(most_folded, fabs(aim->angle));
    }

    /* No layer lies on another once every fold is half open. */
    const double fade = hg_clamp(most_folded / (HG_PI / 2) - 1, 0, 1);
    for (size_t i = 0; i < forces->contacts.count; i++)
        forces->contact_weights[i] = fade * contact_weight * hg_contact_hold(&forces->contacts.items[i], shape);
}

static void strut_term(const struct hg_strut *strut, const struct hg_vec3 *shape, struct term *term)
{
    const struct hg_vec3 along = hg_strut_vector(strut, shape);
    const double length = hg_length(along);

    /* The logarithm lets no force crush a strut. */
    const double slack = HG_MAX(HG_SLIVER - strut->length, 0);
    const double weight = strain_weight / (length + slack);
    term->excess = strain_weight * log((length + slack) / (strut->length + slack));
    term->energy = term->excess * term->excess / 2;
    term->count = strut->vertices[1] == strut->vertices[2] ? 2 : 3;
    term->vertices = strut->vertices;
    term->slopes[0] = hg_scale(along, length > 0 ? weight / length : 0);
    term->slopes[1] = hg_scale(term->slopes[0], strut->share - 1);
    term->slopes[2] = hg_scale(term->slopes[0], -strut->share);
}

/* Lifting a far corner turns its facet by the lift over its height. The edge's ends balance that, as on a lever. */
static void bend_term(const struct hg_forces *forces, size_t index, const struct hg_vec3 *shape, struct term *term)
{
    const struct hg_bend *bend = &forces->springs->bends.items[index];
    const double aim = forces->load.aims[index].angle;
    const double angle = forces->angles[index] = hg_bend_angle(bend, shape, forces->first_angles[index]);
    const double stop = HG_MAX(HG_PI, fabs(aim));
    const double past = angle - hg_clamp(angle, -stop, stop);

    /* The spring and its stop act along one line, and so make one term and a constant. */
    const double own = forces->bend_weights[index];
    const double stiffer = past != 0 ? 1 + stop_weight * stop_weight : 1;
    const double weight = own * sqrt(stiffer);
    term->excess = weight * (angle - aim + (stiffer - 1) * past) / stiffer;
    term->energy = own * own * ((angle - aim) * (angle - aim) + (stiffer - 1) * past * past) / 2;
    term->count = weight > 0 ? 4 : 0;
    term->vertices = bend->vertices;

    const struct hg_vec3 start = shape[bend->vertices[0]];
    const struct hg_vec3 edge = hg_sub(shape[bend->vertices[1]], start);
    const double length = hg_length(edge);
    term->slopes[0] = term->slopes[1] = (struct hg_vec3){0, 0, 0};
    for (int k = 2; k < term->count; k++) {
        const struct hg_vec3 arm = hg_sub(shape[bend->vertices[k]], start);
        const struct hg_vec3 normal = k == 2 ? hg_cross(edge, arm) : hg_cross(arm, edge);
        const double share = hg_dot(arm, edge) / HG_MAX(length * length, 1e-40);
        term->slopes[k] = hg_scale(normal, weight * length / HG_MAX(hg_dot(normal, normal), 1e-40));
        term->slopes[0] = hg_add_scaled(term->slopes[0], term->slopes[k], share - 1);
        term->slopes[1] = hg_add_scaled(term->slopes[1], term->slopes[k], -share);
    }
}

static void contact_term(const struct hg_forces *forces, size_t index, const struct hg_vec3 *shape, struct term *term)
{
    const double weight = forces->contact_weights[index];
    term->count = 0;
    if (weight == 0)
        return;

    const struct hg_gap gap = hg_contact_gap(&forces->contacts.items[index], shape);
    term->excess = weight * gap.width;
    term->energy = term->excess * term->excess / 2;
    term->count = gap.width < 0 ? 6 : 0;
    term->vertices = forces->contacts.items[index].vertices;
    for (int k = 0; k < term->count; k++)
        term->slopes[k] = hg_scale(gap.normal, weight * gap.shares[k]);
}

/* The struts, then the bends, then the contacts. False past the last. A spring that is slack has no vertices. */
static bool get_term(const struct hg_forces *forces, size_t index, const struct hg_vec3 *shape, struct term *term)
{
    const size_t first_bend = forces->springs->struts.count;
    const size_t first_contact = first_bend + forces->springs->bends.count;
    if (index < first_bend)
        strut_term(&forces->springs->struts.items[index], shape, term);
    else if (index < first_contact)
        bend_term(forces, index - first_bend, shape, term);
    else if (index < first_contact + forces->contacts.count)
        contact_term(forces, index - first_contact, shape, term);
    else
        return false;
    return true;
}

double hg_forces_measure(const struct hg_forces *forces, const struct hg_vec3 *shape, struct hg_vec3 *gradient)
{
    double energy = 0;
    struct term term;
    memset(gradient, 0, forces->springs->vertex_count * sizeof *gradient);
    for (size_t i = 0; get_term(forces, i, shape, &term); i++) {
        energy += term.count ? term.energy : 0;
        for (int k = 0; k < term.count; k++)
            gradient[term.vertices[k]] = hg_add_scaled(gradient[term.vertices[k]], term.slopes[k], term.excess);
    }

    const double pull = forces->load.pull / (double)forces->springs->vertex_count;
    for (size_t i = 0; i < forces->springs->vertex_count && pull > 0; i++) {
        const struct hg_vec3 offset = hg_sub(shape[i], forces->load.anchors[i]);
        energy += pull * hg_dot(offset, offset) / 2;
        gradient[i] = hg_add_scaled(gradient[i], offset, pull);
    }
    return energy;
}

bool hg_forces_factor(struct hg_forces *forces, const struct hg_vec3 *shape, double damping)
{
    struct term term;
    hg_sparse_reset(&forces->stiffness, (damping + forces->load.pull) / (double)forces->springs->vertex_count);
    for (size_t i = 0; get_term(forces, i, shape, &term); i++) {
        const int whole = term.count == 6 && !forces->couples_layers ? 3 : term.count;
        for (int k = 0; k < term.count; k += whole)
            hg_sparse_add_square(&forces->stiffness, term.vertices + k, term.slopes + k, whole);
    }
    return hg_sparse_factor(&forces->stiffness);
}
