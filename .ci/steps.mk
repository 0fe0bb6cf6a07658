# The order of CI's steps. They run side by side, and share make's job slots with the makes inside them, so that no core
# idles while one long test runs. .ci/run names the steps as goals.
AFTER_BUILD = sanitizers tests shared tidy gcc-11 strangers shaders arm plain-cpu without-egl packages install
STEPS = build $(AFTER_BUILD) format shell flake8 types

.PHONY: $(STEPS)
$(STEPS):
	+@bash .ci/step $@

$(AFTER_BUILD): build

# It removes the build.
install: $(filter-out install,$(MAKECMDGOALS))
