"""Blocks of ink: their choice, the plates, and the picture that those give."""

import json
import math
import re
import struct
import unittest

from pictures import read_png
from support import ROOT, Case, obj_text

SIZE = "--size 300x200"
FRONT = f"{SIZE} --eye 0,0,9 --target 0,0,0 --ortho 4 --backdrop sunset --sky none --horizon none --mist none"
BARE = f"{FRONT} --background paper --paper white --shading flat"
BLUE, RED = "blue=#0050c0", "red=#e03020"


def channels(colour):
    return [int(colour[i:i + 2], 16) / 255 for i in (1, 3, 5)]


class Printed(Case):
    def plates(self, options, folder="plates"):
        """Each one's entry, with its picture; and the print."""
        picture = read_png(self.output(f"hanga {options} --plates {folder} -o -"))
        entries = json.loads(self.read(f"{folder}/plates.json"))
        return [entry | {"plate": read_png(self.read(f"{folder}/{entry['file']}"))} for entry in entries], picture

    def two_squares(self, more=""):
        """They meet at x = 150 in the front view."""
        for name, left in (("left", -2), ("right", 0)):
            self.write(f"{name}.obj", obj_text([[(left, -1, 0), (left + 2, -1, 0), (left + 2, 1, 0), (left, 1, 0)]]))
        self.write("two.scene", "[model left]\nfile = left.obj\nink = #0050c0\n"
                   f"[model right]\nfile = right.obj\nink = #e03020\n{more}")
        return f"two.scene {BARE}"


class Rule(Printed):
    def test_plates_printed_in_order_give_the_picture(self):
        examples = f"{ROOT}/examples"
        for options in (
            f"{examples}/landscape.scene --inks 6 --title A",
            f"{examples}/spring.scene --inks 4 --plate-tone halftone",
            f"{examples}/models/carp.glb --trap 1mm --shadows",
            f"{examples}/boxes.scene --inks 3 --plate-tone solid --least-feature 0",
            f"{examples}/models/vase.bpt --style toon --strokes --stroke-ink white",
        ):
            with self.subTest(options):
                entries, picture = self.plates(f"{options} --size 180x120 --proof --plate-marks none")
                printed = [255.0] * len(picture.pixels)
                for entry in entries:
                    ink, plate = channels(entry["colour"]), entry["plate"]
                    self.assertEqual(plate[:3], (180, 120, 1))
                    printed = [value * (1 - (1 - plate.pixels[i // 3] / 255) * (1 - ink[i % 3]))
                               for i, value in enumerate(printed)]
                self.assertLessEqual(max(abs(a - b) for a, b in zip(printed, picture.pixels)), 1)
                self.assertEqual(entries[-1]["name"], "key")

    def test_plates_change_no_picture_and_have_no_grain(self):
        options = f"{ROOT}/examples/models/carp.glb {SIZE}"
        entries, picture = self.plates(options)
        self.assertEqual(read_png(self.output(f"hanga {options} --threads 3 -o -")), picture)
        others, _ = self.plates(f"{options} --noise 3 --wood-grain 3 --fibre 3 --misregister 9 --threads 1", "others")
        self.assertEqual(entries, others)

    def test_a_few_inks_come_near_to_the_mixed_colours(self):
        options = f"{ROOT}/examples/landscape.scene --size 240x160"
        mixed = read_png(self.output(f"hanga {options} -o -")).block_means(8)
        errors = []
        for count in (1, 3, 6):
            entries, picture = self.plates(f"{options} --inks {count}")
            self.assertEqual(len(entries), count + 1)
            errors.append(sum(abs(a - b) for a, b in zip(picture.block_means(8), mixed)) / len(mixed))
        self.assertEqual(errors, sorted(errors, reverse=True))
        self.assertLess(errors[-1], 7)


class Inks(Printed):
    def test_a_colour_is_on_its_own_block_and_no_third_ink_outlines_it(self):
        entries, _ = self.plates(f"{self.two_squares()} --inks {BLUE},ochre,{RED} --edges none --plate-marks none")
        self.assertEqual([(entry["name"], entry["colour"]) for entry in entries[:3]],
                         [("blue", "#0050c0"), ("ochre", "#c9923e"), ("red", "#e03020")])
        blue, ochre, red, _ = (entry["plate"] for entry in entries)
        self.assertEqual([plate.at(x, 100)[0] for plate in (blue, red) for x in (100, 200)], [0, 255, 255, 0])
        self.assertEqual(set(ochre.pixels), {255})

    def test_other_colours_are_tints_and_overprints(self):
        inks = "--inks yellow=#ffff00,cyan=#00ffff"
        for colour, expected in (("#00ff00", [0, 0]), ("#ffff80", [128, 255]), ("#c0ff40", [64, 192])):
            entries, _ = self.plates(f"cube.obj {BARE} --ink '{colour}' {inks}")
            self.assert_close([entry["plate"].at(150, 100)[0] for entry in entries[:2]], expected, 3)

    def test_each_block_slips_its_own_way(self):
        command = f"hanga {self.two_squares()} --inks {BLUE},{RED} --edges none --noise 0 --wood-grain 0 --fibre 0 -o -"
        true, slipped = (read_png(self.output(f"{command} --misregister {slip}")) for slip in (0, 20))

        def middle(picture, channel):
            inked = [(x, y) for y in range(20, 180) for x in range(20, 280)
                     if picture.at(x, y)[channel] < 20 + 20 * channel]
            return [sum(side) / len(inked) for side in zip(*inked)]

        blue, red = ([b - a for a, b in zip(middle(true, c), middle(slipped, c))] for c in (0, 2))
        self.assertGreater(min(math.hypot(*blue), math.hypot(*red), math.dist(blue, red)), 1.5)

    def test_the_frames_of_an_animation_have_the_same_inks(self):
        model = f"{ROOT}/examples/models/carp.glb {SIZE} --inks 4 --turntable 8"
        lists = [[entry["colour"] for entry in self.plates(f"{model} --frames {k}:{k}")[0]] for k in (0, 3)]
        self.assertEqual(*lists)
        self.refused(f"hanga {model} --plates new -o new.y4m", "one picture", status=2)

    def test_a_palette_is_a_file_and_travels_with_its_scene(self):
        self.write("inks/two.gpl", "GIMP Palette\r\nName: two\r\n# a note\r\n255 255 255 paper\r\n"
                   "0 80 192 Deep, blue\r\n"
                   "224 48 32\r\n")
        self.write("two.hex", "#ffffff paper\n0050c0 Deep  blue\n; a note\n#e03020\n")
        self.write("inks/cube.scene", "[scene]\npalette = two.gpl\n[model cube]\nfile = ../cube.obj\n")
        entries, picture = self.plates(f"inks/cube.scene {SIZE}")
        self.assertEqual({entry["name"] for entry in entries}, {"Deep  blue", "#e03020", "key"})
        self.output("meshscene inks/cube.scene -o cube.hgs && rm inks/two.gpl")
        self.assertEqual(self.plates(f"cube.hgs {SIZE}")[1], picture)
        self.assertEqual(self.plates(f"cube.hgs {SIZE} --palette two.hex")[1], picture)

        for text, cause in (("0 80 192\n0 300 0\n", "bad.gpl:2: '0' starts no colour"), ("\n", "holds no colour")):
            self.write("bad.gpl", text)
            self.refused("hanga cube.obj --palette bad.gpl -o a.png", cause)

    def test_dark_paper_is_warned_of_and_keeps_a_dark_key(self):
        result = self.attempt(f"hanga cube.obj {SIZE} --paper '#303050' --plates p -o a.png")
        self.assert_one_message(result.stderr, "ink only darkens")
        self.assertLess(max(channels(json.loads(self.read("p/plates.json"))[-1]["colour"])), 0.25)

    def test_wrong_requests(self):
        for options, cause in (("--inks 0", "from 1 to 12"), ("--inks 2.5", "from 1 to 12"),
                               ("--inks indgo,rust", "did you mean indigo"), ("--inks rust,none", "has no colour"),
                               ("--inks none --plates p", "needs blocks"), ("--palette hokusia", "hokusai")):
            self.refused(f"hanga cube.obj {options} -o a.png", cause, status=2)
        self.refused("model2mesh cube.obj | meshview | faceid | bokashi | strips2png --plates p -o a.png", "--inks")
        self.assertNotIn("p", self.files())


class Plates(Printed):
    def test_trap_has_its_real_width_and_stays_under_the_key(self):
        options = (f"{self.two_squares()} --inks {BLUE},{RED} --dpi 254"
                   " --stroke-width 60 --stroke-swell 0 --stroke-taper 0")
        for trap, spread in (("0", 0), ("0.3mm", 3), ("2mm", 6)):
            blue, red, _ = (entry["plate"] for entry in self.plates(f"{options} --trap {trap}")[0])
            self.assertEqual(max(x for x in range(20, 280) if blue.at(x, 100)[0] < 128), 149 + spread, trap)
            self.assertEqual(min(x for x in range(20, 280) if red.at(x, 100)[0] < 128), 150 - spread, trap)

    def test_halftone_has_the_tint_in_dots_at_an_angle_for_each_ink(self):
        options = (f"cube.obj {BARE} --ink '#b0ff60' --inks y=#ffff00,c=#00ffff"
                   " --plate-tone halftone --dpi 480 --ortho 1")
        angles = []
        for entry, paper in zip(self.plates(options)[0], (0x60, 0xB0)):
            dots = {(x, y): entry["plate"].at(x, y)[0] for y in range(40, 160) for x in range(90, 210)}
            self.assertEqual(set(dots.values()), {0, 255})
            self.assertAlmostEqual(sum(dots.values()) / len(dots), paper, delta=7)

            def strength(angle):
                way = [math.tau / 8 * f(math.radians(angle)) for f in (math.cos, math.sin)]
                return math.hypot(*(sum((value - paper) * f(way[0] * x + way[1] * y) for (x, y), value in dots.items())
                                    for f in (math.cos, math.sin)))

            angles.append(max(range(0, 90, 15), key=strength))
        self.assertEqual(sorted(min(angle, 90 - angle) for angle in angles), [15, 45])

    def test_marks_are_in_the_margin_and_a_mirror_turns_all(self):
        options = f"{ROOT}/examples/models/skiff.obj --size 600x400 --inks 2 --least-feature 0"
        for tone, place in (("continuous", (300, 5)), ("solid", (599, 399))):
            marked, bare, mirrored = (self.plates(f"{options} --plate-tone {tone} {more}")[0]
                                      for more in ("", "--plate-marks none", "--plate-mirror"))
            for one, other, turned in zip(*([entry["plate"] for entry in run] for run in (marked, bare, mirrored))):
                changed = [(i % 600, i // 600) for i, (a, b) in enumerate(zip(one.pixels, other.pixels)) if a != b]
                self.assertIn(place, changed)
                self.assertFalse([(x, y) for x, y in changed if 11 <= x < 589 and 11 <= y < 389])
                self.assertEqual(turned.pixels, b"".join(one.pixels[i:i + 600][::-1] for i in range(0, 240000, 600)))
                self.assertEqual(set(one.pixels) <= {0, 255}, tone == "solid")
        self.assertGreater(len(set(read_png(self.read("plates/proofs.png")).pixels)), 50)

    def test_what_is_too_fine_to_hold_is_named(self):
        self.write("speck.obj", obj_text([[(2.4, 0, 0), (2.44, 0, 0), (2.44, 0.04, 0), (2.4, 0.04, 0)]]))
        options = self.two_squares("[model speck]\nfile = speck.obj\nink = #0050c0\nedges = none\n")
        command = f"hanga {options} --inks {BLUE},{RED} --plate-tone solid --plates p --dpi 254 --border 0 -o a.png"
        said = self.attempt(f"{command} --stroke-width 10 --stroke-swell 0 --stroke-taper 0").stderr.decode()
        self.assertRegex(said, r"01-blue.png: 1 islands and 0 mm .* 0.3mm, the first at pixel 270,98")
        self.assertAlmostEqual(int(re.search(r"key.png: 0 islands and (\d+) mm", said)[1]), 70, delta=8)
        self.output(f"{command} --least-feature 0.1mm --stroke-width 20 --stroke-swell 0 --stroke-taper 0")

    def test_a_folder_is_replaced_whole_or_not_at_all(self):
        self.plates(f"cube.obj {SIZE} --inks 5")
        self.write("plates/01-notes.png", "mine")
        self.write("cut.hgs", self.output(f"model2mesh cube.obj | meshview {SIZE} | faceid | bokashi --inks 1")[:-8])
        self.refused("strips2png cut.hgs --plates plates -o a.png", "cut.hgs")
        self.refused(f"hanga cube.obj {SIZE} --inks 1 --plates plates -o /dev/full", "No space")
        self.refused(f"hanga cube.obj {SIZE} --plates cube.obj -o a.png", "is a file")

        entries, _ = self.plates(f"cube.obj {SIZE} --inks 1")
        self.assertEqual({path.name for path in (self.folder / "plates").iterdir()},
                         {"01-notes.png", "plates.json", "proofs.png", *(entry["file"] for entry in entries)})


class Pages(Case):
    def sheet(self, options):
        """Its pixels, and those in a metre."""
        data = self.output(f"hanga {options} -o -")
        at = data.find(b"pHYs", 0, 60)
        return struct.unpack_from(">II", data, 16), struct.unpack_from(">I", data, at + 4)[0] if at > 0 else None

    def test_page_and_resolution(self):
        self.write("tall.scene", "[model cube]\nfile = cube.obj\nscale = 1, 4, 1\n")
        self.write("plot.scene", "[scene]\npage = a4\nsize = 297x210\n[model cube]\nfile = cube.obj\n")
        for options, expected in (
            ("tall.scene --page a4 --dpi 25.4", ((210, 297), 1000)),
            ("tall.scene --page a4 --dpi 25.4 --orientation landscape", ((297, 210), 1000)),
            ("cube.obj --page 1x0.5in", ((300, 150), 11811)),
            ("cube.obj --size 40x30 --dpi 254", ((40, 30), 10000)),
            ("cube.obj --size 40x30", ((40, 30), None)),
            ("plot.scene", ((297, 210), 1000)),
            ("plot.scene --dpi 50.8", ((594, 420), 2000)),
        ):
            self.assertEqual(self.sheet(options), expected, options)
        self.refused("hanga cube.obj --page a0 --dpi 1200 -o a.png", "lower --dpi", status=2)


if __name__ == "__main__":
    unittest.main()
