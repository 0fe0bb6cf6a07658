"""A FOLD file of many frames gives a picture for each."""

import json
import shutil
import unittest
from typing import Any

import hgs
from pictures import read_png
from support import ROOT, Case

SMALL = "--size 80x80"
FIXED = f"{SMALL} --eye 0.5,0.5,9 --target 0.5,0.5,0 --up 0,1,0 --ortho 4"


def folded_strip(panels: int, orders: list[list[int]], scale: float = 1) -> dict[str, Any]:
    """Unit squares in a row, folded to and fro onto the first."""
    return {
        "frame_classes": ["foldedForm"],
        "vertices_coords": [[scale * (i % 2), scale * y] for i in range(panels + 1) for y in (0, 1)],
        "faces_vertices": [[2 * i, 2 * i + 2, 2 * i + 3, 2 * i + 1] for i in range(panels)],
        "faceOrders": orders,
    }


class Frames(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copy(ROOT / "examples/origami/blintz-steps.fold", self.folder / "steps.fold")

    def pictures(self, options: str) -> list[bytes]:
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        result = self.attempt(f"mkdir out && hanga {options} -o out/%d.png")
        self.assertEqual(result.returncode, 0, result.stderr)
        return [path.read_bytes() for path in sorted((self.folder / "out").iterdir())]

    def states(self, options: str, count: int) -> list[bytes]:
        return [self.attempt(f"hanga {options} --state {i} --format png -o -").stdout for i in range(count)]

    def test_each_picture_is_that_of_its_state(self) -> None:
        pictures = self.pictures(f"steps.fold {FIXED} --mirror")
        self.assertEqual(pictures, self.states(f"steps.fold {FIXED} --mirror", 5))
        self.assertEqual(len(set(pictures)), 5)
        self.assertEqual(self.pictures(f"steps.fold {FIXED} --mirror --frames 2:3"), pictures[2:4])

    def test_frames_may_differ_in_faces_or_only_in_orders(self) -> None:
        forms = [folded_strip(2, [[1, 0, 1]]), folded_strip(2, [[1, 0, -1]])]
        forms.append(folded_strip(3, [[1, 0, 1], [2, 0, 1], [2, 1, -1]]))
        self.write("strips.fold", json.dumps({"file_frames": forms}))
        ids = [read_png(data).ids()[40][40] for data in self.pictures(f"strips.fold {FIXED} --style ids")]
        self.assertEqual(ids, [2, 1, 3])
        for options in ("--style xray", "--open 20", "--style ukiyoe --inks none"):
            command = f"strips.fold {FIXED} {options}"
            self.assertEqual(self.pictures(command), self.states(command, 3))

    def test_one_camera_sees_all_that_have_the_same_faces(self) -> None:
        forms = [folded_strip(2, [], 1), folded_strip(2, [], 2), folded_strip(3, [], 50), folded_strip(2, [], 1)]
        self.write("sizes.fold", json.dumps({"file_frames": forms}))
        views = hgs.every(self.output("fold2frames sizes.fold | meshview"), "VIEW")
        self.assertEqual([view == views[0] for view in views], [True, True, False, True])
        pictures = self.pictures("sizes.fold --size 100x100 --fill 0.8 --style ids")
        areas = [sum(map(bool, sum(read_png(data).ids(), []))) for data in pictures]
        self.assertEqual(areas, [1600, 6400, 6400, 1600])

    def test_video_has_them_all(self) -> None:
        self.assertEqual(self.output(f"hanga steps.fold {SMALL} --format y4m -o -").count(b"FRAME\n"), 5)

    def test_a_plain_name_a_state_or_an_animation_takes_one(self) -> None:
        self.output(f"hanga steps.fold {SMALL} -o one.png")
        self.assertEqual([self.read("one.png")], self.states(f"steps.fold {SMALL}", 1))
        self.assertEqual(self.pictures(f"steps.fold {SMALL} --state 2"), self.states(f"steps.fold {SMALL}", 3)[2:])
        turning = f"steps.fold {SMALL} --turntable 3"
        self.assertEqual(self.pictures(turning), self.pictures(f"{turning} --state 0"))
        self.write("strips.fold", json.dumps({"file_frames": [folded_strip(2, [])] * 2}))
        for pose, count in (("--open-to 9", 3), ("--hinge 2-3:0:9", 3), ("--hinge 2-3:9", 2)):
            self.assertEqual(len(self.pictures(f"strips.fold {SMALL} {pose} --pose-frames 3")), count, pose)

    def test_a_pattern_of_many_states_gives_one_picture(self) -> None:
        crane = f"{ROOT}/examples/origami/crane.fold {SMALL}"
        self.assertEqual(self.pictures(crane), self.states(crane, 1))

    def test_a_bad_frame_is_named_before_anything_is_drawn(self) -> None:
        self.write("bad.fold", json.dumps({"file_frames": [folded_strip(2, []), folded_strip(2, [[0, 7, 1]])]}))
        self.refused(f"hanga bad.fold {SMALL} -o %d.png", r"bad.fold: file_frames\[1\]")
        self.write("cut.fold", "{")
        self.refused(f"hanga cut.fold {SMALL} -o %d.png", "cut.fold:1: is not valid JSON")
        self.refused("fold2frames -o a.hgs <steps.fold", "must be a file", status=2)


if __name__ == "__main__":
    unittest.main()
