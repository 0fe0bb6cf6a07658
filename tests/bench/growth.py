"""How time and memory grow with the triangles, the pixels and the frames. Exits with 1 if they outgrow the work.

Each figure is that of one whole run of the default print: the processor's time in all its stages, and the peak memory
of the largest. The meshes are made here, as OBJ files.
"""

import math
import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import FULL_HD, NO_VIDEO, Command, count, new_parser, run_benchmark, verdict, weigh

TRIANGLES = (10**5, 10**6, 10**7)
SIZES = ((1920, 1080), (5760, 3240), (16384, 9216))
FRAMES = (100, 10**4)
SMALL_SIZE = "160x90"
SMALL_TRIANGLES = 2000

WEIGHED_TRIANGLES, MOST_MEGABYTES = 10**6, 500
HUGE_PAGE_MEGABYTES = 2**21 / 1e6  # the step in which a heap grows
COLUMNS = "  {:<24}{:>12}{:>9}{:>8}{:>8}{:>8}  {}"


@dataclass(frozen=True)
class Step:
    name: str
    work: float
    seconds: float
    megabytes: float


def knot_point(along: float, around: float) -> tuple[float, float, float]:
    """A rippled tube that follows a trefoil knot. Both angles are in radians."""
    radius = 0.42 + 0.04 * math.sin(40 * along) * math.sin(5 * around)
    reach = 2 + math.cos(3 * along) * 0.9 + radius * math.cos(around)
    return (
        reach * math.cos(2 * along),
        math.sin(3 * along) + 1.5 * radius * math.sin(around),
        reach * math.sin(2 * along),
    )


def write_knot(path: Path, triangles: int) -> Path:
    """A closed mesh of about so many triangles. It is the same shape at any count, and hides parts of itself."""
    columns = round(math.sqrt(triangles / 20))
    rows = triangles // (2 * columns)
    with path.open("w", encoding="ascii") as file:
        for row in range(rows):
            points = (knot_point(math.tau * row / rows, math.tau * column / columns) for column in range(columns))
            file.writelines("v %.7f %.7f %.7f\n" % point for point in points)
        for row in range(rows):
            near, far = 1 + row * columns, 1 + (row + 1) % rows * columns
            for column in range(columns):
                beside = (column + 1) % columns
                a, b, c, d = near + column, near + beside, far + beside, far + column
                file.write(f"f {a} {b} {c}\nf {a} {c} {d}\n")
    return path


def take_step(name: str, work: float, command: Command, runs: int) -> Step:
    results = [weigh(command) for _ in range(runs)]
    return Step(name, work, min(cost.processor_seconds for cost, _ in results), max(size for _, size in results))


def print_series(steps: Sequence[Step], memory_may_grow: bool = True) -> bool:
    """Says whether each step's time and memory are at most the last one's, times the growth of the work."""
    all_met = True
    for last, step in zip([None, *steps], steps):
        growth, judgement = ["", "", ""], ""
        if last:
            work, time, memory = step.work / last.work, step.seconds / last.seconds, step.megabytes / last.megabytes
            room = last.megabytes * work if memory_may_grow else last.megabytes + HUGE_PAGE_MEGABYTES
            met = time <= work and step.megabytes <= room
            growth, judgement = [f"{ratio:.2f}" for ratio in (work, time, memory)], verdict(met)
            all_met &= met
        print(COLUMNS.format(step.name, f"{step.seconds:.2f}", f"{step.megabytes:.0f}", *growth, judgement).rstrip())
    return all_met


class Series:
    def __init__(self, tools: Path, folder: Path, runs: int) -> None:
        self.hanga = tools / "hanga"
        self.folder = folder
        self.runs = runs

    def knot(self, triangles: int) -> Path:
        path = self.folder / f"knot-{triangles}.obj"
        return path if path.exists() else write_knot(path.with_suffix(".part"), triangles).rename(path)

    def still(self, triangles: int, size: str) -> Command:
        return [self.hanga, self.knot(triangles), f"--size={size}", "--format=png", "-o", os.devnull]

    def triangles(self, most: int) -> bool:
        counts = [n for n in TRIANGLES if n <= most]
        steps = [take_step(f"{n:,} triangles", n, self.still(n, FULL_HD), self.runs) for n in counts]
        met = print_series(steps)
        for step in steps:
            if step.work == WEIGHED_TRIANGLES:
                print(f"  {step.name} take under {MOST_MEGABYTES} MB: {verdict(step.megabytes < MOST_MEGABYTES)}")
                met &= step.megabytes < MOST_MEGABYTES
        return met

    def pixels(self) -> bool:
        return print_series(
            [take_step(f"{w}x{h} pixels", w * h, self.still(TRIANGLES[0], f"{w}x{h}"), self.runs) for w, h in SIZES]
        )

    def frames(self) -> bool:
        command: Command = [self.hanga, self.knot(SMALL_TRIANGLES), f"--size={SMALL_SIZE}", *NO_VIDEO]
        steps = [take_step(f"{n:,} frames", n, [*command, f"--turntable={n}"], self.runs) for n in FRAMES]
        return print_series(steps, memory_may_grow=False)


def main() -> bool:
    parser = new_parser(__doc__, runs=1)
    parser.add_argument("--only", choices=("triangles", "pixels", "frames"))
    parser.add_argument("--most-triangles", type=count, default=TRIANGLES[-1], help="for a machine with less memory")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the meshes here, and use those that are")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        series = Series(arguments.tools, folder, arguments.runs)
        parts = {
            "triangles": lambda: series.triangles(arguments.most_triangles),
            "pixels": series.pixels,
            "frames": series.frames,
        }
        print("Growth of the default print. The last three figures are ratios to the row above.")
        print(COLUMNS.format("", "processor s", "MB", "work", "time", "memory", "").rstrip(), flush=True)
        met = [part() for name, part in parts.items() if arguments.only in (None, name)]
    return all(met)


if __name__ == "__main__":
    run_benchmark(main)
