"""PNG and SVG files, and a ray caster, with none of hanga's code."""

import math
import re
import struct
import zlib
from collections.abc import Sequence
from typing import NamedTuple
from xml.etree import ElementTree

SIGNATURE = b"\x89PNG\r\n\x1a\n"
SVG = "{http://www.w3.org/2000/svg}"

Vector = Sequence[float]


class Picture(NamedTuple):
    width: int
    height: int
    channels: int
    pixels: bytes

    def at(self, x: int, y: int) -> tuple[int, ...]:
        start = (y * self.width + x) * self.channels
        return tuple(self.pixels[start : start + self.channels])

    def ids(self) -> list[list[int]]:
        return [[int.from_bytes(self.at(x, y), "big") for x in range(self.width)] for y in range(self.height)]

    def block_means(self, side: int) -> list[float]:
        """The mean of each channel in each square of pixels."""
        step = self.channels
        return [
            sum(
                sum(self.pixels[(y * self.width + left) * step + c : (y * self.width + left + side) * step : step])
                for y in range(top, top + side)
            )
            / side**2
            for top in range(0, self.height, side)
            for left in range(0, self.width, side)
            for c in range(step)
        ]


def unfilter(kind: int, row: bytearray, above: bytes, step: int) -> bytes:
    for i in range(len(row) if kind else 0):
        a, c = (row[i - step], above[i - step]) if i >= step else (0, 0)
        b = above[i]
        if kind == 4:
            guess = min((a, b, c), key=lambda value: abs(a + b - c - value))
        else:
            guess = a if kind == 1 else b if kind == 2 else (a + b) // 2
        row[i] = (row[i] + guess) & 255
    return bytes(row)


def png_chunk(tag: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + tag + data + struct.pack(">I", zlib.crc32(tag + data))


def read_png(data: bytes) -> Picture:
    chunks = []
    at = len(SIGNATURE)
    while at < len(data):
        size, tag = struct.unpack_from(">I4s", data, at)
        chunks.append((tag, data[at + 8 : at + 8 + size]))
        at += 12 + size
    assert data == SIGNATURE + b"".join(png_chunk(*chunk) for chunk in chunks) and chunks[-1][0] == b"IEND"

    width, height, depth, colour_type = struct.unpack_from(">IIBB", chunks[0][1])
    channels = {(8, 0): 1, (8, 2): 3, (8, 6): 4}[depth, colour_type]
    raw = zlib.decompress(b"".join(body for tag, body in chunks if tag == b"IDAT"))
    size = width * channels
    assert len(raw) == height * (size + 1)
    rows = [bytes(size)]
    for at in range(0, len(raw), size + 1):
        rows.append(unfilter(raw[at], bytearray(raw[at + 1 : at + 1 + size]), rows[-1], channels))
    return Picture(width, height, channels, b"".join(rows[1:]))


def plain_png(width: int, height: int, colour: tuple[int, int, int]) -> bytes:
    head = png_chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
    rows = (b"\0" + bytes(colour) * width) * height
    return SIGNATURE + head + png_chunk(b"IDAT", zlib.compress(rows)) + png_chunk(b"IEND", b"")


def svg_paths(data: bytes) -> list[list[tuple[float, float]]]:
    """Each path's points. A closed one ends on its first."""
    paths = []
    for element in ElementTree.fromstring(data).iter(SVG + "path"):
        text = element.attrib["d"]
        assert re.fullmatch(r"M[-\d.]+ [-\d.]+(L[-\d.]+ [-\d.]+)+Z?", text), text
        points = [(float(x), float(y)) for x, y in re.findall(r"[ML]([-\d.]+) ([-\d.]+)", text)]
        paths.append(points + points[: text.endswith("Z")])
    return paths


def is_inside(x: float, y: float, outline: Sequence[Vector]) -> bool:
    sides = zip(outline, [*outline[1:], outline[0]])
    crossings = [a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]) for a, b in sides if (a[1] > y) != (b[1] > y)]
    return sum(x < crossing for crossing in crossings) % 2 == 1


def add(a: Vector, b: Vector, times: float) -> Vector:
    return [p + times * q for p, q in zip(a, b)]


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def unit(a: Vector) -> Vector:
    return [value / math.hypot(*a) for value in a]


class Camera(NamedTuple):
    """The camera of docs/stream.md, with y up."""

    eye: Vector
    target: Vector
    fov: float = 0
    ortho: float = 0
    shear: Vector = (0, 0)
    near: float = 0.001
    width: int = 48
    height: int = 36

    def ray(self, x: float, y: float) -> tuple[Vector, Vector]:
        """A start at depth 0, and the step for a unit of depth."""
        forward = unit(add(self.target, self.eye, -1))
        right = unit(cross(forward, (0, 1, 0)))
        above = cross(right, forward)
        span = (self.ortho or 2 * math.tan(math.radians(self.fov) / 2)) / self.height
        across = add(add((0, 0, 0), right, (x - self.width / 2) * span), above, (self.height / 2 - y) * span)
        if not self.ortho:
            return self.eye, add(forward, across, 1)
        lean = add(add((0, 0, 0), right, self.shear[0]), above, self.shear[1])
        return add(add(self.eye, across, 1), lean, math.dist(self.eye, self.target)), add(forward, lean, -1)

    def cast(self, polygons: Sequence[Sequence[Vector]], x: float, y: float) -> int:
        """The number + 1 of the nearest flat polygon, or 0. Nothing is triangulated."""
        start, step = self.ray(x, y)
        hits = [(math.inf, 0)]
        for number, corners in enumerate(polygons, 1):
            normal: Vector = (0, 0, 0)
            for a, b in zip(corners, [*corners[1:], corners[0]]):
                normal = add(normal, cross(a, b), 1)
            if dot(normal, step):
                depth = dot(normal, add(corners[0], start, -1)) / dot(normal, step)
                point = add(start, step, depth)
                _, i, j = sorted(range(3), key=lambda axis: -abs(normal[axis]))
                if depth >= self.near and is_inside(point[i], point[j], [(c[i], c[j]) for c in corners]):
                    hits.append((depth, number))
        return min(hits)[1]
