"""The old names that a project's own changes leave behind. Being derived, they go when one is withdrawn."""

from collections.abc import Iterable, Iterator

from geocoder.gis.former_names import FormerName
from geocoder.network.sides import Hand
from msag.changes.edits import Action, Field
from msag.changes.values import Values, number_in
from msag.compare.terms import Source
from msag.requests.entries import Entry
from parsing.text import BOTH


def former_names(entries: Iterable[Entry]) -> tuple[FormerName, ...]:
    """Return each range of the roads, and each point, that some entries rename without renumbering."""
    names = (
        FormerName(former, part[Field.STREET], *numbers, BOTH)
        for entry in entries
        if not entry.source.is_carriers and entry.before.get(Field.STREET)
        for former, part in _renamed_parts(entry)
        if part.get(Field.NUMBER) == entry.before.get(Field.NUMBER)
        for numbers in _ranges(entry.source, part)
    )
    return tuple(dict.fromkeys(names))


def not_taken_back(names: Iterable[FormerName]) -> tuple[FormerName, ...]:
    """Of some renames in the order of their making, leave out the numbers that a later one renames back."""
    standing: dict[tuple[str, str, str, str], list[FormerName]] = {}
    for name in names:
        reverse = (name.street, name.former, name.community, name.prefix)
        if reverse in standing:
            standing[reverse] = [rest for earlier in standing[reverse] for rest in _outside(earlier, name)]
        standing.setdefault((name.former, name.street, name.community, name.prefix), []).append(name)
    return tuple(name for own in standing.values() for name in own)


def _outside(name: FormerName, other: FormerName) -> list[FormerName]:
    below = name._replace(high=min(name.high, other.low - 1))
    above = name._replace(low=max(name.low, other.high + 1))
    return [part for part in (below, above) if part.low <= part.high]


def _renamed_parts(entry: Entry) -> Iterator[tuple[str, Values]]:
    """Yield each name that a part of a record has had, or was to have, with the part as it is left."""
    keys = [entry.key, *(edit.second_key for edit in entry.edits if edit.action is Action.SPLIT)]
    for key, part in zip(keys, entry.after, strict=False):
        between = (edit.before for edit in entry.edits if edit.key == key and edit.field is Field.STREET)
        formers = dict.fromkeys([entry.before[Field.STREET], *between])
        yield from ((former, part) for former in formers if former != part[Field.STREET])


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
