/* Runs the library's unit tests, each in a process of its own. */
#include "support.h"

#include <stdlib.h>

int main(void)
{
    Suite *(*const suites[])(void) = {
        base64_suite,     bezier_suite,  camera_suite,   chunk_suite,     device_suite,   document_suite,
        coincident_suite, edges_suite,   folding_suite,  gradation_suite, graftals_suite, huffman_suite,
        layering_suite,   link_suite,    bignum_suite,   occlusion_suite, options_suite,  pattern_suite,
        planar_suite,     plot_suite,    pose_suite,     raster_suite,    round_suite,    runs_suite,
        settings_suite,   shading_suite, shapes_suite,   shot_suite,      sparse_suite,   steadiness_suite,
        stream_suite,     stamp_suite,   dabs_suite,     strips_suite,    trace_suite,    triangulate_suite,
        weld_suite,       words_suite,   tuning_suite,   arranging_suite, flaps_suite,    decorating_suite,
        face_suite,       ini_suite,     registry_suite, form_suite,
    };

    SRunner *runner = srunner_create(NULL);
    for (size_t i = 0; i < HG_COUNT(suites); i++)
        srunner_add_suite(runner, suites[i]());
    srunner_run_all(runner, CK_ENV);

    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
