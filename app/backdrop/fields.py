"""Which of a reference layer's fields may be told. Parcels name their owners under every kind of header."""

import re

_PARCEL_ID = re.compile(r"parcel_?(id|no|num|number)?|a?pi?n|pid|tax_?id|map_?lot", re.IGNORECASE)
_NAME = re.compile("name|label", re.IGNORECASE)
_OF_PARCELS = re.compile(r"parcel|cadast|tax|propert|own|assess|deed|(?<![a-z])lots?(?![a-z])", re.IGNORECASE)
_PERSONAL = re.compile(
    r"(?<![td])own|payer|grant(ee|or)|buyer|seller|deed_?h|holder|tenant|occupant|resident(?!ial)|cust|subscr|person"
    r"|contact|attn|care_?of|mail|phone|tel|user|editor|creator|inspector|ssn|birth|by$"
    r"|(first|last|full|sur|given|middle|^[fl])_?(name|nm)",
    re.IGNORECASE,
)
_IMPERSONAL = re.compile(
    r"(situs|site|prop(erty)?|phys(ical)?|loc|full)?_?add?r(ess)?|situs|zon(e|ing)|land_?use|(prop_?)?class"
    r"|subd(iv(ision)?)?|lot|block|section|town(ship)?|city|type|status|material|color|size",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_]{2}")
_ROW_NUMBER = re.compile(r"(object|o|f|global)id(_\d+)?|shape[_.].*", re.IGNORECASE)


def personal_headers(layer: str, headers: list[str]) -> set[str]:
    """Return the headers that speak of a person. Among parcels, any name is somebody's.

    >>> personal_headers("lakes", ["NAME", "EDITED_BY"]), personal_headers("land", ["NAME", "PIN"])
    ({'EDITED_BY'}, {'NAME'})
    """
    is_parcels = any(map(_OF_PARCELS.search, [layer, *headers])) or any(map(_PARCEL_ID.fullmatch, headers))
    return {header for header in headers if _PERSONAL.search(header) or (is_parcels and "nam" in header.lower())}


def likely_label(headers: list[str]) -> str:
    return next((header for pattern in (_PARCEL_ID, _NAME) for header in headers if pattern.fullmatch(header)), "")


def is_plain(header: str, value: str) -> bool:
    """Say whether a value is worth telling, and either holds no word or is known to be about a place or a thing."""
    is_known = _IMPERSONAL.fullmatch(header) or _PARCEL_ID.fullmatch(header)
    return bool(value and not _ROW_NUMBER.fullmatch(header) and (is_known or not _WORD.search(value)))
