"""House numbers, ranges, subaddresses and ZIP codes in a standard's fields."""

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.network.sides import Hand, sides_of
from msag.submission.storage import is_misfit, typed
from msag.submission.written import ByMeaning, Written, first_filled
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import number_text, per_value, phrase
from parsing.house_numbers import written_numbers
from parsing.subaddresses import subaddress
from parsing.text import PARITY_LETTERS

_PARTS = {"building": "BLDG", "floor": "FL", "room": "RM"}
_ZIP_PLUS_FOUR = r"^(\d{5})[- ]?(\d{4})$"
_NO_NUMBER = r"|-1|0+"


def ranges(gis: Gis, written: Written) -> ByMeaning:
    """Both sides' ranges and parities, for inactive segments too."""
    segments = written.layer.features
    sides = sides_of(segments, np.ones(len(segments), bool))
    values: ByMeaning = {}
    for hand in Hand:
        own = sides[sides.hand == hand].set_axis(written.index)
        values |= _range(gis, written, hand, own)
        values[hand.role("parity")] = per_value(own["parity"].where(own["high"] >= 0, 0), PARITY_LETTERS.get)
    return values


def _range(gis: Gis, written: Written, hand: Hand, sides: pd.DataFrame) -> ByMeaning:
    prefix_role = hand.role("prefix")
    prefix = written.layer.text(prefix_role)
    ends = {hand.role("from"): sides["start"], hand.role("to"): sides["end"]}
    values = {prefix_role: prefix}
    for role, numbers in ends.items():
        read = _numbers(gis, written, prefix_role, prefix.where(sides["high"] > 0, ""), numbers)
        values[role] = read.where(written.layer.features[role] >= 0, _unread(written, role))
    values = _unless_standard(written, values)
    for role in ends:
        if role in written.wanted and written.wanted[role].need == "mandatory":
            values[role] = values[role].replace("", "0")
    return values


def _numbers(gis: Gis, written: Written, prefix_role: str, prefixes: pd.Series, numbers: pd.Series) -> pd.Series:
    """Where the standard has no field for a prefix it stays in the number, even one that must then be left null."""
    if prefix_role in written.wanted:
        return number_text(numbers)
    return written_numbers(prefixes, numbers, gis.hyphen_digits)


def _unread(written: Written, role: str) -> pd.Series:
    """Return what stands in place of a number, so that it is kept, or its loss is listed."""
    cells = written.meant(role)
    return cells.mask(cells.str.fullmatch(_NO_NUMBER), "")


def house_numbers(gis: Gis, written: Written) -> ByMeaning:
    points = gis.address_points
    read = _numbers(gis, written, "prefix", points.prefix, points.number)
    is_double = double_numbers(gis, written)
    suffix = points.suffix.mask(is_double, "-" + points.suffix)
    parts = {"prefix": points.prefix, "number": first_filled(read, _unread(written, "number")), "suffix": suffix}
    number = written_numbers(points.prefix, points.number, gis.hyphen_digits)
    whole = phrase(number, suffix).mask(is_double, number + suffix)
    return _unless_standard(written, parts) | {"whole_number": whole}


def double_numbers(gis: Gis, written: Written) -> pd.Series:
    """Say which points have two numbers, as in 364-366. The second is read as a suffix, without its hyphen."""
    typed_as = first_filled(written.meant("number"), written.meant("address"))
    has_hyphen = typed_as.str.match(r"\d+ ?- ?\d") | written.meant("suffix").str.startswith("-")
    return has_hyphen & gis.address_points.suffix.str.fullmatch(r"\d+[A-Z]?")


def zip_codes(written: Written) -> ByMeaning:
    """Divide a ZIP+4, whose two parts have a field each."""
    values = {}
    for meaning in {"zip", *(hand.role("zip") for hand in Hand)} & set(written.wanted):
        codes = written.meant(meaning)
        values[meaning] = codes.str.replace(_ZIP_PLUS_FOUR, r"\1", regex=True)
        if meaning == "zip":
            values["zip_extension"] = codes.str.replace(_ZIP_PLUS_FOUR, r"\2", regex=True).mask(
                codes == values["zip"], ""
            )
    return values


def subaddresses(gis: Gis, written: Written) -> ByMeaning:
    """Give each part its own field. One that has none in the standard stays with the unit."""
    points = gis.address_points
    is_divided = per_value(points.unit, _has_other_parts, bool)
    values = {part: first_filled(written.meant(part), points[part]).mask(is_divided, points[part]) for part in _PARTS}
    homeless = [
        (f"{sign} " + points[part]).where(points[part] != "", "")
        for part, sign in _PARTS.items()
        if part not in written.wanted
    ]
    if "unit_type" in written.wanted:
        values |= {"unit_type": points.unit_type, "unit": phrase(points.unit_id, *homeless)}
        return _unless_standard(written, values)
    unit = points.unit.where(~is_divided & (points.unit != ""), phrase(points.unit_type, points.unit_id))
    unit_type = per_value(points.unit_type, lambda sign: v.UNITS[sign].long if sign in v.UNITS else sign)
    return _unless_standard(written, values | {"unit": phrase(unit, *homeless)}) | {
        "unit_designator": first_filled(written.meant("unit_designator"), unit_type),
        "unit_value": first_filled(written.meant("unit_value"), points.unit_id),
    }


def _has_other_parts(unit: str) -> bool:
    parts = subaddress(unit)
    return bool(parts.building or parts.floor or parts.room)


def _unless_standard(written: Written, derived: ByMeaning) -> ByMeaning:
    """Fields that make one value together are kept together, blanks and all, if each fits the standard's field."""
    cells = {meaning: written.as_typed(meaning) for meaning in derived}
    is_kept = (phrase(*cells.values()) != "") & written.is_of_family
    for meaning, own in cells.items():
        rule = written.wanted.get(meaning)
        is_kept &= ~is_misfit(own, typed(own, rule)) if rule else own == ""
        is_kept &= (own != "") | (written.meant(meaning) == "")
    return {meaning: own.where(is_kept, derived[meaning]) for meaning, own in cells.items()}
