"""Whether an address is MSAG-valid, and what would make it so."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex, Ranges
from msag.changes.edits import FIELDS, Action, Field
from msag.changes.values import Values, as_columns, number_in, values_at
from msag.compare.crosschecks import against_msag, as_record
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Result, Source
from msag.inquiry.neighbors import likely_zone, parity_of_house
from msag.inquiry.readings import House
from msag.own import subjects
from msag.own.subjects import Subject
from msag.requests.items import Origin
from msag.requests.ledger import Followed, Ledger
from msag.run import Run
from parsing import text
from parsing.columnar.frames import texts
from parsing.house_numbers import written_number


class Cure(NamedTuple):
    """A fix, an own change or a request."""

    origin: Origin
    number: int


class _Effect(NamedTuple):
    cure: Cure
    house: House
    """The address afterwards."""
    rows: Sequence[Values]
    """The MSAG rows that it inserts or alters, afterwards."""


def tested(snapshot: Snapshot, house: House) -> tuple[Result, int]:
    """Return an address's result against the MSAG, and the position of the row that decided it or -1."""
    return against_msag(
        snapshot, house.street, house.number, house.community, house.esn, house.prefix, house.zone_fields
    )


def cure_for(run: Run, ledger: Ledger, house: House) -> Cure | None:
    """Return what was asked for already, or else the best fix, if that alone makes an address valid."""
    asked = (_of_asked(run.snapshot, each, house) for each in ledger.unfinished())
    for effects in (asked, _of_fixes(run, house)):
        if found := next((each for each in effects if _is_cured(run.snapshot, house, each)), None):
            return found.cure
    return None


def change_for(run: Run, house: House) -> Subject:
    """Return what to write a change about: the ALI record, or else the MSAG row in another zone, or else a new row."""
    if house.source is Source.ALI:
        return subjects.of_ali_records(run, np.array([house.row]))
    community, esn = likely_zone(run.snapshot, house)
    reported = {
        Field.STREET: house.street,
        Field.NUMBER: written_number(house.prefix, house.number),
        Field.HIGH: written_number(house.prefix, max(house.number, house.high)),
        Field.PARITY: text.PARITY_LETTERS[parity_of_house(house)],
        Field.COMMUNITY: community,
        Field.ESN: text.esn(esn),
    }
    result, row = tested(run.snapshot, house)
    if result is not Result.ZONE or row < 0:
        return Subject(records=(), reported=reported)
    offered = {field: [reported[field]] for field in (Field.COMMUNITY, Field.ESN)}
    return replace(subjects.of_features(run.snapshot, Source.MSAG, np.array([row])), reported=reported, offered=offered)


def _of_asked(snapshot: Snapshot, followed: Followed, house: House) -> _Effect:
    rows: list[Values] = []
    after = house
    for sighting in followed.sightings:
        entry = sighting.entry
        if entry.source is Source.MSAG:
            rows += entry.after
        elif entry.source is house.source and sighting.now and len(entry.after) == 1:
            is_its_own = sighting.now.key == snapshot.keys(entry.source).iloc[house.row]
            after = _moved(house, {field: entry.after[0][field] for field in entry.changed}) if is_its_own else after
    return _Effect(Cure(followed.origin, followed.asked.number), after, rows)


def _of_fixes(run: Run, house: House) -> Iterator[_Effect]:
    plan = run.plan
    edits = plan.edits
    on_street = plan.fixes.index[(plan.fixes.street == house.street) | (plan.fixes.new_street == house.street)]
    is_own = (edits.source == (house.source or "")) & (edits.row == house.row) & (edits.action == Action.SET)
    is_of_msag = (edits.source == Source.MSAG) & edits.action.isin([Action.SET, Action.INSERT])
    numbers = set(edits.fix[is_own | (is_of_msag & edits.fix.isin(on_street))].tolist())
    for number in sorted(numbers.intersection(plan.path)):
        own = _values_after(edits[is_own & (edits.fix == number)])
        rows = edits[is_of_msag & (edits.fix == number)].groupby("key")
        after = [_row_after(run.snapshot, of_row) for _, of_row in rows]
        yield _Effect(Cure(Origin.FIX, number), _moved(house, own), after)


def _values_after(edits: pd.DataFrame) -> dict[Field, str]:
    return {Field(field): after for field, after in zip(edits["field"], edits["after"], strict=True)}


def _row_after(snapshot: Snapshot, edits: pd.DataFrame) -> Values:
    row = edits["row"].to_numpy()[:1]
    before = values_at(snapshot, Source.MSAG, row)[0] if row[0] >= 0 else {}
    return before | _values_after(edits)


def _moved(house: House, values: Values) -> House:
    own = {field.without_hand: value for field, value in values.items() if field.hand in (None, house.hand)}
    number = number_in(own.get(Field.NUMBER, written_number(house.prefix, house.number)))
    return house._replace(
        street=own.get(Field.STREET, house.street),
        prefix=number.prefix,
        number=number.number,
        community=own.get(Field.COMMUNITY, house.community),
        esn=own.get(Field.ESN, house.esn),
    )


def _is_cured(snapshot: Snapshot, before: House, effect: _Effect) -> bool:
    house = effect.house
    if house != before and tested(snapshot, house)[0] is Result.MATCH:
        return True
    rows = [row for row in effect.rows if row.get(Field.STREET) == house.street]
    if not rows:
        return False
    index = RangeIndex(_as_ranges(rows), snapshot.index(Source.MSAG).zone_fields)
    record = as_record(house.street, house.number, house.community, house.esn, house.prefix, house.zone_fields)
    return bool(index.holder(record)[0] >= 0)


def _as_ranges(rows: Sequence[Values]) -> Ranges:
    columns: dict[str, pd.Series] = {}
    for field in FIELDS[Source.MSAG]:
        blank = "B" if field is Field.PARITY else ""
        columns |= as_columns(field, texts([row.get(field) or blank for row in rows]))
    return Ranges.filled(pd.DataFrame({str(name): column for name, column in columns.items()}))
