# Draws the example scenes stage by stage. Every stream is kept in $(OUT), and only what has changed is redone:
#
#     make                                            every picture
#     make bokashi_FLAGS='--palette aizuri'           only the colours and the inking
#     make strips2png_FLAGS='--stroke-swell 0.8'      only the inking
#     make linkstrokes=stages/MY-STAGE                with another program as that stage
#
# The tools come from ../build if it is there, and otherwise from the PATH.

OUT ?= out
SCENES ?= landscape boxes
BIN ?= $(if $(wildcard ../build/hanga),../build/)

STAGES = meshscene meshround meshareas meshview meshfair faceid refimg edgetrace linkstrokes bokashi strips2png strips2svg
$(foreach stage,$(STAGES),$(eval $(stage) ?= $(BIN)$(stage)))

# The presets of style ukiyoe, as hanga --explain shows them.
bokashi_PRESETS = --default=shading=auto --default=backdrop=auto --default=inks=auto
strips2png_PRESETS = --default=stroke-pressure=0.7
strips2svg_PRESETS = $(strips2png_PRESETS)
command = $($(1)) $($(1)_PRESETS) $($(1)_FLAGS)

all: $(SCENES:%=$(OUT)/%.png)

$(OUT)/%.scene.hgs: %.scene $(wildcard props/* models/*.obj models/*.bpt models/*.glb) $(OUT)/meshscene.command
	$(call command,meshscene) $< -o $@

$(OUT)/%.round.hgs: $(OUT)/%.scene.hgs $(OUT)/meshround.command
	$(call command,meshround) < $< > $@

$(OUT)/%.areas.hgs: $(OUT)/%.round.hgs $(OUT)/meshareas.command
	$(call command,meshareas) < $< > $@

$(OUT)/%.view.hgs: $(OUT)/%.areas.hgs $(OUT)/meshview.command
	$(call command,meshview) < $< > $@

$(OUT)/%.fair.hgs: $(OUT)/%.view.hgs $(OUT)/meshfair.command
	$(call command,meshfair) < $< > $@

$(OUT)/%.faces.hgs: $(OUT)/%.fair.hgs $(OUT)/faceid.command
	$(call command,faceid) < $< > $@

$(OUT)/%.reference.hgs: $(OUT)/%.faces.hgs $(OUT)/refimg.command
	$(call command,refimg) < $< > $@

$(OUT)/%.segments.hgs: $(OUT)/%.reference.hgs $(OUT)/edgetrace.command
	$(call command,edgetrace) < $< > $@

$(OUT)/%.strokes.hgs: $(OUT)/%.segments.hgs $(OUT)/linkstrokes.command
	$(call command,linkstrokes) < $< > $@

$(OUT)/%.colour.hgs: $(OUT)/%.strokes.hgs $(OUT)/bokashi.command
	$(call command,bokashi) < $< > $@

$(OUT)/%.png: $(OUT)/%.colour.hgs $(OUT)/strips2png.command
	$(call command,strips2png) $< -o $@

$(OUT)/%.svg: $(OUT)/%.colour.hgs $(OUT)/strips2svg.command
	$(call command,strips2svg) $< -o $@

# Holds a stage's command line, and is touched only when that changes.
$(OUT)/%.command: export COMMAND = $(call command,$*)
$(OUT)/%.command: FORCE
	@mkdir -p $(OUT)
	@printf '%s\n' "$$COMMAND" | cmp -s - $@ || printf '%s\n' "$$COMMAND" > $@

clean:
	rm -f $(OUT)/*.hgs $(OUT)/*.command $(OUT)/*.png $(OUT)/*.svg

FORCE:
.PHONY: all clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:
