"""Table 1 of Furuta, Mitani and Fukui: what the methods Z, OR and ORZ cost. Exits with 1 if ORZ costs over twice Z.

Times are the processor's, on one thread, and the least of several runs in turn. The relation's is that of the whole of
oripa2mesh. A frame's is that of faceid alone, which is the only stage that the method changes.
"""

import json
import os
import tempfile
from pathlib import Path

from measure import measure, new_parser, output_of, run_benchmark, verdict

MODELS = ("simple-fold.cp", "medal.ori", "organ.fold", "tessellation.svg")
METHODS = ("z", "or", "orz")
SIZE = "2048x1536"
FRAMES = 60
OPEN_DEGREES = 5
MOST_RATIO = 2


def milliseconds(*command: str | Path) -> float:
    return 1000 * measure([*command, "-o", os.devnull]).processor_seconds


def time_model(tools: Path, pattern: Path, folder: Path, runs: int) -> bool:
    """Prints a model's rows, and says whether both meet the target."""
    faces = json.loads(output_of([tools / "oripa2mesh", "--report", pattern]))["faces"]
    relation = min(milliseconds(tools / "oripa2mesh", pattern) for _ in range(runs))
    output_of(
        [tools / "oripa2mesh", pattern],
        [tools / "foldpose", f"--open={OPEN_DEGREES}"],
        [tools / "meshview", f"--size={SIZE}", f"--turntable={FRAMES}", "-o", folder / "views.hgs"],
    )

    met = True
    for antialias in ("no", "yes"):
        command = (tools / "faceid", "--threads=1", f"--antialias={antialias}", folder / "views.hgs")
        rounds = [[milliseconds(*command, f"--method={method}") / FRAMES for method in METHODS] for _ in range(runs)]
        z, by_relation, orz = (min(times[i] for times in rounds) for i in range(len(METHODS)))
        met &= orz <= MOST_RATIO * z
        print(
            f"  {pattern.stem:<13}{faces:>6}{relation:>10.1f}{antialias:>11}{z:>7.2f}{by_relation:>7.2f}{orz:>7.2f}"
            f"{orz / z:>7.2f}: {verdict(orz <= MOST_RATIO * z)}",
            flush=True,
        )
    return met


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("patterns", type=Path, help="examples/origami")
    arguments = parser.parse_args()

    print(f"Paper opened by {OPEN_DEGREES} degrees, {FRAMES} frames at {SIZE}, in ms; ORZ/Z at most {MOST_RATIO}")
    print(f"  {'':<13}{'faces':>6}{'relation':>10}{'antialias':>11}{'Z':>7}{'OR':>7}{'ORZ':>7}{'ORZ/Z':>7}")
    with tempfile.TemporaryDirectory() as folder:
        met = [time_model(arguments.tools, arguments.patterns / name, Path(folder), arguments.runs) for name in MODELS]
    return all(met)


if __name__ == "__main__":
    run_benchmark(main)
