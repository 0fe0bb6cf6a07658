"""hanga itself: its help, the stages of users, how it stops, and the Makefile that runs it on a folder."""

import os
import re
import shlex
import sys
import time
import unittest

from pictures import read_png
from support import ROOT, VIEW, Case

SIMPLELINK = shlex.join([sys.executable, str(ROOT / "examples/stages/simplelink.py")])


def options_in(text):
    return set(re.findall(r"^  (?:-\w, )?--([\w-]+)", text.decode(), re.MULTILINE))


class Help(Case):
    def test_it_is_one_screen(self):
        lines = self.output("hanga --help").decode().splitlines()
        self.assertLessEqual(len(lines), 60)
        self.assertLessEqual(max(map(len, lines)), 100)
        self.assertLessEqual({"output", "style", "size", "palette"}, options_in(self.output("hanga --help")))

    def test_its_examples_work(self):
        examples = re.findall(r"^  (hanga .*)", self.output("hanga --help").decode(), re.MULTILINE)
        self.assertGreater(len(examples), 3)
        (self.folder / "examples").symlink_to(ROOT / "examples")
        for example in examples:
            self.assertEqual(self.attempt(f"{example} --size 64x48").returncode, 0, example)
            self.assertTrue(self.read(example.split()[-1]))

    def test_the_topics_hold_every_option(self):
        listing = self.output("hanga --help").decode().split("--help=TOPIC")[1]
        topics = set(re.findall(r"^  (\w+) ", listing, re.MULTILINE)) - {"all"}
        found = set().union(*(options_in(self.output(f"hanga --help={topic}")) for topic in topics))
        self.assertGreater(len(found), 150)
        self.assertEqual(found, options_in(self.output("hanga --help=all")) - {"help", "version"})

    def test_all_has_the_options_of_each_stage(self):
        everything = options_in(self.output("hanga --help=all"))
        for stage in ("bokashi", "meshview", "strips2svg", "painterly"):
            own = options_in(self.output(f"{stage} --help")) - {"pack", "keep", "drop", "default", "help", "version"}
            self.assertLessEqual(own - {"open-sheets"}, everything)  # which style creases gives

    def test_a_wrong_topic(self):
        self.refused("hanga --help=colours", "no topic 'colours'.*print", status=2)


class UserStages(Case):
    def draw(self, options):
        return self.output(f"hanga cube.obj {VIEW} {options} -o -")

    def test_the_other_stages_keep_their_presets(self):
        swapped = self.draw(f"--style lines --format svg --replace linkstrokes={shlex.quote(SIMPLELINK)}")
        plain = self.draw("--style lines --format svg")
        self.assertNotEqual(swapped, plain)
        self.assertEqual(*(re.findall(rb'stroke(?:-width)?="[^"]*"', svg)[:2] for svg in (swapped, plain)))

    def test_a_replacement_can_have_the_arguments_of_the_stage(self):
        plain = self.draw("--style painterly --ink rust")
        self.assertEqual(self.draw("--style painterly --ink rust --replace meshshade='meshshade \"$@\"'"), plain)
        bare = self.draw("--style painterly --replace meshshade=meshshade")
        self.assertNotEqual(bare, self.draw("--style painterly"))

    def test_before_and_after(self):
        picture = self.draw("--before faceid='tee before.hgs' --after faceid='tee after.hgs'")
        self.assertEqual(picture, self.draw(""))
        self.assertNotIn(b"FACE", self.output("hangainfo before.hgs"))
        self.assertIn(b"FACE", self.output("hangainfo after.hgs"))

    def test_explain_prints_the_same_pipe(self):
        options = "--style toon --after meshshade='bufedges --sobel | cat' --replace faceid='faceid \"$@\"'"
        self.assertEqual(self.output(self.draw(f"{options} --explain").decode()), self.draw(options))

    def test_faults(self):
        self.refused("hanga cube.obj --replace painterly=cat -o x.png", "painterly.*bokashi", status=2)
        self.refused("hanga cube.obj --after faceid -o x.png", "--after", status=2)
        result = self.attempt("hanga cube.obj --after faceid='exit 3' -o x.png")
        self.assertEqual((result.returncode, self.files()), (1, ["cube.obj"]))
        self.assertIn(b"--after", result.stderr)

    def test_a_command_that_cuts_the_stream_short_and_succeeds(self):
        command = "hanga cube.obj --size 320x240 --turntable 9 --after bokashi='head -c 1000000' -o x.y4m"
        for _ in range(5):
            self.refused(command, "cut")

    def test_a_scene_runs_no_command(self):
        self.write("a.scene", "[scene]\nafter = faceid=touch ran\n[model cube]\nfile = cube.obj\n")
        self.refused("hanga a.scene -o x.png", "a.scene:2: .*after")


class Stopping(Case):
    def test_the_other_stages_end_when_one_fails(self):
        """Unless it is stopped, the busy stage keeps standard error open beyond the patience of the test."""
        busy = "--before faceid='echo $$ >pid; exec sleep 1000'"
        failing = "--after faceid='until [ -s pid ]; do sleep 0.01; done; exit 1'"
        self.assertEqual(self.attempt(f"hanga cube.obj {busy} {failing} -o x.png").returncode, 1)
        self.assertEqual(self.files(), ["cube.obj", "pid"])

    def test_the_folder_of_the_output_is_checked_before_any_work(self):
        for output in ("absent/x.png", "cube.obj/x.png", "absent/%04d.png", "absent/x.svg"):
            with self.subTest(output):
                self.refused(f"hanga cube.obj --before faceid='touch ran; cat' -o {output}", "^hanga: .*(absent|cube)")


class Folder(Case):
    def make(self, options=""):
        command = f"MAKEFLAGS= make -s -f {ROOT}/recipes/folder.mk MODELS=in OUT=out OPTIONS='--size 32x24 {options}'"
        result = self.attempt(command)
        return result.returncode, sorted(result.stdout.decode().splitlines())

    def test_draws_what_has_changed_and_goes_on_past_a_refusal(self):
        names = ["a b's: $1.OBJ", "deep/er%d.obj"]
        pictures = [f"out/{name}.png".replace("%", "_") for name in names]
        for name in [*names, "notes.txt"]:
            self.write(f"in/{name}", self.read("cube.obj"))
        self.assertEqual(self.make(), (0, pictures))
        self.assertEqual([read_png(self.read(path)).width for path in pictures], [32, 32])
        self.assertEqual(self.make(), (0, []))

        for path in ["out/.options", *(f"in/{name}" for name in names)]:
            os.utime(self.folder / path, (0, time.time() - 200))
        for path in pictures:
            os.utime(self.folder / path, (0, time.time() - 100))
        self.assertEqual(self.make("--style toon"), (0, pictures))

        os.utime(self.folder / pictures[1], (0, 0))
        self.write("in/broken.obj", "f 1 2 3\n")
        self.assertEqual(self.make("--style toon"), (2, ["out/broken.obj.png", pictures[1]]))
        self.assertFalse((self.folder / "out/broken.obj.png").exists())

    def test_an_empty_folder_is_an_error(self):
        (self.folder / "in").mkdir()
        self.assertEqual(self.make(), (2, []))


if __name__ == "__main__":
    unittest.main()
