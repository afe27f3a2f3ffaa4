"""The fields that are read from a GIS layer as it is stored: single cells, and the ends of lines."""

import numpy as np
import pandas as pd
import pyarrow as pa
from pyproj import Geod

from geocoder.gis.snapshot import Gis
from msag.changes.edits import Field
from parsing.columnar.frames import texts

_DECIMALS = 9  # of a degree: a tenth of a millimeter, which is finer than any GIS's own tolerance
_EARTH = Geod(ellps="WGS84")


def stored_text(gis: Gis, kind: str, field: Field, rows: np.ndarray) -> list[str]:
    """Return a cell, or an end, of the features at some positions."""
    if field.header:
        return _cells(gis, kind, field.header, rows)
    return position_texts(gis, *gis.centerlines.position(rows, 1.0 if field is Field.END else 0.0))


def _cells(gis: Gis, kind: str, header: str, rows: np.ndarray) -> list[str]:
    """Of layers that are read together, one that lacks the column has blanks."""
    cells = pd.Series("", range(len(rows)), "str")
    start = 0
    for part in gis.layers[kind].parts:
        is_here = (rows >= start) & (rows < start + len(part.features))
        if header in part.stored.fields.column_names:
            own = texts(part.stored.fields[header].take(pa.array(rows - start, mask=~is_here)))
            cells = cells.mask(is_here, own)
        start += len(part.features)
    return cells.tolist()


def position_texts(gis: Gis, x: np.ndarray, y: np.ndarray) -> list[str]:
    """Write places on the ground as latitude and longitude; "" for one that is unknown."""
    places = zip(*gis.ground.degrees(x.tolist(), y.tolist()), strict=True)
    return [f"{north:.{_DECIMALS}f}, {east:.{_DECIMALS}f}" if np.isfinite(east) else "" for east, north in places]


def degrees_in(position: str) -> tuple[float, float]:
    """Return the longitude and the latitude."""
    latitude, longitude = map(float, position.split(","))
    return longitude, latitude


def meters_apart(one: str, other: str) -> float:
    """
    >>> round(meters_apart("36.00000, -88.0", "36.00001, -88.0"), 2), meters_apart("", "36.0, -88.0")
    (1.11, inf)
    """
    return float(_EARTH.inv(*degrees_in(one), *degrees_in(other))[2]) if one and other else np.inf
