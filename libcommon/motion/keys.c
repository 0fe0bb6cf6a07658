#include "motion/keys.h"

enum { WIDEST = 4 };

/* The last key that is not after the time, or else the first. */
static size_t key_at(const float *times, size_t count, double seconds)
{
    size_t at = 0;
    for (size_t left = count; left > 1; left -= left / 2)
        at += times[at + left / 2] <= seconds ? left / 2 : 0;
    return at;
}

/* The shares of two unit quaternions at a point of the shorter arc between them. */
static void slerp_shares(const float *from, const float *to, double t, double shares[2])
{
    double cosine = 0;
    for (int c = 0; c < WIDEST; c++)
        cosine += (double)from[c] * to[c];

    const double angle = acos(fmin(fabs(cosine), 1));
    const bool is_slight = angle < 1e-6;
    shares[0] = is_slight ? 1 - t : sin((1 - t) * angle) / sin(angle);
    shares[1] = copysign(is_slight ? t : sin(t * angle) / sin(angle), cosine);
}

static void sample_channel(const struct hg_rig *rig, const struct hg_channel *channel, double seconds,
                           double value[WIDEST])
{
    const float *times = rig->times.items + channel->first_time;
    const size_t width = hg_property_width(channel->property);
    const bool is_cubic = channel->interpolation == HG_KEYS_CUBIC;
    const size_t stride = is_cubic ? 3 * width : width;

    /* A time is rounded as the keys' were, so that a frame which falls on a step takes it. */
    const size_t key = key_at(times, channel->key_count, (float)seconds);
    const float *from = rig->values.items + channel->first_value + key * stride + (is_cubic ? width : 0);
    const double span = key + 1 < channel->key_count ? (double)times[key + 1] - times[key] : 0;
    if (channel->interpolation == HG_KEYS_STEP || !(span > 0) || seconds <= times[key]) {
        for (size_t c = 0; c < width; c++)
            value[c] = from[c];
        return;
    }

    const float *to = from + stride;
    const double t = (seconds - times[key]) / span;
    double shares[2] = {1 - t, t};
    if (is_cubic) {
        shares[1] = t * t * (3 - 2 * t);
        shares[0] = 1 - shares[1];
    } else if (channel->property == HG_ROTATION) {
        slerp_shares(from, to, t, shares);
    }
    for (size_t c = 0; c < width; c++) {
        value[c] = shares[0] * from[c] + shares[1] * to[c];
        if (is_cubic)
            value[c] += span * t * (1 - t) * ((1 - t) * from[width + c] - t * from[2 * width + c]);
    }
}

void hg_animation_sample(const struct hg_rig *rig, const struct hg_animation *animation, double seconds,
                         const struct hg_rig_state *state)
{
    for (size_t i = animation->channels[0]; i < animation->channels[1]; i++) {
        const struct hg_channel *channel = &rig->channels.items[i];
        double value[WIDEST] = {0};
        sample_channel(rig, channel, seconds, value);

        const struct hg_vec3 vector = {value[0], value[1], value[2]};
        if (channel->property == HG_MORPH_WEIGHT)
            state->target_weights[channel->target] = (float)hg_clamp(value[0], -HG_MAX_COORDINATE, HG_MAX_COORDINATE);
        else if (channel->property == HG_ROTATION)
            state->nodes[channel->target].rotation = (struct hg_quaternion){value[0], value[1], value[2], value[3]};
        else if (channel->property == HG_SCALE)
            state->nodes[channel->target].scale = vector;
        else
            state->nodes[channel->target].translation = vector;
    }
}
