""".scene files, and the joining of several inputs."""

import unittest

import hgs
import square
from hgs import NONE
from pictures import plain_png, read_png
from support import Case, obj_text

TRIANGLE = obj_text([[(1, 0, 0), (0, 2, 0), (0, 0, 3)]])
TREE = "o trunk\n" + TRIANGLE + "o crown\n" + obj_text([[(5, 0, 0), (6, 0, 0), (5, 1, 0)]])


def positions(stream: bytes) -> list[tuple[float, ...]]:
    return sorted(tuple(round(value, 9) for value in row) for row in hgs.only(stream, "VERT").rows("positions"))


def settings(stream: bytes) -> dict[tuple[str, str], str]:
    """By object name and key. Later ones win."""
    names = dict(enumerate(hgs.only(stream, "OBJS").values("name"))) | {NONE: ""}
    rows = zip(*map(hgs.only(stream, "SETS").values, ("object", "name", "value")))
    return {(names[number], key): value for number, key, value in rows}


class Scenes(Case):
    def scene(self, content: str) -> bytes:
        self.write("main.scene", content)
        return self.output("meshscene main.scene")

    def test_model_is_scaled_then_turned_about_x_y_z_then_moved(self) -> None:
        # Scaled: 2,0,0  0,2,0  0,0,-3. About x: 2,0,0  0,0,2  0,3,0. About y: 0,0,-2  2,0,0  0,3,0.
        self.write("a.obj", TRIANGLE)
        stream = self.scene("[model]\ntranslate = 10, 20, 30\nrotate = 90 90 0\nscale = 2,1,-1\nfile = a.obj\n")
        self.assertEqual(positions(stream), [(10, 20, 28), (10, 23, 30), (12, 20, 30)])
        self.assert_close(hgs.only(stream, "OBJS").values("up"), (1, 0, 0))

    def test_nested_scene_brings_its_paths_names_and_settings(self) -> None:
        self.write("parts/a.obj", TRIANGLE)
        self.write(
            "parts/pair.scene",
            "[scene]\nink = pine\nsize = 9x9\n[model a]\nfile = a.obj\ncentre = 1,0,0\n"
            "[model b]\nfile = a.obj\ntranslate = 0,0,1\nink = rust\n",
        )
        stream = self.scene("[model grove]\nfile = parts/pair.scene\nscale = 2\ncrease = 20\n")
        self.assertEqual(positions(stream), [(0, 0, 6), (0, 0, 8), (0, 4, 0), (0, 4, 2), (2, 0, 0), (2, 0, 2)])
        self.assertEqual(
            settings(stream),
            {
                ("grove/a", "ink"): "pine",
                ("grove/a", "centre"): "2,0,0",
                ("grove/a", "crease"): "20",
                ("grove/b", "ink"): "rust",
                ("grove/b", "crease"): "20",
            },
        )

    def test_object_sections_match_patterns(self) -> None:
        self.write("tree.obj", TREE)
        stream = self.scene(
            "[object */crown]\nink = pine\n[object oak]\nseed = 3\n[object elm/crown]\nink = #c04020 ; autumn\n"
            "[model oak]\nfile = tree.obj\n[model elm]\nfile = tree.obj\n[scene]\nx-mood = calm\n"
        )
        self.assertEqual(
            settings(stream),
            {
                ("oak/crown", "ink"): "pine",
                ("oak/crown", "seed"): "3",
                ("oak/trunk", "seed"): "3",
                ("elm/crown", "ink"): "#c04020",
                ("", "x-mood"): "calm",
            },
        )

    def test_object_beats_command_line_beats_scene(self) -> None:
        def line_count(scene: str, options: str) -> int:
            stream = self.output(f"meshview --size 8x8 | faceid | refimg {options}", self.scene(scene))
            return len(hgs.only(stream, "LINE").rows("origin"))

        scene = "[scene]\nedges = crease\ncrease = 100\n[model]\nfile = cube.obj\n"
        self.assertEqual(line_count(scene, ""), 0)
        self.assertEqual(line_count(scene, "--crease 80"), 12)
        self.assertEqual(line_count(scene + "crease = 100\n", "--crease 80"), 0)

    def test_lights(self) -> None:
        scene = "[model]\nfile = cube.obj\n"
        scene += "[light sun]\ndirection = 0,-1,0\n[light lamp]\nposition = 1,2,3\nstrength = 9\n"
        lights = hgs.only(self.scene(scene), "LITE")
        self.assertEqual(lights.rows("position"), [(0, 1, 0), (1, 2, 3)])
        self.assertEqual(
            list(map(lights.values, ("name", "strength", "is_distant"))), [["sun", "lamp"], [1, 9], [1, 0]]
        )

    def test_keyed_and_named_cameras(self) -> None:
        stream = self.scene(
            "[model]\nfile = cube.obj\n[camera plan]\neye = 0,9,1\northo = 4\n"
            "[camera end]\nframe = 4\neye = 8,0,10\nfov = 40\n[camera start]\nframe = 0\neye = 0,0,10\nfov = 10\n"
        )
        views = hgs.every(self.output("meshview", stream), "VIEW")
        self.assert_close([view.values("eye")[0] for view in views], [0, 2, 4, 6, 8])
        self.assert_close(views[2].values("fov"), [20])
        plan = hgs.only(self.output("meshview --camera plan", stream), "VIEW")
        self.assertEqual(plan.values("eye") + plan.values("ortho"), [0, 9, 1, 4])

    def test_png_pattern_travels_in_the_stream(self) -> None:
        self.write("square.hgs", square.stream(without="IMGS PIXL"))
        self.write("tiles/green.png", plain_png(2, 3, (10, 200, 30)))
        stream = self.scene("[model]\nfile = square.hgs\npattern = tiles/green.png\n")
        self.assertEqual(hgs.only(stream, "IMGS").values("size"), [2, 3])
        self.assertEqual(hgs.only(stream, "PIXL").rows("rgba"), [(10, 200, 30, 255)] * 6)

        (self.folder / "tiles/green.png").unlink()
        plain = "--paper '#ffffff' --ink '#ffffff' --shading flat --fibre 0 --noise 0 --wood-grain 0"
        picture = self.output(
            f"meshview --size 32x24 --eye 0,0,6 --ortho 3 | faceid | bokashi {plain} | buf2png", stream
        )
        self.assert_close(read_png(picture).at(14, 10), (10, 200, 30), 2)

    def test_stream_cannot_make_a_stage_open_a_file(self) -> None:
        self.write("green.png", plain_png(1, 1, (0, 255, 0)))
        setting = square.BY_TAG["SETS"].changed(object=[0], name=["pattern"], value=["green.png"])
        self.refused("bokashi -o out.hgs", "does not carry the image", square.stream(setting))

    def test_inputs_join_in_order(self) -> None:
        self.write("square.hgs", square.stream())
        self.write("look.scene", "[object cube]\nink = rust\n")
        stream = self.output("meshscene look.scene cube.obj square.hgs")
        self.assertEqual(hgs.only(stream, "MESH").values("polygon")[-3:], [5, 305, 305])
        self.assertEqual(hgs.only(stream, "EDGE").rows("ends_and_faces")[-1], (10, 11, 13, NONE))
        self.assertEqual(
            settings(stream), {("cube", "ink"): "rust", ("square", "x-season"): "spring", ("", "size"): "32x24"}
        )

    def test_stream_without_an_edge_graph_gets_one(self) -> None:
        self.write("square.hgs", square.stream(without="EDGE"))
        edges = hgs.only(self.output("meshscene square.hgs"), "EDGE")
        self.assertCountEqual([row[3] == NONE for row in edges.rows("ends_and_faces")], [True] * 4 + [False])

    def test_saved_in_other_ways(self) -> None:
        self.write("松 tree.obj", TRIANGLE)
        note = "long " * 60 + "note"
        content = f'# {note}\r\n[ Model 松 ]\r\n  File = "松 tree.obj"\r\n'
        content += f"\tLink_Angle\xa0=5 # sharp\r\nx-note = {note}\t; why"
        for encoding in ("utf-8-sig", "utf-16"):
            stream = self.output("meshscene", content.encode(encoding))
            self.assertEqual(settings(stream), {("松", "link-angle"): "5", ("松", "x-note"): note})

    def test_faults_are_told_with_their_line(self) -> None:
        for content, message in [
            ("ink = rust\n", "1: .*outside any section"),
            ("[scene]\n\nnonsense\n", "3: this is not"),
            ("; note\n[modle]\n", "2: unknown section"),
            ("[scene]\ncreese = 3\n", "2: .*did you mean crease"),
            ("[scene]\ncrease = 500\n", "2: .*out of range"),
            ("[scene]\neye = 1,2,3\n", r"2: .*\[camera\]"),
            ("[scene]\npattern = missing.png\n", "2: .*missing.png"),
            ("[model]\nscale = 0\n", "2: .*scale of 0"),
            ("\n[model]\n", "2: .*file ="),
            ("[model]\nfile = missing.obj\n", "1: missing.obj: cannot open"),
            ("[model]\nfile = bad.scene\n", "1: .*places itself"),
            ("[model]\nfile = cube.obj\nscale = 1e30\ntranslate = 1e30,0,0\n", "1: .*beyond 1e30"),
            ("[light]\nstrength = 2\n", "1: .*position"),
            ("[camera]\neye = 0,0,0\n", "1: .*eye is at the target"),
            ("[object pine]\nink = rust\n", "1: no object is named 'pine'"),
        ]:
            with self.subTest(content):
                self.write("bad.scene", content)
                self.refused("meshscene bad.scene -o out.hgs", f"^meshscene: bad.scene:{message}")

    def test_an_input_and_a_style_in_a_scene_do_what_they_do_on_the_command_line(self) -> None:
        self.write("deep/main.scene", "[input]\nfile = ../cube.obj\n[scene]\nstyle = lines\nstroke-width = 40\n")
        view = "--size 64x48 -o - --format pam"
        wide = self.output(f"hanga cube.obj --style lines --stroke-width 40 {view}")
        self.assertTrue(wide.startswith(b"P7\nWIDTH 64\nHEIGHT 48\nDEPTH 3\nMAXVAL 255\nTUPLTYPE RGB\nENDHDR\n"))
        self.assertEqual(self.output(f"hanga deep/main.scene {view}"), wide)
        self.assertNotEqual(self.output(f"hanga cube.obj --style lines {view}"), wide)
        self.assertEqual(
            self.output(f"hanga deep/main.scene --style flat {view}"),
            self.output(f"hanga cube.obj --style flat {view}"),
        )
        self.write("bad.scene", "[scene]\nstyle = lnes\n")
        self.refused("hanga cube.obj bad.scene -o out.png", "bad.scene:2: style: .*lines")

    def test_fault_in_a_model_is_told_once(self) -> None:
        self.write("bad.obj", "v 0 0 0\nv 1 one 0\n")
        self.write("main.scene", "[model]\nfile = bad.obj\n")
        self.refused("hanga main.scene -o out.png", "bad.obj:2: 'one'")


if __name__ == "__main__":
    unittest.main()
