"""A GIS laid out for looking up one address at a time. Reading single cells of a DataFrame would be far slower."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.network.index import RangeIndex
from geocoder.network.names import Difference, StreetNames, name_form
from geocoder.network.sides import Hand, Sides, sided
from geocoder.search.districts import TOWN_ROLES, District, districts_of, town_names_in, united
from geocoder.search.extents import Extent, extents_of
from geocoder.search.hits import Hit, Method
from geocoder.search.localities import Judge, Locality
from geocoder.search.scores import CROWDED, MATCH_SCORE, USUAL_DIRECTIONS, Reasons, score
from geocoder.search.towns import TownName, Towns
from parsing.addresses.address import Gazetteer
from parsing.addresses.street import Street, standard_key
from parsing.columnar.frames import per_value
from parsing.house_numbers import written_number
from parsing.subaddresses import label_key, unit_kind
from parsing.text import EVEN, NO_NUMBER, ODD

_WHOLE_STREET = -1  # the segment of an alias that applies to every segment
_NOWHERE = Extent()

Rows = list[int] | np.ndarray


def parity_of_number(number: int) -> int:
    return ODD if number % 2 else EVEN


class _AtlasPart:
    """The columns that points and road sides both have. ``text`` returns a role's value for each row."""

    def __init__(self, index: RangeIndex, official: pd.Series, text: Callable[[str], pd.Series]) -> None:
        ranges = index.ranges
        towns = [ranges.community, *map(text, TOWN_ROLES)]
        self.index = index
        self.prefix = _objects(ranges.prefix)
        self.prefixes: list[str] = ranges.prefix.unique().tolist()
        self.community = _objects(ranges.community)
        self.esn = _objects(ranges.esn)
        self.official = _objects(official, standard_key)
        distinct, self.district_codes = districts_of(towns, text("zip"), text("state"))
        self.distinct_districts: list[District] = distinct.tolist()
        self.districts = distinct[self.district_codes]
        self.town_names = town_names_in(towns)
        self._may_be_in = lru_cache(maxsize=1000)(self._districts_that_may_be_in)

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
            prefix=self.prefix[row],
            number=number,
            community=self.community[row],
            esn=self.esn[row],
        )

    def narrow(self, rows: Rows, locality: Locality, judge: Judge | None = None) -> list[tuple[int, Reasons]]:
        """Do as `Locality.narrow` does, but set the namesakes in other towns aside all at once."""
        if len(rows) <= CROWDED and isinstance(rows, list):
            return locality.narrow(rows, [self.districts[row] for row in rows], judge)
        every = np.asarray(rows, np.intp)
        near = every[self._may_be_in(locality.town.names)[self.district_codes[every]]]
        kept = locality.narrow(near.tolist(), self.districts[near].tolist(), judge)
        if len(near) == len(every) or (kept and score(kept[0][1]) >= MATCH_SCORE):
            return kept
        return locality.narrow(every.tolist(), self.districts[every].tolist(), judge)

    def _districts_that_may_be_in(self, names: frozenset[TownName]) -> np.ndarray:
        """Say of each distinct district whether it has a town of these names, or no town."""
        may_be = np.full(len(self.distinct_districts), not names)
        for name in (*names, None):
            may_be[self._districts_by_town.get(name, [])] = True
        return may_be

    @cached_property
    def _districts_by_town(self) -> dict[TownName | None, list[int]]:
        codes: dict[TownName | None, list[int]] = {}
        for code, district in enumerate(self.distinct_districts):
            for town in district.towns or [None]:
                codes.setdefault(town, []).append(code)
        return codes

    def officially(self, rows: list[int], official: str) -> list[int]:
        """Keep the rows that have this official name, or none."""
        return [row for row in rows if self.official[row] in (official, "")] if official else rows


class AtlasPoints(_AtlasPart):
    """The columns of the address points. The parts of a subaddress are in the form that is compared."""

    def __init__(self, layer: Layer, index: RangeIndex) -> None:
        points = layer.features
        super().__init__(index, points.official, layer.text)
        self.x: Sequence[float] = _scalars(points.x)
        self.y: Sequence[float] = _scalars(points.y)
        self.number = points.number.to_numpy()
        self.suffix = _objects(points.suffix)
        self.building = _objects(points.building, label_key)
        self.floor = _objects(points.floor, label_key)
        self.unit_kind = _objects(points.unit_type, unit_kind)
        self.unit = _objects(points.unit_id, label_key)
        self.room = _objects(points.room, label_key)
        self.access = layer.access.data
        inside = (points.building, points.floor, points.unit_type, points.unit_id, points.room)
        is_undivided = np.logical_and.reduce([(column == "").to_numpy() for column in inside])
        self.is_undivided = is_undivided.data
        """Whether each has no part of a subaddress."""
        self.is_bare = (is_undivided & (points.suffix == "").to_numpy() & ~layer.access).data
        """Whether each is a structure with nothing but a number."""

    def hit(
        self, row: int, method: Method, *, label: str, street: str, reasons: Reasons, number: int = NO_NUMBER
    ) -> Hit:
        hit = super().hit(row, method, label=label, street=street, reasons=reasons, number=number)
        hit.x = self.x[row]
        hit.y = self.y[row]
        return hit


class AtlasSides(_AtlasPart):
    """The columns of the road sides."""

    def __init__(self, layer: Layer, sides: Sides, index: RangeIndex) -> None:
        self.segment = sides.segment.to_numpy()
        super().__init__(index, layer.features.official.take(self.segment), lambda role: _sided(layer, role, sides))
        self.left = sides.left.to_numpy()
        self.start = sides.start.to_numpy()
        self.end = sides.end.to_numpy()
        self.low = sides.low.to_numpy()
        self.high = sides.high.to_numpy()
        self.parity = _scalars(sides.parity)


class Atlas:
    """What the locators look things up in. Either ``points`` or ``sides`` may be None.

    ``known_towns`` are the communities of an MSAG, none of which is a typo of another.
    """

    def __init__(self, gis: Gis, known_towns: Sequence[str] = ()) -> None:
        self.gis = gis
        self.sides = AtlasSides(gis.roads, gis.sides, gis.road_index) if gis.roads else None
        self.points = AtlasPoints(gis.points, gis.point_index) if gis.points else None
        self._parts = [part for part in (self.sides, self.points) if part]
        self.streets = list(dict.fromkeys(street for part in self._parts for street in part.index.streets.tolist()))
        self.aliases = list(dict.fromkeys(zip(gis.aliases.alias.tolist(), gis.aliases.street.tolist(), strict=True)))
        self.names = StreetNames(self.streets, self.aliases)
        self.officials = _officials(gis)
        """The official names that are more than a legacy name spelled out, each with its legacy names."""
        self.towns = Towns((name for part in self._parts for name in part.town_names), [*self.streets, *known_towns])
        self._districts = {district for part in self._parts for district in part.distinct_districts}
        self.county = self._whole_county()
        self.state = min(self.county.states) if len(self.county.states) == 1 else gis.state
        self.locality = lru_cache(maxsize=10_000)(self._locality)
        self._hyphen_digits = gis.hyphen_digits
        self._alias_segments = _alias_segments(gis.aliases)
        self._towns_of = lru_cache(maxsize=100_000)(self._street_towns)

    def spellings(self) -> list[str]:
        """Return every name that a street goes by."""
        return list(dict.fromkeys([*self.streets, *(alias for alias, _ in self.aliases), *self.officials]))

    def gazetteer(self) -> Gazetteer:
        """Return the county's names, as the parser wants them."""
        return Gazetteer(
            self.spellings(),
            self.towns.spellings(),
            lru_cache(maxsize=100_000)(self._division),
            prefixes=[prefix for part in self._parts for prefix in part.prefixes],
            hyphen_digits=self._hyphen_digits,
            zips=self.county.zips,
        )

    def written_number(self, prefix: str, number: int) -> str:
        return written_number(prefix, number, self._hyphen_digits) if prefix or number < 0 else str(number)

    def runs_in(self, street: str, locality: Locality) -> bool:
        """Say whether a street may run in a locality. One with no community may run anywhere."""
        return not locality.is_given or any(map(locality.admits, self._districts_of(street)))

    def may_be_in(self, street: str, names: frozenset[TownName]) -> bool:
        """Say whether any of a street's features is in a town of these names, or has no town."""
        towns = self._towns_of(street)
        return towns is None or not towns.isdisjoint(names)

    def may_have(self, street: str, number: int) -> bool:
        """Say whether a number is between a street's lowest and its highest."""
        extent = self._extents.get(street, _NOWHERE)
        return extent.lowest <= number <= extent.highest

    def has_street_in(self, street: str, community: str) -> bool:
        names = self.towns.meant(community).names
        spellings = [each.street for each in self.names.spellings(street) if Difference.ALIAS not in each.differences]
        return any(district.towns & names for name in spellings for district in self._districts_of(name))

    def districts_in(self, community: str) -> list[District]:
        names = self.towns.meant(community).names
        return [district for district in self._districts if district.towns & names]

    def is_one_community(self, locality: Locality) -> bool:
        """Say whether a locality leaves only one MSAG community open. A post office may serve several."""
        names = locality.town.names or self.towns.names
        if len(names) != 1:
            return not names
        [name] = names
        return len(self._communities_called.get(name, ())) <= 1

    def segments_called(self, alias: str, street: str) -> set[int] | None:
        """Return the segments of a street that go by an alias, or None if the whole street does."""
        segments = self._alias_segments[standard_key(alias), street]
        return segments if self.sides and _WHOLE_STREET not in segments else None

    def are_stacked(self, side: int, other: int) -> bool:
        """Say whether two sides' segments are drawn on top of each other."""
        assert self.sides
        stacks = self.gis.stacks
        return stacks[self.sides.segment[side]] == stacks[self.sides.segment[other]]

    def _locality(self, community: str, zip_code: str, state: str) -> Locality:
        return Locality(self.towns, self.county, community, zip_code, state)

    def _whole_county(self) -> District:
        county = united(self._districts)
        return county.filled_from(District(states=frozenset({self.gis.state} - {""})))

    @cached_property
    def directions_are_rare(self) -> bool:
        directed = sum(bool(form.pre_dir or form.post_dir) for form in map(name_form, self.streets))
        return directed < USUAL_DIRECTIONS * len(self.streets)

    @cached_property
    def _communities_called(self) -> dict[TownName, set[str]]:
        communities: dict[TownName, set[str]] = {}
        for part in self._parts:
            for district, community in set(zip(part.districts, part.community, strict=True)):
                for name in district.towns if community else ():
                    communities.setdefault(name, set()).add(community)
        return communities

    @cached_property
    def _extents(self) -> dict[str, Extent]:
        return extents_of((part.index, part.district_codes, part.distinct_districts) for part in self._parts)

    def _districts_of(self, street: str) -> set[District]:
        return self._extents.get(street, _NOWHERE).districts

    def _street_towns(self, street: str) -> frozenset[TownName] | None:
        """Return None if one of its features has no town."""
        towns = [district.towns for district in self._districts_of(street)]
        return frozenset().union(*towns) if all(towns) else None

    def _division(self, street: str) -> Street | None:
        for layer in (self.gis.roads, self.gis.points):
            if layer and (parts := layer.division(street)):
                return parts
        return None


def _officials(gis: Gis) -> dict[str, list[str]]:
    officials: dict[str, dict[str, None]] = {}
    for layer in filter(None, (gis.roads, gis.points)):
        pairs = layer.features.loc[layer.active, ["official", "street"]].drop_duplicates()
        for official, street in pairs.itertuples(index=False):
            if official and street and standard_key(official) != standard_key(street):
                officials.setdefault(official, {})[street] = None
    return {official: list(streets) for official, streets in officials.items()}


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
