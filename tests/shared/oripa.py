"""Checks that the .opx, .cp and .ormat files that ORIPA wrote of one pattern give one model.

They must agree in faces and overlapping pairs. Where the pattern has a single state, they must also show the same
faces from the front and from behind, to the same cameras. The files are in a folder outside the repository.
This needs Pillow. The output is TAP.
"""

import argparse
import io
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

from judges import report
from PIL import Image  # type: ignore[import]

EXTENSIONS = (".opx", ".cp", ".ormat")
EYES = ("3.1,1.7,2000", "3.1,1.7,-2000", "900,-700,1500")
MOST_WRONG_SHARE = 0.001  # of the paper's pixels, for centres that lie on an edge


def read_report(build: Path, pattern: Path) -> dict[str, int | str]:
    numbers: dict[str, int | str] = json.loads(subprocess.check_output([build / "oripa2mesh", "--count", pattern]))
    return numbers


def seen(build: Path, pattern: Path, eye: str) -> list[tuple[int, int] | None]:
    """For each pixel, the middle of the face there on the unfolded sheet, which names it in any numbering."""
    stream = subprocess.check_output([build / "oripa2mesh", pattern])
    sheet = json.loads(subprocess.check_output([build / "mesh2fold"], input=stream))["file_frames"][0]
    names: list[tuple[int, int] | None] = [None]
    for face in sheet["faces_vertices"]:
        x, y = (sum(sheet["vertices_coords"][vertex][k] for vertex in face) / len(face) for k in (0, 1))
        names.append((round(x * 9.7), round(y * 9.7)))

    view = ["--size=400x400", f"--eye={eye}", "--target=3.1,1.7,0", "--ortho=1100"]
    png = subprocess.check_output([build / "hanga", pattern, "--style=ids", *view, "--format=png", "-o", "-"])
    pixels = Image.open(io.BytesIO(png)).convert("RGB").tobytes()
    return [names[int.from_bytes(pixels[i : i + 3], "big")] for i in range(0, len(pixels), 3)]


def judge(build: Path, pattern: Path) -> list[str]:
    files = [pattern.with_suffix(extension) for extension in EXTENSIONS]
    reports = [read_report(build, file) for file in files]
    faults = [f"{key} differ" for key in ("faces", "overlapping_pairs") if len({r[key] for r in reports}) > 1]
    for eye in EYES if reports[0]["states"] == "1" else ():
        first, *others = (seen(build, file, eye) for file in files)
        for file, other in zip(files[1:], others):
            same = Counter(a == b for a, b in zip(first, other) if a or b)
            if not same[True] or same[False] > MOST_WRONG_SHARE * same[True]:
                faults.append(f"from {eye}, {file.name} differs in {same[False]} pixels and agrees in {same[True]}")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder of the programs to test")
    parser.add_argument("shared", type=Path, help="the folder that holds data/oripa/")
    arguments = parser.parse_args()

    patterns = sorted((arguments.shared / "data" / "oripa").glob("*.opx"))

    def verdict(pattern: Path) -> tuple[str, list[str]]:
        try:
            return pattern.stem, judge(arguments.build.absolute(), pattern)
        except subprocess.CalledProcessError as failure:
            return pattern.stem, [str(failure)]

    return report(len(patterns), map(verdict, patterns))


if __name__ == "__main__":
    sys.exit(main())
