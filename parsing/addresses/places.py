"""The groups around the street's own: a landmark before it, and a community after it."""

from parsing.addresses import vocabulary as v
from parsing.addresses.line import CONNECTORS, Line, upper
from parsing.addresses.number import is_house_number
from parsing.addresses.street import route_at, titled
from parsing.addresses.street_ends import is_grid, runs_past_type
from parsing.addresses.units import BARE_UNIT

_SURE_DIGITS = 3  # after one word, a shorter number may be part of a street's name: Big 4 Ranch Rd
_MOST_COUNTY_WORDS = 3  # San Luis Obispo
_NEVER_END_LANDMARKS = CONNECTORS.union(
    v.LEADS, v.CLIPPED_DIRECTIONALS, v.ROUTE_ENDS, v.STATE_CODES, v.NUMBERED_UNITS, v.NUMBERED_THINGS, v.RELATIVE_WORDS
)


def join_lone_number(line: Line) -> None:
    """12, Main St"""
    groups = line.groups
    if len(groups) > 1 and len(groups[0]) == 1 and is_house_number(groups[0][0]):
        groups[:2] = [groups[0] + groups[1]]


def part_landmark(line: Line) -> None:
    """Supply the comma in ``City Hall 12 Main St``."""
    if any(map(_has_number, line.groups)) or "milepost" in line.parts:
        return
    group = line.groups[0]
    words = upper(group)
    for at in range(1, len(words) - 2):
        if words[at].isdigit() and _is_landmark(words, at) and _begins_street(words[at + 1 :]):
            if not _is_inside_street(line, words, at):
                line.groups[:1] = [[word for word in group[:at] if word != "-"], group[at:]]
            return


def _has_number(group: list[str]) -> bool:
    return len(group) > 1 and is_house_number(group[0])


def _is_landmark(words: list[str], number_at: int) -> bool:
    """Say whether the words before a number are a name of their own, and not a route's or a cross street's."""
    before = words[:number_at]
    if before[-1] in _NEVER_END_LANDMARKS or tuple(before) in v.STATE_NAMES or _names_street(words, number_at):
        return False
    if before[0].rstrip("-").isdigit() and len(before) == 1:  # 94- 120 Kelu St
        return False
    name = [word for word in before if len(word) > 2 and word not in v.LEADS and word not in v.UNITS]
    if len(words[number_at]) >= _SURE_DIGITS:
        return bool(name)
    return len(name) > 1 and before[-1] not in v.NUMBERED_PLACES


def _names_street(words: list[str], end: int) -> bool:
    has_route = any(route_at(words, at) for at in range(end))
    is_corner = not CONNECTORS.isdisjoint(words[:end]) and not v.COMMON_TYPES.isdisjoint(words[:end])
    return has_route or is_corner


def _begins_street(words: list[str]) -> bool:
    if is_grid(words) or route_at(words, 1 if words[0] in v.LEADS else 0):
        return True
    return not words[0].isdigit() and words[0] not in CONNECTORS and not v.TYPES.keys().isdisjoint(words[1:])


def _is_inside_street(line: Line, words: list[str], at: int) -> bool:
    return any(line.is_street(words[start:end]) for start in range(at) for end in range(at + 1, len(words) + 1))


def take_landmark(line: Line) -> None:
    """Take whatever precedes the first group that has a house number, so that the street's group comes first."""
    for at, group in enumerate(line.groups):
        if _has_number(group):
            if at:
                line.add("landmark", titled([word for earlier in line.groups[:at] for word in earlier]))
                del line.groups[:at]
            return


def take_stray_words(line: Line) -> None:
    """Take a directional, a modifier or a unit that a comma parts from its street: ``12 Main St, NW, 4B``."""
    groups = line.groups
    while len(groups) > 1 and len(groups[1]) == 1:
        word = groups[1][0].upper()
        if (word in v.DIRECTIONALS and len(word) <= 2) or word in v.POST_MODIFIERS:
            groups[0] += groups[1]
        elif BARE_UNIT.fullmatch(word):
            line.add("unit", word)
        else:
            return
        del groups[1]


def take_county(line: Line) -> None:
    """Set a county aside if there is a community too. Alone it is the community, as it is in many an MSAG."""
    _part_county(line)
    if len(line.groups) < 2 or not _is_county(upper(line.groups[-1])):
        return
    if len(line.groups) > 2:
        has_community = not line.is_community(line.groups[-1]) or any(map(line.is_community, line.groups[1:-1]))
    else:
        street = upper(line.groups[0][1:])
        has_town = any(line.is_community(street[at:]) for at in range(1, len(street)))
        has_community = (has_town or runs_past_type(street)) and not line.is_street(street)
    if has_community:
        line.add("extra", " ".join(line.groups.pop()))


def _part_county(line: Line) -> None:
    """Supply the comma in ``Alder Holt County``, after a community that the county has."""
    group = line.groups[-1]
    words = upper(group)
    if len(words) < 3 or words[-1] not in v.COUNTY_WORDS or line.is_community(words):
        return
    for end in range(len(words) - 2, max(len(words) - 2 - _MOST_COUNTY_WORDS, 0), -1):
        starts = [0] if len(line.groups) > 1 else range(2, end)
        if any(line.is_community(words[start:end]) for start in starts):
            line.groups[-1:] = [group[:end], group[end:]]
            return


def _is_county(words: list[str]) -> bool:
    return len(words) > 1 and (words[-1] in v.COUNTY_WORDS or (words[0] in v.COUNTY_WORDS and words[1] == "OF"))


def take_community(line: Line) -> None:
    """Take every group after the street's. The community is one that the county has, or else the last."""
    after = line.groups[1:]
    if not after:
        return
    known = (at for at, group in enumerate(after) if line.is_community(group))
    community = after.pop(next(known, -1) if len(after) > 1 else 0)
    line.add("community", titled(community))
    for group in after:
        line.add("extra", " ".join(group))
    del line.groups[1:]
