#include "fold/pose/contacts.h"

/* A contact's point has this much of each of its facet's two far corners. */
static const double inset = 0.08;

/* A point that is this far on the wrong side of a layer, in sheets, is given up. */
static const double lost_depth = 0.08;

struct contact_search {
    const struct hg_springs *springs;
    const struct hg_layers *layers;
    uint32_t first_polygon;
    struct hg_buckets facets;   /* of each polygon, counted from that one */
    struct hg_buckets partners; /* the polygons that each lies on, likewise */
};

struct hg_gap hg_contact_gap(const struct hg_contact *contact, const struct hg_vec3 *shape)
{
    struct hg_gap gap = {.shares = {1 - 2 * inset, inset, inset}};
    struct hg_vec3 point = {0, 0, 0};
    for (int k = 0; k < 3; k++)
        point = hg_add_scaled(point, shape[contact->vertices[k]], gap.shares[k]);

    const uint32_t *layer = contact->vertices + 3;
    const struct hg_vec3 normal = hg_triangle_normal(shape[layer[0]], shape[layer[1]], shape[layer[2]]);
    const double scale = 1 / HG_MAX(hg_dot(normal, normal), 1e-40);
    for (int k = 0; k < 3; k++)
        gap.shares[3 + k] =
            -scale * hg_dot(normal, hg_triangle_normal(point, shape[layer[(k + 1) % 3]], shape[layer[(k + 2) % 3]]));
    gap.normal = hg_scale(normal, contact->side * sqrt(scale));
    gap.width = hg_dot(gap.normal, hg_sub(point, shape[layer[0]]));
    return gap;
}

/* The least barycentric coordinate of the point's foot on the layer: negative outside it. */
static double margin(const struct hg_gap *gap)
{
    const double most = HG_MAX(gap->shares[3], gap->shares[4]);
    return -HG_MAX(most, gap->shares[5]);
}

double hg_contact_hold(const struct hg_contact *contact, const struct hg_vec3 *shape)
{
    const uint32_t *at = contact->vertices;
    const struct hg_gap gap = hg_contact_gap(contact, shape);
    const double cosine =
        hg_dot(gap.normal, hg_normalize(hg_triangle_normal(shape[at[0]], shape[at[1]], shape[at[2]])));
    return hg_clamp(1 + 2 * margin(&gap), 0, 1) * hg_clamp(4 * fabs(cosine) - 2, 0, 1) *
           hg_clamp(2 + 2 * gap.width / lost_depth, 0, 1);
}

/* Gives the contact the facet of a polygon on which its point lies, if there is one. */
static bool land_on(const struct contact_search *search, uint32_t polygon, struct hg_contact *contact)
{
    const struct hg_bucket facets = hg_buckets_get(&search->facets, polygon - search->first_polygon);
    for (size_t i = 0; i < facets.count; i++) {
        for (int k = 0; k < 3; k++)
            contact->vertices[3 + k] = search->springs->facets.items[facets.items[i]].corners[k];
        const struct hg_gap gap = hg_contact_gap(contact, search->springs->rest);
        if (margin(&gap) > -1e-9 && hg_length(gap.normal) > 0.5)
            return true;
    }
    return false;
}

/* The layers over one point are in a row, so only the nearest on each side needs a spring. */
static void add_nearest(const struct contact_search *search, const struct hg_facet *facet, int corner,
                        struct hg_contact_list *contacts, struct hg_arena *arena)
{
    const struct hg_bucket partners = hg_buckets_get(&search->partners, facet->polygon - search->first_polygon);
    const uint32_t *at = facet->corners;
    struct hg_contact trial = {.vertices = {at[corner], at[(corner + 1) % 3], at[(corner + 2) % 3]}};
    struct hg_contact best[2] = {0};
    uint32_t nearest[2] = {HG_NONE, HG_NONE};

    for (size_t i = 0; i < partners.count; i++) {
        const uint32_t other = partners.items[i];
        trial.side = 1;
        if (!land_on(search, other, &trial))
            continue;
        const int in_front = hg_layer_side(search->layers, facet->polygon, other) > 0;
        trial.side = hg_layer_side(search->layers, other, facet->polygon);
        if (nearest[in_front] == HG_NONE || hg_layer_side(search->layers, other, nearest[in_front]) == -trial.side) {
            nearest[in_front] = other;
            best[in_front] = trial;
        }
    }
    for (int k = 0; k < 2; k++)
        if (nearest[k] != HG_NONE)
            HG_PUSH(arena, contacts, best[k]);
}

static void list_partners(struct contact_search *search, uint32_t end)
{
    const struct hg_layers *layers = search->layers;
    for (uint32_t first = search->first_polygon; first < end; first++)
        for (uint32_t pair = layers->offsets[first]; pair < layers->offsets[first + 1]; pair++) {
            const uint32_t second = layers->seconds[pair];
            if (second < end) {
                hg_buckets_add(&search->partners, first - search->first_polygon, second);
                hg_buckets_add(&search->partners, second - search->first_polygon, first);
            }
        }
}

struct hg_contact_list hg_contacts_find(const struct hg_springs *springs, const struct hg_layers *layers,
                                        struct hg_arena *arena)
{
    struct hg_contact_list contacts = {0};
    const struct hg_facet *facets = springs->facets.items;
    if (layers->pair_count == 0 || springs->facets.count == 0)
        return contacts;

    struct hg_arena scratch = {0};
    const uint32_t end = facets[springs->facets.count - 1].polygon + 1;
    struct contact_search search = {springs, layers, facets->polygon, hg_buckets_start(end - facets->polygon, &scratch),
                                    hg_buckets_start(end - facets->polygon, &scratch)};
    while (hg_buckets_pass(&search.facets, &scratch))
        for (uint32_t i = 0; i < springs->facets.count; i++)
            hg_buckets_add(&search.facets, facets[i].polygon - search.first_polygon, i);
    while (hg_buckets_pass(&search.partners, &scratch))
        list_partners(&search, end);

    arena->failed |= scratch.failed;
    for (size_t i = 0; i < 3 * springs->facets.count && !arena->failed; i++)
        add_nearest(&search, &facets[i / 3], (int)(i % 3), &contacts, arena);
    hg_arena_free(&scratch);
    return contacts;
}
