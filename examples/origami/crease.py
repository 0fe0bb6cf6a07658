#!/usr/bin/env python3
"""Writes the example crease patterns beside this script. They are kept in the tree, so run it only to change them."""

import cmath
import json
import math
from pathlib import Path

from paper import Crease, Line, Paper, sides
from writers import WRITERS, number

SQUARE = [-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]
QUARTER_TURNS = (1, 1j, -1, -1j)


def heading(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def sheet(outline: list[complex], creases: list[Crease]) -> list[Crease]:
    """Adds the border, and gives a square the side of 400 that editors use."""
    scale = 400 / abs(outline[1] - outline[0])
    border = [Crease(a, b, "B") for a, b in sides(outline)]
    return [Crease(a * scale, b * scale, kind) for a, b, kind in border + creases]


def crane() -> list[Crease]:
    """The corners at the left and right become the head and the tail, and the other two the wings."""
    outline = [-1j, 1, 1j, -1]
    paper = Paper(outline)
    paper.fold(Line(0, 1), 1j, behind=True)

    # The square base, and then the bird base. The wings rise from the level of the waist.
    waist = math.sqrt(0.5) - 1
    for side in (-1, 1):
        paper.reverse(Line(0, side - 1j), side)
    for side in (-1, 1):
        for wing in (-1j, 1j):
            paper.reverse(Line(-1j, heading(90 - 22.5 * side)), (side + wing) / 2)
    for wing in (-1j, 1j):
        paper.fold(Line(waist * 1j, 1), wing, behind=wing == 1j)

    # Narrow the two legs, turn them up, and make a head of one.
    for side in (-1, 1):
        for wing in (-1j, 1j):
            paper.fold(Line(-1j, heading(90 - 11.25 * side)), -waist * (side + wing), behind=wing == 1j)
    neck, tail = 130, 45
    paper.reverse(Line(waist * 1j, heading((neck - 90) / 2)), -1)
    paper.reverse(Line(waist * 1j, heading((tail - 90) / 2)), 1)
    paper.reverse(Line(waist * 1j + 0.55 * heading(neck), heading((neck + 225) / 2)), -1)

    # The wings bend where they come free of the narrowed layers.
    narrow, wide, tip = math.tan(math.pi / 16), math.tan(math.pi / 8), 1 + 2 * waist
    for wing in (-1j, 1j):
        paper.score(Line(1j * (wide * tip - narrow) / (wide + narrow), 1), wing)

    # The tail could lie in any of five pockets. With the sheet turned so, the middle one is the first that is found.
    turn = heading(225)
    turned = [Crease(a * turn, b * turn, kind) for a, b, kind in paper.creases()]
    return sheet([corner * turn for corner in outline], turned)


def simple_fold() -> list[Crease]:
    """Three slanting folds, each through all the layers that it meets."""
    paper = Paper(SQUARE)
    paper.fold(Line(0.2j, heading(12)), -1 + 1j)
    paper.fold(Line(0.3, heading(100)), 1 - 1j)
    paper.fold(Line(-0.62, heading(62)), -1 + 0j)
    return sheet(SQUARE, paper.creases())


def medal() -> list[Crease]:
    """One eighth is folded, and mirrors give the rest."""
    paper = Paper([0, 2, 2 + 2j])

    # The corner comes to the centre, on top of a small square.
    paper.fold(Line(1, 1j), 2)
    paper.fold(Line(0, 1 + 1j), 2 + 2j)
    paper.fold(Line(1, 1j), 2 + 2j)

    # Squash the side of that square into a petal, and fold the corner away to leave an octagon.
    apex = 1 + 1j * math.tan(math.pi / 8)
    paper.reverse(Line(apex, heading(56.25)), 2 + 1j)
    paper.fold(Line(0, apex), 2 + 1.25j)
    paper.fold(Line(apex, 1 - 1j), 1 + 1j, behind=True)

    quarter = paper.creases() + [Crease(a.conjugate(), b.conjugate(), kind) for a, b, kind in paper.creases()]
    whole = [Crease(a * turn, b * turn, kind) for turn in QUARTER_TURNS for a, b, kind in quarter]
    return sheet([2 * corner for corner in SQUARE], whole)


def organ() -> list[Crease]:
    """A house, whose front becomes the keyboard and whose ends close over that."""
    paper = Paper(SQUARE)
    paper.fold(Line(0, 1), 1j, behind=True)
    for side in (-1, 1):
        paper.reverse(Line(side / 2, side - 1j), side)
        paper.fold(Line(side / 2, 1j), side - 1j)
    paper.fold(Line(-0.5j, 1), -1j)
    paper.fold(Line(-0.25j, 1), -1j)
    for side in (-1, 1):
        paper.fold(Line(side / 2, 1j), side + 1j)
    return sheet(SQUARE, paper.creases())


def twists(count: int, reach: float) -> list[Crease]:
    """Rows of square twists, each the mirror image of its neighbours. A cell reaches 1 from its centre."""
    blade = [Crease(reach, reach * 1j, "M"), Crease(reach, 1, "M"), Crease(reach, reach - 1j, "V")]
    cell = [Crease(a * turn, b * turn, kind) for turn in QUARTER_TURNS for a, b, kind in blade]

    def place(point: complex, column: int, row: int) -> complex:
        mirrored = complex(-point.real if column % 2 else point.real, -point.imag if row % 2 else point.imag)
        return mirrored + complex(2 * column + 1 - count, 2 * row + 1 - count)

    cells = [(column, row) for row in range(count) for column in range(count)]
    creases = [Crease(place(a, *at), place(b, *at), kind) for at in cells for a, b, kind in cell]
    return sheet([count * corner for corner in SQUARE], creases)


def joined(creases: list[Crease]) -> list[Crease]:
    """Makes one line of two that are alike and in line, where nothing else meets them."""
    lines = list(creases)
    for point in [point for crease in creases for point in (crease.start, crease.end)]:
        meeting = [line for line in lines if min(abs(line.start - point), abs(line.end - point)) < 1e-6]
        if len(meeting) == 2 and meeting[0].kind == meeting[1].kind:
            start, end = (line.start + line.end - point for line in meeting)
            if abs(Line(start, end - start).local(point).imag) < 1e-6:
                lines = [line for line in lines if line not in meeting] + [Crease(start, end, meeting[0].kind)]
    return lines


def blintz_steps() -> str:
    """A FOLD file of many frames, in which the corners of a square come to its centre one after another."""
    middles = [(a + b) / 2 for a, b in sides(SQUARE)]
    pattern = {
        "file_spec": 1.2,
        "frame_classes": ["creasePattern"],
        "vertices_coords": [[point.real, point.imag] for point in SQUARE + middles],
        "faces_vertices": [[4, 5, 6, 7]] + [[i, 4 + i, 4 + (i - 1) % 4] for i in range(4)],
        "edges_vertices": [edge for i in range(4) for edge in ([i, 4 + i], [4 + i, (i + 1) % 4], [4 + i, 4 + (i + 1) % 4])],
        "edges_assignment": list("BBV" * 4),
    }

    frames = []
    for step in range(5):
        turns = [heading(180 if i < step else 75 if i == step else 0) for i in range(4)]
        corners = [(c * (1 + turn.real) / 2, turn.imag * abs(c) / 2) for c, turn in zip(SQUARE, turns)]
        places = [[number(p.real), number(p.imag), number(z)] for p, z in corners + [(m, 0) for m in middles]]
        frames.append({"frame_classes": ["foldedForm"], "frame_parent": 0, "frame_inherit": True, "vertices_coords": places})
    rows = ",\n".join(f"  {json.dumps(frame)}" for frame in frames)
    fields = "".join(f' "{name}": {json.dumps(value)},\n' for name, value in pattern.items())
    return f'{{\n{fields} "file_frames": [\n{rows}\n ]\n}}\n'


def main() -> None:
    patterns = {
        "crane.opx": crane(),
        "crane.fold": crane(),
        "simple-fold.cp": simple_fold(),
        "medal.ori": medal(),
        "organ.fold": organ(),
        "square-twist.cp": twists(1, 0.35),
        "tessellation.svg": twists(5, 0.44),
    }
    for name, creases in patterns.items():
        path = Path(__file__).with_name(name)
        path.write_text(WRITERS[path.suffix](joined(creases)))
    Path(__file__).with_name("blintz-steps.fold").write_text(blintz_steps())


if __name__ == "__main__":
    main()
