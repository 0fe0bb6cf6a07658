"""The documents agree with the tools, and their example stage works."""

import json
import re
import shlex
import shutil
import sys
import unittest

import hgs
import square
from pictures import svg_paths
from support import ROOT, VIEW, Case

SCRIPT = ROOT / "examples/stages/simplelink.py"
STAGE = shlex.join([sys.executable, str(SCRIPT)])
SPECIFICATION = (ROOT / "docs/stream.md").read_text(encoding="utf-8")
LETTERS = {"u8": "B", "u16": "H", "u32": "I", "f32": "f", "f64": "d", "text": "s"}


class Specification(Case):
    def test_tables_list_exactly_the_fields_that_the_tools_write(self) -> None:
        listed = set()
        tag = ""
        row = r"^\| (?:`(\w{4})` )?\| (`.*?`) \| (u8|u16|u32|f32|f64|text)(?:×(\d+))? \|"
        for new_tag, names, kind, columns in re.findall(row, SPECIFICATION, re.MULTILINE):
            tag = new_tag or tag
            listed |= {(tag, name, LETTERS[kind], int(columns or 1)) for name in re.findall(r"\w+", names)}

        self.write("square.hgs", square.stream(without="note wind"))
        whole = self.output(
            "meshscene square.hgs | meshview | faceid | refimg | edgetrace --keep | linkstrokes --keep | bokashi"
        )
        shutil.copy(ROOT / "examples/origami/simple-fold.cp", self.folder)
        paper = self.attempt(
            "oripa2mesh simple-fold.cp --folded 90 | foldpose --open-to 9 --pose-frames 2 | meshview --size 40x30 | faceid |"
            "meshshade --regions"
        ).stdout
        chunks = hgs.decode(whole) + hgs.decode(paper)
        self.write("bent.svg", '<svg><path stroke="#000" d="M0 0H9V9H0Z"/><path stroke="red" opacity=".5" d="M4 0V9"/></svg>')
        diagram = "meshview --size 40x30 --open-sheets | meshcreases | meshxray --regions"
        chunks += hgs.decode(self.output(f"oripa2mesh bent.svg --folded 50 | {diagram}"))
        chunks += hgs.decode(self.output("bezier2mesh", b"1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 0\n"))
        fur = "graftalplace --graftal fur@0 | meshview --size 40x30 | faceid | refimg | edgetrace | linkstrokes"
        chunks += hgs.decode(self.output(f"model2mesh cube.obj | {fur} | bokashi | graftaldraw"))
        carp = f"model2mesh {ROOT}/examples/models/carp.glb | meshpose --animation 0 --time 1 | meshareas"
        chunks += hgs.decode(self.output(carp))
        pen = "meshview --size 40x30 | meshfair | faceid | meshshadow --ground | meshhatch"
        chunks += hgs.decode(self.output(f"model2mesh cube.obj | {pen} | refimg | edgetrace --keep | linkstrokes --keep"))
        design = "meshview --size 40x30 | faceid | bokashi --inks 2 | cartouche --seal H 2>/dev/null"
        chunks += hgs.decode(self.output(f"model2mesh cube.obj | {design}"))
        self.write("keyed.scene", "[model a]\nfile = cube.obj\n[key a]\nframe = 1\nscale = 2\n")
        chunks += hgs.decode(self.output("meshscene keyed.scene"))
        chunks += hgs.decode(self.attempt("model2mesh missing.obj").stdout)
        written = {(c.tag, name, field.letter, field.columns) for c in chunks for name, field in c.fields().items()}
        self.assertEqual(listed, written)

    def test_json_example_is_what_the_tools_read_and_write(self) -> None:
        (example,) = re.findall(r"```json\n(.*?)```", SPECIFICATION, re.DOTALL)
        stream = self.output("json2hanga", example.encode())
        self.assertEqual([chunk.tag for chunk in hgs.decode(stream)], ["HIST", "PACK", "note", "DONE"])
        self.assertEqual(hgs.only(stream, "VERT").rows("positions"), [(0, 0, 0), (1, 0.5, 0)])
        again = self.output("hanga2json", stream)
        self.assertEqual(list(map(json.loads, again.splitlines())), list(map(json.loads, example.splitlines())))


class ExampleStage(Case):
    def test_page_shows_the_file(self) -> None:
        page = (ROOT / "docs/writing-a-stage.md").read_text(encoding="utf-8")
        self.assertEqual(re.findall(r"```python\n(.*?)```", page, re.DOTALL), [SCRIPT.read_text(encoding="utf-8")])

    def test_links_a_loop_and_copies_the_rest(self) -> None:
        stream = self.output(STAGE, square.stream())
        self.assertEqual(hgs.only(stream, "STRK").rows("points"), square.ON_SCREEN + square.ON_SCREEN[:1])
        self.assertEqual([chunk.values("command")[0] for chunk in hgs.decode(stream)[:2]], ["square.py", "simplelink"])
        self.assertEqual(
            [chunk for chunk in hgs.decode(stream) if chunk.tag not in ("HIST", "STRK")],
            [chunk for chunk in square.CHUNKS if chunk.tag not in ("HIST", "STRK", "LINE", "SEGM")],
        )

    def test_replaces_linkstrokes_in_a_pipe(self) -> None:
        segments = self.output(f"model2mesh cube.obj | meshview {VIEW} | faceid | refimg | edgetrace -z")
        pieces = []
        for stage in (STAGE, "linkstrokes"):
            paths = svg_paths(self.output(f"{stage} | bokashi | strips2svg --centre-lines", segments))
            pieces.append(sorted(sorted(piece) for path in paths for piece in zip(path, path[1:])))
        self.assertEqual(len(pieces[0]), 9)  # of a cube's twelve edges
        self.assertEqual(pieces[0], pieces[1])

    def test_hidden_lines_stay_hidden(self) -> None:
        segments = self.output(f"model2mesh cube.obj | meshview {VIEW} | faceid | refimg | edgetrace --hidden dashed")
        for stage in (STAGE, "linkstrokes"):
            strokes = hgs.only(self.output(stage, segments), "STRK")
            offsets, kinds = strokes.values("point_offsets"), strokes.values("kinds")
            hidden = [end - start - 1 for start, end in zip(offsets, offsets[1:]) if kinds[start] & 64]
            self.assertEqual(sum(hidden), 3, stage)

    def test_fails_as_the_other_stages_do(self) -> None:
        self.refused(f"{STAGE} | strips2png -o out.png", "^simplelink: .*edgetrace", square.stream(without="SEGM"))
        self.refused(f"{STAGE} | strips2png -o out.png", "^simplelink: .*cut", square.stream()[:-16])
        self.refused(f"model2mesh missing.obj | {STAGE} | strips2png -o out.png", "^model2mesh: missing.obj")


if __name__ == "__main__":
    unittest.main()
