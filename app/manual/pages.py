"""The manual's pages, in reading order."""

import re
from dataclasses import dataclass
from pathlib import Path

import resources
from app.manual.licenses import libraries_section

GUIDE, LICENSES = "guide", "licenses"
# The coordinator's pages come first, and the programmer's last. A page that is in neither list goes between them.
_FIRST = (GUIDE, "changes", "map", "imagery", "lists", "assigning", "street-names", "results", "checks", "repairs")
_LAST = ("installing", "profiles", "commands", "api", "architecture", "benchmarks", LICENSES)


@dataclass(frozen=True)
class Page:
    path: Path
    markdown: str

    @property
    def title(self) -> str:
        return self.markdown.partition("\n")[0].removeprefix("# ")

    def mentions(self, words: str) -> bool:
        return words.casefold() in self.markdown.casefold()


def read_pages() -> list[Page]:
    folder = resources.manual_page(GUIDE).parent.resolve()
    paths = {path.stem: path for path in folder.glob("*.md")}
    between = sorted(set(paths) - {*_FIRST, *_LAST})
    return [_read(paths[name]) for name in (*_FIRST, *between, *_LAST) if name in paths]


def _read(path: Path) -> Page:
    markdown = path.read_text(encoding="utf-8")
    if path.stem == LICENSES:
        markdown += "\n" + libraries_section(path.parent)
    return Page(path, markdown)


def anchor(heading: str) -> str:
    """Return the name by which links know a heading, as GitHub makes it."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def read_license(path: Path) -> str:
    """Return a license's text, in whichever encoding its author chose."""
    content = path.read_bytes()
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
