"""What an address is made of."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

from parsing.addresses.letters import is_letter_for_word
from parsing.addresses.street import Street, parse_street, standard_key
from parsing.house_numbers import NO_HYPHENS, written_number

BLOCK_OF = "block of"
"""Stands among an address's extra words for any way of saying it."""

_STREET_FIELDS = (
    "St_PreMod",
    "St_PreDir",
    "St_PreTyp",
    "St_PreSep",
    "St_Name",
    "St_PosTyp",
    "St_PosDir",
    "St_PosMod",
)
_LEGACY_FIELDS = ("LSt_PreDir", "LSt_Name", "LSt_Typ", "LSt_PosDir")


class Address(NamedTuple):
    """One reading of an address. Parts that are absent are "", or None for the number and the cross street."""

    prefix: str = ""
    number: int | None = None
    suffix: str = ""
    street: Street = Street()
    written: str = ""
    """The street as it was typed, in upper case. Shorthand is written out only where that gives a county's street."""
    cross: Street | None = None
    milepost: str = ""
    building: str = ""
    floor: str = ""
    unit: str = ""
    room: str = ""
    community: str = ""
    state: str = ""
    zip: str = ""
    zip4: str = ""
    country: str = ""
    landmark: str = ""
    extra: str = ""
    """Words that belong to no part, such as a post office box."""
    problem: str = ""

    @property
    def is_block(self) -> bool:
        """Whether the number names a hundred block, and not a house."""
        return BLOCK_OF in self.extra

    def nena(self) -> dict[str, str | int]:
        """Return the parts that apply, under their NENA field names."""
        fields: dict[str, str | int | None] = {
            "AddNum_Pre": self.prefix,
            "Add_Number": self.number,
            "AddNum_Suf": self.suffix,
            **dict(zip(_STREET_FIELDS, self.street.spelled(), strict=True)),
            **dict(zip(_LEGACY_FIELDS, self.street.legacy(), strict=True)),
            "Cross_Street": str(self.cross.spelled()) if self.cross else "",
            "Milepost": self.milepost,
            "Building": self.building,
            "Floor": self.floor,
            "Unit": self.unit,
            "Room": self.room,
            "LandmkName": self.landmark,
            "Post_Comm": self.community,
            "State": self.state,
            "Post_Code": self.zip,
            "PostCodeEx": self.zip4,
            "Country": self.country,
            "Addtl_Loc": self.extra,
            "problem": self.problem,
        }
        return {name: value for name, value in fields.items() if value is not None and value != ""}

    def __str__(self) -> str:
        number = "" if self.number is None else f"{written_number(self.prefix, self.number)} {self.suffix}"
        milepost = f"Milepost {self.milepost}" if self.milepost else ""
        cross = f"& {self.cross}" if self.cross else ""
        zip_code = f"{self.zip}-{self.zip4}" if self.zip4 else self.zip
        lines = (
            self.landmark,
            f"{milepost} {number} {self.street} {cross}",
            *(self.building, self.floor, self.unit, self.room, self.extra, self.community),
            f"{self.state} {zip_code} {self.country}",
        )
        return ", ".join(" ".join(line.split()) for line in lines if line.strip())


class Gazetteer:
    """A county's own street and community names, which settle what the parser's rules cannot.

    ``parts`` returns the county's own division of one of its street names, if it has one. ``prefixes`` are those
    of its house numbers, such as ``N`` or ``94-``.
    """

    def __init__(
        self,
        streets: Iterable[str],
        communities: Iterable[str],
        parts: Callable[[str], Street | None] | None = None,
        *,
        prefixes: Iterable[str] = (),
        hyphen_digits: int = NO_HYPHENS,
        zips: Iterable[str] = (),
    ) -> None:
        self.prefixes = frozenset(prefixes) - {""}
        self.hyphen_digits = hyphen_digits
        self.zips = frozenset(zips)
        self._streets: dict[str, list[str]] = {}
        for street in streets:
            self._streets.setdefault(standard_key(street), []).append(street)
        self._communities = {standard_key(community) for community in communities if community}
        self._parts = parts

    def has_street(self, text: str) -> bool:
        return standard_key(text) in self._streets

    def has_name(self, text: str) -> bool:
        """Say whether this is a street, or one without its type or its direction."""
        return self.has_street(text) or standard_key(parse_street(text).name) in self._names_proper

    @cached_property
    def _names_proper(self) -> set[str]:
        return {standard_key(parse_street(names[0]).name) for names in self._streets.values()}

    def has_community(self, text: str) -> bool:
        return standard_key(text) in self._communities

    def community_starts(self, words: list[str]) -> list[int]:
        """Return the positions, after the first, from which some upper-case words are a community."""
        return (
            [at for at in range(1, len(words)) if self.has_community(" ".join(words[at:]))] if self._communities else []
        )

    def divisions(self, text: str) -> list[Street]:
        """Return how the county divides the streets that are spelled like ``text``."""
        names = self._streets.get(standard_key(text), []) if self._parts else []
        names = [name for name in names if not is_letter_for_word(text, name)]
        return list(dict.fromkeys(street for name in names if self._parts and (street := self._parts(name))))
