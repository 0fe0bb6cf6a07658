"""What graftals and paint dabs cost. Exits with 1 if a target is missed.

A frame's time is that of the whole pipe, to Y4M: a long turntable less a short one, so that loading and placing drop
out. It is the least of several runs.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

from measure import FULL_HD, NO_VIDEO, measure, new_parser, run_benchmark, verdict

COUNTS = (10**4, 10**5, 10**6)
TYPICAL = 20000
MOST_RATIO = 3
DISTANT = ("--fill=0.04",)
KINDS: dict[str, Callable[[int], tuple[str, ...]]] = {
    "graftals": lambda count: ("--style=graftal", f"--graftal-count={count}"),
    "dabs": lambda count: ("--style=painterly", f"--dabs={count}"),
}


class Timer:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.command = [arguments.tools / "hanga", arguments.model, f"--size={FULL_HD}", "--turntable=90"]
        self.runs: int = arguments.runs
        self.by_processor: bool = arguments.cpu

    def seconds(self, frames: int, options: tuple[str, ...]) -> float:
        cost = measure([*self.command, *options, f"--frames=0:{frames - 1}", *NO_VIDEO])
        return cost.processor_seconds if self.by_processor else cost.seconds

    def frame(self, *options: str, frames: int = 24) -> float:
        """In milliseconds."""
        short, long = (min(self.seconds(count, options) for _ in range(self.runs)) for count in (1, 1 + frames))
        return 1000 * (long - short) / frames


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


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("models", type=Path, nargs="+", help="the first of these that exists is drawn")
    parser.add_argument("--cpu", action="store_true", help="take the processors' time, for a machine that is busy")
    parser.add_argument("--only", choices=KINDS)
    arguments = parser.parse_args()
    arguments.model = next((path for path in arguments.models if path.exists()), arguments.models[-1])

    timer = Timer(arguments)
    plain = timer.frame("--style=ukiyoe")
    print(f"Quads on {arguments.model.name} at {FULL_HD}, in ms a frame; style ukiyoe takes {plain:.1f}")
    met = [time_kind(timer, name, plain) for name in KINDS if arguments.only in (None, name)]
    return all(met)


if __name__ == "__main__":
    run_benchmark(main)
