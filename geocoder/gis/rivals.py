"""Several layers of roads, or of points: parts of one county, or copies of which one is current."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.attributes import read_attributes, recognize_layer
from geocoder.gis.datasets import LayerSource
from geocoder.gis.geometry import read_geometry, true_crs
from geocoder.gis.kinds import AmbiguousLayers, evidence, freshest, has_telling_fields, is_named_as, likeliest
from parsing.errors import InputError
from parsing.recognition.roles import header_key
from parsing.tables.fingerprints import Shelf

_SAME_PLACE = 2.0  # metres between the middles of one feature in two copies, which a change of datum may move
_SAME_ADDRESS = 300.0  # metres; a house's driveway and its roof are nearer, and a namesake in the next town is farther
_SHARED_BY_PARTS = 0.2  # of the smaller part's features, since each may hold the roads along their border
_WITHIN = 0.9  # of an excerpt's features are in the whole
_EXCERPT_SIZE = 0.5  # of the whole, at most; a larger one may be the newer copy
_ALIKE_HEADERS = 0.8  # of two layers' headers are shared if one was made from the other's template
_METRES_IN_DEGREE = 111_000
_SAMPLE = 2_000
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?:[-_]?[01]\d(?:[-_]?[0-3]\d)?)?(?!\d)")


class Settled(NamedTuple):
    parts: list[LayerSource]
    rivals: list[LayerSource]


Outline = Callable[[LayerSource], pd.DataFrame | None]
"""Returns each feature's address and place; None for a layer that cannot be read unaided."""


def settle(kind: str, layers: list[LayerSource], shelf: Shelf, crs: str | None) -> Settled:
    """Choose the layers that together are the roads or the points. What is not plain is left to the user."""
    contenders = _contenders(kind, layers)
    if len(contenders) < 2:
        return Settled(contenders, [])
    current = freshest(contenders)
    first, *others = sorted(current, key=lambda layer: (-evidence(kind, layer), -layer.count))
    outline = partial(_shelved_outline, kind, shelf=shelf, crs=crs)
    parts = [first]
    for layer in others:
        share = _shared(layer, parts, outline)
        if share <= _SHARED_BY_PARTS and _may_be_part(kind, layer, first):
            parts.append(layer)
        elif evidence(kind, layer) == evidence(kind, first) and not _is_excerpt(layer, first, share):
            raise AmbiguousLayers(kind, likeliest(kind, current))
    # Neither the order of the parts nor their keys may turn on which is the larger this month.
    return Settled([each for each in current if each in parts], [each for each in contenders if each not in parts])


def _contenders(kind: str, layers: list[LayerSource]) -> list[LayerSource]:
    """Return the likeliest layers, and any with their fields. Hydrants and schools have addresses too."""
    best = likeliest(kind, layers)

    def contends(layer: LayerSource) -> bool:
        if not (layer.count and evidence(kind, layer) and has_telling_fields(kind, layer)):
            return False
        return kind == "roads" or any(are_alike(layer, each) for each in best)

    has_features = any(layer.count for layer in best)
    return [layer for layer in layers if layer in best or (has_features and contends(layer))]


def are_alike(one: LayerSource, other: LayerSource) -> bool:
    ours = set(map(header_key, one.headers))
    theirs = set(map(header_key, other.headers))
    return len(ours & theirs) >= _ALIKE_HEADERS * len(ours | theirs)


def _dates(layer: LayerSource) -> list[str]:
    return _YEAR.findall(layer.full_name)


def _may_be_part(kind: str, layer: LayerSource, first: LayerSource) -> bool:
    is_as_likely = kind == "roads" and evidence(kind, layer) == evidence(kind, first)
    is_of_kind = is_as_likely or is_named_as(kind, layer.name) or are_alike(layer, first)
    return is_of_kind and _dates(layer) == _dates(first)


def _is_excerpt(layer: LayerSource, whole: LayerSource, share: float) -> bool:
    """Say whether a layer is a selection from another, as the highways are from the roads."""
    return share >= _WITHIN and layer.count <= _EXCERPT_SIZE * whole.count and not _dates(whole)


def copied_share(kind: str, one: LayerSource, other: LayerSource, shelf: Shelf, crs: str | None) -> float:
    """Return the share of the smaller layer's features that the other has too; NaN if that cannot be told."""
    return _shared(one, [other], partial(_shelved_outline, kind, shelf=shelf, crs=crs))


def _shared(layer: LayerSource, parts: list[LayerSource], outline: Outline) -> float:
    """Return the share of the smaller side's features that the other has too; NaN if that cannot be told."""
    own = outline(layer)
    theirs = [each for each in map(outline, parts) if each is not None]
    if own is None or len(theirs) < len(parts):
        return np.nan
    smaller, larger = sorted([own, pd.concat(theirs, ignore_index=True)], key=len)
    sample = smaller.iloc[:: len(smaller) // _SAMPLE + 1]
    squeeze = np.cos(np.radians(sample.north.median()))

    def places(features: pd.DataFrame) -> np.ndarray:
        return shapely.points(features.east * squeeze * _METRES_IN_DEGREE, features.north * _METRES_IN_DEGREE)

    here = places(sample)
    is_shared = np.zeros(len(sample), bool)
    spots = places(larger.drop_duplicates(["east", "north"]))
    is_shared[shapely.STRtree(spots).query(here, "dwithin", _SAME_PLACE)[0]] = True
    namesakes = larger[larger.address.isin(sample.address) & (larger.address != "")].drop_duplicates()
    ours, others = shapely.STRtree(places(namesakes)).query(here, "dwithin", _SAME_ADDRESS)
    is_shared[ours[sample.address.to_numpy()[ours] == namesakes.address.to_numpy()[others]]] = True
    return float(is_shared.mean())


def _shelved_outline(kind: str, layer: LayerSource, shelf: Shelf, crs: str | None) -> pd.DataFrame | None:
    part = (layer.dataset, layer.name, kind, crs)
    return shelf.read(layer.files(), part, partial(_outline, kind, layer, shelf, crs)).content


def _outline(kind: str, layer: LayerSource, shelf: Shelf, crs: str | None) -> pd.DataFrame | None:
    try:
        stored = layer.read(shelf).content
        geometry = read_geometry(layer, stored.chords, true_crs(layer, stored.chords, crs), len(stored.fids))
    except InputError:
        return None
    cells = stored.cells()
    columns, _ = recognize_layer(kind, layer, cells, {}, None)
    if columns.problems:
        return None
    features, _ = read_attributes(cells, columns, stored.fids)
    numbers = features["number"] if kind == "points" else features[["from_left", "from_right"]].max(axis=1)
    address = (numbers.astype("str") + " " + features["street"]).where(numbers > 0, "")
    outline = pd.DataFrame({"address": address, "east": geometry.middles[:, 0], "north": geometry.middles[:, 1]})
    placed = outline.dropna()
    return placed if len(placed) else None
