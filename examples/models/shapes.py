"""The few shapes that the example models are built from, and their OBJ files."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Vec:
    x: float
    y: float
    z: float = 0

    def __add__(self, other: "Vec") -> "Vec":
        return Vec(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: "Vec") -> "Vec":
        return self + other * -1

    def __mul__(self, factor: float) -> "Vec":
        return Vec(self.x * factor, self.y * factor, self.z * factor)

    def cross(self, other: "Vec") -> "Vec":
        return Vec(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )

    def unit(self) -> "Vec":
        return self * (1 / math.hypot(self.x, self.y, self.z))


def curve(points: Sequence[Vec], steps: int) -> list[Vec]:
    """A Catmull-Rom curve through the points, with `steps` pieces between each two."""
    padded = [points[0] * 2 - points[1], *points, points[-1] * 2 - points[-2]]
    result = []
    for a, b, c, d in zip(padded, padded[1:], padded[2:], padded[3:]):
        for step in range(steps):
            t = step / steps
            bend = (a * 2 - b * 5 + c * 4 - d) + ((b - c) * 3 + d - a) * t
            result.append(b + (c - a + bend * t) * (t / 2))
    return [*result, points[-1]]


class Model:
    """Polygons in named groups, which hanga takes as objects."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}
        self.groups: dict[str, list[list[int]]] = {}

    def polygon(self, group: str, corners: Sequence[Vec]) -> None:
        keys = [" ".join(f"{round(value, 3) + 0:g}" for value in (p.x, p.y, p.z)) for p in corners]
        numbers = [self.numbers.setdefault(key, len(self.numbers) + 1) for key in dict.fromkeys(keys)]
        if len(numbers) >= 3:
            self.groups.setdefault(group, []).append(numbers)

    def skin(self, group: str, rows: Sequence[Sequence[Vec]], flip: bool = False) -> None:
        """Joins rows of equal length with quadrilaterals. `flip` winds them the other way."""
        for upper, lower in zip(rows, rows[1:]):
            for i in range(len(upper) - 1):
                rest = [lower[i], lower[i + 1], upper[i + 1]]
                self.polygon(group, [upper[i], *(rest[::-1] if flip else rest)])

    def surface(self, group: str, columns: int, rows: int, point: Callable[[float, float], Vec], flip: bool = False) -> None:
        """The surface point(u, v), for u and v from 0 to 1."""
        self.skin(group, [[point(i / columns, j / rows) for i in range(columns + 1)] for j in range(rows + 1)], flip)

    def tube(self, group: str, path: Sequence[Vec], radius: Callable[[float], float], sides: int = 8) -> None:
        """A closed tube. With four sides it is a square beam."""
        rings = []
        for i, centre in enumerate(path):
            along = (path[min(i + 1, len(path) - 1)] - path[max(i - 1, 0)]).unit()
            across = along.cross(Vec(0, 0, 1) if abs(along.z) < 0.95 else Vec(1, 0, 0)).unit()
            size = radius(i / (len(path) - 1))
            angles = [math.tau * (k % sides + 0.5) / sides for k in range(sides + 1)]
            rings.append([centre + (across * math.cos(a) + along.cross(across) * math.sin(a)) * size for a in angles])
        self.skin(group, rings, flip=True)
        self.polygon(group, rings[0][::-1])
        self.polygon(group, rings[-1])

    def beam(self, group: str, path: Sequence[Vec], thickness: float) -> None:
        self.tube(group, path, lambda _: thickness / math.sqrt(2), 4)

    def lathe(self, group: str, foot: Vec, profile: Sequence[tuple[float, float]], sides: int = 12) -> None:
        """Turns (radius, height) pairs about an upright axis."""
        angles = [math.tau * (k % sides + 0.5) / sides for k in range(sides + 1)]
        self.skin(group, [[foot + Vec(r * math.cos(a), y, r * math.sin(a)) for a in angles] for r, y in profile], flip=True)

    def save(self, path: Path, script: str = "carve.py") -> None:
        lines = [f"# Made by {script}.", *(f"v {key}" for key in self.numbers)]
        for group, faces in self.groups.items():
            lines += [f"g {group}", *("f " + " ".join(map(str, face)) for face in faces)]
        path.write_text("\n".join(lines) + "\n", encoding="ascii")
