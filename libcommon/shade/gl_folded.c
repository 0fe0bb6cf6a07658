#include "shade/gl_folded.h"

static const struct hg_gl_program folded_program = {
    .fragment = HG_GL_PIECES("bokashi", "meshshade", "samples", "levels", "atlas", "folded")};

/* A point of the sheet, from a polygon's first corner and in about its size, so that floats are enough. */
static struct hg_vec2 near_polygon(const struct hg_paper *paper, uint32_t polygon, struct hg_vec2 point)
{
    const uint32_t first = paper->offsets[polygon];
    const struct hg_vec2 *corners = &paper->points[first];
    const double size = hg_distance2(corners[0], corners[(paper->offsets[polygon + 1] - first) / 2]);
    return hg_scale2(hg_sub2(point, corners[0]), size > 0 ? 1 / size : 1);
}

bool hg_gl_folded_prepare(struct hg_gl_folded *folded, const struct hg_context *context, struct hg_error *error)
{
    const struct hg_paper *paper = &context->scene->paper;
    struct hg_corner_record *corners = HG_NEW(context->memory, struct hg_corner_record, paper->corner_count);
    for (uint32_t polygon = 0; corners && polygon + 1 < paper->offset_count; polygon++)
        for (uint32_t i = paper->offsets[polygon]; i < paper->offsets[polygon + 1]; i++) {
            const struct hg_vec2 point = near_polygon(paper, polygon, paper->points[i]);
            corners[i] = (struct hg_corner_record){.point = {{(float)point.x, (float)point.y}},
                                                   .surplus = folded->shader->surplus[i]};
        }
    HG_GL_PUT_RECORDS(context->gl, "outline_corners", corners, paper->corner_count);

    for (size_t i = 0; i < context->scene->part_count; i++)
        for (int side = 0; side < 2; side++)
            hg_gl_atlas_add(&folded->atlas, folded->shader->sheets[i].sides[side].pattern, context->memory);
    return hg_arena_ok(context->memory, error) && hg_gl_atlas_put(&folded->atlas, context->gl, error);
}

static void set_corners(vec3s *x, vec3s *y, const struct hg_vec2 points[3])
{
    *x = (vec3s){{(float)points[0].x, (float)points[1].x, (float)points[2].x}};
    *y = (vec3s){{(float)points[0].y, (float)points[1].y, (float)points[2].y}};
}

static void describe_pattern(const struct hg_gl_folded *folded, const struct hg_paper_side *side,
                             const struct hg_vec2 points[3], struct hg_leaf_record *record)
{
    const struct hg_vec2 first = hg_side_tile_place(side, points[0]);
    struct hg_vec2 places[3];
    for (int k = 0; k < 3; k++)
        places[k] = hg_sub2(hg_side_tile_place(side, points[k]), (struct hg_vec2){floor(first.x), floor(first.y)});
    record->pattern_texture = (float)hg_gl_atlas_find(&folded->atlas, side->pattern);
    record->tile_aspect = (float)fabs(side->tiles.x / side->tiles.y);
    set_corners(&record->tile_x, &record->tile_y, places);
    record->pattern_ink = side->pattern_ink;
    record->keeps_colours = side->keeps_colours;
}

static struct hg_leaf_record describe_leaf(const struct hg_gl_folded *folded, const struct hg_leaf *leaf, uint32_t face)
{
    struct hg_leaf_record record = {.colour = leaf->side->colour,
                                    .glow = leaf->glow,
                                    .lights = leaf->lights,
                                    .is_shaded = 1,
                                    .pattern_texture = -1};
    if (!leaf->is_paper)
        return record;

    const struct hg_paper *paper = &folded->shader->scene->paper;
    const uint32_t polygon = folded->shader->scene->mesh.polygons[face];
    const struct hg_vec2 *points = folded->shader->points + (size_t)3 * face;
    struct hg_vec2 near[3];
    for (int k = 0; k < 3; k++)
        near[k] = near_polygon(paper, polygon, points[k]);
    set_corners(&record.sheet_x, &record.sheet_y, near);
    record.first_corner = (float)paper->offsets[polygon];
    record.corner_count = (float)(paper->offsets[polygon + 1] - paper->offsets[polygon]);
    record.facing = leaf->facing;
    record.weight = leaf->weight;
    if (leaf->side->pattern)
        describe_pattern(folded, leaf->side, points, &record);
    return record;
}

void hg_gl_folded_shade(const struct hg_gl_folded *folded, const struct hg_stacking *stacking,
                        const struct hg_lighting *lighting, struct hg_gl_samples *samples)
{
    struct hg_leaf_record *records = HG_NEW(&samples->memory, struct hg_leaf_record, samples->faces.count);
    bool any = false;
    for (size_t i = 0; records && i < samples->faces.count; i++) {
        const uint32_t face = samples->faces.items[i];
        if (folded->shaders[hg_scene_object_of(folded->shader->scene, face)] != HG_SHADER_PAPER)
            continue;
        const struct hg_leaf leaf = hg_folded_leaf(folded->shader, stacking, lighting, face);
        records[i] = describe_leaf(folded, &leaf, face);
        any = true;
    }
    if (!any)
        return;

    HG_GL_PUT_RECORDS(samples->gl, "leaves", records, samples->faces.count);
    hg_gl_use(samples->gl, &folded_program);
    hg_gl_samples_draw(samples);
}
