/* Cuts a polygon into triangles that cover it exactly, whether it is convex or not. */
#ifndef HG_SCENE_TRIANGULATE_H
#define HG_SCENE_TRIANGULATE_H

#include "scene/scene.h"

/* Of a polygon that may be concave or a little bent. It follows the winding, and is twice as long as the area. */
struct hg_vec3 hg_polygon_normal(const struct hg_vec3 *positions, const uint32_t *corners, size_t count);

/*
 * Writes count - 2 triangles, wound as the polygon is; count is at least 3. The polygon may be bent a little, have
 * corners in a line, or reach its holes along bridges. One that crosses itself gets some triangulation. False if
 * memory runs out.
 */
bool hg_triangulate(const struct hg_vec3 *positions, const uint32_t *corners, size_t count,
                    struct hg_triangle *triangles);

#endif
