"""The groups around the street's own: a landmark before it, and a community after it."""

from parsing.addresses import vocabulary as v
from parsing.addresses.line import Line
from parsing.addresses.number import is_house_number
from parsing.addresses.street import titled
from parsing.addresses.units import BARE_UNIT


def join_lone_number(line: Line) -> None:
    """12, Main St"""
    groups = line.groups
    if len(groups) > 1 and len(groups[0]) == 1 and is_house_number(groups[0][0]):
        groups[:2] = [groups[0] + groups[1]]


def take_landmark(line: Line) -> None:
    """Take whatever precedes the first group that has a house number, so that the street's group comes first."""
    for at, group in enumerate(line.groups):
        if len(group) > 1 and is_house_number(group[0]):
            if at:
                line.add("landmark", titled([word for earlier in line.groups[:at] for word in earlier]))
                del line.groups[:at]
            return


def take_stray_words(line: Line) -> None:
    """Take a directional or a unit that a comma parts from its street: ``12 Main St, NW, 4B``."""
    groups = line.groups
    while len(groups) > 1 and len(groups[1]) == 1:
        word = groups[1][0].upper()
        if word in v.DIRECTIONALS and len(word) <= 2:
            groups[0] += groups[1]
        elif BARE_UNIT.fullmatch(word):
            line.add("unit", word)
        else:
            return
        del groups[1]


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
