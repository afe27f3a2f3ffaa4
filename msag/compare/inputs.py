"""The files of one job, and its settings."""

from dataclasses import dataclass, field
from pathlib import Path

from geocoder.gis.files import GisFiles
from msag.compare.extracts import Overrides
from msag.compare.rules import Tolerances
from msag.compare.terms import Source


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Column choices for all the files are in ``gis.fields``."""

    gis: GisFiles = field(default_factory=GisFiles)
    ali: tuple[Path, ...] = ()
    msag: tuple[Path, ...] = ()
    cases: tuple[Path, ...] = ()
    """Discrepancy and no-record-found lists, which no rate counts."""
    layout: Path | None = None
    tolerances: Tolerances = field(default_factory=Tolerances)

    def extracts(self) -> dict[Source, tuple[Path, ...]]:
        """Return the files of each extract that there is."""
        files = {Source.ALI: self.ali, Source.MSAG: self.msag}
        return {source: paths for source, paths in files.items() if paths}

    def overrides(self, source: str) -> Overrides:
        """Return an extract's column choices: ``ali.street`` holds for any file, ``ali.street@att.csv`` for one."""
        by_file: dict[str, dict[str, str]] = {}
        for key, column in self.gis.overrides(source).items():
            role, _, file = key.partition("@")
            by_file.setdefault(file, {})[role] = column
        return by_file
