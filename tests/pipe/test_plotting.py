"""Pages for pen plotters, read back from their SVG."""

import math
import random
import re
import unittest
from xml.etree import ElementTree

import square
from hgs import f32, make, u8, u32
from pictures import SVG, svg_paths
from support import VIEW, Case

INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
SILHOUETTE, CREASE = 1, 2
FRONT = "--eye 0,0,9 --target 0,0,0 --ortho 4"
TWO_CUBES = """
[model left]
file = cube.obj
translate = -2, 0, 0
stroke-ink = #ff0000
pen-width = 0.5mm
[model right <&>]
file = cube.obj
translate = 2, 0, 0
"""


def stream_of(*strokes):
    """The square's picture of 32 by 24 pixels, with other strokes: lists of (x, y), or of (x, y, kinds)."""
    points = [point for stroke in strokes for point in stroke]
    offsets = [0]
    for stroke in strokes:
        offsets.append(offsets[-1] + len(stroke))
    chunk = make(
        "STRK",
        object=u32(*[0] * len(strokes)),
        point_offsets=u32(*offsets),
        points=f32(*(value for point in points for value in (*point[:2], -2)), columns=3),
        kinds=u8(*((*point, CREASE)[2] for point in points)),
    )
    return square.stream(chunk, without="COLR")


def ink(paths):
    return sum(math.dist(a, b) for path in paths for a, b in zip(path, path[1:]))


def travel(paths):
    return sum(math.dist(a[-1], b[0]) for a, b in zip(paths, paths[1:]))


def box(svg):
    xs, ys = zip(*(point for path in svg_paths(svg) for point in path))
    return min(xs), min(ys), max(xs), max(ys)


def sheet(svg):
    return tuple(ElementTree.fromstring(svg).attrib[name] for name in ("width", "height", "viewBox"))


def layers(svg):
    return {group.attrib[INKSCAPE + "label"]: group for group in ElementTree.fromstring(svg)}


def ink_by_layer(svg):
    return {label: round(ink(svg_paths(ElementTree.tostring(group))), 2) for label, group in layers(svg).items()}


class Plotting(Case):
    def plot(self, command, data=b"", unit=1.0):
        """The SVG of a command whose report is true of it. `unit` is the file's, in millimetres."""
        result = self.attempt(command + " -o plot.svg", data)
        report = r"strips2svg: ink (\S+) mm, travel (\S+) mm \(unsorted (\S+) mm\), pen lifts (\d+)\n"
        match = re.fullmatch(report, result.stderr.decode())
        self.assertTrue(match and result.returncode == 0, result.stderr)
        said_ink, said_travel, self.unsorted, lifts = map(float, match.groups())
        paths = svg_paths(self.read("plot.svg"))
        self.assert_close([said_ink, said_travel, lifts], [unit * ink(paths), unit * travel(paths), len(paths)], 0.051)
        return self.read("plot.svg")


class Pages(Plotting):
    def test_a_page_holds_only_layers_of_plain_paths(self):
        for style in ("auto", "ukiyoe"):
            svg = self.plot(f"hanga cube.obj {FRONT} --style {style} --page A4")
            self.assertEqual(sheet(svg), ("210mm", "297mm", "0 0 210 297"))
            self.assert_close(box(svg), (10, 53.5, 200, 243.5), 0.002)
            (layer,) = layers(svg).values()
            self.assertEqual((layer.attrib[INKSCAPE + "groupmode"], layer.attrib["fill"]), ("layer", "none"))
            self.assertEqual([(path.tag, list(path.attrib)) for path in layer], [(SVG + "path", ["d"])])
            self.assertNotRegex(svg.decode(), "transform|clip|image")
        self.assertNotIn(b"bokashi", self.output("hanga cube.obj --page a4 -o plot.svg --explain"))

    def test_sizes_orientations_and_margins(self):
        wide = stream_of([(4, 4), (24, 4), (24, 14), (4, 14), (4, 4)])
        for options, size, expected in (
            ("--page a5", (210, 148), (10, 26.5, 200, 121.5)),
            ("--page a5 --orientation portrait", (148, 210), (10, 73, 138, 137)),
            ("--page letter --page-margin 1in", (279.4, 215.9), (25.4, 50.8, 254, 165.1)),
            ("--page 10x20cm --page-margin 0", (100, 200), (0, 75, 100, 125)),
            ("--page 10x20cm --orientation landscape --page-margin 30,10mm", (200, 100), (60, 30, 140, 70)),
            ("--page 100x100mm --page-margin 0,10,20,30mm", (100, 100), (30, 25, 90, 55)),
            ("--page 340x260mm --framing camera", (340, 260), (50, 50, 250, 150)),
        ):
            with self.subTest(options):
                svg = self.plot(f"strips2svg {options}", wide)
                self.assertEqual(sheet(svg), (f"{size[0]}mm", f"{size[1]}mm", f"0 0 {size[0]} {size[1]}"))
                self.assert_close(box(svg), expected)
                self.assertEqual([len(path) for path in svg_paths(svg)], [5])

    def test_a_true_scale_holds_and_is_cut_at_the_margins(self):
        self.assert_close(box(self.plot(f"hanga cube.obj {FRONT} --page a4 --page-scale 2cm")), (85, 128.5, 125, 168.5))
        result = self.attempt(f"hanga cube.obj {FRONT} --page a4 --page-scale 100mm -o big.svg")
        self.assertRegex(result.stderr.decode(), "200.0 x 200.0 mm, and is cut")
        lines = sorted(map(sorted, svg_paths(self.read("big.svg"))))
        self.assertEqual(lines, [[(10, 48.5), (200, 48.5)], [(10, 248.5), (200, 248.5)]])

    def test_an_animation_keeps_the_cameras_framing(self):
        result = self.attempt(f"hanga cube.obj {FRONT} --size 90x90 --turntable 8 --page 12x12cm -o f%d.svg")
        self.assertEqual(re.findall(r"frame (\d): ink", result.stderr.decode()), list("01234567"))
        self.assert_close(box(self.read("f0.svg")), (35, 35, 85, 85), 0.002)
        self.assert_close(box(self.read("f1.svg")), (60 - 25 * 2**0.5, 35, 60 + 25 * 2**0.5, 85), 0.002)

    def test_nothing_to_draw_is_a_blank_page(self):
        self.assertEqual(layers(self.plot("strips2svg --page a6", stream_of([(40, 4), (50, 4)]))), {})

    def test_a_scene_sets_the_page_and_the_command_line_overrules_it(self):
        self.write("page.scene", "[scene]\npage = a6\npage-margin = 2.5mm\n")
        self.assert_close(box(self.plot(f"hanga cube.obj page.scene {FRONT}")), (2.5, 24, 102.5, 124), 0.002)
        self.output(f"hanga cube.obj page.scene {VIEW} --page none -o print.svg")
        self.assertIn(b"<image", self.read("print.svg"))

    def test_bad_usage_is_refused_before_the_model_is_read(self):
        for options, pattern in (
            ("--page a7", "not a page size.*a0 to a6"),
            ("--page 210x297", "not a page size"),
            ("--page 9x12ft", "not a page size"),
            ("--page 0x297mm", "out of range"),
            ("--page 1e308x1e308in", "out of range"),
            ("--page a4 --page-margin 10", "mm, cm or in"),
            ("--page a4 --page-margin=-1mm", "out of range"),
            ("--page a4 --page-margin 105mm", "no room.*--page-margin"),
            ("--page 15x15mm", "no room"),
            ("--page-scale 1mm", "--page-scale needs a page"),
            ("--page a4 --style sobel", "a pen cannot plot"),
            ("--simplify 1px", "not a length"),
        ):
            with self.subTest(options):
                self.refused(f"hanga missing.obj {options} -o plot.svg", f"^hanga: .*{pattern}", status=2)
        self.refused("strips2svg --page a6 --page-margin 3in -o plot.svg", "no room", square.stream(), status=2)
        self.refused("hanga cube.obj --page a4 --page-scale 1mm -o plot.svg", "add --parallel", status=2)


class Layers(Plotting):
    def test_a_layer_for_each_pen_or_object(self):
        self.write("two.scene", TWO_CUBES)
        pens = layers(self.plot(f"hanga two.scene {FRONT} --page a4"))
        self.assertEqual(
            [(label, group.attrib["stroke"], group.attrib["stroke-width"]) for label, group in pens.items()],
            [("1 pen #ff0000 0.5mm", "#ff0000", "0.5"), ("2 pen #000000 0.3mm", "#000000", "0.3")],
        )
        svg = self.plot(f"hanga two.scene {FRONT} --page a4 --page-scale 1cm --layers object")
        self.assertEqual(ink_by_layer(svg), {"1 left": 80, "2 right <&>": 80})

    def test_hidden_lines_are_real_dashes_or_get_a_paler_pen(self):
        """Seen along its diagonal, each edge of the cube is sqrt(2/3) as long. Nine show, and three are hidden."""
        command = "hanga cube.obj --eye 5,5,5 --target 0,0,0 --ortho 4 --page a4 --page-scale 2cm"
        edge = 40 * math.sqrt(2 / 3)
        faint = ink_by_layer(self.plot(f"{command} --hidden faint --faintness 0.6"))
        self.assertEqual(list(faint), ["1 pen #000000 0.3mm", "2 pen #999999 0.3mm"])
        self.assert_close(faint.values(), [9 * edge, 3 * edge], 0.1)

        svg = self.plot(f"{command} --hidden dashed --dash 10 --dash-gap 10 --layers kind")
        self.assertNotIn(b"dasharray", svg)
        self.assertAlmostEqual(ink_by_layer(svg)["7 hidden"], 1.5 * edge, delta=0.1 * edge)

    def test_a_stroke_is_split_where_its_kind_changes(self):
        stroke = [(2, 2, SILHOUETTE), (6, 2, SILHOUETTE | CREASE), (6, 5, CREASE), (16, 5, 0)]
        svg = self.plot("strips2svg --layers kind", stream_of(stroke), unit=25.4 / 96)
        self.assertEqual(sheet(svg), ("32", "24", "0 0 32 24"))
        self.assertEqual(ink_by_layer(svg), {"1 silhouette": 4, "2 crease": 3, "8 other": 10})


class Paths(Plotting):
    TENFOLD = "strips2svg --page 320x240mm --page-margin 0 --framing camera"

    def test_no_stretch_is_drawn_twice_across_layers(self):
        data = stream_of([(2, 2, SILHOUETTE), (12, 2, SILHOUETTE)], [(15, 2), (9, 2)], [(3, 2.005), (5, 2.005)])
        svg = self.plot(f"{self.TENFOLD} --layers kind", data)
        self.assertEqual(ink_by_layer(svg), {"1 silhouette": 100, "2 crease": 30})
        self.assertEqual(list(map(sorted, svg_paths(self.plot(self.TENFOLD, data)))), [[(20, 20), (150, 20)]])

    def test_merging_and_simplifying_keep_to_their_tolerances(self):
        data = stream_of([(2, 2), (6, 2.1), (10, 2)], [(20, 2), (10.1, 2)])
        for options, counts in (
            ("", [2, 3]),
            ("--merge 0.99mm --simplify 0.99mm", [2, 3]),
            ("--simplify 1.01mm", [2, 2]),
            ("--merge 1.01mm --simplify 1.01mm", [2]),
        ):
            self.assertEqual(sorted(map(len, svg_paths(self.plot(f"{self.TENFOLD} {options}", data)))), counts, options)

    def test_a_cube_takes_two_paths(self):
        """Of the seven corners that show, four have three edges."""
        self.assertEqual(len(svg_paths(self.plot(f"hanga cube.obj {VIEW} --page a4"))), 2)

    def test_sorting_changes_only_the_travel(self):
        dashes = [[(x, y), (x + 0.5, y)] for x in range(1, 31) for y in range(1, 21)]
        random.Random(1).shuffle(dashes)
        unsorted = svg_paths(self.plot(f"{self.TENFOLD} --no-sort", stream_of(*dashes)))
        self.assertEqual(unsorted, [[(10 * x, 10 * y) for x, y in dash] for dash in dashes])

        svg = self.plot(self.TENFOLD, stream_of(*dashes))
        self.assertAlmostEqual(self.unsorted, travel(unsorted), delta=0.051)
        self.assertEqual(sorted(map(sorted, svg_paths(svg))), sorted(unsorted))
        self.assertLess(travel(svg_paths(svg)), 1.05 * (20 * 29 * 5 + 19 * 10))  # row by row, to and fro
        self.assertEqual(self.plot(self.TENFOLD, stream_of(*dashes)), svg)

    def test_lines_end_at_the_pictures_rim(self):
        data = stream_of([(20, 4), (28, 4), (36, 8), (28, 12), (20, 12), (20, 4)], [(-2, 2), (2, 2), (2, -2), (6, 2)])
        opened_loop = [(32, 10), (28, 12), (20, 12), (20, 4), (28, 4), (32, 6)]
        expected = [opened_loop, [(0, 2), (2, 2), (2, 0)], [(4, 0), (6, 2)]]
        self.assertEqual(svg_paths(self.output("strips2svg --centre-lines", data)), expected)
        plotted = svg_paths(self.plot("strips2svg --plot", data, unit=25.4 / 96))
        self.assertEqual(sorted(map(sorted, plotted)), sorted(map(sorted, expected)))


if __name__ == "__main__":
    unittest.main()
