#include "lines/hatching/hatching.h"

#include "base/lengths.h"
#include "base/noise.h"
#include "lines/hatching/caps.h"
#include "lines/hatching/rulings.h"
#include "mesh/normals.h"
#include "paint/base_colour.h"
#include "section/section.h"

#define HG_SETTINGS struct hg_hatch_settings
const struct hg_option hg_hatch_options[] = {
    {HG_OPTION("hatching", choice, kind, "cross"), .per_object = true,
     .choices = HG_CHOICES("cross", "parallel", "stipple", "none"),
     .help = "give tone with the pen, as style hatch does; a print takes it in its key block"},
    {HG_OPTION("hatch-spacing", measure, spacing, NULL), .least = 0.1, .most = 200,
     .help = "of the closest strokes, in thousandths of the picture or like 1mm; usually 4, and on a page 4 pens"},
    {HG_OPTION("hatch-tone", number, darkness, "1"), .most = 10, .per_object = true,
     .help = "more makes the hatching darker"},
    {HG_OPTION("hatch-caps", flag, lines_caps, NULL), .per_object = true,
     .help = "rule lines across the caps of a section, as the styles of lines do"},
    {0},
};
#undef HG_SETTINGS

/* Of the light, what black leaves, so that a dark object keeps its form; and the lightness from which all is left. */
static const float darkest_albedo = 0.3F, white_lightness = 0.78F;

/* In diagonals of the mesh: how far from it the ground is hatched. */
static const double ground_reach = 12;

/* In thousandths of the picture. Fairing leaves the cap of a scan not quite flat. */
static const double cap_lift = 0.5;

static float albedo_of(const struct hg_scene *scene, const struct hg_part *part, const struct hg_side_base *base)
{
    const struct hg_material *material = &scene->materials[base->material];
    const float *own = part->is_area && base->varies                  ? part->colour
                       : material->has_colour && base->heeds_material ? material->colour
                                                                      : NULL;
    const vec3s colour =
        hg_ink_colour(base->ink, own ? (vec3s){{own[0], own[1], own[2]}} : glms_vec3_one(), glms_vec3_one());
    const float lightness = glms_vec3_dot(colour, (vec3s){{0.3F, 0.59F, 0.11F}});
    return darkest_albedo + (1 - darkest_albedo) * hg_saturate(lightness / white_lightness);
}

bool hg_hatching_prepare(const struct hg_context *context, struct hg_reading reading, struct hg_hatching *hatching,
                         struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    hg_hatching_free(hatching);
    hatching->reading = reading;
    hatching->settings = hg_settings_for_objects(context, hg_hatch_options, sizeof *hatching->settings, error);
    const struct hg_part_base *bases = hatching->settings ? hg_part_bases(context, error) : NULL;
    float *albedos = HG_NEW(context->memory, float, scene->part_count);
    if (!bases || !hg_arena_ok(context->memory, error) || !hg_scene_need_graph(scene, error))
        return false;

    const bool *is_cap = hg_find_caps(scene, context->memory);
    bool *is_lined = HG_NEW(context->memory, bool, scene->part_count);
    for (size_t i = 0; is_cap && is_lined && i < scene->part_count; i++) {
        is_lined[i] = is_cap[i] && hatching->settings[scene->parts[i].object].lines_caps;
        hatching->is_lined = is_lined[i] ? is_lined : hatching->is_lined;
    }

    hatching->albedos = albedos;
    for (size_t i = 0; i < scene->part_count; i++) {
        const int kind = hatching->settings[scene->parts[i].object].kind;
        albedos[i] = albedo_of(scene, &scene->parts[i], &bases[i].sides[0]);
        hatching->family_count = HG_MAX(hatching->family_count, kind == HG_CROSS_HATCHING ? 2 : kind != HG_NO_HATCHING);
    }
    return hg_arena_ok(context->memory, error);
}

bool hg_hatching_pose(const struct hg_context *context, struct hg_hatching *hatching, struct hg_error *error)
{
    if (!context->scene->rest_positions)
        hatching->field.spacing = 0;
    hatching->normals = hatching->family_count ? hg_fair_normals(context, hatching->reading, error) : NULL;
    return !hatching->family_count || hatching->normals;
}

void hg_hatching_free(struct hg_hatching *hatching)
{
    hg_arena_free(&hatching->memory);
    *hatching = (struct hg_hatching){0};
}

struct tracing_work {
    struct hg_hatching *hatching;
    struct hg_arena arenas[HG_FAMILIES];
};

static void trace_family(void *shared, size_t family, int thread)
{
    (void)thread;
    struct tracing_work *work = shared;
    work->hatching->families[family] = hg_streamlines_trace(&work->hatching->field, (int)family, &work->arenas[family]);
}

/* The axis that is nearest to the camera's up. All the frames of a path have that of its first key. */
static struct hg_vec3 upright_axis(const struct hg_scene *scene, const struct hg_frame *frame)
{
    struct hg_vec3 up = frame->camera.view.up;
    for (size_t i = scene->camera_count; i-- > 0 && frame->count > 1;)
        up = scene->cameras[i].frame != HG_NONE ? scene->cameras[i].view.up : up;
    if (fabs(up.x) > fmax(fabs(up.y), fabs(up.z)))
        return (struct hg_vec3){copysign(1, up.x), 0, 0};
    return fabs(up.z) > fabs(up.y) ? (struct hg_vec3){0, 0, copysign(1, up.z)}
                                   : (struct hg_vec3){0, copysign(1, up.y), 0};
}

/* Anew, unless those of an earlier frame will do. */
static bool lay_strokes(struct hg_context context, struct hg_hatching *hatching, const struct hg_frame *frame,
                        double spacing, struct hg_error *error)
{
    const struct hg_scene *scene = context.scene;
    const double unit = hg_picture_unit(scene, frame);
    const struct hg_vec3 up = upright_axis(scene, frame);
    if (hatching->field.spacing == spacing * unit && hg_dot(hatching->field.up, up) > 0)
        return true;

    hg_arena_free(&hatching->memory);
    context.memory = &hatching->memory;
    hatching->field = (struct hg_hatch_field){hg_scene_at_rest(scene), .up = up, .spacing = spacing * unit,
                                              .is_hatched = HG_NEW(context.memory, bool, scene->mesh.triangle_count)};
    for (size_t t = 0; t < scene->mesh.triangle_count && !context.memory->failed; t++)
        hatching->field.is_hatched[t] = hatching->settings[hg_scene_object_of(scene, t)].kind != HG_NO_HATCHING &&
                                        !(hatching->is_lined && hatching->is_lined[scene->mesh.parts[t]]);
    if (!hg_arena_ok(context.memory, error) ||
        !hg_hatch_field_make(&context, hatching->reading, unit, &hatching->field, error))
        return false;

    struct tracing_work work = {.hatching = hatching};
    hg_parallel(trace_family, &work, (size_t)hatching->family_count, context.threads);
    for (int i = 0; i < HG_FAMILIES; i++)
        hg_arena_adopt(context.memory, &work.arenas[i]);
    return hg_arena_ok(context.memory, error);
}

static bool has_family(const struct hg_hatch_settings *settings, int family)
{
    return settings->kind == HG_CROSS_HATCHING || (family == 0 && settings->kind != HG_NO_HATCHING);
}

static void draw_streamlines(const struct hg_hatching *hatching, int family, struct hg_hatcher *hatcher)
{
    const struct hg_scene *scene = hatcher->lighting.scene;
    const struct hg_streamlines *all = &hatching->families[family];
    for (uint32_t i = 0; i < all->lines.count; i++) {
        const struct hg_streamline line = all->lines.items[i];
        const struct hg_face_spot *spots = all->spots.items + line.first;
        const uint32_t object = hg_scene_object_of(scene, spots->face);
        for (uint32_t k = 0; k < line.count && has_family(&hatching->settings[object], family); k++) {
            const struct hg_vec3 normal =
                hg_normal_between(&hatching->normals[spots[k].face], hg_spot_weights(spots[k]));
            HG_PUSH(&hatcher->scratch, &hatcher->samples,
                    (struct hg_hatch_sample){hg_spot_position(&scene->mesh, spots[k]), hg_normalize(normal),
                                             spots[k].face, k * HG_STREAMLINE_STEP, spots[k].room});
        }
        hg_hatch_draw(hatcher, &(struct hg_hatch_stroke){object,
                                                         hg_hash(i, (uint32_t)family),
                                                         family,
                                                         hatching->field.spacing,
                                                         {line.is_free[0], line.is_free[1]},
                                                         .is_on_curve = true});
    }
}

static struct hg_vec2 place_on(struct hg_ruling_axes axes, struct hg_vec3 point, double spacing)
{
    return (struct hg_vec2){hg_dot(axes.across, point) / spacing, hg_dot(axes.along, point) / spacing};
}

/* Paper is ruled on its sheet, where nothing moves as it opens. */
static struct hg_ruled_face ruled_face(const struct hg_hatching *hatching, const struct hg_scene *scene, uint32_t face)
{
    const struct hg_hatch_field *field = &hatching->field;
    struct hg_ruled_face ruled = {face, .object = hg_scene_object_of(scene, face)};
    const bool is_paper = hg_sheet_points(scene, face, ruled.places);
    const bool is_faceted = field->form.reading.face_roles[face] == HG_FACETED_FACE;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 on_sheet = {ruled.places[k].x, ruled.places[k].y, 0};
        ruled.vertices[k] = scene->mesh.triangles[face].corners[k];
        ruled.positions[k] = hg_mesh_corner(&scene->mesh, face, k);
        ruled.normals[k] =
            is_faceted ? hg_mesh_plane(&scene->mesh, face).normal : hg_corner_normal(&hatching->normals[face], k);
        ruled.places[k] =
            is_paper ? place_on((struct hg_ruling_axes){{0.8, 0.6, 0}, {-0.6, 0.8, 0}}, on_sheet, field->spacing)
                     : place_on(field->axes.items[field->flats[face]], hg_mesh_corner(&field->rest.mesh, face, k),
                                field->spacing);
    }
    return ruled;
}

/* As one large triangle, which belongs to the first object that is hatched. */
static void rule_ground(const struct hg_hatching *hatching, int family, struct hg_ruler *ruler)
{
    const struct hg_lighting *lighting = &ruler->hatcher->lighting;
    const struct hg_plane ground = hg_shadows_ground(lighting->shadows);
    const struct hg_ruling_axes axes = hg_ruling_axes_of(ground.normal);
    const struct hg_box bounds = hg_mesh_bounds(&lighting->scene->mesh);
    const struct hg_vec3 middle = hg_box_centre(&bounds);
    const struct hg_vec3 centre =
        hg_add_scaled(middle, ground.normal, hg_dot(ground.normal, hg_sub(ground.point, middle)));
    struct hg_ruled_face ruled = {HG_NONE, .vertices = {HG_NONE, HG_NONE, HG_NONE}};
    while (hatching->settings[ruled.object].kind == HG_NO_HATCHING)
        ruled.object++;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 arm = hg_rotate(axes.across, ground.normal, 1 + k * 120 * HG_DEGREE);
        ruled.positions[k] = hg_add_scaled(centre, arm, 2 * ground_reach * hg_distance(bounds.low, bounds.high));
        ruled.normals[k] = ground.normal;
        ruled.places[k] = place_on(axes, ruled.positions[k], hatching->field.spacing);
    }
    if (has_family(&hatching->settings[ruled.object], family))
        hg_ruler_rule(ruler, &ruled, family);
}

static void draw_families(const struct hg_hatching *hatching, struct hg_hatcher *hatcher)
{
    const struct hg_scene *scene = hatcher->lighting.scene;
    struct hg_ruler ruler = {.hatcher = hatcher};
    for (int family = 0; family < hatching->family_count; family++) {
        draw_streamlines(hatching, family, hatcher);
        for (uint32_t t = 0; t < scene->mesh.triangle_count; t++) {
            if (hatching->field.flats[t] == HG_NONE || !hatching->field.is_hatched[t] ||
                !has_family(&hatching->settings[hg_scene_object_of(scene, t)], family))
                continue;
            const struct hg_ruled_face face = ruled_face(hatching, scene, t);
            hg_ruler_rule(&ruler, &face, family);
        }
        if (hatcher->lighting.shadows && hg_shadows_have_ground(hatcher->lighting.shadows))
            rule_ground(hatching, family, &ruler);
    }
    if (!hatcher->trail.arena->failed)
        hg_ruler_join(&ruler);
}

bool hg_hatching_draw(const struct hg_context *context, struct hg_hatching *hatching, struct hg_hatch_spacings spacings,
                      struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_face_buffer faces;
    struct hg_shadows shadows;
    if (!hg_faces_get(frame, scene, &faces, error) || !hg_shadows_get(frame, scene, &shadows, error) ||
        (hatching->family_count && !lay_strokes(*context, hatching, frame, spacings.of_tone, error)))
        return false;

    struct hg_line_list list = {0};
    struct hg_hatcher hatcher = {
        .lighting = {scene, &frame->camera, HG_KEY_AND_FILL, .shadows = shadows.light_count ? &shadows : NULL},
        .settings = hatching->settings,
        .albedos = hatching->albedos,
        .spacing = spacings.of_tone * hg_camera_unit(&frame->camera),
        .faces = hg_run_index_make(&faces.runs, &frame->memory),
        .slopes = hg_faces_slopes(&scene->mesh, &frame->camera, &faces.runs, &frame->memory),
        .trail = {&list, &frame->camera, .arena = &frame->memory},
    };
    if (shadows.light_count)
        hatcher.shadows = hg_run_index_make(&shadows.runs, &frame->memory);
    if (!hg_trail_resume(&hatcher.trail, frame, scene, HG_HATCH, error))
        return false;

    draw_families(hatching, &hatcher);
    hg_arena_free(&hatcher.scratch);
    const double unit = hatching->is_lined ? hg_picture_unit(scene, frame) : 0;
    if (hatching->is_lined)
        hg_line_caps(&(struct hg_cap_lining){scene, hatching->is_lined, upright_axis(scene, frame),
                                             spacings.of_caps * unit, cap_lift * unit},
                     &hatcher.trail);
    return hg_trail_store(&hatcher.trail, frame, error);
}
