"""Draws files that other programs wrote. Each must give a picture, or if refused.txt lists it, be refused with that cause.

They are the models of Debian's assimp-testmodels and glmark2-data, and the drawn patterns and the scan in a folder
outside the repository, if that is given. The output is TAP.
"""

import argparse
import io
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from PIL import Image  # type: ignore[import]

PACKAGES = [Path("/usr/share/assimp/models"), Path("/usr/share/glmark2/models")]
EXTENSIONS = {".obj", ".stl", ".ply", ".3ds", ".gltf", ".glb"}
MOST_SECONDS = 120
LEAST_CONTRAST = 60
REFUSED = dict(line.split(" ", 1) for line in Path(__file__).with_name("refused.txt").read_text().splitlines()[1:])


def find_files(shared: Path | None) -> list[Path]:
    files = []
    for folder in PACKAGES:
        files += sorted(path for path in folder.rglob("*") if path.suffix.lower() in EXTENSIONS)
        if not files or not files[-1].is_relative_to(folder):
            sys.exit(f"there are no models in {folder}; run ./quickstart install ci")
    return files + ([*sorted(shared.glob("data/drawn-patterns/*")), shared / "data/models/igea.ply"] if shared else [])


def draw(hanga: Path, path: Path) -> tuple[bool, str]:
    """Whether the outcome is right, and what it is."""
    command: list[str | Path] = [hanga, path, "--style=lines", "--size=640x480", "--threads=1", "--format=png", "-o-"]
    done = subprocess.run(command, capture_output=True, check=False, timeout=MOST_SECONDS)
    messages = done.stderr.decode().splitlines()
    expected = next((cause for ending, cause in REFUSED.items() if path.match(ending)), None)
    if done.returncode == 0 and expected:
        return False, "drawn, though refused.txt lists it"
    if done.returncode == 0:
        darkest, lightest = Image.open(io.BytesIO(done.stdout)).convert("L").getextrema()
        return (True, "drawn") if lightest - darkest >= LEAST_CONTRAST else (False, "blank")

    errors = [line for line in messages if ": warning: " not in line]
    cause = re.fullmatch(rf"\w+: {re.escape(str(path))}[:\d]* (.+)", errors[0]) if len(errors) == 1 else None
    if done.returncode != 1 or not cause:
        return False, f"exit status {done.returncode}: {messages}"
    return expected is not None and expected in cause[1], f"refused: {cause[1]}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hanga", type=Path)
    parser.add_argument("shared", type=Path, nargs="?", help="the folder that holds data/")
    arguments = parser.parse_args()
    files = find_files(arguments.shared)

    print(f"1..{len(files)}", flush=True)
    failed = False
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for number, (is_right, outcome) in enumerate(pool.map(partial(draw, arguments.hanga), files), 1):
            path = files[number - 1]
            print("ok" if is_right else "not ok", number, f"- {path.parent.name}/{path.name}: {outcome}", flush=True)
            failed |= not is_right
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
