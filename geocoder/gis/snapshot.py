"""A county's GIS as it was read, with the sides, indexes and aliases derived from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import cast

import numpy as np

from geocoder.gis.accounts import LeftOut
from geocoder.gis.aliases import alias_table, stacks
from geocoder.gis.files import GisFiles
from geocoder.gis.former_names import former_aliases, former_table
from geocoder.gis.kinds import SERVICES
from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile
from geocoder.gis.tables import AddressPoints, Aliases, AliasRows, Features, PointRanges, Segments
from geocoder.network.ground import Centerlines, Ground
from geocoder.network.index import RangeIndex, Ranges, parity_of, zone_fields_of
from geocoder.network.sides import Sides, for_the_msag, sides_of
from parsing.house_numbers import NO_HYPHENS
from parsing.tables.fingerprints import Fingerprint


@dataclass(frozen=True, eq=False, kw_only=True)
class Gis:
    """The layers, by kind, measured on one `Ground`. Nothing changes it, and it never goes back to the disk."""

    files: GisFiles
    layers: Mapping[str, Layer[Features]]
    profile: Profile | None
    state: str
    """The state's code, from the layers or else from the profile; "" if neither says."""
    ground: Ground
    own_aliases: Aliases
    other_files: tuple[Fingerprint, ...] = ()
    """The user's alias table and profile."""
    left_out: tuple[LeftOut, ...] = ()
    """Every file and layer under the given paths that is not among ``layers``."""

    @property
    def roads(self) -> Layer[Segments] | None:
        return cast("Layer[Segments] | None", self.layers.get("roads"))

    @property
    def points(self) -> Layer[AddressPoints] | None:
        return cast("Layer[AddressPoints] | None", self.layers.get("points"))

    @property
    def alias_layer(self) -> Layer[AliasRows] | None:
        return cast("Layer[AliasRows] | None", self.layers.get("aliases"))

    @property
    def segments(self) -> Segments:
        """The roads' features; no rows without that layer."""
        return self.roads.features if self.roads else Segments.blank()

    @property
    def address_points(self) -> AddressPoints:
        """The points' features; no rows without that layer."""
        return self.points.features if self.points else AddressPoints.blank()

    @property
    def esn_digits(self) -> int | None:
        return self.profile.esn_digits if self.profile else None

    @property
    def hyphen_digits(self) -> int:
        """Whether the county's house numbers are hyphenated: see `parsing.house_numbers`."""
        return max((layer.hyphen_digits for layer in self.layers.values()), default=NO_HYPHENS)

    def fingerprints(self) -> list[Fingerprint]:
        return [*(part.fingerprint for layer in self.layers.values() for part in layer.parts), *self.other_files]

    def paths(self) -> list[Path]:
        """Return every file that was read."""
        return [path for fingerprint in self.fingerprints() for path in fingerprint.paths]

    @cached_property
    def centerlines(self) -> Centerlines:
        return Centerlines(self.roads.shapes if self.roads else np.empty(0, object))

    @cached_property
    def sides(self) -> Sides:
        return sides_of(self.segments, self.roads.active if self.roads else np.empty(0, bool))

    @cached_property
    def road_index(self) -> RangeIndex[Sides]:
        return RangeIndex(self.sides, zone_fields_of(self.sides))

    @cached_property
    def msag_index(self) -> RangeIndex[Sides]:
        """The sides from which an MSAG is built, and with which one is compared."""
        return for_the_msag(self.road_index)

    @cached_property
    def stacks(self) -> np.ndarray:
        """A number for each segment, shared by those drawn on top of each other."""
        return stacks(self.roads.shapes) if self.roads else np.empty(0, int)

    @cached_property
    def point_records(self) -> PointRanges:
        """The points as records to be looked up, inactive ones included."""
        points = self.address_points
        numbers = points.number.to_numpy()
        ranges = points.assign(low=points.number, high=points.number, parity=parity_of(numbers))
        return PointRanges.of(ranges.assign(zone_fields=zone_fields_of(points)))

    @cached_property
    def point_index(self) -> RangeIndex[PointRanges]:
        return index_points(self.point_records)

    @cached_property
    def recorded_aliases(self) -> Aliases:
        return alias_table(self.roads, self.stacks, self.alias_layer, self.own_aliases)

    @cached_property
    def aliases(self) -> Aliases:
        """The recorded ones, and the names that the project's own changes have replaced."""
        if not self.files.former_names:
            return self.recorded_aliases
        former = former_aliases(former_table(self.files.former_names), self.road_index, self.point_index)
        return Aliases.stacked([self.recorded_aliases, former]).drop_duplicates(ignore_index=True)

    def indexes(self) -> list[RangeIndex[Ranges]]:
        """Return the index of the roads and that of the points, for those that there are."""
        indexes: list[RangeIndex[Ranges]] = [self.road_index] if self.roads else []
        return [*indexes, self.point_index] if self.points else indexes

    def preparations(self) -> list[Callable[[], object]]:
        """Return the steps that make what every comparison needs, for a core that would otherwise be idle."""
        steps: list[Callable[[], object]] = [lambda: self.road_index.streets, lambda: self.centerlines]
        steps += [lambda: self.point_index.streets, lambda: self.recorded_aliases]
        return [*steps, lambda: self.points and self.points.keys, lambda: self.roads and self.roads.keys]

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


def index_points(points: PointRanges) -> RangeIndex[PointRanges]:
    """Index points. Inactive ones keep their position, but lose their street."""
    active = points.assign(street=points.street.where(points.inactive == "", ""))
    return RangeIndex(active, int(points.zone_fields.max()) if len(points) else 0)
