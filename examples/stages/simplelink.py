#!/usr/bin/env python3
"""A stage to use in place of linkstrokes. It joins segments only where exactly two of them meet."""

import os
import signal
import struct
import sys
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

HEADER = b"\x89HGS\r\n\x1a\n" + struct.pack("<II", 1, 0)
HIDDEN = 64  # in a segment's touches, and in the kinds of a stroke's points

Table = list[tuple[Any, ...]]  # a field's rows
End = tuple[int, int]  # a segment, and 0 for its start or 1 for its end


def read(size: int) -> bytes:
    data = sys.stdin.buffer.read(size)
    if len(data) < size:
        raise ValueError("the stream is cut short")
    return data


def read_chunks() -> Iterator[tuple[bytes, bytes]]:
    """Each chunk's tag and payload, checked and unpacked, up to and with DONE or FAIL."""
    if read(16) != HEADER:
        raise ValueError("not a hanga stream of version 1")
    tag = b""
    while tag not in (b"DONE", b"FAIL"):
        head = read(16)
        crc, tag, size = struct.unpack("<I4sQ", head)
        if size > 2**34:
            raise ValueError("the stream is corrupt")
        payload = read(size + -size % 8)[:size]
        if zlib.crc32(head[4:] + payload) != crc:
            raise ValueError("the stream is corrupt")
        if tag == b"PACK":
            tag, payload = payload[:4], zlib.decompress(payload[16:])
        yield tag, payload


def write_chunk(tag: bytes, payload: bytes) -> None:
    body = tag + struct.pack("<Q", len(payload)) + payload
    sys.stdout.buffer.write(struct.pack("<I", zlib.crc32(body)) + body + bytes(-len(payload) % 8))
    sys.stdout.buffer.flush()


def read_fields(payload: bytes) -> dict[bytes, Table]:
    fields = {}
    at = 0
    while at < len(payload):
        name, letter, columns, rows = struct.unpack_from("<20scxHQ", payload, at)
        row = struct.Struct(f"<{columns}{letter.decode()}")
        size = rows * row.size
        fields[name.rstrip(b"\0")] = list(row.iter_unpack(payload[at + 32 : at + 32 + size]))
        at += 32 + size + -size % 8
    return fields


def raw_field(name: bytes, letter: str, columns: int, data: bytes) -> bytes:
    rows = len(data) // (columns * struct.calcsize(letter))
    return struct.pack("<20scxHQ", name, letter.encode(), columns, rows) + data + bytes(-len(data) % 8)


def field(name: bytes, letter: str, columns: int, values: Sequence[float]) -> bytes:
    return raw_field(name, letter, columns, struct.pack(f"<{len(values)}{letter}", *values))


def text_field(name: bytes, text: str) -> bytes:
    return raw_field(name, "s", 1, text.encode() + b"\0")


def link(lines: dict[bytes, Table], segments: dict[bytes, Table]) -> bytes:
    """The payload of STRK, from the fields of LINE and SEGM."""
    origins = [lines[b"origin"][edge] for (edge,) in segments[b"edge"]]
    hidden = [touches & HIDDEN for (touches,) in segments[b"touches"]]
    meetings: dict[tuple[int, int, int], list[End]] = defaultdict(list)
    for segment, (touches,) in enumerate(segments[b"touches"]):
        for side in (0, 1):
            if touches & 1 << side:
                node, owner = origins[segment][side], origins[segment][4]
                meetings[node, owner, hidden[segment]].append((segment, side))
    partners = {a: b for ends in meetings.values() if len(ends) == 2 for a, b in (ends, ends[::-1])}

    objects: list[int] = []
    offsets = [0]
    points: list[float] = []
    kinds: list[int] = []
    done = set()
    every_end = [(segment, side) for segment in range(len(origins)) for side in (0, 1)]
    for first in sorted(every_end, key=lambda end: end in partners):  # free ends first, and then the loops
        entry: End | None = first
        while entry and entry[0] not in done:
            segment, side = entry
            done.add(segment)
            for which in (side, 1 - side) if entry == first else (1 - side,):
                points += segments[b"ends"][segment][3 * which : 3 * which + 3]
                kinds.append(origins[segment][5] | hidden[segment])
            entry = partners.get((segment, 1 - side))
        if len(kinds) > offsets[-1]:
            objects.append(origins[first[0]][4])
            offsets.append(len(kinds))

    return (
        field(b"object", "I", 1, objects)
        + field(b"point_offsets", "I", 1, offsets)
        + field(b"points", "f", 3, points)
        + field(b"kinds", "B", 1, kinds)
    )


def copy_and_link() -> bool:
    """False if an earlier stage has failed."""
    in_history = True
    used: dict[bytes, dict[bytes, Table]] = {}
    for tag, payload in read_chunks():
        if in_history and tag != b"HIST":
            write_chunk(b"HIST", text_field(b"command", "simplelink"))
            in_history = False
        if tag == b"FEND":
            if len(used) < 2:
                raise ValueError("the stream has no visible segments (SEGM); run edgetrace before this stage")
            write_chunk(b"STRK", link(used.pop(b"LINE"), used.pop(b"SEGM")))

        if tag in (b"LINE", b"SEGM"):
            used[tag] = read_fields(payload)
        elif tag != b"STRK":
            write_chunk(tag, payload)
    return tag == b"DONE"


def main() -> int:
    if sys.stdout.isatty():
        print("simplelink: will not write binary data to a terminal; use a pipe", file=sys.stderr)
        return 2
    sys.stdout.buffer.write(HEADER)
    try:
        return 0 if copy_and_link() else 1
    except ValueError as error:
        print(f"simplelink: {error}", file=sys.stderr)
        cause = text_field(b"program", "simplelink") + text_field(b"message", str(error))
        write_chunk(b"FAIL", cause + field(b"process_group", "I", 1, [os.getpgrp()]))
        return 1


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # a reader that leaves has its own reason
    sys.exit(main())
