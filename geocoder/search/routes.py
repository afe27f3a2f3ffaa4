"""A county's numbered routes, by the other ways in which people name them: Hwy 52, Route 52, TN-52."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from geocoder.search.scores import Reason
from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words, route_at

_UNSTATED = "unstated"
_STATE = "state"
_DIGITS = re.compile(r"\d+")
_GLUED = re.compile(r"(\d+)([NSEW])")
_NUMBER_SIGN = re.compile(r" (?:NO|NUMBER)(?= \d)")
_STATES = {(code,): code for code in v.STATE_CODES} | v.STATE_NAMES
_LONGEST_STATE = max(map(len, _STATES))


class _Route(NamedTuple):
    before: list[str]
    words: list[str]
    """Its pre-type, as it is spelled."""
    after: list[str]
    """Its number, and what follows."""
    pre_type: str
    """The legacy form, or else the code of the state that stands for one."""

    @property
    def system(self) -> str:
        return v.ROUTE_SYSTEMS.get(self.pre_type, _STATE)

    @property
    def number(self) -> str:
        """Without any letter after it, which may be a direction."""
        digits = _DIGITS.match(self.after[0])
        return digits[0] if digits else self.after[0]


class Routes:
    def __init__(self, names: Iterable[str], state: str) -> None:
        self._state = state
        self._by_number: dict[str, dict[str, _Route]] = {}
        for route in filter(None, map(_route, names)):
            self._by_number.setdefault(route.number, {})[" ".join(route.words)] = route
        self._pre_types = {route.pre_type for routes in self._by_number.values() for route in routes.values()}

    def rewordings(self, written: str) -> Iterator[tuple[str, Reason]]:
        """Put a route in the words of each that the county has with its number, and say what that assumes.

        >>> [(name, str(why)) for name, why in Routes(["STATE HWY 52", "US 52"], "TN").rewordings("TN-52")]
        [('STATE HWY 52', 'route_wording'), ('US 52', 'other_route')]
        """
        is_numbered = not self._by_number.keys().isdisjoint(_DIGITS.findall(written) + written.split())  # saves time
        ours = _route(written) if is_numbered else None
        if not ours:
            return
        for words, theirs in self._by_number.get(ours.number, {}).items():
            for after in (ours.after, *_direction_joined_or_parted(ours.after)):
                if (reworded := " ".join([*ours.before, words, *after])) != written:
                    yield reworded, self._assumption(ours, theirs)

    def _assumption(self, ours: _Route, theirs: _Route) -> Reason:
        if ours.pre_type in v.STATE_CODES and self._state not in ("", ours.pre_type):
            return Reason.OTHER_ROUTE
        if ours.system == theirs.system:
            # A county that has both County Roads and County Highways may number them apart.
            is_series = (
                ours.system == "county" and ours.pre_type != theirs.pre_type and ours.pre_type in self._pre_types
            )
            return Reason.OTHER_ROUTE if is_series else Reason.ROUTE_WORDING
        is_highway = theirs.system in ("national", _STATE) or theirs.pre_type.endswith(ours.pre_type)
        return Reason.ROUTE_UNSTATED if ours.system == _UNSTATED and is_highway else Reason.OTHER_ROUTE


def _direction_joined_or_parted(after: list[str]) -> Iterator[list[str]]:
    """Highway 45E is also written Highway 45 East."""
    number, *rest = after
    if glued := _GLUED.fullmatch(number):
        yield [*glued.groups(), *rest]
    elif number.isdigit() and rest and rest[0] in v.DIRECTIONALS:
        yield [number + v.DIRECTIONALS[rest[0]].short, *rest[1:]]


def _route(name: str) -> _Route | None:
    words = _NUMBER_SIGN.sub("", " ".join(plain_words(name))).split()
    for start in range(len(words) - 1):
        if found := _by_state(words, start) or _by_pre_type(words, start):
            return found
        if words[start] not in v.LEADS:
            break
    return None


def _by_pre_type(words: list[str], start: int) -> _Route | None:
    route = route_at(words, start)
    if not route or route.pre_type.short not in v.ROUTE_SYSTEMS:
        return _by_nickname(words, start)
    return _Route(words[:start], words[start : route.number_at], words[route.number_at :], route.pre_type.short)


def _by_nickname(words: list[str], start: int) -> _Route | None:
    """County K, Farm Road 1960"""
    for end in range(start + 1, len(words)):
        pre_type = v.ROUTE_NICKNAMES.get(tuple(v.SHORT_TYPES.get(word, word) for word in words[start:end]))
        numbered = route_at(["HWY", *words[end:]], 0) if pre_type else None
        if pre_type and numbered and numbered.number_at == 1:
            return _Route(words[:start], words[start:end], words[end:], pre_type)
    return None


def _by_state(words: list[str], start: int) -> _Route | None:
    """TN 52, Tennessee Highway 52. But CO HWY 52 is a county's, and NE HWY 52 has a direction."""
    for end in range(min(start + _LONGEST_STATE, len(words) - 1), start, -1):
        code = _STATES.get(tuple(words[start:end]))
        if code and words[end][0].isdigit() and not words[end].endswith(("ST", "ND", "RD", "TH")):
            return _Route(words[:start], words[start:end], words[end:], code)
        route = _by_pre_type(words, end) if code and words[start] not in ("CO", "NE") else None
        if code and route and route.system in (_UNSTATED, _STATE):
            return _Route(words[:start], words[start:end] + route.words, route.after, code)
    return None
