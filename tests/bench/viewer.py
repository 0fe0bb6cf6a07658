"""The frame rate of hangaview while a model is orbited, beside that of the bare pipe, and the delay of a picture.

The window runs under Xvfb, whose work takes from the same processors. GTK paints at most 60 times a second there. So
the trumpet, whose pipe is slower than twice that, is measured too, and shows what the window itself costs.
"""

import os
import statistics
import sys
from pathlib import Path

from measure import NO_VIDEO, fail, find_model, measure, new_parser, run_benchmark, verdict

sys.path.append(str(Path(__file__).resolve().parents[1] / "pipe"))
from window import Screen, Window

SIZE = "1280x720"
FRAMES = 240
SECONDS = 3
STEP = 0.004  # seconds between the moves of a drag
NUDGES = 20
LEAST_SHARE = 0.5


def pictures_since(window: Window, start: int) -> list[tuple[float, float]]:
    """When each was painted, and how many milliseconds after it was asked for."""
    found = [(at, rest.split()) for at, kind, rest in window.events()[start:] if kind == "picture"]
    if len(found) < 2:
        fail("the window painted too few pictures to time; try again when the machine is idle")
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


def compare(screen: Screen, tools: Path, model: Path, runs: int) -> float:
    """Prints a model's row, and returns the window's share of the pipe's rate, or 0 if it drew smaller."""
    command: list[str | Path] = [tools / "hanga", model, f"--size={SIZE}", f"--turntable={FRAMES}", *NO_VIDEO]
    bare: float = FRAMES / statistics.median(measure(command).seconds for _ in range(runs))
    variables = dict(os.environ, PATH=f"{tools}{os.pathsep}{os.environ['PATH']}")
    words = [f"--window={SIZE}", "--inks=none", str(model.resolve())]  # a turntable is not cut into blocks either
    window = Window(screen, Path(screen.folder.name), words, variables)
    try:
        window.wait_until_ready()
        first = len(window.events())
        rate, delay = sorted(orbit(window) for _ in range(runs))[runs // 2]
        is_coarse = any(kind == "picture" and rest.split()[0] != SIZE for _, kind, rest in window.events()[first:])
        row = f"  {model.stem:<10}{bare:6.0f}{rate:8.0f}{rate / bare:7.2f}{delay:11.0f}{delay_at_rest(window):9.0f}"
        print(row + ("  at half size in a drag" if is_coarse else ""))
    finally:
        window.close()
    return 0 if is_coarse else rate / bare


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("models", type=Path, help="the folder that holds the teapot and the trumpet")
    arguments = parser.parse_args()
    models = [find_model(arguments.models, name) for name in ("teapot", "trumpet")]
    print(f"Orbiting at {SIZE}: frames a second, and ms from input to picture")
    print(f"  {'':<10}{'pipe':>6}{'window':>8}{'share':>7}{'in a drag':>11}{'at rest':>9}", flush=True)

    screen = Screen("1800x900")
    try:
        share, _ = [compare(screen, arguments.tools, model, arguments.runs) for model in models]
    finally:
        screen.close()
    print(f"  the teapot at {LEAST_SHARE} of its pipe or more: {verdict(share >= LEAST_SHARE)}")
    return share >= LEAST_SHARE


if __name__ == "__main__":
    run_benchmark(main)
