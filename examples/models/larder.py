#!/usr/bin/env python3
"""Writes the models of still-life.scene beside this script. Each stands on y = 0."""

import math
from pathlib import Path

from furnish import Patch, save_patches, turned
from shapes import Model, Vec, curve


def apple() -> list[Patch]:
    return turned([(0, 0.08), (0.15, -0.06), (0.5, -0.02), (0.52, 0.5), (0.53, 0.98), (0.12, 1.02), (0, 0.8)])


def pear() -> list[Patch]:
    profile = [(0, 0.03), (0.3, -0.06), (0.47, 0.1), (0.47, 0.4), (0.47, 0.72), (0.24, 0.8), (0.21, 1.08)]
    return turned([*profile, (0.19, 1.27), (0.12, 1.34), (0, 1.32)])


def lemon() -> list[Patch]:
    profile = [(0, 0), (0.08, 0), (0.06, 0.07), (0.14, 0.12), (0.48, 0.33), (0.48, 0.87), (0.14, 1.08)]
    return turned([*profile, (0.06, 1.13), (0.08, 1.2), (0, 1.2)])


def bottle() -> list[Patch]:
    body = [(0, 0), (0.2, 0), (0.46, -0.02), (0.46, 0.15), (0.46, 0.8), (0.46, 1.2), (0.46, 1.8)]
    neck = [(0.46, 2.35), (0.15, 2.25), (0.15, 2.75), (0.15, 2.9), (0.14, 3.1), (0.14, 3.25)]
    return turned([*body, *neck, (0.22, 3.28), (0.22, 3.45), (0, 3.42)])


def dish() -> list[Patch]:
    foot = [(0, 0), (0.2, 0), (0.4, 0), (0.55, 0), (0.5, 0.1), (0.45, 0.14), (0.5, 0.2)]
    return turned([*foot, (1.0, 0.25), (1.35, 0.45), (1.5, 0.78), (1.3, 0.6), (0.9, 0.3), (0, 0.3)])


def cloth() -> Model:
    """It lies in soft folds on a table whose front edge is at z = 2, and hangs over that."""
    path = curve(
        [Vec(0, 0, -1.2), Vec(0, 0, 0.6), Vec(0, 0, 1.7), Vec(0, -0.06, 2.04), Vec(0, -0.5, 2.12), Vec(0, -1.8, 2.14)],
        8,
    )
    rows = []
    for step, point in enumerate(path):
        along = step / (len(path) - 1)
        hanging = min(max(3.5 * along - 1.7, 0), 1)
        row = []
        for column in range(61):
            across = column / 30 - 1
            fold = (1 + math.sin(11 * across + 2.5 * along + 1.5 * math.sin(4.3 * across))) ** 2 / 4
            lift = 0.015 + fold * (0.06 + 0.2 * along * along)
            x = across * (1.9 - 0.5 * along) - 0.9 * along
            row.append(Vec(x, point.y + lift * (1 - hanging), point.z + lift * hanging))
        rows.append(row)
    model = Model()
    model.skin("cloth", rows)
    return model


def main() -> None:
    cloth().save(Path(__file__).with_name("cloth.obj"), "larder.py")
    for shape in (apple, pear, lemon, bottle, dish):
        save_patches(shape(), Path(__file__).with_name(f"{shape.__name__}.bpt"), "larder.py")


if __name__ == "__main__":
    main()
