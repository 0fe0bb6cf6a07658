AM_CPPFLAGS = -D_GNU_SOURCE -DZLIB_CONST -DHG_DATA_FOLDER='"$(pkgdatadir)"' -iquote $(srcdir)/libcommon -iquote $(srcdir) \
	$(COMMON_CFLAGS) $(CGLM_CFLAGS) $(PNG_CFLAGS) $(ASSIMP_CFLAGS) $(JANSSON_CFLAGS) $(INIH_CFLAGS) $(EXPAT_CFLAGS) \
	$(EGL_CFLAGS)

# Without fused multiply-add, every processor gives the same bits. The other two flags only let loops be vectorised.
LANGUAGE_FLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno -fno-trapping-math
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual \
	-Wwrite-strings -Wformat=2 -Wundef -Wvla
AM_CFLAGS = $(LANGUAGE_FLAGS) $(WARNINGS) $(WERROR)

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
CLEANFILES = standard-graftals
noinst_LIBRARIES =
check_PROGRAMS =
TESTS =
include libcommon/local.am
include formats/local.am
include tools/local.am
include viewer/local.am
include tests/unit/local.am
include tests/pipe/local.am
include tests/bench/local.am
include tests/fuzz/local.am
include docs/images/local.am
