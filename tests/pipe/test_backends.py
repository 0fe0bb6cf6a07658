"""--backend gl, on Mesa's llvmpipe, beside --backend cpu."""

import functools
import math
import re
import subprocess
import unittest

import hgs
from pictures import Picture, Vector, read_png
from support import BUILD, CUBE, ENVIRONMENT, LINES, ROOT, VIEW, Case, obj_text

CRANE = ROOT / "examples/origami/crane.fold"
VASE = ROOT / "examples/models/vase.bpt"
GARDEN = """
[scene]
size = 128x96
stroke-width = 14

[model vase]
file = vase.hgs
ink = vermilion
stroke-texture = dry

[model block]
file = cube.obj
scale = 0.12
rotate = 20, 30, 0
ink = indigo
"""
LEAVES = "--graftal leaf --graftal-size 30% --graftal-count 25"

# The variables that make a stage take its other paths: OpenGL ES, and tiles that fit no picture evenly.
OTHERWISE = "HANGA_GL_ES=1 HANGA_GL_TILE=37"
# llvmpipe takes every call, and draws nothing.
IDLE = "LP_NO_RAST=1"
NO_DRIVER = "__EGL_VENDOR_LIBRARY_FILENAMES=/nonexistent"
REPORT = re.compile(r"(\w+): (\d+) draws on llvmpipe .*?\), (.*), whose largest texture is (\d+) pixels wide")


@functools.cache
def is_built_with_egl() -> bool:
    stream = subprocess.check_output([BUILD / "meshview", ROOT / "tests/pipe/data/square.hgs"])
    environment = ENVIRONMENT | dict([NO_DRIVER.split("=")])
    result = subprocess.run([BUILD / "faceid", "--backend=gl"], input=stream, capture_output=True, env=environment)
    return b"built without EGL" not in result.stderr


def square(half_side: float, height: float = 0) -> list[Vector]:
    return [(x * half_side, height, z * half_side) for x, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def tilted(corner: Vector) -> Vector:
    x, y, z = corner
    cosine, sine = math.cos(0.5), math.sin(0.5)
    x, y = cosine * x - sine * y, sine * x + cosine * y
    return (x, cosine * y - sine * z, sine * y + cosine * z)


def face_numbers(buffer: hgs.Chunk) -> list[int]:
    return [face for row in hgs.expand_runs(buffer, "run_face") for face in row]


def fragments(buffer: hgs.Chunk) -> set[tuple]:
    return set(zip(buffer.rows("fragment_pixel"), buffer.values("fragment_face"), buffer.values("fragment_share")))


def differences(first: Picture, second: Picture) -> list[float]:
    """Of each channel of each pixel, in steps of 1/255. Colour counts as far as it is opaque."""
    assert first[:3] == second[:3]
    if first.channels == 3:
        return [abs(a - b) for a, b in zip(first.pixels, second.pixels)]
    a, b = ([v if i % 4 == 3 else v * p[i | 3] / 255 for i, v in enumerate(p)] for p in (first.pixels, second.pixels))
    return [abs(one - other) for one, other in zip(a, b)]


class BackendCase(Case):
    garden = b""

    def setUp(self) -> None:
        """The scene is stored once, which spares each pipe several stages."""
        super().setUp()
        if not BackendCase.garden:
            self.write("garden.scene", GARDEN)
            self.output(f"bezier2mesh {VASE} --patch-tolerance 0.005 -o vase.hgs")
            BackendCase.garden = self.output("meshscene garden.scene")
        self.write("garden.hgs", BackendCase.garden)

    def on_gl(self, command: str, data: bytes = b"", variables: str = "") -> tuple[bytes, dict[str, re.Match]]:
        """The output with --backend gl, and the report of each stage that opened a device."""
        result = self.attempt(f"HANGA_GL_REPORT=1 {variables} {command} --backend gl", data)
        reports = [REPORT.fullmatch(line) for line in result.stderr.decode().splitlines()]
        self.assertTrue(result.returncode == 0 and all(reports), result.stderr)
        return result.stdout, {report[1]: report for report in reports}

    def assert_same_faces(self, drawn: list[int], expected: list[int], background: int) -> None:
        """Only pixels that show a face count, so that an empty buffer cannot pass."""
        shown = sum(face != background for face in expected)
        self.assertGreater(shown, len(expected) / 20)
        self.assertLessEqual(sum(a != b for a, b in zip(drawn, expected, strict=True)), 0.005 * shown)

    def assert_same_buffers(self, drawn: bytes, expected: bytes) -> None:
        for ours, theirs in zip(hgs.every(drawn, "FACE"), hgs.every(expected, "FACE"), strict=True):
            self.assert_same_faces(face_numbers(ours), face_numbers(theirs), hgs.NONE)
            self.assertLessEqual(len(fragments(ours) ^ fragments(theirs)), 0.01 * len(fragments(theirs)))

    def assert_same_picture(self, drawn: Picture, expected: Picture) -> None:
        """A mean alone would pass a picture that lacks a few lines."""
        steps = differences(drawn, expected)
        self.assertGreater(len(set(expected.pixels)), 20)
        self.assertLess(sum(steps) / len(steps), 1)
        self.assertLess(sum(step > 12 for step in steps), 0.002 * len(steps))


@unittest.skipUnless(is_built_with_egl(), "built without EGL")
class Faces(BackendCase):
    def compare(self, source: str, options: str = "", variables: str = "") -> re.Match:
        """Each frame of the source has the same face buffer on both back ends."""
        views = self.output(source)
        drawn, reports = self.on_gl(f"faceid {options}", views, variables)
        self.assert_same_buffers(drawn, self.output(f"faceid {options} --backend cpu", views))
        self.assertGreater(int(reports["faceid"][2]), 0)
        return reports["faceid"]

    def joined(self, *sources: str) -> str:
        """A source with the scenes and frames of several in turn, so that one process has to take them all."""
        streams = [hgs.decode(self.output(source)) for source in sources]
        self.write("joined.hgs", hgs.encode([chunk for chunks in streams for chunk in chunks[:-1]] + streams[0][-1:]))
        return "cat joined.hgs"

    def test_every_kind_of_view(self) -> None:
        views = [
            "",
            "--fov 0.5",
            "--ortho 0.5",
            "--oblique 45,0.5",
            "--eye 0.3,0.4,0.1 --target=-1,0,0.5 --fov 120",  # the eye is in the scene, so faces pass behind it
            "--eye 0,0.3,3 --target 0,0.3,0 --near 2.9",
            "--eye 0,0.3,0.05 --target 0,0.3,-1 --ortho 1",
        ]
        source = self.joined(*(f"meshview garden.hgs {view}" for view in views))
        self.assertRegex(self.compare(source, "--antialias-angle 20")[3], "Core Profile")
        self.assertRegex(self.compare(source, variables=OTHERWISE)[3], "OpenGL ES 3")
        self.compare(source, "--no-antialias", "HANGA_GL_TILE=16")

    def test_places_that_floats_cannot_hold(self) -> None:
        self.write("far.obj", obj_text([[(x + 3e9, y - 1e9, z) for x, y, z in face] for face in CUBE]))
        self.write("pair.obj", obj_text(CUBE + [[(x + 3e9, y, z) for x, y, z in face] for face in CUBE]))
        self.write("vast.obj", obj_text([[(x * 1e25, y * 1e25, z * 1e25) for x, y, z in face] for face in CUBE]))
        fitted = [f"model2mesh {name}.obj | meshview --size 96x72" for name in ("far", "vast")]
        self.compare(self.joined(*fitted, f"model2mesh pair.obj | meshview {VIEW}"))

    def test_of_faces_in_one_plane_the_first_stays(self) -> None:
        level = [square(0.5), square(2), square(1)]
        self.write("level.obj", obj_text(level))
        self.write("tilted.obj", obj_text([list(map(tilted, face)) for face in level]))
        sources = [f"model2mesh {name}.obj | meshview --size 96x72" for name in ("level", "tilted")]
        self.compare(self.joined(*sources, sources[1] + " --ortho 5"))

    def test_paper_that_moves_through_a_solid(self) -> None:
        self.write("both.scene", f"[model crane]\nfile = {CRANE}\n[model block]\nfile = cube.obj\nscale = 0.2\n")
        self.compare(
            "meshscene both.scene | foldpose --open 1 --open-to 20 --pose-frames 3 2>/dev/null | meshview --size 96x72"
        )

    def test_a_frame_made_alone_is_that_frame_of_a_run(self) -> None:
        command = f"hanga garden.hgs --style graftal {LEAVES} --turntable 3 -o - --format y4m"
        whole, alone = (
            self.on_gl(f"{command} {more}")[0].split(b"FRAME\n") for more in ("", "--frames 2:2 --threads 1")
        )
        self.assertEqual(len(set(whole[1:])), 3)
        self.assertEqual(alone[1:], whole[3:])

    def test_the_driver_does_the_drawing(self) -> None:
        drawn = hgs.only(
            self.attempt(f"model2mesh cube.obj | meshview {VIEW} | {IDLE} faceid --backend gl").stdout, "FACE"
        )
        self.assertEqual(set(face_numbers(drawn)), {hgs.NONE})


@unittest.skipUnless(is_built_with_egl(), "built without EGL")
class Pictures(BackendCase):
    def compare(self, command: str, variables: str = "") -> dict[str, re.Match]:
        """Each stage that can draw on gl does so, and the picture is that of cpu."""
        drawn, reports = self.on_gl(f"hanga {command} -o - --format png", variables=variables)
        pictures = read_png(drawn), read_png(self.output(f"hanga {command} -o - --format png --backend cpu"))
        if "--style ids" in command:
            self.assert_same_faces(*([face for row in picture.ids() for face in row] for picture in pictures), 0)
        else:
            self.assert_same_picture(*pictures)

        pipe = self.output(f"hanga {command} -o - --format png --explain").decode()
        drawing = set(re.findall(r"/(faceid|bokashi|meshshade|painterly)\b", pipe))
        drawing |= {"graftaldraw"} if LEAVES in command else set()
        drawing |= {"strips2png"} if "linkstrokes" in pipe else set()
        self.assertLessEqual(drawing, {stage for stage, report in reports.items() if int(report[2]) > 0})
        return reports

    def test_every_style(self) -> None:
        refusal = self.attempt("hanga cube.obj --style none").stderr.decode()
        styles = re.search(r"auto, ([\w, ]+)", refusal)[1].split(", ")
        self.assertGreaterEqual(len(styles), 14)
        for style in styles:
            with self.subTest(style):
                source = f"'{CRANE}' --size 160x120" if style == "creases" else "garden.hgs"
                self.compare(f"{source} --style {style} {LEAVES if style == 'graftal' else ''}")

    def test_tiles_and_es_on_a_clear_ground(self) -> None:
        for options in (f"--style graftal {LEAVES}", "--style painterly --strokes --hidden faint"):
            with self.subTest(options):
                reports = self.compare(f"garden.hgs --transparent {options}", OTHERWISE)
                self.assertGreater(int(reports["strips2png"][2]), 8)

    def test_a_picture_wider_than_the_largest_texture(self) -> None:
        self.write("rod.obj", obj_text([[(x * 700, y, z) for x, y, z in map(tilted, face)] for face in CUBE]))
        view = "--size 16500x8 --eye 0,1,5 --target 0,0,0 --ortho 0.7"
        reports = self.compare(f"rod.obj --style painterly --strokes --stroke-width 200 --dab-size 600:900 {view}")
        self.assertLess(int(reports["faceid"][4]), 16500)

    def test_the_driver_does_the_blending(self) -> None:
        """With a driver that draws nothing, each stage's picture is far from right."""
        shaded = self.output(f"graftalplace garden.hgs {LEAVES} | meshview | {LINES} | meshshade")
        for stage in ("painterly", "graftaldraw", "strips2png"):
            with self.subTest(stage):
                outputs = self.on_gl(stage, shaded, IDLE)[0], self.output(f"{stage} --backend cpu", shaded)
                pictures = [read_png(o if stage == "strips2png" else self.output("strips2png", o)) for o in outputs]
                self.assertRaises(AssertionError, self.assert_same_picture, *pictures)


class Choosing(BackendCase):
    COMMAND = "hanga garden.hgs --style flat -o - --format png"

    def test_auto_is_cpu_and_loads_no_driver(self) -> None:
        expected = self.output(f"{self.COMMAND} --backend cpu")
        for variables in ("", NO_DRIVER):
            self.assertEqual(self.output(f"HANGA_GL_REPORT=1 {variables} {self.COMMAND}"), expected)
        for backend in ("auto", "gl"):
            loading = self.attempt(f"LD_DEBUG=files {self.COMMAND} --backend {backend}").stderr
            self.assertEqual(b"libEGL" in loading, backend == "gl" and is_built_with_egl())

    def test_gl_says_once_why_it_cannot_run(self) -> None:
        self.write("broken/libEGL.so.1", "not a library")
        for variables, reason in (
            (NO_DRIVER, "EGL has no driver"),
            ("LD_LIBRARY_PATH=broken", "libEGL.so.1"),
            ("MESA_GL_VERSION_OVERRIDE=2.1 MESA_GLES_VERSION_OVERRIDE=2.0", "neither OpenGL 3.3 nor OpenGL ES 3"),
        ):
            pattern = f"--backend gl cannot run: .*{reason if is_built_with_egl() else 'built without EGL'}.*cpu"
            self.refused(f"{variables} hanga garden.hgs --style flat -o flat.png --backend gl", pattern)

    def test_a_tile_must_be_a_number(self) -> None:
        self.refused(f"HANGA_GL_TILE=8x8 {self.COMMAND} --backend gl", "HANGA_GL_TILE: '8x8' is not", status=2)

    @unittest.skipUnless(is_built_with_egl(), "built without EGL")
    def test_es_serves_where_opengl_is_too_old(self) -> None:
        views = self.output(f"model2mesh cube.obj | meshview {VIEW}")
        drawn, reports = self.on_gl("faceid", views, "MESA_GL_VERSION_OVERRIDE=3.0 MESA_GLES_VERSION_OVERRIDE=3.0")
        self.assertRegex(reports["faceid"][3], "OpenGL ES 3.0")
        self.assert_same_buffers(drawn, self.output("faceid --backend cpu", views))


if __name__ == "__main__":
    unittest.main()
