"""Where at an address: its building, floor, unit and room, each a part of its own."""

import re
from functools import lru_cache
from typing import NamedTuple

from parsing import text
from parsing.addresses import vocabulary as v

ANY_UNIT = ""
"""The kind of a unit that is written bare, after ``#`` or as ``UNIT``. It may be a unit of any other kind."""

_OWN_PARTS = {"BLDG": "building", "FL": "floor", "RM": "room"}
_SIGNS = "|".join(sorted(v.NUMBERED_UNITS, key=len, reverse=True))
_DESIGNATOR = re.compile(rf"(?<![A-Z0-9])({_SIGNS})(?![A-Z])[ .:#-]*(?:NO\b\.? ?(?=\S))?|(#) ?")
_ORDINAL_FLOOR = re.compile(r"\b(\d+)(?:ST|ND|RD|TH) (?:FLOOR|FLR|FL)\b\.?(?! ?\d)")
_ORDINAL_ENDING = re.compile(r"(?<=\d)(?:ST|ND|RD|TH)\b|(?<=\d)\.0$")
_PIECE = re.compile(r"\d+|[^\W\d_]+|/")
_GAP_BETWEEN_NUMBERS = re.compile(r"(?<=\d) (?=\d)")


class Subaddress(NamedTuple):
    """Each part as it is written, in upper case and without its designator. Compare them by `label_key`."""

    building: str = ""
    floor: str = ""
    unit_type: str = ""
    """The postal abbreviation, such as ``APT`` or ``LOT``; blank for ``#`` or none."""
    unit_id: str = ""
    room: str = ""


@lru_cache(maxsize=50_000)
def subaddress(unit: str, building: str = "", floor: str = "", room: str = "") -> Subaddress:
    """Divide a unit field, which may hold all the parts, and add the parts that have fields of their own.

    >>> subaddress("Bldg 11, 2nd Fl, Apt #4-B")
    Subaddress(building='11', floor='2', unit_type='APT', unit_id='4-B', room='')
    >>> subaddress("12", building="Building C")
    Subaddress(building='C', floor='', unit_type='', unit_id='12', room='')
    """
    parts = _divided(text.clean_code(unit))
    for name, value in (("building", building), ("floor", floor), ("room", room)):
        own = _without_designator(text.clean_code(value), name)
        if label_key(own) != label_key(parts[name]):
            parts[name] = f"{own} {parts[name]}".strip()
    return Subaddress(**parts)


def _divided(unit: str) -> dict[str, str]:
    parts = dict.fromkeys(Subaddress._fields, "")
    before, *rest = _DESIGNATOR.split(_ORDINAL_FLOOR.sub(r"FL \1,", unit))
    units = [("", before.strip(" ,"))]
    for word, value in zip(rest[::3], rest[2::3], strict=True):
        sign = v.NUMBERED_UNITS[word].short if word else ""
        label, _, after = value.strip(" ,-").partition(",")
        if sign in _OWN_PARTS and label:
            parts[_OWN_PARTS[sign]] = f"{parts[_OWN_PARTS[sign]]} {label}".strip()
            units.append(("", after.strip()))
        elif label:
            units.append((sign, value.strip(" ,-")))
        elif sign not in ("APT", "UNIT"):  # a trailer behind a house is a place, though it has no number
            units.append(("", sign))
    if named := [(sign, label) for sign, label in units if label]:
        (parts["unit_type"], first), *others = named
        parts["unit_id"] = " ".join([first, *(f"{sign} {label}".strip() for sign, label in others)])
    return parts


def _without_designator(value: str, part: str) -> str:
    def kept(found: re.Match[str]) -> str:
        return found[0] if found[1] and _OWN_PARTS.get(v.NUMBERED_UNITS[found[1]].short) != part else ""

    return _DESIGNATOR.sub(kept, value).strip() or value


def label_key(label: str) -> str:
    """Reduce a building, a floor or a unit to what tells it from its neighbors.

    >>> [label_key(label) for label in ("04", "4-b", "1-12", "11-2", "2ND", "Basement")]
    ['4', '4B', '1-12', '11-2', '2', 'BSMT']
    """
    pieces = _PIECE.findall(_ORDINAL_ENDING.sub("", label.upper()))
    short = [v.UNITS[piece].short if piece in v.UNITS else piece.lstrip("0") or "0" for piece in pieces]
    return _GAP_BETWEEN_NUMBERS.sub("-", " ".join(short)).replace(" ", "")


def unit_kind(unit_type: str) -> str:
    """Return the kind of unit that a type names. Lot 4 need not be Apartment 4, but Unit 4 may be either."""
    return ANY_UNIT if unit_type == "UNIT" else unit_type
