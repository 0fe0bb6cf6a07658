#!/usr/bin/env python3
"""Writes the example models beside this script. They are kept in the tree, so run it only to change them."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random

from shapes import Model, Vec, curve


def waver(seed: int, turns: float, cycles: tuple[int, ...]) -> float:
    """A smooth value from about -1 to 1 that repeats with each turn."""
    chance = Random(seed)
    return sum(math.sin(math.tau * (n * turns + chance.random())) for n in cycles) / math.sqrt(len(cycles)) / 1.4


def box(model: Model) -> None:
    model.beam("box", [Vec(0, 0), Vec(0, 1)], 1)


def mountain(model: Model) -> None:
    """A volcano 1 high, whose snow runs down the gullies in fingers."""
    chance = Random(7)
    count = 120
    snow = [0.24 + (0.04 + 0.15 * chance.random() if i % 4 == 0 else 0.07 * chance.random() * (i % 2)) for i in range(count)]

    def point(column: int, descent: float) -> Vec:
        turns = column % count / count
        radius = 0.085 + 0.72 * descent + 1.15 * descent**3.2
        notch = 0.012 * math.cos(3 * math.pi * math.cos(math.tau * turns) * 0.8) * max(0, 1 - 6 * descent)
        return Vec(radius * math.cos(math.tau * turns), 1 - descent + notch, 0.45 * radius * min(1, 0.05 + 5 * descent) * math.sin(math.tau * turns))

    columns = range(count + 1)
    cap = [[point(i, min(0.04 * j, snow[i % count]) if j < 7 else snow[i % count]) for i in columns] for j in range(8)]
    model.skin("snow", cap)
    model.skin("rock", [[point(i, snow[i % count] + (1 - snow[i % count]) * j / 12) for i in columns] for j in range(13)])


def hills(model: Model) -> None:
    """A range 2 long and about 1 high."""

    def point(u: float, v: float) -> Vec:
        crest = math.sin(math.pi * u) ** 0.9 * (0.72 + 0.22 * waver(5, u, (2, 3)) + 0.06 * waver(6, u, (7, 11, 17)))
        return Vec(2 * u - 1, crest * (1 - abs(2 * v - 1)), 0.25 * crest * (2 * v - 1))

    model.surface("hills", 120, 2, point)


def bank(model: Model) -> None:
    """A grassy knoll of radius 1, on a foot of rock."""

    def point(u: float, radius: float, height: float) -> Vec:
        radius *= 1 + 0.13 * waver(3, u, (2, 3, 5)) + 0.03 * waver(4, u, (11, 17))
        return Vec(radius * math.cos(math.tau * u), height, radius * math.sin(math.tau * u))

    def grass(u: float, v: float) -> Vec:
        return point(u, 0.93 * v, 1 - (0.68 + 0.07 * waver(8, u, (4, 9, 13))) * v**2.4)

    def cliff(u: float, v: float) -> Vec:
        return grass(u, 1) * (1 - v) + point(u, 1 + 0.03 * waver(9, u, (19, 23)), 0) * v

    model.surface("grass", 96, 10, grass)
    model.surface("cliff", 96, 1, cliff)

    chance = Random(5)
    for _ in range(46):
        root = grass(chance.random(), 0.97 * math.sqrt(chance.random()))
        for blade in range(-2, 3):
            foot = root + Vec(0.008 * blade, 0, 0.01)
            tip = foot + Vec(0.012 * blade + 0.008, chance.uniform(0.1, 0.17) - 0.02 * abs(blade))
            model.polygon("tufts", [foot - Vec(0.0035, 0), foot + Vec(0.0035, 0), tip])


def ground(model: Model) -> None:
    """A spit of land of radius 10, with low dunes, which runs out at a level of 0."""

    def point(u: float, v: float) -> Vec:
        radius = 10 * v * (1 + 0.12 * waver(6, u, (2, 3, 5)) + 0.025 * waver(7, u, (8, 13)))
        x, z = radius * math.cos(math.tau * u), 0.75 * radius * math.sin(math.tau * u)
        dunes = waver(2, (x + 0.6 * z) / 30, (2, 3)) * waver(5, (z - 0.4 * x) / 24, (1, 3))
        return Vec(x, (1 - v**4) * (0.42 + 0.2 * dunes), z)

    model.surface("ground", 72, 14, lambda u, v: point(u % 1, v))


def needle_tuft(model: Model, chance: Random, root: Vec, length: float) -> None:
    lean = chance.uniform(-0.35, 0.35)
    facing = chance.uniform(-0.5, 0.5)
    right = Vec(math.cos(facing), 0, math.sin(facing))
    for i in range(-4, 5):
        angle = lean + 0.31 * i
        along = right * math.sin(angle) + Vec(0, math.cos(angle))
        aside = (right * math.cos(angle) - Vec(0, math.sin(angle))) * (0.036 * length)
        widest = root + along * (0.45 * length)
        model.polygon("needles", [widest - aside, root, widest + aside, root + along * (length * chance.uniform(0.85, 1.1))])


def foliage(model: Model, number: int, centre: Vec, width: float, needle: float) -> None:
    """A cloud of green, flat underneath, with fans of needles all over it."""

    def point(u: float, v: float) -> Vec:
        radius = width * math.sin(math.pi * v) ** 0.8 * (1 + 0.12 * waver(number, u, (3, 5)))
        height = width * math.cos(math.pi * v) * (0.36 if v < 0.5 else 0.06)
        x = radius * math.cos(math.tau * u)
        return centre + Vec(x, height * (1 + 0.22 * waver(number, x / width / 2, (2, 3))), 0.5 * radius * math.sin(math.tau * u))

    model.surface(f"foliage{number}", 20, 10, lambda u, v: point(u % 1, v), flip=True)
    chance = Random(number)
    for v in (0.12, 0.24, 0.36, 0.5):
        count = max(2, round(1.7 * width * math.sin(math.pi * v) ** 0.8 / needle))
        for i in range(count + 1):
            u = math.acos(2 * (i + chance.uniform(0.2, 0.8)) / (count + 1) - 1) / math.tau
            needle_tuft(model, chance, point(u, v) + Vec(0, (-0.25 if v < 0.5 else 0.1) * needle, 0.5 * needle), needle)


def limb(model: Model, points: list[Vec], root: float, tip: float) -> None:
    seed = len(model.numbers)
    model.tube("wood", curve(points, 6), lambda t: (tip + (root - tip) * math.pow(1 - t, 1.3)) * (1 + 0.1 * waver(seed, t, (3, 7))), 10)


def old_pine(model: Model) -> None:
    """A shore pine about 15 high, which the wind has bent to the right."""
    trunk = [Vec(0, -1), Vec(0.5, 1.6), Vec(-0.2, 4.2), Vec(0.1, 6.6), Vec(1.5, 8.8), Vec(1.3, 11), Vec(2.3, 12.8), Vec(2.6, 14.2)]
    path = curve(trunk, 6)
    model.tube("wood", path, lambda t: 0.13 + 0.72 * math.pow(1 - t, 1.15) + 0.9 * (1 - t) ** 22 + 0.045 * waver(1, t, (5, 9)), 14)
    limb(model, [Vec(0.4, 0.9, 0.3), Vec(1.1, 0.05, 0.7), Vec(2, -0.2, 1), Vec(2.7, -0.55, 1.2)], 0.45, 0.08)
    limb(model, [Vec(0, 0.7, 0.3), Vec(-0.8, 0.1, 0.9), Vec(-1.7, -0.05, 1.2), Vec(-2.3, -0.35, 1.6)], 0.42, 0.08)
    limb(model, [Vec(3.1, 6.4, 1.2), Vec(3.5, 7, 0.9), Vec(3.8, 7.6, 0.6)], 0.1, 0.05)
    limb(model, [Vec(4.6, 9.6, -0.9), Vec(5, 10.4, -1.2), Vec(5.5, 11.1, -1.4)], 0.11, 0.05)
    limb(model, [Vec(3, 9.9, -0.6), Vec(3.3, 10.2, -1.1), Vec(3.5, 10.5, -1.5)], 0.1, 0.05)
    limb(model, [Vec(1.7, 11.9), Vec(0.9, 12.7, -0.5), Vec(0.3, 13.4, -0.8)], 0.12, 0.05)
    limb(model, [trunk[3], Vec(1.7, 7, 0.8), Vec(3.1, 6.4, 1.2), Vec(4.6, 6.9, 1), Vec(6.2, 7.15, 1)], 0.3, 0.05)
    limb(model, [trunk[4], Vec(3, 9.9, -0.6), Vec(4.6, 9.6, -0.9), Vec(6, 10.5, -1), Vec(8.2, 10.85, -1)], 0.3, 0.05)
    limb(model, [trunk[5], Vec(0.1, 11.5, 0.5), Vec(-1, 11.1, 0.8), Vec(-1.9, 12.15, 0.8)], 0.22, 0.05)
    limb(model, [trunk[6], Vec(3.8, 12.6, 0.5), Vec(5, 13.2, 0.7), Vec(6.5, 13.55, 0.7)], 0.17, 0.04)
    limb(model, [Vec(2.55, 13.9), trunk[7], Vec(2.5, 14.7)], 0.13, 0.1)
    limb(model, [trunk[3], Vec(-1, 7.6, -0.6), Vec(-1.9, 8.15, -0.9)], 0.22, 0.05)

    clouds = [
        (Vec(6.1, 7, 1), 1.45), (Vec(3.9, 7.5, 0.6), 1.2), (Vec(8.3, 10.7, -1), 1.5), (Vec(5.7, 11, -1.4), 1.7),
        (Vec(3.5, 10.4, -1.5), 1.1), (Vec(-1.7, 12, 0.8), 1.6), (Vec(6.4, 13.4, 0.7), 1.5), (Vec(3.9, 13.7, 1.2), 1.3),
        (Vec(2.1, 14.5, 0), 2), (Vec(0.2, 13.3, -0.8), 1.3), (Vec(-1.9, 8, -0.9), 1.4),
    ]  # fmt: skip
    for number, (centre, width) in enumerate(clouds):
        foliage(model, number, centre, width, 0.46)

    # Plates of bark, as short arcs that lie just off the trunk.
    chance = Random(3)
    for _ in range(110):
        index = chance.randrange(4, 36)
        radius = 0.16 + 0.72 * (1 - index / (len(path) - 1)) ** 1.15
        angle = chance.uniform(-1, 1)
        middle = path[index] + Vec(radius * math.sin(angle), chance.uniform(-0.1, 0.1), radius * math.cos(angle) + 0.12)
        half = Vec(math.cos(angle), 0, -math.sin(angle)) * (radius * chance.uniform(0.16, 0.28))
        rise = Vec(0, chance.uniform(0.1, 0.2))
        model.polygon("bark", [middle - half + rise, middle - Vec(0, 0.05), middle + half + rise, middle + Vec(0, 0.02)])


def young_pine(model: Model) -> None:
    """About 4 high, with coarse needles: it is for the distance."""
    trunk = [Vec(0, -0.6), Vec(-0.15, 1), Vec(0.2, 2.1), Vec(0, 3.4)]
    limb(model, trunk, 0.15, 0.05)
    limb(model, [trunk[2], Vec(0.6, 2.1), Vec(0.95, 2.52)], 0.06, 0.03)
    limb(model, [Vec(0, 1.5), Vec(-0.5, 1.75), Vec(-0.85, 1.92)], 0.06, 0.03)
    for number, (centre, width) in enumerate([(Vec(0, 3.4), 0.8), (Vec(0.9, 2.45), 0.7), (Vec(-0.5, 2.75, -0.4), 0.6), (Vec(-0.85, 1.85), 0.65)]):
        foliage(model, number, centre, width, 0.27)


def bridge(model: Model) -> None:
    """An arched trestle bridge, 16 long."""

    def deck(x: float, rise: float, z: float) -> Vec:
        return Vec(x, 2.75 - 0.031 * x * x + rise, z)

    stations = [i / 2 for i in range(-16, 17)]
    for left, right in zip(stations, stations[1:]):
        model.polygon("deck", [deck(left, 0, -0.8), deck(left, 0, 0.8), deck(right - 0.002, 0, 0.8), deck(right - 0.002, 0, -0.8)])
    for z in (-0.85, 0.85):
        model.beam("girders", [deck(x, -0.1, z) for x in stations], 0.26)
        for rise, thickness in ((0.66, 0.1), (0.35, 0.06)):
            model.beam("rails", [deck(x, rise, z) for x in stations], thickness)
        for x in stations[::2]:
            model.beam("rails", [deck(x, 0, z), deck(x, 0.8 if x % 4 == 0 else 0.64, z)], 0.14 if x % 4 == 0 else 0.08)
    for x in (-5.4, -2.8, 0, 2.8, 5.4):
        for z in (-0.7, 0, 0.7):
            model.tube("piles", [Vec(x, -0.1, 1.35 * z), deck(x, -0.2, z)], lambda _: 0.095)
        for height in (0.55, deck(x, -0.36, 0).y):
            model.beam("piles", [Vec(x, height, -1.25), Vec(x, height, 1.25)], 0.13)


def teahouse(model: Model) -> None:
    """An open pavilion 2 wide, under a hipped roof of thatch."""
    model.lathe("roof", Vec(0, 1), [(0, 1.15), (0.3, 1.05), (0.9, 0.45), (1.85, 0.08), (1.8, 0), (0, 0)], 4)
    model.lathe("frame", Vec(0, -0.6), [(0, 0.8), (1.4, 0.8), (1.4, 0.7), (1.2, 0.7), (1.2, 0)], 4)
    model.lathe("screens", Vec(0, 0.2), [(1.2, 0.8), (1.2, 0)], 4)
    for x in (-0.9, -0.3, 0.3, 0.9):
        for foot in (Vec(x, 0.2, 0.9), Vec(0.9, 0.2, x - 0.001), Vec(-0.9, 0.2, x - 0.001)):
            model.beam("frame", [foot, foot + Vec(0, 0.8)], 0.08)


def traveller(model: Model) -> None:
    """A walker about 1.3 high, in a coat and a straw hat, facing +x."""
    model.tube("coat", curve([Vec(-0.02, 0.36), Vec(0, 0.72), Vec(0.08, 1), Vec(0.12, 1.08)], 3), lambda t: 0.21 - 0.04 * t - 0.11 * t**6, 12)
    model.tube("coat", [Vec(0.07, 0.94, 0.13), Vec(0.16, 0.72, 0.2), Vec(0.33, 0.7, 0.18)], lambda t: 0.075 - 0.02 * t)
    model.tube("skin", [Vec(0.04, 0.4, 0.07), Vec(0.16, 0.22, 0.07), Vec(0.17, 0, 0.07)], lambda t: 0.06 - 0.025 * t)
    model.tube("skin", [Vec(-0.04, 0.4, -0.07), Vec(-0.09, 0.2, -0.07), Vec(-0.23, 0, -0.07)], lambda t: 0.06 - 0.025 * t)
    model.lathe("skin", Vec(0.15, 1.03), [(0, 0.2), (0.09, 0.15), (0.09, 0.05), (0, 0)], 8)
    model.lathe("hat", Vec(0.15, 1.17), [(0, 0.17), (0.17, 0.11), (0.34, 0), (0, 0.03)], 16)
    model.tube("staff", [Vec(0.5, 0, 0.2), Vec(0.31, 1.1, 0.2)], lambda _: 0.016, 6)


def hull(model: Model) -> None:
    """A flat-bottomed boat 5 long, with its bow at +x."""

    def rim(t: float, side: float) -> Vec:
        return Vec(5 * t - 2.5, 0.34 + 0.75 * max(0, t - 0.4) ** 2 / 0.6 + 0.7 * max(0, 0.3 - t) ** 2, side * 0.55 * (1 - t**3.5) * (0.7 + 0.3 * min(1, 3 * t)))

    def chine(t: float, side: float, share: float) -> Vec:
        top = rim(t, side)
        return top * (1 - share) + Vec(0.8 * top.x - 0.1, 0.01, 0.7 * top.z) * share

    def floor(t: float, side: float) -> Vec:
        edge = chine(t, side, 0.7)
        return Vec(0.97 * edge.x, edge.y, 0.9 * edge.z)

    steps = [i / 20 for i in range(21)]
    for side in (-1, 1):
        model.skin("hull", [[chine(t, side, share) for t in steps] for share in (0, 1)])
        model.beam("trim", [rim(t, side) for t in steps], 0.06)
    model.skin("floor", [[floor(t, side) for t in steps] for side in (-1, 1)])
    model.polygon("hull", [rim(0, -1), rim(0, 1), chine(0, 1, 1), chine(0, -1, 1)])
    for t in (0.02, 0.25, 0.72):
        model.beam("trim", [rim(t, -1), rim(t, 1)], 0.08)


def skiff(model: Model) -> None:
    hull(model)
    for left in (-0.9, -0.45, 0, 0.45):
        model.surface("thatch", 1, 12, partial(thatch, left))


def thatch(left: float, u: float, v: float) -> Vec:
    return Vec(left + 0.47 * u, 0.3 + (0.66 - 0.03 * u) * math.sin(math.pi * v), (0.5 - 0.02 * u) * math.cos(math.pi * v))


def sailboat(model: Model) -> None:
    hull(model)
    model.tube("trim", [Vec(0, 0.1), Vec(0, 4.7)], lambda _: 0.05, 6)
    model.tube("trim", [Vec(0.1, 4.3, -1.4), Vec(0.1, 4.3, 1.4)], lambda _: 0.04, 6)
    for cloth in range(4):
        model.surface("sail", 1, 8, partial(sail, cloth))


def sail(cloth: int, u: float, v: float) -> Vec:
    """The cloths hang a hair apart, so that each has its own outline."""
    across = (cloth + 0.99 * u) / 2 - 1
    return Vec(0.15 + 0.75 * math.sin(0.8 * math.pi * v) * (1 - 0.3 * across**2), 4.3 - 3.3 * v, across * (1.3 + 0.2 * v))


def water(model: Model) -> None:
    """A sheet 40 square, with ripples that grow toward +z."""
    model.polygon("surface", [Vec(-20, 0, -20), Vec(-20, 0, 20), Vec(20, 0, 20), Vec(20, 0, -20)])
    chance = Random(11)
    for _ in range(70):
        centre = Vec(chance.uniform(-18, 18), 0.01, chance.uniform(-14, 20))
        size = 0.6 + (centre.z + 20) / 30
        for row in range(chance.randrange(2, 4)):
            start = centre + Vec(chance.uniform(-0.6, 0.6) * size, 0, 0.42 * size * row)
            model.surface("ripples", 12, 1, partial(ripple, start, size * chance.uniform(1, 2.2), chance.random()))


def ripple(start: Vec, length: float, phase: float, u: float, v: float) -> Vec:
    return start + Vec(length * u, 0, 0.055 * length * (math.sin(math.tau * (1.3 * u + phase)) + v * math.sin(math.pi * u)))


def geese(model: Model) -> None:
    """A skein that flies toward -x."""
    chance = Random(4)
    for i in range(7):
        body = Vec(0.72 * i + chance.uniform(-0.1, 0.1), 0.5 * abs(i - 1) ** 0.7 + chance.uniform(-0.12, 0.12))
        model.tube("geese", [body + Vec(x, 0.12 * x) for x in (-0.32, -0.14, 0, 0.12, 0.22)], lambda t: 0.012 + 0.04 * math.sin(math.pi * t**1.6), 6)
        beat = chance.uniform(0.2, 0.36)
        for side, lift in ((1, beat if i % 3 else -0.6 * beat), (-1, beat)):
            wrist = body + Vec(0.07 * side, 0.6 * lift, 0.2 * side)
            model.polygon("geese", [body - Vec(0.07, 0), wrist - Vec(0.05, 0), wrist + Vec(0.15, 0.5 * lift, 0.2 * side), wrist + Vec(0.07, 0), body + Vec(0.1, 0)])


def main() -> None:
    makers: list[Callable[[Model], None]] = [box, mountain, hills, bank, ground, old_pine, young_pine, bridge, teahouse, traveller, skiff, sailboat, water, geese]
    for make in makers:
        model = Model()
        make(model)
        model.save(Path(__file__).with_name(make.__name__.replace("_", "-") + ".obj"))


if __name__ == "__main__":
    main()
