"""Times this build beside that of the last release. Exits with 1 if it has become slower, or takes more memory.

The two take turns, and the least processor time of each counts, so that the state of the machine drops out.
"""

import os
from pathlib import Path

from measure import FULL_HD, NO_VIDEO, find_model, new_parser, run_benchmark, weigh

MOST_TIME = 1.15
MOST_POSING_TIME = 1.6  # the release let paper pass through paper, and no option brings that back
MOST_MEMORY = 1.25
HUGE_PAGES_MEGABYTES = 5  # by which the peak of a small process moves from run to run
STILL = ("--format=png", "-o", os.devnull)
RELEASED_PRINT = ["--no-fair", "--shading=linear", "--backdrop=sunset", "--inks=none", "--stroke-pressure=0"]
COLUMNS = "  {:<32}{:>9}{:>9}{:>7}{:>6}{:>9}  {}"


def jobs(models, examples):
    bunny, trumpet = find_model(models, "stanford-bunny"), find_model(models, "trumpet")
    crane = examples / "origami/crane.opx"
    return {
        "one print, bunny": (bunny, *STILL),
        "one print, landscape": (examples / "landscape.scene", *STILL),
        "print turntable, trumpet": (trumpet, "--turntable=48", *NO_VIDEO),
        "line turntable, bunny": (bunny, "--style=lines", "--turntable=48", *NO_VIDEO),
        "toon turntable, bunny": (bunny, "--style=toon", "--turntable=48", *NO_VIDEO),
        "painted turntable, bunny": (bunny, "--style=painterly", "--turntable=24", *NO_VIDEO),
        "furry turntable, bunny": (bunny, "--style=graftal", "--turntable=24", *NO_VIDEO),
        "opening crane": (crane, "--open-to=40", "--pose-frames=48", *NO_VIDEO),
        "opening crane, painted": (crane, "--style=painterly", "--open-to=40", "--pose-frames=24", *NO_VIDEO),
    }


def compare(name, options, folders, runs):
    """Prints a row, and says whether this build is as good."""
    commands = [[folder / "hanga", f"--size={FULL_HD}", "--backend=cpu", *options] for folder in folders]
    if "print" in name:
        commands[0] += RELEASED_PRINT
    if name == "opening crane":
        commands[0].append("--no-relief")
    turns = [[weigh(command) for command in commands] for _ in range(runs)]
    seconds, base_seconds = (min(cost.processor_seconds for cost, _ in side) for side in zip(*turns))
    memory, base_memory = (min(megabytes for _, megabytes in side) for side in zip(*turns))

    most_time = MOST_POSING_TIME if "opening" in name else MOST_TIME
    holds = seconds <= most_time * base_seconds and memory <= MOST_MEMORY * base_memory + HUGE_PAGES_MEGABYTES
    times = (f"{1000 * seconds:.0f}", f"{1000 * base_seconds:.0f}", f"{seconds / base_seconds:.2f}")
    row = COLUMNS.format(name, *times, f"{memory:.0f}", f"{base_memory:.0f}", "" if holds else "REGRESSION")
    print(row.rstrip(), flush=True)
    return holds


def main():
    parser = new_parser(__doc__, runs=7)
    parser.add_argument("base", type=lambda name: Path(name).resolve(), help="the release's tree, built in place")
    parser.add_argument("models", type=Path, help="the folder that holds the bunny and the trumpet")
    arguments = parser.parse_args()

    print(f"Beside the last release, at {FULL_HD}: at most {MOST_TIME} times its time and {MOST_MEMORY} its memory")
    print(COLUMNS.format("", "ms", "release", "ratio", "MB", "release", "").rstrip(), flush=True)
    folders = (arguments.tools, arguments.base)
    work = jobs(arguments.models, arguments.base / "examples")
    return all([compare(name, options, folders, arguments.runs) for name, options in work.items()])


if __name__ == "__main__":
    run_benchmark(main, shortfall_fails=True)
