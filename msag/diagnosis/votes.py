"""Whose fault a disagreement is. The other sources vote."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex, Ranges
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import Blame
from msag.diagnosis.tables import Ballots
from parsing.columnar.frames import choose

VOTERS = (Source.POINTS, Source.ROADS, Source.MSAG, Source.ALI)
# The flags of a ``votes`` column.
WITH_RECORD = {Source.POINTS: 1, Source.ROADS: 2, Source.MSAG: 4, Source.ALI: 8}
WITH_TARGET = {Source.POINTS: 16, Source.ROADS: 32, Source.MSAG: 64, Source.ALI: 128}
IN_NO_OTHER_SOURCE = 256

Agrees = Callable[[RangeIndex[Ranges], pd.DataFrame], np.ndarray]
"""Says whether a voter's index has each version of a record."""


def vote(
    snapshot: Snapshot, comparison: Comparison, as_written: pd.DataFrame, as_target: pd.DataFrame | None, agrees: Agrees
) -> Ballots:
    """``as_target`` is each record as the layer it failed against would have it, if there is such a version."""
    votes = np.zeros(len(as_written), np.int64)
    leanings = {voter: np.zeros(len(as_written), int) for voter in VOTERS}
    for voter in VOTERS:
        if voter in (comparison.source, comparison.target) or not snapshot.has(voter):
            continue
        index = snapshot.index(voter)
        leanings[voter] += agrees(index, as_written)
        if as_target is not None:
            leanings[voter] -= agrees(index, as_target)
        votes += np.select([leanings[voter] > 0, leanings[voter] < 0], [WITH_RECORD[voter], WITH_TARGET[voter]])
    blame = choose(as_written.index, _verdict(comparison, leanings))
    return Ballots.of(pd.DataFrame({"blame": blame, "votes": votes}))


def _verdict(comparison: Comparison, leanings: dict[Source, np.ndarray]) -> dict[Blame, np.ndarray]:
    """An ALI record was validated against the MSAG, so their agreement proves little: the other GIS layer decides."""
    carrier = leanings[Source.ALI] + leanings[Source.MSAG]
    gis = leanings[Source.POINTS] + leanings[Source.ROADS]
    if comparison.source is Source.POINTS:
        return {Blame.TARGET: carrier > 0, Blame.RECORD: carrier < 0}
    return {Blame.TARGET: (gis > 0) & (carrier >= 0), Blame.RECORD: (gis < 0) | ((gis == 0) & (carrier < 0))}
