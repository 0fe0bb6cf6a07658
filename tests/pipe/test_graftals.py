"""Graftals are placed, stored, carried along and drawn, and their libraries are read and saved."""

import shutil
import unittest

import hgs
from pictures import Vector, plain_png, read_png, svg_paths
from support import ROOT, VIEW, Case
from test_models import studio_file

CUBE = "model2mesh cube.obj"
FRONT = "--size 100x100 --eye 0,0,9 --target 0,0,0 --ortho 4"  # 25 pixels to a unit
RED = (255, 0, 0)


def library(*graftals: str, version: int = 1) -> str:
    return f'<graftal-library version="{version}">\n' + "\n".join(graftals) + "\n</graftal-library>\n"


def last(stream: bytes, tag: str) -> hgs.Chunk:
    return hgs.every(stream, tag)[-1]


def places(stream: bytes) -> list[Vector]:
    positions, faces, graftals = last(stream, "VERT").rows("positions"), last(stream, "MESH"), last(stream, "GRAF")
    corners = faces.rows("corners")
    return [
        tuple(a + u * (b - a) + v * (c - a) for a, b, c in zip(*(positions[i] for i in corners[face])))
        for face, (u, v) in zip(graftals.values("face"), graftals.rows("weights"))
    ]


class Graftals(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copy(ROOT / "examples/origami/simple-fold.cp", self.folder)
        self.write("own/red.png", plain_png(64, 64, RED))
        self.write("own/library.xml", library('<graftal name="red" texture="red.png" stance="facing"/>'))

    def place(self, options: str, stream: bytes = b"") -> bytes:
        return self.output(f"{'' if stream else CUBE + ' | '}graftalplace {options}", stream)

    def assert_places(self, stream: bytes, expected: list[Vector]) -> None:
        self.assert_close(sum(places(stream), ()), sum(expected, ()), 1e-9)


class Placing(Graftals):
    def test_several_kinds_each_at_its_density(self) -> None:
        stream = self.place("--graftal leaf,blossom --graftal-density 2,0.5 --graftal-size 0.25")
        self.assertEqual(last(stream, "GRAF").values("planting"), [0] * 48 + [1] * 12)
        self.assertEqual(last(stream, "PLNT").values("size"), [0.25, 0.25])
        self.assertEqual(len(set(places(stream))), 60)

    def test_raising_the_density_keeps_those_there_and_what_was_removed_stays_away(self) -> None:
        sparse = self.place("--graftal fur --graftal-density 2")
        dense = self.place("--graftal fur --graftal-density 5", sparse)
        self.assertEqual(places(dense)[:48], places(sparse))
        self.assertEqual(places(dense), places(self.place("--graftal fur --graftal-density 5")))

        shorn = self.place("--graftal-remove fur@1", sparse)
        self.assertEqual(places(shorn), [place for place in places(sparse) if place[0] < 1 - 1e-9])
        self.assertEqual(
            places(self.place("--graftal fur --graftal-density 5", shorn)), places(shorn) + places(dense)[48:]
        )
        self.assertEqual(places(self.place("--graftal-remove all", dense)), [])

    def test_the_default_size_suits_the_object_and_the_crowd(self) -> None:
        for count, size in ((10, 0.15 * (24 / 4 / 3.14159265) ** 0.5), (4800, 0.1)):
            stream = self.place(f"--graftal-library own --graftal red --graftal-count {count}")
            self.assert_close(last(stream, "PLNT").values("size"), [size])

    def test_on_a_face(self) -> None:
        self.assert_places(self.place("--graftal leaf --graftal-face 1"), [(1, 0, 0)])
        self.assert_close([x for x, _, _ in places(self.place("--graftal leaf@0 --graftal-density 3"))], [-1] * 12)

    def test_at_a_pixel_and_away_again(self) -> None:
        faces = self.output(f"{CUBE} | meshview {FRONT} | faceid")
        one = self.place("--graftal leaf --graftal-pixel 62,37", faces)
        two = self.place("--graftal leaf --graftal-pixel 37,37", one)
        self.assert_places(two, [(0.5, 0.5, 1), (-0.5, 0.5, 1)])
        self.assert_places(self.place("--graftal-remove all --graftal-pixel 61,38", two), [(-0.5, 0.5, 1)])

    def test_a_scene_names_single_faces_of_each_model(self) -> None:
        self.write(
            "a.scene", "[model a]\nfile=cube.obj\n[model b]\nfile=cube.obj\ntranslate=5,0,0\ngraftal=leaf@0, fur@1\n"
        )
        self.assert_places(self.output("meshscene a.scene | graftalplace"), [(4, 0, 0), (6, 0, 0)])

    def test_a_saved_scene_opens_exactly_and_needs_no_library(self) -> None:
        self.write("a.scene", "[model]\nfile = cube.obj\ngraftal = red\n")
        self.output("meshscene a.scene | graftalplace --graftal-library own -z -o saved.hgs")
        direct = self.output(f"hanga a.scene --graftal-library own {VIEW} -o -")
        self.output("rm -r own")
        self.assertEqual(self.output(f"hanga saved.hgs {VIEW} -o -"), direct)
        self.assertNotEqual(self.output(f"hanga cube.obj {VIEW} -o -"), direct)
        saved = self.output("hanga2json saved.hgs | json2hanga | meshview")
        self.assertEqual(last(self.output("meshscene saved.hgs | graftalplace"), "GRAF"), last(saved, "GRAF"))

    def test_they_follow_a_model_that_is_scaled_and_mirrored(self) -> None:
        self.write("a.scene", "[model a]\nfile = cube.obj\n[model b]\nfile = b.hgs\nscale = -2, 2, 2\n")
        for source in (CUBE, "oripa2mesh simple-fold.cp"):
            before = self.output(
                f"{source} | graftalplace --graftal fur --graftal-count 9 --graftal-size 3 | tee b.hgs"
            )
            after = self.output("meshscene a.scene")
            self.assert_places(after, [(-2 * x, 2 * y, 2 * z) for x, y, z in places(before)])
            self.assert_close(last(after, "PLNT").values("size"), [6])
            self.assertEqual(last(after, "PLNT").values("object"), [1])

    def test_they_outlast_a_new_welding(self) -> None:
        self.write("b.hgs", self.place("--graftal fur --graftal-count 9 --drop EDGE"))
        self.assert_places(self.output("meshscene b.hgs"), places(self.read("b.hgs")))

    def test_moving_paper_keeps_them(self) -> None:
        pose, place = "foldpose --open-to 90 --pose-frames 3", "graftalplace --graftal fur --graftal-count 9"
        streams = [
            self.attempt(f"oripa2mesh simple-fold.cp | {a} | {b}").stdout for a, b in ((pose, place), (place, pose))
        ]
        self.assertEqual(len(hgs.every(streams[0], "GRAF")), 1)
        self.assertEqual(places(streams[0]), places(streams[1]))

    def test_a_3ds_scene(self) -> None:
        self.write("a.3ds", studio_file(b""))
        self.output("model2mesh a.3ds | graftalplace --graftal grass --graftal-count 50 -o a.hgs")
        self.assertEqual(len(places(self.read("a.hgs"))), 50)
        stored, direct = (
            self.output(f"hanga {what} --style graftal --size 80x60 -o -")
            for what in ("a.hgs", "a.3ds --graftal grass --graftal-count 50")
        )
        self.assertEqual(stored, direct)

    def test_mistakes(self) -> None:
        self.output(f"{CUBE} -o cube.hgs; meshview {FRONT} cube.hgs | faceid -o faces.hgs")
        for options, pattern, status in (
            ("--graftal furr cube.hgs", "no graftal is named 'furr'.* fur, ", 1),
            ("--graftal fur --graftal-density 1e12 cube.hgs", r"2.4e\+13 of graftal 'fur' on 'cube'.*lower", 1),
            ("--graftal fur --graftal-size 1e-200 cube.hgs", "raise graftal-size", 1),
            ("--graftal fur --graftal-density -1 cube.hgs", "not an amount", 2),
            ("--graftal fur@x cube.hgs", "names no face", 2),
            ("--graftal fur@6 cube.hgs", "no face 6", 1),
            ("--graftal fur --graftal-object ball cube.hgs", "no object is named 'ball'", 1),
            ("--graftal fur --graftal-pixel 1,1 cube.hgs", "faceid", 1),
            ("--graftal fur --graftal-pixel 1,1 faces.hgs", "no face is seen at pixel 1,1", 1),
        ):
            with self.subTest(options):
                self.refused(f"graftalplace {options} -o out.hgs", pattern, status=status)

    def test_damaged_chunks(self) -> None:
        chunks = hgs.decode(self.place("--graftal leaf@0"))
        nan = float("nan")
        for tag, values in (
            ("GRAF", {"face": [12]}),
            ("GRAF", {"planting": [1]}),
            ("GRAF", {"weights": [nan, 0]}),
            ("PLNT", {"image": ["/etc/leaf.png"]}),
            ("PLNT", {"size": [nan]}),
            ("PLNT", {"fade_range": [1, 1]}),
        ):
            stream = hgs.encode(chunk.changed(**values) if chunk.tag == tag else chunk for chunk in chunks)
            self.refused("meshview -o out.hgs", f"{tag} .* is invalid", stream)


class Drawing(Graftals):
    def test_every_colouring_style_draws_them_and_a_plain_model_pays_nothing(self) -> None:
        for style in ("ukiyoe", "toon", "phong", "graftal"):
            one = "--graftal-library own --graftal red --graftal-pixel 50,50 --graftal-size 1"
            picture = read_png(self.output(f"hanga cube.obj --style {style} {FRONT} {one} -o -"))
            self.assertEqual([picture.at(x, 50) == RED for x in (35, 40, 60, 65)], [False, True, True, False], style)
            self.assertEqual(
                b"graftald" in self.output(f"hanga cube.obj --style {style} --explain -o a.png"), style == "graftal"
            )

    def test_strokes_behind_a_graftal_are_left_out(self) -> None:
        command = f"hanga cube.obj {FRONT} --graftal-library own --graftal red --graftal-pixel 73,50 --graftal-size 1"
        picture = read_png(self.output(f"{command} --stroke-width 40 -o -"))
        self.assertEqual(picture.at(75, 50), RED)
        self.assertLess(max(picture.at(75, 32)), 120)
        paths = svg_paths(self.output(f"{command} --centre-lines -o - --format svg"))
        self.assert_close(sorted(y for path in paths for x, y in path if x > 74 and 26 < y < 74), [38, 63], 0.7)
        plot = self.output(f"{command} --plot -o - --format svg 2>/dev/null")
        self.assertEqual([y for path in svg_paths(plot) for _, y in path if 27 < y < 73], [])

    def test_they_take_the_colour_of_the_surface(self) -> None:
        self.write("own/red.png", plain_png(64, 64, (255, 255, 255)))
        one = "--graftal-library own --graftal red --graftal-pixel 73,50 --graftal-size 1 --graftal-tint surface"
        picture = read_png(self.output(f"hanga cube.obj --style flat --ink pine {FRONT} {one} -o -"))
        self.assertEqual(picture.at(82, 50), picture.at(40, 50))

    def test_only_the_outer_layers_of_paper_have_any(self) -> None:
        """Of a sheet that is folded in half, one side of each half is out."""
        self.write("half.cp", "1 0 0 1 0\n1 1 0 2 0\n1 2 0 2 2\n1 2 2 1 2\n1 1 2 0 2\n1 0 2 0 0\n2 1 0 1 2\n")
        self.write("own/library.xml", library('<graftal name="red" texture="red.png"/>'))
        command = "hanga half.cp --graftal-library own --graftal-size 0.2 --ink grey --size 80x80 --elevation 0 -o -"
        shown = []
        for face in (0, 1):
            pictures = [read_png(self.output(f"{command} --graftal red@{face} --azimuth {a}")) for a in (30, 210)]
            shown.append([any(p.at(x, y) == RED for x in range(80) for y in range(80)) for p in pictures])
        self.assertEqual(sorted(shown), [[False, True], [True, False]])

    def test_a_frame_made_alone_equals_that_frame_of_the_run(self) -> None:
        for spread in ("even", "desire"):
            command = f"hanga cube.obj --style graftal --graftal-spread {spread} --size 160x120 --turntable 720"
            self.output(f"{command} --frames 0:4 --threads 3 -o run%d.png")
            self.assertEqual(self.output(f"{command} --frames 3 --threads 1 -o -"), self.read("run3.png"))
            self.assertNotEqual(self.read("run2.png"), self.read("run3.png"))


class Libraries(Graftals):
    def test_a_spine_is_filled_outlined_or_a_line(self) -> None:
        points = '<point y="0" width="0.5"/><point y="1" width="0.5"/>'
        white, black, clear = (255, 255, 255, 255), (0, 0, 0, 255), None
        for draw, expected in (
            ("filled", [white, white, clear]),
            ("outlined", [white, black, black]),
            ("line", [black, clear, clear]),
        ):
            self.write(
                "own/library.xml",
                library(f'<graftal name="a"><spine draw="{draw}" line-width="0.1">{points}</spine></graftal>'),
            )
            stream = self.place("--graftal-library own --graftal a@0")
            (width, height), pixels = last(stream, "IMGS").values("size"), last(stream, "PIXL").rows("rgba")
            row = pixels[height // 2 * width + width // 2 :][: width // 2] + [(0, 0, 0, 0)] * 99
            self.assertEqual([p if p[3] else clear for p in (row[int(x * height)] for x in (0, 0.23, 0.28))], expected)

    def test_a_copy_places_the_same_and_takes_new_textures(self) -> None:
        names = ",".join(line.split()[0] for line in self.output("graftallib").decode().splitlines())
        self.assertLessEqual({"leaf", "needles", "grass", "fur", "blossom"}, set(names.split(",")))
        self.output("graftallib -o copy; graftallib own/red.png -o copy")
        standard, copied = (
            self.place(f"--graftal {names} --graftal-count 1 {option}") for option in ("", "--graftal-library copy")
        )
        self.assertEqual(
            [last(copied, tag) for tag in ("PLNT", "PIXL")], [last(standard, tag) for tag in ("PLNT", "PIXL")]
        )
        self.assertEqual(len(places(self.place("--graftal red@0 --graftal-library copy"))), 1)

    def test_a_failed_save_leaves_the_old_library_whole(self) -> None:
        """The limit on a file's size lets the changed texture be written, and stops the index."""
        self.output("graftallib own/red.png -o copy")
        self.write("red.png", plain_png(4, 4, (0, 0, 255)))
        self.refused("trap '' XFSZ; ulimit -f 1; graftallib red.png -o copy", "library.xml")
        self.output("graftallib red.png -o copy")
        self.assertEqual(last(self.place("--graftal red@0 --graftal-library copy"), "IMGS").values("size"), [4, 4])

    def test_faults_are_named_with_their_lines(self) -> None:
        red = '<graftal name="red" texture="red.png"/>'
        for text, pattern in (
            (library(red.replace("red.png", "gone.png")), r"library.xml:2: .*gone.png"),
            (library(red.replace("red.png", "library.xml")), r"library.xml:2: .*PNG"),
            (library(red.replace("/>", ">")), r"library.xml:3: is not valid XML"),
            (library(red.replace("/>", ' scal="1"/>')), r"library.xml:2: .*did you mean scale"),
            (library(red.replace("/>", ' scale="-1"/>')), r"library.xml:2: scale: .*out of range"),
            (library(red, red), r"library.xml:3: two graftals"),
            (library('<graftal name="red"/>'), r"library.xml:2: .*either a texture or"),
            (library(red, version=2), r"version 2.*newer"),
            ("<svg/>", "not a graftal library"),
            ("", "library.xml: is empty"),
        ):
            with self.subTest(pattern):
                self.write("own/library.xml", text)
                self.refused("hanga cube.obj --graftal red --graftal-library own -o out.png", pattern)


if __name__ == "__main__":
    unittest.main()
