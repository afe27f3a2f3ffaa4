"""The street names that a project's own changes and requests bring in."""

from collections.abc import Iterable

from msag.changes.edits import Field
from msag.compare.terms import Source
from msag.naming.conflicts import Holder
from msag.naming.register import Use
from msag.requests.ledger import Asked


def names_asked_for(changes: Iterable[Asked], requests: Iterable[Asked]) -> list[Use]:
    """A record has the name that was last asked for it. A closed request asks for nothing."""
    standing = [(Holder.REQUEST, each) for each in requests if not each.closed]
    standing += [(Holder.CHANGE, each) for each in changes]
    uses: dict[tuple[Source, str], list[Use]] = {}
    for holder, asked in standing:
        for entry in asked.entries:
            if entry.source is not Source.ALI and any(edit.field is Field.STREET for edit in entry.edits):
                names = (values[Field.STREET] for values in entry.after)
                uses[entry.source, entry.anchor or entry.key] = [Use(name, holder, str(asked.number)) for name in names]
    return [use for own in uses.values() for use in own]
