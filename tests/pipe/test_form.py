"""Fair outlines, lines of form and true edges, against shapes whose answers are known."""

import math
import random
import unittest
from collections import defaultdict

import csg
import hgs
from pictures import add, cross, dot, svg_paths, unit
from support import RELEASED_LOOK, Case, obj_text

SUGGESTIVE, TANGENT = 1, 5
SIDE = 800
FRONT = f"--size {SIDE}x{SIDE} --eye 0,0,9 --target 0,0,0 --up 0,1,0 --ortho 2.5"
TUBE = 0.4


def grid_obj(point, columns, rows, closes_rows=False):
    """A surface that closes around its columns."""
    lines = ["v %.6f %.6f %.6f" % tuple(point(i / columns, j / rows))
             for j in range(rows + 1) for i in range(columns)]
    for j in range(rows):
        near, far = 1 + j * columns, 1 + ((j + 1) % rows if closes_rows else j + 1) * columns
        for i in range(columns):
            beside = (i + 1) % columns
            lines += [f"f {near + i} {near + beside} {far + beside}", f"f {near + i} {far + beside} {far + i}"]
    return "\n".join(lines) + "\n"


def ball(radius_at, steps):
    def point(u, v):
        across = math.sin(math.pi * v) if 0 < v < 1 else 0
        way = (across * math.cos(math.tau * u) + 0, -math.cos(math.pi * v), -across * math.sin(math.tau * u) + 0)
        return add((0, 0, 0), way, radius_at(way) if across else 1)

    return grid_obj(point, steps, steps)


def torus_point(u, v):
    reach = 1 + TUBE * math.cos(math.tau * v)
    return reach * math.cos(math.tau * u), TUBE * math.sin(math.tau * v), -reach * math.sin(math.tau * u)


def along(path, step=1):
    """Points at even steps."""
    left = step / 2
    for a, b in zip(path, path[1:]):
        length = math.dist(a, b)
        while left < length:
            yield csg.lerp(a, b, left / length)
            left += step
        left -= length


class Ink:
    """Finds the points near another."""

    def __init__(self, points, reach):
        self.reach, self.cells = reach, defaultdict(list)
        for point in points:
            self.cells[point[0] // reach, point[1] // reach].append(point)

    def near(self, point):
        x, y = point[0] // self.reach, point[1] // self.reach
        around = (other for i in (-1, 0, 1) for j in (-1, 0, 1) for other in self.cells.get((x + i, y + j), ()))
        return [other for other in around if math.dist(other[:2], point[:2]) <= self.reach]

    def share_of(self, points):
        return sum(bool(self.near(point)) for point in points) / len(points)


def on_screen(x, y):
    return SIDE / 2 + x * SIDE / 2.5, SIDE / 2 - y * SIDE / 2.5


class Drawn(Case):
    def paths(self, options):
        return svg_paths(self.output(f"hanga {options} --format svg -o -"))

    def ink(self, options):
        return [point for path in self.paths(options) for point in along(path)]

    def strokes(self, model, view, options="", marks=""):
        """Of each frame, the points of each stroke as x, y, mark and weight."""
        pipe = f"model2mesh {model} | meshview {view} | meshfair | faceid | {marks} refimg {options} | edgetrace"
        for chunk in hgs.every(self.output(f"{pipe} | linkstrokes"), "STRK"):
            places, offsets = chunk.rows("points"), chunk.values("point_offsets")
            looks = chunk.rows("marks") if "marks" in chunk.fields() else [(0, 255)] * len(places)
            points = [(*place[:2], *look) for place, look in zip(places, looks)]
            yield [points[a:b] for a, b in zip(offsets, offsets[1:])]


class SmoothShapes(Drawn):
    def test_sphere_is_one_circle(self):
        for steps in (40, 200):
            self.write("ball.obj", ball(lambda way: 1, steps))
            view = FRONT.replace("0,0,9", "3,5,7")
            every_kind = "--edges silhouette,crease,suggestive,ridge,valley,apparent"
            for options in ("", every_kind):
                (circle,) = self.paths(f"ball.obj --style sketch {view} {options}")
                self.assertEqual(circle[0], circle[-1])
                self.assert_close([math.dist(point, on_screen(0, 0)) for point in circle], [320] * len(circle), 1.2)

    def test_suggestive_contours_of_a_torus(self):
        """They are where the curvature toward the eye is 0, and rises toward it."""
        tilt = math.radians(25)
        eye, above = (0, math.sin(tilt), math.cos(tilt)), (0, math.cos(tilt), -math.sin(tilt))

        def seen_at(point):
            reach = math.hypot(point[0], point[2])
            core = (point[0] / reach, 0, point[2] / reach)
            normal = unit(add(point, core, -1))
            toward = unit(add(eye, normal, -dot(eye, normal)))
            around = dot(toward, cross((0, 1, 0), core)) ** 2
            return (1 - around) / TUBE + around * (reach - 1) / TUBE / reach, toward, dot(eye, normal)

        rising, falling = [], []
        for i in range(900):
            points = [torus_point(i / 900, 0.25 + j / 400) for j in range(200)]
            seen = list(map(seen_at, points))
            for a, b, (low, toward, facing), (high, _, _) in zip(points, points[1:], seen, seen[1:]):
                if low * high < 0 < facing:
                    zero = csg.lerp(a, b, low / (low - high))
                    rise = (seen_at(add(zero, toward, 1e-3))[0] - seen_at(add(zero, toward, -1e-3))[0]) / 2e-3
                    place = (*on_screen(zero[0] * 2.5 / 3, dot(zero, above) * 2.5 / 3), rise, facing)
                    (rising if rise > 0 else falling).append(place)

        self.write("torus.obj", grid_obj(torus_point, 240, 120, closes_rows=True))
        view = f"--size {SIDE}x{SIDE} --eye 0,{9 * eye[1]},{9 * eye[2]} --target 0,0,0 --up 0,1,0 --ortho 3"
        (strokes,) = self.strokes("torus.obj", view, "--edges suggestive")
        ink = [point for stroke in strokes for point in along(stroke) if point[3] > 25]
        self.assertEqual({round(point[2]) for point in ink}, {SUGGESTIVE})
        self.assertGreater(Ink(rising, 2).share_of(ink), 0.98)
        clear = [point for point in rising if point[2] > 1 and 0.12 < point[3] < 0.35]
        self.assertGreater(len(clear), 20)
        self.assertGreater(Ink(ink, 2).share_of(clear), 0.9)
        self.assertLess(Ink(ink, 2).share_of(falling), 0.1)

    def test_no_stroke_appears_at_full_width_as_a_model_turns(self):
        bumps = [unit((math.sin(5 * k), math.sin(1.7 * k + 1), math.cos(5 * k))) for k in range(40)]

        def radius_at(way):
            return 1 + sum((-1) ** k * 0.07 * math.exp(120 * (dot(way, bump) - 1)) for k, bump in enumerate(bumps))

        self.write("bumps.obj", ball(radius_at, 130))
        frames = self.strokes("bumps.obj", "--size 500x500 --turntable 720 --frames 0:60")
        inks = [[list(along(stroke)) for stroke in strokes] for strokes in frames]
        for before, after in zip(inks, inks[1:]):
            self.assertGreater(sum(point[2] > 0 and point[3] > 128 for stroke in after for point in stroke), 100)
            earlier = Ink([point for stroke in before for point in stroke if point[3] > 25], 4)
            for stroke in after:
                sudden = sum(point[3] > 170 and not earlier.near(point) for point in stroke)
                self.assertLess(sudden, 4)


class Scans(Drawn):
    def test_noisy_ball_has_its_outline_and_its_groove_and_little_else(self):
        chance = random.Random(1)
        groove_height = 0.3

        def radius_at(way):
            return 1 - 0.03 * math.exp(-(((way[1] - groove_height) / 0.03) ** 2)) + chance.gauss(0, 0.0015)

        self.write("ball.obj", ball(radius_at, 300))
        outline = [on_screen(math.cos(k / 200), math.sin(k / 200)) for k in range(1257)]
        outline = [point for point in outline if abs(point[1] - on_screen(0, groove_height)[1]) > 20]
        groove = [on_screen(k / 400, 0.97 * groove_height) for k in range(-370, 371)]
        ink = self.ink(f"ball.obj --style sketch {FRONT}")
        self.assertEqual(Ink(ink, 3).share_of(outline), 1)
        self.assertGreater(Ink(ink, 4).share_of(groove), 0.95)
        self.assertGreater(Ink(outline + groove, 16).share_of(ink), 0.97)
        self.assertLess(len(ink), 1.15 * (math.tau * 320 + 590))

        self.assertEqual(Ink(self.ink(f"ball.obj --style sketch {FRONT} --min-length 30"), 3).share_of(outline), 1)
        self.assertGreater(len(self.ink(f"ball.obj --style lines {FRONT}")), 2 * len(ink))

    def test_threads_and_stored_streams_change_nothing_and_fairing_can_be_turned_off(self):
        chance = random.Random(2)
        self.write("ball.obj", ball(lambda way: 1 + 0.1 * math.sin(9 * way[1]) + chance.gauss(0, 0.003), 120))
        view = "--size 200x200"
        fair = self.output(f"hanga ball.obj {view} --threads 1 -o -")
        self.assertEqual(self.output(f"hanga ball.obj {view} --threads 3 -o -"), fair)
        self.output(f"model2mesh ball.obj | meshview {view} | meshfair -o fair.hgs")
        self.assertEqual(self.output("hanga fair.hgs -o -"), fair)

        pipe = f"model2mesh ball.obj | meshview {view} | faceid | refimg --drop REFI | edgetrace | linkstrokes"
        plain = self.output(f"{pipe} | bokashi | strips2png -o -")
        self.assertEqual(self.output(f"hanga ball.obj {view} --no-fair {RELEASED_LOOK} -o -"), plain)
        self.assertNotEqual(self.output(f"hanga ball.obj {view} {RELEASED_LOOK} -o -"), plain)


class Parts(Drawn):
    def heights(self, rings, options):
        """Of the level lines that cross the middle of a turned part, seen square on, and the count of upright ones."""
        self.write("part.obj", obj_text(csg.loft(*(csg.circle(radius, y, 24) for radius, y in rings))))
        ink = self.ink(f"part.obj --style sketch {FRONT} {options}")
        levels = {round((SIDE / 2 - y) * 2.5 / SIDE, 1) for x, y in ink if abs(x - SIDE / 2 - 30) < 1}
        return sorted(levels), len({round(x / 8) for x, y in ink if abs(y - SIDE / 2 - 30) < 1})

    def test_chamfer_is_drawn_and_the_facets_of_a_cylinder_are_not(self):
        rings = [(1, -1), (1, 0.7), (0.7, 1)]
        self.assertEqual(self.heights(rings, ""), ([-1, 0.7, 1], 2))
        self.assertEqual(self.heights(rings, "--crease 55"), ([-1, 1], 2))
        self.assertGreater(self.heights(rings, "--crease 10")[1], 10)

    def test_tangent_edges_are_thin_and_only_on_request(self):
        arc = [(0.5 + 0.5 * math.cos(math.pi * k / 16), 0.5 + 0.5 * math.sin(math.pi * k / 16)) for k in range(9)]
        plan = [(-1, -1), (1, -1), *arc, (-1, 1)][::-1]
        self.write("block.obj", obj_text(csg.loft(*([(x, y, z) for x, z in plan] for y in (-0.8, 0.8)))))
        view = FRONT.replace("0,0,9", "6,0,6").replace("2.5", "4")
        for options, expected in (("", []), ("--edges silhouette,crease,tangent", [329, 471])):
            (strokes,) = self.strokes("block.obj", view, options)
            middle = [point for stroke in strokes for point in along(stroke) if 400 <= point[1] < 401]
            inner = [point for point in middle if abs(point[0] - 400) < 250]
            self.assertEqual(sorted(round(point[0]) for point in inner), expected)
            self.assertTrue(all(point[2] == TANGENT and point[3] < 128 for point in inner))

    def test_low_polygon_model_keeps_its_points(self):
        self.write("spike.obj", obj_text(csg.loft(csg.circle(1, -1, 5), csg.circle(0.7, 0, 5), csg.circle(0.01, 1, 5))))
        self.assertTrue(Ink(self.ink(f"spike.obj --style sketch {FRONT}"), 2).near(on_screen(0, 1)))


if __name__ == "__main__":
    unittest.main()
