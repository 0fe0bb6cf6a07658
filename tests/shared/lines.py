"""Scores `hanga --style lines` against the exactly visible edges of four well-known meshes.

The meshes and the independent judge, check_lines.py, are in a folder outside the repository. The judge needs
NumPy, SciPy and Pillow, so run this with a Python that has them. The output is TAP.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from judges import report, run_judge

LEAST_RECALL_AND_PRECISION = 0.995
MOST_INK_OVER_TRUTH = 1.05


@dataclass(frozen=True)
class Model:
    name: str
    most_strokes: int  # twice what Blender's Line Art draws
    target: str
    eyes: tuple[str, ...]
    parallel_height: float


MODELS = (
    Model("teapot", 78, "0.2,1.6,0", ("6.9,6.4,9.1", "-8.3,3.7,-7.9"), 6.0),
    Model("spot", 56, "0,0.1,0.2", ("2.7,1.3,-2.4", "-2.9,1.6,2.5"), 2.3),
    Model("fandisk", 20, "2.4,15.2,-1.3", ("9.9,20.6,8.9", "-5.3,19.4,-11.7"), 7.6),
    Model("stanford-bunny", 452, "-0.017,0.11,0", ("0.15,0.23,0.33", "-0.27,0.19,-0.29"), 0.22),
)


def judge(hanga: Path, shared: Path, model: Model, camera: list[str]) -> tuple[str, list[str]]:
    """Draws one view. Returns its scores, and the ways in which it falls short."""
    mesh = shared / "data" / "models" / f"{model.name}.obj"
    view = ["--size=1920x1080", "--crease=60", f"--target={model.target}", *camera]
    with tempfile.TemporaryDirectory() as folder:
        drawing = Path(folder) / "lines.svg"
        drawn = subprocess.run(
            [hanga, mesh, "--style=lines", "--edges=silhouette,crease,boundary", *view, "-o", drawing], check=False
        )
        if drawn.returncode != 0:
            return "", ["hanga failed"]
        check = shared / "checks" / "check_lines.py"
        passed, said = run_judge(check, mesh, drawing, *view, f"--least={LEAST_RECALL_AND_PRECISION}")
    if not said.startswith("{"):
        return "", [f"check_lines.py gave no scores: {said}"]

    scores = json.loads(said)
    faults = []
    if not passed:
        faults.append(f"recall or precision is under {LEAST_RECALL_AND_PRECISION}")
    if scores["ink_over_truth"] > MOST_INK_OVER_TRUTH:
        faults.append(f"ink_over_truth is over {MOST_INK_OVER_TRUTH}")
    if scores["strokes"] > model.most_strokes:
        faults.append(f"more than {model.most_strokes} strokes")
    return said, faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hanga", type=Path, help="the program to test")
    parser.add_argument("shared", type=Path, help="the folder that holds checks/ and data/models/")
    arguments = parser.parse_args()

    cases = [
        (model, [f"--eye={eye}", lens])
        for model in MODELS
        for eye in model.eyes
        for lens in ("--fov=35", f"--ortho={model.parallel_height}")
    ]

    def verdict(model: Model, camera: list[str]) -> tuple[str, list[str]]:
        scores, faults = judge(arguments.hanga.absolute(), arguments.shared, model, camera)
        return " ".join([model.name, *camera, scores]), faults

    return report(len(cases), (verdict(*case) for case in cases))


if __name__ == "__main__":
    sys.exit(main())
