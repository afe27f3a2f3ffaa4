"""The points that share one house number, and which of them a suffix, a building, a floor and a unit mean."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from geocoder.search.atlas import AtlasPoints
from geocoder.search.scores import MOST_CANDIDATES, SAME_PLACE, Reason, Reasons
from parsing.addresses.address import Address
from parsing.subaddresses import label_key, subaddress, unit_kind


class Inside(NamedTuple):
    """Where at an address, in the form that is compared. A room with no unit is the unit."""

    building: str = ""
    floor: str = ""
    kind: str = ""
    unit: str = ""
    room: str = ""

    def differs_from(self, other: "Inside") -> bool:
        pairs = zip(self._replace(unit=""), other, strict=True)
        return any(ours and theirs and ours != theirs for ours, theirs in pairs)

    def with_building_in_unit(self) -> "Inside | None":
        """Building C, unit 3 is also written C3. Building 1, unit 12 is 1-12, but not 112."""
        if not self.building or not self.unit or (self.building + self.unit).isalpha():
            return None
        return self._replace(building="", unit=label_key(f"{self.building}-{self.unit}"))


WHOLE_ADDRESS = Inside()


class Doors(NamedTuple):
    rows: list[int]
    reasons: Reasons = ()


def inside_asked(address: Address) -> Inside:
    if not (address.unit or address.building or address.floor or address.room):
        return WHOLE_ADDRESS
    parts = subaddress(address.unit, address.building, address.floor, address.room)
    building, floor, unit, room = map(label_key, (parts.building, parts.floor, parts.unit_id, parts.room))
    return Inside(building, floor, unit_kind(parts.unit_type), unit or room, unit and room)


def inside_of(points: AtlasPoints, row: int) -> Inside:
    if points.is_undivided[row]:
        return WHOLE_ADDRESS
    unit = points.unit[row]
    room = points.room[row]
    return Inside(points.building[row], points.floor[row], points.unit_kind[row], unit or room, unit and room)


class Site:
    """One number's points in one community. They are sorted once, and then a unit is found without reading others."""

    def __init__(self, points: AtlasPoints, rows: Sequence[int]) -> None:
        self._points = points
        self._rows = rows
        self._by_suffix: dict[str, list[int]] = {}
        self._kinds: dict[str, set[str]] = {}
        for row in rows:
            self._by_suffix.setdefault(points.suffix[row], []).append(row)
            self._kinds.setdefault(points.unit[row], set()).add(points.unit_kind[row])
        self._premises: dict[str, _Premises] = {}

    def has_several_kinds(self, unit: str) -> bool:
        """Say whether there is, for one, both a Lot 1 and an Apartment 1."""
        return len(self._kinds.get(unit, ())) > 1

    def doors(self, suffix: str, asked: Inside) -> Doors:
        own = self._with(suffix) if suffix in self._by_suffix else None
        if own and (exact := own.unit(asked) if asked.unit else own.place(asked)):
            return exact
        if swapped := self._written_the_other_way(suffix, asked):
            return swapped
        premises, doubts = (own, ()) if own else self._without(suffix)
        rows, reasons = (premises.unit(asked) if asked.unit else None) or premises.place(asked)
        return Doors(rows, doubts + reasons)

    def _written_the_other_way(self, suffix: str, asked: Inside) -> Doors | None:
        """12 A and 12 #A are one door, unless the county has both."""
        if bool(suffix) == bool(asked.unit) or asked.unit not in self._by_suffix:
            return None
        premises = self._with(asked.unit)
        other_way = asked._replace(kind="", unit=label_key(suffix))
        return premises.unit(other_way) if suffix else premises.place(other_way)

    def _with(self, suffix: str) -> "_Premises":
        if suffix not in self._premises:
            self._premises[suffix] = _Premises(self._points, self._by_suffix[suffix])
        return self._premises[suffix]

    def _without(self, suffix: str) -> tuple["_Premises", Reasons]:
        if "" in self._by_suffix:
            return self._with(""), (Reason.HALF_NUMBER if _is_half(suffix) else Reason.SUFFIX,)
        if self._lettered and not _is_half(suffix):
            return self._lettered, (Reason.OTHER_SUFFIX if suffix else Reason.SUFFIX_LEFT_OUT,)
        return self._whole, (Reason.OTHER_SUFFIX if _is_half(suffix) else Reason.HALF_NUMBER,)

    @cached_property
    def _whole(self) -> "_Premises":
        return _Premises(self._points, self._rows)

    @cached_property
    def _lettered(self) -> "_Premises | None":
        """12 A and 12 B make up number 12, but 12 1/2 is no part of it."""
        rows = [row for row in self._rows if not _is_half(self._points.suffix[row])]
        return _Premises(self._points, rows) if rows else None


def _is_half(suffix: str) -> bool:
    return "/" in suffix or "." in suffix


class _Premises:
    """The points with one number and suffix."""

    def __init__(self, points: AtlasPoints, rows: Sequence[int]) -> None:
        self._points = points
        self._inside = {row: inside_of(points, row) for row in rows}
        self._units: dict[tuple[str | None, str], list[int]] = {}
        """By building and unit, where None is any building."""
        self._areas: dict[tuple[str, str], list[int]] = {}
        """By building and floor, where a blank is any."""
        self._primaries: dict[tuple[str, str], list[int]] = {}
        self._middles: dict[tuple[str, str], Doors] = {}
        for row, inside in self._inside.items():
            self._file(row, inside)
        self._primaries = {area: _few_structures(points, some) for area, some in self._primaries.items()}

    def _file(self, row: int, inside: Inside) -> None:
        for area in _areas_around(inside.building, inside.floor):
            self._areas.setdefault(area, []).append(row)
        if not inside.unit:
            self._primaries.setdefault(inside[:2], []).append(row)
            return
        self._units.setdefault((None, inside.unit), []).append(row)
        self._units.setdefault((inside.building, inside.unit), []).append(row)
        if joined := inside.with_building_in_unit():
            self._units.setdefault((None, joined.unit), []).append(row)

    def unit(self, asked: Inside) -> Doors | None:
        """Return the unit's own points, if it has any."""
        if rows := self._fitting(asked.building or None, asked):
            return self._doors(rows, self._unrecorded(rows[0], asked))
        joined = asked.with_building_in_unit()
        if joined and (rows := self._fitting("", joined)):
            return self._doors(rows, self._unrecorded(rows[0], joined))
        is_unrecorded = asked.building and (asked.building, "") not in self._areas
        rows = self._fitting("", asked) if is_unrecorded else []
        return self._doors(rows, (Reason.BUILDING,)) if rows else None

    def place(self, asked: Inside) -> Doors:
        """Without a point for the unit, return the primary point, or else the middle of a compact cluster."""
        building = asked.building if (asked.building, "") in self._areas else ""
        floor = asked.floor if (building, asked.floor) in self._areas else ""
        lacking = (Reason.UNIT,) * bool(asked.unit) + (Reason.BUILDING,) * ((building, floor) != asked[:2])
        if own := self._primaries.get((building, floor)):
            return self._doors(own, lacking + (Reason.PRIMARY,) * bool(lacking))
        middle = self._middle((building, floor))
        wider = self._primaries.get((building, "")) or self._primaries.get(("", ""))
        if wider and Reason.SCATTERED in middle.reasons:
            return self._doors(wider, (*lacking, Reason.PRIMARY))
        return Doors(middle.rows, lacking + middle.reasons)

    def _fitting(self, building: str | None, asked: Inside) -> list[int]:
        """Return a unit's points: of those that do not contradict what was asked, the ones that confirm most."""
        rows = [row for row in self._units.get((building, asked.unit), ()) if not self._inside[row].differs_from(asked)]
        for part in ("kind", "floor", "room"):
            if wanted := getattr(asked, part):
                rows = [row for row in rows if getattr(self._inside[row], part) == wanted] or rows
        return rows

    def _unrecorded(self, row: int, asked: Inside) -> Reasons:
        return (Reason.BUILDING,) if asked.floor and not self._inside[row].floor else ()

    def _doors(self, rows: list[int], reasons: Reasons) -> Doors:
        kept = _few_structures(self._points, rows)
        return Doors(kept, (*reasons, Reason.ACCESS) if self._points.access[kept[0]] else reasons)

    def _middle(self, area: tuple[str, str]) -> Doors:
        if area not in self._middles:
            points = self._points
            rows = [row for row in self._areas[area] if not points.access[row]] or self._areas[area]
            middle, *others = _far_flung(points, rows)
            if all(_are_together(points, middle, other) for other in others):
                self._middles[area] = Doors([middle], (Reason.CLUSTER,))
            else:
                self._middles[area] = Doors([middle, *others], (Reason.SCATTERED,))
        return self._middles[area]


@lru_cache(maxsize=10_000)
def _areas_around(building: str, floor: str) -> tuple[tuple[str, str], ...]:
    return tuple(dict.fromkeys([("", ""), (building, ""), ("", floor), (building, floor)]))


def _few_structures(points: AtlasPoints, rows: list[int]) -> list[int]:
    """A structure comes before the way in to it."""
    kept = [row for row in rows if not points.access[row]] or rows
    return _far_flung(points, kept) if len(kept) > MOST_CANDIDATES else kept


def _far_flung(points: AtlasPoints, rows: list[int]) -> list[int]:
    """Return a few that stand for many: the middlemost, one in each ESN, and the farthest from the middle."""
    x = np.array([points.x[row] for row in rows])
    y = np.array([points.y[row] for row in rows])
    placed = np.flatnonzero(~np.isnan(x))
    chosen = rows[:1]
    if len(placed):
        x, y = x[placed], y[placed]
        middle = np.hypot(x - x.mean(), y - y.mean()).argmin()
        farthest_first = np.argsort(-np.hypot(x - x[middle], y - y[middle]), kind="stable")
        chosen = [rows[at] for at in placed[[middle, *farthest_first[:MOST_CANDIDATES]]]]
    of_each_esn = {points.esn[row]: row for row in [*reversed(rows), *reversed(chosen)]}
    return list(dict.fromkeys([*chosen[:2], *of_each_esn.values(), *chosen]))[:MOST_CANDIDATES]


def _are_together(points: AtlasPoints, row: int, other: int) -> bool:
    away = np.hypot(points.x[row] - points.x[other], points.y[row] - points.y[other])
    return points.esn[row] == points.esn[other] and not away > SAME_PLACE
