#include "raster/walker.h"

#include <string.h>

enum { RGBA = 4 };

/* One thread's way along a row. */
struct row_walk {
    const struct hg_face_walk *walk;
    int thread;
    struct hg_batch batch;
};

void hg_batch_store(const struct hg_batch *batch, const uint8_t *rgba)
{
    for (const struct hg_batch_target *target = batch->targets; target < batch->targets + batch->target_count;
         target++) {
        const size_t last = (size_t)(target[1].first - target->first - 1);
        const size_t channels = target->channels;
        const uint8_t *colours = rgba + RGBA * (size_t)target->first;
        uint8_t *pixels = target->pixels;

        /* With three channels, each pixel's fourth byte falls on the next pixel, which is written after it. */
        for (size_t i = 0; i < last; i++)
            memcpy(pixels + i * channels, colours + RGBA * i, RGBA);
        memcpy(pixels + last * channels, colours + RGBA * last, 3);
        if (channels == RGBA)
            pixels[RGBA * last + 3] = colours[RGBA * last + 3];
    }
}

static void flush(struct row_walk *row)
{
    struct hg_batch *batch = &row->batch;
    if (batch->count == 0)
        return;

    batch->targets[batch->target_count].first = batch->pixel_count;
    row->walk->shade(row->walk->shared, batch, row->thread);
    batch->count = batch->pixel_count = batch->target_count = 0;
}

/* Whether a face is seen from behind, in a part where that matters. */
static bool shows_back(const struct hg_face_walk *walk, uint32_t face)
{
    if (!walk->batching[walk->mesh->parts[face]].by_side)
        return false;
    const struct hg_plane plane = hg_mesh_plane(walk->mesh, face);
    return hg_dot(plane.normal, hg_camera_ray(walk->camera, plane.point)) > 0;
}

/* Makes room in the batch for a face's pixels. False if they are to stay as they are. */
static bool admit(struct row_walk *row, uint32_t face)
{
    if (face == HG_NONE)
        return false;

    const struct hg_face_walk *walk = row->walk;
    struct hg_batch *batch = &row->batch;
    const uint32_t part = walk->mesh->parts[face];
    const bool is_back = shows_back(walk, face);
    if (walk->in_spans || walk->batching[part].by_face || part != batch->part || is_back != batch->is_back ||
        batch->pixel_count == HG_BATCH_SIZE)
        flush(row);
    batch->part = part;
    batch->is_back = is_back;
    return !walk->batching[part].is_skipped;
}

/* Adds pixels from x on, before `end`, for as long as the batch can take them. Moves `run` and returns the next x. */
static int add_runs(struct row_walk *row, size_t *run, int x, int end)
{
    const struct hg_face_walk *walk = row->walk;
    const struct hg_runs runs = walk->faces->runs;
    const uint32_t *parts = walk->mesh->parts;
    struct hg_batch *batch = &row->batch;
    const struct hg_batching batching = walk->batching[batch->part];
    const uint32_t y = (uint32_t)batch->y;
    const int start = x;
    end = HG_MIN(end, x + HG_BATCH_SIZE - batch->pixel_count);
    if (batching.by_face)
        end = HG_MIN(end, (int)hg_runs_end(&runs, y, *run));
    batch->targets[batch->target_count++] =
        (struct hg_batch_target){hg_face_walk_pixel(walk, x, batch->y), walk->image->channels, batch->pixel_count};

    int count = batch->count;
    size_t at = *run;
    for (;; at++) {
        const int stop = HG_MIN((int)hg_runs_end(&runs, y, at), end);
        batch->stretches[count++] = (struct hg_face_stretch){runs.values[at], (uint16_t)x, (uint16_t)(stop - x)};
        x = stop;
        const uint32_t next = x < end ? runs.values[at + 1] : HG_NONE;
        if (next == HG_NONE || (walk->part_count > 1 && parts[next] != batch->part) ||
            (batching.by_side && shows_back(walk, next) != batch->is_back))
            break;
    }
    *run = at;
    batch->count = count;
    batch->pixel_count += x - start;
    return x;
}

static void add_fragment(struct row_walk *row, size_t fragment)
{
    const struct hg_face_walk *walk = row->walk;
    const uint32_t face = walk->faces->fragment_faces[fragment];
    struct hg_batch *batch = &row->batch;
    if (!admit(row, face))
        return;
    batch->targets[batch->target_count++] =
        (struct hg_batch_target){walk->fragment_colours + RGBA * fragment, RGBA, batch->pixel_count++};
    batch->stretches[batch->count++] = (struct hg_face_stretch){face, walk->faces->places[fragment].x, 1};
}

/* Adds the row's pixels in order. Where one has some of `fragments`, those take its place. */
static void add_row(struct row_walk *row, struct hg_fragment_range fragments)
{
    const struct hg_face_walk *walk = row->walk;
    const struct hg_runs *runs = &walk->faces->runs;
    const struct hg_pixel_place *places = walk->faces->places;
    const uint32_t y = (uint32_t)row->batch.y;
    size_t run = runs->rows[y];
    size_t fragment = fragments.first;
    for (int x = walk->inside.left; x < walk->inside.right;) {
        const int outline = fragment < fragments.end ? places[fragment].x : walk->inside.right;
        if (x == outline) {
            while (fragment < fragments.end && places[fragment].x == x)
                add_fragment(row, fragment++);
            x++;
            continue;
        }

        while ((int)hg_runs_end(runs, y, run) <= x)
            run++;
        if (admit(row, runs->values[run]))
            x = add_runs(row, &run, x, outline);
        else
            x = HG_MIN((int)hg_runs_end(runs, y, run), outline);
    }
    flush(row);
}

static void take_pixel_colour(const struct hg_face_walk *walk, size_t fragment)
{
    const struct hg_pixel_place place = walk->faces->places[fragment];
    const uint8_t *pixel = hg_face_walk_pixel(walk, place.x, place.y);
    const uint8_t rgba[RGBA] = {pixel[0], pixel[1], pixel[2], walk->image->channels == RGBA ? pixel[3] : UINT8_MAX};
    memcpy(walk->fragment_colours + RGBA * fragment, rgba, RGBA);
}

/* Whether a fragment would get the colour that the face at its pixel's centre has got. */
static bool is_like_centre(const struct hg_face_walk *walk, size_t fragment)
{
    const struct hg_pixel_place place = walk->faces->places[fragment];
    const uint32_t face = walk->faces->fragment_faces[fragment];
    const uint32_t centre = face == HG_NONE ? HG_NONE : hg_runs_at(&walk->faces->runs, place.x, place.y);
    if (centre == HG_NONE)
        return false;

    const uint32_t part = walk->mesh->parts[face];
    return face == centre || (walk->batching[part].ignores_faces && walk->mesh->parts[centre] == part &&
                              shows_back(walk, face) == shows_back(walk, centre));
}

struct hg_fragment_range hg_face_walk_shade(const struct hg_face_walk *walk, int y, int thread)
{
    const struct hg_fragment_range fragments = {hg_faces_first_fragment(walk->faces, walk->inside.left, y),
                                                hg_faces_first_fragment(walk->faces, walk->inside.right, y)};
    struct row_walk row; /* most of it is the batch's room, which need not be cleared */
    row.walk = walk;
    row.thread = thread;
    row.batch.y = y;
    row.batch.part = HG_NONE;
    row.batch.is_back = false;
    row.batch.count = row.batch.pixel_count = row.batch.target_count = 0;

    /* A fragment that is not shaded keeps what was behind it. */
    for (size_t i = fragments.first; i < fragments.end; i++)
        take_pixel_colour(walk, i);
    add_row(&row, walk->in_spans ? (struct hg_fragment_range){0, 0} : fragments);

    for (size_t i = fragments.first; walk->in_spans && i < fragments.end; i++) {
        if (is_like_centre(walk, i))
            take_pixel_colour(walk, i);
        else
            add_fragment(&row, i);
    }
    flush(&row);
    return fragments;
}

void hg_face_walk_mix(const struct hg_face_walk *walk, struct hg_fragment_range fragments)
{
    const struct hg_face_buffer *faces = walk->faces;
    for (size_t i = fragments.first; i < fragments.end;) {
        const struct hg_pixel_place place = faces->places[i];
        struct hg_pixel_mix mix = {{0}};
        for (unsigned shares = 0; shares < HG_SAMPLES; shares += faces->shares[i++])
            hg_pixel_mix_add(&mix, walk->fragment_colours + RGBA * i, faces->shares[i]);
        hg_pixel_mix_store(&mix, hg_face_walk_pixel(walk, place.x, place.y), walk->image->channels);
    }
}
