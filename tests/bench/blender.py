"""Runs Blender on the model and the cameras of a command of hanga. in_blender.py is the other side."""

import json
import shutil
import statistics
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from measure import Command, Cost, fail, measure, output_of, view_stages

Camera = dict[str, Any]

BARE = ("--background", "--factory-startup", "-noaudio", "--python-exit-code", "1")


@dataclass(frozen=True)
class Job:
    task: str  # line-art or freestyle, frame by frame, or still
    model: str
    size: Sequence[int]
    cameras: list[Camera]
    crease: float  # in degrees between normals
    intersections: bool = False
    lines_of_form: bool = False  # suggestive contours, ridges and valleys


def cameras_of(command: Command) -> list[Camera]:
    """Those of each frame that a command of hanga draws."""
    listing = output_of(*view_stages(command), [Path(command[0]).with_name("hanga2json")])
    views = [json.loads(line)["fields"] for line in listing.splitlines() if b'"VIEW"' in line]
    return [{name: view[name]["values"] for name in ("eye", "target", "up", "fov")} for view in views]


class Blender:
    def __init__(self, program: str, folder: Path) -> None:
        if not shutil.which(program):
            fail(f"cannot find {program}; run `./quickstart install bench`, or `make bench BLENDER=PROGRAM`")
        self.program = program
        self.folder = folder

    def version(self) -> str:
        return output_of([self.program, "--version"]).decode().splitlines()[0]

    def run(self, job: Job, output: Path) -> Cost:
        script = Path(__file__).with_name("in_blender.py")
        output.unlink(missing_ok=True)
        cost = measure([self.program, *BARE, "--python", script, "--", json.dumps(asdict(job)), output])
        if not output.exists():
            fail(f"Blender did not write {output}")
        return cost

    def process_seconds(self, job: Job) -> float:
        return self.run(job, self.folder / "freestyle.png").seconds

    def frame_seconds(self, job: Job) -> float:
        """The mean over the job's cameras, but for the first, which warms Blender up."""
        report = self.folder / f"{job.task}.json"
        self.run(job, report)
        frames = json.loads(report.read_text(encoding="utf-8"))
        ink = [frame["ink"] for frame in frames]
        if not all(ink) or any(a == b for a, b in zip(ink, ink[1:])):
            fail(f"Blender's {job.task} did not draw each frame anew, so its time means nothing; its ink: {ink}")
        return float(statistics.mean(frame["seconds"] for frame in frames[1:]))
