"""Reading a county's GIS. `read_gis` lists the steps; each makes new layers and changes none."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from types import MappingProxyType

import numpy as np
import pandas as pd
import shapely

from geocoder.gis import profiles
from geocoder.gis.aliases import alias_pairs, read_alias_file
from geocoder.gis.attributes import (
    headers_to_compare,
    hyphens_in_layer,
    overrides_for,
    read_attributes,
    recognize_layer,
)
from geocoder.gis.coordinate_systems import degrees_apart
from geocoder.gis.files import GisFiles
from geocoder.gis.geometry import middle_longitude, mislabeled_layers, read_geometry, true_crs
from geocoder.gis.layers import Layer
from geocoder.gis.parts import joined_layer
from geocoder.gis.profiles import Profile
from geocoder.gis.snapshot import Gis
from geocoder.gis.sources import LayerSource
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import AddressPoints, Aliases, AliasRows, Features, Places, Segments, ZoneAreas
from geocoder.gis.witnesses import layer_witnesses
from geocoder.network.ground import Centerlines, Ground
from geocoder.network.index import ZONE_FIELDS, zone_fields_of
from geocoder.network.sides import Hand
from parsing import text
from parsing.columnar.frames import per_value, texts
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError, Remedy
from parsing.house_numbers import NO_HYPHENS
from parsing.recognition.columns import Columns
from parsing.recognition.names import street_divisions
from parsing.recognition.witnesses import Witnesses
from parsing.tables.fingerprints import Fingerprint, Reading, Shelf

_ZONE_PROBE = 5.0  # metres beside a segment's middle at which its side's ESN area is looked up
_FARTHEST_APART = 5.0  # degrees between the middles of two layers of one county
_FAIR_SHARE = 0.05  # of a layer's features are too many to be misplaced ones
_TABLES: dict[str, type[Features]] = {
    "roads": Segments,
    "points": AddressPoints,
    "markers": Places,
    "zones": ZoneAreas,
    "aliases": AliasRows,
}
Layers = Mapping[str, Sequence[Layer[Features]]]
"""The parts of each kind of layer."""


def read_gis(
    files: GisFiles, progress: Progress = silent, shelf: Shelf | None = None, witnesses: Witnesses | None = None
) -> Gis:
    """Read and recognize a county's layers. Roads alone or points alone are enough."""
    shelf = shelf or Shelf()
    other_files = [Fingerprint.of([path]) for path in [files.profile_file()] if path]
    chosen_profile = files.chosen_profile()
    choice = files.choice(shelf)
    witnesses = witnesses or layer_witnesses(files, choice, shelf)
    mislabeled = mislabeled_layers([each for parts in choice.parts.values() for each in parts], files.crs, shelf)
    layers: dict[str, list[Layer[Features]]] = {kind: [] for kind in choice.parts}
    for done, (kind, sources) in enumerate(choice.parts.items()):
        for source in sources:
            progress(f"Reading {source}", min(done, 2) * 0.45)
            overrides = overrides_for(source, sources, files.overrides(kind))
            layer = read_layer(
                kind, source, shelf, overrides, chosen_profile, files.crs, witnesses, source in mislabeled
            )
            layers[kind].append(layer)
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
        left_out=choice.left_out,
    )
    return _with_layers(without_layers, _numbered_alike(layers))


def revised(gis: Gis, stored: Mapping[str, StoredLayer | list[StoredLayer]]) -> Gis:
    """Return the GIS as it would be read if these layers' files held ``stored``, in the same columns.

    A layer in parts takes a list, with one for each.
    """
    layers = {}
    for kind, content in stored.items():
        contents = content if isinstance(content, list) else [content]
        layers[kind] = [
            _read_again(old, new, old.hyphen_digits) for old, new in zip(gis.layers[kind].parts, contents, strict=True)
        ]
    return _with_layers(gis, layers) if layers else gis


def _numbered_alike(layers: Layers) -> Layers:
    """If the roads or the points show that the county's numbers are hyphenated, read all of them so."""
    numbered = {kind: parts for kind, parts in layers.items() if kind in ("roads", "points")}
    digits = max((part.hyphen_digits for parts in numbered.values() for part in parts), default=NO_HYPHENS)
    alike = {
        kind: [part if part.hyphen_digits == digits else _read_again(part, part.stored, digits) for part in parts]
        for kind, parts in numbered.items()
    }
    return {**layers, **alike}


def _read_again(old: Layer[Features], content: StoredLayer, hyphen_digits: int) -> Layer[Features]:
    cells = content.cells(old.columns.with_vacant().chosen.values())
    columns = old.columns.with_vacant(cells)
    return _in_degrees(
        old.source, Reading(content, old.fingerprint), cells, columns, old.schema, old.crs, hyphen_digits
    )


def read_layer(
    kind: str,
    source: LayerSource,
    shelf: Shelf,
    overrides: Mapping[str, str],
    chosen_profile: Profile | None = None,
    assumed_crs: str | None = None,
    witnesses: Witnesses | None = None,
    is_mislabeled: bool = False,
) -> Layer[Features]:
    """Read one layer. Its geometry is in WGS84 until it is put `on_ground`."""
    reading = source.read(shelf)
    cells = reading.content.cells(headers_to_compare(kind, source.headers, overrides, chosen_profile))
    columns, schema = recognize_layer(kind, source, cells, overrides, chosen_profile, witnesses)
    columns.raise_problems(str(source))
    crs = true_crs(source, reading.content.chords, assumed_crs, is_mislabeled)
    return _in_degrees(source, reading, cells, columns, schema, crs, hyphens_in_layer(cells, columns))


def _in_degrees(
    source: LayerSource,
    reading: Reading[StoredLayer],
    cells: pd.DataFrame,
    columns: Columns,
    schema: Profile | None,
    crs: str,
    hyphen_digits: int,
) -> Layer[Features]:
    stored = reading.content
    features, abbreviated = read_attributes(cells, columns, stored.fids, hyphen_digits)
    geometry = read_geometry(source, stored.chords, crs, len(features))
    features["longitude"], features["latitude"] = geometry.middles.T
    decoded = [header for header, domain in stored.domains.items() if domain.is_decoded]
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
        hyphen_digits=hyphen_digits,
        unusable=geometry.unusable,
        datum_error=geometry.datum_error,
        decoded=tuple(header for header in decoded if header in columns.chosen.values()),
    )


def _usual_state(layers: Layers) -> str:
    for kind, role in (("roads", "state_left"), ("points", "state")):
        written = [part.text(role) for part in layers.get(kind, ())]
        states = pd.concat(written).value_counts().index.tolist() if written else []
        if codes := [state for state in states if len(state) == 2]:
            return codes[0]
    return ""


def _detected_profile(layers: Layers, state: str) -> Profile | None:
    schemas = [part.schema for kind in ("roads", "points") for part in layers.get(kind, ()) if part.schema]
    return profiles.for_state(schemas[0], state) if schemas else None


def _ground_under(layers: Layers) -> Ground:
    placed = [part for parts in layers.values() for part in parts if part.features.longitude.notna().any()]
    if not placed:
        return Ground(0, 0)
    first, *others = placed
    for part in others:
        if part.kind in ("roads", "points", "zones") and _are_far_apart(part, first):
            raise InputError(
                f"{part.source} lies hundreds of miles from {first.source}. One of them names the "
                "wrong coordinate system, or is another county's. Check both in your GIS, or give the true system "
                + Remedy("with --crs.", window="on the Files page.")
            )
    return Ground(*_middle(layers[first.kind]))


def _are_far_apart(one: Layer[Features], other: Layer[Features]) -> bool:
    """A county of islands may have most of its roads on one and most of its points on another, but not all."""
    if degrees_apart(_middle([one]), _middle([other])) <= _FARTHEST_APART:
        return False
    return _squares(one).isdisjoint(_squares(other))


def _squares(layer: Layer[Features]) -> set[tuple[float, float]]:
    """Return the squares of one degree that hold a fair share of a layer, and so not just a stray."""
    shares = layer.features[["longitude", "latitude"]].dropna().round().value_counts(normalize=True)
    return set(shares.index[shares >= _FAIR_SHARE])


def _middle(parts: Sequence[Layer[Features]]) -> np.ndarray:
    places = np.concatenate([part.features[["longitude", "latitude"]].dropna().to_numpy() for part in parts])
    return np.array([middle_longitude(places[:, 0]), np.median(places[:, 1])])


def _with_layers(gis: Gis, in_degrees: Layers) -> Gis:
    new = {
        kind: [_with_esn_digits(on_ground(part, gis.ground), gis.esn_digits) for part in parts]
        for kind, parts in in_degrees.items()
    }
    zones = new["zones"][0] if "zones" in new else gis.layers.get("zones")
    for kind in ("roads", "points"):
        if zones and kind in new:
            new[kind] = [_with_zones_from_areas(part, zones) for part in new[kind]]
    joined = {kind: joined_layer(parts, _TABLES.get(kind, Features)) for kind, parts in new.items()}
    return replace(gis, layers=MappingProxyType({**gis.layers, **joined}))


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
