"""An MSAG derived from the GIS, and how a carrier's MSAG must change to agree with it."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.network.index import COMMUNITY, ESN, RangeIndex, Ranges
from msag.compare.extracts import Extract
from msag.compare.ranges import ZONE_KEYS, lacking, merge_adjacent, pair_parities, uncovered
from msag.compare.tables import ExtractRecords
from msag.compare.terms import Source
from parsing.columnar.frames import best_of, choose, pick
from parsing.errors import InputError, Remedy

_MOST_TRIED = 50  # needed rows for one wrong one; whichever is chosen, the others are inserted


class RowChange(StrEnum):
    CHANGE = "change"
    DELETE = "delete"
    INSERT = "insert"


class BuiltMsag(NamedTuple):
    rows: Ranges
    left_out: int
    """How many sides or points have a blank ESN or community, and so are in no row."""


class Differences(NamedTuple):
    """Changes to an MSAG, by street. The half that a delete or an insert lacks has a blank street."""

    changes: pd.Series
    before: ExtractRecords
    after: Ranges


def build_msag(gis: Gis, source: Source) -> BuiltMsag:
    """Derive MSAG rows from the roads or the points."""
    if source not in gis.layers:
        raise InputError(
            f"There are no {source} to build an MSAG from. Add that layer, or choose the other "
            + Remedy("with --from.", window="in the Export menu.")
        )
    index: RangeIndex[Ranges] = gis.msag_index if source is Source.ROADS else gis.point_index
    ranges = index.ranges[(index.ranges.high >= 0) & (index.ranges.street != "")]
    lacks_esn = (ranges.esn == "") & bool(index.zone_fields & ESN)
    lacks_community = (ranges.community == "") & bool(index.zone_fields & COMMUNITY)
    zoned = ranges[~lacks_esn & ~lacks_community]
    rows = merge_adjacent(zoned, ZONE_KEYS) if source is Source.ROADS else _runs_of_points(zoned)
    rows = rows.sort_values(["street", "community", "prefix", "low", "esn"], ignore_index=True)
    return BuiltMsag(Ranges.of(rows.assign(zone_fields=index.zone_fields)), len(ranges) - len(zoned))


def _runs_of_points(points: Ranges) -> pd.DataFrame:
    """Span each run of a street's odd or even points that share a zone."""
    keys = [*ZONE_KEYS, "parity"]
    numbers = points[[*keys, "low"]].drop_duplicates()
    numbers = numbers.sort_values(["street", "prefix", "community", "parity", "low", "esn"])
    run = (numbers[keys] != numbers[keys].shift()).any(axis=1).cumsum()
    runs = numbers.assign(high=numbers.low).groupby(run).agg(dict.fromkeys([*keys, "low"], "first") | {"high": "max"})
    return pair_parities(runs, ZONE_KEYS)


def differences(built: Ranges, msag: Extract) -> Differences:
    """Return the changes that make a carrier's MSAG hold exactly what ``built`` holds.

    Rows that are already right stay, however they are divided. Shell and unreadable rows are left alone.
    """
    zone_fields = int(built.zone_fields.max()) if len(built) else 0
    theirs = msag.records[msag.records.problem == ""].reset_index(drop=True)
    is_wrong = theirs.index.isin(uncovered(theirs, RangeIndex(built, zone_fields)).row)
    wrong = theirs[is_wrong].reset_index(drop=True)
    needed = lacking(built, zone_fields, RangeIndex(theirs[~is_wrong], msag.index.zone_fields))

    changed, changed_to = _pairs(wrong, RangeIndex(needed, zone_fields))
    deleted = np.setdiff1d(wrong.index, changed)
    inserted = np.setdiff1d(needed.index, changed_to)
    old = np.concatenate([changed, deleted, np.full(len(inserted), -1)])
    new = np.concatenate([changed_to, np.full(len(deleted), -1), inserted])

    streets = pick(wrong, old).street.where(old >= 0, pick(needed, new).street)
    order = np.argsort(streets.to_numpy(), kind="stable")
    kinds = {RowChange.INSERT: old[order] < 0, RowChange.DELETE: new[order] < 0}
    return Differences(
        choose(streets.index, kinds, RowChange.CHANGE), pick(wrong, old[order]), pick(needed, new[order])
    )


def _pairs(wrong: Ranges, needed: RangeIndex[Ranges]) -> tuple[np.ndarray, np.ndarray]:
    """Pair each wrong row with the needed one that shares the most numbers with it, using none twice."""
    old, new = needed.overlapping(wrong, zone=COMMUNITY, most=_MOST_TRIED)
    first = np.maximum(wrong.low.to_numpy()[old], needed.ranges.low.to_numpy()[new])
    last = np.minimum(wrong.high.to_numpy()[old], needed.ranges.high.to_numpy()[new])
    shared = last - first
    best = best_of(old, -shared)
    best = best[best_of(new[best], -shared[best])]
    return old[best], new[best]
