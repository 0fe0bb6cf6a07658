"""Cast shadows, against a ray caster."""

import math
import unittest

import csg
import hgs
from pictures import Camera, add, is_inside, read_png, svg_paths
from support import CUBE, ROOT, Case, obj_text
from test_form import along, ball

SLAB = [(-1, 1, -0.6), (-1, 1, 0.6), (0.7, 1, 0.9), (1, 1, -0.6)]
FLOOR = [(-9, 0, -9), (-9, 0, 9), (9, 0, 9), (9, 0, -9)]
CAMERA = Camera((1, 6, 7), (0.5, 0, 0.3), fov=35, width=160, height=120)
LAMP = (-2, 5, -3)
LIGHTS = {
    "direction = 1, -1, 1.2": [(x + 1, z + 1.2) for x, _, z in SLAB],
    "position = -2, 5, -3\nstrength = 40": [add(LAMP, add(point, LAMP, -1), 5 / 4)[::2] for point in SLAB],
}
SUN = next(iter(LIGHTS))


def on_floor(x, y):
    start, step = CAMERA.ray(x, y)
    return add(start, step, -start[1] / step[1])[::2]


class Slab(Case):
    def scene(self, light, more=""):
        self.write("slab.obj", obj_text([SLAB]))
        self.write("floor.obj", obj_text([FLOOR]))
        self.write("slab.scene", f"""[scene]
size = 160x120
[camera]
eye = 1, 6, 7
target = 0.5, 0, 0.3
fov = 35
[light sun]
{light}
[model slab]
file = slab.obj
[model floor]
file = floor.obj
ink = #c0c0c0
{more}""")

    def darkening(self, options):
        """Of each pixel of the floor that is clear of the slab."""
        lit, shaded = (read_png(self.output(f"hanga slab.scene {options} --{no}shadows -o -")) for no in ("no-", ""))
        return {
            (x, y): sum(lit.at(x, y)) - sum(shaded.at(x, y))
            for y in range(10, 110)
            for x in range(10, 150)
            if not any(CAMERA.cast([SLAB], x + i, y + j) for i in (-2, 3) for j in (-2, 3))
        }

    def test_shadow_is_right_to_a_pixel_and_has_no_stair_steps(self):
        for light, outline in LIGHTS.items():
            self.scene(light)
            for style in ("flat", "gouraud", "phong", "toon", "matte", "ukiyoe"):
                with self.subTest(light=light, style=style):
                    kinds = {0: [], 1: [], 4: []}
                    for (x, y), change in self.darkening(f"--style {style}").items():
                        corners = sum(is_inside(*on_floor(x + i, y + j), outline) for i in (0, 1) for j in (0, 1))
                        kinds[corners if corners in kinds else 1].append(change)
                    self.assertGreater(len(kinds[4]), 500)
                    self.assertGreater(min(kinds[4]), 20)
                    self.assertLess(sum(map(bool, kinds[0])), 5)  # at its corners
                    self.assertGreater(len(set(kinds[1])), 10)

    def test_both_back_ends_agree(self):
        if self.attempt("hanga cube.obj --backend gl --size 16x16 -o -").returncode:
            self.skipTest("no OpenGL")
        self.scene(SUN)
        for style in ("phong", "toon", "ukiyoe"):
            cpu, gl = (self.darkening(f"--style {style} --backend {name}") for name in ("cpu", "gl"))
            self.assertGreater(max(gl.values()), 25)
            self.assertLess(sum(abs(cpu[place] - gl[place]) > 9 for place in cpu), 10, style)

    def test_outline_is_a_kind_of_line(self):
        for light, outline in LIGHTS.items():
            self.scene(light)
            paths = svg_paths(self.output("hanga slab.scene --style lines --edges shadow --format svg -o -"))
            points = [point for path in paths for point in along(path)]
            self.assertGreater(len(points), 80)
            for x, y in points:
                sides = {is_inside(*on_floor(x + i, y + j), outline) for i in (-1, 0, 1) for j in (-1, 0, 1)}
                self.assertEqual(len(sides), 2, (x, y))

    def test_print_has_none_unless_asked_and_an_object_can_stay_out(self):
        self.scene(SUN)
        self.assertEqual(self.output("hanga slab.scene -o -"), self.output("hanga slab.scene --no-shadows -o -"))
        self.scene(SUN, "[object slab]\nshadows = no")
        self.assertEqual(set(self.darkening("--style flat").values()), {0})

    def test_threads_and_a_stored_stream_change_nothing(self):
        self.scene(SUN)
        picture = self.output("hanga slab.scene --style toon --shadows --threads 1 -o -")
        self.assertEqual(self.output("hanga slab.scene --style toon --shadows --threads 3 -o -"), picture)
        stream = self.output("meshscene slab.scene | meshview | faceid | meshshadow --shadows")
        self.assertEqual(len(hgs.every(stream, "SHAD")), 1)
        self.assertEqual(hgs.every(self.output("meshshadow --no-shadows", stream), "SHAD"), [])


class LoneModels(Case):
    def test_convex_shapes_have_no_acne(self):
        shapes = [ball(lambda way: 1, 14), ball(lambda way: 1, 150), obj_text(CUBE)]
        shapes.append(obj_text(csg.loft(csg.circle(1, -1, 16), csg.circle(0.6, 1, 16))))
        for number, shape in enumerate(shapes):
            self.write("shape.obj", shape)
            command = "hanga shape.obj --style phong --size 120x120 -o -"
            lit, shaded = (read_png(self.output(command + more)).pixels for more in ("", " --shadows"))
            self.assertLess(max(abs(a - b) for a, b in zip(lit, shaded)), 16, number)

    def test_ground_takes_the_shadow_of_any_input_within_the_picture(self):
        inputs = ["cube.obj", f"{ROOT}/examples/models/vase.bpt", f"{ROOT}/examples/origami/crane.opx --open 30"]
        inputs.append(f"{ROOT}/tests/kept/0.2.0/leg.glb --animation Bend --time 0.5")
        for model in inputs:
            result = self.attempt(f"hanga {model} --style flat --ink '#ff0000' --back-ink '#ff0000' --ground "
                                  "--size 120x120 -o -")
            picture = read_png(result.stdout)
            grey = [(x, y) for y in range(120) for x in range(120)
                    if len(set(picture.at(x, y))) == 1 and picture.at(x, y)[0] < 200]
            self.assertGreater(len(grey), 40, model)
            self.assertLess(max(max(math.fabs(x - 59.5), math.fabs(y - 59.5)) for x, y in grey), 59, model)

    def test_style_without_light_says_so(self):
        result = self.attempt("hanga cube.obj --style lines --shadows --size 32x32 -o -")
        self.assert_one_message(result.stderr, "--shadows.*no light")


if __name__ == "__main__":
    unittest.main()
