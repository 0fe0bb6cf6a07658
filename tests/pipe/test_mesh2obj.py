"""mesh2obj writes a mesh as it is posed."""

import math
import struct
import unittest

import hgs
from pictures import Vector, add, cross, dot
from support import CUBE, ROOT, Case, obj_text

EXAMPLES = ROOT / "examples"


def read_obj(data: bytes) -> dict[str, list[list[Vector]]]:
    """The polygons of each object."""
    vertices: list[Vector] = []
    objects: dict[str, list[list[Vector]]] = {}
    for keyword, rest in (line.split(" ", 1) for line in data.decode().splitlines()):
        if keyword == "o":
            polygons = objects[rest] = []
        elif keyword == "v":
            vertices.append(tuple(map(float, rest.split())))
        elif keyword == "f":
            polygons.append([vertices[int(word) - 1] for word in rest.split()])
    return objects


def from_least(polygon: list[Vector]) -> list[Vector]:
    first = polygon.index(min(polygon))
    return polygon[first:] + polygon[:first]


def triangles_of(stream: bytes) -> list[list[Vector]]:
    positions = hgs.every(stream, "VERT")[-1].rows("positions")
    return sorted(from_least([positions[i] for i in face]) for face in hgs.every(stream, "MESH")[-1].rows("corners"))


class Meshes(Case):
    def test_polygons_and_their_winding_are_kept(self) -> None:
        comb = [(x, y, 0.1) for x, y in ((0, 0), (5, 0), (5, 3), (4, 3), (4, 1), (1, 1), (1, 3), (0, 3))]
        for polygons in (CUBE, [comb]):
            self.write("shape.obj", obj_text(polygons))
            (written,) = read_obj(self.output("model2mesh shape.obj | mesh2obj")).values()
            self.assertEqual(list(map(from_least, written)), list(map(from_least, polygons)))

    def test_a_bent_polygon_and_a_patch_keep_their_shape(self) -> None:
        self.write("bent.obj", obj_text([[(0, 0, 0), (2, -1, 1), (4, 0, 0), (2, 1, 1)]]))
        for source, corners in (("model2mesh bent.obj", 4), (f"bezier2mesh {EXAMPLES}/models/vase.bpt", 3)):
            stream = self.output(source)
            polygons = sum(read_obj(self.output("mesh2obj", stream)).values(), [])
            fans = [from_least([p[0], p[i], p[i + 1]]) for p in polygons for i in range(1, len(p) - 1)]
            self.assertEqual((len(polygons[0]), sorted(fans)), (corners, triangles_of(stream)))

    def test_objects_are_named_placed_and_omitted(self) -> None:
        models = (("left box", -5), ("gone", 0), ("right", 5))
        self.write("a.scene", "".join(f"[model {name}]\nfile = cube.obj\ntranslate = {x},0,0\n" for name, x in models))
        objects = read_obj(self.output("meshscene a.scene | meshomit --omit gone | mesh2obj"))
        xs = {name: {x for polygon in polygons for x, _, _ in polygon} for name, polygons in objects.items()}
        self.assertEqual(xs, {"left box": {-6, -4}, "right": {4, 6}})

    def test_materials_keep_their_names(self) -> None:
        self.write("two.obj", f"usemtl red\n{obj_text(CUBE[:2])}usemtl blue\n{obj_text(CUBE[2:])}")
        lines = self.output("model2mesh two.obj | mesh2obj").decode().splitlines()
        kept = [line if line[0] == "u" else "f" for line in lines if line[0] in "uf"]
        self.assertEqual(kept, ["usemtl red", *"ff", "usemtl blue", *"ffff"])

    def test_paper_and_models_are_written_as_they_are_posed(self) -> None:
        for source, pose in (
            (f"oripa2mesh {EXAMPLES}/origami/crane.opx", "foldpose --open 20"),
            (f"model2mesh {EXAMPLES}/models/carp.glb", "meshpose --animation 0 --time 0.3"),
        ):
            posed = self.attempt(f"{source} | {pose}").stdout
            written = {p for faces in read_obj(self.output("mesh2obj", posed)).values() for face in faces for p in face}
            self.assertEqual(written, {point for face in triangles_of(posed) for point in face})
            self.assertNotEqual(written, {point for face in triangles_of(self.output(source)) for point in face})

    def test_stl_by_name_or_by_flag_is_a_closed_solid(self) -> None:
        self.output("model2mesh cube.obj | mesh2obj -o cube.STL")
        data = self.output("model2mesh cube.obj | mesh2obj --stl")
        self.assertEqual((data, struct.unpack_from("<I", data, 80)), (self.read("cube.STL"), (12,)))
        volume = 0.0
        for values in struct.iter_unpack("<12fH", data[84:]):
            normal, a, b, c = (values[i:][:3] for i in range(0, 12, 3))
            volume += dot(a, cross(b, c)) / 6
            self.assertTrue(math.isclose(dot(normal, cross(add(b, a, -1), add(c, a, -1))), 4))
        self.assertAlmostEqual(volume, 8)

    def test_bad_use_leaves_no_file(self) -> None:
        stream = self.output("model2mesh cube.obj")
        self.refused("mesh2obj -o a.ply", r"end the name in \.obj or \.stl", stream, status=2)
        self.refused("mesh2obj --stl -o a.obj", "would hold STL", stream, status=2)
        self.refused("mesh2obj -o a.obj", "cut", stream[:-16])
        self.refused("mesh2obj cube.obj -o a.stl", "model2mesh")
        self.assert_one_message(self.attempt("model2mesh cube.obj -o b.stl").stderr, "end the pipe with mesh2obj")


if __name__ == "__main__":
    unittest.main()
