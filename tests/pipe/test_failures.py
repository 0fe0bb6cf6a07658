"""Whatever goes wrong gives one message, a non-zero exit, no new file, and the old file as it was."""

import contextlib
import math
import os
import pty
import select
import signal
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

import hgs
import square
from hgs import NONE, Chunk
from square import BY_TAG
from support import LINES, PATIENCE, VIEW, Case

REST = f"{LINES} | bokashi | strips2png"
ENDLESS = "--turntable 10000000"


class Failure(Case):
    def setUp(self) -> None:
        super().setUp()
        self.write("old.png", "an old print")


class BadStreams(Failure):
    def refused_by_both(self, stream: bytes, pattern: str) -> None:
        self.write("in.hgs", stream)
        self.refused("hanga in.hgs -o old.png", f": in.hgs: .*{pattern}")
        self.refused(f"meshview in.hgs | {REST} -o new.png", f"^meshview: in.hgs: .*{pattern}")

    def test_cut(self) -> None:
        whole = square.stream()
        self.refused_by_both(whole[:-16], "cut short")  # after a whole frame
        self.refused_by_both(b"", "empty")
        for size in (3, 16, 24, 40, len(whole) - 100, len(whole) - 1):
            self.refused("strips2png -o old.png", f"cut short after {size} bytes", whole[:size])

    def test_corrupt(self) -> None:
        whole = square.stream()
        self.refused_by_both(whole.replace(b"speed", b"spied"), "wrong checksum")
        note = whole.index(b"note")
        places = {"header": 12, "checksum": note - 4, "tag": note, "length": note + 11, "padding": note + 17}
        for message, at in places.items():
            self.refused("hanga2json -o old.png", message, whole[:at] + bytes([whole[at] ^ 0x80]) + whole[at + 1 :])

    def test_foreign(self) -> None:
        self.refused_by_both(self.read("cube.obj"), "not a hanga stream")
        self.refused("gzip | faceid -o new.hgs", "packed with gzip.*gunzip it", square.stream())
        self.refused("faceid -o new.hgs", "version 2 is newer", square.stream().replace(b"\n\x01", b"\n\x02", 1))
        self.refused("model2mesh -o new.hgs", "stream already", square.stream())

    def test_wrong_structure(self) -> None:
        self.write("twice.hgs", square.stream() * 2)
        self.refused("hangainfo twice.hgs -o old.png", "follows the end")
        self.refused("hangainfo -o old.png", "inside a frame", square.stream(without="FEND"))
        self.refused("hangainfo -o old.png", "outside a frame", square.stream(without="FRAM"))
        packed = BY_TAG["note"].packed()
        for size in (4, 6, 2**27):
            wrong = Chunk("PACK", packed.payload[:8] + struct.pack("<Q", size) + packed.payload[16:])
            self.refused("hangainfo -o old.png", "stated size", hgs.encode([wrong, Chunk("DONE")]))
        self.refused("hangainfo -o old.png", "wrong tag", hgs.encode([packed.packed(), Chunk("DONE")]))

    def test_wrong_values_under_a_right_checksum(self) -> None:
        for tool, tag, field, value in [
            ("faceid", "VERT", "positions", math.nan),
            ("faceid", "MESH", "corners", 4),
            ("faceid", "MESH", "polygon", 300),
            ("faceid", "MESH", "part", 1),
            ("faceid", "PART", "object", 1),
            ("refimg", "EDGE", "ends_and_faces", 2),
            ("bokashi", "SETS", "object", 1),
            ("bokashi", "IMGS", "first_pixel", NONE),
            ("bokashi", "FACE", "run_face", 2),
            ("bokashi", "FACE", "run_start", 32),
            ("bokashi", "FACE", "row_offsets", 1000),
            ("bokashi", "FACE", "fragment_share", 9),
            ("edgetrace", "REFI", "run_edge", 4),
            ("linkstrokes", "SEGM", "edge", 4),
            ("strips2png", "STRK", "object", 1),
            ("strips2png", "STRK", "point_offsets", 6),
            ("strips2png", "COLR", "channels", 4),
        ]:
            with self.subTest(tag=tag, field=field):
                wrong = BY_TAG[tag].changed(**{field: BY_TAG[tag].values(field)[:-1] + [value]})
                self.refused(f"{tool} -o old.png", f"chunk {tag} .* invalid", square.stream(wrong))
        self.refused("faceid -o old.png", "1 rows where 2", square.stream(BY_TAG["MESH"].changed(part=[0])))

    def test_stored_failure_is_told_again(self) -> None:
        self.attempt("faceid > failed.hgs", square.stream()[:-16])
        self.refused("cat failed.hgs | strips2png -o old.png", "because faceid failed: .*cut short")


class BadSurroundings(Failure):
    def test_missing_file(self) -> None:
        self.refused("hanga missing.obj -o old.png", "missing.obj: cannot open")
        self.refused("hanga cube.obj missing.obj -o new.png", "missing.obj: cannot open")
        self.refused(f"model2mesh missing.obj | meshview | {REST} -o new.png", "missing.obj: cannot open")
        self.refused(f"hanga cube.obj {VIEW} -o missing/new.png", "missing/new.png: cannot write")

    @unittest.skipUnless(Path("/dev/full").is_char_device(), "needs /dev/full")
    def test_full_device(self) -> None:
        self.refused(f"hanga cube.obj {VIEW} {ENDLESS} --format y4m -o - > /dev/full", "No space left")
        self.refused(f"model2mesh cube.obj | meshview {VIEW} | {REST} > /dev/full", "No space left")
        for tool in ("faceid", "hangainfo", "hanga2json", "strips2svg", "hanga --help"):
            self.refused(f"{tool} > /dev/full", "No space left", square.stream())

    def test_file_size_limit(self) -> None:
        self.refused(f"ulimit -f 1; hanga cube.obj {VIEW} --format y4m -o old.png", "old.png: .*File too large")
        self.refused(f"ulimit -f 1; meshview | {REST} -o new%d.y4m", "new0.y4m: cannot write", square.stream())
        self.refused("ulimit -f 1; faceid -o old.png", "old.png: cannot write", square.stream())

    def test_bad_usage(self) -> None:
        for command, message in [
            ("hanga cube.obj", "no output"),
            ("hanga -o old.png", "no input"),
            ("hanga cube.obj -o new.pic", "cannot tell the format"),
            ("hanga cube.obj -o old.png --size 0x5", "--size"),
            ("hanga cube.obj -o old.png --turntable 3", "only one frame"),
            ("hanga cube.obj -o old.png --frames 5:6", "none of the frames"),
            ("hanga cube.obj -o new.svg --style ids", "no SVG"),
            ("faceid a.hgs b.hgs", "one input"),
        ]:
            self.refused(command, message, status=2)
        self.refused(
            "model2mesh cube.obj | meshview --fov wide | faceid -o new.hgs; exit ${PIPESTATUS[1]}", "--fov", status=2
        )

    def test_replacing_keeps_a_link_and_the_permissions(self) -> None:
        (self.folder / "old.png").chmod(0o600)
        (self.folder / "link.png").symlink_to("old.png")
        (self.folder / "ahead.png").symlink_to("new.png")
        self.output("buf2png -o link.png", square.stream())
        self.output("buf2png -o ahead.png", square.stream())
        self.assertEqual(self.read("old.png"), self.read("new.png"))
        self.assertEqual((self.folder / "old.png").stat().st_mode & 0o777, 0o600)
        self.assertEqual(self.files(), ["ahead.png", "cube.obj", "link.png", "new.png", "old.png"])

    def test_link_to_an_open_file_that_has_no_name(self) -> None:
        (self.folder / "link.png").symlink_to("/proc/self/fd/1")
        with tempfile.TemporaryFile() as file:
            self.start("buf2png -o link.png", stdout=file).communicate(square.stream(), PATIENCE)
            self.assertEqual(os.pread(file.fileno(), 4, 0), b"\x89PNG")


@unittest.skipUnless(Path("/proc/thread-self/children").exists(), "needs the lists of children in /proc")
class KilledStages(Failure):
    def running_stage(self, parent: "subprocess.Popen[bytes]", name: str) -> int:
        """Waits until the parent's strips2png has written something, and gives the id of one of its children."""
        while parent.poll() is None:
            with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # a source ends, and files close
                children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split()
                ids = {Path(f"/proc/{child}/comm").read_text().strip(): int(child) for child in children}
                for entry in Path(f"/proc/{ids['strips2png']}/fd").iterdir() if "strips2png" in ids else ():
                    if entry.readlink().parent == self.folder.resolve() and entry.stat().st_size:
                        return parent.pid if name == "hanga" else ids[name]
            with contextlib.suppress(subprocess.TimeoutExpired):
                parent.wait(0.02)
        self.fail("the pipe ended by itself")

    def kill(self, command: str, name: str) -> bytes:
        process = self.start(command)
        os.kill(self.running_stage(process, name), signal.SIGKILL)
        _, messages = process.communicate(timeout=PATIENCE)
        self.assertNotEqual(process.returncode, 0)
        self.assertEqual((self.files(), self.read("old.png")), (["cube.obj", "old.png"], b"an old print"))
        return messages

    def test_under_hanga(self) -> None:
        command = f"exec hanga cube.obj {VIEW} {ENDLESS} --format y4m -o old.png"
        for name in ("meshview", "edgetrace", "strips2png"):
            self.assert_one_message(self.kill(command, name), f"^hanga: {name} was killed by signal 9")
        self.assertEqual(self.kill(command, "hanga"), b"")

    def test_in_a_shell_pipe(self) -> None:
        # The shell's own report is put aside, and the stages keep their standard error.
        stages = f"model2mesh cube.obj | meshview {VIEW} {ENDLESS} | {REST} -o new.y4m".split("|")
        command = "exec 3>&2 2>/dev/null; " + "|".join(f"{stage} 2>&3" for stage in stages)
        self.assert_one_message(self.kill(command, "refimg"), "^edgetrace: .*stage before this one stopped")


class Terminals(Case):
    def setUp(self) -> None:
        super().setUp()
        self.screen, self.terminal = pty.openpty()
        self.addCleanup(os.close, self.screen)
        self.addCleanup(os.close, self.terminal)

    def test_binary_is_not_written_to_one(self) -> None:
        for command in ("model2mesh cube.obj", "faceid", "strips2png", f"hanga cube.obj {VIEW} -o - --format y4m"):
            process = self.start(command, stdout=self.terminal)
            self.assert_one_message(process.communicate(square.stream(), PATIENCE)[1], "binary data to a terminal")
            self.assertEqual(process.returncode, 2)
        self.assertEqual(select.select([self.screen], [], [], 0)[0], [])

    def test_input_is_not_awaited_from_one(self) -> None:
        for command in ("model2mesh", "faceid", "json2hanga"):
            process = self.start(command, stdin=self.terminal)
            self.assert_one_message(process.communicate(timeout=PATIENCE)[1], "no input")
            self.assertEqual(process.returncode, 2)

    def test_long_run_shows_progress_on_one(self) -> None:
        self.start(f"exec hanga cube.obj {VIEW} {ENDLESS} -o /dev/null --format y4m", stderr=self.terminal)
        shown = b""
        while b"\r" not in shown:
            self.assertTrue(select.select([self.screen], [], [], PATIENCE)[0], "no progress is shown")
            shown += os.read(self.screen, 1024)
        self.assertRegex(shown, rb"frame \d+ of 10000000")


if __name__ == "__main__":
    unittest.main()
