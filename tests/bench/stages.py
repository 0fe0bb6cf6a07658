"""Each stage's time and bytes, and the share of the time that is spent in pipes.

Times are the processor's, in the program and in the kernel, taken while the whole pipe runs. A frame's figures are
those of a turntable less those of its first frame alone.

A pipe costs what it takes to write its bytes, and to read and check them. To measure that, the run is repeated with an
idle stage in every pipe, which reads the stream with hanga's own code and writes it unchanged. So it does one more
pipe's work and no other. The share is the idle stages' time over that of the real ones in the plain run.
"""

import os
import statistics
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from measure import (
    FULL_HD,
    Command,
    count,
    find_model,
    measure_pipe,
    new_parser,
    output_of,
    run_benchmark,
    stages_of,
)

WORKS = (
    ("full print to Y4M", "trumpet", ("--format=y4m",)),
    ("full print to Y4M", "stanford-bunny", ("--format=y4m",)),
    ("lines to SVG", "stanford-bunny", ("--style=lines", "--edges=silhouette,crease,boundary", "--format=svg")),
)
COLUMNS = "  {:<13}{:>13}{:>13}{:>13}{:>13}"


@dataclass(frozen=True)
class Figures:
    """For each stage."""

    seconds: list[float]
    pipe_seconds: list[float]  # of the pipe that it writes to
    written: list[int]  # bytes into that pipe


def with_idle_stages(stages: Sequence[Command]) -> list[tuple[Command, bool]]:
    """Each stage, and whether it is idle. Without options, meshview copies the frames that come with a camera."""
    first = [Path(stage[0]).name for stage in stages].index("meshview")
    padded: list[tuple[Command, bool]] = []
    for number, stage in enumerate(stages):
        padded.append((stage, False))
        if first <= number < len(stages) - 1:
            padded.append((stages[first][:1], True))
    return padded


def median_seconds(stages: Sequence[Command], runs: int) -> list[float]:
    rounds = [measure_pipe(stages) for _ in range(runs)]
    return [statistics.median(cost.processor_seconds for cost in costs) for costs in zip(*rounds)]


def take_figures(stages: Sequence[Command], runs: int) -> Figures:
    padded = with_idle_stages(stages)
    times = median_seconds([stage for stage, _ in padded], runs)
    idle = [seconds for seconds, (_, is_idle) in zip(times, padded) if is_idle]
    frameless = [0.0] * (len(stages) - len(idle) - 1)

    written = [int(output_of(*stages[:end], ["wc", "--bytes"])) for end in range(1, len(stages))]
    return Figures(median_seconds(stages, runs), [*frameless, *idle, 0.0], [*written, 0])


def print_table(command: Command, frames: int, runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        output = os.devnull if "--format=y4m" in command else f"{folder}/%d"
        pipes = [stages_of([*command, f"--frames=0:{last}", "-o", output]) for last in (0, frames - 1)]
        short, long = (take_figures(stages, runs) for stages in pipes)

    def each_frame(first: Sequence[float], whole: Sequence[float]) -> list[float]:
        return [max(b - a, 0) / (frames - 1) for a, b in zip(first, whole)]

    seconds, piping = each_frame(short.seconds, long.seconds), each_frame(short.pipe_seconds, long.pipe_seconds)
    columns = (short.seconds, seconds, piping, each_frame(short.written, long.written))
    names = [Path(stage[0]).name for stage in pipes[0]]
    print(COLUMNS.format("", "first frame", "each further", "its pipe", "its bytes"))
    rows = [*zip(*columns), tuple(sum(column) for column in columns)]
    for name, (*times, size) in zip([*names, "all"], rows):
        print(COLUMNS.format(name, *(f"{time * 1000:.2f}" for time in times), f"{size:,.0f}"))
    print(f"  Pipes take {sum(piping) / sum(seconds):.1%} of a further frame's time.", flush=True)


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("models", type=Path, help="the folder that holds the bunny and the trumpet")
    parser.add_argument("--size", default=FULL_HD)
    parser.add_argument("--frames", type=count, default=60, help="of each turntable [60]")
    arguments = parser.parse_args()
    if arguments.frames < 2:
        parser.error("--frames must be at least 2")

    for number, (work, name, options) in enumerate(WORKS):
        model = find_model(arguments.models, name)
        view = (f"--size={arguments.size}", f"--turntable={arguments.frames}")
        print("\n" * (number > 0) + f"Stages of the {work}, {name} at {arguments.size}, in ms of processor time")
        command = [arguments.tools / "hanga", model, *view, *options]
        print_table(command, arguments.frames, arguments.runs)
    return True


if __name__ == "__main__":
    run_benchmark(main)
