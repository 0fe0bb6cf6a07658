# Draws every model, crease pattern and scene in a folder, and afterwards only those that have changed:
#
#     make -j 4 -f folder.mk MODELS=downloads OUT=prints OPTIONS='--palette hokusai'
#
# downloads/boats/skiff.obj gives prints/boats/skiff.obj.png. A file that is refused does not hold up the others. A
# change to OPTIONS redraws all; one to a file that a model or a scene only names is not noticed. A % in a
# name becomes _, since hanga would put a frame's number there.

MODELS = .
OUT = pictures
FORMAT = png
OPTIONS =
HANGA = hanga
EXTENSIONS = obj stl ply 3ds gltf glb fbx dae 3mf zip bpt opx cp ori ormat fold svg scene hgs

MAKEFLAGS += --keep-going
export MODELS OUT FORMAT OPTIONS

# Make cannot name a file that has a space or a colon, as downloads do. So job N draws the Nth file. Folders of
# pictures are passed over, as an SVG file there is no crease pattern.
FIND = (cd "$$MODELS" && find -L . -mindepth 1 -type d -exec test -e {}/.options \; -prune -o \
	-type f \( -false $(foreach end,$(EXTENSIONS),-o -iname '*.$(end)' -o -iname '*.$(end).gz') \) -printf '%P\0' | sort -z)
JOBS := $(shell MODELS='$(subst ','\'',$(MODELS))'; $(FIND) | tr -cd '\0' | wc -c | xargs seq)

all: $(JOBS)
	@[ -n '$(firstword $(JOBS))' ] || { echo "folder.mk: $$MODELS has no models; name a folder with MODELS=" >&2; exit 1; }

$(JOBS): options
	@name=$$( $(FIND) | sed -z -n $@p | tr -d '\0'); model=$$MODELS/$$name; \
	picture=$$OUT/$$(printf %s "$$name" | tr % _).$$FORMAT; \
	if [ ! -e "$$picture" ] || [ "$$model" -nt "$$picture" ] || [ "$$OUT/.options" -nt "$$picture" ]; then \
		printf '%s\n' "$$picture" && mkdir -p -- "$${picture%/*}" && $(HANGA) $(OPTIONS) -o "$$picture" -- "$$model"; \
	fi

# The file is touched only when the options change.
options:
	@mkdir -p -- "$$OUT" && printf '%s\n' "$$OPTIONS" | cmp -s - "$$OUT/.options" || printf '%s\n' "$$OPTIONS" >"$$OUT/.options"

.PHONY: all options $(JOBS)
