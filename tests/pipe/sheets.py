"""What lies behind each pixel of folded paper, and which of it should be seen, with none of hanga's code."""

import json
import math
import re
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

import hgs
from pictures import SVG, Vector, add, cross, dot, unit

Pixel = tuple[int, int]
Point = tuple[float, float]
Outline = Sequence[Vector]


def sides_of(outline: Outline) -> Iterator[tuple[Vector, Vector]]:
    return zip(outline, [*outline[1:], outline[0]])


def area_of(outline: Outline) -> float:
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in sides_of(outline)) / 2


def pixels_in(loops: Sequence[Outline], width: int, height: int) -> Iterator[Pixel]:
    """Those whose centres are inside an odd number of the loops."""
    sides = [side for loop in loops for side in sides_of(loop)]
    ys = [a[1] for a, _ in sides]
    for row in range(max(round(min(ys)) - 1, 0), min(round(max(ys)) + 1, height)):
        y = row + 0.5
        xs = sorted(a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) for a, b in sides if (a[1] > y) != (b[1] > y))
        for left, right in zip(xs[::2], xs[1::2]):
            yield from ((x, row) for x in range(max(math.ceil(left - 0.5), 0), min(math.ceil(right - 0.5), width)))


def pixels_on(a: Vector, b: Vector, reach: float = 0.02) -> Iterator[Pixel]:
    """Those whose centres are so near a line that rounding may put them on either side."""
    along = int(abs(b[1] - a[1]) > abs(b[0] - a[0]))
    low, high = sorted((a[along], b[along]))
    for step in range(math.ceil(low - 0.5 - reach), math.floor(high - 0.5 + reach) + 1 if low < high else -(2**31)):
        across = a[1 - along] + (step + 0.5 - a[along]) / (b[along] - a[along]) * (b[1 - along] - a[1 - along])
        if abs(across % 1 - 0.5) < reach:
            yield (math.floor(across), step) if along else (step, math.floor(across))


def pairs_above(fold: bytes) -> set[tuple[int, int]]:
    """Each (f, g) of a flat FOLD form in which face f has the greater z."""
    form = json.loads(fold)
    faces_up = [area_of([form["vertices_coords"][v] for v in face]) > 0 for face in form["faces_vertices"]]
    return {(f, g) if (side > 0) == faces_up[g] else (g, f) for f, g, side in form["faceOrders"]}


def svg_regions(data: bytes) -> dict[str, list[list[Point]]]:
    """The loops of each filled region, by its id."""
    return {
        path.attrib["id"]: [
            [(float(x), float(y)) for x, y in re.findall(r"[ML]([-\d.]+) ([-\d.]+)", loop)]
            for loop in path.attrib["d"].split("Z")[:-1]
        ]
        for path in ElementTree.fromstring(data).iterfind(f"{SVG}g[@id='regions']/{SVG}path")
    }


class Sight:
    """The one frame of a stream, which has a perspective camera with no shear."""

    def __init__(self, stream: bytes) -> None:
        view, mesh = hgs.only(stream, "VIEW"), hgs.every(stream, "MESH")[-1]
        (self.width,), (self.height,), (fov,) = map(view.values, ("width", "height", "fov"))
        eye = view.values("eye")
        forward = unit(add(view.values("target"), eye, -1))
        right = unit(cross(forward, view.values("up")))
        scale = self.height / 2 / math.tan(math.radians(fov) / 2)
        self.from_above = forward[2] < 0

        self.points = []  # x, y and 1 / depth
        for position in hgs.every(stream, "VERT")[-1].rows("positions"):
            x, y, depth = (dot(add(position, eye, -1), axis) for axis in (right, cross(right, forward), forward))
            self.points.append((self.width / 2 + scale * x / depth, self.height / 2 - scale * y / depth, 1 / depth))

        self.hits: dict[Pixel, list[tuple[float, int]]] = {}  # depths and polygons, the nearest first
        self.unsure: set[Pixel] = set()
        for corners, polygon in zip(mesh.rows("corners"), mesh.values("polygon")):
            self.add_triangle([self.points[corner] for corner in corners], polygon)
        self.hits = {pixel: sorted(hits) for pixel, hits in self.hits.items() if pixel not in self.unsure}

    def add_triangle(self, corners: Outline, polygon: int) -> None:
        a, b, c = corners
        normal = cross(add(b, a, -1), add(c, a, -1))
        for x, y in pixels_in([corners], self.width, self.height) if normal[2] else ():
            nearness = a[2] - (normal[0] * (x + 0.5 - a[0]) + normal[1] * (y + 0.5 - a[1])) / normal[2]
            self.hits.setdefault((x, y), []).append((1 / nearness, polygon))
        for side in sides_of(corners):
            self.unsure.update(pixels_on(*side))

    def outermost(self, above: set[tuple[int, int]]) -> dict[Pixel, int]:
        """For paper that is flat or nearly so: the polygon that the flat state has outside all the others there."""
        return {
            pixel: f
            for pixel, hits in self.hits.items()
            for _, f in hits
            if all(f == g or ((f, g) if self.from_above else (g, f)) in above for _, g in hits)
        }

    def clearly_nearest(self, gap: float) -> dict[Pixel, int]:
        """For opened paper: the nearest polygon, where nothing else is within the gap of it."""
        return {pixel: hits[0][1] for pixel, hits in self.hits.items() if not hits[1:] or hits[1][0] > hits[0][0] + gap}
