"""Style painterly as a user meets it. tests/unit/dabs.c has the dabs' own numbers."""

import struct
import unittest
import zlib

from pictures import SIGNATURE, png_chunk, plain_png, read_png
from support import ROOT, Case, obj_text

SQUARE = "square.obj --style painterly --size 100x100 --eye 0,0,5 --target 0,0,0 --ortho 4"
# The seed puts it well inside the square, since a dab shrinks near an edge.
ONE_DAB = (
    "--dabs 1 --no-level-of-detail --dab-size 200 --dab-flow screen --dab-angle 0 --dab-alpha 1 --dab-jitter 0 "
    "--underpaint 0 --transparent --shader flat --ambient 1 --ink '#204080' --seed 4"
)


def brush_png(rows, colour_type):
    header = png_chunk(b"IHDR", struct.pack(">IIBBBBB", 40, len(rows), 8, colour_type, 0, 0, 0))
    pixels = png_chunk(b"IDAT", zlib.compress(b"".join(b"\0" + bytes(row) for row in rows)))
    return SIGNATURE + header + pixels + png_chunk(b"IEND", b"")


class Painting(Case):
    def setUp(self):
        super().setUp()
        self.write("square.obj", obj_text([[(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]]))

    def draw(self, arguments):
        return read_png(self.output(f"hanga {arguments} -o - --format png"))

    def test_a_png_brush_paints_its_shape_however_it_was_saved(self):
        def bar(mark, ground):
            return [[v for x in range(40) for v in (mark if 4 <= x < 36 and 2 <= y < 8 else ground)] for y in range(10)]

        for name, rows, colour_type in (
            ("black on white", bar([0], [255]), 0),
            ("white on black", bar([255], [0]), 0),
            ("white on nothing", bar([255, 255], [0, 0]), 4),
        ):
            with self.subTest(name):
                self.write("bar.png", brush_png(rows, colour_type))
                picture = self.draw(f"{SQUARE} {ONE_DAB} --brush bar.png")
                painted = [(x, y) for x in range(100) for y in range(100) if picture.at(x, y)[3] > 127]
                xs, ys = zip(*painted)
                self.assert_close((max(xs) + 1 - min(xs), max(ys) + 1 - min(ys)), (32, 6), 1)
                self.assert_close(picture.at(*painted[len(painted) // 2 + 3]), (0x20, 0x40, 0x80, 255), 1)

    def test_a_frame_made_alone_is_that_of_the_run_at_any_thread_count(self):
        command = "hanga cube.obj --style painterly --size 120x90 --turntable 720"
        self.output(f"{command} --frames 3:5 --threads 1 -o run%d.png")
        self.assertEqual(self.output(f"{command} --frames 5 --threads 3 -o - --format png"), self.read("run5.png"))
        self.assertNotEqual(self.read("run4.png"), self.read("run5.png"))

    def test_each_brush_and_order_paints_another_picture_of_the_same_colours(self):
        plain = self.draw("cube.obj --size 120x90 --style phong --background grey")
        seen = {plain.pixels}
        choices = [f"--brush {name}" for name in ("bristle", "flat", "dot", "wash", "chalk")]
        for options in choices + [
            "--dab-order size",
            "--dab-order size-z",
            "--dab-flow level",
            "--no-paint-background",
        ]:
            picture = self.draw(f"cube.obj --size 120x90 --style painterly --background grey {options}")
            self.assertNotIn(picture.pixels, seen, options)
            self.assert_close(picture.block_means(30), plain.block_means(30), 14)
            seen.add(picture.pixels)

    def test_only_the_top_layer_of_paper_gets_dabs_and_they_stay_as_it_opens(self):
        options = "--style painterly --size 100x100 --ink '#ff0000' --back-ink '#0000ff' --fold-shade 0 --dab-jitter 0"
        command = f"'{ROOT}/examples/origami/crane.opx' {options} --underpaint 0 --transparent --parallel"
        flat = self.draw(f"{command} --azimuth 0 --elevation 0")
        self.assertGreater(sum(flat.pixels[3::4]) / 255, 1200)
        self.assertEqual(max(flat.pixels[2::4]), 0)
        opened = self.draw(f"{command} --azimuth 0 --elevation 0 --open 0.05 2>/dev/null")
        self.assertLess(sum(abs(a - b) for a, b in zip(flat.pixels[3::4], opened.pixels[3::4])) / 255, 25)

    def test_bad_requests_are_refused(self):
        self.write("clear.png", brush_png([[0, 0] * 40], 4))
        self.write("plain.png", plain_png(4, 4, (0, 0, 0)))
        self.output(f"hanga {SQUARE} --brush plain.png -o plain-ok.png")
        self.refused(f"hanga {SQUARE} --brush clear.png -o x.png", "clear.png: is clear all over")
        self.refused(f"hanga {SQUARE} --brush missing.png -o x.png", "missing.png")
        self.refused(f"hanga {SQUARE} --dab-density 1e12 -o x.png", r"4e\+12 particles.*--dab-density")
        self.refused(f"hanga {SQUARE} --dab-size 30:10 -o x.png", "--dab-size: .*backwards", status=2)
        self.refused("model2mesh cube.obj | meshview | faceid | painterly -o x.hgs", "run meshshade or bokashi")

    def test_a_view_with_too_much_paint_is_refused(self):
        tiny = "--dab-size 0.1 --dab-coverage 100"
        self.refused(f"hanga {SQUARE} {tiny} --no-paint-background -o x.png", "over 20000000 particles.*--dab-size")
        self.output(f"hanga {SQUARE} {tiny} --dabs 1000 -o few.png")
        self.refused(
            f"hanga {SQUARE} --size 400x400 --dabs 10000000 --no-level-of-detail --dab-size 1000 -o x.png",
            "would lie [0-9]+ deep",
        )


if __name__ == "__main__":
    unittest.main()
