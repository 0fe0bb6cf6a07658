"""No stage needs more memory for many frames than for a few."""

import ctypes
import shutil
import unittest
from pathlib import Path

from support import BUILD, ROOT, Case

FEW, MANY = 400, 1600
SLACK = 96  # pages; a heap takes a while to settle
PR_SET_THP_DISABLE = 41


@unittest.skipUnless(shutil.which("time"), "needs GNU time")
class Frames(Case):
    def setUp(self) -> None:
        super().setUp()
        if b"__asan_init" in (BUILD / "hanga").read_bytes():
            self.skipTest("AddressSanitizer holds on to freed memory")

        # Huge pages would hide any growth of under 2 MB. Children inherit this.
        self.assertEqual(ctypes.CDLL(None).prctl(*map(ctypes.c_ulong, (PR_SET_THP_DISABLE, 1, 0, 0, 0))), 0)

    def pages_touched(self, arguments: str, frames: int) -> dict[str, int]:
        """By each stage. They bound its memory, and unlike its resident size, the kernel counts them exactly."""
        options = f"--size 24x16 --backend cpu --turntable {frames} --explain"
        stages = self.output(f"hanga {arguments.format(frames=frames)} {options}").decode().split(" | ")
        result = self.attempt(" | ".join(f"command time -f %R -o pages{i} {stage}" for i, stage in enumerate(stages)))
        self.assertEqual(result.returncode, 0, result.stderr)
        return {Path(stage.split()[0]).name: int(self.read(f"pages{i}")) for i, stage in enumerate(stages)}

    def assert_level(self, arguments: str) -> None:
        few, many = self.pages_touched(arguments, FEW), self.pages_touched(arguments, MANY)
        self.assertEqual({name: (few[name], many[name]) for name in few if many[name] > few[name] + SLACK}, {})

    def test_print_with_graftals_to_video(self) -> None:
        self.assert_level("cube.obj --graftal fur --graftal-count 10 -o film.y4m")

    def test_painting_to_numbered_files(self) -> None:
        self.assert_level("cube.obj --style painterly --dabs 20 -o %d.png")

    def test_moving_paper_to_svg(self) -> None:
        shutil.copy(ROOT / "examples/origami/simple-fold.cp", self.folder)
        self.assert_level("simple-fold.cp --open-to 60 --pose-frames {frames} -o %d.svg")

    def test_lines_from_depth(self) -> None:
        self.assert_level("cube.obj --style sobel -o film.y4m")


if __name__ == "__main__":
    unittest.main()
