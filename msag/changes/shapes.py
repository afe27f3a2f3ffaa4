"""The geometry of inserted and split features, in their layer's own coordinate system."""

from collections.abc import Sequence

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
from msag.changes.edits import Field
from msag.changes.revisions import NO_ROW, Revision
from msag.changes.sheets import Sheet, taken, with_values
from msag.changes.splitting import WHOLE_LINE

_MULTIPART = {"MultiPoint": shapely.MultiPoint, "MultiLineString": shapely.MultiLineString}


def with_new_shapes(
    gis: Gis, layer: Layer[Features], sheet: Sheet
) -> tuple[pa.ChunkedArray | None, pa.ChunkedArray | None]:
    """Return a revised layer's ``wkb`` and ``chords``. A feature that was not split keeps its bytes, arcs and all."""
    stored = layer.stored
    if stored.wkb is None or stored.chords is None:
        return None, None
    drawn = {record: row for record, row in sheet.rows.items() if record.is_new or record.stretch != WHOLE_LINE}
    to_layer = Transformer.from_crs(4326, layer.crs or 4326, always_xy=True)
    shapes = [_shape(gis, layer, stored.chords, record, sheet.origins[row], to_layer) for record, row in drawn.items()]
    shapes = [_as_declared(layer, shape) for shape in shapes]
    new = pa.array(shapely.to_wkb(np.array(shapes, object)), pa.binary())

    def revised(column: pa.ChunkedArray) -> pa.ChunkedArray:
        return with_values(taken(column, sheet.origins), list(drawn.values()), new.cast(column.type))

    wkb = revised(stored.wkb)
    return wkb, wkb if stored.chords is stored.wkb else revised(stored.chords)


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


def _shape(
    gis: Gis, layer: Layer[Features], chords: pa.ChunkedArray, record: Revision, origin: int, to_layer: Transformer
) -> shapely.Geometry | None:
    """``origin`` is the row of this very layer that a split record comes from."""
    if record.stretch == WHOLE_LINE:
        in_degrees = shapely.from_wkt(record.values.get(Field.SHAPE), on_invalid="ignore")
        return shapely.transform(in_degrees, to_layer.transform, interleaved=False)
    line = joined_lines(stored_shapes(chords.slice(origin, 1)))[0]
    # The shares are of the length on the ground, which is not the length in degrees.
    cuts = shapely.line_interpolate_point(layer.shapes[origin], record.stretch, normalized=True)
    cuts = shapely.transform(gis.ground.in_degrees(cuts), to_layer.transform, interleaved=False)
    begins, ends = shapely.line_locate_point(line, cuts)
    is_first = record.stretch[0] == WHOLE_LINE[0]
    is_last = record.stretch[1] == WHOLE_LINE[1]
    return substring(line, 0 if is_first else begins, line.length if is_last else ends)


def _as_declared(layer: Layer[Features], shape: shapely.Geometry | None) -> shapely.Geometry | None:
    """A GeoPackage must hold only the type that its layer declares."""
    kind, _, dimensions = layer.source.geometry_type.partition(" ")
    if shape is not None and kind in _MULTIPART and shape.geom_type != kind:
        shape = _MULTIPART[kind]([shape])
    return shapely.force_3d(shape) if "Z" in dimensions else shape
