#include "lines/form/form_lines.h"

#include "base/noise.h"

/* In units. A valley or a ridge of this radius has a strength of 1, as does an inflection as quick as this. */
static const double valley_radius = 58, ridge_radius = 17, apparent_radius = 28, inflection_length = 32;

/* In units. A line is fully sharp if its curvature would fall to nothing within this. */
static const double sharp_width = 22;

/* In units. Lines must be stronger on an object whose hollows are on average tighter than this. */
static const double usual_hollow_radius = 110;

static const double most_long_gain = 8;

static const struct hg_edge_crossing uncrossed = {-1, 0};

static bool is_lined(const struct hg_form *form, size_t edge)
{
    return form->links[edge][0] != HG_NONE &&
           form->reading.face_roles[form->scene->graph.edges[edge].faces[0]] != HG_FACETED_FACE;
}

/* A measure of curvature at each fan, and the way in which it is taken. */
struct crest_field {
    const double *heights;
    const struct hg_vec3 *directions;
};

/* Where the heights are at their most along the directions. Strengths are heights, less where the crest is blunt. */
static struct hg_edge_crossing *find_crests(const struct hg_form *form, struct crest_field field,
                                            struct hg_arena *arena, struct hg_arena *scratch)
{
    struct hg_edge_crossing *crossings = HG_NEW_RAW(arena, struct hg_edge_crossing, form->scene->graph.count);
    const struct hg_vec3 *gradients = hg_form_gradients(form, field.heights, scratch);
    for (size_t e = 0; crossings && gradients && e < form->scene->graph.count; e++) {
        const uint32_t *fans = form->links[e];
        crossings[e] = uncrossed;
        if (!is_lined(form, e))
            continue;
        const struct hg_vec3 ways[2] = {field.directions[fans[0]], field.directions[fans[1]]};
        const double agreement = hg_dot(ways[0], ways[1]);
        const double rises[2] = {hg_dot(gradients[fans[0]], ways[0]),
                                 copysign(1, agreement) * hg_dot(gradients[fans[1]], ways[1])};
        if ((rises[0] > 0) == (rises[1] > 0) || fabs(agreement) < 0.6)
            continue;

        /* An edge that runs along the line tells little of whether it is a crest or a trough. */
        const struct hg_vec3 along = hg_sub(form->graph.points[fans[1]], form->graph.points[fans[0]]);
        const double length = hg_length(along);
        const double across = hg_dot(along, hg_add_scaled(ways[0], ways[1], copysign(1, agreement))) / 2;
        if (rises[0] * across < -0.35 * length * fabs(rises[0]))
            continue;

        const double share = rises[0] / (rises[0] - rises[1]);
        const double height = field.heights[fans[0]] + share * (field.heights[fans[1]] - field.heights[fans[0]]);
        const double fall = fabs(rises[0] - rises[1]) / fmax(fabs(across), 0.5 * length);
        const double width = fmax(sharp_width, 2 * length);
        crossings[e] = (struct hg_edge_crossing){
            (float)share, (float)hg_clamp(fmin(height, sqrt(height * fall / 2) * width), 0, 1e6)};
    }
    return gradients ? crossings : NULL;
}

/* A suggestive contour runs along the flank of each valley, and would double its line. */
static const float *find_shelter(const struct hg_form_lines *lines, struct hg_arena *arena, struct hg_arena *scratch)
{
    const struct hg_form *form = lines->form;
    struct hg_blurred *nearness = HG_NEW(scratch, struct hg_blurred, form->fan_count);
    float *shelter = HG_NEW(arena, float, form->fan_count);
    for (size_t e = 0; nearness && e < form->scene->graph.count; e++) {
        if (lines->extrema[e].share < 0)
            continue;
        const uint32_t object = hg_scene_object_of(form->scene, form->scene->graph.edges[e].faces[0]);
        const double gain = lines->gains[HG_VALLEY_LINE][object].all;
        const uint32_t fan = form->links[e][lines->extrema[e].share > 0.5F];
        const float drawn = hg_ease((float)(-lines->extrema[e].strength * valley_radius * gain - 0.5) / 0.6F);
        const double spread = hg_clamp(HG_FAIRING_RADIUS / sqrt(form->graph.areas[fan]), 1, 1e3) *
                              lines->gains[HG_SUGGESTIVE][object].if_long;
        nearness[fan].values[0] = fmaxf(nearness[fan].values[0], drawn * (float)spread);
    }
    for (int pass = 0; pass < 3 && !scratch->failed; pass++)
        hg_blur_apply(&form->blur, nearness, scratch);
    if (!scratch->failed)
        hg_blur_by_links(&form->graph, nearness, scratch);
    for (size_t i = 0; shelter && i < form->fan_count && !scratch->failed; i++)
        shelter[i] = hg_ease(nearness[i].values[0] / 0.15F);
    return shelter;
}

/* Sums over the faces of an object that may have lines of form. */
struct wrinkling {
    double area, hollows;
    double fine_area;
};

/*
 * A line says something by standing out from the rest. So where all is wrinkled, as on a terrain, it must be stronger.
 * On a smooth shape, such as a torus, a long and faint suggestive contour is all that there is to say.
 */
static struct hg_line_gain gain_of(struct wrinkling own, enum hg_mark_kind kind, double detail)
{
    const double usualness = own.area > 0 ? usual_hollow_radius * own.hollows / own.area : 1;
    return (struct hg_line_gain){detail / (2 * own.fine_area > own.area ? hg_clamp(usualness, 1, 3) : 1),
                                 kind == HG_SUGGESTIVE ? hg_clamp(1 / usualness, 1, most_long_gain) : 1};
}

static void find_gains(struct hg_form_lines *lines, struct hg_arena *arena)
{
    const struct hg_form *form = lines->form;
    const size_t count = form->scene->object_count;
    struct wrinkling *objects = HG_NEW(arena, struct wrinkling, count);
    for (size_t t = 0; t < form->scene->mesh.triangle_count && !arena->failed; t++) {
        const uint32_t fan = form->fans[3 * t];
        const double area = form->graph.areas[fan];
        struct wrinkling *own = &objects[hg_scene_object_of(form->scene, t)];
        if (form->reading.face_roles[t] == HG_FACETED_FACE)
            continue;
        own->area += area;
        own->fine_area += form->reading.face_roles[t] == HG_FINE_FACE ? area : 0;
        own->hollows += area * fmax(-fmin(form->curvatures[fan].major, form->curvatures[fan].minor), 0);
    }
    for (enum hg_mark_kind kind = HG_SUGGESTIVE; kind <= HG_APPARENT; kind++) {
        struct hg_line_gain *gains = lines->details[kind] ? HG_NEW(arena, struct hg_line_gain, count) : NULL;
        for (size_t i = 0; gains && i < count && !arena->failed; i++)
            gains[i] = gain_of(objects[i], kind, lines->details[kind][i]);
        lines->gains[kind] = gains;
    }
}

void hg_form_lines_pose(struct hg_form_lines *lines, struct hg_arena *arena)
{
    const struct hg_form *form = lines->form;
    find_gains(lines, arena);
    lines->extrema = NULL;
    lines->shelter = NULL;
    if (!lines->gains[HG_RIDGE_LINE] && !lines->gains[HG_VALLEY_LINE])
        return;

    struct hg_arena scratch = {0};
    double *heights = HG_NEW_RAW(&scratch, double, form->fan_count);
    struct hg_vec3 *directions = HG_NEW_RAW(&scratch, struct hg_vec3, form->fan_count);
    for (size_t i = 0; i < form->fan_count && !scratch.failed; i++) {
        heights[i] = fabs(form->curvatures[i].major);
        directions[i] = form->curvatures[i].direction;
    }
    struct hg_edge_crossing *crossings =
        scratch.failed ? NULL : find_crests(form, (struct crest_field){heights, directions}, arena, &scratch);

    /* Where both curvatures are alike, as on a ball, the direction means nothing. */
    for (size_t e = 0; crossings && e < form->scene->graph.count; e++) {
        if (crossings[e].share < 0)
            continue;
        const struct hg_curvature *own = &form->curvatures[form->links[e][crossings[e].share > 0.5F]];
        crossings[e].strength *=
            copysignf(hg_ease((float)(2 * (1 - own->minor / own->major) - 0.2)), (float)own->major);
    }
    lines->extrema = crossings;
    if (crossings && lines->gains[HG_VALLEY_LINE] && lines->gains[HG_SUGGESTIVE])
        lines->shelter = find_shelter(lines, arena, &scratch);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}

/* How a fan is seen. */
struct sight {
    double cosine;         /* between its normal and the way to the eye */
    struct hg_vec3 toward; /* that way within the surface, as a unit vector */
};

struct form_view {
    const struct hg_form_lines *lines;
    const struct sight *sights;
    struct hg_edge_crossing *crossings;
    double *values; /* room for one at each fan */
    struct hg_arena *scratch;
};

static const struct sight *look(const struct hg_form *form, const struct hg_camera *camera, struct hg_arena *scratch)
{
    struct sight *sights = HG_NEW_RAW(scratch, struct sight, form->fan_count);
    for (size_t i = 0; sights && i < form->fan_count; i++) {
        const struct hg_vec3 ray = hg_normalize(hg_camera_ray(camera, form->scene->mesh.positions[form->vertices[i]]));
        const double cosine = -hg_dot(ray, form->normals[i]);
        sights[i] = (struct sight){cosine, hg_normalize(hg_add_scaled(hg_scale(ray, -1), form->normals[i], -cosine))};
    }
    return sights;
}

static double cosine_at(const struct form_view *view, size_t edge, double share)
{
    const uint32_t *fans = view->lines->form->links[edge];
    return view->sights[fans[0]].cosine + share * (view->sights[fans[1]].cosine - view->sights[fans[0]].cosine);
}

/* A line just inside the outline would only double it. */
static float clearness(double cosine, double least)
{
    return hg_ease((float)(fabs(cosine) / least - 0.5));
}

static void pick_extrema(const struct form_view *view, enum hg_mark_kind kind)
{
    for (size_t e = 0; e < view->lines->form->scene->graph.count; e++) {
        const struct hg_edge_crossing own = view->lines->extrema[e];
        const double cosine = own.share < 0 ? 0 : cosine_at(view, e, own.share);
        const double strength =
            copysign(1, cosine) * own.strength * (kind == HG_RIDGE_LINE ? ridge_radius : -valley_radius);
        view->crossings[e] =
            own.share < 0 || strength <= 0
                ? uncrossed
                : (struct hg_edge_crossing){own.share,
                                            (float)strength * clearness(cosine, kind == HG_RIDGE_LINE ? 0.35 : 0.15)};
    }
}

static void find_suggestive(const struct form_view *view)
{
    const struct hg_form *form = view->lines->form;
    double *radial = view->values;
    for (size_t i = 0; i < form->fan_count; i++) {
        const struct hg_curvature *own = &form->curvatures[i];
        const double along = hg_dot(own->direction, view->sights[i].toward);
        radial[i] = own->minor + (own->major - own->minor) * along * along;
    }

    const struct hg_vec3 *gradients = hg_form_gradients(form, radial, view->scratch);
    for (size_t e = 0; e < form->scene->graph.count; e++) {
        const uint32_t *fans = form->links[e];
        view->crossings[e] = uncrossed;
        if (!gradients || !is_lined(form, e) || (radial[fans[0]] > 0) == (radial[fans[1]] > 0))
            continue;
        const double share = radial[fans[0]] / (radial[fans[0]] - radial[fans[1]]);
        const double cosine = cosine_at(view, e, share);
        const double rise = (1 - share) * hg_dot(gradients[fans[0]], view->sights[fans[0]].toward) +
                            share * hg_dot(gradients[fans[1]], view->sights[fans[1]].toward);

        /* One that faces the eye is far from being a contour. */
        const double strength = inflection_length * sqrt(fmax(copysign(1, cosine) * rise, 0)) * (1 - cosine * cosine);
        view->crossings[e] = (struct hg_edge_crossing){
            (float)share, (float)fmin(strength, 1e6) *
                              (view->lines->shelter ? 1 - view->lines->shelter[fans[share > 0.5]] : 1) *
                              clearness(cosine, 0.06)};
    }
}

/* The shape operator, after the map from the picture to the surface, has a greatest stretch and a direction for it. */
static double apparent_curvature(const struct hg_form *form, size_t fan, struct sight sight, struct hg_vec3 *direction)
{
    const struct hg_curvature *own = &form->curvatures[fan];
    const struct hg_vec3 aside = hg_cross(form->normals[fan], sight.toward);
    const double c = hg_dot(own->direction, sight.toward);
    const double s = hg_dot(own->direction, aside);
    const double stretch = 1 / fmax(fabs(sight.cosine), 0.1);
    const double squares[2] = {own->major * own->major, own->minor * own->minor};
    const double along = stretch * stretch * (squares[0] * c * c + squares[1] * s * s);
    const double across = squares[0] * s * s + squares[1] * c * c;
    const double mixed = stretch * (squares[0] - squares[1]) * c * s;
    const double most = (along + across) / 2 + sqrt((along - across) * (along - across) / 4 + mixed * mixed);
    const struct hg_vec2 way =
        along > across ? (struct hg_vec2){most - across, mixed} : (struct hg_vec2){mixed, most - along};
    *direction = hg_normalize(hg_add_scaled(hg_scale(sight.toward, stretch * way.x), aside, way.y));
    return sqrt(most);
}

static void find_apparent(const struct form_view *view)
{
    const struct hg_form *form = view->lines->form;
    struct hg_vec3 *directions = HG_NEW_RAW(view->scratch, struct hg_vec3, form->fan_count);
    for (size_t i = 0; directions && i < form->fan_count; i++)
        view->values[i] = apparent_curvature(form, i, view->sights[i], &directions[i]);
    const struct hg_edge_crossing *crests =
        directions ? find_crests(form, (struct crest_field){view->values, directions}, view->scratch, view->scratch)
                   : NULL;
    for (size_t e = 0; e < form->scene->graph.count; e++) {
        view->crossings[e] = crests ? crests[e] : uncrossed;
        if (view->crossings[e].share >= 0)
            view->crossings[e].strength *=
                (float)apparent_radius * clearness(cosine_at(view, e, crests[e].share), 0.22);
    }
}

void hg_form_lines_add(const struct hg_form_lines *lines, struct hg_trail *trail)
{
    const struct hg_form *form = lines->form;
    struct hg_arena scratch = {0};
    const struct form_view view = {lines, look(form, trail->camera, &scratch),
                                   HG_NEW_RAW(&scratch, struct hg_edge_crossing, form->scene->graph.count),
                                   HG_NEW_RAW(&scratch, double, form->fan_count), &scratch};
    for (enum hg_mark_kind kind = HG_SUGGESTIVE; kind <= HG_APPARENT && view.sights && !scratch.failed; kind++) {
        if (!lines->gains[kind])
            continue;
        if (kind == HG_SUGGESTIVE)
            find_suggestive(&view);
        else if (kind == HG_APPARENT)
            find_apparent(&view);
        else
            pick_extrema(&view, kind);
        hg_chains_draw(form, view.crossings, lines->gains[kind], kind, trail);
    }
    trail->arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}
