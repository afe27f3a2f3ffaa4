"""Parcels and other layers that are only looked at. They are read, and vetted, as the GIS is."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from app.backdrop import fields
from app.backdrop.frames import Frame
from geocoder.gis.geometry import read_geometry, true_crs
from geocoder.gis.sources import LayerSource, discover
from geocoder.gis.stored import has_text_form
from geocoder.network.ground import points_at
from parsing.columnar.frames import texts
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf

MOST_FEATURES = 4000  # in view; more would be a blot, and slow to draw
_MOST_LABELLED = 400
_LEAST_LABELLED = 24  # pixels across a line or an area
_METRES_PER_DEGREE = 111_000
_LONGEST_LABEL = 40  # characters
_MOST_FACTS = 5


class Sketch(NamedTuple):
    """What a frame shows of a layer, in ground metres."""

    lines: np.ndarray
    """Rows of from x, from y, to x and to y."""
    dots: np.ndarray
    labels: list[tuple[str, float, float]]


def drawable_layers(path: Path, shelf: Shelf) -> list[LayerSource]:
    """A table is never one, even with coordinates, since it could be an ALI and name subscribers."""
    layers = [layer for layer in discover(path, shelf) if layer.shape and not layer.coordinates]
    if not layers:
        raise InputError(
            f"{path.name} holds no layer to draw. Choose a shapefile, GeoPackage, geodatabase or GeoJSON file."
        )
    return layers


class Reference:
    def __init__(self, path: Path, assumed_crs: str | None = None) -> None:
        shelf = Shelf()
        source = drawable_layers(path, shelf)[0]
        stored = source.read(shelf).content
        crs = true_crs(source, stored.chords, assumed_crs)
        geometry = read_geometry(source, stored.chords, crs, len(stored.fids))
        self.shape = source.shape
        self.headers = [field.name for field in stored.fields.schema if has_text_form(field.type)]
        personal = fields.personal_headers(source.name, self.headers)
        self._impersonal = [header for header in self.headers if header not in personal]
        self._fields = stored.fields
        self._shapes = points_at(geometry.middles) if self.shape == "point" else geometry.shapes
        self._tree = shapely.STRtree(self._shapes)

    def likely_label(self) -> str:
        return fields.likely_label(self._impersonal)

    def facts_at(self, frame: Frame, label: str) -> dict[str, str]:
        """Return the label and a few fields of the feature nearest to the middle of a frame, if any is in it."""
        bounds = frame.bounds()
        rows = self._rows_near(bounds)
        away = shapely.distance(self._shapes[rows], shapely.Point((bounds[:2] + bounds[2:]) / 2))
        if not len(rows) or away.min() > (bounds[2] - bounds[0]) / 2:
            return {}
        nearest = rows[np.lexsort((shapely.area(self._shapes[rows]), away))[:1]]
        title = label if label in self._impersonal else self.likely_label()
        headers = sorted(self._impersonal, key=lambda header: header != title)
        values = {header: _tidy(texts(self._fields[header].take(nearest)).iloc[0]) for header in headers}
        told = [name for name, value in values.items() if fields.is_plain(name, value) or (value and name == title)]
        return {name: values[name] for name in told[:_MOST_FACTS]}

    def _rows_near(self, bounds: np.ndarray) -> np.ndarray:
        return np.sort(self._tree.query(shapely.box(*bounds))) if np.isfinite(bounds).all() else np.empty(0, int)

    def sketch(self, frame: Frame, label: str, sight: Frame | None = None) -> Sketch | None:
        """Return what is in a frame, unless that is nothing or too much. Labels keep to the part in ``sight``."""
        bounds = frame.bounds()
        rows = self._rows_near(bounds)
        if not 0 < len(rows) <= MOST_FEATURES:
            return None
        shapes = self._shapes[rows]
        labels = self._labels(sight or frame, rows, label) if label in self.headers else []
        if self.shape == "point":
            return Sketch(np.empty((0, 4)), _in_metres(frame, shapely.get_coordinates(shapes)), labels)
        outlines = shapely.boundary(shapes) if self.shape == "polygon" else shapes
        parts = shapely.get_parts(_simplified(shapely.clip_by_rect(outlines, *bounds), frame))
        corners, part = shapely.get_coordinates(parts, return_index=True)
        corners = _in_metres(frame, corners)
        return Sketch(np.hstack([corners[:-1], corners[1:]])[part[:-1] == part[1:]], np.empty((0, 2)), labels)

    def _labels(self, frame: Frame, rows: np.ndarray, label: str) -> list[tuple[str, float, float]]:
        """Each is inside the part of its feature that is in view."""
        if len(rows) > _MOST_LABELLED:
            return []
        shapes = shapely.make_valid(_simplified(self._shapes[rows], frame))
        seen = shapely.intersection(shapes, shapely.box(*frame.bounds()))
        west, south, east, north = shapely.bounds(seen).T
        pixels = np.maximum(east - west, north - south) * _METRES_PER_DEGREE / frame.scale
        roomy = pixels >= (0 if self.shape == "point" else _LEAST_LABELLED)
        places = _in_metres(frame, shapely.get_coordinates(shapely.point_on_surface(seen[roomy])))
        names = texts(self._fields[label].take(rows[roomy]))
        return [(_tidy(name), x, y) for name, (x, y) in zip(names, places, strict=True)]


def _tidy(value: str) -> str:
    return " ".join(value.split())[:_LONGEST_LABEL]


def _simplified(shapes: np.ndarray, frame: Frame) -> np.ndarray:
    return shapely.simplify(shapes, frame.scale / 2 / _METRES_PER_DEGREE, preserve_topology=False)


def _in_metres(frame: Frame, places: np.ndarray) -> np.ndarray:
    return np.column_stack(frame.ground.metres(places[:, 0], places[:, 1]))
