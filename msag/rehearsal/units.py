"""Which of the points of one address a telephone is at.

Its own unit's point comes first, then its building's, then the address's own. Where there are only the points of other
units, the address is still found: they stand together for the site.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import AddressPoints
from msag.rehearsal.tables import Spots
from parsing.columnar.frames import joined, per_value, positions_in, texts
from parsing.subaddresses import label_key, unit_kind

SUBADDRESS = ("building", "floor", "unit_id", "room")


class _Fit(NamedTuple):
    same: tuple[str, ...]
    """The parts in which the point must agree with the record, which must have one of them."""
    blank: tuple[str, ...] = ()
    """The parts that the point must not have."""


_FITS = (
    _Fit((*SUBADDRESS, "kind")),
    _Fit(SUBADDRESS),
    _Fit(("building", "unit_id")),
    _Fit(("unit_id",), blank=("building",)),
    _Fit(("building",), blank=("floor", "unit_id", "room")),
    _Fit(("building",)),
    _Fit((), blank=(*SUBADDRESS, "remark")),
    _Fit((), blank=SUBADDRESS),
    _Fit(()),
)


class Choice(NamedTuple):
    """An answer for each record, and the places of the groups."""

    point: np.ndarray
    twin: np.ndarray
    """Another point that nothing tells from it, if all that fit are so; else -1."""
    group: np.ndarray
    """The number in ``spots`` of the points that fit, if there are several; else -1."""
    spots: Spots


def choose_points(records: pd.DataFrame, found: np.ndarray, sites: np.ndarray, layer: Layer[AddressPoints]) -> Choice:
    """``found`` is any point of each record's address, and ``sites`` numbers the points by their addresses."""
    point = found.copy()
    twin, group = np.full((2, len(found)), -1)
    waiting = np.flatnonzero(np.bincount(sites)[sites[found]] > 1)
    asked = _labels(records.take(waiting), sites[found[waiting]]).set_axis(waiting)
    points = _candidates(layer, sites, sites[found[waiting]])
    spots = []
    for step, fit in enumerate(_FITS):
        fitting = points[(points[list(fit.blank)] == "").all(axis=1)]
        members, keys = pd.factorize(_key(fitting, fit))
        at = positions_in(_key(asked, fit), keys)
        is_met = (at >= 0) & ((asked[list(fit.same)] != "").any(axis=1).to_numpy() | (not fit.same))
        rows, at = asked.index[is_met], at[is_met]
        groups = fitting.groupby(members).agg(first=("at", "first"), last=("at", "last"), kinds=("whole", "nunique"))
        first, last, kinds = groups.to_numpy(int)[at].T
        point[rows] = first
        twin[rows] = np.where((first != last) & (kinds == 1), last, -1)
        group[rows] = np.where(kinds > 1, at * len(_FITS) + step, -1)
        spots.append(Spots.only(fitting.assign(group=members * len(_FITS) + step)[np.isin(members, at[kinds > 1])]))
        asked = asked[~is_met]
    return Choice(point, twin, group, Spots.stacked(spots))


def lacks_unit(records: pd.DataFrame, points: pd.DataFrame) -> np.ndarray:
    """Say where a record has a building, floor, unit or room that the point in the same position has not."""
    lacks = np.zeros(len(records), bool)
    for name in SUBADDRESS:
        wanted = per_value(records[name], label_key)
        lacks |= ((wanted != "") & (wanted != per_value(points[name], label_key))).to_numpy()
    return lacks


def _labels(table: pd.DataFrame, sites: np.ndarray) -> pd.DataFrame:
    labels = {name: per_value(table[name], label_key) for name in SUBADDRESS}
    return pd.DataFrame({"site": texts(sites, table.index), "kind": per_value(table["unit_type"], unit_kind), **labels})


def _candidates(layer: Layer[AddressPoints], sites: np.ndarray, wanted: np.ndarray) -> pd.DataFrame:
    """Return the points of some sites, those with a place first. A way in is left out beside its own structure."""
    rows = np.flatnonzero(np.isin(sites, wanted))
    features = layer.features.take(rows)
    remark = joined([layer.text(role).take(rows) for role in ("seat", "extra")], "")
    points = _labels(features, sites[rows]).assign(at=rows, x=features.x, y=features.y, remark=remark)
    points["whole"] = joined([points[name] for name in ("site", *SUBADDRESS, "kind", "remark")], "|")
    is_access = layer.access[rows]
    unit = _key(points, _Fit(SUBADDRESS))
    is_spare = is_access & unit.isin(unit[~is_access]).to_numpy()
    return points[~is_spare].sort_values("x", key=pd.Series.isna, kind="stable")


def _key(labels: pd.DataFrame, fit: _Fit) -> pd.Series:
    return joined([labels["site"], *(labels[name] for name in fit.same)], "|")
