"""Writes creases in the formats of several editors. All but FOLD have y pointing down."""

import json
from collections.abc import Callable

from paper import Crease


def number(value: float) -> float:
    return round(value, 10) + 0.0


def ends(crease: Crease) -> list[float]:
    return [number(value) for point in (crease.start, crease.end) for value in (point.real, -point.imag)]


def cp(creases: list[Crease]) -> str:
    return "".join(" ".join(map(str, ["FBMV".index(crease.kind), *ends(crease)])) + "\n" for crease in creases)


def opx(creases: list[Crease]) -> str:
    lines = []
    for index, crease in enumerate(creases):
        lines.append(f'    <void index="{index}"><object class="oripa.OriLineProxy">')
        lines.append(f'     <void property="type"><int>{"FBMV".index(crease.kind)}</int></void>')
        for name, value in zip(("x0", "y0", "x1", "y1"), ends(crease)):
            lines.append(f'     <void property="{name}"><double>{value}</double></void>')
        lines.append("    </object></void>")
    body = "\n".join(lines)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<java version="1.5.0" class="java.beans.XMLDecoder">
 <object class="oripa.DataSet">
  <void property="lines">
   <array class="oripa.OriLineProxy" length="{len(creases)}">
{body}
   </array>
  </void>
  <void property="mainVersion"><int>1</int></void>
  <void property="paperSize"><double>400.0</double></void>
 </object>
</java>
"""


def ori(creases: list[Crease]) -> str:
    colours = {"B": "BLACK_0", "M": "RED_1", "V": "BLUE_2", "F": "CYAN_3"}
    rows = []
    for crease in creases:
        x0, y0, x1, y1 = ends(crease)
        rows.append("  " + json.dumps({"a": f"{x0},{y0}", "b": f"{x1},{y1}", "color": colours[crease.kind]}))
    return '{"@version": "v1", "lineSegments": [\n' + ",\n".join(rows) + "\n]}\n"


def svg(creases: list[Crease]) -> str:
    colours = {"B": "black", "M": "red", "V": "blue", "F": "yellow"}
    reach = round(1.02 * max(abs(value) for crease in creases for value in ends(crease)))
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-reach} {-reach} {2 * reach} {2 * reach}">']
    for crease in creases:
        x0, y0, x1, y1 = ends(crease)
        lines.append(f' <line x1="{x0}" y1="{y0}" x2="{x1}" y2="{y1}" stroke="{colours[crease.kind]}"/>')
    return "\n".join(lines) + "\n</svg>\n"


def fold(creases: list[Crease]) -> str:
    """FOLD wants a graph, so a line is cut wherever another ends on it."""
    points: list[complex] = []
    for point in (point for crease in creases for point in (crease.start, crease.end)):
        if all(abs(point - known) > 1e-6 for known in points):
            points.append(point)

    edges, kinds = [], []
    for start, end, kind in creases:
        shares = [(point - start) / (end - start) for point in points]
        stops = sorted((t.real, i) for i, t in enumerate(shares) if abs(t.imag) < 1e-7 and -1e-7 < t.real < 1 + 1e-7)
        edges += [[a, b] for (_, a), (_, b) in zip(stops, stops[1:])]
        kinds += [kind] * (len(stops) - 1)

    fields = {
        "file_spec": 1.2,
        "frame_classes": ["creasePattern"],
        "vertices_coords": [[number(point.real), number(point.imag)] for point in points],
        "edges_vertices": edges,
        "edges_assignment": kinds,
    }
    return "{\n" + ",\n".join(f' "{name}": {json.dumps(value)}' for name, value in fields.items()) + "\n}\n"


WRITERS: dict[str, Callable[[list[Crease]], str]] = {".cp": cp, ".opx": opx, ".ori": ori, ".svg": svg, ".fold": fold}
