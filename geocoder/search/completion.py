"""Completing an address as it is typed."""

import re
from bisect import bisect_left

from geocoder.search.atlas import Atlas, parity_of_number
from parsing.addresses.street import parse_street, plain_words
from parsing.errors import MAX_ADDRESS_LENGTH
from parsing.house_numbers import HouseNumber, read_number
from parsing.text import clean

_PARTS = re.compile(
    r"(?:(?P<number>(?:[NSEW]\d{0,4}[NSEW]?|\d{1,3}[-NSEW])?\d{1,10}) )?"
    r"(?P<first_street>.*? (?:&|AND|AT|@|/) )?(?P<name>[^,]*)(?:, ?(?P<town>.*))?"
)
_MOST_STREETS = 400  # looked at for one keystroke


class Completer:
    """Offers names by their start, or by the start of any later word: MAIN finds N MAIN ST."""

    def __init__(self, atlas: Atlas, landmarks: list[str]) -> None:
        self._hyphen_digits = atlas.gis.hyphen_digits
        self._indexes = [
            (index, index.ranges.parity.to_numpy(), index.ranges.community.array) for index in atlas.gis.indexes()
        ]
        spellings = [(name, name) for name in atlas.streets + landmarks]
        spellings += [(str(parse_street(street)), street) for street in atlas.streets]
        spellings += atlas.aliases
        spellings += [(official, street) for official, streets in atlas.officials.items() for street in streets]
        starts = set()
        insides = set()
        for spelling, name in spellings:
            words = plain_words(spelling)
            starts.add((" ".join(words), name))
            insides |= {(" ".join(words[at:]), name) for at in range(1, len(words) - 1)}
        self._starts = sorted(starts)
        self._insides = sorted(insides)

    def complete(self, text: str, limit: int) -> list[str]:
        """With a house number, only streets that have that number are offered."""
        found = _PARTS.fullmatch(clean(text)) if len(text) <= MAX_ADDRESS_LENGTH else None
        if not found or not found["name"]:
            return []
        typed = found.groupdict(default="")
        offers: dict[str, None] = {}
        for name in self._names(" ".join(plain_words(typed["name"]))):
            if typed["number"]:
                offers |= dict.fromkeys(self._addresses(typed["number"], name, typed["town"]))
            else:
                offers[typed["first_street"] + name] = None
            if len(offers) >= limit:
                break
        return list(offers)[:limit]

    def _names(self, typed: str) -> list[str]:
        names: dict[str, None] = {}
        for entries in (self._starts, self._insides):
            start = bisect_left(entries, (typed,))
            names |= {name: None for key, name in entries[start : start + _MOST_STREETS] if key.startswith(typed)}
        return list(names)

    def _addresses(self, number: str, street: str, town: str) -> list[str]:
        communities = self._communities(street, read_number(number, self._hyphen_digits))
        return [f"{number} {street}, {each}".rstrip(", ") for each in communities if each.startswith(town)]

    def _communities(self, street: str, house: HouseNumber) -> list[str]:
        """Return the communities in which a street has a number; a blank one only if there is no other."""
        wanted = parity_of_number(house.number)
        found: set[str] = set()
        for index, parity, community in self._indexes:
            if rows := [row for row in index.around(street, house.number, house.prefix) if parity[row] & wanted]:
                found.update(community.take(rows).tolist())
        return sorted(found - {""} or found)
