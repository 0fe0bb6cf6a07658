#include "stamp/painter.h"

#include "base/noise.h"
#include "scene/anchor.h"
#include "stamp/brushes.h"
#include "stamp/detail.h"
#include "stamp/gl_blend.h"

/* Dabs follow the form smoothly across edges that bend by less, in degrees. */
static const double smooth_angle = 50;

/* Of more, a view is likely to need only a part. */
enum { MOST_KEPT_SITES = 1 << 16 };

#define HG_SETTINGS struct hg_dab_settings
const struct hg_option hg_dab_options[] = {
    {HG_OPTION("brush", image, brush, "bristle"), .per_object = true, .choices = hg_dab_brush_names,
     .help = "the mark that a dab makes"},
    {HG_OPTION("dab-size", interval, size, "20:46"), .least = 0.1, .most = 1000, .per_object = true,
     .help = "the side of a square as large as a dab, in thousandths of the picture's shorter side"},
    {HG_OPTION("dab-sizes", integer, size_steps, "4"), .least = 1, .most = 1000, .per_object = true,
     .help = "how many sizes there are in that range"},
    {HG_OPTION("dab-angle", interval, angle, "-14:14"), .least = -360, .most = 360, .per_object = true,
     .help = "degrees counter-clockwise from the flow"},
    {HG_OPTION("dab-flow", choice, flow, "form"), .per_object = true, .choices = HG_CHOICES("form", "level", "screen"),
     .help = "along the outline and the shading; round the object's up axis; or from left to right"},
    {HG_OPTION("dab-alpha", interval, alpha, "0.8:1"), .most = 1, .per_object = true, .help = "how opaque a dab is"},
    {HG_OPTION("dab-jitter", number, jitter, "0.45"), .most = 5, .per_object = true,
     .help = "how much a dab's colour strays from the picture's"},
    {HG_OPTION("dab-coverage", number, coverage, "2"), .most = 100, .per_object = true,
     .help = "how many dabs lie on each other, at any distance"},
    {HG_OPTION("dabs", integer, count, NULL), .least = 1, .most = HG_MAX_DABS, .per_object = true,
     .help = "an object has at most so many particles, however near it comes"},
    {HG_OPTION("dab-density", number, density, NULL), .most = HG_MAX_COORDINATE, .per_object = true,
     .help = "the same, for each square unit of the model"},
    {HG_OPTION("dabs-per-face", range, per_face, NULL), .most = HG_MAX_DABS, .per_object = true,
     .help = "the same, from A to B on each polygon, whatever its size"},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_painting_settings
const struct hg_option hg_painting_options[] = {
    {HG_OPTION("dab-order", choice, order, "z-size"), .choices = HG_CHOICES("size", "size-z", "z-size"),
     .help = "what the dabs are sorted by: large ones and far ones are laid first"},
    {HG_OPTION("paint-background", flag, paints_background, "yes"), .help = "lay dabs behind the objects too"},
    {HG_OPTION("underpaint", number, underpaint, "1"), .most = 1,
     .help = "how much the shaded picture shows between the dabs; 0 leaves bare canvas"},
    {0},
};
#undef HG_SETTINGS

double hg_hand_count(const struct hg_hand *hand, const struct hg_scatter_domain *domain)
{
    const struct hg_dab_settings *settings = &hand->settings;
    const int *range = settings->per_face;
    if (range[1] > 0)
        return range[0] + (int)(hg_hash(domain->seed, 0) % (uint32_t)(range[1] - range[0] + 1));
    if (settings->count > 0)
        return settings->count;
    return hg_given(settings->density) ? round(settings->density * domain->area) : INFINITY;
}

/* Objects with the same brush share its stamps. */
static bool take_brush(struct hg_painter *painter, struct hg_texture_cache *textures, struct hg_hand *hand,
                       struct hg_error *error)
{
    struct hg_arena *arena = textures->context->memory;
    const char *name = hand->settings.brush;
    const struct hg_texture *texture = NULL;
    hand->stamp_count = hg_dab_brush_is_built_in(name) ? HG_BRUSH_MARKS : 1;
    for (uint32_t mark = hand->stamp_count; mark-- > 0;) {
        if (!hg_texture_find(textures, hg_arena_format(arena, "%u%s", mark, name), &texture, error))
            return false;
        if (painter->stamps.count < textures->made.count)
            HG_PUSH(arena, &painter->stamps, hg_stamp_make(texture, arena));
    }
    while (textures->made.items[hand->first_stamp + hand->stamp_count - 1] != texture)
        hand->first_stamp++;

    const double *size = hand->settings.size;
    const double fill = hg_texture_tile(texture, glms_vec2_zero(), (float)(texture->level_count - 1)).alpha;
    hand->slenderness = (double)texture->levels[0].width / texture->levels[0].height;
    hand->reach = size[1] * hypot(sqrt(hand->slenderness), 1 / sqrt(hand->slenderness)) / 2;
    hand->mean_area = fmax(fill, 0.1) * (size[0] * size[0] + size[0] * size[1] + size[1] * size[1]) / 3;
    return hg_arena_ok(arena, error);
}

static double count_on(const struct hg_hand *hand, uint32_t face)
{
    return hg_hand_count(hand, &hand->scatter->domains[hg_scatter_domain_of(hand->scatter, face)]);
}

static bool count_particles(struct hg_painter *painter, struct hg_error *error)
{
    const struct hg_scene *scene = painter->scene;
    double total = 0;
    for (uint32_t t = 0; t < scene->mesh.triangle_count; t++) {
        struct hg_hand *hand = &painter->hands[hg_scene_object_of(scene, t)];
        const double count = count_on(hand, t);
        const double share = hand->scatter->shares[t].to - hand->scatter->shares[t].from;
        hand->particles += isinf(count) ? count : count * share;
        total += isinf(count) ? 0 : count * share;
    }
    return total <= HG_MAX_DABS + 1 ||
           hg_fail(error,
                   "that makes %.3g particles, and the limit is %d; lower --dab-density, --dabs or --dabs-per-face",
                   total, HG_MAX_DABS);
}

struct hg_site hg_painter_site(const struct hg_painter *painter, const struct hg_parcel_walk *walk)
{
    const struct hg_mesh *mesh = &painter->scene->mesh;
    const struct hg_spot spot = walk->spot;
    const struct hg_hand *hand = &painter->hands[hg_scene_object_of(painter->scene, spot.face)];
    return (struct hg_site){hand,
                            &hand->scatter->domains[hg_scatter_domain_of(hand->scatter, spot.face)],
                            walk->number,
                            spot.face,
                            {hg_spot_position(mesh, spot), hg_normalize(hg_mesh_plane(mesh, spot.face).normal)},
                            hg_normalize(hg_normal_between(&painter->normals[spot.face], hg_spot_weights(spot)))};
}

/* The faces are taken along their curve, so that sites which follow each other look at the same pixels. */
static void keep_sites(struct hg_painter *painter, const struct hg_scatter *scatter, struct hg_arena *arena)
{
    for (size_t i = 0; i < painter->scene->mesh.triangle_count && !arena->failed; i++) {
        const uint32_t face = scatter->faces.items[i];
        const struct hg_hand *hand = &painter->hands[hg_scene_object_of(painter->scene, face)];
        if (!hand->keeps_sites || hand->scatter != scatter)
            continue;
        const struct hg_parcel parcel = hg_parcel_of(scatter, face);
        for (struct hg_parcel_walk walk = hg_parcel_walk(scatter, &parcel, count_on(hand, face));
             hg_parcel_next(&walk);)
            HG_PUSH(arena, &painter->sites, hg_painter_site(painter, &walk));
    }
}

bool hg_painter_pose(const struct hg_context *context, struct hg_painter *painter, struct hg_error *error)
{
    const struct hg_scene *scene = painter->scene;
    struct hg_arena *arena = context->memory;
    painter->by_object = painter->by_polygon = (struct hg_scatter){0};
    painter->sites = (struct hg_site_list){0};

    uint32_t *seeds = HG_NEW(arena, uint32_t, scene->object_count);
    double *angles = HG_NEW(arena, double, scene->object_count);
    for (size_t i = 0; i < scene->object_count && !arena->failed; i++) {
        seeds[i] = painter->hands[i].seed;
        angles[i] = smooth_angle;
        painter->hands[i].particles = 0;
    }

    for (size_t i = 0; i < scene->object_count && !arena->failed; i++) {
        const bool by_polygon = painter->hands[i].settings.per_face[1] > 0;
        struct hg_scatter *scatter = by_polygon ? &painter->by_polygon : &painter->by_object;
        if (!scatter->scene)
            *scatter = hg_scatter_make(scene, seeds, by_polygon, arena);
        painter->hands[i].scatter = scatter;
    }
    if (!arena->failed)
        painter->normals = hg_smooth_normals(scene, angles, NULL, arena);
    if (!hg_arena_ok(arena, error) || !count_particles(painter, error))
        return false;

    double room = MOST_KEPT_SITES;
    for (struct hg_hand *hand = painter->hands; hand < painter->hands + scene->object_count; hand++) {
        hand->keeps_sites = hand->particles <= room;
        room -= hand->keeps_sites ? hand->particles : 0;
    }
    if (painter->by_object.scene)
        keep_sites(painter, &painter->by_object, arena);
    if (painter->by_polygon.scene)
        keep_sites(painter, &painter->by_polygon, arena);
    return hg_arena_ok(arena, error);
}

bool hg_painter_prepare(const struct hg_context *context, struct hg_painter *painter, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    *painter = (struct hg_painter){scene, .hands = HG_NEW(context->memory, struct hg_hand, scene->object_count + 1),
                                   .threads = context->threads, .gl = context->gl};
    struct hg_object_settings whole = {0};
    const struct hg_dab_settings *dabs = hg_settings_for_objects(context, hg_dab_options, sizeof *dabs, error);
    const struct hg_detail_settings *details =
        dabs ? hg_settings_for_objects(context, hg_detail_options, sizeof *details, error) : NULL;
    const struct hg_anchor *anchors = details ? hg_anchors_make(context, error) : NULL;
    if (!anchors || !hg_scene_need_graph(scene, error) ||
        !hg_settings_for_scene(context, hg_painting_options, &painter->settings, error) ||
        !hg_settings_for_scene(context, hg_object_options, &whole, error) ||
        !hg_settings_for_scene(context, hg_dab_options, &painter->hands[scene->object_count].settings, error))
        return false;

    painter->hands[scene->object_count].seed = (uint32_t)whole.seed;
    for (size_t i = 0; i < scene->object_count; i++)
        painter->hands[i] =
            (struct hg_hand){dabs[i], details[i].level_of_detail, anchors[i].seed, .up = scene->objects[i].up};

    struct hg_texture_cache textures = {.context = context, .make_image = hg_dab_brush_image};
    for (size_t i = 0; i <= scene->object_count; i++)
        if (!take_brush(painter, &textures, &painter->hands[i], error))
            return false;
    return !painter->gl || hg_gl_stamps_load(painter->gl, painter->stamps.items, painter->stamps.count, error);
}
