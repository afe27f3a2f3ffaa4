"""Everything that is compared, read once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from geocoder.network.index import COMMUNITY, ESN, RangeIndex
from geocoder.network.names import StreetNames
from msag.compare import rules as sync
from msag.compare.extracts import Extract, read_extract
from msag.compare.rules import COMPARISONS, Tolerances
from parsing.columnar.progress import Progress, portion, silent


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """The files of one job. Column choices for all of them are in ``gis.fields``."""

    gis: GisFiles = field(default_factory=GisFiles)
    ali: tuple[Path, ...] = ()
    msag: Path | None = None
    layout: Path | None = None
    tolerances: Tolerances = field(default_factory=Tolerances)

    def overrides(self, kind: str) -> Mapping[str, Mapping[str, str]]:
        """Return an extract's column choices: ``ali.street`` holds for any file, ``ali.street@att.csv`` for one."""
        by_file: dict[str, dict[str, str]] = {}
        for key, column in self.gis.overrides(kind).items():
            role, _, file = key.partition("@")
            by_file.setdefault(file, {})[role] = column
        return by_file


@dataclass(eq=False)
class County:
    """The GIS and the carriers' extracts."""

    gis: Gis
    extracts: dict[str, Extract]
    tolerances: Tolerances = field(default_factory=Tolerances)
    _names: dict[str, StreetNames] = field(default_factory=dict, repr=False)

    def has(self, source: str) -> bool:
        return source in self.extracts or source in self.gis.layers

    @property
    def comparisons(self) -> list[str]:
        return [name for name in COMPARISONS if all(map(self.has, name.split("_")))]

    def paths(self) -> list[Path]:
        return self.gis.paths() + [path for extract in self.extracts.values() for path in extract.paths()]

    @cached_property
    def _points(self) -> pd.DataFrame:
        return sync.with_problems(self.gis.point_records)

    def records(self, source: str) -> pd.DataFrame:
        """Return a source's rows; for the roads, their sides."""
        if source in self.extracts:
            return self.extracts[source].records
        return self._points if source == "points" else self.gis.sides

    def index(self, source: str) -> RangeIndex:
        if source in self.extracts:
            return self.extracts[source].index
        return self.gis.point_index if source == "points" else self.gis.road_index

    def names(self, layer: str) -> StreetNames:
        if layer not in self._names:
            aliases = self.gis.aliases[["alias", "street"]].drop_duplicates().itertuples(index=False)
            self._names[layer] = StreetNames(self.index(layer).streets.tolist(), aliases)
        return self._names[layer]

    def compare(
        self, comparison: str, records: pd.DataFrame | None = None, index: RangeIndex | None = None
    ) -> pd.DataFrame:
        """Run a comparison, on other records or against another index if they are given."""
        source, target = comparison.split("_")
        records = self.records(source) if records is None else records
        index = index or self.index(target)
        if source == "points":
            return sync.points_to_roads(records, index, self.gis.centerlines, self.tolerances, self.gis.road_index)
        return {"ali_roads": sync.to_roads, "ali_points": sync.to_points, "msag_roads": sync.msag_to_roads}[comparison](
            records, index
        )

    def left_out(self) -> list[str]:
        """Say which zone fields cannot be compared, and why."""
        files = [(file.path.name, file.zone_fields) for extract in self.extracts.values() for file in extract.files]
        files += [
            (str(self.gis.layers[kind].source), self.index(kind).zone_fields)
            for kind in ("roads", "points")
            if self.has(kind)
        ]
        return [
            f"{field_name} is left out of comparisons with {', '.join(lacking)}, where it is missing or empty."
            for field_name, flag in (("Community", COMMUNITY), ("ESN", ESN))
            if (lacking := [name for name, fields in files if not fields & flag])
        ]


def read_county(inputs: Inputs, progress: Progress = silent) -> County:
    gis = read_gis(inputs.gis, portion(progress, 0, 0.7))
    extracts = {}
    for kind, paths in (("ali", inputs.ali), ("msag", (inputs.msag,) if inputs.msag else ())):
        if paths:
            progress(f"Reading the {kind.upper()}", 0.7 if kind == "ali" else 0.95)
            extracts[kind] = read_extract(kind, paths, inputs.overrides(kind), gis.esn_digits, inputs.layout)
    return County(gis, extracts, inputs.tolerances)
