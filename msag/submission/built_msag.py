"""An MSAG derived from the GIS, and how a carrier's MSAG must change to agree with it."""

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.network.index import COMMUNITY, ESN, RangeIndex, parity_of
from msag.compare.crosschecks import ZONE_KEYS, lacking, msag_columns
from msag.compare.extracts import Extract
from msag.compare.ranges import merge_adjacent, pair_parities, uncovered
from parsing.columnar.frames import best_of, counted, pick, texts
from parsing.errors import InputError


def build_msag(gis: Gis, source: str) -> tuple[pd.DataFrame, list[str]]:
    """Return MSAG rows from the ``roads`` or the ``points``, and notes on what had to be left out."""
    if source not in gis.layers:
        raise InputError(
            f"There are no {source} to build an MSAG from. Add that layer, or choose the other with --from."
        )
    index = gis.road_index if source == "roads" else gis.point_index
    ranges = index.ranges[(index.ranges.high >= 0) & (index.ranges.street != "")]
    blank = ((ranges.esn == "") & bool(index.zone_fields & ESN)) | (
        (ranges.community == "") & bool(index.zone_fields & COMMUNITY)
    )
    noun = "side" if source == "roads" else "point"
    notes = (
        [f"{counted(int(blank.sum()), noun)} with a blank ESN or community could not be included."]
        if blank.any()
        else []
    )
    rows = merge_adjacent(ranges[~blank], ZONE_KEYS) if source == "roads" else _runs_of_points(ranges[~blank])
    return rows.sort_values(["street", "community", "low", "esn"], ignore_index=True).assign(
        zone_fields=index.zone_fields
    ), notes


def _runs_of_points(points: pd.DataFrame) -> pd.DataFrame:
    """Span each run of a street's odd or even points that share a zone, as Tennessee does (§1.4)."""
    points = points[[*ZONE_KEYS, "number"]].drop_duplicates()
    points = points.assign(parity=parity_of(points.number.to_numpy())).sort_values(
        ["street", "community", "parity", "number", "esn"]
    )
    keys = [*ZONE_KEYS, "parity"]
    run = (points[keys] != points[keys].shift()).any(axis=1).cumsum()
    runs = points.groupby(run).agg(
        **{key: (key, "first") for key in keys}, low=("number", "min"), high=("number", "max")
    )
    return pair_parities(runs, ZONE_KEYS)


def change_request(actions: pd.Series, before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """Lay out MSAG changes with before and after side by side. A blank street means there is no such half."""
    table = pd.DataFrame({"action": actions.array, "line": before.line.astype("Int64").mask(before.street == "").array})
    for prefix, rows in (("before", before), ("after", after)):
        for name, column in msag_columns(rows).items():
            values = column.astype("Int64").mask(rows.street == "") if name in ("low", "high") else texts(column)
            table[f"{prefix}_{name}"] = values.array
    return table


def differences(built: pd.DataFrame, msag: Extract) -> pd.DataFrame:
    """Return the changes that make a carrier's MSAG hold exactly what ``built`` holds.

    Rows that are already right stay, however they are divided. Shell and unreadable rows are left alone.
    """
    fields = int(built.zone_fields.max()) if len(built) else 0
    theirs = msag.records[msag.records.problem == ""].reset_index(drop=True)
    is_wrong = np.isin(theirs.index, uncovered(theirs, RangeIndex(built, fields)).row)
    wrong = theirs[is_wrong].reset_index(drop=True)
    needed = lacking(built, fields, RangeIndex(theirs[~is_wrong], msag.index.zone_fields))
    old, new = RangeIndex(needed, fields).overlapping(wrong, zone=COMMUNITY)
    shared = np.minimum(wrong.high.to_numpy()[old], needed.high.to_numpy()[new]) - np.maximum(
        wrong.low.to_numpy()[old], needed.low.to_numpy()[new]
    )
    pairs = best_of(old, -shared)
    pairs = pairs[best_of(new[pairs], -shared[pairs])]
    deleted, inserted = np.setdiff1d(wrong.index, old[pairs]), np.setdiff1d(needed.index, new[pairs])
    before = pick(wrong, np.concatenate([old[pairs], deleted, np.full(len(inserted), -1)]))
    after = pick(needed, np.concatenate([new[pairs], np.full(len(deleted), -1), inserted]))
    actions = texts(["change"] * len(pairs) + ["delete"] * len(deleted) + ["insert"] * len(inserted))
    order = np.argsort(before.street.where(before.street != "", after.street).to_numpy(), kind="stable")
    return change_request(actions, before, after).iloc[order].reset_index(drop=True)
