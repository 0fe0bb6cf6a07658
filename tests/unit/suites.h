/* The subjects of the unit tests. Each is in the file of its name. */
#ifndef HG_TESTS_SUITES_H
#define HG_TESTS_SUITES_H

#include <check.h>

Suite *base64_suite(void);
Suite *bezier_suite(void);
Suite *camera_suite(void);
Suite *chunk_suite(void);
Suite *decorating_suite(void);
Suite *device_suite(void);
Suite *document_suite(void);
Suite *coincident_suite(void);
Suite *edges_suite(void);
Suite *flaps_suite(void);
Suite *face_suite(void);
Suite *folding_suite(void);
Suite *form_suite(void);
Suite *gradation_suite(void);
Suite *graftals_suite(void);
Suite *huffman_suite(void);
Suite *ini_suite(void);
Suite *layering_suite(void);
Suite *link_suite(void);
Suite *bignum_suite(void);
Suite *occlusion_suite(void);
Suite *options_suite(void);
Suite *pattern_suite(void);
Suite *pose_suite(void);
Suite *planar_suite(void);
Suite *plot_suite(void);
Suite *raster_suite(void);
Suite *registry_suite(void);
Suite *round_suite(void);
Suite *runs_suite(void);
Suite *settings_suite(void);
Suite *shading_suite(void);
Suite *shapes_suite(void);
Suite *shot_suite(void);
Suite *sparse_suite(void);
Suite *steadiness_suite(void);
Suite *dabs_suite(void);
Suite *stamp_suite(void);
Suite *stream_suite(void);
Suite *strips_suite(void);
Suite *trace_suite(void);
Suite *triangulate_suite(void);
Suite *tuning_suite(void);
Suite *arranging_suite(void);
Suite *weld_suite(void);
Suite *words_suite(void);

#endif
