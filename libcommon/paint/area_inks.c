#include "paint/area_inks.h"

#include "paint/oklab.h"

/* Of more colours than this, the later ones are matched without a look at the others. */
enum { MOST_COMPARED = 32 };

static const float strengths[] = {1, 0.8F, 0.62F, 0.46F, 0.32F, 0.2F, 1.25F};

/* No pigment is much stronger or darker than this. A screen's colours are squeezed into that range. */
static const float strongest_chroma = 0.19F;
static const float darkest = 0.2F;

/* A wrong hue is worse than a wrong tone. */
static const float hue_weight = 2.6F;

/* A photograph has many colours, and may be dim. Its lightest is raised toward this, by at most this factor. */
enum { PHOTOGRAPH_COLOURS = 9 };
static const float lightest_in_photograph = 0.92F, most_exposure = 1.3F;

/* Two inks should be this share of their colours' distance apart, up to a distance that anyone can see. */
static const float kept_contrast = 0.7F;
static const float clear_contrast = 0.13F;

struct choice {
    vec3s colour;       /* the model's, in sRGB */
    vec3s wanted, seen; /* in Oklab: that colour, and the ink on white */
    vec3s printed;
};

static vec3s within_reach(vec3s colour)
{
    const float chroma = hypotf(colour.y, colour.z);
    const float squeeze = chroma > 0 ? strongest_chroma * tanhf(chroma / strongest_chroma) / chroma : 1;
    const float lift = darkest * powf(hg_saturate(1 - colour.x), 3);
    return (vec3s){{colour.x + lift, colour.y * squeeze, colour.z * squeeze}};
}

/* Lightness, chroma and hue, each squared. */
static float mismatch(vec3s wanted, vec3s ink)
{
    const float chroma_gap = hypotf(wanted.y, wanted.z) - hypotf(ink.y, ink.z);
    const float plane_gap = hypotf(wanted.y - ink.y, wanted.z - ink.z);
    const float hue_square = fmaxf(plane_gap * plane_gap - chroma_gap * chroma_gap, 0);
    return (wanted.x - ink.x) * (wanted.x - ink.x) * 0.6F + 1.5F * chroma_gap * chroma_gap +
           hue_weight * hue_weight * hue_square;
}

static float crowding(vec3s wanted, vec3s ink, const struct choice *earlier, size_t count)
{
    float worst = 0;
    for (size_t i = 0; i < count; i++) {
        const float due = fminf(kept_contrast * glms_vec3_distance(wanted, earlier[i].wanted), clear_contrast);
        worst = fmaxf(worst, due - glms_vec3_distance(ink, earlier[i].seen));
    }
    return 4 * worst * worst;
}

/* Judged on white, since the eye discounts the tint of the substrate. */
static struct choice choose(const struct hg_palette *palette, struct choice best, const struct choice *earlier,
                            size_t count)
{
    float least = INFINITY;
    for (size_t i = 0; i < palette->ink_count; i++)
        for (size_t s = 0; s < HG_COUNT(strengths); s++) {
            const vec3s seen = hg_oklab_from_srgb(hg_dilute(palette->inks[i], glms_vec3_one(), strengths[s]));
            const float cost =
                mismatch(best.wanted, seen) + crowding(best.wanted, seen, earlier, count) + 4e-5F * (float)s;
            if (cost < least) {
                least = cost;
                best.seen = seen;
                best.printed =
                    (strengths[s] > 1 ? hg_deepen : hg_dilute)(palette->inks[i], palette->substrate, strengths[s]);
            }
        }
    return best;
}

static vec3s colour_of(const struct hg_part *part)
{
    return (vec3s){{part->colour[0], part->colour[1], part->colour[2]}};
}

static float exposure_of(const struct hg_scene *scene)
{
    float lightest = darkest;
    size_t colours = 0;
    for (size_t i = 0; i < scene->part_count; i++) {
        const struct hg_part *part = &scene->parts[i];
        if (part->is_area) {
            lightest = fmaxf(lightest, hg_oklab_from_srgb(colour_of(part)).x);
            colours += i == 0 || !glms_vec3_eqv(colour_of(part), colour_of(part - 1));
        }
    }
    return colours < PHOTOGRAPH_COLOURS ? 1 : fminf(fmaxf(lightest_in_photograph / lightest, 1), most_exposure);
}

/* meshareas lists its parts from the colour with the most area to that with the least, which is the order to choose in.
 */
const vec3s *hg_area_inks(const struct hg_palette *palette, const struct hg_scene *scene, struct hg_arena *arena)
{
    vec3s *inks = HG_NEW(arena, vec3s, scene->part_count);
    struct choice chosen[MOST_COMPARED];
    size_t count = 0;
    const float exposure = exposure_of(scene);
    for (size_t i = 0; inks && i < scene->part_count; i++) {
        const struct hg_part *part = &scene->parts[i];
        const vec3s colour = colour_of(part);
        size_t at = 0;
        while (part->is_area && at < count && !glms_vec3_eqv(chosen[at].colour, colour))
            at++;
        if (!part->is_area)
            continue;

        const struct choice wish = {colour,
                                    .wanted = within_reach(glms_vec3_scale(hg_oklab_from_srgb(colour), exposure))};
        const struct choice choice = at < count ? chosen[at] : choose(palette, wish, chosen, count);
        inks[i] = choice.printed;
        if (at == count && count < MOST_COMPARED)
            chosen[count++] = choice;
    }
    return inks;
}
