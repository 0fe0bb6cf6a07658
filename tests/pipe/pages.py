"""Reads what the manual's pages tell their reader to do.

An indented block or a `sh` block holds commands, and any other block whose first line is the comment `; NAME` is a
file to save under that name. A page's steps run in order, in a folder that holds `examples` and `recipes`.
"""

import re
from pathlib import Path
from typing import NamedTuple

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$|(?<=\n\n)((?:    [^\n]*\n)+)", re.MULTILINE | re.DOTALL)


class Page(NamedTuple):
    files: dict[str, str]
    commands: list[str]
    links: list[str]
    pictures: list[str]


def split_commands(block: str) -> list[str]:
    """A command goes on after a bar or a backslash, and within quotes."""
    commands = []
    command = ""
    for line in block.splitlines():
        command += line.strip() + "\n"
        if not line.endswith(("|", "\\")) and re.sub(r"(^| )# .*", "", command).count("'") % 2 == 0:
            commands.append(command.strip())
            command = ""
    return [command for command in [*commands, command] if command]


def read(path: Path) -> Page:
    text = path.read_text(encoding="utf-8")
    prose = BLOCK.sub("", text)
    page = Page({}, [], re.findall(r"\]\(([^)]+)\)", prose), re.findall(r"!\[[^]]*\]\(([^)]+)\)", prose))
    for language, fenced, indented in BLOCK.findall(text):
        if indented or language == "sh":
            page.commands.extend(split_commands(indented or fenced))
        elif name := re.match(r"; (\S+)\n", fenced):
            page.files[name[1]] = fenced
    return page


def anchors(path: Path) -> set[str]:
    """The names by which a link can point to the headings."""
    headings = re.findall(r"^#+ (.*)$", BLOCK.sub("", path.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
