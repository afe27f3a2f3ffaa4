"""What the MSAG needs for new addresses and ranges: a row widened, or a row inserted."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ZONE_FIELDS, Ranges, ends, parity_of
from msag.assigning.terms import Doubt, Proposal, Zone
from msag.changes.edits import Edit, Field
from msag.changes.values import Values
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.own import typed
from msag.own.subjects import Subject, picked
from msag.reports import assigning as words
from parsing.errors import InputError
from parsing.house_numbers import written_number
from parsing.text import PARITY_LETTERS

_STEP = 2  # from a number to the next of its parity


class Row(NamedTuple):
    """Some numbers of one parity that the MSAG must hold."""

    street: str
    prefix: str
    low: int
    high: int
    zone: Zone
    reach: int = 0
    """If they extend a side's range, the end that it had."""

    @property
    def parity(self) -> int:
        return int(parity_of(np.array(self.low)))


class Needs(NamedTuple):
    edits: list[Edit]
    warnings: list[str]
    """About the rows that are left to the coordinator."""


def for_addresses(later: Snapshot, proposals: Sequence[Proposal]) -> Needs:
    if not later.has(Source.MSAG):
        return Needs([], [])
    names = {_row_of(later, proposal): proposal.names for proposal in proposals}
    lacking, warnings = _lacking(later, sorted(names))
    held_as = {row: _other_name_holding(later, row, names[row]) for row in lacking}
    warnings += [words.msag_has_other_name(*row[:4], name) for row, name in held_as.items() if name]
    return _needs(later, _joined(later, [_stretched(later, row) for row in lacking if not held_as[row]]), warnings)


def for_ranges(later: Snapshot, rows: Sequence[Row]) -> Needs:
    return _needs(later, *_lacking(later, rows)) if later.has(Source.MSAG) else Needs([], [])


def _row_of(later: Snapshot, proposal: Proposal) -> Row:
    """A side in another zone says nothing about the numbers between its end and this one."""
    address, zone = proposal.address, Zone(proposal.zone.esn, proposal.zone.community)
    assert address
    row = Row(address.street, address.prefix, address.number, address.number, zone)
    if proposal.side < 0 or not proposal.has(Doubt.OUTSIDE_RANGE):
        return row
    side = later.gis.sides.iloc[proposal.side]
    is_alike = all(side[name] in ("", "0", getattr(zone, name)) for name in ZONE_FIELDS)
    end = side["high"] if address.number > side["high"] else side["low"]
    return row._replace(reach=int(end)) if is_alike and side["high"] > 0 else row


def _ranges(rows: Sequence[Row]) -> pd.DataFrame:
    zone_fields = [sum(flag for name, flag in ZONE_FIELDS.items() if getattr(row.zone, name)) for row in rows]
    cells = [(row.street, row.prefix, row.low, row.high, row.parity, *row.zone[:2]) for row in rows]
    table = pd.DataFrame(cells, columns=["street", "prefix", "low", "high", "parity", "esn", "community"])
    return Ranges.of(table.assign(zone_fields=zone_fields))


def _lacking(later: Snapshot, rows: Sequence[Row]) -> tuple[list[Row], list[str]]:
    """Return the rows that the MSAG lacks and has room for, and a warning for each that would overlap another."""
    index, ranges = later.index(Source.MSAG), _ranges(rows)
    is_held = np.all([index.holder(ranges.assign(number=ranges[end])) >= 0 for end in ("low", "high")], axis=0)
    clashes = index.overlaps(ranges, zone=COMMUNITY) & ~is_held
    warnings = [words.msag_clash(*rows[at][:4]) for at in np.flatnonzero(clashes).tolist()]
    return [rows[at] for at in np.flatnonzero(~is_held & ~clashes).tolist()], warnings


def _other_name_holding(later: Snapshot, row: Row, names: Collection[str]) -> str:
    """A row beside one that has its numbers under another name would overlap it once the name is corrected."""
    spellings = (
        each.street for name in (row.street, *sorted(names)) for each in later.names(Source.MSAG).spellings(name)
    )
    index = later.index(Source.MSAG)
    held = (name for name in spellings if index.overlaps(_ranges([row._replace(street=name)]), zone=COMMUNITY)[0])
    return next(held, "")


def _stretched(later: Snapshot, row: Row) -> Row:
    """Cover an extension back to the side's old end, or to any row that stands between."""
    if not row.reach:
        return row
    low, high = min(row.low, row.reach + 1), max(row.high, row.reach - 1)
    whole = _within(row, low, high)
    index = later.index(Source.MSAG)
    their_lows, their_highs = ends(index.ranges.take(index.overlapping(_ranges([whole]), zone=COMMUNITY)[1]))
    low = int(their_highs[their_highs < row.low].max(initial=low - 1)) + 1
    high = int(their_lows[their_lows > row.high].min(initial=high + 1)) - 1
    return _within(row, low, high)


def _within(row: Row, low: int, high: int) -> Row:
    """Move a row's ends out as far as ``low`` and ``high`` allow numbers of its parity."""
    return row._replace(low=low + (low - row.low) % _STEP, high=high - (high - row.high) % _STEP)


def _joined(later: Snapshot, rows: list[Row]) -> list[Row]:
    """Make one row of a row of lots, unless the MSAG has numbers between them."""
    runs: dict[tuple[object, ...], list[Row]] = {}
    for row in sorted(rows):
        run = runs.setdefault((row.street, row.prefix, row.parity, row.zone), [])
        longer = run[-1]._replace(high=max(row.high, run[-1].high), reach=row.reach or run[-1].reach) if run else None
        if longer and not later.index(Source.MSAG).overlaps(_ranges([longer]), zone=COMMUNITY)[0]:
            run[-1] = longer
        else:
            run.append(row)
    return [row for run in runs.values() for row in run]


def _needs(later: Snapshot, rows: Iterable[Row], warnings: list[str]) -> Needs:
    needs = Needs([], warnings)
    for row in rows:
        try:
            needs.edits.extend(_widening(later, row) or typed.insert_row(later, _values(later, row)).edits)
        except InputError:
            needs.warnings.append(words.msag_lacks_zone(*row[:4]))
    return needs


def _widening(later: Snapshot, row: Row) -> list[Edit]:
    """Widen the row that an extension adjoins. One for both sides would gain numbers that no road has."""
    if not row.reach:
        return []
    is_upward = row.reach < row.low
    index = later.index(Source.MSAG)
    [at] = index.holder(_ranges([row]).assign(number=row.low - _STEP if is_upward else row.high + _STEP))
    if at < 0 or index.ranges.parity.iloc[at] != row.parity:
        return []
    [adjoining] = picked(later, Source.MSAG, np.array([at]))
    field, number = (Field.HIGH, row.high) if is_upward else (Field.LOW, row.low)
    return typed.setting(adjoining, {field: written_number(row.prefix, number)})


def _values(later: Snapshot, row: Row) -> Values:
    return {
        **typed.row_for(later, Subject(records=())),
        Field.STREET: row.street,
        Field.LOW: written_number(row.prefix, row.low),
        Field.HIGH: written_number(row.prefix, row.high),
        Field.PARITY: PARITY_LETTERS[row.parity],
        Field.ESN: row.zone.esn,
        Field.COMMUNITY: row.zone.community,
    }
