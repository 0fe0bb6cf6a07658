"""What a print has by default: flat tones, scenery with ground, and a line that swells and breaks."""

import collections
import math
import unittest

import hgs
from pictures import read_png
from support import LINES, RELEASED_LOOK, Case
from test_form import ball

FRONT = "--size 240x240 --eye 0,0,9 --target 0,0,0 --ortho 2.4"
CLEAN = "--noise 0 --wood-grain 0 --fibre 0"


class Looked(Case):
    def setUp(self):
        super().setUp()
        self.write("ball.obj", ball(lambda way: 1, 60))

    def picture(self, options):
        return read_png(self.output(f"hanga {options} -o -"))

    def colours_of_ball(self, options):
        picture = self.picture(f"ball.obj {FRONT} {CLEAN} --edges none {options}")
        return collections.Counter(picture.at(x, y) for y in range(240) for x in range(240)
                                   if math.hypot(x - 120, y - 120) < 97)


class Tones(Looked):
    def test_a_ball_has_four_flat_tones_and_one_is_its_ink(self):
        colours = self.colours_of_ball("--ink '#c04030'")
        commonest = dict(colours.most_common(4))
        self.assertIn((0xC0, 0x40, 0x30), commonest)
        self.assertGreater(sum(commonest.values()), 0.9 * colours.total())
        self.assertGreater(min(commonest.values()), 0.03 * colours.total())

    def test_a_model_with_no_colour_has_bare_paper_and_a_white_one_is_not_pink(self):
        self.assertIn((0xF2, 0xE7, 0xCF), dict(self.colours_of_ball("--inks none").most_common(3)))
        self.assertLess(max(r - g for r, g, _ in self.colours_of_ball("--ink shell")), 12)

    def test_both_back_ends_agree(self):
        if self.attempt("hanga cube.obj --backend gl --size 16x16 -o -").returncode:
            self.skipTest("no OpenGL")
        for options in ("--inks none", ""):
            cpu, gl = (self.picture(f"ball.obj {FRONT} {options} --backend {name}").pixels for name in ("cpu", "gl"))
            self.assertLess(sum(abs(a - b) > 8 for a, b in zip(cpu, gl)), len(cpu) / 200)

    def test_what_is_set_for_a_gradation_keeps_it_and_all_can_be_turned_off(self):
        for setting in ("--shade-ink rust", "--gradation-rate 2"):
            command = f"ball.obj {FRONT} {setting}"
            self.assertEqual(self.picture(command), self.picture(f"{command} --shading linear"))
        bare = self.output(f"model2mesh cube.obj | meshview {FRONT} | {LINES} | bokashi | strips2png")
        self.assertEqual(self.picture(f"cube.obj {FRONT} --no-fair {RELEASED_LOOK}"), read_png(bare))


class Scenery(Looked):
    def test_each_is_another_picture_and_auto_suits_the_subject(self):
        def drawn(options):
            return self.picture(f"cube.obj --size 90x60 {options}")

        kinds = ("sunset", "plain", "sky", "shore", "night", "rain", "snow")
        self.assertEqual(len({drawn(f"--backdrop {kind}") for kind in kinds}), len(kinds))
        for options, kind in (("--ink vermilion", "shore"), ("--ink dayflower", "sky"), ("--ink soot", "snow"),
                              ("--sky rust", "sunset"), ("--horizon-level 0.5", "sunset")):
            self.assertEqual(drawn(options), drawn(f"{options} --backdrop {kind}"), options)

    def test_there_is_ground_under_the_feet_from_any_height(self):
        for view in ("--elevation 5", "--elevation 30 --fill 0.4", "--elevation 70", "--fill 0.3 --target 0,-2,0"):
            command = f"cube.obj --size 200x200 {view} --backdrop rain --inks none {CLEAN}"
            cover = self.picture(f"{command} --transparent")
            lowest = max((y, x) for y in range(200) for x in range(200) if cover.at(x, y)[3] > 128)
            red, green, blue = self.picture(command).at(lowest[1], lowest[0] + 4)
            self.assertGreater(max(green, blue), red + 10, view)  # the sky is grey

    def test_it_holds_still_behind_a_turntable(self):
        stream = self.output("model2mesh cube.obj | meshview --size 120x80 --turntable 7 | faceid"
                             " | bokashi --backdrop shore")
        sides = [[chunk.values("pixels")[360 * y:360 * y + 60] for y in range(80)]
                 for chunk in hgs.every(stream, "COLR")]
        self.assertEqual(sides, sides[:1] * 7)


class Line(Looked):
    def test_it_is_heavier_on_the_shaded_side_unless_its_swell_is_set(self):
        def weights(options):
            picture = self.picture(f"ball.obj {FRONT} --ink white --shading flat --transparent"
                                   f" --stroke-width 12 {options}")
            inked = [(x, y) for y in range(240) for x in range(240) if picture.at(x, y)[3] > 128 > picture.at(x, y)[0]]
            return sum(x + y > 240 for x, y in inked) / sum(x + y < 240 for x, y in inked)

        self.assertGreater(weights(""), 1.4)
        self.assertAlmostEqual(weights("--stroke-swell 0"), 1, delta=0.1)


if __name__ == "__main__":
    unittest.main()
