/* What every shader starts with. Rows run from the top, here as in memory, so nothing is ever turned over. */

precision highp float;
precision highp int;
precision highp sampler2D;
precision highp usampler2D;

#define FORMULA
#define WIDE float
#define NARROW(x) (x)
#define AS_FLOAT(x) float(x)
#define AS_CELL(x) uint(int(x))
#define uint32_t uint
#define vec2s vec2
#define vec3s vec3
#define hg_gl_row vec4

/* An array lies in the rows of a texture. */
ivec2 item_place(int index)
{
    return ivec2(index & ((1 << ARRAY_ROW_BITS) - 1), index >> ARRAY_ROW_BITS);
}

#define ITEM(array, index) texelFetch(array, item_place(int(index)), 0)

/* The part of the picture that is being drawn: left, top, width and height. */
uniform ivec4 tile;

/* A number as an HG_GL_RGBA pixel, which is read back as a uint32_t. */
vec4 word_as_colour(uint word)
{
    return vec4((uvec4(word) >> uvec4(0, 8, 16, 24)) & 255U) / 255.0;
}

#ifdef VERTEX
/* gl_Position for a point of the picture, in pixels. */
vec4 tile_position(vec2 point)
{
    return vec4(2.0 * (point - vec2(tile.xy)) / vec2(tile.zw) - 1.0, 0.0, 1.0);
}

/* A rectangle is two triangles. These give its number, and this vertex's corner of it, from (0, 0) to (1, 1). */
int rectangle_number()
{
    return gl_VertexID / 6;
}

vec2 rectangle_corner()
{
    return vec2((ivec2(0x1A, 0x34) >> (gl_VertexID % 6)) & 1);
}
#else
/* The fragment's pixel, in the tile and in the picture. */
ivec2 tile_pixel()
{
    return ivec2(gl_FragCoord.xy);
}

ivec2 picture_pixel()
{
    return tile.xy + tile_pixel();
}
#endif
