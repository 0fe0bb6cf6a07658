"""Draws meshes whose shape invites quadratic work, and the same ten times as large. Times are the processor's."""

import math
import os
import random
import tempfile
from pathlib import Path

from measure import measure, new_parser, run_benchmark, verdict

MOST_GROWTH = 15
BOX_SIDES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]


def box(corner, *edges):
    steps = [(i // 4, i // 2 % 2, i % 2) for i in range(8)]
    points = [[corner[k] + sum(s * edge[k] for s, edge in zip(step, edges)) for k in range(3)] for step in steps]
    return points, BOX_SIDES


def floors(count):
    """Close parallel edges."""
    return [box((0, i / count, 0), (0.7, 0, 0), (0, 0.9 / count, 0), (0, 0, 1)) for i in range(count)]


def rods(count):
    """Long, thin faces that lie aslant."""
    side = round(math.sqrt(count))
    across, up = (0.07 / side, -0.07 / side, 0), (0.04 / side, 0.04 / side, -0.08 / side)
    places = [(30 * (i % side), 30 * (i // side)) for i in range(count)]
    return [box([a * p + b * q for p, q in zip(across, up)], across, up, (6, 6, 6)) for a, b in places]


def coast(count):
    """Two polygons with many dents, and the wall between them."""
    angles = [2 * math.pi * i / count for i in range(count)]
    waves = [3**n for n in range(1, 9) if 4 * 3**n < count]
    radii = [1 + sum(0.3 / k * math.sin(k * a + k) for k in waves) for a in angles]
    points = [(r * math.cos(a), y, r * math.sin(a)) for y in (0, 0.2) for r, a in zip(radii, angles)]
    walls = [(i, i + count, (i + 1) % count + count, (i + 1) % count) for i in range(count)]
    return [(points, [range(count), range(2 * count - 1, count - 1, -1), *walls])]


def soup(count):
    """Large, loose faces that pass through each other."""
    chance = random.Random(1)
    centres = [[chance.uniform(-1, 1) for _ in range(3)] for _ in range(count)]
    points = [[x + chance.uniform(-0.3, 0.3) for x in centre] for centre in centres for _ in range(3)]
    return [(points, [range(3 * i, 3 * i + 3) for i in range(count)])]


def write_obj(path, objects):
    lines, first = [], 1
    for number, (points, faces) in enumerate(objects):
        lines += [f"o part{number}", *("v {:.6f} {:.6f} {:.6f}".format(*point) for point in points)]
        lines += ["f " + " ".join(str(first + i) for i in face) for face in faces]
        first += len(points)
    path.write_text("\n".join(lines) + "\n")


def main():
    arguments = new_parser(__doc__, runs=3).parse_args()
    print(f"Awkward meshes: ten times the size should take at most {MOST_GROWTH} times as long")
    is_met = True
    kinds = ((floors, "lines", 100), (rods, "lines", 100), (coast, "phong", 4000), (soup, "phong", 2000))
    for make, style, count in kinds:
        seconds = []
        for size in (count, 10 * count):
            with tempfile.NamedTemporaryFile(suffix=".obj") as model:
                write_obj(Path(model.name), make(size))
                command = [arguments.tools / "hanga", model.name, f"--style={style}", "--format=png", "-o", os.devnull]
                seconds.append(min(measure(command).processor_seconds for _ in range(arguments.runs)))
        growth = seconds[1] / seconds[0]
        row = f"  {make.__name__:8}{count:6}{seconds[0]:7.2f} s{seconds[1]:7.2f} s{growth:6.1f}"
        print(f"{row}  {verdict(growth <= MOST_GROWTH)}")
        is_met &= growth <= MOST_GROWTH
    return is_met


if __name__ == "__main__":
    run_benchmark(main)
