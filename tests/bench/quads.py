"""What graftals and paint dabs cost. Exits with 1 if a target is missed.

A frame's time is that of the whole pipe, to Y4M: a long turntable less a short one, so that loading and placing drop
out. It is the least of several runs.
"""

import argparse
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

SIZE = "1920x1080"
COUNTS = (10**4, 10**5, 10**6)
TYPICAL = 20000
MOST_RATIO = 3
DISTANT = ("--fill=0.04",)
KINDS: dict[str, Callable[[int], tuple[str, ...]]] = {
    "graftals": lambda count: ("--style=graftal", f"--graftal-count={count}"),
    "dabs": lambda count: ("--style=painterly", f"--dabs={count}"),
}


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Timer:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.command = [arguments.hanga.absolute(), arguments.model, f"--size={SIZE}", "--turntable=90"]
        self.runs: int = arguments.runs
        self.clock: Callable[[], float] = processor_seconds if arguments.cpu else time.perf_counter

    def seconds(self, frames: int, options: tuple[str, ...]) -> float:
        start = self.clock()
        command = [*self.command, *options, f"--frames=0:{frames - 1}", "--format=y4m", "-o", os.devnull]
        if subprocess.run(command, check=False).returncode != 0:
            sys.exit(1)
        return self.clock() - start

    def frame(self, *options: str, frames: int = 24) -> float:
        """In milliseconds."""
        short, long = (min(self.seconds(count, options) for _ in range(self.runs)) for count in (1, 1 + frames))
        return 1000 * (long - short) / frames


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def time_kind(timer: Timer, name: str, plain: float) -> bool:
    """Prints a kind's rows, and says whether it meets both targets."""
    options = KINDS[name]
    times = [timer.frame(*options(n), "--no-level-of-detail", frames=24 if n < COUNTS[-1] else 4) for n in COUNTS]
    linear = all(b / a <= m / n for a, b, n, m in zip(times, times[1:], COUNTS, COUNTS[1:]))
    figures = ", ".join(f"{count:,}: {ms:.1f}" for count, ms in zip(COUNTS, times))
    print(f"  {name:<9}{figures}; grows no faster than their number: {verdict(linear)}", flush=True)

    typical = timer.frame(*options(TYPICAL), "--no-level-of-detail")
    cheap = typical <= MOST_RATIO * plain
    print(
        f"  {'':<9}{TYPICAL:,}: {typical:.1f}, {typical / plain:.2f} of ukiyoe; at most {MOST_RATIO}: {verdict(cheap)}"
    )

    thinned, whole = (timer.frame(*options(COUNTS[1]), *DISTANT, f"--level-of-detail={on}") for on in ("yes", "no"))
    print(f"  {'':<9}{COUNTS[1]:,} far away: {thinned:.1f} with level of detail, {whole:.1f} without", flush=True)
    return linear and cheap


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hanga", type=Path)
    parser.add_argument("models", type=Path, nargs="+", help="the first of these that exists is drawn")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--cpu", action="store_true", help="take the processors' time, for a machine that is busy")
    parser.add_argument("--only", choices=KINDS)
    arguments = parser.parse_args()
    arguments.model = next((path for path in arguments.models if path.exists()), arguments.models[-1])

    timer = Timer(arguments)
    plain = timer.frame("--style=ukiyoe")
    print(f"Quads on {arguments.model.name} at {SIZE}, in ms a frame; style ukiyoe takes {plain:.1f}")
    met = [time_kind(timer, name, plain) for name in KINDS if arguments.only in (None, name)]
    print()
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
