"""What a proposer is given, and how it makes fixes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.sides import Hand, Sides
from msag.changes.edits import Action, Field
from msag.changes.values import contents, exchanged, field_text, prefix_role, sides_text, table_of, values_at
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.diagnosis.tables import Failures
from msag.fixes.tables import Facts, Kind, ProposedEdits
from parsing.columnar.frames import constant, texts
from parsing.columnar.keys import description_text
from parsing.house_numbers import with_whole_numbers

OpenFailures = Mapping[Comparison, Failures]
"""Each comparison's failures that are compared and not excepted."""


class Proposal(NamedTuple):
    """Some fixes of one kind, and their edits."""

    fixes: Facts
    edits: ProposedEdits


Proposer = Callable[[Snapshot, OpenFailures], Iterator[Proposal]]
"""What it proposes for a failure may concern, and depend on, only the street written and the street meant."""


def propose(kind: Kind, about: pd.DataFrame, subject: list[str], edits: Sequence[ProposedEdits]) -> Proposal:
    """Group edits into fixes.

    ``about`` has `Facts` and ``safe`` for each label in the edits' index. Rows that agree in the ``subject`` columns
    are one fix, and the first gives its facts. Projects store a digest of the subject, so a kind's must never change.
    """
    kinds = constant(kind, about.index)
    said = with_whole_numbers(about, subject) if "prefix" in about else about[subject]
    about = about.assign(kind=kinds, identity=description_text(pd.concat([kinds, said], axis=1)))
    owners = [about.loc[part.index] for part in edits]
    labelled = [
        part.assign(identity=owner["identity"].array, safe=owner["safe"].to_numpy(bool))
        for part, owner in zip(edits, owners, strict=True)
    ]
    has_edits = about.index.isin(np.concatenate([part.index for part in edits]))
    return Proposal(Facts.filled(about[has_edits].drop_duplicates("identity")), ProposedEdits.stacked(labelled))


def setting(snapshot: Snapshot, source: Source, field: Field, rows: pd.Series, after: pd.Series) -> ProposedEdits:
    """Set a field of the records at ``rows``, wherever that changes it. The edits keep the index of ``rows``.

    A number keeps its record's prefix, unless ``after`` has it written out.
    """
    positions = rows.to_numpy(np.int64)
    before = table_of(snapshot, source).filter([field, prefix_role(field)]).take(positions).set_axis(rows.index)
    after = after.loc[rows.index]
    edits = _edits(source, Action.SET, rows.index, field).assign(
        key=snapshot.keys(source).take(positions).array,
        row=positions,
        before=field_text(field, before),
        after=field_text(field, before.assign(**{field: after})) if after.dtype.kind == "i" else after,
    )
    return edits[edits.before != edits.after]


def setting_sides(snapshot: Snapshot, name: str, sides: Sides, after: pd.Series) -> list[ProposedEdits]:
    """Set a field that a segment has for each hand, such as ``esn`` or ``from``, on these sides."""
    return [
        setting(snapshot, Source.ROADS, Field.of_side(name, hand), sides.segment[sides.hand == hand], after)
        for hand in Hand
    ]


def exchanging(snapshot: Snapshot, segments: pd.Series) -> ProposedEdits:
    positions = segments.to_numpy(np.int64)
    values = values_at(snapshot, Source.ROADS, positions)
    return _edits(Source.ROADS, Action.SET, segments.index, Field.SIDES).assign(
        key=snapshot.keys(Source.ROADS).take(positions).array,
        row=positions,
        before=texts([sides_text(segment) for segment in values], segments.index),
        after=texts([sides_text(exchanged(segment)) for segment in values], segments.index),
    )


def inserting(source: Source, keys: pd.Series, records: pd.DataFrame, fields: Sequence[Field]) -> list[ProposedEdits]:
    return [
        _edits(source, Action.INSERT, keys.index, field).assign(key=keys, after=texts(field_text(field, records)))
        for field in fields
    ]


def deleting(snapshot: Snapshot, source: Source, rows: pd.Series) -> ProposedEdits:
    positions = rows.to_numpy(np.int64)
    return _edits(source, Action.DELETE, rows.index).assign(
        key=snapshot.keys(source).take(positions).array,
        row=positions,
        before=contents(snapshot, source, positions).array,
    )


def _edits(source: Source, action: Action, index: pd.Index, field: str = "") -> ProposedEdits:
    codes = {"source": source, "action": action, "field": field}
    return ProposedEdits.filled(pd.DataFrame({name: constant(code, index) for name, code in codes.items()}))


def segment_keys(snapshot: Snapshot, sides: Sides) -> pd.Series:
    return snapshot.keys(Source.ROADS).take(sides.segment.to_numpy()).set_axis(sides.index)


def leading(failures: OpenFailures) -> OpenFailures:
    """Return one comparison for each source. The roads lead, so that no record is told to take two spellings."""
    follows = Comparison.ALI_POINTS if Comparison.ALI_ROADS in failures else None
    return {comparison: failed for comparison, failed in failures.items() if comparison is not follows}


def against_roads(failures: OpenFailures) -> OpenFailures:
    return {comparison: failed for comparison, failed in failures.items() if comparison.target is Source.ROADS}
