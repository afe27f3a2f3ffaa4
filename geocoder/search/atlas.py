"""A GIS laid out for looking up one address at a time. Reading single cells of a DataFrame would be far slower."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.network.index import RangeIndex
from geocoder.network.names import StreetNames
from geocoder.network.sides import Hand, Sides, sided
from geocoder.search.hits import Hit, Method
from geocoder.search.scores import Reasons, score
from geocoder.search.towns import Town, Towns
from parsing.addresses.address import Gazetteer, unit_key
from parsing.addresses.street import Street, standard_key
from parsing.columnar.frames import per_value, phrase
from parsing.text import EVEN, NO_NUMBER, ODD

_WHOLE_STREET = -1  # the segment of an alias that applies to every segment


def parity_of_number(number: int) -> int:
    return ODD if number % 2 else EVEN


class AtlasPoints:
    """The columns of the address points."""

    def __init__(self, layer: Layer, index: RangeIndex) -> None:
        points = layer.features
        self.index = index
        self.x: Sequence[float] = _scalars(points.x)
        self.y: Sequence[float] = _scalars(points.y)
        self.prefix = _objects(layer.text("prefix"))
        self.suffix = _objects(points.suffix)
        self.unit = _objects(phrase(layer.text("building"), points.unit), unit_key)
        self.access = layer.access.data
        self.community = _objects(points.community)
        self.towns = _town_keys(points.community, layer.text("postal"), _incorporated(layer.text("municipality")))
        self.esn = _objects(points.esn)
        self.zip = _objects(layer.text("zip"), lambda code: code[:5])

    def hit(
        self, row: int, method: Method, *, label: str, street: str, reasons: Reasons, number: int = NO_NUMBER
    ) -> Hit:
        return Hit(
            method=method,
            row=row,
            label=label,
            street=street,
            reasons=reasons,
            score=score(reasons),
            number=number,
            x=self.x[row],
            y=self.y[row],
            community=self.community[row],
            esn=self.esn[row],
        )


class AtlasSides:
    """The columns of the road sides."""

    def __init__(self, layer: Layer, sides: Sides, index: RangeIndex) -> None:
        self.index = index
        self.segment = sides.segment.to_numpy()
        self.left = sides.left.to_numpy()
        self.start = sides.start.to_numpy()
        self.end = sides.end.to_numpy()
        self.low = sides.low.to_numpy()
        self.high = sides.high.to_numpy()
        self.parity = _scalars(sides.parity)
        self.prefix = _objects(_sided(layer, "prefix", sides))
        self.community = _objects(sides.community)
        self.towns = _town_keys(sides.community, _incorporated(_sided(layer, "municipality", sides)))
        self.esn = _objects(sides.esn)

    def hit(
        self, row: int, method: Method, *, label: str, street: str, reasons: Reasons, number: int = NO_NUMBER
    ) -> Hit:
        return Hit(
            method=method,
            row=row,
            label=label,
            street=street,
            reasons=reasons,
            score=score(reasons),
            number=number,
            community=self.community[row],
            esn=self.esn[row],
        )


class Atlas:
    """What the locators look things up in. Either ``points`` or ``sides`` may be None."""

    def __init__(self, gis: Gis) -> None:
        self.gis = gis
        self.sides = AtlasSides(gis.roads, gis.sides, gis.road_index) if gis.roads else None
        self.points = AtlasPoints(gis.points, gis.point_index) if gis.points else None
        self._parts = [part for part in (self.sides, self.points) if part]
        self.streets = list(dict.fromkeys(street for part in self._parts for street in part.index.streets.tolist()))
        self.aliases = list(dict.fromkeys(zip(gis.aliases.alias.tolist(), gis.aliases.street.tolist(), strict=True)))
        self.names = StreetNames(self.streets, self.aliases)
        self.towns = Towns(_all_of(part.towns for part in self._parts))
        self._alias_segments = _alias_segments(gis.aliases)
        self._towns_of = lru_cache(maxsize=100_000)(self._street_towns)

    def gazetteer(self) -> Gazetteer:
        """Return the county's names, as the parser wants them."""
        aliases = list(dict.fromkeys(alias for alias, _ in self.aliases))
        return Gazetteer(self.streets + aliases, self.towns.keys, self._division)

    def runs_in(self, street: str, town: Town) -> bool:
        """Say whether a street may run in a town. One with no community may run anywhere."""
        if not town.key:
            return True
        towns = self._towns_of(street)
        return not towns or town.key in towns

    def segments_called(self, alias: str, street: str) -> set[int] | None:
        """Return the segments of a street that go by an alias, or None if the whole street does."""
        segments = self._alias_segments[standard_key(alias), street]
        return segments if self.sides and _WHOLE_STREET not in segments else None

    def are_stacked(self, side: int, other: int) -> bool:
        """Say whether two sides' segments are drawn on top of each other."""
        assert self.sides
        stacks = self.gis.stacks
        return stacks[self.sides.segment[side]] == stacks[self.sides.segment[other]]

    def _street_towns(self, street: str) -> frozenset[str]:
        return _all_of(part.towns[part.index.on_street(street)] for part in self._parts)

    def _division(self, street: str) -> Street | None:
        for layer in (self.gis.roads, self.gis.points):
            if layer and (parts := layer.division(street)):
                return parts
        return None


def _alias_segments(aliases: pd.DataFrame) -> dict[tuple[str, str], set[int]]:
    """For each alias's key and its street, the segments that it applies to."""
    segments: dict[tuple[str, str], set[int]] = {}
    for alias, street, segment in aliases[["alias", "street", "segment"]].itertuples(index=False):
        segments.setdefault((standard_key(alias), street), set()).add(segment)
    return segments


def _sided(roads: Layer, role: str, sides: Sides) -> pd.Series:
    return sided(roads.text(Hand.LEFT.role(role)), roads.text(Hand.RIGHT.role(role)), sides)


def _scalars(column: pd.Series) -> memoryview:
    """Numbers that come out as Python's own, without a copy."""
    return column.to_numpy().data


def _objects(column: pd.Series, function: Callable[[str], object] = str) -> np.ndarray:
    """Python values that rows share."""
    return per_value(column, function, object).to_numpy()


def _incorporated(municipality: pd.Series) -> pd.Series:
    return municipality.replace("UNINCORPORATED", "")


def _town_keys(*columns: pd.Series) -> np.ndarray:
    """For each feature, the keys of every name by which its community is known."""

    def keys(names: str) -> frozenset[str]:
        return frozenset(standard_key(name) for name in names.split("|") if name)

    return _objects(phrase(*columns, separator="|"), keys)


def _all_of(columns: Iterable[np.ndarray]) -> frozenset[str]:
    """Every key in some columns of `_town_keys`."""
    return frozenset(key for column in columns for keys in set(column) for key in keys)
