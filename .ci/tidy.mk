# Runs clang-tidy with the flags of the real build. In a build folder:
#     make -k -f Makefile -f ../.ci/tidy.mk tidy TIDY_SOURCES='tools/hanga.c ...'
TIDY_TARGETS = $(TIDY_SOURCES:%=tidy/%)
TIDY_FLAGS = $(DEFS) -I. $(AM_CPPFLAGS) $(CPPFLAGS) $(CHECK_CFLAGS) $(GTK_CFLAGS) $(LANGUAGE_FLAGS) -DHG_STAGE=hg_faceid
# How far the analyzer follows one function's paths. At its default, three times this, it takes a third of CI's time.
TIDY_STEPS = 75000

.PHONY: tidy $(TIDY_TARGETS)
tidy: $(TIDY_TARGETS)

$(TIDY_TARGETS): tidy/%:
	@clang-tidy --quiet $(srcdir)/$* -- $(TIDY_FLAGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=$(TIDY_STEPS)
