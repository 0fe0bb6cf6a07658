/* The records of shaders/records.glsl, as C structs. */
#ifndef HG_GL_RECORDS_H
#define HG_GL_RECORDS_H

#include "gl/device.h"

#include <cglm/struct/vec3.h>

/* What a shader reads as a vec4. */
typedef struct hg_gl_row {
    float x, y, z, w;
} hg_gl_row;

#include "shaders/records.glsl"

/* Gives the device an array of records of floats. If they are NULL for lack of memory, it gets none. */
#define HG_GL_PUT_RECORDS(gl, name, records, count) \
    hg_gl_put_array(gl, name, HG_GL_VEC4, records, (records) ? (count) * (sizeof *(records) / sizeof(hg_gl_row)) : 0)

#endif
