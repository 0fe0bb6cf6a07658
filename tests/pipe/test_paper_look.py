"""Paper in relief: its light, shadows, edges and lines, against values that are worked out by hand."""

import json
import math
import re
import unittest
from collections import Counter
from collections.abc import Sequence
from typing import Any

import hgs
from pictures import read_png, svg_paths
from sheets import Point, svg_regions
from support import ROOT, Case

EXAMPLES = ROOT / "examples" / "origami"

# From +z. A unit of the model is 250 pixels, a thousandth of the picture is one, and the origin is at (500, 500).
SIDE = 1000
SQUARE_ON = f"--size {SIDE}x{SIDE} --eye 0,0,20 --target 0,0,0 --up 0,1,0 --ortho 4"
WHITE = "--ink '#ffffff' --back-ink '#ffffff' --background '#ffffff' --fold-shade 0"
UNLIT = f"{WHITE} --light-shade 0"
NO_RIMS = "--layer-shade 0 --thickness 0"
BARE = f"{WHITE} {NO_RIMS} --contour-ink none"


def strip(profile: Sequence[Point], letters: str, **more: Any) -> str:
    """A folded form that runs through these (x, z), and from y = -1 to 1. `letters` are those of its inner sides."""
    count = len(profile) - 1
    rims = [[2 * i + k, 2 * i + k + 2] for i in range(count) for k in (0, 1)]
    form = {
        "frame_classes": ["foldedForm"],
        "vertices_coords": [[x, y, z] for x, z in profile for y in (-1, 1)],
        "faces_vertices": [[2 * i, 2 * i + 2, 2 * i + 3, 2 * i + 1] for i in range(count)],
        "edges_vertices": [[2 * i, 2 * i + 1] for i in range(count + 1)] + rims,
        "edges_assignment": list(f"B{letters}B" + "B" * len(rims)),
    }
    return json.dumps(form | more)


def arc(first: int, last: int, step: int) -> list[Point]:
    """Of the unit circle, in degrees from +z toward +x."""
    return [(math.sin(math.radians(a)), math.cos(math.radians(a))) for a in range(first, last + 1, step)]


# Its right end is folded back over its front, so the flap lies from x = 0 to 1.
FLAP = strip([(-2, 0), (1, 0), (0, 0)], "V", faceOrders=[[1, 0, 1]])

# The same flap goes behind. Only the relation differs.
TUCKED = strip([(-2, 0), (1, 0), (0, 0)], "M", faceOrders=[[1, 0, -1]])

# A wall at x = -1, a unit high, on the left of a floor.
WALL = strip([(-1, 1), (-1, 0), (1.5, 0)], "V")


class ReliefCase(Case):
    def row(self, form: str, options: str, y: int = SIDE // 2) -> list[int]:
        """The red of a row of pixels."""
        self.write("paper.fold", form)
        data = self.output(f"hanga paper.fold {SQUARE_ON} {options} --format pam -o -")
        pixels = data.partition(b"ENDHDR\n")[2]
        depth = len(pixels) // SIDE**2
        return list(pixels[y * SIDE * depth:][:SIDE * depth:depth])

    def inked(self, form: str, options: str = "") -> list[float]:
        """Where lines cross the middle row."""
        row = self.row(form, f"{UNLIT} {NO_RIMS} --contour-ink black {options}")
        marks = re.finditer("#+", "".join("#" if red < 250 else " " for red in row))
        inks = [{x + 0.5: 255 - row[x] for x in range(*mark.span())} for mark in marks]
        return [sum(x * share for x, share in ink.items()) / sum(ink.values()) for ink in inks]

    def drawn(self, form: str, options: str = "") -> list[float]:
        """The same in SVG."""
        self.write("paper.fold", form)
        svg = self.output(f"hanga paper.fold {SQUARE_ON} {options} --format svg -o -")
        paths = svg_paths(re.sub(rb'(?s)<g id="regions".*?</g>', b"", svg))
        steps = [step for path in paths for step in zip(path, path[1:])]
        return sorted(a[0] for a, b in steps if (a[1] < 501) != (b[1] < 501))


class Layers(ReliefCase):
    """The key light is toward (-0.42, 0.58) in the picture: the cosine from there to the left is 0.5865."""

    def test_a_flat_flap_shades_the_layer_under_it(self) -> None:
        """One layer's shadow reaches (7 + 3.5) (1 - 0.5 * 0.5865) = 7.42 pixels, and is 0.3 (1 - d / 7.42)^2 deep."""
        row = self.row(FLAP, f"{UNLIT} --thickness 0 --contour-ink none")
        self.assert_close(row[491:502], [255, 255, 254, 250, 243, 234, 221, 206, 188, 255, 255], 1)
        self.assertEqual(set(row[:492] + row[500:]), {255})
        self.assertAlmostEqual(self.row(FLAP, f"{BARE} --light-shade 0 --layer-shade 0.6")[497], 188, delta=1)

    def test_the_relation_says_which_is_on_top(self) -> None:
        options = f"{UNLIT} --thickness 0 --contour-ink none"
        self.assertEqual(set(self.row(TUCKED, options)), {255})
        self.assertLess(min(self.row(TUCKED, f"{options} --eye=0,0,-20")[500:505]), 200)

    def test_a_stack_has_a_wider_edge_than_one_layer(self) -> None:
        """The fold at x = 1 ends two layers: its edge is 5 * 2^0.5 wide, and 0.3 * 0.5865 (1 - (d / 7.07)^2) dark."""
        options = f"{BARE} --light-shade 0 --thickness 5"
        self.assert_close(self.row(FLAP, options)[742:751], [255, 248, 237, 228, 221, 216, 212, 210, 255], 1)
        self.assert_close(self.row(strip([(-1, 0), (1, 0)], ""), options)[743:748], [255, 255, 246, 232, 221], 1)

    def test_an_edge_that_faces_the_light_gleams(self) -> None:
        """Grey goes 0.45 * 0.5865 of the way to half as much again."""
        row = self.row(FLAP, f"{BARE} --light-shade 0 --thickness 5 --back-ink '#808080'")
        self.assert_close([row[500], row[506]], [145, 128], 1)


class Light(ReliefCase):
    ROOF = strip([(-1.5, -0.866), (0, 0), (1.5, -0.866)], "M")

    def test_wings_differ(self) -> None:
        """
        They are turned by 30 degrees. The left has 0.9 (0.815 + 0.015) + 0.3 * 0.866 = 1.007 of light. The right has
        0.9 (0.396 + 0.114) + 0.26 = 0.719, so it is darker by 0.42 * 0.281 (0.7 + 0.3 * 0.281) = 0.093.
        """
        for backend in ("cpu", "gl"):
            with self.subTest(backend):
                if backend == "gl" and self.attempt("hanga cube.obj --size 8x8 --backend gl -o a.png").returncode:
                    self.skipTest("there is no OpenGL")
                row = self.row(self.ROOF, f"{BARE} --ink '#c8c8c8' --backend {backend}")
                self.assert_close([row[300], row[700]], [200, 181], 1)

    def test_light_shade_is_the_depth_where_no_light_falls(self) -> None:
        row = self.row(self.ROOF, f"{BARE} --light-shade 0.84")
        self.assertAlmostEqual(row[700], 255 * (1 - 2 * 0.093), delta=1)

    def test_without_relief_both_wings_are_full(self) -> None:
        row = self.row(self.ROOF, f"{WHITE} --contour-ink none --no-relief")
        self.assertEqual(set(row), {255})

    def test_a_curve_is_smooth_across_joins_and_flat_creases_but_not_folds(self) -> None:
        for letter, is_smooth in (("J", True), ("F", True), ("M", False)):
            with self.subTest(letter):
                row = self.row(strip(arc(-60, 60, 20), letter * 5), f"{BARE} --no-shadows")[290:710]
                self.assertGreater(max(row) - min(row), 25)
                self.assertEqual(max(abs(a - b) for a, b in zip(row, row[2:])) <= 1, is_smooth)

    def test_a_sharp_bend_is_not_smoothed(self) -> None:
        self.assertEqual(self.row(self.ROOF.replace('"M"', '"J"'), BARE), self.row(self.ROOF, BARE))

    def test_pseudo_brightness_runs_evenly_over_a_panel(self) -> None:
        """By its vertices, it would rise only within the last piece before the mountain."""
        form = strip([(-1.5, 0), (-1, 0), (-0.5, 0), (0, 0), (0.5, 0), (1, 0), (1, -1)], "JJJJM")
        row = self.row(form, f"{BARE} --light-shade 0 --fold-shade 0.8")
        rises = [row[x + 100] - row[x] for x in range(130, 650, 100)]
        self.assertGreater(min(rises), 3)
        self.assertLessEqual(max(rises) - min(rises), 1)


class Shadows(ReliefCase):
    def test_a_wall_shades_the_floor(self) -> None:
        """
        The shadow is 0.42 / 0.7 long, less 2 pixels by which rays start above paper, so it ends at 398. In it there is
        0.9 * 0.075 + 0.3 = 0.367 of light, which is darker by 0.42 * 0.633 (0.7 + 0.3 * 0.633) = 0.237.
        """
        row = self.row(WALL, BARE)
        self.assert_close([row[300], row[398], row[450]], [195, 225, 255], 4)
        self.assertIn(sum(200 < red < 250 for red in row[260:]), range(12, 30))
        self.assertLessEqual(sum(200 < red < 250 for red in self.row(WALL, f"{BARE} --shadow-softness 0")[260:]), 1)

    def test_they_can_be_turned_off(self) -> None:
        for option in ("--no-shadows", "--no-relief"):
            self.assertEqual(set(self.row(WALL, f"{BARE} {option}")[260:]), {255})

    def test_layers_that_coincide_or_cross_have_no_acne(self) -> None:
        """The flap that belongs behind has come through to the front, by 2% of the sheet's side."""
        through = strip([(-2, 0), (1, 0), (0, 0.055)], "M", faceOrders=[[1, 0, -1]])
        for form, method, is_clean in ((FLAP, "orz", True), (through, "orz", True), (through, "z", False)):
            self.write("paper.fold", form)
            view = "--size 1000x1000 --eye 0,0,20 --target 0,0,0 --up 1,0,0 --ortho 4"
            stream = self.output(f"oripa2mesh paper.fold | meshview {view} | faceid --method {method} | meshshadow")
            self.assertEqual(set(hgs.only(stream, "SHAD").values("run_shadow")) == {hgs.NONE}, is_clean)


class Lines(ReliefCase):
    def assert_lines(self, form: str, expected: list[float]) -> None:
        self.assert_close(self.inked(form), expected, 0.3)
        self.assert_close(self.drawn(form), expected, 0.05)

    def test_a_curve_has_no_line_inside(self) -> None:
        for letter in "JF":
            self.assert_lines(strip(arc(-30, 30, 20), letter * 2), [375, 625])

    def test_nor_has_one_whose_facets_are_fine(self) -> None:
        """Each crease bends by half a degree."""
        profile = [(math.sin(math.radians(a / 2)) * 10, math.cos(math.radians(a / 2)) * 10 - 10) for a in range(-9, 10)]
        self.assertEqual(len(self.inked(strip(profile, "F" * 17))), 2)

    def test_facets_leave_no_barbs_on_the_border(self) -> None:
        rows = [self.row(strip(arc(-30, 30, 5), letter * 11), f"{UNLIT} {NO_RIMS}", 251) for letter in "FJ"]
        self.assertEqual(*rows)

    def test_a_flat_crease_shows_if_it_is_flat_or_sharp_or_asked_for(self) -> None:
        self.assertEqual(len(self.inked(strip([(-1, 0), (0, 0), (1, 0)], "F"))), 3)
        self.assertEqual(len(self.inked(strip(arc(-30, 30, 20), "FF"), "--flat-creases 0.3")), 4)
        self.assert_lines(strip([(-1, -1), (0, 0), (1, -1)], "F"), [250, 500, 750])
        self.assert_lines(strip([(-1, -1), (0, 0), (1, -1)], "J"), [250, 750])

    def test_a_silhouette_within_one_face(self) -> None:
        """A pleat with no crease: from the left, the sheet turns under at x = 0.5, and comes out again."""
        pleat = strip([(-1, 1), (0.5, 1), (-0.5, 0.5), (1, 0)], "JJ")
        self.assert_lines(pleat, [250, 625, 750])
        self.assertEqual(len(self.inked(pleat, "--no-relief")), 2)

    def test_a_face_that_shows_both_sides_has_both_colours(self) -> None:
        curl = strip([(-1, 0), (1, 0), (0.1, 1)], "J")
        self.assert_lines(curl, [250, 525, 750])
        inks = "--ink '#200000' --back-ink '#e00000' --fold-shade 0 --light-shade 0"
        self.assertEqual(self.row(curl, inks)[400:601:200], [0x20, 0xE0])
        svg = self.output(f"hanga paper.fold {SQUARE_ON} {inks} --format svg -o -")
        self.assertEqual(set(svg_regions(svg)), {"background", "face0", "face2"})
        self.assertEqual(Counter(re.findall(rb'fill="#(20|e0)0000"', svg)), {b"20": 1, b"e0": 1})

    def test_paper_that_passes_through_itself(self) -> None:
        """The last face comes down through the first at x = 0.1."""
        loop = strip([(-1, 0), (1, 0), (1, 0.9), (-0.5, -0.6)], "VV")
        self.assert_lines(loop, [250, 525, 750])
        self.assertEqual(len(self.drawn(loop, "--no-relief")), 2)


class Whole(Case):
    CRANE = f"'{EXAMPLES}/crane.opx'"

    def test_without_relief_it_is_the_plain_pipe(self) -> None:
        view = "--size 200x160 --azimuth 30 --elevation 20"
        self.output(f"oripa2mesh {self.CRANE} | foldpose --open 20 -o open.hgs 2>/dev/null")
        plain = self.output(f"meshview open.hgs {view} | faceid | meshshade --paper | bufedges | strips2png -o -")
        self.assertEqual(self.output(f"hanga open.hgs {view} --no-relief -o -"), plain)
        self.assertNotEqual(self.output(f"hanga open.hgs {view} -o -"), plain)

    def test_threads_change_nothing(self) -> None:
        command = f"hanga {self.CRANE} --open 20 --size 300x240 --ground -o - 2>/dev/null --threads"
        self.assertEqual(self.output(f"{command} 1"), self.output(f"{command} 5"))

    def test_the_background_stays_clear(self) -> None:
        command = f"hanga {self.CRANE} --size 120x120 --transparent -o -"
        alphas = [read_png(self.output(f"{command} {option}")).pixels[3::4] for option in ("", NO_RIMS)]
        self.assertEqual(*alphas)


if __name__ == "__main__":
    unittest.main()
