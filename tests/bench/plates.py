"""Times a large print with its plates, beside the same picture alone."""

import tempfile
from pathlib import Path

from measure import new_parser, run_benchmark, verdict, weigh

MOST_RATIO = 3
MOST_MEGABYTES = 1000


def main():
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("scene", type=Path)
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        sheet = ["--inks=6", "--page=a3", "--dpi=600", "-o", Path(folder, "print.png")]
        alone = [arguments.tools / "hanga", arguments.scene, *sheet]
        turns = [(weigh(alone), weigh([*alone, "--plates", folder])) for _ in range(arguments.runs)]
    picture, plates = (min(cost.seconds for cost, _ in side) for side in zip(*turns))
    megabytes = max(megabytes for _, (_, megabytes) in turns)
    is_met = plates <= MOST_RATIO * picture and megabytes < MOST_MEGABYTES
    print(f"{arguments.scene.name} in six inks, on A3 at 600 dpi")
    print(f"  {picture:.1f} s alone; with plates {plates:.1f} s, which is {plates / picture:.2f} times, and "
          f"{megabytes:.0f} MB; at most {MOST_RATIO} and {MOST_MEGABYTES}  {verdict(is_met)}")
    return is_met


if __name__ == "__main__":
    run_benchmark(main)
