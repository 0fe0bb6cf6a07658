"""A style's presets are one layer of defaults, so a picture does not depend on the way that its settings come."""

import re
import unittest

import hgs
from pictures import read_png
from support import ROOT, VIEW, Case

STYLES = "ukiyoe origami lines ids sobel laplacian flat gouraud phong toon matte painterly graftal".split()
CUBE = "[model cube]\nfile = cube.obj\n"


class Pictures(Case):
    def draw(self, arguments, data=b""):
        return self.output(f"hanga {VIEW} {arguments} -o -", data)

    def scene(self, keys, more=""):
        self.write("a.scene", f"[scene]\n{keys}\n{CUBE}{more}")
        return "a.scene"


class StoredStreams(Pictures):
    def test_a_model_in_every_style(self):
        self.output("model2mesh cube.obj -o cube.hgs")
        for style in STYLES:
            with self.subTest(style):
                source = self.draw(f"cube.obj --style {style}")
                self.assertEqual(self.draw(f"cube.hgs --style {style}"), source)
                self.assertEqual(self.draw(f"{self.scene('')} --style {style}"), source)

    def test_a_painting_keeps_its_background(self):
        stream = self.output("model2mesh cube.obj")
        self.assert_close(read_png(self.draw("- --style painterly", stream)).at(0, 0), (0xA9, 0xC0, 0xC8), 16)

    def test_a_scene_keeps_what_it_says_about_the_pipe(self):
        pictures = set()
        for keys in ("", "style = toon", "style = toon\nstrokes = yes", "style = toon\nstroke-width = 40"):
            with self.subTest(keys):
                source = self.draw(self.scene(keys))
                self.output("meshscene a.scene -o a.hgs")
                self.assertEqual(self.draw("a.hgs"), source)
                self.assertEqual(self.draw("-", self.read("a.hgs")), source)
                pictures.add(source)
        self.assertEqual(len(pictures), 4)

    def test_the_command_line_overrules_a_stored_style(self):
        stream = self.output(f"meshscene {self.scene('style = toon')}")
        self.assertEqual(self.draw("- --style lines", stream), self.draw("cube.obj --style lines"))

    def test_a_stream_that_a_scene_places_does_not_choose_its_style(self):
        self.output(f"meshscene {self.scene('style = lines')} -o a.hgs")
        self.write("outer.scene", "[scene]\nseed = 1\n[model cube]\nfile = a.hgs\n")
        self.assertIn("bokashi", self.output("hanga outer.scene -o x.png --explain").decode())
        self.assertNotIn("style", hgs.only(self.output("meshscene outer.scene"), "SETS").values("name"))

    def test_a_stream_carries_its_library(self):
        self.output(f"cp -r {ROOT}/tests/kept/0.1.0/library plants && chmod -R u+w plants")
        source = self.draw(self.scene("style = graftal\ngraftal-library = plants\ngraftal = reed"))
        self.output("meshscene a.scene -o a.hgs && rm -r plants")
        self.assertEqual(self.draw("a.hgs"), source)
        self.assertNotEqual(self.draw("cube.obj --style graftal"), source)

    def test_every_example_scene(self):
        scenes = sorted((ROOT / "examples").glob("*.scene"))
        self.assertIn("flowering-crane", [path.stem for path in scenes])
        for path in scenes:
            with self.subTest(path.name):
                draw = "--size 96x64 --frames 0 -o -"
                source = self.attempt(f"hanga {path} {draw}")
                stored = self.attempt(f"meshscene {path} | hanga - {draw}")
                self.assertEqual((source.returncode, stored.returncode), (0, 0))
                self.assertEqual(stored.stdout, source.stdout)


class Layers(Pictures):
    def test_a_key_does_what_its_option_does(self):
        settings = [("toon", "stroke-width", "40"), ("phong", "stroke-ink", "rust"), ("lines", "stroke-width", "60")]
        settings += [("painterly", "background", "rust"), ("graftal", "outline", "50"), ("lines", "stroke-ink", "rust")]
        for style, name, value in settings:
            with self.subTest(style=style, name=name):
                by_option = self.draw(f"cube.obj --style {style} --{name} {value}")
                self.assertEqual(self.draw(self.scene(f"style = {style}\n{name} = {value}")), by_option)
                self.assertEqual(self.draw(f"{self.scene(f'{name} = {value}')} --style {style}"), by_option)
                self.assertNotEqual(self.draw(f"cube.obj --style {style}"), by_option)

    def test_settings_alone_leave_a_pattern_standing_as_it_does(self):
        self.write("a.scene", "[scene]\nstyle = origami\nink = rust\n")
        crane = f"hanga {ROOT}/examples/origami/crane.opx --size 64x48 -o -"
        self.assertEqual(self.output(f"{crane} a.scene"), self.output(f"{crane} --ink rust"))

    def test_a_key_for_a_reader_is_told_its_place(self):
        self.refused(f"hanga {self.scene('state = 2')} -o x.png", r"a.scene:2: .*move it to an \[input\]")

    def test_strokes_can_be_turned_off(self):
        bare = self.draw("cube.obj --style toon")
        self.assertEqual(self.draw(self.scene("style = toon\nstroke-width = 40\nstrokes = no")), bare)
        self.assertEqual(self.draw(f"{self.scene('stroke-width = 40')} --style toon --no-strokes"), bare)

    def test_from_weakest_to_strongest(self):
        def ink(keys="", options="", of_object=""):
            scene = self.scene(keys, of_object and f"[object cube]\n{of_object}\n")
            pipe = f"meshscene {scene} | meshview {VIEW} | faceid | meshshade --flat --ambient 1 {options}"
            return read_png(self.output(f"{pipe} | strips2png -o -")).at(32, 24)

        preset, key, option = "--default ink=#ff0000", "ink = #00ff00", "--ink '#0000ff'"
        self.assertNotEqual(ink(), (255, 0, 0))
        self.assertEqual(ink("", preset), (255, 0, 0))
        self.assertEqual(ink(key, preset), (0, 255, 0))
        self.assertEqual(ink(key, f"{option} {preset}"), (0, 0, 255))
        self.assertEqual(ink(key, f"{option} {preset}", "ink = #ffff00"), (255, 255, 0))

    def test_a_wrong_default_is_refused(self):
        self.refused("meshshade --default colour=red -o x.hgs", "--default.*colour", status=2)
        self.refused("meshshade --default ambient=much -o x.hgs", "ambient.*much", status=2)


class SmallPictures(Pictures):
    def darkness(self, options):
        """The ink in a row that crosses the three upright edges of the cube, in black pixels."""
        picture = read_png(self.draw(f"cube.obj {options}"))
        return sum(255 - picture.at(x, 24)[0] for x in range(picture.width)) / 255

    def test_a_line_is_at_least_a_pixel_wide(self):
        self.assertAlmostEqual(self.darkness("--style lines"), 3, delta=0.4)

    def test_a_width_that_is_asked_for_stays(self):
        self.assertAlmostEqual(self.darkness("--style lines --stroke-width 5"), 3 * 5 * 48 / 1000, delta=0.2)


class DropLists(Case):
    def test_each_chunk_is_dropped_by_the_last_stage_that_uses_it(self):
        def drops(options):
            pipe = self.output(f"hanga cube.obj {options} --explain").decode()
            return dict(re.findall(r"(\w+) [^|]*--drop[ =]([A-Z,]+)", re.sub(r"\S*/", "", pipe)))

        self.assertEqual(drops("--style toon -o x.png"), {"meshshade": "FACE,FILL,RULE,EDGE"})
        by_geometry = {"faceid": "FACE", "refimg": "REFI,EDGE", "edgetrace": "RULE"}
        self.assertEqual(drops("--style lines -o x.svg"), by_geometry)
        for option in ("--no-exact", "--reference-scale 2", "--search-width 1"):
            self.assertEqual(drops(f"--style lines {option} -o x.svg"), {"refimg": "FACE,EDGE", "edgetrace": "RULE"})
        self.assertEqual(drops("--style lines --before strips2svg=cat -o x.svg"), {})


if __name__ == "__main__":
    unittest.main()
