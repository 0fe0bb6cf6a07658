/* The shapes that a sheet goes through, so close together that any between them follows from its two neighbours. */
#ifndef HG_FOLD_POSE_PATH_H
#define HG_FOLD_POSE_PATH_H

#include "fold/pose/linkage.h"
#include "fold/pose/relax.h"

struct hg_station {
    double mark; /* where it is along the path. Marks rise */
    struct hg_vec3 *shape;
    double stride;           /* the furthest that a vertex has moved since the station before */
    struct hg_laxity laxity; /* under which it came to rest */
};

struct hg_path {
    const struct hg_springs *springs;
    struct hg_relaxer *relaxer;
    double *weights;     /* of each vertex, in keeping the sheet where it was; they add up to 1 */
    struct hg_aim *aims; /* scratch, but for the drives */
    HG_LIST(struct hg_station) stations;
    const struct hg_linkage *linkage; /* if the sheet moves rigidly */
};

/* A path with no stations. Facets that are carried have no say in where the sheet stands; NULL is none. */
struct hg_path hg_path_make(struct hg_relaxer *relaxer, const bool *is_carried, struct hg_arena *arena);

/* False if memory or time has run out. */
static inline bool hg_path_ok(const struct hg_path *path, const struct hg_arena *arena, struct hg_error *error)
{
    return hg_arena_ok(arena, error) && !path->relaxer->progress->stopped;
}

static inline const struct hg_station *hg_path_end(const struct hg_path *path)
{
    return &path->stations.items[path->stations.count - 1];
}

static inline void hg_path_note_laxity(const struct hg_path *path, struct hg_laxity laxity)
{
    path->stations.items[path->stations.count - 1].laxity = laxity;
}

/* Leaves one station, with the sheet at rest, and puts that in `shape`. */
void hg_path_restart(struct hg_path *path, struct hg_vec3 *shape, struct hg_arena *arena);

/* Gives the path the linkage of the bends that its aims fold. */
void hg_path_link(struct hg_path *path, struct hg_arena *arena);

/* Finds the shape that the linkage gives the aims. False if its faces do not meet. */
bool hg_path_is_rigid(const struct hg_path *path, struct hg_vec3 *shape);

/* Appends that shape. False if its faces do not meet, or if they cross. */
bool hg_path_add_rigid(struct hg_path *path, double mark, struct hg_vec3 *shape, struct hg_arena *arena);

/* Moves all the stations rigidly, so that the last one fits a shape best. */
void hg_path_align(const struct hg_path *path, const struct hg_vec3 *model);

/* Moves a shape rigidly to where it fits the last station best, and appends a copy. */
void hg_path_add(struct hg_path *path, double mark, struct hg_vec3 *shape, struct hg_arena *arena);

/* The shape at a mark, or at the nearer end. It changes steadily with the mark, and owes nothing to earlier calls. */
void hg_path_sample(const struct hg_path *path, double mark, struct hg_vec3 *shape);

/* The mark at a time from 0 to 1 of a journey between two. It slows down wherever the paper would move fast. */
double hg_path_mark_at(const struct hg_path *path, const double marks[2], double time);

struct hg_vec3 hg_path_centroid(const struct hg_path *path, const struct hg_vec3 *shape);

#endif
