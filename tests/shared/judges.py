"""Runs the outside judges. Loading their libraries takes longer than judging, so they run in the caller's process."""

import contextlib
import importlib
import io
import sys
from collections.abc import Iterable
from pathlib import Path


def run_judge(script: Path, *words: str | Path) -> tuple[bool, str]:
    """Whether it is satisfied, and what it says. It takes over sys.argv and sys.stdout, so threads cannot share it."""
    if str(script.parent) not in sys.path:
        sys.path.insert(0, str(script.parent))
    sys.argv = [script.name, *map(str, words)]
    with contextlib.redirect_stdout(io.StringIO()) as scores:
        try:
            return not importlib.import_module(script.stem).main(), scores.getvalue().strip()
        except SystemExit as refusal:
            return False, str(refusal)


def report(count: int, verdicts: Iterable[tuple[str, list[str]]]) -> int:
    """Prints each case's name and faults as TAP, and returns the exit status. Having no cases is a failure."""
    print(f"1..{count}", flush=True)
    failed = count == 0
    for number, (name, faults) in enumerate(verdicts, 1):
        print("not ok" if faults else "ok", number, "-", name.replace("#", ""), flush=True)
        for fault in faults:
            print(f"# {fault}", flush=True)
        failed |= bool(faults)
    return int(failed)
