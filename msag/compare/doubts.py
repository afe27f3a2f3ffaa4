"""Signs that an input was not read as its owner means it. `msag/reports/doubts.py` has their words."""

from collections.abc import Iterator, Mapping
from enum import StrEnum
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.gis.accounts import Why
from geocoder.gis.snapshot import Gis
from geocoder.network.index import ZONE_FIELDS
from msag.compare.extracts import Extract
from msag.compare.identity import CONTENT
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Results
from msag.compare.terms import Comparison, Problem, Result, Source
from parsing.columnar.frames import are_repeated, is_in
from parsing.columnar.keys import description_text
from parsing.house_numbers import with_whole_numbers
from parsing.recognition.columns import Columns

MOST = 0.5  # of a file
FEWEST_RECORDS = 10  # fewer can all fail, or all repeat, by chance
FEWEST_STREETS = 3  # one or two streets can be wholly wrong in a file that was read rightly
UNRANGED_SHARE = 0.9  # of segments; ramps, alleys and trails leave many a good layer half without ranges
REPEATED_SHARE = 0.4  # of one file's records; two months end to end make it a half


class Sign(StrEnum):
    """What was noticed, the gravest first."""

    NO_NUMBERS = "no_numbers"
    NO_RANGES = "no_ranges"
    MOSTLY_FAILING = "mostly_failing"
    ZONE_UNCOMPARED = "zone_uncompared"
    ROUNDED_PHONES = "rounded_phones"
    TWO_DELIVERIES = "two_deliveries"
    REPEATED_RECORDS = "repeated_records"
    UNUSED_COLUMN = "unused_column"
    RIVAL_LAYER = "rival_layer"


class Doubt(NamedTuple):
    """A sign fills only the fields that it needs."""

    sign: Sign
    source: Source
    name: str = ""
    """The file or layer."""
    other: str = ""
    """The other file or layer, or the unused column."""
    role: str = ""
    """The zone field, or what the unused column looks like."""
    affected: int = 0
    among: int = 0
    comparison: Comparison | None = None
    result: Result | None = None

    def concerns(self, comparison: Comparison) -> bool:
        if self.comparison:
            return self.comparison is comparison
        return self.source in (comparison.source, comparison.target)


def doubts_of(snapshot: Snapshot, results: Mapping[Comparison, Results]) -> tuple[Doubt, ...]:
    found = gis_doubts(snapshot.gis)
    for extract in snapshot.extracts.values():
        found += _repeats(extract)
        for file in extract.files:
            found += column_doubts(extract.source, file.path.name, file.columns)
            if file.rounded_phones:
                found.append(Doubt(Sign.ROUNDED_PHONES, extract.source, file.path.name, affected=file.rounded_phones))
    for comparison, each in results.items():
        found += [*_mostly_failing(snapshot, comparison, each), *_zones_uncompared(snapshot, comparison)]
    return tuple(sorted(found, key=lambda doubt: list(Sign).index(doubt.sign)))


def gis_doubts(gis: Gis) -> list[Doubt]:
    """Return the doubts that a GIS raises by itself."""
    found = [*_unnumbered(gis), *_unranged(gis)]
    for source in (Source.ROADS, Source.POINTS):
        if layer := gis.layers.get(source):
            name = str(layer.source)
            rivals = [each for each in gis.left_out if each.why is Why.RIVAL and each.kind == source]
            found += column_doubts(source, name, layer.columns)
            found += [Doubt(Sign.RIVAL_LAYER, source, name, other=rival.name) for rival in rivals]
    return found


def column_doubts(source: Source, name: str, columns: Columns) -> list[Doubt]:
    return [
        Doubt(Sign.UNUSED_COLUMN, source, name, other=header, role=role) for header, role in columns.suspects.items()
    ]


def _unnumbered(gis: Gis) -> Iterator[Doubt]:
    if gis.points:
        numbers = gis.points.features.number[gis.points.active]
        lacking = int((numbers < 0).sum())
        if lacking > MOST * len(numbers):
            yield Doubt(Sign.NO_NUMBERS, Source.POINTS, str(gis.points.source), affected=lacking, among=len(numbers))


def _unranged(gis: Gis) -> Iterator[Doubt]:
    if gis.roads:
        ends = gis.roads.features[["from_left", "to_left", "from_right", "to_right"]][gis.roads.active]
        lacking = int((ends <= 0).all(axis=1).sum())
        if lacking > UNRANGED_SHARE * len(ends):
            yield Doubt(Sign.NO_RANGES, Source.ROADS, str(gis.roads.source), affected=lacking, among=len(ends))


def _mostly_failing(snapshot: Snapshot, comparison: Comparison, results: Results) -> Iterator[Doubt]:
    """Each carrier's file is judged alone, so that a large good one does not hide a small misread one."""
    streets = snapshot.records(comparison.source).street
    target = str(snapshot.gis.layers[comparison.target].source)
    for name, rows in _files(snapshot, comparison.source):
        own = results.result.iloc[rows]
        counts = own.value_counts().drop(Result.SKIPPED, errors="ignore")
        failing = counts.drop(Result.MATCH, errors="ignore")
        affected = int(failing.max()) if len(failing) else 0
        if affected < FEWEST_RECORDS or affected <= MOST * counts.sum():
            continue
        result = Result(str(failing.idxmax()))
        if result is Result.INVALID or streets.iloc[rows][own == result].nunique() >= FEWEST_STREETS:
            doubt = Doubt(Sign.MOSTLY_FAILING, comparison.source, name, other=target, comparison=comparison)
            yield doubt._replace(result=result, affected=affected, among=int(counts.sum()))


def _files(snapshot: Snapshot, source: Source) -> list[tuple[str, slice]]:
    if source.is_carriers:
        return _extract_files(snapshot.extracts[source])
    return [(str(snapshot.gis.layers[source].source), slice(None))]


def _extract_files(extract: Extract) -> list[tuple[str, slice]]:
    """Return each file's name, and where its records are."""
    ends = np.cumsum([file.count for file in extract.files]).tolist()
    return [(file.path.name, slice(end - file.count, end)) for file, end in zip(extract.files, ends, strict=True)]


def _zones_uncompared(snapshot: Snapshot, comparison: Comparison) -> Iterator[Doubt]:
    """The carrier matches on every zone field that it has, so a rate without one is too high."""
    if not comparison.source.is_carriers:
        return
    layer = str(snapshot.gis.layers[comparison.target].source)
    in_layer = snapshot.index(comparison.target).zone_fields
    for role, flag in ZONE_FIELDS.items():
        having = [file.path.name for file in snapshot.extracts[comparison.source].files if file.zone_fields & flag]
        if having and not in_layer & flag:
            yield Doubt(Sign.ZONE_UNCOMPARED, comparison.target, layer, having[0], role, comparison=comparison)


def _repeats(extract: Extract) -> Iterator[Doubt]:
    """Notice one carrier's records given twice: in two files, or end to end in one."""
    files = [(name, _subjects(extract, rows)) for name, rows in _extract_files(extract)]
    for (name, first), (other, second) in combinations(files, 2):
        fewer, more = sorted((first, second), key=len)
        shared = int(is_in(fewer, more).sum())
        if shared > MOST * len(fewer):
            yield Doubt(Sign.TWO_DELIVERIES, extract.source, name, other, affected=shared, among=len(fewer))
    for name, subjects in files:
        repeated = int(subjects[are_repeated(subjects)].duplicated().sum())
        if repeated >= max(FEWEST_RECORDS, REPEATED_SHARE * len(subjects)):
            yield Doubt(Sign.REPEATED_RECORDS, extract.source, name, affected=repeated, among=len(subjects))


def _subjects(extract: Extract, rows: slice) -> pd.Series:
    """Return what each record is about: its telephone number, or for an MSAG row all that it says."""
    records = extract.records.iloc[rows]
    if extract.source is Source.MSAG:
        return description_text(with_whole_numbers(records[records.problem == ""], CONTENT[Source.MSAG]))
    return records.phone[records.phone.str.isdecimal() & (records.problem != Problem.DELETE)]
