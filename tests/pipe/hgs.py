"""Reads and writes streams as docs/stream.md describes them, with none of hanga's code."""

import struct
import zlib
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

HEADER = b"\x89HGS\r\n\x1a\n\x01\0\0\0\0\0\0\0"
NONE = 0xFFFFFFFF


class Field(NamedTuple):
    letter: str
    columns: int
    values: Sequence[Any]


class Chunk(NamedTuple):
    tag: str
    payload: bytes = b""

    def fields(self) -> dict[str, Field]:
        found = {}
        at = 0
        while at < len(self.payload):
            name, letter, columns, rows = struct.unpack_from("<20scxHQ", self.payload, at)
            form = struct.Struct(f"<{rows * columns}{letter.decode()}")
            values = list(form.unpack_from(self.payload, at + 32))
            if letter == b"s":
                values = values[0].decode().split("\0")[:-1]
            found[name.rstrip(b"\0").decode()] = Field(letter.decode(), columns, values)
            at += 32 + form.size + -form.size % 8
        return found

    def values(self, name: str) -> list[Any]:
        return list(self.fields()[name].values)

    def rows(self, name: str) -> list[tuple[Any, ...]]:
        _, columns, values = self.fields()[name]
        return [tuple(values[i : i + columns]) for i in range(0, len(values), columns)]

    def changed(self, **values: Sequence[Any]) -> "Chunk":
        """The same chunk, with other values in some of its fields."""
        fields = self.fields()
        return make(self.tag, **fields | {name: fields[name]._replace(values=new) for name, new in values.items()})

    def packed(self, level: int = 6) -> "Chunk":
        head = struct.pack("<4s4xQ", self.tag.encode(), len(self.payload))
        return Chunk("PACK", head + zlib.compress(self.payload, level))

    def unpacked(self) -> "Chunk":
        return Chunk(self.payload[:4].decode(), zlib.decompress(self.payload[16:])) if self.tag == "PACK" else self

    def encode(self) -> bytes:
        body = struct.pack("<4sQ", self.tag.encode(), len(self.payload)) + self.payload
        return struct.pack("<I", zlib.crc32(body)) + body + bytes(-len(self.payload) % 8)


def make(tag: str, /, **fields: Field) -> Chunk:
    payload = b""
    for name, (letter, columns, values) in fields.items():
        if letter == "s":
            data = "".join(text + "\0" for text in values).encode(errors="surrogateescape")
        else:
            data = struct.pack(f"<{len(values)}{letter}", *values)
        rows = len(data) // (columns * struct.calcsize(letter))
        payload += struct.pack("<20scxHQ", name.encode(), letter.encode(), columns, rows) + data + bytes(-len(data) % 8)
    return Chunk(tag, payload)


def text(*values: str) -> Field:
    return Field("s", 1, values)


def u8(*values: int, columns: int = 1) -> Field:
    return Field("B", columns, values)


def u16(*values: int, columns: int = 1) -> Field:
    return Field("H", columns, values)


def u32(*values: int, columns: int = 1) -> Field:
    return Field("I", columns, values)


def f32(*values: float, columns: int = 1) -> Field:
    return Field("f", columns, values)


def f64(*values: float, columns: int = 1) -> Field:
    return Field("d", columns, values)


def encode(chunks: Iterable[Chunk]) -> bytes:
    return HEADER + b"".join(chunk.encode() for chunk in chunks)


def decode(stream: bytes) -> list[Chunk]:
    """The chunks as they are stored. Any wrong header, checksum or padding fails."""
    chunks = []
    at = len(HEADER)
    while at < len(stream):
        tag, size = struct.unpack_from("<4x4sQ", stream, at)
        chunks.append(Chunk(tag.decode(), stream[at + 16 : at + 16 + size]))
        at += 16 + size + -size % 8
    assert encode(chunks) == stream, "not a well-formed stream"
    return chunks


def every(stream: bytes, tag: str) -> list[Chunk]:
    return [chunk for chunk in map(Chunk.unpacked, decode(stream)) if chunk.tag == tag]


def only(stream: bytes, tag: str) -> Chunk:
    (chunk,) = every(stream, tag)
    return chunk


def frames(stream: bytes) -> list[list[Chunk]]:
    """Each frame's chunks, from FRAM up to FEND."""
    chunks = decode(stream)
    starts, ends = ([i for i, chunk in enumerate(chunks) if chunk.tag == tag] for tag in ("FRAM", "FEND"))
    return [chunks[start:end] for start, end in zip(starts, ends, strict=True)]


def expand_runs(chunk: Chunk, name: str) -> list[list[int]]:
    """The pixel rows of FACE or REFI."""
    (width,), offsets, starts, values = map(chunk.values, ("width", "row_offsets", "run_start", name))
    rows = []
    for first, last in zip(offsets, offsets[1:]):
        row = [NONE] * width
        for run in range(first, last):
            row[starts[run] :] = [values[run]] * (width - starts[run])
        rows.append(row)
    return rows
