"""A sheet that is folded flat step by step, and that can then tell its creases. Points are complex numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

EPSILON = 1e-9


class Crease(NamedTuple):
    start: complex
    end: complex
    kind: str  # B, M, V or F, as in FOLD, and seen from the front with y up


class Line(NamedTuple):
    point: complex
    direction: complex

    def local(self, point: complex) -> complex:
        """How far a point is along the line, and how far to its left."""
        return (point - self.point) * abs(self.direction) / self.direction

    def reflect(self, point: complex) -> complex:
        return self.point + self.local(point).conjugate() * self.direction / abs(self.direction)


def sides(corners: list[complex]) -> Iterator[tuple[complex, complex]]:
    return zip(corners, corners[1:] + corners[:1])


@dataclass(frozen=True, eq=False)
class Facet:
    """A convex piece of the sheet, counter-clockwise, and the lines that it has been folded over."""

    corners: list[complex]
    folds: tuple[Line, ...] = ()

    @property
    def face_up(self) -> bool:
        return len(self.folds) % 2 == 0

    def place(self, point: complex) -> complex:
        for line in self.folds:
            point = line.reflect(point)
        return point

    def holds(self, point: complex) -> bool:
        return all(Line(a, b - a).local(point).imag > -EPSILON for a, b in sides(self.corners))

    def part(self, line: Line, side: float) -> "Facet | None":
        """What lies to the left of a line on the table if `side` is positive, and otherwise to its right."""
        kept = []
        for a, b in sides(self.corners):
            at_a, at_b = (side * line.local(self.place(point)).imag for point in (a, b))
            if at_a > -EPSILON:
                kept.append(a)
            if min(at_a, at_b) < -EPSILON and max(at_a, at_b) > EPSILON:
                kept.append(a + (b - a) * at_a / (at_a - at_b))
        return replace(self, corners=kept) if len(kept) > 2 else None

    def seam(self, other: "Facet") -> tuple[complex, complex] | None:
        """The stretch along which two facets meet on the sheet."""
        for a, b in sides(self.corners):
            for c, d in sides(other.corners):
                low, high = (d - a) / (b - a), (c - a) / (b - a)
                start, end = max(low.real, 0), min(high.real, 1)
                if abs(low.imag) + abs(high.imag) < EPSILON < end - start:
                    return a + (b - a) * start, a + (b - a) * end
        return None


class Paper:
    """Each step names a line on the table, and the point of the sheet by which a flap is held."""

    def __init__(self, outline: list[complex]) -> None:
        self.stack = [Facet(outline)]  # from the table up
        self.scored: list[Crease] = []

    def _cut_flap(self, line: Line, held: complex) -> tuple[dict[int, Facet], list[list[Facet]]]:
        """By their levels in the stack: the flap that is held beyond the line, and what stays behind."""
        side = 1 if line.local(next(f for f in self.stack if f.holds(held)).place(held)).imag > 0 else -1
        beyond = {facet: part for facet in self.stack if (part := facet.part(line, side))}
        flap = [next(facet for facet, part in beyond.items() if part.holds(held))]
        for facet in flap:
            for other, part in beyond.items():
                seam = None if other in flap else beyond[facet].seam(part)
                if seam and abs(line.local(facet.place(sum(seam) / 2)).imag) > EPSILON:
                    flap.append(other)

        rests = [facet.part(line, -side) if facet in flap else facet for facet in self.stack]
        layers = {level: beyond[facet] for level, facet in enumerate(self.stack) if facet in flap}
        return layers, [[rest] if rest else [] for rest in rests]

    def fold(self, line: Line, held: complex, behind: bool = False) -> None:
        """A valley fold onto the top of the stack, or a mountain fold behind it."""
        flap, rests = self._cut_flap(line, held)
        rests.insert(0 if behind else len(rests), turned(list(flap.values()), line))
        self.stack = sum(rests, [])

    def reverse(self, line: Line, held: complex) -> None:
        """An inside reverse fold: the flap's upper and lower layers both turn in between them."""
        flap, rests = self._cut_flap(line, held)
        layers, half = list(flap.values()), len(flap) // 2
        rests.insert(list(flap)[half], turned(layers[:half], line) + turned(layers[half:], line))
        self.stack = sum(rests, [])

    def score(self, line: Line, held: complex) -> None:
        """Folds and unfolds, which leaves flat creases."""
        for facet in self._cut_flap(line, held)[0].values():
            for a, b in sides(facet.corners):
                if all(abs(line.local(facet.place(point)).imag) < EPSILON for point in (a, b)):
                    self.scored.append(Crease(a, b, "F"))

    def creases(self) -> list[Crease]:
        """A fold is a valley where the lower of its two facets lies face up."""
        return self.scored + [
            Crease(*seam, "V" if lower.face_up else "M")
            for lower, upper in combinations(self.stack, 2)
            if lower.face_up != upper.face_up and (seam := lower.seam(upper))
        ]


def turned(flap: list[Facet], line: Line) -> list[Facet]:
    return [replace(facet, folds=(*facet.folds, line)) for facet in reversed(flap)]
