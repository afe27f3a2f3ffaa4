"""A street name that the coordinator types, as the MSAG is to have it."""

from collections.abc import Iterable

from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing import text
from parsing.addresses.street import parse_street


def legacy_name(snapshot: Snapshot, typed: str, among: Iterable[Source]) -> str:
    """Abbreviate a new name. One that a source ``among`` these has, or that the GIS had, is meant as it is written."""
    name = text.clean(typed)
    is_former = any(each.former == name for each in snapshot.gis.files.former_names)
    is_known = any((snapshot.index(source).ranges["street"] == name).any() for source in among if snapshot.has(source))
    return name if is_former or is_known else _abbreviated(name)


def _abbreviated(name: str) -> str:
    """Shorten the types and directionals that are spelled out. A county's own abbreviation is kept.

    >>> [_abbreviated(name) for name in ("NORTH VETERANS PARKWAY", "WEST MAPLE AV", "NORTH STREET", "BROADWAY")]
    ['N VETERANS PKWY', 'W MAPLE AV', 'NORTH ST', 'BROADWAY']
    """
    if not any(map(str.isalnum, name)):
        return name
    street = parse_street(name)
    typed, spelled, short = name.split(), str(street).upper().split(), str(street.abbreviated()).split()
    if len(typed) == len(short):
        return " ".join(brief if word in spelled else word for word, brief in zip(typed, short, strict=True))
    return " ".join(short if set(typed) & set(spelled) - set(short) else typed)
