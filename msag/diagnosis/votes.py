"""Whose fault a disagreement is. The other sources vote."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex
from msag.compare.snapshot import County
from parsing.columnar.frames import choose, constant, phrase

GIS, CARRIER, REVIEW = "GIS", "carrier", "needs review"
RECORD, TARGET = "record", "target"  # which of the two that disagree is to blame; "" if the vote is not clear
_VOTERS = {
    "ali": "the ALI agrees",
    "msag": "the MSAG agrees",
    "roads": "the roads agree",
    "points": "the points agree",
}
_SIDES = {"ali": "the ALI", "msag": "the MSAG", "roads": "the roads", "points": "the points"}


def vote(
    county: County,
    comparison: str,
    as_written: pd.DataFrame,
    as_target: pd.DataFrame | None,
    agrees: Callable[[RangeIndex, pd.DataFrame], np.ndarray],
) -> pd.DataFrame:
    """Return ``blame`` and a sentence of ``evidence`` for each record.

    ``as_target`` is the record as the layer it failed against would have it, if there is such a version. An ALI
    record was validated against the MSAG, so their agreement proves little: the other GIS layer decides.
    """
    source, target = comparison.split("_")
    index, leanings, remarks = as_written.index, {}, [constant("", as_written.index)]
    for voter in (
        name for name in ("points", "roads", "msag", "ali") if name not in (source, target) and county.has(name)
    ):
        theirs = county.index(voter)
        lean = agrees(theirs, as_written).astype(int) - (0 if as_target is None else agrees(theirs, as_target))
        leanings[voter] = lean
        remarks.append(
            choose(
                index,
                {f"{_VOTERS[voter]} with {_SIDES[side]}": lean == sign for side, sign in ((source, 1), (target, -1))},
            )
        )
    none = np.zeros(len(index), int)
    carrier = np.sign(leanings.get("ali", none) + leanings.get("msag", none))
    gis = leanings.get("points", none) + leanings.get("roads", none)
    if source == "points":
        blame = {TARGET: carrier > 0, RECORD: carrier < 0}
    else:
        blame = {TARGET: (gis > 0) & (carrier >= 0), RECORD: (gis < 0) | ((gis == 0) & (carrier < 0))}
    evidence = phrase(*remarks, separator="; ")
    return pd.DataFrame(
        {"blame": choose(index, blame), "evidence": ("T" + evidence.str[1:] + ".").where(evidence != "", "")}
    )


def owners(comparison: str, blame: pd.Series) -> pd.Series:
    """Say who must act. Roads and points are both the county's."""
    if comparison == "points_roads":
        return constant(GIS, blame.index)
    return choose(blame.index, {GIS: blame == TARGET, CARRIER: blame == RECORD}, REVIEW)
