"""Pulling an MSAG row's ends in to the roads."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, Ranges, by_parity, ends
from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.causes import Blame, Cause
from msag.diagnosis.tables import Failures
from msag.fixes.proposals import OpenFailures, Proposal, propose, setting
from msag.fixes.tables import Kind


def trim_msag(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Cut off what the roads do not hold, if no record or point stands there. Only an ALI can show that none does."""
    if Comparison.MSAG_ROADS not in failures:
        return
    failed = failures[Comparison.MSAG_ROADS]
    overshoots = failed.then.isin([Result.RANGE, Result.PARITY])
    runs_into_another_zone = (failed.then == Result.ZONE) & (failed.place_blame != Blame.TARGET)
    failed = failed[(overshoots | runs_into_another_zone) & (failed.place_cause != Cause.SIDE_OUT_OF_MSAG)]
    if failed.empty:
        return
    trimmed = _trimmed(snapshot, failed)
    rows = failed.loc[trimmed.index]
    free = rows.index.to_series()[~_cuts_anyone_off(snapshot, rows, trimmed)]
    about = rows[["street", "community", "prefix", "low", "high", "parity"]].assign(
        new_low=trimmed.low, new_high=trimmed.high, new_parity=rows.parity, safe=snapshot.has(Source.ALI)
    )
    edits = [setting(snapshot, Source.MSAG, field, free, trimmed[field]) for field in (Field.LOW, Field.HIGH)]
    yield propose(Kind.TRIM_MSAG, about, ["street", "low", "high", "parity", "new_low", "new_high", "community"], edits)


def _trimmed(snapshot: Snapshot, rows: Failures) -> Failures:
    """Return the rows that the roads hold a part of, each ending where that part does."""
    halves = by_parity(Ranges.only(rows.assign(street=rows.meant)))
    half, low, high = snapshot.gis.road_index.covered(halves)
    runs = pd.DataFrame({"low": low, "high": high}, rows.index[halves["row"].to_numpy()[half]])
    held = runs.groupby(level=0).agg({"low": "min", "high": "max"})
    rows = rows.loc[held.index]
    first, last = ends(rows)
    return rows.assign(
        low=held["low"].where(held["low"] > first, rows.low), high=held["high"].where(held["high"] < last, rows.high)
    )


def _cuts_anyone_off(snapshot: Snapshot, rows: Failures, trimmed: Failures) -> np.ndarray:
    """Look under the row's own spelling of the street and under the GIS's."""
    cuts = [
        cut.assign(street=street)
        for cut in (rows.assign(high=trimmed.low - 1), rows.assign(low=trimmed.high + 1))
        for street in (rows.street, rows.meant)
    ]
    occupied = np.zeros(len(rows), bool)
    for source in filter(snapshot.has, (Source.ALI, Source.POINTS)):
        for cut in cuts:
            occupied |= snapshot.index(source).overlaps(cut, zone=COMMUNITY)
    return occupied
