"""Style xray: a place is as dark as its layers are many."""

import shutil
import unittest
from xml.etree import ElementTree

from pictures import SVG, Picture, read_png
from sheets import Sight
from support import ROOT, Case, obj_text

BLACK = "--ink '#000000' --layer-opacity 0.25"

# A unit is 10 pixels, and the origin is in the middle.
FRONT = "--style xray --size 100x100 --eye 0,0,20 --target 0,0,0 --ortho 10"


def plate(left: float, right: float, z: float, reach: float = 4) -> list[tuple[float, float, float]]:
    return [(left, -reach, z), (right, -reach, z), (right, reach, z), (left, reach, z)]


class Xray(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copy(ROOT / "examples/origami/crane.opx", self.folder)
        self.write("plates.obj", obj_text([plate(-4, 4, 0), plate(-2, 4, -1)[::-1], plate(0.05, 2, -2, 3)]))

    def draw(self, options: str) -> Picture:
        return read_png(self.output(f"hanga {options} --format png -o -"))

    def test_layers_of_flat_and_opened_paper_are_those_that_a_ray_meets(self) -> None:
        for pose in ("", "| foldpose --open 15 2>/dev/null"):
            stream = self.output(f"oripa2mesh crane.opx {pose} | meshview --size 240x240 --azimuth 20")
            picture = read_png(self.output("meshxray --ink '#000000' --layer-opacity 0.1 | strips2png", stream))
            counts = {pixel: len(hits) for pixel, hits in Sight(stream).hits.items()}
            inner = [
                (x, y) for (x, y), count in counts.items()
                if all(counts.get((x + i, y + k)) == count for i in (-1, 0, 1) for k in (-1, 0, 1))
            ]
            self.assertGreater(len({counts[pixel] for pixel in inner}), 3)
            right = [abs(picture.at(*pixel)[0] - 255 * 0.9 ** counts[pixel]) < 1.5 for pixel in inner]
            self.assertGreater(sum(right), 0.97 * len(right), pose)  # but for slivers between the rays

    def test_faces_count_however_they_are_wound_and_by_their_share_of_a_pixel(self) -> None:
        picture = self.draw(f"plates.obj {FRONT} {BLACK} --stroke-ink none")
        levels = [255 * clear for clear in (1, 0.75, 0.75**2, 0.75**2 * 0.875, 0.75**3)]
        self.assert_close([picture.at(x, 50)[0] for x in (5, 20, 40, 50, 60)], levels, 1)

    def test_hidden_lines_are_faint(self) -> None:
        options = f"plates.obj {FRONT} --layer-opacity 0.001 --stroke-ink '#000000' --stroke-width 50"
        self.assert_close([self.draw(options).at(x, 50)[0] for x in (10, 30)], [0, 127], 2)
        self.assertGreater(self.draw(f"{options} --hidden none").at(30, 50)[0], 250)

    def test_a_thick_pile_is_not_all_dark(self) -> None:
        self.write("pile.obj", obj_text([plate(-4 if i < 30 else 0, 4, -i / 10) for i in range(90)]))
        picture = self.draw(f"pile.obj {FRONT} --ink '#000000' --stroke-ink none")
        self.assert_close([picture.at(x, 50)[0] for x in (30, 70)], [255 * 0.4**0.5, 255 * 0.4**1.5], 1)

    def test_inks_of_objects_mix(self) -> None:
        self.write("plate.obj", obj_text([plate(-3, 1, 0)]))
        red, blue = (f"[model]\nfile = plate.obj\nink = {ink}\n" for ink in ("#ff0000", "#0000ff"))
        self.write("two.scene", f"{red}{blue}translate = 2,0,-1\n")
        picture = self.draw(f"two.scene {FRONT} --layer-opacity 0.5 --transparent")
        seen = [level for x in (30, 50, 70) for level in picture.at(x, 50)]
        self.assert_close(seen, [255, 0, 0, 128, 128, 0, 128, 191, 0, 0, 255, 128], 1)

    def test_a_face_that_passes_the_eye_is_one_layer(self) -> None:
        self.write("floor.obj", obj_text([[(-1e3, 0, -1e3), (1e3, 0, -1e3), (1e3, 0, 1e3), (-1e3, 0, 1e3)]]))
        picture = self.draw(f"floor.obj --style xray {BLACK} --size 80x80 --eye 0,1,5 --target 0,1,0")
        self.assertEqual([{picture.at(x, y)[0] for x in range(80)} for y in (20, 50, 79)], [{255}, {191}, {191}])

    def test_threads_change_nothing(self) -> None:
        self.assertEqual(*(self.draw(f"crane.opx --style xray --size 300x300 --threads {n}") for n in (1, 3)))

    def test_svg_has_a_translucent_path_for_each_polygon(self) -> None:
        svg = ElementTree.fromstring(self.output(f"hanga plates.obj {FRONT} {BLACK} --transparent --format svg -o -"))
        faces = svg.findall(f".//{SVG}path[@fill-opacity]")
        self.assertEqual([float(face.attrib["fill-opacity"]) for face in faces], [0.25] * 3)
        self.assertEqual([face.attrib["d"].count("L") for face in faces], [3] * 3)
        self.assertEqual([group.get("opacity") for group in svg if group.get("class") == "hidden"], ["0.5"])
        self.assertIsNone(svg.find(f".//{SVG}image"))

    @unittest.skipUnless(shutil.which("rsvg-convert") and shutil.which("gs"), "needs rsvg-convert and Ghostscript")
    def test_svg_and_pdf_look_as_png_does(self) -> None:
        options = "crane.opx --style xray --size 320x320"
        self.output(f"hanga {options} -o a.svg && hanga {options} -o a.pdf && hanga {options} --inks none -o b.pdf")
        ghostscript = "gs -q -sDEVICE=png16m -dGraphicsAlphaBits=4 -r96 -o -"
        for command in ("rsvg-convert a.svg", f"{ghostscript} a.pdf", f"{ghostscript} b.pdf"):
            picture = read_png(self.output(command))
            greens = picture.block_means(32)[1::picture.channels]
            self.assert_close(greens, self.draw(options).block_means(32)[1::3], 10)


if __name__ == "__main__":
    unittest.main()
