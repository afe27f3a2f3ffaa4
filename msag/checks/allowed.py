"""The values that one of a profile's domains allows."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from rapidfuzz import fuzz, process

from geocoder.gis.profiles import FieldRule, Profile
from parsing.addresses import vocabulary as v

_WORD_TABLES = {
    "states": v.STATE_CODES,
    "types": {word.long.upper() for word in v.TYPES.values()},
    "legacy_types": {word.short for word in v.TYPES.values()},
}
_MOST_LISTED = 16  # a longer list would bury the sentence
_NEAREST = 5
_ESN_DIGITS = 3  # the fewest that any standard asks for


@dataclass(frozen=True)
class Allowed:
    """A pattern, a list, or a pattern with the list of the values known so far."""

    spellings: dict[str, str] = field(default_factory=dict)
    """Each listed value as the standard writes it, by its upper case."""
    pattern: str = ""
    example: str = ""

    def allows(self, value: str) -> bool:
        """A list allows its values in any letter case, which is checked apart."""
        return bool(re.fullmatch(self.pattern, value) if self.pattern else self.spelling(value))

    def spelling(self, value: str) -> str:
        """Return a listed value as the standard writes it; blank for any other.

        Two street types may stand together, as in 29th Street Court (Missouri §14).
        """
        if value.upper() in self.spellings or "STREET" not in self.spellings or "ROAD" not in self.spellings:
            return self.spellings.get(value.upper(), "")
        words = [self.spellings.get(word, "") for word in value.upper().split()]
        return " ".join(words) if all(words) else ""

    def shown_beside(self, value: str) -> list[str]:
        """Return a short list whole, and of a long one those most like a value."""
        if len(self.spellings) <= _MOST_LISTED:
            return list(self.spellings.values())
        likely = _spelled_out(value) or value.upper()
        return [self.spellings[each] for each in nearest(likely, self.spellings)]

    @property
    def unshown(self) -> int:
        return len(self.spellings) - _NEAREST if len(self.spellings) > _MOST_LISTED else 0

    def repair(self, rule: FieldRule, value: str) -> str:
        """Return the one allowed value that a refused one can only mean, or blank."""
        value = value.strip()
        if rule.role.startswith("esn") and value.isdecimal():
            padded = value.zfill(_ESN_DIGITS)
            return padded if self.allows(padded) else ""
        if rule.role.startswith("spelled_"):  # a legacy field must match the MSAG, which only the MSAG can settle
            return self.spelling(_spelled_out(value))
        unspaced = {key.replace(" ", ""): word for key, word in self.spellings.items()}
        return unspaced.get(value.upper().replace(" ", ""), "")


def nearest(value: str, choices: Iterable[str]) -> list[str]:
    return [choice for choice, _, _ in process.extract(value, list(choices), scorer=fuzz.ratio, limit=_NEAREST)]


def _spelled_out(value: str) -> str:
    """Return the street type or direction that a value is the postal abbreviation of."""
    short = value.upper().removesuffix(".")
    word = v.DIRECTIONALS.get(short) or v.TYPES.get(short)
    return word.long.upper() if word and word.short == short else ""


@cache
def allowed_in(profile: Profile, name: str) -> Allowed:
    described = profile.domains[name]
    if isinstance(described, str):
        return Allowed(pattern=described)
    if isinstance(described, list):
        described = {"known": described}
    table = sorted(_WORD_TABLES[described["table"]]) if "table" in described else []
    words = [*table, *described.get("also", ()), *described.get("known", ())]
    return Allowed({word.upper(): word for word in words}, described.get("pattern", ""), described.get("example", ""))
