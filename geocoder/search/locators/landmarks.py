"""The landmark locator: address points by their names."""

import re
from functools import cached_property

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import locality_of
from geocoder.search.scores import LANDMARK_TYPO_LENGTH, Reason, Reasons
from geocoder.search.slips import Slips
from geocoder.search.towns import one_slip_from
from parsing.addresses.address import Address
from parsing.addresses.street import standard_key

_DIGITS = re.compile(r"[0-9]+")


class Landmarks:
    def __init__(self, atlas: Atlas, slips: Slips) -> None:
        self._atlas = atlas
        self._slips = slips

    def names(self) -> list[str]:
        return [name for points in self._by_key.values() for name in points.values()]

    def find(self, text: str, parsed: Address) -> list[Hit]:
        """Try as a name the whole text, then its first line, then what the parser took for a street."""
        if not self._by_key or self._begins_as_none_does(text, parsed):
            return []
        first_line = text.partition(",")[0]
        is_only_a_name = parsed.number is None and not parsed.cross
        return (
            self._named(text, Address())
            or self._named(first_line, parsed)
            or (self._named(parsed.written, parsed) if is_only_a_name else [])
        )

    def _begins_as_none_does(self, text: str, parsed: Address) -> bool:
        """A house number is never a typo, so it must begin a landmark's name too."""
        first = text.partition(" ")[0]
        return parsed.number is not None and first.isascii() and first.isdigit() and first not in self._first_numbers

    def _named(self, name: str, address: Address) -> list[Hit]:
        points = self._atlas.points
        key, typo = self._key_meant(name)
        if not points or key not in self._by_key:
            return []
        names = self._by_key[key]
        if address.landmark and address.number is not None:  # its street address was not found, and may be elsewhere
            typo += (Reason.UNEXPLAINED,)
        kept = locality_of(self._atlas, address).narrow(names, points.districts[list(names)])
        return [points.hit(row, Method.LANDMARK, label=names[row], street=key, reasons=typo + why) for row, why in kept]

    def _key_meant(self, name: str) -> tuple[str, Reasons]:
        key = standard_key(name)
        may_be_typo = key not in self._by_key and len(key) >= LANDMARK_TYPO_LENGTH and key.isalpha()
        if may_be_typo and (near := one_slip_from(key, list(self._by_key))):
            spelled = next(iter(self._by_key[near].values()))
            return near, (Difference.TYPO, *self._slips.of_spelling(name, spelled))
        return key, ()

    @cached_property
    def _first_numbers(self) -> set[str]:
        return {found[0] for found in map(_DIGITS.match, self._by_key) if found}

    @cached_property
    def _by_key(self) -> dict[str, dict[int, str]]:
        """For each key, its points and the name that each gives."""
        layer = self._atlas.gis.points
        if not layer:
            return {}
        names = layer.text("landmark")
        names = names[(names != "") & layer.active]
        found: dict[str, dict[int, str]] = {}
        for row, name in zip(names.index.tolist(), names.tolist(), strict=True):
            found.setdefault(standard_key(name), {})[row] = name
        return found
