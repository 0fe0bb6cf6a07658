"""bokashi and meshshade on OpenGL against the CPU, from one face buffer. Each object is judged over its own pixels."""

import math
import re
import struct
import unittest
import zlib
from collections import defaultdict

import hgs
from pictures import SIGNATURE, png_chunk
from support import ROOT, Case, obj_text

NONE = 0xFFFFFFFF
COLUMNS = 5
SQUARE = 25  # pixels
SIZE = "--size 200x150"
PERSPECTIVE = f"{SIZE} --eye 2,1,12 --target 0,0,0 --fov 40"
PARALLEL = f"{SIZE} --eye 1,1,12 --target 0,0,0 --ortho 9 --oblique 30,0.2"
SMALL_TILES = "HANGA_GL_TILE=37 HANGA_GL_ES=1"
LIGHTS = "[light]\nposition = -3, 4, 5\nstrength = 45\n[light]\ndirection = -1, 0.3, -0.4\nstrength = 0.4\n"

# In levels of 255. It is well under 1, so that a faint term cannot go missing.
MEAN_LIMIT = 0.25

BLOCKS = [
    "shading = flat",
    "shading = flat\nnoise = 4\nink = prussian\nback-ink = ochre",
    "shading = linear",
    "shade-ink = vermilion\nlight-modifier = 1\ngradation-offset = -0.8\nview-modifier = 0.1\ngradation-rate = 3",
    "shading = band\nink = indigo\nshade-ink = gamboge\nband-from = 1, 1, 0\nband-to = -1, 0, 0",
    "shading = sphere",
    "shading = sphere\ncentre = 0.4, 0, -0.3\nink = pine",
    "shading = sphere-vertex",
    "file = cube.obj\nscale = 0.6\nshading = sphere-vertex\nink = rust",
    "pattern = waves\npattern-size = 1\nback-ink = grass",
    "pattern = hemp\npattern-ink = soot\npattern-angle = 25\npattern-roll = yes\npattern-size = 1.5",
    "pattern = dots\npattern-size = 0.2\nink = prussian",
    "pattern = tile.png\npattern-size = 1.2\nink = prussian",
    "pattern = tile.png\npattern-ink = purple\npattern-size = 0.6",
    "noise-texture = tile.png\nnoise-size = 0.8\nnoise = 1.5\nink = bark",
]

SOLIDS = [
    "shader = flat",
    "shader = flat\nambient = 0.6\nback-ink = ochre\noutline = 12\noutline-ink = vermilion",
    "shader = gouraud\nback-ink = pine",
    "shader = gouraud\nspecular = 2\nshininess = 5",
    "shader = none\noutline = 3",
    "shader = phong",
    "shader = phong\nspecular = 1\nshininess = 4\nambient = 0\nink = indigo\nback-ink = gamboge",
    "shader = phong\nsmooth-angle = 0",
    "file = cube.obj\nscale = 0.6\nshader = toon\noutline = 30",
    "shader = paper\nlight-shade = 0.8\nink = grass",
    "shader = toon",
    "shader = toon\ntones = 1:0.2,1:1,1:0.4,1:1.2,1:0.6\noutline = 0",
    "shader = toon\ntone-ramp = tile.png",
    "shader = matte",
    "shader = matte\nmatte-blend = cosine\nwarm = safflower\ncool = pine\nwarm-factor = 0.3\ncool-factor = 0.5",
]

PAPERS = [
    "",
    "fold-shade = 1\nlight-shade = 0.7\nink = celadon",
    "pattern = hemp\nback-pattern = check\ntile-size = 0.4",
    "pattern = tile.png\nback-pattern = tile.png\nrotate = 0, 170, 0",
    "pattern = stripes\npattern-ink = indigo\ntile-size = 0.2\noutline = 8",
]


def bowl(steps=7):
    """Most of a ball, so that both sides of its faces are seen."""

    def point(i, j):
        around, down = math.pi * (i % (2 * steps)) / steps, 0.6 + (math.pi - 0.7) * j / steps
        return (math.sin(down) * math.cos(around), math.sin(down) * math.sin(around), math.cos(down))

    cells = [(i, j) for i in range(2 * steps) for j in range(steps)]
    return [[point(i, j), point(i, j + 1), point(i + 1, j + 1), point(i + 1, j)] for i, j in cells]


def tile_png(width=13, height=6):
    """Its sides are no powers of two, and its colour and alpha change from pixel to pixel."""
    pixel = lambda x, y: bytes([20 * x, 250 - 45 * y, 255 * ((x + y) % 2), 255 - 25 * (x * y % 7)])
    rows = b"".join(b"\0" + b"".join(pixel(x, y) for x in range(width)) for y in range(height))
    head = png_chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
    return SIGNATURE + head + png_chunk(b"IDAT", zlib.compress(rows)) + png_chunk(b"IEND", b"")


def grid(settings, usual="file = bowl.obj\nrotate = 20, 35, 0", columns=COLUMNS):
    """A scene with an object for each entry. Neighbours overlap a little."""
    text = ""
    for n, own in enumerate(settings):
        place = (1.9 * (n % columns - (columns - 1) / 2), 2.1 * (1 - n // columns), 0.4 * (n % 2))
        lines = f"{usual}\ntranslate = {place[0]}, {place[1]}, {place[2]}\n{own}".split("\n")
        text += f"[model m{n}]\n" + "".join({line.split(" ")[0]: line + "\n" for line in lines}.values())
    return text


def regions(stream, face_buffer):
    """The pixels of each object, of all outlines, of the rim around the objects, and of each square of the rest."""
    parts, objects = hgs.only(stream, "MESH").values("part"), hgs.only(stream, "PART").values("object")
    rows = hgs.expand_runs(face_buffer, "run_face")
    width = len(rows[0])
    found = defaultdict(list)
    for y, row in enumerate(rows):
        for x, face in enumerate(row):
            is_near = face == NONE and any(other != NONE for other in row[max(x - 2, 0) : x + 3])
            ground = "rim" if is_near else f"background in square {x // SQUARE}, {y // SQUARE}"
            name = ground if face == NONE else f"object {objects[parts[face]]}"
            found[name].append(y * width + x)
    if shared := {y * width + x for x, y in face_buffer.rows("fragment_pixel")}:
        found["outlines"] = sorted(shared)
    return found


class Comparing(Case):
    def setUp(self):
        super().setUp()
        self.write("bowl.obj", obj_text(bowl()))
        self.write("tile.png", tile_png())

    def faces(self, scene, view, between="cat"):
        self.write("all.scene", scene)
        command = f"meshscene all.scene | {between} | meshview {view} | faceid --antialias-angle 12 --backend cpu"
        result = self.attempt(command)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def on_device(self, stage, stream, variables=""):
        """What the stage writes, and how wide a texture may be."""
        result = self.attempt(f"HANGA_GL_REPORT=1 {variables} {stage} --backend gl", stream)
        if b"built without EGL" in result.stderr:
            self.skipTest(result.stderr.decode())
        report = re.fullmatch(rb"\w+: [1-9]\d* draws on .* is (\d+) pixels wide\n", result.stderr)
        self.assertTrue(report and result.returncode == 0, result.stderr)
        return result.stdout, int(report[1])

    def assert_alike(self, stage, stream, objects, variables=""):
        wanted = hgs.every(self.output(f"{stage} --backend cpu", stream), "COLR")
        found = hgs.every(self.on_device(stage, stream, variables)[0], "COLR")
        for face_buffer, cpu, gl in zip(hgs.every(stream, "FACE"), wanted, found, strict=True):
            cpu, gl = cpu.fields(), gl.fields()
            errors = [abs(a - b) for a, b in zip(cpu.pop("pixels").values, gl.pop("pixels").values, strict=True)]
            self.assertEqual(cpu, gl)
            (channels,) = cpu["channels"].values
            judged = regions(stream, face_buffer)
            self.assertEqual(sum(name.startswith("object") for name in judged), objects)
            for name, pixels in judged.items():
                total = sum(sum(errors[channels * i : channels * (i + 1)]) for i in pixels)
                self.assertLess(total / (3 * max(len(pixels), SQUARE)), MEAN_LIMIT, f"{name}, of {stage}")


class Bokashi(Comparing):
    def test_every_block_in_perspective(self):
        stream = self.faces(grid(BLOCKS), PERSPECTIVE)
        self.assert_alike("bokashi", stream, len(BLOCKS))

    def test_every_block_under_lamps_in_a_parallel_view_and_small_tiles(self):
        stream = self.faces(grid(BLOCKS) + LIGHTS, PARALLEL)
        self.assert_alike("bokashi --transparent --fibre 3", stream, len(BLOCKS), SMALL_TILES)

    def test_grain_of_a_large_block_and_every_part_of_the_sheet(self):
        sheet = "--margin 90 --border 25 --sky vermilion --sky-depth 0.5 --sky-grain 4 --mist prussian --seed 7"
        horizon = "--horizon pine --horizon-level 0.8 --horizon-depth 0.4 --background 'ochre 30%' --paper '#e8e0d8'"
        stream = self.faces("[model]\nfile = cube.obj\nwood-grain = 4\nink = soot\n", f"{SIZE} --eye 4,3,8 --fov 30")
        self.assert_alike(f"bokashi {sheet} {horizon}", stream, 1, SMALL_TILES)
        self.assert_alike("bokashi --margin 0 --mist none --sky none --palette aizuri", stream, 1)


class Meshshade(Comparing):
    def test_every_shader_in_perspective_over_a_print(self):
        stream = self.output("bokashi --margin 180 --backend cpu", self.faces(grid(SOLIDS), PERSPECTIVE))
        self.assert_alike("meshshade", stream, len(SOLIDS))

    def test_every_shader_under_lamps_in_a_parallel_view_and_small_tiles(self):
        stream = self.faces(grid(SOLIDS) + LIGHTS, PARALLEL)
        self.assert_alike("meshshade --transparent", stream, len(SOLIDS), SMALL_TILES)

    def test_hull_on_a_floor_that_passes_behind_the_eye(self):
        self.write("floor.obj", obj_text([[(-50, -1, -50), (-50, -1, 50), (50, -1, 50), (50, -1, -50)]]))
        scene = "[model]\nfile = floor.obj\n[model]\nfile = cube.obj\n" + LIGHTS
        self.assert_alike("meshshade --phong --outline 40", self.faces(scene, f"{SIZE} --eye 4,3,6 --target 0,0,0"), 2)

    def test_more_faces_in_a_row_than_the_cpu_remembers(self):
        slats = [[(x, -1, x % 2), (x + 1, -1, 1 - x % 2), (x + 1, 1, 1 - x % 2), (x, 1, x % 2)] for x in range(1500)]
        self.write("slats.obj", obj_text(slats))
        view = "--size 4000x4 --eye 750,0,9 --target 750,0,0 --ortho 1.5"
        stream = self.faces("[model]\nfile = slats.obj\n[light]\nposition = 700, 0, 300\nstrength = 2e5\n", view)
        self.assert_alike("meshshade --gouraud", stream, 1)

    def test_long_lens_far_from_the_origin(self):
        scene = "[model]\nfile = bowl.obj\nrotate = 20, 35, 0\ntranslate = 1e7, 0, 0\n"
        stream = self.faces(scene, f"{SIZE} --eye 1e7,0,15000 --target 1e7,0,0 --fov 0.01")
        self.assert_alike("meshshade --toon --outline 20", stream, 1)


class Paper(Comparing):
    def sheets(self, view, pose):
        usual = f"file = {ROOT}/examples/origami/square-twist.cp\nscale = 0.006\nrotate = -20, 10, 0"
        return self.faces(grid(PAPERS, usual, 3), view, f"foldpose {pose}")

    def test_every_side_as_the_paper_moves(self):
        stream = self.sheets(f"{SIZE} --eye 1,2,8 --target 0,1,0 --fov 40", "--open 20 --open-to 70 --pose-frames 2")
        self.assertEqual(len(hgs.every(stream, "FACE")), 2)
        self.assert_alike("meshshade", stream, len(PAPERS))
        self.assert_alike("bokashi", stream, len(PAPERS))

    def test_parallel_view_in_small_tiles(self):
        stream = self.sheets(f"{SIZE} --eye 1,2,8 --target 0,1,0 --ortho 5", "--open 40")
        self.assert_alike("meshshade", stream, len(PAPERS), SMALL_TILES)


class Sizes(Comparing):
    def test_picture_that_is_wider_than_a_texture(self):
        scene = "[model]\nfile = cube.obj\nscale = 2160, 0.5, 0.5\nrotate = 30, 0, 0\npattern = check\npattern-size = 0.002\n"
        stream = self.faces(scene, "--size 16500x8 --eye 0,0,9 --target 0,0,0 --ortho 2.1")
        self.assertLess(self.on_device("bokashi", self.faces(scene, "--size 1x1"))[1], 16500)
        self.assert_alike("bokashi --margin 130", stream, 1)
        self.assert_alike("meshshade --matte --outline 100", stream, 1)


if __name__ == "__main__":
    unittest.main()
