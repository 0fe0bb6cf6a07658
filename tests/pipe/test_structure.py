"""The source is laid out as docs/architecture.md says."""

import collections
import graphlib
import re
import shutil
import unittest

import hgs
import square
from support import BUILD, ROOT, Case

PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
SOURCES = {
    str(path.relative_to(ROOT)).removeprefix("libcommon/"): path.read_text(encoding="utf-8")
    for top in ("libcommon", "formats", "stages", "viewer", "libhanga", "tools")
    for path in (ROOT / top).rglob("*.[ch]")
}
INCLUDES = {name: re.findall(r'^#include "(\w+/.*)"', text, re.MULTILINE) for name, text in SOURCES.items()}
STAGES = sorted(path.stem for path in (ROOT / "stages").glob("*.c"))


class Source(unittest.TestCase):
    def test_includes_point_the_way_that_the_page_says(self):
        table = re.search(r"\| in `libcommon/` \|.*?\n\n", PAGE, re.DOTALL)[0]
        subjects = re.findall(r"^\| `(\w+)/` \|", table, re.MULTILINE)
        self.assertEqual(sorted(subjects), sorted(path.name for path in (ROOT / "libcommon").glob("*/")))
        layers = ["shaders", *subjects, "formats", "stages", "viewer/edit", "viewer/live", "viewer/window"]
        layers += ["hanga", "libhanga", "tools"]

        def layer_of(name):
            return next(i for i, layer in enumerate(layers) if name.startswith(f"{layer}/"))

        self.assertGreater(len(INCLUDES), 400)
        for name, headers in INCLUDES.items():
            for header in headers:
                self.assertLessEqual(layer_of(header), layer_of(name), f"{name} includes {header}")

    def test_files_of_the_viewer_use_each_other_in_no_circle(self):
        uses = collections.defaultdict(set)
        for name, headers in INCLUDES.items():
            if name.startswith("viewer/"):
                uses[name[:-2]] |= {header[:-2] for header in headers} - {name[:-2]}
        self.assertIn("viewer/window/canvas", graphlib.TopologicalSorter(uses).static_order())

    def test_each_struct_has_one_definition(self):
        names = re.findall(r"^struct (hg_\w+) \{", "\n".join(SOURCES.values()), re.MULTILINE)
        self.assertGreater(len(names), 300)
        self.assertEqual([name for name, count in collections.Counter(names).items() if count > 1], [])

    def test_each_function_has_one_definition(self):
        """The linker would take whichever archive came first. Each back end has its own, on purpose."""
        pattern = r"^(?!static|HG_INLINE)\w[\w *]*?\b(hg_(?!gl_)\w+)\([^;{]*\)\n\{"
        names = re.findall(pattern, "\n".join(SOURCES.values()), re.MULTILINE)
        self.assertGreater(len(names), 1000)
        self.assertEqual([name for name, count in collections.Counter(names).items() if count > 1], [])

    def test_no_code_compares_the_name_of_a_style(self):
        styles = "|".join(re.findall(r'STYLE\("(\w+)"', SOURCES["stages/planner/styles.c"]))
        self.assertIn("ukiyoe", styles)
        for name, text in SOURCES.items():
            if name.startswith(("stages/planner/", "viewer/", "tools/", "formats/scene/")):
                self.assertEqual(re.findall(rf'(?:cmp0?|equal)\(.*"(?:{styles})"', text), [], name)

    def test_the_page_names_only_files_that_exist(self):
        paths = re.findall(r"`((?:\w+/)+\w+\.(?:[ch]|glsl|awk|am))`", PAGE)
        self.assertGreater(len(paths), 40)
        missing = {path for path in paths if not (ROOT / path).exists() and path not in SOURCES}
        self.assertEqual(missing, {"stages/fade.c"})


class Stages(Case):
    def test_each_is_a_program_with_a_page(self):
        self.assertGreater(len(STAGES), 20)
        for stage in STAGES:
            with self.subTest(stage):
                self.assertTrue((ROOT / f"tools/{stage}.1.md").is_file())
                self.assertIn(f"`{stage}`", PAGE)
                self.assertTrue(self.output(f"{stage} --help").startswith(f"usage: {stage} ".encode()))

    def test_the_page_shows_a_stage_that_works(self):
        self.assertEqual(re.findall(r"```c\n(.*?)```", PAGE, re.DOTALL), [(ROOT / "tests/pipe/fade.c").read_text()])
        faded = hgs.only(self.output(f"{BUILD}/tests/pipe/fade --fade 0.25", square.stream()), "COLR")
        self.assert_close(faded.values("pixels")[:3], [0.75 * level + 0.25 * 255 for level in square.GROUND], 0.5)

    def test_a_new_pose_is_not_prepared_for(self):
        vertices, frame = square.BY_TAG["VERT"], [square.BY_TAG[tag] for tag in ("FRAM", "VIEW", "FEND")]

        def posed(x):
            return vertices.changed(positions=[x, *vertices.values("positions")[1:]])

        chunks = [*square.SCENE, posed(5), *frame, *frame, posed(6), *frame, square.BY_TAG["MESH"], posed(7), *frame]
        chunks += [square.BY_TAG["MESH"].changed(polygon=[0, 1]), *frame, hgs.Chunk("DONE")]
        calls = self.attempt(f"{BUILD}/tests/pipe/callbacks", hgs.encode(chunks)).stderr.decode().split()
        self.assertEqual(" ".join(calls), "prepare pose@5 frame frame pose@6 frame pose@7 frame prepare pose@7 frame")

    @unittest.skipUnless(shutil.which("readelf"), "needs binutils")
    def test_the_front_end_loads_none_of_their_libraries(self):
        heavy = rb"lib(?:png|expat|jansson|assimp|stdc\+\+|EGL)"
        self.assertRegex(self.output(f"readelf -d {BUILD}/oripa2mesh"), heavy)
        self.assertNotRegex(self.output(f"readelf -d {BUILD}/hanga"), heavy)


if __name__ == "__main__":
    unittest.main()
