# Draws the pictures of the docs. `make gallery` in a build folder runs this, with its tools on the PATH.
# It needs ImageMagick with rsvg-convert, and for the window, Xvfb and xdotool.

EXAMPLES = ../../examples
PAPER = $(EXAMPLES)/origami
TILES = montage -geometry +4+4 -font DejaVu-Sans -pointsize 18 -depth 8 -strip
JPEG = -strip -quality 88 -sampling-factor 1x1
REDRAW = PYTHONPATH=../../tests/pipe python3 -B redraw.py

PAGES = tutorial styles models sections
PICTURES = banner.jpg landscape.jpg window.png boxes.jpg shaders.png outlines.png still-life.jpg graftals.jpg \
	cranes.png folding.png penetration.png methods.png tessellation.png backdrops.jpg proofs.jpg riso.jpg carved.jpg

.PHONY: all $(PAGES) $(PICTURES)
.NOTPARALLEL: # as they share the names of their tiles
all: $(PAGES) $(PICTURES)

$(PAGES):
	$(REDRAW) ../$@.md

window.png:
	$(REDRAW) $@

banner.jpg: styles
	hanga $(SIGNED) -o tile1.png
	hanga $(EXAMPLES)/models/carp.glb --size 1116x816 --title 鯉 -o tile2.png
	convert tile2.png origami.png hatch.png painterly.jpg -resize 372x272^ -gravity center -extent 372x272 miff:- | \
		$(TILES) -tile 2x - tile.png
	convert \( tile1.png -resize x552 -bordercolor white -border 4 \) tile.png +append $(JPEG) $@ && rm tile*.png

landscape.jpg:
	hanga $(EXAMPLES)/landscape.scene -o - --format png | convert - $(JPEG) $@

SIGNED = $(EXAMPLES)/landscape.scene --inks 6 --title 湾の夕暮れ --signature 版画 --seal 版
proofs.jpg:
	hanga $(SIGNED) --plates tiles -o tile.png
	convert tiles/proofs.png -resize 1600x $(JPEG) $@ && rm -r tiles tile.png

backdrops.jpg:
	for kind in plain sky shore night rain snow; do hanga $(EXAMPLES)/models/teahouse.obj --backdrop $$kind --size 1000x700 \
		--fill 0.7 -o - --format png | convert - -resize 50% -set label $$kind tile-$$kind.png || exit; done
	$(TILES) -tile 3x $(JPEG) $(foreach kind,plain sky shore night rain snow,tile-$(kind).png) $@ && rm tile-*.png

# The picture, and beside it two of its plates.
with_plates = hanga $(1) --page a5 --plates tiles -o tile.png && \
	$(TILES) -background '\#ddd' -tile 3x -geometry 520x+4+4 $(JPEG) tile.png tiles/02-*.png tiles/*-key.png $@ && rm -r tiles tile.png

riso.jpg:
	$(call with_plates,$(EXAMPLES)/models/carp.glb --palette $(EXAMPLES)/riso.gpl --plate-tone halftone --screen-ruling 45 --trap 0.3mm)

carved.jpg:
	$(call with_plates,$(EXAMPLES)/models/teahouse.obj --inks 3 --backdrop plain --noise 0 --stroke-width 6 --stroke-taper 0 --border 4 \
		--plate-tone solid --plate-mirror)

boxes.jpg:
	hanga $(EXAMPLES)/boxes.scene --size 800x600 -o - --format png | convert - $(JPEG) $@

outlines.png:
	for kind in faceted smooth; do awk -f torus.awk | hanga - --style lines --silhouette $$kind --crease 80 \
		--size 400x280 --elevation 32 --fill 0.92 --stroke-width 6 -o tile-$$kind.png || exit; done
	$(TILES) -tile 2x tile-faceted.png tile-smooth.png $@ && rm tile-*.png

cranes.png:
	hanga $(PAPER)/crane.opx --size 600x520 -o tile1.png
	hanga $(PAPER)/crane.fold --size 600x520 $(FLYING) --ink prussian --pattern waves -o tile2.png
	hanga $(PAPER)/crane.fold --size 600x520 $(FLYING) --style ukiyoe -o tile3.png
	$(TILES) -tile 3x tile[123].png $@ && rm tile?.png
FLYING = --open 6 --hinge '120,-120:-75 -120,120:-75' --elevation 42 --azimuth 38

folding.png:
	for share in 35 70; do hanga $(PAPER)/cube.svg --folded $$share --size 420x360 -o tile$$share.png || exit; done
	hanga $(PAPER)/waves.svg --ink ochre --size 560x360 -o tile99.png
	$(TILES) -tile 3x tile??.png $@ && rm tile??.png

# $(call tile,NAME,LABEL,ARGUMENTS) draws one model by each method, into tile-METHOD-NAME.png.
tile = for method in z or orz; do \
	hanga $(3) --no-relief --method $$method --size 300x260 --fill 0.9 --contour-width 3.5 -o - --format png | \
	convert - -set label "$$(echo $$method | tr a-z A-Z): $(2)" tile-$$method-$(1).png || exit; done
FLAT = --azimuth 20 --elevation 15

methods.png:
	$(call tile,1,simple fold,$(PAPER)/simple-fold.cp $(FLAT))
	$(call tile,2,opened,$(PAPER)/simple-fold.cp --open 120 --azimuth 90 --elevation -25)
	$(call tile,3,medal,$(PAPER)/medal.ori $(FLAT))
	$(call tile,4,opened,$(PAPER)/medal.ori --open 90 --azimuth 50 --elevation 20)
	$(call tile,5,organ,$(PAPER)/organ.fold $(FLAT))
	$(call tile,6,opened,$(PAPER)/organ.fold --open 90 --azimuth 130 --elevation 20)
	$(TILES) -tile 6x tile-z-?.png tile-or-?.png tile-orz-?.png $@ && rm tile-*.png

penetration.png:
	hanga $(PAPER)/medal.ori $(PENETRATING) --method z --contour-ink none -o tile1.png
	hanga $(PAPER)/medal.ori $(PENETRATING) --method or --contour-ink none -o tile2.png
	hanga $(PAPER)/medal.ori $(PENETRATING) --method or -o tile3.png
	$(TILES) -tile 3x -label Z tile1.png -label OR tile2.png -label 'OR, with contours' tile3.png $@ && rm tile?.png
PENETRATING = $(FLAT) --no-relief --size 460x460 --fill 0.94 --contour-width 2.5

tessellation.png:
	for method in z or orz; do hanga $(PAPER)/tessellation.svg $(PENETRATING) --method $$method -o tile-$$method.png; done
	$(TILES) -tile 3x -label Z tile-z.png -label OR tile-or.png -label ORZ tile-orz.png $@ && rm tile-*.png

SHADERS = flat gouraud phong toon matte laplacian
shaders.png:
	for style in $(SHADERS); do hanga $(EXAMPLES)/models/vase.bpt --style $$style --size 260x330 --patch-tolerance 0.002 \
		--elevation 24 -o - --format png | convert - -set label $$style tile-$$style.png || exit; done
	$(TILES) -tile 6x $(SHADERS:%=tile-%.png) $@ && rm tile-*.png

STILL_LIFE = $(EXAMPLES)/still-life.scene --style painterly --size 750x600
still-life.jpg:
	hanga $(STILL_LIFE) -o tile1.png
	hanga $(STILL_LIFE) --brush flat --dab-jitter 0.5 -o tile2.png
	hanga $(STILL_LIFE) --brush dot --dab-size 8:12 --dab-jitter 0.9 -o tile3.png
	$(TILES) -tile 3x $(JPEG) tile[123].png $@ && rm tile?.png

graftals.jpg:
	hanga $(EXAMPLES)/tufts.scene --style graftal --size 1440x1000 -o tile1.png
	hanga $(EXAMPLES)/squirrel.scene --style graftal --size 1440x1000 -o tile2.png
	hanga $(EXAMPLES)/spring.scene --size 1440x1000 -o tile3.png
	hanga $(EXAMPLES)/flowering-crane.scene --size 1440x1000 -o tile4.png
	$(TILES) -tile 2x -geometry 720x500+4+4 tile[1234].png $(JPEG) $@ && rm tile?.png
