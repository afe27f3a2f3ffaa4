"""One address while it is being read: the words still to be accounted for, and the parts found so far."""

import re
from collections.abc import Sequence
from typing import Any

from parsing.addresses.address import Gazetteer
from parsing.addresses.street import split_words
from parsing.text import tidy

Parts = dict[str, Any]
"""Some of an `Address`'s fields, by name."""

CONNECTORS = frozenset({"&", "@", "/", "AND", "AT"})

# A slash between digits is a fraction, unless it parts two streets: SR9/5TH.
_SIGNS = re.compile(r"[#&@]|(?<!\d)/|/(?!\d)|(?<=[A-Za-z]{2}\d)/(?=\d+[A-Za-z]{2})")
_UNIT_SLASH = re.compile(r"((?:#|\b(?:APT|UNIT|STE|SUITE)\b)\s*\w+) / (\w+)", re.IGNORECASE)


class Line:
    """A step takes words out of ``groups``, and puts what they mean into ``parts``."""

    __slots__ = ("gazetteer", "groups", "parts")

    def __init__(self, groups: list[list[str]], gazetteer: Gazetteer | None) -> None:
        self.groups = groups
        self.gazetteer = gazetteer
        self.parts: Parts = {}

    def add(self, part: str, text: str) -> None:
        """Set a part, after whatever it already holds."""
        self.parts[part] = f"{self.parts[part]} {text}" if self.parts.get(part) else text

    def drop_empty_groups(self) -> None:
        self.groups = list(filter(None, self.groups))

    def is_street(self, words: Sequence[str]) -> bool:
        """Say whether the county has this street. Without a gazetteer it has none."""
        return self.gazetteer is not None and self.gazetteer.has_street(" ".join(words).upper())

    def is_name(self, words: Sequence[str]) -> bool:
        return self.gazetteer is not None and self.gazetteer.has_name(" ".join(words).upper())

    def is_community(self, words: Sequence[str]) -> bool:
        return self.gazetteer is not None and self.gazetteer.has_community(" ".join(words).upper())


def split_groups(text: str) -> list[list[str]]:
    """Split text into words, in groups parted by commas. A sign is a word of its own.

    >>> split_groups("12 Oak St. #4; Ada")
    [['12', 'Oak', 'St', '#', '4'], ['Ada']]
    """
    text = tidy(text.replace("\n", ",").replace(";", ","))
    if "#" in text or "&" in text or "@" in text or "/" in text:
        spaced = _SIGNS.sub(r" \g<0> ", text).replace("  ", " ")
        text = _UNIT_SLASH.sub(r"\1/\2", spaced)
    return list(filter(None, map(split_words, text.split(","))))


def upper(words: Sequence[str]) -> list[str]:
    return list(map(str.upper, words))
