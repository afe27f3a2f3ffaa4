"""The terms of a vetting. Their values are the codes in its outputs."""

from collections.abc import Mapping
from datetime import date
from enum import StrEnum, auto
from typing import NamedTuple


class Verdict(StrEnum):
    CLEAR = auto()
    CONFLICT = auto()
    TAKEN = auto()


class Rule(StrEnum):
    """What is wrong with a name (Oklahoma §2.13(g) and (i)), the gravest first."""

    NO_NAME = auto()
    TAKEN = auto()
    OTHER_TYPE = auto()
    OTHER_DIRECTION = auto()
    OTHER_TYPE_AND_DIRECTION = auto()
    OTHER_WORDING = auto()
    SOUNDS_ALIKE = auto()
    HOLDS_DIRECTION = auto()
    HOLDS_TYPE = auto()
    TOO_MANY_WORDS = auto()
    TOO_LONG = auto()


class Holder(StrEnum):
    """Where a name is in use."""

    ROADS = auto()
    POINTS = auto()
    MSAG = auto()
    INACTIVE = auto()
    ALIAS = auto()
    RENAMING = auto()
    CHANGE = auto()
    REQUEST = auto()
    RESERVED = auto()
    LIST = auto()


class Reservation(NamedTuple):
    name: str
    note: str
    day: date


class Used(NamedTuple):
    """One name that is in use, however it is spelled."""

    name: str
    holders: Mapping[Holder, str]
    """An alias has the street that it is for; a reservation, its date and note; a change or request, its number."""


class Conflict(NamedTuple):
    rule: Rule
    other: Used | None = None
    word: str = ""
    """The direction or the type that the name holds."""


class Vetted(NamedTuple):
    name: str
    conflicts: tuple[Conflict, ...]
    lacks_type: bool
    """Oklahoma §2.13(j) wants one, but a name is often vetted before its type is chosen."""

    @property
    def verdict(self) -> Verdict:
        if any(conflict.rule is Rule.TAKEN for conflict in self.conflicts):
            return Verdict.TAKEN
        return Verdict.CONFLICT if self.conflicts else Verdict.CLEAR
