/* hg_noise_2d of base/noise.h. It follows hash.glsl. */

float noise_along_row(uint seed, uint cell, float weight)
{
    vec2 ends = vec2(uvec2(hg_hash(seed, cell), hg_hash(seed, cell + 1U)) >> 8) / 8388608.0 - 1.0;
    return mix(ends.x, ends.y, weight);
}

float hg_noise_2d(uint seed, float x, float y)
{
    vec2 corner = floor(vec2(x, y));
    uvec2 cell = uvec2(ivec2(corner));
    vec2 weight = smoothstep(0.0, 1.0, vec2(x, y) - corner);
    return mix(noise_along_row(hg_hash(seed, cell.y), cell.x, weight.x),
               noise_along_row(hg_hash(seed, cell.y + 1U), cell.x, weight.x), weight.y);
}
