"""Which of a county's communities an address names: MSAG, postal, municipal or unincorporated."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from geocoder.search.scores import LONG_TOWN_LENGTH, TOWN_TYPO_LENGTH, Reason, Reasons
from geocoder.search.slips import Slips, reads_as_a_name
from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words, standard_key

_COUNTIES = ("COUNTY", "PARISH")
_DOUBLED = re.compile(r"(.)(?=\1)")


class TownName(NamedTuple):
    """A community's name, in the form that is compared."""

    key: str
    government: str = ""
    """``CITY`` of both LOGAN CITY and CITY OF LOGAN."""


class Town(NamedTuple):
    """The community that is meant."""

    names: frozenset[TownName] = frozenset()
    """Empty if it cannot narrow the search."""
    reasons: Reasons = ()


@lru_cache(maxsize=10_000)
def town_name(community: str) -> TownName:
    """
    >>> tuple(town_name("Holt Township")), tuple(town_name("TWP OF HOLT")), tuple(town_name("Township"))
    (('HOLT', 'TWP'), ('HOLT', 'TWP'), ('TOWNSHIP', ''))
    """
    words = plain_words(community)
    if len(words) > 2 and words[0] in v.GOVERNMENTS and words[1] == "OF":
        words = [*words[2:], words[0]]
    if len(words) > 1 and words[-1] in v.GOVERNMENTS:
        return TownName(standard_key(" ".join(words[:-1])), v.GOVERNMENTS[words[-1]].short)
    return TownName(standard_key(" ".join(words)))


class Towns:
    """All of a county's communities. No word of its ``other_names`` is a typo of one."""

    def __init__(self, communities: Iterable[str], other_names: Sequence[str] = ()) -> None:
        self._written = {town_name(community): community for community in communities}
        self.names = frozenset(self._written)
        self._slips = Slips(other_names)
        self.meant = lru_cache(maxsize=10_000)(self._meant)

    def spellings(self) -> list[str]:
        """Return the ways to write them, by which the parser finds where a street ends."""
        spellings = list(self._written.values())
        for name in self.names:
            governments = [word for word, each in v.GOVERNMENTS.items() if self._agree(each.short, name.government)]
            spellings += [f"{name.key} {word}" for word in governments] + [
                f"{word} OF {name.key}" for word in governments
            ]
            spellings += [name.key] * self._agree("", name.government)
        return spellings

    def _meant(self, community: str) -> Town:
        name = town_name(community)
        if not name.key:
            return Town()
        if name in self.names:
            return Town(frozenset({name}))
        if reworded := self._called(name):
            return Town(reworded, (Reason.COMMUNITY_WORDING,))
        is_county = name.government in _COUNTIES
        if all((town.government in _COUNTIES) != is_county for town in self.names):  # none to disagree with
            return Town()
        if misspelled := self._misspelled(community):
            return Town(misspelled, (Reason.COMMUNITY_TYPO,))
        return Town(frozenset({name}))

    def _called(self, name: TownName) -> frozenset[TownName]:
        return frozenset(
            town
            for town in self.names
            if "".join(town) == "".join(name)
            or (town.key == name.key and self._agree(name.government, town.government))
        )

    @staticmethod
    def _agree(one: str, other: str) -> bool:
        """Logan may be Logan City or Logan Township, but those are two places, and Logan County is a third."""
        return one == other or (not (one and other) and one + other not in _COUNTIES)

    def _misspelled(self, community: str) -> frozenset[TownName]:
        name = town_name(community)
        keys = list({town.key for town in self.names})
        near = one_slip_from(name.key, keys) if len(name.key) >= TOWN_TYPO_LENGTH else ""
        if not near or near[0] != name.key[0] or _may_be_another(name.key, near):
            return frozenset()
        spelled = next(written for town, written in self._written.items() if town.key == near)
        if self._slips.of_spelling(name.key, near) or self._slips.of_spelling(community, spelled):
            return frozenset()
        corrected = name._replace(key=near)
        return frozenset({corrected}) if corrected in self.names else self._called(corrected)


def _may_be_another(ours: str, theirs: str) -> bool:
    """No house number bears a town out, and no list has them all. So a name that reads like a town's is one."""
    is_fumbled = sorted(ours) == sorted(theirs) or _DOUBLED.sub("", ours) == _DOUBLED.sub("", theirs)
    if is_fumbled:
        return False
    if ours.endswith(v.TOWN_ENDINGS) and theirs.endswith(v.TOWN_ENDINGS):
        endings = {ending for ending in v.TOWN_ENDINGS for name in (ours, theirs) if name.endswith(ending)}
        if len(endings) > 1:
            return True
    return len(ours) < LONG_TOWN_LENGTH and reads_as_a_name(ours)


def one_slip_from(key: str, known: list[str]) -> str:
    """Return the known key that is one slip from ``key``; "" if none is, or several are.

    >>> one_slip_from("PARSI", ["PARIS", "HENRY"]), one_slip_from("HARRIS", ["HARRI", "PARRIS"])
    ('PARIS', '')
    """
    near = process.extract(key, known, scorer=OSA.distance, score_cutoff=1)
    return near[0][0] if len(near) == 1 else ""
