"""Model files of each format, written here byte by byte."""

import base64
import gzip
import json
import math
import struct
import unittest
from typing import Any

import hgs
from pictures import Vector, add, cross, unit
from support import Case

CORNERS = [(0, 0, 0), (2, 0, 0), (0, 3, 0), (0, 0, 4)]
FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]
TETRAHEDRON = [sorted(CORNERS[corner] for corner in face) for face in FACES]
VERTICES = "".join(f"v {x} {y} {z}\n" for x, y, z in CORNERS)
OBJ = VERTICES + "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"
SRGB_OF_HALF = 0.735357


def polygons(stream: bytes) -> list[list[tuple[float, ...]]]:
    """The sorted corners of each polygon, in the order of their numbers."""
    positions = [tuple(round(value, 5) for value in row) for row in hgs.only(stream, "VERT").rows("positions")]
    mesh = hgs.only(stream, "MESH")
    found: list[set[tuple[float, ...]]] = [set() for _ in range(mesh.values("polygon_count")[0])]
    for number, corners in zip(mesh.values("polygon"), mesh.rows("corners")):
        found[number] |= {positions[corner] for corner in corners}
    return [sorted(corners) for corners in found]


def face_names(stream: bytes) -> list[tuple[str, str]]:
    """The object and the material of each face."""
    parts = hgs.only(stream, "PART")
    objects, materials = (hgs.only(stream, tag).values("name") for tag in ("OBJS", "MATL"))
    names = [(objects[o], materials[m]) for o, m in zip(parts.values("object"), parts.values("material"))]
    return [names[part] for part in hgs.only(stream, "MESH").values("part")]


def colours(stream: bytes) -> dict[str, tuple[float, ...]]:
    table = hgs.only(stream, "MATL")
    rows = zip(table.values("name"), table.rows("colour"), table.values("has_colour"))
    return {name: colour for name, colour, has_colour in rows if has_colour}


class Model(Case):
    def load(self, name: str, content: str | bytes) -> bytes:
        self.write(name, content)
        return self.output(f"model2mesh {name}")

    def load_with_warning(self, name: str, content: str | bytes, pattern: str) -> bytes:
        self.write(name, content)
        result = self.attempt(f"model2mesh {name}")
        self.assert_one_message(result.stderr, f"warning: {name}{pattern}")
        self.assertEqual(result.returncode, 0)
        return result.stdout

    def assert_camera(self, stream: bytes, eye: Vector, forward: Vector, up: Vector) -> hgs.Chunk:
        view = hgs.only(self.output("meshview", stream), "VIEW")
        sight = unit(add(view.values("target"), view.values("eye"), -1))
        self.assert_close(view.values("eye"), eye)
        self.assert_close(sight, unit(forward))
        self.assert_close(unit(cross(sight, view.values("up"))), unit(cross(forward, up)))
        return view


class Obj(Model):
    def test_forms(self) -> None:
        for name, content in {
            "slashes": VERTICES + "vt 0 0\nvn 0 0 1\nf 1/1 3/1 2/1\nf 1//1 2//1 4//1\nf 1/1/1 4/1/1 3/1/1\nf -3 -2 -1",
            "faces first": OBJ.removeprefix(VERTICES) + VERTICES,
            "numbers": OBJ.replace("v 2 0 0", "v +.2e1 -0. 0,0 1").replace("v 0 3 0", "v 0 3 0 0.5 0.5 0.5"),
            "comments": "# a \\\n\n" + OBJ.replace("\n", " # note\n") + "s off\nl 1 2\np 1\n",
            "blanks": OBJ.replace(" ", " \t ").replace("\n", " \n  "),
            "continued": OBJ.replace("f 1 2 4", "f 1 \\\n2 4"),
            "continued with no blank": OBJ.replace("f 1 2 4", "f 1\\\n2\\\n -1"),
            "continued to nothing": OBJ.replace("f 1 2 4", "f 1 2 4 \\\n").replace("v 2 0 0", "v 2 0 0 \\"),
            "odd spaces": OBJ.replace("v 2", "\fv 2").replace("f 2 3 4", "f\u30002\u30003\v4\f\n\f"),
            "old faces": OBJ.replace("f 2", "fo 2"),
            "windows": "\ufeff" + OBJ.replace("\n", "\r\n") + "\x1a",
            "carriage returns": OBJ.replace("\n", "\r"),
            "joined files": "\ufeff" + OBJ.replace("v 2", "\ufeffv 2"),
            "no-break spaces": OBJ.replace("v 2 0", "v\xa02\xa00"),
        }.items():
            with self.subTest(name):
                self.assertEqual(polygons(self.load("a.obj", content)), TETRAHEDRON)

    def test_encodings_gzip_and_standard_input(self) -> None:
        named = "o café\n" + OBJ
        for content in (named.encode("utf-16"), named.encode("latin-1"), gzip.compress(named.encode())):
            stream = self.output("model2mesh", content)
            self.assertEqual((polygons(stream), face_names(stream)[0]), (TETRAHEDRON, ("café", "")))

    def test_objects_groups_and_materials(self) -> None:
        self.write(
            "art/My Inks.MTL", "newmtl red ink\r\nKd 1 0.5 0\r\nnewmtl unused\r\nKd 0 0 1\r\nnewmtl grey\r\nKd 0.5\r\n"
        )
        faces = "f 1 3 2\no pine\nusemtl red ink\nf 1 2 4\ng top\nf 1 4 3\no rock\nusemtl grey\nf 2 3 4\n"
        stream = self.load("art/a.obj", "mtllib C:\\work\\my inks.mtl\n" + VERTICES + faces)
        self.assertEqual(
            face_names(stream), [("a", ""), ("pine", "red ink"), ("pine/top", "red ink"), ("rock", "grey")]
        )
        self.assertEqual(list(colours(stream)), ["red ink", "grey"])
        self.assert_close(
            colours(stream)["red ink"] + colours(stream)["grey"], (1, SRGB_OF_HALF, 0, *[SRGB_OF_HALF] * 3)
        )

    def test_comment_after_a_name(self) -> None:
        self.write("a.mtl", "newmtl ink#2 # the second\nKd 1 0 0 # red\n")
        stream = self.load("a.obj", "mtllib a.mtl # inks\no pine\t# a tree\nusemtl ink#2\n" + OBJ)
        self.assertEqual((face_names(stream)[0], colours(stream)), (("pine", "ink#2"), {"ink#2": (1, 0, 0)}))

    def test_backslash_that_ends_a_name(self) -> None:
        self.write("a.mtl", "newmtl a\nmap_Kd C:\\maps\\\nnewmtl b\\\nKa 0 0 0\nKd 1 0 0\n")
        stream = self.load("a.obj", "mtllib \\\na.mtl\nusemtl b\\\n\ng C:\\parts\\\n" + OBJ)
        self.assertEqual((polygons(stream), face_names(stream)[0]), (TETRAHEDRON, ("C:\\parts\\", "b\\")))
        self.assertEqual(colours(stream), {"b\\": (1, 0, 0)})

    def test_unknown_statement_is_a_warning(self) -> None:
        self.load_with_warning("a.obj", OBJ + "call more.obj\nf1 2 3\n", ":9: unknown statements .* 'call'")

    def test_several_libraries_and_quotes(self) -> None:
        self.write("my inks.mtl", "newmtl black\nKd 0 0 0\n")
        self.write("b.mtl", "newmtl red\nKd\u30001 0 0\n")
        for line in ('"b.mtl"', '"my inks.mtl" b.mtl', "b.mtl\nmtllib my inks.mtl"):
            self.assertEqual(colours(self.load("a.obj", f"mtllib {line}\nusemtl red\n{OBJ}")), {"red": (1, 0, 0)})
        stream = self.load_with_warning(
            "a.obj", f"mtllib b.mtl gone.mtl\nusemtl red\n{OBJ}", ": .*'gone.mtl' is missing"
        )
        self.assertEqual(colours(stream), {"red": (1, 0, 0)})

    def test_material_that_no_library_has(self) -> None:
        self.write("a.mtl", "newmtl Red\nKd 1 0 0\n")
        self.load_with_warning("a.obj", f"mtllib a.mtl\nusemtl red\n{OBJ}", ": no library has .*'red' .*'Red'")
        self.load_with_warning("a.obj", f"mtllib a.mtl\nusemtl a\n{OBJ}usemtl b\nf 1 2 3", ": .*'a', or 1 more")

    def test_missing_library_is_only_a_warning(self) -> None:
        result = self.attempt("model2mesh", ("mtllib gone.mtl\nusemtl red\n" + OBJ).encode())
        self.assert_one_message(result.stderr, "warning: .*gone.mtl")
        self.assertEqual((result.returncode, polygons(result.stdout), colours(result.stdout)), (0, TETRAHEDRON, {}))

    def test_faults(self) -> None:
        for content, message in [
            (VERTICES + "f 1 2 5\n", ":5: there is no vertex 5"),
            (VERTICES + "f 0 1 2\n", ":5: there is no vertex 0"),
            (VERTICES + "f 1 2 x\n", ":5: 'x' is not a vertex number"),
            ("v 0 0 0\r\nv 1 2\r\n", ":2: 3 numbers are needed"),
            ("v 0 nan 0\n", ":1: 'nan' is not a finite number"),
            (VERTICES, ": has no faces"),
            (VERTICES + "f 1 1 2\n", ": none of its faces has any area"),
            ("", ": is empty"),
        ]:
            self.write("a.obj", content)
            self.refused("model2mesh a.obj -o a.hgs", f"^model2mesh: a.obj{message}")
        self.refused("model2mesh -o a.hgs", "gzip data is cut", gzip.compress(OBJ.encode())[:-9])


def binary_stl(title: bytes) -> bytes:
    facets = (struct.pack("<12x9f2x", *(value for corner in face for value in CORNERS[corner])) for face in FACES)
    return struct.pack("<80sI", title, len(FACES)) + b"".join(facets)


def ply(form: str) -> bytes:
    header = (
        f"ply\nformat {form} 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
        "element face 4\nproperty list uchar int vertex_indices\nend_header\n"
    )
    if form == "ascii":
        return (header + VERTICES.replace("v ", "") + "".join(f"3 {a} {b} {c}\n" for a, b, c in FACES)).encode()
    order = "<" if "little" in form else ">"
    vertices = b"".join(struct.pack(order + "3f", *corner) for corner in CORNERS)
    return header.encode() + vertices + b"".join(struct.pack(order + "B3i", 3, *face) for face in FACES)


class StlAndPly(Model):
    def test_text_stl(self) -> None:
        loops = ("".join("vertex {} {} {}\n".format(*CORNERS[corner]) for corner in face) for face in FACES)
        facets = "".join(f"facet normal 0 0 0\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
        stream = self.load("a.stl", f"solid rock\n{facets}endsolid rock\n")
        self.assertEqual((polygons(stream), colours(stream)), (TETRAHEDRON, {}))
        self.assertEqual(len(hgs.only(stream, "EDGE").values("flags")), 6)

        text = f"solid facet 1\n{facets}endsolid facet 1\nsolid\n{facets.replace(' 4', ' 5')}endsolid\n"
        stream = self.load("a.stl", text.replace("\n", " "))
        self.assertEqual(polygons(stream), polygons(self.load("a.stl", text)))
        self.assertEqual(hgs.only(stream, "OBJS").values("name"), ["facet 1", "a"])

    def test_binary_stl_with_a_wrong_count(self) -> None:
        def counted(count: int) -> bytes:
            return b"solid".ljust(80) + struct.pack("<I", count) + binary_stl(b"")[84:]

        for content in (counted(0), counted(4) + b"\r\n", counted(4) + bytes(100)):
            self.assertEqual(polygons(self.load("a.stl", content)), TETRAHEDRON)
        self.assertEqual(polygons(self.load_with_warning("a.stl", counted(1), ": .*1 of the 4 .*all are")), TETRAHEDRON)
        self.load_with_warning("a.stl", counted(1)[:-20], ": .*1 of the 3 .*left out")
        for content, cause in ((counted(0)[:-20], "middle of facet 4"), (counted(2**32 - 1), "less than its header")):
            self.write("a.stl", content)
            self.refused("model2mesh a.stl", cause)

    def test_binary_stl_with_any_title(self) -> None:
        for title in (b"solid rock", b"MM units", b"v 1.0 exporter"):
            with self.subTest(title):
                self.assertEqual(polygons(self.load("a.stl", binary_stl(title))), TETRAHEDRON)
        self.assertEqual(polygons(self.output("model2mesh", binary_stl(b""))), TETRAHEDRON)

    def test_ply(self) -> None:
        for form in ("ascii", "binary_little_endian", "binary_big_endian"):
            self.assertEqual(polygons(self.load("a.ply", ply(form))), TETRAHEDRON, form)

    def test_text_ply_with_blank_lines(self) -> None:
        self.assertEqual(polygons(self.output("model2mesh", ply("ascii").replace(b"\n", b"\r\n" * 3))), TETRAHEDRON)

    def test_binary_ply_whose_data_starts_with_a_line_feed(self) -> None:
        content = ply("binary_little_endian").replace(b"end_header\n\0", b"end_header\n\n")  # x is 1.4e-44
        self.assertEqual(polygons(self.load("a.ply", content)), TETRAHEDRON)

    def test_ply_with_a_spoilt_property(self) -> None:
        self.refused(
            "model2mesh",
            "element 'face' has no list named vertex_indices",
            ply("ascii").replace(b"property list", b"?"),
        )

    def test_text_ply_whose_rows_are_not_lines(self) -> None:
        header, rows = ply("ascii").split(b"end_header\n")
        for other in (rows.replace(b"\n", b" "), rows.replace(b" ", b"\n")):
            self.assertEqual(polygons(self.load("a.ply", header + b"end_header\n" + other)), TETRAHEDRON)

    def test_ply_whose_rows_do_not_fit_the_header(self) -> None:
        text = ply("ascii")
        spare = text.replace(b"\n3 0 1 3", b" 0\n3 0 1 3 0")
        self.assertEqual(polygons(self.load_with_warning("a.ply", spare, ":14: values .* left out")), TETRAHEDRON)
        for form in ("ascii", "binary_big_endian"):
            self.load_with_warning("a.ply", ply(form).replace(b"face 4", b"face 2"), ": holds more than its header")
        self.load_with_warning("a.ply", text.replace(b"3 1 2 3", b"2 1 2"), ": .*under three corners .* face 3")
        self.refused("model2mesh", ":11: this row has fewer values", text.replace(b"2 0 0", b"2 0"))

    def test_ply_strips(self) -> None:
        start = ply("binary_little_endian").replace(b"face 4\nproperty list uchar", b"tristrips 1\nproperty list int")
        strips = struct.pack("<12i", 11, 0, 2, 1, 3, 3, -1, 0, 0, 1, 3, -1)
        stream = self.load("a.ply", start[: -13 * len(FACES)] + strips)
        self.assertEqual(polygons(stream), [TETRAHEDRON[i] for i in (0, 3, 1)])

    def test_cut_files(self) -> None:
        for name, content in [
            ("a.stl", binary_stl(b"")[:-20]),
            ("header.ply", ply("ascii")[:60]),
            ("text.ply", ply("ascii")[:-8]),
            ("binary.ply", ply("binary_little_endian")[:-13]),
            ("a.3ds", studio_file(b"")[:-30]),
        ]:
            with self.subTest(name):
                self.write(name, content)
                self.refused(f"model2mesh {name} -o a.hgs", f"^model2mesh: {name}: ")


def gltf(camera: dict[str, Any]) -> tuple[dict[str, Any], bytes]:
    """The tetrahedron, doubled and moved to x = 10. The camera's parent turns it to look down -x from 30, 1, 2."""
    data = b"".join(struct.pack("<3f", *c) for c in CORNERS) + b"".join(struct.pack("<3H", *face) for face in FACES)
    return {
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [
            {"name": "rock", "mesh": 0, "translation": [10, 0, 0], "scale": [2, 2, 2]},
            {"children": [2], "translation": [0, 1, 2], "rotation": [0, math.sqrt(0.5), 0, math.sqrt(0.5)]},
            {"name": "side", "camera": 0, "translation": [0, 0, 30]},
        ],
        "cameras": [camera],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
        "materials": [{"name": "clay", "pbrMetallicRoughness": {"baseColorFactor": [1, 0.5, 0, 1]}}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3", "min": [0, 0, 0], "max": [2, 3, 4]},
            {"bufferView": 1, "componentType": 5123, "count": 12, "type": "SCALAR"},
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 48}, {"buffer": 0, "byteOffset": 48, "byteLength": 24}],
        "buffers": [{"byteLength": len(data)}],
    }, data


class Gltf(Model):
    def check(self, stream: bytes) -> hgs.Chunk:
        self.assertEqual(polygons(stream), [[(2 * x + 10, 2 * y, 2 * z) for x, y, z in face] for face in TETRAHEDRON])
        self.assertEqual(set(face_names(stream)), {("rock", "clay")})
        self.assert_close(colours(stream)["clay"], (1, SRGB_OF_HALF, 0))
        return self.assert_camera(stream, (30, 1, 2), (-1, 0, 0), (0, 1, 0))

    def test_with_its_data_beside_it(self) -> None:
        model, data = gltf({"type": "perspective", "perspective": {"yfov": 0.75, "aspectRatio": 2, "znear": 0.1}})
        model["buffers"][0]["uri"] = "a.bin"
        self.write("art/a.bin", data)
        self.assert_close(self.check(self.load("art/a.gltf", json.dumps(model))).values("fov"), [math.degrees(0.75)])

    def test_on_standard_input(self) -> None:
        model, data = gltf({"type": "perspective", "perspective": {"yfov": 0.5, "znear": 0.1}})
        model["buffers"][0]["uri"] = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
        self.assert_close(
            self.check(self.output("model2mesh", json.dumps(model).encode())).values("fov"), [math.degrees(0.5)]
        )

    def test_white_under_a_missing_texture_is_left_to_the_palette(self) -> None:
        model, data = gltf({"type": "perspective", "perspective": {"yfov": 0.5, "znear": 0.1}})
        model["buffers"][0]["uri"] = "a.bin"
        model["materials"][0]["pbrMetallicRoughness"] = {}
        self.write("a.bin", data)
        self.assertEqual(colours(self.load("a.gltf", json.dumps(model))), {"clay": (1, 1, 1)})

        model |= {"images": [{"uri": "clay.png"}], "textures": [{"source": 0}]}
        model["materials"][0]["pbrMetallicRoughness"] = {"baseColorTexture": {"index": 0}}
        self.write("a.gltf", json.dumps(model))
        result = self.attempt("model2mesh a.gltf")
        self.assert_one_message(result.stderr, "warning: .*clay.png")
        self.assertEqual(colours(result.stdout), {})

    def test_binary_with_a_parallel_camera(self) -> None:
        model, data = gltf({"type": "orthographic", "orthographic": {"xmag": 8, "ymag": 5, "znear": 0.1, "zfar": 99}})
        head = json.dumps(model).encode()
        head += b" " * (-len(head) % 4)
        body = struct.pack("<I4s", len(head), b"JSON") + head + struct.pack("<I4s", len(data), b"BIN") + data
        stream = self.load("a.glb", struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body)
        self.assert_close(self.check(stream).values("ortho"), [10])


def studio_chunk(tag: int, *parts: bytes) -> bytes:
    return struct.pack("<HI", tag, 6 + sum(map(len, parts))) + b"".join(parts)


def studio_camera(eye: Vector, target: Vector, roll: float = 0) -> bytes:
    """With a lens of 40 mm, which 3D Studio takes as 2400 / 40 = 60 degrees across a picture of 4 by 3."""
    return studio_chunk(0x4000, b"view\0", studio_chunk(0x4700, struct.pack("<8f", *eye, *target, roll, 40)))


def studio_node(tag: int, name: bytes, *places: Vector) -> bytes:
    keys = (struct.pack("<IH3f", 10 * i, 0, *place) for i, place in enumerate(places))
    track = studio_chunk(0xB020, struct.pack("<10xI", len(places)), *keys)
    return studio_chunk(tag, studio_chunk(0xB010, name + b"\0", struct.pack("<4xh", -1)), track)


def studio_file(more: bytes, animation: bytes = b"") -> bytes:
    material = studio_chunk(
        0xAFFF, studio_chunk(0xA000, b"clay\0"), studio_chunk(0xA020, studio_chunk(0x11, b"\xff\x66\0"))
    )
    vertices = studio_chunk(0x4110, struct.pack("<H", 4), *(struct.pack("<3f", *corner) for corner in CORNERS))
    group = studio_chunk(0x4130, b"clay\0", struct.pack("<5H", 4, 0, 1, 2, 3))
    faces = studio_chunk(0x4120, struct.pack("<H", 4), *(struct.pack("<4H", *face, 7) for face in FACES), group)
    mesh = studio_chunk(0x4000, b"rock\0", studio_chunk(0x4100, vertices, faces))
    keyframer = studio_chunk(0xB000, studio_node(0xB002, b"rock", (0, 0, 0)), animation) if animation else b""
    return studio_chunk(
        0x4D4D, studio_chunk(2, struct.pack("<I", 3)), studio_chunk(0x3D3D, more, material, mesh), keyframer
    )


class Studio(Model):
    def test_mesh_colour_camera_and_light_keep_the_files_coordinates(self) -> None:
        lamp = studio_chunk(0x4000, b"lamp\0", studio_chunk(0x4600, struct.pack("<3f", 5, 6, 7)))
        stream = self.load("a.3ds", studio_file(studio_camera((10, -20, 8), (1, 1, 1)) + lamp))
        self.assertEqual(polygons(stream), TETRAHEDRON)
        self.assertEqual(set(face_names(stream)), {("rock", "clay")})
        self.assert_close(colours(stream)["clay"], (1, 0.4, 0))
        self.assert_close(hgs.only(stream, "LITE").values("position"), (5, 6, 7))
        view = self.assert_camera(stream, (10, -20, 8), (-9, 21, -7), (0, 0, 1))
        self.assert_close(view.values("fov"), [math.degrees(2 * math.atan(0.75 * math.tan(math.radians(30))))], 1e-3)

    def test_master_scale_moves_nothing(self) -> None:
        self.assertEqual(
            polygons(self.load("a.3ds", studio_file(studio_chunk(0x100, struct.pack("<f", 4))))), TETRAHEDRON
        )

    def test_camera_that_is_rolled_and_looks_along_y(self) -> None:
        stream = self.load("a.3ds", studio_file(studio_camera((1, -20, 1), (1, 0, 1), roll=90)))
        self.assert_camera(stream, (1, -20, 1), (0, 1, 0), (1, 0, 0))

    def test_animated_camera_keeps_its_aim(self) -> None:
        animation = studio_node(0xB003, b"view", (10, -20, 8), (12, -20, 8))
        stream = self.load("a.3ds", studio_file(studio_camera((10, -20, 8), (3, 1, 0)), animation))
        self.assertEqual(polygons(stream), TETRAHEDRON)
        self.assert_camera(stream, (10, -20, 8), (-7, 21, -8), (0, 0, 1))

    def test_camera_that_looks_away_is_left_out(self) -> None:
        stream = self.load("a.3ds", studio_file(studio_camera((10, -20, 8), (20, -40, 8))))
        self.assertEqual(hgs.every(stream, "CAMS"), [])


if __name__ == "__main__":
    unittest.main()
