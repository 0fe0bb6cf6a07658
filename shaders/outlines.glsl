/*
 * The face at each sample of the pixels on outlines. A fragment is one sample, and tries the triangles that touch its
 * pixel, as hg_scan_sample does. See raster/gl_outlines.c.
 */

uniform usampler2D touches;
uniform usampler2D touch_starts, touch_numbers; /* those of each pixel, in the order of drawing */
uniform vec2 offsets[SAMPLES];
uniform int row_length, pixel_count;
uniform float tie;

layout(location = 0) out vec4 face_bits;
layout(location = 1) out vec4 nearness_bits;

void main()
{
    int number = picture_pixel().y * row_length + picture_pixel().x;
    int pixel = min(number / SAMPLES, pixel_count - 1);
    vec2 offset = offsets[number % SAMPLES];
    uint face = 0U;
    float nearness = 0.0;

    uint end = ITEM(touch_starts, pixel + 1).x;
    for (uint i = ITEM(touch_starts, pixel).x; i < end; i++) {
        hg_touch_record touch = load_touch(touches, int(ITEM(touch_numbers, i).x));
        vec4 values = touch.at_centre + touch.per_x * offset.x + touch.per_y * offset.y;
        float kept = clamp(values.w, touch.least, touch.most);
        if (min(values.x, min(values.y, values.z)) >= 0.0 && kept > nearness * tie) {
            nearness = kept;
            face = touch.face;
        }
    }
    face_bits = word_as_colour(face);
    nearness_bits = word_as_colour(floatBitsToUint(nearness));
}
