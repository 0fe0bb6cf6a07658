"""Measures the pen's travel in plots of the Stanford bunny, which is in a folder outside the repository.

It must be under a quarter of that in two unsorted files: the same paths with --no-sort, and the plain centre lines.
The files are read here, and hanga's own report must agree. It needs NumPy and SciPy. The output is TAP.
"""

import argparse
import math
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from judges import report
from numpy.typing import NDArray
from scipy.spatial import KDTree  # type: ignore

MOST_SHARE_OF_UNSORTED = 0.25
SPACING = 0.02  # of the samples along the ink, in mm
MOST_STRAY = 0.25  # --merge across a line, --merge along it, and --simplify
VIEWS: tuple[list[str], ...] = (
    [],
    ["--eye=0.15,0.23,0.33", "--target=-0.017,0.11,0", "--fov=35"],
    ["--eye=-0.27,0.19,-0.29", "--target=-0.017,0.11,0", "--ortho=0.22"],
)


@dataclass(frozen=True)
class Figures:
    ink: float
    travel: float
    lifts: int
    paths: list[list[tuple[float, float]]]
    report: list[float]


def draw(hanga: Path, mesh: Path, options: list[str]) -> Figures:
    result = subprocess.run([hanga, mesh, *options, "--format=svg", "-o", "-"], capture_output=True, check=True)
    paths = []
    for element in ElementTree.fromstring(result.stdout).iter("{http://www.w3.org/2000/svg}path"):
        text = element.attrib["d"]
        points = [(float(x), float(y)) for x, y in re.findall(r"[ML]([-\d.]+) ([-\d.]+)", text)]
        paths.append(points + points[: text.endswith("Z")])
    return Figures(
        ink=sum(math.dist(a, b) for path in paths for a, b in zip(path, path[1:])),
        travel=sum(math.dist(a[-1], b[0]) for a, b in zip(paths, paths[1:])),
        lifts=len(paths),
        paths=paths,
        report=[float(number) for number in re.findall(r" ([\d.]+)", result.stderr.decode())],
    )


def samples(drawing: Figures, scale: float) -> NDArray[np.float64]:
    """Points all along the ink, from the middle of its box."""
    lines = [(a, b) for path in drawing.paths for a, b in zip(path, path[1:])]
    points = np.concatenate([np.linspace(a, b, 2 + int(scale * math.dist(a, b) / SPACING)) for a, b in lines])
    return np.asarray(scale * (points - (points.min(axis=0) + points.max(axis=0)) / 2))


def height(drawing: Figures) -> float:
    heights = [y for path in drawing.paths for _, y in path]
    return max(heights) - min(heights)


def judge(hanga: Path, mesh: Path, view: list[str]) -> tuple[str, list[str]]:
    """Plots one view. Returns its figures, and the ways in which it falls short."""
    plot = draw(hanga, mesh, [*view, "--page=a4"])
    unsorted = draw(hanga, mesh, [*view, "--page=a4", "--no-sort"])
    plain = draw(hanga, mesh, [*view, "--style=lines"])
    scale = height(plot) / height(plain)
    plotted, wanted = samples(plot, 1), samples(plain, scale)
    stray = max(KDTree(plotted).query(wanted)[0].max(), KDTree(wanted).query(plotted)[0].max())

    measured = [plot.ink, plot.travel, unsorted.travel, plot.lifts]
    demands = {
        "travel is not under a quarter of --no-sort's": plot.travel < MOST_SHARE_OF_UNSORTED * unsorted.travel,
        "travel is not a quarter of the plain file's": plot.travel < MOST_SHARE_OF_UNSORTED * plain.travel * scale,
        "the plot strays from the plain file": stray < MOST_STRAY,
        f"the report says {plot.report}": len(plot.report) == len(measured)
        and all(abs(said - found) < 0.051 for said, found in zip(plot.report, measured)),
    }
    figures = (
        f"ink {plot.ink:.0f} mm, travel {plot.travel:.0f} mm, {plot.lifts} lifts, strays {stray:.2f} mm; "
        f"unsorted {unsorted.travel:.0f} mm; "
        f"plain: ink {plain.ink * scale:.0f} mm, travel {plain.travel * scale:.0f} mm, {plain.lifts} lifts"
    )
    return figures, [fault for fault, is_met in demands.items() if not is_met]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hanga", type=Path, help="the program to test")
    parser.add_argument("shared", type=Path, help="the folder that holds data/models/")
    arguments = parser.parse_args()

    def verdict(view: list[str]) -> tuple[str, list[str]]:
        figures, faults = judge(arguments.hanga.absolute(), arguments.shared / "data/models/stanford-bunny.obj", view)
        return " ".join(["bunny", *view, figures]), faults

    return report(len(VIEWS), map(verdict, VIEWS))


if __name__ == "__main__":
    sys.exit(main())
