"""The title, the signature and the seal."""

import unittest
from xml.etree import ElementTree

import hgs
from pictures import read_png
from support import Case

FRONT = "--size 600x400 --eye {0},0,9 --target {0},0,0 --ortho 2.2"


class Lettering(Case):
    def shapes(self, options, view=FRONT.format(0)):
        """The loops of each shape that is lettered over a drawing of lines."""
        chunk = hgs.only(self.output(f"model2mesh cube.obj | meshview {view} | faceid | cartouche {options}"), "TEXT")
        points, loops, shapes = chunk.rows("points"), chunk.values("loop_offsets"), chunk.values("shape_offsets")
        return [[points[loops[i]:loops[i + 1]] for i in range(a, b)] for a, b in zip(shapes, shapes[1:])]

    def bounds(self, shape):
        xs, ys = zip(*(point for loop in shape for point in loop))
        return min(xs), min(ys), max(xs), max(ys)

    def test_japanese_runs_down_with_its_letters_upright(self):
        if b"Aoyagi" not in self.attempt("fc-list :lang=ja").stdout:
            self.skipTest("needs the brush face")
        _, text = self.shapes("--title 一一一")
        strokes = [self.bounds([loop]) for loop in text]
        self.assertEqual(len(strokes), 3)
        self.assertTrue(all(right - left > 2 * (bottom - top) for left, top, right, bottom in strokes))
        self.assertTrue(all(a[3] < b[1] and abs(a[0] - b[0]) < 1 for a, b in zip(strokes, strokes[1:])))

    def test_a_character_that_the_brush_face_leaves_blank_takes_another_font(self):
        if self.attempt("fc-list :charset=5dbd family").stdout.count(b"\n") < 2:
            self.skipTest("needs a second Japanese font")
        self.assertGreater(len(self.shapes("--title 嶽", FRONT.format(0.6))[1]), 3)

    def test_an_empty_text_is_none(self):
        self.write("a.scene", "[scene]\ntitle = Cube\nsize = 90x60\n[model cube]\nfile = cube.obj\n")
        self.write("b.scene", "[scene]\nsize = 90x60\n[model cube]\nfile = cube.obj\n")
        self.assertEqual(self.output("hanga a.scene --title '' -o -"), self.output("hanga b.scene -o -"))

    def test_it_keeps_off_the_subject(self):
        for middle, free in ((0.6, (440, 600)), (-0.6, (0, 160))):
            shapes = self.shapes("--title Cube --signature Ann --seal A", FRONT.format(middle))
            self.assertEqual(len(shapes), 5)
            for left, _, right, _ in map(self.bounds, shapes):
                self.assertTrue(free[0] - 70 < left < right < free[1] + 70, (middle, left, right))

    def test_marks_of_markup_stay_text(self):
        _, text = self.shapes("--title '<b>(' --font sans", FRONT.format(0.6))
        self.assertEqual(len(text), 1 + 2 + 1 + 1)
        title = "--title '<i>\"a\" &amp; [b] %s (c)</i>' --size 300x200 --fill 0.4"
        for options in ("", "--vector", "--style lines"):
            ElementTree.fromstring(self.output(f"hanga cube.obj {title} {options} --format svg -o -"))

    def test_every_kind_of_output_has_it(self):
        for style in ("ukiyoe", "ukiyoe --inks none", "toon", "lines"):
            command = f"hanga cube.obj --style {style} --size 300x200 --fill 0.4 --backdrop plain -o - 2>/dev/null"
            pictures = [read_png(self.output(f"{command} {more}")).pixels
                        for more in ("", "--seal H --letter-size 150")]
            reds = [sum(r > 150 and g < 110 and b < 80 for r, g, b in zip(p[::3], p[1::3], p[2::3])) for p in pictures]
            self.assertGreater(reds[1] - reds[0], 300, style)
        plots = [self.output(f"hanga cube.obj --page a5 {more} --format svg -o - 2>/dev/null")
                 for more in ("", "--title Io")]
        self.assertEqual(plots[1].count(b"<path") - plots[0].count(b"<path"), 4 + 3)

    def test_what_is_missing_is_named(self):
        self.refused("hanga cube.obj --title A --font 'No Such Face' -o a.png",
                     "--title: there is no font 'No Such Face'")
        self.refused("hanga cube.obj --signature 'a\U000F0123' -o a.png", r"--signature: no font .*U\+F0123")
        self.refused("hanga cube.obj --seal $'\\xff' -o a.png", "UTF-8")
        crowded = self.attempt("hanga cube.obj --style lines --hatching cross --hatch-tone 3 --fill 3"
                               " --title Cube -o a.png")
        self.assert_one_message(crowded.stderr, "covers some of the subject")


if __name__ == "__main__":
    unittest.main()
