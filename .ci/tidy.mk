# Runs clang-tidy with the flags of the real build. In a build folder:
#     make -k -f Makefile -f ../.ci/tidy.mk tidy TIDY_SOURCES='tools/hanga.c ...'
TIDY_TARGETS = $(TIDY_SOURCES:%=tidy/%)
TIDY_FLAGS = $(DEFS) $(AM_CPPFLAGS) $(CPPFLAGS) $(CHECK_CFLAGS) $(LANGUAGE_FLAGS)

.PHONY: tidy $(TIDY_TARGETS)
tidy: $(TIDY_TARGETS)

$(TIDY_TARGETS): tidy/%:
	@clang-tidy --quiet $(srcdir)/$* -- $(TIDY_FLAGS) -fno-caret-diagnostics
