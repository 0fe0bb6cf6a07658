"""Bezier patches, their isolines, and smooth contours."""

import gzip
import math
import shutil
import unittest
from collections.abc import Callable, Sequence

import hgs
from pictures import Vector, add, cross, dot, svg_paths, unit
from support import ROOT, Case, obj_text

NONE = 0xFFFFFFFF
ARC = 4 * (math.sqrt(2) - 1) / 3
COARSE = "--patch-tolerance 0.002"
SQUARE = "1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0\n"
POINTS = [(i, j, i * j % 3 / 2) for i in range(4) for j in range(4)]
INDICES = ",".join(map(str, range(16, 0, -1)))
NEWELL = f"1\n{INDICES}\n16\n" + "".join(f"{x},{y},{z}\n" for x, y, z in reversed(POINTS))

Path = list[tuple[float, float]]


def bpt(patches: Sequence[Sequence[Sequence[Vector]]]) -> str:
    text = f"{len(patches)}\n"
    for rows in patches:
        text += f"{len(rows) - 1} {len(rows[0]) - 1}\n" + "".join(f"{x} {y} {z}\n" for row in rows for x, y, z in row)
    return text


def turned(profile: Sequence[tuple[float, float]]) -> list[list[list[Vector]]]:
    """Four patches around the y axis, from (radius, height) pairs. Every other one runs backward."""
    arcs = [[p * 1j**k for p in (1, 1 + ARC * 1j, ARC + 1j, 1j)][:: (-1) ** k] for k in range(4)]
    return [[[(r * p.real, y, r * p.imag) for p in arc] for r, y in profile] for arc in arcs]


def quads(columns: int, rows: int, point: Callable[[float, float], Vector]) -> str:
    def at(i: int, j: int) -> Vector:
        return [round(value, 9) + 0 for value in point(math.tau * i / columns, math.tau * j / rows)]

    return obj_text(
        [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)] for i in range(columns) for j in range(rows)
    )


SPHERE = quads(12, 8, lambda a, b: (math.sin(b / 2) * math.cos(a), math.cos(b / 2), math.sin(b / 2) * math.sin(a)))
TORUS = quads(
    16,
    10,
    lambda a, b: ((1 + 0.45 * math.cos(b)) * math.cos(a), 0.45 * math.sin(b), (1 + 0.45 * math.cos(b)) * math.sin(a)),
)


def length(path: Path) -> float:
    return sum(map(math.dist, path, path[1:]))


class Patches(Case):
    def setUp(self) -> None:
        super().setUp()
        for name in ("vase.bpt", "globe.bpt"):
            shutil.copy(ROOT / "examples/models" / name, self.folder)
        self.write("tube.bpt", bpt(turned([(1, -1), (1, 1)])))

    def paths(self, words: str, eye: str = "0,0,9", height: float = 4) -> list[Path]:
        """In a parallel view of 400 pixels, from its centre, with y up. At the usual height a unit is 100."""
        view = f"--size 400x400 --eye={eye} --target 0,0,0 --ortho {height}"
        drawing = self.output(f"hanga --style lines {words} {view} -o - --format svg")
        return [[(x - 200, 200 - y) for x, y in path] for path in svg_paths(drawing)]


class Reading(Patches):
    def test_every_spelling_gives_the_same_mesh(self) -> None:
        plain = bpt([[POINTS[i : i + 4] for i in range(0, 16, 4)]])
        expected = hgs.only(self.output(f"bezier2mesh {COARSE}", plain.encode()), "VERT")
        for data in (
            NEWELL.encode(),
            NEWELL.replace(",", " , ").encode(),
            NEWELL.replace(",", ";").replace(".", ",").encode(),
            gzip.compress(NEWELL.encode()),
            ("# a title\n\n" + plain.replace("\n", " # so\r\n")).encode("utf-16"),
            plain.replace(".", ",").encode("utf-8-sig"),
        ):
            with self.subTest(data[:30]):
                self.write("nameless", data)
                self.write("a.scene", "[model]\nfile = nameless\npatch-tolerance = 0.002\n")
                self.assertEqual(hgs.only(self.output("meshscene a.scene"), "VERT"), expected)
                self.assertRegex(self.output("hanga nameless -o a.png --explain"), b"^bezier2mesh ")

    def test_faults_get_their_line_and_cause(self) -> None:
        for text, message in (
            ("2" + SQUARE[1:], ":6: the patches end after 1, but line 1 calls for 2"),
            (SQUARE + SQUARE[2:], ":7: there are more patches than the 1 that line 1"),
            ("-1" + SQUARE[1:], ":1: the count of patches is -1"),
            ("99999999" + NEWELL[1:], ":3: the patches end after 1"),
            (SQUARE.replace("1 1\n", "1 0\n"), ":2: the degree 0 is not"),
            (SQUARE.replace("1 1\n", "1.5 1\n"), ":2: the degree 1.5 is not"),
            (
                "2\n1 2" + SQUARE[5:] + SQUARE[2:],
                ":7: the points .* degrees 1 and 2 end after 4, but line 2 calls for 6",
            ),
            (SQUARE + "2 2 2\n", ":7: there are more points .* than the 4 that line 2"),
            (SQUARE.replace("0 1 0", "0 1 0 1"), ":4: a point needs 3 numbers"),
            (SQUARE.replace("0 1 0", "0 nan 0"), ":4: 'nan' is not a finite number"),
            (NEWELL.replace("16,", "17,"), ":2: the index 17 names no point"),
            (NEWELL.replace("16,", "0,"), ":2: the index 0 names no point"),
            (NEWELL.replace("16,", ""), ":2: a patch needs 16 indices, but this line has 15"),
            (NEWELL.replace("\n16\n", "\n17\n"), ":19: the points end after 16, but line 3 calls for 17"),
            ("1\n1 1\n" + "1 2 3\n" * 4, ": none of its patches has any area"),
        ):
            with self.subTest(message):
                self.write("bad.bpt", text)
                self.refused("hanga bad.bpt -o out.png", "^bezier2mesh: bad.bpt" + message)
        self.refused("bezier2mesh vase.bpt --patch-tolerance 1e-7 -o out.hgs", "raise --patch-tolerance")

    def test_damaged_chunk_is_refused(self) -> None:
        chunks = hgs.decode(self.output("bezier2mesh", SQUARE.encode()))
        for field, value in (("patch", 1), ("parameters", 2), ("normals", math.nan)):
            damaged = [c.changed(**{field: [value, *c.values(field)[1:]]}) if c.tag == "PTCH" else c for c in chunks]
            self.refused("meshview -o out.hgs", "chunk PTCH .* is invalid", hgs.encode(damaged))

    def test_only_a_model_turned_about_z_is_stood_up(self) -> None:
        pot = turned([(0, 0), (2, 0), (1, 2)])
        lying = [[[(x, z, y) for x, y, z in row] for row in patch] for patch in pot]
        self.assertEqual(hgs.every(self.output(f"bezier2mesh {COARSE}", bpt(pot).encode()), "SETS"), [])
        settings = hgs.only(self.output(f"bezier2mesh {COARSE}", bpt(lying).encode()), "SETS")
        self.assertEqual(settings.values("name") + settings.values("value"), ["model-up", "0,0,1"])


class Meshes(Patches):
    def test_ball_is_watertight_and_its_normals_are_radii(self) -> None:
        stream = self.output(f"bezier2mesh globe.bpt {COARSE}")
        points, faces = hgs.only(stream, "VERT").rows("positions"), hgs.only(stream, "MESH").rows("corners")
        edges = hgs.only(stream, "EDGE").rows("ends_and_faces")
        self.assertEqual((len(points) - len(edges) + len(faces), 2 * len(edges)), (2, 3 * len(faces)))
        self.assertEqual(set(hgs.only(stream, "MESH").values("polygon")), set(range(8)))
        for face, normals in zip(faces, hgs.only(stream, "PTCH").rows("normals")):
            for k in range(3):
                self.assert_close(normals[3 * k : 3 * k + 3], points[face[k]], 0.005)

    def test_normals_follow_a_mirror_a_stretch_and_a_rounding(self) -> None:
        self.write(
            "a.scene",
            "[model]\nfile = cube.obj\nround = always\n[model]\nfile = globe.bpt\npatch-tolerance = 0.002\nscale = -1, 3, 1\nround = always\n",
        )
        for pipe in ("meshscene a.scene", "meshscene a.scene | meshround"):
            stream = self.output(pipe)
            vertices, mesh, patches = (hgs.every(stream, tag)[-1] for tag in ("VERT", "MESH", "PTCH"))
            points = vertices.rows("positions")
            self.assertEqual(set(patches.values("patch")) - {NONE}, set(range(6, 14)))
            for face, patch, normals in zip(mesh.rows("corners"), patches.values("patch"), patches.rows("normals")):
                a, b, c = (points[corner] for corner in face)
                if patch != NONE:
                    self.assertGreater(dot(normals, cross(add(b, a, -1), add(c, a, -1))), 0)
                    self.assert_close(normals[:3], unit([a[0], a[1] / 9, a[2]]), 0.01)

    def test_creases_come_from_the_true_normals(self) -> None:
        self.assertEqual(self.paths("globe.bpt --patch-tolerance 0.1 --edges crease,boundary --crease 1"), [])
        self.write("roof.bpt", bpt([[[(x, 0, -abs(x)), (x, 1, -abs(x))] for x in xs] for xs in ((-1, 0), (0, 1))]))
        self.assert_close(map(length, self.paths("roof.bpt --edges crease --crease 89")), [100], 0.02)
        self.assertEqual(self.paths("roof.bpt --edges crease --crease 91"), [])


class Isolines(Patches):
    def test_rings_of_a_cylinder_are_whole_and_stop_at_its_silhouette(self) -> None:
        paths = self.paths("tube.bpt --edges isoline --isolines u --isoline-count 4", eye="3,1,4")
        upright = 5 / math.sqrt(26)
        rings = sorted((path for path in paths if path[0] != path[-1]), key=lambda path: path[0][1])
        self.assertEqual((len(paths), len(rings)), (5, 4))
        for ring, height in zip(rings, (-100, -50, 0, 50)):
            self.assert_close(sorted([ring[0][0], ring[-1][0]]), [-100, 100], 0.15)
            self.assert_close([ring[0][1], ring[-1][1]], [height * upright] * 2, 0.7)

    def test_each_line_is_inked_once(self) -> None:
        self.write(
            "two.bpt", bpt([[[(x, 0, 0), (x, 1, 0)] for x in (-1, 0)], [[(0, y, 0), (1, y, 0)] for y in (1, 0)]])
        )
        for count in (2, 3, 4):
            paths = self.paths(f"two.bpt --style isolines --isoline-count {count}")
            self.assertAlmostEqual(sum(map(length, paths)), 200 * (count + 1) + 100 * (2 * count + 1), delta=0.1)
            self.assertLessEqual(len(paths), 3 * count - 1)

    def test_a_fan_loses_every_other_line_where_they_come_to_the_spacing(self) -> None:
        # Lines k/8 apart in v are k/8 * 20 * u pixels apart. The spacing is 4, so those with k = 1 never show.
        self.write("fan.bpt", bpt([[[(0, -4, 0), (0, -4, 0)], [(-0.25, 1.9, 0), (0.25, 1.9, 0)]]]))
        self.write("fan.scene", "[model]\nfile = fan.bpt\nscale = 2\nisolines = v\nisoline-spacing = 10\n")
        paths = self.paths("fan.scene --edges isoline --link-angle 5", height=20)
        ends = sorted(min(y for _, y in path) for path in paths)
        self.assert_close(ends, [-160, -160, -160 + 236 * 0.4, -160 + 236 * 0.8, -160 + 236 * 0.8], 1.5)
        self.assertEqual(len(self.paths("fan.bpt --edges isoline --link-angle 4 --isolines v --isoline-spacing 0")), 9)

    def test_a_model_without_patches_is_told_so(self) -> None:
        result = self.attempt("hanga cube.obj --style isolines --size 40x30 -o out.png")
        self.assertEqual(result.returncode, 0)
        self.assert_one_message(result.stderr, "no patches.*bpt")


class SmoothContours(Patches):
    EYES = ("0,0,9", "3,1,4", "-2,5,3", "1,-7,-2", "5,2,-1")

    def test_a_coarse_sphere_has_one_round_outline(self) -> None:
        self.write("ball.obj", SPHERE)
        for eye in self.EYES:
            (path,) = self.paths("ball.obj --silhouette smooth", eye)
            self.assertEqual(path[0], path[-1])
            self.assert_close([math.hypot(*point) for point in path], [100] * len(path), 0.8)
            self.assertAlmostEqual(length(path), 200 * math.pi, delta=4)

    def test_only_patches_have_it_unasked(self) -> None:
        self.write("ball.obj", SPHERE)
        for model, usual, other in (("ball.obj", "faceted", "smooth"), (f"globe.bpt {COARSE}", "smooth", "faceted")):
            self.assertEqual(self.paths(model, "3,1,4"), self.paths(f"{model} --silhouette {usual}", "3,1,4"))
            self.assertNotEqual(self.paths(model, "3,1,4"), self.paths(f"{model} --silhouette {other}", "3,1,4"))

    def test_a_coarse_torus_has_no_dashes_or_specks(self) -> None:
        self.write("ring.obj", TORUS)
        for elevation, azimuth in ((15, 0.27), (22, 0), (33, 0.17), (36, 0.1), (40, 0), (40, 0.27), (60, 0.1)):
            with self.subTest(elevation=elevation, azimuth=azimuth):
                eye = f"{9 * math.sin(azimuth)},{9 * math.tan(math.radians(elevation))},{9 * math.cos(azimuth)}"
                paths = sorted(self.paths("ring.obj --silhouette smooth", eye), key=length)
                self.assertEqual(paths[-1][0], paths[-1][-1])
                self.assertIn(len(paths), (2,) if elevation < 25 else (2, 3))
                self.assertGreater(length(paths[0]), 40)

    def test_what_is_behind_another_part_stays_hidden(self) -> None:
        self.write("ball.obj", SPHERE)
        self.write("card.obj", obj_text([[(0, -2, 1.1), (3, -2, 1.1), (3, 2, 1.1), (0, 2, 1.1)]]))
        (path,) = self.paths("ball.obj card.obj --silhouette smooth --edges silhouette")
        self.assertLess(max(x for x, _ in path), 0.1)
        self.assertAlmostEqual(length(path), 100 * math.pi, delta=2)

    def test_it_meets_a_boundary_without_a_gap(self) -> None:
        for eye in self.EYES[1:]:
            rims = [
                point for path in self.paths("tube.bpt --patch-tolerance 0.02 --edges boundary", eye) for point in path
            ]
            sides = self.paths("tube.bpt --patch-tolerance 0.02 --edges silhouette", eye)
            self.assertEqual(len(sides), 2)
            for end in (side[i] for side in sides for i in (0, -1)):
                self.assertLess(min(math.dist(end, point) for point in rims), 0.1)


if __name__ == "__main__":
    unittest.main()
