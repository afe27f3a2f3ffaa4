"""The houses that a numbered address could mean: one for each reading of it and each street of such a name."""

from collections.abc import Callable
from dataclasses import dataclass

from geocoder.search.atlas import Atlas
from geocoder.search.leftovers import leftover_doubts
from geocoder.search.localities import Locality
from geocoder.search.scores import Reasons
from geocoder.search.streets import Meaning
from parsing.addresses.address import Address
from parsing.house_numbers import number_prefix


@dataclass(slots=True)
class House:
    """A number on one of the county's streets, to be looked for."""

    address: Address
    prefix: str
    number: int
    meaning: Meaning
    locality: Locality
    reasons: Reasons
    """The doubts that the street's name and the words left over raise."""


def houses_meant(atlas: Atlas, readings: list[Address], streets: Callable[[str], list[Meaning]]) -> list[House]:
    """Pair each reading with each of the ``streets`` that its written name could mean."""
    if len(readings) > 1:  # those that differ only in how they divide the name are one search
        readings = list({(each.written, each.suffix, each.unit, each.community): each for each in readings}.values())
    houses = []
    for reading in readings:
        locality = locality_of(atlas, reading)
        prefix = reading.prefix and number_prefix(reading.prefix)
        leftovers = leftover_doubts(reading, locality)
        for meaning in streets(reading.written):
            houses.append(House(reading, prefix, reading.number or 0, meaning, locality, meaning.reasons + leftovers))
    return houses


def locality_of(atlas: Atlas, address: Address) -> Locality:
    return atlas.locality(address.community, address.zip, address.state)
