/* Oklab, Björn Ottosson's colour space, in which distances are about as they look. x is lightness, from 0 to 1. */
#ifndef HG_PAINT_OKLAB_H
#define HG_PAINT_OKLAB_H

#include "base/srgb.h"

#include <cglm/struct/vec3.h>

static inline vec3s hg_oklab_from_linear(vec3s c)
{
    const float l = cbrtf(0.4122214708F * c.x + 0.5363325363F * c.y + 0.0514459929F * c.z);
    const float m = cbrtf(0.2119034982F * c.x + 0.6806995451F * c.y + 0.1073969566F * c.z);
    const float s = cbrtf(0.0883024619F * c.x + 0.2817188376F * c.y + 0.6299787005F * c.z);
    return (vec3s){{0.2104542553F * l + 0.7936177850F * m - 0.0040720468F * s,
                    1.9779984951F * l - 2.4285922050F * m + 0.4505937099F * s,
                    0.0259040371F * l + 0.7827717662F * m - 0.8086757660F * s}};
}

static inline vec3s hg_oklab_from_srgb(vec3s c)
{
    return hg_oklab_from_linear(
        (vec3s){{hg_linear_from_srgb(c.x), hg_linear_from_srgb(c.y), hg_linear_from_srgb(c.z)}});
}

/* Stray light, which hides the differences among blacks. Without it, their noise would count as strong contrast. */
#define HG_FLARE 0.008F

static inline vec3s hg_oklab_with_flare(vec3s linear)
{
    return hg_oklab_from_linear(glms_vec3_adds(linear, HG_FLARE));
}

/* The reverse, cut to what sRGB has. */
static inline vec3s hg_srgb_without_flare(vec3s c)
{
    const double l = pow(c.x + 0.3963377774 * c.y + 0.2158037573 * c.z, 3);
    const double m = pow(c.x - 0.1055613458 * c.y - 0.0638541728 * c.z, 3);
    const double s = pow(c.x - 0.0894841775 * c.y - 1.2914855480 * c.z, 3);
    return (vec3s){{hg_srgb_from_linear(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s - HG_FLARE),
                    hg_srgb_from_linear(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s - HG_FLARE),
                    hg_srgb_from_linear(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s - HG_FLARE)}};
}

#endif
