"""Times hanga beside Blender and its own last release, and its two back ends beside each other.

The two sides take turns, so that a slow spell of the machine falls on both. Both may use every processor.
"""

import os
import shutil
import statistics
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from blender import Blender, Camera, Job, cameras_of
from measure import (
    FULL_HD,
    NO_VIDEO,
    Command,
    count,
    describe_machine,
    fail,
    find_model,
    measure,
    milliseconds,
    new_parser,
    output_of,
    run_benchmark,
    verdict,
    view_stages,
    weigh,
)

BUNNY = "stanford-bunny"
SCAN = "scan"
LINE_CREASE = 60
PRINT_CREASE = 55  # hanga's default
MOST_MEGABYTES = 200
ON_LLVMPIPE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
COLUMNS = "  {:<44}{:<28}{:<11}{:<32}{:>7}{:>9}{:>6}  {}"


@dataclass(frozen=True)
class Bench:
    tools: Path
    release: Path
    blender: Blender
    folder: Path
    size: str
    frames: int
    line_art_frames: int
    freestyle_frames: int

    def hanga(self, model: Path, *options: str | Path) -> Command:
        return [self.tools / "hanga", model, f"--size={self.size}", *options]

    def job(self, task: str, model: Path, cameras: list[Camera], crease: float) -> Job:
        return Job(task, str(model), [int(side) for side in self.size.split("x")], cameras, crease)


@dataclass(frozen=True)
class Contest:
    """Each side does the work once, and says how many seconds a frame took."""

    command: Command  # hanga's, to take its memory from
    ours: Callable[[], float]
    theirs: Callable[[], float]


@dataclass(frozen=True)
class Row:
    work: str
    rival: str
    least_ratio: float | None
    model: str
    set_up: Callable[[Bench, Path], Contest]


def sample(cameras: list[Camera], wanted: int) -> list[Camera]:
    """Cameras from all round a turntable, after one to warm up with."""
    return [cameras[-1], *(cameras[i * len(cameras) // wanted] for i in range(wanted))]


def line_command(bench: Bench, model: Path, intersections: bool = False) -> Command:
    (bench.folder / "lines").mkdir(exist_ok=True)
    edges = "silhouette,crease,boundary" + (",intersection" if intersections else "")
    options = ("--style=lines", f"--edges={edges}", f"--crease={LINE_CREASE}", f"--turntable={bench.frames}")
    return bench.hanga(model, *options, "-o", bench.folder / "lines/frame%04d.svg")


def draw_lines(bench: Bench, command: Command) -> float:
    drawings = bench.folder / "lines"
    shutil.rmtree(drawings)
    drawings.mkdir()
    cost = measure(command)
    if len(os.listdir(drawings)) != bench.frames:
        fail(f"hanga did not write {bench.frames} files")
    return cost.seconds / bench.frames


def line_turntable(bench: Bench, model: Path, intersections: bool = False) -> Contest:
    command = line_command(bench, model, intersections)
    job = bench.job("line-art", model, sample(cameras_of(command), bench.line_art_frames), LINE_CREASE)
    theirs = partial(bench.blender.frame_seconds, replace(job, intersections=intersections))
    return Contest(command, partial(draw_lines, bench, command), theirs)


def released_lines(bench: Bench, model: Path) -> Contest:
    """The two would choose different first views, so both are given this one's."""
    command = line_command(bench, model)
    options = [f"--{name}={','.join(map(repr, values))}" for name, values in cameras_of(command)[0].items()]
    ours, theirs = ([folder / "hanga", *command[1:], *options] for folder in (bench.tools, bench.release))
    return Contest(ours, partial(draw_lines, bench, ours), partial(draw_lines, bench, theirs))


def print_turntable(bench: Bench, model: Path, style: str = "ukiyoe") -> Contest:
    video = bench.folder / "turntable.y4m"
    command = bench.hanga(model, f"--style={style}", f"--turntable={bench.frames}", "-o", video)
    job = bench.job("freestyle", model, sample(cameras_of(command), bench.freestyle_frames), PRINT_CREASE)
    job = replace(job, lines_of_form=style == "sketch")

    def draw() -> float:
        cost = measure(command)
        if video.stat().st_size < bench.frames * job.size[0] * job.size[1]:
            fail(f"hanga did not write {bench.frames} frames")
        video.unlink()  # or the kernel would be writing it to the disk in Blender's time
        return cost.seconds / bench.frames

    return Contest(command, draw, partial(bench.blender.frame_seconds, job))


def single_print(bench: Bench, model: Path) -> Contest:
    command = bench.hanga(model, "-o", bench.folder / "hanga.png")
    job = bench.job("still", model, cameras_of(command), PRINT_CREASE)
    return Contest(command, lambda: measure(command).seconds, partial(bench.blender.process_seconds, job))


def face_buffer(bench: Bench, model: Path, antialias: str = "yes") -> Contest:
    """A whole stored turntable less its first frame alone, so that start-up and the making of a context drop out."""
    faceid: Command = (bench.tools / "faceid", f"--antialias={antialias}", "-o", os.devnull)
    first, whole = bench.folder / "first.hgs", bench.folder / "whole.hgs"
    for stream, last in ((first, 0), (whole, bench.frames - 1)):
        command = bench.hanga(model, f"--turntable={bench.frames}", f"--frames=0:{last}", *NO_VIDEO)
        stream.write_bytes(output_of(*view_stages(command)))

    def draw(backend: str) -> float:
        short, long = (measure([*faceid, f"--backend={backend}", stream], ON_LLVMPIPE) for stream in (first, whole))
        return (long.seconds - short.seconds) / (bench.frames - 1)

    draw("gl")  # fills Mesa's cache of compiled shaders
    return Contest([*faceid, "--backend=cpu", whole], partial(draw, "cpu"), partial(draw, "gl"))


ROWS = (
    Row("line turntable to SVG, bunny", "Line Art", 15, BUNNY, line_turntable),
    Row("line turntable to SVG, bunny", "release", 3, BUNNY, released_lines),
    Row("line turntable to SVG, scan", "Line Art", 15, SCAN, line_turntable),
    Row("line turntable to SVG, scan", "release", 3, SCAN, released_lines),
    Row("line turntable to SVG, teapot", "release", 3, "teapot", released_lines),
    Row("line turntable to SVG, teapot", "Line Art", 8, "teapot", line_turntable),
    Row("the same, with intersections in both", "Line Art", 3, "teapot", partial(line_turntable, intersections=True)),
    Row("full print turntable to Y4M, trumpet", "Freestyle", 80, "trumpet", print_turntable),
    Row("sketch turntable to Y4M, bunny", "Freestyle", 10, BUNNY, partial(print_turntable, style="sketch")),
    Row("OBJ to finished PNG, bunny, whole process", "Freestyle", 30, BUNNY, single_print),
    Row("face buffer, bunny, cpu", "llvmpipe", 4, BUNNY, face_buffer),
    Row("the same, with --no-antialias in both", "llvmpipe", None, BUNNY, partial(face_buffer, antialias="no")),
)


def run_row(row: Row, bench: Bench, model: Path, runs: int) -> bool:
    """Prints a row, and says whether it meets its targets."""
    contest = row.set_up(bench, model)
    _, megabytes = weigh(contest.command)
    turns = [(contest.ours(), contest.theirs()) for _ in range(runs)]

    ours, theirs = [seconds for seconds, _ in turns], [seconds for _, seconds in turns]
    ratio = statistics.median(theirs) / statistics.median(ours)
    met = ratio >= (row.least_ratio or 0) and megabytes < MOST_MEGABYTES
    figures = (milliseconds(ours), row.rival, milliseconds(theirs), f"{ratio:.2f}", row.least_ratio or "-")
    print(COLUMNS.format(row.work, *figures, f"{megabytes:.0f}", verdict(met) if row.least_ratio else ""), flush=True)
    return met or not row.least_ratio


def main() -> bool:
    parser = new_parser(__doc__, runs=5)
    parser.add_argument("models", type=Path, help="the folder that holds the bunny, the teapot and the trumpet")
    parser.add_argument("scan", type=lambda name: Path(name).resolve(), help="an OBJ file of a scanned model")
    parser.add_argument("release", type=lambda name: Path(name).resolve(), help="the release's tree, built in place")
    parser.add_argument("--blender", default="blender")
    parser.add_argument("--size", default=FULL_HD, help=f"the targets are set for {FULL_HD}")
    parser.add_argument("--frames", type=count, default=240, help="of each turntable [240]")
    parser.add_argument("--line-art-frames", type=count, default=24, help="how many of them Line Art draws [24]")
    parser.add_argument("--freestyle-frames", type=count, default=4, help="and how many Freestyle does [4]")
    parser.add_argument("--only", default="", metavar="TEXT", help="the rows that have this in their work or rival")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the pictures here")
    arguments = parser.parse_args()
    rows = [row for row in ROWS if arguments.only in f"{row.work} {row.rival}"]
    if arguments.frames < 2 or not rows:
        parser.error("--frames must be at least 2, and --only must choose a row")

    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        blender = Blender(arguments.blender, folder)
        samples = (min(wanted, arguments.frames) for wanted in (arguments.line_art_frames, arguments.freestyle_frames))
        bench = Bench(arguments.tools, arguments.release, blender, folder, arguments.size, arguments.frames, *samples)

        print(f"Side by side at {bench.size}, with {blender.version()}, on {describe_machine()}")
        print(f"Times are in ms a frame: the median of {arguments.runs}, with the least and the most.", end=" ")
        print(f"MB is hanga's largest process, which must stay under {MOST_MEGABYTES}.")
        print(COLUMNS.format("", "hanga", "beside", "", "ratio", "at least", "MB", "").rstrip(), flush=True)
        models = [arguments.scan if row.model == SCAN else find_model(arguments.models, row.model) for row in rows]
        met = [run_row(row, bench, model, arguments.runs) for row, model in zip(rows, models)]
    return all(met)


if __name__ == "__main__":
    run_benchmark(main)
