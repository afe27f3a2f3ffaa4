"""Completing an address as it is typed."""

import re
from bisect import bisect_left

from geocoder.gis.snapshot import Gis
from geocoder.search.locators import Locators
from parsing.addresses.street import parse_street, plain_words
from parsing.errors import MAX_ADDRESS_LENGTH
from parsing.text import EVEN, ODD, clean

_PARTS = re.compile(r"(?:(\d{1,10}) )?(.*? (?:&|AND|AT|@|/) )?([^,]*)(?:, ?(.*))?")
_MOST_STREETS = 400  # looked at for one keystroke


class Completer:
    """Offers names by their start, or by the start of any later word: MAIN finds N MAIN ST."""

    def __init__(self, gis: Gis, locators: Locators) -> None:
        self._indexes = [
            (index, index.ranges.parity.to_numpy(), index.ranges.community.array) for index in gis.indexes()
        ]
        spellings = [(street, street) for street in locators.streets]
        spellings += [(str(parse_street(street)), street) for street in locators.streets]
        spellings += gis.aliases[["alias", "street"]].drop_duplicates().itertuples(index=False)
        spellings += [(name, name) for marks in locators.landmarks.values() for name, _ in marks]
        starts, insides = set(), set()
        for spelling, name in spellings:
            words = plain_words(spelling)
            starts.add((" ".join(words), name))
            insides |= {(" ".join(words[at:]), name) for at in range(1, len(words) - 1)}
        self._lists = (sorted(starts), sorted(insides))

    def complete(self, text: str, limit: int) -> list[str]:
        """With a house number, only streets that have that number are offered."""
        parts = _PARTS.fullmatch(clean(text)) if len(text) <= MAX_ADDRESS_LENGTH else None
        if not parts or not parts[3]:
            return []
        number, first_street, typed, town = parts.groups(default="")
        offers: dict[str, None] = {}
        for name in self._names(" ".join(plain_words(typed))):
            if not number:
                offers[first_street + name] = None
            for community in self._communities(name, int(number)) if number else ():
                if community.startswith(town):
                    offers[f"{number} {name}, {community}".rstrip(", ")] = None
            if len(offers) >= limit:
                break
        return list(offers)[:limit]

    def _names(self, typed: str) -> list[str]:
        names: dict[str, None] = {}
        for entries in self._lists:
            start = bisect_left(entries, (typed,))
            names |= {name: None for key, name in entries[start : start + _MOST_STREETS] if key.startswith(typed)}
        return list(names)

    def _communities(self, street: str, number: int) -> list[str]:
        found: set[str] = set()
        for index, parity, community in self._indexes:
            rows = [row for row in index.around(street, number) if parity[row] & (ODD if number % 2 else EVEN)]
            found.update(community.take(rows).tolist() if rows else ())
        return sorted(found - {""} or found)
