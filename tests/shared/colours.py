"""Has Blender judge the pose and the colours of the glTF downloads in a folder outside the repository.

With no option it tries two, one of them packed by gltfpack. It needs Blender, NumPy and SciPy. The output is TAP.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from judges import report, run_judge

SIZE = "--size=400x300"


class Trial(NamedTuple):
    model: Path
    motion: list[str]
    is_packed: bool


def output(*words, data=None):
    return subprocess.run(words, input=data, capture_output=True, check=True).stdout


def fitted_view(tools, model, motion):
    """The camera that hanga would choose, as options that the judge takes too."""
    stream = output(tools / "model2mesh", model)
    stream = output(tools / "meshpose", *motion, data=stream)
    stream = output(tools / "meshview", SIZE, "--camera=fit", "--fov=35", data=stream)
    listing = output(tools / "hangainfo", data=stream).decode().partition("\nVIEW")[2]
    return [f"--{key}={','.join(re.search(rf' {key} +(.*)', listing)[1].split())}" for key in ("eye", "target", "fov")]


def judge(hanga, shared, trial):
    view = [SIZE, *fitted_view(hanga.parent, trial.model, trial.motion), *trial.motion]
    with tempfile.TemporaryDirectory() as folder:
        drawn, picture = Path(folder, "packed.glb") if trial.is_packed else trial.model, Path(folder, "ours.png")
        if trial.is_packed:
            output("gltfpack", "-cc", "-i", trial.model, "-o", drawn)
        output(hanga, drawn, "--style=flat", "--ambient=1", "--transparent", *view, "-o", picture)
        is_met, scores = run_judge(shared / "checks/check_colours.py", trial.model, picture, *view)
    name = " ".join([trial.model.name, *trial.motion, *["packed"] * trial.is_packed, scores])
    return name, [] if is_met and json.loads(scores)["pixels"] > 1000 else ["it differs from Blender's"]


def all_trials(tools, models):
    for model in models:
        found = re.findall(r"^animation (\d+): .*, (\S+) s$", output(tools / "hangainfo", model).decode(), re.MULTILINE)
        motions = [[]]
        for number, seconds in found[len(found) // 2:][:1]:
            motions += [[f"--animation={number}", f"--time={share * float(seconds):.2f}"] for share in (0.2, 0.5, 0.85)]
        yield from (Trial(model, motion, False) for motion in motions)
        yield from (Trial(model, motion, True) for motion in motions[::2])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hanga", type=Path, help="the program to test")
    parser.add_argument("shared", type=Path, help="the folder that holds checks/ and data/downloads/")
    parser.add_argument("--all", nargs="*", type=Path, metavar="MODEL",
                        help="try these files, or every download: at rest, at three times, and packed")
    arguments = parser.parse_args()

    downloads = arguments.shared / "data/downloads"
    trials = [Trial(downloads / "Fox.glb", ["--animation=Walk", "--time=0.25"], True),
              Trial(downloads / "MorphStressTest.gltf", ["--animation=1", "--time=0.8"], False)]
    if arguments.all is not None:
        trials = list(all_trials(arguments.hanga.parent, arguments.all or sorted(downloads.glob("*.gl*"))))
    return report(len(trials), (judge(arguments.hanga, arguments.shared, trial) for trial in trials))


if __name__ == "__main__":
    sys.exit(main())
