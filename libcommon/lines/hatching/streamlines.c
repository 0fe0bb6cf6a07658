#include "lines/hatching/streamlines.h"

#include "lines/hatching/footprints.h"

enum { TOP_LEVEL = 3, MOST_FACES_IN_A_STEP = 400, SEED_STRIDE = 5 };

/* In the spacing of a level: the room that a line needs to start and to go on, and the least length of one. */
static const double room_to_start = 0.8, room_to_go = 0.6, least_length = 2.5;

/* A line that turns more in one step has come to a whorl. */
static const double least_turn_cosine = 0.9;

/* A point on its way over the surface. */
struct cursor {
    struct hg_face_spot spot;
    struct hg_vec3 point, normal;
    struct hg_vec3 heading; /* a unit vector */
};

struct line_tracer {
    const struct hg_hatch_field *field;
    double turn[2]; /* the cosine and sine from the field to this family */
    struct hg_streamlines made;
    struct hg_arena *arena;

    /* Of the level in hand. */
    int level;
    double spacing;
    struct hg_footprints footprints;
};

/* Finds the normal at the spot, and the heading there that is nearest to the last. */
static void orient(const struct line_tracer *tracer, struct cursor *cursor)
{
    const struct hg_form *form = &tracer->field->form;
    const uint32_t *fans = form->fans + 3 * (size_t)cursor->spot.face;
    const struct hg_vec3 weights = hg_spot_weights(cursor->spot);
    struct hg_vec3 normal = {0, 0, 0};
    struct hg_vec3 way = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 own = tracer->field->directions[fans[k]];
        normal = hg_add_scaled(normal, form->normals[fans[k]], hg_coordinate(weights, k));
        way = hg_add_scaled(way, own,
                            copysign(hg_coordinate(weights, k), hg_dot(own, tracer->field->directions[fans[0]])));
    }
    cursor->normal = hg_normalize(normal);
    const struct hg_vec3 aside = hg_normalize(hg_cross(cursor->normal, way));
    way = hg_add_scaled(hg_scale(hg_cross(aside, cursor->normal), tracer->turn[0]), aside, tracer->turn[1]);
    cursor->heading = hg_dot(way, cursor->heading) < 0 ? hg_scale(way, -1) : way;
}

static struct cursor cursor_at(const struct line_tracer *tracer, struct hg_face_spot spot)
{
    struct cursor cursor = {spot, .point = hg_spot_position(&tracer->field->rest.mesh, spot)};
    orient(tracer, &cursor);
    return cursor;
}

static bool can_cross(const struct hg_hatch_field *field, uint32_t side)
{
    const struct hg_face_side own = field->form.sides[side];
    return own.across != HG_NONE && field->form.links[own.edge][0] != HG_NONE &&
           field->flats[own.across / 3] == HG_NONE;
}

/* Goes straight on over the faces. If an edge of the surface comes first, it stops there and returns false. */
static bool advance(const struct line_tracer *tracer, struct cursor *cursor, double distance)
{
    const struct hg_mesh *mesh = &tracer->field->rest.mesh;
    const struct hg_plane cut = {cursor->point, hg_cross(cursor->normal, cursor->heading)};
    uint32_t face = cursor->spot.face;
    uint32_t entry = HG_NONE;
    for (int crossed = 0; distance > 0 && crossed < MOST_FACES_IN_A_STEP; crossed++) {
        const struct hg_crossing exit = hg_face_exit(mesh, face, entry, cut, cursor->heading);
        if (exit.side == HG_NONE)
            break;
        const double length = hg_distance(cursor->point, exit.point);
        cursor->point = length > distance ? hg_lerp(cursor->point, exit.point, distance / length) : exit.point;
        distance -= length;
        if (distance <= 0 || !can_cross(tracer->field, exit.side))
            break;
        entry = tracer->field->form.sides[exit.side].across;
        face = entry / 3;
    }

    const struct hg_vec3 corners[3] = {hg_mesh_corner(mesh, face, 0), hg_mesh_corner(mesh, face, 1),
                                       hg_mesh_corner(mesh, face, 2)};
    const struct hg_vec3 weights = hg_barycentric(corners, cursor->point);
    cursor->spot = (struct hg_face_spot){face, {(float)hg_clamp(weights.y, 0, 1), (float)hg_clamp(weights.z, 0, 1)}, 1};
    orient(tracer, cursor);
    return distance <= 0;
}

static struct hg_vec3 in_spacings(const struct line_tracer *tracer, const struct cursor *cursor)
{
    return hg_scale(hg_sub(cursor->point, tracer->field->rest.mesh.positions[0]), 1 / tracer->spacing);
}

static struct hg_footprint footprint_of(const struct line_tracer *tracer, const struct cursor *cursor, uint32_t line,
                                        int32_t step)
{
    struct hg_footprint footprint = {
        .region = tracer->field->form.regions[cursor->spot.face], .line = line, .step = step};
    for (int axis = 0; axis < 3; axis++)
        footprint.normal[axis] = (int8_t)(INT8_MAX * hg_clamp(hg_coordinate(cursor->normal, axis), -1, 1));
    return footprint;
}

static void leave_footprint(struct line_tracer *tracer, const struct cursor *cursor, uint32_t line, int32_t step)
{
    hg_footprints_add(&tracer->footprints, in_spacings(tracer, cursor), footprint_of(tracer, cursor, line, step));
}

/* Notes the room in the cursor's spot. */
static bool has_room(const struct line_tracer *tracer, struct cursor *cursor, double least, int32_t step)
{
    const float room =
        hg_footprints_room(&tracer->footprints, in_spacings(tracer, cursor),
                           footprint_of(tracer, cursor, (uint32_t)tracer->made.lines.count, step), 3 << tracer->level);
    cursor->spot.room = room * (float)(1 << tracer->level);
    return room >= least;
}

/* Adds the spots that follow the cursor, which is at step `from`. Returns whether the end is free. */
static bool follow(struct line_tracer *tracer, struct cursor cursor, int32_t from, int32_t way)
{
    for (int32_t step = from + way; !tracer->footprints.memory.failed && !tracer->arena->failed; step += way) {
        const struct hg_vec3 before = cursor.heading;
        const bool goes_on = advance(tracer, &cursor, HG_STREAMLINE_STEP * tracer->field->spacing);
        const double rise = hg_dot(before, cursor.normal);
        const double turn = hg_dot(before, cursor.heading) / sqrt(1.0001 - rise * rise);
        if (!(turn > least_turn_cosine) || !has_room(tracer, &cursor, room_to_go, step))
            return true;

        HG_PUSH(tracer->arena, &tracer->made.spots, cursor.spot);
        if (step % (1 << tracer->level) == 0 || !goes_on)
            leave_footprint(tracer, &cursor, (uint32_t)tracer->made.lines.count, step);
        if (!goes_on)
            break;
    }
    return false;
}

static void turn_round(const struct line_tracer *tracer, size_t first)
{
    for (size_t low = first, high = tracer->made.spots.count; low + 1 < high; low++, high--) {
        const struct hg_face_spot spot = tracer->made.spots.items[low];
        tracer->made.spots.items[low] = tracer->made.spots.items[high - 1];
        tracer->made.spots.items[high - 1] = spot;
    }
}

static void try_seed(struct line_tracer *tracer, struct cursor *seed)
{
    if (!has_room(tracer, seed, room_to_start, 0))
        return;

    const size_t first = tracer->made.spots.count;
    const size_t first_footprint = tracer->footprints.history.count;
    struct hg_streamline line = {.first = (uint32_t)first};
    HG_PUSH(tracer->arena, &tracer->made.spots, seed->spot);
    leave_footprint(tracer, seed, (uint32_t)tracer->made.lines.count, 0);
    struct cursor back = *seed;
    back.heading = hg_scale(seed->heading, -1);
    line.is_free[0] = follow(tracer, back, 0, -1);
    turn_round(tracer, first);
    line.is_free[1] = follow(tracer, *seed, 0, 1);

    line.count = (uint32_t)(tracer->made.spots.count - first);
    if (line.count * HG_STREAMLINE_STEP >= least_length * (1 << tracer->level) ||
        (!line.is_free[0] && !line.is_free[1])) {
        HG_PUSH(tracer->arena, &tracer->made.lines, line);
        return;
    }
    tracer->made.spots.count = first;
    hg_footprints_keep(&tracer->footprints, first_footprint);
}

/* From the middle out, where a line is least likely to be crowded. */
static void seed_beside(struct line_tracer *tracer, struct hg_streamline line)
{
    for (uint32_t i = 0; i < line.count; i += (uint32_t)SEED_STRIDE << tracer->level) {
        const struct cursor on =
            cursor_at(tracer, tracer->made.spots.items[line.first + (i + line.count / 2) % line.count]);
        for (int side = -1; side <= 1; side += 2) {
            struct cursor seed = on;
            seed.heading = hg_scale(hg_cross(on.normal, on.heading), side);
            if (advance(tracer, &seed, tracer->spacing))
                try_seed(tracer, &seed);
        }
    }
}

/* At the end of a line, heading out of it. */
static struct cursor cursor_past(const struct line_tracer *tracer, struct hg_face_spot end, struct hg_face_spot before)
{
    const struct hg_mesh *mesh = &tracer->field->rest.mesh;
    struct cursor cursor = {end, .point = hg_spot_position(mesh, end)};
    cursor.heading = hg_sub(cursor.point, hg_spot_position(mesh, before));
    orient(tracer, &cursor);
    return cursor;
}

/* Takes over the lines of the level above, and carries each on as far as there is now room. */
static void lengthen_lines(struct line_tracer *tracer, const struct hg_streamlines *above)
{
    const uint32_t stride = 1U << tracer->level;
    for (uint32_t i = 0; i < above->lines.count; i++) {
        const struct hg_streamline line = above->lines.items[i];
        for (uint32_t k = 0; k < line.count + stride - 1; k += stride) {
            const struct cursor cursor = cursor_at(tracer, above->spots.items[line.first + HG_MIN(k, line.count - 1)]);
            leave_footprint(tracer, &cursor, i, (int32_t)k);
        }
    }

    for (uint32_t i = 0; i < above->lines.count; i++) {
        struct hg_streamline line = above->lines.items[i];
        const struct hg_face_spot *spots = above->spots.items + line.first;
        const uint32_t last = line.count - 1;
        line.first = (uint32_t)tracer->made.spots.count;
        line.is_free[0] = line.is_free[0] && follow(tracer, cursor_past(tracer, spots[0], spots[1]), 0, -1);
        turn_round(tracer, line.first);
        for (uint32_t k = 0; k <= last; k++)
            HG_PUSH(tracer->arena, &tracer->made.spots, spots[k]);
        line.is_free[1] =
            line.is_free[1] && follow(tracer, cursor_past(tracer, spots[last], spots[last - 1]), (int32_t)last, 1);
        line.count = (uint32_t)tracer->made.spots.count - line.first;
        HG_PUSH(tracer->arena, &tracer->made.lines, line);
    }
}

/* Lines are seeded beside those that there are. Where none has come, they start from the middle of a face. */
static void fill_level(struct line_tracer *tracer)
{
    const struct hg_hatch_field *field = tracer->field;
    const struct hg_streamlines above = tracer->made;
    tracer->made = (struct hg_streamlines){0};
    lengthen_lines(tracer, &above);

    size_t seeded = 0;
    double passed = 0;
    for (uint32_t t = 0;
         t < field->rest.mesh.triangle_count && !tracer->footprints.memory.failed && !tracer->arena->failed; t++) {
        if (field->flats[t] != HG_NONE || !field->is_hatched[t])
            continue;
        passed += hg_length(hg_mesh_plane(&field->rest.mesh, t).normal);
        if (passed < tracer->spacing * tracer->spacing && field->form.regions[t] != t)
            continue;

        passed = 0;
        struct cursor seed = cursor_at(tracer, (struct hg_face_spot){t, {0.31F, 0.35F}, 1});
        if (seeded == tracer->made.lines.count)
            try_seed(tracer, &seed);
        for (; seeded < tracer->made.lines.count; seeded++)
            seed_beside(tracer, tracer->made.lines.items[seeded]);
    }
}

struct hg_streamlines hg_streamlines_trace(const struct hg_hatch_field *field, int family, struct hg_arena *arena)
{
    struct line_tracer tracer = {
        field, {cos(family * HG_CROSSING_ANGLE), sin(family * HG_CROSSING_ANGLE)}, .arena = arena};
    for (tracer.level = TOP_LEVEL; tracer.level >= 0 && field->flowing_area > 0 && !arena->failed; tracer.level--) {
        tracer.spacing = ldexp(field->spacing, tracer.level);
        tracer.footprints = hg_footprints_make(ldexp(field->flowing_area, -2 * tracer.level));
        if (tracer.footprints.cells)
            fill_level(&tracer);
        arena->failed |= tracer.footprints.memory.failed;
        hg_arena_free(&tracer.footprints.memory);
    }
    return tracer.made;
}
