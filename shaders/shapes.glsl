/* For the vertex shader of a shape of gl/shapes.h. */

uniform sampler2D records;
uniform usampler2D record_numbers;
uniform int record_length;

/* A row of the record of this vertex's shape. */
vec4 record(int row)
{
    return ITEM(records, int(ITEM(record_numbers, rectangle_number()).x) * record_length + row);
}
