"""A model's own animations, and objects that are left out."""

import math
import re
import unittest

import hgs
from assets import QUARTERED, SQUARE_FBX, Gltf, Pictured, bending_strip, textured_square
from pictures import read_png
from support import ROOT

CARP = ROOT / "examples/models/carp.glb"


def slider(times=(0, 2), values=((0, 0, 0), (8, 0, 0)), interpolation="LINEAR"):
    model = Gltf()
    model.animate("Slide", model.node(name="box", mesh=model.cube()), "translation", times, values, interpolation)
    return model


class Moving(Pictured):
    def points(self, options, name="a.glb"):
        return hgs.every(self.output(f"meshscene {name} | meshpose {options}"), "VERT")[-1].rows("positions")


class Keys(Moving):
    def left(self, model, time):
        self.write("a.glb", model.binary())
        return min(self.points(f"--animation Slide --time {time}"))[0]

    def test_three_interpolations(self):
        self.assert_close([self.left(slider(), time) for time in (0, 0.5, 2, 9)], [0, 2, 8, 8])
        self.assert_close([self.left(slider(interpolation="STEP"), time) for time in (1.99, 2)], [0, 8])

        # Half way, Hermite's curve is at the mean, and an eighth of the span times the difference of the slopes.
        cubic = [(x, 0, 0) for x in (99, 0, 6, 2, 8, 99)]
        self.assertAlmostEqual(self.left(slider(values=cubic, interpolation="CUBICSPLINE"), 1), 4 + 2 * (6 - 2) / 8)

    def test_joint_turns_at_an_even_rate(self):
        self.write("a.glb", bending_strip().binary())
        turn = math.radians(22.5)
        self.assert_close(min(self.points("--animation 0 --time 0.25")), [-math.sin(turn), 1 + math.cos(turn), 0])

    def test_morph_weights(self):
        model = Gltf()
        targets = [model.accessor([(0, 0, 0)] * 3 + [(0, 0, z)]) for z in (8, 100)]
        model.animate("Swell", model.node(mesh=model.mesh(targets=targets)), "weights", [0, 1], [0, 0, 1, 0.04])
        self.write("a.glb", model.binary())
        self.assertAlmostEqual(max(z for _, _, z in self.points("--animation Swell --time 0.25")), 3, 5)

    def test_fbx(self):
        self.write("a.fbx", SQUARE_FBX)
        self.write("q.png", QUARTERED)
        self.assertAlmostEqual(min(self.points("--animation Slide --time 0.25", "a.fbx"))[0], 1, 4)

    def test_part_that_grows_from_nothing_has_its_areas(self):
        for name, size in (("a", 0), ("whole", 1)):
            model = textured_square()
            model.document["nodes"][0]["scale"] = [size] * 3
            model.animate("Grow", 0, "scale", [0, 1], [(0, 0, 0), (1, 1, 1)])
            self.write(f"{name}.glb", model.binary())
        options = "--animation Grow --time 1 --size 100x100"
        self.assertEqual(self.quarters("a.glb", options), self.quarters("whole.glb", options))

    def test_moving_camera_is_not_dropped_in_silence(self):
        model = slider()
        lens = model.add("cameras", {"type": "perspective", "perspective": {"yfov": 1}})
        model.node(0, name="eye", camera=lens, translation=[0, 0, 5])
        self.write("a.glb", model.binary())
        self.warned("model2mesh a.glb", "camera 'eye' stays still")

    def test_parts_that_touch_at_rest_do_not_fuse(self):
        model = slider()
        model.node(name="post", mesh=0, translation=[-1, 0, 0])
        self.write("a.glb", model.binary())
        self.assertEqual(sorted(x for x, _, _ in self.points("--animation 0 --time 1")), sorted([-1, 0, 4, 5] * 4))


class Frames(Moving):
    def setUp(self):
        super().setUp()
        self.write("a.glb", slider().binary())

    def test_frame_k_is_at_k_over_fps(self):
        stream = self.output("model2mesh a.glb | meshpose --animation Slide --fps 4 | meshview")
        self.assertEqual(len(hgs.frames(stream)), 8)
        self.assert_close([min(c.rows("positions"))[0] for c in hgs.every(stream, "VERT")[-8:]], range(8))

    def test_camera_holds_the_whole_motion(self):
        self.output("hanga a.glb --animation Slide --fps 4 --style flat --transparent --size 80x45 -o %d.png")
        for number in (0, 7):
            picture = read_png(self.read(f"{number}.png"))
            covered = [(x, y) for x in range(80) for y in range(45) if picture.at(x, y)[3]]
            self.assertTrue(covered and all(0 < x < 79 and 0 < y < 44 for x, y in covered))

    def test_frame_alone_is_that_of_the_run(self):
        for style in ("ukiyoe", "painterly", "graftal"):
            draw = f"hanga {CARP} --animation Swim --fps 2 --size 96x54 --style {style}"
            self.output(f"{draw} -o %d.png && {draw} --frames 2:2 --threads 1 -o alone-%d.png")
            self.assertEqual(self.read("alone-2.png"), self.read("2.png"), style)
            self.assertNotEqual(self.read("1.png"), self.read("2.png"))

    def test_marks_stay_on_the_body(self):
        """The box moves by 40 pixels in a parallel view."""
        view = "--size 120x60 --eye=1,0.5,9 --target=1,0.5,0 --ortho 1.5 --transparent --animation Slide"
        for style in ("ukiyoe --pattern hemp --shading flat --wood-grain 0 --margin 0", "painterly",
                      "graftal --graftal leaf"):
            first, later = (self.draw(f"a.glb {view} --style {style} --time {time}") for time in (0, 0.25))

            def gap(shift):
                return sum(abs(first.at(x, y)[1] - later.at(x + shift, y)[1])
                           for x in range(28, 52) for y in range(18, 42))

            self.assertLess(gap(40), 0.6 * gap(43), style)

    def test_each_model_of_a_scene_has_its_own(self):
        self.write("a.scene", "[model a]\nfile = a.glb\nanimation = Slide\ntime = 0.5\n"
                   "[model b]\nfile = a.glb\nanimation = 0\ntime = 1\nscale = 2\n[model c]\nfile = a.glb\n")
        self.assertEqual({x for x, _, _ in self.points("", "a.scene")}, {2, 3, 8, 10, 0, 1})

    def test_stream_that_is_stored_after_any_stage_draws_the_same(self):
        self.write("a.scene", f"[scene]\nsize = 64x48\n[model a]\nfile = {CARP}\nanimation = Turn\nomit = fins\n")
        whole = self.output("hanga a.scene --fps 2 --format y4m -o -")
        stages = ["meshscene a.scene", "meshomit", "meshpose --fps 2", "meshround", "meshareas", "meshview"]
        for end in range(1, len(stages) + 1):
            self.output(f"{' | '.join(stages[:end])} -o a.hgs")
            self.assertEqual(self.output("hanga a.hgs --fps 2 --format y4m -o -"), whole, stages[end - 1])

    def test_names_are_listed_and_suggested(self):
        for command in (f"hangainfo {CARP}", f"model2mesh {CARP} | hangainfo"):
            listed = re.findall("^animation .*", self.output(command).decode(), re.MULTILINE)
            self.assertEqual(listed, ["animation 0: Swim, 2 s", "animation 1: Turn, 1.5 s"])
        self.refused(f"hanga {CARP} --animation swin -o a.y4m", "did you mean Swim")
        self.refused("hanga cube.obj --animation Walk -o a.y4m", "has none")


class Omitting(Moving):
    def test_object_is_out_of_the_picture_and_the_view(self):
        model = slider()
        self.write("alone.glb", model.binary())
        model.node(name="prop 1", mesh=0, translation=[0, 9, 0])
        self.write("a.glb", model.binary())
        options = "--animation Slide --time 1 --size 60x60"
        self.assertEqual(self.draw(f"a.glb --omit 'prop*' {options}"), self.draw(f"alone.glb {options}"))
        self.assertNotEqual(self.draw(f"a.glb {options}"), self.draw(f"alone.glb {options}"))
        self.refused("hanga a.glb --omit bax -o a.png", "bax")


if __name__ == "__main__":
    unittest.main()
