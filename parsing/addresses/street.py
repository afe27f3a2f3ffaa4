"""Street names: their NENA parts, their legacy form, and the form in which spellings agree."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from parsing.addresses import vocabulary as v
from parsing.text import tidy

_ABBREVIATION_STOP = re.compile(r"(?<!\d)\.|\.(?!\d)")
_DOTTED_INITIALS = re.compile(r"\b([NSU])\.([EWS])\b\.?", re.IGNORECASE)
_JOINED_ROUTE = re.compile(r"(I|IH|US|SR|SH|CR|FM|HWY|RTE?)-?(\d+[A-Z]?(?:/\d+)?)", re.IGNORECASE)
_ROUTE_NUMBER = re.compile(r"[A-Z]{0,2}-?\d+(?:[-/&.]\d+)?-?[A-Z]?|[A-Z]|([A-Z])\1", re.ASCII)
_ORDINAL = re.compile(r"(\d{1,4})(?:ST|ND|RD|TH)", re.ASCII)
_APOSTROPHES = re.compile(r"['`]")
_PUNCTUATION = re.compile(r"[^\w/ ]|_")
_CAPITAL = re.compile(r"(?:^MC|^[OD]'|^|-)(?=.)")
_SMALL_WORDS = frozenset({"OF", "THE", "AND", "IN", "ON", "TO", "AT"})
_STANDARD_WORDS = (
    v.SHORT_TYPES
    | {spelling: word.short for spelling, word in (v.POST_MODIFIERS | v.TITLES | v.DIRECTIONALS).items()}
    | {word: v.ordinal(number) for word, number in v.ORDINALS.items()}
)


class Street(NamedTuple):
    """A street name in the eight parts of NENA's CLDXF, with types and directionals spelled out."""

    pre_mod: str = ""
    pre_dir: str = ""
    pre_type: str = ""
    separator: str = ""
    name: str = ""
    type: str = ""
    post_dir: str = ""
    post_mod: str = ""

    def spelled(self) -> "Street":
        """Return the street with a leading St, Mt or Ft spelled out too (Missouri §14, note 4)."""
        first, _, rest = self.name.partition(" ")
        title = v.TITLES.get(first.upper()) if rest else None
        return self._replace(name=f"{title.long} {rest}") if title else self

    def respelled(self) -> "Street":
        """Return parts that a file divided itself, in title case with types and directionals spelled out."""
        route = v.ROUTES.get(tuple(_shorten(self.pre_type, v.TYPES).split()))
        return Street(
            titled(self.pre_mod.split()),
            _lengthen(self.pre_dir, v.DIRECTIONALS),
            route.long if route else titled(self.pre_type.split()),
            self.separator.lower(),
            titled(self.name.split()),
            _lengthen(self.type, v.TYPES),
            _lengthen(self.post_dir, v.DIRECTIONALS),
            _lengthen(self.post_mod, v.POST_MODIFIERS),
        )

    def abbreviated(self) -> "Street":
        """Return the parts in upper case, abbreviated by Publication 28. The name itself is never shortened."""
        return Street(
            self.pre_mod.upper(),
            _shorten(self.pre_dir, v.DIRECTIONALS),
            _short_pre_type(self.pre_type),
            self.separator.upper(),
            self.name.upper(),
            _shorten(self.type, v.TYPES),
            _shorten(self.post_dir, v.DIRECTIONALS),
            _shorten(_shorten(self.post_mod, v.POST_MODIFIERS), v.TYPES),
        )

    def legacy(self) -> tuple[str, str, str, str]:
        """Return the MSAG's four parts. What they have no place for joins the name, so the order holds.

        >>> parse_street("Old North Highway 63").legacy(), parse_street("E Main Street").legacy()
        (('', 'OLD N HWY 63', '', ''), ('E', 'MAIN', 'ST', ''))
        """
        short = self.abbreviated()
        start = 0 if short.pre_mod else 2
        end = 8 if short.post_mod else 5
        name, type_, post_dir = list(short[start:end]), *(("", "") if short.post_mod else short[5:7])
        if " " in type_:
            first, type_ = type_.rsplit(" ", 1)
            name.append(first)
        return "" if short.pre_mod else short.pre_dir, " ".join(filter(None, name)), type_, post_dir

    def __str__(self) -> str:
        return " ".join(filter(None, self))


def _shorten(text: str, words: dict[str, v.Word]) -> str:
    return text and " ".join([words[word].short if word in words else word for word in text.upper().split()])


def _lengthen(text: str, words: dict[str, v.Word]) -> str:
    return " ".join(words[word].long if word in words else titled([word]) for word in text.upper().split())


@lru_cache(maxsize=1000)
def _short_pre_type(text: str) -> str:
    if text.upper() in v.LEADING_TYPES:
        return text.upper()
    short = _shorten(text, v.TYPES)
    route = v.ROUTES.get(tuple(short.split()))
    return route.short if route and text.upper() == route.long.upper() else short


def split_words(text: str) -> list[str]:
    """Split text into words, dropping abbreviations' full stops and parting ``I-70``."""
    if "." in text:
        text = _ABBREVIATION_STOP.sub(" ", _DOTTED_INITIALS.sub(r"\1\2 ", text))
    words: list[str] = []
    for word in text.split():
        route = None if word.isalpha() or word.isdigit() else _JOINED_ROUTE.fullmatch(word)
        words += route.groups() if route else (word,)
    return words


def titled(words: Sequence[str]) -> str:
    """Write words in title case, keeping any that the user wrote in mixed case.

    >>> titled(["MCDONALD", "92ND", "D'Mons", "LAKE", "OF", "sni-a-bar"])
    "McDonald 92nd D'Mons Lake of Sni-A-Bar"
    """
    return " ".join([_titled(word, bool(at)) for at, word in enumerate(words)])


@lru_cache(maxsize=100_000)
def _titled(word: str, inside: bool) -> str:
    upper = word.upper()
    if word != upper and word != word.lower():
        return word
    if inside and upper in _SMALL_WORDS:
        return word.lower()
    if _ORDINAL.fullmatch(upper):
        return word.lower()
    if _ROUTE_NUMBER.fullmatch(upper) or not upper.isascii():
        return upper if upper.isascii() else word.capitalize()
    if upper.isalpha() and not upper.startswith("MC"):
        return word.capitalize()
    capitals = {0} | {found.end() for found in _CAPITAL.finditer(upper)}
    return "".join(letter if at in capitals else letter.lower() for at, letter in enumerate(upper))


def route_at(words: Sequence[str], start: int) -> tuple[v.Word, int] | None:
    """Find a route's pre-type at ``start``, followed by its number or letter; return it and where that stands."""
    if v.SHORT_TYPES.get(words[start], words[start]) not in v.ROUTE_STARTS:
        return None
    for end in range(min(start + 4, len(words) - 1), start, -1):
        route = v.ROUTES.get(tuple(v.SHORT_TYPES.get(word, word) for word in words[start:end]))
        if route and _ROUTE_NUMBER.fullmatch(words[end]):
            return route, end
    return None


def parse_street(text: str) -> Street:
    """Split a street name into its parts.

    >>> parse_street("e county rd 1560")[1:5]
    ('East', 'County Road', '', '1560')
    """
    return street_readings(tuple(split_words(tidy(text))))[0]


@lru_cache(maxsize=200_000)
def street_readings(written: tuple[str, ...]) -> tuple[Street, ...]:
    """Return the ways to split a street's words, the usual one first. Others need local knowledge."""
    words = [word.upper() for word in written]
    if not words:
        return (Street(),)
    street = _route(words, written) or _named(words, written)
    readings = [street]
    first, _, rest = street.name.partition(" ")
    if street.pre_dir and not street.pre_mod and not street.pre_type:
        if len(words[0]) > 2 and first.upper() in v.LANDFORMS:
            readings.append(street._replace(pre_dir="", name=f"{street.pre_dir} {street.name}"))
        elif rest and (second := v.DIRECTIONALS.get(first.upper())):
            readings.append(street._replace(pre_mod=street.pre_dir, pre_dir=second.long, name=rest))
    elif rest and words[0] == "OLD" and not street.pre_mod:
        readings.append(street._replace(pre_mod=first, name=rest))
    return tuple(readings)


def _route(words: list[str], written: Sequence[str]) -> Street | None:
    """Read ``Old North Highway 63 West Extension`` and its like."""
    at, pre_mod, pre_dir = 0, "", ""
    if words[0] in v.PRE_MODIFIERS and len(words) > 2:
        pre_mod, at = words[0].title(), 1
    if words[at] in v.DIRECTIONALS and len(words) - at > 2:
        pre_dir, at = v.DIRECTIONALS[words[at]].long, at + 1
    found = route_at(words, at)
    if not found or (pre_mod and found[0].short == "LOOP"):  # Business Loop 70 is all name (Missouri §14)
        return None
    route, number = found
    rest, type_, post_dir, post_mod = words[number + 1 :], "", "", ""
    if rest and rest[0] in v.TYPES and rest[0] not in v.POST_MODIFIERS:
        type_ = v.TYPES[rest.pop(0)].long
    if rest and rest[0] in v.DIRECTIONALS:
        post_dir = v.DIRECTIONALS[rest.pop(0)].long
    if rest and rest[0] in v.POST_MODIFIERS:
        post_mod = v.POST_MODIFIERS[rest.pop(0)].long
    if rest or (type_ and route.short in ("AVE", "RD") and words[number].isalpha()):
        return None
    return Street(pre_mod, pre_dir, route.long, "", words[number], type_, post_dir, post_mod)


def _named(words: list[str], written: Sequence[str]) -> Street:
    """Read a name from right to left (Oklahoma §2.06). Each step leaves at least one word for the name."""
    start, end = 0, len(words)
    pre_mod = pre_dir = pre_type = separator = type_ = post_dir = post_mod = ""

    if end > 2 and words[-1] in v.POST_MODIFIERS and _ends_street(words, end - 1):
        end -= 1
        post_mod = v.POST_MODIFIERS[words[end]].long
    elif second := _second_name(words):
        end, post_mod = second, titled(written[second:])

    width, direction = _directional(words[max(end - 2, 0) : end], last=True)
    if direction and end > width and not (end == 2 and words[0] in v.DIRECTIONALS):
        end, post_dir = end - width, direction

    if end > 1 and words[end - 1] in v.TYPES and not _separator(words, 0, end) and not _is_bare_name(words, end):
        end -= 1
        type_ = v.TYPES[words[end]].long
        if end > 1 and v.SHORT_TYPES.get(words[end - 1]) == "ST" and _ORDINAL.fullmatch(words[end - 2]):
            end, type_ = end - 1, f"Street {type_}"  # 29th Street Court (Missouri §14, note 2)

    if end > 2 and words[0] in v.PRE_MODIFIERS and words[1] in v.DIRECTIONALS and not type_:
        start, pre_mod = 1, words[0].title()
    width, direction = _directional(words[start : min(start + 2, end - 1)], last=False)
    if direction:
        start, pre_dir = start + width, direction

    if not type_ and end - start > 1 and (words[start] in v.LEADING_TYPES or _separator(words, start, end)):
        width = _separator(words, start, end)
        pre_type = v.LEADING_TYPES.get(words[start]) or v.TYPES[words[start]].long
        separator = " ".join(words[start + 1 : start + 1 + width]).lower()
        start += 1 + width

    name = titled(written[start:end])
    if end - start == 1 and len(words[start]) == 2 and words[start] in v.DIRECTIONALS:
        name = words[start]
    return Street(pre_mod, pre_dir, pre_type, separator, name, type_, post_dir, post_mod)


def _ends_street(words: list[str], end: int) -> bool:
    last = words[end - 1]
    return last in v.COMMON_TYPES or (last in v.DIRECTIONALS and end > 2)


def _second_name(words: list[str]) -> int:
    """Find where a route follows a complete name: Lake Road Fire Road 8 (Missouri §3.3.14)."""
    if len(words) > 4 and words[-1].isdigit() and words[-2] in v.COMMON_TYPES and words[-4] in v.COMMON_TYPES:
        return len(words) - 3
    return 0


def _is_bare_name(words: list[str], end: int) -> bool:
    """In ``N Park`` and ``W Lake`` the second word is the name; in ``E St`` and ``North Park`` it is the type."""
    return end == 2 and len(words[0]) <= 2 and words[0] in v.DIRECTIONALS and words[1] not in v.COMMON_TYPES


def _directional(pair: list[str], last: bool) -> tuple[int, str]:
    """Find a directional in two words, which may be split as ``N W``; return its width and name."""
    if len(pair) == 2 and pair[0] in ("N", "S") and pair[1] in ("E", "W"):
        return 2, v.DIRECTIONALS[pair[0] + pair[1]].long
    word = v.DIRECTIONALS.get(pair[-1 if last else 0]) if pair else None
    return (1, word.long) if word else (0, "")


def _separator(words: list[str], start: int, end: int) -> int:
    """Return how many words separate a leading type from its name, as ``of the`` does."""
    if words[start] in v.SEPARATED_TYPES or words[start] in v.LEADING_TYPES:
        for width in (2, 1):
            if start + 1 + width < end and tuple(words[start + 1 : start + 1 + width]) in v.SEPARATORS:
                return 0 if words[end - 1] in v.COMMON_TYPES and end - start > width + 2 else width
    return 0


def plain_words(text: str) -> list[str]:
    """Split a name into upper-case words without punctuation or accents."""
    text = text.upper()
    if text.isascii() and text.replace(" ", "").isalpha():
        return text.split()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = " ".join(split_words(text.replace("&", " AND ")))
    return _PUNCTUATION.sub(" ", _APOSTROPHES.sub("", text)).split()


def standard_words(text: str) -> list[str]:
    """Return a name's words with every abbreviation, ordinal and route written one way."""
    words, result, at = plain_words(text), [], 0
    while at < len(words):
        word = words[at]
        if found := route_at(words, at):
            result += found[0].short.split()
            at = found[1]
            continue
        if word in v.TENS and at + 1 < len(words) and word + words[at + 1] in v.ORDINALS:
            at += 1
            word += words[at]
        result.append(_STANDARD_WORDS.get(word, word))
        at += 1
    return result


@lru_cache(maxsize=400_000)
def standard_key(text: str) -> str:
    """Return a key that is equal for two spellings of one name, and for nothing else.

    >>> standard_key("North First Street") == standard_key("N. 1ST ST")
    True
    >>> standard_key("MC DONALD RD") == standard_key("McDonald Road"), standard_key("1ST ST") == standard_key("21ST ST")
    (True, False)
    """
    words = standard_words(text)
    key = ""
    for at, word in enumerate(words):
        # A leading or trailing directional and a gap between digits keep their space: E LM ST is not ELM ST.
        apart = (at == 1 and words[0] in v.DIRECTIONALS) or (at == len(words) - 1 and word in v.DIRECTIONALS)
        key += " " + word if at and (apart or (key[-1].isdigit() and word[0].isdigit())) else word
    return key
