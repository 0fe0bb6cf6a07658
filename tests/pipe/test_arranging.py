"""Scenes that size models, stand them on each other, take them apart, scatter them and move them by keys."""

import math
import re
import unittest

import hgs
from assets import Gltf, bending_strip
from csg import box, circle, loft
from support import Case, obj_text

SLOPE = [[(-10, -5, -10), (-10, -5, 10), (10, 5, 10), (10, 5, -10)]]  # y = x / 2


def objects_text(**solids):
    return "".join(f"o {name}\n{obj_text(solid)}" for name, solid in solids.items())


class Arranging(Case):
    def setUp(self):
        super().setUp()
        self.write("slope.obj", obj_text(SLOPE))
        self.write("post.obj", obj_text(box((10, 20, 30), (12, 28, 31))))

    def test_what_stands_on_a_ground_is_the_subject_and_is_seen_from_low_down(self):
        self.write("floor.obj", obj_text(box((-5, -0.2, -5), (5, 0, 5))))
        cubes = "".join(f"[model c{x}]\nfile = cube.obj\nat = {x},0,2\nstand-on = floor\n" for x in (0, 4))
        self.write("a.scene", "[model]\nfile = floor.obj\n" + cubes)
        for words, elevation, middle in (("", 13, 2), ("--elevation 40 --fit all", 40, 0)):
            view = hgs.only(self.output(f"meshscene a.scene | meshview {words}"), "VIEW")
            eye, target = view.rows("eye")[0], view.rows("target")[0]
            self.assertAlmostEqual(math.degrees(math.asin((eye[1] - target[1]) / math.dist(eye, target))), elevation)
            self.assertAlmostEqual(target[0], middle, delta=0.8)

    def bounds(self, scene, stages=""):
        """Of each object that has faces, as its low corner and then its high one."""
        self.write("a.scene", scene)
        stream = self.output(f"meshscene a.scene {stages}")
        points, mesh = hgs.every(stream, "VERT")[-1].rows("positions"), hgs.every(stream, "MESH")[-1]
        names, owners = hgs.only(stream, "OBJS").values("name"), hgs.every(stream, "PART")[-1].values("object")
        found = {}
        for corners, part in zip(mesh.rows("corners"), mesh.values("part")):
            found.setdefault(names[owners[part]], []).extend(points[i] for i in corners)
        return {name: [pick(axis) for pick in (min, max) for axis in zip(*own)] for name, own in found.items()}

    def refused_scene(self, scene, pattern):
        self.write("a.scene", scene)
        self.refused("hanga a.scene -o a%d.png", pattern)


class Sizes(Arranging):
    def test_height_scales_about_the_origin_and_at_places_the_foot(self):
        post = "[model post]\nfile = post.obj\nheight = 2\n"
        self.assert_close(self.bounds(post)["post"], [2.5, 5, 7.5, 3, 7, 7.75])
        self.assert_close(self.bounds(post + "at = 1, 1, 1")["post"], [0.75, 1, 0.875, 1.25, 3, 1.125])
        self.assert_close(
            self.bounds(post + "at = 0,0,0\nwidth = 0.25")["post"], [-0.125, 0, -1 / 16, 0.125, 1, 1 / 16]
        )
        lying = self.bounds(post + "rotate = 0, 0, 90")["post"]
        self.assert_close([lying[3] - lying[0], lying[4] - lying[1]], [8, 2])

    def test_the_foot_of_a_leaning_tree_is_its_trunk(self):
        self.write("tree.obj", obj_text(loft(circle(1, 0, 4), [(x + 6, 9, z) for x, _, z in circle(3, 0, 4)])))
        self.assert_close(self.bounds("[model]\nfile = tree.obj\nat = 5, 0, 0")["tree"], [4, 0, -3, 14, 9, 3])

    def test_a_model_stands_on_its_own_up_axis_unless_it_is_only_scaled_and_moved(self):
        cone = loft(circle(2, 0, 12), circle(0.3, 5, 12))
        self.write("z.obj", obj_text([[(x, -z, y) for x, y, z in polygon] for polygon in cone]))
        model = "[model z]\nfile = z.obj\n"
        self.assert_close(self.bounds(model + "height = 10")["z"], [-4, 0, -4, 4, 10, 4])
        self.assert_close(self.bounds(model + "scale = 2")["z"], [-4, -4, 0, 4, 4, 10])
        self.assert_close(self.bounds(model + "height = 8\nmodel-up = 0,1,0")["z"], [-4, -4, 0, 4, 4, 10])
        upright = self.bounds("[model]\nfile = post.obj\nheight = 4\nat = 0,0,0\n[scene]\nmodel-up = 0,0,1")
        self.assert_close(upright["post"], [-0.5, -0.25, 0, 0.5, 0.25, 4])

    def test_only_and_omit_leave_objects_out_before_they_are_measured(self):
        self.write("isle.obj", objects_text(isle=box((-9, -1, -9), (9, 0, 9)), palm=box((4, 0, 4), (5, 4, 5))))
        for choice in ("only = palm", "omit = isle", "only = it/p*"):
            found = self.bounds(f"[model it]\nfile = isle.obj\n{choice}\nheight = 8\nat = 0,0,0")
            self.assertEqual(list(found), ["it/palm"])
            self.assert_close(found["it/palm"], [-1, 0, -1, 1, 8, 1])
        self.refused_scene("[model]\nfile = isle.obj\nonly = plam", r"a.scene:1: no object is named 'plam'.*palm")

    def test_a_flat_model_has_a_width_and_no_height(self):
        self.write("mat.obj", obj_text([[(0, 0, 0), (0, 0, 1), (2, 0, 1), (2, 0, 0)]]))
        self.refused_scene("[model]\nfile = mat.obj\nheight = 1", "a.scene:1: it is flat.*width")
        self.assert_close(self.bounds("[model]\nfile = mat.obj\nheight = 1\nwidth = 6")["mat"], [0, 0, 0, 6, 0, 3])

    def test_hangainfo_gives_sizes_places_and_materials(self):
        self.write("m.obj", "o lid\nusemtl tin\n" + obj_text(box((1, 2, 3), (2, 4, 6))))
        line = "object lid: 12 faces; size 1 x 2 x 3; from 1,2,3 to 2,4,6; materials tin\n"
        self.assertIn(line, self.output("hangainfo m.obj").decode())


class Standing(Arranging):
    def test_a_box_rests_on_a_slope_by_its_uphill_edge_from_above_or_below(self):
        for start in (-50, 50):
            scene = f"[model]\nfile = cube.obj\ntranslate = 3, {start}, 0\nstand-on = slope\n[model]\nfile = slope.obj"
            self.assert_close(self.bounds(scene)["cube"], [2, 2, -1, 4, 4, 1])

    def test_a_peak_bears_a_face_and_a_ridge_bears_a_ridge(self):
        self.write("peak.obj", obj_text([[(0.2, 3, 0.1), a, b] for a, b in zip(circle(5, 0, 3), circle(5, 0, 3)[1:])]))
        self.assertAlmostEqual(
            self.bounds("[model]\nfile=peak.obj\n[model]\nfile=cube.obj\nstand-on=peak")["cube"][1], 3
        )
        roof = [[(-9, 2, 0), (-9, 0, side), (9, 0, side), (9, 2, 0)] for side in (-3, 3)]
        self.write("roof.obj", obj_text(roof))
        scene = "[model]\nfile=roof.obj\n[model keel]\nfile=roof.obj\nrotate=180,90,0\nstand-on=roof\nlift=0.5"
        self.assertAlmostEqual(self.bounds(scene)["keel"][1], 2.5)

    def test_at_chooses_the_floor_under_a_roof_and_never_the_inside_of_a_slab(self):
        self.write("house.obj", obj_text(box((-9, 0, -9), (9, 6, 9)) + box((-9, 20, -9), (9, 21, 9))))
        scene = "[model]\nfile = house.obj\n[model]\nfile = cube.obj\nstand-on = house\n"
        self.assertEqual([self.bounds(scene + at)["cube"][1] for at in ("", "at = 0,0,0", "at = 0,19,0")], [21, 6, 21])

    def test_a_pile_is_built_from_the_bottom_in_any_order(self):
        scene = "[model c]\nfile=cube.obj\nstand-on=b\n[model b]\nfile=cube.obj\nstand-on=a\n[model a]\nfile=cube.obj\n"
        found = self.bounds(scene + "[object a]\ntranslate = 0, 10, 0")
        self.assertEqual([found[name][1] for name in "abc"], [9, 11, 13])

    def test_what_cannot_stand_is_told_with_its_line(self):
        cube = "[model {}]\nfile = cube.obj\nstand-on = {}\n"
        slope = "[model]\nfile = slope.obj\n"
        self.refused_scene(slope + cube.format("a", "slope") + "at = 50,0,0", ":3: 'a' has nothing of 'slope' under it")
        self.refused_scene(slope + cube.format("a", "slop"), ":3: there is no 'slop'.*did you mean slope")
        self.refused_scene(cube.format("a", "b") + cube.format("b", "a"), ":4: 'b' and 'a' stand on each other")
        self.refused_scene(cube.format("a", "a"), ":1: 'a' cannot stand on itself")
        self.refused_scene("[model]\nfile = gone.glb\nheight = 2", ":1: gone.glb: cannot open")


class Objects(Arranging):
    def test_an_object_turns_and_grows_about_its_foot_and_is_parted_from_those_it_was_welded_to(self):
        self.write("two.obj", objects_text(low=box((0, 0, 0), (2, 1, 1)), high=box((0, 1, 0), (2, 3, 1))[1:]))
        found = self.bounds("[model]\nfile=two.obj\n[object two/high]\nscale=2\nrotate=0,90,0\ntranslate=10,0,0")
        self.assert_close(found["two/low"], [0, 0, 0, 2, 1, 1])
        self.assert_close(found["two/high"], [10, 1, -1.5, 12, 5, 2.5])
        stream = self.output("meshscene a.scene")
        points = hgs.only(stream, "VERT").rows("positions")
        for start, end, *_ in hgs.only(stream, "EDGE").rows("ends_and_faces"):
            self.assertEqual(points[start][0] > 5, points[end][0] > 5)

    def test_an_object_can_stand_on_the_rest_of_its_model(self):
        self.write("isle.obj", objects_text(isle=SLOPE, palm=box((4, 9, 4), (5, 13, 5))))
        found = self.bounds("[model it]\nfile = isle.obj\n[object it/palm]\nat = -4, 0, 0\nstand-on = it")
        self.assert_close(found["it/palm"], [-4.5, -1.75, -0.5, -3.5, 2.25, 0.5])

    def test_a_skeleton_goes_with_its_model(self):
        self.write("strip.glb", bending_strip().binary())
        scene, pose = "[model strip]\nfile = strip.glb\n", "| meshpose --animation 0 --time 0.5"
        home = self.bounds(scene, pose)["strip"]
        moved = self.bounds(scene + "[object strip]\ntranslate = 5, 6, 7", pose)["strip"]
        self.assert_close(moved, [x + way for x, way in zip(home, [5, 6, 7] * 2)])

    def test_a_part_that_is_moved_keeps_following_its_bone(self):
        model = Gltf()
        head = model.node(name="head", mesh=model.cube())
        model.node(head, name="hat", mesh=model.cube(), translation=(0, 1, 0))
        model.animate("Slide", head, "translation", (0, 2), ((0, 0, 0), (8, 0, 0)))
        self.write("a.glb", model.binary())
        found = self.bounds(
            "[input]\nfile = a.glb\n[object hat]\ntranslate = 0,3,0", "| meshpose --animation 0 --time 1"
        )
        self.assert_close(found["hat"], [x + way for x, way in zip(found["head"], [0, 4, 0] * 2)])
        self.assertGreater(found["head"][0], 2)

    def test_an_input_can_be_placed_and_keeps_its_names(self):
        self.assert_close(
            self.bounds("[input]\nfile = post.obj\nheight = 8\nat = 0,0,0")["post"], [-1, 0, -0.5, 1, 8, 0.5]
        )


class Scattering(Arranging):
    WOOD = "[model]\nfile = slope.obj\n[model wood]\nfile = post.obj\nheight = 1\nscatter = 40\nstand-on = slope\n"

    def test_copies_are_spread_by_a_seed_with_no_foot_in_the_air(self):
        found = self.bounds(self.WOOD)
        trees = [found[f"wood/{i + 1}"] for i in range(40)]
        places = [((tree[0] + tree[3]) / 2, (tree[2] + tree[5]) / 2) for tree in trees]
        for tree, (x, z) in zip(trees, places):
            self.assertTrue(abs(x) <= 10 and abs(z) <= 10 and 0.75 <= tree[4] - tree[1] <= 1.25)
            self.assertTrue(x / 2 - 0.12 < tree[1] < x / 2 - 0.03)
        self.assertGreater(min(math.dist(a, b) for a in places for b in places if a != b), 1)
        self.assertEqual(self.bounds(self.WOOD), found)
        self.assertNotEqual(self.bounds(self.WOOD + "seed = 2")["wood/1"], found["wood/1"])

    def test_a_flock_is_lifted_and_keeps_its_heading(self):
        found = self.bounds(self.WOOD + "lift = 5:7\nscatter-turn = 0\nscatter-size = 0")
        birds = [own for name, own in found.items() if name != "slope"]
        heights = [bird[1] - (bird[0] + bird[3]) / 4 for bird in birds]
        self.assertTrue(5 <= min(heights) < 5.5 and 6.5 < max(heights) <= 7)
        self.assert_close([bird[3] - bird[0] for bird in birds], [0.25] * 40)

    def test_it_needs_a_ground(self):
        self.refused_scene("[model]\nfile = cube.obj\nscatter = 3", "scatter needs a model to go over")


class Keys(Arranging):
    WALK = "[model]\nfile = slope.obj\n[model]\nfile = cube.obj\nat = -4,0,0\n{}\n[key cube]\nframe = 8\nat = 4,0,0\n"

    def test_a_model_moves_steadily_between_two_keys_and_ends_on_the_last(self):
        scene = self.WALK.format("") + "scale = 4\nrotate = 0, 180, 0"
        self.assert_close(self.bounds(scene, "| meshpose --fps 8 --time 0.5")["cube"], [-2, 0, -2, 2, 4, 2])
        self.assert_close(self.bounds(scene, "| meshpose")["cube"], [0, 0, -4, 8, 8, 4])
        self.output("hanga a.scene --size 40x30 -o a%d.png && meshscene a.scene -o a.hgs")
        self.assertEqual(len([name for name in self.files() if re.fullmatch(r"a\d.png", name)]), 9)
        self.assertEqual(self.output("hanga a.scene --size 40x30 --frames 5:5 -o -"), self.read("a5.png"))
        self.assertEqual(self.output("hanga a.hgs --size 40x30 --frames 5:5 -o -"), self.read("a5.png"))

    def test_it_rests_in_each_frame_and_carries_a_rider_in_a_placed_scene_too(self):
        scene = self.WALK.format("stand-on = slope") + "[model rider]\nfile = cube.obj\nat = -4,9,0\nstand-on = cube"
        found = self.bounds(scene, "| meshpose --fps 8 --time 0.75")
        self.assert_close(found["cube"], [1, 1.5, -1, 3, 3.5, 1])
        self.assert_close(found["rider"], [1, 3.5, -1, 3, 5.5, 1])
        self.write("inner.scene", scene)
        found = self.bounds(
            "[model it]\nfile = inner.scene\nscale = 2\nrotate = 0,90,0", "| meshpose --fps 8 --time 0.75"
        )
        self.assert_close(found["it/rider"], [-2, 7, -6, 2, 11, -2])

    def test_faults_of_keys(self):
        self.refused_scene(self.WALK.format("") + "[key cub]\nframe = 3", r":10: this file has no \[model cub\]")
        self.refused_scene(self.WALK.format("") + "[key cube]\nframe = 8", ":10: 'cube' has two keys for frame 8")
        self.refused_scene(self.WALK.format("") + "[key cube]\nscale = 2", ":10: a key needs a line such as frame")
        self.refused_scene(
            self.WALK.format("stand-on = slope").replace("4,0,0\n", "40,0,0\n").replace("-40", "-4"),
            "frame 3: 'cube' has nothing",
        )


class Props(Arranging):
    def test_each_prop_can_be_named_from_any_folder(self):
        for prop in ("old-pine", "young-pine", "water", "mountain", "bridge", "ground"):
            found = self.bounds(f"[model]\nprop = {prop}\nwidth = 3").values()
            sides = [max(own[3 + k] for own in found) - min(own[k] for own in found) for k in (0, 2)]
            self.assertAlmostEqual(max(sides), 3)
        self.refused_scene("[model]\nprop = palm", "a.scene:1: there is no prop 'palm'; choose from bridge, cherry")


if __name__ == "__main__":
    unittest.main()
