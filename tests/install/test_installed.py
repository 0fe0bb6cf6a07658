"""What `make install` has put in place works from there. `make installcheck` names the folders."""

import os
import re
import shlex
import shutil
import unittest
from pathlib import Path

from pictures import read_png
from support import Case

TOOLS = os.environ["TOOLS"].split()


def folder(name: str) -> Path:
    return Path(os.environ[name])


def quoted(path: Path) -> str:
    return shlex.quote(str(path))


class Programs(Case):
    def test_examples_are_drawn(self) -> None:
        for name, options in (
            ("landscape.scene", ""),
            ("origami/crane.opx", ""),
            ("models/skiff.obj", "--style graftal"),
        ):
            example = quoted(folder("docdir") / "examples" / name)
            pixels = read_png(self.output(f"hanga {example} {options} --size 96x72 --format png -o -")).pixels
            self.assertGreater(max(pixels) - min(pixels), 100, name)

    def test_graftals_are_found_when_the_tree_is_moved(self) -> None:
        top = Path(os.path.commonpath([folder("bindir"), folder("pkgdatadir")]))
        tool = self.folder / folder("bindir").relative_to(top) / "graftallib"
        tool.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder("bindir") / "graftallib", tool)
        library = folder("pkgdatadir").relative_to(top) / "graftals/library.xml"
        spine = '<spine><point x="0" y="0" width="1"/><point x="0" y="1" width="0"/></spine>'
        self.write(
            str(library), f'<graftal-library version="1"><graftal name="moved">{spine}</graftal></graftal-library>'
        )
        self.assertIn(b"moved", self.output(quoted(tool)))

    def test_props_are_found_from_any_folder(self) -> None:
        props = sorted(path.stem for path in (folder("pkgdatadir") / "props").glob("*.scene"))
        self.assertIn("water", props)
        self.write("all.scene", "".join(f"[model]\nprop = {prop}\nwidth = 1\n" for prop in props))
        listing = self.output("hangainfo all.scene").decode()
        self.assertEqual([prop for prop in props if f"\nobject {prop}" not in listing], [])


class Library(Case):
    def test_example_stage_builds_and_draws(self) -> None:
        source = quoted(folder("docdir") / "examples/stages/rain.c")
        search = f"PKG_CONFIG_PATH={quoted(folder('pkgconfigdir'))} PKG_CONFIG_SYSROOT_DIR=$DESTDIR $PKG_CONFIG"
        self.assertEqual(self.output(f"{search} --modversion hanga").decode().strip(), os.environ["VERSION"])
        flags = self.output(f"{search} --cflags --libs hanga").decode().strip()
        self.output(f"{os.environ['CC']} -std=c11 -Wall -Wextra -Wpedantic {source} {flags} -o rain")

        stream = self.output("model2mesh cube.obj | meshview --size 400x300 | faceid | bokashi --keep")
        dry, unchanged, wet = (
            read_png(self.output(f"{stage} | strips2png -o -", stream)).pixels
            for stage in ("cat", "./rain --streaks 0", "./rain")
        )
        self.assertEqual(unchanged, dry)
        self.assertTrue(all(after <= before for before, after in zip(dry, wet)))
        self.assertGreater(sum(after < before for before, after in zip(dry, wet)), len(dry) / 10)
        self.refused("model2mesh cube.obj | meshview | ./rain -o a.hgs", "^rain: .*faceid")


class Manual(Case):
    def test_each_page_has_every_option_of_its_help(self) -> None:
        for tool in TOOLS:
            with self.subTest(tool):
                page = (folder("mandir") / f"man1/{tool}.1").read_text(encoding="ascii").replace("\\-", "-")
                help_text = self.output(f"{tool} --help=all").decode()
                options = re.findall(r"^  (?:-\w, )?--(?:\[no-\])?([\w-]+)", help_text, re.MULTILINE)
                self.assertEqual([name for name in options if f"\\fB--{name}\\fR" not in page], [])
                self.assertLessEqual(
                    {"NAME", "SYNOPSIS", "EXAMPLES"}, set(re.findall(r"^.SH (.*)", page, re.MULTILINE))
                )
                self.assertRegex(help_text, "examples?:\n")
                self.assertEqual(self.output(f"{tool} --version").decode().split()[-1], os.environ["VERSION"])

    def test_formats_have_pages(self) -> None:
        for name, word in (("stream", "PACK"), ("scene", "[camera")):
            self.assertIn(word, (folder("mandir") / f"man5/hanga-{name}.5").read_text(encoding="ascii"))

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_pages_are_set_without_warnings(self) -> None:
        for page in folder("mandir").glob("man[15]/*"):
            if page.stem in TOOLS or page.stem.startswith("hanga-"):
                self.assertIn(b"SEE ALSO", self.output(f"groff -man -ww -Tutf8 -P-cbu {quoted(page)}"))


class Completion(Case):
    def complete(self, *words: str) -> list[str]:
        """What is offered for the last word. "default" stands for the names of files."""
        script = f"""source {quoted(folder('completionsdir') / words[0])}; complete -p {words[0]} >/dev/null || exit
            compopt() {{ echo "$2"; }}; COMP_WORDS=({shlex.join(words)}); COMP_CWORD={len(words) - 1}
            _hanga {shlex.join([words[0], words[-1], words[-2]])}; printf '%s\\n' "${{COMPREPLY[@]}}" """
        return self.output(script).decode().split()

    def test_every_tool_has_it(self) -> None:
        for tool in TOOLS:
            self.assertEqual(self.complete(tool, "--vers"), ["--version"])

    def test_options_values_and_files(self) -> None:
        self.assertEqual(self.complete("hanga", "--sty"), ["--style"])
        self.assertEqual(self.complete("hanga", "--style", "to"), ["toon"])
        self.assertEqual(self.complete("hanga", "--style", "=", "uk"), ["ukiyoe"])
        self.assertEqual(self.complete("refimg", "--edges", "crease,sil"), ["crease,silhouette"])
        self.assertEqual(self.complete("hanga", "-o", ""), ["default"])
        self.assertEqual(self.complete("hanga", "mod"), ["default"])
        self.assertEqual(self.complete("faceid", "--sty"), [])


if __name__ == "__main__":
    unittest.main()
