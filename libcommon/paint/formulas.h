/* The shading formulas of shaders/, as C functions. */
#ifndef HG_PAINT_FORMULAS_H
#define HG_PAINT_FORMULAS_H

#include "base/geometry.h"
#include "base/parallel.h"

#define FORMULA HG_INLINE
#define clamp hg_clamp_float
#define floor floorf
#include "shaders/bokashi.glsl"
#include "shaders/meshshade.glsl"
#undef floor
#undef clamp
#undef FORMULA

#endif
