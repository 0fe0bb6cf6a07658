"""The example scenes draw, and their Makefile redoes no more than it must."""

import shlex
import shutil
import unittest

from pictures import cross, dot
from support import ROOT, VIEW, Case


def shell_volumes(obj: str) -> list[float]:
    """The signed volume of each closed piece."""
    lines = [line.split() for line in obj.splitlines()]
    points = [tuple(map(float, words[1:4])) for words in lines if words[:1] == ["v"]]
    faces = [[int(word.split("/")[0]) - 1 for word in words[1:]] for words in lines if words[:1] == ["f"]]
    face_at = {side: face for face in faces for side in zip(face, face[1:] + face[:1])}
    volumes = []
    while face_at:
        shell, sides = [next(iter(face_at.values()))], set()
        for face in shell:
            sides |= {side for side in zip(face, face[1:] + face[:1]) if face_at.pop(side, None)}
            beside = [face_at[side] for side in zip(face[1:] + face[:1], face) if side in face_at]
            shell += [other for other in beside if other not in shell]
        if sides == {side[::-1] for side in sides}:
            triangles = [[points[i] for i in (a, *pair)] for a, *rest in shell for pair in zip(rest, rest[1:])]
            volumes.append(sum(dot(a, cross(b, c)) for a, b, c in triangles) / 6)
    return volumes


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
        self.assertEqual(len(self.stages_run()), 11)
        self.assertEqual(self.stages_run(), [])
        self.assertEqual(self.stages_run("bokashi_FLAGS=--palette=sumi"), ["bokashi", "strips2png"])
        self.assertEqual(self.stages_run(), ["bokashi", "strips2png"])
        direct = self.output("hanga examples/boxes.scene --size 80x60 -o -")
        self.assertEqual(self.read("examples/out/boxes.png"), direct)

    def test_every_scene_draws_lines_without_a_warning(self) -> None:
        for scene in sorted((self.folder / "examples").rglob("*.scene")):
            with self.subTest(scene.name):
                drawing = self.output(f"hanga {shlex.quote(str(scene))} --size 150x100 --frames 0 -o - --format svg")
                self.assertEqual(b"<path" in drawing, scene.name not in ("geese.scene", "water.scene"))


class Models(unittest.TestCase):
    def test_closed_shells_face_outward(self) -> None:
        volumes = {
            (path.name, number): volume
            for path in (ROOT / "examples/models").glob("*.obj")
            for number, volume in enumerate(shell_volumes(path.read_text(encoding="utf-8")))
        }
        self.assertAlmostEqual(volumes["box.obj", 0], 1)
        self.assertEqual([shell for shell, volume in volumes.items() if volume < 0], [])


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
