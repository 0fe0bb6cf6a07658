"""A model's own colours: from each format, through each stage, and as the flat areas of a print."""

import collections
import math
import random
import unittest

import assets
import hgs
from assets import BLUE, GREEN, QUARTERED, QUARTERS, RED, SQUARE, SQUARE_ON, UNLIT, YELLOW, Pictured, png, zipped
from pictures import read_png
from support import CUBE, ROOT, obj_text
from test_limits import within

CARP = ROOT / "examples/models/carp.glb"
BARE_PRINT = "--size 100x100 --noise 0 --wood-grain 0 --margin 0 --shading flat"
DOWNLOAD = {"square.obj": assets.SQUARE_OBJ, "square.mtl": "newmtl skin\nmap_Kd q.png\n", "q.png": QUARTERED}


class Downloaded(Pictured):
    def setUp(self):
        super().setUp()
        for name, content in DOWNLOAD.items():
            self.write(name, content)


class Formats(Downloaded):
    def test_each_has_its_texture_the_right_way_up(self):
        ply = "ply\nformat ascii 1.0\ncomment TextureFile q.png\nelement vertex 4\n"
        ply += "".join(f"property float {name}\n" for name in "xyzst")
        ply += "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
        ply += "".join(f"{x} {y} 0 {x} {y}\n" for x, y, _ in SQUARE) + "4 0 1 2 3\n"
        models = {"square.obj": DOWNLOAD["square.obj"],
                  "a.ply": ply, "a.dae": assets.square_collada(), "a.zip": zipped(DOWNLOAD),
                  "a.3ds": assets.model_3ds(), "a.gltf": assets.textured_square().text(), "a.fbx": assets.SQUARE_FBX,
                  "a.3mf": assets.package_3mf(assets.SQUARE_3MF, {"3D/q.png": QUARTERED})}
        for name, content in models.items():
            with self.subTest(name):
                self.write(name, content)
                self.assertEqual(self.quarters(name), QUARTERS)

    def test_jpeg_and_webp(self):
        for name in ("t.jpg", "t.webp"):
            self.output(f"ffmpeg -v error -i q.png -vf scale=128:128:flags=neighbor {name}")
            self.write("square.mtl", f"newmtl skin\nmap_Kd {name}\n")
            self.assert_colours(self.quarters("square.obj"), QUARTERS, 12)

    def test_texture_is_found_from_another_machines_path(self):
        self.write("textures/Far Away.png", QUARTERED)
        self.write("square.mtl", "newmtl skin\nmap_Kd -s 1 1 1 C:\\Users\\a\\far away.PNG\n")
        self.assertEqual(self.quarters("square.obj"), QUARTERS)

    def test_colours_of_vertices_and_of_faces(self):
        self.write("a.obj", "".join(f"v {x} {y} 0 0.2 0.4 0.6\n" for x, y, _ in SQUARE) + "f 1 2 3 4\n")
        self.assert_colours(self.quarters("a.obj"), [(51, 102, 153)] * 4)
        ply = "ply\nformat ascii 1.0\nelement vertex 4\n" + "".join(f"property float {name}\n" for name in "xyz")
        ply += "element face 2\nproperty list uchar int vertex_indices\n"
        ply += "".join(f"property uchar {name}\n" for name in ("red", "green", "blue")) + "end_header\n"
        self.write("a.ply", ply + "".join(f"{x} {y} 0\n" for x, y, _ in SQUARE) + "3 0 1 2 255 0 0\n3 0 2 3 0 0 255\n")
        self.assertEqual(self.quarters("a.ply")[::3], [BLUE, RED])

    def test_mtl_goes_by_its_writer(self):
        for header, option, red in (("", "", 0x59), ("# Blender MTL", "", 0x59), ("# Exported from SketchUp", "", 0x1A),
                                    ("", "--mtl-colours srgb", 0x1A), ("# SketchUp", "--mtl-colours linear", 0x59)):
            self.write("square.mtl", f"{header}\nnewmtl skin\nKd 0.101961 0.2 0.4\n")
            self.assertAlmostEqual(self.quarters(f"square.obj {option}")[0][0], red, delta=1)

    def test_face_written_for_each_side_shows_the_near_one(self):
        self.write("two.mtl", "newmtl in\nKd 0 0 1\nnewmtl out\nKd 1 0 0\n")
        self.write("a.obj", f"mtllib two.mtl\nusemtl in\n{obj_text([SQUARE[::-1]])}usemtl out\n{obj_text([SQUARE])}")
        self.assertEqual(self.quarters("a.obj"), [RED] * 4)
        self.assertEqual(self.quarters("a.obj", f"{UNLIT} --eye=0.5,0.5,-9"), [BLUE] * 4)

    def test_collada_camera_is_true_or_left_out(self):
        node = '<node id="eye" name="eye"><translate>.5 .5 5</translate><instance_camera url="#c"/></node>'
        for name, kind, key, fovs in (('name="c"', "perspective", "yfov", [40]), ("", "perspective", "yfov", [40, 24]),
                                      ('name="c"', "orthographic", "xmag", [24])):
            lens = f"<{kind}><{key}>40</{key}><aspect_ratio>2</aspect_ratio></{kind}>"
            camera = f'<camera id="c" {name}><optics><technique_common>{lens}</technique_common></optics></camera>'
            self.write("a.dae", assets.square_collada(camera, node))
            result = self.attempt("model2mesh a.dae | meshview")
            fov = round(hgs.only(result.stdout, "VIEW").values("fov")[0], 3)
            self.assertIn(fov, fovs)
            self.assertEqual(b"is left out" in result.stderr, fov != 40)

    def test_step_is_refused_by_name(self):
        self.write("a.stp", "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\n")
        self.refused("hanga a.stp -o a.png", "STEP is not read; export STL, 3MF or glTF")


class Packages(Downloaded):
    def test_3mf_stands_on_z_and_knows_its_unit(self):
        tower = assets.model_3mf(assets.box_3mf(1, (1, 1, 4)), '<item objectid="1"/>', "inch")
        self.write("a.3mf", assets.package_3mf(tower))
        self.assertEqual(self.ink("a.3mf --page-scale 10mm"), 100)
        self.assertEqual(self.ink("a.3mf --page-scale 1:2"), 127)

    def test_3mf_part_in_another_file_with_its_own_colour(self):
        inks = '<basematerials id="9"><base name="r" displaycolor="#FF0000"/><base name="b" displaycolor="#0000FF"/>'
        part = assets.model_3mf(f"{inks}</basematerials>" + assets.box_3mf(1, (0.5, 1, 1), 'pid="9" pindex="1"')
                                + assets.box_3mf(2, (0.5, 1, 1), 'pid="9" pindex="1"', 'pid="9" p1="0"'))
        whole = assets.model_3mf(
            '<object id="1"><components><component objectid="1" p:path="/3D/b.model"/><component objectid="2" '
            'p:path="/3D/b.model" transform="1 0 0 0 1 0 0 0 1 0.5 0 0"/></components></object>',
            '<item objectid="1"/>')
        self.write("a.3mf", assets.package_3mf(whole, {"3D/b.model": part}))
        self.assertEqual(self.quarters("a.3mf"), [BLUE, RED, BLUE, RED])

    def test_3mf_components_in_a_circle_or_a_pyramid(self):
        def group(number, other):
            members = f'<component objectid="{other}"/>' * 9
            return f'<object id="{number}"><components>{members}</components></object>'

        pyramid = assets.box_3mf(1) + "".join(group(i + 1, i) for i in range(1, 40))
        for resources in (group(40, 40), pyramid):
            self.write("a.3mf", assets.package_3mf(assets.model_3mf(resources, '<item objectid="40"/>')))
            self.refused(within(200) + "model2mesh a.3mf -o a.hgs", r"a.3mf(?!.*memory)")

    def test_path_in_a_zip_writes_nowhere(self):
        self.write("deep/a.zip", zipped({f"../{name}": data for name, data in DOWNLOAD.items()} | {"../new": "x"}))
        before = sorted(self.folder.rglob("*"))
        self.assertEqual(self.quarters("deep/a.zip"), QUARTERS)
        self.assertEqual(sorted(self.folder.rglob("*")), before)

    def test_zip_takes_no_file_from_the_disk(self):
        self.write("a.zip", zipped({name: DOWNLOAD[name] for name in ("square.obj", "square.mtl")}))
        self.warned("model2mesh a.zip", "q.png.* missing")

    def test_zip_needs_just_one_model_of_a_sane_size(self):
        for files, cause in (({"read me.txt": "hello"}, "no model"), (DOWNLOAD | {"b.obj": obj_text(CUBE)}, "b.obj"),
                             ({"a.obj": bytes(140 << 20)}, "140 MiB, past the limit")):
            self.write("a.zip", zipped(files))
            self.refused(within(100) + "model2mesh a.zip -o a.hgs", f"a.zip.*{cause}")


class Stages(Downloaded):
    def test_colours_survive_scenes_rounding_and_storage(self):
        self.write("a.scene", "[model c]\nfile = cube.obj\ntranslate = 9, 0, 0\n[model s]\nfile = square.obj\n")
        self.output("meshscene a.scene | meshround --round always -z -o a.hgs && rm q.png")
        self.assertEqual(self.quarters("a.hgs"), QUARTERS)

    def test_older_stage_that_changes_the_faces_only_loses_the_texture(self):
        chunks = hgs.decode(self.output("model2mesh square.obj"))
        turned = [c.changed(corners=c.values("corners")[::-1]) if c.tag == "MESH" else c
                  for c in chunks if c.tag != "EDGE"]
        self.write("a.hgs", hgs.encode(turned))
        picture = read_png(self.attempt(f"hanga a.hgs {UNLIT} {SQUARE_ON} -o -").stdout)
        self.assertEqual(picture.at(25, 25), picture.at(75, 75))

    def test_every_style_has_them(self):
        for style in ("ukiyoe", "gouraud", "phong", "toon", "painterly", "graftal"):
            with self.subTest(style):
                red, green, blue, _ = self.quarters("square.obj", f"--style {style} --size 100x100")
                self.assertEqual([colour.index(max(colour)) for colour in (red, green, blue)], [0, 1, 2])

    def test_far_texture_is_its_mean_and_does_not_shimmer(self):
        self.write("q.png", png(64, lambda u, v: [255 * ((int(64 * u) + int(64 * v)) % 2)] * 3))
        self.write("square.obj", assets.SQUARE_OBJ.replace("vt 1", "vt 17.3").replace(" 1\nv 0", " 17.3\nv 0")
                   .replace("vt 0 1", "vt 0 17.3"))
        picture = self.draw(f"square.obj {UNLIT} {SQUARE_ON}")
        levels = [picture.at(x, y)[0] for x in range(10, 90) for y in range(10, 90, 7)]
        self.assertLessEqual(max(levels) - min(levels), 2)
        self.assertTrue(120 < levels[0] < 195)

    def test_back_ends_agree(self):
        if self.attempt("hanga cube.obj --size 9x9 --backend gl -o a.png").returncode:
            self.skipTest("there is no gl back end")
        for style in ("ukiyoe", "phong", "toon"):
            view = f"model2mesh {CARP} | hanga - --animation Swim --time 0.6 --size 240x135 --style {style}"
            cpu, gl = (read_png(self.output(f"{view} --backend {name} -o -")).pixels for name in ("cpu", "gl"))
            self.assertLess(sum(abs(a - b) for a, b in zip(cpu, gl)) / len(cpu), 0.3, style)

    def test_inks_of_the_user_win(self):
        self.write("a.scene", "[input]\nfile = square.obj\n[material sk*]\nink = #00ff00\n")
        self.assertEqual(self.quarters("square.obj --ink '#00f'"), [BLUE] * 4)
        self.assertEqual(self.quarters("a.scene"), [GREEN] * 4)
        self.assertEqual(self.quarters("square.obj --material-ink 'skin=#ff0'"), [YELLOW] * 4)
        self.write("plain.obj", obj_text([SQUARE]))
        self.assertEqual(self.quarters("square.obj --model-colours none"), self.quarters("plain.obj"))
        self.write("a.scene", "[input]\nfile = square.obj\n[material skim]\nink = rust\n")
        self.refused("hanga a.scene -o a.png", "a.scene:3: .*skim")


class Areas(Downloaded):
    def setUp(self):
        """Two halves under a baked shadow and noise, and an eye that is a 500th of the area."""
        super().setUp()
        chance = random.Random(1)

        def colour(u, v):
            is_eye = math.hypot(u - 0.25, v - 0.25) < 0.025
            base = (15, 15, 15) if is_eye else (225, 120, 40) if u < 0.5 else (60, 110, 200)
            return [round(level * (1 - 0.3 * v) + chance.uniform(-9, 9)) for level in base]

        self.write("q.png", png(128, colour))

    def areas(self, options=""):
        return set(hgs.every(self.output(f"model2mesh square.obj | meshareas {options}"), "PCOL")[-1].rows("colour"))

    def test_shading_and_noise_go_and_an_eye_stays(self):
        self.assertEqual(len(self.areas()), 3)
        self.assertEqual(len(self.areas("--areas 2")), 2)

    def test_print_has_flat_inks_with_a_hard_edge(self):
        picture = self.draw(f"square.obj {SQUARE_ON} {BARE_PRINT} --edges none --paper white")
        inks = collections.Counter(tuple(level // 24 for level in picture.at(x, y))
                                   for x in (*range(35, 49), *range(52, 90)) for y in range(10, 90))
        self.assertGreater(sum(count for _, count in inks.most_common(4)), 0.97 * inks.total())
        self.assert_colours([picture.at(48, 10), picture.at(51, 90)], [picture.at(10, 90), picture.at(90, 10)], 14)
        self.assertLess(max(picture.at(25, 25)), 80)

    def test_borders_are_a_kind_of_line(self):
        self.assertEqual(self.ink("square.obj --page-scale 100mm"), 400)
        self.assertAlmostEqual(self.ink("square.obj --page-scale 100mm --edges colour"), 100 + 5 * math.pi, delta=4)


if __name__ == "__main__":
    unittest.main()
