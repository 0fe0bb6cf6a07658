#include "stamp/scatter.h"

#include "base/noise.h"
#include "base/parallel.h"
#include "base/radix_sort.h"

enum { CURVE_BITS = 9, MIXING_SHIFT = 3 };

static const uint64_t all_bits = (UINT64_C(1) << HG_SCATTER_BITS) - 1;

/* Two odd numbers, and their inverses modulo 2^64. */
static const uint64_t mixers[2] = {UINT64_C(0xbf58476d1ce4e5b9), UINT64_C(0x94d049bb133111eb)};
static const uint64_t unmixers[2] = {UINT64_C(0x96de1b173f119089), UINT64_C(0x319642b2d24d8ec3)};

static uint64_t reversed(uint64_t bits)
{
    bits = __builtin_bswap64(bits);
    bits = (bits >> 4 & UINT64_C(0x0f0f0f0f0f0f0f0f)) | (bits & UINT64_C(0x0f0f0f0f0f0f0f0f)) << 4;
    bits = (bits >> 2 & UINT64_C(0x3333333333333333)) | (bits & UINT64_C(0x3333333333333333)) << 2;
    bits = (bits >> 1 & UINT64_C(0x5555555555555555)) | (bits & UINT64_C(0x5555555555555555)) << 1;
    return bits >> (64 - HG_SCATTER_BITS);
}

static uint64_t salt(uint32_t seed, uint32_t round)
{
    return (uint64_t)hg_hash(seed, round) << 32 | hg_hash(seed, round + 2);
}

/* No bit here depends on a higher one. So the first 2^k numbers still fall in 2^k different cells of the curve. */
static uint64_t scramble(uint64_t bits, uint32_t seed)
{
    for (uint32_t round = 0; round < 2; round++) {
        bits = (bits + salt(seed, round)) * mixers[round];
        bits ^= bits << MIXING_SHIFT;
    }
    return bits & all_bits;
}

static uint64_t unscramble(uint64_t bits, uint32_t seed)
{
    for (uint32_t round = 2; round-- > 0;) {
        for (int shift = MIXING_SHIFT; shift < 64; shift *= 2)
            bits ^= bits << shift;
        bits = bits * unmixers[round] - salt(seed, round);
    }
    return bits & all_bits;
}

static double place_on_curve(uint64_t number, uint32_t seed)
{
    return ((double)reversed(scramble(number, seed)) + 0.5) / ((double)all_bits + 1);
}

/* A face's corners in a shape that posing does not change. */
static void rest_corners(const struct hg_scene *scene, uint32_t face, struct hg_vec3 corners[3])
{
    struct hg_vec2 points[3];
    const bool is_paper = hg_sheet_points(scene, face, points);
    const struct hg_vec3 *positions = scene->rest_positions ? scene->rest_positions : scene->mesh.positions;
    for (int k = 0; k < 3; k++)
        corners[k] = is_paper ? (struct hg_vec3){points[k].x, points[k].y, 0}
                              : positions[scene->mesh.triangles[face].corners[k]];
}

/* What a face's place along the curve follows from. */
struct resting_face {
    struct hg_vec3 centre, normal;
};

/* First the way that it faces, so that the two sides of a thin part each get even points; then Morton's order. */
static uint32_t curve_key(struct resting_face face, const struct hg_box *box)
{
    const struct hg_vec3 size = hg_sub(box->high, box->low);
    const struct hg_vec3 place =
        hg_scale(hg_sub(face.centre, box->low), (1 << CURVE_BITS) / fmax(size.x, fmax(size.y, size.z)));
    const int cells[3] = {hg_cell(place.x, 1 << CURVE_BITS), hg_cell(place.y, 1 << CURVE_BITS),
                          hg_cell(place.z, 1 << CURVE_BITS)};
    const double leanings[3] = {face.normal.x, face.normal.y, face.normal.z};
    uint32_t axis = 0;
    for (uint32_t k = 1; k < 3; k++)
        axis = fabs(leanings[k]) > 1.001 * fabs(leanings[axis]) ? k : axis;

    uint32_t key = 2 * axis + (leanings[axis] < 0);
    for (int bit = CURVE_BITS - 1; bit >= 0; bit--)
        for (int k = 0; k < 3; k++)
            key = key << 1 | (uint32_t)(cells[k] >> bit & 1);
    return key;
}

/* Leaves each face's resting area in the `to` of its share. */
static struct hg_buckets order_faces(const struct hg_scatter *scatter, size_t domain_count, struct hg_interval *shares,
                                     struct hg_arena *arena)
{
    const struct hg_scene *scene = scatter->scene;
    const size_t count = scene->mesh.triangle_count;
    struct hg_arena scratch = {0};
    struct resting_face *faces = HG_NEW_RAW(&scratch, struct resting_face, count);
    struct hg_box *boxes = HG_NEW_RAW(&scratch, struct hg_box, scene->object_count);
    uint64_t *keys = HG_NEW_RAW(&scratch, uint64_t, 2 * count);
    arena->failed |= scratch.failed;

    for (size_t i = 0; i < scene->object_count && !arena->failed; i++)
        boxes[i] = HG_EMPTY_BOX;
    for (uint32_t t = 0; t < count && !arena->failed; t++) {
        struct hg_vec3 c[3];
        rest_corners(scene, t, c);
        faces[t] = (struct resting_face){hg_lerp(c[0], hg_lerp(c[1], c[2], 0.5), 2.0 / 3),
                                         hg_triangle_normal(c[0], c[1], c[2])};
        shares[t].to = hg_length(faces[t].normal) / 2;
        hg_box_include(&boxes[hg_scene_object_of(scene, t)], faces[t].centre);
    }
    for (uint32_t t = 0; t < count && !arena->failed; t++)
        keys[t] = hg_keyed(curve_key(faces[t], &boxes[hg_scene_object_of(scene, t)]), t);
    hg_sort_keyed(keys, keys + (arena->failed ? 0 : count), arena->failed ? 0 : count);

    struct hg_buckets ordered = hg_buckets_start(domain_count, arena);
    while (!arena->failed && hg_buckets_pass(&ordered, arena))
        for (size_t i = 0; i < count; i++)
            hg_buckets_add(&ordered, hg_scatter_domain_of(scatter, (uint32_t)keys[i]), (uint32_t)keys[i]);
    hg_arena_free(&scratch);
    return ordered;
}

struct hg_scatter hg_scatter_make(const struct hg_scene *scene, const uint32_t *seeds, bool by_polygon,
                                  struct hg_arena *arena)
{
    const size_t domain_count = by_polygon ? scene->mesh.polygon_count : scene->object_count;
    struct hg_scatter_domain *domains = HG_NEW(arena, struct hg_scatter_domain, domain_count);
    struct hg_interval *shares = HG_NEW(arena, struct hg_interval, scene->mesh.triangle_count);
    uint32_t *polygons_before = HG_NEW(arena, uint32_t, scene->object_count);
    struct hg_scatter scatter = {scene, by_polygon, domains, .shares = shares};
    const struct hg_mesh rest = hg_scene_at_rest(scene).mesh;
    scatter.faces = order_faces(&scatter, domain_count, shares, arena);

    for (size_t g = 0; g < domain_count && !arena->failed; g++) {
        const struct hg_bucket faces = hg_buckets_get(&scatter.faces, g);
        double total = 0;
        for (size_t i = 0; i < faces.count; i++) {
            struct hg_interval *share = &shares[faces.items[i]];
            *share = (struct hg_interval){total, total + share->to};
            total = share->to;
            domains[g].area += hg_length(hg_mesh_plane(&rest, faces.items[i]).normal) / 2;
        }
        for (size_t i = 0; i < faces.count && total > 0; i++)
            shares[faces.items[i]] =
                (struct hg_interval){shares[faces.items[i]].from / total, shares[faces.items[i]].to / total};

        /* Polygons are counted within their object, so that adding another object changes nothing here. */
        const uint32_t object = faces.count ? hg_scene_object_of(scene, faces.items[0]) : HG_NONE;
        if (object != HG_NONE)
            domains[g].seed = hg_hash(seeds[object], polygons_before[object]++);
    }
    return scatter;
}

struct hg_parcel hg_parcel_of(const struct hg_scatter *scatter, uint32_t face)
{
    struct hg_parcel parcel = {face, scatter->shares[face], .corners = {{0, 0}, {1, 0}, {0, 1}}};
    struct hg_vec3 corners[3];
    rest_corners(scatter->scene, face, corners);
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 side = hg_sub(corners[(k + 1) % 3], corners[(k + 2) % 3]);
        parcel.squares[k] = hg_dot(side, side);
    }
    return parcel;
}

/* Cuts from the middle of the longest side, which keeps the parts plump. Rounding must not choose between equal ones.
 */
HG_INLINE struct hg_parcel halve(const struct hg_parcel *parcel, int second)
{
    /* Both choices are as good as random, so they are made by index and not by branch. */
    const double *squares = parcel->squares;
    const int is_middle = squares[1] * 1.001 >= HG_MAX(squares[0], squares[2]);
    const int apex = is_middle + 2 * (!is_middle & (squares[0] * 1.001 < squares[2]));
    const int ends[2] = {apex == 0, 2 - (apex == 2)};
    const int path[3] = {ends[0], apex, ends[1]};
    const double marks[3] = {parcel->share.from, (parcel->share.from + parcel->share.to) / 2, parcel->share.to};
    const double parts[2] = {(squares[ends[0]] + squares[ends[1]]) / 2 - squares[apex] / 4, squares[apex] / 4};

    return (struct hg_parcel){parcel->face,
                              {marks[second], marks[second + 1]},
                              {parcel->corners[path[second]],
                               hg_lerp2(parcel->corners[ends[0]], parcel->corners[ends[1]], 0.5),
                               parcel->corners[path[second + 1]]},
                              {parts[second], squares[ends[1 - second]], parts[1 - second]}};
}

struct hg_parcel hg_parcel_half(const struct hg_parcel *parcel, bool second)
{
    return halve(parcel, second);
}

static struct hg_spot spot_at(struct hg_parcel parcel, double place)
{
    while (!hg_parcel_is_point(&parcel))
        parcel = halve(&parcel, place >= (parcel.share.from + parcel.share.to) / 2);
    return (struct hg_spot){parcel.face,
                            hg_lerp2(parcel.corners[0], hg_lerp2(parcel.corners[1], parcel.corners[2], 0.5), 2.0 / 3)};
}

struct hg_spot hg_scatter_spot(const struct hg_scatter *scatter, uint32_t domain, uint64_t number)
{
    const struct hg_bucket faces = hg_buckets_get(&scatter->faces, domain);
    const double place = place_on_curve(number, scatter->domains[domain].seed);
    size_t at = 0;
    for (size_t left = faces.count; left > 1; left -= left / 2)
        at += scatter->shares[faces.items[at + left / 2]].from <= place ? left / 2 : 0;
    return spot_at(hg_parcel_of(scatter, faces.items[at]), place);
}

struct hg_parcel_walk hg_parcel_walk(const struct hg_scatter *scatter, const struct hg_parcel *parcel, double count)
{
    struct hg_parcel_walk walk = {parcel, scatter->domains[hg_scatter_domain_of(scatter, parcel->face)].seed,
                                  .count = hg_clamp(count, 0, (double)all_bits)};
    const uint64_t last = (uint64_t)walk.count;
    walk.level = last ? 64 - __builtin_clzll(last) : 0;

    const double cells = (double)(UINT64_C(1) << walk.level);
    walk.cell = (uint64_t)(parcel->share.from * cells);
    walk.end_cell = (uint64_t)fmin(parcel->share.to * cells + 1, cells);
    return walk;
}

/* Each cell of the curve holds just one of the first 2^level points, and its number can be worked back from the cell.
 */
bool hg_parcel_next(struct hg_parcel_walk *walk)
{
    while (walk->cell < walk->end_cell) {
        const uint64_t cell = walk->cell++;
        walk->number = unscramble(reversed(cell << (HG_SCATTER_BITS - walk->level)), walk->seed) &
                       ((UINT64_C(1) << walk->level) - 1);
        if ((double)walk->number >= walk->count)
            continue;

        const double place = place_on_curve(walk->number, walk->seed);
        if (place >= walk->parcel->share.from && place < walk->parcel->share.to) {
            walk->spot = spot_at(*walk->parcel, place);
            return true;
        }
    }
    return false;
}
