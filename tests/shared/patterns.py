"""Folds a collection of crease patterns, and holds the results against Flat-Folder's figures and an independent judge.

The patterns and the judge, check_layers.py, are in a folder outside the repository. The judge needs NumPy, so run
this with a Python that has it. The output is TAP.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from judges import report, run_judge

MOST_SECONDS = 60
CONFLICT = "pass through itself"

# The judge takes a crease that is further off than its reach for another one. These drawings are that imprecise.
REACHES = {"018_komatsu_Butterfly_Base.fold": 1e-4}


@dataclass(frozen=True)
class Setting:
    programs: Path
    shared: Path
    samples: int


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=2 * MOST_SECONDS)


def compare_figures(setting: Setting, pattern: Path, row: dict[str, str]) -> list[str]:
    report = run(setting.programs / "oripa2mesh", "--report", *(["--count"] if row["states"] else []), pattern)
    if report.returncode != 0:
        return [report.stderr.strip()]
    figures = json.loads(report.stdout)
    return [f"{name} is {value}, not {row[name]}" for name, value in figures.items() if str(value) != row[name]]


def judge_state(setting: Setting, pattern: Path, state: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        stream, folded = Path(folder) / "paper.hgs", Path(folder) / "folded.fold"
        options = [f"--state={state}", f"--time-limit={MOST_SECONDS}"]
        samples, reach = f"--samples={setting.samples}", f"--reach={REACHES.get(pattern.name, 2e-5)}"
        steps: list[list[str | Path]] = [
            [setting.programs / "oripa2mesh", pattern, *options, "-o", stream],
            [setting.programs / "mesh2fold", stream, "-o", folded],
        ]
        for step in steps:
            done = run(*step)
            if done.returncode != 0:
                return [f"state {state}: {(done.stdout + done.stderr).strip()}"]
        passed, findings = run_judge(setting.shared / "checks" / "check_layers.py", folded, samples, reach)
    return [] if passed else [f"state {state}: {findings}"]


def judge(setting: Setting, pattern: Path, row: dict[str, str] | None) -> list[str]:
    """Returns the ways in which a pattern falls short. One without a row of figures must be refused."""
    if row is None:
        refusal = run(setting.programs / "oripa2mesh", "--report", pattern)
        return [] if refusal.returncode == 1 and CONFLICT in refusal.stderr else ["it is not refused for its conflict"]

    # Where there are several, a state from the middle tests the numbering as well as the solver that it starts from.
    faults = compare_figures(setting, pattern, row) if row["confirmed"] == "1" else []
    return faults + judge_state(setting, pattern, int(row["states"] or 0) * 2 // 3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder that holds oripa2mesh and mesh2fold")
    parser.add_argument("shared", type=Path, help="the folder that holds checks/ and data/")
    parser.add_argument("--samples", type=int, default=100, help="points at which the judge looks at each state")
    arguments = parser.parse_args()
    setting = Setting(arguments.programs.absolute(), arguments.shared, arguments.samples)

    folder = setting.shared / "data" / "crease-patterns"
    with open(folder / "expected.csv", encoding="utf-8", newline="") as table:
        cases: dict[Path, dict[str, str] | None] = {folder / row["file"]: row for row in csv.DictReader(table)}
    cases.update(dict.fromkeys(sorted((setting.shared / "data" / "unfoldable").glob("*.fold"))))

    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = pool.map(partial(judge, setting), cases, cases.values())
        return report(len(cases), zip((pattern.stem for pattern in cases), verdicts))


if __name__ == "__main__":
    sys.exit(main())
