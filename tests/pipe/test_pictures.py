"""The files that come out: ids, lines, SVG, numbered PNGs, Y4M, transparency and size."""

import base64
import math
import shutil
import unittest
from xml.etree import ElementTree

import square
from hgs import f64, make, text
from pictures import SVG, Camera, Picture, Vector, is_inside, read_png, svg_paths
from support import CUBE, VIEW, Case, obj_text

COMB = [(-2, -1), (2, -1), (2, 1.5), (1.2, 1.5), (1.2, -0.3), (0.4, -0.3), (0.4, 1.1)]
COMB += [(-0.5, 1.1), (-0.5, 0), (-2, 0.6)]
POLYGONS: list[list[Vector]] = [
    [(x, y, 1.5) for x, y in COMB],
    [(0, 0, 0), (1, 1, 1), (2, 2, 2)],  # has no area, but keeps its number
    [(-2.5, 2, 0.25), (0, 1.2, 0.25), (2.5, 2, 0.25), (0, -2, 0.25)],  # a dart, which goes through the cube
    *CUBE,
    [(-3, -1.4, -3), (3, -1.4, -3), (3, -1.4, 30), (-3, -1.4, 30)],  # a floor that runs on behind the eye
]


class Inks(Case):
    def colours(self, options: str) -> set[tuple[int, ...]]:
        bare = "--paper '#c0c0c0' --fibre 0 --noise 0 --wood-grain 0 --edges none --transparent"
        picture = read_png(self.output(f"hanga cube.obj {VIEW} {bare} {options} -o -"))
        return {picture.at(x, y)[:3] for x in range(64) for y in range(48) if picture.at(x, y)[3]}

    def test_no_ink_leaves_the_paper(self) -> None:
        self.assertEqual(self.colours("--ink none"), {(192, 192, 192)})

    def test_band_still_fades_when_it_starts_behind_the_eye(self) -> None:
        band = "--shading band --ink white --shade-ink black --band-from 4,-1,9 --band-to=-4,0,-6"
        greys = [red for red, _, _ in self.colours(band)]
        self.assertGreater(max(greys) - min(greys), 20)


class Ids(Case):
    def test_size_of_the_ground_changes_nothing_in_a_parallel_view(self) -> None:
        pictures = []
        for size in (100, 1000000):
            ground = [(-size, 0, -size), (size, 0, -size), (size, 0, size), (-size, 0, size)]
            self.write("ground.obj", obj_text([ground, *CUBE]))
            pictures.append(self.output("hanga ground.obj --style ids --size 64x48 --eye 4,3,6 --ortho 4 -o -"))
        self.assertEqual(read_png(pictures[0]).ids(), read_png(pictures[1]).ids())

    def test_against_a_ray_cast(self) -> None:
        self.write("shapes.obj", obj_text(POLYGONS))
        eye, target = (3.1, 2.3, 6.7), (0.1, 0.05, 0)
        for options, camera in [
            ("--fov 47", Camera(eye, target, fov=47)),
            ("--fov 47 --near 5.9", Camera(eye, target, fov=47, near=5.9)),
            ("--ortho 5.3", Camera(eye, target, ortho=5.3)),
            ("--ortho 6.1 --oblique 30,0.5", Camera(eye, target, ortho=6.1, shear=(math.sqrt(3) / 4, 0.25))),
        ]:
            with self.subTest(options):
                view = f"--size 48x36 --eye 3.1,2.3,6.7 --target=0.1,0.05,0 {options}"
                ids = read_png(self.output(f"hanga shapes.obj --style ids {view} -o - --format png")).ids()
                self.assertLessEqual({0, 1, 3, 10}, {number for row in ids for number in row})
                for y, row in enumerate(ids):
                    for x, number in enumerate(row):
                        if number != camera.cast(POLYGONS, x + 0.5, y + 0.5):  # then an edge is within 1/100 pixel
                            nearby = [camera.cast(POLYGONS, x + a, y + b) for a in (0.49, 0.51) for b in (0.49, 0.51)]
                            self.assertIn(number, nearby, (x, y))


class Lines(Case):
    def drawing(self, polygons: list[list[Vector]]) -> list[list[tuple[float, float]]]:
        command = f"hanga - --style lines {VIEW} --size 320x240 --crease 40 -o - --format svg"
        paths = svg_paths(self.output(command, obj_text(polygons).encode()))
        return sorted(sorted(piece) for path in paths for piece in zip(path, path[1:]))

    def test_dirty_meshes_give_the_clean_drawing(self) -> None:
        command = f"hanga cube.obj --style lines {VIEW} --size 320x240 --crease 40 -o - --format svg"
        clean = sorted(sorted(piece) for path in svg_paths(self.output(command)) for piece in zip(path, path[1:]))
        self.assertEqual(len(clean), 9)
        soup: list[list[Vector]] = [triangle for a, b, c, d in CUBE for triangle in ([a, b, c], [a, c, d])]
        flat: list[list[Vector]] = [[a, a, b] for a, b, _ in soup] + [[(0, 0, 0), (2, 2, 2), (3, 3, 3)]]
        for name, polygons in [
            ("soup", soup),
            ("inward", [corners[::-1] for corners in soup]),
            ("mixed winding", [corners[:: 1 if i % 3 else -1] for i, corners in enumerate(soup)]),
            ("no area", flat + soup),
            ("repeated faces", soup + [corners[::-1] for corners in soup[::2]]),
        ]:
            self.assertEqual(self.drawing(polygons), clean, name)


class Svg(Case):
    def test_centre_lines_are_plain(self) -> None:
        self.write("square.hgs", square.stream(without="COLR"))
        self.output("hanga square.hgs --style lines -o out.svg")
        root = ElementTree.fromstring(self.read("out.svg"))
        self.assertEqual((root.tag, root.get("viewBox")), (SVG + "svg", "0 0 32 24"))
        self.assertEqual([element for element in root.iter() if "transform" in element.attrib], [])
        (path,) = svg_paths(self.read("out.svg"))
        self.assertEqual((len(path), set(path)), (5, {(x, y) for x, y, _ in square.ON_SCREEN}))

    def test_outline_is_as_wide_as_the_stroke_and_lies_over_the_colours(self) -> None:
        stroke = square.BY_TAG["STRK"].changed(point_offsets=[0, 2], points=[6, 12, 1, 26, 12, 1], kinds=[1, 1])
        brush = "--stroke-width 125 --stroke-taper 0 --stroke-swell 0 --stroke-ink '#102030'"
        drawing = self.output(f"strips2svg {brush}", square.stream(stroke))
        (outline,) = svg_paths(drawing)
        self.assertEqual([is_inside(16.1, y, outline) for y in (10.4, 10.6, 13.4, 13.6)], [False, True, True, False])
        self.assertEqual([is_inside(x, 12.1, outline) for x in (4.4, 5, 27, 27.6)], [False, True, True, False])

        root = ElementTree.fromstring(drawing)
        self.assertIn("#102030", [group.get("fill") for group in root.iter(SVG + "g")])
        kind, data = root[0].attrib["{http://www.w3.org/1999/xlink}href"].split(",")
        self.assertEqual(kind, "data:image/png;base64")
        self.assertEqual(read_png(base64.b64decode(data)).at(3, 3), square.GROUND)

    def test_names_stay_text(self) -> None:
        name = "</title><script>alert('&amp;\"')</script>]]><!-- 版"
        objects = make("OBJS", name=text(name + "\x01\udcff\uffff"), up=f64(0, 1, 0, columns=3))
        root = ElementTree.fromstring(self.output("strips2svg", square.stream(objects, without="COLR")))
        self.assertEqual([title.text for title in root.iter(SVG + "title")], [name + "???"])
        self.assertEqual({element.tag for element in root.iter()}, {SVG + tag for tag in ("svg", "g", "title", "path")})


class Rasters(Case):
    def test_numbered_files_take_the_frame_number(self) -> None:
        self.output(f"hanga cube.obj --style ids {VIEW} --eye 0,0,6 --turntable 4 --frames 1:3 -o '5%s-%04d.png'")
        names = ["5%s-0001.png", "5%s-0002.png", "5%s-0003.png"]
        self.assertEqual(self.files(), [*names, "cube.obj"])
        self.assertEqual([read_png(self.read(name)).ids()[24][32] for name in names], [2, 5, 1])  # +x, -z and -x

    def test_y4m_bytes(self) -> None:
        # By BT.601 in its limited range, 200, 220, 240 is Y 201.7, Cb 139.7 and Cr 117.8.
        header, mark, planes = self.output("buf2png --format y4m --fps 12", square.stream()).split(b"\n", 2)
        self.assertEqual((header.split()[:4], mark), ([b"YUV4MPEG2", b"W32", b"H24", b"F12:1"], b"FRAME"))
        self.assert_close(planes, [201.7] * 768 + [139.7] * 192 + [117.8] * 192, 1)

    @unittest.skipUnless(shutil.which("ffmpeg"), "needs ffmpeg")
    def test_ffmpeg_sees_the_pngs_in_the_y4m(self) -> None:
        command = f"hanga cube.obj {VIEW} --size 99x77 --turntable 3 --ink '#c04020'"
        self.output(f"{command} -o %d.png && {command} -o out.y4m")
        video = self.output("ffmpeg -v error -i out.y4m -f rawvideo -pix_fmt rgb24 -")
        stills = b"".join(read_png(self.read(f"{number}.png")).pixels for number in range(3))
        self.assertEqual(len(video), 3 * 99 * 77 * 3)
        self.assertLess(sum(abs(a - b) for a, b in zip(video, stills)) / len(video), 4)  # colour is at half size

    def test_transparent_background(self) -> None:
        for style in ("ukiyoe", "lines"):
            picture = read_png(self.output(f"hanga cube.obj {VIEW} --style {style} --transparent -o - --format png"))
            self.assertEqual([picture.at(x, y)[3] for x, y in ((0, 0), (5, 24), (63, 47))], [0, 0, 0])
            self.assertEqual(picture.at(28, 28)[3], 255 if style == "ukiyoe" else 0)  # inside a face
            self.assertTrue(any(0 < alpha < 255 for alpha in picture.pixels[3::4]))

    def test_larger_picture_is_the_same_picture(self) -> None:
        # The two are compared in squares of 8 pixels at 720p, so that lines and patterns must keep place and weight.
        # The margin is whole pixels at both sizes.
        command = f"hanga cube.obj {VIEW} --ink '#2f536b' --pattern waves --margin 25 -o - --format y4m"
        means = []
        for width, height, side in ((1280, 720, 8), (2560, 1440, 16)):
            luma = self.output(f"{command} --size {width}x{height}").split(b"\n", 2)[2]
            means.append(Picture(width, height, 1, luma).block_means(side))
        differences = [abs(a - b) for a, b in zip(*means, strict=True)]
        self.assertGreater(max(means[0]) - min(means[0]), 100)
        self.assertLess(sum(differences) / len(differences), 1)
        self.assertLess(max(differences), 8)


if __name__ == "__main__":
    unittest.main()
