"""Reading a county's GIS. `read_gis` lists the steps; each makes new layers and changes none."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from types import MappingProxyType

import numpy as np
import pandas as pd
import shapely

from geocoder.gis import profiles
from geocoder.gis.aliases import alias_pairs, read_alias_file
from geocoder.gis.attributes import headers_to_compare, read_attributes, recognize_layer
from geocoder.gis.files import GisFiles
from geocoder.gis.geometry import crs_of, read_geometry
from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile
from geocoder.gis.snapshot import Gis
from geocoder.gis.sources import LayerSource
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import AddressPoints, Aliases, AliasRows, Features, Places, Segments, ZoneAreas
from geocoder.network.ground import Centerlines, Ground
from geocoder.network.index import ZONE_FIELDS, zone_fields_of
from geocoder.network.sides import Hand
from parsing import text
from parsing.columnar.frames import per_value, texts
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError
from parsing.tables.columns import Columns
from parsing.tables.fingerprints import Fingerprint, Reading, Shelf
from parsing.tables.names import street_divisions

_ZONE_PROBE = 5.0  # metres beside a segment's middle at which its side's ESN area is looked up
_FARTHEST_APART = 5.0  # degrees between the middles of two layers of one county
_TABLES: dict[str, type[Features]] = {
    "roads": Segments,
    "points": AddressPoints,
    "markers": Places,
    "zones": ZoneAreas,
    "aliases": AliasRows,
}
Layers = Mapping[str, Layer[Features]]


def read_gis(files: GisFiles, progress: Progress = silent, shelf: Shelf | None = None) -> Gis:
    """Read and recognize a county's layers. Roads alone or points alone are enough."""
    shelf = shelf or Shelf()
    other_files = [Fingerprint.of([path]) for path in [files.profile_file()] if path]
    chosen_profile = files.chosen_profile()
    layers = {}
    for done, (kind, source) in enumerate(files.sources(shelf).items()):
        progress(f"Reading {source}", min(done, 2) * 0.45)
        layers[kind] = read_layer(kind, source, shelf, files.overrides(kind), chosen_profile, files.crs)
    own_aliases = [alias_pairs(files.own_aliases)]
    if alias_file := files.alias_file():
        reading = read_alias_file(alias_file, files.overrides("aliases"), shelf)
        own_aliases.append(reading.content)
        other_files.append(reading.fingerprint)
    state = _usual_state(layers)
    profile = chosen_profile or _detected_profile(layers, state)
    without_layers = Gis(
        files=files,
        layers={},
        profile=profile,
        state=state or (profile.state if profile else ""),
        ground=_ground_under(layers),
        own_aliases=Aliases.stacked(own_aliases),
        other_files=tuple(other_files),
    )
    return _with_layers(without_layers, layers)


def revised(gis: Gis, stored: Mapping[str, StoredLayer]) -> Gis:
    """Return the GIS as it would be read if these layers' files held ``stored``, in the same columns."""
    layers = {}
    for kind, content in stored.items():
        old = gis.layers[kind]
        cells = content.cells(old.columns.chosen.values())
        layers[kind] = _in_degrees(
            old.source, Reading(content, old.fingerprint), cells, old.columns, old.schema, old.crs
        )
    return _with_layers(gis, layers) if layers else gis


def read_layer(
    kind: str,
    source: LayerSource,
    shelf: Shelf,
    overrides: Mapping[str, str],
    chosen_profile: Profile | None = None,
    assumed_crs: str | None = None,
) -> Layer[Features]:
    """Read one layer. Its geometry is in WGS84 until it is put `on_ground`."""
    reading = source.read(shelf)
    cells = reading.content.cells(headers_to_compare(kind, source.headers, overrides, chosen_profile))
    columns, schema = recognize_layer(kind, source, cells, overrides, chosen_profile)
    columns.raise_problems(str(source))
    return _in_degrees(source, reading, cells, columns, schema, crs_of(source, assumed_crs))


def _in_degrees(
    source: LayerSource,
    reading: Reading[StoredLayer],
    cells: pd.DataFrame,
    columns: Columns,
    schema: Profile | None,
    crs: str,
) -> Layer[Features]:
    stored = reading.content
    features, abbreviated = read_attributes(cells, columns, stored.fids)
    geometry = read_geometry(source, stored.chords, crs, len(features))
    features["longitude"], features["latitude"] = geometry.middles.T
    has_streets = columns.kind in ("roads", "points")
    return Layer(
        kind=columns.kind,
        source=source,
        fingerprint=reading.fingerprint,
        stored=stored,
        columns=columns,
        schema=schema,
        crs=crs,
        features=Features.of(features),
        shapes=geometry.shapes,
        division=street_divisions(cells, columns, features["street"]) if has_streets else lambda name: None,
        abbreviated=abbreviated,
        unusable=geometry.unusable,
    )


def _usual_state(layers: Layers) -> str:
    for kind, role in (("roads", "state_left"), ("points", "state")):
        states = layers[kind].text(role).value_counts().index.tolist() if kind in layers else []
        if codes := [state for state in states if len(state) == 2]:
            return codes[0]
    return ""


def _detected_profile(layers: Layers, state: str) -> Profile | None:
    for kind in ("roads", "points"):
        if kind in layers and (schema := layers[kind].schema):
            return profiles.for_state(schema, state)
    return None


def _ground_under(layers: Layers) -> Ground:
    places = {kind: layer.features[["longitude", "latitude"]].dropna() for kind, layer in layers.items()}
    middles = {kind: each.median().to_numpy() for kind, each in places.items() if len(each)}
    first, centre = next(iter(middles.items()), ("", np.zeros(2)))
    for kind in ("points", "zones"):
        if kind in middles and np.abs(middles[kind] - centre).max() > _FARTHEST_APART:
            raise InputError(
                f"{layers[kind].source} lies hundreds of miles from {layers[first].source}. One of them names the "
                "wrong coordinate system, or is another county's: check both in your GIS."
            )
    return Ground(*centre)


def _with_layers(gis: Gis, in_degrees: Layers) -> Gis:
    new = {kind: _with_esn_digits(on_ground(layer, gis.ground), gis.esn_digits) for kind, layer in in_degrees.items()}
    if zones := new.get("zones") or gis.layers.get("zones"):
        new |= {kind: _with_zones_from_areas(new[kind], zones) for kind in ("roads", "points") if kind in new}
    return replace(gis, layers=MappingProxyType({**gis.layers, **new}))


def on_ground(layer: Layer[Features], ground: Ground) -> Layer[Features]:
    """Return a layer with its geometry in metres."""
    table = _TABLES.get(layer.kind, Features)
    features = layer.features
    if issubclass(table, Places):
        x, y = ground.metres(features.longitude.to_numpy(), features.latitude.to_numpy())
        x, y = np.where(np.isfinite(x), (x, y), np.nan)
        return replace(layer, features=table.of(features.assign(x=x, y=y)))
    shapes = shapely.transform(layer.shapes, ground.metres, interleaved=False)
    shapes[~np.isfinite(shapely.bounds(shapes)).all(axis=1)] = None
    return replace(layer, features=table.of(features), shapes=shapes)


def _with_esn_digits(layer: Layer[Features], digits: int | None) -> Layer[Features]:
    if not digits:
        return layer
    roles = [role for role in ("esn", "esn_left", "esn_right") if role in layer.features]
    shortened = {role: per_value(layer.features[role], lambda esn: text.esn(esn, digits)) for role in roles}
    return replace(layer, features=layer.features.assign(**shortened))


def _with_zones_from_areas(layer: Layer[Features], zones: Layer[Features]) -> Layer[Features]:
    """Fill a zone field that a layer lacks, or leaves empty throughout, from the ESN areas."""
    lacking = zone_fields_of(zones.features) & ~_own_zone_fields(layer)
    fields = tuple(field for field, flag in ZONE_FIELDS.items() if lacking & flag)
    if not fields or layer.features.empty:
        return layer
    values: dict[str, pd.Series] = {}
    for ending, (x, y) in _zone_probes(layer).items():
        inside = zones.areas.containing(x, y)
        values |= {field + ending: texts(zones.lookup(field)[inside]) for field in fields}
    columns = deepcopy(layer.columns)
    columns.drop(*fields, *values)
    return replace(layer, features=layer.features.assign(**values), columns=columns, from_areas=fields)


def _own_zone_fields(layer: Layer[Features]) -> int:
    if layer.kind == "points":
        return zone_fields_of(layer.features)
    both = {
        field: pd.concat([layer.text(hand.role(field)) for hand in Hand], ignore_index=True) for field in ZONE_FIELDS
    }
    return zone_fields_of(pd.DataFrame(both))


def _zone_probes(layer: Layer[Features]) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Return where to look up each feature's zone, by the ending of the fields that it goes into."""
    if layer.kind == "points":
        return {"": (layer.features["x"].to_numpy(), layer.features["y"].to_numpy())}
    lines = Centerlines(layer.shapes)
    segments = np.arange(len(layer.features))
    return {"_left": lines.position(segments, 0.5, _ZONE_PROBE), "_right": lines.position(segments, 0.5, -_ZONE_PROBE)}
