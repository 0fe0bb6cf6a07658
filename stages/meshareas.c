/* meshareas: reduce a model's colours to a few flat areas. */
#include "areas/areas.h"
#include "formats/image/decode.h"
#include "paint/base_colour.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/outlook.h"
#include "pipeline/stage/sending.h"

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_areas_find(&job->context, job->state, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    const struct hg_areas *areas = job->state;
    if (!areas->scene.has_mesh)
        return true;
    const struct hg_scene posed = hg_areas_pose(areas, &job->context);
    return hg_job_send_mesh(job, &posed, error);
}

/* The styles that print name it themselves. In the others, it serves the lines between colours. */
static enum hg_demand demand(const struct hg_outlook *outlook)
{
    const bool shades_as_paper = !outlook->inputs.is_all_paper && hg_outlook_presets(outlook, "shader", "paper");
    return shades_as_paper || hg_outlook_may_set(outlook, "edges", "colour") ? HG_WANTED_ON_SCENE : HG_UNWANTED;
}

const struct hg_stage hg_meshareas = {
    .name = "meshareas",
    .summary = "Reduces textures and vertex colours to a few flat areas, and cuts the faces along their borders.",
    .example = "model2mesh examples/models/carp.glb | meshareas --areas 3 -o areas.hgs",
    .title = "Areas of Colour",
    .topic = "models",
    .options = HG_TABLES(hg_area_options, hg_base_colour_options),
    .takes_machine_options = true,
    .reads = HG_LAYOUTS(&hg_graph_layout, &hg_corner_layout, &hg_texture_data_layout),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout, &hg_part_colour_layout),
    .demand = demand,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct hg_areas), .prepare = prepare, .pose = pose,
                              .frame = hg_job_pass_frame, .makes_frames = true, .decode_image = hg_image_decode),
};
