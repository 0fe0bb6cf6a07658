"""hangaview: composing a scene, playing it, its page and plates, and changes that need no loading."""

import json
import math
import os
import re
import time
import unittest

from pictures import read_png
from support import CUBE, obj_text
from test_tune import fill_in, pick, press
from window import WindowCase, wait_for

FLOOR = [[(-9, 0, 9), (9, 0, 9), (9, 0, -9), (-9, 0, -9)]]
STAGE = """[scene]
backdrop = plain

[model floor]
file = floor.obj
translate = 0, 1, 0

[camera]
eye = 0, 9, 16
target = 0, 1, 0
"""
BOX = "\n[model box]\nfile = cube.obj\nheight = 1.5\nat = 0, 0, 0\nstand-on = floor\n"


class Composing(WindowCase):
    def setUp(self):
        super().setUp()
        self.write("floor.obj", obj_text(FLOOR))

    def start(self, text, *words):
        self.write("a.scene", text)
        window = self.open("--window=560x420", "a.scene", *words)
        return window, window.controls["canvas"]

    def bounds(self, window):
        """Of each object in the scene as it is saved now: its low corner, and its high one."""
        window.settle()
        window.save()
        found = re.findall(
            r"^object (\S+): .* from (\S+) to ([^;\s]+)", self.output("hangainfo a.scene").decode(), re.M
        )
        return {name: [[float(n) for n in corner.split(",")] for corner in corners] for name, *corners in found}

    def add(self, window, name, place):
        press(window, "arrange.add")
        window.dialog("Add Model")
        window.key("ctrl+l")
        window.type(str(self.folder / name))
        window.confirm("Add Model", "Return")
        window.click(place)
        window.settle()

    def pull(self, window, grip, across, down):
        window.settle()
        x, y = window.controls[f"grip.{grip}"].at()
        window.drag((x, y), (x + across, y + down))

    def export(self, window, name, kind=0):
        window.settle()
        window.key("ctrl+e")
        window.dialog("Export Picture")
        if kind:
            window.key("alt+f")
            time.sleep(0.5)  # nothing tells when the list has taken the keyboard
            window.key("Home", *["Down"] * kind, "Return")
            time.sleep(0.5)
        window.confirm("Export Picture", "alt+e")
        window.choose_file("Export", self.folder / name)
        wait_for(name, lambda: f"Exported {name}" in window.lines("news"))

    def test_two_models_are_added_and_one_is_moved_and_scaled_and_hanga_draws_what_was_exported(self):
        self.write("tiny.obj", obj_text([[(x / 500 + 7, y / 500, z / 500) for x, y, z in face] for face in CUBE]))
        window, canvas = self.start(STAGE)
        window.key("alt+a")
        press(window, "prop.young-pine")
        window.click(canvas.at(0.8, 0.5))
        self.add(window, "tiny.obj", canvas.at())
        added = self.bounds(window)
        low, high = added["tiny"]
        self.assert_close([low[1], (low[0] + high[0]) / 2, (low[2] + high[2]) / 2], [1, 0, 0], 0.06)
        self.assert_close([high[1] - low[1]], [0.33 * 2 * 320**0.5 * 0.21256], 0.02)  # the view is 24 degrees high
        self.assert_close([min(box[0][1] for name, box in added.items() if "pine" in name)], [1], 0.001)

        x, y = canvas.at(0.5, 0.42)
        window.drag((x, y), (x - 110, y))
        moved = self.bounds(window)["tiny"]
        self.assert_close([moved[0][0] - low[0], moved[0][1]], [-110 / canvas.height * 7.605, 1], 0.03)
        self.assertNotIn(b"hangaview", self.read("a.scene"), "the drag has orbited")

        foot, knob = (window.controls[name].at() for name in ("grip.foot", "grip.scale"))
        self.pull(window, "scale", (foot[0] - knob[0]) // 2, (foot[1] - knob[1]) // 2)
        scaled = self.bounds(window)["tiny"]
        self.assert_close([scaled[0][1], scaled[1][1] - 1], [1, (high[1] - 1) / 2], 0.04)

        self.pull(window, "lift", 0, -40)
        self.assertGreater(self.bounds(window)["tiny"][0][1], 1.5)
        window.key("ctrl+z")
        self.assertEqual(self.bounds(window)["tiny"], scaled)

        window.key("Escape")
        seen = window.picture()
        window.key("ctrl+q")
        self.assertEqual(window.process.wait(60), 0)
        window = self.open("--window=560x420", "a.scene")
        self.assert_same(window.picture(), seen)
        self.export(window, "a.png")
        self.assert_same(read_png(self.read("a.png")), self.drawn("a.scene"))
        self.assert_same(read_png(self.read("a.png")), seen)

    def test_the_list_hides_and_deletes_and_undo_brings_back_the_framing(self):
        window, canvas = self.start(STAGE + BOX + "[object box]\nink = rust\n")
        whole = window.picture()
        window.key("alt+a")
        press(window, "hide.box")
        hidden = window.picture()
        self.assertNotEqual(hidden, whole)
        press(window, "hide.box")
        self.assert_same(window.picture(), whole)
        press(window, "delete.box")
        window.settle()
        window.save()
        self.assertNotIn(b"box", self.read("a.scene"))
        window.key("ctrl+z")
        self.assert_same(window.picture(), whole)

        window.drag(canvas.at(0.1, 0.1), canvas.at(0.4, 0.3))
        self.assertNotEqual(window.picture(), whole)
        window.key("ctrl+z")
        self.assert_same(window.picture(), whole)
        window.key("alt+t")
        fill_in(window, "tune.search", "elevation")
        window.drag(canvas.at(0.1, 0.1), canvas.at(0.2, 0.1))
        turned = window.picture()
        fill_in(window, "tune.elevation.text", "80")
        self.assertNotEqual(window.picture(), turned)
        press(window, "win.undo")
        self.assert_same(window.picture(), turned)

    def test_a_fault_gets_its_message_and_no_edit_is_lost(self):
        self.write("junk.obj", "f 1 2 3\n")
        window, canvas = self.start(STAGE + BOX)
        window.key("alt+a")
        self.add(window, "junk.obj", canvas.at(0.7, 0.6))
        self.assertIn("junk.obj:1:", window.lines("failure")[-1])
        os.remove(self.folder / "junk.obj")
        wait_for("the message", lambda: re.search(r"a.scene:\d+: .*junk.obj: cannot open", window.lines("failure")[-1]))
        window.save()
        self.assertIn(b"[model junk]", self.read("a.scene"))
        press(window, "delete.junk")

        press(window, "piece.box")
        window.settle()
        window.drag(canvas.at(0.5, 0.45), canvas.at(0.9, 0.45))
        press(window, "piece.floor")
        window.settle()
        foot, knob = (window.controls[name].at() for name in ("grip.foot", "grip.scale"))
        window.drag(knob, (foot[0] + 4, foot[1] - 1))
        wait_for("the message", lambda: "'box' has nothing of 'floor' under it" in window.lines("failure")[-1])
        window.save()
        self.assertRegex(self.read("a.scene").decode(), r"(?s)scale = 0\.0.*at = [34].*stand-on = floor")

        window.key("ctrl+z", "alt+t")
        fill_in(window, "tune.search", "section")
        fill_in(window, "tune.section.text", "x")
        wait_for("the warning", lambda: any("floor" in line and "open" in line for line in window.lines("news")))
        window.save()
        self.assertRegex(self.read("a.scene").decode(), r"(?s)section = x.*at = [34]")

    def test_an_ink_needs_no_model_and_the_files_that_a_model_names_are_watched(self):
        self.write("cube.obj", "mtllib paint.mtl\nusemtl paint\n" + obj_text(CUBE))
        self.write("paint.mtl", "newmtl paint\nKd 0.8 0.1 0.1\n")
        window, canvas = self.start(STAGE + BOX)
        size = f"--size {canvas.width}x{canvas.height}"
        red = window.picture()
        self.write("paint.mtl", "newmtl paint\nKd 0.1 0.6 0.1\n")
        green = self.drawn(f"a.scene {size}")
        self.assertNotEqual(green, red)
        wait_for("the new colour", lambda: window.picture() == green)

        # Whatever loaded a scene again would list this file anew.
        listed = next((window.log.parent).glob("hangaview-*/files"))
        before = listed.read_text()
        window.click(canvas.at(0.5, 0.45))
        for ink in ("indigo", "ochre"):
            fill_in(window, "tune.ink.text", ink)
        press(window, "tune.whole")
        fill_in(window, "tune.stroke-width.text", "7")
        inked = window.picture()
        self.assertEqual(listed.read_text(), before)
        self.assertIn("paint.mtl", before)
        window.save()
        self.assertIn(b"[object box]\nink = ochre", self.read("a.scene"))
        self.assert_same(inked, self.drawn("a.scene"))
        painted = window.lines("picture")
        time.sleep(0.5)  # in which the window hears of the file that it has saved
        window.settle()
        self.assertEqual(window.lines("picture"), painted)

    def test_an_animation_plays_and_the_frame_that_is_shown_is_exported(self):
        window, canvas = self.start(STAGE + BOX + "[key box]\nframe = 20\nat = 3, 0, 0\n")
        size = f"--size {canvas.width}x{canvas.height}"
        self.assert_same(window.picture(), self.drawn(f"a.scene {size} --frames 0"))
        press(window, "play")
        wait_for("some frames", lambda: len(set(window.lines("frame"))) > 3)
        window.click(window.controls["play"].at())
        window.settle()
        window.click(window.controls["time"].at(0.6))
        seen = window.picture()
        frame = int(window.lines("frame")[-1])
        self.assertIn(frame, range(10, 15))
        self.assert_same(seen, self.drawn(f"a.scene {size} --frames {frame}"))
        self.export(window, "a.png")
        self.assert_same(read_png(self.read("a.png")), seen)

    def test_a_view_that_is_moved_in_a_later_frame_is_the_one_that_is_exported(self):
        path = "frame = 0\n[camera]\neye = 9, 9, 9\nframe = 20\n"
        for name, text, words in (("path.png", STAGE + path + BOX, []), ("turn.png", STAGE + BOX, ["--turntable=20"])):
            window, canvas = self.start(text, "--style=lines", *words)
            press(window, "time")
            window.settle()
            window.drag(canvas.at(0.1, 0.1), canvas.at(0.2, 0.15))
            seen = window.picture()
            self.assertNotEqual(window.lines("frame")[-1], "0")
            self.export(window, name)
            differences = zip(read_png(self.read(name)).pixels, seen.pixels, strict=True)
            self.assertLess(max(abs(a - b) for a, b in differences), 3, name)
            window.process.terminate()
            window.process.wait(60)

    def test_a_graftal_on_a_wide_ground_is_small_and_stands_where_it_is_clicked(self):
        window, canvas = self.start(STAGE.replace("translate", "scale = 30\ntranslate") + BOX, "--inks=none")
        bare = window.picture()
        window.key("alt+d")
        press(window, "kind-blossom")
        window.click(canvas.at(0.2, 0.8))
        placed = window.picture()
        places = [(x, y) for y in range(canvas.height) for x in range(canvas.width) if placed.at(x, y) != bare.at(x, y)]
        self.assertGreater(len(places), 100)
        self.assertLess(max(math.dist(place, (0.2 * canvas.width, 0.8 * canvas.height)) for place in places), 50)
        window.screen.xdotool("keydown", "shift", "click", 1, "keyup", "shift")
        self.assert_same(window.picture(), bare)

    def test_a_page_gives_its_shape_and_plates_are_shown_and_exported(self):
        window, canvas = self.start(STAGE + BOX, "--dpi=40", "--orientation=portrait")
        fill_in(window, "tune.search", "page")
        fill_in(window, "tune.page.text", "100x200mm")
        window.settle()
        self.assertEqual(window.lines("picture")[-1].split()[0], f"{round(canvas.height * 157 / 315)}x{canvas.height}")

        pick(window, "tune.buffer", 9)
        first = window.picture()
        window.click(window.controls["tune.plate"].at(0.9))
        self.assertNotEqual(window.picture(), first)
        last = re.search(r"plate 2 of (\d+), ", window.lines("news")[-1])

        self.export(window, "cut", 4)
        self.assertEqual(len(json.loads(self.read("cut/plates.json"))), int(last[1]))
        self.export(window, "a.pdf", 3)
        self.export(window, "a.svg", 2)
        window.save()
        self.assertEqual(self.read("a.pdf"), self.output("hanga a.scene --format pdf -o -"))
        self.assertEqual(self.read("a.svg"), self.output("hanga a.scene --vector --format svg -o -"))


if __name__ == "__main__":
    unittest.main()
