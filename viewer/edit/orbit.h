/* How the pointer and the keys move a view. A drag is in heights of the picture, to the right and down. */
#ifndef HG_EDIT_ORBIT_H
#define HG_EDIT_ORBIT_H

#include "base/plane.h"
#include "scene/scene.h"
#include "viewer/edit/document.h"

/* The model follows the pointer. The eye stays level, and stops short of the poles. */
struct hg_view hg_view_orbit(struct hg_view view, struct hg_vec2 drag);

/* What is as far away as the target stays under the pointer. */
struct hg_view hg_view_pan(struct hg_view view, struct hg_vec2 drag);

/* Makes things `factor` times as large, about a place that counts from the middle of the picture. */
struct hg_view hg_view_zoom(struct hg_view view, double factor, struct hg_vec2 place);

/* From straight behind, as when a sheet is turned over from left to right. */
struct hg_view hg_view_flip(struct hg_view view);

/* The same direction, with all of the mesh in a picture of this size. */
struct hg_view hg_view_fit(struct hg_view view, const struct hg_mesh *mesh, const int size[2]);

/* As the scene's turntable, if it has one, carries it on over some frames, or back. */
struct hg_view hg_view_turntable(struct hg_view view, const struct hg_scene *scene, double frames);

/* How many frames that takes to go round; 0 if there is none. */
int hg_turntable_of(const struct hg_scene *scene);

bool hg_views_equal(const struct hg_view *a, const struct hg_view *b);

/* The camera that meshview gives for a document that has this view. False if the view has none. */
bool hg_view_camera(struct hg_view view, const struct hg_document *document, const int size[2],
                    struct hg_camera *camera);

/* The section that holds the viewer's own view. */
extern const struct hg_section hg_own_camera;

/* All that the document says about the view, besides that section, as text that changes when any of it does. */
const char *hg_document_framing(const struct hg_document *document, struct hg_arena *arena);

/* Takes that section out, which leaves the view to the rest. */
void hg_view_forget(struct hg_document *document);

/* Makes it the document's camera, to the last bit. The other cameras stay, but are not used. */
void hg_view_store(struct hg_view view, struct hg_document *document);

#endif
