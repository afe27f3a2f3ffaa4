"""Buildings, floors, units and rooms, wherever they stand in an address."""

import re
from typing import NamedTuple

from parsing.addresses import vocabulary as v
from parsing.addresses.line import Line, upper

UNIT_SIGNS = frozenset({"#", *v.UNITS})
BARE_UNIT = re.compile(r"[A-Z]{0,2}-?\d{1,4}(?:[-/]?[A-Z0-9]{1,2})?|[A-DF-MO-RT-VX-Z]", re.ASCII)
"""A unit without a designator. N, S, E and W are directionals instead."""

_OWN_PARTS = {"Building": "building", "Floor": "floor", "Room": "room"}
_MAY_BE_NAMED = frozenset({"APT", "STE", "UNIT", "BLDG", "RM"})  # Building Rose, Apt Left


class _Unit(NamedTuple):
    part: str
    text: str
    width: int
    """How many words it takes."""


class _Spot(NamedTuple):
    """A word that may begin a unit, among its neighbours."""

    before: list[str]
    """The words since the last comma or unit."""
    word: str
    after: list[str]
    begins_group: bool
    has_commas: bool

    def follows_street(self) -> bool:
        if len(self.before) < 2:
            return False
        last = self.before[-1]
        return last in v.TYPES or last in v.DIRECTIONALS or last[-1].isdigit()

    def follows_house_number(self) -> bool:
        """Here a designator is a street's name: 12 Front St, 7 Key West Dr."""
        return len(self.before) == 1 and self.before[0][0].isdigit()


def take_units(line: Line) -> None:
    """Take every unit. Each parts the words around it, as a comma would."""
    line.groups = [piece for group in line.groups for piece in _around_units(line, group)]


def _around_units(line: Line, group: list[str]) -> list[list[str]]:
    words = upper(group)
    pieces = []
    start = 0
    for at, word in enumerate(words):
        if at < start or UNIT_SIGNS.isdisjoint(words[at : at + 2]):
            continue
        spot = _Spot(words[start:at], word, words[at + 1 :], begins_group=at == 0, has_commas=len(line.groups) > 1)
        if unit := _unit_at(spot):
            line.add(unit.part, unit.text)
            pieces.append(group[start:at])
            start = at + unit.width
    return [*pieces, group[start:]]


def _unit_at(spot: _Spot) -> _Unit | None:
    if spot.word == "#":
        return _after_number_sign(spot)
    if spot.word not in v.UNITS:
        return _ordinal_floor(spot)
    if spot.follows_house_number():
        return None
    return _numbered(spot) or _unnumbered(spot)


def _ordinal_floor(spot: _Spot) -> _Unit | None:
    """2nd Floor"""
    is_ordinal = spot.word[0].isdigit() and not spot.word.isdigit()
    if is_ordinal and v.UNITS.get(spot.after[0]) == v.UNITS["FL"]:
        return _Unit("floor", f"Floor {spot.word.rstrip('STNDRH')}", 2)
    return None


def _after_number_sign(spot: _Spot) -> _Unit | None:
    """#4, but not the house in ``#12 Main St`` or the route in ``12 Hwy #9``."""
    if not spot.after:
        return None
    if spot.begins_group and not spot.has_commas and len(spot.after) > 1 and not spot.after[1][0].isdigit():
        return _Unit("unit", "", 1)
    if len(spot.before) in (1, 2) and v.SHORT_TYPES.get(spot.before[-1]) in ("HWY", "RTE"):
        return None
    return None if _is_pre_type(spot.before[1:]) else _Unit("unit", f"#{spot.after[0]}", 2)


def _is_pre_type(words: list[str]) -> bool:
    """County Road #12, but not Ranch Road #12, which may be a whole name."""
    name = [v.SHORT_TYPES.get(word, word) for word in words if word not in v.LEADS]
    route = v.ROUTES.get(tuple(name))
    return route is not None and route.short in v.ROUTE_SYSTEMS


def _numbered(spot: _Spot) -> _Unit | None:
    """Apt 4, Suite #B, Lot No 7, Rear 2"""
    if not spot.after:
        return None
    width = 3 if len(spot.after) > 1 and spot.after[0] in ("#", "NO") else 2
    value = spot.after[width - 2]
    if not (_designates(spot, value) and _identifies(spot, value)):
        return None
    designator = v.UNITS[spot.word].long
    return _Unit(_OWN_PARTS.get(designator, "unit"), f"{designator} {value}", width)


def _designates(spot: _Spot, value: str) -> bool:
    """Say whether the word is a designator here. Key and Trailer are street types too."""
    if spot.word not in v.NUMBERED_UNITS:
        return spot.follows_street() and not value.isalpha()
    return spot.word not in v.TYPES or spot.begins_group or spot.follows_street()


def _identifies(spot: _Spot, value: str) -> bool:
    """Say whether the value can tell one unit from another."""
    if not value.isalpha() or (len(value) <= 2 and value not in v.COMMON_TYPES):
        return True
    may_be_named = len(spot.after) == 1 and v.UNITS[spot.word].short in _MAY_BE_NAMED
    return may_be_named and (spot.begins_group or spot.follows_street())


def _unnumbered(spot: _Spot) -> _Unit | None:
    """Rear, Bsmt"""
    stands_alone = spot.begins_group and spot.has_commas and not spot.after
    if spot.word not in v.UNNUMBERED_UNITS or not (stands_alone or spot.follows_street()):
        return None
    designator = v.UNITS[spot.word].long
    may_begin_town = spot.word == designator.upper() and spot.word != "REAR"  # Front Royal, Upper Darby
    if spot.after and (may_begin_town or spot.after[0] in v.TYPES):
        return None
    return _Unit("unit", designator, 1)
