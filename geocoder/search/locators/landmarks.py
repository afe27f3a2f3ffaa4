"""The landmark locator: address points by their names."""

from functools import cached_property

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit, Method
from geocoder.search.scores import LANDMARK_TYPO_LENGTH, Reasons
from geocoder.search.towns import one_slip_from
from parsing.addresses.address import Address
from parsing.addresses.street import standard_key


class Landmarks:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas

    def names(self) -> list[str]:
        return [name for points in self._by_key.values() for name in points.values()]

    def find(self, text: str, parsed: Address) -> list[Hit]:
        """Try as a name the whole text, then its first line, then what the parser took for a street."""
        if not self._by_key:
            return []
        first_line = text.partition(",")[0]
        return (
            self._named(text, "")
            or self._named(first_line, parsed.community)
            or self._named(parsed.written, parsed.community)
        )

    def _named(self, name: str, community: str) -> list[Hit]:
        points = self._atlas.points
        key, typo = self._key_meant(name)
        if not points or key not in self._by_key:
            return []
        names = self._by_key[key]
        town = self._atlas.towns.meant(community)
        rows, elsewhere = town.narrow(list(names), points.towns)
        reasons = town.reasons + typo + elsewhere
        return [points.hit(row, Method.LANDMARK, label=names[row], street=key, reasons=reasons) for row in rows]

    def _key_meant(self, name: str) -> tuple[str, Reasons]:
        key = standard_key(name)
        may_be_typo = key not in self._by_key and len(key) >= LANDMARK_TYPO_LENGTH and key.isalpha()
        if may_be_typo and (near := one_slip_from(key, list(self._by_key))):
            return near, (Difference.TYPO,)
        return key, ()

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
