/* A model's own colour at a point, in the subset that C and GLSL share. It is included as bokashi.glsl is. */

/* A texture coordinate, brought within 0 to 1. `wrap` is an enum hg_wrap. */
FORMULA float wrapped(float place, float wrap)
{
    float within = place - floor(place);
    float mirrored = 1.0F - abs(2.0F * (0.5F * place - floor(0.5F * place)) - 1.0F);
    return wrap < 0.5F ? within : (wrap < 1.5F ? clamp(place, 0.0F, 1.0F) : mirrored);
}

/*
 * A pixel covers an ellipse of the texture, whose axes are `longer` and `shorter` texels. It is sampled a few times
 * along the longer one, at a level that is this many texels wide. Mixing two levels blurs, so they are taken finer.
 */
FORMULA float sample_width(float longer, float shorter)
{
    return max(0.75F * max(shorter, 0.25F * longer), 1.0F);
}

FORMULA float sample_count_for(float longer, float width)
{
    return longer < 1.5F * width ? 1.0F : (longer < 2.75F * width ? 2.0F : 4.0F);
}

/* Where one of those samples lies, as a share of the longer axis. */
FORMULA float sample_offset(float number, float count, float longer, float width)
{
    return count > 1.0F ? (number / (count - 1.0F) - 0.5F) * (1.0F - width / longer) : 0.0F;
}

/* Between two texels that are squares, the share of the second. The step is one pixel wide, which is `reach` texels. */
FORMULA float sharpened(float share, float reach)
{
    return clamp((share - 0.5F) / clamp(reach, 1e-4F, 1.0F) + 0.5F, 0.0F, 1.0F);
}

/* The product in linear light of two sRGB values, which are a power of it, less a constant. */
FORMULA float tinted(float colour, float tint)
{
    return max((colour + 0.055F) * (tint + 0.055F) / 1.055F - 0.055F, 0.0F);
}

/* sRGB from linear light, to within 1/255. Two roots cost far less than a power. */
FORMULA float encoded(float linear)
{
    float root = sqrt(linear);
    float curve = 0.83491F * root + 0.29791F * sqrt(root) - 0.05599F * linear - 0.07683F;
    return linear < 0.0031308F ? 12.92F * linear : curve;
}
