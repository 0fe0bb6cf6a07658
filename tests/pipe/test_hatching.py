"""Hatching: its tone, its directions, its hold on the object, and its plots."""

import math
import re
import statistics
import unittest
from xml.etree import ElementTree

import csg
from pictures import SVG, read_png, svg_paths
from support import obj_text
from test_form import FRONT, SIDE, Drawn, Ink, along, ball, on_screen

HATCH = 7
LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


class Hatched(Drawn):
    def hatching(self, model, view, options=""):
        """Of each frame, the strokes."""
        return [[stroke for stroke in strokes if stroke[0][2] == HATCH]
                for strokes in self.strokes(model, view, marks=f"meshhatch {options} |")]

    def layers(self, options):
        """Each one's label, pen and paths."""
        result = self.attempt(f"hanga {options} --format svg -o -")
        self.assertEqual(result.returncode, 0, result.stderr)
        return [(layer.get(LABEL), float(layer.get("stroke-width")), svg_paths(ElementTree.tostring(layer)))
                for layer in ElementTree.fromstring(result.stdout).iter(SVG + "g") if layer.get(LABEL)]


def ways(strokes, is_wanted):
    """The angle of each piece from the level, from 0 to 180."""
    return [math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])) % 180
            for stroke in strokes for a, b in zip(stroke, stroke[1:]) if is_wanted(a) and math.dist(a[:2], b[:2]) > 1]


class Tone(Hatched):
    def test_each_kind_follows_the_light_and_leaves_a_bare_highlight(self):
        self.write("ball.obj", ball(lambda way: 1, 60))
        view = FRONT.replace("800x800", "400x400")
        inside = [math.hypot(x - 9.5, y - 9.5) < 7 for y in range(20) for x in range(20)]

        def tones(options):
            means = read_png(self.output(f"hanga ball.obj {view} {options} -o -")).block_means(20)[::3]
            return [mean for mean, is_inside in zip(means, inside) if is_inside]

        light = tones("--style gouraud --ink '#ffffff' --specular 0 --ambient 0")
        for kind in ("cross", "parallel", "stipple"):
            found = tones(f"--style hatch --hatching {kind}")
            self.assertGreater(statistics.correlation(found, light), 0.85, kind)
            self.assertEqual(max(found), 255, kind)
        self.assertLess(sum(tones("--style hatch --ink '#304050'")), 0.95 * sum(tones("--style hatch")))
        self.assertLess(sum(tones("--style hatch --hatch-tone 1.5")), 0.98 * sum(tones("--style hatch")))

    def test_none_is_a_sketch_and_a_print_takes_it_on_request(self):
        def picture(options):
            return self.output(f"hanga cube.obj --size 160x120 {options} -o -")

        self.assertEqual(picture("--style hatch --hatching none"), picture("--style sketch"))
        self.assertLess(sum(read_png(picture("--hatching cross")).pixels), 0.995 * sum(read_png(picture("")).pixels))
        self.assertEqual(picture("--style hatch --threads 1"), picture("--style hatch --threads 3"))


class Strokes(Hatched):
    def test_they_go_round_a_tube_and_are_straight_on_a_flat(self):
        self.write("tube.obj", obj_text(csg.loft(csg.circle(0.4, -1, 48), csg.circle(0.4, 1, 48))))
        (strokes,) = self.hatching("tube.obj", FRONT, "--hatching parallel --hatch-tone 2")
        angles = ways(strokes, lambda point: abs(point[0] - SIDE / 2) < 90)
        self.assertGreater(len(angles), 100)
        self.assertLess(max(min(angle, 180 - angle) for angle in angles), 6)

        (strokes,) = self.hatching("cube.obj", FRONT, "--hatching parallel --hatch-tone 2")
        angles = ways(strokes, lambda point: True)
        self.assertGreater(len(angles), 100)
        self.assertLess(max(angles) - min(angles), 0.5)

    def test_they_are_hidden_exactly(self):
        card = [(-0.3, -0.3, 2), (0.3, -0.3, 2), (0.3, 0.3, 2), (-0.3, 0.3, 2)]
        self.write("card.obj", obj_text([card]))
        self.write("both.scene", "[model cube]\nfile = cube.obj\n[model card]\nfile = card.obj\nhatching = none\n")
        paths = self.paths(f"both.scene --style hatch {FRONT} --edges none --hatch-tone 2")
        points = [point for path in paths for point in (path[0], *along(path), path[-1])]
        nearest = min(max(abs(x - SIDE / 2), abs(y - SIDE / 2)) for x, y in points)
        self.assertAlmostEqual(nearest, on_screen(0.3, 0)[0] - SIDE / 2, delta=0.1)

    def test_they_stay_on_the_surface_as_it_turns(self):
        self.write("ball.obj", ball(lambda way: 1, 80))
        turn = math.tau / 36
        first, second = self.hatching("ball.obj", f"{FRONT} --turntable 36 --frames 0:1", "--hatch-tone 2")
        points = [((x - 400) / 320, y) for stroke in first for x, y, _, weight in along(stroke, 3)
                  if weight > 150 and math.hypot(x - 400, y - 400) < 220]
        later = Ink([point for stroke in second for point in along(stroke, 0.3)], 0.4)

        def share(angle):
            depths = (math.sqrt(1 - x * x - ((y - 400) / 320) ** 2) for x, y in points)
            return later.share_of([(400 + 320 * (x * math.cos(angle) + z * math.sin(angle)), y)
                                   for (x, y), z in zip(points, depths)])

        self.assertGreater(len(points), 2000)
        self.assertGreater(max(share(turn), share(-turn)), 0.9)
        self.assertLess(share(0), 0.7)


class Plots(Hatched):
    def test_it_has_a_layer_and_a_pen_and_keeps_its_distance(self):
        self.write("ball.obj", ball(lambda way: 1, 60))
        options = "--hatching parallel --hatch-tone 3 --hatch-pen 0.5mm --hatch-spacing 0.1mm"
        outline, (label, pen, paths) = self.layers(f"ball.obj --style hatch --page a6 {options}")
        self.assertEqual((outline[1], pen), (0.3, 0.5))
        self.assertRegex(label, "^2 hatching")
        points = [(*point, number) for number, path in enumerate(paths) for point in along(path, 0.1)]
        ink = Ink(points, pen)
        self.assertGreater(len(points), 20000)
        crowded = sum(any(other[2] != point[2] for other in ink.near(point)) for point in points[::7])
        self.assertLess(crowded, 0.005 * len(points) / 7)

        said = self.attempt(f"hanga ball.obj --style hatch --page a6 {options} -o ball.svg").stderr
        self.assertTrue(re.search(rb"warning: a pen of 0.5mm cannot hatch that closely", said))

    def test_dashes_on_a_page_have_real_lengths(self):
        for options, dash, gap in (("", 3, 1.2), ("--pen-width 0.5mm", 5, 2), ("--dash 4mm --dash-gap 3mm", 4, 3)):
            for page in ("a5", "a2"):
                layers = self.layers(f"cube.obj --page {page} --hidden dashed --layers kind {options}")
                (dashes,) = [paths for label, _, paths in layers if "hidden" in label]
                ends = [end for path in dashes for end in (path[0], path[-1])]
                gaps = [min(math.dist(end, other) for j, other in enumerate(ends) if j // 2 != i // 2)
                        for i, end in enumerate(ends)]
                lengths = [math.dist(path[0], path[-1]) for path in dashes]
                self.assert_close(map(statistics.median, (lengths, gaps)), (dash, gap), 0.1 * gap + 0.1)


if __name__ == "__main__":
    unittest.main()
