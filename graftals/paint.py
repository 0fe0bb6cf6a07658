#!/usr/bin/python3
"""Paints the textures of the standard graftals, beside this file. It needs Pillow.

A texture is painted in heights of the graftal: the root is at (0, 0) and the top at y = 1. What is white takes the
graftal's tint, and the key lines stay dark under any.
"""

import importlib
import math
import random
from collections.abc import Sequence
from pathlib import Path

Image, ImageDraw = (importlib.import_module(f"PIL.{name}") for name in ("Image", "ImageDraw"))  # it has no types

Point = complex
Colour = tuple[int, int, int]

HEIGHT = 192
OVERSAMPLING = 4
STEPS = 48
KEY: Colour = (58, 44, 44)
WHITE: Colour = (255, 255, 255)


def bezier(*controls: Point) -> list[Point]:
    def at(t: float) -> Point:
        points = list(controls)
        while len(points) > 1:
            points = [a + (b - a) * t for a, b in zip(points, points[1:])]
        return points[0]

    return [at(i / STEPS) for i in range(STEPS + 1)]


def polar(degrees: float, length: float = 1) -> Point:
    """Clockwise from straight up."""
    return complex(math.sin(math.radians(degrees)), math.cos(math.radians(degrees))) * length


def sides(path: Sequence[Point], widths: Sequence[float]) -> tuple[list[Point], list[Point]]:
    """The left and right edges of a band along a path."""
    ribs = []
    for i, width in enumerate(widths):
        along = path[min(i + 1, len(path) - 1)] - path[max(i - 1, 0)]
        ribs.append(along / abs(along) * 1j * width / 2)
    return [p + rib for p, rib in zip(path, ribs)], [p - rib for p, rib in zip(path, ribs)]


class Sheet:
    def __init__(self, name: str, aspect: float) -> None:
        self.name = name
        self.random = random.Random(name)
        self.size = (round(HEIGHT * aspect), HEIGHT)
        self.image = Image.new("RGBA", (self.size[0] * OVERSAMPLING, HEIGHT * OVERSAMPLING))
        self.canvas = ImageDraw.Draw(self.image)

    def fill(self, outline: Sequence[Point], colour: Colour) -> None:
        width, height = self.image.size
        self.canvas.polygon([(width / 2 + p.real * height, (1 - p.imag) * height) for p in outline], fill=colour)

    def dot(self, centre: Point, radius: float, colour: Colour) -> None:
        self.fill([centre + polar(15 * i, radius) for i in range(24)], colour)

    def stroke(self, path: Sequence[Point], width: float, colour: Colour = KEY, belly: float = 0.5) -> None:
        """The brush comes down, is pressed most at `belly` of the way, wavers a little, and lifts."""
        phase = self.random.uniform(0, math.tau)
        power = math.log(0.5) / math.log(belly)
        places = [i / (len(path) - 1) for i in range(len(path))]
        pressures = [abs(math.sin(math.pi * t**power)) ** 0.6 * (1 + 0.14 * math.sin(phase + 11 * t)) for t in places]
        left, right = sides(path, [width * pressure for pressure in pressures])
        self.fill(left + right[::-1], colour)

    def lock(self, spine: Sequence[Point], width: float, line: float, starts: tuple[float, float]) -> None:
        """A pointed lock of hair or blade of grass. Its two key lines start so far along it, and so leave it open."""
        left, right = sides(spine, [width * (1 - (i / STEPS) ** 1.7) for i in range(STEPS + 1)])
        self.fill(left + right[::-1], WHITE)
        for edge, start, weight in zip((left, right), starts, (0.8, 1.1)):
            self.stroke(edge[round(start * STEPS) :], line * weight, belly=0.62)

    def fade_foot(self, height: float) -> None:
        """So that a tuft melts into the surface that it grows from."""
        alpha = self.image.getchannel("A")
        rows = round(height * self.image.height)
        for row in range(rows):
            box = (0, self.image.height - 1 - row, self.image.width, self.image.height - row)
            alpha.paste(alpha.crop(box).point([value * row // rows for value in range(256)]), box)
        self.image.putalpha(alpha)

    def save(self) -> None:
        small = self.image.convert("RGBa").resize(self.size, Image.BOX).convert("RGBA")
        small.save(Path(__file__).with_name(f"{self.name}.png"), optimize=True)


def fur() -> Sheet:
    sheet = Sheet("fur", 1.25)
    sheet.lock(bezier(-0.3, -0.48 + 0.42j, -0.26 + 0.78j), 0.36, 0.034, (0.35, 0.68))
    sheet.lock(bezier(0.22, 0.2 + 0.46j, 0.58 + 0.7j), 0.38, 0.034, (0.62, 0.38))
    sheet.lock(bezier(-0.04, -0.2 + 0.6j, 0.24 + 0.98j), 0.46, 0.038, (0.52, 0.55))
    sheet.fade_foot(0.3)
    return sheet


def tuft() -> Sheet:
    """Long, soft and swept to one side."""
    sheet = Sheet("tuft", 1.25)
    sheet.lock(bezier(-0.26, -0.46 + 0.3j, -0.42 + 0.62j, -0.16 + 0.8j), 0.26, 0.024, (0.2, 0.55))
    sheet.lock(bezier(0.12, 0.06 + 0.34j, 0.3 + 0.62j, 0.6 + 0.56j), 0.28, 0.024, (0.45, 0.2))
    sheet.lock(bezier(-0.08, -0.3 + 0.45j, -0.02 + 0.92j, 0.42 + 0.97j), 0.32, 0.028, (0.28, 0.3))
    sheet.stroke(bezier(-0.1 + 0.28j, -0.14 + 0.55j, 0.06 + 0.76j), 0.012)
    sheet.fade_foot(0.25)
    return sheet


def grass() -> Sheet:
    sheet = Sheet("grass", 1.25)
    for foot, tip in (
        (-0.17, -0.58 + 0.42j),
        (0.17, 0.58 + 0.5j),
        (-0.09, -0.3 + 0.8j),
        (0.08, 0.36 + 0.84j),
        (0, 0.06 + 0.98j),
    ):
        sheet.lock(bezier(foot, complex(foot * 1.15 - 0.02, tip.imag * 0.72), tip), 0.135, 0.03, (0.1, 0.06))
    sheet.fade_foot(0.1)
    return sheet


def leaf() -> Sheet:
    sheet = Sheet("leaf", 0.75)
    rib = bezier(0.12j, -0.07 + 0.55j, 0.09 + 0.98j)
    left, right = sides(rib, [0.52 * abs(math.sin(math.pi * (i / STEPS) ** 0.72)) ** 1.15 for i in range(STEPS + 1)])
    sheet.fill(left + right[::-1], WHITE)
    sheet.fill(rib + right[::-1], (218, 224, 214))
    for at in (8, 16, 24):
        for edge in (left, right):
            tip = rib[at + 9] + (edge[at + 9] - rib[at + 9]) * 0.72
            sheet.stroke(bezier(rib[at], (rib[at] + tip) / 2 - 0.02j, tip), 0.014, belly=0.3)
    sheet.stroke(bezier(0.02, 0.01 + 0.06j, 0.12j)[::8][:-1] + rib[:-8], 0.03, belly=0.2)
    sheet.stroke(left, 0.03, belly=0.4)
    sheet.stroke(right, 0.04)
    return sheet


def needles() -> Sheet:
    """A fan, as a print has them, over a wash that is a little smaller."""
    sheet = Sheet("needles", 1.75)
    heart = 0.16j
    angles = [-84 + 14 * i + sheet.random.uniform(-2.5, 2.5) for i in range(13)]
    tips = [heart + polar(angle, sheet.random.uniform(0.74, 0.83)) for angle in angles]
    sheet.fill([heart - 0.06j, *(heart + (tip - heart) * 0.8 for tip in tips)], WHITE)
    for tip in tips:
        middle = (heart + tip) / 2 - 0.03j
        sheet.stroke(bezier(heart + (tip - heart) * 0.06, middle, tip), 0.036, (34, 54, 44), belly=0.42)
    return sheet


def blossom() -> Sheet:
    """A cherry's five notched petals."""
    sheet = Sheet("blossom", 1)
    heart = 0.5j
    for petal in range(5):
        turn = polar(90 - 72 * petal + sheet.random.uniform(-4, 4), sheet.random.uniform(0.93, 1))
        halves = [
            [heart + turn * p for p in bezier(0, side * 0.27 + 0.2j, side * 0.21 + 0.42j, side * 0.06 + 0.47j)]
            for side in (-1, 1)
        ]
        notch = heart + turn * 0.405j
        sheet.fill([*halves[0], notch, *halves[1][::-1]], (255, 240, 238))
        sheet.fill([heart + (p - heart) * 0.5 for p in halves[0] + halves[1][::-1]], (250, 196, 202))
        for half in halves:
            sheet.stroke(half[10:] + bezier(half[-1], notch)[12::12], 0.03, (134, 62, 72), belly=0.6)
    for stamen in range(7):
        tip = heart + polar(360 / 7 * stamen + 10, sheet.random.uniform(0.13, 0.18))
        sheet.stroke(bezier(heart, tip), 0.018, (184, 56, 76))
        sheet.dot(tip, 0.02, (184, 56, 76))
    sheet.dot(heart, 0.045, (226, 170, 70))
    return sheet


if __name__ == "__main__":
    for paint in (fur, tuft, grass, leaf, needles, blossom):
        paint().save()
