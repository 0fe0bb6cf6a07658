#!/usr/bin/env python3
"""Writes the models of room.scene beside this script, in metres. They are kept in the tree, as carve.py's are."""

import math
from collections.abc import Sequence
from pathlib import Path

from shapes import Model, Vec

Patch = list[list[Vec]]
Profile = Sequence[tuple[float, float]]

ARC = 4 * (math.sqrt(2) - 1) / 3  # the handles of a cubic that is a quarter of a unit circle
QUARTER = [(1, 0), (1, ARC), (ARC, 1), (0, 1)]


def block(model: Model, group: str, low: Vec, high: Vec) -> None:
    plan = [(low.x, low.z), (low.x, high.z), (high.x, high.z), (high.x, low.z), (low.x, low.z)]
    rings = [[Vec(x, y, z) for x, z in plan] for y in (high.y, low.y)]
    model.skin(group, rings)
    model.polygon(group, rings[0])
    model.polygon(group, rings[1][::-1])


def frame(model: Model, group: str, low: Vec, high: Vec, width: float) -> None:
    """A mitred frame that faces +z."""

    def ring(inset: float, z: float) -> list[Vec]:
        left, right, bottom, top = low.x + inset, high.x - inset, low.y + inset, high.y - inset
        return [Vec(left, bottom, z), Vec(right, bottom, z), Vec(right, top, z), Vec(left, top, z), Vec(left, bottom, z)]

    model.skin(group, [ring(0, low.z), ring(0, high.z), ring(width, high.z), ring(width, low.z)])


def room(model: Model) -> None:
    """A corner, cut away like a stage set. The walls stand on the x and z axes."""
    for board in range(12):
        block(model, "floor", Vec(-0.1, -0.08, 0.25 * board - 0.1), Vec(3.4, 0, 0.25 * board + 0.15 - 0.002))
    plan = [(-0.1, -0.1), (-0.1, 2.898), (0, 2.898), (0, 0), (3.4, 0), (3.4, -0.1), (-0.1, -0.1)]
    rings = [[Vec(x, y, z) for x, z in plan] for y in (2.2, 0)]
    model.skin("walls", rings)
    model.polygon("walls", rings[0])
    skirting = [(0, 2.898), (0.02, 2.898), (0.02, 0.02), (3.4, 0.02), (3.4, 0), (0, 0)]
    rings = [[Vec(x, y, z) for x, z in skirting] for y in (0.12, 0)]
    model.skin("skirting", [ring[:-1] for ring in rings])
    model.polygon("skirting", rings[0])

    frame(model, "window", Vec(2.05, 0.95, 0), Vec(3.1, 1.98, 0.04), 0.06)
    block(model, "window", Vec(2, 0.91, 0), Vec(3.15, 0.95, 0.1))
    for x in (2.42, 2.73):
        block(model, "window", Vec(x - 0.012, 1.01, 0), Vec(x + 0.012, 1.92, 0.02))
    block(model, "window", Vec(2.11, 1.6, 0), Vec(3.04, 1.63, 0.028))


def desk(model: Model) -> None:
    block(model, "desk", Vec(-0.75, 0.72, -0.36), Vec(0.75, 0.76, 0.36))
    block(model, "desk", Vec(0.28, 0.07, -0.32), Vec(0.7, 0.72, 0.32))
    block(model, "desk", Vec(0.31, 0, -0.29), Vec(0.67, 0.07, 0.29))
    block(model, "desk", Vec(-0.68, 0.63, -0.3), Vec(0.28, 0.72, 0.3))
    for z in (-0.29, 0.29):
        block(model, "desk", Vec(-0.7, 0, z - 0.028), Vec(-0.644, 0.72, z + 0.028))
    for y in (0.1, 0.305, 0.51):
        block(model, "desk", Vec(0.31, y, 0.32), Vec(0.67, y + 0.18, 0.332))
        block(model, "desk", Vec(0.44, y + 0.1, 0.332), Vec(0.54, y + 0.118, 0.352))
    block(model, "books", Vec(-0.16, 0.76, -0.02), Vec(0.14, 0.8, 0.2))
    block(model, "books", Vec(-0.13, 0.8, 0), Vec(0.12, 0.83, 0.17))


def chair(model: Model) -> None:
    """It faces -z."""
    block(model, "chair", Vec(-0.22, 0.43, -0.23), Vec(0.22, 0.465, 0.21))
    for x in (-0.18, 0.18):
        model.beam("chair", [Vec(x, 0, -0.19), Vec(x, 0.43, -0.19)], 0.038)
        model.beam("chair", [Vec(x, 0, 0.24), Vec(x, 0.45, 0.2), Vec(x, 0.92, 0.26)], 0.038)
        model.beam("chair", [Vec(x, 0.18, -0.19), Vec(x, 0.18, 0.22)], 0.02)
    for y in (0.62, 0.8):
        z = 0.2 + 0.06 * (y + 0.04 - 0.45) / 0.47
        block(model, "chair", Vec(-0.18, y, z - 0.008), Vec(0.18, y + 0.08, z + 0.008))


def turned(profile: Profile) -> list[Patch]:
    """Turns a chain of cubics, given as (radius, height), about the y axis. u runs along them, and v around."""
    patches = []
    for start in range(0, len(profile) - 1, 3):
        for quarter in range(4):
            around = [complex(*point) * 1j**quarter for point in QUARTER]
            patches.append([[Vec(r * p.real, y, r * p.imag) for p in around] for r, y in profile[start : start + 4]])
    return patches


def globe() -> list[Patch]:
    """A ball of radius 1."""
    return turned([(0, -1), (ARC, -1), (1, -ARC), (1, 0), (1, ARC), (ARC, 1), (0, 1)])


def stand() -> list[Patch]:
    """A foot, and a half hoop for a globe whose centre is 2 above it and whose axis leans by 23 degrees."""
    patches = turned([(0, 0), (0.2, 0), (0.5, 0), (0.7, 0), (0.7, 0.25), (0.12, 0.1), (0.09, 0.45), (0.08, 0.55), (0.2, 0.7), (0, 0.86)])
    for quarter in (-1, 0):
        lean = complex(math.cos(math.radians(-23)), math.sin(math.radians(-23))) * 1j**quarter
        around = [complex(*point) * lean for point in QUARTER]
        section = [(1.08, -0.04), (1.18, -0.04), (1.18, 0.04), (1.08, 0.04), (1.08, -0.04)]
        for side in zip(section, section[1:]):
            patches.append([[Vec(r * p.real, 2 + r * p.imag, z) for p in around] for r, z in side])
    for end in (-1j, 1j):
        pole = end * complex(math.cos(math.radians(-23)), math.sin(math.radians(-23)))
        pin = [(0, 0.95), (0.02, 0.95), (0.04, 0.95), (0.06, 0.95), (0.06, 1.2), (0.12, 1.3), (0, 1.3)]
        for patch in turned(pin):
            placed = [[(complex(p.y, p.x) * pole, p.z) for p in row] for row in patch]
            patches.append([[Vec(q.real, 2 + q.imag, z) for q, z in row] for row in placed])
    return patches


def vase() -> list[Patch]:
    """It is 1 high."""
    return turned([(0, 0), (0.05, 0), (0.1, 0), (0.17, 0), (0.2, 0.12), (0.4, 0.3), (0.35, 0.52), (0.31, 0.696), (0.11, 0.68), (0.11, 0.82), (0.11, 0.9), (0.14, 0.96), (0.21, 1)])


def sail() -> list[Patch]:
    """One patch, of degrees 5 and 3, that waves and curls over at its narrow end."""
    spine = [(-0.75, -0.1, 0.5), (-0.35, 0.75, 0.5), (-0.15, -0.9, 0.45), (0.7, -0.2, 0.35), (1.1, 0.6, 0.25), (0.35, 0.45, 0.15)]
    ripple = [(-1, 0.0), (-0.35, 0.35), (0.35, -0.3), (1, 0.1)]
    return [[[Vec(x, y + lift * width, across * width) for across, lift in ripple] for x, y, width in spine]]


def save_patches(patches: Sequence[Patch], path: Path, maker: str = "furnish.py") -> None:
    lines = [f"# Made by {maker}.", str(len(patches))]
    for patch in patches:
        lines.append(f"{len(patch) - 1} {len(patch[0]) - 1}")
        lines += [" ".join(f"{round(value, 6) + 0:g}" for value in (p.x, p.y, p.z)) for row in patch for p in row]
    path.write_text("\n".join(lines) + "\n", encoding="ascii")


def main() -> None:
    for build in (room, desk, chair):
        model = Model()
        build(model)
        model.save(Path(__file__).with_name(f"{build.__name__}.obj"), "furnish.py")
    for shape in (globe, stand, vase, sail):
        save_patches(shape(), Path(__file__).with_name(f"{shape.__name__}.bpt"))


if __name__ == "__main__":
    main()
