"""hangaview's pane for tuning: options, styles, single objects, lights and buffers."""

import math
import re
import time
import unittest

from pictures import Picture
from window import Window, WindowCase, wait_for

SCENE = """[model left]
file = cube.obj
translate = -1.6, 0, 0

[model right]
file = cube.obj
translate = 1.6, 0, 0

[camera]
eye = 0, 4, 14
"""


def press(window: Window, name: str) -> None:
    window.settle()
    window.click(window.controls[name].at())


def fill_in(window: Window, name: str, text: str) -> None:
    press(window, name)
    window.key("ctrl+a")
    window.type(text)
    window.key("Return")


def pick(window: Window, menu: str, index: int) -> None:
    """The list is a window of its own, which has the keyboard for as long as it is open."""

    def windows() -> int:
        return len(window.screen.xdotool("search", "--onlyvisible", "--class", "hangaview").split())

    press(window, menu)
    wait_for("the list", lambda: windows() > 1)
    time.sleep(0.2)  # nothing tells when it has taken the keyboard
    window.key("Home", *["Down"] * index, "Return")
    wait_for("the list to close", lambda: windows() == 1)
    window.settle()


class Tuning(WindowCase):
    def start(self) -> Window:
        self.write("two.scene", SCENE)
        window = self.open("two.scene")
        self.size = "--size {0.width}x{0.height}".format(window.controls["canvas"])
        return window

    def saved(self, window: Window) -> str:
        window.save()
        return self.read("two.scene").decode()

    def assert_shows(self, window: Window, options: str = "") -> Picture:
        picture = window.picture()
        self.assert_same(picture, self.drawn(f"two.scene {self.size} {options}"))
        return picture

    def test_options_act_at_once_for_the_picture_or_one_object_and_can_be_undone(self) -> None:
        window = self.start()
        plain = window.picture()
        fill_in(window, "tune.search", "stroke width")
        window.settle()
        self.assertNotIn("tune.palette", window.controls)

        # Two drags are two steps, however many values each passes.
        slider = window.controls["tune.stroke-width"]
        window.drag(slider.at(0.4), slider.at(0.6))
        thicker = window.picture()
        window.drag(slider.at(0.75), slider.at(1.1))
        thickest = self.assert_shows(window, "--stroke-width 60")
        self.assertEqual(len({plain.pixels, thicker.pixels, thickest.pixels}), 3)
        for keys, picture in (("ctrl+z", thicker), ("ctrl+z", plain), ("ctrl+shift+z", thicker)):
            window.key(keys)
            self.assert_same(window.picture(), picture)

        fill_in(window, "tune.stroke-width.text", "900")
        self.assert_same(window.picture(), thicker)
        self.assertEqual(window.lines("refusal"), ["stroke-width: 900 is out of range; use 0 to 200"])
        fill_in(window, "tune.stroke-width.text", "12.5")
        self.assert_shows(window, "--stroke-width 12.5")
        window.key("ctrl+z")
        self.assert_same(window.picture(), thicker)
        press(window, "tune.stroke-width.reset")
        self.assert_same(window.picture(), plain)

        canvas = window.controls["canvas"]
        window.click(canvas.at(0.7, 0.5))
        self.assertNotEqual(window.picture(), plain, "the chosen object has no outline")
        fill_in(window, "tune.search", "front of paper")
        fill_in(window, "tune.ink.text", "pine 80%")
        window.click(canvas.at(0.5, 0.02))
        scene = self.saved(window)
        self.assertIn("[object right]\nink = pine 80%\n", scene)
        self.assertNotIn("stroke-width", scene)
        self.assertNotEqual(self.assert_shows(window), plain)

    def test_a_light_is_dragged_and_each_style_shows_its_buffers(self) -> None:
        window = self.start()
        plain = window.picture()
        canvas = window.controls["canvas"]
        (x, y), radius = canvas.at(), 0.45 * min(canvas.width, canvas.height)
        side = round(radius * math.sqrt(0.5))

        # The light over the left shoulder is 61 degrees from the viewer. It goes straight to the right.
        press(window, "tune.lights")
        window.drag((x - round(0.263 * radius), y - round(0.438 * radius)), (x + side, y))
        press(window, "tune.lights")
        found = re.search(r"\[light sun]\ndirection = (.*)", self.saved(window))
        self.assert_close([float(number) for number in found[1].split(",")], [-1, 0, 0], 0.05)
        self.assertNotEqual(self.assert_shows(window), plain)

        pick(window, "tune.style", 13)
        self.assertIn("style = phong\n", self.saved(window))
        from_right = self.assert_shows(window)
        press(window, "tune.lights")
        window.drag((x + side, y), (x, y - side))
        press(window, "tune.lights")
        self.assertEqual(self.saved(window).count("[light"), 1)
        from_above = self.assert_shows(window)
        self.assertNotEqual(from_above, from_right)

        # This style makes no strokes.
        pick(window, "tune.buffer", 7)
        lines = "faceid --no-antialias | refimg | edgetrace | linkstrokes --link-angle 180 --link-reversed"
        self.assertEqual(self.attempt(f"meshscene two.scene | meshview | {lines} -o lines.hgs").returncode, 0)
        strokes = self.attempt("buf2png --buffer strokes --format pam lines.hgs").stdout.partition(b"ENDHDR\n")[2]
        self.assert_same(window.picture(), Picture(canvas.width, canvas.height, 3, strokes))
        pick(window, "tune.buffer", 0)
        self.assert_same(window.picture(), from_above)
        self.assertEqual(window.lines("failure"), [])

    def test_a_scene_that_names_its_style_may_choose_another_shader(self) -> None:
        self.write("two.scene", SCENE + "[scene]\nstyle = toon\nshader = matte\n")
        self.assert_same(self.drawn("two.scene --size 64x48"), self.drawn("two.scene --size 64x48 --style matte"))


if __name__ == "__main__":
    unittest.main()
