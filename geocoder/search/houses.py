"""The houses that a numbered address could mean: one for each reading of it and each street of such a name."""

from collections.abc import Callable
from dataclasses import dataclass

from geocoder.network.names import Difference, Likeness
from geocoder.search.atlas import Atlas
from geocoder.search.scores import Reasons, name_reasons
from geocoder.search.towns import Town
from parsing.addresses.address import Address


@dataclass(kw_only=True, slots=True)
class House:
    """A number on one of the county's streets, to be looked for."""

    address: Address
    number: int
    street: str
    differences: Reasons
    """How the written name differs from ``street``."""
    town: Town
    segments: set[int] | None
    """The segments to which an alias confines the search; None for the whole street."""


def houses_meant(atlas: Atlas, readings: list[Address], streets: Callable[[str], list[Likeness]]) -> list[House]:
    """Pair each reading with each of the ``streets`` that its written name could mean."""
    if len(readings) > 1:  # those that differ only in how they divide the name are one search
        readings = list({(each.written, each.suffix, each.unit, each.community): each for each in readings}.values())
    return [_house(atlas, reading, likeness) for reading in readings for likeness in streets(reading.written)]


def _house(atlas: Atlas, address: Address, likeness: Likeness) -> House:
    differences = name_reasons(likeness)
    aliased = differences and Difference.ALIAS in differences
    return House(
        address=address,
        number=address.number or 0,
        street=likeness.street,
        differences=differences,
        town=atlas.towns.meant(address.community),
        segments=atlas.segments_called(address.written, likeness.street) if aliased else None,
    )
