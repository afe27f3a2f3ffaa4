"""Two deliveries compared, feature by feature."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from geocoder.network.ground import Ground
from msag.checks.cells import cells_under, readable_headers
from msag.checks.codes import Change
from msag.checks.tables import LIST_SEPARATOR, DeliveryChanges
from parsing.columnar.frames import choose, gather, phrase, positions_in, texts
from parsing.house_numbers import written_numbers

_MOVED = 0.1  # metres; less is the rounding of another format
_ELSEWHERE = 200.0  # metres; an ID this far away under another name has been given to another feature
_DERIVED_FIELDS = ("shape_length", "shape_leng", "shape_area", "objectid", "fid")


class _Delivered(NamedTuple):
    """One layer of one delivery."""

    layer: Layer[Features]
    ids: pd.Series
    labels: pd.Series
    outlines: np.ndarray
    signatures: pd.Series
    """Alike for features with the same label in the same place."""


def compare_deliveries(gis: Gis, previous: Gis) -> DeliveryChanges | None:
    """List features added, removed and changed, and IDs that did not persist; None if no layer has IDs in both."""
    changes = []
    for kind, layer in gis.layers.items():
        earlier = previous.layers.get(kind)
        if earlier and "id" in layer.columns and "id" in earlier.columns:
            now = _delivered(layer, gis.ground, gis.ground)
            before = _delivered(earlier, previous.ground, gis.ground)
            changes.append(_layer_changes(now, before))
    return DeliveryChanges.stacked(changes) if changes else None


def _delivered(layer: Layer[Features], own_ground: Ground, ground: Ground) -> _Delivered:
    labels = _labels(layer)
    outlines = _outlines(layer, own_ground, ground)
    described = pd.DataFrame(np.round(outlines)).assign(label=labels)
    signatures = texts(pd.util.hash_pandas_object(described, index=False))
    return _Delivered(layer=layer, ids=layer.features.id, labels=labels, outlines=outlines, signatures=signatures)


def _labels(layer: Layer[Features]) -> pd.Series:
    number = layer.text("name")
    if "number" in layer.features:
        number = written_numbers(layer.text("prefix"), layer.features["number"], layer.hyphen_digits)
    return phrase(number, layer.text("suffix"), layer.text("street"), layer.text("unit"))


def _outlines(layer: Layer[Features], own_ground: Ground, ground: Ground) -> np.ndarray:
    """Return each point's place, or each shape's bounds, length and first corner, on ``ground``."""

    def on_ground(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return ground.metres(*own_ground.degrees(x, y))

    if "x" in layer.features:
        return np.column_stack(on_ground(layer.features["x"].to_numpy(), layer.features["y"].to_numpy()))
    if not len(layer.shapes):
        return np.zeros((len(layer.features), 1))
    shapes = shapely.transform(layer.shapes, on_ground, interleaved=False)
    first_corners = shapely.bounds(shapely.get_point(shapes, 0))[:, :2]
    return np.nan_to_num(np.column_stack([shapely.bounds(shapes), shapely.length(shapes), first_corners]))


def _layer_changes(now: _Delivered, before: _Delivered) -> DeliveryChanges:
    namesake = positions_in(now.ids, before.ids)
    dropped = np.flatnonzero(positions_in(before.ids, now.ids) < 0)
    former = _former_selves(now, before, namesake)
    present = _present(now, before, namesake, former)
    removed = _removed(before, np.setdiff1d(dropped, former))
    return DeliveryChanges.stacked([present, removed])


def _former_selves(now: _Delivered, before: _Delivered, namesake: np.ndarray) -> np.ndarray:
    """Return where each feature was under another ID, whether its ID is new or was another feature's; else -1."""
    twin = positions_in(now.signatures, before.signatures)
    unlike_namesake = (now.signatures != _at(before.signatures, namesake)).to_numpy()
    lost_their_ids = np.setdiff1d(np.arange(len(before.ids)), namesake[~unlike_namesake])
    ids_moved = np.isin(twin, lost_their_ids) | (namesake >= 0)
    return np.where(unlike_namesake & ids_moved, twin, -1)


def _present(now: _Delivered, before: _Delivered, namesake: np.ndarray, former: np.ndarray) -> DeliveryChanges:
    """List the features of this delivery that are not as they were. ``namesake`` is the one that had each ID."""
    shift = _shifts(now, before, namesake)
    moved = shift > _MOVED
    fields = _differing_fields(now.layer, before.layer, namesake)
    old_labels = _at(before.labels, namesake)
    reused = (shift > _ELSEWHERE) & (now.labels != old_labels)
    cases = {
        Change.ID_CHANGED: former >= 0,
        Change.ID_REUSED: reused,
        Change.ADDED: namesake < 0,
        Change.CHANGED: moved | (fields != ""),
    }
    changes = pd.DataFrame(
        {
            "kind": now.layer.kind,
            "row": np.arange(len(now.ids)),
            "feature_id": now.ids,
            "label": now.labels,
            "change": choose(now.ids.index, cases),
            "fields": fields,
            "moved": moved,
            "was": _at(before.ids, former).where(former >= 0, old_labels.where(reused, "")),
        }
    )
    return DeliveryChanges.of(changes[changes["change"] != ""])


def _removed(before: _Delivered, rows: np.ndarray) -> DeliveryChanges:
    removed = pd.DataFrame({"feature_id": before.ids, "label": before.labels}).take(rows)
    return DeliveryChanges.filled(removed.assign(kind=before.layer.kind, change=Change.REMOVED.value))


def _shifts(now: _Delivered, before: _Delivered, namesake: np.ndarray) -> np.ndarray:
    """Return how far each feature's outline is from its namesake's; 0 without one."""
    kept = np.flatnonzero(namesake >= 0)
    shift = np.zeros(len(namesake))
    shift[kept] = np.abs(now.outlines[kept] - before.outlines[namesake[kept]]).max(axis=1)
    return np.nan_to_num(shift)


def _differing_fields(now: Layer[Features], before: Layer[Features], namesake: np.ndarray) -> pd.Series:
    old_headers = {header.lower(): header for header in readable_headers(before)}
    rows: list[int] = []
    headers: list[str] = []
    for header in readable_headers(now):
        if header.lower() in old_headers and header.lower() not in _DERIVED_FIELDS:
            old_cells = _at(cells_under(before, old_headers[header.lower()]), namesake)
            differing = np.flatnonzero((cells_under(now, header) != old_cells) & (namesake >= 0))
            rows += differing.tolist()
            headers += [header] * len(differing)
    return gather(np.array(rows, np.int64), texts(headers), now.features.index, LIST_SEPARATOR)


def _at(column: pd.Series, positions: np.ndarray) -> pd.Series:
    """Take texts by position; -1 gives a blank."""
    return texts(column.array.take(positions, allow_fill=True))
