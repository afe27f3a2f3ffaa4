"""Noticing from lasting IDs that streets were renamed in the GIS between two runs.

IDs are renumbered and reused, so a feature counts as the same only in the same place and with the same numbers.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.former_names import FormerName, former_table
from geocoder.gis.snapshot import Gis
from geocoder.network.index import NO_ZONE, RangeIndex
from msag.compare.terms import Source
from parsing.columnar import schema
from parsing.columnar.frames import are_repeated, constant, pick, positions_in
from parsing.columnar.schema import DeclaredTable

_SAME_PLACE = 10.0  # metres; a feature may be nudged as it is renamed, but not as far as the next house
_DEGREE_DECIMALS = 5  # about a metre
_EDGES = ["west", "south", "east", "north"]


class Roll(DeclaredTable):
    """The features that have a name and an ID of their own, as a project remembers them from one run to the next."""

    layer = schema.code(Source, "Roads or points.")
    own_id = schema.text("An ID that no other feature of its layer has.")
    street = schema.text("Its name.")
    prefix = schema.text("The prefix of its numbers.")
    low = schema.whole("Its smallest number, on either side; -1 if it has none.")
    high = schema.whole("Its largest.")
    west = schema.decimal("The longitude of its extent's southwest corner.")
    south = schema.decimal("That corner's latitude.")
    east = schema.decimal("The longitude of its northeast corner.")
    north = schema.decimal("That corner's latitude.")


def roll_of(gis: Gis) -> Roll:
    return Roll.stacked([Roll.only(_features(gis, layer)) for layer in _layers(gis)])


def _layers(gis: Gis) -> list[Source]:
    return [layer for layer in (Source.ROADS, Source.POINTS) if layer in gis.layers]


def _ranges(gis: Gis, layer: Source) -> pd.DataFrame:
    """Return a layer's ranges, each with the ``row`` of its feature."""
    if layer is Source.ROADS:
        return gis.sides.assign(row=gis.sides.segment)[gis.sides.high >= 0]
    return gis.point_records.assign(row=gis.point_records.index)


def _numbers(gis: Gis, source: Source) -> pd.DataFrame:
    """Return each feature's prefix, and its smallest and largest numbers."""
    if source is Source.POINTS:
        return gis.point_records[["prefix", "low", "high"]]
    sides = _ranges(gis, source).groupby("row")
    numbers = sides.agg(prefix=("prefix", "first"), low=("low", "min"), high=("high", "max"))
    return pick(numbers, numbers.index.get_indexer(gis.segments.index))


def _features(gis: Gis, source: Source) -> pd.DataFrame:
    """Return one layer's part of the roll, on the features' own index."""
    layer = gis.layers[source]
    features = layer.features
    bounds = shapely.bounds(layer.shapes) if source is Source.ROADS else features[["x", "y", "x", "y"]].to_numpy()
    southwest = gis.ground.degrees(bounds[:, 0], bounds[:, 1])
    corners = [*southwest, *(gis.ground.degrees(bounds[:, 2], bounds[:, 3]) if source is Source.ROADS else southwest)]
    roll = _numbers(gis, source).assign(
        layer=constant(source, features.index),
        own_id=features.own_id,
        street=layer.text("street"),
        **dict(zip(_EDGES, np.round(corners, _DEGREE_DECIMALS), strict=True)),
    )
    has_id = (features.own_id != "") & ~are_repeated(features.own_id)
    return roll[layer.active & has_id & (roll["street"] != "") & np.isfinite(bounds[:, 0])]


def renamed_since(earlier: Roll, gis: Gis) -> list[FormerName]:
    """Return the ranges of the features that had another name on an earlier roll."""
    names = []
    for layer in _layers(gis):
        then = earlier[earlier.layer == layer].reset_index(drop=True)
        now = _features(gis, layer)
        before = pick(then, positions_in(now["own_id"], then.own_id), now.index)
        differs = (before.street != "") & (before.street != now["street"])
        old, new = before[differs], now[differs]
        is_same = _is_same_feature(gis, old, new)
        old, new = old[is_same], new[is_same]
        # Features drawn on top of each other can exchange their IDs.
        is_renamed = ~_stands_in(gis, old, now) & ~_stands_in(gis, new, then)
        ranges = _ranges(gis, layer).join(old.street[is_renamed].rename("former"), on="row", how="inner")
        listed = ranges.assign(layer=layer.value)[list(FormerName._fields)]
        names += [FormerName(*each) for each in listed[listed["high"] >= 0].to_numpy(object).tolist()]
    return names


def _on_ground(gis: Gis, features: pd.DataFrame) -> np.ndarray:
    west, south, east, north = features[_EDGES].to_numpy().T
    return np.column_stack([*gis.ground.metres(west, south), *gis.ground.metres(east, north)])


def _is_same_feature(gis: Gis, old: pd.DataFrame, new: pd.DataFrame) -> np.ndarray:
    """It lies where it did with the numbers that it had, or is one end of what it was, as after a split."""
    shrunk = (_on_ground(gis, new) - _on_ground(gis, old)) * [1, 1, -1, -1]
    edges_kept = (np.abs(shrunk) <= _SAME_PLACE).sum(axis=1)
    ends_kept = (new["low"] == old["low"]).astype(int) + (new["high"] == old["high"])
    is_inside = (shrunk >= -_SAME_PLACE).all(axis=1) & (new["low"] >= old["low"]) & (new["high"] <= old["high"])
    is_whole = (edges_kept == len(_EDGES)) & (ends_kept == 2)
    is_one_end = (edges_kept >= 2) & (edges_kept < len(_EDGES)) & (ends_kept == 1) & is_inside
    return ((is_whole | is_one_end) & (new["prefix"] == old["prefix"])).to_numpy()


def _stands_in(gis: Gis, features: pd.DataFrame, others: pd.DataFrame) -> np.ndarray:
    """Say whether any of ``others`` has each feature's name, numbers and place."""
    said = ["street", "low", "high"]
    pairs = features[said].assign(own=np.arange(len(features))).merge(others[[*said, *_EDGES]].drop_duplicates())
    apart = np.abs(_on_ground(gis, pairs) - _on_ground(gis, features)[pairs["own"]])
    return np.isin(np.arange(len(features)), pairs["own"][(apart <= _SAME_PLACE).all(axis=1)])


def carried_on(known: Sequence[FormerName], noticed: Sequence[FormerName]) -> tuple[FormerName, ...]:
    """Add what was noticed to what was known. What is renamed twice has both its earlier names."""
    again = former_table(each._replace(street=each.former) for each in noticed)
    first, second = RangeIndex(again, NO_ZONE).overlapping(former_table(known))
    twice = [
        later._replace(former=earlier.former, low=max(earlier.low, later.low), high=min(earlier.high, later.high))
        for earlier, later in ((known[one], noticed[other]) for one, other in zip(first, second, strict=True))
        if earlier.layer == later.layer and earlier.community == later.community and earlier.former != later.street
    ]
    return tuple(dict.fromkeys([*known, *noticed, *twice]))
