AM_CPPFLAGS = -D_GNU_SOURCE -DZLIB_CONST -DHG_DATA_FOLDER='"$(pkgdatadir)"' -iquote $(srcdir)/libcommon -iquote $(srcdir) \
	-I$(srcdir)/include $(COMMON_CFLAGS) $(CGLM_CFLAGS) $(PNG_CFLAGS) $(TEXTURE_CFLAGS) $(ZIP_CFLAGS) $(ASSIMP_CFLAGS) $(JANSSON_CFLAGS) $(INIH_CFLAGS) $(EXPAT_CFLAGS) \
	$(EGL_CFLAGS) $(PANGO_CFLAGS)

# Without fused multiply-add, every processor gives the same bits. The other two flags only let loops be vectorised.
LANGUAGE_FLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno -fno-trapping-math
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual \
	-Wwrite-strings -Wformat=2 -Wundef -Wvla
AM_CFLAGS = $(LANGUAGE_FLAGS) $(WARNINGS) $(WERROR)

graftalsdir = $(pkgdatadir)/graftals
dist_graftals_DATA = graftals/library.xml graftals/blossom.png graftals/fur.png graftals/grass.png graftals/leaf.png \
	graftals/needles.png graftals/tuft.png

# A prop is a scene, which names its model from there.
propsdir = $(pkgdatadir)/props
props_DATA = $(call found,examples/props/*.scene)
propmodelsdir = $(pkgdatadir)/models
propmodels_DATA = $(sort $(shell sed -n 's|^file = \.\./|examples/|p' $(srcdir)/examples/props/*.scene))

recipesdir = $(pkgdatadir)/recipes
dist_recipes_SCRIPTS = recipes/farm.sh recipes/job.sh recipes/plan.sh
dist_recipes_DATA = recipes/folder.mk recipes/frames.mk

# Programs that are not installed yet find those through these links.
noinst_DATA = standard-graftals standard-props
standard-graftals:
	$(AM_V_GEN)ln -sfn '$(srcdir)/graftals' $@
standard-props:
	$(AM_V_GEN)ln -sfn '$(srcdir)/examples/props' $@

# The guides keep their places, so that their links lead to each other and to the examples.
found = $(sort $(patsubst $(srcdir)/%,%,$(wildcard $(addprefix $(srcdir)/,$(1)))))
EXAMPLE_PATTERNS = Makefile *.scene *.gpl props/*.scene models/*.obj models/*.bpt models/*.glb models/*.py stages/*.c \
	origami/*.cp origami/*.fold origami/*.opx origami/*.ori origami/*.py origami/*.svg
guidesdir = $(docdir)
nobase_guides_DATA = $(call found,docs/*.md docs/images/*.jpg docs/images/*.png)
nobase_dist_guides_DATA = LICENSE README.md $(call found,$(addprefix examples/,$(EXAMPLE_PATTERNS)))
nobase_dist_guides_SCRIPTS = examples/stages/simplelink.py

# Each folder of our own goes, before the one that holds it, unless someone has put a file there.
GUIDE_FOLDERS = docs/images docs examples/models examples/origami examples/props examples/stages examples
uninstall-hook:
	@for folder in $(GUIDE_FOLDERS:%='$(docdir)/%') '$(docdir)' '$(graftalsdir)' '$(propsdir)' '$(propmodelsdir)' \
		'$(recipesdir)' '$(pkgdatadir)' '$(pkgincludedir)'; do \
		[ ! -d "$(DESTDIR)$$folder" ] || rmdir --ignore-fail-on-non-empty "$(DESTDIR)$$folder" || exit; \
	done

# Ends a recipe that runs every time: $@ is written only if the shell's variable `text` differs from what it holds.
WRITE_IF_CHANGED = { printf '%s\n' "$$text" | cmp -s - $@ || { rm -f $@ && printf '%s\n' "$$text" >$@; }; }
.PHONY: FORCE
FORCE:

# The tarball names no owner.
TAR_OPTIONS = --owner=0 --group=0 --numeric-owner --mode=go-w
export TAR_OPTIONS

# The included files add to these.
EXTRA_DIST = quickstart docs shaders graftals/paint.py $(call found,tests/shared/*.py tests/shared/*.txt)
CLEANFILES = standard-graftals standard-props
noinst_LIBRARIES =
check_PROGRAMS =
TESTS =
include libcommon/local.am
include formats/local.am
include stages/local.am
include tools/local.am
include viewer/local.am
include libhanga/local.am
include man/local.am
include tests/install/local.am
include tests/unit/local.am
include tests/pipe/local.am
include tests/bench/local.am
include tests/fuzz/local.am
include docs/images/local.am
