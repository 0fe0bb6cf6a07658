#include "fold/pose/crease_list.h"

#include "fold/pose/hinge.h"

/* Six figures of the sheet's own size, so that rounding does not show as 1e-14. */
static const char *point_text(struct hg_vec2 point, double scale, struct hg_arena *arena)
{
    const double unit = scale > 0 ? pow(10, floor(log10(scale)) - 4) : 1;
    return hg_arena_format(arena, "%g,%g", round(point.x / unit) * unit + 0.0, round(point.y / unit) * unit + 0.0);
}

static void list_crease(const struct hg_springs *springs, const struct hg_bend *bend, const uint32_t *pieces,
                        struct hg_arena *arena, struct hg_bytes *text)
{
    size_t faces[2] = {0, 0};
    const struct hg_facet *facets = springs->facets.items;
    for (size_t i = 0; i < springs->facets.count; i++)
        for (int hand = 0; hand < 2; hand++)
            faces[hand] +=
                pieces[i] == pieces[bend->facets[hand]] && (i == 0 || facets[i].polygon != facets[i - 1].polygon);

    const struct hg_vec2 from = springs->points[bend->vertices[0]];
    const struct hg_vec2 to = springs->points[bend->vertices[1]];
    const double scale = fmax(hg_length2(from), hg_length2(to));
    const char *kind = bend->angle > 0 ? "valley" : "mountain";
    hg_bytes_format(arena, text, "%-10s %-8s %5.0f  %-20s %-20s ",
                    hg_arena_format(arena, "%u-%u", bend->vertices[0], bend->vertices[1]),
                    fabs(bend->angle) > HG_FLAT_TOLERANCE ? kind : "flat", fabs(bend->angle) / HG_DEGREE,
                    point_text(from, scale, arena), point_text(to, scale, arena));
    if (pieces[bend->facets[0]] == pieces[bend->facets[1]])
        hg_bytes_format(arena, text, "%5s %5s\n", "-", "-");
    else
        hg_bytes_format(arena, text, "%5zu %5zu\n", faces[0], faces[1]);
}

static void list_sheet(const struct hg_springs *springs, struct hg_arena *arena, struct hg_bytes *text)
{
    uint32_t *pieces = HG_NEW(arena, uint32_t, springs->facets.count);
    hg_bytes_format(arena, text, "%-10s %-8s %5s  %-20s %-20s %5s %5s\n", "crease", "kind", "angle", "from", "to",
                    "left", "right");
    for (size_t i = 0; i < springs->bends.count && !arena->failed; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        if (bend->is_crease) {
            hg_cut_along(springs, bend, pieces);
            list_crease(springs, bend, pieces, arena, text);
        }
    }
}

bool hg_creases_list(const struct hg_context *context, struct hg_bytes *text, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const struct hg_buckets paper = hg_paper_triangles(scene, context->memory);
    for (size_t object = 0; object < scene->object_count && !context->memory->failed; object++) {
        const struct hg_bucket triangles = hg_buckets_get(&paper, object);
        struct hg_springs springs;
        if (triangles.count == 0)
            continue;
        if (!hg_springs_make(scene, triangles, context->memory, &springs, error))
            return false;
        if (scene->object_count > 1)
            hg_bytes_format(context->memory, text, "%s[%s]\n", text->count ? "\n" : "", scene->objects[object].name);
        list_sheet(&springs, context->memory, text);
    }
    return hg_arena_ok(context->memory, error) &&
           (text->count > 0 || hg_fail(error, "the stream has no paper; start the pipe with oripa2mesh"));
}
