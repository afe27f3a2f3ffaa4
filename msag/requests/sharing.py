"""Several changes to one split record. The last holds the whole chain, but each request keeps its own part of it."""

from collections.abc import Collection, Sequence

from msag.changes.chains import builds_on, carries
from msag.changes.edits import Edit, RecordKey, by_record
from msag.requests.items import Item, Origin
from msag.requests.ledger import Followed, Ledger, not_yet_asked

_Chains = dict[RecordKey, list[Edit]]
_Which = tuple[Origin, int]


def _which(item: Item) -> _Which:
    return item.origin, item.number


def _chains_of(followed: Followed) -> _Chains:
    return {(entry.source, entry.key): list(entry.edits) for entry in followed.asked.entries}


def as_recorded(ledger: Ledger, unsent: Sequence[Item]) -> list[Item]:
    """Give each own change back the records that a later one builds on, so that it stands if that one is closed."""
    asked = by_record(edit for item in ledger.outstanding() for edit in item.edits)
    chains = by_record(edit for item in unsent for edit in item.edits)
    listed = {_which(item): item for item in unsent}
    own = []
    for change in (not_yet_asked(each.outstanding, asked) for each in ledger.changes):
        kept = listed.pop(_which(change), change._replace(edits=(), referrals=()))
        records = by_record(change.edits).items()
        carried = [edit for record, edits in records if builds_on(chains.get(record, []), edits) for edit in edits]
        own.append(kept._replace(edits=tuple(dict.fromkeys([*carried, *kept.edits]))) if carried else kept)
    return [item for item in (*own, *listed.values()) if not item.is_empty]


def as_ordered(ledger: Ledger, items: Sequence[Item]) -> list[Item]:
    """List each edit of a chain under the change or request that first asked for it.

    The items then hold only together and in this order, so they serve for an order's documents and nothing else.
    """
    listed = {_which(item): item for item in items}
    holders = {record: _which(item) for item in items for record in by_record(item.edits)}
    chains = by_record(edit for item in items for edit in item.edits)
    given: dict[_Which, set[Edit]] = {}
    ordered = []
    for followed in (each for each in (*ledger.requests, *ledger.changes) if not each.asked.closed):
        which = (followed.origin, followed.asked.number)
        first: list[Edit] = []
        for record, edits in _chains_of(followed).items():
            if holders.get(record) != which and _begins(chains.get(record, []), edits):
                taken = given.setdefault(holders[record], set())
                first += [edit for edit in edits if edit not in taken]
                taken.update(edits)
        item = listed.pop(which, followed.outstanding._replace(edits=(), referrals=()))
        ordered.append(
            item._replace(edits=(*first, *(edit for edit in item.edits if edit not in given.get(which, ()))))
        )
    return [item for item in (*ordered, *listed.values()) if not item.is_empty]


def _begins(chain: list[Edit], edits: list[Edit]) -> bool:
    return builds_on(chain, edits) and chain[: len(edits)] == edits


def other_halves(ledger: Ledger, numbers: Collection[int]) -> list[int]:
    """Return the unfinished requests that ask the other owner for the same change as some others."""
    changes = {(each.asked.action, each.asked.day) for each in ledger.requests if each.asked.number in numbers}
    others = (each.asked for each in ledger.unfinished() if each.origin is Origin.REQUEST)
    return [each.number for each in others if each.number not in numbers and (each.action, each.day) in changes]


def carrying(ledger: Ledger, numbers: Collection[int]) -> list[int]:
    """Return the unfinished requests that hold edits of some others, and so would go on asking for those."""
    closing = [pair for each in ledger.requests if each.asked.number in numbers for pair in _chains_of(each).items()]
    others = (each for each in ledger.unfinished() if each.origin is Origin.REQUEST)
    return [
        each.asked.number
        for each in others
        if each.asked.number not in numbers
        for chains in [_chains_of(each)]
        if any(carries(chains.get(record, []), edits) for record, edits in closing)
    ]
