# Draws an animation's frames with several jobs at once, and after a stop draws only those that are missing:
#
#     make -j 8 -f frames.mk INPUT=pine.obj OPTIONS='--turntable 240 --palette hokusai' FOLDER=pine
#
# FOLDER/frames appears when every frame is there. The tools come from the PATH.

INPUT = $(error name a model or a scene, as in INPUT=pine.obj)
OPTIONS =
FOLDER = animation
BATCH = 24

THIS := $(lastword $(MAKEFILE_LIST))
PLAN := $(dir $(THIS))plan.sh

# A scene can draw on any file, so only packing it shows whether it has changed, and which jobs there are.
all:
	@$(PLAN) pack '$(FOLDER)' $(INPUT) $(OPTIONS)
	@jobs=$$($(PLAN) missing '$(FOLDER)' '$(BATCH)') && \
		$(MAKE) --no-print-directory -f $(THIS) FOLDER='$(FOLDER)' nothing $$jobs
	@$(PLAN) publish '$(FOLDER)'

nothing:
	@:

# A job is named FIRST-LAST.
JOBS := $(foreach goal,$(MAKECMDGOALS),$(if $(findstring -,$(goal)),$(goal)))
$(JOBS):
	bash '$(FOLDER)/plan/job.sh' $@

.PHONY: all nothing $(JOBS)
