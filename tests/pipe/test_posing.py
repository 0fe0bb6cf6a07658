"""foldpose in pipes, on the example patterns."""

import itertools
import json
import math
import re
import shutil
import sys
import unittest

import hgs
import square
from pictures import read_png
from support import ROOT, Case

PATTERNS = ROOT / "examples/origami"
WINGS = "--hinge=120,-120:{0} --hinge=-120,120:{0}"
Point = tuple[float, ...]


def shapes(stream: bytes) -> list[list[Point]]:
    return [chunk.rows("positions") for chunk in hgs.every(stream, "VERT")]


def strain(stream: bytes) -> float:
    """Of the last shape against the first."""
    rest, *_, posed = shapes(stream)
    edges = [row[:2] for row in hgs.only(stream, "EDGE").rows("ends_and_faces")]
    return max(abs(math.dist(posed[a], posed[b]) / math.dist(rest[a], rest[b]) - 1) for a, b in edges)


def in_front(stream: bytes) -> set[tuple[int, int]]:
    """The pairs of polygons of which the second lies against the front of the first."""
    layers = hgs.only(stream, "LAYR")
    firsts = [f for f, (a, b) in enumerate(itertools.pairwise(layers.values("polygon_offsets"))) for _ in range(a, b)]
    pairs = list(zip(firsts, layers.values("second"), layers.values("sides")))
    return {(f, g) for f, g, sides in pairs if sides & 1} | {(g, f) for f, g, sides in pairs if sides & 2}


def normal(a: Point, b: Point, c: Point) -> list[float]:
    return [(b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]) for i, j in ((1, 2), (2, 0), (0, 1))]


def height_over(point: Point, a: Point, b: Point, c: Point) -> float | None:
    """None if the point is not over the triangle."""
    up = normal(a, b, c)
    if any(sum(u * n for u, n in zip(up, normal(point, *side))) < 0 for side in ((a, b), (b, c), (c, a))):
        return None
    return sum(u * (p - q) for u, p, q in zip(up, point, a)) / math.hypot(*up)


def furthest_move(before: list[Point], after: list[Point]) -> float:
    return max(map(math.dist, before, after))


class Posing(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(PATTERNS, self.folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
        self.folder.chmod(0o700)

    def posed(self, command: str) -> bytes:
        result = self.attempt(command)
        self.assert_one_message(result.stderr, r"^foldpose: largest edge strain \d+\.\d\d%")
        self.assertEqual(result.returncode, 0)
        self.reported = float(re.findall(rb"[\d.]+(?=%)", result.stderr)[0]) / 100
        return result.stdout

    def test_examples_are_what_their_script_writes(self) -> None:
        self.output(f"{sys.executable} -B crease.py")
        for path in PATTERNS.glob("*.*"):
            self.assertEqual(self.read(path.name), path.read_bytes(), path.name)

    def test_crane_has_its_tail_in_the_middle(self) -> None:
        """Then its layers are the same on both sides of the diagonal from head to tail."""
        for name in ("crane.opx", "crane.fold"):
            stream = self.output(f"oripa2mesh {name}")
            paper = hgs.only(stream, "PAPR")
            points = [(round(x), round(y)) for x, y in paper.rows("sheet_point")]
            faces = [frozenset(points[a:b]) for a, b in itertools.pairwise(paper.values("polygon_offsets"))]
            mirrored = [faces.index(frozenset((y, x) for x, y in face)) for face in faces]
            fronts = in_front(stream)
            self.assertEqual(fronts, {(mirrored[f], mirrored[g]) for f, g in fronts}, name)

    def test_passes_on_what_it_is_not_asked_to_change(self) -> None:
        paper = self.output("oripa2mesh organ.fold | meshview --turntable 2")
        for command, stream in (("foldpose --open 20", square.stream()), ("foldpose", paper)):
            before, after = (hgs.decode(data) for data in (stream, self.output(command, stream)))
            self.assertEqual([c for c in after if c.tag != "HIST"], [c.unpacked() for c in before if c.tag != "HIST"])

    def test_crane_opens_visibly_and_hardly_stretches(self) -> None:
        stream = self.posed("oripa2mesh crane.opx | foldpose --open 10")
        self.assertLess(strain(stream), 0.01)
        self.assertAlmostEqual(strain(stream), self.reported, delta=1e-4)
        self.assertTrue(8 < furthest_move(*shapes(stream)) < 50)

    def test_nearly_flat_layers_keep_to_their_sides(self) -> None:
        stream = self.posed("oripa2mesh crane.opx | foldpose --open 10")
        mesh, posed, fronts = hgs.only(stream, "MESH"), shapes(stream)[-1], in_front(stream)
        triangles = [(p, [posed[v] for v in row]) for p, row in zip(mesh.values("polygon"), mesh.rows("corners"))]
        heights = [
            height_over(tuple(sum(axis) / 3 for axis in zip(*upper)), *lower)
            for (f, lower), (g, upper) in itertools.permutations(triangles, 2)
            if (f, g) in fronts
        ]
        self.assertGreater(min(height for height in heights if height is not None), -0.006 * 400)

    def test_every_example_opens_into_its_pattern(self) -> None:
        for name in ("crane.opx", "simple-fold.cp", "medal.ori", "organ.fold", "square-twist.cp", "tessellation.svg"):
            with self.subTest(name):
                stream = self.posed(f"oripa2mesh {name} | foldpose --open 180")
                paper, posed = hgs.only(stream, "PAPR"), shapes(stream)[-1]
                points = dict(zip(paper.values("vertex"), paper.rows("sheet_point")))
                for a, b in itertools.combinations(points, 2):
                    self.assertAlmostEqual(math.dist(posed[a], posed[b]), math.dist(points[a], points[b]), delta=1e-5)

    def test_layers_of_a_wing_turn_as_one(self) -> None:
        stream = self.posed("oripa2mesh crane.fold | foldpose " + WINGS.format(-90))
        rest, posed = shapes(stream)
        self.assertLess(strain(stream), 1e-6)

        # Only the two tips move. A wing reaches from its crease, 153.07 from the centre, to the corner at 282.84.
        tips = [after for before, after in zip(rest, posed) if math.dist(before, after) > 1e-3]
        self.assert_close(sorted(z for _, _, z in tips), [-129.77, 129.77], 0.01)

    def test_unfolding_has_no_jump_and_stays_in_the_picture(self) -> None:
        stream = self.posed("oripa2mesh crane.opx | foldpose --open-to 180 --pose-frames 120")
        rest, *frames = shapes(stream)
        self.assertEqual((len(frames), frames[0]), (120, rest))
        self.assertLess(max(map(furthest_move, frames, frames[1:])), 50)

        self.output("meshview --size 60x60 --frames 119 | faceid | buf2png --buffer ids -o last.png", stream)
        picture = read_png(self.read("last.png"))
        border = {picture.at(*at) for i in range(60) for at in ((i, 0), (i, 59), (0, i), (59, i))}
        self.assertEqual(border, {(0, 0, 0)})
        self.assertNotIn(picture.at(30, 30), border)

    def test_frame_made_alone_is_that_of_the_run(self) -> None:
        command = f"hanga crane.fold --style ids --size 80x60 --open-to 20 --pose-frames 6 --turntable 6 "
        command += WINGS.format("0:-60")
        self.posed(command + " -o all%d.png")
        self.posed(command + " --frames 4 -o one.png")
        self.assertEqual(self.read("one.png"), self.read("all4.png"))
        self.assertNotEqual(self.read("one.png"), self.read("all3.png"))

    def test_frames_that_have_cameras_keep_them(self) -> None:
        early = self.posed("oripa2mesh organ.fold | foldpose --open-to 30 --pose-frames 3")
        late = self.posed("oripa2mesh organ.fold | meshview --turntable 3 | foldpose --open-to 30 --pose-frames 3")
        self.assertEqual(shapes(late), shapes(early))
        self.assertEqual(len(hgs.every(late, "VIEW")), 3)

    def test_each_object_of_a_scene_has_its_own_pose(self) -> None:
        self.write(
            "all.scene",
            "[model a]\nfile = simple-fold.cp\nopen = 25\nscale = 0.01\ntranslate = 9,0,0\n"
            "[model b]\nfile = simple-fold.cp\ntranslate = -900,0,0\n[model c]\nfile = cube.obj\n",
        )
        rest, posed = shapes(self.posed("meshscene all.scene | foldpose"))
        moved = [after for before, after in zip(rest, posed) if before != after]
        alone = shapes(self.posed("oripa2mesh simple-fold.cp | foldpose --open 25"))[-1]
        self.assert_close(sum(moved, ()), [v for x, y, z in alone for v in (x / 100 + 9, y / 100, z / 100)], 1e-3)

    def test_list_names_the_creases_that_are_not_the_border(self) -> None:
        listing = self.output("oripa2mesh crane.fold | foldpose --list-creases")
        rows = [line.split() for line in listing.decode().splitlines()]
        kinds = [kind for kind in json.loads(self.read("crane.fold"))["edges_assignment"] if kind != "B"]
        self.assertCountEqual([row[1][0].upper() for row in rows[1:]], kinds)
        self.assertEqual({min(map(int, row[5:])) for row in rows if row[1] == "flat"}, {3})

    def test_errors_help(self) -> None:
        paper = self.output("oripa2mesh simple-fold.cp")
        crease = self.output("foldpose --list-creases", paper).decode().splitlines()[1].split()[0]
        start = crease.split("-")[0]
        self.refused("foldpose --hinge 3:40", "not a hinge.*4-7:60", paper, status=2)
        self.refused("foldpose --hinge 0-1:400", "-360 to 360", paper, status=2)
        self.refused("foldpose --hinge 0-99:40", "no vertex 99", paper)
        self.refused(f"foldpose --hinge {start}-{start}:40", f"choose from.* {crease}", paper)
        self.refused("foldpose --hinge 0,999:40", "not on the paper.*-200,-200 and 200,200", paper)
        self.refused(f"foldpose --hinge {crease}:-5", "pass through.* 0 to 360", paper)
        self.refused("foldpose --list-creases", "no paper", square.stream())


if __name__ == "__main__":
    unittest.main()
