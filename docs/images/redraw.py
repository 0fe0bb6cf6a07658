"""Makes the pictures that a plain command cannot. The Makefile here runs it, with the tools on the PATH.

usage: redraw.py PAGE.md      runs the page's commands, and shrinks what they draw into the pictures that it shows
       redraw.py window.png   takes a picture of hangaview
"""

import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pages
from support import ROOT
from window import Box, Screen, Window

WIDTH = 840  # of a page's column, in pixels
WINDOW_SIZE = (1271, 692)  # at which the landscape fills the canvas


def shrink(sources: list[Path], picture: Path, width: int) -> None:
    """Several sources are the frames of an animation, and stand side by side."""
    packing = ["-quality", "85", "-sampling-factor", "1x1"] if picture.suffix == ".jpg" else ["-quality", "95"]
    fitting = ["+append", "-resize", f"{width}x{WIDTH * 2 // 3}>", "-depth", "8", "-strip"]
    subprocess.run(["convert", "-density", "200", *map(str, sources), *fitting, *packing, str(picture)], check=True)


def draw_page(path: Path) -> None:
    page = pages.read(path)
    lines = path.read_text(encoding="utf-8").splitlines()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "examples").symlink_to(ROOT / "examples")
        for file, text in page.files.items():
            (folder / file).write_text(text, encoding="utf-8")

        for picture in page.pictures:
            stem = Path(picture).stem
            (command,) = (command for command in page.commands if f"-o {stem}." in command or f"-o {stem}-%" in command)
            subprocess.run(command, shell=True, cwd=folder, check=True)

            beside = next(line.count("![") for line in lines if f"({picture})" in line)
            sources = sorted([*folder.glob(f"{stem}.*g"), *folder.glob(f"{stem}-[0-9]*")])
            shrink(sources, path.parent / picture, WIDTH // beside - 10 * (beside > 1))


def photograph_window(picture: Path) -> None:
    with ExitStack() as stack:
        screen = Screen()
        stack.callback(screen.close)
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        window = Window(screen, home, [str(ROOT / "examples/landscape.scene")], dict(os.environ))
        stack.callback(window.close)

        window.wait_until_ready()
        screen.xdotool("windowmove", window.id, 0, 0, "windowsize", "--sync", window.id, *WINDOW_SIZE)
        window.settle()
        seen = screen.grab(Box(0, 0, *WINDOW_SIZE))
    raw = ["-size", f"{seen.width}x{seen.height}", "-depth", "8", "rgb:-"]
    subprocess.run(["convert", *raw, "-strip", "-quality", "95", str(picture)], input=seen.pixels, check=True)


if __name__ == "__main__":
    target = Path(sys.argv[1])
    (draw_page if target.suffix == ".md" else photograph_window)(target)
