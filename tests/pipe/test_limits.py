"""What is past a limit is refused by name, at once and with little memory. Names from a file stay text."""

import json
import struct
import unittest
import zlib
from xml.etree import ElementTree

import hgs
from pictures import SIGNATURE, png_chunk
from support import BUILD, LINES, VIEW, Case

MIB = 1 << 20
TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
IS_SANITIZED = b"__asan_init" in (BUILD / "hanga").read_bytes()


def within(megabytes: int) -> str:
    """AddressSanitizer reserves terabytes, so it cannot run under a limit."""
    return "" if IS_SANITIZED else f"ulimit -v {megabytes * 1024}; "


def deflated(piece: bytes, count: int) -> bytes:
    """The piece many times over, as raw deflate data that has no end."""
    packer = zlib.compressobj(9, wbits=-15)
    return (packer.compress(piece) + packer.flush(zlib.Z_FULL_FLUSH)) * count


class Promises(Case):
    """Each of these files is small, and says that it is huge."""

    def test_chunk(self) -> None:
        start = hgs.HEADER + struct.pack("<I4sQ", 0, b"VERT", 1 << 33) + bytes(3 * MIB)
        self.write("a.hgs", start)
        self.refused(within(100) + "hangainfo a.hgs", "a.hgs: the stream is cut short")
        self.refused(within(100) + "hangainfo", "the stream is cut short", start)
        self.refused("hangainfo", "limit of 16 GiB", hgs.HEADER + struct.pack("<I4sQ", 0, b"VERT", (1 << 34) + 1))

    def test_models(self) -> None:
        ply = b"ply\nformat binary_little_endian 1.0\nelement vertex 4000000000\nproperty float x\nproperty float y\n"
        ply += b"element face 4000000000\nproperty list uint int vertex_index\nend_header\n"
        for name, data in (("a.ply", ply + bytes(99)), ("a.stl", bytes(80) + b"\xff" * 4 + bytes(99))):
            self.write(name, data)
            self.refused(within(100) + f"model2mesh {name}", f"{name}: holds less than its header promises")
        self.refused(within(100) + "bezier2mesh", "end after 1", b"99999999\n3 3\n0 0 0\n")

    def test_png(self) -> None:
        for side, cause in ((8192, "holds less than its header promises"), (8193, "over 8192 pixels")):
            header = png_chunk(b"IHDR", struct.pack(">2I5B", side, side, 8, 6, 0, 0, 0))
            self.write("a.png", SIGNATURE + header + png_chunk(b"IDAT", zlib.compress(bytes(99))))
            self.refused(within(100) + "graftallib a.png -o mine", f"a.png: .*{cause}")

    def test_png_that_is_padded(self) -> None:
        """Only the bytes from its pixels on count, and each pixel with all its bits."""
        note, pixels = png_chunk(b"tEXt", b"a\0" + b"x" * 9000), png_chunk(b"IDAT", zlib.compress(bytes(99)))
        for depth, rest in ((1, note + pixels), (8, pixels + note)):
            header = png_chunk(b"IHDR", struct.pack(">2I5B", 8192, 8192, depth, 0, 0, 0, 0))
            self.write("a.png", SIGNATURE + header + rest)
            self.refused(within(100) + "graftallib a.png -o mine", "a.png: holds less than its header promises")


class Bombs(Case):
    def test_gzip(self) -> None:
        bomb = b"\x1f\x8b\x08" + bytes(7) + deflated(b"#" * MIB, 1000)
        self.refused(within(600) + "model2mesh", "unpacks to over 128 MiB", bomb)

    def test_packed_chunk(self) -> None:
        bomb = hgs.Chunk("PACK", struct.pack("<4s4xQ", b"mine", 1000 * MIB) + b"\x78\x9c" + deflated(bytes(MIB), 1000))
        self.refused(within(100) + "hangainfo", "limit of 256 MiB .* over 100 to 1", hgs.encode([bomb]))

    def test_excess_adds_up_in_a_frame_but_not_over_frames(self) -> None:
        blank = hgs.Chunk("mine", bytes(32 * MIB)).packed()
        start, end, done = map(hgs.Chunk, ("FRAM", "FEND", "DONE"))
        self.output("hangainfo", hgs.encode([*[start, blank, end] * 10, done]))
        self.refused("hangainfo", "limit of 256 MiB", hgs.encode([start, *[blank] * 10, end, done]))

    def test_our_own_packing_has_no_excess(self) -> None:
        *scene, done = hgs.decode(self.output("model2mesh cube.obj"))
        blank = hgs.Chunk("mine", bytes(MIB))
        packed = self.output("meshview -z", hgs.encode([*scene, blank, done]))
        (stored,) = [chunk for chunk in hgs.decode(packed) if chunk.tag == "PACK" and chunk.unpacked() == blank]
        self.assertEqual(len(stored.payload), -(-MIB // 100))
        self.assertEqual(hgs.only(self.output("faceid", packed), "mine"), blank)

    def test_xml_entities(self) -> None:
        entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
        prologue = f'<!DOCTYPE a [<!ENTITY e0 "fold">{entities}]>'
        self.write("mine/library.xml", prologue + '<graftal-library version="1" a="&e12;"/>')
        self.refused(within(200) + "graftallib --from-library mine", "amplification")
        for root in ("svg", "java"):
            self.refused(within(200) + "oripa2mesh", "amplification", f"{prologue}<{root}>&e12;</{root}>".encode())

    def test_xml_attribute_defaults(self) -> None:
        for defaults in (f'style CDATA "{"a:b;" * 25000}"', " ".join(f'a{i} CDATA ""' for i in range(500))):
            text = f'<!DOCTYPE svg [<!ATTLIST g {defaults}>]><svg>{"<g/>" * 50000}</svg>'
            self.refused(within(200) + "oripa2mesh", r":1: .*ATTLIST.* limit of \d+ MiB", text.encode())
        text = '<!DOCTYPE svg [<!ATTLIST rect stroke CDATA "black">]><svg><rect width="2" height="2"/></svg>'
        self.output("oripa2mesh", text.encode())

    def test_svg_that_repeats_itself(self) -> None:
        groups = "".join(f'<g id="g{i + 1}">' + f'<use href="#g{i}"/>' * 10 + "</g>" for i in range(12))
        self.refused(within(200) + "oripa2mesh", "millions of parts", f'<svg><g id="g0"/>{groups}</svg>'.encode())

    def test_scenes_that_multiply(self) -> None:
        self.write("a.obj", TRIANGLE)
        self.write("0.scene", "[model a]\nfile = a.obj\n")
        for i in range(3):
            self.write(f"{i + 1}.scene", "".join(f"[model m{k}]\nfile = {i}.scene\n" for k in range(800)))
        self.refused(within(1000) + "meshscene 3.scene", "3.scene: places 512000000 triangles, and the limit is 2.28")
        self.write("twice.scene", "[model a]\nfile = 2.scene\n[model b]\nfile = 2.scene\n")
        self.refused(within(1000) + "meshscene twice.scene", "twice.scene:3: .*limit of .* 1000000 objects")


class Stated(Case):
    def test_nesting(self) -> None:
        self.refused("oripa2mesh", "nested more than 500 deep", b"<svg>" * 100000)
        self.refused("oripa2mesh", "maximum parsing depth", b'{"a":' * 100000)
        self.write("a.scene", "[model a]\nfile = a.scene\n")
        self.refused("meshscene a.scene", "places itself")

    def test_creases(self) -> None:
        self.refused(within(400) + "oripa2mesh", "limit of 1000000 lines", b"2 0 0 1 1\n" * 1000001)

    def test_options(self) -> None:
        for option, limit in (
            ("--size 32769x10", "32768"),
            ("--style painterly --dabs 50000001", "50000000"),
            ("--turntable 100000001", "100000000"),
        ):
            with self.subTest(option):
                self.refused(within(100) + f"hanga cube.obj {option} -o a%d.png", limit, status=2)
        self.refused(within(100) + "hanga cube.obj --style graftal --graftal-count 5000001 -o a.png", "5000000")

    @unittest.skipIf(IS_SANITIZED, "AddressSanitizer cannot run under ulimit -v")
    def test_too_little_memory(self) -> None:
        for style in ("ukiyoe", "lines", "painterly", "sobel"):
            with self.subTest(style):
                result = self.attempt(within(150) + f"hanga cube.obj --style {style} --size 30000x30000 -o a.png")
                self.assertRegex(result.stderr, rb"\A(\w+: out of memory.*\n)+\Z")
                self.assertEqual((result.returncode, self.files()), (1, ["cube.obj"]))

    def test_numbers_that_are_none(self) -> None:
        ply = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nelement face 1\n"
        ply += "property list uchar int vertex_index\nend_header\n"
        for tool, text, cause in (
            ("model2mesh", ply + "nan 0\n", ":9: 'nan' is not a finite"),
            ("model2mesh", ply + "0 0\n3 0 0 1\n", ":10: there is no vertex 1"),
            ("model2mesh", "solid\nfacet\nvertex 0 inf 0\n", ":3: 'inf' is not a finite"),
            ("oripa2mesh", "1 0 0 1e999 0\n", ":1: '1e999' is not a finite"),
            ("bezier2mesh", "1\n1 1\n0 0 0\n0 NaN 0\n", ":4: 'NaN' is not a finite"),
            ("meshscene", "[camera a]\neye = 0, nan, 0\n", ":2: .*nan"),
        ):
            self.refused(tool, cause, text.encode())
        self.refused("model2mesh", "facet 1 is not finite", bytes(80) + struct.pack("<I12f2x", 1, *[float("nan")] * 12))


class Names(Case):
    NAME = "a</g>]]>&\"'%s%n\x1b[2J\x9b$(b)`c`"

    def setUp(self) -> None:
        super().setUp()
        self.write("a.obj", f"o {self.NAME}\n{TRIANGLE}")

    def assert_harmless(self, text: bytes) -> None:
        self.assertNotRegex(text.decode(), "[\0-\t\v-\x1f\x7f-\x9f]")

    def test_svg(self) -> None:
        for options in ("--style ukiyoe", "--page a4 --layers object"):
            text = self.output(f"hanga a.obj {options} --size 40x30 --format svg -o - 2>log")
            labels = [value for element in ElementTree.fromstring(text).iter() for value in element.attrib.values()]
            self.assertTrue("ukiyoe" in options or any("a</g>]]>&\"'%s%n" in label for label in labels))
            self.assert_harmless(text)

    def test_json_and_the_terminal(self) -> None:
        lines = self.output("model2mesh a.obj | hanga2json")
        (objects,) = [chunk for chunk in map(json.loads, lines.splitlines()) if chunk.get("tag") == "OBJS"]
        self.assertEqual(objects["fields"]["name"]["values"], [self.NAME])
        self.assert_harmless(lines)
        self.assert_harmless(self.output("model2mesh a.obj | hangainfo"))
        self.assert_harmless(self.attempt("model2mesh", f"v 0 0 {self.NAME}\n".encode()).stderr)
        self.assert_harmless(self.attempt("model2mesh $'\\x9b\\xff.obj'").stderr)

    def test_explain_gives_a_line_that_runs(self) -> None:
        self.write(self.NAME.replace("/", "") + "\n.obj", TRIANGLE)
        line = self.output("hanga a\\<* --size 40x30 --explain -o b.png")
        self.assert_harmless(line)
        self.output("hanga a\\<* --size 40x30 -o a.png")
        self.output("sh", line)
        self.assertEqual(self.read("a.png"), self.read("b.png"))

    def test_percent_in_an_output_name(self) -> None:
        kept = [(name, name) for name in ("100%.png", "%s%n%x.png", "50%done.png")]
        for name, made in (*kept, ("%n%03d%s.png", "%n000%s.png"), ("a%d.png", "a0.png")):
            self.output(f"model2mesh cube.obj | meshview {VIEW} | {LINES} | strips2png -o '{name}'")
            self.assertIn(made, self.files())


if __name__ == "__main__":
    unittest.main()
