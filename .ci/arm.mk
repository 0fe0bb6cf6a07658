# Compiles every source of the programs for 64-bit ARM, with the flags of the real build. In a build folder:
#     make -k -f Makefile -f ../.ci/arm.mk arm
# Nothing is linked, so the headers of this machine's libraries will do. cglm's NEON header, which takes longer to read
# than our code does, is left out by its guard.
ARM_SOURCES = $(filter %.c,$(libcommon_a_SOURCES) $(libformats_a_SOURCES) $(libplanner_a_SOURCES) \
	$(libedit_a_SOURCES)) $(STAGE_FILES) tools/hanga.c tools/graftallib.c
ARM_TARGETS = $(ARM_SOURCES:%=arm/%)

.PHONY: arm $(ARM_TARGETS)
arm: $(ARM_TARGETS)

$(ARM_TARGETS): arm/%:
	@aarch64-linux-gnu-gcc $(DEFS) -I. $(AM_CPPFLAGS) $(AM_CFLAGS) -Dcglm_intrin_h -idirafter /usr/include \
		-idirafter /usr/include/$(shell gcc -dumpmachine) -pipe \
		-c $(srcdir)/$* -o /dev/null
