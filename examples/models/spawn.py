#!/usr/bin/env python3
"""Writes carp.glb beside this script: a koi with a painted skin, cut-out fins, a spine and two animations."""

import json
import math
import struct
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from shapes import Vec

Colour = tuple[int, int, int, int]
Json = dict[str, object]

WHITE, RED, BLACK, GOLD = (246, 241, 230, 255), (214, 62, 28, 255), (28, 28, 34, 255), (232, 178, 60, 255)
NOSE, TAIL = 1.0, -0.72  # along z
JOINTS = [0.62, 0.34, 0.06, -0.22, -0.48, -0.72, -0.95]

# The middle and the half axes of each mark, as shares of the body's length and of the way round it from the back.
MARKS = [
    (0.345, 0.04, 0.035, 0.07, BLACK), (0.55, 0.16, 0.04, 0.065, BLACK), (0.52, -0.13, 0.03, 0.06, BLACK),
    (0.77, -0.1, 0.035, 0.09, BLACK), (0.83, 0.22, 0.022, 0.07, BLACK), (0.14, 0, 0.085, 0.11, RED),
    (0.39, 0.05, 0.115, 0.25, RED), (0.45, -0.15, 0.06, 0.14, RED), (0.68, -0.02, 0.08, 0.26, RED),
    (0.9, 0, 0.04, 0.2, RED),
]


def girth(along: float) -> float:
    """Half the body's height, from the nose at 0 to the root of the tail at 1."""
    return float(0.245 * math.sin(math.pi * (0.004 + 0.85 * along) ** 0.62) ** 0.95 - 0.012 * along)


def body(along: float, around: float) -> Vec:
    radius = girth(along) if 0 < along < 1 else 0
    arch = 0.06 * math.sin(math.pi * along**0.6)
    return Vec(0.74 * radius * math.sin(math.tau * around), arch + radius * math.cos(math.tau * around),
               NOSE + (TAIL - NOSE) * min(max(along, 0.006), 0.994))


def skin_colour(u: float, v: float) -> Colour:
    around = v - 0.5
    from_eye = math.hypot((u - 0.085) * (NOSE - TAIL), (abs(around) - 0.205) * 5.4 * girth(0.085))
    if from_eye < 0.037:
        return BLACK if from_eye < 0.023 else GOLD
    for along, middle, length, width, colour in MARKS:
        x, y = (u - along) / length, (around - middle) / width
        turn = math.atan2(y, x)
        if math.hypot(x, y) < 1 + 0.13 * math.sin(3 * turn + 40 * along) + 0.06 * math.sin(7 * turn + 90 * along):
            return colour
    return WHITE


def fin_colour(u: float, v: float) -> Colour:
    """A fin runs from its root at u = 0 to a scalloped edge, past which it is clear."""
    ray = abs(math.sin(7 * math.pi * v))
    if u > 0.93 + 0.06 * ray:
        return (*WHITE[:3], 0)
    return RED if u < 0.3 + 0.32 * ray**3 else WHITE


def png(size: tuple[int, int], paint: Callable[[float, float], Colour]) -> bytes:
    def chunk(tag: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + tag + data + struct.pack(">I", zlib.crc32(tag + data))

    width, height = size
    rows = [[paint((x + 0.5) / width, (y + 0.5) / height) for x in range(width)] for y in range(height)]
    pixels = b"".join(b"\0" + b"".join(map(bytes, row)) for row in rows)
    header = struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b"")


def tail_fin(u: float, v: float) -> Vec:
    spread = 2 * v - 1
    reach = u * (0.3 + 0.3 * abs(spread) ** 1.3 - 0.1 * spread**8)
    return Vec(0, spread * (0.055 + 0.52 * reach), TAIL + 0.04 - reach)


def back_fin(u: float, v: float) -> Vec:
    height = 0.2 * (1 - 0.55 * v**1.5)
    return body(0.33 + 0.42 * v, 0) + Vec(0, height * u - 0.01, (0.1 * v - 0.2) * u)


def paired_fin(along: float, side: int, length: float) -> Callable[[float, float], Vec]:
    def point(u: float, v: float) -> Vec:
        sweep, reach = 0.45 + 0.95 * v, u * length * (0.72 + 0.28 * math.sin(math.pi * v**0.7))
        root = body(along + 0.045 * v, side * 0.35)
        return Vec(0.95 * root.x, root.y, root.z) + Vec(side * math.cos(sweep), -0.4, -math.sin(sweep)) * reach

    return point


def influence(z: float) -> tuple[int, float]:
    """The joint ahead of a point, and the share that the next one has in it."""
    joint = max([0, *(i for i, place in enumerate(JOINTS[:-1]) if place >= z)])
    return joint, min(max((JOINTS[joint] - z) / (JOINTS[joint] - JOINTS[joint + 1]), 0), 1)


@dataclass
class Buffer:
    """The binary part of the file, with the tables that describe it."""

    data: bytes = b""
    views: list[Json] = field(default_factory=list)
    accessors: list[Json] = field(default_factory=list)

    def view(self, data: bytes) -> int:
        self.views.append({"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)})
        self.data += data + bytes(-len(data) % 4)
        return len(self.views) - 1

    def accessor(self, code: str, rows: Sequence[Sequence[float]]) -> int:
        packed = [struct.pack(f"<{len(row)}{code}", *row) for row in rows]
        columns = list(zip(*(struct.unpack(f"<{len(rows[0])}{code}", row) for row in packed)))
        self.accessors.append({
            "bufferView": self.view(b"".join(packed)), "count": len(rows),
            "componentType": {"B": 5121, "H": 5123, "f": 5126}[code],
            "type": {1: "SCALAR", 16: "MAT4"}.get(len(columns), f"VEC{len(columns)}"),
            "min": [min(column) for column in columns], "max": [max(column) for column in columns],
        })
        return len(self.accessors) - 1


def sheet(buffer: Buffer, point: Callable[[float, float], Vec], steps: tuple[int, int], material: int) -> Json:
    """A skinned grid, whose (u, v) are its texture's too."""
    columns, rows = steps
    places = [(i / columns, j / rows) for j in range(rows + 1) for i in range(columns + 1)]
    points = [[round(value, 5) for value in (p.x, p.y, p.z)] for p in (point(*place) for place in places)]
    influences = [influence(z) for _, _, z in points]
    cells = [j * (columns + 1) + i for j in range(rows) for i in range(columns)]
    corners = [[cell + k] for cell in cells for k in (0, columns + 1, columns + 2, 0, columns + 2, 1)]
    return {"material": material, "indices": buffer.accessor("H", corners), "attributes": {
        "POSITION": buffer.accessor("f", points),
        "TEXCOORD_0": buffer.accessor("f", places),
        "JOINTS_0": buffer.accessor("B", [(joint, joint + 1, 0, 0) for joint, _ in influences]),
        "WEIGHTS_0": buffer.accessor("f", [(1 - share, share, 0, 0) for _, share in influences]),
    }}


def animation(buffer: Buffer, name: str, seconds: float, bend: Callable[[int, float], float]) -> Json:
    """`bend` gives a joint's turn about the upright, at a share of the way through."""
    shares = [key / 16 for key in range(17)]
    times = buffer.accessor("f", [[seconds * share] for share in shares])
    turns = [[bend(joint, share) / 2 for share in shares] for joint in range(len(JOINTS))]
    return {
        "name": name,
        "samplers": [{"input": times, "output": buffer.accessor("f", [(0, math.sin(a), 0, math.cos(a)) for a in keys])}
                     for keys in turns],
        "channels": [{"sampler": i, "target": {"node": i, "path": "rotation"}} for i in range(len(JOINTS))],
    }


def carp(buffer: Buffer) -> Json:
    paired = [paired_fin(along, side, length) for along, length in ((0.22, 0.36), (0.53, 0.22)) for side in (1, -1)]
    parts = {
        "body": [sheet(buffer, lambda u, v: body(u, v - 0.5), (48, 28), 0)],
        "tail": [sheet(buffer, tail_fin, (5, 14), 1)],
        "fins": [sheet(buffer, fin, (3, 14), 1) for fin in (back_fin, *paired)],
    }
    nodes: list[Json] = [
        {"name": f"spine{i}", "translation": [0, 0, round(z - (JOINTS[i - 1] if i else 0), 5)]}
        | ({"children": [i + 1]} if i + 1 < len(JOINTS) else {}) for i, z in enumerate(JOINTS)
    ]
    nodes += [{"name": name, "mesh": i, "skin": 0} for i, name in enumerate(parts)]
    binds = [(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -z, 1) for z in JOINTS]
    materials: dict[str, Json] = {"scales": {}, "fin": {"alphaMode": "MASK", "doubleSided": True}}
    images = png((512, 256), skin_colour), png((128, 256), fin_colour)
    return {
        "asset": {"version": "2.0", "generator": "spawn.py"},
        "scene": 0,
        "scenes": [{"nodes": [0, *range(len(JOINTS), len(nodes))]}],
        "nodes": nodes,
        "meshes": [{"primitives": primitives} for primitives in parts.values()],
        "skins": [{"joints": list(range(len(JOINTS))), "inverseBindMatrices": buffer.accessor("f", binds)}],
        "images": [{"bufferView": buffer.view(image), "mimeType": "image/png"} for image in images],
        "samplers": [{"wrapS": 33071, "wrapT": 33071}],
        "textures": [{"source": i, "sampler": 0} for i in range(len(images))],
        "materials": [
            {"name": name, "pbrMetallicRoughness": {"baseColorTexture": {"index": i}, "metallicFactor": 0}} | more
            for i, (name, more) in enumerate(materials.items())
        ],
        "animations": [
            animation(buffer, "Swim", 2, lambda joint, t: (0.11 + 0.04 * joint) * math.sin(math.tau * t - 0.8 * joint)),
            animation(buffer, "Turn", 1.5, lambda joint, t: (0.3 if joint else -0.45) * math.sin(math.pi * t) ** 2),
        ],
    }


def main() -> None:
    buffer = Buffer()
    document = carp(buffer)
    document |= {"accessors": buffer.accessors, "bufferViews": buffer.views}
    document["buffers"] = [{"byteLength": len(buffer.data)}]
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text
    chunks += struct.pack("<I4s", len(buffer.data), b"BIN") + buffer.data
    Path(__file__).with_name("carp.glb").write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)


if __name__ == "__main__":
    main()
