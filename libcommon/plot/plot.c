#include "plot/plot.h"

#include "lines/inking/dashes.h"
#include "lines/inking/strips.h"
#include "plot/tidy.h"
#include "plot/tour.h"

/* In millimetres. */
static const double usual_merge = 0.1;
static const double usual_simplify = 0.05;

/* The drawing in pixels, cut to the window. */
struct sketch {
    struct hg_pen_lines lines;
    struct hg_extent bounds;
    const struct hg_pen **pens; /* of each layer */
};

static void add_stroke(const struct hg_plot_source *source, size_t stroke, struct sketch *sketch,
                       struct hg_arena *arena)
{
    const struct hg_strokes *strokes = source->strokes;
    const struct hg_pen_rack *rack = source->rack;
    const uint32_t object = strokes->objects[stroke];
    for (size_t i = strokes->offsets[stroke] + 1; i < strokes->offsets[stroke + 1]; i++) {
        struct hg_pen_line line = {
            .ends = {{strokes->points[i - 1].x, strokes->points[i - 1].y},
                     {strokes->points[i].x, strokes->points[i].y}},
            .layer = hg_pen_rack_layer(rack, object, hg_strokes_look(strokes, i)),
            .is_hidden = strokes->kinds[i] & HG_HIDDEN,
        };
        if (!hg_extent_clip(source->window, line.ends) || hg_same_point(line.ends[0], line.ends[1]))
            continue;

        HG_PUSH(arena, &sketch->lines, line);
        hg_extent_include(&sketch->bounds, line.ends[0]);
        hg_extent_include(&sketch->bounds, line.ends[1]);
        if (!sketch->pens[line.layer])
            sketch->pens[line.layer] = &rack->pens.items[hg_pen_rack_pen(rack, object, hg_strokes_look(strokes, i))];
    }
}

static struct sketch make_sketch(const struct hg_plot_source *source, struct hg_arena *arena)
{
    const struct hg_strokes *strokes = source->strokes;
    struct sketch sketch = {.bounds = HG_EMPTY_EXTENT};
    sketch.pens = HG_NEW(arena, const struct hg_pen *, source->rack->layer_count);
    for (size_t i = 0; sketch.pens && i < strokes->count; i++)
        if (hg_stroke_is_drawn(hg_strokes_polyline(strokes, i),
                               &source->brushes[hg_stroke_brush(strokes, i, source->brushes)], source->camera))
            add_stroke(source, i, &sketch, arena);
    return sketch;
}

static struct hg_page_layout place_sketch(const struct hg_plot_source *source, const struct sketch *sketch)
{
    return hg_plot_place(source->settings, source->camera, sketch->bounds, source->is_animated);
}

static void warn_if_cut(const struct sketch *sketch, struct hg_page_layout placement, const struct hg_error *error)
{
    const struct hg_vec2 low = hg_add2(hg_scale2(sketch->bounds.low, placement.scale), placement.offset);
    const struct hg_vec2 high = hg_add2(hg_scale2(sketch->bounds.high, placement.scale), placement.offset);
    const double excess = hg_distance2(low, hg_extent_nearest(placement.room, low)) +
                          hg_distance2(high, hg_extent_nearest(placement.room, high));
    if (sketch->lines.count && excess > usual_simplify)
        hg_warn(error,
                "the drawing is %.1f x %.1f mm, and is cut at the margins; give a larger --page or a smaller "
                "--page-scale",
                high.x - low.x, high.y - low.y);
}

/* Dashes have real lengths, so the scale is found before they are cut. */
static bool make_dashed_sketch(struct hg_plot_source source, struct hg_arena *arena, struct sketch *sketch,
                               struct hg_error *error)
{
    struct hg_strokes strokes = hg_strokes_cut_faint(source.strokes, arena);
    if (!hg_arena_ok(arena, error))
        return false;
    source.strokes = &strokes;
    *sketch = make_sketch(&source, arena);

    const struct hg_stroke_point *undashed = strokes.points;
    const double page_scale = source.settings->page.size.width > 0 ? place_sketch(&source, sketch).scale : 0;
    if (!hg_dash_strokes(&strokes, source.brushes, source.camera, page_scale, arena, error))
        return false;
    if (strokes.points != undashed)
        *sketch = make_sketch(&source, arena);
    return hg_arena_ok(arena, error);
}

/* From pixels to steps, within the room. */
static struct hg_pen_lines transfer(struct hg_pen_lines lines, const struct hg_page_layout *placement,
                                    struct hg_arena *arena)
{
    /* Inward to whole steps, so that rounding takes no point outside. */
    const double slack = 1e-6;
    const struct hg_vec2 low = hg_scale2(placement->room.low, HG_STEPS_PER_UNIT);
    const struct hg_vec2 high = hg_scale2(placement->room.high, HG_STEPS_PER_UNIT);
    const struct hg_extent room = {{ceil(low.x - slack), ceil(low.y - slack)},
                                   {floor(high.x + slack), floor(high.y + slack)}};

    struct hg_pen_lines placed = {0};
    for (size_t i = 0; i < lines.count; i++) {
        struct hg_pen_line line = lines.items[i];
        for (int end = 0; end < 2; end++) {
            const struct hg_vec2 on_page = hg_add2(hg_scale2(line.ends[end], placement->scale), placement->offset);
            const struct hg_vec2 point = hg_scale2(on_page, HG_STEPS_PER_UNIT);

            /* The outline of a fitted drawing may run along the rim, a hair outside it. */
            const struct hg_vec2 inside = hg_extent_nearest(room, point);
            line.ends[end] = hg_distance2(point, inside) < 2 ? inside : point;
        }
        if (hg_extent_clip(room, line.ends))
            hg_pen_lines_add(&placed, line, arena);
    }
    return placed;
}

static struct hg_tolerances find_tolerances(const struct hg_plot_settings *settings, double mm_per_unit)
{
    const double steps_per_mm = HG_STEPS_PER_UNIT / mm_per_unit;
    const double merge = hg_given(settings->merge) ? settings->merge : usual_merge;
    const double simplify = hg_given(settings->simplify) ? settings->simplify : usual_simplify;

    /* Rounding to steps has used up some of the tolerance. */
    return (struct hg_tolerances){merge * steps_per_mm, fmax(simplify * steps_per_mm - 1, 0)};
}

static struct hg_plot_figures measure(const struct hg_plot *plot)
{
    const double step = plot->mm_per_unit / HG_STEPS_PER_UNIT;
    struct hg_plot_figures figures = {0};
    struct hg_vec2 pen = {0, 0};
    for (size_t layer = 0; layer < plot->layers.count; layer++) {
        const struct hg_pen_paths paths = plot->layers.items[layer].paths;
        for (size_t p = 0; p < paths.count; p++) {
            const struct hg_pen_path path = paths.items[p];
            figures.travel += figures.lifts ? step * hg_distance2(pen, path.points[0]) : 0;
            for (size_t i = 1; i < path.count; i++)
                figures.ink += step * hg_distance2(path.points[i - 1], path.points[i]);
            pen = hg_pen_path_end(path);
            figures.lifts++;
        }
    }
    return figures;
}

/* Each layer starts from where the one before has ended. Returns false if memory runs out. */
static bool sort_layers(struct hg_plot *plot)
{
    struct hg_vec2 pen = {0, 0};
    for (size_t layer = 0; layer < plot->layers.count; layer++) {
        const struct hg_pen_paths paths = plot->layers.items[layer].paths;
        if (!hg_tour_order(paths, layer ? &pen : NULL))
            return false;
        pen = hg_pen_path_end(paths.items[paths.count - 1]);
    }
    return true;
}

bool hg_plot_check_camera(const struct hg_plot_settings *settings, const struct hg_camera *camera,
                          struct hg_error *error)
{
    if (hg_given(settings->scale) && !hg_given(hg_plot_scale(settings)))
        return hg_fail_usage(error, "the model does not say what its unit is; add --model-unit, like 1mm or 1in");
    return camera->parallel || !hg_given(settings->scale) || settings->page.size.width == 0 ||
           hg_fail_usage(error, "a view in perspective has no true scale; add --parallel, or leave out --page-scale");
}

bool hg_plot_make(const struct hg_plot_source *source, struct hg_arena *arena, struct hg_plot *plot,
                  struct hg_error *error)
{
    const struct hg_plot_settings *settings = source->settings;
    const bool has_page = settings->page.size.width > 0;
    struct sketch sketch;
    if (!hg_plot_check_camera(settings, source->camera, error) || !make_dashed_sketch(*source, arena, &sketch, error))
        return false;

    const struct hg_page_layout placement = place_sketch(source, &sketch);
    if (has_page)
        warn_if_cut(&sketch, placement, error);
    *plot =
        (struct hg_plot){.has_page = has_page, .size = placement.sheet, .mm_per_unit = has_page ? 1 : HG_MM_PER_PIXEL};
    const struct hg_pen_paths *paths =
        hg_tidy_lines(transfer(sketch.lines, &placement, arena), source->rack->layer_count,
                      find_tolerances(settings, plot->mm_per_unit), arena);
    for (uint32_t i = 0; i < source->rack->layer_count && !arena->failed; i++) {
        if (!paths[i].count)
            continue;
        const char *name = hg_pen_rack_layer_name(source->rack, i, arena);
        HG_PUSH(arena, &plot->layers, (struct hg_plot_layer){i + 1, name, *sketch.pens[i], paths[i]});
    }

    plot->unsorted_travel = measure(plot).travel;
    arena->failed |= settings->sort && !sort_layers(plot);
    plot->figures = measure(plot);
    return hg_arena_ok(arena, error);
}
