#include "graftal/tints.h"

#include "base/noise.h"

enum { SAMPLES_ACROSS = 3, LEVELS = 5, LEVEL_BITS = 2, SAMPLES_PER_SIDE = 360, FIRST_CAPACITY = 1024 };

/* With fewer samples than this around a point, the next level has a say. */
static const float enough_samples = 2;

struct key {
    uint32_t surface; /* twice the part, and one more for the back of paper */
    uint32_t place;   /* the level, the row and the column */
};

struct hg_tint_cell {
    struct key key;
    vec3s sum;
    float samples; /* 0 in an empty slot */
};

enum { PLACE_BITS = 14, PLACE_MASK = (1 << PLACE_BITS) - 1 };

static struct key key_of(uint32_t surface, int level, int column, int row)
{
    return (struct key){surface, ((uint32_t)level << PLACE_BITS | (uint32_t)row) << PLACE_BITS | (uint32_t)column};
}

static struct hg_tint_cell *slot_of(const struct hg_tints *tints, struct key key)
{
    for (size_t at = hg_hash(key.surface, key.place);; at++) {
        struct hg_tint_cell *cell = &tints->cells[at & (tints->capacity - 1)];
        if (cell->samples == 0 || (cell->key.place == key.place && cell->key.surface == key.surface))
            return cell;
    }
}

static bool make_room(struct hg_tints *tints, size_t extra, struct hg_arena *arena)
{
    const struct hg_tints old = *tints;
    size_t capacity = HG_MAX(old.capacity, FIRST_CAPACITY);
    while (2 * (old.count + extra) > capacity)
        capacity *= 4;
    struct hg_tint_cell *cells = capacity > old.capacity ? HG_NEW(arena, struct hg_tint_cell, capacity) : NULL;
    if (!cells)
        return !arena->failed;

    tints->cells = cells;
    tints->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.cells[i].samples > 0)
            *slot_of(tints, old.cells[i].key) = old.cells[i];
    return true;
}

static void add(struct hg_tints *tints, struct key key, vec3s sum, float samples)
{
    if (samples == 0)
        return;
    struct hg_tint_cell *cell = slot_of(tints, key);
    tints->count += cell->samples == 0;
    *cell = (struct hg_tint_cell){key, glms_vec3_add(cell->sum, sum), cell->samples + samples};
}

static uint32_t surface_of(const struct hg_tints *tints, uint32_t face, bool is_back)
{
    return 2 * tints->scene->mesh.parts[face] + (is_back && hg_stacking_is_paper(tints->stacking, face));
}

/* Samples that follow each other mostly share a cell, and go into the table together. */
static void sample_row(struct hg_tints *tints, const struct hg_runs *faces, const struct hg_image *image,
                       const bool *wanted, uint32_t y)
{
    const uint32_t step = (uint32_t)tints->cell_size / SAMPLES_ACROSS;
    const int row = (int)y / tints->cell_size;
    struct hg_tint_cell pending = {0};
    uint32_t sample = 0;
    for (size_t run = faces->rows[y]; run < faces->rows[y + 1]; run++) {
        const uint32_t face = faces->values[run];
        const uint32_t end = hg_runs_end(faces, y, run);
        if (face == HG_NONE || !wanted[hg_scene_object_of(tints->scene, face)]) {
            sample = (end + step - 1 - step / 2) / step;
            continue;
        }

        const bool is_back = hg_stacking_is_paper(tints->stacking, face) &&
                             tints->stacking->facing[tints->scene->mesh.polygons[face]] < 0;
        for (; sample * step + step / 2 < end; sample++) {
            const uint8_t *pixel =
                image->pixels + y * hg_image_row_size(image) + (size_t)(sample * step + step / 2) * image->channels;
            const struct key key = key_of(surface_of(tints, face, is_back), 0, (int)(sample / SAMPLES_ACROSS), row);
            if (key.place != pending.key.place || key.surface != pending.key.surface) {
                add(tints, pending.key, pending.sum, pending.samples);
                pending = (struct hg_tint_cell){.key = key};
            }
            pending.sum = glms_vec3_add(pending.sum, (vec3s){{pixel[0], pixel[1], pixel[2]}});
            pending.samples++;
        }
    }
    add(tints, pending.key, pending.sum, pending.samples);
}

static void add_level(struct hg_tints *tints, int level)
{
    for (size_t i = 0; i < tints->capacity; i++) {
        const struct hg_tint_cell finer = tints->cells[i];
        const int column = (int)(finer.key.place & PLACE_MASK);
        const int row = (int)(finer.key.place >> PLACE_BITS & PLACE_MASK);
        if (finer.samples > 0 && (int)(finer.key.place >> 2 * PLACE_BITS) == level - 1)
            add(tints, key_of(finer.key.surface, level, column >> LEVEL_BITS, row >> LEVEL_BITS), finer.sum,
                finer.samples);
    }
}

void hg_tints_gather(struct hg_tints *tints, const struct hg_runs *faces, const struct hg_image *image,
                     const bool *wanted, struct hg_arena *arena)
{
    const uint32_t step = HG_MAX(HG_MIN(faces->width, faces->height) / SAMPLES_PER_SIDE, 1);
    tints->cell_size = SAMPLES_ACROSS * (int)step;
    for (uint32_t y = step / 2; y < faces->height && make_room(tints, faces->width / step + 1, arena); y += step)
        sample_row(tints, faces, image, wanted, y);

    size_t finer_start = 0;
    for (int level = 1; level < LEVELS && make_room(tints, tints->count - finer_start, arena); level++) {
        finer_start = tints->count;
        add_level(tints, level);
    }
}

/* Between the four nearest cells. */
static struct hg_tint_cell sample_level(const struct hg_tints *tints, uint32_t surface, int level, struct hg_vec2 point)
{
    const double size = tints->cell_size << LEVEL_BITS * level;
    const double x = hg_clamp(point.x / size - 0.5, 0, PLACE_MASK - 1);
    const double y = hg_clamp(point.y / size - 0.5, 0, PLACE_MASK - 1);
    const float shares[2] = {(float)(x - (int)x), (float)(y - (int)y)};
    struct hg_tint_cell mean = {0};
    for (int k = 0; k < 4; k++) {
        const struct hg_tint_cell *cell = slot_of(tints, key_of(surface, level, (int)x + k % 2, (int)y + k / 2));
        const float share = (k % 2 ? shares[0] : 1 - shares[0]) * (k / 2 ? shares[1] : 1 - shares[1]);
        mean.sum = glms_vec3_muladds(cell->sum, share, mean.sum);
        mean.samples += cell->samples * share;
    }
    return mean;
}

vec3s hg_tints_at(const struct hg_tints *tints, uint32_t face, bool is_back, struct hg_vec2 point, vec3s unseen)
{
    vec3s colour = glms_vec3_zero();
    float open = 1;
    for (int level = 0; level < LEVELS && open > 0; level++) {
        const struct hg_tint_cell near = sample_level(tints, surface_of(tints, face, is_back), level, point);
        const float samples = fmaxf(near.samples, enough_samples);
        colour = glms_vec3_muladds(near.sum, open / samples / UINT8_MAX, colour);
        open *= 1 - near.samples / samples;
    }
    return glms_vec3_muladds(unseen, open, colour);
}
