"""Which new addresses have a road, or an MSAG row, only by another change."""

from collections.abc import Iterable, Iterator, Sequence

from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.changes.values import Values, number_in
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.rows import holds


def relies_on(entries: Iterable[Entry], going: Sequence[Entry], staying: Sequence[Entry]) -> bool:
    """Say whether a point that some entries insert is held by what is ``going``, and by nothing that is ``staying``."""
    points = (entry.after[0] for entry in entries if entry.source is Source.POINTS and entry.after and not entry.before)
    return any(
        _is_gained(point, source, going) and not _is_gained(point, source, staying)
        for point in points
        for source in (Source.ROADS, Source.MSAG)
    )


def _is_gained(point: Values, source: Source, entries: Iterable[Entry]) -> bool:
    return any(
        any(_holds(source, part, point) for part in entry.after) and not _holds(source, entry.before, point)
        for entry in entries
        if entry.source is source
    )


def _holds(source: Source, record: Values, point: Values) -> bool:
    if record.get(Field.STREET) != point[Field.STREET]:
        return False
    number = point[Field.NUMBER]
    wanted = {Field.LOW: number, Field.HIGH: number, Field.PARITY: _parity(number)}
    rows = [record] if source is Source.MSAG else _sides(record)
    return any(holds(row, wanted) and _is_in_zone(point, row) for row in rows)


def _is_in_zone(point: Values, row: Values) -> bool:
    return all(point[field] == row[field] for field in (Field.ESN, Field.COMMUNITY) if point[field] and row.get(field))


def _sides(segment: Values) -> Iterator[Values]:
    """A side's ESN is left out: a lot may lie across a boundary from its road, and still need the road."""
    for hand in Hand:
        ends = (segment[Field.of_side(end, hand)] for end in ("from", "to"))
        low, high = sorted(ends, key=lambda end: number_in(end).number)
        parity = segment[Field.of_side("parity", hand)] or (_parity(low) if _parity(low) == _parity(high) else "B")
        community = segment[Field.of_side("community", hand)]
        yield {Field.LOW: low, Field.HIGH: high, Field.PARITY: parity, Field.COMMUNITY: community}


def _parity(number: str) -> str:
    return "O" if number_in(number).number % 2 else "E"
