"""Lines of machined parts: crossings, contacts, materials, T-junctions, doubles and hidden lines."""

import itertools
import math
import struct
import unittest

import csg
import hgs
from csg import Solid, box, circle, loft
from pictures import Vector, read_png, svg_paths
from support import CUBE, ROOT, Case, obj_text

SILHOUETTE, CREASE, BOUNDARY, MATERIAL, INTERSECTION, HIDDEN = 1, 2, 4, 8, 16, 64

# The ways in which a file may hold a point, and how far off each leaves it.
WRITINGS = {
    "exact": (lambda p: p, 1e-9),
    "turned": (csg.turned, 1e-9),
    "floats": (lambda p: struct.unpack("3f", struct.pack("3f", *csg.turned(p))), 1e-6),
    "far floats": (lambda p: struct.unpack("3f", struct.pack("3f", *(x + 700 for x in csg.turned(p)))), 1e-4),
    "six digits": (lambda p: tuple(float(f"{x + 20:g}") for x in csg.turned(p)), 1e-4),
    "six decimals": (lambda p: tuple(round(x, 6) for x in csg.turned(p)), 1e-6),
    "four decimals": (lambda p: tuple(round(x, 4) for x in csg.turned(p)), 1e-4),
    "three decimals": (lambda p: tuple(round(x, 3) for x in csg.turned(p)), 1e-3),
}
SOME_WRITINGS = ("exact", "far floats", "three decimals")

PLATE = box((-2, -0.5, -2), (2, 0, 2))
SQUARE_ON = "--size 1000x1000 --target 0,0,0 --eye 0,0,9 --ortho 10"  # 100 pixels to the unit
EYE = (3, 5, 9)


def girth(radius: float, count: int) -> float:
    return 2 * count * radius * math.sin(math.pi / count)


def length(points: list[Vector]) -> float:
    return sum(map(math.dist, points, points[1:]))


def shown(direction: Vector) -> float:
    """The pixels that a stretch takes up, as seen from EYE."""
    return 100 * math.sqrt(csg.dot(direction, direction) - csg.dot(direction, EYE) ** 2 / csg.dot(EYE, EYE))


X, Y, Z = shown((1, 0, 0)), shown((0, 1, 0)), shown((0, 0, 1))


class LineCase(Case):
    def model(self, *solids: Solid, writing: str = "exact", parted_by: str = "o") -> str:
        """Writes the solids, and returns a parallel view from EYE that has turned and moved with them."""
        move = WRITINGS[writing][0]
        texts = [obj_text(csg.moved(csg.triangles(solid), move)) for solid in solids]
        self.write("m.obj", "".join(f"{parted_by} part{i}\n{text}" for i, text in enumerate(texts)))
        up = [a - b for a, b in zip(move((0, 9, 0)), move((0, 0, 0)))]
        eye, target, up = (",".join(map(repr, point)) for point in (move(EYE), move((0, 0, 0)), up))
        return f"--size=1000x1000 --ortho=10 --eye={eye} --target={target} --up={up}"

    def stream(self, view: str, edges: str, rest: str = "") -> bytes:
        result = self.attempt(f"model2mesh m.obj | meshview {view} | faceid | refimg {edges} {rest}")
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def lines(self, view: str, edges: str = "") -> dict[int, list[list[Vector]]]:
        """The important edges, by their kinds."""
        chunk = hgs.only(self.stream(view, edges), "LINE")
        ends, found = chunk.values("ends"), {}
        for i, kinds in enumerate(chunk.values("origin")[5::6]):
            found.setdefault(kinds, []).append([tuple(ends[6 * i + k : 6 * i + k + 3]) for k in (0, 3)])
        return found

    def assert_lengths(self, view: str, edges: str, expected: dict[int, float], tolerance: float = 1e-9) -> None:
        found = {kinds: sum(map(length, lines)) for kinds, lines in self.lines(view, edges).items()}
        self.assertEqual(found.keys(), expected.keys(), found)
        self.assert_close([found[kinds] for kinds in expected], expected.values(), tolerance)

    def paths(self, options: str) -> list[list[Vector]]:
        result = self.attempt(f"hanga m.obj --style lines {options} -o - --format svg")
        self.assertEqual(result.returncode, 0, result.stderr)
        return svg_paths(result.stdout)

    def assert_ink(self, options: str, pixels: float, tolerance: float = 2) -> None:
        self.assertAlmostEqual(sum(map(length, self.paths(options))), pixels, delta=tolerance)


class Meetings(LineCase):
    def test_two_crossing_boxes(self) -> None:
        # Corner into corner, they share a block. Six of its edges lie on both.
        loop = [(2, 0.5, 1.25), (2, 2, 1.25), (1, 2, 1.25), (1, 2, 2), (1, 0.5, 2), (2, 0.5, 2)]
        view = self.model(box((0, 0, 0), (2, 2, 2)), box((1, 0.5, 1.25), (3, 3, 4)))
        lines = self.lines(view)[INTERSECTION]
        for a, b in csg.sides(loop):
            on_side = [line for line in lines if all(length([a, p, b]) < math.dist(a, b) + 1e-12 for p in line)]
            self.assertAlmostEqual(sum(map(length, on_side)), math.dist(a, b))
        self.assertAlmostEqual(sum(map(length, lines)), 6.5)

    def test_a_crossing_along_edges_of_the_mesh(self) -> None:
        view = self.model(PLATE, loft(*(circle(1, y, 12) for y in (-0.25, 0, 1))))
        self.assert_lengths(view, "--edges intersection", {INTERSECTION: girth(1, 12)})

    def test_a_contact_is_whole_and_single(self) -> None:
        dome = loft(*(circle(math.cos(i / 5), math.sin(i / 5), 32) for i in range(7)))
        parts = [(box((-1, 0, -1), (0.5, 1, 1)), 7), (loft(circle(1, 0, 48), circle(1, 1, 48)), girth(1, 48))]
        for (part, rim), writing in itertools.product([*parts, (dome, girth(1, 32))], SOME_WRITINGS):
            with self.subTest(writing=writing, rim=rim):
                view = self.model(PLATE + part, writing=writing)
                self.assert_lengths(view, "--edges intersection", {INTERSECTION: rim}, 10 * WRITINGS[writing][1])
                self.assertEqual(self.lines(view, "--edges crease,intersection").keys(), {CREASE})

    def test_a_box_on_a_plate_takes_the_ink_of_its_visible_edges(self) -> None:
        # Nine edges of each show, and the box is too low to hide any of the plate's.
        part = box((-1, 0, -0.5), (0.5, 0.25, 1))
        for writing, solids in itertools.product(SOME_WRITINGS, ([PLATE, part], [PLATE + part])):
            with self.subTest(writing=writing, objects=len(solids)):
                self.assert_ink(self.model(*solids, writing=writing), 3 * (5.5 * X + 0.75 * Y + 5.5 * Z))

    def test_flush_sides_are_parted_by_one_line(self) -> None:
        for writing in SOME_WRITINGS:
            with self.subTest(writing=writing):
                # The box adds three edges in x and in z, as its fourth lies on the plate's.
                view = self.model(PLATE + box((-1, 0, 1), (1, 0.25, 2)), writing=writing)
                self.assert_ink(view, 3 * (4 * X + 0.75 * Y + 5 * Z) + 2 * 2 * X)

                # Here the corners are welded.
                view = self.model(PLATE + box((-2, 0, -2), (2, 1, 2)), writing=writing)
                self.assert_ink(f"{view} --edges crease,intersection", 4 * 4 * X + 3 * 1.5 * Y + 4 * 4 * Z)

    def test_a_decal_is_outlined(self) -> None:
        decal = [[(-1, 0, -1), (-1, 0, 1), (0.5, 0, 1), (0.5, 0, -1)]]
        for writing in SOME_WRITINGS:
            with self.subTest(writing=writing):
                view = self.model(PLATE, decal, writing=writing, parted_by="usemtl")
                self.assert_ink(f"{view} --edges material", 3 * X + 4 * Z)
                self.assert_ink(view, 3 * (4 * X + 0.5 * Y + 4 * Z) + 3 * X + 4 * Z)

    def test_sheets_that_share_no_vertex_are_parted(self) -> None:
        left = [[(-2, 0, -2), (-2, 0, 2), (0, 0, 2), (0, 0, -2)]]
        right = [[(0, 0, -1), (0, 0, 0.5), (1, 0, 0.5), (1, 0, -1)]]
        for writing, parted_by in itertools.product(SOME_WRITINGS, ("usemtl", "o")):
            with self.subTest(writing=writing, parted_by=parted_by):
                view = self.model(left, right, writing=writing, parted_by=parted_by)
                self.assert_ink(f"{view} --edges material,intersection", 1.5 * Z)
                self.assert_ink(view, 6 * X + 9.5 * Z)

    def test_a_cone_of_slivers_crosses_a_sheet(self) -> None:
        rim = circle(1, 0, 6000)
        cone = [face for a, b in csg.sides(rim) for face in ([a, b, (0, 2, 0)], [b, a, (0, 0, 0)])]
        view = self.model(cone, [[(-4, 1, -2), (0, 1, 4), (4, 1, -2)]], writing="turned")
        self.assert_lengths(view, "--edges intersection", {INTERSECTION: girth(0.5, 6000)}, 1e-3)


class Seams(LineCase):
    def test_a_drilled_and_notched_plate_has_only_its_creases(self) -> None:
        drill = csg.moved(loft(circle(0.7, -1, 24), circle(0.7, 1, 24)), lambda p: (p[0] - 0.61, p[1], p[2] - 0.37))
        pin = csg.moved(loft(circle(0.3, -1, 14), circle(0.3, 1, 14)), lambda p: (p[0] + 1.13, p[1], p[2] - 1.07))
        part = csg.difference(csg.difference(csg.difference(PLATE, drill), pin), box((1, -1, 1.2), (3, 1, 3)))
        creases = 2 * (16 + girth(0.7, 24) + girth(0.3, 14)) + 6 * 0.5
        ink = sum(map(length, self.paths(self.model(part))))
        for writing, (_, error) in WRITINGS.items():
            with self.subTest(writing=writing):
                view = self.model(part, writing=writing)
                edges = "--edges crease,boundary,material,intersection"
                self.assert_lengths(view, edges, {CREASE: creases}, 50 * error)
                self.assert_lengths(view, f"{edges} --crease 2", {CREASE: creases + 38 * 0.5}, 50 * error)
                self.assert_ink(view, ink, 3)

    def test_a_flat_sheet_has_no_silhouette_even_at_a_glance(self) -> None:
        sheet = PLATE[-1:]
        for i in range(12):
            front, back = csg.split(sheet[i % 3 :], (math.cos(i), 0, math.sin(i)), 0.1 * i - 0.5)
            sheet = sheet[: i % 3] + front + back
        for writing, (move, error) in WRITINGS.items():
            with self.subTest(writing=writing):
                self.model(sheet, writing=writing)
                eye, target = (",".join(map(repr, move(point))) for point in ((3, 0.05, 9), (0, 0, 0)))
                self.assert_lengths(f"--eye={eye} --target={target}", "--crease 0", {BOUNDARY: 16}, 20 * error)

    def test_a_vast_floor_does_not_blur_a_part(self) -> None:
        floor = [[(-9e4, 0, -9e4), (-9e4, 0, 9e4), (9e4, 0, 9e4), (9e4, 0, -9e4)]]
        view = self.model(floor, loft(circle(1, 0.01, 24), circle(1, 1, 24)))
        self.assert_lengths(view, "--edges crease,intersection --crease 10", {CREASE: 2 * girth(1, 24) + 24 * 0.99})

    def test_a_slit_stays_open(self) -> None:
        left = [(-2, 0, -2), (-2, 0, 2), (0, 0, 2), (0, 0, -2)]
        right = [(0.001, 0, -1), (0.001, 0, 1), (1.001, 0, 1), (1.001, 0, -1)]
        for writing in ("exact", "floats", "six decimals"):
            self.assert_lengths(self.model([left, right], writing=writing), "", {BOUNDARY: 18}, 1e-4)


class Flats(LineCase):
    def test_a_curved_surface_of_few_digits_keeps_its_whole_outline(self):
        self.write("mountain.obj", (ROOT / "examples/models/mountain.obj").read_text())
        command = "hanga mountain.obj --size 600x400 --eye 0,24.2,97.03 --target 0,0.6,0 --ortho 1 -o -"
        faces, lines = (read_png(self.output(f"{command} --style {style}")) for style in ("ids", "lines"))
        for y in range(2, 398):
            covered = [x for x in range(600) if any(faces.at(x, y)[:3])]
            for x in covered[:1] + covered[-1:]:
                if 2 <= x < 598:
                    darkest = min(lines.at(x + i, y + j)[0] for i in range(-2, 3) for j in range(-2, 3))
                    self.assertLess(darkest, 220, (x, y))


class Doubles(LineCase):
    def test_a_box_seen_square_on_is_one_stroke(self) -> None:
        self.model(CUBE)
        (path,) = self.paths(SQUARE_ON)
        self.assertEqual(length(path), 800)

    def test_a_sheet_seen_edge_on_is_one_stroke(self) -> None:
        self.model([circle(2, 0, 40)])
        (path,) = self.paths(SQUARE_ON)
        self.assertAlmostEqual(length(path), 400, delta=0.1)


class WithoutPixels(LineCase):
    def test_a_frame_is_the_same_alone_and_at_any_thread_count(self) -> None:
        pine = f"hanga {ROOT}/examples/models/old-pine.obj --style lines --crease 5 --turntable 3"
        self.output(f"{pine} --threads 1 -o one%d.svg && {pine} --threads 3 --frames 2:2 -o three%d.svg")
        self.assertGreater(len(svg_paths(self.read("one2.svg"))), 500)
        self.assertEqual(self.read("one2.svg"), self.read("three2.svg"))

    def test_a_chunk_that_is_dropped_is_not_needed(self) -> None:
        view = self.model(PLATE, box((0, 0, 0), (1, 1, 1)))
        rest = "edgetrace | linkstrokes | strips2svg -o -"
        traced = self.output(f"model2mesh m.obj | meshview {view} | faceid | refimg | {rest}")
        self.assertEqual(self.output(f"model2mesh m.obj | meshview {view} | refimg --drop REFI | {rest}"), traced)

    def test_an_empty_view_is_still_warned_of(self) -> None:
        result = self.attempt("hanga cube.obj --style lines --eye 0,0,5 --target 0,0,9 -o x.svg")
        self.assert_one_message(result.stderr, "^faceid: warning")


class HiddenLines(LineCase):
    def hidden(self, view: str, options: str = "") -> list[list[Vector]]:
        visible = self.paths(view)
        paths = self.paths(f"{view} {options}")
        self.assertEqual(paths[len(paths) - len(visible) :], visible)
        return paths[: len(paths) - len(visible)]

    def test_a_cube_hides_three_edges(self) -> None:
        paths = self.hidden(self.model(CUBE), "--hidden faint")
        self.assertEqual(len(paths), 2)
        self.assertAlmostEqual(sum(map(length, paths)), 2 * (X + Y + Z), delta=0.1)

    def test_nothing_is_dashed_under_a_visible_line(self) -> None:
        self.model(CUBE)
        self.assertEqual(self.hidden(SQUARE_ON, "--hidden dashed"), [])
        ball = loft(*(circle(2 * math.cos(i / 8), 2 * math.sin(i / 8), 48) for i in range(-12, 13)))
        self.assertEqual(self.hidden(self.model(ball), "--hidden dashed"), [])

    def test_dashes_start_and_end_a_line(self) -> None:
        # Each wall of the hole is two edges, one behind the other. Seven dashes of 20 and six gaps of 10 make 200.
        self.model(csg.difference(CUBE, box((-0.5, -2, -0.5), (0.5, 2, 0.5))))
        dashes = self.hidden(SQUARE_ON, "--hidden dashed --dash 20 --dash-gap 10")
        expected = [[(x, y), (x, y + 20)] for x in (450, 550) for y in range(400, 600, 30)]
        self.assertEqual(sorted([min(dash), max(dash)] for dash in dashes), expected)

    def test_a_dash_turns_each_corner(self) -> None:
        # A cavity with sides of 100: five gaps to a side, and half a dash at each end of it.
        self.model(CUBE + box((-0.5, -0.5, -0.5), (0.5, 0.5, 0.5)))
        dashes = self.hidden(SQUARE_ON, "--hidden dashed --dash 12 --dash-gap 8")
        self.assert_close(map(length, dashes), [12] * 20, 0.02)
        self.assertEqual({dash[1] for dash in dashes if len(dash) == 3}, set(itertools.product((450, 550), repeat=2)))

    def test_a_plotter_gets_the_dashes(self) -> None:
        self.model(CUBE + box((-0.5, -0.5, -0.5), (0.5, 0.5, 0.5)))
        paths = self.paths(f"{SQUARE_ON} --hidden dashed --dash 12 --dash-gap 8 --page 100x100mm")
        self.assertEqual(len(paths), 1 + 20)

    def test_faint_lines_are_pale_and_only_of_the_object_that_asks(self) -> None:
        self.write("small.obj", obj_text(box((-0.5, -0.5, -0.5), (0.5, 0.5, 0.5))))
        self.model(CUBE)
        view = f"{SQUARE_ON} --style lines --stroke-width 8 --faintness 0.6"
        picture = read_png(self.output(f"hanga m.obj small.obj {view} --hidden faint -o - --format png"))
        self.assert_close([picture.at(x, 500)[0] for x in (400, 425, 450)], [0, 255, 0.6 * 255], 1)

        for first, second, count in (("faint", "none", 1), ("none", "faint", 2)):
            scene = f"[model a]\nfile = m.obj\nhidden = {first}\n"
            self.write("s.scene", f"{scene}[model b]\nfile = small.obj\nhidden = {second}\n")
            self.assertEqual(len(svg_paths(self.output(f"hanga s.scene {view} -o - --format svg"))), count)

    def test_the_stream_marks_them(self) -> None:
        stream = self.stream(self.model(CUBE), "", "| edgetrace --hidden dashed | linkstrokes --keep")
        self.assertEqual(sorted(hgs.only(stream, "SEGM").values("touches")), [3] * 9 + [3 + HIDDEN] * 3)
        self.assertEqual(set(hgs.only(stream, "STRK").values("kinds")), {CREASE, CREASE + HIDDEN})


if __name__ == "__main__":
    unittest.main()
