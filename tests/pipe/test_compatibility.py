"""What was stored or scripted with an earlier release still works. See tests/kept/README.md."""

import configparser
import json
import re
import shlex
import shutil
import unittest

import hgs
from pictures import read_png
from sheets import svg_regions
from support import BUILD, ROOT, Case

KEPT = ROOT / "tests/kept"
SCENE_TAGS = "OBJS MATL PART VERT MESH EDGE LITE CAMS SETS IMGS PIXL PTCH PAPR LAYR PLNT GRAF".split()


def first(stream: bytes, tag: str) -> hgs.Chunk:
    return hgs.every(stream, tag)[0]


def as_first_drawn(stream: bytes) -> dict[str, hgs.Chunk]:
    """The scene's chunks that hold at the first frame."""
    chunks = [chunk.unpacked() for chunk in hgs.decode(stream)]
    end = next((i for i, chunk in enumerate(chunks) if chunk.tag == "FRAM"), len(chunks))
    return {chunk.tag: chunk for chunk in chunks[:end]}


class Coverage(unittest.TestCase):
    def test_every_chunk_and_field_of_the_specification_is_kept(self) -> None:
        chunks = [chunk for path in KEPT.glob("*/*.hgs") for chunk in hgs.decode(path.read_bytes())]
        self.assertIn("PACK", {chunk.tag for chunk in chunks})
        kept = {(chunk.tag, name) for chunk in map(hgs.Chunk.unpacked, chunks) for name in ["", *chunk.fields()]}

        rows = re.findall(
            r"^\| (?:`([A-Z]{4})` )?\|(.*?)\| (?:[uf]\d|text|\|)", (ROOT / "docs/stream.md").read_text("utf-8"), re.M
        )
        self.assertGreater(len(rows), 100)
        tag = ""
        for new_tag, names in rows:
            tag = new_tag or tag
            self.assertLessEqual({(tag, name) for name in ["", *re.findall(r"`(\w+)`", names)]}, kept)


class Options(Case):
    def test_every_option(self) -> None:
        """A tool checks each option as it reads it, up to --version."""
        lines = [line for path in KEPT.glob("*/options.txt") for line in path.read_text("utf-8").splitlines()[1:]]
        self.assertGreater(len(lines), 40)
        for line in lines:
            tool = shlex.split(line)[0]
            if tool != "hangaview" or (BUILD / tool).exists():
                self.assertIn(tool.encode(), self.output(f"{line} --version"))
        self.refused("faceid --no-such-option --version", "unknown option", status=2)


class SecondRelease(Case):
    def test_streams_and_scenes_draw_their_pictures(self) -> None:
        both = [f"{stem}.{kind}" for stem in ("leg", "pen", "seal", "isle") for kind in ("hgs", "scene")]
        for name in ("hedge.hgs", "pleat.hgs", *both):
            last = "--frames 2" if name.startswith("isle") else ""
            found = read_png(self.output(f"hanga {KEPT}/0.2.0/{name} {last} -o -")).block_means(8)
            kept = read_png((KEPT / "0.2.0" / name).with_suffix(".png").read_bytes()).block_means(8)
            self.assertLess(max(abs(a - b) for a, b in zip(found, kept, strict=True)), 12, name)


class FirstRelease(Case):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(KEPT / "0.1.0", self.folder, dirs_exist_ok=True)
        self.output("chmod -R u+w .")
        self.garden = self.read("garden.hgs")

    def posed(self, command: str) -> bytes:
        """foldpose tells of the strain."""
        result = self.attempt(command)
        self.assertEqual((result.returncode, re.sub(rb"foldpose: largest .*\n", b"", result.stderr)), (0, b""))
        return result.stdout

    def assert_is_the_garden(self, picture: bytes) -> None:
        """Its grain may change, but not what is where."""
        found, kept = (read_png(data).block_means(8) for data in (picture, self.read("garden.png")))
        self.assertLess(max(abs(a - b) for a, b in zip(found, kept, strict=True)), 12)

    def assert_holds(self, stream: bytes, tags: list[str]) -> None:
        """It has the stored stream's values, and perhaps more fields."""
        found, kept = as_first_drawn(stream), as_first_drawn(self.garden)
        for tag in tags:
            for name, field in kept[tag].fields().items():
                with self.subTest(tag=tag, field=name):
                    if field.letter in "fd":
                        self.assert_close(found[tag].values(name), field.values, 1e-6)
                    else:
                        self.assertEqual(found[tag].values(name), field.values)

    def test_stream_is_carried_whole(self) -> None:
        self.assertEqual(self.output("hanga2json garden.hgs | json2hanga"), self.garden)
        self.assert_holds(self.output("meshview garden.hgs"), [*SCENE_TAGS, "SWEP"])

    def test_stored_drawing_goes_to_each_sink(self) -> None:
        self.output("strips2png garden.hgs -o %d.png")
        self.assert_is_the_garden(self.read("0.png"))
        self.assertRaises(AssertionError, self.assert_is_the_garden, self.read("1.png"))

        self.output("strips2svg garden.hgs -o %d.svg")
        self.assertEqual(len(svg_regions(self.read("0.svg"))), len(first(self.garden, "FILL").values("polygon")))
        self.assertEqual(len(json.loads(self.output("mesh2fold garden.hgs"))["faceOrders"]), 3)

    def test_each_stage_goes_on_from_the_stored_chunks(self) -> None:
        stages = ["faceid", "refimg", "edgetrace", "linkstrokes", "bokashi", "graftaldraw"]
        for start in range(len(stages) - 1):
            with self.subTest(stages[start]):
                self.output(f"<garden.hgs {' | '.join(stages[start:])} | strips2png -o %d.png")
                self.assert_is_the_garden(self.read("0.png"))

    def test_failed_stream_tells_its_cause(self) -> None:
        self.refused("faceid failed.hgs -o out.hgs", "model2mesh.*missing.obj")

    def test_newer_files_are_refused_by_their_version(self) -> None:
        self.write("newer.hgs", self.garden[:8] + b"\x02" + self.garden[9:])
        self.refused("hanga newer.hgs -o out.png", "newer.hgs: .*version 2.*newer")
        self.write("library/library.xml", self.read("library/library.xml").replace(b'version="1"', b'version="2"'))
        self.refused("hanga block.obj --graftal-library library --graftal reed -o out.png", "library.xml.*version")

    def test_scene(self) -> None:
        self.assert_is_the_garden(self.posed("hanga garden.scene --frames 0 -o -"))
        self.assert_holds(self.output("meshscene garden.scene"), ["OBJS", "MATL", "LITE", "CAMS", "PAPR", "LAYR"])

    def test_every_key_of_a_scene(self) -> None:
        scene = configparser.ConfigParser(interpolation=None)
        scene.read_string(self.read("keys.scene").decode())
        settings = hgs.only(self.output("meshscene keys.scene"), "SETS")
        found = set(zip(*map(settings.values, ("object", "name"))))
        self.assertLessEqual({(1, key) for key in scene["object bed/top"]}, found)
        for_hanga = {"style", "strokes", "graftal-library"}
        self.assertLessEqual({(hgs.NONE, key) for key in set(scene["scene"]) - for_hanga}, found)

    def test_library_as_it_is_and_saved_again(self) -> None:
        self.output("graftallib --from-library library -o copy")
        for library in ("library", "copy"):
            placed = self.output(f"meshscene garden.scene | graftalplace --graftal-library {library}")
            self.assert_holds(placed, ["PLNT"])
            self.assertEqual(as_first_drawn(placed)["PLNT"].values("name"), ["flame", "thorn"])

        placed = self.output("model2mesh cube.obj | graftalplace --graftal-library library --graftal reed@0,wedge@1")
        self.assertEqual(as_first_drawn(placed)["PLNT"].values("tint"), [0, 2])


if __name__ == "__main__":
    unittest.main()
