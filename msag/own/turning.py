"""Turning a disagreement around, so that the other source gives way."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geocoder.network.index import ZONE_FIELDS
from geocoder.network.sides import Hand
from msag.changes.edits import Edit, Field
from msag.changes.values import number_in
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.tables import Failures
from msag.diagnosis.zones import in_target_zone
from msag.own.subjects import Subject, picked
from msag.own.typed import setting
from msag.reports import own_changes as words
from msag.requests.items import Item, without_repeats
from msag.run import Run
from parsing.columnar.frames import pick
from parsing.errors import InputError
from parsing.house_numbers import written_number


def gis_gives_way(run: Run, subject: Subject) -> Item:
    """Give the roads and the points the names, zones and numbers that the failing records have."""
    snapshot = run.snapshot
    edits: list[Edit] = []
    for comparison, failed in _failed(run, subject):
        layers = [
            each for each in (Source.ROADS, Source.POINTS) if snapshot.has(each) and each is not comparison.source
        ]
        edits += _renamed_features(snapshot, layers, failed[failed.result == Result.NAME])
        edits += _rezoned_features(snapshot, comparison, failed[failed.result == Result.ZONE])
        if comparison.target is Source.ROADS:
            edits += _extended_sides(snapshot, failed[(failed.result == Result.RANGE) & (failed.target >= 0)])
    return _item(
        snapshot, edits, "The GIS has nothing near these records to change. Add the street or the point there."
    )


def records_give_way(run: Run, subject: Subject) -> Item:
    """Give the failing records the name and the zone that the GIS has."""
    edits = []
    for comparison, failed in _failed(run, subject):
        rezoned = in_target_zone(run.snapshot.index(comparison.target), failed, failed.target)
        records = picked(run.snapshot, comparison.source, failed.index.to_numpy())
        for record, then, meant, zone in zip(records, failed.then, failed.meant, _zones(rezoned), strict=True):
            edits += setting(record, {Field.STREET: meant, **(zone if then == Result.ZONE else {})})
    return _item(run.snapshot, edits, "The GIS has no other name or zone for these records. Type the right values.")


def _failed(run: Run, subject: Subject) -> Iterator[tuple[Comparison, Failures]]:
    for comparison, rows in subject.failures.items():
        if len(rows):
            yield comparison, run.outcomes[comparison].failures.loc[rows]


def _zones(records: pd.DataFrame) -> list[dict[Field, str]]:
    return [dict(zip(map(Field, ZONE_FIELDS), zone, strict=True)) for zone in records[list(ZONE_FIELDS)].to_numpy()]


def _item(snapshot: Snapshot, edits: list[Edit], otherwise: str) -> Item:
    """Where two records ask different things of one field, the first has its way."""
    distinct = tuple(each for item in without_repeats([Item("", (edit,)) for edit in edits]) for each in item.edits)
    if not distinct:
        raise InputError(otherwise)
    return Item(words.turning(snapshot, distinct), distinct)


def _renamed_features(snapshot: Snapshot, layers: list[Source], failed: Failures) -> Iterator[Edit]:
    theirs = failed.suggested.where(failed.suggested != "", failed.nearest)
    for old, new, community in dict.fromkeys(zip(theirs, failed.street, failed.community, strict=True)):
        for layer in layers if old else ():
            for feature in picked(snapshot, layer, _features_named(snapshot, layer, old, community)):
                yield from setting(feature, {Field.STREET: new})


def _features_named(snapshot: Snapshot, layer: Source, street: str, community: str) -> np.ndarray:
    index = snapshot.index(layer)
    ranges = index.ranges.take(index.on_street(street))
    here = ranges[ranges.community.isin([community, ""]) | (not community)]
    return (here["segment"].unique() if layer is Source.ROADS else here.index.to_numpy()).astype(int)


def _rezoned_features(snapshot: Snapshot, comparison: Comparison, failed: Failures) -> Iterator[Edit]:
    """A record's point goes with its side, or the two would then disagree."""
    zones = [{field: value for field, value in zone.items() if value} for zone in _zones(failed)]
    if comparison.target is Source.ROADS:
        sides = pick(snapshot.gis.sides, failed.target)
        segments = picked(snapshot, Source.ROADS, sides.segment.to_numpy())
        for segment, hand, zone in zip(segments, map(Hand, sides.hand), zones, strict=True):
            on_side = {Field.of_side(field, hand): value for field, value in zone.items()}
            yield from setting(segment, _where_compared(snapshot, Source.ROADS, on_side))
    if comparison.source is Source.ALI and snapshot.has(Source.POINTS):
        asked, rows = snapshot.index(Source.POINTS).holders(
            failed.drop_duplicates(["street", "prefix", "number"]), zone=0
        )
        first = _zones(failed.drop_duplicates(["street", "prefix", "number"]))
        for at, point in zip(asked.tolist(), picked(snapshot, Source.POINTS, rows), strict=True):
            if first[at][Field.COMMUNITY] in (point.values[Field.COMMUNITY], "") or comparison.target is Source.POINTS:
                yield from setting(point, _where_compared(snapshot, Source.POINTS, first[at]))


def _where_compared(snapshot: Snapshot, layer: Source, zone: dict[Field, str]) -> dict[Field, str]:
    had = snapshot.index(layer).zone_fields
    return {field: value for field, value in zone.items() if value and had & ZONE_FIELDS[field.without_hand]}


def _extended_sides(snapshot: Snapshot, failed: Failures) -> Iterator[Edit]:
    """Move the nearer end of the nearest range out to the farthest number. The end keeps its parity."""
    sides = pick(snapshot.gis.sides, failed.target, failed.index)
    beyond = np.maximum((failed.number - sides.high).to_numpy(), (sides.low - failed.number).to_numpy())
    farthest_first = np.argsort(-beyond)
    sides, numbers = sides.take(farthest_first), failed.number.take(farthest_first).tolist()
    segments = picked(snapshot, Source.ROADS, sides.segment.to_numpy())
    for segment, hand, number in zip(segments, map(Hand, sides.hand), numbers, strict=True):
        ends = {
            field: number_in(segment.values[field]) for field in (Field.of_side(end, hand) for end in ("from", "to"))
        }
        is_upward = number > max(end.number for end in ends.values())
        field = sorted(ends, key=lambda field: ends[field].number)[-1 if is_upward else 0]
        reach = number + (number - ends[field].number) % 2 * (1 if is_upward else -1)
        yield from setting(segment, {field: written_number(ends[field].prefix, max(reach, 1))})
