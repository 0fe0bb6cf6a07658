#include "formats/model/gltf/document.h"

#include <stdarg.h>

void hg_gltf_fail(struct hg_gltf *gltf, const char *format, ...)
{
    char cause[HG_MESSAGE_SIZE / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (gltf->ok)
        hg_error_set(gltf->error, HG_FAILED, "%s%s%s", gltf->place, *gltf->place ? ": " : "", cause);
    gltf->ok = false;
}

bool hg_gltf_check(struct hg_gltf *gltf, bool succeeded)
{
    gltf->ok = gltf->ok && succeeded && hg_arena_ok(gltf->scratch, gltf->error) &&
               hg_arena_ok(gltf->import->builder->arena, gltf->error);
    return gltf->ok;
}

void hg_gltf_enter(struct hg_gltf *gltf, const char *array, size_t index)
{
    snprintf(gltf->place, sizeof gltf->place, "%s[%zu]", array, index);
}

/* The lights are the one list that an extension holds. */
static const json_t *array_named(const struct hg_gltf *gltf, const char *array)
{
    const json_t *own = json_object_get(gltf->root, array);
    return own ? own : json_object_get(hg_gltf_extension(gltf->root, "KHR_lights_punctual"), array);
}

size_t hg_gltf_count(const struct hg_gltf *gltf, const char *array)
{
    return json_array_size(array_named(gltf, array));
}

const json_t *hg_gltf_item(const struct hg_gltf *gltf, const char *array, size_t index)
{
    return json_array_get(array_named(gltf, array), index);
}

static bool is_whole_below(const json_t *value, double limit)
{
    const double number = json_number_value(value);
    return json_is_number(value) && number >= 0 && number < limit && number == floor(number);
}

uint32_t hg_gltf_index(struct hg_gltf *gltf, const json_t *value, const char *array)
{
    const size_t count = hg_gltf_count(gltf, array);
    if (value && !is_whole_below(value, (double)count))
        hg_gltf_fail(gltf, "names one of the %s that is not there; the file has %zu, so export it again", array, count);
    return value && gltf->ok ? (uint32_t)json_number_value(value) : HG_NONE;
}

const json_t *hg_gltf_follow(struct hg_gltf *gltf, const json_t *object, const char *key, const char *array)
{
    return hg_gltf_item(gltf, array, hg_gltf_index(gltf, json_object_get(object, key), array));
}

static bool is_usable(const json_t *value)
{
    return json_is_number(value) && fabs(json_number_value(value)) <= HG_MAX_COORDINATE;
}

double hg_gltf_number(struct hg_gltf *gltf, const json_t *object, const char *key, double otherwise)
{
    const json_t *value = json_object_get(object, key);
    if (value && !is_usable(value))
        hg_gltf_fail(gltf, "'%s' is not a number within 1e30; export the model again", key);
    return is_usable(value) ? json_number_value(value) : otherwise;
}

size_t hg_gltf_size(struct hg_gltf *gltf, const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    if (value && !is_whole_below(value, (double)HG_MAX_INPUT_SIZE))
        hg_gltf_fail(gltf, "'%s' is not a whole number from 0 to 2^34; export the model again", key);
    return gltf->ok ? (size_t)json_number_value(value) : 0;
}

const char *hg_gltf_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

bool hg_gltf_numbers(struct hg_gltf *gltf, const json_t *object, const char *key, double *numbers, size_t count)
{
    const json_t *array = json_object_get(object, key);
    bool are_usable = json_array_size(array) == count;
    for (size_t i = 0; are_usable && i < count; i++)
        are_usable = is_usable(json_array_get(array, i));
    for (size_t i = 0; are_usable && i < count; i++)
        numbers[i] = json_number_value(json_array_get(array, i));
    if (array && !are_usable)
        hg_gltf_fail(gltf, "'%s' is not %zu numbers within 1e30; export the model again", key, count);
    return are_usable;
}

const json_t *hg_gltf_extension(const json_t *object, const char *name)
{
    return json_object_get(json_object_get(object, "extensions"), name);
}
