"""Vector colour and PDF, as librsvg, qpdf and Ghostscript read them."""

import re
import shutil
import unittest
from xml.etree import ElementTree

from pictures import SVG, read_png
from support import ROOT
from test_plates import BLUE, RED, Printed

EXAMPLES = ROOT / "examples"
LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
SIZE = "--size 360x240"


def mean_difference(one, other):
    ours, theirs = one.block_means(4), other.block_means(4)
    return sum(abs(a - b) for a, b in zip(ours, theirs, strict=True)) / len(ours)


def without_alpha(picture):
    pixels = bytes(value for i, value in enumerate(picture.pixels) if i % picture.channels < 3)
    return picture._replace(channels=3, pixels=pixels)


@unittest.skipUnless(shutil.which("rsvg-convert"), "needs librsvg")
class Svg(Printed):
    def drawn(self, options, zoom=1):
        result = self.attempt(f"hanga {options} -o a.svg")
        self.assertEqual(result.returncode, 0, result.stderr)
        return without_alpha(read_png(self.output(f"rsvg-convert -b white -z {zoom} a.svg")))

    def test_each_flat_style_is_shapes_that_look_like_its_picture(self):
        for options, most in (
            ("models/carp.glb --title Carp --seal H", 4),
            ("landscape.scene --inks 6", 5),
            ("boxes.scene --inks all", 4),
            ("models/box.obj --pattern waves --inks all", 4),
            ("models/vase.bpt --style toon", 1.5),
            ("models/teahouse.obj --style flat --shadows", 1.5),
            ("origami/crane.opx", 1.5),
        ):
            with self.subTest(options):
                found = self.drawn(f"{EXAMPLES}/{options} {SIZE} --vector")
                picture = read_png(self.output(f"hanga {EXAMPLES}/{options} {SIZE} -o -"))
                self.assertLess(mean_difference(found, picture), most)
                self.assertNotIn(b"<image", self.read("a.svg"))

    def test_layers_gradients_and_patterns(self):
        self.drawn(f"{EXAMPLES}/boxes.scene {SIZE} --vector --inks 'indigo,a<b&c=#e03020,gamboge'")
        root = ElementTree.fromstring(self.read("a.svg"))
        self.assertEqual([layer.get(LABEL) for layer in root.findall(SVG + "g")],
                         ["paper", "indigo", "a<b&c", "gamboge", "key"])
        self.assertGreater(len(list(root.iter(SVG + "linearGradient"))), 2)
        self.assertGreater(len(list(root.iter(SVG + "pattern"))), 0)

    def test_shapes_are_merged_and_meet_without_a_hairline(self):
        options = f"{self.two_squares()} --vector --edges none --margin 0 --inks {BLUE},{RED} --up 0.2,1,0"
        picture = self.drawn(options, zoom=3)
        self.assertLess(max(picture.at(x, y)[1] for y in range(250, 350) for x in range(380, 520)), 100)

        self.drawn(f"cube.obj {SIZE} --style flat --ambient 1 --ink indigo --vector")
        paper, ink, key = ElementTree.fromstring(self.read("a.svg")).findall(SVG + "g")
        self.assertEqual([path.get("d").count("M") for path in ink], [1])

    def test_a_page_is_the_sheet_and_a_clear_picture_has_paper_only_under_its_subject(self):
        self.output("hanga cube.obj --vector --transparent --page 90x60mm --dpi 50 -o a.svg")
        self.assertIn(b'width="90mm" height="60mm"', self.read("a.svg"))
        picture = read_png(self.output("rsvg-convert -w 90 a.svg"))
        self.assertEqual((picture.at(2, 2)[3], picture.at(45, 30)[3]), (0, 255))

    def test_a_large_embedded_picture_opens(self):
        self.output("hanga cube.obj --size 3300x2200 --inks none --fibre 5 --noise 3 -o a.svg")
        self.assertGreater(len(self.read("a.svg")), 12e6)
        found = without_alpha(read_png(self.output("rsvg-convert -w 120 a.svg")))
        self.assertLess(mean_difference(found, read_png(self.output("hanga cube.obj --size 120x80 -o -"))), 8)


@unittest.skipUnless(shutil.which("qpdf") and shutil.which("gs"), "needs qpdf and Ghostscript")
class Pdf(Printed):
    def write_pdf(self, options):
        """Returns the page's size in millimetres."""
        result = self.attempt(f"hanga {options} -o a.pdf")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.output("qpdf --check a.pdf")
        box = re.search(rb"/MediaBox \[0 0 (\S+) (\S+)\]", self.read("a.pdf"))
        return [round(float(side) / 72 * 25.4, 1) for side in box.groups()]

    def test_each_block_is_a_separation_like_its_plate(self):
        for scene in ("landscape.scene --inks 5", "boxes.scene --inks 'indigo,a (b)=#e03020,gamboge'"):
            options = f"{EXAMPLES}/{scene} --page 5x3in --dpi 72 --title Bay"
            self.assertEqual(self.write_pdf(options), [127, 76.2])
            entries, _ = self.plates(f"{options} --plate-marks none --trap 0")
            self.assertEqual(self.read("a.pdf").count(b"/Separation"), len(entries))
            self.output("rm -f *.tif; gs -q -sDEVICE=tiffsep -r432 -o a.tif a.pdf")
            for entry in entries:
                (path,) = [path for path in self.folder.glob("*.tif") if path.name.startswith(f"a({entry['name'][:2]}")
                           and (path.name == f"a({entry['name']}).tif" or "(" in entry["name"])]
                path.rename(self.folder / "own.tif")
                found = read_png(self.output("ffmpeg -v error -i own.tif -vf scale=360:216:flags=area -c:v png "
                                             "-f image2pipe -"))
                self.assertLess(mean_difference(found, entry["plate"]), 7, entry["name"])

    def test_line_drawings_plots_and_paintings(self):
        bridge = f"{EXAMPLES}/models/bridge.obj"
        for options in (f"{bridge} --style lines --hidden faint --seal H", f"{bridge} --style painterly",
                        f"{bridge} --style phong --transparent --strokes", f"{EXAMPLES}/origami/crane.opx"):
            self.assertEqual(self.write_pdf(f"{options} {SIZE}"), [95.2, 63.5])
            found = read_png(self.output("gs -q -sDEVICE=png16m -r768 -dDownScaleFactor=8 -o - a.pdf"))
            picture = read_png(self.output(f"hanga {options.replace('--transparent', '')} {SIZE} -o -"))
            self.assertLess(mean_difference(found, picture), 5, options)
            self.assertLess(min(found.pixels), 100)

        self.assertEqual(self.write_pdf("cube.obj --inks none --page a5 --size 80x45"), [210, 148])
        self.assertEqual(self.write_pdf(f"{bridge} --style sketch --page a5 --page-margin 20mm"), [210, 148])
        box = re.search(rb"HiResBoundingBox: (.*)", self.attempt("gs -q -sDEVICE=bbox -o - a.pdf").stderr)
        self.assert_close([float(side) / 72 * 25.4 for side in box[1].split()[::2]], [19.85, 190.15], 0.2)


if __name__ == "__main__":
    unittest.main()
