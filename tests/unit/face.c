/* Deriving one face from another. */
#include "support.h"

#include "scene/face.h"

static const struct hg_face parent = {
    .triangle = {{0, 1, 2}},
    .polygon = 7,
    .part = 3,
    .smoothing_group = 5,
    .is_on_patch = true,
    .on_patch = {.patch = 2, .parameters = {{{0, 0}, {1, 0}, {0, 1}}}, .normals = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}},
};

START_TEST(corners_take_their_attributes_from_where_they_lie)
{
    const struct hg_vec3 weights[3] = {{0, 1, 0}, {0, 0.5, 0.5}, {0.75, 0.25, 0}};
    const struct hg_face child = hg_face_derive(&parent, (struct hg_triangle){{1, 8, 9}}, weights);
    ck_assert(child.polygon == 7 && child.part == 3 && child.smoothing_group == 5 && child.on_patch.patch == 2);
    ck_assert_uint_eq(child.triangle.corners[2], 9);
    ASSERT_AT(child.on_patch.parameters.corners[0], 1, 0);
    ASSERT_AT(child.on_patch.parameters.corners[1], 0.5, 0.5);
    ASSERT_AT(child.on_patch.parameters.corners[2], 0.25, 0);
    ASSERT_AT(hg_corner_normal(&child.on_patch.normals, 2), 3 / sqrt(10), 1 / sqrt(10));
}
END_TEST

START_TEST(without_weights_only_the_numbers_change)
{
    const struct hg_face child = hg_face_derive(&parent, (struct hg_triangle){{4, 5, 6}}, NULL);
    ck_assert_uint_eq(child.triangle.corners[0], 4);
    ASSERT_AT(child.on_patch.parameters.corners[2], 0, 1);
    ASSERT_AT(hg_corner_normal(&child.on_patch.normals, 1), 0, 1);
}
END_TEST

Suite *face_suite(void)
{
    return SUITE("face", corners_take_their_attributes_from_where_they_lie, without_weights_only_the_numbers_change);
}
