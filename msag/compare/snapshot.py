"""Everything that is compared, read once. Results, fixes and outputs are all made from one snapshot."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from types import MappingProxyType

import pandas as pd

from geocoder.gis.former_names import FormerName
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from geocoder.network.index import RangeIndex, Ranges
from geocoder.network.names import StreetNames
from msag.cases.reading import KIND, CaseList, read_case_lists
from msag.compare import identity, rules
from msag.compare.extracts import Extract, extract_of, read_extract, read_extract_table
from msag.compare.inputs import Inputs
from msag.compare.tables import PointRecords, Records, Results
from msag.compare.terms import Comparison, Source
from msag.compare.witnesses import witnesses_of
from parsing.columnar.cores import ahead
from parsing.columnar.progress import Progress, portion, silent
from parsing.recognition.witnesses import Witnesses
from parsing.tables.fingerprints import Fingerprint, Shelf

_READ_AT = {Source.ALI: 0.7, Source.MSAG: 0.95}  # of the way through reading
_BYTES_IN_A_ROW = 100  # roughly


@dataclass(frozen=True, eq=False, kw_only=True)
class Snapshot:
    """The GIS and the carriers' extracts. Nothing changes it: applying edits makes another."""

    inputs: Inputs
    gis: Gis
    extracts: Mapping[Source, Extract]
    layout: Fingerprint | None = None
    case_lists: tuple[CaseList, ...] = ()
    noticed: tuple[FormerName, ...] = ()
    """The renames that a project has seen in the GIS from one run to the next."""
    _names: dict[Source, StreetNames] = field(default_factory=dict, init=False, repr=False)
    _keys: dict[Source, pd.Series] = field(default_factory=dict, init=False, repr=False)

    def has(self, source: Source) -> bool:
        return source in self.extracts or source in self.gis.layers

    @property
    def comparisons(self) -> list[Comparison]:
        return [each for each in Comparison if self.has(each.source) and self.has(each.target)]

    @property
    def size(self) -> int:
        """How many records its largest source has."""
        return max([len(self.gis.address_points), *(len(extract.records) for extract in self.extracts.values())])

    def fingerprints(self) -> list[Fingerprint]:
        files = [file.fingerprint for extract in self.extracts.values() for file in extract.files]
        files += [file.fingerprint for file in self.case_lists]
        layout = [self.layout] if self.layout else []
        return list(dict.fromkeys([*self.gis.fingerprints(), *files, *layout]))

    def paths(self) -> list[Path]:
        """Return every file that was read."""
        return [path for fingerprint in self.fingerprints() for path in fingerprint.paths]

    def changed_files(self) -> list[Path]:
        """Return the inputs that are no longer on disk as they were read."""
        return list(dict.fromkeys(each.paths[0] for each in self.fingerprints() if each.has_changed()))

    @cached_property
    def points(self) -> PointRecords:
        return rules.with_problems(self.gis.point_records)

    def records(self, source: Source) -> Records:
        """Return the ALI's records, the MSAG's rows or the address points."""
        return self.points if source is Source.POINTS else self.extracts[source].records

    def index(self, source: Source) -> RangeIndex[Ranges]:
        if source in self.extracts:
            return self.extracts[source].index
        return self.gis.point_index if source is Source.POINTS else self.gis.road_index

    def names(self, layer: Source) -> StreetNames:
        if layer not in self._names:
            aliases = self.gis.recorded_aliases[["alias", "street"]].drop_duplicates()
            pairs = zip(aliases.alias, aliases.street, strict=True)
            self._names[layer] = StreetNames(self.index(layer).streets.tolist(), pairs)
        return self._names[layer]

    def keys(self, source: Source) -> pd.Series:
        """Return the lasting key of each record, or of each segment."""
        if source not in self.extracts:
            return self.gis.layers[source].keys
        if source not in self._keys:
            self._keys[source] = identity.extract_keys(self.extracts[source])
        return self._keys[source]

    def compare(
        self, comparison: Comparison, records: Records | None = None, index: RangeIndex[Ranges] | None = None
    ) -> Results:
        """Run a comparison, on other records or against another index if they are given."""
        records = self.records(comparison.source) if records is None else records
        index = index or self.index(comparison.target)
        match comparison:
            case Comparison.ALI_ROADS:
                return rules.to_roads(records, index)
            case Comparison.ALI_POINTS:
                return rules.to_points(records, index)
            case Comparison.MSAG_ROADS:
                return rules.msag_to_roads(records, index)
            case Comparison.POINTS_ROADS:
                return rules.points_to_roads(records, index, self.gis, self.inputs.tolerances)


def numbered_like(gis: Gis, extract: Extract) -> Extract:
    """Return an extract with its hyphens read as the county's own ranges and points have them."""
    if not gis.hyphen_digits:
        return extract
    files = [replace(file, table=replace(file.table, hyphen_digits=gis.hyphen_digits)) for file in extract.files]
    return extract_of(extract.source, files, gis.esn_digits)


def read_snapshot(inputs: Inputs, progress: Progress = silent, shelf: Shelf | None = None) -> Snapshot:
    """Read every input, taking from ``shelf`` any that is there and has not changed since."""
    shelf = shelf or Shelf()
    with _reading_extracts(inputs, shelf):
        witnesses = witnesses_of(inputs, shelf)
        gis = read_gis(inputs.gis, portion(progress, 0, _READ_AT[Source.ALI]), shelf, witnesses)
        with ahead(gis.preparations(), rows=len(gis.address_points) + len(gis.segments)):
            return _with_extracts(gis, inputs, shelf, witnesses, progress)


def _reading_extracts(inputs: Inputs, shelf: Shelf) -> AbstractContextManager[None]:
    """Put the carriers' tables on the shelf while the GIS is being read."""
    files = [(source, path) for source, paths in inputs.extracts().items() for path in paths]
    size = sum(stamp.size for stamp in Fingerprint.of(path for _, path in files).stamps)
    jobs = [partial(read_extract_table, source, path, inputs.layout, shelf) for source, path in files]
    return ahead(jobs, rows=size // _BYTES_IN_A_ROW)


def with_extracts(gis: Gis, inputs: Inputs) -> Snapshot:
    """Return a snapshot of a GIS that has been read already."""
    shelf = Shelf()
    return _with_extracts(gis, inputs, shelf, witnesses_of(inputs, shelf), silent)


def _with_extracts(gis: Gis, inputs: Inputs, shelf: Shelf, witnesses: Witnesses, progress: Progress) -> Snapshot:
    layout = Fingerprint.of([inputs.layout]) if inputs.layout else None
    extracts = {}
    for source, paths in inputs.extracts().items():
        progress(f"Reading the {source.upper()}", _READ_AT[source])
        overrides = inputs.overrides(source)
        extract = read_extract(source, paths, overrides, gis.esn_digits, inputs.layout, shelf, witnesses)
        extracts[source] = numbered_like(gis, extract)
    lists = tuple(read_case_lists(inputs.cases, inputs.overrides(KIND), inputs.layout, shelf))
    return Snapshot(inputs=inputs, gis=gis, extracts=MappingProxyType(extracts), layout=layout, case_lists=lists)
