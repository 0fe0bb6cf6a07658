"""Folds patterns to their angles, and opens flat models, for the independent judge check_pose.py.

Not every pattern can meet the limits, so each group must have a share that does. Those that miss are listed. Without
--all, it takes the quicker ones. The judge needs NumPy, so run this with a Python that has it. The output is TAP.
"""

import argparse
import csv
import json
import math
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from judges import report, run_judge

LARGEST_QUICK_BYTES = 15000
CASES = {
    "cp-sliver-rounded/rounded.cp": {"faces": 32, "overlapping_pairs": 496, "states": "8"},
    "cp-fine-pleats/pleats.cp": {"faces": 7, "overlapping_pairs": 21, "states": "1"},
    "editor-exports/oripa-unassigned.svg": {"faces": 2, "overlapping_pairs": 1, "states": "2"},
    "editor-exports/oriedita-with-figure.svg": {"faces": 2, "overlapping_pairs": 1, "states": "1"},
}


def output(*command, source=b""):
    return subprocess.run(command, input=source, capture_output=True, check=False, timeout=120).stdout


def shortfall(arguments, option, limits, pattern):
    """None if the pose is within the limits."""
    stream = output(arguments.programs / "oripa2mesh", pattern, *([option] if "folded" in option else []))
    stream = output(arguments.programs / "foldpose", option, source=stream)
    with tempfile.NamedTemporaryFile(suffix=".fold") as posed:
        if not Path(posed.name).write_bytes(output(arguments.programs / "mesh2fold", source=stream)):
            return f"{pattern.stem}: is refused"
        passed, scores = run_judge(arguments.shared / "checks" / "check_pose.py", posed.name, *limits)
    return None if passed else f"{pattern.stem}: {scores}"


def verdicts(arguments, pool):
    data = arguments.shared / "data"
    angled = sorted((data / "angled-patterns").glob("*.svg"))
    with open(data / "crease-patterns" / "expected.csv", encoding="utf-8", newline="") as table:
        flat = [data / "crease-patterns" / row["file"] for row in csv.DictReader(table) if 1 < int(row["faces"]) < 500]
    if not arguments.all:
        angled, flat = [path for path in angled if path.stat().st_size < LARGEST_QUICK_BYTES], flat[-60::3]

    groups = [(f"--folded={share}", angled, ("--strain=0.05", "--crossing=inf"), 0.9) for share in (70, 100)]
    for option, patterns, limits, least in groups + [("--open=10", flat, ("--strain=0.02", "--crossing=0.002"), 0.8)]:
        misses = [miss for miss in pool.map(partial(shortfall, arguments, option, limits), patterns) if miss]
        print(*(f"# {miss}\n" for miss in misses), sep="", end="")
        count = len(patterns) - len(misses)
        is_enough = count >= max(math.floor(least * len(patterns)), 1)
        yield f"{option}: {count} of {len(patterns)}", [] if is_enough else ["too few are within the limits"]

    for name, expected in CASES.items():
        counted = output(arguments.programs / "oripa2mesh", "--count", arguments.shared / "cases" / name)
        found = json.loads(counted or "{}")
        yield name, [] if found == expected else [f"gives {found}"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder that holds oripa2mesh, foldpose and mesh2fold")
    parser.add_argument("shared", type=Path, help="the folder that holds checks/, cases/ and data/")
    parser.add_argument("--all", action="store_true", help="take every pattern, in some minutes")
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return report(3 + len(CASES), verdicts(parser.parse_args(), pool))


if __name__ == "__main__":
    sys.exit(main())
