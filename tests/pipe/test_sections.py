"""Cut-aways, their caps and their hatching, and the named views."""

import collections
import math
import random
import unittest

import csg
import hgs
from csg import box, circle, loft
from pictures import add, cross, dot, svg_paths
from support import CUBE, ROOT, Case, obj_text


def square(half, y):
    return [(-half, y, -half), (-half, y, half), (half, y, half), (half, y, -half)]


def tube(outer, inner):
    """Between two rings at y = 0, from -1 to 1."""
    profile = (outer, -1), (outer, 1), (inner, 1), (inner, -1), (outer, -1)
    rings = [[(x, y, z) for x, _, z in ring] for ring, y in profile]
    return loft(*rings)[1:-1]


class Cutting(Case):
    def cut(self, solid, plane, warning=None):
        """The area of the caps, the volume, and the number of open edges."""
        self.write("m.obj", obj_text(solid))
        result = self.attempt(f"model2mesh m.obj | meshsection --section={plane}")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertRegex(result.stderr.decode(), warning or "^$")
        last = {chunk.tag: chunk for chunk in hgs.decode(result.stdout)}
        points, names = last["VERT"].rows("positions"), last["MATL"].values("name")
        is_cap = [names[material] == "section" for material in last["PART"].values("material")]
        area = volume = 0
        sides = collections.Counter()
        for corners, part in zip(last["MESH"].rows("corners"), last["MESH"].values("part")):
            a, b, c = (points[i] for i in corners)
            area += is_cap[part] * math.hypot(*cross(add(b, a, -1), add(c, a, -1))) / 2
            volume += dot(a, cross(b, c)) / 6
            sides.update(frozenset(side) for side in zip(corners, corners[1:] + corners[:1]))
        return area, volume, sum(count % 2 for count in sides.values())


class Caps(Cutting):
    def test_a_cap_with_a_hole(self):
        pipe = tube(square(3, 0), square(1, 0))
        self.assert_close(self.cut(pipe, "0,1,0,0.25"), [32, 32 * 1.25, 0])
        self.assert_close(self.cut(pipe, "0,-2,0,1"), [32, 32 * 1.5, 0])
        self.assert_close(self.cut(pipe, "0.1,1,0,0"), [32 * math.hypot(1, 0.1), 32, 0])
        self.assert_close(self.cut(pipe, "x"), [8, 32, 0])

    def test_a_plane_through_vertices_edges_and_faces(self):
        self.assert_close(self.cut(CUBE, "1,1,0,0"), [4 * math.sqrt(2), 4, 0])
        self.assert_close(self.cut(CUBE, "1,1,1,1"), [2 * math.sqrt(3), 8 - 8 / 6, 0])
        self.assert_close(self.cut(CUBE, "0,1,0,1"), [0, 8, 0])
        step = loft(square(2, 0), square(2, 1), square(1, 1), square(1, 2))
        self.assert_close(self.cut(step, "0,1,0,1"), [16, 16, 0])

    def test_a_cavity_is_a_hole_and_a_solid_within_a_solid_is_not(self):
        outer, inner, core = (box((-k, -k, -k), (k, k, k)) for k in (3, 2, 1))
        cavity = [polygon[::-1] for polygon in inner]
        self.assert_close(self.cut(outer + cavity, "y"), [20, 76, 0])
        self.assert_close(self.cut(outer + cavity + core, "y"), [24, 80, 0])
        self.assert_close(self.cut(outer + inner, "y")[:1], [36 + 16])

    def test_many_holes_in_rows_and_at_random(self):
        chance = random.Random(3)
        for stray in (0, 0.2):
            plate, holes = box((-1, -2, -1), (12, 2, 12)), 0
            for i in range(36):
                x, z = (2 * k + 0.5 + chance.uniform(-stray, stray) for k in divmod(i, 6))
                count = chance.choice((3, 4, 7))
                hole = loft(*([(x + a, y, z + b) for a, _, b in circle(0.6, 0, count)] for y in (-1, 1)))
                plate += [polygon[::-1] for polygon in hole]
                holes += count * 0.18 * math.sin(math.tau / count)
            self.assert_close(self.cut(plate, "y"), [169 - holes, 338 - holes, 0], 1e-4)

    def test_faces_may_be_wound_either_way_and_meet_in_t_junctions(self):
        pipe = [polygon[::-1] if i % 3 else polygon for i, polygon in enumerate(tube(square(3, 0), square(1, 0)))]
        self.assertAlmostEqual(self.cut(pipe, "y")[0], 32)
        drilled = csg.difference(box((-2, -1, -2), (2, 1, 2)), loft(circle(1, -2, 12), circle(1, 2, 12)))
        self.assert_close(self.cut(drilled, "0,1,0,0.3"), [13, 13 * 1.3, 0], 1e-4)

    def test_an_open_mesh_is_cut_and_told_of(self):
        self.assertEqual(self.cut(CUBE[1:], "y", "open surface of 'm', which has no inside")[0], 0)
        column = loft(*(circle(1, y, 12) for y in range(-4, 5)))
        self.assertAlmostEqual(self.cut(column[:50] + column[51:], "0,1,0,0.5", "small holes")[0], 3)

    def test_the_caps_can_be_inked_before_they_are_there(self):
        self.write("a.scene", "[model]\nfile = cube.obj\n[material section]\nink = vermilion\n")
        cut = "--section z --size 60x60 --backdrop plain -o - --format pam"
        inked = self.output(f"hanga cube.obj {cut} --material-ink section=vermilion")
        self.assertNotEqual(inked, self.output(f"hanga cube.obj {cut}"))
        self.assertEqual(inked, self.output(f"hanga a.scene {cut}"))

    def test_bad_planes(self):
        self.refused("hanga cube.obj --section 0,0,0,1 -o a.png", "is no plane", status=2)
        self.refused("hanga cube.obj --section 1,2,3 -o a.png", "neither 4 numbers nor an axis", status=2)
        self.refused("hanga cube.obj --section 0,1,0,-5 -o a.png", "cuts everything away.*from -1,-1,-1 to 1,1,1")


class Drawings(Cutting):
    def strokes(self, words):
        result = self.attempt(f"hanga {words} --format svg -o -")
        self.assertEqual(result.returncode, 0, result.stderr)
        return svg_paths(result.stdout)

    def test_a_plot_has_the_outline_at_true_scale_and_lines_that_spare_the_hole(self):
        self.write("m.obj", obj_text(tube(square(3, 0), square(1, 0))))
        paths = self.strokes("m.obj --section y --view top --page 100x100mm --page-scale 10mm --hatch-spacing 2mm")
        pieces = [(a, b) for path in paths for a, b in zip(path, path[1:])]
        slanting = [(a, b) for a, b in pieces if abs(abs(a[0] - b[0]) - abs(a[1] - b[1])) < 0.02]
        self.assertAlmostEqual(sum(math.dist(*piece) for piece in pieces if piece not in slanting), 240 + 80, delta=3)
        self.assertAlmostEqual(sum(math.dist(*piece) for piece in slanting), 3200 / 2, delta=20)
        for a, b in slanting:
            for x, y in (csg.lerp(a, b, t / 8) for t in range(9)):
                self.assertTrue(9.98 < max(abs(x - 50), abs(y - 50)) < 30.02)

    def test_each_solid_has_its_own_angle_and_hatching_can_be_turned_off(self):
        self.write("m.obj", obj_text(box((-3, 0, 0), (-1, 2, 2)) + box((1, 0, 0), (3, 2, 2))))
        for style in ("lines", "sketch", "hatch"):
            view = f"m.obj --style {style} --section z --view front --size 400x200"
            angles = {(a[0] > 200, round(math.degrees(math.atan2(a[1] - b[1], b[0] - a[0]))) % 180)
                      for a, b in (path for path in self.strokes(view) if len(path) == 2) if math.dist(a, b) > 20}
            self.assertEqual(angles, {(False, 45), (True, 135)}, style)
        self.assertEqual(len(self.strokes("m.obj --style lines --section z --view front --no-hatch-caps")), 2)

    def test_one_object_is_cut_in_its_own_coordinates_and_a_stored_cut_draws_the_same(self):
        self.write(
            "a.scene", "[model a]\nfile=cube.obj\nscale=-2\ntranslate=9,0,0\nsection=1,0,0,0.5\n[model]\nfile=cube.obj"
        )
        self.output("meshscene a.scene | meshsection -o a.hgs")
        listing = self.output("hangainfo a.hgs").decode()
        self.assertIn("from 8,-2,-2 to 11,2,2", listing)
        self.assertIn("object cube: 12 faces", listing)
        self.assertEqual(*(self.strokes(f"{name} --style lines --view left") for name in ("a.scene", "a.hgs")))

    def test_every_style_takes_a_cut_through_a_moving_model_beside_paper(self):
        self.write("a.scene", f"[model]\nfile={ROOT}/examples/models/carp.glb\nanimation=Swim\nsection=z\n"
                   f"[model]\nfile={ROOT}/examples/origami/crane.opx\nwidth=0.5\n")
        for style in ("ukiyoe", "hatch", "toon", "painterly", "graftal", "xray", "origami"):
            command = f"hanga a.scene --style {style} --size 64x48 --frames"
            self.assertEqual(self.attempt(f"{command} 1:2 -o a%d.png").returncode, 0, style)
            self.assertEqual(self.attempt(f"{command} 2:2 -o -").stdout, self.read("a2.png"), style)
        self.assertRegex(
            self.attempt("hanga a.scene --section x --size 9x9 --time 0 -o a.png").stderr, b"'crane' is paper"
        )


class Views(Case):
    def view(self, words):
        camera = hgs.only(self.output(f"meshscene {words.split()[0]} | meshview {words.partition(' ')[2]}"), "VIEW")
        away = add(camera.values("eye"), camera.values("target"), -1)
        return [x / math.hypot(*away) for x in away] + camera.values("up") + [camera.values("ortho")[0] > 0]

    def test_named_views_are_parallel_and_square_on(self):
        third = math.sqrt(1 / 3)
        expected = {"front": (0, 0, 1, 0, 1, 0), "side": (1, 0, 0, 0, 1, 0), "left": (-1, 0, 0, 0, 1, 0)}
        expected |= {"back": (0, 0, -1, 0, 1, 0), "top": (0, 1, 0, 0, 0, -1), "bottom": (0, -1, 0, 0, 0, 1)}
        for name, numbers in (expected | {"isometric": (third, third, third, 0, 1, 0)}).items():
            self.assert_close(self.view(f"cube.obj --view {name}"), [*numbers, True], 1e-12)
        self.assert_close(self.view("cube.obj --view top --model-up 0,0,1"), [0, 0, 1, 0, 1, 0, True], 1e-12)
        self.assertFalse(self.view("cube.obj --view front --fov 30")[-1])

    def test_one_on_the_command_line_sets_a_saved_camera_aside(self):
        self.write(
            "a.scene", "[model]\nfile = cube.obj\n[scene]\ncamera = mine\nview = top\n[camera mine]\neye = 9,0,0"
        )
        self.assert_close(self.view("a.scene"), [1, 0, 0, 0, 1, 0, False])
        self.assert_close(self.view("a.scene --view front"), [0, 0, 1, 0, 1, 0, True])


if __name__ == "__main__":
    unittest.main()
