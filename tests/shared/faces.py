"""Has check_faces.py judge `hanga --style ids` on flat folded paper: from the front, from behind and at a slant.

A FOLD folded form is judged by its own orders. Any other file is judged by the state that mesh2fold exports, since a
pattern may have many. The files and the judge are in a folder outside the repository. The judge needs NumPy, SciPy
and Pillow, so run this with a Python that has them. The output is TAP.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from judges import run_judge

# Where the eye is, in widths of the model, and its lens.
VIEWS = {"front": (0, 0, 3), "behind": (0, 0, -3), "slant": (2.1, -1.3, 1.2)}
SAMPLES = 1500


def flat_points(path: Path) -> list[list[float]]:
    """The vertices of a FOLD file whose top frame is an ordered folded form in the plane z = 0, or else none."""
    frame = json.loads(path.read_text())
    points: list[list[float]] = frame.get("vertices_coords", [])
    is_flat = all(abs(z) < 1e-9 for point in points for z in point[2:])
    return points if is_flat and "faceOrders" in frame else []


def camera(points: list[list[float]], view: str) -> list[str]:
    xs, ys = ([point[axis] for point in points] for axis in (0, 1))
    width = max(max(xs) - min(xs), max(ys) - min(ys))
    target = ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2, 0)
    eye = [at + width * step for at, step in zip(target, VIEWS[view])]
    lens = f"--ortho={1.1 * width}" if view == "front" else "--fov=24"
    return ["--size=640x600", "--eye=" + ",".join(map(str, eye)), "--target=" + ",".join(map(str, target)), lens]


def judge(hanga: Path, checks: Path, path: Path) -> list[tuple[bool, str]]:
    """Whether each view passes, with its scores. A form that is not flat has none."""
    with tempfile.TemporaryDirectory() as folder:
        state, picture = Path(folder) / "state.fold", Path(folder) / "ids.png"
        if path.suffix == ".fold" and flat_points(path):
            state = path
        else:
            stream = subprocess.run([hanga.with_name("oripa2mesh"), path], stdout=subprocess.PIPE, check=True).stdout
            subprocess.run([hanga.with_name("mesh2fold"), "-o", state], input=stream, check=True)

        points = flat_points(state)
        results = []
        for view in VIEWS if points else ():
            words = [*camera(points, view), "--up=0,1,0"]
            subprocess.run([hanga, path, "--style=ids", *words, "-o", picture], check=True)
            passed, scores = run_judge(checks / "check_faces.py", state, picture, f"--samples={SAMPLES}", *words)
            results.append((passed, f"{path.name} {view} {scores}"))
        return results


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hanga", type=Path, help="the program to test")
    parser.add_argument("shared", type=Path, help="the folder that holds checks/, data/folded/ and data/oripa/")
    arguments = parser.parse_args()

    paths = sorted(path for name in ("folded", "oripa") for path in (arguments.shared / "data" / name).iterdir())
    count = failures = 0
    with ProcessPoolExecutor() as pool:
        for path, results in zip(
            paths, pool.map(partial(judge, arguments.hanga.absolute(), arguments.shared / "checks"), paths)
        ):
            if not results:
                print(f"# {path.name} is not flat", flush=True)
            for passed, text in results:
                count += 1
                failures += not passed
                print("ok" if passed else "not ok", count, "-", text, flush=True)
    print(f"1..{count}")
    return int(failures > 0 or count == 0)


if __name__ == "__main__":
    sys.exit(main())
