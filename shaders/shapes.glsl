/* For the vertex shader of a shape of gl/shapes.h. */

uniform sampler2D records;
uniform usampler2D record_numbers;

/* The place of this vertex's shape among the records. */
int shape_number()
{
    return int(ITEM(record_numbers, rectangle_number()).x);
}
