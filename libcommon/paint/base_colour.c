#include "paint/base_colour.h"

#include "paint/patterns.h"

#define HG_SETTINGS struct hg_base_colour_settings
const struct hg_option hg_base_colour_options[] = {
    {HG_OPTION("ink", ink, ink, "auto"), .per_object = true,
     .help =
         "an object's colour, or the front of paper, as in indigo, #c43d4b or 'ochre 40%'; auto follows its material"},
    {HG_OPTION("back-ink", ink, back_ink, "auto"), .per_object = true,
     .help = "the colour of faces that are seen from behind; auto is white for paper, and else the ink"},
    {HG_OPTION("pattern", image, pattern, "none"), .per_object = true, .choices = hg_pattern_names,
     .help = "a tile that follows the object, or that the front of paper is printed with"},
    {HG_OPTION("pattern-ink", ink, pattern_ink, "auto"), .per_object = true,
     .help = "with auto, a PNG keeps its colours and a built-in pattern is bare paper"},
    {0},
};
#undef HG_SETTINGS

/* Exporters give a model that nobody coloured one light grey material. */
static bool is_placeholder(const struct hg_scene *scene, vec3s colour)
{
    return scene->material_count == 1 && glms_vec3_max(colour) == glms_vec3_min(colour) && colour.x >= 0.5F &&
           colour.x < 0.99F;
}

bool hg_material_colour(const struct hg_scene *scene, size_t number, vec3s *colour)
{
    const struct hg_material *material = &scene->materials[number];
    *colour = (vec3s){{material->colour[0], material->colour[1], material->colour[2]}};
    return (material->has_colour && !is_placeholder(scene, *colour)) || hg_colour_from_name(material->name, colour);
}
