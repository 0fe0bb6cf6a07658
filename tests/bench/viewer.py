"""The frame rate of hangaview while a model is orbited, beside that of the bare pipe, and the delay of a picture.

The window runs under Xvfb, whose work takes from the same processors. GTK paints at most 60 times a second there. So
the trumpet, whose pipe is slower than twice that, is measured too, and shows what the window itself costs.

Then the time that a change of ink takes to show in a scene of four models, beside one frame of its bare pipe.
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
SCREEN_RATE = 57  # as near to 60 as a drag comes
GROUP = ("teapot", "spot", "stanford-bunny", "trumpet")
GROUP_FRAMES = 48
INKS = ("indigo", "ochre", "rust", "soot")
MOST_FRAMES_FOR_INK = 2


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


def open_window(screen: Screen, tools: Path, path: Path, inks: str) -> Window:
    variables = dict(os.environ, PATH=f"{tools}{os.pathsep}{os.environ['PATH']}")
    words = [f"--window={SIZE}", f"--inks={inks}", str(path.resolve())]
    return Window(screen, Path(screen.folder.name), words, variables)


def compare(screen: Screen, tools: Path, model: Path, runs: int) -> bool:
    """Prints a model's row, and returns whether the window keeps up, with the pipe or the screen, at full size."""
    command: list[str | Path] = [tools / "hanga", model, f"--size={SIZE}", f"--turntable={FRAMES}", *NO_VIDEO]
    bare: float = FRAMES / statistics.median(measure(command).seconds for _ in range(runs))
    window = open_window(screen, tools, model, "none")  # a turntable is not cut into blocks either
    try:
        window.wait_until_ready()
        first = len(window.events())
        rate, delay = sorted(orbit(window) for _ in range(runs))[runs // 2]
        is_coarse = any(kind == "picture" and rest.split()[0] != SIZE for _, kind, rest in window.events()[first:])
        row = f"  {model.stem:<10}{bare:6.0f}{rate:8.0f}{rate / bare:7.2f}{delay:11.0f}{delay_at_rest(window):9.0f}"
        print(row + ("  at half size in a drag" if is_coarse else ""))
    finally:
        window.close()
    return not is_coarse and rate >= min(LEAST_SHARE * bare, SCREEN_RATE)


def one_frame(tools: Path, scene: Path, inks: str, runs: int) -> float:
    """In milliseconds, without the time that the pipe takes to start."""

    def seconds(frames: int) -> float:
        command: list[str | Path] = [tools / "hanga", scene, f"--size={SIZE}", f"--turntable={frames}", *NO_VIDEO]
        return float(statistics.median(measure([*command, f"--inks={inks}"]).seconds for _ in range(runs)))

    return 1000 * (seconds(2 + GROUP_FRAMES) - seconds(2)) / GROUP_FRAMES


def change_inks(screen: Screen, tools: Path, scene: Path, inks: str, runs: int) -> float:
    """Prints a row, and returns how many frames of the bare pipe a change takes."""
    bare = one_frame(tools, scene, inks, runs)
    window = open_window(screen, tools, scene, inks)
    try:
        window.wait_until_ready()
        window.click(window.controls["canvas"].at(0.62, 0.5))
        window.settle()
        start = len(window.events())
        for ink in INKS * runs:
            window.click(window.controls["tune.ink.text"].at())
            window.key("ctrl+a")
            window.type(ink)
            window.key("Return")
            window.settle()
        delay: float = statistics.median(delay for _, delay in pictures_since(window, start))
    finally:
        window.close()
    print(f"  {'--inks ' + inks:<14}{bare:6.0f}{delay:8.0f}{delay / bare:7.2f}", flush=True)
    return delay / bare


def write_group(folder: Path, models: Path) -> Path:
    sections = [
        f"[model {name}]\nfile = {find_model(models, name).resolve()}\nheight = 1\nwidth = 1.2\nat = {1.3 * i}, 0, 0\n"
        for i, name in enumerate(GROUP)
    ]
    (folder / "group.scene").write_text("".join(sections))
    return folder / "group.scene"


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("models", type=Path, help="the folder that holds the teapot, the trumpet and the rest")
    arguments = parser.parse_args()
    models = [find_model(arguments.models, name) for name in ("teapot", "trumpet")]
    print(f"Orbiting at {SIZE}: frames a second, and ms from input to picture")
    print(f"  {'':<10}{'pipe':>6}{'window':>8}{'share':>7}{'in a drag':>11}{'at rest':>9}", flush=True)

    screen = Screen("1800x900")
    try:
        keeps_up, _ = [compare(screen, arguments.tools, model, arguments.runs) for model in models]
        print("A change of ink in a scene of four models: ms for a frame of the pipe, and from input to picture")
        print(f"  {'':<14}{'pipe':>6}{'window':>8}{'ratio':>7}", flush=True)
        scene = write_group(Path(screen.folder.name), arguments.models)
        frames = max(change_inks(screen, arguments.tools, scene, inks, arguments.runs) for inks in ("none", "7"))
    finally:
        screen.close()
    print(f"  the teapot at {LEAST_SHARE} of its pipe or more, or at the screen's rate: {verdict(keeps_up)}")
    print(f"  a change of ink within {MOST_FRAMES_FOR_INK} frames: {verdict(frames <= MOST_FRAMES_FOR_INK)}")
    return keeps_up and frames <= MOST_FRAMES_FOR_INK


if __name__ == "__main__":
    run_benchmark(main)
