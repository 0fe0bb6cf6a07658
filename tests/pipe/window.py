"""Runs hangaview on an X server of its own, and works it with xdotool as a user would."""

import math
import os
import select
import struct
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from pictures import Picture
from support import ENVIRONMENT, Case

PATIENCE = 60  # seconds
LOST_AFTER = 2  # a menu that is closing takes the keys with it
Found = TypeVar("Found")


def wait_for(what: str, look: Callable[[], Found | None]) -> Found:
    end = time.monotonic() + PATIENCE
    while not (found := look()):
        if time.monotonic() > end:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.02)
    return found


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    def at(self, across: float = 0.5, down: float = 0.5) -> tuple[int, int]:
        """A place on the screen, from shares of the box."""
        return self.x + int(across * self.width), self.y + int(down * self.height)


class Screen:
    """An Xvfb, which picks a free display, listens on no network port, and keeps its pixels in a file."""

    def __init__(self, size: str = "1400x1100") -> None:
        self.folder = tempfile.TemporaryDirectory()
        reading, writing = os.pipe()
        words = [
            "Xvfb",
            "-displayfd",
            str(writing),
            "-nolisten",
            "tcp",
            "-noreset",
            "-nocursor",
            "-screen",
            "0",
            f"{size}x24",
        ]
        self.server = subprocess.Popen(
            [*words, "-fbdir", self.folder.name], pass_fds=[writing], stderr=subprocess.DEVNULL
        )
        os.close(writing)
        with os.fdopen(reading) as numbers:
            number = numbers.readline().strip() if select.select([numbers], [], [], PATIENCE)[0] else ""
        if not number:
            self.close()
            raise OSError("Xvfb did not start")
        self.display = f":{number}"

    def close(self) -> None:
        self.server.terminate()
        self.server.wait()
        self.folder.cleanup()

    def xdotool(self, *words: object) -> str:
        environment = os.environ | {"DISPLAY": self.display}
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False).stdout

    def grab(self, box: Box) -> Picture:
        dump = (Path(self.folder.name) / "Xvfb_screen0").read_bytes()
        header = struct.unpack_from(">25I", dump)
        start, stride = header[0] + 12 * header[19] + 4 * box.x, header[12]
        rows = b"".join(
            dump[start + y * stride : start + y * stride + 4 * box.width] for y in range(box.y, box.y + box.height)
        )
        pixels = bytearray(3 * box.width * box.height)
        for channel in range(3):
            pixels[channel::3] = rows[2 - channel :: 4]
        return Picture(box.width, box.height, 3, bytes(pixels))


class Window:
    """A running hangaview. Its home is the folder that it runs in, and it is given no desktop's services."""

    def __init__(self, screen: Screen, folder: Path, words: list[str], environment: dict[str, str]) -> None:
        self.screen = screen
        self.home = tempfile.TemporaryDirectory()
        self.log = Path(self.home.name) / "log"
        self.errors = Path(self.home.name) / "errors"
        self.log.touch()
        alone = {"DISPLAY": screen.display, "GDK_BACKEND": "x11", "GTK_A11Y": "none", "GSK_RENDERER": "cairo"}
        alone |= {"GSETTINGS_BACKEND": "memory", "GIO_USE_VFS": "local", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}
        alone |= {"GIO_USE_VOLUME_MONITOR": "unix", "GTK_IM_MODULE": "simple", "LC_ALL": "C.UTF-8"}
        alone |= {"XDG_DATA_HOME": str(folder / "data"), "XDG_CONFIG_HOME": self.home.name, "TMPDIR": self.home.name}
        alone["GDK_DEBUG"] = "gl-disable"
        # GTK and Fontconfig keep much to the end, so leaks are not looked for in the window's process or its stages.
        alone["ASAN_OPTIONS"] = environment.get("ASAN_OPTIONS", "") + ":detect_leaks=0"
        settings = Path(self.home.name) / "gtk-4.0"
        settings.mkdir()
        (settings / "settings.ini").write_text("[Settings]\ngtk-enable-animations=0\ngtk-cursor-blink=0\n")
        with self.errors.open("wb") as errors:
            self.process = subprocess.Popen(
                ["hangaview", f"--log={self.log}", *words],
                cwd=folder,
                env=environment | alone,
                stderr=errors,
                start_new_session=True,
            )
        self.controls: dict[str, Box] = {}

    def wait_until_ready(self) -> None:
        wait_for("the window", lambda: self.lines("ready"))
        self.id = wait_for(
            "its number", lambda: self.screen.xdotool("search", "--onlyvisible", "--pid", self.process.pid).split()
        )[0]
        self.focus()
        self.settle()

    def close(self) -> None:
        if self.process.poll() is None:
            self.process.terminate()
        try:
            self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.home.cleanup()

    def events(self) -> list[tuple[float, str, str]]:
        """The time, the kind and the rest of each whole line of the log."""
        if self.process.poll():
            raise ChildProcessError(f"hangaview ended with {self.process.returncode}: {self.errors.read_text()}")
        lines = [(line + " ").split(" ", 2) for line in self.log.read_text(encoding="utf-8").split("\n")[:-1]]
        return [(float(at), kind, rest.strip()) for at, kind, rest in lines]

    def lines(self, kind: str) -> list[str]:
        return [rest for _, found, rest in self.events() if found == kind]

    def focus(self) -> None:
        """There is no window manager to do it."""
        self.screen.xdotool("windowfocus", "--sync", self.id)

    def is_idle(self) -> bool:
        """Keys are handled in turn, so all that was done before this one has been when it is answered."""
        answered = len(self.lines("controls"))
        pressed = -math.inf

        def answers() -> list[str]:
            nonlocal pressed
            if not (found := self.lines("controls")[answered:]) and time.monotonic() - pressed > LOST_AFTER:
                self.key("F12")
                pressed = time.monotonic()
            return found

        return wait_for("an answer to F12", answers)[0] == "idle"

    def settle(self) -> None:
        """Waits until the picture is up to date, and finds where the named widgets are."""
        wait_for("the picture", self.is_idle)
        place = dict(line.split("=") for line in self.screen.xdotool("getwindowgeometry", "--shell", self.id).split())
        self.controls = {}
        for _, kind, rest in reversed(self.events()):
            if kind == "controls" and self.controls:
                break
            if kind == "control":
                x, y, width, height, name = rest.split(" ", 4)
                self.controls[name] = Box(int(place["X"]) + int(x), int(place["Y"]) + int(y), int(width), int(height))

    def picture(self) -> Picture:
        """What the screen shows on the canvas, once it is up to date."""
        self.settle()
        self.is_idle()
        return self.screen.grab(self.controls["canvas"])

    def key(self, *keys: str) -> None:
        self.screen.xdotool("key", *keys)

    def type(self, text: str) -> None:
        self.screen.xdotool("type", "--", text)

    def click(self, place: tuple[int, int], button: int = 1) -> None:
        self.screen.xdotool("mousemove", *place, "click", "--delay", 0, button)

    def drag(self, *places: tuple[int, int], button: int = 1, steps: int = 4) -> None:
        words: list[object] = ["mousemove", *places[0], "mousedown", button]
        for (x, y), (to_x, to_y) in zip(places, places[1:]):
            for step in range(1, steps + 1):
                words += ["sleep", 0.02, "mousemove", x + (to_x - x) * step // steps, y + (to_y - y) * step // steps]
        self.screen.xdotool(*words, "sleep", 0.02, "mouseup", button)

    def dialog(self, title: str) -> str:
        """Waits for a dialog, and gives it the keyboard."""
        found = wait_for(title, lambda: self.screen.xdotool("search", "--onlyvisible", "--name", f"^{title}$").split())[
            0
        ]
        self.screen.xdotool("windowfocus", "--sync", found)
        return found

    def confirm(self, title: str, key: str) -> None:
        """Presses a key in a dialog until that has gone. A file dialog takes a moment to accept a name."""

        def has_gone() -> bool:
            self.key(key)
            time.sleep(0.3)
            return not self.screen.xdotool("search", "--onlyvisible", "--name", f"^{title}$")

        self.dialog(title)
        wait_for(f"{title} to close", has_gone)
        if self.process.poll() is None:
            self.focus()

    def choose_file(self, title: str, path: Path) -> None:
        self.dialog(title)
        self.key("ctrl+l" if title == "Open" else "ctrl+a")
        self.type(str(path))
        self.confirm(title, "Return")

    def save(self, path: Path | None = None) -> None:
        """Under a new name if one is given."""
        self.is_idle()
        count = len(self.lines("news"))
        self.key("ctrl+shift+s" if path else "ctrl+s")
        if path:
            self.choose_file("Save Scene", path)
        wait_for("the file", lambda: any(line.startswith("Saved") for line in self.lines("news")[count:]))


class WindowCase(Case):
    """The tests of a class share a screen."""

    screen: Screen

    @classmethod
    def setUpClass(cls) -> None:
        cls.screen = Screen()
        cls.addClassCleanup(cls.screen.close)

    def open(self, *words: str) -> Window:
        window = Window(self.screen, self.folder, ["--window=320x240", *words], ENVIRONMENT)
        self.addCleanup(window.close)
        self.addCleanup(lambda: self.assertNotRegex(window.errors.read_text(), "CRITICAL"))
        window.wait_until_ready()
        return window

    def assert_same(self, first: Picture, second: Picture) -> None:
        """As assertEqual, without printing the pixels."""
        self.assertEqual(first[:3], second[:3])
        self.assertEqual(sum(a != b for a, b in zip(first.pixels, second.pixels)), 0, "so many bytes differ")

    def drawn(self, words: str) -> Picture:
        """What hanga draws. It may have things to say, as foldpose does."""
        result = self.attempt(f"hanga {words} -o - --format pam")
        self.assertEqual(result.returncode, 0, result.stderr)
        header, _, pixels = result.stdout.partition(b"ENDHDR\n")
        width, height, channels = (int(line.split()[1]) for line in header.splitlines()[1:4])
        return Picture(width, height, channels, pixels)
