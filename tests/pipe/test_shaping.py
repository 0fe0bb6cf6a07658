"""Patterns that are folded in space, against shapes that are known in closed form."""

import itertools
import json
import math
import shutil
import unittest

import hgs
from pictures import cross, dot, unit
from support import ROOT, Case

SQUARE = "1 0 0 400 0\n1 400 0 400 400\n1 400 400 0 400\n1 0 400 0 0\n"
NOT_FLAT = SQUARE + "2 200 200 400 200\n2 200 200 200 400\n2 200 200 0 230\n3 200 200 200 0\n"
SLANT = math.atan2(10, 4)  # between the two kinds of crease of the Miura


def miura(count):
    def at(i, j):
        return f"{10 * i + 4 * (j % 2)} {10 * j}"

    lines = []
    for i, j in itertools.product(range(count), range(count + 1)):
        lines.append(f"{1 if j in (0, count) else 3 - (i + j) % 2} {at(i, j)} {at(i + 1, j)}\n")
        lines.append(f"{1 if j in (0, count) else 2 + j % 2} {at(j, i)} {at(j, i + 1)}\n")
    return "".join(lines)


def svg(body, width=400, height=400):
    border = f'<rect width="{width}" height="{height}" stroke="black"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg">{border}{body}</svg>'


def crease(path, colour, opacity=1):
    return f'<path d="{path}" stroke="{colour}" opacity="{opacity}"/>'


def minus(a, b):
    return tuple(x - y for x, y in zip(a, b))


class Paper:
    """What mesh2fold wrote."""

    def __init__(self, text):
        self.form = json.loads(text)
        self.sheet = self.form["file_frames"][0]
        self.places = [(*point, 0)[:3] for point in self.form["vertices_coords"]]
        self.points = self.sheet["vertices_coords"]
        self.edges = self.form["edges_vertices"]

    def strain(self):
        places, points = self.places, self.points
        return max(abs(math.dist(places[a], places[b]) / math.dist(points[a], points[b]) - 1) for a, b in self.edges)

    def angles(self, kinds):
        """As measured, by the ends of each crease on the sheet."""
        rows = zip(self.edges, self.sheet["edges_assignment"], self.form["edges_foldAngle"])
        return {(*self.points[a], *self.points[b]): angle for (a, b), kind, angle in rows if kind in kinds}

    def crossing(self):
        """How far the worst edge reaches through the inside of a face."""
        deepest = 0
        for face, (a, b) in itertools.product(self.form["faces_vertices"], self.edges):
            ring = [self.places[corner] for corner in face]
            sides = [minus(q, p) for p, q in zip(ring, ring[1:] + ring[:1])]
            normal = unit(max((cross(p, q) for p, q in zip(sides, sides[1:])), key=lambda n: dot(n, n)))
            low, high = (dot(normal, minus(self.places[end], ring[0])) for end in (a, b))
            if low * high < 0:
                point = [p + (q - p) * low / (low - high) for p, q in zip(self.places[a], self.places[b])]
                inside = min(dot(unit(cross(normal, side)), minus(point, p)) for p, side in zip(ring, sides))
                deepest = max(deepest, min(inside, abs(low), abs(high)))
        return deepest


class Shaping(Case):
    def setUp(self):
        super().setUp()
        for name in ("cube.svg", "waves.svg", "crane.opx", "square-twist.cp"):
            shutil.copyfile(ROOT / "examples/origami" / name, self.folder / name)

    def folded(self, command, source=b""):
        result = self.attempt(f"{command} | mesh2fold", source)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.messages = result.stderr.decode()
        return Paper(result.stdout)

    def test_a_net_becomes_a_cube_with_no_option(self):
        cube = self.folded("oripa2mesh cube.svg")
        corners = {tuple(round(x, 6) for x in minus(place, cube.places[0])) for place in cube.places}
        self.assertEqual(len(corners), 8)
        self.assertEqual({round(math.dist(a, b) ** 2) for a in corners for b in corners}, {0, 10000, 20000, 30000})
        self.assertEqual({abs(z) for _, _, z in corners}, {0, 100})
        self.assertEqual(sorted(set(cube.sheet["edges_foldAngle"])), [-90, 0])
        self.assertEqual(self.messages, "")

    def test_an_option_or_a_state_folds_it_flat(self):
        for option in ("--fold-flat", "--state 0"):
            flat = self.folded(f"oripa2mesh {option} cube.svg")
            self.assertEqual({z for _, _, z in flat.places}, {0})
            self.assertEqual(set(flat.angles("M").values()), {-180})

    def test_every_share_of_a_net_is_exact_from_either_tool(self):
        for share, stage in itertools.product(range(0, 101, 10), ("", "| foldpose")):
            paper = self.folded(f"oripa2mesh cube.svg {stage} --folded {share}")
            self.assert_close(list(paper.angles("M").values()), [-0.9 * share] * 5, 1e-6)
            self.assertLess(paper.strain(), 1e-9)

    def test_a_miura_moves_rigidly_and_evenly(self):
        self.write("miura.cp", miura(5))
        cases = [(f"oripa2mesh miura.cp --folded {share}", 0, 1.8 * share) for share in (10, 50, 90)]
        cases += [(f"oripa2mesh miura.cp | foldpose --open {angle}", 180, angle) for angle in (10, 92, 170)]
        for command, start, turn in cases:
            with self.subTest(command):
                paper = self.folded(command)
                angles = paper.angles("MV")
                level = [abs(angle) for (_, y0, _, y1), angle in angles.items() if y0 == y1]
                zigzag = [abs(angle) for (_, y0, _, y1), angle in angles.items() if y0 != y1]
                expected = 2 * math.degrees(math.atan(math.cos(SLANT) * math.tan(math.radians(zigzag[0] / 2))))
                self.assert_close(zigzag + level, [zigzag[0]] * 20 + [expected] * 20, 1e-5)
                weights = (math.hypot(10, 4), 10)
                mean = (weights[0] * (zigzag[0] - start) ** 2 + weights[1] * (expected - start) ** 2) / sum(weights)
                self.assertAlmostEqual(math.sqrt(mean), turn, delta=0.1)
                self.assertLess(paper.strain(), 1e-9)

    def test_fold_gives_angles_in_degrees_or_radians_and_they_survive(self):
        card = {
            "vertices_coords": [[0, 0], [1, 0], [2, 0], [2, 1], [1, 1], [0, 1]],
            "edges_vertices": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0], [1, 4]],
            "edges_assignment": list("BBBBBBV"),
        }
        for angle in (60, math.pi / 3):
            paper = self.folded("oripa2mesh", json.dumps({**card, "edges_foldAngle": [0] * 6 + [angle]}).encode())
            self.assert_close(list(paper.angles("V").values()), [60], 1e-6)
        for command in ("oripa2mesh --folded 50", "oripa2mesh | foldpose --folded 50"):
            again = self.folded(command, json.dumps(paper.form).encode())
            self.assert_close(list(again.angles("V").values()), [30], 1e-6)

    def test_a_pattern_that_cannot_lie_flat_needs_a_share(self):
        self.write("bird.cp", NOT_FLAT)
        self.refused("oripa2mesh bird.cp", "Kawasaki.*try --folded 90")
        paper = self.folded("oripa2mesh bird.cp --folded 90")
        self.assertLess(paper.strain(), 0.005)
        self.assertGreater(min(map(abs, paper.angles("MV").values())), 100)
        self.output("hanga bird.cp --folded 90 --size 40x40 -o bird.png")

    def test_an_undriven_crease_follows_the_others(self):
        """At the corner of a box, the spare quarter of the paper is folded in half."""
        lines = crease("M200 200V400M200 200H400", "red", 0.5) + crease("M200 200V0M200 200H0", "red", 0.75)
        paper = self.folded("oripa2mesh", svg(lines + crease("M200 200L0 0", "magenta")).encode())
        self.assertIn(None, paper.sheet["edges_foldAngle"])
        self.assert_close(sorted(paper.angles("M").values()), [-135, -135, -90, -90], 1.5)
        self.assertGreater(abs(*paper.angles("U").values()), 170)

    def test_a_cut_frees_a_pop_up(self):
        lines = crease("M0 200H100M300 200H400M100 100H300M100 300H300", "blue", 0.5)
        lines += crease("M100 200H300", "red", 0.5) + crease("M100 100V300M300 100V300", "lime")
        paper = self.folded("oripa2mesh", svg(lines).encode())
        step = [place for place, (x, y) in zip(paper.places, paper.points) if (x, y) == (100, -200)]
        self.assertAlmostEqual(math.dist(*step), 100 * math.sqrt(2), delta=0.01)

    def test_a_curved_crease_bends_its_faces_along_their_rulings(self):
        """Folded by an angle a, a crease of radius r gets the radius r cos(a / 2)."""
        arc = crease("M0 160A500 500 0 0 0 400 160", "red", 0.5)
        paper = self.folded("oripa2mesh", svg(arc, height=300).encode())
        on_arc = {v for edge, kind in zip(paper.edges, paper.sheet["edges_assignment"]) if kind == "M" for v in edge}
        first, *between, last = sorted(on_arc, key=lambda v: paper.points[v][0])
        a, b, c = (paper.places[v] for v in (first, between[len(between) // 2], last))
        radius = math.dist(a, b) * math.dist(b, c) * math.dist(a, c) / 2 / math.hypot(*cross(minus(b, a), minus(c, a)))
        angles = sorted(paper.angles("M").values())
        self.assertLess(angles[len(angles) // 2], -60)
        self.assertAlmostEqual(radius / 500, math.cos(math.radians(angles[len(angles) // 2] / 2)), delta=0.04)
        self.assertLess(paper.strain(), 0.005)
        self.assertGreater(len(paper.angles("J")), 40)

    def test_black_lines_that_would_part_the_sheet_are_rulings(self):
        lines = crease("M200 0L180 200L200 400", "blue", 0.4) + crease("M0 200H400", "black")
        paper = self.folded("oripa2mesh", svg(lines).encode())
        self.assertIn("would part it", self.messages)
        self.assertEqual(len(paper.angles("F")), 2)

    def test_layers_that_end_on_each_other_are_ordered(self):
        """A wall stands at a right angle, with a hem folded onto its front."""
        lines = crease("M200 0V400", "blue", 0.5) + crease("M350 0V400", "blue")
        paper = self.folded("oripa2mesh", svg(lines).encode())
        ((face, other, side),) = paper.form["faceOrders"]
        lefts = {min(paper.points[v][0] for v in paper.form["faces_vertices"][f]) for f in (face, other)}
        self.assertEqual((lefts, side), ({200, 350}, 1))

    def test_flaps_that_meet_stop_each_other(self):
        """Two long flaps of a narrow floor would cross like an X."""
        lines = crease("M150 0V400M250 0V400", "blue", 0.75)
        paper = self.folded("oripa2mesh", svg(lines).encode())
        self.assertLess(paper.crossing(), 0.8)
        self.assertLess(paper.strain(), 0.01)

    def test_a_hinge_does_not_take_a_flap_through_another(self):
        self.write("box.svg", svg(crease("M100 0V400M180 0V400", "blue", 0.5)))
        free = self.folded("oripa2mesh box.svg | foldpose --hinge 50,-200:-40")
        self.assertAlmostEqual(max(free.angles("V").values()), 130, delta=0.01)
        pressed = self.folded("oripa2mesh box.svg | foldpose --hinge 50,-200:-80")
        self.assertLess(pressed.crossing(), 0.8)

    def test_an_opened_crane_is_still_paper(self):
        paper = self.folded("oripa2mesh crane.opx | foldpose --open 10")
        self.assertLess(paper.strain(), 0.02)
        self.assertLess(paper.crossing(), 0.8)

    def test_an_animation_runs_from_the_sheet_to_the_folded_model(self):
        for name in ("waves.svg", "square-twist.cp"):
            stream = self.attempt(f"oripa2mesh {name} | foldpose --folded-to 100 --pose-frames 41").stdout
            rest, *frames = (chunk.rows("positions") for chunk in hgs.every(stream, "VERT"))
            table = hgs.only(stream, "PAPR")
            points = dict(zip(table.values("vertex"), table.rows("sheet_point")))
            self.assertEqual(len(frames), 41)
            for vertex, point in points.items():
                across = math.dist(frames[0][0], frames[0][vertex])
                self.assertAlmostEqual(across, math.dist(points[0], point), delta=0.5)
            self.assertLess(max(map(math.dist, rest, frames[-1])), 1e-6)
            self.assertLess(max(max(map(math.dist, a, b)) for a, b in zip(frames, frames[1:])), 70)

    def test_each_model_of_a_scene_has_its_own_share(self):
        self.write("bird.cp", NOT_FLAT)
        text = "[model a]\nfile = cube.svg\nscale = -1,1,1\n[model b]\nfile = bird.cp\nfolded = 20\n"
        self.write("two.scene", text + "[object a]\nfolded = 50\n")
        angles = list(self.folded("meshscene two.scene | foldpose").angles("MV").values())
        self.assert_close(angles[:5], [-45] * 5, 1e-6)
        self.assertTrue(all(1 < abs(angle) < 60 for angle in angles[5:]), angles)

    def test_a_share_reaches_the_readers_of_a_scene(self):
        self.write("bird.cp", NOT_FLAT)
        self.write("plain.scene", "[model]\nfile = bird.cp\n")
        self.output("hanga plain.scene cube.obj --folded 30 --size 40x40 -o both.png")
        self.write("moving.scene", "[input]\nfile = cube.svg\nfolded = 10\nfolded-to = 50\n")
        stream = self.attempt("meshscene moving.scene | foldpose --pose-frames 3").stdout
        self.assertEqual(len(hgs.every(stream, "VERT")), 4)
        self.assert_close(list(self.folded("cat", stream).angles("M").values()), [-9] * 5, 1e-6)

    def test_the_design_outlasts_any_share(self):
        for share in (0, 50):
            stored = f"oripa2mesh cube.svg --folded {share} | mesh2fold | oripa2mesh"
            twice = f"oripa2mesh cube.svg | foldpose --folded {share} | foldpose"
            for command in (stored, f"{stored} | foldpose", twice):
                paper = self.folded(f"{command} --folded 100")
                self.assert_close(list(paper.angles("M").values()), [-90] * 5, 1e-6)

    def test_posed_paper_is_written_as_it_stands_and_reads_back_without_a_word(self):
        bent = self.folded("oripa2mesh cube.svg --folded 0 | foldpose --hinge 50,-150:40")
        self.assertAlmostEqual(max(bent.angles("M").values()), 40, delta=0.01)
        opened = self.folded("oripa2mesh crane.opx | foldpose --open 10")
        self.output("oripa2mesh", json.dumps(opened.form).encode())

    def test_creases_that_cannot_fold_are_not_passed_over_in_silence(self):
        self.folded("oripa2mesh", svg(crease("M100 100H300V300H100z", "red", 0.5)).encode())
        self.assertIn("hold each other back", self.messages)

    def test_errors_and_warnings_name_their_cause(self):
        self.refused("oripa2mesh waves.svg --time-limit 1e-9", "time limit.*reading the lines")
        crane = self.output("oripa2mesh crane.opx")
        self.refused("foldpose --open 90 --time-limit 1e-9", "time limit.*opening the folds", crane)
        self.refused("foldpose --open 9 --folded 50", "folded and opened at once", crane, status=2)

    def test_fine_pleats_stay_apart(self):
        pleats = "".join(f"{2 + i % 2} {200 + i / 50} 0 {200 + i / 50} 400\n" for i in range(6))
        report = json.loads(self.output("oripa2mesh --report", (SQUARE + pleats).encode()))
        self.assertEqual(report, {"faces": 7, "overlapping_pairs": 21})

    def test_editors_own_colours_and_groups_are_known(self):
        figure = '<g id="folded-figure-0"><path d="M500 0h90v90z" stroke="black"/></g>'
        for colour in ("orange", "#ffc800"):
            report = self.output("oripa2mesh --count", svg(crease("M200 0V400", colour) + figure).encode())
            self.assertEqual(json.loads(report), {"faces": 2, "overlapping_pairs": 1, "states": "2"})


if __name__ == "__main__":
    unittest.main()
