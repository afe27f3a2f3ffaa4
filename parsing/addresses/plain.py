"""The plain address, which most are: a number, a street, and perhaps a town, a state and a ZIP code.

Most of the parser's steps have nothing to do there, so this goes without them. It gives up at any sign that one would
act. A property test holds it to what all the steps give.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from parsing.addresses import tail
from parsing.addresses import vocabulary as v
from parsing.addresses.address import Gazetteer
from parsing.addresses.line import CONNECTORS, Line, upper
from parsing.addresses.shorthand import may_have_shorthand
from parsing.addresses.street import titled
from parsing.addresses.street_ends import ends_in_bare_unit, street_ends
from parsing.addresses.units import BARE_UNIT

ANY_NUMBER = 9_999_999_999
"""A stand-in, under which one reading serves every number on a street."""

_NUMBER_WORD = str(ANY_NUMBER)
_WORD = r"(?:[A-Z][A-Z']*|\d+(?:ST|ND|RD|TH)?)"
_WORDS = re.compile(rf" ?{_WORD}(?:,? {_WORD})*", re.ASCII | re.IGNORECASE)
_JUNIOR = "JR"  # the comma before it is dropped


class Postal(NamedTuple):
    """What follows the street, in the order of an `Address`'s fields."""

    community: str = ""
    state: str = ""
    zip: str = ""
    zip4: str = ""


class PlainReader:
    """``signs`` are the words that call for another of the parser's steps."""

    def __init__(self, gazetteer: Gazetteer | None, signs: Iterable[str]) -> None:
        self._gazetteer = gazetteer
        self._signs = CONNECTORS.union(signs, [_JUNIOR])
        self._signs_before_comma = self._signs - v.COUNTY_WORDS  # no county is looked for before a town
        self._without_commas = lru_cache(maxsize=200_000)(self._read_without_commas)
        self._is_street = lru_cache(maxsize=200_000)(self._is_street_before_comma)
        self._after_comma = lru_cache(maxsize=10_000)(self._read_after_comma)

    def read(self, rest: str) -> tuple[list[str], Postal] | None:
        """Divide what follows a house number into the street's words and the rest; None unless it is plain.

        >>> PlainReader(None, ["APT"]).read("Oak St Ada OK"), PlainReader(None, ["APT"]).read("Oak St Apt 4")
        ((['Oak', 'St'], Postal(community='Ada', state='OK', zip='', zip4='')), None)
        """
        before, comma, after = rest.partition(",")
        if not comma:
            return self._without_commas(rest)
        postal = self._after_comma(after) if self._is_street(before) else None
        return (before.split(), postal) if postal else None

    def _read_without_commas(self, text: str) -> tuple[list[str], Postal] | None:
        if not _WORDS.fullmatch(text):
            return None
        line = Line([[_NUMBER_WORD, *text.split()]], self._gazetteer)
        tail.take_zip(line)
        tail.take_state(line)
        words = line.groups[0][1:]
        if not _is_plain_street(words, self._signs):
            return None
        end, *other_ends = street_ends(line, upper(words))
        town = words[end:]
        if other_ends or (town and BARE_UNIT.fullmatch(town[0].upper())):
            return None
        return words[:end], Postal(titled(town), **line.parts)

    def _is_street_before_comma(self, text: str) -> bool:
        """Say whether it is a plain street, which is read alike before every town."""
        words = text.split()
        if not _WORDS.fullmatch(text) or not _is_plain_street(words, self._signs_before_comma):
            return False
        may_be_unit = BARE_UNIT.fullmatch(words[-1].upper())
        return not (may_be_unit and ends_in_bare_unit(Line([], self._gazetteer), upper(words)))

    def _read_after_comma(self, text: str) -> Postal | None:
        """Read a town, and any state and ZIP code. With a town between, those are read alike after every street."""
        if not _WORDS.fullmatch(text):
            return None
        line = Line([[_NUMBER_WORD], *map(str.split, text.split(","))], self._gazetteer)
        for take in (tail.take_zip, tail.take_state):
            take(line)
            line.drop_empty_groups()
        town = line.groups[-1]
        if len(line.groups) != 2 or not self._is_plain_town(upper(town)):
            return None
        return Postal(titled(town), **line.parts)

    def _is_plain_town(self, words: list[str]) -> bool:
        """A short word or a modifier may have strayed from the street: ``12 Main St, NW``."""
        may_have_strayed = len(words) == 1 and (len(words[0]) <= 2 or words[0] in v.POST_MODIFIERS)
        return not may_have_strayed and self._signs.isdisjoint(words) and all(word[0].isalpha() for word in words)


def _is_plain_street(written: list[str], signs: frozenset[str]) -> bool:
    if len(written) < 2:  # the number may be the street's: 42 St
        return False
    text = " ".join(written).upper()
    words = text.split()
    may_be_suffix = len(words[0]) == 1 and words[0].isalpha() and words[0] not in v.DIRECTIONALS
    return not may_be_suffix and signs.isdisjoint(words) and not may_have_shorthand(text)
