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

/* The rows of a finish. */
const int FRONT = 0, BACK = 1, WARM = 2, COOL = 3, GLOSS = 4, TABLE = 5, MATERIAL_ROWS = 6;

/* A sample on a solid. */
struct Spot {
    vec2 point;
    Facing facing;
    mat3 normals; /* a column for each corner */
    int finish;   /* its first row */
    vec3 colour;
};

hg_heading heading(vec3 vector)
{
    return heading_of(vector.x, vector.y, vector.z);
}

/* A lamp has its place and 1, or if it is distant, its direction and 0. */
hg_heading toward(vec4 lamp, vec3 place)
{
    return heading(lamp.xyz - lamp.w * place);
}

vec3 lit_at(Spot spot, vec3 weights)
{
    vec4 gloss = ITEM(materials, spot.finish + GLOSS); /* ambient, specular and shininess */
    vec3 place = spot.facing.places * weights;
    hg_heading normal = heading(spot.normals * weights);
    hg_heading sight = toward(eye, place);
    float diffuse = 0.0;
    float glint = 0.0;
    for (int i = 0; i < lamp_count; i++) {
        hg_heading way = toward(ITEM(lamps, 2 * i), place);
        float cosine = cosine_between(normal, way);
        float intensity = cosine > 0.0 ? lamp_intensity(ITEM(lamps, 2 * i + 1).x, way) : 0.0;
        diffuse += intensity * cosine;
        glint += intensity * pow(clamp(mirror_cosine(normal, way, sight), 1e-20, 1.0), gloss.z);
    }

    vec3 colour;
    for (int c = 0; c < 3; c++)
        colour[c] = lit_colour(spot.colour[c], gloss.x, diffuse, gloss.y * glint);
    return clamp(colour, 0.0, 1.0);
}

/* It serves for the flat shader too, whose faces have one place and one normal. */
vec3 shade_phong(Spot spot)
{
    return lit_at(spot, corner_weights(spot.facing, spot.point, vec2(0.0)));
}

vec3 shade_gouraud(Spot spot)
{
    mat3 corners = mat3(1.0);
    for (int k = 0; k < 3; k++)
        corners[k] = lit_at(spot, corners[k]);
    return corners * corner_weights(spot.facing, spot.point, vec2(0.0));
}

float cosine_at(Spot spot, vec2 aside)
{
    vec3 weights = corner_weights(spot.facing, spot.point, aside);
    hg_heading normal = heading(spot.normals * weights);
    float sum = -1.0;
    for (int i = 0; i < lamp_count; i++) {
        float strength = ITEM(lamps, 2 * i + 1).x;
        if (strength > 0.0)
            sum = add_cosine(sum, normal, toward(ITEM(lamps, 2 * i), spot.facing.places * weights), strength);
    }
    return sum;
}

/* A tone has two rows: its level and its end, and the sum before it and its start. Returns the first of them. */
int tone_at(ivec2 table, float light)
{
    int at = table.x;
    for (int left = table.y; left > 1; left -= left / 2)
        at += ITEM(tones, 2 * (at + left / 2 - 1)).w <= light ? left / 2 : 0;
    return 2 * at;
}

vec3 sum_up_to(int tone, float light)
{
    vec3 level = ITEM(tones, tone).rgb;
    vec4 sum = ITEM(tones, tone + 1);
    for (int c = 0; c < 3; c++)
        sum[c] = tone_sum(sum[c], level[c], sum.w, light);
    return sum.rgb;
}

vec3 shade_toon(Spot spot)
{
    float light = cosine_at(spot, vec2(0.0));
    vec4 around;
    vec2 aside = vec2(0.0, probe_step);
    for (int i = 0; i < 4; i++, aside = vec2(aside.y, -aside.x))
        around[i] = cosine_at(spot, aside);
    float spread = cosine_spread(light, around.x, around.y, around.z, around.w, probe_step);

    ivec2 table = ivec2(ITEM(materials, spot.finish + TABLE).xy); /* its first tone, and their number */
    vec2 ends = light + vec2(-0.5, 0.5) * spread;
    int first = tone_at(table, ends.x);
    int last = tone_at(table, ends.y);
    if (first == last || spread_is_slight(spread))
        return spot.colour * ITEM(tones, tone_at(table, light)).rgb;
    return spot.colour * (sum_up_to(last, ends.y) - sum_up_to(first, ends.x)) / (ends.y - ends.x);
}

vec3 shade_matte(Spot spot)
{
    vec4 warm = ITEM(materials, spot.finish + WARM); /* and its factor */
    vec4 cool = ITEM(materials, spot.finish + COOL);
    float wrap = ITEM(materials, spot.finish + GLOSS).w;
    float cosine = cosine_at(spot, vec2(0.0));
    vec3 colour = spot.colour;
    for (int c = 0; c < 3; c++)
        colour[c] =
            matte_colour(matte_end(colour[c], warm[c], warm.w), matte_end(colour[c], cool[c], cool.w), cosine, wrap);
    return colour;
}

void main()
{
    Sample seen = take_sample_of_face();
    Facing facing = facing_of(seen.face);
    int finish = MATERIAL_ROWS * facing.part;
    vec4 side = ITEM(materials, finish + (facing.is_back ? BACK : FRONT)); /* its colour, and the shader */
    if (int(side.w) != shader)
        discard;

    mat3 rows;
    for (int k = 0; k < 3; k++)
        rows[k] = ITEM(normals, 3 * seen.face + k).xyz;
    result = vec4(SHADE(Spot(seen.centre, facing, transpose(rows), finish, side.rgb)), 1.0);
}
