"""The frame rate of hangaview while the teapot is orbited, beside that of the bare pipe, and the delay of a picture.

The window runs under Xvfb, whose work takes from the same processors. GTK paints at most 60 times a second, which is
slower than the pipe, so the rate that is judged is taken with that limit lifted.
"""

import os
import statistics
import sys
from pathlib import Path

from measure import NO_VIDEO, fail, find_model, measure, new_parser, run_benchmark, verdict

sys.path.append(str(Path(__file__).resolve().parents[1] / "pipe"))
from window import Screen, Window

SIZE = "1280x720"
FRAMES = 480
SECONDS = 3
STEP = 0.004  # seconds between the moves of a drag
NUDGES = 20
LEAST_SHARE = 0.5


def pictures_since(window: Window, start: int) -> list[tuple[float, float]]:
    """When each was painted, and how many milliseconds after it was asked for."""
    found = [(at, rest.split()) for at, kind, rest in window.events()[start:] if kind == "picture"]
    if not found or any(size != SIZE for _, (size, _) in found):
        fail(f"the window fell back from {SIZE} to a coarser picture; try again when the machine is idle")
    return [(at, float(delay)) for at, (_, delay) in found]


def orbit(window: Window) -> tuple[float, float]:
    """Frames a second, and the median delay."""
    start = len(window.events())
    canvas = window.controls["canvas"]
    steps = int(SECONDS / STEP)
    moves = [word for i in range(steps) for word in ("sleep", STEP, "mousemove", *canvas.at(0.1 + 0.8 * i / steps))]
    window.screen.xdotool("mousemove", *canvas.at(0.1), "mousedown", 1, *moves, "mouseup", 1)
    window.settle()
    pictures = pictures_since(window, start)
    return (len(pictures) - 1) / (pictures[-1][0] - pictures[0][0]), statistics.median(delay for _, delay in pictures)


def delay_at_rest(window: Window) -> float:
    start = len(window.events())
    window.screen.xdotool("key", "--delay", 200, *["b"] * NUDGES)
    window.settle()
    return statistics.median(delay for _, delay in pictures_since(window, start))


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("models", type=Path, help="the folder that holds the teapot")
    arguments = parser.parse_args()
    model = find_model(arguments.models, "teapot")
    command = [arguments.tools / "hanga", model, f"--size={SIZE}", f"--turntable={FRAMES}", *NO_VIDEO]
    bare = FRAMES / statistics.median(measure(command).seconds for _ in range(arguments.runs))
    print(f"Orbiting the teapot at {SIZE}. The bare pipe draws {bare:.0f} frames a second.")

    screen = Screen("1800x900")
    try:
        for label, debug in (("at most 60 a second", ""), ("with no limit", "no-vsync")):
            variables = dict(os.environ, PATH=f"{arguments.tools}{os.pathsep}{os.environ['PATH']}", GDK_DEBUG=debug)
            window = Window(screen, Path(screen.folder.name), [f"--window={SIZE}", str(model.resolve())], variables)
            try:
                window.wait_until_ready()
                rate, delay = sorted(orbit(window) for _ in range(arguments.runs))[arguments.runs // 2]
                print(f"  {label:<22}{rate:5.0f} a second, {rate / bare:.2f} of the pipe;", end=" ")
                print(f"input to picture {delay:.0f} ms in the drag, {delay_at_rest(window):.0f} ms at rest")
            finally:
                window.close()
    finally:
        screen.close()
    print(f"  with no limit, at least {LEAST_SHARE} of the pipe: {verdict(rate >= LEAST_SHARE * bare)}")
    return bool(rate >= LEAST_SHARE * bare)


if __name__ == "__main__":
    run_benchmark(main)
