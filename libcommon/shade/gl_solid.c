#include "shade/gl_solid.h"

#include "paint/gl_albedo.h"

#define SOLID_PROGRAM(function)                                                                                \
    {                                                                                                          \
        .fragment = HG_GL_PIECES("bokashi", "meshshade", "albedo", "samples", "levels", "texturing", "solid"), \
        .definitions = "#define SHADE " function "\n"                                                          \
    }

static const struct hg_gl_program phong_program = SOLID_PROGRAM("shade_phong");
static const struct hg_gl_program gouraud_program = SOLID_PROGRAM("shade_gouraud");
static const struct hg_gl_program toon_program = SOLID_PROGRAM("shade_toon");
static const struct hg_gl_program matte_program = SOLID_PROGRAM("shade_matte");

static const struct hg_gl_program *const programs[HG_SHADER_NONE + 1] = {[HG_SHADER_FLAT] = &phong_program,
                                                                         [HG_SHADER_GOURAUD] = &gouraud_program,
                                                                         [HG_SHADER_PHONG] = &phong_program,
                                                                         [HG_SHADER_TOON] = &toon_program,
                                                                         [HG_SHADER_MATTE] = &matte_program};

void hg_gl_solid_prepare(struct hg_gl *gl, const struct hg_solid_shader *shader, struct hg_arena *arena)
{
    const size_t count = shader->scene->part_count;
    struct hg_material_record *records = HG_NEW_RAW(arena, struct hg_material_record, count);
    HG_LIST(struct hg_tone_record) tones = {0};
    for (size_t i = 0; records && i < count; i++) {
        const struct hg_solid_material *material = &shader->materials[i];
        const struct hg_solid_settings *settings = material->settings;
        const struct hg_tone *table = material->tones.items;
        for (size_t k = 0; k < material->tones.count && (i == 0 || table != material[-1].tones.items); k++)
            HG_PUSH(arena, &tones,
                    (struct hg_tone_record){.level = table[k].level,
                                            .sum_before = table[k].sum_before,
                                            .start = k ? table[k - 1].end : 0,
                                            .end = table[k].end});

        records[i] = (struct hg_material_record){.shader = (float)material->shader,
                                                 .front = material->colours[0],
                                                 .back = material->colours[1],
                                                 .warm = material->warm,
                                                 .cool = material->cool,
                                                 .warm_factor = (float)settings->warm_factor,
                                                 .cool_factor = (float)settings->cool_factor,
                                                 .matte_wrap = hg_matte_wrap(settings),
                                                 .ambient = (float)settings->ambient,
                                                 .specular = material->specular,
                                                 .shininess = (float)settings->shininess,
                                                 .first_tone = (float)(tones.count - material->tones.count),
                                                 .tone_count = (float)material->tones.count};
    }
    HG_GL_PUT_RECORDS(gl, "materials", records, count);
    HG_GL_PUT_RECORDS(gl, "tones", tones.items, tones.count);
}

/* Returns a bit for each shader that one of the faces has. */
static unsigned put_faces(const struct hg_surface_view *view, struct hg_gl_samples *samples)
{
    const size_t count = samples->faces.count;
    struct hg_facing *facings = HG_NEW_RAW(&samples->memory, struct hg_facing, count);
    hg_corner_floats *normals = HG_NEW_RAW(&samples->memory, hg_corner_floats, 3 * count);
    unsigned shaders = 0;
    if (samples->memory.failed)
        return 0;

    for (size_t i = 0; i < count; i++) {
        const uint32_t face = samples->faces.items[i];
        const struct hg_solid_material *material = &view->shader->materials[samples->mesh->parts[face]];
        struct hg_seen_face seen = {0};
        if (programs[material->shader])
            hg_surface_see(view, material, face, &seen);
        else
            hg_facing_find(samples->mesh, &view->lens, face, &seen.facing);
        facings[i] = seen.facing;
        for (size_t k = 0; k < 3; k++)
            normals[3 * i + k] = seen.normals[k];
        shaders |= 1U << material->shader;
    }
    hg_gl_samples_put_facings(samples, facings);
    hg_gl_dressings_put(&view->shader->albedos, facings, samples);
    hg_gl_put_array(samples->gl, "normals", HG_GL_VEC4, normals, 3 * count);
    return shaders;
}

static struct hg_gl_row place_of(struct hg_lamp lamp)
{
    return (struct hg_gl_row){lamp.place[0], lamp.place[1], lamp.place[2], lamp.is_near};
}

static void put_lamps(const struct hg_lamps *lamps, struct hg_gl_samples *samples)
{
    struct hg_lamp_record *records = HG_NEW_RAW(&samples->memory, struct hg_lamp_record, lamps->count);
    for (size_t i = 0; records && i < lamps->count; i++)
        records[i] = (struct hg_lamp_record){.place = place_of(lamps->lamps[i]), .strength = lamps->lamps[i].strength};

    const struct hg_gl_row eye = place_of(lamps->eye);
    HG_GL_PUT_RECORDS(samples->gl, "lamps", records, lamps->count);
    HG_GL_SET_INTEGERS(samples->gl, "lamp_count", (int32_t)lamps->count);
    HG_GL_SET_FLOATS(samples->gl, "eye", eye.x, eye.y, eye.z, eye.w);
}

void hg_gl_solid_shade(const struct hg_solid_view *view, struct hg_gl_samples *samples)
{
    const unsigned shaders = put_faces(&view->surfaces, samples);
    for (int shader = 0; shader < (int)HG_COUNT(programs); shader++) {
        if (!programs[shader] || !(shaders & 1U << shader))
            continue;
        hg_gl_use(samples->gl, programs[shader]);
        put_lamps(hg_solid_lamps(view, (enum hg_shader)shader), samples);
        HG_GL_SET_INTEGERS(samples->gl, "shader", shader);
        HG_GL_SET_INTEGERS(samples->gl, "is_dressed", view->surfaces.shader->albedos.sides != NULL);
        HG_GL_SET_FLOATS(samples->gl, "probe_step", HG_TOON_PROBE_STEP);
        hg_gl_samples_draw(samples);
    }
}
