"""Where the street ends, when no comma says. A unit without a designator, or the community, may follow it."""

import re

from parsing.addresses import vocabulary as v
from parsing.addresses.line import Line
from parsing.addresses.second_opinion import community_start
from parsing.addresses.street import route_at
from parsing.addresses.units import BARE_UNIT

_MOST_LEADS = 2  # Old North Highway 63
_NORTH_SOUTH = "(?:[NS]|NORTH|SOUTH)"
_EAST_WEST = "(?:[EW]|EAST|WEST)"
_GRID = re.compile(rf"{_NORTH_SOUTH} \d+[ -]?{_EAST_WEST}\b|{_EAST_WEST} \d+[ -]?{_NORTH_SOUTH}\b")


def street_ends(line: Line, words: list[str]) -> list[int]:
    """Return how many of some upper-case words the street may take, the likeliest first."""
    if "community" in line.parts:
        return [len(words) - 1 if ends_in_bare_unit(line, words) else len(words)]
    return _by_county_names(line, words) or _by_rules(line, words)


def only_leads(words: list[str]) -> bool:
    """Say whether these are all words that may stand before a name, such as Old and North."""
    return v.LEADS.issuperset(words)


def is_grid(words: list[str]) -> bool:
    """Say whether words begin with a number between directions at right angles, as in Utah: S 700 E."""
    return _GRID.match(" ".join(words[:3])) is not None


def runs_past_type(words: list[str]) -> bool:
    """Say whether something that could be a town follows the street's type."""
    end = _after_type(words)
    if not end or _after_route(words):
        return False
    return any(word.isalpha() and len(word) > 2 for word in words[max(_with_trailing_words(words, end)) :])


def ends_in_bare_unit(line: Line, words: list[str]) -> bool:
    """Say whether the last word before a town is a unit, and not a route's number."""
    if len(words) < 3 or not BARE_UNIT.fullmatch(words[-1]):
        return False
    return _by_rules(line, words)[0] == len(words) - 1 and not line.is_street(words)


def _by_county_names(line: Line, words: list[str]) -> list[int]:
    if not line.gazetteer:
        return []
    towns = line.gazetteer.community_starts(words)
    streets = [end for end in [len(words), *towns] if line.gazetteer.has_street(" ".join(words[:end]))]
    if not streets and towns and line.is_name(words):  # Lake Bristow may be short for Lake Bristow Rd
        return [towns[0], len(words)]
    return streets or towns[:1] or _before_unknown_town(line, words)


def _before_unknown_town(line: Line, words: list[str]) -> list[int]:
    """The town is not one that the GIS names, but a street that it does name shows where the town begins."""
    if "state" not in line.parts:
        return []
    for end in range(len(words) - 1, _after_type(words), -1):
        if line.is_street(words[:end]):
            return [] if words[end - 1] in v.DIRECTIONALS else [end]
    return []


def _by_rules(line: Line, words: list[str]) -> list[int]:
    if _is_grid_before_town(words):
        return [3]
    if end := _after_route(words) or _after_type(words):
        return _with_trailing_words(words, end)
    if len(words) > 1 and "state" in line.parts and "community" not in line.parts:
        return [community_start(words, line.parts["state"])]
    return [len(words)]


def _is_grid_before_town(words: list[str]) -> bool:
    if len(words) < 4 or not words[1].isdigit() or not is_grid(words):
        return False
    if any(words[at] in v.COMMON_TYPES and not _is_saint(words, at) for at in range(3, len(words))):
        return False
    return words[3] not in v.POST_MODIFIERS and not (len(words) == 4 and words[3] in v.TYPES)


def _after_route(words: list[str]) -> int:
    """Return the position after a leading route and any type that it has, or 0 if there is no route."""
    for at, word in enumerate(words[: _MOST_LEADS + 1]):
        if route := route_at(words, at):
            return route.end + 1 if _is_type_of_route(words, route.end) else route.end
        if word not in v.LEADS and not _is_state_of_route(words, at):
            break
    return 0


def _is_state_of_route(words: list[str], at: int) -> bool:
    """Tennessee Highway 3A, but not Tennessee Ave 3A."""
    is_state = words[at] in v.STATE_CODES or (words[at],) in v.STATE_NAMES
    route = route_at(words, at + 1) if is_state and at + 1 < len(words) else None
    return route is not None and route.pre_type.short in v.ROUTE_SYSTEMS and words[route.number_at][0].isdigit()


def _is_type_of_route(words: list[str], at: int) -> bool:
    if at == len(words) or words[at] not in v.TYPES or _is_saint(words, at):
        return False
    return at + 1 == len(words) or words[at] in v.COMMON_TYPES


def _after_type(words: list[str]) -> int:
    """Return the position after the type that ends the street, or 0 if no common type does."""
    types = _common_types(words)
    if not types:
        return 0
    end = types[0] + 1
    for at in types[1:]:
        if not _is_saint(words, at):
            end = at + 1
    return end + 1 if end + 1 == len(words) and _completes_street(words[end - 1], words[end]) else end


def _common_types(words: list[str]) -> list[int]:
    """Return where the common types stand, but for one that begins the name: N St John Ave, W Avenue of Flags."""
    types = [at for at, word in enumerate(words) if word in v.COMMON_TYPES and at]
    follows_directional = types[:1] == [1] and words[0] in v.DIRECTIONALS
    if follows_directional and (len(types) > 1 or tuple(words[2:3]) in v.SEPARATORS):
        return types[1:]
    return types


def _completes_street(type_: str, last: str) -> bool:
    """Farm Road 84, Oak Street Landing"""
    return last in v.TYPES or (last.isdigit() and v.SHORT_TYPES[type_] in ("RD", "HWY", "LOOP"))


def _is_saint(words: list[str], at: int) -> bool:
    return words[at] == "ST" and at + 1 < len(words) and words[at + 1].isalpha() and words[at + 1] not in v.DIRECTIONALS


def _with_trailing_words(words: list[str], end: int) -> list[int]:
    """Add a directional and a modifier. A directional may instead begin the town, and likely does if spelled out."""
    after = end + _directional_width(words[end : end + 2])
    following = words[after] if after < len(words) else ""
    if following in v.POST_MODIFIERS:
        return [after + 1]
    if after > end and following.isalpha() and len(following) > 1:
        return [end, after] if len(words[end]) > 2 else [after, end]
    return [after]


def _directional_width(pair: list[str]) -> int:
    if tuple(pair) in v.SPLIT_DIRECTIONALS:
        return 2
    return 1 if pair and pair[0] in v.DIRECTIONALS else 0
