"""The installed header keeps its promises to the stages in probe.c."""

import shlex
import unittest

import hgs
import square
from hgs import NONE
from square import BY_TAG
from support import BUILD, Case

PROBE = shlex.quote(str(BUILD / "tests/pipe/probe"))


class Library(Case):
    def look(self, command: str, stream: bytes = b"") -> dict[str, str]:
        return dict(line.split(" ", 1) for line in self.output(command, stream).decode().splitlines())

    def test_a_stage_that_does_nothing_adds_only_its_history(self) -> None:
        chunks = hgs.decode(self.output(f"{PROBE} copy", square.stream()))
        self.assertEqual(chunks.pop(1).values("command"), ["copy"])
        self.assertEqual(chunks, square.CHUNKS)

    def test_a_pixel_leads_to_its_surface_and_back(self) -> None:
        seen = self.look(f"{PROBE} look --x 19 --y 6", square.stream())
        expected = {"object": "0", "normal": "0 0 1", "place": "0.4375 0.6875 0", "pixel": "19.5 6.5"}
        expected |= {"frame": "0 1 32 24", "sees_far_point": "0", "frames": "1", "low": "-1 -1 0", "high": "1 1 0"}
        expected |= {"mesh": f"4 2 {BY_TAG['MESH'].values('corners')[5]}", "settings": "0 1 -"}
        self.assertEqual(seen, expected)
        for pixel in ("--x 2 --y 2", "--x 19 --y -1", "--x 1000000 --y 6"):
            self.assertEqual(self.look(f"{PROBE} look {pixel}", square.stream())["background"], "-inf")

    def test_normals_face_the_eye(self) -> None:
        for view in ("--ortho 3", "--fov 30"):
            behind = f"meshview --eye 0,0,-6 --target 0,0,0 {view} | faceid | {PROBE} look --x 16 --y 12"
            self.assertEqual(self.look(behind, square.stream())["normal"], "0 0 -1")

    def test_options_come_from_the_scene_and_the_command_line(self) -> None:
        self.write("a.scene", "[scene]\nx-shift = 4\nsize = 8x8\n[model cube]\nfile = cube.obj\n")
        stream = self.output("meshscene a.scene | meshview | faceid")
        self.assertEqual(self.look(f"{PROBE} look", stream)["settings"], "0 4 -")
        self.assertEqual(self.look(f"{PROBE} look --x-shift=2 --loud --label 'a b'", stream)["settings"], "1 2 a b")
        self.assertEqual(self.output(f"{PROBE} blow --version"), b"blow 2.5\n")
        self.assertIn(b"early, silent", self.output(f"{PROBE} look --help"))
        self.refused(f"{PROBE} look --lable a", "did you mean --label", status=2)
        self.refused(f"{PROBE} look --x 1e12", "out of range", status=2)
        self.refused(f"{PROBE} clash", "^clash: the stage's option 'pack': the name is taken")

    def test_the_scene_is_whole_at_the_end(self) -> None:
        moved = hgs.make("VERT", positions=hgs.f64(*(c * 2 for corner in square.CORNERS for c in corner), columns=3))
        label = hgs.make("SETS", object=hgs.u32(NONE), name=hgs.text("label"), value=hgs.text("late"))
        seen = self.look(f"{PROBE} look", hgs.encode([*square.CHUNKS[:-1], moved, label, BY_TAG["DONE"]]))
        self.assertEqual((seen["high"], seen["settings"]), ("2 2 0", "0 1 late"))

    def test_strokes_are_replaced(self) -> None:
        strokes = hgs.only(self.output(f"{PROBE} strokes --x-shift 3", square.stream()), "STRK")
        self.assertEqual(strokes.rows("points"), [(x + 3, y, z) for x, y, z in BY_TAG["STRK"].rows("points")])
        self.refused(f"{PROBE} strokes --x-shift 1e9 -o a.hgs", "^strokes: .*far outside", square.stream())
        self.refused(f"{PROBE} strokes -o a.hgs", "run linkstrokes before", square.stream(without="STRK"))

    def test_chunks_and_pixels_are_changed(self) -> None:
        stream = self.output(f"{PROBE} blow", square.stream())
        self.assertEqual(hgs.only(stream, "gust"), hgs.make("gust", speed=hgs.f32(2.5), name=hgs.text("square")))
        self.assertEqual(hgs.every(stream, "wind"), [])
        self.assertEqual(hgs.only(stream, "COLR").values("pixels"), [255, *BY_TAG["COLR"].values("pixels")[1:]])
        self.refused(f"{PROBE} blow | strips2png -o a.png", "^blow: no wind in frame 0", stream)

    def test_a_stage_changes_the_scene_with_or_without_frames(self) -> None:
        stream = self.output(f"{PROBE} mesh --x-shift 5", square.stream())
        self.assertEqual(hgs.every(stream, "VERT")[-1].rows("positions"), [(x + 5, y, z) for x, y, z in square.CORNERS])
        self.assertEqual([chunk.tag for chunk in hgs.frames(stream)[0]], ["FRAM", "VIEW", "wind"])
        seen = self.look(f"model2mesh cube.obj | {PROBE} mesh | meshview --size 8x8 | faceid | {PROBE} look")
        self.assertEqual((seen["low"], seen["high"]), ("0 -1 -1", "2 1 1"))

    def test_mistakes_are_named(self) -> None:
        causes = {
            "early": "hanga_put_chunk needs a frame",
            "silent": "gave no cause",
            "tag": "'gusts' is no tag",
            "camera": "cannot put or remove chunk VIEW",
            "type": "rows of 3 f64, and not of 3 f32",
            "text": "field 0 of chunk gust: its text does not end",
            "memory": "out of memory",
        }
        for mistake, cause in causes.items():
            self.refused(f"{PROBE} blunder --mistake {mistake} | strips2png -o a.png", cause, square.stream())


if __name__ == "__main__":
    unittest.main()
