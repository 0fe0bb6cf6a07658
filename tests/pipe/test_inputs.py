"""Every reader takes a file however it was saved, named or placed."""

import gzip
import itertools
import os
import re
import shutil
import struct
import unittest
import zlib

import hgs
from pictures import SIGNATURE, png_chunk, read_png
from support import CUBE, ROOT, Case, obj_text

SEEDS = ROOT / "tests/fuzz/seeds"
OBJ = "o kite\nv 0 0 0\nv 2.5 0 0\nv 0 3 0.25\nf 1 2 3\n"
STL = "solid kite\nfacet\nouter loop\nvertex 0 0 0\nvertex 2.5 0 0\nvertex 0 3 0.25\nendloop\nendfacet\nendsolid\n"
SCENE = "[model kite]\nfile = cube.obj\ntranslate = 1.5 0 0\n[scene]\npalette = hokusai\n"
LIBRARY = """<?xml version="1.0"?>
<graftal-library version="1">
  <graftal name="kite" scale="0.5">
    <spine><point x="0" y="0" width="0.3"/><point x="0" y="1" width="0"/></spine>
  </graftal>
</graftal-library>
"""

# Each extension's tool, and a sample.
SAMPLES = {
    "obj": ("model2mesh", OBJ),
    "stl": ("model2mesh", STL),
    "ply": ("model2mesh", (SEEDS / "square.ply").read_text()),
    "scene": ("meshscene", SCENE),
    "bpt": ("bezier2mesh --patch-tolerance 0.1", (ROOT / "examples/models/sail.bpt").read_text()),
    "cp": ("oripa2mesh", (ROOT / "examples/origami/square-twist.cp").read_text()),
    "ormat": ("oripa2mesh", (SEEDS / "zigzag.ormat").read_text()),
    "opx": ("oripa2mesh", (SEEDS / "dialects.opx").read_text()),
    "ori": ("oripa2mesh", (SEEDS / "points.ori").read_text()),
    "fold": ("oripa2mesh", (ROOT / "examples/origami/organ.fold").read_text()),
    "svg": (
        "oripa2mesh",
        '<svg>\n<rect width="2" height="2" stroke="black"/>\n<path d="M 0 0 L 2 2" stroke="red"/>\n</svg>\n',
    ),
}

SAVINGS = {
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "CR, and none at the end": lambda text: text.rstrip().replace("\n", "\r").encode(),
    "tabs and blank lines": lambda text: ("\n" + text.replace(" ", "\t").replace("\n", "\t\n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def content(stream: bytes) -> list[hgs.Chunk]:
    """Without what names the file."""
    return [chunk for chunk in hgs.decode(stream) if chunk.tag not in ("HIST", "OBJS")]


class Saving(Case):
    def load(self, extension: str, data: str | bytes) -> bytes:
        self.write(f"a.{extension}", data)
        return self.output(f"{SAMPLES[extension][0]} a.{extension}")

    def test_encodings_line_ends_and_gzip(self) -> None:
        for extension, (_, text) in SAMPLES.items():
            plain = content(self.load(extension, text))
            for way, save in SAVINGS.items():
                with self.subTest(extension, way=way):
                    self.assertEqual(content(self.load(extension, save(text))), plain)

    def test_material_and_graftal_libraries(self) -> None:
        self.write("a.obj", "mtllib a.mtl\nusemtl red\n" + OBJ)
        for way, save in SAVINGS.items():
            with self.subTest(way):
                self.write("a.mtl", save("newmtl red\nKd 1,0 0 0\n"))
                self.write("mine/library.xml", save(LIBRARY))
                self.assertEqual(hgs.only(self.output("model2mesh a.obj"), "MATL").values("colour"), [1, 0, 0])
                self.assertIn(b"kite", self.output("graftallib --from-library mine"))

    def test_decimal_commas(self) -> None:
        for extension in ("obj", "stl", "scene", "bpt", "cp"):
            with self.subTest(extension):
                text = SAMPLES[extension][1]
                with_commas = re.sub(r"(\d)\.(\d)", r"\1,\2", text)
                self.assertNotEqual(with_commas, text)
                self.assertEqual(content(self.load(extension, with_commas)), content(self.load(extension, text)))

    def test_a_comma_that_may_mark_thousands_is_refused(self) -> None:
        self.refused("meshscene", "'1,500' is not a number", b"[light a]\nposition = 1 2 3\nstrength = 1,500\n")

    def test_names_in_code_pages(self) -> None:
        """The second byte of 表 and of ソ is a backslash."""
        japanese = [(name, "cp932") for name in ("折り鶴の表", "ソ", "Body色", "Bodyア", "Label表")]
        for name, encoding in (("café d’été", "cp1252"), ("Größe", "latin-1"), *japanese):
            for extension in ("obj", "stl", "scene"):
                with self.subTest(name, extension=extension):
                    stream = self.load(extension, SAMPLES[extension][1].replace("kite", name).encode(encoding))
                    self.assertEqual(hgs.only(stream, "OBJS").values("name"), [name])

    def test_lines_in_two_encodings(self) -> None:
        for comment, name, encoding in (("©", "Grün", "utf-8"), ("©", "折り鶴", "utf-8"), ("表", "ﾊｺ", "cp932")):
            start = f"# {comment}\n".encode("latin-1" if comment == "©" else "cp932")
            stream = self.load("obj", start + OBJ.replace("kite", name).encode(encoding))
            self.assertEqual(hgs.only(stream, "OBJS").values("name"), [name])

    def test_a_model_and_its_library_agree_on_names(self) -> None:
        """Whatever their comments are in, and even in an encoding that is not recognised."""
        comments = (b"", b"# \xa9\n", "# 色、マテリアル\n".encode("cp932"), "# Модель ящика\n".encode("cp1251"))
        for name in ("Body金".encode("cp932"), "Красный".encode("cp1251"), "緑 Grün".encode()):
            for ours, theirs in itertools.permutations(comments, 2):
                with self.subTest(name, ours=ours, theirs=theirs):
                    self.write("a.mtl", theirs + b"newmtl " + name + b"\nKd 1 0 0\n")
                    stream = self.load("obj", ours + b"mtllib a.mtl\nusemtl " + name + b"\n" + OBJ.encode())
                    self.assertEqual(hgs.only(stream, "MATL").values("colour"), [1, 0, 0])

    def test_library_whose_accents_differ_in_case(self) -> None:
        self.write("ÄRMEL-Я.MTL", "newmtl red\nKd 1 0 0\n")
        stream = self.load("obj", "mtllib ärmel-я.mtl\nusemtl red\n" + OBJ)
        self.assertEqual(hgs.only(stream, "MATL").values("colour"), [1, 0, 0])

    def test_graftal_library_named_on_another_system(self) -> None:
        self.write("mine/LIBRARY.XML.GZ", gzip.compress(LIBRARY.encode()))
        self.write("a.png", grey_png(8, 0, lambda level: bytes([level])))
        self.assertIn(b"kite", self.output("graftallib --from-library mine"))
        self.assert_one_message(self.attempt("graftallib a.png -o mine").stderr, "warning: .*GZ: is no longer read")
        self.assertRegex(self.output("graftallib --from-library mine"), rb"\Akite .*\na .*\n\Z")

    def test_library_named_on_another_system(self) -> None:
        self.write("材質/Inks.mtl.gz", gzip.compress(b"newmtl red\nKd 1 0 0\n"))
        stream = self.load("obj", ("mtllib 材質\\INKS.MTL\nusemtl red\n" + OBJ).encode("cp932"))
        self.assertEqual(hgs.only(stream, "MATL").values("colour"), [1, 0, 0])


class Naming(Case):
    def test_hanga_knows_each_kind_by_any_name(self) -> None:
        for extension, (_, text) in SAMPLES.items():
            pictures = set()
            for name in (f"a.{extension}", f"折 é.{extension.upper()}.GZ", "- bare"):
                self.write(name, gzip.compress(text.encode()) if name.endswith("GZ") else text)
                pictures.add(self.output(f"hanga --style ids --size 24x18 --format png -o - -- '{name}'"))
            with self.subTest(extension):
                self.assertEqual(len(pictures), 1)
                self.assertGreater(len(set(read_png(pictures.pop()).pixels)), 1)

    @unittest.skipUnless(shutil.which("localedef") and os.path.exists("/usr/share/i18n/locales"), "needs locales")
    def test_locale_with_a_decimal_comma(self) -> None:
        self.output("localedef -i de_DE -f ISO-8859-1 ./commas")
        german = f"env LOCPATH='{self.folder}' LC_ALL=commas "
        self.assertEqual(self.output(german + "locale decimal_point"), b",\n")
        self.write("a.obj", OBJ)
        self.output("model2mesh a.obj -o a.hgs")
        for command in ("hanga a.obj --fov 20.5 --size 40x30 --format svg -o -", "hanga2json a.hgs"):
            self.assertEqual(self.output(german + command), self.output(command))


class Placing(Case):
    def draw(self, move, options: str = "--stroke-swell 0") -> bytes:
        self.write("a.obj", obj_text([[move(*corner) for corner in face] for face in CUBE]))
        return read_png(self.output(f"hanga a.obj {options} --size 80x60 --format png -o -")).pixels

    def test_tiny_huge_far_and_on_z(self) -> None:
        usual = self.draw(lambda x, y, z: (x, 2 * y, z / 2))
        for name, other in {
            "tiny": self.draw(lambda x, y, z: (x * 1e-12, y * 2e-12, z * 0.5e-12)),
            "huge": self.draw(lambda x, y, z: (x * 1e20, y * 2e20, z * 0.5e20)),
            "far": self.draw(lambda x, y, z: (x + 1e7, 2 * y - 1e7, z / 2 + 1e7)),
        }.items():
            with self.subTest(name):
                self.assertLess(sum(abs(a - b) for a, b in zip(usual, other)) / len(usual), 0.1)

        upright = self.draw(lambda x, y, z: (x, 2 * y, z / 2), "--style lines")
        on_z = self.draw(lambda x, y, z: (x, -z / 2, 2 * y), "--style lines --up 0,0,1")
        self.assertLess(max(abs(a - b) for a, b in zip(upright, on_z)), 3)

    def test_a_far_slit_is_not_sewn_up(self) -> None:
        for x in (0, 1e7):
            left = [(x + a, b, 0) for a, b in ((0.0123, 0), (9.5071, 0), (9.5071, 9.1), (0.0345, 9.1))]
            right = [(x + a, b, 0) for a, b in ((9.5123, 0), (19.0456, 0), (19.0789, 9.1), (9.5123, 9.1))]
            self.write("slit.obj", obj_text([left, right]))
            self.assertEqual(len(hgs.only(self.output("model2mesh slit.obj"), "VERT").rows("positions")), 8)

    def test_survey_in_text_stl_and_ply_keeps_its_millimetres(self) -> None:
        corners = ["10000000.001 0 0", "10000000.002 0 0", "10000000.001 0.001 0"]
        header = "ply\nformat ascii 1.0\nelement vertex 3\nproperty double x\nproperty double y\nproperty double z\n"
        for text in (
            "solid\nfacet\n" + "".join(f"vertex {corner}\n" for corner in corners) + "endfacet\nendsolid\n",
            header
            + "element face 1\nproperty list uchar int vertex_index\nend_header\n"
            + "\n".join(corners)
            + "\n3 0 1 2",
        ):
            positions = hgs.only(self.output("model2mesh", text.encode()), "VERT").rows("positions")
            self.assertCountEqual(positions, [tuple(map(float, corner.split())) for corner in corners])


SIDE = 8
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]


def grey_png(depth: int, colour_type: int, pixel, interlaced: bool = False, extra: bytes = b"") -> bytes:
    """A ramp of greys. `pixel` gives the bytes for a level from 0 to 255."""
    rows = [
        b"\0" + b"".join(pixel(4 * (y * SIDE + x)) for x in range(left, SIDE, across))
        for left, top, across, down in (ADAM7 if interlaced else [(0, 0, 1, 1)])
        for y in range(top, SIDE, down)
    ]
    header = png_chunk(b"IHDR", struct.pack(">2I5B", SIDE, SIDE, depth, colour_type, 0, 0, interlaced))
    return SIGNATURE + header + extra + png_chunk(b"IDAT", zlib.compress(b"".join(rows))) + png_chunk(b"IEND", b"")


class Textures(Case):
    def test_every_kind_of_png(self) -> None:
        palette = png_chunk(b"PLTE", bytes(255 - i for i in range(256) for _ in "rgb"))
        kinds = {
            "palette": grey_png(8, 3, lambda level: bytes([255 - level]), extra=palette),
            "grey": grey_png(8, 0, lambda level: bytes([level])),
            "grey and alpha": grey_png(8, 4, lambda level: bytes([level, 255])),
            "16-bit grey": grey_png(16, 0, lambda level: bytes([level] * 2)),
            "16-bit colour": grey_png(16, 2, lambda level: bytes([level] * 6)),
            "interlaced": grey_png(8, 2, lambda level: bytes([level] * 3), interlaced=True),
            "interlaced 16-bit": grey_png(16, 6, lambda level: bytes([level] * 6) + b"\xff\xff", interlaced=True),
        }
        self.write("a.scene", "[model a]\nfile = cube.obj\npattern = a.png\nbrush = a.png\n")
        expected = [value for level in range(0, 256, 4) for value in (level, level, level, 255)]
        for name, data in kinds.items():
            with self.subTest(name):
                self.write("a.png", data)
                self.assertEqual(hgs.only(self.output("meshscene a.scene"), "PIXL").values("rgba")[:256], expected)

    def test_gamma_applies_to_a_palette_too(self) -> None:
        linear = png_chunk(b"gAMA", struct.pack(">I", 100000))
        palette = png_chunk(b"PLTE", bytes(i for i in range(256) for _ in "rgb"))
        self.write("a.scene", "[model a]\nfile = cube.obj\npattern = a.png\n")
        for colour_type, extra in ((0, linear), (3, linear + palette)):
            self.write("a.png", grey_png(8, colour_type, lambda level: bytes([level]), extra=extra))
            self.assert_close(hgs.only(self.output("meshscene a.scene"), "PIXL").rows("rgba")[32][:3], [187] * 3, 2)

    def test_short_palette(self) -> None:
        """Of two bits a pixel, with three colours, of which the first is clear."""
        start = SIGNATURE + png_chunk(b"IHDR", struct.pack(">2I5B", 3, 1, 2, 3, 0, 0, 0))
        start += png_chunk(b"PLTE", bytes(range(1, 10))) + png_chunk(b"tRNS", b"\0")
        self.write("a.scene", "[model a]\nfile = cube.obj\npattern = a.png\n")
        self.write("a.png", start + png_chunk(b"IDAT", zlib.compress(bytes([0, 0b10_00_01_11]))))
        pixels = hgs.only(self.output("meshscene a.scene"), "PIXL").rows("rgba")
        self.assertEqual(pixels, [(7, 8, 9, 255), (1, 2, 3, 0), (4, 5, 6, 255)])
        self.write("a.png", start + png_chunk(b"IDAT", zlib.compress(bytes([0, 0b10_11_01_00]))))
        self.refused("meshscene a.scene", "a.png: .*past the end of its palette")


if __name__ == "__main__":
    unittest.main()
