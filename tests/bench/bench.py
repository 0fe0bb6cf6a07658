"""Times hanga beside Blender on the Stanford bunny and the teapot. Exits with 1 if a target is missed.

The two programs take turns, so that a slow spell of the machine falls on both. Both may use every processor.
"""

import argparse
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NoReturn

MODEL = "stanford-bunny.obj"
CROSSING_MODEL = "teapot.obj"
WIDTH, HEIGHT = 1920, 1080
TURNTABLE_FRAMES = 240
CREASE_DEGREES = 60

LEAST_LINES_RATIO = 5
LEAST_CROSSING_RATIO = 3
LEAST_PRINT_RATIO = 15
MOST_MEGABYTES = 200


@dataclass(frozen=True)
class Bench:
    hanga: Path
    blender: str
    model: Path
    folder: Path
    runs: int
    line_art_frames: int


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # the peak resident size of the largest process


@dataclass(frozen=True)
class Comparison:
    hanga: list[Cost]
    blender_seconds: list[float]


def fail(message: str) -> NoReturn:
    sys.exit(f"bench: {message}")


def measure(command: list[str]) -> Cost:
    """Runs a command from start-up to exit, and shows its output only if it fails."""
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)  # its usage covers the stages that it waited for
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            log.seek(0)
            fail(f"{command[0]} ended with status {process.returncode}:\n{log.read()}")
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e6)


def run_hanga(bench: Bench, options: list[str], output: Path) -> Cost:
    return measure([str(bench.hanga), str(bench.model), f"--size={WIDTH}x{HEIGHT}", *options, "-o", str(output)])


def run_blender(bench: Bench, job: dict[str, Any], output: Path) -> Cost:
    job = {"model": str(bench.model), "size": [WIDTH, HEIGHT], "crease": CREASE_DEGREES, "output": str(output), **job}
    script = str(Path(__file__).with_name("in_blender.py"))
    bare = ["--background", "--factory-startup", "-noaudio", "--python-exit-code", "1"]
    output.unlink(missing_ok=True)
    cost = measure([bench.blender, *bare, "--python", script, "--", json.dumps(job)])
    if not output.exists():
        fail(f"Blender did not write {output}")
    return cost


def fitted_camera(bench: Bench, options: list[str]) -> dict[str, Any]:
    """The camera that hanga chooses for the first frame, for Blender to use too."""
    stream = b""
    for tool, *words in (
        ["model2mesh", str(bench.model)],
        ["meshview", f"--size={WIDTH}x{HEIGHT}", "--frames=0:0", *options],
        ["hanga2json"],
    ):
        stage = subprocess.run([bench.hanga.with_name(tool), *words], input=stream, stdout=subprocess.PIPE, check=False)
        if stage.returncode != 0:
            fail(f"{tool} failed")
        stream = stage.stdout

    view = next(json.loads(line)["fields"] for line in stream.splitlines() if b'"VIEW"' in line)
    return {"eye": view["eye"]["values"], "target": view["target"]["values"], "fov": view["fov"]["values"][0]}


def compare_lines(bench: Bench, intersections: bool = False) -> Comparison:
    """All times are for one frame."""
    turntable = f"--turntable={TURNTABLE_FRAMES}"
    edges = "silhouette,crease,boundary" + (",intersection" if intersections else "")
    options = ["--style=lines", f"--edges={edges}", f"--crease={CREASE_DEGREES}", turntable]
    numbers = [i * TURNTABLE_FRAMES // bench.line_art_frames for i in range(bench.line_art_frames)]
    job = {"task": "line-art", "turntable": TURNTABLE_FRAMES, "frames": numbers, **fitted_camera(bench, [turntable])}
    job["intersections"] = intersections
    drawings = bench.folder / f"turntable-{bench.model.stem}"
    drawings.mkdir(exist_ok=True)
    report = bench.folder / "line-art.json"

    result = Comparison([], [])
    for _ in range(bench.runs):
        for old in drawings.glob("frame*.svg"):
            old.unlink()
        cost = run_hanga(bench, options, drawings / "frame%04d.svg")
        if len(list(drawings.glob("frame*.svg"))) != TURNTABLE_FRAMES:
            fail(f"hanga did not write {TURNTABLE_FRAMES} files")
        result.hanga.append(Cost(cost.seconds / TURNTABLE_FRAMES, cost.megabytes))

        run_blender(bench, job, report)
        frames = json.loads(report.read_text(encoding="utf-8"))
        sizes = [(frame["strokes"], frame["points"]) for frame in frames]
        if not all(strokes for strokes, _ in sizes) or any(a == b for a, b in zip(sizes, sizes[1:])):
            fail(f"Line Art did not draw each frame anew, so its time means nothing; strokes and points: {sizes}")
        result.blender_seconds.append(statistics.mean(frame["seconds"] for frame in frames))
    return result


def compare_prints(bench: Bench) -> Comparison:
    job = {"task": "freestyle", **fitted_camera(bench, [])}
    result = Comparison([], [])
    for _ in range(bench.runs):
        result.hanga.append(run_hanga(bench, [], bench.folder / "hanga.png"))
        result.blender_seconds.append(run_blender(bench, job, bench.folder / "freestyle.png").seconds)
    return result


def processor_name() -> str:
    for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.machine()


def version_of(program: str) -> str:
    return subprocess.run([program, "--version"], capture_output=True, text=True, check=False).stdout.split("\n")[0]


def print_setting(bench: Bench) -> None:
    gibibytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    print(f"{version_of(str(bench.hanga))} beside {version_of(bench.blender)}: {MODEL} at {WIDTH}x{HEIGHT}")
    print(f"{processor_name()}, {len(os.sched_getaffinity(0))} processors, {gibibytes:.0f} GiB", end="; ")
    print(f"load average {os.getloadavg()[0]:.2f} at the start")
    print(f"Each time is the median of {bench.runs}, with the least and the most in brackets.", flush=True)


def print_times(label: str, seconds: list[float], note: str) -> None:
    spread = f"({min(seconds) * 1000:.1f} to {max(seconds) * 1000:.1f})"
    print(f"  {label:<10}{statistics.median(seconds) * 1000:8.1f} ms  {spread:<21} {note}")


def print_comparison(comparison: Comparison, least_ratio: float, rival: str, notes: tuple[str, str]) -> bool:
    """Returns whether the targets are met."""
    seconds = [cost.seconds for cost in comparison.hanga]
    ratio = statistics.median(comparison.blender_seconds) / statistics.median(seconds)
    megabytes = max(cost.megabytes for cost in comparison.hanga)
    fast, small = ratio >= least_ratio, megabytes < MOST_MEGABYTES
    verdict = {True: "met", False: "MISSED"}

    print_times("hanga", seconds, notes[0])
    print_times(rival, comparison.blender_seconds, notes[1])
    print(f"  ratio     {ratio:8.2f} x   target at least {least_ratio}: {verdict[fast]}")
    print(f"  memory    {megabytes:8.1f} MB  in hanga's largest process, limit {MOST_MEGABYTES}: {verdict[small]}")
    return fast and small


def run(bench: Bench) -> bool:
    print_setting(bench)

    print("\nLine turntable, a frame", flush=True)
    notes = (
        f"{TURNTABLE_FRAMES} SVG files, whole pipe with start-up",
        f"{bench.line_art_frames} of those frames, no start-up, nothing written",
    )
    lines_met = print_comparison(compare_lines(bench), LEAST_LINES_RATIO, "Line Art", notes)

    print(f"\nLine turntable of {CROSSING_MODEL} with intersections, a frame", flush=True)
    crossing = compare_lines(replace(bench, model=bench.model.with_name(CROSSING_MODEL)), intersections=True)
    lines_met &= print_comparison(crossing, LEAST_CROSSING_RATIO, "Line Art", notes)

    print("\nOBJ to finished PNG", flush=True)
    notes = ("whole pipe, default options", "whole process, Cycles at 1 sample")
    print_met = print_comparison(compare_prints(bench), LEAST_PRINT_RATIO, "Freestyle", notes)
    return lines_met and print_met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hanga", type=Path, required=True, help="the program, with its tools beside it")
    parser.add_argument("--models", type=Path, required=True, help=f"the folder that holds {MODEL} and {CROSSING_MODEL}")
    parser.add_argument("--blender", default="blender")
    parser.add_argument("--runs", type=int, default=5, help="how often to time each job [5]")
    parser.add_argument("--line-art-frames", type=int, default=24, help="how many frames Line Art draws [24]")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the pictures here")
    arguments = parser.parse_args()
    if arguments.runs < 1 or not 2 <= arguments.line_art_frames <= TURNTABLE_FRAMES:
        parser.error(f"--runs must be at least 1, and --line-art-frames from 2 to {TURNTABLE_FRAMES}")

    model = arguments.models.resolve() / MODEL
    for needed in (model, model.with_name(CROSSING_MODEL)):
        if not needed.is_file():
            fail(
                f"{needed} is missing; get it from github.com/alecjacobson/common-3d-test-models, "
                "and name its folder with `make bench BENCH_MODELS=FOLDER`"
            )
    if not shutil.which(arguments.blender):
        fail(f"cannot find {arguments.blender}; run `./quickstart install bench`, or `make bench BLENDER=PROGRAM`")

    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        hanga = arguments.hanga.resolve()
        return int(not run(Bench(hanga, arguments.blender, model, folder, arguments.runs, arguments.line_art_frames)))


if __name__ == "__main__":
    sys.exit(main())
