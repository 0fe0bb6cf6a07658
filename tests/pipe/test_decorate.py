"""hangaview's pane for graftals."""

import unittest

from pictures import Picture
from window import Window, WindowCase, wait_for

SCENE = """[scene]
style = {style}
size = 320x560

[camera]
eye = 0, 0, 30

[model low]
file = cube.obj
translate = 0, -3, 0
scale = 2

[model high]
file = cube.obj
translate = 0, 3, 0
scale = 2
"""
PEN = (46, 107, 64)


def inked(picture: Picture) -> list[tuple[int, int]]:
    """The pixels that have the pen's colour."""
    places = ((x, y) for y in range(0, picture.height, 2) for x in range(0, picture.width, 2))
    return [place for place in places if all(abs(a - b) < 4 for a, b in zip(picture.at(*place), PEN))]


def press(window: Window, name: str, across: float = 0.5) -> None:
    window.click(window.controls[name].at(across))
    window.settle()


class Decorating(WindowCase):
    def open_pane(self) -> Window:
        window = self.open("two.scene", "--window=320x560")
        press(window, "panes", 0.9)
        return window

    def find(self, window: Window, name: str) -> None:
        wait_for(name, lambda: window.settle() or name in window.controls)

    def test_a_graftal_is_drawn_placed_and_sown_and_all_comes_back(self) -> None:
        self.write("two.scene", SCENE.format(style="toon"))
        window = self.open_pane()
        canvas = window.controls["canvas"]
        high = canvas.at(0.5, 0.27)
        bare = window.picture()
        self.find(window, "decorate-draw")
        press(window, "decorate-draw")
        self.find(window, "easel-pad")
        pad = window.controls["easel-pad"]
        window.click(window.controls["easel-width"].at(0.5, 0.1))
        window.drag(pad.at(0.1, 0.1), pad.at(0.9, 0.1))
        window.key("ctrl+z")
        window.drag(pad.at(0.5, 0.95), pad.at(0.5, 0.4))
        window.key("ctrl+q")
        window.confirm("Unsaved Changes", "Escape")
        press(window, "easel-facing")
        press(window, "easel-name")
        window.type("reed")
        window.key("Return")
        self.find(window, "kind-reed")
        self.assertIn(b'name="fur"', self.read("data/hanga/graftals/library.xml"))

        # It faces the eye from the middle of the upper cube's front, and the stroke that was undone is not there.
        window.click(high)
        placed = window.picture()
        spots = inked(placed)
        self.assertTrue(spots)
        for x, y in spots:
            self.assertLess(abs(canvas.x + x - high[0]), 8)
            self.assertLess(abs(canvas.y + y - high[1]), 30)

        window.drag(canvas.at(0.5, 0.8), canvas.at(0.5, 0.4))
        sown = window.picture()
        self.assertGreater(sum(y > canvas.height / 2 for _, y in inked(sown)), 10 * len(spots))
        window.key("ctrl+z")
        self.assert_same(window.picture(), placed)
        window.screen.xdotool("keydown", "shift", "mousemove", *high, "click", 1, "keyup", "shift")
        self.assert_same(window.picture(), bare)
        window.key("ctrl+z")
        window.settle()
        window.drag(canvas.at(0.5, 0.8), canvas.at(0.5, 0.4))
        window.save()
        self.assertRegex(
            self.read("two.scene").decode(),
            r"(?s)graftal-library = data/hanga/graftals\n.*\[object high]\ngraftal = reed@[0-5]/[0-9./]+\n"
            r".*\[object low]\ngraftal = reed\ngraftal-density = 144%\n",
        )
        window.key("ctrl+q")
        self.assertEqual(window.process.wait(60), 0)

        again = self.open_pane()
        self.find(again, "kind-reed")
        self.assert_same(again.picture(), sown)
        self.assert_same(self.drawn("two.scene"), sown)

    def test_it_offers_a_style_and_keeps_the_fur_that_the_style_gave(self) -> None:
        self.write("two.scene", SCENE.format(style="lines"))
        window = self.open_pane()
        canvas = window.controls["canvas"]
        self.find(window, "decorate-style")
        press(window, "decorate-style")
        wait_for("the notice to go", lambda: window.settle() or "decorate-style" not in window.controls)
        furry = window.picture()
        press(window, "kind-blossom")
        window.click(canvas.at(0.5, 0.27))
        self.assertNotEqual(window.picture(), furry)
        self.find(window, "strip-blossom")
        press(window, "strip-blossom")
        self.assert_same(window.picture(), furry)

        window.drag(canvas.at(0.02, 0.5), canvas.at(0.2, 0.5))
        self.assertNotEqual(window.picture(), furry)
        window.save()
        self.assertNotRegex(self.read("two.scene").decode(), "graftal-library|blossom")
        self.assert_same(window.picture(), self.drawn("two.scene"))


if __name__ == "__main__":
    unittest.main()
