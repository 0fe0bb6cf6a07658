"""Times an A3 hatch of a scan beside its print, and finds how sketches and hatching grow with triangles and ink."""

import os
import tempfile
from pathlib import Path

from growth import write_knot
from measure import fail, new_parser, run_benchmark, verdict, weigh

MOST_PRINTS = 10
MOST_MEGABYTES = 500
MOST_GROWTH = 1.15  # of the time, over that of the work


def main():
    parser = new_parser(__doc__, runs=3)
    parser.add_argument("scan", type=Path)
    arguments = parser.parse_args()
    if not arguments.scan.is_file():
        fail(f"{arguments.scan} is missing; name another scan with BENCH_SCAN=FILE")

    def best(*jobs):
        turns = [[weigh([arguments.tools / "hanga", *job, "-o", os.devnull]) for job in jobs]
                 for _ in range(arguments.runs)]
        return [min(side, key=lambda turn: turn[0].seconds) for side in zip(*turns)]

    plot = ("--style=hatch", "--page=a3", "--format=svg")
    (hatch, megabytes), (first, _) = best((arguments.scan, *plot), (arguments.scan, "--format=png"))
    met = [hatch.seconds <= MOST_PRINTS * first.seconds and megabytes < MOST_MEGABYTES]
    print(f"An A3 hatch of {arguments.scan.name}: {hatch.seconds:.2f} s and {megabytes:.0f} MB, which is "
          f"{hatch.seconds / first.seconds:.1f} prints; at most {MOST_PRINTS}, and {MOST_MEGABYTES} MB  "
          + verdict(met[0]))

    with tempfile.TemporaryDirectory() as scratch:
        small, large = (Path(scratch, name) for name in ("small.obj", "large.obj"))
        write_knot(small, 500_000)
        write_knot(large, 2_000_000)
        sketch = ("--style=sketch", "--format=svg")
        for name, work, *jobs in (
            ("triangles of a sketch", 4, (small, *sketch), (large, *sketch)),
            ("triangles of a hatch", 4, (small, *plot), (large, *plot)),
            ("ink", 4, (small, *plot, "--hatch-pen=0.4mm"), (small, *plot, "--hatch-pen=0.1mm")),
        ):
            (less, _), (more, _) = best(*jobs)
            growth = more.processor_seconds / less.processor_seconds
            met.append(growth <= MOST_GROWTH * work)
            print(f"  {work} times the {name} take {growth:.1f} times the processor time  {verdict(met[-1])}")
    return all(met)


if __name__ == "__main__":
    run_benchmark(main)
