"""Each tool by itself, on the stored stream that square.py describes."""

import base64
import json
import math
import unittest

import hgs
import square
from hgs import NONE
from pictures import read_png, svg_paths
from square import BY_TAG, GROUND, HEIGHT, WIDTH
from support import Case, obj_text

TOOLS = """graftalplace graftaldraw meshcreases meshxray mesh2obj
hanga model2mesh meshscene meshround foldpose meshview faceid refimg edgetrace linkstrokes bokashi
bezier2mesh oripa2mesh mesh2fold meshshade painterly bufedges strips2png strips2svg buf2png hangainfo hanga2json json2hanga""".split()
EVEN_BRUSH = "--stroke-taper 0 --stroke-swell 0 --stroke-smoothing 0 --stroke-grain 0 --stroke-texture solid"
SQUARE_IDS = [[0 if square.face_at(x, y) == NONE else 300 for x in range(WIDTH)] for y in range(HEIGHT)]


def sides(corners: list[tuple[int, int, int]]) -> list[list[tuple[int, int, int]]]:
    return sorted(sorted([corners[a], corners[b]]) for a, b in square.SIDES)


def ends(chunk: hgs.Chunk) -> list[list[tuple[float, ...]]]:
    rounded = [tuple(round(value, 6) for value in row) for row in chunk.rows("ends")]
    return sorted(sorted([row[:3], row[3:]]) for row in rounded)


class Tools(Case):
    def test_stored_stream_is_as_described(self) -> None:
        self.assertEqual([chunk.unpacked() for chunk in hgs.decode(square.PATH.read_bytes())], square.CHUNKS)

    def test_model2mesh(self) -> None:
        self.write("sheet.obj", obj_text([square.CORNERS]))
        stream = self.output("model2mesh sheet.obj")
        self.assertEqual(hgs.only(stream, "HIST").values("command"), ["model2mesh", "sheet.obj"])
        self.assertEqual(hgs.only(stream, "OBJS").values("name"), ["sheet"])
        self.assertCountEqual(hgs.only(stream, "VERT").rows("positions"), square.CORNERS)
        self.assertEqual(hgs.only(stream, "MESH").values("polygon"), [0, 0])
        edges = hgs.only(stream, "EDGE")
        kinds = [(row[3] == NONE, flags) for row, flags in zip(edges.rows("ends_and_faces"), edges.values("flags"))]
        self.assertCountEqual(kinds, [(True, 0)] * 4 + [(False, 4)])

    def test_meshscene(self) -> None:
        self.write("square.hgs", square.stream())
        stream = self.output("meshscene", b"[model flag]\nfile = square.hgs\ntranslate = 10,0,0\n")
        self.assertEqual(hgs.only(stream, "OBJS").values("name"), ["flag"])
        self.assertEqual(hgs.only(stream, "VERT").rows("positions"), [(x + 10, y, z) for x, y, z in square.CORNERS])
        self.assertEqual(hgs.only(stream, "note"), BY_TAG["note"])
        self.assertEqual(hgs.frames(stream), [])

    def test_meshround(self) -> None:
        self.assertEqual(hgs.only(self.output("meshround --round never", square.stream()), "MESH"), BY_TAG["MESH"])
        stream = self.output("meshround --round always", square.stream())
        mesh, vertices = (hgs.every(stream, tag)[-1] for tag in ("MESH", "VERT"))
        self.assertGreater(len(mesh.rows("corners")), 2)
        self.assertEqual(set(mesh.values("polygon")), {299})
        self.assertEqual({z for _, _, z in vertices.rows("positions")}, {0})
        self.assertEqual([chunk.tag for chunk in hgs.frames(stream)[0]], ["FRAM", "VIEW", "wind"])

    def test_meshround_takes_its_mesh_back_when_the_scene_changes(self) -> None:
        def rounding(choice: str) -> hgs.Chunk:
            return hgs.make("SETS", object=hgs.u32(NONE), name=hgs.text("round"), value=hgs.text(choice))

        frame = [BY_TAG["FRAM"], BY_TAG["VIEW"], BY_TAG["FEND"]]
        chunks = [*square.SCENE, rounding("always"), *frame, rounding("never"), BY_TAG["VERT"], *frame, BY_TAG["DONE"]]
        stream = self.output("meshround | faceid", hgs.encode(chunks))
        self.assertEqual(hgs.every(stream, "MESH")[-1], BY_TAG["MESH"])

    def test_meshview(self) -> None:
        stream = self.output("meshview --turntable 4", hgs.encode([*square.SCENE, BY_TAG["DONE"]]))
        self.assertEqual(
            [c.values("number") + c.values("count") for c in hgs.every(stream, "FRAM")], [[n, 4] for n in range(4)]
        )
        for view, eye in zip(hgs.every(stream, "VIEW"), [(0, 0, 6), (6, 0, 0), (0, 0, -6), (-6, 0, 0)], strict=True):
            self.assert_close(view.values("eye"), eye)
            self.assertEqual(view.values("width") + view.values("height") + view.values("ortho"), [32, 24, 3])

    def test_faceid(self) -> None:
        faces = hgs.expand_runs(hgs.only(self.output("faceid", square.stream(without="FACE")), "FACE"), "run_face")
        for y in range(HEIGHT):
            for x in range(WIDTH):
                on_diagonal = x + y == 27 and 8 <= x < 24
                self.assertIn(faces[y][x], (0, 1) if on_diagonal else (square.face_at(x, y),), (x, y))

    def test_refimg(self) -> None:
        stream = self.output("refimg", square.stream(without="LINE REFI"))
        self.assertEqual(ends(hgs.only(stream, "LINE")), sides(square.CORNERS))
        image = hgs.expand_runs(hgs.only(stream, "REFI"), "run_edge")
        drawn = [(x + 0.5, y + 0.5) for y in range(HEIGHT) for x in range(WIDTH) if image[y][x] != NONE]
        self.assertEqual({max(abs(x - 16), abs(y - 12)) for x, y in drawn} - {7.5, 8.5}, set())
        self.assertGreaterEqual(len(drawn), 60)

    def test_edgetrace(self) -> None:
        segments = hgs.only(self.output("edgetrace", square.stream(without="SEGM")), "SEGM")
        self.assertEqual(ends(segments), sides(square.ON_SCREEN))
        self.assertEqual(segments.values("touches"), [3] * 4)

    def test_linkstrokes(self) -> None:
        loop = hgs.only(self.output("linkstrokes --link-angle 100", square.stream(without="STRK")), "STRK")
        self.assertEqual(loop, BY_TAG["STRK"])
        apart = hgs.only(self.output("linkstrokes --link-angle 80", square.stream(without="STRK")), "STRK")
        self.assertEqual(apart.values("point_offsets"), [0, 2, 4, 6, 8])

    def test_bokashi(self) -> None:
        sheet = "--paper '#ffffff' --fibre 0 --margin 0 --border 0"
        sheet += " --background none --mist none --sky none --horizon none --sky-grain 0"
        ink = "--ink '#c04020' --shading flat --noise 0 --wood-grain 0"
        colour = hgs.only(self.output(f"bokashi {sheet} {ink}", square.stream(without="COLR")), "COLR")
        expected = [c for row in SQUARE_IDS for face in row for c in ((0xC0, 0x40, 0x20) if face else (255, 255, 255))]
        self.assert_close(colour.values("pixels"), expected, 1)

    def test_strips2png(self) -> None:
        # A width of 166.67 thousandths of 24 pixels reaches 2 pixels to each side.
        picture = read_png(
            self.output(f"strips2png {EVEN_BRUSH} --stroke-width 166.67 --stroke-ink '#000000'", square.stream())
        )
        row = [GROUND] * 6 + [(0, 0, 0)] * 4 + [GROUND] * 12 + [(0, 0, 0)] * 4 + [GROUND] * 6
        self.assert_close([c for x in range(WIDTH) for c in picture.at(x, 12)], [c for pixel in row for c in pixel], 2)

    def test_strips2svg(self) -> None:
        drawing = self.output("strips2svg --centre-lines", square.stream(without="COLR"))
        self.assertEqual(svg_paths(drawing), [[(8, 4), (8, 20), (24, 20), (24, 4), (8, 4)]])

    def test_buf2png(self) -> None:
        def picture(buffer: str) -> list[list[int]]:
            return read_png(self.output(f"buf2png --buffer {buffer}", square.stream())).ids()

        self.assertEqual(picture("ids"), SQUARE_IDS)
        self.assertEqual(picture("auto"), [[0xC8DCF0] * WIDTH] * HEIGHT)
        self.assertEqual(picture("normal"), [[0x8080FF if face else 0 for face in row] for row in SQUARE_IDS])
        for buffer in ("faces", "depth"):
            self.assertEqual([[300 * bool(value) for value in row] for row in picture(buffer)], SQUARE_IDS, buffer)
        for buffer in ("reference", "segments", "strokes"):
            self.assert_close([x for x, value in enumerate(picture(buffer)[12]) if value], [8, 24], 1)

    def test_hangainfo(self) -> None:
        lines = [" ".join(line.split()) for line in self.output("hangainfo", square.stream()).decode().splitlines()]
        self.assertEqual(lines[0], "history: square.py --by=hand")
        for line in ("name square", "positions 4 rows of 3 f64", "note 5 bytes", "speed 2.5", "eye 0 0 6"):
            self.assertIn(line, lines)
        self.assertEqual(lines[-1], f"a whole stream of format 1: 1 frame, {len(square.stream())} bytes")

    def test_hanga2json(self) -> None:
        stream = square.stream(without="COLR")
        header, *lines = map(json.loads, self.output("hanga2json", stream).splitlines())
        self.assertEqual(header, {"hanga_stream": 1})
        for line, chunk in zip(lines, hgs.decode(stream), strict=True):
            self.assertEqual(line["tag"], chunk.tag)
            if chunk.tag == "note":
                self.assertEqual(base64.b64decode(line["base64"]), b"hello")
            else:
                listed = {name: (field["columns"], field["values"]) for name, field in line.get("fields", {}).items()}
                self.assertEqual(listed, {name: field[1:] for name, field in chunk.fields().items()})

    def test_json2hanga(self) -> None:
        lines = b"""{"hanga_stream": 1}
            {"tag": "wind", "fields": {"speed": {"type": "f32", "values": [2.5]}}}
            {"tag": "note", "base64": "aGVsbG8="}
            {"tag": "calm", "fields": {"speed": {"type": "f64", "base64": "AAAAAAAA8H8="}}}
            {"tag": "DONE"}"""
        chunks = [BY_TAG["wind"], BY_TAG["note"], hgs.make("calm", speed=hgs.f64(math.inf)), BY_TAG["DONE"]]
        self.assertEqual(self.output("json2hanga", lines), hgs.encode(chunks))

    def test_hanga(self) -> None:
        self.write("square.hgs", square.stream())
        self.output("hanga square.hgs --style ids -o ids.png")
        self.assertEqual(read_png(self.read("ids.png")).ids(), SQUARE_IDS)

    def test_help_and_bad_usage(self) -> None:
        for tool in TOOLS:
            with self.subTest(tool):
                self.assertTrue(self.output(f"{tool} --help").startswith(f"usage: {tool} ".encode()))
                self.refused(f"{tool} --outpot x", f"^{tool}: unknown option .* --output", status=2)


if __name__ == "__main__":
    unittest.main()
