"""A command that cannot mean what its user wanted is refused, or gets a warning that says what to do."""

import shutil
import unittest

from support import ROOT, VIEW, Case


class Slips(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copy(ROOT / "examples/origami/simple-fold.cp", self.folder / "fold.cp")
        shutil.copy(ROOT / "examples/origami/tessellation.svg", self.folder / "twists.svg")

    def warned(self, command: str, pattern: str) -> None:
        result = self.attempt(command)
        self.assertEqual(result.returncode, 0, command)
        self.assert_one_message(result.stderr, f"warning: .*{pattern}")

    def test_an_input_is_not_written_over(self) -> None:
        self.output("model2mesh cube.obj -o cube.hgs; ln -s cube.obj link.hgs")
        for command in (
            "hanga twists.svg -o ./twists.svg",
            "hanga twists.svg --faults twists.svg -o new.png",
            "model2mesh cube.obj -o cube.obj",
            "model2mesh -o link.hgs < cube.obj",
            "hanga2json cube.hgs -o cube.hgs",
        ):
            self.refused(command, "is an input, and would be lost", status=2)

    def test_a_stream_may_be_changed_in_place(self) -> None:
        expected = self.output("model2mesh cube.obj | tee cube.hgs | meshview")
        self.output("meshview cube.hgs -o cube.hgs")
        self.assertEqual(self.read("cube.hgs"), expected)

    def test_a_stream_under_another_kind_of_name(self) -> None:
        self.warned("model2mesh cube.obj | meshview -o view.png", "name it .hgs.*strips2png")
        self.warned("oripa2mesh fold.cp -o folded.fold", "mesh2fold")
        self.warned("model2mesh cube.obj -o cube.stl", "holds a stream")
        self.output("oripa2mesh fold.cp --report -o report.json")

    def test_the_way_to_what_was_meant(self) -> None:
        for words, advice in (
            ("-o new.mp4", "ffmpeg"),
            ("-o new.JPG", "write .png"),
            ("-o new.eps", "write .pdf or .svg"),
            ("-o new.png --color red", "did you mean --ink"),
            ("-o new.png --list-creases", "give it to foldpose"),
            ("-o new.png --count", "give it to oripa2mesh"),
        ):
            self.refused(f"hanga fold.cp {words}", advice, status=2)
        self.refused("oripa2mesh cube.obj -o new.hgs", "give it to model2mesh")

    def test_options_that_change_nothing(self) -> None:
        for words, advice in (
            ("cube.obj --style lines --brush flat -o a.png", "--brush has no effect on this output in style lines"),
            ("cube.obj --style lines --isolines u -o a.png", "use style isolines"),
            ("cube.obj --layers kind -o a.png", "write .svg"),
            ("cube.obj --vector -o a.png", "write .svg"),
            ("cube.obj --plate-mirror -o a.png", "without --plates"),
            ("cube.obj --plates p -o a.pdf", "on PDF"),
            ("cube.obj --plate-tone halftone -o a.pdf", "on vector colour"),
            ("cube.obj --screen-ruling 20 -o a.png", "without --plate-tone halftone"),
            ("cube.obj --page a4 --page-margin 1in -o a.png", "--margin"),
            ("cube.obj --font serif -o a.png", "without --title"),
            ("cube.obj --page a4 --stroke-width 9 -o a.svg", "--pen-width"),
            ("cube.obj --open 10 -o a.png", "no input is folded paper"),
            ("cube.obj --mirror -o a.png", "crease pattern"),
            ("cube.obj --eye 3,3,3 --azimuth 40 -o a.png", "--azimuth has no effect with --eye"),
            ("cube.obj --style toon --palette hokusai -o a.png", "outside style ukiyoe"),
            ("cube.obj --style toon --pattern waves -o a.png", "outside styles ukiyoe and origami"),
            ("fold.cp --stroke-width 9 -o a.png", "--contour-width"),
            ("fold.cp --strokes -o a.png", "--style lines"),
        ):
            self.warned(f"hanga {words} --explain", advice)
        for words in (
            "cube.obj --edges isoline --isolines u -o a.png",
            "cube.obj --style sobel --stroke-width 9 -o a.png",
            "fold.cp --stroke-width 9 -o a.svg",
            "fold.cp --pattern waves --mirror --open 10 -o a.png",
        ):
            self.output(f"hanga {words} --explain")

    def test_a_blank_picture_is_told_of_once(self) -> None:
        away = "--size 32x32 --eye 0,0,9 --target 0,0,20"
        self.warned(f"hanga cube.obj {away} --turntable 40 --frames 0:1 -o a.y4m", "frame 0 shows no face")
        self.warned("hanga fold.cp --size 32x32 --parallel --azimuth 90 -o a.png", "--open")

    def test_a_decimal_comma_in_a_list(self) -> None:
        self.warned(f"hanga cube.obj {VIEW} --graftal fur --graftal-count 1,500 -o a.png", "'1,500' has more items")
        self.output(f"hanga cube.obj {VIEW} --graftal fur,leaf --graftal-count 1,5 -o a.png")

    def test_a_model_that_is_too_small_to_view(self) -> None:
        self.write("speck.obj", "v 0 0 0\nv 3e-40 0 0\nv 0 4e-40 0\nf 1 2 3\n")
        self.refused("hanga speck.obj -o a.png", "5e-40 across")


if __name__ == "__main__":
    unittest.main()
