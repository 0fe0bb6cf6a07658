"""hangaview's Fold page."""

import json
import math
import re
import unittest

from pictures import Vector, cross, dot, unit
from support import CUBE, ROOT, obj_text
from window import Window, WindowCase, wait_for

# Two squares, with a flat crease between vertices 1 and 4.
CARD = {
    "file_spec": 1.1,
    "frame_classes": ["foldedForm"],
    "vertices_coords": [[-1, 0, 0], [0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [-1, 1, 0]],
    "edges_vertices": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0], [1, 4]],
    "edges_assignment": list("BBBBBBF"),
    "faces_vertices": [[0, 1, 4, 5], [1, 2, 3, 4]],
}

# The card lies face up on y = 0, mirrored, with its crease along the z axis from 1 to -1.
SCENE = """[scene]
style = origami

[model box]
file = cube.obj
scale = 0.2
translate = -2, 1.5, 0

[model card]
file = card.fold
scale = -2, 2, 2
rotate = -90, 0, 0
translate = 0, 0, 1

[camera]
eye = 1, 4, 8
ortho = 5
"""


def values(scene: bytes, key: str) -> list[str]:
    return re.findall(rf"^{key} = (.*)$", scene.decode(), re.MULTILINE)


def flap_at(degrees: float) -> Vector:
    return (1.6 * math.cos(math.radians(degrees)), 1.6 * math.sin(math.radians(degrees)), 0)


class Folding(WindowCase):
    def open_page(self, *words: str) -> Window:
        window = self.open("--window=320x480", *words)
        window.key("alt+f")
        window.settle()
        return window

    def test_a_flap_follows_the_pointer_about_the_crease_that_was_clicked(self) -> None:
        self.write("cube.obj", obj_text(CUBE))
        self.write("card.fold", json.dumps(CARD))
        self.write("card.scene", SCENE)
        window = self.open_page("card.scene")
        canvas = window.controls["canvas"]
        right = unit(cross((0, 1, 0), (1, 4, 8)))
        up = unit(cross((1, 4, 8), right))

        def in_picture(point: Vector) -> tuple[int, int]:
            x, y = (dot(point, way) * canvas.height / 5 for way in (right, up))
            return round(canvas.width / 2 + x), round(canvas.height / 2 - y)

        def on_screen(point: Vector) -> tuple[int, int]:
            return canvas.x + in_picture(point)[0], canvas.y + in_picture(point)[1]

        def saved_angle() -> float:
            window.save()
            (hinge,) = values(self.read("card.scene"), "hinge")
            self.assertRegex(hinge, r"^(1-4|4-1):[-.\d]+$")
            return float(hinge.partition(":")[2])

        flat = window.picture()
        beside = flat.at(*in_picture(flap_at(60)))
        window.click(on_screen((0.05, 0, 0)))
        marked = window.picture()
        red, _, blue = marked.at(*in_picture((0, 0, 0.5)))
        self.assertGreater(blue, red + 100)

        window.drag(*(on_screen(flap_at(degrees)) for degrees in (0, 30, 60)))
        self.assertAlmostEqual(saved_angle(), 60, delta=2)
        lifted = window.picture()
        self.assertNotEqual(lifted.at(*in_picture(flap_at(60))), beside)
        self.assertEqual(lifted.at(*in_picture(flap_at(0))), beside)
        self.assertEqual(lifted.at(*in_picture(flap_at(180))), flat.at(*in_picture(flap_at(180))))

        window.drag(*(on_screen(flap_at(degrees)) for degrees in (60, 90, 120)))
        self.assertAlmostEqual(saved_angle(), 120, delta=3)
        window.key("ctrl+z")
        self.assert_same(window.picture(), lifted)
        window.click(window.controls["fold.remove.0"].at())
        self.assert_same(window.picture(), marked)
        window.key("ctrl+z")

        window.drag(canvas.at(0.9, 0.9), canvas.at(0.85, 0.9))
        window.click(canvas.at(0.95, 0.95))
        self.assertAlmostEqual(saved_angle(), 60, delta=2)
        self.assertEqual(len(values(self.read("card.scene"), "eye")), 2, "a drag beside the paper orbits")
        self.assert_same(window.picture(), self.drawn("card.scene"))

    def test_the_opening_the_method_and_the_state_are_kept(self) -> None:
        window = self.open_page(str(ROOT / "examples" / "origami" / "simple-fold.cp"))
        wait_for("the count", lambda: "1 of 2" in window.lines("state"))
        pictures = [window.picture()]
        slider = window.controls["fold.open"]
        for name in ("fold.next", "fold.z"):
            window.click(window.controls[name].at())
            pictures.append(window.picture())
        window.click(window.controls["fold.next"].at())  # there is no third
        window.drag(slider.at(0.07), slider.at(0.3))
        pictures.append(window.picture())
        self.assertEqual(len(set(pictures)), 4)
        self.assertEqual(window.lines("state")[-1], "2 of 2")

        window.key("ctrl+z")
        self.assert_same(window.picture(), pictures[2])
        window.key("ctrl+shift+z")
        window.save(self.folder / "folded.scene")
        scene = self.read("folded.scene")
        self.assertEqual((values(scene, "state"), values(scene, "method")), (["1"], ["z"]))
        self.assertAlmostEqual(float(*values(scene, "open")), 45, delta=12)
        self.assert_same(self.drawn("folded.scene"), pictures[3])
        self.assertEqual(window.lines("failure"), [])

        again = self.open_page("folded.scene")
        self.assert_same(again.picture(), pictures[3])
        wait_for("the count", lambda: "2 of 2" in again.lines("state"))

    def test_a_slider_folds_the_sheet_part_of_the_way(self) -> None:
        window = self.open_page(str(ROOT / "examples" / "origami" / "cube.svg"), "--open=20")
        before = window.picture()
        slider = window.controls["fold.folded"]
        window.drag(slider.at(0.93), slider.at(0.5))
        after = window.picture()
        self.assertNotEqual(after, before)
        window.save(self.folder / "half.scene")
        self.assertAlmostEqual(float(*values(self.read("half.scene"), "folded")), 50, delta=10)
        self.assert_same(self.drawn("half.scene"), after)
        self.assertEqual(window.lines("failure"), [])


if __name__ == "__main__":
    unittest.main()
