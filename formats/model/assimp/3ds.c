#include "formats/model/assimp/3ds.h"

#include <string.h>

enum { MAIN = 0x4d4d, EDITOR = 0x3d3d, OBJECT = 0x4000, MESH = 0x4100, CAMERA = 0x4700, HEADER_SIZE = 6 };

/* Degrees across the picture, times the lens in millimetres. The picture is 4 by 3. */
static const double lens_constant = 2400;

struct chunk_span {
    const uint8_t *data;
    size_t size;
};

struct stored_camera {
    float eye[3], target[3];
    float roll; /* degrees */
    float lens; /* millimetres */
};

static struct chunk_span skip(struct chunk_span span, size_t count)
{
    count = HG_MIN(count, span.size);
    return (struct chunk_span){span.data + count, span.size - count};
}

/* Finds the next chunk with this tag, and moves `rest` past it. */
static bool next_chunk(struct chunk_span *rest, uint16_t wanted, struct chunk_span *body)
{
    while (rest->size >= HEADER_SIZE) {
        uint16_t tag = 0;
        uint32_t size = 0;
        memcpy(&tag, rest->data, sizeof tag);
        memcpy(&size, rest->data + sizeof tag, sizeof size);

        *body = skip((struct chunk_span){rest->data, HG_MIN(size, rest->size)}, HEADER_SIZE);
        *rest = skip(*rest, HEADER_SIZE + body->size);
        if (tag == wanted)
            return true;
    }
    return false;
}

static struct hg_view view_of(const struct stored_camera *camera)
{
    const struct hg_vec3 eye = {camera->eye[0], camera->eye[1], camera->eye[2]};
    const struct hg_vec3 target = {camera->target[0], camera->target[1], camera->target[2]};
    const struct hg_vec3 forward = hg_normalize(hg_sub(target, eye));
    const struct hg_vec3 up = fabs(forward.z) < 0.9999 ? (struct hg_vec3){0, 0, 1} : (struct hg_vec3){0, 1, 0};
    const double across = camera->lens > 0 ? hg_clamp(lens_constant / camera->lens, 1, 170) : 45;
    return (struct hg_view){.eye = eye,
                            .target = target,
                            .up = hg_rotate(up, forward, camera->roll * HG_DEGREE),
                            .fov = 2 * atan(tan(across * HG_DEGREE / 2) * 3 / 4) / HG_DEGREE};
}

/* Finds the object that comes after `index` others of its kind. Returns its name, or NULL. */
static const char *find_object(const struct hg_file *file, uint16_t kind, size_t index, struct chunk_span *body)
{
    struct chunk_span rest = {file->bytes.items, file->bytes.count};
    struct chunk_span whole;
    struct chunk_span editor;
    if (!next_chunk(&rest, MAIN, &whole) || !next_chunk(&whole, EDITOR, &editor))
        return NULL;

    for (struct chunk_span object; next_chunk(&editor, OBJECT, &object);) {
        const char *name = (const char *)object.data;
        struct chunk_span after_name = skip(object, strnlen(name, object.size) + 1);
        if (next_chunk(&after_name, kind, body) && index-- == 0)
            return name;
    }
    return NULL;
}

bool hg_3ds_camera(const struct hg_file *file, size_t index, struct hg_view *view)
{
    struct chunk_span body;
    struct stored_camera camera;
    if (!find_object(file, CAMERA, index, &body) || body.size < sizeof camera)
        return false;
    memcpy(&camera, body.data, sizeof camera);
    *view = view_of(&camera);
    return true;
}

const char *hg_3ds_mesh_name(const struct hg_file *file, size_t index)
{
    struct chunk_span body;
    return find_object(file, MESH, index, &body);
}
