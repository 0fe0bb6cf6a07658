/* The shading formulas of shaders/, as C functions. */
#ifndef HG_PAINT_FORMULAS_H
#define HG_PAINT_FORMULAS_H

#include "base/parallel.h"

#include <math.h>

/* NaN becomes `low`. */
HG_INLINE float hg_clamp_float(float value, float low, float high)
{
    const float raised = value > low ? value : low;
    return raised < high ? raised : high;
}

#define FORMULA HG_INLINE
#define clamp hg_clamp_float
#define floor floorf
#include "shaders/bokashi.glsl"
#undef floor
#undef clamp
#undef FORMULA

#endif
