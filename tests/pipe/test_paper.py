"""Pictures of folded paper, against ray casting and the orders of the flat state."""

import json
import math
import struct
import unittest
import zlib

import hgs
from pictures import SIGNATURE, Picture, png_chunk, read_png, svg_paths
from sheets import Pixel, Sight, area_of, pairs_above, pixels_in, svg_regions
from support import LINES, ROOT, Case

EXAMPLES = ROOT / "examples" / "origami"
SIMPLE, MEDAL, ORGAN, TWISTS = "simple-fold.cp", "medal.ori", "organ.fold", "tessellation.svg"
FRONT, BEHIND = "--azimuth 20 --elevation 15", "--azimuth 200 --elevation 15"
CLEAR_GAP = 16  # 4% of the examples' sheets
OPENED = {
    SIMPLE: ("--open 120", "--azimuth 90 --elevation=-25"),
    MEDAL: ("--open 90", "--azimuth 50 --elevation 20"),
    ORGAN: ("--open 90", "--azimuth 130 --elevation 20"),
    TWISTS: ("--open 100", "--azimuth 290 --elevation 20"),
}

# A sheet 4 wide and 2 high, whose right quarter is folded over its front: that shows for x in 0 to 2, its back to 3.
FLAP = {
    "frame_classes": ["creasePattern"],
    "vertices_coords": [[0, 0], [3, 0], [4, 0], [4, 2], [3, 2], [0, 2]],
    "edges_vertices": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5], [5, 0], [1, 4]],
    "edges_assignment": list("BBBBBBV"),
    "faces_vertices": [[0, 1, 4, 5], [1, 2, 3, 4]],
}
ON_FLAP = "--size 40x40 --target 2,1,0 --ortho 4 --up 0,1,0"
EVEN = "--fold-shade 0 --light-shade 0"
RED, GREEN, BLUE, YELLOW = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)


class PaperCase(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("flap.fold", json.dumps(FLAP))

    def viewed(self, name: str, pose: str, view: str, side: int = 80) -> bytes:
        return self.output(
            f"oripa2mesh '{EXAMPLES / name}' | foldpose {pose} 2>/dev/null | meshview --size {side}x{side} {view}"
        )

    def orders(self, name: str) -> set[tuple[int, int]]:
        return pairs_above(self.output(f"oripa2mesh '{EXAMPLES / name}' | mesh2fold"))

    def polygons(self, stream: bytes, options: str = "") -> dict[Pixel, int]:
        drawn = self.output(f"faceid {options}", stream)
        polygons = hgs.every(drawn, "MESH")[-1].values("polygon")
        rows = hgs.expand_runs(hgs.only(drawn, "FACE"), "run_face")
        return {(x, y): polygons[face] for y, row in enumerate(rows) for x, face in enumerate(row) if face != hgs.NONE}

    def picture(self, words: str) -> Picture:
        return read_png(self.output(f"hanga {words} -o - --format png"))


class Methods(PaperCase):
    def wrong_shares(self, stream: bytes, expected: dict[Pixel, int]) -> list[float]:
        """Of Z, OR and ORZ."""
        self.assertGreater(len(expected), 300)
        pictures = (self.polygons(stream, f"--method {method}") for method in ("z", "or", "orz"))
        return [sum(seen.get(pixel) != face for pixel, face in expected.items()) / len(expected) for seen in pictures]

    def test_z_alone_fails_on_flat_paper_and_the_others_hold_as_it_opens(self) -> None:
        for name in OPENED:
            above = self.orders(name)
            for pose, view in (("--open 0", FRONT), ("--open 2", FRONT), ("--open 2", BEHIND)):
                with self.subTest(name=name, pose=pose, view=view):
                    stream = self.viewed(name, pose, view)
                    z, *others = self.wrong_shares(stream, Sight(stream).outermost(above))
                    self.assertTrue(z > 0.01 or pose != "--open 0")
                    self.assertEqual(others, [0, 0])

    def test_or_alone_fails_on_opened_paper(self) -> None:
        for name, (pose, view) in OPENED.items():
            with self.subTest(name=name):
                stream = self.viewed(name, pose, view)
                z, by_relation, orz = self.wrong_shares(stream, Sight(stream).clearly_nearest(CLEAR_GAP))
                self.assertGreater(by_relation, 0.02)
                self.assertEqual([z, orz], [0, 0])


class Outlines(PaperCase):
    def assert_ink_follows(self, seen: dict[Pixel, int], svg: bytes, tolerance: float) -> None:
        """Lines cross as many rows and columns as there are changes of polygon along them, and in the same places."""
        changes = {
            (x + dx / 2, y + dy / 2)
            for x, y in seen
            for dx, dy in ((1, 0), (0, 1), (-1, 0), (0, -1))
            if seen.get((x + dx, y + dy)) != seen[x, y]
        }
        steps = [step for path in svg_paths(svg) for step in zip(path, path[1:])]
        ink = sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in steps)
        self.assertAlmostEqual(ink / len(changes), 1, delta=tolerance)

        inked = {
            (int(a[0] + (b[0] - a[0]) * i / count), int(a[1] + (b[1] - a[1]) * i / count))
            for a, b in steps
            for count in [math.ceil(math.dist(a, b)) + 1]
            for i in range(count + 1)
        }
        changed = {(int(x), int(y)) for x, y in changes}
        for these, those in ((inked, changed), (changed, inked)):
            near = {(x + dx, y + dy) for x, y in those for dx in (-1, 0, 1) for dy in (-1, 0, 1)}
            self.assertLess(len(these - near) / len(these), tolerance / 4)

    def test_no_buried_edge_shows_and_no_edge_is_inked_twice(self) -> None:
        for name in (*OPENED, "square-twist.cp"):
            for view in (FRONT, BEHIND):
                stream = self.viewed(name, "", view, 300)
                seen = self.polygons(stream)
                for option, tolerance in (("", 0.02), ("--no-exact", 0.12)):
                    with self.subTest(name=name, view=view, option=option):
                        self.write("seen.hgs", stream)
                        svg = self.output(f"hanga seen.hgs --style lines {option} -o - --format svg")
                        self.assert_ink_follows(seen, svg, tolerance)

    def test_a_fold_is_drawn_however_far_it_is_opened(self) -> None:
        def ink(options: str) -> float:
            command = (
                f"hanga flap.fold --open 180 --style lines --size 200x200 --azimuth 0 --elevation 0 --ortho 8 {options}"
            )
            paths = svg_paths(self.output(f"{command} --format svg -o - 2>/dev/null"))
            return sum(math.dist(a, b) for path in paths for a, b in zip(path, path[1:])) / 25

        self.assert_close([ink(""), ink("--no-folds")], [14, 12], 0.2)

    def test_regions_tile_the_silhouette_as_the_face_buffer_does(self) -> None:
        for name, (pose, view) in OPENED.items():
            for stream in (self.viewed(name, "", BEHIND), self.viewed(name, pose, view)):
                with self.subTest(name=name):
                    regions = svg_regions(self.output(f"{LINES} | meshshade --regions | strips2svg -o -", stream))
                    self.assertEqual(area_of(regions.pop("background")[0]), 80 * 80)
                    owners: dict[Pixel, list[str]] = {}
                    for region, loops in regions.items():
                        for pixel in pixels_in(loops, 80, 80):
                            owners.setdefault(pixel, []).append(region)

                    sight, seen = Sight(stream), self.polygons(stream)
                    self.assertEqual(owners.keys() - sight.unsure, sight.hits.keys())
                    wrong = [pixel for pixel in sight.hits if owners[pixel] != [f"face{seen[pixel]}"]]
                    self.assertLessEqual(len(wrong), 2)  # where faces cross, within rounding of a pixel's centre


class Colours(PaperCase):
    def test_each_side_has_its_colour(self) -> None:
        inks = f"flap.fold {ON_FLAP} {EVEN} --ink '#ff0000' --back-ink '#0000ff'"
        front, back = (self.picture(f"{inks} --eye=2,1,{z}") for z in (9, -9))
        self.assertEqual([front.at(x, 20) for x in (10, 25, 35)], [RED, BLUE, (255, 255, 255)])
        self.assertEqual([back.at(x, 20) for x in (15, 35)], [BLUE, BLUE])

    def test_a_print_has_both_colours_too(self) -> None:
        inks = "--ink '#ff0000' --back-ink '#0000ff'"
        picture = self.picture(f"flap.fold --style ukiyoe {ON_FLAP} --eye 2,1,9 {inks}")
        self.assertEqual([colour.index(max(colour)) for colour in (picture.at(10, 20), picture.at(25, 20))], [0, 2])

    def test_a_picture_reads_unmirrored_on_both_sides(self) -> None:
        rows = [b"\0" + bytes(left) * 16 + bytes(right) * 16 for left, right in ((RED, GREEN), (BLUE, YELLOW))]
        head = png_chunk(b"IHDR", struct.pack(">IIBBBBB", 32, 16, 8, 2, 0, 0, 0))
        data = png_chunk(b"IDAT", zlib.compress(rows[0] * 8 + rows[1] * 8))
        self.write("quarters.png", SIGNATURE + head + data + png_chunk(b"IEND", b""))
        for option, z in (("--pattern", 9), ("--back-pattern", -9)):
            words = f"flap.fold {ON_FLAP} {EVEN} --eye=2,1,{z} {option} quarters.png"
            picture = read_png(self.output(f"hanga {words} --open 180 -o - --format png 2>/dev/null"))
            self.assertEqual([picture.at(x, y) for y in (15, 25) for x in (15, 25)], [RED, GREEN, BLUE, YELLOW])

    def test_transparent(self) -> None:
        picture = self.picture(f"flap.fold {ON_FLAP} --eye 2,1,9 --transparent")
        self.assertEqual([picture.at(x, 20)[3] for x in (10, 25, 35)], [255, 255, 0])
        regions = svg_regions(self.output("hanga flap.fold --transparent -o - --format svg"))
        self.assertEqual(regions.keys(), {"face0", "face1"})


class Pipes(PaperCase):
    def test_default_style_and_the_pipe_that_explains_it(self) -> None:
        self.output("oripa2mesh flap.fold -o flap.hgs")
        self.write("both.scene", "[model a]\nfile = flap.fold\n[model b]\nfile = cube.obj\n")
        for inputs, stage in (
            ("flap.fold", "meshshade"),
            ("flap.fold --open 20", "meshshade"),
            ("flap.hgs", "meshshade"),
            ("flap.fold flap.hgs", "meshshade"),
            ("flap.fold cube.obj", "bokashi"),
            ("both.scene", "bokashi"),
        ):
            for name in ("out.png", "out.svg"):
                with self.subTest(inputs=inputs, name=name):
                    command = f"hanga {inputs} --size 60x40 -o {name}"
                    pipe = self.output(f"{command} --explain").decode()
                    self.assertIn(stage, pipe)
                    self.output(f"{command} 2>/dev/null && mv {name} first && ({pipe}) 2>/dev/null")
                    self.assertEqual(self.read(name), self.read("first"))

    def test_sheets_in_a_scene_keep_their_orders(self) -> None:
        self.write(
            "three.scene",
            "[model cube]\nfile = cube.obj\nround = always\ntranslate = -2,-2,0\n"
            "[model small]\nfile = flap.fold\nscale = 0.5\ntranslate = 1,-3,0\n"
            "[model mirrored]\nfile = flap.fold\nscale = -1,1,1\ntranslate = 0,1,0\n",
        )
        for z, expected in ((9, [6, 7, 8, 9]), (-9, [6, 6, 8, 8])):
            view = f"meshview --size 80x80 --eye=0,0,{z} --target 0,0,0 --ortho 8"
            stream = self.output(f"meshscene three.scene | meshround | {view}")
            self.assertGreater(len(hgs.every(stream, "MESH")[-1].rows("corners")), 20)
            places = [(40 + x if z > 0 else 40 - x, y) for x, y in ((15, 65), (22, 65), (-10, 20), (-25, 20))]
            seen = self.polygons(stream)
            self.assertEqual([seen[place] for place in places], expected)

            shade = f"faceid | meshshade {EVEN} --ink '#ff0000' --back-ink '#0000ff' | strips2png -o -"
            picture = read_png(self.output(shade, stream))
            self.assertEqual([picture.at(*place) for place in places], [RED if z > 0 else BLUE, BLUE] * 2)

    def test_a_scene_passes_options_to_the_source(self) -> None:
        direct = [self.output(f"oripa2mesh '{EXAMPLES / SIMPLE}' {option}") for option in ("", "--mirror")]
        models = f"[model a]\nfile = {EXAMPLES / SIMPLE}\n[model b]\nfile = {EXAMPLES / SIMPLE}\nmirror = yes\n"
        plain, mirrored = (hgs.only(stream, "VERT").values("positions") for stream in direct)
        self.assertNotEqual(plain, mirrored)
        both = self.output("meshscene", models.encode())
        self.assert_close(hgs.only(both, "VERT").values("positions"), plain + mirrored)
        self.refused("meshscene", "'mirror' means nothing", b"[model a]\nfile = cube.obj\nmirror = yes\n")


class Damage(PaperCase):
    def changed(self, tag: str, **values: list[float]) -> bytes:
        stream = self.output(f"oripa2mesh flap.fold | meshview --size 40x40 | {LINES} | meshshade --regions")
        return hgs.encode(chunk.changed(**values) if chunk.tag == tag else chunk for chunk in hgs.decode(stream))

    def test_damaged_chunks_are_refused(self) -> None:
        for tag, tool, field, wrongs in (
            ("PAPR", "faceid", "polygon_offsets", ([], [0, 8], [0, 2, 8], [0, 9, 8], [1, 4, 8], [0, 4, 9])),
            ("PAPR", "meshshade", "vertex", ([6] * 8, [0] * 7)),
            ("PAPR", "meshshade", "sheet_point", ([math.nan] * 16, [1e300] * 16)),
            ("PAPR", "bufedges", "assignment", ([0] * 8, [ord("X")] * 8)),
            ("LAYR", "faceid", "polygon_offsets", ([], [0, 1], [0, 0, 1], [0, 2, 1])),
            ("LAYR", "refimg", "second", ([0], [2], [hgs.NONE], [])),
            ("LAYR", "mesh2fold", "sides", ([4],)),
            ("RULE", "refimg", "method", ([3], [hgs.NONE])),
            ("RULE", "meshshade", "band", ([0], [-1], [math.nan])),
            ("FILL", "strips2svg", "region_offsets", ([], [0, 1, 2], [0, 2, 2, 3], [0, 1, 2, 4])),
            ("FILL", "strips2svg", "loop_offsets", ([], [0, 4, 6, 12], [0, 4, 8, 13])),
            ("FILL", "strips2svg", "points", ([math.inf] * 24, [0] * 22)),
        ):
            for wrong in wrongs:
                with self.subTest(tag=tag, field=field, wrong=wrong):
                    self.refused(f"{tool} -o out.svg", tag, self.changed(tag, **{field: wrong}))

    def test_odd_chunks_that_are_valid_are_drawn(self) -> None:
        draw = "meshshade --pattern hemp --back-pattern hemp --regions | refimg | edgetrace | bufedges"
        for tag, values in (
            ("PAPR", {"sheet_point": [0] * 16}),
            ("PAPR", {"sheet_point": [5e-324 * (i % 3) for i in range(16)]}),
            ("PAPR", {"sheet_point": [1e-300 * (i % 3) if i % 2 == 0 else i for i in range(16)]}),
            ("PAPR", {"vertex": [0] * 8}),
            ("RULE", {"band": [math.inf]}),
        ):
            with self.subTest(values=values):
                self.output(draw, self.changed(tag, **values))


if __name__ == "__main__":
    unittest.main()
