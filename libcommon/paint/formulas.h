/* The shading formulas of shaders/, as C functions. */
#ifndef HG_PAINT_FORMULAS_H
#define HG_PAINT_FORMULAS_H

#include "base/noise.h"
#include "base/parallel.h"

/* GLSL names a struct without the keyword. */
typedef struct hg_heading hg_heading;
typedef struct hg_bank hg_bank;
typedef struct hg_piece_end hg_piece_end;
typedef struct hg_piece_cut hg_piece_cut;

#define FORMULA HG_INLINE
#define WIDE double
#define NARROW(x) ((float)(x))
#define AS_CELL(x) ((uint32_t)(int32_t)(x))
#define abs(x) _Generic((x), float : fabsf, double : fabs)(x)
#define clamp(x, low, high) _Generic((x), float : hg_clamp_float, double : hg_clamp)(x, low, high)
#define floor(x) _Generic((x), float : floorf, double : floor)(x)
#define max HG_MAX
#define min HG_MIN
#define smoothstep(from, to, x) hg_ease(((x) - (from)) / ((to) - (from)))
#define sqrt sqrtf
#include "shaders/noise.glsl"

#include "shaders/albedo.glsl"
#include "shaders/blending.glsl"
#include "shaders/bokashi.glsl"
#include "shaders/meshshade.glsl"
#include "shaders/tones.glsl"
#undef sqrt
#undef smoothstep
#undef min
#undef max
#undef floor
#undef clamp
#undef abs
#undef AS_CELL
#undef NARROW
#undef WIDE
#undef FORMULA

#endif
