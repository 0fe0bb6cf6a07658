#include "paint/gl_samples.h"

/* The samples lie in rows of a picture. Every driver can draw one of this width. */
enum { SAMPLES_IN_ROW = 2048, SHARE_BITS = 4 };

_Static_assert(HG_SAMPLES == 1 << SHARE_BITS, "the shaders take a pixel to have 16 shares");

static const struct hg_gl_program resolve_program = {.fragment = HG_GL_PIECES("resolve")};

/* Without its share: see struct hg_gl_sample. */
static uint32_t number_face(struct hg_gl_samples *samples, uint32_t face)
{
    if (face == HG_NONE)
        return 0;
    if (!samples->places[face]) {
        HG_PUSH(&samples->memory, &samples->faces, face);
        samples->places[face] = (uint32_t)samples->faces.count;
    }
    return samples->places[face] << SHARE_BITS;
}

static void add_sample(struct hg_gl_samples *samples, int x, int y, uint32_t face, unsigned share)
{
    const struct hg_gl_sample sample = {(uint16_t)x, (uint16_t)y, number_face(samples, face) + share - 1};
    HG_PUSH(&samples->memory, &samples->list, sample);
}

/* x and y are counted from the tile's corner. */
static bool is_in_full_cell(struct hg_gl_cells cells, int x, int y)
{
    if (!cells.starts)
        return false;
    const int cell = y / cells.side * cells.columns + x / cells.side;
    return cells.starts[cell + 1] > cells.starts[cell];
}

static void gather_row(struct hg_gl_samples *samples, struct hg_gl_cells cells, int y)
{
    const struct hg_face_buffer *buffer = samples->buffer;
    const struct hg_rectangle tile = samples->tile;
    const size_t end = hg_faces_first_fragment(buffer, tile.right, y);
    size_t fragment = hg_faces_first_fragment(buffer, tile.left, y);
    size_t run = hg_runs_find(&buffer->runs, tile.left, y);
    uint32_t *first = samples->firsts + (size_t)(y - tile.top) * (size_t)(tile.right - tile.left);
    for (int x = tile.left; x < tile.right; x++) {
        const size_t before = samples->list.count;
        run += hg_runs_end(&buffer->runs, (uint32_t)y, run) <= (uint32_t)x;
        for (; fragment < end && buffer->places[fragment].x == x; fragment++)
            add_sample(samples, x, y, buffer->fragment_faces[fragment], buffer->shares[fragment]);

        const uint32_t face = buffer->runs.values[run];
        if (samples->list.count == before && (face != HG_NONE || is_in_full_cell(cells, x - tile.left, y - tile.top)))
            add_sample(samples, x, y, face, HG_SAMPLES);
        *first++ = samples->list.count > before ? (uint32_t)before + 1 : 0;
    }
}

bool hg_gl_samples_gather(struct hg_gl_samples *samples, struct hg_rectangle tile, struct hg_gl_cells cells)
{
    samples->tile = tile;
    samples->firsts =
        HG_NEW_RAW(&samples->memory, uint32_t, (size_t)(tile.right - tile.left) * (size_t)(tile.bottom - tile.top));
    for (int y = tile.top; y < tile.bottom && !samples->memory.failed; y++)
        gather_row(samples, cells, y);
    if (samples->memory.failed || samples->list.count == 0)
        return false;
    hg_gl_put_array(samples->gl, "samples", HG_GL_UVEC2, samples->list.items, samples->list.count);
    return true;
}

static vec3s vector_of(hg_corner_floats corners)
{
    return (vec3s){{corners[0], corners[1], corners[2]}};
}

void hg_gl_samples_put_facings(struct hg_gl_samples *samples, const struct hg_facing *facings)
{
    struct hg_facing_record *records = HG_NEW_RAW(&samples->memory, struct hg_facing_record, samples->faces.count);
    for (size_t i = 0; records && facings && i < samples->faces.count; i++) {
        const struct hg_local_weights *weights = &facings[i].weights;
        records[i] = (struct hg_facing_record){.per_x = vector_of(weights->per_x),
                                               .per_y = vector_of(weights->per_y),
                                               .at_origin = vector_of(weights->at_origin),
                                               .origin_x = weights->origin[0],
                                               .origin_y = weights->origin[1],
                                               .part = (float)samples->mesh->parts[samples->faces.items[i]],
                                               .is_back = facings[i].is_back,
                                               .xs = vector_of(facings[i].places[0]),
                                               .ys = vector_of(facings[i].places[1]),
                                               .zs = vector_of(facings[i].places[2])};
    }
    HG_GL_PUT_RECORDS(samples->gl, "facings", records, samples->faces.count);
}

void hg_gl_samples_start(const struct hg_gl_samples *samples, enum hg_gl_layer layer)
{
    const size_t count = samples->list.count;
    const size_t width = HG_MIN(count, SAMPLES_IN_ROW);
    const struct hg_gl_target target = {layer == HG_GL_BLOTS ? "sample_blots" : "sample_colours", HG_GL_RGBA};
    hg_gl_start_tile(samples->gl, (struct hg_rectangle){0, 0, (int)width, (int)((count + width - 1) / width)}, &target,
                     1);
}

void hg_gl_samples_draw(const struct hg_gl_samples *samples)
{
    if (samples->memory.failed)
        return;
    HG_GL_SET_INTEGERS(samples->gl, "sample_count", (int32_t)samples->list.count);
    hg_gl_draw_tile(samples->gl);
}

void hg_gl_samples_resolve(struct hg_gl_samples *samples, bool has_blots, const struct hg_image *image, uint8_t *pixels)
{
    struct hg_gl *gl = samples->gl;
    const struct hg_rectangle tile = samples->tile;
    const int width = tile.right - tile.left;
    const int height = tile.bottom - tile.top;
    hg_gl_put_picture(gl, "first_samples",
                      (struct hg_gl_picture){HG_GL_UINT, width, height, (size_t)width, samples->firsts});
    hg_gl_put_image(gl, "under", &(struct hg_image){image->width, image->height, image->channels, pixels}, tile);

    hg_gl_start_tile(gl, tile, &(struct hg_gl_target){"resolved", HG_GL_RGBA}, 1);
    hg_gl_use(gl, &resolve_program);
    HG_GL_SET_INTEGERS(gl, "has_blots", has_blots);
    hg_gl_draw_tile(gl);
    hg_gl_read_image(gl, image, pixels, tile, &samples->memory);
}

bool hg_gl_samples_finish(struct hg_gl_samples *samples, struct hg_error *error)
{
    const bool ok = hg_arena_ok(&samples->memory, error) && hg_gl_ok(samples->gl, error);
    for (size_t i = 0; i < samples->faces.count; i++)
        samples->places[samples->faces.items[i]] = 0;
    hg_arena_free(&samples->memory);
    *samples = (struct hg_gl_samples){samples->gl, samples->mesh, samples->buffer, .places = samples->places};
    return ok;
}
