"""hangaview: looking, keeping, and what it does when something fails. The panes have files of their own."""

import math
import os
import re
import signal
import unittest
from pathlib import Path

from pictures import read_png
from support import CUBE, obj_text
from window import WindowCase, wait_for

SCENE = """; a cube, and a comment to keep
[model box]
file = cube.obj ; beside the scene

[camera]
eye = 0, 0, 8
"""


def camera_of(scene: str) -> dict[str, list[float]]:
    lines = re.findall(r"^(eye|target|fov) = (.*)$", scene.partition("[camera hangaview]")[2], re.MULTILINE)
    return {key: [float(number) for number in value.split(",")] for key, value in lines}


def stages_of(session: int) -> dict[str, int]:
    """The processes that a window has started, by name."""
    found = {}
    for status in Path("/proc").glob("[0-9]*/stat"):
        try:
            head, _, rest = status.read_text().rpartition(") ")
        except OSError:
            continue
        if int(rest.split()[3]) == session and status.parent.name != str(session):
            found[head.partition("(")[2]] = int(status.parent.name)
    return found


class Looking(WindowCase):
    def test_the_view_follows_the_pointer_and_is_what_hanga_draws_from_the_saved_scene(self) -> None:
        self.write("cube.scene", SCENE)
        window = self.open("cube.scene")
        canvas = window.controls["canvas"]
        self.assert_same(window.picture(), self.drawn(f"cube.scene --size {canvas.width}x{canvas.height}"))

        def saved_camera() -> dict[str, list[float]]:
            window.save()
            return camera_of(self.read("cube.scene").decode())

        # A height of the picture is 240 degrees, and the model follows the pointer.
        x, y = canvas.at()
        window.drag((x, y), (x + 30, y + 20))
        around, above = (math.radians(240 * way / canvas.height) for way in (-30, 20))
        eye = [8 * math.cos(above) * math.sin(around), 8 * math.sin(above), 8 * math.cos(above) * math.cos(around)]
        self.assert_close(saved_camera()["eye"], eye)

        window.click(canvas.at(), button=4)
        window.drag((x, y), (x, y + 24), button=3)
        camera = saved_camera()
        self.assert_close([math.dist(camera["eye"], camera["target"])], [8 / 1.15])
        panned = 24 / canvas.height * 2 * 8 / 1.15 * math.tan(math.radians(12))
        self.assert_close([math.hypot(*camera["target"])], [panned], 0.01)

        window.key("b")
        self.assert_close(saved_camera()["eye"], [2 * t - e for e, t in zip(camera["eye"], camera["target"])])
        before = window.picture()
        window.key("f")
        self.assertNotEqual(window.picture(), before)
        window.save()
        self.assert_same(window.picture(), self.drawn("cube.scene"))
        self.assertTrue(self.read("cube.scene").decode().startswith(SCENE))

    def test_it_exports_and_copies_a_command_and_a_scene_saved_elsewhere_opens_again(self) -> None:
        window = self.open("cube.obj", "--style=lines", "--stroke-width=9")
        canvas = window.controls["canvas"]
        window.drag(canvas.at(), canvas.at(0.6, 0.4))
        seen = window.picture()

        window.key("ctrl+shift+c")
        command = wait_for("the command", lambda: window.lines("news"))[-1].removeprefix("Copied: ")
        self.output(command)
        self.assert_same(read_png(self.read("cube.png")), seen)

        for name in ("large.png", "large.svg"):
            window.key("ctrl+e")
            window.dialog("Export Picture")
            window.key("alt+w", "ctrl+a")
            window.type(f"{2 * canvas.width}\t")
            window.confirm("Export Picture", "alt+e")
            window.choose_file("Export", self.folder / name)
            wait_for(name, lambda: f"Exported {name}" in window.lines("news"))

        self.write("deep/other.scene", SCENE)
        window.key("ctrl+s")
        window.choose_file("Save Scene", self.folder / "deep/other")
        self.assertRegex(wait_for("a refusal", lambda: window.lines("failure"))[0], "other.scene is there already")
        self.assertEqual(self.read("deep/other.scene").decode(), SCENE)
        window.save(self.folder / "deep/kept.scene")
        self.assertIn(b"file = ../cube.obj\n", self.read("deep/kept.scene"))
        for kind in ("png", "svg"):
            command = f"hanga deep/kept.scene --size {2 * canvas.width}x{2 * canvas.height} -o - --format {kind}"
            self.assertEqual(self.read(f"large.{kind}"), self.output(command))

        window.drag(canvas.at(), canvas.at(0.2, 0.4))
        window.key("ctrl+o")
        window.choose_file("Open", self.folder / "deep/kept.scene")
        wait_for("the saved view", lambda: window.picture() == seen)

    def test_it_follows_the_files_of_a_placed_scene(self) -> None:
        self.write("props/box.scene", "[model box]\nfile = ../cube.obj\n")
        self.write("room.scene", SCENE.replace("cube.obj", "props/box.scene"))
        window = self.open("room.scene")
        first = window.picture()

        self.write("cube.obj", obj_text([[(x / 2, y, z) for x, y, z in face] for face in CUBE]))
        narrow = self.drawn(f"room.scene --size {first.width}x{first.height}")
        self.assertNotEqual(narrow, first)
        wait_for("the new model", lambda: window.picture() == narrow)

    def test_it_follows_the_disk_survives_failures_and_leaves_no_child(self) -> None:
        self.write("cube.scene", SCENE)
        window = self.open("cube.scene")
        first = window.picture()
        size = f"--size {first.width}x{first.height}"

        self.write("cube.obj", obj_text([[(x / 2, y, z) for x, y, z in face] for face in CUBE]))
        narrow = self.drawn(f"cube.scene {size}")
        wait_for("the new model", lambda: window.picture() == narrow)

        self.write("cube.scene", SCENE + "[scene]\npalete = hokusai\n")
        wait_for("the message", lambda: window.lines("failure"))
        self.assertRegex(window.lines("failure")[-1], r"cube.scene:8: unknown key 'palete'; did you mean palette")
        self.assertEqual(window.picture().pixels[-3000:], narrow.pixels[-3000:])

        self.write("cube.scene", SCENE + "[scene]\npalette = hokusai\n")
        blue = self.drawn(f"cube.scene {size}")
        wait_for("the mended scene", lambda: window.picture() == blue)

        os.kill(stages_of(window.process.pid)["edgetrace"], signal.SIGKILL)
        window.key("b")
        wait_for("the message", lambda: "edgetrace was killed" in window.lines("failure")[-1])
        window.key("b")
        wait_for("the picture again", lambda: window.picture() == blue)

        # Undo goes back past the two flips and the reloads, and that is work to lose.
        window.key(*["ctrl+z"] * 4)
        wait_for("the old picture", lambda: window.picture() == narrow)
        window.key("ctrl+q")
        window.confirm("Unsaved Changes", "Escape")
        self.assertIn("faceid", stages_of(window.process.pid))
        window.key("ctrl+q")
        window.dialog("Unsaved Changes")
        window.key("alt+s")
        self.assertEqual(window.process.wait(60), 0)
        self.assertNotIn(b"palet", self.read("cube.scene"))
        self.assertEqual(stages_of(window.process.pid), {})
        self.assertEqual(list(Path(window.home.name).glob("hangaview-*")), [])

    def test_without_a_display_it_says_so(self) -> None:
        self.refused(
            "env -u DISPLAY -u WAYLAND_DISPLAY -u XDG_RUNTIME_DIR GDK_BACKEND=x11 hangaview cube.obj",
            "cannot open a display",
        )


if __name__ == "__main__":
    unittest.main()
