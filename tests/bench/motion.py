"""Times a frame of a model's own animation beside a frame of its turntable, in the default print to Y4M.

A frame's cost is the processor time of a long run less that of its first frame, so that reading the file drops out.
The two take turns, and the least of each counts.
"""

from pathlib import Path

from measure import FULL_HD, NO_VIDEO, count, fail, measure, new_parser, run_benchmark, verdict

MOST_RATIO = 1.5


def main():
    parser = new_parser(__doc__, runs=7)
    parser.add_argument("model", type=Path, help="an animated model")
    parser.add_argument("--animation", default="Walking_A", help="which must last at least a second")
    parser.add_argument("--frames", type=count, default=96, help="of each run [96]")
    arguments = parser.parse_args()
    if not arguments.model.is_file() or arguments.frames < 2:
        fail(f"it needs two frames, and the model {arguments.model}; name another with BENCH_ANIMATED=FILE")

    def frame_seconds(*options):
        command = [arguments.tools / "hanga", arguments.model, f"--size={FULL_HD}", *options, *NO_VIDEO]
        long, short = (measure([*command, f"--frames=0:{last}"]) for last in (arguments.frames - 1, 0))
        return (long.processor_seconds - short.processor_seconds) / (arguments.frames - 1)

    walk = (f"--animation={arguments.animation}", f"--fps={arguments.frames}")
    turns = [(frame_seconds(*walk), frame_seconds(f"--turntable={arguments.frames}")) for _ in range(arguments.runs)]
    moving, turning = (min(side) for side in zip(*turns))
    is_met = moving <= MOST_RATIO * turning
    print(f"A frame of {arguments.model.name} at {FULL_HD}, in processor time")
    print(f"  {arguments.animation} {1000 * moving:.1f} ms, turntable {1000 * turning:.1f} ms: "
          f"{moving / turning:.2f} times, at most {MOST_RATIO}  {verdict(is_met)}")
    return is_met


if __name__ == "__main__":
    run_benchmark(main)
