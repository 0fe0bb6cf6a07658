"""The commands that the README, docs/ and the manual pages show do run, and their links and pictures are there."""

import re
import shlex
import shutil
import unittest
from pathlib import Path

import pages
from support import BUILD, ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MOST_PICTURE_BYTES = 8_000_000

# These build hanga or open its window, as CI and the window's tests do.
NOT_RUN = re.compile(r"\./quickstart|export PATH=|hangaview ")
NEWS = rb"strips2svg: ink .*|foldpose: largest edge strain .*"

# To save time, a video is cut after two frames.
SHORT_HANGA = """#!/bin/bash
[[ $* != *y4m* ]] || set -- "$@" --frames 0:1
exec {build}/hanga "$@"
"""


class Commands(Case):
    def run_page(self, page: pages.Page) -> None:
        for folder in ("examples", "recipes"):
            shutil.copytree(ROOT / folder, self.folder / folder, ignore=shutil.ignore_patterns("out"))
        for name, text in page.files.items():
            self.write(name, text)
        self.write("mocks/hanga", SHORT_HANGA.format(build=shlex.quote(str(BUILD))))
        self.output("chmod -R u+w . && chmod +x mocks/hanga")

        for command in page.commands:
            if not NOT_RUN.match(command):
                with self.subTest(command):
                    self.run_command(command)

    def run_command(self, command: str) -> None:
        on_this_machine = re.sub(r"--sshlogin \S+", "--sshlogin :", command)
        alone = 'unset MAKEFLAGS MAKELEVEL PARALLEL; export HOME="$PWD" PATH="$PWD/mocks:$PATH"'
        result = self.attempt(f'{alone}; ffmpeg() {{ command ffmpeg -v error "$@"; }}\n{on_this_machine}')
        self.assertEqual(result.returncode, 0, result.stderr.decode())
        self.assertEqual([line for line in result.stderr.splitlines() if not re.fullmatch(NEWS, line)], [])

        for name in re.findall(r" -o (\w[^\s%]*\.\w+)(?!\S| --explain)", command):
            self.assertGreater(len(self.read(name)), 1000, name)


def add_test_of(path: Path) -> None:
    page = pages.read(path)
    if page.commands:
        setattr(Commands, "test_" + re.sub(r"\W", "_", path.stem.lower()), lambda case: case.run_page(page))


for each in [*PAGES, *sorted((ROOT / "tools").glob("*.1.md"))]:
    add_test_of(each)


class Pages(unittest.TestCase):
    def test_commands_are_found_in_both_kinds_of_block(self) -> None:
        tutorial = pages.read(ROOT / "docs/tutorial.md")
        self.assertEqual(list(tutorial.files), ["boat.scene", "bay.scene"])
        self.assertIn("hanga bay.scene -o bay.png", tutorial.commands)
        self.assertEqual(
            pages.split_commands("a |\n  b\nc 'd\n e' # it's\nf \\\n g\n"), ["a |\nb", "c 'd\ne' # it's", "f \\\ng"]
        )

    def test_links_lead_somewhere(self) -> None:
        for path in PAGES:
            for link in pages.read(path).links:
                if not link.startswith("https://"):
                    with self.subTest(page=path.name, link=link):
                        name, _, anchor = link.partition("#")
                        target = path.parent / name if name else path
                        self.assertTrue(target.exists())
                        self.assertTrue(not anchor or anchor in pages.anchors(target))

    def test_readme_lists_every_page(self) -> None:
        self.assertLessEqual({f"docs/{path.name}" for path in PAGES[1:]}, set(pages.read(PAGES[0]).links))

    def test_pictures_are_all_shown_and_stay_small(self) -> None:
        shown = {path.parent / picture for path in PAGES for picture in pages.read(path).pictures}
        stored = {path for path in (ROOT / "docs/images").iterdir() if path.suffix in (".png", ".jpg")}
        self.assertEqual(shown, stored)
        self.assertLess(sum(path.stat().st_size for path in stored), MOST_PICTURE_BYTES)


class Gallery(Case):
    def test_has_every_style(self) -> None:
        styles = re.search(r"choose from:? (.*)", self.attempt("hanga cube.obj --style 0 -o a.png").stderr.decode())
        shown = {Path(picture).stem for picture in pages.read(ROOT / "docs/styles.md").pictures}
        self.assertEqual(shown, set(re.findall(r"\w+", styles[1])) - {"auto"})


if __name__ == "__main__":
    unittest.main()
