"""The old names that a project's own changes leave behind. Being derived, they go when one is withdrawn."""

from collections.abc import Iterable, Iterator

from geocoder.gis.former_names import FormerName
from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.changes.values import Values, number_in
from msag.compare.terms import Source
from msag.requests.entries import Entry
from parsing.text import BOTH


def former_names(entries: Iterable[Entry]) -> tuple[FormerName, ...]:
    """Return each range of the roads, and each point, that some entries rename without renumbering."""
    names = (
        FormerName(entry.before[Field.STREET], part[Field.STREET], *numbers, BOTH)
        for entry in entries
        if not entry.source.is_carriers and entry.before.get(Field.STREET)
        for part in entry.after
        if part[Field.STREET] != entry.before[Field.STREET] and part.get(Field.NUMBER) == entry.before.get(Field.NUMBER)
        for numbers in _ranges(entry.source, part)
    )
    return tuple(dict.fromkeys(names))


def _ranges(source: Source, values: Values) -> Iterator[tuple[str, str, int, int]]:
    """Yield a record's community, prefix, low and high."""
    fields = [(Field.COMMUNITY, Field.NUMBER, Field.NUMBER)]
    if source is Source.ROADS:
        fields = [
            (Field.of_side("community", hand), Field.of_side("from", hand), Field.of_side("to", hand)) for hand in Hand
        ]
    for community, *ends in fields:
        low, high = sorted((number_in(values[end]) for end in ends), key=lambda end: end.number)
        if high.number > 0:
            yield values[community], high.prefix, max(low.number, 0), high.number
