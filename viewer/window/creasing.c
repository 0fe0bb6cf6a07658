#include "viewer/window/creasing.h"

#include "viewer/window/canvas.h"

/* In the widget's pixels. */
static const double click_reach = 8;

enum { ARC_PIECES = 120 };

static void drop_sheets(struct hg_creasing *creasing)
{
    hg_arena_free(&creasing->memory);
    hg_loaded_release(creasing->loaded);
    creasing->loaded = NULL;
    memset(&creasing->sheets, 0, sizeof creasing->sheets);
}

void hg_creasing_free(struct hg_creasing *creasing)
{
    drop_sheets(creasing);
    g_free(creasing->object);
}

void hg_creasing_choose(struct hg_creasing *creasing, const char *object)
{
    if (g_strcmp0(object, creasing->object) == 0)
        return;
    g_free(creasing->object);
    creasing->object = g_strdup(object);
    creasing->has_axis = creasing->is_holding = false;
}

static void follow_picture(struct hg_creasing *creasing)
{
    const struct hg_picture *shown = creasing->viewer->shown;
    if (creasing->is_holding || !shown || shown->loaded == creasing->loaded)
        return;

    drop_sheets(creasing);
    creasing->loaded = hg_loaded_hold(shown->loaded);
    const struct hg_scene *scene = &shown->loaded->scene;
    const struct hg_buckets triangles = hg_paper_triangles(scene, &creasing->memory);
    for (uint32_t object = 0; object < scene->object_count && !creasing->memory.failed; object++) {
        struct hg_error ignored = {0};
        struct hg_posed_paper paper;
        if (hg_buckets_get(&triangles, object).count > 0 &&
            hg_paper_make(scene, shown->loaded->rest, object, &creasing->memory, &paper, &ignored))
            HG_PUSH(&creasing->memory, &creasing->sheets, paper);
    }
}

static const char *name_of(const struct hg_posed_paper *paper)
{
    return paper->scene->objects[paper->object].name;
}

static const struct hg_posed_paper *chosen_paper(struct hg_creasing *creasing)
{
    follow_picture(creasing);
    for (size_t i = 0; i < creasing->sheets.count; i++)
        if (g_strcmp0(name_of(&creasing->sheets.items[i]), creasing->object) == 0)
            return &creasing->sheets.items[i];
    return NULL;
}

/* HG_NONE if there is no axis, or if the pattern has changed and lacks it. */
static uint32_t axis_bend(const struct hg_creasing *creasing, const struct hg_posed_paper *paper)
{
    const struct hg_hinge_request request = {.place = {creasing->axis[0], creasing->axis[1]}};
    struct hg_error ignored = {0};
    struct hg_hinge hinge = {0};
    return paper && creasing->has_axis && hg_hinge_find(&paper->springs, &request, &hinge, &ignored) ? hinge.bend
                                                                                                     : HG_NONE;
}

static void set_axis(struct hg_creasing *creasing, const struct hg_posed_paper *paper, uint32_t bend)
{
    hg_creasing_choose(creasing, name_of(paper));
    creasing->has_axis = true;
    memcpy(creasing->axis, paper->springs.bends.items[bend].vertices, sizeof creasing->axis);
}

void hg_creasing_aim(struct hg_creasing *creasing, const struct hg_hinge_request *request)
{
    const struct hg_posed_paper *paper = chosen_paper(creasing);
    struct hg_error ignored = {0};
    struct hg_hinge hinge = {0};
    if (paper && hg_hinge_find(&paper->springs, request, &hinge, &ignored))
        set_axis(creasing, paper, hinge.bend);
}

bool hg_creasing_press(struct hg_creasing *creasing, const struct hg_pointer *pointer)
{
    creasing->is_holding = false;
    const struct hg_posed_paper *paper = chosen_paper(creasing);
    const uint32_t crease = axis_bend(creasing, paper);
    struct hg_vec3 point;
    const uint32_t triangle = hg_viewer_pick(creasing->viewer, pointer->start, &point);
    if (crease == HG_NONE || triangle == HG_NONE ||
        !hg_paper_take_flap(paper, hg_creasing_keys(creasing), crease, triangle, point, &creasing->flap))
        return false;

    creasing->is_holding = true;
    creasing->opened = creasing->viewer->opened;
    return true;
}

void hg_creasing_drag(struct hg_creasing *creasing, const struct hg_pointer *pointer)
{
    struct hg_viewer *viewer = creasing->viewer;
    if (!creasing->is_holding || creasing->opened != viewer->opened)
        return;

    /* A point on the axis has no circle to follow the pointer on. */
    const struct hg_posed_paper *paper = chosen_paper(creasing);
    if (hg_length(creasing->flap.swing.arm) < HG_SLIVER * paper->springs.size)
        return;
    set_axis(creasing, paper, creasing->flap.hinge.bend);
    hg_swing_follow(&creasing->flap.swing, &viewer->shown->camera, pointer->place);
    hg_sheet_turn(hg_creasing_keys(creasing), &paper->springs, creasing->flap.hinge,
                  creasing->flap.degrees + creasing->flap.swing.angle / HG_DEGREE);
    hg_viewer_edited(viewer, "hinge");
}

static void click(struct hg_creasing *creasing, struct hg_vec2 place)
{
    const struct hg_picture *shown = creasing->viewer->shown;
    const struct hg_sight sight = {&shown->camera, &shown->faces.runs};
    double reach = click_reach * shown->camera.height / (double)hg_canvas_frame(creasing->viewer->canvas).size.height;
    const uint32_t triangle = hg_viewer_pick(creasing->viewer, place, NULL);
    follow_picture(creasing);
    creasing->has_axis = false;
    for (size_t i = 0; i < creasing->sheets.count; i++) {
        const struct hg_posed_paper *paper = &creasing->sheets.items[i];
        const uint32_t bend = hg_paper_pick_crease(paper, sight, place, &reach);
        if (bend != HG_NONE)
            set_axis(creasing, paper, bend);
        else if (!creasing->has_axis && triangle != HG_NONE &&
                 hg_scene_object_of(paper->scene, triangle) == paper->object)
            hg_creasing_choose(creasing, name_of(paper));
    }
}

void hg_creasing_release(struct hg_creasing *creasing, const struct hg_pointer *pointer)
{
    creasing->is_holding = false;
    if (!pointer->has_moved)
        click(creasing, pointer->start);
    hg_viewer_refresh(creasing->viewer);
}

/* With a white rim, so that it shows on any ink. */
static void stroke_mark(cairo_t *cairo, double width, double pixel)
{
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_set_line_width(cairo, (width + 2) * pixel);
    cairo_stroke_preserve(cairo);
    cairo_set_source_rgb(cairo, 0.21, 0.52, 0.89);
    cairo_set_line_width(cairo, width * pixel);
    cairo_stroke(cairo);
}

/* A point behind the eye breaks the line. */
static void trace_to(cairo_t *cairo, const struct hg_camera *camera, struct hg_vec3 point)
{
    struct hg_vec2 place;
    if (hg_place_of(camera, point, &place))
        cairo_line_to(cairo, place.x, place.y);
    else
        cairo_new_sub_path(cairo);
}

static void draw_dot(cairo_t *cairo, const struct hg_camera *camera, struct hg_vec3 point, double pixel)
{
    trace_to(cairo, camera, point);
    trace_to(cairo, camera, point);
    stroke_mark(cairo, 8, pixel);
}

void hg_creasing_draw(struct hg_creasing *creasing, cairo_t *cairo, double pixel)
{
    const struct hg_picture *shown = creasing->viewer->shown;
    const struct hg_posed_paper *chosen = creasing->has_axis ? chosen_paper(creasing) : NULL;
    if (axis_bend(creasing, chosen) == HG_NONE)
        return;

    /* During a drag the picture is of a later pose than the sheets are. */
    struct hg_posed_paper paper = *chosen;
    if (shown->loaded->scene.mesh.vertex_count == paper.scene->mesh.vertex_count)
        paper.scene = &shown->loaded->scene;
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    for (int k = 0; k < 2; k++)
        trace_to(cairo, &shown->camera, hg_paper_vertex(&paper, creasing->axis[k]));
    stroke_mark(cairo, 3, pixel);
    for (int k = 0; k < 2; k++)
        draw_dot(cairo, &shown->camera, hg_paper_vertex(&paper, creasing->axis[k]), pixel);
    if (!creasing->is_holding || !creasing->viewer->is_dragging)
        return;

    const struct hg_swing *swing = &creasing->flap.swing;
    for (int i = 0; i <= ARC_PIECES; i++)
        trace_to(cairo, &shown->camera, hg_swing_point(swing, swing->angle * i / ARC_PIECES));
    stroke_mark(cairo, 1, pixel);
    draw_dot(cairo, &shown->camera, hg_swing_point(swing, swing->angle), pixel);
}
