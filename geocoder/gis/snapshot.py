"""A county's GIS: its layers read together, with the sides, zones and aliases derived from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from geocoder.gis import profiles
from geocoder.gis.aliases import alias_pairs, alias_table, read_alias_file, stacks
from geocoder.gis.kinds import SERVICES, TITLES, classify, only_layer
from geocoder.gis.layers import Layer, read_layer
from geocoder.gis.profiles import Profile
from geocoder.gis.sources import GIS_SUFFIXES, LayerSource, discover
from geocoder.network.ground import Centerlines, Ground
from geocoder.network.index import COMMUNITY, ESN, RangeIndex, parity_of, zone_fields_of
from parsing import text
from parsing.columnar.frames import choose, per_value, texts
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError
from parsing.tables.reader import table_file

NAMED_LAYERS = ("roads", "points", "zones", "aliases")  # those that `GisFiles` can name one by one
_ZONE_PROBE = 5.0  # metres beside a segment's middle at which its side's ESN area is looked up


@dataclass(frozen=True, kw_only=True)
class GisFiles:
    """Where a county's GIS is, and anything about it that cannot be recognized."""

    gis: tuple[Path, ...] = ()
    """Files or folders whose layers are recognized."""
    roads: Path | None = None
    points: Path | None = None
    zones: Path | None = None
    aliases: Path | None = None
    profile: str | None = None
    crs: str | None = None
    """The coordinate system of layers that record none."""
    fields: Mapping[str, str] = field(default_factory=dict)
    """Column choices, as ``{"roads.street": "NAME"}``."""
    own_aliases: tuple[tuple[str, str], ...] = ()
    """(alias, street) pairs, beside any in ``aliases``."""

    def overrides(self, kind: str) -> dict[str, str]:
        return {key.partition(".")[2]: column for key, column in self.fields.items() if key.startswith(kind + ".")}

    def alias_file(self) -> Path | None:
        """Return ``aliases`` if it is a spreadsheet of the user's, and not a GIS table."""
        return (
            self.aliases
            if self.aliases
            and GIS_SUFFIXES.isdisjoint({self.aliases.suffix.lower(), self.aliases.parent.suffix.lower()})
            else None
        )

    def sources(self) -> dict[str, LayerSource]:
        """Find the layer of each kind, without reading its features."""
        if not (self.gis or self.roads or self.points):
            raise InputError(
                "No GIS was given. Add the county's geodatabase, GeoPackage, zip or folder (--gis), or --roads "
                "or --points."
            )
        named = {"roads": self.roads, "points": self.points, "zones": self.zones}
        named["aliases"] = None if self.alias_file() else self.aliases
        chosen = {kind: only_layer(kind, discover(path), path.name) for kind, path in named.items() if path}
        found = list(
            {(layer.origin.resolve(), layer.name): layer for path in self.gis for layer in discover(path)}.values()
        )
        chosen |= classify(found, frozenset(chosen))
        if "roads" not in chosen and "points" not in chosen:
            seen = f" Its layers are: {', '.join(layer.name for layer in found)}." if found else ""
            where = ", ".join(path.name or str(path) for path in self.gis) or "what was given"
            raise InputError(
                f"No road centerlines or address points were found in {where}.{seen} "
                "Choose the county's geodatabase or folder, or name a layer with --roads or --points."
            )
        return {kind: chosen[kind] for kind in TITLES if kind in chosen}


@dataclass(eq=False)
class Gis:
    """The layers, by kind, measured on one `Ground`."""

    files: GisFiles
    layers: dict[str, Layer]
    profile: Profile | None
    ground: Ground
    own_aliases: pd.DataFrame

    @property
    def roads(self) -> Layer | None:
        return self.layers.get("roads")

    @property
    def points(self) -> Layer | None:
        return self.layers.get("points")

    @property
    def esn_digits(self) -> int | None:
        return self.profile.esn_digits if self.profile else None

    @property
    def state(self) -> str:
        """The state's code, from the layers or else from the profile; "" if neither says."""
        return _usual_state(self.layers) or (self.profile.state if self.profile else "")

    def paths(self) -> list[Path]:
        """Return every file that was read."""
        own = [table_file(path)] if (path := self.files.alias_file()) else []
        return [path for layer in self.layers.values() for path in layer.source.files()] + own

    @cached_property
    def centerlines(self) -> Centerlines:
        return Centerlines(self.roads.shapes if self.roads else np.empty(0, object))

    @cached_property
    def sides(self) -> pd.DataFrame:
        """Both sides of each active segment, left then right, so that side ``n ^ 1`` faces side ``n``."""
        return _sides(self.layers["roads"].features)

    @cached_property
    def road_index(self) -> RangeIndex:
        return RangeIndex(self.sides, zone_fields_of(self.sides))

    def named_sides(self) -> pd.DataFrame:
        """Return the sides as records to be looked up, each with its ``side`` in words."""
        return self.sides.assign(
            zone_fields=self.road_index.zone_fields, side=choose(self.sides.index, {"left": self.sides.left}, "right")
        )

    @cached_property
    def stacks(self) -> np.ndarray:
        """A number for each segment, shared by those drawn on top of each other."""
        return stacks(self.roads.shapes) if self.roads else np.empty(0, int)

    @cached_property
    def point_records(self) -> pd.DataFrame:
        """The points as records to be compared, inactive ones included."""
        points = self.layers["points"].features
        return points.assign(zone_fields=zone_fields_of(points))

    @cached_property
    def point_index(self) -> RangeIndex:
        return index_points(self.point_records)

    @cached_property
    def aliases(self) -> pd.DataFrame:
        """``alias``, ``street``, and the ``segment`` it applies to (-1 for the whole street)."""
        return alias_table(self.roads, self.stacks, self.layers.get("aliases"), self.own_aliases)

    def indexes(self) -> list[RangeIndex]:
        return ([self.road_index] if self.roads else []) + ([self.point_index] if self.points else [])

    def area_values(self, kind: str, roles: list[str], x: np.ndarray, y: np.ndarray) -> dict[str, np.ndarray]:
        """Return values of the active areas in which places lie; blank outside them, or without the layer."""
        if kind not in self.layers:
            return {role: np.full(len(x), "", object) for role in roles}
        layer = self.layers[kind]
        inside = layer.areas.containing(x, y)
        return {role: layer.lookup(role)[inside] for role in roles}

    def areas_at(self, x: np.ndarray, y: np.ndarray) -> dict[str, np.ndarray]:
        """Return the ESN area and the agencies, from their own boundaries or else from the ESN areas."""
        found = self.area_values("zones", ["esn", *SERVICES], x, y)
        for service in SERVICES:
            if service in self.layers:
                own = self.area_values(service, ["name"], x, y)["name"]
                found[service] = np.where(own != "", own, found[service])
        return found


def index_points(points: pd.DataFrame) -> RangeIndex:
    """Index points as ranges of one number. Inactive ones keep their position, but lose their street."""
    numbers = points.number.to_numpy()
    ranges = points.assign(
        street=points.street.where(points.inactive == "", ""), low=numbers, high=numbers, parity=parity_of(numbers)
    )
    return RangeIndex(ranges, int(points.zone_fields.max()) if len(points) else 0)


def read_gis(files: GisFiles, progress: Progress = silent) -> Gis:
    """Read and recognize a county's layers. Roads alone or points alone are enough."""
    own = profiles.profile_named(files.profile) if files.profile else None
    sources, layers = files.sources(), {}
    for done, (kind, source) in enumerate(sources.items()):
        progress(f"Reading {source}", min(done, 2) * 0.45)
        layers[kind] = read_layer(kind, source, files.overrides(kind), own, files.crs)
    alias_file = files.alias_file()
    own_aliases = pd.concat([alias_pairs(files.own_aliases), read_alias_file(alias_file, files.overrides("aliases"))])
    gis = Gis(files, layers, own or _detected_profile(layers), _put_on_ground(layers), own_aliases)
    for layer in layers.values():
        for name in ("esn", "esn_left", "esn_right"):
            if gis.esn_digits and name in layer.features:
                layer.features[name] = per_value(layer.features[name], lambda esn: text.esn(esn, gis.esn_digits))
    _zones_from_areas(gis)
    return gis


def _detected_profile(layers: dict[str, Layer]) -> Profile | None:
    main = next((layer for kind in ("roads", "points") if (layer := layers.get(kind)) and layer.schema), None)
    if not main or not main.schema:
        return None
    return profiles.for_state(main.schema, _usual_state(layers))


def _usual_state(layers: dict[str, Layer]) -> str:
    counts = [
        layers[kind].text(role).value_counts()
        for kind, role in (("roads", "state_left"), ("points", "state"))
        if kind in layers
    ]
    return next((state for each in counts for state in each.index if len(state) == 2), "")


def _put_on_ground(layers: dict[str, Layer]) -> Ground:
    middles = {
        kind: layer.features[["x", "y"]].to_numpy() if "x" in layer.features else shapely.bounds(layer.shapes)[:, :2]
        for kind, layer in layers.items()
    }
    middles = {
        kind: np.nanmedian(xy[:: len(xy) // 1000 + 1], axis=0)
        for kind, xy in middles.items()
        if np.isfinite(xy[:: len(xy) // 1000 + 1]).any()
    }
    first, centre = next(iter(middles.items()), ("", np.zeros(2)))
    for kind in ("points", "zones"):
        if kind in middles and np.abs(middles[kind] - centre).max() > 5:
            raise InputError(
                f"{layers[kind].source} lies hundreds of miles from {layers[first].source}. One of them names the "
                "wrong coordinate system, or is another county's: check both in your GIS."
            )
    ground = Ground(*centre)
    for layer in layers.values():
        if "x" in layer.features:
            x, y = ground.metres(layer.features.x.to_numpy(), layer.features.y.to_numpy())
            layer.features["x"], layer.features["y"] = np.where(np.isfinite(x), (x, y), np.nan)
        else:
            layer.shapes = shapely.transform(layer.shapes, ground.metres, interleaved=False)
            layer.shapes[~np.isfinite(shapely.bounds(layer.shapes)).all(axis=1)] = None
    return ground


def _zones_from_areas(gis: Gis) -> None:
    """Fill a zone field that a layer lacks, or leaves empty throughout, from the ESN areas."""
    zones = gis.layers.get("zones")
    for layer in filter(None, (gis.roads, gis.points)):
        features, suffixes = layer.features, ("_left", "_right") if layer.kind == "roads" else ("",)
        filled = [zone_fields_of(pd.DataFrame({r: features[r + s] for r in ("esn", "community")})) for s in suffixes]
        lacking = ~(filled[0] | filled[-1]) & (zone_fields_of(zones.features) if zones else 0)
        roles = [role for role, flag in (("esn", ESN), ("community", COMMUNITY)) if lacking & flag]
        if not roles or not zones or features.empty:
            continue
        for suffix in suffixes:
            offset = _ZONE_PROBE if suffix == "_left" else -_ZONE_PROBE
            x, y = (
                gis.centerlines.position(np.arange(len(features)), 0.5, offset)
                if suffix
                else features[["x", "y"]].to_numpy().T
            )
            for role, values in gis.area_values("zones", roles, x, y).items():
                features[role + suffix] = texts(values)
        layer.columns.drop(*(role + suffix for role in roles for suffix in ("", *suffixes)))
        named = " and ".join("ESN" if role == "esn" else role for role in roles)
        layer.notes.append(f"The layer has no {named} of its own, so each feature takes it from {zones.source}.")


def _sides(roads: pd.DataFrame) -> pd.DataFrame:
    segments = np.flatnonzero(roads.inactive == "")
    order = np.column_stack([segments, segments + len(roads)]).ravel()

    def both(role: str) -> pd.Series:
        return (
            pd.concat([roads[f"{role}_left"], roads[f"{role}_right"]], ignore_index=True)
            .take(order)
            .reset_index(drop=True)
        )

    start, end, stated = (
        np.maximum(both("from").to_numpy(), 0),
        np.maximum(both("to").to_numpy(), 0),
        both("parity").to_numpy(),
    )
    ranged = np.maximum(start, end) > 0
    implied = np.where(start > 0, parity_of(start), 0) | np.where(end > 0, parity_of(end), 0)
    return pd.DataFrame(
        {
            "segment": np.repeat(segments, 2),
            "left": np.tile([True, False], len(segments)),
            "id": roads.id.take(np.repeat(segments, 2)).array,
            "street": roads.street.take(np.repeat(segments, 2)).array,
            "start": start,
            "end": end,
            "low": np.where(ranged, np.minimum(start, end), -1),
            "high": np.where(ranged, np.maximum(start, end), -1),
            "parity": np.where(stated == text.UNSTATED, implied, stated),
            "parity_stated": stated != text.UNSTATED,
            "esn": both("esn"),
            "community": both("community"),
        }
    )
