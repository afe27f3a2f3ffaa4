"""What the checks share: the layers as stored, the tolerances, and whatever several of them work out."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property, wraps
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.files import GisFiles
from geocoder.gis.layers import Layer
from geocoder.gis.profiles import FieldRule, Profile
from geocoder.gis.reading import read_gis
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import AddressPoints, Features, Segments
from geocoder.network.ground import only
from msag.checks.borders import Border, Roads, border_with
from msag.checks.cells import cells_under, is_blank, readable_headers
from msag.checks.codes import Lack, Lacking
from msag.checks.deliveries import compare_deliveries
from msag.checks.ends import LooseEnds, RoadEnds, SegmentNodes, loose_ends, road_ends, segment_nodes
from msag.checks.held_points import HeldPoints, entrances, held_points, one_for_each_number, point_results
from msag.checks.neighbours import Neighbour, read_neighbour
from msag.checks.tables import DeliveryChanges
from msag.compare.tables import Results
from parsing.columnar.frames import texts
from parsing.errors import InputError

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Limits:
    """Tolerances, in metres on the ground."""

    snap: float = 3.0
    """An end this near another road was meant to meet it."""
    boundary: float = 1.0
    """How far outside the provisioning boundary a feature may stray."""
    sliver: float = 0.5
    """Gaps and overlaps thinner than this are rounding."""
    zone: float = 15.0
    """How far past a boundary a feature may be before its values are wrong, or it needs splitting."""

    @classmethod
    def of(cls, values: Mapping[str, float]) -> "Limits":
        names = [each.name for each in fields(cls)]
        if unknown := set(values) - set(names):
            raise InputError(f"There is no tolerance '{unknown.pop()}'. Choose from {', '.join(names)}.")
        return cls(**values)


@dataclass(frozen=True, kw_only=True)
class CheckOptions:
    limits: Limits = field(default_factory=Limits)
    previous: Path | None = None
    """The last delivery."""
    neighbours: tuple[Path, ...] = ()
    """Neighboring agencies' boundaries, roads, or both."""
    exceptions: Mapping[str, str] = field(default_factory=dict)
    """The user's reason, by the key of each finding that is excepted."""


@dataclass(frozen=True, eq=False)
class RuledField:
    """A field that the standard defines and a layer has."""

    layer: Layer[Features]
    header: str
    rule: FieldRule

    def cells(self) -> pd.Series:
        return cells_under(self.layer, self.header)

    def values(self) -> pd.Series:
        """Return the values without blanks: each once, unless they are IDs, which seldom repeat anyway."""
        if self.rule.role != "id":
            return self._distinct
        return _without_blanks(self.cells()) if self._has_blanks else self.cells()

    @cached_property
    def _has_blanks(self) -> bool:
        return bool(is_blank(self.cells()).any())

    @cached_property
    def _distinct(self) -> pd.Series:
        return _without_blanks(texts(self.layer.stored.fields[self.header].unique()))


def _without_blanks(values: pd.Series) -> pd.Series:
    blank = is_blank(values)
    return values[~blank] if blank.any() else values


def once(work: "Callable[Concatenate[Survey, P], T]") -> "Callable[Concatenate[Survey, P], T]":
    """Have a survey keep what a function works out from it. Nothing may alter the result."""

    @wraps(work)
    def remembering(survey: "Survey", /, *arguments: P.args, **named: P.kwargs) -> T:
        key = (work, arguments, *named.items())
        if key not in survey.kept:
            survey.kept[key] = work(survey, *arguments, **named)
        return cast(T, survey.kept[key])

    return remembering


class Survey:
    """One GIS, under one standard. Asking for what it does not have raises `Lacking`."""

    def __init__(self, gis: Gis, profile: Profile, options: CheckOptions) -> None:
        self.gis = gis
        self.profile = profile
        self.options = options
        self.limits = options.limits
        self.kept: dict[Hashable, Any] = {}
        self._unions: dict[Hashable, shapely.Geometry] = {}

    def has(self, kind: str) -> bool:
        """Say whether there is such a layer, with any active feature."""
        return kind in self.gis.layers and bool(self.gis.layers[kind].active.any())

    def layers(self, *kinds: str) -> list[Layer[Features]]:
        """Return those of ``kinds`` that have features; a check cannot run with none."""
        present = [self.gis.layers[kind] for kind in kinds if self.has(kind)]
        if not present:
            raise Lacking(Lack.LAYERS, *kinds)
        return present

    def layer(self, kind: str) -> Layer[Features]:
        return self.layers(kind)[0]

    @property
    def roads(self) -> Layer[Segments]:
        if not (self.gis.roads and self.has("roads")):
            raise Lacking(Lack.LAYERS, "roads")
        return self.gis.roads

    @property
    def points(self) -> Layer[AddressPoints]:
        if not (self.gis.points and self.has("points")):
            raise Lacking(Lack.LAYERS, "points")
        return self.gis.points

    @cached_property
    def ruled_fields(self) -> list[RuledField]:
        return [
            RuledField(layer, header, rule)
            for layer in self.layers(*self.profile.layers)
            for header, rule in self.profile.fields_in(layer.kind, readable_headers(layer)).items()
        ]

    def fields_where(self, is_examined: Callable[[FieldRule], object]) -> list[RuledField]:
        """Return the fields that a check examines; with none, it has not passed."""
        examined = [field for field in self.ruled_fields if is_examined(field.rule)]
        if not examined:
            raise Lacking(Lack.STANDARD_FIELDS)
        return examined

    @once
    def areas(self, kind: str) -> np.ndarray:
        """Return a layer's polygons, made valid, with None for inactive ones."""
        layer = self.layer(kind)
        return shapely.make_valid(only(layer.shapes, layer.active), method="structure", keep_collapsed=False)

    @once
    def extent(self, kind: str) -> shapely.Geometry:
        """Return all of a layer's polygons as one."""
        drawing = tuple(shapely.to_wkb(self.areas(kind)))  # several layers often have the same polygons
        if drawing not in self._unions:
            self._unions[drawing] = shapely.union_all(self.areas(kind))
        return self._unions[drawing]

    @once
    def grown(self, kind: str, metres: float) -> shapely.Geometry:
        """Return a layer's extent with a margin around it, prepared for many tests."""
        grown = self.extent(kind).buffer(metres)
        shapely.prepare(grown)
        return grown

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        return [read_neighbour(path, self.gis) for path in dict.fromkeys(self.options.neighbours)]

    @cached_property
    def borders(self) -> list[Border]:
        """One for each road layer of each neighbor."""
        roads = self.roads
        if not any(neighbour.roads or neighbour.unread for neighbour in self.neighbours):
            raise Lacking(Lack.NEIGHBOURS_ROADS)
        ours = Roads(self.gis, roads, self.ends)
        return [border_with(ours, neighbour, layer) for neighbour in self.neighbours for layer in neighbour.roads]

    @cached_property
    def ends(self) -> RoadEnds:
        return road_ends(self.gis, self.roads)

    @cached_property
    def nodes(self) -> SegmentNodes:
        return segment_nodes(self.ends, self.roads)

    @cached_property
    def loose_ends(self) -> LooseEnds:
        return loose_ends(self.gis, self.roads, self.ends, self.limits.snap)

    @cached_property
    def point_results(self) -> Results:
        for kind in ("points", "roads"):
            self.layer(kind)
        return point_results(self.gis)

    @cached_property
    def held_points(self) -> HeldPoints:
        return held_points(self.gis, self.point_results)

    @cached_property
    def houses(self) -> HeldPoints:
        """The held points whose places show how a street is numbered."""
        held = self.held_points
        is_entrance = entrances(self.points)[held.point]
        return held[~is_entrance].reset_index(drop=True) if is_entrance.any() else held

    @cached_property
    def numbered_houses(self) -> np.ndarray:
        """The positions among `houses` of the first with each number on each side, in order of side and number."""
        return one_for_each_number(self.houses)

    @cached_property
    def changes(self) -> DeliveryChanges | None:
        """What differs from the last delivery; None if there is none, or it has no IDs to go by."""
        if not self.options.previous:
            return None
        files = GisFiles(gis=(self.options.previous,), crs=self.gis.files.crs, fields=self.gis.files.fields)
        return compare_deliveries(self.gis, read_gis(files))
