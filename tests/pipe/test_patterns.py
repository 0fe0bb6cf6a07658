"""oripa2mesh and mesh2fold: each format gives the model that its designer saw, and bad input gets its cause."""

import gzip
import json
import unittest
import xml.etree.ElementTree as ElementTree

from support import Case

# With y down: a 4 by 2 sheet, whose upper right corner is folded behind. No mirror image of it is the same.
BORDER = [(0, 0, 4, 0), (4, 0, 4, 2), (4, 2, 0, 2), (0, 2, 0, 0)]
LINES = [("B", *line) for line in BORDER] + [("M", 4, 1, 3, 0)]
FOLDED = {(0, 0): (0, 0), (4, -2): (4, -2), (0, -2): (0, -2), (4, -1): (4, -1), (3, 0): (3, 0), (4, 0): (3, -1)}
TYPES = {"aux": 0, "B": 1, "M": 2, "V": 3, "U": 4}
RECT = '<rect width="4" height="2" stroke="black"/>'
ORMAT = "# comment\nv 0 0 0 0\nv 3 0 3 0\nv 4 1 4 1\nv 4 2 4 2\nv 0 2 0 2\nv 4 0 3 1\nf 1 2 3 4 5\nf 2 6 3\n0 1\n2 0\n"

# Two flaps that lie on the middle of a strip, either one over the other.
STRIP = {
    "vertices_coords": [[x, y] for x in range(4) for y in (0, 1)],
    "faces_vertices": [[2, 4, 5, 3], [0, 2, 3, 1], [4, 6, 7, 5]],
    "edges_vertices": [[2, 3], [4, 5]],
    "edges_assignment": ["V", "V"],
}
CLOSED = [[x, y] for x in (2, 1, 2, 1) for y in (0, 1)]


def cp(lines):
    return "".join(f"{TYPES[kind]} {x0} {y0} {x1} {y1}\n" for kind, x0, y0, x1, y1 in lines)


def opx(lines, by_field):
    def setter(name, value):
        if by_field:
            return (
                f'<void class="oripa.OriLineProxy" method="getField"><string>{name}</string>'
                f'<void method="set"><object idref="a"/><double>{value}</double></void></void>'
            )
        return f'<void property="{name}"><double>{value}</double></void>'

    text = '<?xml version="1.0"?>\n<java><object class="oripa.DataSet"><void property="lines"><array>\n'
    for kind, *ends in lines:
        fields = zip(("type", "x0", "y0", "x1", "y1"), (TYPES[kind], *ends))
        text += '<void><object class="oripa.OriLineProxy">' + "".join(setter(*f) for f in fields if f[1])
        text += "</object></void>\n"
    return text + "</array></void></object></java>"


def ori(lines):
    colours = {"aux": "CYAN_3", "B": "BLACK_0", "M": "RED_1"}
    segments = [{"a": f"{a},{b}", "b": f"{c},{d}", "color": colours[kind]} for kind, a, b, c, d in lines]
    return json.dumps({"lineSegments": segments})


def fold(lines, place=lambda x, y: [x, -y]):
    return {
        "vertices_coords": [place(*point) for _, *ends in lines for point in (ends[:2], ends[2:])],
        "edges_vertices": [[2 * i, 2 * i + 1] for i in range(len(lines))],
        "edges_assignment": [line[0] for line in lines],
    }


def svg(body):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} viewBox="0 0 4 2">\n{body}</svg>'


def encoded(source):
    source = json.dumps(source) if isinstance(source, dict) else source
    return source.encode() if isinstance(source, str) else source


class Patterns(Case):
    def folded(self, source, options=""):
        return json.loads(self.output(f"oripa2mesh {options} | mesh2fold", encoded(source)))

    def report(self, source, options="--count"):
        return json.loads(self.output(f"oripa2mesh {options}", encoded(source)))

    def assert_corner_behind(self, source, options="", sign=1):
        model = self.folded(source, options)
        pairs = zip(model["file_frames"][0]["vertices_coords"], model["vertices_coords"])
        self.assertEqual(
            {tuple(round(x, 6) for x in point): tuple(round(x, 6) for x in place) for point, place in pairs},
            {(sign * x, y): (sign * u, v) for (x, y), (u, v) in FOLDED.items()},
        )
        self.assertEqual(model["faceOrders"], [[0, 1, -1]])
        creases = zip(model["edges_assignment"], model["edges_foldAngle"])
        self.assertEqual([crease for crease in creases if crease[0] != "B"], [("M", -180)])

    def test_every_format_gives_the_same_model(self):
        guided = LINES + [("aux", 0, 0, 4, 2)]
        sources = [cp(guided), opx(guided, False), opx(guided, True), ori(guided), ORMAT, json.dumps(fold(LINES))]
        sources.append(svg(RECT + '<line x1="4" y1="1" x2="3" y2="0" stroke="red"/>'))
        for source in sources:
            with self.subTest(source[:40]):
                self.assert_corner_behind(source)
                self.assert_corner_behind(source, "--mirror", -1)
                self.assert_corner_behind(gzip.compress(source.replace("\n", "\r\n").encode("utf-16")))

    def test_auxiliary_lines_can_be_kept_and_hinged(self):
        guided = LINES + [("aux", 1, 0, 1, 2), ("aux", 2, 0, 2, 1)]
        drawing = svg(RECT + '<path d="M4 1 3 0" stroke="red"/><path d="M1 0V2M2 0V1" stroke="cyan"/>')
        for source in (cp(guided), opx(guided, False), ori(guided), drawing):
            with self.subTest(source[:40]):
                self.assertEqual(self.report(source)["faces"], 2)
                model = self.folded(source, "--auxiliary | foldpose --hinge 0.5,-1:90 2>/dev/null")
                self.assertEqual(len(model["faces_vertices"]), 3)
                self.assert_close([max(z for _, _, z in model["vertices_coords"])], [1], 1e-3)
                creases = zip(model["edges_assignment"], model["edges_foldAngle"])
                self.assertEqual({(kind, round(angle)) for kind, angle in creases}, {("B", 0), ("M", -180), ("V", 90)})

    def test_hanga_knows_paper_by_its_content(self):
        self.write("corner.cp", cp(LINES))
        view = "--size 60x40 -o - --format png"
        picture = self.output(f"hanga corner.cp {view}")
        sources = ["# a note\r\n" + cp(LINES), opx(LINES, True), ori(LINES), json.dumps(fold(LINES))]
        sources += [svg(RECT + '<path d="M4 1 3 0" stroke="red"/>'), "# Created by ORIPA\n" + ORMAT]
        for source in (*sources, gzip.compress(sources[1].encode("utf-16"))):
            with self.subTest(source[:40]):
                self.write("corner", source)
                self.assertRegex(self.output(f"hanga corner {view} --explain"), b"^oripa2mesh ")
                self.assertRegex(self.output(f"hanga - {view} --explain", encoded(source)), b"^oripa2mesh ")
        self.assertEqual(self.output(f"hanga - {view} < corner.cp"), picture)
        self.assertEqual(self.output(f"(head -c 3; sleep 0.1; cat) < corner.cp | hanga - {view}"), picture)
        for model in ("v 0 0 0 1\n", "# Created by ORIPA\nv 0 0 0\n", '{"asset": {}}', "<COLLADA/>", "3 1 0\n", ""):
            self.assertRegex(self.output(f"hanga - {view} --explain", model.encode()), b"^model2mesh ")

    def test_rounding_makes_no_overlaps(self):
        """Four corners fold in to the middle, where they only touch. No inner vertex betrays the rounding."""
        ring = [1 + 1j, 1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j, 1]
        for turn in range(1, 9):
            points = [(point / 2 * 1j ** (turn / 10) + (turn + 2j) / 7) for point in ring]
            ends = [(round(point.real, 4), round(point.imag, 4)) for point in points]
            lines = [("B", *ends[i - 1], *ends[i]) for i in range(8)]
            lines += [("V", *ends[i - 2], *ends[i]) for i in range(1, 8, 2)]
            self.assertEqual(self.report(cp(lines)), {"faces": 5, "overlapping_pairs": 4, "states": "1"})

    def test_the_name_says_nothing_of_the_format(self):
        self.write("corner.svg", cp(LINES))
        self.assertEqual(self.output("oripa2mesh --report corner.svg"), b'{"faces": 2, "overlapping_pairs": 1}\n')
        self.assertEqual(json.loads(self.output("oripa2mesh corner.svg | mesh2fold"))["file_title"], "corner")

    def test_the_last_word_on_a_report_counts_however_it_is_spelt(self):
        self.write("corner.cp", cp(LINES))
        for options, start in (("--count=yes", b"{"), ("--report --no-report", b"\x89"), ("--no-count --count", b"{")):
            self.assertEqual(self.output(f"oripa2mesh corner.cp {options}")[:1], start, options)

    def test_svg_has_many_ways_to_draw_a_line(self):
        line = 'x1="4" y1="1" x2="3" y2="0"'
        for body in (
            '<g stroke="#e21"><polyline points="4,1 3,0"/></g>',
            '<path d="m2 0m2 1l-1e0-1" style="fill:none; stroke : rgb(90%, 10%, 0%)" stroke="blue"/>',
            '<path d="M4 1C4 1 3.5.5 3 0" stroke="hsl(350, 90%, 40%)"/>',
            '<path d="M4 1q-.5-.5-1-1" color="Crimson" stroke="currentColor"/>',
            f"<style>/* a */ line{{stroke:blue}} g > .m, .n {{stroke:#F00}} .m{{stroke:blue}}</style>"
            f'<g><line class="a m" {line}/></g>',
            '<g transform="translate(4) scale(2)">'
            '<line y2="-1" transform="matrix(.5 0 0 .5 0 .5),skewX(45)" stroke="red"/></g>',
            '<line x1="2" y1="1" x2="3" y2="2" transform="rotate(180 3 1)" stroke="red"/>',
            '<defs><line id="a" x1="1" y2="-1"/></defs><use x:href="#a" x="3" y="1" stroke="red"/>',
            '<symbol id="a" viewBox="0 0 9 9"><path d="M9 9 0 0"/></symbol>'
            '<use href="#a" x="3" width="1" height="1" stroke="red"/>',
            '<line x1="100%" y1="50%" x2="2.25pt" y2="0px" stroke="red"/>',
            f'<line {line} stroke="red"/><g display="none" stroke="blue"><path d="M1 0V2"/></g>'
            '<path d="M2 0V2" stroke="blue" visibility="hidden"/><path d="M0 1H4" stroke="blue" opacity="0"/>'
            '<path d="M0 0 4 2" stroke="cyan"/><circle cx="3" cy="2" r=".01" stroke="black"/>',
        ):
            with self.subTest(body):
                self.assert_corner_behind(svg(RECT + body))
        entity = '<!DOCTYPE svg [<!ENTITY fold "stroke:#FF0000;">]>'
        body = f'<path d="M0 0h4v2H0z" stroke="#231f20"/><line {line} style="&fold;"/>'
        self.assert_corner_behind(entity + svg(body))

    def test_round_paper(self):
        for border in ('<circle r="1" stroke="black"/>', '<path d="M1 0A1 1 0 11 0-1a1 1 0 011 1" stroke="black"/>'):
            model = self.folded(svg(border + '<path d="M-.6-.8.6.8" stroke="blue"/>'))
            self.assertEqual(len(model["faces_vertices"]), 2)
            radii = [abs(complex(*point)) for point in model["file_frames"][0]["vertices_coords"]]
            self.assert_close(radii, [1] * len(radii), 1e-3)

    def test_the_outline_is_the_border_if_none_is_drawn(self):
        self.assert_corner_behind(cp([("V", *line) for line in BORDER] + LINES[4:]))
        self.assert_corner_behind(cp([("V", *BORDER[0])] + LINES[1:]))
        self.assert_corner_behind(cp(LINES + [("B", *(3 * x - 1 for x in line)) for line in BORDER]))
        bare = [("M", 0, 0, 2, 2), ("M", 0, 2, 2, 0), ("V", 0, 1, 2, 1)]
        self.assertEqual(self.report(cp(bare))["faces"], 6)

    def test_green_is_judged_from_the_drawing(self):
        pleat = svg(RECT + '<path d="M1 0V2" stroke="lime"/>')
        self.assertEqual(self.report(pleat), {"faces": 2, "overlapping_pairs": 1, "states": "2"})
        self.assertEqual(self.report(pleat, "--report --green cut")["overlapping_pairs"], 0)
        slit = svg(RECT + '<path d="M0 1H2" stroke="green"/><path d="M1 0V1" stroke="red"/>')
        result = self.attempt("oripa2mesh | mesh2fold", slit.encode())
        self.assert_one_message(result.stderr, "green lines are taken as cuts")
        self.assertEqual(json.loads(result.stdout)["edges_assignment"].count("C"), 4)

    def test_fold_patterns_as_they_are_found(self):
        self.assert_corner_behind(fold(LINES, lambda x, y: [x, 7, y]))
        self.assert_corner_behind(fold(LINES, lambda x, y: [0, -y, -x]))
        self.assert_corner_behind(fold(LINES + [("F", 3, 0, 4, 1)]))
        self.assert_corner_behind(fold(LINES[:4] + [("U", 4, 1, 3, 0)]) | {"edges_foldAngles": [0, 0, 0, 0, -180]})

        self.assertEqual(self.folded(STRIP)["faces_vertices"], STRIP["faces_vertices"])
        clockwise = STRIP | {"faces_vertices": [[a, d, c, b] for a, b, c, d in STRIP["faces_vertices"]]}
        self.assertEqual(self.folded(clockwise), self.folded(STRIP))
        self.assertEqual(self.report({key: STRIP[key] for key in ("vertices_coords", "faces_vertices")})["states"], "6")

    def test_a_folded_form_is_unfolded_to_find_its_sheet(self):
        for coordinates in (CLOSED, [[x, 0, y] for x, y in CLOSED]):
            model = self.folded(STRIP | {"vertices_coords": coordinates, "faceOrders": [[1, 2, 1]]})
            sheet = model["file_frames"][0]["vertices_coords"]
            self.assert_close([abs(complex(*point) - complex(*sheet[0])) for point in sheet[::2]], range(4))
            self.assertEqual(model["faceOrders"], [[0, 1, 1], [0, 2, 1], [1, 2, 1]])

    def test_states_are_the_frames_that_inherit_a_shape(self):
        form = {"frame_parent": 0, "frame_inherit": True, "vertices_coords": CLOSED}
        states = [{"frame_parent": 1, "frame_inherit": True, "faceOrders": [[1, 2, side]]} for side in (1, -1)]
        source = STRIP | {"frame_classes": ["creasePattern"], "file_frames": [form, *states]}
        self.assertEqual(self.report(source)["states"], "2")
        for state, side in enumerate((1, -1)):
            model = self.folded(source, f"--state {state}")
            self.assertIn([1, 2, side], model["faceOrders"])
            self.assertEqual(model["file_frames"][0]["vertices_coords"], STRIP["vertices_coords"])
        self.refused("oripa2mesh --state 2 -o a.hgs", "holds 2 folded states", encoded(source))

    def test_mesh2fold_round_trips_and_measures_angles(self):
        upright = [[1, 0, 1], [1, 1, 1], [1, 0, 0], [1, 1, 0], [2, 0, 0], [2, 1, 0], [2, 0, -1], [2, 1, -1]]
        posed = STRIP | {"vertices_coords": upright, "edges_assignment": ["V", "M"]}
        for source, angles in ((STRIP, [180, 180]), (posed, [-90, 90])):
            model = self.folded(source)
            self.assertEqual(sorted(angle for angle in model["edges_foldAngle"] if angle), angles)
            self.assertEqual(self.folded(model), model)
            framed = self.output("oripa2mesh | meshview --turntable 2 | mesh2fold", encoded(source))
            self.assertEqual(json.loads(framed), model)
        self.refused("model2mesh cube.obj | mesh2fold -o a.fold", "no folded paper.*oripa2mesh")

    def test_faults_are_named_in_the_files_own_terms(self):
        cross = LINES[:4] + [("M", 0, 1, 4, 1), ("M", 3, 0, 3, 2)]
        self.refused("oripa2mesh --report", r"Maekawa.* at \(3, 1\)", encoded(cp(cross)))
        loose = LINES[:4] + [("V", 1, 0, 1, 1)]
        self.refused("oripa2mesh --report", r"ends in the middle.* at vertex 9 \(1, -1\)", encoded(fold(loose)))
        many = LINES[:4] + [("V", x / 2, 0, x / 2, 1) for x in range(1, 8)]
        self.refused("oripa2mesh --report", r"\) and 2 more", encoded(cp(many)))
        gap = [("B", 0, 0, 1, 0), ("B", 2, 0, 4, 0)] + LINES[1:]
        self.refused("oripa2mesh --report", r"border has a gap: at \([12], 0\), \([12], 0\);", encoded(cp(gap)))

        result = self.attempt("oripa2mesh --faults faults.svg -o a.hgs", encoded(cp(LINES[:4] + [("V", 1, 0, 1, 0.5)])))
        self.assertEqual((result.returncode, self.files()), (1, ["cube.obj", "faults.svg"]))
        mark = ElementTree.fromstring(self.read("faults.svg")).find("{*}circle")
        self.assert_close([float(mark.get("cx")), float(mark.get("cy"))], [40 + 200, 40 + 100])

    def test_bad_input_gets_its_place_and_cause(self):
        laughs = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
        for source, pattern in (
            ("", "is empty"),
            ("\nhello", ":2: is neither"),
            ("1 0 0 1 0\n1 0 0 x 1\n", ":2: 'x' is not a finite number"),
            ("1 0 0 0 0\n", "no length"),
            ("2 0 0 1 0\n", "enclose no paper|border has a gap"),
            (cp([("aux", 0, 0, 1, 1)]), "auxiliary lines do not count"),
            (ORMAT.replace("f 2 6 3", "f 2 7 3"), ":9: there is no vertex 7"),
            (ORMAT.replace("\n2 0\n", "\n1 0\n"), "each of faces 1 and 2 over the other"),
            (ORMAT[:-4], "has 1 rows"),
            (opx(LINES, False)[:-30], "not valid XML"),
            (opx(LINES, True).replace(">3<", ">NaN<"), ":7: x1 must be a number.*'NaN'"),
            (opx(LINES, True).replace(">3<", ">3,0<"), ":7: x1 .*no comma, but is '3,0'"),
            (ori(LINES).replace("4,1", "4"), r"lineSegments\[4\]"),
            ('{"a": 1,\n}', ":2: is not valid JSON"),
            ("{}", "neither FOLD's"),
            (STRIP | {"edges_vertices": [[2, 3], [4, 8]]}, r"edges_vertices\[1\]"),
            (STRIP | {"edges_assignment": ["V"]}, "has 1 entries"),
            (STRIP | {"vertices_coords": CLOSED, "faceOrders": [[0, 3, 1]]}, r"faceOrders\[0\]"),
            (STRIP | {"file_frames": [{"frame_parent": 1, "frame_inherit": True}]}, "in a circle"),
            ("<html/>", "XML of <html>"),
            (svg(""), "no stroked lines"),
            (svg('<path d="M0 0L1" stroke="red"/>'), ":2: .*from 'L1' on"),
            (svg('<path d="M0 0Q1 1 2 0" stroke="red"/>'), "crease on line 2 is curved.*--folded"),
            (svg('<path d="M0 0H1" stroke="url(#a)"/>'), "not a plain colour"),
            (svg('<g transform="spin(3)"/>'), "transform 'spin"),
            (svg('<g id="a"><use href="#a"/></g>'), "repeats itself"),
            (f'<!DOCTYPE svg [<!ENTITY e0 "ha">{laughs}]>' + svg("<text>&e12;</text>"), "amplification"),
        ):
            with self.subTest(pattern):
                self.refused("oripa2mesh -o a.hgs", pattern, encoded(source))
        self.refused("oripa2mesh --state x -o a.hgs", "not a whole number", status=2)


if __name__ == "__main__":
    unittest.main()
