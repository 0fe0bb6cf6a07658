"""Times oripa2mesh on crease patterns, beside Flat-Folder's times in expected.csv. Exits with 1 if a target is missed.

Each time is that of the whole process, from the pattern's file to its stream.
"""

import csv
import os
import statistics
from dataclasses import dataclass
from pathlib import Path

from measure import Command, fail, measure, new_parser, run_benchmark, verdict, weigh

LEAST_RATIO = 30
LEAST_RIVAL_SECONDS = 1  # quicker patterns do not count toward the ratio
MOST_SECONDS = 60
MOST_MEGABYTES = 2000


@dataclass(frozen=True)
class Folding:
    seconds: float  # the median
    megabytes: float


def fold(program: Path, pattern: Path, runs: int) -> Folding:
    command: Command = [program, pattern, "-o", os.devnull]
    _, megabytes = weigh(command)
    return Folding(statistics.median(measure(command).seconds for _ in range(runs)), megabytes)


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("patterns", type=Path, help="the folder that holds the patterns and expected.csv")
    arguments = parser.parse_args()

    table = arguments.patterns / "expected.csv"
    if not table.is_file():
        fail(f"there is no {table}; give the folder of the patterns as BENCH_PATTERNS")
    rows = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
    rival = {row["file"]: float(row["flat_folder_s"] or 0) for row in rows}

    print(f"Folding {len(rival)} crease patterns; load average {os.getloadavg()[0]:.2f} at the start", flush=True)
    program = arguments.tools / "oripa2mesh"
    costs = {name: fold(program, arguments.patterns / name, arguments.runs) for name in rival}
    ratios = [rival[name] / costs[name].seconds for name in rival if rival[name] >= LEAST_RIVAL_SECONDS]
    slowest = max(costs, key=lambda name: costs[name].seconds)
    largest = max(costs, key=lambda name: costs[name].megabytes)

    ratio, seconds, megabytes = statistics.geometric_mean(ratios), costs[slowest].seconds, costs[largest].megabytes
    results = {
        f"ratio     {ratio:8.1f} x   to Flat-Folder, geometric mean of {len(ratios)}, target at least {LEAST_RATIO}": (
            ratio >= LEAST_RATIO
        ),
        f"slowest   {seconds:8.2f} s   {slowest} ({costs[slowest].megabytes:.0f} MB), limit {MOST_SECONDS}": (
            seconds < MOST_SECONDS
        ),
        f"memory    {megabytes:8.1f} MB  {largest}, limit {MOST_MEGABYTES}": megabytes < MOST_MEGABYTES,
    }
    for line, met in results.items():
        print(f"  {line}: {verdict(met)}")
    return all(results.values())


if __name__ == "__main__":
    run_benchmark(main)
