"""Frames a second of the full print, for the models of Brown and Arandjelović and for an empty scene.

A rate is that of the whole pipe on a turntable, from the OBJ file to Y4M, start-up included. It is a median.
"""

import statistics
import tempfile
from pathlib import Path

from measure import FULL_HD, NO_VIDEO, count, find_model, measure, new_parser, run_benchmark

MODELS = ("magnolia", "teapot", "skyscraper", "trumpet")
SIZES = ("1280x720", FULL_HD)


def main() -> bool:
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("models", type=Path, help=f"the folder that holds {', '.join(MODELS)}")
    parser.add_argument("--frames", type=count, default=240, help="of each turntable [240]")
    arguments = parser.parse_args()

    def rate(subject: Path, size: str) -> float:
        command = [arguments.tools / "hanga", subject, f"--size={size}", f"--turntable={arguments.frames}", *NO_VIDEO]
        return float(arguments.frames / statistics.median(measure(command).seconds for _ in range(arguments.runs)))

    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder) / "empty.scene"
        empty.write_text("[scene]\n", encoding="utf-8")
        subjects = [empty, *(find_model(arguments.models, name) for name in MODELS)]

        print(f"Frames a second of the full print, over a turntable of {arguments.frames} to Y4M, start-up included")
        print(f"  {'':<12}" + "".join(f"{size:>11}" for size in SIZES))
        for subject in subjects:
            print(f"  {subject.stem:<12}" + "".join(f"{rate(subject, size):>11.1f}" for size in SIZES), flush=True)
    return True


if __name__ == "__main__":
    run_benchmark(main)
