"""What data/square.hgs holds: a chunk of every kind, worked out by hand. Run this file to store it again.

A parallel camera looks down -z at a square of side 2, with 8 pixels to a unit. In the picture of 32 by 24 pixels, the
square covers x from 8 to 24 and y from 4 to 20. Its depth is 6, so its nearness is -6 / 3.
"""

from collections.abc import Callable
from pathlib import Path

import hgs
from hgs import NONE, Chunk, f32, f64, make, text, u8, u16, u32

PATH = Path(__file__).resolve().parent / "data" / "square.hgs"
WIDTH, HEIGHT = 32, 24
CORNERS = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]
ON_SCREEN = [(8, 20, -2), (24, 20, -2), (24, 4, -2), (8, 4, -2)]
SIDES = [(0, 1), (1, 2), (2, 3), (3, 0)]
BOUNDARY = 4
GROUND = (200, 220, 240)
LENS = {
    "eye": f64(0, 0, 6, columns=3),
    "target": f64(0, 0, 0, columns=3),
    "up": f64(0, 1, 0, columns=3),
    "fov": f64(30),
    "ortho": f64(3),
    "shear": f64(0, 0, columns=2),
}


def face_at(x: int, y: int) -> int:
    """Pixels with x + y = 27 have their centres on the diagonal, and may show either face."""
    return NONE if not (8 <= x < 24 and 4 <= y < 20) else int(x + y < 27)


def line_at(x: int, y: int) -> int:
    if 8 <= x <= 24 and y in (4, 20):
        return 0 if y == 20 else 2
    if 4 <= y <= 20 and x in (8, 24):
        return 1 if x == 24 else 3
    return NONE


def runs(name: str, value_at: Callable[[int, int], int]) -> dict[str, hgs.Field]:
    rows = [[x for x in range(WIDTH) if x == 0 or value_at(x, y) != value_at(x - 1, y)] for y in range(HEIGHT)]
    return {
        "width": u32(WIDTH),
        "height": u32(HEIGHT),
        "row_offsets": u32(*(sum(map(len, rows[:y])) for y in range(HEIGHT + 1))),
        "run_start": u16(*(x for row in rows for x in row)),
        name: u32(*(value_at(x, y) for y, row in enumerate(rows) for x in row)),
    }


CHUNKS = [
    make("HIST", command=text("square.py", "--by=hand")),
    make("OBJS", name=text("square"), up=f64(0, 1, 0, columns=3)),
    make("MATL", name=text("cloth"), colour=f32(0.25, 0.5, 0.75, columns=3), has_colour=u8(1)),
    make("PART", object=u32(0), material=u32(0)),
    make("VERT", positions=f64(*(value for corner in CORNERS for value in corner), columns=3)),
    make(
        "MESH", polygon_count=u32(300), corners=u32(0, 1, 2, 0, 2, 3, columns=3), polygon=u32(299, 299), part=u32(0, 0)
    ),
    make(
        "EDGE",
        ends_and_faces=u32(0, 1, 0, NONE, 0, 2, 0, 1, 0, 3, 1, NONE, 1, 2, 0, NONE, 2, 3, 1, NONE, columns=4),
        flags=u8(0, 4, 0, 0, 0),
    ),
    make("LITE", name=text("sun"), position=f64(0, 0, 1, columns=3), strength=f64(1), is_distant=u8(1)),
    make("CAMS", name=text("front"), frame=u32(NONE), **LENS),
    make("SETS", object=u32(NONE, 0), name=text("size", "x-season"), value=text("32x24", "spring")),
    make("IMGS", name=text("dot.png"), size=u32(1, 1, columns=2), first_pixel=u32(0)),
    make("PIXL", rgba=u8(1, 2, 3, 255, columns=4)),
    Chunk("note", b"hello"),
    make("FRAM", number=u32(0), count=u32(1)),
    make("VIEW", width=u32(WIDTH), height=u32(HEIGHT), **LENS, near=f64(0.5)),
    make(
        "FACE",
        **runs("run_face", face_at),
        fragment_pixel=u16(15, 12, 15, 12, columns=2),
        fragment_face=u32(0, 1),
        fragment_share=u8(8, 8),
    ),
    make(
        "LINE",
        ends=f64(*(value for side in SIDES for end in side for value in CORNERS[end]), columns=6),
        origin=u32(*(value for a, b in SIDES for value in (a, b, a // 2, NONE, 0, BOUNDARY)), columns=6),
    ),
    make("REFI", **runs("run_edge", line_at), verdict=u8(0, 0, 0, 0)),
    make(
        "SEGM",
        ends=f64(*(value for side in SIDES for end in side for value in ON_SCREEN[end]), columns=6),
        edge=u32(0, 1, 2, 3),
        touches=u8(3, 3, 3, 3),
    ),
    make(
        "STRK",
        object=u32(0),
        point_offsets=u32(0, 5),
        points=f32(*(value for end in (3, 0, 1, 2, 3) for value in ON_SCREEN[end]), columns=3),
        kinds=u8(*[BOUNDARY] * 5),
    ),
    make(
        "COLR",
        width=u32(WIDTH),
        height=u32(HEIGHT),
        channels=u32(3),
        window=f32(0, 0, WIDTH, HEIGHT, columns=4),
        pixels=u8(*GROUND * (WIDTH * HEIGHT)),
    ),
    make("wind", speed=f32(2.5)),
    Chunk("FEND"),
    Chunk("DONE"),
]
BY_TAG = {chunk.tag: chunk for chunk in CHUNKS}
SCENE = CHUNKS[: CHUNKS.index(BY_TAG["FRAM"])]


def stream(*replacements: Chunk, without: str = "") -> bytes:
    """The stored stream, with some chunks replaced, and without those whose tags are listed."""
    replaced = {chunk.tag: chunk for chunk in replacements}
    stored = [(chunk.unpacked().tag, chunk) for chunk in hgs.decode(PATH.read_bytes())]
    return hgs.encode(replaced.get(tag, chunk) for tag, chunk in stored if tag not in without.split())


if __name__ == "__main__":
    PATH.write_bytes(hgs.encode(chunk.packed() if chunk.tag == "COLR" else chunk for chunk in CHUNKS))
