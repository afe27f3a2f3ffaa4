"""Noticing that an extract which was just added is another issue of one that the project has."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from app.session import intake
from msag.compare.extracts import extract_columns, read_extract_table
from msag.compare.identity import CONTENT
from msag.compare.inputs import Inputs
from msag.compare.records import read_records
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords
from msag.compare.terms import Source
from parsing.columnar.keys import description_text
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf
from parsing.tables.reader import table_file

SAME_CARRIER = 0.5  # of the smaller file's numbers or rows; porting moves a few in a hundred between carriers
MUCH_SHORTER = 0.5  # of the older file; no month halves a carrier's records


class Likeness(Enum):
    NEWER = auto()
    PART = auto()
    """It repeats a small part of the other: an update, or a list of cases."""
    FOR_A_LOST_FILE = auto()
    """The other is gone from the disk, so the two cannot be compared."""


class Arrival(NamedTuple):
    source: Source
    old: Path
    new: Path
    likeness: Likeness
    shared: int = 0
    total: int = 0
    """How many different numbers or rows the new file has."""


def arrivals(before: Inputs, after: Inputs, shelf: Shelf) -> list[Arrival]:
    """Pair each added extract with the one that it is most like. Of two added together, the later saved is newer."""
    found: list[Arrival] = []
    for source, paths in after.extracts().items():
        known = [path for path in paths if path in before.extracts().get(source, ())]
        added = sorted((path for path in paths if path not in known), key=lambda path: table_file(path).stat().st_mtime)
        if added and len(paths) > 1:
            found += _paired(source, known, added, {path: _marks(source, path, after, shelf) for path in paths})
    return found


def counted_twice(snapshot: Snapshot) -> Iterator[Arrival]:
    """Yield the files of a run that seem to be another issue of one given before them."""
    for source, extract in snapshot.extracts.items():
        if len(extract.files) > 1:
            ends = np.cumsum([file.count for file in extract.files])
            parts = zip(extract.files, ends, strict=True)
            marks = {file.path: _marks_of(source, extract.records[end - file.count : end]) for file, end in parts}
            yield from _paired(source, [], list(marks), marks)


def _paired(source: Source, known: list[Path], added: list[Path], marks: dict[Path, pd.Series]) -> Iterator[Arrival]:
    older = list(known)
    for new in added:
        alike = [each for old in older if (each := _compared(source, old, new, marks))]
        best = max(alike, key=lambda each: each.shared, default=None)
        if not best:
            older.append(new)
            continue
        if best.likeness is not Likeness.PART:
            older[older.index(best.old)] = new
        yield best


def _compared(source: Source, old: Path, new: Path, marks: dict[Path, pd.Series]) -> Arrival | None:
    if intake.is_missing(old):
        return Arrival(source, old, new, Likeness.FOR_A_LOST_FILE)
    ours, theirs = marks[new], marks[old]
    shared = int(ours.isin(theirs).sum())
    if not shared or shared < SAME_CARRIER * min(len(ours), len(theirs)):
        return None
    likeness = Likeness.PART if len(ours) < MUCH_SHORTER * len(theirs) else Likeness.NEWER
    return Arrival(source, old, new, likeness, shared, len(ours))


def _marks(source: Source, path: Path, inputs: Inputs, shelf: Shelf) -> pd.Series:
    """Return a file's different telephone numbers or, if it has none, its different rows."""
    try:
        table = read_extract_table(source, path, inputs.layout, shelf).content
    except InputError:  # its preview says why
        return pd.Series([], dtype="str")
    columns = extract_columns(source, path, table, inputs.overrides(source))
    return _marks_of(source, read_records(source, path.name, table, columns, None))


def _marks_of(source: Source, records: ExtractRecords) -> pd.Series:
    phones = records.phone[records.phone != ""]
    rows = records[records.street != ""][["prefix", *CONTENT[source]]]
    return (phones if len(phones) else description_text(rows)).drop_duplicates()


def replacing_the_older(inputs: Inputs, arrival: Arrival) -> Inputs:
    """The newer takes the older's place, and its column choices."""
    if arrival.old not in intake.paths_of(inputs):  # an earlier answer has already replaced it
        return inputs
    without_the_newer = intake.moved(inputs, {arrival.new: None})
    return intake.with_choices_of(intake.moved(without_the_newer, {arrival.old: arrival.new}), arrival.old, arrival.new)


def as_cases(inputs: Inputs, arrival: Arrival) -> Inputs:
    return intake.with_cases(inputs, [arrival.new])


def with_saved_choices(saved: Inputs, given: Inputs, shelf: Shelf) -> Inputs:
    """Give the extracts of a command line the column choices of the project's files that they stand in for."""
    if not any("@" in key for key in saved.gis.fields):
        return given
    both = replace(given, ali=_joined(saved.ali, given.ali), msag=_joined(saved.msag, given.msag))
    for arrival in arrivals(saved, both, shelf):
        is_the_only = len(saved.extracts().get(arrival.source, ())) == len(given.extracts()[arrival.source]) == 1
        if arrival.likeness is not Likeness.FOR_A_LOST_FILE or is_the_only:
            kept = intake.with_choices_of(given, arrival.old, arrival.new).gis.fields
            given = replace(given, gis=replace(given.gis, fields={**kept, **given.gis.fields}))
    return given


def _joined(saved: tuple[Path, ...], given: tuple[Path, ...]) -> tuple[Path, ...]:
    return tuple(dict.fromkeys([*saved, *(path.resolve() for path in given if not intake.is_missing(path))]))


def arrival_words(arrival: Arrival) -> str:
    """Say why two files seem to be one carrier's."""
    old, new = arrival.old.name, arrival.new.name
    if old == new:
        old, new = str(arrival.old), str(arrival.new)
    if arrival.likeness is Likeness.FOR_A_LOST_FILE:
        return f"{old} is no longer there, so there is no telling whether {new} is from the same carrier."
    things = "records" if arrival.source is Source.ALI else "rows"
    shared = f"{arrival.shared:,} of the {arrival.total:,} {things} in {new} are also in {old}"
    if arrival.likeness is Likeness.PART:
        return f"{shared}, which is much longer. Keeping both counts them twice."
    return f"{shared}, so they seem to be from one carrier. Keeping both counts them twice."
