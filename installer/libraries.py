"""Accounting for the license of everything in a Windows runtime. What cannot be accounted for stops the build."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from importlib.metadata import Distribution, distributions
from pathlib import Path

from app.manual.licenses import declared_license, license_files

HERE = Path(__file__).resolve().parent
CATALOG = HERE / "libraries.toml"
SITE = Path("Lib", "site-packages")
_LICENSED_APART = {".dll", ".exe", ".ttf", ".otf", ".pfb"}  # a .pyd is its own wheel's, or Python's
_WHEEL_DIGEST = re.compile(r"-[0-9a-f]{32}(?=\.dll$)")
_COPYLEFT = re.compile(r"GPL|MPL|CPL|EPL|Mozilla|General Public")
_UNREADABLE = {".rtf", ".docx"}  # Microsoft's terms also come as plain text
_SHORTEST_LICENSE = 500  # bytes; less is only a pointer to a text that is somewhere else


class UnaccountedError(Exception):
    """The message lists what has no license, no text or no source."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One entry of the catalog, whose head explains the fields."""

    license: str = ""
    files: list[str] = field(default_factory=list)
    inside: str = ""
    conda: str = ""
    wheel: list[str] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    crates: list[str] = field(default_factory=list)
    source: str = ""

    def claims(self, file: Path) -> bool:
        name = _WHEEL_DIGEST.sub("", file.name.lower())
        return any(fnmatchcase(name, pattern) for pattern in self.files)


@dataclass(frozen=True, kw_only=True)
class Library:
    """Something that is shipped."""

    name: str
    version: str
    license: str
    texts: list[Path]
    files: list[Path]
    inside: str
    source: str


@dataclass(frozen=True, order=True)
class Crate:
    """A Rust library that a wheel says is compiled into it."""

    name: str
    version: str
    license: str
    author: str

    @property
    def offers_apache(self) -> bool:
        return "Apache-2.0" in self.license and " AND " not in self.license


def read_catalog() -> dict[str, Entry]:
    return {name: Entry(**fields) for name, fields in tomllib.loads(CATALOG.read_text(encoding="utf-8")).items()}


def account_for(runtime: Path, catalog: Mapping[str, Entry], conda: Mapping[str, Path]) -> list[Library]:
    """Return the libraries in a runtime, by name. ``conda`` has the folder of each unpacked conda package."""
    binaries = sorted(
        path.relative_to(runtime) for path in runtime.rglob("*") if path.suffix.lower() in _LICENSED_APART
    )
    wheels = {wheel.name: wheel for wheel in distributions(path=[str(runtime / SITE)])}
    libraries = []
    for name in sorted({*catalog, *wheels}, key=str.lower):
        entry = catalog.get(name, Entry())
        wheel = wheels.get(name)
        files = [file for file in binaries if entry.claims(file)]
        if wheel or files or entry.inside:
            texts = [*(license_files(wheel) if wheel else []), *_texts(entry, runtime, conda)]
            libraries.append(_library(name, entry, wheel, files, texts))
    if problems := [
        *_unclaimed(binaries, libraries),
        *_incomplete(libraries),
        *_uncovered(crates_in(runtime), catalog),
    ]:
        raise UnaccountedError("\n".join([f"Account for these in {CATALOG}:", *problems]))
    return libraries


def crates_in(runtime: Path) -> list[Crate]:
    """Return the crates in the wheels' bills of materials, less those that only ran while a wheel was built."""
    bills = (json.loads(path.read_bytes()) for path in (runtime / SITE).glob("*.dist-info/sboms/*.json"))
    parts = [part for bill in bills for part in bill.get("components", [])]
    crates = [part for part in parts if part.get("purl", "").startswith("pkg:cargo/")]
    return sorted({_crate(part) for part in crates if part.get("scope") != "excluded"})


def _crate(part: dict) -> Crate:
    terms = " AND ".join(each.get("expression", "unknown") for each in part.get("licenses", []))
    return Crate(part["name"], part["version"], terms, part.get("author", ""))


def _library(name: str, entry: Entry, wheel: Distribution | None, files: list[Path], texts: list[Path]) -> Library:
    return Library(
        name=name,
        version=wheel.version if wheel else "",
        license=entry.license or (declared_license(wheel) if wheel else ""),
        texts=texts,
        files=files,
        inside=entry.inside,
        source=entry.source,
    )


def _texts(entry: Entry, runtime: Path, conda: Mapping[str, Path]) -> Iterator[Path]:
    yield from (HERE / "licenses" / name for name in entry.texts)
    for pattern in entry.wheel:
        yield from sorted((runtime / SITE).glob(pattern))
    if entry.conda:
        files = sorted((conda[entry.conda] / "info" / "licenses").rglob("*"))
        yield from (file for file in files if file.is_file() and file.suffix.lower() not in _UNREADABLE)


def _unclaimed(binaries: list[Path], libraries: list[Library]) -> list[str]:
    claimed = {file for library in libraries for file in library.files}
    return [f"{file.as_posix()} belongs to no known library" for file in binaries if file not in claimed]


def _incomplete(libraries: list[Library]) -> Iterator[str]:
    for library in libraries:
        if not library.license:
            yield f"{library.name} names no license"
        if not any(text.stat().st_size >= _SHORTEST_LICENSE for text in library.texts):
            yield f"{library.name} has no license text"
        if _COPYLEFT.search(library.license) and not library.source:
            yield f"{library.name} is copyleft, and has no source"


def _uncovered(crates: list[Crate], catalog: Mapping[str, Entry]) -> list[str]:
    covered = {name for entry in catalog.values() for name in entry.crates}
    uncovered = [crate for crate in crates if not crate.offers_apache and crate.name not in covered]
    return [f"the crate {crate.name} ({crate.license}) has no license text" for crate in uncovered]
