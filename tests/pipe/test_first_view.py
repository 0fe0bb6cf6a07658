"""The view that a model gets with no options: upright, from the front, and of its subject."""

import math
import unittest

import assets
import hgs
from assets import Gltf, Pictured
from support import CUBE, obj_text


def box(low, high):
    return [[tuple(a if sign < 0 else b for sign, a, b in zip(corner, low, high)) for corner in face] for face in CUBE]


def on_z(faces):
    return [[(x, -z, y) for x, y, z in face] for face in faces]


def turned(faces):
    return [[(-x, y, -z) for x, y, z in face] for face in faces]


def indexed(faces):
    return [corner for face in faces for corner in face], [range(i, i + 4) for i in range(0, 4 * len(faces), 4)]


TOWER = box((-2, 0, -2), (2, 1, 2)) + box((-1, 1, -1), (1, 7, 1))
BEAST = box((-1, 0, -3), (1, 2.5, 3)) + box((-1, 2.5, 1.5), (1, 5, 3.5))
FACE = [side for x in (-0.5, 0.1) for y in (5, 5.5) for side in box((x, y, 1), (x + 0.4, y + 0.2, 1.2))]
FIGURE = box((-1.5, 0.6, -1), (1.5, 6, 1)) + box((-1.5, 0, -1), (1.5, 0.6, 1.8)) + FACE
GROUND = [[(-100, 0, -100), (-100, 0, 100), (100, 0, 100), (100, 0, -100)]]


class Viewed(Pictured):
    def view(self, name, options=""):
        """The camera, and what was said."""
        result = self.attempt(f"meshscene {name} | meshview {options}")
        self.assertEqual(result.returncode, 0)
        return hgs.only(result.stdout, "VIEW"), result.stderr.decode()


class Standing(Viewed):
    def test_flat_base_on_z_is_stood_upright_in_its_own_coordinates(self):
        self.write("a.obj", obj_text(on_z(TOWER)))
        view, said = self.view("a.obj")
        self.assertEqual(said, "meshview: chose --model-up 0,0,1 from the model's shape\n")
        self.assertEqual((view, ""), self.view("a.obj", "--model-up 0,0,1"))
        self.assertEqual(max(z for *_, z in hgs.only(self.output("model2mesh a.obj"), "VERT").rows("positions")), 7)

    def test_given_direction_keeps_y_up_and_gets_a_hint(self):
        self.write("a.obj", obj_text(on_z(TOWER)))
        self.write("y.scene", "[scene]\nmodel-up = 0, 1, 0\n")
        for name, options, hint in (("a.obj", "--azimuth 30", "--model-up 0,0,1"),
                                    ("a.obj", "--eye 9,9,9", "--up 0,0,1"),
                                    ("a.obj", "--model-up 0,1,0", ""), ("a.obj y.scene", "", "")):
            view, said = self.view(name, options)
            self.assertEqual((view.values("up"), said.partition("add ")[2].strip()), ([0, 1, 0], hint))

    def test_upright_model_gets_no_word(self):
        for faces in (TOWER, BEAST, FIGURE, CUBE):
            self.write("a.obj", obj_text(faces))
            view, said = self.view("a.obj")
            self.assertEqual((view.values("up"), view.values("eye")[2] > 0, said), ([0, 1, 0], True, ""))

    def test_beast_or_figure_that_faces_away_is_seen_from_its_front(self):
        for faces in (BEAST, FIGURE):
            self.write("a.obj", obj_text(turned(faces)))
            view, said = self.view("a.obj")
            self.assertIn("--model-front 0,0,-1", said)
            self.assertLess(view.values("eye")[2], 0)

    def test_shape_overrules_3ds_but_not_gltf(self):
        self.write("q.png", assets.QUARTERED)
        for faces, up in ((TOWER, [0, 1, 0]), (on_z(TOWER), [0, 0, 1])):
            points, quads = indexed(faces)
            self.write("a.3ds", assets.model_3ds(points, [t for a, b, c, d in quads for t in ((a, b, c), (a, c, d))]))
            self.assertEqual(self.view("a.3ds")[0].values("up"), up)
            self.assertEqual(self.view("a.3ds", "--azimuth 0")[0].values("up"), [0, 0, 1])
            model = Gltf()
            model.node(mesh=model.mesh(points, quads))
            self.write("a.glb", model.binary())
            self.assertEqual(self.view("a.glb")[0].values("up"), [0, 1, 0])

    def test_camera_that_blender_starts_with_counts_only_for_a_model_of_its_size(self):
        for size, is_used in ((2, True), (6, False)):
            model = Gltf()
            model.node(mesh=model.cube(), scale=[size] * 3, translation=[-size / 2] * 3)
            lens = model.add("cameras", {"type": "perspective", "perspective": {"yfov": 0.4}})
            model.node(name="Camera", camera=lens, translation=[7.3589, 4.9583, 6.9258],
                       rotation=[-0.2093, 0.3858, 0.0906, 0.8940])
            self.write("a.glb", model.binary())
            view, said = self.view("a.glb")
            self.assertEqual((view == self.view("a.glb", "--camera Camera")[0], not said), (is_used, is_used))

    def test_side_is_chosen_from_which_the_detail_shows(self):
        studs = [side for y in range(5) for z in range(5) for side in box((3, y, z), (3.5, y + 0.5, z + 0.5))]
        for way in (1, -1):
            model = Gltf()
            points, quads = indexed(box((-3, 0, 0), (3, 5, 5)) + studs)
            points = [(way * x, y, z) for x, y, z in points]
            model.node(mesh=model.mesh(points, quads, model.textured(), TEXCOORD_0=[(0.2, 0.2)] * len(points)))
            self.write("a.glb", model.binary())
            self.assertGreater(way * self.view("a.glb")[0].values("eye")[0], 0)


class Ground(Viewed):
    def setUp(self):
        super().setUp()
        self.write("alone.obj", "o cube\n" + obj_text(box((0, 0, 0), (1, 1, 1))))
        self.write("a.obj", self.read("alone.obj").decode() + "o ground\n" + obj_text(GROUND))

    def test_it_does_not_shrink_the_subject(self):
        self.assertEqual(self.view("a.obj"), self.view("alone.obj"))
        self.assertGreater(math.hypot(*self.view("a.obj", "--fit all")[0].values("eye")), 200)

    def test_it_gets_fur_of_the_subjects_size_and_as_thick_near_by(self):
        alone, both = (self.output(f"model2mesh {name}.obj | graftalplace --graftal fur") for name in ("alone", "a"))
        self.assert_close(hgs.only(both, "PLNT").values("size"), hgs.only(alone, "PLNT").values("size") * 2)

        points, corners = hgs.only(both, "VERT").rows("positions"), hgs.only(both, "MESH").rows("corners")
        near = 0
        graftals = hgs.only(both, "GRAF")
        for (planting,), (face,), (s, t) in zip(*map(graftals.rows, ("planting", "face", "weights"))):
            x, _, z = (a + s * (b - a) + t * (c - a) for a, b, c in zip(*(points[i] for i in corners[face])))
            near += planting == 1 and abs(x) < 3 and abs(z) < 3
        self.assertAlmostEqual(near / 36 / (len(hgs.only(alone, "GRAF").values("face")) / 6), 1, delta=0.03)
        self.assertLess(len(graftals.values("face")), 400000)

    def test_crowd_of_objects_is_not_refused(self):
        self.write("a.obj", "".join(f"o b{i}\n" + obj_text(box((i % 80, 0, i // 80), (i % 80 + 0.7, 1, i // 80 + 0.7)))
                                    for i in range(6400)))
        sown = hgs.only(self.output("model2mesh a.obj | graftalplace --graftal fur"), "PLNT").values("sown")
        self.assertTrue(min(sown) > 10 and sum(sown) < 400000)


if __name__ == "__main__":
    unittest.main()
