"""Writing the licenses folder, and the list of it that Help shows."""

import os
import re
import shutil
from pathlib import Path

from installer.libraries import Crate, Library

_PREFACE = (
    "This package carries the libraries below, each under its own license. None has been changed. "
    "Where a library's source is named, you may get it there. "
    "Those under the LGPL are separate DLLs, which you may replace with builds of your own."
)
_CREDITS = (
    "This software is based in part on the work of the Independent JPEG Group, and of the FreeType Team. "
    "PROJ's database holds the EPSG Dataset, which belongs to the IOGP."
)
_CRATES = "Each is used under Apache-2.0 where it offers that. The texts are those of Rust crates, above."

Copies = dict[str, list[Path]]
"""Each library's texts in the licenses folder, by its name."""


def write_notices(libraries: list[Library], crates: list[Crate], folder: Path, page: Path) -> None:
    """Copy every text into ``folder`` beside a README.txt, and write the same list as ``page``, in Markdown."""
    copies = {library.name: _copy_texts(library, folder) for library in libraries}
    (folder / "README.txt").write_text(_readme(libraries, crates, copies), encoding="utf-8")
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(_page(libraries, crates, copies, page.parent), encoding="utf-8")


def _copy_texts(library: Library, folder: Path) -> list[Path]:
    home = folder / re.sub(r"[^\w.+]+", "-", library.name)
    home.mkdir(parents=True)
    distinct = {text.read_bytes(): text for text in reversed(library.texts)}
    copies: list[Path] = []
    for text in sorted(distinct.values(), key=library.texts.index):
        copies.append(home / _free_name(text, taken={copy.name.lower() for copy in copies}))
        shutil.copyfile(text, copies[-1])
    return copies


def _free_name(text: Path, taken: set[str]) -> str:
    """Name a copy so that Notepad opens it, with as many of its folders as tell it from the others."""
    ending = "" if text.suffix.lower() == ".txt" else ".txt"
    names = ("-".join(text.parts[-depth:]) + ending for depth in range(1, len(text.parts)))
    return next(name for name in names if name.lower() not in taken)


def _title(library: Library) -> str:
    return f"{library.name} {library.version}".strip()


def _readme(libraries: list[Library], crates: list[Crate], copies: Copies) -> str:
    lines = ["MSAG Sync is under the MIT license (..\\LICENSE.txt).", _PREFACE, _CREDITS]
    for library in libraries:
        lines += ["", f"{_title(library)}: {library.license}", f"  texts: {copies[library.name][0].parent.name}\\"]
        if library.source:
            lines.append(f"  source: {library.source}")
        if library.inside:
            lines.append(f"  inside: {library.inside}")
        lines += ["  file: " + "\\".join(("runtime", *file.parts)) for file in library.files]
    lines += ["", f"Rust crates. {_CRATES}"]
    lines += [f"  {crate.name} {crate.version}: {crate.license}. {crate.author}".rstrip(". ") for crate in crates]
    return "\n".join(lines) + "\n"


def _page(libraries: list[Library], crates: list[Crate], copies: Copies, home: Path) -> str:
    lines = ["## Libraries", "", _PREFACE, "", _CREDITS, "", "| Library | License | Texts |", "|---|---|---|"]
    for library in libraries:
        links = ", ".join(_link(copy, home) for copy in copies[library.name])
        source = f". Source: `{library.source}`" if library.source else ""
        lines.append(f"| {_title(library)} | {library.license}{source} | {links} |")
    lines += ["", "## Rust crates", "", _CRATES, "", "| Crate | License |", "|---|---|"]
    lines += [f"| `{crate.name}` {crate.version} | {crate.license} |" for crate in crates]
    return "\n".join(lines) + "\n"


def _link(text: Path, home: Path) -> str:
    return f"[{text.stem}](<{Path(os.path.relpath(text, home)).as_posix()}>)"
