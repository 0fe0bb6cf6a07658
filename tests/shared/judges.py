"""Runs the outside judges. Loading their libraries takes longer than judging, so they run in the caller's process."""

import contextlib
import importlib
import io
import sys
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
