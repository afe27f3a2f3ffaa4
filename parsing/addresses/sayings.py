"""Callers' ways of saying a place that is not a house: ``the corner of Oak and Elm``, ``100 block of Oak St``."""

from parsing.addresses import vocabulary as v
from parsing.addresses.address import BLOCK_OF
from parsing.addresses.line import CONNECTORS, Line, upper

_BEFORE_CORNER = frozenset({"AT", "ON", "THE", *v.DIRECTIONALS})
_BEFORE_BLOCK = frozenset({"AT", "IN", "ON", "THE"})


def take_corner(line: Line) -> None:
    """Set aside the words that announce two streets. Which of the corners is meant does not move the junction."""
    words = upper(line.groups[0])
    at = _first_not_among(words, _BEFORE_CORNER)
    joint = next((at for at, word in enumerate(words[:-1]) if at and word in CONNECTORS), 0)
    if words[at] not in v.CORNER_WORDS or joint < at + 2:
        return
    has_of = words[at + 1] == "OF"
    end = at + 1 + has_of
    if end < joint and (has_of or _stands_before_name(line, words[:joint], end)):
        line.add("extra", " ".join(line.groups[0][:end]))
        del line.groups[0][:end]


def _stands_before_name(line: Line, words: list[str], end: int) -> bool:
    """Corner Oak, but not Corner Store Rd."""
    return line.is_name(words[end:]) and not line.is_name(words)


def take_block(line: Line) -> None:
    """Leave the block's number and its street. In ``100 Block Rd`` and ``120 Block House Rd``, Block is a name."""
    group = line.groups[0]
    words = upper(group)
    at = _first_not_among(words, _BEFORE_BLOCK)
    if len(words) < at + 3 or not words[at][-1].isdigit() or words[at + 1] not in v.BLOCK_WORDS:
        return
    has_of = words[at + 2] == "OF" and len(words) > at + 3
    if has_of or (words[at].endswith("00") and not _begins_name(line, words[at + 1 :])):
        line.groups[0] = [group[at], *group[at + 2 + has_of :]]
        line.add("extra", BLOCK_OF)


def _begins_name(line: Line, words: list[str]) -> bool:
    is_known = any(line.is_street(words[:end]) for end in range(2, len(words) + 1))
    return is_known or (words[1] in v.COMMON_TYPES and v.COMMON_TYPES.isdisjoint(words[2:]) and words[-1].isalpha())


def _first_not_among(words: list[str], leading: frozenset[str]) -> int:
    return next((at for at, word in enumerate(words) if word not in leading), 0)
