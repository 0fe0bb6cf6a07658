"""Style creases: the pattern itself, in colours, dashes and plot layers."""

import json
import math
import shutil
import unittest
from xml.etree import ElementTree

import hgs
from pictures import SVG, read_png
from support import ROOT, Case

LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
COLOURS = {"B": "#000000", "M": "#ff0000", "V": "#0000ff", "F": "#a0a0a0", "U": "#ff00ff", "C": "#00b000"}
NAMES = {"B": "border", "M": "mountain", "V": "valley", "F": "flat", "U": "unassigned", "C": "cut"}

# At this size a unit of a sheet that is 10 high is 50 pixels, and its origin is at (50, 550).
VIEW = "--style creases --size 600x600 --fill 0.833333333333"
Point = tuple[float, float]


def strips(kinds: str, angles: list[float] | None = None) -> str:
    """A square of side 10, with an upright line of each kind at x = 1, 2 and so on."""
    xs = [*range(len(kinds) + 1), 10]
    count = len(xs)
    edges = [[i, count + i] for i in range(count)]
    edges += [[i + up, i + up + 1] for i in range(count - 1) for up in (0, count)]
    fold = {
        "vertices_coords": [[x, y] for y in (0, 10) for x in xs],
        "faces_vertices": [[i, i + 1, count + i + 1, count + i] for i in range(count - 1)],
        "edges_vertices": edges,
        "edges_assignment": list(f"B{kinds}".ljust(len(edges), "B")),
    }
    return json.dumps(fold | ({"edges_foldAngle": [0, *angles] + [0] * (2 * count - 1)} if angles else {}))


def layers(svg: bytes) -> dict[str, list[ElementTree.Element]]:
    return {group.attrib[LABEL]: list(group) for group in ElementTree.fromstring(svg).iter(SVG + "g")}


def ends(line: ElementTree.Element) -> list[Point]:
    """On the sheet, the lower first."""
    points = [(float(line.attrib[f"x{i}"]), float(line.attrib[f"y{i}"])) for i in (1, 2)]
    return sorted((round((x - 50) / 50, 3), round((550 - y) / 50, 3)) for x, y in points)


def edges_of(fold: bytes) -> list[tuple[str, list[Point]]]:
    """Those of the pattern that mesh2fold writes, scaled into the unit square."""
    sheet = json.loads(fold)["file_frames"][0]
    xs, ys = zip(*sheet["vertices_coords"])
    side = max(xs) - min(xs)
    points = [(round((x - min(xs)) / side + 1e-5, 3), round((y - min(ys)) / side + 1e-5, 3)) for x, y in zip(xs, ys)]
    edges = zip(sheet["edges_assignment"], sheet["edges_vertices"])
    return sorted((kind, sorted([points[a], points[b]])) for kind, (a, b) in edges)


class Creases(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("all.fold", strips("MVFUJC"))
        shutil.copy(ROOT / "examples/origami/crane.opx", self.folder)

    def svg(self, options: str) -> dict[str, list[ElementTree.Element]]:
        return layers(self.output(f"hanga {options} {VIEW} --format svg -o -"))

    def test_each_kind_is_drawn_once_in_its_colour_and_a_join_never(self) -> None:
        drawn = self.svg("all.fold")
        self.assertCountEqual(drawn, NAMES.values())
        for kind, x in zip("MVFUC", (1, 2, 3, 4, 6)):
            lines = drawn[NAMES[kind]]
            self.assertEqual([(line.get("stroke"), ends(line)) for line in lines], [(COLOURS[kind], [(x, 0), (x, 10)])])
        self.assertAlmostEqual(sum(math.dist(*ends(line)) for line in drawn["border"]), 40)

    def test_png_has_the_same_lines_on_both_back_ends(self) -> None:
        backends = ["cpu"] + ["gl"] * (self.attempt("hanga cube.obj --backend gl --size 9x9 -o gl.png").returncode == 0)
        for backend in backends:
            self.output(f"hanga all.fold {VIEW} --stroke-width 9 --backend {backend} -o all.png")
            picture = read_png(self.read("all.png"))
            seen = ["#" + bytes(picture.at(50 + 50 * x, 300)).hex() for x in range(7)]
            self.assertEqual(seen, [COLOURS.get(kind, "#ffffff") for kind in "BMVFUJC"], backend)

    def test_blocks_are_cut_for_the_colours_that_are_used(self) -> None:
        self.write("two.fold", strips("MV"))
        picture = read_png(self.output(f"hanga two.fold {VIEW} --stroke-width 9 --inks 2 --format png -o -"))
        self.assert_close([*picture.at(100, 300), *picture.at(150, 300)], [255, 0, 0, 0, 0, 255], 30)

    def test_svg_reads_back_as_the_same_pattern(self) -> None:
        for name in ("crane.opx", "medal.ori", "tessellation.svg"):
            with self.subTest(name):
                path = ROOT / "examples/origami" / name
                self.output(f"hanga {path} --style creases -o back.svg")
                folds = [self.output(f"oripa2mesh {file} | mesh2fold") for file in (path, "back.svg")]
                self.assertEqual(*map(edges_of, folds))

    def test_a_pattern_that_cannot_fold_is_drawn_alone_and_in_a_scene(self) -> None:
        self.write("bad.cp", "1 0 0 10 0\n1 10 0 10 10\n1 10 10 0 10\n1 0 10 0 0\n2 0 0 4 3\n2 4 3 10 0\n3 4 3 4 10\n")
        self.write("bad.scene", "[model]\nfile = bad.cp\nrotate = 30,40,0\nopen = 10\n[camera]\neye = 3,4,5\n")
        self.assertEqual(self.attempt("hanga bad.cp -o bad.png").returncode, 1)
        for name in ("bad.cp", "bad.scene"):
            self.assertEqual([ends(line) for line in self.svg(name)["valley"]], [[(4, 0), (4, 7)]], name)

    def test_a_posed_stream_gives_the_same_pattern(self) -> None:
        drawn = "meshview --size 60x60 --azimuth 70 | faceid | bokashi"
        self.attempt(f"oripa2mesh crane.opx | foldpose --open 20 | {drawn} -o posed.hgs")
        pictures = [self.output(f"hanga {name} {VIEW} --format png -o -") for name in ("crane.opx", "posed.hgs")]
        self.assertEqual(*pictures)

    def test_from_behind_a_mountain_is_a_valley(self) -> None:
        self.assertEqual([ends(line) for line in self.svg("all.fold --azimuth 180")["valley"]], [[(9, 0), (9, 10)]])

    def test_the_angle_is_the_opacity(self) -> None:
        self.write("angled.fold", strips("MVVM", [-90, 45, 1.8, -180]))
        drawn = self.svg("angled.fold")
        opacities = {ends(line)[0][0]: float(line.get("opacity", 1)) for line in drawn["mountain"] + drawn["valley"]}
        self.assertEqual(opacities, {1: 0.5, 2: 0.25, 3: 0.01, 4: 1})

        self.output(f"hanga angled.fold {VIEW} -o back.svg")
        sheet = json.loads(self.output("oripa2mesh back.svg | mesh2fold"))["file_frames"][0]
        self.assert_close(sorted(filter(None, sheet["edges_foldAngle"])), [-180, -90, 1.8, 45], 1e-3)

        picture = read_png(self.output(f"hanga angled.fold {VIEW} --stroke-width 9 --format png -o -"))
        self.assert_close([picture.at(50 + 50 * x, 300)[1] for x in (1, 2, 3, 4)], [127, 191, 191, 0], 1)

    def test_valleys_are_dashed_and_mountains_dash_and_dot(self) -> None:
        drawn = self.svg("all.fold --notation dashes")
        self.assertEqual({line.get("stroke") for lines in drawn.values() for line in lines}, {"#000000"})
        lengths = {name: [math.dist(*ends(line)) for line in sorted(lines, key=ends)] for name, lines in drawn.items()}
        valley, mountain = lengths["valley"], lengths["mountain"]
        self.assertGreater(min(len(valley), len(mountain)), 20)
        self.assert_close(valley, valley[:1] * len(valley), 0.002)
        self.assertGreater(min(mountain[::2]), 10 * max(mountain[1::2]))
        self.assertLess(max(lengths["unassigned"]), valley[0] / 10)
        self.assertEqual((lengths["flat"], lengths["cut"]), ([10], [10]))
        self.assertEqual({line.get("stroke") for line in self.svg("all.fold --notation both")["valley"]}, {"#0000ff"})

    def test_a_crease_shorter_than_a_dash_still_shows_its_kind(self) -> None:
        drawn = self.svg("all.fold --notation dashes --dash 1000")
        self.assertEqual((len(drawn["valley"]), len(drawn["mountain"])), (2, 3))

    def test_a_straight_crease_is_one_stroke_through_its_vertices(self) -> None:
        grid = [f"{kind} 0 {i} 3 {i}\n{kind} {i} 0 {i} 3\n" for i, kind in enumerate((1, 2, 2, 1))]
        self.write("grid.cp", "".join(grid))
        strokes = hgs.only(self.output("oripa2mesh grid.cp --folded 0 | meshview --open-sheets | meshcreases"), "STRK")
        offsets = strokes.values("point_offsets")
        self.assertEqual(sorted(end - start for start, end in zip(offsets, offsets[1:])), [4, 4, 4, 4, 13])

    def test_a_plot_has_a_layer_for_each_kind_at_true_scale(self) -> None:
        for options in ("", "--notation dashes", "--layers kind"):
            result = self.attempt(f"hanga all.fold --style creases --page a4 --page-scale 1cm {options} -o plot.svg")
            self.assertCountEqual([label.split()[1] for label in layers(self.read("plot.svg"))], NAMES.values())
            ink = float(result.stderr.split()[2])
            self.assertTrue(700 < ink < 820 if "dashes" in options else ink == 900, ink)

    @unittest.skipUnless(shutil.which("gs"), "needs Ghostscript")
    def test_pdf_has_the_colours(self) -> None:
        self.output(f"hanga all.fold {VIEW} --stroke-width 9 -o all.pdf")
        picture = read_png(self.output("gs -q -sDEVICE=png16m -r96 -o - all.pdf"))
        self.assertEqual([picture.at(x, 300) for x in (100, 150, 300)], [(255, 0, 0), (0, 0, 255), (255, 255, 255)])

    def test_sheets_stand_side_by_side_and_other_models_are_told_of(self) -> None:
        result = self.attempt("hanga all.fold cube.obj crane.opx --style creases -o two.svg")
        self.assert_one_message(result.stderr, "not paper .* left out")
        border = [end for line in layers(self.read("two.svg"))["border"] for end in ends(line)]
        middle = (960 - 50) / 50
        heights = [[y for x, y in border if (x < middle) == is_left] for is_left in (True, False)]
        self.assert_close(*([min(side), max(side)] for side in heights), 0.002)
        self.assertGreater(min(abs(x - middle) for x, _ in border), 0.5)

    def test_slips_are_told(self) -> None:
        self.refused("hanga cube.obj --style creases -o a.png", "no paper.*--style lines")
        for options in ("--style creases --open 10", "--style creases --folded 50", "--notation dashes"):
            result = self.attempt(f"hanga crane.opx {options} --size 60x60 -o a.png")
            self.assert_one_message(result.stderr, "no effect")

    def test_an_opacity_out_of_range_is_refused(self) -> None:
        self.write("angled.fold", strips("M", [-90]))
        chunks = hgs.decode(self.output("oripa2mesh angled.fold | meshview --open-sheets | meshcreases"))
        bad = [c.changed(opacity=[math.nan] * len(c.values("kinds"))) if c.tag == "STRK" else c for c in chunks]
        self.refused("strips2svg -o a.svg", "opacity is not from 0 to 1", hgs.encode(bad))


if __name__ == "__main__":
    unittest.main()
