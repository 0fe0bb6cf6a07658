"""The example scenes draw, and their Makefile redoes no more than it must."""

import shlex
import shutil
import unittest

from support import ROOT, VIEW, Case


class Examples(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(ROOT / "examples", self.folder / "examples", ignore=shutil.ignore_patterns("out"))
        self.output("chmod -R u+w examples")

    def stages_run(self, *settings: str) -> list[str]:
        make = "env -u MAKEFLAGS -u MAKELEVEL make --no-print-directory -C examples SCENES=boxes"
        commands = self.output(f"{make} meshview_FLAGS=--size=80x60 {shlex.join(settings)}").decode()
        return [line.split()[0] for line in commands.splitlines() if ".hgs" in line]

    def test_makefile_redoes_only_the_stages_after_a_change(self) -> None:
        self.assertEqual(len(self.stages_run()), 9)
        self.assertEqual(self.stages_run(), [])
        self.assertEqual(self.stages_run("bokashi_FLAGS=--palette=sumi"), ["bokashi", "strips2png"])
        self.assertEqual(self.stages_run(), ["bokashi", "strips2png"])
        direct = self.output("hanga examples/boxes.scene --size 80x60 -o -")
        self.assertEqual(self.read("examples/out/boxes.png"), direct)

    def test_every_scene_draws_lines_without_a_warning(self) -> None:
        for scene in sorted((self.folder / "examples").rglob("*.scene")):
            with self.subTest(scene.name):
                drawing = self.output(f"hanga {shlex.quote(str(scene))} --size 150x100 --frames 0 -o - --format svg")
                self.assertIn(b"<path", drawing)


class Reuse(Case):
    def test_lines_of_a_stored_print_are_without_its_colours(self) -> None:
        self.output(f"model2mesh cube.obj | meshview {VIEW} | faceid | bokashi -o print.hgs")
        stored = self.output("hanga print.hgs --style lines -o -")
        self.assertEqual(stored, self.output(f"hanga cube.obj {VIEW} --style lines -o -"))

    def test_scene_with_no_model_is_a_bare_sheet_and_a_warning(self) -> None:
        self.write("empty.scene", "[scene]\nsize = 40x30\n")
        result = self.attempt("hanga empty.scene -o sheet.png")
        self.assertEqual(result.returncode, 0)
        self.assert_one_message(result.stderr, "warning: empty.scene: has no model")
        self.assertTrue(self.read("sheet.png").startswith(b"\x89PNG"))


if __name__ == "__main__":
    unittest.main()
