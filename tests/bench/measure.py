"""What the benchmarks share: running programs, taking their time and memory, and giving verdicts."""

import argparse
import os
import platform
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NoReturn

Command = Sequence[str | Path]

FULL_HD = "1920x1080"
NO_VIDEO = ("--format=y4m", "-o", os.devnull)  # encoded, and thrown away


@dataclass(frozen=True)
class Cost:
    """Of a process, and of those that it waited for."""

    seconds: float
    processor_seconds: float  # in the program and in the kernel, on all threads


class Failure(Exception):
    """A program that a benchmark runs has failed. The text says which, and why."""


def fail(message: str) -> NoReturn:
    raise Failure(message)


class Run:
    """A process that has been started. Its messages are shown only if it fails."""

    def __init__(
        self, command: Command, source: int | IO[bytes], sink: int | None, variables: Mapping[str, str] | None
    ) -> None:
        self.name = Path(command[0]).name
        self.log = tempfile.TemporaryFile("w+", errors="replace")
        self.start = time.perf_counter()
        self.process = subprocess.Popen(
            command,
            stdin=source,
            stdout=self.log if sink is None else sink,
            stderr=self.log,
            env={**os.environ, **(variables or {})},
        )

    def finish(self) -> Cost:
        _, status, usage = os.wait4(self.process.pid, 0)
        seconds = time.perf_counter() - self.start
        self.process.returncode = os.waitstatus_to_exitcode(status)
        with self.log:
            self.log.seek(0)
            messages = self.log.read()
        if self.process.returncode != 0:
            fail(messages.strip() or f"{self.name} ended with status {self.process.returncode}")
        return Cost(seconds, usage.ru_utime + usage.ru_stime)


def measure_pipe(stages: Sequence[Command], variables: Mapping[str, str] | None = None) -> list[Cost]:
    """Runs commands as a pipe, from start-up to exit, with further variables in their environment."""
    runs: list[Run] = []
    for number, stage in enumerate(stages, 1):
        link = runs[-1].process.stdout if runs else None
        runs.append(
            Run(stage, link or subprocess.DEVNULL, subprocess.PIPE if number < len(stages) else None, variables)
        )
        if link:
            link.close()
    return [run.finish() for run in runs]


def measure(command: Command, variables: Mapping[str, str] | None = None) -> Cost:
    return measure_pipe([command], variables)[0]


def weigh(command: Command) -> tuple[Cost, float]:
    """Also takes the peak resident size of the largest process, in MB, which adds one start-up to the time.

    GNU time does that, since the peak that the kernel reports for a child of Python is at least Python's own.
    """
    if not shutil.which("time"):
        fail("cannot find GNU time; run `./quickstart install bench`")
    with tempfile.NamedTemporaryFile() as report:
        cost = measure(["time", "--format=%M", f"--output={report.name}", *command])
        return cost, int(report.read()) * 1024 / 1e6


def output_of(*stages: Command) -> bytes:
    """What a pipe writes."""
    line = " | ".join(shlex.join(map(str, stage)) for stage in stages)
    result = subprocess.run(["bash", "-o", "pipefail", "-c", line], input=b"", capture_output=True, check=False)
    if result.returncode != 0:
        fail(result.stderr.decode(errors="replace").strip() or f"{line} failed")
    return result.stdout


def stages_of(command: Command) -> list[list[str]]:
    """The pipe that a command of hanga runs."""
    stages: list[list[str]] = [[]]
    for word in shlex.split(os.fsdecode(output_of([*command, "--explain"]))):
        if word == "|":
            stages.append([])
        else:
            stages[-1].append(word)
    return stages


def view_stages(command: Command) -> list[list[str]]:
    """The start of that pipe, up to the stage that adds the cameras."""
    stages = stages_of(command)
    return stages[: [Path(stage[0]).name for stage in stages].index("meshview") + 1]


def count(text: str) -> int:
    """The type of an option that takes a number from 1 up."""
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def new_parser(description: str | None, runs: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tools", type=lambda name: Path(name).resolve(), help="the folder that holds the programs")
    parser.add_argument("--runs", type=count, default=runs, help=f"how often to time each job [{runs}]")
    return parser


def find_model(folder: Path, name: str) -> Path:
    model = folder.resolve() / f"{name}.obj"
    if not model.is_file():
        fail(f"{model} is missing; docs/performance.md says where to get it, and BENCH_MODELS=FOLDER names its folder")
    return model


def describe_machine() -> str:
    lines = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
    name = next((line.partition(":")[2].strip() for line in lines if line.startswith("model name")), platform.machine())
    gibibytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{name}, {len(os.sched_getaffinity(0))} processors, {gibibytes:.0f} GiB; load {os.getloadavg()[0]:.2f}"


def milliseconds(seconds: Sequence[float]) -> str:
    """The median, with the least and the most."""
    return "{:.2f} ({:.2f} to {:.2f})".format(*(1000 * pick(seconds) for pick in (statistics.median, min, max)))


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def run_benchmark(benchmark: Callable[[], bool], shortfall_fails: bool = False) -> NoReturn:
    """Runs a function that says whether its targets are met. A miss is reported, and is no failure unless asked."""
    try:
        met = benchmark()
    except Failure as failure:
        sys.exit(f"bench: {failure}")
    print("" if met or shortfall_fails else "  A target is missed.\n")
    sys.exit(int(shortfall_fails and not met))
