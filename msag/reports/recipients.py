"""Whom each request is for, by name."""

from collections.abc import Sequence

import pandas as pd

from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.diagnosis.causes import Owner
from msag.orders.carriers import Carriers, carriers_of, carriers_of_new
from msag.orders.county import County
from msag.requests.ledger import Followed
from parsing.columnar.frames import texts

_GIS_EDITOR = "GIS editor"
_UNKNOWN = "Carrier"


def recipients(snapshot: Snapshot, county: County, requests: Sequence[Followed]) -> list[str]:
    """Name the carriers that have each request's records today, or the GIS editor."""
    names: list[set[str]] = [set() for _ in requests]
    if any(each.asked.owner is Owner.CARRIER for each in requests):
        carriers = carriers_of(snapshot, county)
        for source in snapshot.extracts:
            for at, name in _of_records(snapshot, carriers, source, requests):
                names[at].add(name)
    return [
        ", ".join(sorted(own)) or _UNKNOWN if each.asked.owner is Owner.CARRIER else _GIS_EDITOR
        for each, own in zip(requests, names, strict=True)
    ]


def _of_records(
    snapshot: Snapshot, carriers: Carriers, source: Source, requests: Sequence[Followed]
) -> list[tuple[int, str]]:
    """A new or a vanished MSAG row is its neighbors' carrier's. A telephone that has left names one only if it must."""
    known = carriers.of_records[source]
    seen = [(at, each) for at, own in enumerate(requests) for each in own.sightings if each.entry.source is source]
    there = {(at, each.now.row) for at, each in seen if each.now}
    named = list(zip((at for at, _ in there), known.take([row for _, row in there]), strict=True))
    absent = [(at, each.entry.after[0] if each.entry.after else each.entry.before) for at, each in seen if not each.now]
    if not absent or known.empty or (source is Source.ALI and known.nunique() > 1):
        return named
    places = pd.DataFrame(
        {f.value: texts([values[f] for _, values in absent]) for f in (Field.STREET, Field.COMMUNITY)}
    )
    return named + list(
        zip((at for at, _ in absent), carriers_of_new(snapshot.extracts[source], known, places), strict=True)
    )
