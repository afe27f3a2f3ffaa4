"""The PSAP, law, fire and EMS boundaries that a county has only within other layers."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely
from pyproj import CRS

from geocoder.gis.accounts import Why
from geocoder.gis.kinds import SERVICES, freshest
from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile
from geocoder.gis.reading import on_ground, read_layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.sources import LayerSource
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import Features
from msag.submission.shapes import as_wkb, shapes_in
from msag.submission.to_do import Task, ToDo, items
from parsing.columnar.frames import texts
from parsing.tables.fingerprints import Shelf
from resources import table

_HAIRLINE = 0.005  # metres: far below any survey, and far above any rounding
_METRES_PER_DEGREE = 111_000
_NOT_OURS = re.compile("(?i)neighbou?r|adjacent|surrounding|proposed")


class _Combined(NamedTuple):
    """One layer of several services, and each service's rows."""

    source: LayerSource
    stored: StoredLayer
    rows: dict[str, np.ndarray]


def with_services(gis: Gis, profile: Profile) -> tuple[dict[str, Layer[Features]], list[ToDo]]:
    """Return the county's layers, and each boundary that the standard requires and that others can give.

    Also list the areas of a layer of several services that go into none.
    """
    layers = dict(gis.layers)
    kinds = [kind for kind in SERVICES if kind in profile.layers]
    combined = _combined(gis, is_lacking=not all(kind in layers for kind in kinds)) if kinds else None
    taken = []
    for kind in kinds:
        if _has_own(gis, kind, combined):
            continue
        if combined and kind in combined.rows:
            layers[kind] = _layer(gis, kind, combined.source, _rows(combined.stored, combined.rows[kind]), {})
            taken += combined.rows[kind].tolist()
        elif profile.layers[kind].required and (dissolved := _dissolved(gis, kind)):
            layers[kind] = dissolved
    return layers, _not_taken(combined, taken) if combined and taken else []


def _has_own(gis: Gis, kind: str, combined: _Combined | None) -> bool:
    own = gis.layers.get(kind)
    shared = [each.source.identity for each in (gis.layers.get("zones"), combined) if each]
    return bool(own and len(own.features) and own.source.identity not in shared)


def _not_taken(combined: _Combined, taken: list[int]) -> list[ToDo]:
    ids = texts(combined.stored.fids)
    return items(Task.NO_SERVICE, ids, pd.Series(~ids.index.isin(taken)), layer=combined.source.name)


def _combined(gis: Gis, is_lacking: bool) -> _Combined | None:
    """Find the first layer that holds several services, by a column that says which."""
    shelf = Shelf()
    patterns = table("export")["combined"]
    read = [(layer.source, layer.stored) for kind, layer in gis.layers.items() if kind in SERVICES]
    unread = [(source, source.read(shelf).content) for source in _unused_polygons(gis, shelf)] if is_lacking else []
    for source, stored in (each for each in (*read, *unread) if not _is_named_for_one_service(each[0])):
        headers = [header for header in source.headers if re.fullmatch(patterns["headers"], header)]
        for _, cells in stored.cells(headers).items():
            rows = {kind: np.flatnonzero(cells.str.strip().str.fullmatch(patterns[kind])) for kind in SERVICES}
            found = {kind: each for kind, each in rows.items() if len(each)}
            if len(found) > 1:
                return _Combined(source, stored, found)
    return None


def _is_named_for_one_service(source: LayerSource) -> bool:
    """In a layer called Fire, another service's URN is a mistake, and no reason to move the area."""
    return sum(bool(re.search(word, source.name)) for word in table("export")["combined"]["service_words"]) == 1


def _unused_polygons(gis: Gis, shelf: Shelf) -> list[LayerSource]:
    if not any(each.why is Why.UNUSED_LAYER for each in gis.left_out):
        return []
    used = {layer.source.identity for layer in gis.layers.values()}
    polygons = [each for each in gis.files.all_layers(shelf) if each.shape == "polygon" and each.identity not in used]
    names = table("export")["combined"]["names"]
    return freshest([each for each in polygons if re.search(names, each.name) and not _NOT_OURS.search(each.name)])


def _rows(stored: StoredLayer, rows: np.ndarray) -> StoredLayer:
    chords = stored.chords.take(rows) if stored.chords is not None else None
    return StoredLayer(stored.fields.take(rows), stored.fids.take(rows), chords, chords)


def _dissolved(gis: Gis, kind: str) -> Layer[Features] | None:
    """Join the ESN areas that name the same agency. Its name is what lasts, so its ID is made from that."""
    zones = gis.layers.get("zones")
    if not zones:
        return None
    names = zones.text(kind)[zones.active & (zones.text(kind) != "")]
    if names.empty:
        return None
    shapes = shapely.make_valid(shapes_in(zones, zones.crs), method="structure", keep_collapsed=False)
    groups = names.groupby(names.str.upper())
    areas = np.array(
        [_joined(shapes[rows.index], _HAIRLINE / _metres_per_unit(zones.crs)) for _, rows in groups], object
    )
    agencies = groups.min()
    local = pd.Series(agencies.index).str.replace(r"[^A-Z0-9]+", "-", regex=True).str.strip("-")
    fields = pa.table({"AGENCY": agencies.tolist(), "KEY": local.tolist()})
    wkb = pa.chunked_array([as_wkb(areas)])
    stored = StoredLayer(fields, pa.chunked_array([np.arange(len(areas)) + 1]), wkb, wkb)
    return _layer(gis, kind, replace(zones.source, crs=zones.crs), stored, {"name": "AGENCY", "id": "KEY"})


def _metres_per_unit(crs: str) -> float:
    system = CRS(crs)
    return _METRES_PER_DEGREE if system.is_geographic else system.axis_info[0].unit_conversion_factor


def _joined(shapes: np.ndarray, hairline: float) -> shapely.Geometry:
    """Borders that agree but for rounding leave hairline cracks, which reprojecting would make invalid."""
    whole = shapely.union_all(shapes)
    closed = shapely.buffer(shapely.buffer(whole, hairline, join_style="mitre"), -hairline, join_style="mitre")
    return closed if len(shapes) > 1 else whole


def _layer(gis: Gis, kind: str, source: LayerSource, stored: StoredLayer, columns: dict[str, str]) -> Layer[Features]:
    held = replace(source, held=stored, headers=stored.fields.column_names, count=len(stored.fids))
    return on_ground(read_layer(kind, held, Shelf(), columns, assumed_crs=gis.files.crs), gis.ground)
