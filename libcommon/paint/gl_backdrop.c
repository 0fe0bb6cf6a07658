#include "paint/gl_backdrop.h"

#include "gl/images.h"
#include "paint/mist.h"

static const struct hg_gl_program backdrop_program = {
    .fragment = HG_GL_PIECES("hash", "noise", "bokashi", "press", "backdrop"), .definitions = "#define MIST_BANKS 2\n"};
_Static_assert(HG_MIST_BANKS == 2, "as the program has it");

static void put_tile(struct hg_gl *gl, const char *name, struct hg_tile tile)
{
    hg_gl_put_picture(gl, name,
                      (struct hg_gl_picture){HG_GL_FLOAT, (int)tile.width, (int)tile.height, tile.width, tile.values});
}

void hg_gl_put_workshop(const struct hg_workshop *workshop)
{
    put_tile(workshop->gl, "mottle_tile", workshop->mottle);
    put_tile(workshop->gl, "wood_tile", workshop->wood);
}

void hg_gl_put_substrate(const struct hg_backdrop *backdrop, struct hg_rectangle tile)
{
    struct hg_gl *gl = backdrop->workshop->gl;
    const struct hg_substrate_row substrate = hg_backdrop_substrate(backdrop, tile.left, tile.top, 1);
    struct hg_gl_picture plane = {HG_GL_BYTE, tile.right - tile.left, tile.bottom - tile.top, backdrop->substrate.width,
                                  substrate.fibre};
    hg_gl_put_picture(gl, "substrate_fibre", plane);
    plane.pixels = substrate.tooth;
    hg_gl_put_picture(gl, "substrate_tooth", plane);

    HG_GL_SET_INTEGERS(gl, "substrate_corner", tile.left, tile.top);
    hg_gl_set_floats(gl, "substrate_colour", substrate.colour.raw, 3);
    HG_GL_SET_FLOATS(gl, "substrate_gains", substrate.fibre_gain, substrate.tooth_gain);
}

static void set_ramp(struct hg_gl *gl, const char *name, struct hg_ramp ramp)
{
    HG_GL_SET_FLOATS(gl, name, ramp.lit.x, ramp.lit.y, ramp.lit.z, ramp.middle.x, ramp.middle.y, ramp.middle.z,
                     ramp.shaded.x, ramp.shaded.y, ramp.shaded.z);
}

static void set_sky(const struct hg_backdrop *backdrop)
{
    struct hg_gl *gl = backdrop->workshop->gl;
    const struct hg_tiling mottle = backdrop->sky.mottle;
    const struct hg_tiling wood = backdrop->sky.wood;
    set_ramp(gl, "horizon_inks", backdrop->sky.horizon);
    set_ramp(gl, "sky_inks", backdrop->sky.top);
    HG_GL_SET_FLOATS(gl, "band_places", (float)backdrop->sky.depth, (float)backdrop->sky.horizon_level,
                     (float)backdrop->sky.horizon_depth);
    HG_GL_SET_FLOATS(gl, "tilings", mottle.origin.x, mottle.origin.y, mottle.size.x, mottle.size.y, wood.origin.x,
                     wood.origin.y, wood.size.x, wood.size.y);
    HG_GL_SET_FLOATS(gl, "tile_gains", mottle.gain, wood.gain);
}

static void set_mist(const struct hg_backdrop *backdrop)
{
    struct hg_gl *gl = backdrop->workshop->gl;
    const struct hg_mist_bank *banks = hg_mist_banks;
    hg_gl_set_floats(gl, "mist_ink", backdrop->sky.mist.raw, 3);
    HG_GL_SET_INTEGERS(gl, "bank_count", backdrop->sky.has_mist ? HG_MIST_BANKS : 0);
    HG_GL_SET_FLOATS(gl, "bank_places", banks[0].top, banks[0].from_right, banks[1].top, banks[1].from_right);
    HG_GL_SET_FLOATS(gl, "bank_shapes", banks[0].upper, banks[0].hollow, banks[0].lower, banks[1].upper,
                     banks[1].hollow, banks[1].lower);
    HG_GL_SET_FLOATS(gl, "mist_cut", hg_mist_radius(backdrop->colour.window), HG_MIST_WANDER, HG_MIST_CELL_WIDTH,
                     HG_MIST_CELL_HEIGHT);
}

static void set_border(const struct hg_backdrop *backdrop)
{
    struct hg_gl *gl = backdrop->workshop->gl;
    const float unit = hg_substrate_unit(&backdrop->substrate);
    hg_gl_set_floats(gl, "border_ink", backdrop->workshop->palette->key.raw, 3);
    HG_GL_SET_FLOATS(gl, "border_line", hg_backdrop_border(backdrop), (float)HG_BORDER_WAVER * unit);
    HG_GL_SET_INTEGERS(gl, "border_seed", (int32_t)backdrop->workshop->seed);
}

bool hg_gl_paint_backdrop(const struct hg_backdrop *backdrop, uint8_t *pixels, struct hg_error *error)
{
    struct hg_gl *gl = backdrop->workshop->gl;
    const struct hg_image *image = &backdrop->colour.image;
    struct hg_arena scratch = {0};
    hg_gl_use(gl, &backdrop_program);
    hg_gl_set_integers(gl, "inside", backdrop->inside, HG_COUNT(backdrop->inside));
    set_sky(backdrop);
    set_mist(backdrop);
    set_border(backdrop);

    struct hg_gl_tiles tiles =
        hg_gl_tiles_start(gl, (struct hg_rectangle){0, 0, (int)image->width, (int)image->height});
    while (!scratch.failed && hg_gl_tiles_next(&tiles)) {
        hg_gl_put_substrate(backdrop, tiles.tile);
        hg_gl_start_tile(gl, tiles.tile, &(struct hg_gl_target){"resolved", HG_GL_RGBA}, 1);
        hg_gl_draw_tile(gl);
        hg_gl_read_image(gl, image, pixels, tiles.tile, &scratch);
    }

    const bool ok = hg_arena_ok(&scratch, error) && hg_gl_ok(gl, error);
    hg_arena_free(&scratch);
    return ok;
}
