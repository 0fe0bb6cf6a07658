#!/usr/bin/python3
"""Makes the smooth, bare models that the graftal examples cover, beside this file."""

import math
from pathlib import Path

from shapes import Model, Vec, curve

HERE = Path(__file__).parent


def ball(model: Model, group: str, centre: Vec, radii: Vec, tilt: float = 0, columns: int = 20) -> None:
    """An ellipsoid, turned by `tilt` degrees about z."""
    cosine, sine = math.cos(math.radians(tilt)), math.sin(math.radians(tilt))

    def point(u: float, v: float) -> Vec:
        ring = math.sin(math.pi * v)
        x, y = radii.x * ring * math.cos(math.tau * u), radii.y * math.cos(math.pi * v)
        return centre + Vec(x * cosine - y * sine, x * sine + y * cosine, -radii.z * ring * math.sin(math.tau * u))

    model.surface(group, columns, columns * 3 // 5, point)


def limb(model: Model, group: str, path: list[Vec], radii: list[float], sides: int = 10) -> None:
    """A tube whose radius runs smoothly through `radii`."""
    widths = curve([Vec(radius, 0) for radius in radii], 24)
    model.tube(group, curve(path, 4), lambda t: max(widths[round(t * (len(widths) - 1))].x, 0.004), sides)


def tufted_tree() -> Model:
    """A slender trunk in bands of two colours, under one ball."""
    model = Model()
    path = curve([Vec(0, -0.6), Vec(0.22, 1.2), Vec(-0.12, 2.7), Vec(0.1, 4), Vec(0.75, 5)], 9)
    angles = [math.tau * (k % 10) / 10 for k in range(11)]
    rings = []
    for i, centre in enumerate(path):
        radius = 0.075 + 0.17 * (1 - i / len(path)) ** 2
        slant = 0.5 * math.sin(i * 0.9)
        rings.append([centre + Vec(math.cos(a), slant * math.cos(a), -math.sin(a)) * radius for a in angles])
    for i in range(len(rings) - 1):
        model.skin("bands" if i % 3 == 2 else "trunk", [rings[i + 1], rings[i]])
    ball(model, "crown", Vec(0.85, 5.2), Vec(1, 0.9, 1))
    return model


def knoll() -> Model:
    """A round hill of radius 1 and height 1."""
    model = Model()
    profile = [(i / 12, math.cos(math.pi * i / 12) / 2 + 0.5) for i in range(13)]
    model.lathe("knoll", Vec(0, 0), profile, 28)
    return model


def cherry() -> Model:
    """A leaning trunk, with a cloud for blossom at the end of each bough."""
    model = Model()
    limb(
        model,
        "wood",
        [Vec(0, -0.3), Vec(0.1, 0.9), Vec(0.55, 1.9), Vec(0.4, 3), Vec(0.8, 4.1)],
        [0.36, 0.22, 0.17, 0.11, 0.05],
    )
    boughs = [
        [Vec(0.25, 1.3), Vec(-0.5, 1.9, 0.2), Vec(-1, 2.1, 0.3), Vec(-1.7, 2.7, 0.3)],
        [Vec(0.55, 1.9), Vec(1.3, 2.2, 0.3), Vec(1.8, 2.15, 0.4), Vec(2.6, 2.6, 0.5)],
        [Vec(0.42, 2.7), Vec(-0.1, 3.2, -0.2), Vec(-0.8, 3.7, -0.3)],
        [Vec(0.45, 3.1), Vec(1.2, 3.3, -0.2), Vec(1.9, 3.7, -0.3)],
    ]
    for bough in boughs:
        limb(model, "wood", bough, [0.12, 0.08, 0.04], 7)
    for i, tip in enumerate([*(bough[-1] for bough in boughs), Vec(0.7, 4.3)]):
        ball(model, "clouds", tip + Vec(0, 0.15), Vec(0.95, 0.34, 0.6), 9 * (-1) ** (i + 1), 12)
    return model


def squirrel() -> Model:
    """It sits up, facing +x, with an acorn."""
    model = Model()
    limb(
        model,
        "coat",
        [Vec(-0.1, 0.02), Vec(-0.18, 0.7), Vec(0.02, 1.4), Vec(0.34, 2.1)],
        [0.3, 0.72, 0.74, 0.6, 0.45, 0.3],
        14,
    )
    ball(model, "bib", Vec(0.36, 1.02), Vec(0.36, 0.76, 0.42), -10)
    limb(
        model,
        "head",
        [Vec(0.02, 2.42), Vec(0.4, 2.36), Vec(0.8, 2.24), Vec(1.17, 2.1)],
        [0.1, 0.44, 0.5, 0.45, 0.33, 0.2, 0.07],
        14,
    )
    ball(model, "nose", Vec(1.18, 2.12), Vec(0.075, 0.06, 0.07), 0, 10)
    tail = [
        Vec(-0.5, 0.3),
        Vec(-1.35, 0.65),
        Vec(-1.55, 1.5),
        Vec(-1.35, 2.35),
        Vec(-1.7, 3.05),
        Vec(-2.45, 3.1),
        Vec(-2.95, 2.55),
    ]
    limb(model, "tail", tail, [0.14, 0.3, 0.44, 0.52, 0.5, 0.36, 0.06], 12)
    for z in (-1, 1):
        limb(
            model,
            "ears",
            [Vec(0.3, 2.55, 0.2 * z), Vec(0.25 - 0.05 * z, 2.9, 0.3 * z), Vec(0.22 - 0.12 * z, 3.25, 0.36 * z)],
            [0.1, 0.17, 0.13, 0.02],
        )
        ball(model, "eyes", Vec(0.7, 2.39, 0.36 * z), Vec(0.09, 0.1, 0.07), 0, 12)
        ball(model, "glints", Vec(0.735, 2.43, 0.415 * z), Vec(0.026, 0.026, 0.02), 0, 8)
        ball(model, "haunches", Vec(0.02, 0.56, 0.5 * z), Vec(0.58, 0.5, 0.32), 25)
        ball(model, "paws", Vec(0.42, 0.09, 0.56 * z), Vec(0.46, 0.1, 0.14), 0, 14)
        arm = [Vec(0.1, 1.7, 0.16 * z), Vec(0.42, 1.34, 0.44 * z), Vec(0.82, 1.38, 0.33 * z), Vec(1.02, 1.52, 0.17 * z)]
        limb(model, "arms", arm, [0.14, 0.19, 0.12, 0.09, 0.07])
        for spread in (-1, 0, 1):
            root = Vec(1.03, 2.11, 0.17 * z)
            limb(
                model,
                "whiskers",
                [root, root + Vec(-0.12, 0.04 * spread, 0.22 * z), root + Vec(-0.34, 0.11 * spread - 0.1, 0.44 * z)],
                [0.011, 0.004],
                4,
            )
    ball(model, "acorn", Vec(1.07, 1.63), Vec(0.16, 0.22, 0.16), -12, 14)
    ball(model, "cup", Vec(1.04, 1.5), Vec(0.18, 0.13, 0.18), -12, 14)
    return model


def bough() -> Model:
    """A limb to sit on at the origin, with twigs that end in balls for leaves."""
    model = Model()
    limb(
        model,
        "wood",
        [Vec(-5.5, -1.5), Vec(-2.6, -0.7), Vec(0, -0.4), Vec(2.2, -0.3), Vec(3.6, 0.5), Vec(5.5, 0.9)],
        [0.55, 0.46, 0.4, 0.24, 0.14],
        12,
    )
    twigs = [
        [Vec(2.2, -0.3), Vec(2.7, 0.9, -0.6), Vec(2.6, 2, -1), Vec(3.1, 3.1, -1.2)],
        [Vec(1.2, -0.4), Vec(2, -0.9, 0.4), Vec(3, -1.1, 0.6)],
        [Vec(-2.8, -0.7), Vec(-3.3, -0.2, -0.5), Vec(-3.8, 0.2, -0.8)],
    ]
    for twig in twigs:
        limb(model, "wood", twig, [0.13, 0.08, 0.04], 8)
        ball(model, "foliage", twig[-1], Vec(0.6, 0.36, 0.4), 20, 12)
    return model


if __name__ == "__main__":
    for make in (tufted_tree, knoll, cherry, squirrel, bough):
        make().save(HERE / f"{make.__name__.replace('_', '-')}.obj", "grow.py")
