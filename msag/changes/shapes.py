"""The geometry of inserted, split and redrawn features, in their layer's own coordinate system."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import shapely
from pyproj import Transformer
from shapely.ops import substring

from geocoder.gis.geometry import joined_lines, stored_shapes
from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from geocoder.network.ground import points_at
from msag.changes.as_stored import degrees_in
from msag.changes.edits import Field
from msag.changes.revisions import NO_ROW, Revision
from msag.changes.sheets import Sheet, taken, with_values
from msag.changes.splitting import WHOLE_LINE

_MULTIPART = {"MultiPoint": shapely.MultiPoint, "MultiLineString": shapely.MultiLineString}
_SAME_VERTEX = 0.005  # meters; an end that is moved this near to a vertex takes its very coordinates


def with_new_shapes(
    gis: Gis, layer: Layer[Features], sheet: Sheet
) -> tuple[pa.ChunkedArray | None, pa.ChunkedArray | None]:
    """Return a revised layer's ``wkb`` and ``chords``. A feature that was not redrawn keeps its bytes, arcs and all."""
    stored = layer.stored
    if stored.wkb is None or stored.chords is None:
        return None, None
    drawn = {record: row for record, row in sheet.rows.items() if _is_redrawn(record)}
    if sheet.moves_no_row and not drawn:
        return stored.wkb, stored.chords
    to_layer = Transformer.from_crs(4326, layer.crs or 4326, always_xy=True)
    pen = _Pen(gis, layer, stored.chords, to_layer)
    shapes = [pen.shape(record, sheet.origins[row]) for record, row in drawn.items()]
    shapes = [_as_declared(layer, shape) for shape in shapes]
    new = pa.array(shapely.to_wkb(np.array(shapes, object)), pa.binary())

    def revised(column: pa.ChunkedArray) -> pa.ChunkedArray:
        return with_values(taken(column, sheet.origins), list(drawn.values()), new.cast(column.type))

    wkb = revised(stored.wkb)
    return wkb, wkb if stored.chords is stored.wkb else revised(stored.chords)


def _is_redrawn(record: Revision) -> bool:
    return record.is_new or record.stretch != WHOLE_LINE or any(field.is_position for field in record.changed())


def nearest_features(gis: Gis, layer: Layer[Features], inserted: Sequence[Revision]) -> np.ndarray:
    """Return the row of the feature nearest to each new one; `NO_ROW` for one that has no place."""
    rows = np.full(len(inserted), NO_ROW)
    if inserted:
        drawn = shapely.from_wkt([record.values.get(Field.SHAPE) for record in inserted], on_invalid="ignore")
        standing = layer.shapes if len(layer.shapes) else points_at(layer.features[["x", "y"]].to_numpy())
        on_ground = shapely.transform(drawn, gis.ground.metres, interleaved=False)
        new, nearest = shapely.STRtree(standing).query_nearest(on_ground, all_matches=False)
        rows[new] = nearest
    return rows


class _Pen:
    """Draws in one layer."""

    def __init__(self, gis: Gis, layer: Layer[Features], chords: pa.ChunkedArray, to_layer: Transformer) -> None:
        self._ground = gis.ground
        self._layer = layer
        self._chords = chords
        self._to_layer = to_layer

    def shape(self, record: Revision, origin: int) -> shapely.Geometry | None:
        """``origin`` is the row of this very layer that a record comes from."""
        if origin == NO_ROW:
            return self._from_degrees(shapely.from_wkt(record.values.get(Field.SHAPE), on_invalid="ignore"))
        line = self._with_ends_moved(self._stored([origin])[0], record)
        if record.stretch != WHOLE_LINE:
            line = self._stretch(line, record.stretch, origin)
        return shapely.reverse(line) if Field.DIRECTION in record.changed() else line

    def _stored(self, rows: Sequence[int] | np.ndarray) -> np.ndarray:
        return joined_lines(stored_shapes(self._chords.take(pa.array(rows, pa.int64()))))

    def _from_degrees(self, shapes: Any) -> Any:
        return shapely.transform(shapes, self._to_layer.transform, interleaved=False)

    def _with_ends_moved(self, line: shapely.Geometry, record: Revision) -> shapely.Geometry:
        moved = {at: field for at, field in ((0, Field.START), (-1, Field.END)) if field in record.changed()}
        if not moved or not isinstance(line, shapely.LineString):
            return line
        vertices = shapely.get_coordinates(line, include_z=line.has_z)
        for at, field in moved.items():
            vertices[at, :2] = self._vertex_at(record.values[field])
        return shapely.LineString(vertices)

    def _vertex_at(self, position: str) -> np.ndarray:
        """A position has been through degrees and back, which would leave two ends a hair apart."""
        in_degrees = shapely.Point(degrees_in(position))
        on_ground = shapely.transform(in_degrees, self._ground.metres, interleaved=False)
        wanted = shapely.get_coordinates(self._from_degrees(in_degrees))[0]
        rows = self._tree.query(on_ground, "dwithin", _SAME_VERTEX)
        apart = shapely.distance(shapely.extract_unique_points(self._layer.shapes[rows]), on_ground)
        vertices = shapely.get_coordinates(self._stored(rows[apart <= _SAME_VERTEX]))
        return vertices[np.hypot(*(vertices - wanted).T).argmin()] if len(vertices) else wanted

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self._layer.shapes)

    def _stretch(self, line: shapely.Geometry, stretch: tuple[float, float], origin: int) -> shapely.Geometry:
        """The shares are of the length on the ground, which is not the length in degrees."""
        cuts = shapely.line_interpolate_point(self._layer.shapes[origin], stretch, normalized=True)
        begins, ends = shapely.line_locate_point(line, self._from_degrees(self._ground.in_degrees(cuts)))
        is_first = stretch[0] == WHOLE_LINE[0]
        is_last = stretch[1] == WHOLE_LINE[1]
        return substring(line, 0 if is_first else begins, line.length if is_last else ends)


def _as_declared(layer: Layer[Features], shape: shapely.Geometry | None) -> shapely.Geometry | None:
    """A GeoPackage must hold only the type that its layer declares."""
    kind, _, dimensions = layer.source.geometry_type.partition(" ")
    if shape is not None and kind in _MULTIPART and shape.geom_type != kind:
        shape = _MULTIPART[kind]([shape])
    return shapely.force_3d(shape) if "Z" in dimensions else shape
