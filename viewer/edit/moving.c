#include "viewer/edit/moving.h"

#include "base/quaternion.h"
#include "formats/scene/arrangement.h"
#include "formats/scene/models.h"
#include "scene/upright.h"
#include "stages/planner/styles.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Of a piece's size: places are written no more finely. */
static const double finest_share = 0.002;

/* Of the scene's height: a piece whose foot is no higher above the lowest stands on the floor. */
static const double floor_share = 0.05;

/* How a new model is sized, in heights of the picture. It gets the most that both allow, and 0 is no limit. */
static const struct habit {
    const char *prop;
    double height, width;
    enum { STANDS, LIES_LEVEL, FLIES, IS_FLOOR, FLOODS } footing;
    double turn; /* from facing the viewer, in degrees */
} habits[] = {
    {"ground", 0, 2.4, IS_FLOOR, 0}, {"water", 0, 9, FLOODS, 0},    {"mountain", 0.3, 0, LIES_LEVEL, 0},
    {"geese", 0, 0.25, FLIES, 0},    {NULL, 0.33, 0.8, STANDS, 24},
};

static const struct habit *habit_of(const char *prop)
{
    const struct habit *habit = habits;
    while (habit->prop && !(prop && strcmp(habit->prop, prop) == 0))
        habit++;
    return habit;
}

bool hg_prop_is_floor(const char *prop)
{
    return habit_of(prop)->footing == IS_FLOOR;
}

bool hg_prop_flies(const char *prop)
{
    return habit_of(prop)->footing == FLIES;
}

static struct hg_vec3 up_of(const struct hg_scene *scene)
{
    return hg_up_in(scene->settings, scene->setting_count);
}

bool hg_piece_presence(const struct hg_tableau *tableau, const char *piece, struct hg_presence *presence)
{
    const struct hg_scene *scene = tableau->scene;
    const struct hg_mesh *mesh = &scene->mesh;
    bool *is_marked = hg_no_marks(tableau);
    bool *is_taken = HG_NEW(tableau->arena, bool, mesh->vertex_count + 1);
    HG_LIST(struct hg_vec3) points = {0};
    if (tableau->arena->failed)
        return false;
    hg_piece_mark(tableau, piece, is_marked);
    for (size_t t = 0; t < mesh->triangle_count; t++)
        for (int k = 0; k < 3 && is_marked[hg_scene_object_of(scene, t)]; k++)
            is_taken[mesh->triangles[t].corners[k]] = true;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (is_taken[i])
            HG_PUSH(tableau->arena, &points, mesh->positions[i]);
    if (points.count == 0)
        return false;

    const struct hg_body body = {points.items, points.count, up_of(scene)};
    const struct hg_box bounds = hg_body_bounds(&body, &HG_UNMOVED);
    const struct hg_vec3 size = hg_sub(bounds.high, bounds.low);
    *presence = (struct hg_presence){body.up, hg_body_foot(&body).middle, bounds, size.y, fmax(size.x, size.z)};
    return hg_length(size) > 0;
}

struct hg_pose hg_nudge_pose(const struct hg_nudge *nudge, const struct hg_presence *presence)
{
    const struct hg_pose turn = hg_pose_turn(presence->up, nudge->angle);
    struct hg_pose pose = hg_pose_scaled(&turn, nudge->factor);
    pose.origin = hg_sub(hg_add(presence->foot, nudge->way), hg_pose_direction(&pose, presence->foot));
    return pose;
}

/* The keys of one section, as they are being changed. */
struct section_edit {
    const struct hg_tableau *tableau;
    struct hg_line_span lines;
    bool adds_keys; /* a [key] takes what it lacks from its model */
    double grain;   /* of lengths */
    struct hg_siting siting;
    struct hg_support support;
};

static double grain_for(double size)
{
    return pow(10, floor(log10(size * finest_share)));
}

static const char *spell_vector(struct hg_vec3 vector, double grain, struct hg_arena *arena)
{
    return hg_arena_format(arena, "%.10g, %.10g, %.10g", round(vector.x / grain) * grain + 0,
                           round(vector.y / grain) * grain + 0, round(vector.z / grain) * grain + 0);
}

/* To four digits, with no exponent. */
static const char *spell_size(double size, struct hg_arena *arena)
{
    return hg_arena_format(arena, "%.10g", strtod(hg_arena_format(arena, "%.4g", size), NULL));
}

static bool has_key(const struct section_edit *edit, const char *key)
{
    return hg_span_value(edit->tableau->document, edit->lines, key) != NULL;
}

static void put(struct section_edit *edit, const char *key, const char *value)
{
    struct hg_document *document = edit->tableau->document;
    const size_t before = document->draft.count;
    if (edit->adds_keys || has_key(edit, key))
        hg_document_set_within(document, edit->lines.first, edit->lines.count, key, value);
    edit->lines.count += document->draft.count - before;
}

static struct section_edit start_edit(const struct hg_tableau *tableau, struct hg_line_span lines, double size)
{
    const bool is_key = strcmp(tableau->document->draft.lines[lines.first]->section.kind, "key") == 0;
    struct section_edit edit = {tableau, lines, !is_key, .grain = grain_for(size)};
    struct hg_context keys = {0};
    for (size_t i = lines.first; i < lines.first + lines.count; i++) {
        const struct hg_scene_line *line = tableau->document->draft.lines[i];
        if (line->key)
            HG_PUSH(tableau->arena, &keys.command_line, (struct hg_setting){HG_NONE, line->key, line->value});
    }
    struct hg_error told_by_meshscene = {0};
    (void)hg_settings_for_scene(&keys, hg_siting_options, &edit.siting, &told_by_meshscene);
    (void)hg_settings_for_scene(&keys, hg_support_options, &edit.support, &told_by_meshscene);
    return edit;
}

static void write_size(struct section_edit *edit, double factor)
{
    struct hg_arena *arena = edit->tableau->arena;
    const struct hg_vec3 scale = hg_scale(edit->siting.scale, factor);
    if (hg_given(edit->siting.height))
        put(edit, "height", spell_size(edit->siting.height * factor, arena));
    if (hg_given(edit->siting.width))
        put(edit, "width", spell_size(edit->siting.width * factor, arena));
    if (!hg_given(edit->siting.height) && !hg_given(edit->siting.width))
        put(edit, "scale",
            scale.x == scale.y && scale.y == scale.z
                ? hg_arena_format(arena, "%.4g", scale.x)
                : hg_arena_format(arena, "%.4g, %.4g, %.4g", scale.x, scale.y, scale.z));
}

/* Where it can, it adds to the one angle, as the keys of a spin go past a whole turn. */
static void write_turn(struct section_edit *edit, struct hg_vec3 up, double angle)
{
    const struct hg_pose turn = hg_pose_turn(up, angle);
    const struct hg_pose old = hg_rotation_pose(edit->siting.rotation);
    const struct hg_pose both = hg_pose_compose(&turn, &old);
    const bool is_last_turn = fabs(up.z) == 1 || (fabs(up.y) == 1 && edit->siting.rotation.z == 0);
    const struct hg_vec3 angles =
        is_last_turn ? hg_add_scaled(edit->siting.rotation, up, angle / HG_DEGREE) : hg_rotation_angles(&both);
    put(edit, "rotate", spell_vector(angles, 0.1, edit->tableau->arena));
}

static bool is_of_kind(const struct section_edit *edit, const char *kind)
{
    return strcmp(edit->tableau->document->draft.lines[edit->lines.first]->section.kind, kind) == 0;
}

/* A model that was only scaled, turned and moved lies on the axes of its file, and standing must not change that. */
static void keep_axes(struct section_edit *edit, struct hg_vec3 up)
{
    bool stands = !is_of_kind(edit, "model");
    for (const char *const *key = HG_CHOICES("at", "height", "width", "stand-on", "lift", "model-up", "model-front");
         *key; key++)
        stands |= has_key(edit, *key);
    if (!stands)
        put(edit, "model-up", spell_vector(up, 1e-6, edit->tableau->arena));
}

static void write_footing(struct section_edit *edit, const struct hg_presence *presence, const struct hg_nudge *nudge)
{
    const double rise = hg_dot(nudge->way, presence->up);
    const double lift = (edit->support.lift[0] + edit->support.lift[1]) / 2 + rise;
    if (nudge->footing == HG_LANDS) {
        keep_axes(edit, presence->up);
        put(edit, "stand-on", nudge->support);
    } else if (nudge->footing == HG_LEAVES_SUPPORT && edit->support.name) {
        put(edit, "stand-on", NULL);
        put(edit, "lift", NULL);
    } else if (edit->support.name && fabs(rise) >= edit->grain) {
        put(edit, "lift", hg_arena_format(edit->tableau->arena, "%.10g", round(lift / edit->grain) * edit->grain + 0));
    }
}

/*
 * The point that a section's keys turn about is carried by the pose. Where a piece has come to rest is not in its
 * keys, so when it changes its support, it is given the level that it is seen to have.
 */
static void write_place(struct section_edit *edit, const struct hg_presence *presence, const struct hg_pose *pose,
                        const struct hg_nudge *nudge)
{
    struct hg_arena *arena = edit->tableau->arena;
    const struct hg_siting *siting = &edit->siting;
    const struct hg_vec3 foot = hg_pose_point(pose, presence->foot);
    const bool changes_support = (nudge->footing == HG_LANDS || nudge->footing == HG_LEAVES_SUPPORT) && edit->adds_keys;
    if (hg_given(siting->at.x)) {
        struct hg_vec3 at =
            nudge->footing == HG_IS_CARRIED
                ? hg_sub(hg_pose_point(pose, hg_add(siting->at, siting->translation)), siting->translation)
                : hg_add(siting->at, hg_sub(foot, presence->foot));
        if (changes_support)
            at = hg_add_scaled(at, presence->up, hg_dot(hg_sub(foot, hg_add(at, siting->translation)), presence->up));
        put(edit, "at", spell_vector(at, edit->grain, arena));
    } else if (is_of_kind(edit, "object") && changes_support && (nudge->support || edit->support.name)) {
        put(edit, "translate", NULL);
        put(edit, "at", spell_vector(foot, edit->grain, arena));
    } else {
        const struct hg_vec3 origin = is_of_kind(edit, "object")
                                          ? hg_add(siting->translation, hg_sub(foot, presence->foot))
                                          : hg_pose_point(pose, siting->translation);
        if (hg_distance(origin, siting->translation) >= edit->grain)
            put(edit, "translate", spell_vector(origin, edit->grain, arena));
    }
}

static void nudge_section(struct section_edit edit, const struct hg_presence *presence, const struct hg_pose *pose,
                          const struct hg_nudge *nudge)
{
    if (nudge->factor != 1)
        write_size(&edit, nudge->factor);
    if (nudge->angle != 0)
        write_turn(&edit, presence->up, nudge->angle);
    if (!has_key(&edit, "scatter"))
        write_place(&edit, presence, pose, nudge);
    if (edit.adds_keys)
        write_footing(&edit, presence, nudge);
}

/* Of several [object] sections, each moves it further, so only the last is changed. */
static void nudge_piece(const struct hg_tableau *tableau, const char *piece, const struct hg_presence *presence,
                        const struct hg_pose *pose, const struct hg_nudge *nudge)
{
    struct hg_document *document = tableau->document;
    const double size = fmax(presence->height, presence->width);
    const bool is_whole = hg_piece_is_whole(tableau, piece);
    const bool is_new = !is_whole && hg_piece_sections(tableau, piece).count == 0;
    const struct hg_section own = hg_object_section(piece, &document->memory);
    if (is_new) {
        hg_document_set(document, own, "scale", "1");
        hg_document_set(document, own, "scale", NULL);
    }

    const struct hg_span_list sections = hg_piece_sections(tableau, piece);
    for (size_t i = 0; i < sections.count && (is_whole || i == 0); i++)
        nudge_section(start_edit(tableau, sections.items[i], size), presence, pose, nudge);
    const struct hg_span_list keys = hg_sections_named(document, "key", piece, tableau->arena);
    for (size_t i = 0; i < keys.count && is_whole; i++)
        nudge_section(start_edit(tableau, keys.items[i], size), presence, pose, nudge);
    if (is_new)
        hg_document_prune(document, own);
}

bool hg_piece_nudge(const struct hg_tableau *tableau, const char *piece, const struct hg_presence *presence,
                    const struct hg_nudge *nudge, struct hg_error *error)
{
    const struct hg_pose pose = hg_nudge_pose(nudge, presence);
    const struct hg_names riders = nudge->factor == 1 ? hg_piece_riders(tableau, piece) : (struct hg_names){0};
    if (hg_piece_value(tableau, piece, "scatter") && hg_length(nudge->way) > 0)
        return hg_fail(error, "scattered copies go where their seed says; click one again to move it by itself");

    for (size_t i = 0; i < riders.list.count; i++) {
        struct hg_presence own;
        if (!hg_piece_value(tableau, riders.list.items[i], "scatter") &&
            hg_piece_presence(tableau, riders.list.items[i], &own))
            nudge_piece(tableau, riders.list.items[i], &own, &pose,
                        &(struct hg_nudge){.factor = 1, .angle = nudge->angle, .footing = HG_IS_CARRIED});
    }
    nudge_piece(tableau, piece, presence, &pose, nudge);
    return hg_arena_ok(tableau->arena, error);
}

double hg_piece_lift(const struct hg_tableau *tableau, const char *piece)
{
    const struct hg_span_list sections = hg_piece_sections(tableau, piece);
    const struct hg_support support =
        sections.count ? start_edit(tableau, sections.items[0], 1).support : (struct hg_support){0};
    return support.name ? (support.lift[0] + support.lift[1]) / 2 : 0;
}

/* With nothing in it that a heading or a pattern would take for more than a letter. */
static const char *unused_name(const struct hg_tableau *tableau, const char *value)
{
    const char *plain = hg_model_name(value, tableau->arena);
    struct hg_bytes stem = {0};
    for (const char *letter = *plain ? plain : "model"; *letter; letter++)
        HG_PUSH(tableau->arena, &stem,
                (uint8_t)(isalnum((unsigned char)*letter) || *letter & 0x80 || *letter == '_' ? *letter : '-'));

    const char *name = hg_bytes_string(tableau->arena, &stem);
    for (unsigned number = 2; !tableau->arena->failed; number++) {
        bool is_taken = hg_piece_is_whole(tableau, name);
        for (size_t i = 0; i < tableau->scene->object_count; i++)
            is_taken |= hg_names_object(name, tableau->scene->objects[i].name);
        if (!is_taken)
            break;
        name = hg_arena_format(tableau->arena, "%s-%u", hg_bytes_string(tableau->arena, &stem), number);
    }
    return name;
}

/* Whatever is at the level of the floor, and stands on nothing, comes to stand on this. Returns how wide that lies. */
static double stand_on_floor(const struct hg_tableau *tableau, const char *floor, struct hg_vec3 *middle)
{
    const struct hg_mesh *mesh = &tableau->scene->mesh;
    const struct hg_body all = {mesh->positions, mesh->vertex_count, up_of(tableau->scene)};
    const struct hg_box whole = hg_body_bounds(&all, &HG_UNMOVED);
    const struct hg_names pieces = hg_pieces_within(tableau, NULL);
    struct hg_box bounds = HG_EMPTY_BOX;
    for (size_t i = 0; i < pieces.list.count; i++) {
        const char *piece = pieces.list.items[i];
        struct hg_presence presence;
        if (hg_piece_value(tableau, piece, "stand-on") ||
            habit_of(hg_piece_value(tableau, piece, "prop"))->footing != STANDS ||
            !hg_piece_presence(tableau, piece, &presence) ||
            presence.bounds.low.y - whole.low.y > floor_share * (whole.high.y - whole.low.y))
            continue;
        hg_box_include(&bounds, presence.bounds.low);
        hg_box_include(&bounds, presence.bounds.high);
        nudge_piece(tableau, piece, &presence, &HG_UNMOVED,
                    &(struct hg_nudge){.factor = 1, .footing = HG_LANDS, .support = floor});
    }
    if (bounds.low.x > bounds.high.x)
        return 0;

    const struct hg_pose axes = hg_level_axes(all.up);
    const struct hg_vec3 centre = hg_box_centre(&bounds);
    *middle = hg_pose_point(&axes, (struct hg_vec3){centre.x, bounds.low.y, centre.z});
    return hypot(bounds.high.x - bounds.low.x, bounds.high.z - bounds.low.z);
}

/* The style of a crease pattern would draw every edge of a model, so the first one to join it makes it a print. */
static void leave_paper_style(const struct hg_tableau *tableau, const char *key, const char *value)
{
    const char *style = hg_document_get(tableau->document, HG_SCENE_SECTION, hg_style_options->name);
    const struct hg_stage *source = strcmp(key, "file") == 0 ? hg_source_of(value) : NULL;
    if (style && hg_style_named(style) == &hg_origami_style && !(source && source->input == HG_KIND_PAPER) &&
        hg_sections_named(tableau->document, "model", NULL, tableau->arena).count == 0)
        hg_document_set(tableau->document, HG_SCENE_SECTION, hg_style_options->name, hg_style_name(&hg_ukiyoe_style));
}

/* A guess at a lone model's up axis would not outlast its being alone, so that goes into the scene. */
const char *hg_piece_add(const struct hg_tableau *tableau, const char *key, const char *value,
                         const struct hg_landing *landing)
{
    struct hg_document *document = tableau->document;
    struct hg_arena *arena = tableau->arena;
    const struct habit *habit = habit_of(strcmp(key, "prop") == 0 ? value : NULL);
    const struct hg_section section = {"model", unused_name(tableau, value)};
    const struct hg_pose axes = hg_level_axes(up_of(tableau->scene));
    struct hg_vec3 at = landing->point;
    const double needed = habit->footing == IS_FLOOR ? 2 * stand_on_floor(tableau, section.name, &at) : 0;
    if (habit->footing == FLOODS)
        at = hg_add_scaled(landing->view.target, axes.y, hg_dot(hg_sub(at, landing->view.target), axes.y));
    if (axes.y.y != 1 && !hg_document_get(document, HG_SCENE_SECTION, "model-up"))
        hg_document_set(document, HG_SCENE_SECTION, "model-up", spell_vector(axes.y, 1e-6, arena));

    leave_paper_style(tableau, key, value);
    hg_document_set(document, section, key, value);
    if (habit->height > 0)
        hg_document_set(document, section, "height", spell_size(habit->height * landing->room, arena));
    if (habit->width > 0)
        hg_document_set(document, section, "width", spell_size(fmax(habit->width * landing->room, needed), arena));
    const struct hg_vec3 back = hg_sub(landing->view.eye, landing->view.target);
    const struct hg_pose turn =
        hg_pose_turn(axes.y, atan2(hg_dot(back, axes.x), hg_dot(back, axes.z)) + habit->turn * HG_DEGREE);
    hg_document_set(document, section, "rotate", spell_vector(hg_rotation_angles(&turn), 1, arena));
    hg_document_set(document, section, "at", spell_vector(at, grain_for(landing->room), arena));
    if (habit->footing == STANDS)
        hg_document_set(document, section, "stand-on", landing->support);
    return section.name;
}
