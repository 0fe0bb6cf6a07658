"""The glTF reader, against values that are worked out from the specification."""

import math
import struct
import unittest

import hgs
from assets import (BLUE, GREEN, QUARTERED, QUARTERS, RED, SQUARE, SQUARE_ON, SQUARE_UVS, UNLIT, WHITE, YELLOW, Gltf,
                    Pictured, bending_strip, png, textured_square)
from support import ROOT
from test_limits import within


class Reading(Pictured):
    def points(self, model):
        self.write("a.glb", model if isinstance(model, bytes) else model.binary())
        return hgs.only(self.output("model2mesh a.glb"), "VERT").rows("positions")

    def assert_box(self, model, low, high, tolerance=1e-5):
        columns = list(zip(*self.points(model)))
        self.assert_close([*map(min, columns), *map(max, columns)], [*low, *high], tolerance)

    def colours(self, model):
        self.write("a.glb", model.binary())
        return self.quarters("a.glb")


class Geometry(Reading):
    def test_quantised_positions(self):
        for code, top, normalized, size in (("H", 100, False, 100), ("H", 65535, True, 1), ("b", -127, True, -1)):
            model = Gltf()
            points = model.accessor([[top * value for value in p] for p in SQUARE], code, normalized=normalized)
            model.node(mesh=model.mesh(points))
            model.document["extensionsRequired"] = ["KHR_mesh_quantization"]
            self.assert_box(model, (min(size, 0), min(size, 0), 0), (max(size, 0), max(size, 0), 0))

    def test_sparse_accessor_replaces_rows(self):
        model = Gltf()
        sparse = {"count": 1, "indices": {"bufferView": model.view(b"\2"), "componentType": 5121},
                  "values": {"bufferView": model.view(struct.pack("<3f", 3, 4, 5))}}
        model.node(mesh=model.mesh(model.accessor(SQUARE, sparse=sparse)))
        self.assertEqual(self.points(model), [(0, 0, 0), (0, 1, 0), (1, 0, 0), (3, 4, 5)])

    def test_meshopt(self):
        """The file is what `gltfpack -cc` makes of bending_strip()."""
        packed = (ROOT / "tests/fuzz/seeds/packed.glb").read_bytes()
        self.assertIn(b"EXT_meshopt_compression", packed)
        self.assert_box(packed, (0, 0, 0), (1, 2, 0), 1e-3)
        self.assert_colours(self.quarters("a.glb"), [BLUE, YELLOW, BLUE, YELLOW])

    def test_instances_are_placed_within_their_node(self):
        model = Gltf()
        instances = {"attributes": {"TRANSLATION": model.accessor([(0, 0, 0), (2, 0, 0), (4, 0, 0)])}}
        model.node(mesh=model.cube(), scale=[2, 2, 2], extensions={"EXT_mesh_gpu_instancing": instances})
        self.assert_box(model, (0, 0, 0), (10, 2, 2))
        self.assertEqual(self.ink("a.glb --page-scale 5mm"), 120)

    def test_skin_follows_its_joints_and_not_its_node(self):
        model = bending_strip()
        model.document["nodes"][2] |= {"translation": [0, 3, 0], "scale": [0.01] * 3}
        self.assert_box(model, (0, 0, 0), (1, 2, 0))
        model.document["nodes"][1]["translation"] = [0, 1, 7]
        self.assert_box(model, (0, 0, 0), (1, 2, 7))

    def test_morph_weights_of_the_node_overrule_the_mesh(self):
        model = Gltf()
        model.node(mesh=model.mesh(targets=[model.accessor([(0, 0, 0)] * 3 + [(0, 0, 8)])]))
        model.document["meshes"][0]["weights"] = [0.5]
        self.assert_box(model, (0, 0, 0), (1, 1, 4))
        model.document["nodes"][0]["weights"] = [0.25]
        self.assert_box(model, (0, 0, 0), (1, 1, 2))

    def test_mirror_keeps_the_outside_out(self):
        model = Gltf()
        model.node(mesh=model.cube(), scale=[-1, 1, 1], translation=[1, 0, 0])
        self.write("a.glb", model.binary())
        self.write("a.scene", "[model m]\nfile = a.glb\nscale = -1, 1, 1\ntranslate = 1, 0, 0\n")
        for name in ("a.glb", "a.scene"):
            self.assertEqual(self.quarters(name, f"{UNLIT} --ink '#f00' --back-ink '#00f'"), [RED] * 4)

    def test_normals_say_which_edges_are_smooth(self):
        roof = [(0, 0, 0), (1, 0, 0.4), (1, 1, 0.4), (0, 1, 0), (1, 0, 0.4), (2, 0, 0), (2, 1, 0), (1, 1, 0.4)]
        left, ridge, right = (-0.3714, 0, 0.9285), (0, 0, 1), (0.3714, 0, 0.9285)
        sharp, smooth = [left] * 4 + [right] * 4, [left, ridge, ridge, left, ridge, right, right, ridge]
        for normals in (sharp, smooth):
            model = Gltf()
            model.node(mesh=model.mesh(roof, [(0, 1, 2, 3), (4, 5, 6, 7)], NORMAL=normals))
            self.write("a.glb", model.binary())
            picture = self.draw("a.glb --style phong --size 200x100 --eye=1,0.5,9 --target=1,0.5,0 --ortho 1")
            self.assertEqual(abs(picture.at(98, 50)[0] - picture.at(101, 50)[0]) > 8, normals == sharp)

    def test_camera_is_found_by_its_node_and_not_its_name(self):
        model = Gltf()
        model.node(name="a", mesh=model.cube())
        lens = {"name": "a", "type": "perspective", "perspective": {"yfov": math.radians(40), "aspectRatio": 2}}
        model.node(name="a", camera=model.add("cameras", lens), translation=[0.5, 0.5, 5])
        self.write("a.glb", model.binary())
        view = hgs.only(self.output("model2mesh a.glb | meshview"), "VIEW")
        self.assert_close(view.values("eye") + view.values("fov"), [0.5, 0.5, 5, 40])

    def test_escapes_in_a_uri(self):
        model = textured_square(image="my%20skin.png")
        self.write("a.gltf", model.text("my%20box.bin"))
        self.write("my box.bin", model.data)
        self.write("my skin.png", QUARTERED)
        self.assertEqual(self.quarters("a.gltf"), QUARTERS)


class Colours(Reading):
    def test_wrap_modes(self):
        beyond = [(u + 1, v) for u, v in SQUARE_UVS]
        for mode, expected in ((10497, QUARTERS), (33071, [GREEN, GREEN, YELLOW, YELLOW]),
                               (33648, [GREEN, RED, YELLOW, BLUE])):
            self.assertEqual(self.colours(textured_square(beyond, sampler={"wrapS": mode})), expected)

    def test_texture_transform(self):
        for change, expected in (({"offset": [0, 0.5], "scale": [1, 0.5]}, [BLUE, YELLOW, BLUE, YELLOW]),
                                 ({"offset": [0, 1], "rotation": math.pi / 2}, [BLUE, RED, YELLOW, GREEN])):
            reference = {"extensions": {"KHR_texture_transform": change}}
            self.assertEqual(self.colours(textured_square(reference=reference)), expected)

    def test_factor_texture_and_vertices_multiply_in_linear_light(self):
        model = Gltf()
        material = model.textured(png(2, lambda u, v: (255, 188, 255)))
        model.document["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"] = [0.5, 0.5, 1, 1]
        model.node(mesh=model.mesh(material=material, TEXCOORD_0=SQUARE_UVS, COLOR_0=[(1, 1, 0.25)] * 4))
        self.assert_colours(self.colours(model), [(188, 137, 137)] * 4)

    def test_cutout_shapes_both_colour_and_lines(self):
        leaf = png(64, lambda u, v: GREEN if math.hypot(u - 0.5, v - 0.5) < 0.4 else (0, 0, 0, 0))
        self.write("a.glb", textured_square(image=leaf, alphaMode="MASK").binary())
        picture = self.draw(f"a.glb {UNLIT} {SQUARE_ON}")
        self.assertEqual([picture.at(10, 10), picture.at(50, 50)], [WHITE, GREEN])
        self.assertEqual(min(picture.at(x, 50)[1] for x in range(100)), 255, "the clear black must give no rim")
        self.assertAlmostEqual(self.ink("a.glb --page-scale 100mm"), 80 * math.pi, delta=15)
        self.assertEqual(self.ink("a.glb --page-scale 100mm --no-cutouts"), 400)

    def test_nearly_clear_face_hides_nothing(self):
        model = textured_square()
        glass = {"alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [0, 0, 0, 0.1]}}
        model.node(mesh=model.mesh(material=model.add("materials", glass)), translation=[0, 0, 1])
        self.assertEqual(self.colours(model), QUARTERS)


class Faults(Reading):
    def test_required_extension_is_refused_by_name(self):
        model = textured_square()
        model.document["extensionsRequired"] = ["KHR_texture_basisu"]
        self.write("a.glb", model.binary())
        self.refused("hanga a.glb -o a.png", "a.glb: .*KHR_texture_basisu")

    def test_missing_broken_or_huge_texture_is_a_warning(self):
        huge = QUARTERED[:16] + struct.pack(">II", 60000, 60000) + QUARTERED[24:]
        for image, cause in (("gone.png", "gone.png.* missing"), (QUARTERED[:50], "texture"), (huge, "8192")):
            self.write("a.glb", textured_square(image=image).binary())
            self.warned(within(1500) + f"hanga a.glb {UNLIT} -o a.png", f"warning: .*{cause}")

    def test_face_with_no_such_vertex_is_left_out(self):
        model = Gltf()
        model.node(mesh=model.mesh(faces=[(0, 1, 2), (0, 2, 9)]))
        self.write("a.glb", model.binary())
        self.assertEqual(len(hgs.only(self.warned("model2mesh a.glb", "1 face is left out"), "MESH").values("part")), 1)

    def test_counts_get_no_memory_without_their_data(self):
        for number in range(len(bending_strip().document["accessors"])):
            for is_viewless in (False, True):
                model = bending_strip()
                model.document["accessors"][number]["count"] = 2**31 - 1
                if is_viewless:
                    del model.document["accessors"][number]["bufferView"]
                self.write("a.glb", model.binary())
                self.refused(within(200) + "model2mesh a.glb -o a.hgs", r"a.glb: (?!.*memory)")

    def test_shared_keys_cannot_multiply_past_the_limit(self):
        model = Gltf()
        node = model.node(mesh=model.cube())
        model.animate("a", node, "scale", [i / 8 for i in range(20000)], [(1, 1, 1)] * 20000)
        model.document["animations"] *= 1000
        self.write("a.glb", model.binary())
        self.refused(within(200) + "model2mesh a.glb -o a.hgs", "keys.*limit|limit.*keys")


if __name__ == "__main__":
    unittest.main()
