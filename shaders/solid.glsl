/*
 * Shades solids, as shade/solid.c does. SHADE names the function to use, for the parts whose shader is `shader`.
 * shade/gl_solid.c lays out the arrays.
 */

uniform int shader;
uniform sampler2D materials;
uniform sampler2D tones;
uniform sampler2D normals;
uniform sampler2D lamps;
uniform int lamp_count;
uniform vec4 eye;
uniform float probe_step;
uniform bool is_dressed; /* the colour may vary over a face */

/* A sample on a solid. */
struct Spot {
    vec2 point;
    Facing facing;
    mat3 normals; /* a column for each corner */
    hg_material_record material;
    vec3 colour;
};

hg_heading heading(vec3 vector)
{
    return heading_of(vector.x, vector.y, vector.z);
}

/* `lamp` is a place as hg_lamp_record has it. */
hg_heading toward(vec4 lamp, vec3 place)
{
    return heading(lamp.xyz - lamp.w * place);
}

vec3 lit_at(Spot spot, vec3 weights)
{
    vec3 place = spot.facing.places * weights;
    hg_heading normal = heading(spot.normals * weights);
    hg_heading sight = toward(eye, place);
    float diffuse = 0.0;
    float glint = 0.0;
    for (int i = 0; i < lamp_count; i++) {
        hg_lamp_record lamp = load_lamp(lamps, i);
        hg_heading way = toward(lamp.place, place);
        float cosine = cosine_between(normal, way);
        float intensity = cosine > 0.0 ? lamp_intensity(lamp.strength, way) : 0.0;
        diffuse += intensity * cosine;
        glint += intensity * pow(clamp(mirror_cosine(normal, way, sight), 1e-20, 1.0), spot.material.shininess);
    }

    vec3 colour;
    for (int c = 0; c < 3; c++)
        colour[c] = lit_colour(spot.colour[c], spot.material.ambient, diffuse, spot.material.specular * glint);
    return colour;
}

/* It serves for the flat shader too, whose faces have one place and one normal. */
vec3 shade_phong(Spot spot)
{
    return lit_at(spot, corner_weights(spot.facing, spot.point, vec2(0.0)));
}

vec3 shade_gouraud(Spot spot)
{
    vec3 colour = spot.colour;
    spot.colour = is_dressed ? vec3(1.0, 0.0, 0.0) : colour;
    mat3 corners = mat3(1.0);
    for (int k = 0; k < 3; k++)
        corners[k] = is_dressed ? lit_at(spot, corners[k]) : clamp(lit_at(spot, corners[k]), 0.0, 1.0);

    vec3 blend = corners * corner_weights(spot.facing, spot.point, vec2(0.0));
    for (int c = 0; c < 3; c++)
        colour[c] = lit_between(colour[c], blend.y, blend.x);
    return is_dressed ? colour : blend;
}

float cosine_at(Spot spot, vec2 aside)
{
    vec3 weights = corner_weights(spot.facing, spot.point, aside);
    hg_heading normal = heading(spot.normals * weights);
    float sum = -1.0;
    for (int i = 0; i < lamp_count; i++) {
        hg_lamp_record lamp = load_lamp(lamps, i);
        if (lamp.strength > 0.0)
            sum = add_cosine(sum, normal, toward(lamp.place, spot.facing.places * weights), lamp.strength);
    }
    return sum;
}

/* The number of the tone that this much light gets. */
int tone_at(hg_material_record material, float light)
{
    int at = int(material.first_tone);
    for (int left = int(material.tone_count); left > 1; left -= left / 2)
        at += load_tone(tones, at + left / 2 - 1).end <= light ? left / 2 : 0;
    return at;
}

vec3 sum_up_to(int number, float light)
{
    hg_tone_record tone = load_tone(tones, number);
    vec3 sum;
    for (int c = 0; c < 3; c++)
        sum[c] = tone_sum(tone.sum_before[c], tone.level[c], tone.start, light);
    return sum;
}

vec3 shade_toon(Spot spot)
{
    float light = cosine_at(spot, vec2(0.0));
    vec4 around;
    vec2 aside = vec2(0.0, probe_step);
    for (int i = 0; i < 4; i++, aside = vec2(aside.y, -aside.x))
        around[i] = cosine_at(spot, aside);
    float spread = cosine_spread(light, around.x, around.y, around.z, around.w, probe_step);

    vec2 ends = light + vec2(-0.5, 0.5) * spread;
    int first = tone_at(spot.material, ends.x);
    int last = tone_at(spot.material, ends.y);
    if (first == last || spread_is_slight(spread))
        return spot.colour * load_tone(tones, tone_at(spot.material, light)).level;
    return spot.colour * (sum_up_to(last, ends.y) - sum_up_to(first, ends.x)) / (ends.y - ends.x);
}

vec3 shade_matte(Spot spot)
{
    hg_material_record material = spot.material;
    float cosine = cosine_at(spot, vec2(0.0));
    vec3 colour = spot.colour;
    for (int c = 0; c < 3; c++)
        colour[c] = matte_colour(matte_end(colour[c], material.warm[c], material.warm_factor),
                                 matte_end(colour[c], material.cool[c], material.cool_factor), cosine,
                                 material.matte_wrap);
    return colour;
}

void main()
{
    Sample seen = take_sample_of_face();
    Facing facing = facing_of(seen.face);
    hg_material_record material = load_material(materials, facing.part);
    if (int(material.shader) != shader)
        discard;

    mat3 rows;
    for (int k = 0; k < 3; k++)
        rows[k] = ITEM(normals, 3 * seen.face + k).xyz;
    vec3 colour = facing.is_back ? material.back : material.front;
    if (is_dressed)
        colour = albedo_at(seen, facing, colour);
    result = vec4(clamp(SHADE(Spot(seen.centre, facing, transpose(rows), material, colour)), 0.0, 1.0), 1.0);
}
