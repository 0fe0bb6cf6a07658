"""Solids of convex polygons, and their difference by BSP trees, which leaves T-junctions as CSG programs do."""

import math
from collections.abc import Callable
from typing import NamedTuple, Optional

from pictures import Vector

Polygon = list[Vector]
Solid = list[Polygon]
SLACK = 1e-9


def dot(a: Vector, b: Vector) -> float:
    return sum(x * y for x, y in zip(a, b))


def lerp(a: Vector, b: Vector, t: float) -> Vector:
    return tuple(x + (y - x) * t for x, y in zip(a, b))


def sides(polygon: Polygon) -> list[tuple[Vector, Vector]]:
    return list(zip(polygon, polygon[1:] + polygon[:1]))


def normal_of(polygon: Polygon) -> Vector:
    area = [sum(a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for a, b in sides(polygon)) for i in range(3)]
    return tuple(x / math.hypot(*area) for x in area)


def loft(*rings: Polygon) -> Solid:
    """Through level rings, from the lowest up. Each runs counter-clockwise, as seen from above."""
    walls = [[a, b, d, c] for low, high in zip(rings, rings[1:]) for (a, b), (c, d) in zip(sides(low), sides(high))]
    return [rings[0][::-1], *walls, rings[-1]]


def box(low: Vector, high: Vector) -> Solid:
    plan = [(low[0], low[2]), (low[0], high[2]), (high[0], high[2]), (high[0], low[2])]
    return loft(*([(x, y, z) for x, z in plan] for y in (low[1], high[1])))


def circle(radius: float, y: float, count: int) -> Polygon:
    return [(radius * math.sin(math.tau * i / count), y, radius * math.cos(math.tau * i / count)) for i in range(count)]


def moved(solid: Solid, move: Callable[[Vector], Vector]) -> Solid:
    return [[move(corner) for corner in polygon] for polygon in solid]


def turned(point: Vector, angle: float = 0.7) -> Vector:
    """About two axes, so that no face stays upright."""
    x, y, z = point
    x, y = x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)
    return x, y * math.cos(angle / 2) - z * math.sin(angle / 2), y * math.sin(angle / 2) + z * math.cos(angle / 2)


def triangles(solid: Solid) -> Solid:
    return [[polygon[0], b, c] for polygon in solid for b, c in zip(polygon[1:], polygon[2:])]


class Node(NamedTuple):
    normal: Vector
    offset: float
    front: Optional["Node"]  # without one, that side is outside
    back: Optional["Node"]  # and this one inside


def split(solid: Solid, normal: Vector, offset: float) -> tuple[Solid, Solid]:
    """What is in front of a plane, and what is behind it. What lies in it is in neither."""
    halves: tuple[Solid, Solid] = ([], [])
    for polygon in solid:
        for half, sign in zip(halves, (1, -1)):
            piece = []
            for a, b in sides(polygon):
                start, end = sign * (dot(normal, a) - offset), sign * (dot(normal, b) - offset)
                if start > -SLACK:
                    piece.append(a)
                if min(start, end) < -SLACK and max(start, end) > SLACK:
                    piece.append(lerp(a, b, start / (start - end)))
            if any(sign * (dot(normal, corner) - offset) > SLACK for corner in polygon):
                half.append(piece)
    return halves


def tree(solid: Solid) -> Node | None:
    if not solid:
        return None
    normal = normal_of(solid[0])
    offset = dot(normal, solid[0][0])
    return Node(normal, offset, *map(tree, split(solid[1:], normal, offset)))


def clip(solid: Solid, node: Node, keep_inside: bool) -> Solid:
    front, back = split(solid, node.normal, node.offset)
    front = clip(front, node.front, keep_inside) if node.front and front else [] if keep_inside else front
    back = clip(back, node.back, keep_inside) if node.back and back else back if keep_inside else []
    return front + back


def difference(solid: Solid, tool: Solid) -> Solid:
    """No face of one may lie in a plane of the other."""
    return clip(solid, tree(tool), False) + [polygon[::-1] for polygon in clip(tool, tree(solid), True)]
