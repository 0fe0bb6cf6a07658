"""Runs the built tools. They are in the current folder, or in the one that HANGA_BUILD names."""

import os
import re
import signal
import subprocess
import tempfile
import unittest
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from pictures import Vector

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("HANGA_BUILD", ".")).resolve()
ENVIRONMENT = os.environ | {"PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C"}
# So on a machine with a GPU too, --backend gl is llvmpipe.
ENVIRONMENT |= {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
# The leak checker of GCC 12 can crash on the thread-local storage of a library that is loaded late, as Mesa is.
ENVIRONMENT["ASAN_OPTIONS"] = os.environ.get("ASAN_OPTIONS", "") + ":intercept_tls_get_addr=0"
PATIENCE = 120  # seconds after which a tool counts as hung

CUBE_CORNERS = [(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)]
CUBE_FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
CUBE: list[list[Vector]] = [[CUBE_CORNERS[corner] for corner in face] for face in CUBE_FACES]
VIEW = "--size 64x48 --eye 4,3,6 --target 0,0,0 --fov 30"
RELEASED_LOOK = "--shading linear --backdrop sunset --inks none --stroke-pressure 0"  # what a bare pipe prints
LINES = "faceid | refimg | edgetrace | linkstrokes"

Result = subprocess.CompletedProcess[bytes]


def obj_text(polygons: Iterable[Sequence[Vector]]) -> str:
    """An OBJ file in which no two polygons share a vertex number."""
    text = ""
    for corners in polygons:
        text += "".join(f"v {x} {y} {z}\n" for x, y, z in corners)
        text += "f " + " ".join(map(str, range(-len(corners), 0))) + "\n"
    return text


def stop(process: "subprocess.Popen[bytes]") -> None:
    """Ends a command that is still running, with all its stages."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)


def without_progress(messages: bytes) -> str:
    """Whether a long step reports on its way depends on the machine."""
    return re.sub(r"(?m)^\w+: warning: still .* after \d+ s.*\n", "", messages.decode(errors="replace"))


class Case(unittest.TestCase):
    """Each test has a folder of its own, with cube.obj in it."""

    def setUp(self) -> None:
        self.assertTrue((BUILD / "hanga").is_file(), "run this in the build folder, or set HANGA_BUILD")
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        vertices = "".join(f"v {x} {y} {z}\n" for x, y, z in CUBE_CORNERS)
        self.write("cube.obj", vertices + "".join(f"f {a + 1} {b + 1} {c + 1} {d + 1}\n" for a, b, c, d in CUBE_FACES))

    def write(self, name: str, content: str | bytes) -> None:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def read(self, name: str) -> bytes:
        return (self.folder / name).read_bytes()

    def files(self) -> list[str]:
        return sorted(os.listdir(self.folder))

    def attempt(self, command: str, data: bytes = b"") -> Result:
        """Runs a shell command, with data piped into it. A pipe fails if any stage does."""
        words = ["bash", "-o", "pipefail", "-c", command]
        return subprocess.run(
            words, input=data, capture_output=True, cwd=self.folder, env=ENVIRONMENT, timeout=PATIENCE, check=False
        )

    def start(self, command: str, **streams: Any) -> "subprocess.Popen[bytes]":
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        words = ["bash", "-o", "pipefail", "-c", command]
        process = subprocess.Popen(
            words, bufsize=0, cwd=self.folder, env=ENVIRONMENT, start_new_session=True, **streams
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(stop, process)
        return process

    def output(self, command: str, data: bytes = b"") -> bytes:
        """The output of a command that succeeds without a word."""
        result = self.attempt(command, data)
        self.assertEqual((result.returncode, without_progress(result.stderr)), (0, ""), command)
        return result.stdout

    def assert_one_message(self, messages: bytes, pattern: str) -> None:
        self.assertRegex(without_progress(messages), r"\A\w+: .*\n\Z")
        self.assertRegex(without_progress(messages), pattern)

    def refused(self, command: str, pattern: str, data: bytes = b"", status: int = 1) -> None:
        """The command prints one message, exits with the status, and leaves every file as it was."""
        before = {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
        result = self.attempt(command, data)
        self.assert_one_message(result.stderr, pattern)
        self.assertEqual(result.returncode, status, command)
        self.assertEqual({path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}, before)

    def assert_close(self, actual: Iterable[float], expected: Iterable[float], tolerance: float = 1e-5) -> None:
        actual, expected = list(actual), list(expected)
        close = len(actual) == len(expected) and all(abs(a - b) <= tolerance for a, b in zip(actual, expected))
        self.assertTrue(close, f"{actual[:24]} is not within {tolerance} of {expected[:24]}")
