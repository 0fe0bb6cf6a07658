"""The properties that docs/stream.md promises of every stream and stage."""

import math
import select
import shlex
import struct
import unittest

import hgs
import square
from hgs import Chunk, f32, f64, make, text, u8, u32
from pictures import read_png
from square import BY_TAG
from support import LINES, PATIENCE, ROOT, VIEW, Case

FILTERS = ["meshround", "meshview", "faceid", "refimg", "edgetrace", "linkstrokes", "bokashi"]
DONE = Chunk("DONE")


def frame_tags(stream: bytes) -> set[str]:
    return {chunk.tag for chunk in hgs.frames(stream)[0]} - {"FRAM", "VIEW", "wind"}


class Json(Case):
    def test_round_trip_gives_the_same_bytes(self) -> None:
        speed = BY_TAG["wind"].payload
        odd = [
            make("nums", wide=f64(math.nan, -math.inf), fine=f64(-0.0, 5e-324, 0.1, 1.7976931348623157e308)),
            make("nums", narrow=f32(0.1, -0.0, 1e-45, 3.4028234e38), whole=u32(0, hgs.NONE), none=u32(columns=7)),
            Chunk("snan", speed[:32] + struct.pack("<II", 0x7FA00001, 0)),
            make("text", good=text("", 'q"\\\n\x7f', "版画🗻"), bad=text("\udcff"), none=text()),
            make("many", pixels=u8(*bytes(2**18 + 1))),
            Chunk("same", speed + speed),
            Chunk("name", b"\xff" + speed[1:]),
            Chunk("pads", speed[:-1] + b"\x01"),
            Chunk("type", speed[:20] + b"q" + speed[21:]),
            *(Chunk("raw0", bytes(range(250, 250 + size))) for size in range(4)),
            BY_TAG["FACE"].packed(0),
            BY_TAG["note"].packed(),
            Chunk("void").packed(),
            DONE.packed(),
        ]
        made = self.output("faceid | bokashi -z", square.stream())
        for stream in (square.stream(), made, hgs.encode(odd), hgs.encode([DONE])):
            self.assertEqual(self.output("hanga2json | json2hanga", stream), stream)

    def test_saved_in_other_ways(self) -> None:
        lines = '{"hanga_stream": 1.0}\n'
        lines += '{"tag": "name", "fields": {"a": {"type": "text", "columns": 1.0, "values": ["é\xa0"]}}}\n'
        lines += '{"tag": "DONE"}'
        expected = hgs.encode([make("name", a=text("é\xa0")), DONE])
        self.write("wide.json", lines.encode("utf-16"))
        self.assertEqual(self.output("json2hanga wide.json"), expected)
        for line_end in ("\r", "\r\n\r\n"):
            self.assertEqual(self.output("json2hanga", lines.replace("\n", line_end).encode("utf-8-sig")), expected)
        self.refused("json2hanga", "standard input: is .*UTF-16.*name the file", lines.encode("utf-16"))
        self.refused("gzip | json2hanga", "standard input: is packed with gzip", lines.encode())

    def test_faults_are_told_with_their_line(self) -> None:
        def line(field: str) -> str:
            return f'{{"tag": "wind", "fields": {{"speed": {field}}}}}'

        for wrong, message in [
            ("{", "not JSON"),
            ('{"tag": "long!"}', "four letters"),
            ('{"tag": "FEND"}', "outside a frame"),
            ('{"tag": "note", "base64": "*"}', "base64"),
            ('{"tag": "wind", "feilds": {}}', "feilds"),
            (line('{"type": "u8", "colums": 2, "values": [1, 2]}'), "colums"),
            (line('{"type": "u8", "values": [256]}'), "does not fit"),
            (line('{"type": "u32", "values": [1.5]}'), "does not fit"),
            (line('{"type": "f64", "columns": 2, "values": [1]}'), "rows of 2"),
            (line('{"type": "text", "base64": "aGk="}'), "zero byte"),
        ]:
            with self.subTest(wrong):
                lines = f'{{"hanga_stream": 1}}\n{wrong}\n{{"tag": "DONE"}}\n'
                self.refused("json2hanga -o out.hgs", f"standard input:2: .*{message}", lines.encode())
        self.refused("json2hanga -o out.hgs", "cut short", b'{"hanga_stream": 1}\n')

    def test_line_after_the_end_fails_the_next_stage(self) -> None:
        lines = b'{"hanga_stream": 1}\n{"tag": "DONE"}\n{"tag": "note"}\n'
        self.refused("json2hanga | hangainfo -o out.txt", "^json2hanga: standard input:3: ", lines)

    def test_failure_crosses_the_json_form(self) -> None:
        self.refused(
            "model2mesh missing.obj | hanga2json | json2hanga | meshview -o out.hgs", "^model2mesh: missing.obj"
        )


class Stages(Case):
    def test_unknown_chunks_and_fields_pass_untouched(self) -> None:
        grown = [Chunk(tag, BY_TAG["wind"].payload + BY_TAG[tag].payload) for tag in ("MESH", "VIEW")]
        late = Chunk("late", b"\xff" * 13)
        stream = hgs.encode([*hgs.decode(square.stream(*grown))[:-1], late, late, DONE])
        watched = ("MESH", "note", "FRAM", "VIEW", "wind", "FEND", "late", "DONE")
        after = self.output(" | ".join(FILTERS), stream)
        self.assertEqual(*([chunk for chunk in hgs.decode(s) if chunk.tag in watched] for s in (after, stream)))

    def test_history_has_only_what_changes_the_result(self) -> None:
        self.output("faceid --threads 2 -z | refimg --crease 30 -o out.hgs", square.stream())
        commands = [chunk.values("command") for chunk in hgs.decode(self.read("out.hgs"))[:3]]
        self.assertEqual(commands, [["square.py", "--by=hand"], ["faceid"], ["refimg", "--crease=30"]])

    def test_what_is_kept_and_dropped(self) -> None:
        everything = {"FACE", "LINE", "REFI", "SEGM", "STRK", "COLR"}
        for command, dropped in [
            ("meshview", set[str]()),
            ("meshview --size 16x16", everything),
            ("refimg", {"SEGM"}),
            ("edgetrace", {"REFI"}),
            ("edgetrace --keep", set[str]()),
            ("linkstrokes", {"LINE", "SEGM"}),
            ("linkstrokes --keep --drop LINE", {"LINE"}),
            ("bokashi --drop FACE,STRK", {"FACE", "STRK"}),
        ]:
            stream = self.output(command, square.stream(BY_TAG["COLR"]))
            self.assertEqual(frame_tags(stream), everything.difference(dropped), command)

    def test_packing_changes_only_the_size(self) -> None:
        plain, packed = (self.output(command, square.stream()) for command in ("faceid", "faceid -z"))
        self.assertEqual([chunk.unpacked() for chunk in hgs.decode(packed)], hgs.decode(plain))
        self.assertLess(len(packed), len(plain) - 2000)  # the colour image alone is 2304 bytes of one colour

    def test_each_frame_leaves_before_the_next_comes(self) -> None:
        chunks = hgs.decode(square.stream())
        process = self.start(" | ".join([*FILTERS, "hanga2json", "json2hanga", "strips2png"]))
        assert process.stdin and process.stdout
        pictures = b""
        for count, piece in enumerate([hgs.encode(chunks[:-1]), hgs.encode(chunks[len(square.SCENE) : -1])[16:]], 1):
            process.stdin.write(piece)
            while pictures.count(b"IEND\xae\x42\x60\x82") < count:
                self.assertTrue(select.select([process.stdout], [], [], PATIENCE)[0], "a stage holds the frame back")
                more = process.stdout.read(1 << 16)
                self.assertTrue(more)
                pictures += more
        self.assertEqual(process.communicate(DONE.encode(), PATIENCE), (b"", b""))
        self.assertEqual(process.returncode, 0)

    def test_frame_alone_is_the_frame_of_the_run_at_any_thread_count(self) -> None:
        mesh = self.output("model2mesh cube.obj")

        def run(frames: str, threads: int) -> tuple[list[list[Chunk]], bytes]:
            view = f"meshview {VIEW} --size 200x150 --turntable 7 --frames {frames}"
            lines = "refimg | edgetrace --keep | linkstrokes --keep"
            stream = self.output(f"{view} | faceid --threads {threads} | {lines} | bokashi --threads {threads}", mesh)
            self.output(f"strips2png --threads {threads} -o {threads}-%d.png", stream)
            return hgs.frames(stream), self.read(f"{threads}-3.png")

        whole, picture = run("0:4", 2)
        self.assertNotEqual(picture, self.read("2-2.png"))
        for threads in (1, 5):
            self.assertEqual(run("3:3", threads), ([whole[3]], picture))

    def test_new_positions_hold_from_the_next_frame(self) -> None:
        moved = BY_TAG["VERT"].changed(positions=[v for x, y, z in square.CORNERS for v in (x + 0.5, y, z)])
        frames = [[BY_TAG["FRAM"].changed(number=[n], count=[3]), BY_TAG["VIEW"], Chunk("FEND")] for n in range(3)]
        stream = hgs.encode([*square.SCENE, *frames[0], moved, *frames[1], *frames[2], DONE])
        self.output("meshview | faceid | buf2png --buffer ids -o %d.png", stream)
        self.assertEqual([read_png(self.read(f"{n}.png")).ids()[12].index(300) for n in range(3)], [8, 12, 12])

    def test_edges_may_come_in_any_order(self) -> None:
        chunks = hgs.decode(self.output(f"model2mesh {ROOT}/examples/models/skiff.obj"))
        (at,) = (i for i, chunk in enumerate(chunks) if chunk.tag == "EDGE")
        rows, flags = chunks[at].rows("ends_and_faces"), chunks[at].values("flags")
        backward = chunks[at].changed(ends_and_faces=[value for row in rows[::-1] for value in row], flags=flags[::-1])
        for style in ("ukiyoe", "toon", "graftal"):
            draw = f"hanga - --style {style} --round always --size 160x120 -o -"
            sorted_one, other = (
                self.attempt(draw, hgs.encode([*chunks[:at], edges, *chunks[at + 1 :]]))
                for edges in (chunks[at], backward)
            )
            self.assertEqual((other.returncode, other.stdout), (0, sorted_one.stdout), style)

    def test_stages_may_come_in_another_order(self) -> None:
        view = self.output(f"model2mesh cube.obj | meshview {VIEW}")
        usual = self.output(f"{LINES} | bokashi | strips2png", view)
        self.assertEqual(self.output("faceid | bokashi | refimg | edgetrace | linkstrokes | strips2png", view), usual)
        self.assertEqual(
            self.output("faceid | refimg | bokashi | faceid | edgetrace | linkstrokes | strips2png", view), usual
        )

    def test_missing_input_names_its_tool(self) -> None:
        for tool, without, maker in [
            ("meshview", "MESH EDGE", "model2mesh"),
            ("faceid", "FRAM VIEW FEND", "meshview"),
            ("faceid", "VIEW", "meshview"),
            ("refimg", "EDGE", "model2mesh"),
            ("refimg", "FACE", "faceid"),
            ("edgetrace", "LINE", "refimg"),
            ("edgetrace --no-exact", "REFI", "refimg"),
            ("linkstrokes", "SEGM", "edgetrace"),
            ("bokashi", "FACE", "faceid"),
            ("strips2png", "STRK", "linkstrokes"),
            ("strips2svg", "STRK", "linkstrokes"),
            ("buf2png --buffer colour", "COLR", "bokashi"),
        ]:
            with self.subTest(tool=tool, without=without):
                self.refused(f"{tool} -o /dev/null", f"has no .*{maker}", square.stream(without=without))


class Explain(Case):
    def test_pipe_writes_the_same_bytes(self) -> None:
        model = '-it\'s a "$cube" *.obj'
        self.write(model, self.read("cube.obj"))
        outputs = {"a 'b'; c.png": "--ink 'ochre 40%'", "-`d`.svg": "--style lines", "e\\.y4m": "--style ids"}
        for name, options in outputs.items():
            with self.subTest(options):
                command = f"{VIEW} {options} -o {shlex.quote(name)} -- {shlex.quote(model)}"
                pipe = self.output(f"hanga --explain {command}").decode()
                self.assertNotIn(name, self.files())
                self.output(pipe)
                explained = self.read(name)
                (self.folder / name).unlink()
                self.output(f"hanga {command}")
                self.assertEqual(self.read(name), explained)

    def test_option_goes_to_the_stage_that_takes_it(self) -> None:
        pipe = self.output("hanga cube.obj -o out.png --crease 12 --link-depth=1 --explain").decode()
        stages = {words[0]: words[1:] for words in map(shlex.split, pipe.split("|"))}
        self.assertEqual([name for name, words in stages.items() if "--crease=12" in words], ["refimg"])
        self.assertEqual([name for name, words in stages.items() if "--link-depth=1" in words], ["linkstrokes"])


if __name__ == "__main__":
    unittest.main()
