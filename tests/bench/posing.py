"""Times the opening of a large Miura beside the last release's, and the folding of patterns to their angles."""

import os
import tempfile
from pathlib import Path

from measure import fail, measure, new_parser, run_benchmark, verdict, weigh

LEAST_RATIO = 10
MOST_SECONDS = 30
MOST_MEGABYTES = 1000


def miura(count):
    def at(i, j):
        return f"{10 * i + 4 * (j % 2)} {10 * j}"

    places = [(i, j, j in (0, count)) for i in range(count) for j in range(count + 1)]
    level = [f"{1 if is_rim else 3 - (i + j) % 2} {at(i, j)} {at(i + 1, j)}\n" for i, j, is_rim in places]
    zigzag = [f"{1 if is_rim else 2 + j % 2} {at(j, i)} {at(j, i + 1)}\n" for i, j, is_rim in places]
    return "".join(level + zigzag)


def time_miura(arguments):
    with tempfile.TemporaryDirectory() as folder:
        pattern, stream = Path(folder) / "miura.cp", Path(folder) / "miura.hgs"
        pattern.write_text(miura(100))
        measure([arguments.tools / "oripa2mesh", pattern, "-o", stream])
        builds = (arguments.tools, arguments.base)
        commands = [[tools / "foldpose", "--open=10", stream, "-o", os.devnull] for tools in builds]
        turns = [[measure(command).seconds for command in commands] for _ in range(arguments.runs)]
    ours, release = (min(side) for side in zip(*turns))
    is_met = release >= LEAST_RATIO * ours
    print(f"Opening a Miura of 100x100 by 10 degrees\n  {ours:.2f} s, release {release:.1f} s: "
          f"{release / ours:.1f} times, at least {LEAST_RATIO}  {verdict(is_met)}")
    return is_met


def time_angles(arguments):
    patterns = sorted(arguments.patterns.glob("*.svg"))
    if not patterns:
        fail(f"{arguments.patterns} has no SVG patterns; name their folder with BENCH_ANGLED=FOLDER")
    program = arguments.tools / "oripa2mesh"
    costs = {
        f"{pattern.stem} at {share}%": weigh([program, pattern, f"--folded={share}", "-o", os.devnull])
        for pattern in patterns
        for share in (70, 100)
    }
    times = sorted((cost.seconds, name) for name, (cost, _) in costs.items())
    megabytes = max(megabytes for _, megabytes in costs.values())
    is_met = times[-1][0] < MOST_SECONDS and megabytes < MOST_MEGABYTES
    print(f"Folding {len(patterns)} patterns to their angles\n  median {times[len(times) // 2][0]:.2f} s, "
          f"{times[-1][1]} {times[-1][0]:.1f} s, at most {megabytes:.0f} MB: {verdict(is_met)}")
    return is_met


def main():
    parser = new_parser(__doc__, runs=2)
    parser.add_argument("base", type=lambda name: Path(name).resolve(), help="the release's tree, built in place")
    parser.add_argument("patterns", type=Path, help="a folder of Origami Simulator's patterns")
    arguments = parser.parse_args()
    return all([time_miura(arguments), time_angles(arguments)])


if __name__ == "__main__":
    run_benchmark(main)
