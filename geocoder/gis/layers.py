"""Reading one layer into the schema that the rest of the program uses. State field names end here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property, partial

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from geocoder.gis import profiles
from geocoder.gis.kinds import role_kind
from geocoder.gis.profiles import Profile
from geocoder.gis.sources import LayerSource
from geocoder.network.ground import Areas, only
from parsing import text
from parsing.addresses.street import Street
from parsing.columnar.frames import choose, constant, per_value, texts
from parsing.errors import InputError
from parsing.tables.columns import Columns, Contents, recognize
from parsing.tables.names import address_parts, street_divisions, street_names
from resources import table

_POINTS_AT_ONCE = 200_000
# Roles that only the quality checks and the export need; they read the layer again in full.
_UNREAD_ROLES = ("", "agency", "owner", "updated", "country", "county", "longitude", "latitude", "local_id")
_NAMED_ROLES = ("name", "landmark", "psap", "law", "fire", "ems")  # shown to people, so their letter case is kept
_PLAIN_ROLES = (
    "alias",
    "alias_1",
    "alias_2",
    "alias_3",
    "building",
    "ems",
    "exceptions",
    "fire",
    "floor",
    "from_level",
    "landmark",
    "law",
    "milepost",
    "municipality",
    "municipality_left",
    "municipality_right",
    "name",
    "one_way",
    "placement",
    "postal",
    "prefix",
    "prefix_left",
    "prefix_right",
    "psap",
    "range_kind",
    "route",
    "stack",
    "state",
    "state_left",
    "room",
    "seat",
    "extra",
    "to_level",
    "topology",
    "zip",
)


@dataclass
class Layer:
    """A layer's features, in file order.

    ``features`` always has ``id`` and ``inactive`` (why a feature takes no part, or ""). Points add ``x``, ``y`` and
    the parts of their address; other layers keep their geometry in ``shapes``. Both are in `Ground` metres once
    the whole GIS is read.
    """

    kind: str
    source: LayerSource
    columns: Columns
    schema: Profile | None
    features: pd.DataFrame
    crs: str = ""
    shapes: np.ndarray = field(default_factory=lambda: np.empty(0, object))
    notes: list[str] = field(default_factory=list)
    division: Callable[[str], Street | None] = lambda name: None
    _lookups: dict[str, np.ndarray] = field(default_factory=dict, repr=False)

    @cached_property
    def active(self) -> np.ndarray:
        return (self.features.inactive == "").to_numpy()

    @cached_property
    def access(self) -> np.ndarray:
        """Which points mark the way in, and not the structure."""
        return self.text("placement").str.contains(table("records")["access_placements"]).to_numpy(bool)

    @cached_property
    def areas(self) -> Areas:
        return Areas(only(self.shapes, self.active))

    def lookup(self, role: str) -> np.ndarray:
        """Return a role's values followed by a blank, which position -1 selects."""
        if role not in self._lookups:
            self._lookups[role] = np.array([*self.text(role).tolist(), ""], object)
        return self._lookups[role]

    def text(self, role: str) -> pd.Series:
        """Return a role's values, blank if the layer lacks it."""
        return self.features[role] if role in self.features else constant("", self.features.index)


def short_ids(text: pd.Series) -> pd.Series:
    """Cut NENA's long IDs down to their layer and local number, wherever they stand in a sentence."""
    return text.str.replace(r"urn:emergency:uid:gis:([^: ]+:[^: ]+):[\w.-]*\w", r"\1", regex=True)


def recognize_layer(
    kind: str, source: LayerSource, cells: pd.DataFrame, overrides: Mapping[str, str], own: Profile | None
) -> tuple[Columns, Profile | None]:
    """Choose a layer's columns, by its standard where it follows one."""
    contents = Contents(cells)
    schema = profiles.detect(kind, source.headers, [header for header in cells if contents.counts(header)], own)
    rules = profiles.family_fields(kind, list(cells.columns), schema.family, own) if schema else {}
    by_fill = sorted(rules, key=lambda header: bool(contents.counts(header)))
    standard = {rules[header].role: header for header in by_fill if rules[header].role}
    columns = recognize(role_kind(kind), cells, overrides, standard, rules, contents)
    columns.kind, columns.headers = kind, source.headers
    if kind in ("roads", "points"):
        columns.need("street", "legacy_street", "spelled_street", "full_street", "legacy_full_street", "address")
    if kind == "points" and not any(role in columns for role in ("street", "full_street")):
        columns.need("number", "address")
    if kind == "roads":
        for role in ("from_left", "to_left", "from_right", "to_right"):
            columns.need(role)
    if kind == "zones" and (cells.empty or "community" not in columns):
        columns.need("esn")
    return columns, schema


def read_layer(
    kind: str, source: LayerSource, overrides: Mapping[str, str], own: Profile | None, assumed_crs: str | None
) -> Layer:
    """Read a layer, with its geometry in WGS84."""
    stored = source.read(_headers_worth_reading(kind, source, overrides, own))
    cells = stored.cells()
    columns, schema = recognize_layer(kind, source, cells, overrides, own)
    columns.raise_problems(str(source))
    column = partial(columns.values, cells)

    ids = column("id").str.strip()
    features = pd.DataFrame({"id": ids.where(ids != "", texts(stored.fids)), "inactive": _inactive(column)})
    layer = Layer(kind, source, columns, schema, features)
    for role in _PLAIN_ROLES:
        if role in columns:
            values = per_value(column(role), text.clean_code)
            features[role] = (
                per_value(column(role), text.tidy).where(values != "", "") if role in _NAMED_ROLES else values
            )
    abbreviated = 0
    if kind == "points":
        parts, abbreviated = address_parts(cells, columns)
        features[list(parts.columns)] = parts
        features["esn"] = per_value(column("esn"), text.esn)
    elif kind in ("roads", "aliases"):
        features["street"], abbreviated = street_names(cells, columns)
        features["segment"] = column("segment").str.strip()
    elif kind == "zones":
        features["esn"] = per_value(column("esn"), text.esn)
        features["community"] = per_value(column("community"), text.clean_code)
    if kind == "roads":
        for side in ("left", "right"):
            for end in ("from", "to"):
                features[f"{end}_{side}"] = per_value(
                    column(f"{end}_{side}"), lambda v: text.house_number(v)[0], np.int64
                )
            features[f"parity_{side}"] = per_value(column(f"parity_{side}"), text.parity, np.int64)
            for role, read in (("esn", text.esn), ("community", text.clean_code)):
                features[f"{role}_{side}"] = per_value(
                    column(f"{role}_{side}" if f"{role}_{side}" in columns else role), read
                )
    if kind in ("roads", "points"):
        layer.division = street_divisions(cells, columns, features.street)
        if abbreviated:
            layer.notes.append(
                f"{abbreviated:,} features have no legacy name, so their spelled-out name was abbreviated."
            )
    for reason, count in features.inactive[~layer.active].value_counts().items():
        layer.notes.append(f"{count:,} features take no part: {reason}.")
    if source.shape and stored.wkb is not None:
        _read_geometry(layer, source.straightened(stored.wkb), assumed_crs)
    return layer


def _headers_worth_reading(
    kind: str, source: LayerSource, overrides: Mapping[str, str], own: Profile | None
) -> list[str]:
    schema = profiles.detect(kind, source.headers, source.headers, own)
    if (
        overrides
        or not schema
        or sum(p.signed_by(source.headers) for p in profiles.built_in().values() if p.family != schema.family)
    ):
        return source.headers
    rules = profiles.family_fields(kind, source.headers, schema.family, own)
    unread = {
        header
        for header, rule in rules.items()
        if rule.role.removesuffix("_left").removesuffix("_right") in _UNREAD_ROLES
    }
    return [header for header in source.headers if header not in unread]


def _inactive(column: Callable[[str], pd.Series]) -> pd.Series:
    today, statuses = date.today(), table("records")["inactive_statuses"]
    status = per_value(column("status"), lambda value: statuses.get(text.esn(value), ""))
    return choose(
        status.index,
        {
            "retired": status == "retired",
            "proposed": status == "proposed",
            "not for submission": per_value(column("submit"), lambda v: text.clean(v) in ("N", "NO", "FALSE"), bool),
            "expired": per_value(column("expire").str[:10], lambda v: (text.day(v) or date.max) <= today, bool),
            "not yet effective": per_value(
                column("effective").str[:10], lambda v: (text.day(v) or date.min) > today, bool
            ),
        },
    )


def _read_geometry(layer: Layer, wkb: pa.ChunkedArray, assumed_crs: str | None) -> None:
    source = layer.source
    unknown = not source.crs or "undefined" in source.crs[:60].lower()
    layer.crs = (assumed_crs if unknown else source.crs) or ""
    if not layer.crs and len(wkb):
        missing = (
            f"{source.origin.stem}.prj is missing" if source.origin.suffix.lower() == ".shp" else "none is recorded"
        )
        raise InputError(
            f"{source} has no coordinate system: {missing}. Copy the .prj that came with it, define the projection "
            "in your GIS, or give it as --crs EPSG:2274."
        )
    try:
        to_degrees = Transformer.from_crs(CRS(layer.crs or 4326), 4326, always_xy=True).transform
    except ProjError as error:
        raise InputError(
            f"The coordinate system of {source} is not one that can be used. Export it in WGS84."
        ) from error

    if source.shape == "point":
        places = [_places(wkb.slice(at, _POINTS_AT_ONCE)) for at in range(0, len(wkb), _POINTS_AT_ONCE)]
        raw = np.concatenate([np.empty((0, 2)), *places])
        x, y = to_degrees(*raw.T.copy())
        stray = ~((np.abs(x) <= 180) & (np.abs(y) <= 90) & raw.any(axis=1))
        layer.features["x"], layer.features["y"] = np.where(stray, np.nan, x), np.where(stray, np.nan, y)
        present = np.isfinite(raw[:, 0])
    else:
        shapes = _shapes(wkb)
        if source.shape == "line":
            multi = shapely.get_type_id(shapes) == shapely.GeometryType.MULTILINESTRING
            lone = shapely.get_num_geometries(shapes) == 1
            shapes[multi & lone] = shapely.get_geometry(shapes[multi & lone], 0)
            shapes[multi & ~lone] = shapely.line_merge(shapes[multi & ~lone], directed=True)
        present = ~shapely.is_missing(shapes)
        layer.shapes = shapely.transform(shapes, to_degrees, interleaved=False)
        stray = ~(np.abs(shapely.bounds(layer.shapes)) <= (180, 90, 180, 90)).all(axis=1)
        layer.shapes[stray] = None
    if present.any() and stray[present].mean() > 0.5:
        raise InputError(
            f"The coordinates in {source} do not fit the coordinate system that it names. Define its true projection "
            "in your GIS, and export it again."
        )
    if stray.any():
        layer.notes.append(f"{stray.sum():,} features have no usable geometry, so only their attributes are used.")


def _shapes(wkb: pa.ChunkedArray) -> np.ndarray:
    blobs = wkb.to_numpy(zero_copy_only=False)
    with np.errstate(invalid="ignore"):
        return shapely.from_wkb(blobs, on_invalid="fix")


def _places(wkb: pa.ChunkedArray) -> np.ndarray:
    """Return points' coordinates. Plain two-dimensional WKB is read in place, without making geometries."""
    blobs = wkb.combine_chunks().cast(pa.large_binary())
    offsets = np.frombuffer(blobs.buffers()[1], np.int64)[blobs.offset : blobs.offset + len(blobs) + 1]
    if (np.diff(offsets) == 21).all():
        points = np.frombuffer(
            blobs.buffers()[2], [("order", "u1"), ("type", "<u4"), ("xy", "<f8", 2)], len(blobs), offsets[0]
        )
        if ((points["order"] == 1) & (points["type"] == 1)).all():
            return points["xy"]
    west, south, east, north = shapely.bounds(_shapes(wkb)).T
    return np.column_stack([(west + east) / 2, (south + north) / 2])
