AM_CPPFLAGS = -D_GNU_SOURCE -DZLIB_CONST -DHG_DATA_FOLDER='"$(pkgdatadir)"' -iquote $(srcdir)/libcommon -iquote $(srcdir) \
	$(COMMON_CFLAGS) $(CGLM_CFLAGS) $(PNG_CFLAGS) $(ASSIMP_CFLAGS) $(JANSSON_CFLAGS) $(INIH_CFLAGS) $(EXPAT_CFLAGS) \
	$(EGL_CFLAGS)

# Without fused multiply-add, every processor gives the same bits. The other two flags only let loops be vectorised.
LANGUAGE_FLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno -fno-trapping-math
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual \
	-Wwrite-strings -Wformat=2 -Wundef -Wvla
AM_CFLAGS = $(LANGUAGE_FLAGS) $(WARNINGS) $(WERROR)

noinst_LIBRARIES = libcommon.a libformats.a

libcommon_a_SOURCES = \
	libcommon/base/arena.c libcommon/base/arena.h \
	libcommon/base/bits.c libcommon/base/bits.h \
	libcommon/base/buckets.c libcommon/base/buckets.h \
	libcommon/base/error.c libcommon/base/error.h \
	libcommon/base/geometry.h \
	libcommon/base/heap.c libcommon/base/heap.h \
	libcommon/base/keys.c libcommon/base/keys.h \
	libcommon/base/lanes.h \
	libcommon/base/names.c libcommon/base/names.h \
	libcommon/base/natural.c libcommon/base/natural.h \
	libcommon/base/noise.c libcommon/base/noise.h \
	libcommon/base/options.c libcommon/base/options.h \
	libcommon/base/output.c libcommon/base/output.h \
	libcommon/base/parallel.c libcommon/base/parallel.h \
	libcommon/base/plane.h \
	libcommon/base/sets.h \
	libcommon/base/shapes.c libcommon/base/shapes.h \
	libcommon/base/words.c libcommon/base/words.h \
	libcommon/fold/arrange.c libcommon/fold/arrange.h \
	libcommon/fold/assemble.c libcommon/fold/assemble.h \
	libcommon/fold/complete.c \
	libcommon/fold/conflict.c \
	libcommon/fold/contacts.c libcommon/fold/contacts.h \
	libcommon/fold/convert.c libcommon/fold/convert.h \
	libcommon/fold/count.c libcommon/fold/count.h \
	libcommon/fold/diagram.c libcommon/fold/diagram.h \
	libcommon/fold/display.c libcommon/fold/display.h \
	libcommon/fold/fans.c libcommon/fold/fans.h \
	libcommon/fold/fold.c libcommon/fold/fold.h \
	libcommon/fold/forces.c libcommon/fold/forces.h \
	libcommon/fold/formula.c libcommon/fold/formula.h \
	libcommon/fold/groups.c libcommon/fold/groups.h \
	libcommon/fold/hinge.c libcommon/fold/hinge.h \
	libcommon/fold/layering.c libcommon/fold/layering.h \
	libcommon/fold/motion.c libcommon/fold/motion.h \
	libcommon/fold/nearby.c libcommon/fold/nearby.h \
	libcommon/fold/opening.c libcommon/fold/opening.h \
	libcommon/fold/order.c libcommon/fold/order.h \
	libcommon/fold/outline.c libcommon/fold/outline.h \
	libcommon/fold/pace.c libcommon/fold/pace.h \
	libcommon/fold/path.c libcommon/fold/path.h \
	libcommon/fold/pattern.h \
	libcommon/fold/pile.c libcommon/fold/pile.h \
	libcommon/fold/planar.c libcommon/fold/planar.h \
	libcommon/fold/planes.c libcommon/fold/planes.h \
	libcommon/fold/pose.c libcommon/fold/pose.h \
	libcommon/fold/probe.c libcommon/fold/probe.h \
	libcommon/fold/reflect.c libcommon/fold/reflect.h \
	libcommon/fold/regions.c libcommon/fold/regions.h \
	libcommon/fold/relax.c libcommon/fold/relax.h \
	libcommon/fold/rings.c libcommon/fold/rings.h \
	libcommon/fold/sat.c libcommon/fold/sat.h \
	libcommon/fold/solve.c libcommon/fold/solve.h \
	libcommon/fold/sparse.c libcommon/fold/sparse.h \
	libcommon/fold/springs.c libcommon/fold/springs.h \
	libcommon/fold/states.c libcommon/fold/states.h \
	libcommon/fold/sweep.c libcommon/fold/sweep.h \
	libcommon/fold/tracing.c libcommon/fold/tracing.h \
	libcommon/fold/transect.c libcommon/fold/transect.h \
	libcommon/fold/turning.c libcommon/fold/turning.h \
	libcommon/fold/unfold.c libcommon/fold/unfold.h \
	libcommon/gl/backend.c libcommon/gl/backend.h \
	libcommon/gl/device.h \
	libcommon/gl/images.c libcommon/gl/images.h \
	libcommon/gl/shapes.c libcommon/gl/shapes.h \
	libcommon/gl/sources.h \
	libcommon/gl/tiles.h \
	libcommon/graftal/desire.c libcommon/graftal/desire.h \
	libcommon/graftal/draw.c libcommon/graftal/draw.h \
	libcommon/graftal/kinds.c libcommon/graftal/kinds.h \
	libcommon/graftal/outward.c libcommon/graftal/outward.h \
	libcommon/graftal/place.c libcommon/graftal/place.h \
	libcommon/graftal/requests.c libcommon/graftal/requests.h \
	libcommon/graftal/sprouts.c libcommon/graftal/sprouts.h \
	libcommon/graftal/stance.c libcommon/graftal/stance.h \
	libcommon/graftal/tints.c libcommon/graftal/tints.h \
	libcommon/lines/brush.c libcommon/lines/brush.h \
	libcommon/lines/contours.c libcommon/lines/contours.h \
	libcommon/lines/cusps.c libcommon/lines/cusps.h \
	libcommon/lines/dashes.c libcommon/lines/dashes.h \
	libcommon/lines/depth.c libcommon/lines/depth.h \
	libcommon/lines/doubles.c libcommon/lines/doubles.h \
	libcommon/lines/edges.c libcommon/lines/edges.h \
	libcommon/lines/gl_keyblock.c libcommon/lines/gl_keyblock.h \
	libcommon/lines/grid.c libcommon/lines/grid.h \
	libcommon/lines/hidden.c libcommon/lines/hidden.h \
	libcommon/lines/intersect.c libcommon/lines/intersect.h \
	libcommon/lines/isolines.c libcommon/lines/isolines.h \
	libcommon/lines/keyblock.c libcommon/lines/keyblock.h \
	libcommon/lines/lift.c libcommon/lines/lift.h \
	libcommon/lines/link.c libcommon/lines/link.h \
	libcommon/lines/nodes.h \
	libcommon/lines/occlusion.c libcommon/lines/occlusion.h \
	libcommon/lines/orient.c libcommon/lines/orient.h \
	libcommon/lines/reference.c libcommon/lines/reference.h \
	libcommon/lines/roberts.c libcommon/lines/roberts.h \
	libcommon/lines/smooth.c libcommon/lines/smooth.h \
	libcommon/lines/strips.c libcommon/lines/strips.h \
	libcommon/lines/strokes.c libcommon/lines/strokes.h \
	libcommon/lines/surface.c libcommon/lines/surface.h \
	libcommon/lines/suspects.c libcommon/lines/suspects.h \
	libcommon/lines/thinning.c libcommon/lines/thinning.h \
	libcommon/lines/trace.c libcommon/lines/trace.h \
	libcommon/lines/veil.c libcommon/lines/veil.h \
	libcommon/lines/walk.h \
	libcommon/lines/weight.c libcommon/lines/weight.h \
	libcommon/paint/block.c libcommon/paint/block.h \
	libcommon/paint/coat.c libcommon/paint/coat.h \
	libcommon/paint/facing.c libcommon/paint/facing.h \
	libcommon/paint/formulas.h \
	libcommon/paint/gl_atlas.c libcommon/paint/gl_atlas.h \
	libcommon/paint/gl_press.c libcommon/paint/gl_press.h \
	libcommon/paint/gl_samples.c libcommon/paint/gl_samples.h \
	libcommon/paint/gl_sheet.c libcommon/paint/gl_sheet.h \
	libcommon/paint/gradation.c libcommon/paint/gradation.h \
	libcommon/paint/grain.c libcommon/paint/grain.h \
	libcommon/paint/ground.c libcommon/paint/ground.h \
	libcommon/paint/ink.c libcommon/paint/ink.h \
	libcommon/paint/lights.c libcommon/paint/lights.h \
	libcommon/paint/mist.c libcommon/paint/mist.h \
	libcommon/paint/palette.c libcommon/paint/palette.h \
	libcommon/paint/paper.c libcommon/paint/paper.h \
	libcommon/paint/patterns.c libcommon/paint/patterns.h \
	libcommon/paint/press.c libcommon/paint/press.h \
	libcommon/paint/sheet.c libcommon/paint/sheet.h \
	libcommon/paint/span.c libcommon/paint/span.h \
	libcommon/paint/texture.c libcommon/paint/texture.h \
	libcommon/pipeline/buffers.c libcommon/pipeline/buffers.h \
	libcommon/pipeline/command.c libcommon/pipeline/command.h \
	libcommon/pipeline/filter.c libcommon/pipeline/filter.h \
	libcommon/pipeline/listing.c libcommon/pipeline/listing.h \
	libcommon/pipeline/process.c libcommon/pipeline/process.h \
	libcommon/pipeline/programs.c libcommon/pipeline/programs.h \
	libcommon/pipeline/sink.c libcommon/pipeline/sink.h \
	libcommon/pipeline/sniff.c libcommon/pipeline/sniff.h \
	libcommon/pipeline/source.c libcommon/pipeline/source.h \
	libcommon/pipeline/styles.c libcommon/pipeline/styles.h \
	libcommon/plot/extent.h \
	libcommon/plot/nearest.c libcommon/plot/nearest.h \
	libcommon/plot/page.c libcommon/plot/page.h \
	libcommon/plot/paths.c libcommon/plot/paths.h \
	libcommon/plot/pens.c libcommon/plot/pens.h \
	libcommon/plot/plot.c libcommon/plot/plot.h \
	libcommon/plot/settings.c libcommon/plot/settings.h \
	libcommon/plot/tidy.c libcommon/plot/tidy.h \
	libcommon/plot/tour.c libcommon/plot/tour.h \
	libcommon/plot/trails.c libcommon/plot/trails.h \
	libcommon/raster/bins.c libcommon/raster/bins.h \
	libcommon/raster/faces.c libcommon/raster/faces.h \
	libcommon/raster/fragments.c libcommon/raster/fragments.h \
	libcommon/raster/gl_faces.c libcommon/raster/gl_faces.h \
	libcommon/raster/gl_outlines.c libcommon/raster/gl_outlines.h \
	libcommon/raster/image.c libcommon/raster/image.h \
	libcommon/raster/layering.c libcommon/raster/layering.h \
	libcommon/raster/outlines.c libcommon/raster/outlines.h \
	libcommon/raster/pen.c libcommon/raster/pen.h \
	libcommon/raster/projection.c libcommon/raster/projection.h \
	libcommon/raster/runs.c libcommon/raster/runs.h \
	libcommon/raster/scan.c libcommon/raster/scan.h \
	libcommon/raster/stacking.c libcommon/raster/stacking.h \
	libcommon/raster/weights.h \
	libcommon/scene/bezier.c libcommon/scene/bezier.h \
	libcommon/scene/builder.c libcommon/scene/builder.h \
	libcommon/scene/camera.c libcommon/scene/camera.h \
	libcommon/scene/fit.c libcommon/scene/fit.h \
	libcommon/scene/flats.c libcommon/scene/flats.h \
	libcommon/scene/folds.c libcommon/scene/folds.h \
	libcommon/scene/frame.c libcommon/scene/frame.h \
	libcommon/scene/graftals.c libcommon/scene/graftals.h \
	libcommon/scene/graph.c libcommon/scene/graph.h \
	libcommon/scene/hubs.c libcommon/scene/hubs.h \
	libcommon/scene/merge.c libcommon/scene/merge.h \
	libcommon/scene/normals.c libcommon/scene/normals.h \
	libcommon/scene/overlaps.c libcommon/scene/overlaps.h \
	libcommon/scene/panels.c libcommon/scene/panels.h \
	libcommon/scene/patches.c libcommon/scene/patches.h \
	libcommon/scene/round.c libcommon/scene/round.h \
	libcommon/scene/rounding.c libcommon/scene/rounding.h \
	libcommon/scene/scene.c libcommon/scene/scene.h \
	libcommon/scene/seams.c libcommon/scene/seams.h \
	libcommon/scene/settings.c libcommon/scene/settings.h \
	libcommon/scene/sew.c libcommon/scene/sew.h \
	libcommon/scene/shot.c libcommon/scene/shot.h \
	libcommon/scene/subdivide.c libcommon/scene/subdivide.h \
	libcommon/scene/tessellate.c libcommon/scene/tessellate.h \
	libcommon/scene/triangulate.c libcommon/scene/triangulate.h \
	libcommon/scene/weld.c libcommon/scene/weld.h \
	libcommon/shade/canvas.c libcommon/shade/canvas.h \
	libcommon/shade/exposure.c libcommon/shade/exposure.h \
	libcommon/shade/finish.c libcommon/shade/finish.h \
	libcommon/shade/folded.c libcommon/shade/folded.h \
	libcommon/shade/gl_folded.c libcommon/shade/gl_folded.h \
	libcommon/shade/gl_hull.c libcommon/shade/gl_hull.h \
	libcommon/shade/gl_solid.c libcommon/shade/gl_solid.h \
	libcommon/shade/hull.c libcommon/shade/hull.h \
	libcommon/shade/lamps.c libcommon/shade/lamps.h \
	libcommon/shade/regions.c libcommon/shade/regions.h \
	libcommon/shade/shaders.c libcommon/shade/shaders.h \
	libcommon/shade/solid.c libcommon/shade/solid.h \
	libcommon/shade/surface.c libcommon/shade/surface.h \
	libcommon/shade/tones.c libcommon/shade/tones.h \
	libcommon/stamp/blend.c libcommon/stamp/blend.h \
	libcommon/stamp/brushes.c libcommon/stamp/brushes.h \
	libcommon/stamp/cover.c libcommon/stamp/cover.h \
	libcommon/stamp/dabs.c libcommon/stamp/dabs.h \
	libcommon/stamp/detail.c libcommon/stamp/detail.h \
	libcommon/stamp/gl_blend.c libcommon/stamp/gl_blend.h \
	libcommon/stamp/layer.c libcommon/stamp/layer.h \
	libcommon/stamp/painter.c libcommon/stamp/painter.h \
	libcommon/stamp/probe.c libcommon/stamp/probe.h \
	libcommon/stamp/quads.c libcommon/stamp/quads.h \
	libcommon/stamp/sample.c libcommon/stamp/sample.h \
	libcommon/stamp/scatter.c libcommon/stamp/scatter.h \
	libcommon/stream/chunk.c libcommon/stream/chunk.h \
	libcommon/stream/layout.c libcommon/stream/layout.h \
	libcommon/stream/reader.c libcommon/stream/reader.h \
	libcommon/stream/writer.c libcommon/stream/writer.h \
	shaders/atlas.glsl \
	shaders/blending.glsl \
	shaders/block.glsl \
	shaders/bokashi.glsl \
	shaders/faces.glsl \
	shaders/folded.glsl \
	shaders/hash.glsl \
	shaders/hull.glsl \
	shaders/keyblock.glsl \
	shaders/levels.glsl \
	shaders/meshshade.glsl \
	shaders/noise.glsl \
	shaders/outlines.glsl \
	shaders/paint.glsl \
	shaders/prelude.glsl \
	shaders/press.glsl \
	shaders/quads.glsl \
	shaders/resolve.glsl \
	shaders/samples.glsl \
	shaders/shapes.glsl \
	shaders/sheet.glsl \
	shaders/solid.glsl \
	shaders/strips.glsl \
	shaders/tile.glsl

if HAVE_EGL
libcommon_a_SOURCES += libcommon/gl/egl/context.c libcommon/gl/egl/drawing.c libcommon/gl/egl/programs.c \
	libcommon/gl/egl/state.h libcommon/gl/egl/textures.c
else
libcommon_a_SOURCES += libcommon/gl/none/device.c
endif

nodist_libcommon_a_SOURCES = glsl.c
glsl.c: shaders/embed.sh $(filter %.glsl,$(libcommon_a_SOURCES))
	$(AM_V_GEN)$(SHELL) $^ >$@.new && mv $@.new $@

libformats_a_SOURCES = \
	formats/assimp.c formats/assimp.h \
	formats/base64.c formats/base64.h \
	formats/bpt.c formats/bpt.h \
	formats/colour.c formats/colour.h \
	formats/cp.c formats/cp.h \
	formats/css.c formats/css.h \
	formats/design.c formats/design.h \
	formats/direction.c formats/direction.h \
	formats/faults.c formats/faults.h \
	formats/fold.c formats/fold.h \
	formats/foldframe.c formats/foldframe.h \
	formats/foldwrite.c formats/foldwrite.h \
	formats/huffman.c formats/huffman.h \
	formats/ini.c formats/ini.h \
	formats/json.c formats/json.h \
	formats/library.c formats/library.h \
	formats/markup.c formats/markup.h \
	formats/model.c formats/model.h \
	formats/mtl.c formats/mtl.h \
	formats/obj.c formats/obj.h \
	formats/opx.c formats/opx.h \
	formats/ori.c formats/ori.h \
	formats/origami.c formats/origami.h \
	formats/ormat.c formats/ormat.h \
	formats/pam.c formats/pam.h \
	formats/ply.c formats/ply.h \
	formats/png.c formats/png.h \
	formats/raster.c formats/raster.h \
	formats/scene.c formats/scene.h \
	formats/studio.c formats/studio.h \
	formats/svg.c formats/svg.h \
	formats/svgpattern.c formats/svgpattern.h \
	formats/svgplot.c formats/svgplot.h \
	formats/svgshape.c formats/svgshape.h \
	formats/svgspace.c formats/svgspace.h \
	formats/text.c formats/text.h \
	formats/xml.c formats/xml.h \
	formats/y4m.c formats/y4m.h

# A tool links only the libraries that it uses.
bin_PROGRAMS = hanga model2mesh oripa2mesh bezier2mesh meshscene meshround foldpose meshview faceid \
	refimg edgetrace linkstrokes bufedges bokashi meshshade painterly \
	graftalplace graftaldraw graftallib \
	strips2png strips2svg buf2png mesh2fold hangainfo hanga2json json2hanga
LDADD = libcommon.a $(COMMON_LIBS)

hanga_SOURCES = tools/hanga.c
hanga_LDADD = libformats.a $(LDADD) $(INIH_LIBS)
model2mesh_SOURCES = tools/model2mesh.c
model2mesh_LDADD = libformats.a $(LDADD)
oripa2mesh_SOURCES = tools/oripa2mesh.c
oripa2mesh_LDADD = libformats.a $(LDADD) $(JANSSON_LIBS) $(EXPAT_LIBS) $(CADICAL_LIBS)
mesh2fold_SOURCES = tools/mesh2fold.c
mesh2fold_LDADD = libformats.a $(LDADD)
meshscene_SOURCES = tools/meshscene.c
meshscene_LDADD = libformats.a $(LDADD) $(INIH_LIBS) $(PNG_LIBS)
bezier2mesh_SOURCES = tools/bezier2mesh.c
bezier2mesh_LDADD = libformats.a $(LDADD)
meshround_SOURCES = tools/meshround.c
foldpose_SOURCES = tools/foldpose.c
meshview_SOURCES = tools/meshview.c
faceid_SOURCES = tools/faceid.c
refimg_SOURCES = tools/refimg.c
edgetrace_SOURCES = tools/edgetrace.c
linkstrokes_SOURCES = tools/linkstrokes.c
bokashi_SOURCES = tools/bokashi.c
bokashi_LDADD = libformats.a $(LDADD) $(PNG_LIBS)
meshshade_SOURCES = tools/meshshade.c
meshshade_LDADD = libformats.a $(LDADD) $(PNG_LIBS)
painterly_SOURCES = tools/painterly.c
painterly_LDADD = libformats.a $(LDADD) $(PNG_LIBS)
bufedges_SOURCES = tools/bufedges.c
strips2png_SOURCES = tools/strips2png.c
strips2png_LDADD = libformats.a $(LDADD) $(PNG_LIBS)
strips2svg_SOURCES = tools/strips2svg.c
strips2svg_LDADD = libformats.a $(LDADD) $(PNG_LIBS)
buf2png_SOURCES = tools/buf2png.c
buf2png_LDADD = libformats.a $(LDADD) $(PNG_LIBS)
graftalplace_SOURCES = tools/graftalplace.c
graftalplace_LDADD = libformats.a $(LDADD) $(PNG_LIBS) $(EXPAT_LIBS)
graftaldraw_SOURCES = tools/graftaldraw.c
graftallib_SOURCES = tools/graftallib.c
graftallib_LDADD = libformats.a $(LDADD) $(PNG_LIBS) $(EXPAT_LIBS)
hangainfo_SOURCES = tools/hangainfo.c
hanga2json_SOURCES = tools/hanga2json.c
hanga2json_LDADD = libformats.a $(LDADD) $(JANSSON_LIBS)
json2hanga_SOURCES = tools/json2hanga.c
json2hanga_LDADD = libformats.a $(LDADD) $(JANSSON_LIBS)

graftalsdir = $(pkgdatadir)/graftals
dist_graftals_DATA = graftals/library.xml graftals/blossom.png graftals/fur.png graftals/grass.png graftals/leaf.png \
	graftals/needles.png graftals/tuft.png

recipesdir = $(pkgdatadir)/recipes
dist_recipes_SCRIPTS = recipes/farm.sh recipes/job.sh recipes/plan.sh
dist_recipes_DATA = recipes/frames.mk

# Programs that are not installed yet find the library through this link.
noinst_DATA = standard-graftals
standard-graftals:
	$(AM_V_GEN)ln -sfn '$(srcdir)/graftals' $@

# The included files add to these.
EXTRA_DIST = README.md quickstart docs examples shaders graftals/paint.py
CLEANFILES = standard-graftals glsl.c
check_PROGRAMS =
TESTS =
include viewer/local.am
include tests/unit/local.am
include tests/pipe/local.am
include tests/bench/local.am
