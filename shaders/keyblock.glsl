/* Prints the block that strips.glsl has cut. */

uniform sampler2D plate, under, veil;
uniform sampler2D inks; /* of each object */
uniform bool has_veil;
uniform vec4 window;
uniform float cells; /* of the substrate's tooth, in a pixel */

out vec4 result;

void main()
{
    vec4 cut = texelFetch(plate, tile_pixel(), 0);
    result = texelFetch(under, tile_pixel(), 0);
    if (cut.x == 0.0)
        return;

    ivec3 object = ivec3(cut.yzw * 255.0 + 0.5);
    hg_ink_record ink = load_ink(inks, object.x | object.y << 8 | object.z << 16);
    vec2 pixel = vec2(picture_pixel());
    float opacity = cut.x * within_window(pixel.x, window.x, window.z) * within_window(pixel.y, window.y, window.w) *
                    ink_taken(ink.grain, (pixel.x + 0.5) * cells, (pixel.y + 0.5) * cells);
    if (has_veil)
        opacity *= texelFetch(veil, tile_pixel(), 0).x;

    float showing = result.a * (1.0 - opacity);
    if (opacity + showing <= 0.0)
        return;
    vec3 colour = result.rgb; /* GLSL ES lets no variable index an output */
    for (int c = 0; c < 3; c++)
        colour[c] = inked_over(ink.colour[c], opacity, colour[c], showing);
    result = vec4(colour, opacity + showing);
}
