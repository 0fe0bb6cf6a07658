#include "mesh/terrain.h"

#include "base/noise.h"
#include "scene/siting.h"

/* Of the angle from level. A steeper face bears nothing, and one that is steeper than the second is a cliff. */
static const double steepest_cosine = 0.17, cliff_cosine = 0.64;

enum { MOST_CELLS_PER_FACE = 16, CANDIDATES = 6, MOST_TRIES = 20 };

static struct hg_vec2 on_plan(struct hg_vec3 point)
{
    return (struct hg_vec2){point.x, point.y};
}

static struct hg_vec3 normal_of(const struct hg_plan_face *face)
{
    return hg_triangle_normal(face->corners[0], face->corners[1], face->corners[2]);
}

static struct hg_plan_face plan_face(const struct hg_mesh *mesh, uint32_t face, const struct hg_pose *pose)
{
    struct hg_plan_face made;
    for (int k = 0; k < 3; k++)
        made.corners[k] = hg_pose_point(pose, hg_mesh_corner(mesh, face, k));
    return made;
}

static struct hg_extent extent_of(const struct hg_plan_face *face)
{
    struct hg_extent extent = HG_EMPTY_EXTENT;
    for (int k = 0; k < 3; k++)
        hg_extent_include(&extent, on_plan(face->corners[k]));
    return extent;
}

/* The columns and rows that an extent reaches, all included. */
struct cell_range {
    int left, right, top, bottom;
};

static struct cell_range cells_of(const struct hg_terrain *terrain, struct hg_extent extent)
{
    const struct hg_vec2 low = terrain->extent.low;
    const struct hg_vec2 scale = {terrain->side / (terrain->extent.high.x - low.x),
                                  terrain->side / (terrain->extent.high.y - low.y)};
    return (struct cell_range){hg_cell((extent.low.x - low.x) * scale.x, terrain->side),
                               hg_cell((extent.high.x - low.x) * scale.x, terrain->side),
                               hg_cell((extent.low.y - low.y) * scale.y, terrain->side),
                               hg_cell((extent.high.y - low.y) * scale.y, terrain->side)};
}

static size_t cell_at(const struct hg_terrain *terrain, int column, int row)
{
    return (size_t)row * (size_t)terrain->side + (size_t)column;
}

/* As long, thin faces would make it. */
static bool is_too_fine(const struct hg_terrain *terrain)
{
    double entries = 0;
    for (size_t i = 0; i < terrain->faces.count; i++) {
        const struct cell_range range = cells_of(terrain, extent_of(&terrain->faces.items[i]));
        entries += (range.right - range.left + 1.0) * (range.bottom - range.top + 1.0);
    }
    return entries > MOST_CELLS_PER_FACE * (double)terrain->faces.count;
}

struct hg_terrain hg_terrain_make(const struct hg_mesh *mesh, struct hg_bucket faces, struct hg_vec3 up,
                                  struct hg_arena *arena)
{
    const struct hg_pose axes = hg_level_axes(up);
    struct hg_terrain terrain = {hg_pose_invert(&(struct hg_pose){axes.z, axes.x, axes.y, {0, 0, 0}}),
                                 .extent = HG_EMPTY_EXTENT};
    for (size_t i = 0; i < faces.count; i++) {
        const struct hg_plan_face face = plan_face(mesh, faces.items[i], &terrain.to_plan);
        if (fabs(hg_normalize(normal_of(&face)).z) > steepest_cosine) {
            HG_PUSH(arena, &terrain.faces, face);
            terrain.extent = hg_extent_union(terrain.extent, extent_of(&face));
        }
    }

    terrain.side = 1 + (int)sqrt((double)terrain.faces.count);
    while (is_too_fine(&terrain))
        terrain.side /= 2;
    terrain.cells = hg_buckets_start(cell_at(&terrain, 0, terrain.side), arena);
    while (hg_buckets_pass(&terrain.cells, arena))
        for (uint32_t i = 0; i < terrain.faces.count; i++) {
            const struct cell_range range = cells_of(&terrain, extent_of(&terrain.faces.items[i]));
            for (int row = range.top; row <= range.bottom; row++)
                for (int column = range.left; column <= range.right; column++)
                    hg_buckets_add(&terrain.cells, cell_at(&terrain, column, row), i);
        }
    return terrain;
}

/* NaN if the face is not over or under the point. */
static double level_at(const struct hg_plan_face *face, struct hg_vec3 point)
{
    const double area = normal_of(face).z;
    double level = 0;
    for (int k = 0; k < 3; k++) {
        const double weight =
            hg_triangle_normal(point, face->corners[(k + 1) % 3], face->corners[(k + 2) % 3]).z / area;
        if (!(weight >= 0 && weight <= 1))
            return NAN;
        level += weight * face->corners[k].z;
    }
    return level;
}

/* How far the first side is above the second where they cross on the plan; or NaN. */
static double gap_at_crossing(struct hg_vec3 a, struct hg_vec3 b, struct hg_vec3 c, struct hg_vec3 d)
{
    const double spanned = hg_cross2(on_plan(hg_sub(b, a)), on_plan(hg_sub(d, c)));
    const double first = hg_cross2(on_plan(hg_sub(c, a)), on_plan(hg_sub(d, c))) / spanned;
    const double second = hg_cross2(on_plan(hg_sub(c, a)), on_plan(hg_sub(b, a))) / spanned;
    const bool cross = first >= 0 && first <= 1 && second >= 0 && second <= 1;
    return cross ? hg_lerp(a, b, first).z - hg_lerp(c, d, second).z : NAN;
}

/* The rises at which the load would pass through one face of the terrain. */
struct clash {
    struct hg_interval rises;
    bool looks_up;
    uint32_t last_face; /* of the load that was tried, plus 1 */
};

static void include_rise(struct clash *clash, double rise)
{
    if (hg_given(rise))
        clash->rises = (struct hg_interval){HG_MIN(clash->rises.from, rise), HG_MAX(clash->rises.to, rise)};
}

/* The gap between two faces is least and greatest at a corner of one, or where their sides cross. */
static void widen_clash(struct clash *clash, const struct hg_plan_face *ground, const struct hg_plan_face *face)
{
    const bool is_upright = fabs(hg_normalize(normal_of(face)).z) < 1e-9;
    for (int k = 0; k < 3; k++) {
        include_rise(clash, level_at(ground, face->corners[k]) - face->corners[k].z);
        include_rise(clash, is_upright ? NAN : ground->corners[k].z - level_at(face, ground->corners[k]));
        for (int i = 0; i < 3; i++)
            include_rise(clash, gap_at_crossing(ground->corners[k], ground->corners[(k + 1) % 3], face->corners[i],
                                                face->corners[(i + 1) % 3]));
    }
}

static void meet_face(const struct hg_terrain *terrain, const struct hg_plan_face *face, uint32_t number,
                      struct clash *clashes)
{
    const struct cell_range range = cells_of(terrain, extent_of(face));
    for (int row = range.top; row <= range.bottom; row++)
        for (size_t i = terrain->cells.starts[cell_at(terrain, range.left, row)];
             i < terrain->cells.starts[cell_at(terrain, range.right, row) + 1]; i++) {
            const uint32_t ground = terrain->cells.items[i];
            if (clashes[ground].last_face != number + 1)
                widen_clash(&clashes[ground], &terrain->faces.items[ground], face);
            clashes[ground].last_face = number + 1;
        }
}

static int compare_clashes(const void *left, const void *right)
{
    return HG_COMPARE(((const struct clash *)left)->rises.from, ((const struct clash *)right)->rises.from);
}

/* It rests at the top of each run of clashes. On a face that looks down, it would be inside a solid. */
static double choose_rise(struct clash *clashes, size_t count, bool is_near)
{
    struct clash best = {{NAN, NAN}, false, 0};
    hg_sort(clashes, count, sizeof *clashes, compare_clashes);
    for (size_t i = 0; i < count;) {
        struct clash top = clashes[i++];
        for (; i < count && clashes[i].rises.from <= top.rises.to; i++)
            top = clashes[i].rises.to > top.rises.to ? clashes[i] : top;
        const bool is_nearer = !(fabs(top.rises.to) >= fabs(best.rises.to));
        if (!is_near || top.looks_up > best.looks_up || (top.looks_up == best.looks_up && is_nearer))
            best = top;
    }
    return best.rises.to;
}

double hg_terrain_rest(const struct hg_terrain *terrain, const struct hg_burden *load, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct clash *clashes = HG_NEW_RAW(&scratch, struct clash, terrain->faces.count);
    arena->failed |= scratch.failed;
    if (arena->failed || terrain->faces.count == 0) {
        hg_arena_free(&scratch);
        return NAN;
    }

    const struct hg_pose pose = hg_pose_compose(&terrain->to_plan, &load->pose);
    for (size_t i = 0; i < terrain->faces.count; i++)
        clashes[i] = (struct clash){{INFINITY, -INFINITY}, normal_of(&terrain->faces.items[i]).z > 0, 0};
    for (uint32_t i = 0; i < load->faces.count; i++) {
        const struct hg_plan_face face = plan_face(load->mesh, load->faces.items[i], &pose);
        meet_face(terrain, &face, i, clashes);
    }

    size_t count = 0;
    for (size_t i = 0; i < terrain->faces.count; i++)
        if (clashes[i].rises.from <= clashes[i].rises.to)
            clashes[count++] = clashes[i];
    const double rise = choose_rise(clashes, count, load->is_near);
    hg_arena_free(&scratch);
    return rise;
}

struct sower {
    const struct hg_terrain *terrain;
    double *areas; /* on the plan, of the faces up to and with each */
    uint32_t seed, drawn;
};

static struct hg_terrain_site any_site(struct sower *sower)
{
    const size_t count = sower->terrain->faces.count;
    const double wanted = hg_random(sower->seed, sower->drawn++) * sower->areas[count - 1];
    size_t at = 0;
    for (size_t left = count; left > 1; left -= left / 2)
        at += sower->areas[at + left / 2 - 1] <= wanted ? left / 2 : 0;

    const struct hg_plan_face *face = &sower->terrain->faces.items[at];
    const double reach = sqrtf(hg_random(sower->seed, sower->drawn++));
    const struct hg_vec3 far = hg_lerp(face->corners[1], face->corners[2], hg_random(sower->seed, sower->drawn++));
    const struct hg_vec3 normal = normal_of(face);
    return (struct hg_terrain_site){hg_lerp(face->corners[0], far, reach), hypot(normal.x, normal.y) / fabs(normal.z)};
}

static double top_at(const struct hg_terrain *terrain, struct hg_vec3 point)
{
    const struct cell_range range = cells_of(terrain, (struct hg_extent){on_plan(point), on_plan(point)});
    const struct hg_bucket near = hg_buckets_get(&terrain->cells, cell_at(terrain, range.left, range.top));
    double top = point.z;
    for (size_t i = 0; i < near.count; i++)
        top = fmax(top, level_at(&terrain->faces.items[near.items[i]], point));
    return top;
}

/* If all that it tries are covered, the last goes on top of what covers it. */
static struct hg_terrain_site open_site(struct sower *sower)
{
    const double slack = 1e-9 * hg_distance2(sower->terrain->extent.low, sower->terrain->extent.high);
    for (int tries = 1;; tries++) {
        struct hg_terrain_site site = any_site(sower);
        const double top = top_at(sower->terrain, site.point);
        if (top <= site.point.z + slack || tries == MOST_TRIES) {
            site.point.z = top;
            return site;
        }
    }
}

/* Mitchell's best candidate: of a few places, each site takes the one that is furthest from those before it. */
struct hg_terrain_site *hg_terrain_scatter(const struct hg_terrain *terrain, size_t count, uint32_t seed,
                                           struct hg_arena *arena)
{
    struct hg_terrain_site *sites = HG_NEW(arena, struct hg_terrain_site, count);
    struct sower sower = {terrain, HG_NEW(arena, double, terrain->faces.count), seed, 0};
    if (arena->failed)
        return NULL;
    for (size_t i = 0; i < terrain->faces.count; i++) {
        const struct hg_vec3 normal = normal_of(&terrain->faces.items[i]);
        const bool is_cliff = fabs(normal.z) < cliff_cosine * hg_length(normal);
        sower.areas[i] = (i ? sower.areas[i - 1] : 0) + fabs(normal.z) * (is_cliff ? 1e-3 : 1);
    }

    for (size_t i = 0; i < count; i++) {
        double best = -1;
        for (int candidate = 0; candidate < CANDIDATES; candidate++) {
            const struct hg_terrain_site site = open_site(&sower);
            double room = INFINITY;
            for (size_t k = 0; k < i && room > best; k++) {
                const struct hg_vec2 way = on_plan(hg_sub(site.point, sites[k].point));
                room = HG_MIN(room, hg_dot2(way, way));
            }
            sites[i] = room > best ? site : sites[i];
            best = fmax(best, room);
        }
    }
    const struct hg_pose to_world = hg_pose_invert(&terrain->to_plan);
    for (size_t i = 0; i < count; i++)
        sites[i].point = hg_pose_point(&to_world, sites[i].point);
    return sites;
}
