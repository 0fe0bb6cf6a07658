"""Table 1 of Furuta, Mitani and Fukui: what the methods Z, OR and ORZ cost. Exits with 1 if ORZ costs over twice Z.

Times are the processor's, on one thread, and the least of several runs in turn. The relation's is that of the whole of
oripa2mesh. A frame's is that of faceid alone, which is the only stage that the method changes.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

MODELS = ("simple-fold.cp", "medal.ori", "organ.fold", "tessellation.svg")
METHODS = ("z", "or", "orz")
SIZE = "2048x1536"
FRAMES = 60
OPEN_DEGREES = 5
MOST_RATIO = 2


def run(*command: str | Path) -> bytes:
    result = subprocess.run(command, capture_output=True, check=False)
    if result.returncode != 0:
        sys.exit(f"bench: {result.stderr.decode(errors='replace')}")
    return result.stdout


def milliseconds(*command: str | Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(*command, "-o", os.devnull)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1000 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def time_model(tools: Path, pattern: Path, folder: Path, runs: int) -> bool:
    """Prints a model's rows, and says whether both meet the target."""
    faces = json.loads(run(tools / "oripa2mesh", "--report", pattern))["faces"]
    relation = min(milliseconds(tools / "oripa2mesh", pattern) for _ in range(runs))
    run(tools / "oripa2mesh", pattern, "-o", folder / "flat.hgs")
    run(tools / "foldpose", f"--open={OPEN_DEGREES}", folder / "flat.hgs", "-o", folder / "posed.hgs")
    run(tools / "meshview", f"--size={SIZE}", f"--turntable={FRAMES}", folder / "posed.hgs", "-o", folder / "views.hgs")

    met = True
    for antialias in ("no", "yes"):
        command = (tools / "faceid", "--threads=1", f"--antialias={antialias}", folder / "views.hgs")
        rounds = [[milliseconds(*command, f"--method={method}") / FRAMES for method in METHODS] for _ in range(runs)]
        z, by_relation, orz = (min(times[i] for times in rounds) for i in range(len(METHODS)))
        met &= orz <= MOST_RATIO * z
        print(
            f"  {pattern.stem:<13}{faces:>6}{relation:>10.1f}{antialias:>11}{z:>7.2f}{by_relation:>7.2f}{orz:>7.2f}"
            f"{orz / z:>7.2f}: {'met' if orz <= MOST_RATIO * z else 'MISSED'}",
            flush=True,
        )
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tools", type=Path, help="the folder that holds the programs")
    parser.add_argument("patterns", type=Path, help="examples/origami")
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()

    print(f"Paper opened by {OPEN_DEGREES} degrees, {FRAMES} frames at {SIZE}, in ms; ORZ/Z at most {MOST_RATIO}")
    print(f"  {'':<13}{'faces':>6}{'relation':>10}{'antialias':>11}{'Z':>7}{'OR':>7}{'ORZ':>7}{'ORZ/Z':>7}")
    with tempfile.TemporaryDirectory() as folder:
        tools = arguments.tools.absolute()
        met = [time_model(tools, arguments.patterns / name, Path(folder), arguments.runs) for name in MODELS]
    print()
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
