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
_GLUED_DIGIT = re.compile(r"\d(?<=[^\d ]\d)")
_JOINED_ROUTE = re.compile(
    r"(I|IH|USH?|SR|ST?H|CR|CTH|FM|HWY|HIGHWAY|RTE?|ROUTE|MM)-?(\d+[A-Z]?(?:/\d+)?)", re.IGNORECASE
)
_ROUTE_NUMBER = re.compile(r"[A-Z]{0,2}-?\d+(?:[-/&.]\d+|-\d/\d)?-?[A-Z]?|[A-Z]|([A-Z])\1", re.ASCII)
ROUTE_LETTERS = 2  # lettered routes run from HWY A to HWY ZZ
FRACTION = re.compile(r"[1-9]/(?:[2348]|10|16)", re.ASCII)
"""As a name may have one: County Road 12 1/2, G 3/10 Road."""
_ORDINAL = re.compile(r"(\d{1,4})(?:ST|ND|RD|TH)", re.ASCII)
_LEADING_ZEROS = re.compile(r"^0+(?=\d)")
_APOSTROPHES = re.compile(r"['`]")
_PUNCTUATION = re.compile(r"[^\w/ ]|_")
_CAPITAL = re.compile(r"(?:^MC|^[OD]'|^|-)(?=.)")
_SMALL_WORDS = frozenset({"OF", "THE", "AND", "IN", "ON", "TO", "AT"})
_STANDARD_WORDS = (
    v.SHORT_TYPES
    | {spelling: word.short for spelling, word in (v.POST_MODIFIERS | v.TITLES | v.DIRECTIONALS).items()}
    | {word: v.ordinal(number) for word, number in v.ORDINALS.items()}
)
_ROUTE_STARTS = frozenset(
    word for word in (*v.TYPES, *v.ROUTE_STARTS) if v.SHORT_TYPES.get(word, word) in v.ROUTE_STARTS
)
_JOINING_WORDS = _ROUTE_STARTS | v.TENS
"""Words that may be standardized together with the next."""
_PART_WORDS = _ROUTE_STARTS.union(
    v.LEADS, v.COMMON_TYPES, v.LEADING_TYPES, (types.split()[0].upper() for types in v.DOUBLE_TYPES)
)
"""Words that may begin a part of a street other than its name."""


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
        name = list(short[:5] if short.pre_mod else short[2:5])
        pre_dir = "" if short.pre_mod else short.pre_dir
        if short.post_mod:
            return pre_dir, " ".join(filter(None, [*name, short.type, short.post_dir, short.post_mod])), "", ""
        first_type, _, last_type = short.type.rpartition(" ")
        return pre_dir, " ".join(filter(None, [*name, first_type])), last_type, short.post_dir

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
    if not _GLUED_DIGIT.search(text):
        return text.split()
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
    if len(words) == 1:
        return _titled(words[0], False)
    return " ".join([_titled(word, at > 0) for at, word in enumerate(words)])


@lru_cache(maxsize=100_000)
def _titled(word: str, inside: bool) -> str:
    upper = word.upper()
    if word != upper and word != word.lower():
        return word
    if (inside and upper in _SMALL_WORDS) or _ORDINAL.fullmatch(upper):
        return word.lower()
    if _ROUTE_NUMBER.fullmatch(upper):
        return upper
    return _capitalized(upper) if upper.isascii() else word.capitalize()


def _capitalized(upper: str) -> str:
    """Keep the capitals of McDonald, O'Neil and Sni-A-Bar."""
    if upper.isalpha() and not upper.startswith("MC"):
        return upper.capitalize()
    capitals = {0} | {found.end() for found in _CAPITAL.finditer(upper)}
    return "".join(letter if at in capitals else letter.lower() for at, letter in enumerate(upper))


class Route(NamedTuple):
    pre_type: v.Word
    number_at: int
    """Where its number or letters stand among the words."""
    end: int
    """The position after the number, and after any fraction."""


def route_at(words: Sequence[str], start: int) -> Route | None:
    """Find a route's pre-type at ``start``, followed by its number or letters."""
    if words[start] not in _ROUTE_STARTS:
        return None
    for at in range(min(start + v.LONGEST_ROUTE, len(words) - 1), start, -1):
        is_number = _ROUTE_NUMBER.fullmatch(words[at])
        if not is_number and len(words[at]) != 2:
            continue
        pre_type = v.ROUTES.get(tuple([v.SHORT_TYPES.get(word, word) for word in words[start:at]]))
        if pre_type and _is_name_and_direction(pre_type, words[at]):
            continue
        if pre_type and (is_number or _are_route_letters(pre_type, words[at:])):
            return Route(pre_type, at, _after_number(words, at))
    return None


def _is_name_and_direction(pre_type: v.Word, word: str) -> bool:
    """Town Road N is the north part of Town Road, though County Road N and Avenue N are lettered."""
    return word in v.DIRECTIONALS and " " in pre_type.long and pre_type.short not in v.LETTERED_ROUTES


def _after_number(words: Sequence[str], at: int) -> int:
    has_fraction = at + 1 < len(words) and FRACTION.fullmatch(words[at + 1])
    return at + 2 if has_fraction else at + 1


def _are_route_letters(pre_type: v.Word, words: Sequence[str]) -> bool:
    """Missouri and Wisconsin have routes such as AB. Before a type, two letters begin a name: Sr Jo Ann Dr."""
    is_lettered = words[0].isalpha() and words[0] not in v.NOT_ROUTE_LETTERS and words[0] not in _SMALL_WORDS
    return is_lettered and pre_type.short in v.LETTERED_ROUTES and v.COMMON_TYPES.isdisjoint(words[1:])


def parse_street(text: str) -> Street:
    """Split a street name into its parts.

    >>> parse_street("e county rd 1560")[1:5]
    ('East', 'County Road', '', '1560')
    """
    return street_readings(tuple(split_words(tidy(text))))[0]


@lru_cache(maxsize=200_000)
def street_readings(written: tuple[str, ...]) -> tuple[Street, ...]:
    """Return the ways to split a street's words, the usual one first. Others need local knowledge."""
    words = list(map(str.upper, written))
    if not words:
        return (Street(),)
    street = _ordinary(words, written) or _route(words) or _named(words, written)
    other = _local_reading(street, words[0])
    return (street, other) if other else (street,)


def _local_reading(street: Street, first_word: str) -> Street | None:
    """Return the division that some counties prefer: South Ridge as a name, or Old and North as modifiers."""
    if street.pre_mod:
        return None
    first, _, rest = street.name.partition(" ")
    if not street.pre_dir or street.pre_type:
        return street._replace(pre_mod=first, name=rest) if rest and first_word == "OLD" else None
    if len(first_word) > 2 and first.upper() in v.LANDFORMS:
        return street._replace(pre_dir="", name=f"{street.pre_dir} {street.name}")
    if rest and first.upper() in v.DIRECTIONALS:
        return street._replace(pre_mod=street.pre_dir, pre_dir=v.DIRECTIONALS[first.upper()].long, name=rest)
    return None


def _ordinary(words: list[str], written: Sequence[str]) -> Street | None:
    """To save time, read at once a name with a common type and perhaps a direction, as `_named` would."""
    start = 1 if words[0] in v.DIRECTIONALS else 0
    name = words[start:-1]
    if not name or words[-1] not in v.COMMON_TYPES or not _PART_WORDS.isdisjoint(name) or "/" in name[0]:
        return None
    pre_dir = v.DIRECTIONALS[words[0]].long if start else ""
    return Street("", pre_dir, "", "", titled(written[start:-1]), v.TYPES[words[-1]].long)


def _route(words: list[str]) -> Street | None:
    """Read ``Old North Highway 63 West Extension`` and its like, from left to right."""
    rest = list(words)
    pre_mod = rest.pop(0).title() if len(rest) > 2 and rest[0] in v.PRE_MODIFIERS else ""
    pre_dir = _take_first(rest, v.DIRECTIONALS) if len(rest) > 2 else ""
    route = route_at(rest, 0)
    if not route or (pre_mod and route.pre_type.short == "LOOP"):  # Business Loop 70 is all name (Missouri §14)
        return None
    name = " ".join(rest[route.number_at : route.end])
    street = Street(pre_mod=pre_mod, pre_dir=pre_dir, pre_type=route.pre_type.long, name=name)
    return _with_route_ending(street, rest[route.end :])


def _with_route_ending(route: Street, rest: list[str]) -> Street | None:
    """Add the type, directional and modifier that follow a route's number. With other words, it is no route."""
    if not rest:
        return route
    type_ = "" if rest[0] in v.POST_MODIFIERS else _take_first(rest, v.TYPES)
    post_dir = _take_first(rest, v.DIRECTIONALS)
    post_mod = _take_first(rest, v.POST_MODIFIERS)
    is_name = type_ and route.pre_type in ("Avenue", "Road") and route.name.isalpha()  # Avenue B Court
    return None if rest or is_name else route._replace(type=type_, post_dir=post_dir, post_mod=post_mod)


def _take_first(words: list[str], known: dict[str, v.Word]) -> str:
    return known[words.pop(0)].long if words and words[0] in known else ""


def _named(words: list[str], written: Sequence[str]) -> Street:
    """Read a name from right to left (Oklahoma §2.06). Each step leaves at least one word for the name."""
    rest = list(words)
    post_mod = _take_post_modifier(rest, written)
    post_dir = _take_post_directional(rest)
    type_ = _take_type(rest)
    end = len(rest)
    pre_mod = "" if type_ else _take_pre_modifier(rest)
    pre_dir = _take_pre_directional(rest)
    pre_type, separator = ("", "") if type_ else _take_pre_type(rest)
    is_quadrant = len(rest) == 1 and len(rest[0]) == 2 and rest[0] in v.DIRECTIONALS  # NW St keeps its capitals
    name = rest[0] if is_quadrant else titled(written[end - len(rest) : end])
    return Street(pre_mod, pre_dir, pre_type, separator, name, type_, post_dir, post_mod)


def _take_post_modifier(words: list[str], written: Sequence[str]) -> str:
    if len(words) > 2 and words[-1] in v.POST_MODIFIERS and _ends_street(words, len(words) - 1):
        return v.POST_MODIFIERS[words.pop()].long
    if second := _second_name(words):
        del words[second:]
        return titled(written[second:])
    return ""


def _take_post_directional(words: list[str]) -> str:
    if words[-1] not in v.DIRECTIONALS or len(words) == 1 or (len(words) == 2 and words[0] in v.DIRECTIONALS):
        return ""
    if split := v.SPLIT_DIRECTIONALS.get((words[-2], words[-1])):
        del words[-2:]
        return split.long
    return v.DIRECTIONALS[words.pop()].long


def _take_type(words: list[str]) -> str:
    if len(words) == 1 or _separator_width(words) or _is_bare_name(words):
        return ""
    type_ = v.TYPES.get(words[-1]) or _rare_type(words)
    if not type_:
        return ""
    words.pop()
    return f"{_take_first_of_two_types(words, type_.long)} {type_.long}".strip()


def _rare_type(words: list[str]) -> v.Word | None:
    """Tansy Chase, but not West End or Camino Woods."""
    has_name = not v.LEADS.issuperset(words[:-1]) and words[0] not in v.LEADING_TYPES
    return v.RARE_TYPES.get(words[-1]) if has_name else None


def _take_first_of_two_types(words: list[str], second: str) -> str:
    """29th Street Court (Missouri §14, note 2), Tansy Frontage Road"""
    if len(words) < 2:
        return ""
    if v.SHORT_TYPES.get(words[-1]) in v.TYPES_BEFORE_TYPES and _ORDINAL.fullmatch(words[-2]):
        return v.TYPES[words.pop()].long
    if f"{words[-1].title()} {second}" in v.DOUBLE_TYPES and not v.LEADS.issuperset(words[:-1]):
        return words.pop().title()
    return ""


def _take_pre_modifier(words: list[str]) -> str:
    if len(words) > 2 and words[0] in v.PRE_MODIFIERS and words[1] in v.DIRECTIONALS:
        return words.pop(0).title()
    return ""


def _take_pre_directional(words: list[str]) -> str:
    if len(words) == 2 and words[0] == "E" and FRACTION.fullmatch(words[1]):
        return ""  # E 1/2 Road lies between E Road and F Road
    if len(words) > 2 and (split := v.SPLIT_DIRECTIONALS.get((words[0], words[1]))):
        del words[:2]
        return split.long
    return _take_first(words, v.DIRECTIONALS) if len(words) > 1 else ""


def _take_pre_type(words: list[str]) -> tuple[str, str]:
    """Take a leading type and its separator: Camino Real, Avenue of the Columns."""
    width = _separator_width(words)
    if len(words) == 1 or not (width or words[0] in v.LEADING_TYPES):
        return "", ""
    pre_type = v.LEADING_TYPES.get(words[0]) or v.TYPES[words[0]].long
    separator = " ".join(words[1 : 1 + width]).lower()
    del words[: 1 + width]
    return pre_type, separator


def _ends_street(words: list[str], end: int) -> bool:
    last = words[end - 1]
    return last in v.COMMON_TYPES or (last in v.DIRECTIONALS and end > 2)


def _second_name(words: list[str]) -> int:
    """Find where a route follows a complete name: Lake Road Fire Road 8 (Missouri §3.3.14)."""
    if len(words) > 4 and words[-1].isdigit() and words[-2] in v.COMMON_TYPES and words[-4] in v.COMMON_TYPES:
        return len(words) - 3
    return 0


def _is_bare_name(words: list[str]) -> bool:
    """In ``N Park`` and ``W Lake`` the second word is the name; in ``E St`` and ``North Park`` it is the type."""
    return len(words) == 2 and len(words[0]) <= 2 and words[0] in v.DIRECTIONALS and words[1] not in v.COMMON_TYPES


def _separator_width(words: list[str]) -> int:
    """Return how many words separate a leading type from its name, as ``of the`` does."""
    if words[0] in v.SEPARATED_TYPES or words[0] in v.LEADING_TYPES:
        for width in (2, 1):
            if 1 + width < len(words) and tuple(words[1 : 1 + width]) in v.SEPARATORS:
                has_own_type = words[-1] in v.COMMON_TYPES and len(words) > width + 2
                return 0 if has_own_type else width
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
    return standardized(plain_words(text))


def standardized(words: list[str]) -> list[str]:
    """Do as `standard_words` does to `plain_words`."""
    if "".join(words).isalpha() and _stand_alone(words):
        return list(map(_STANDARD_WORDS.get, words, words))
    words = _with_plain_numbers(words)
    result = []
    at = 0
    while at < len(words):
        word = words[at]
        if route := route_at(words, at):
            result += route.pre_type.short.split()
            at = route.number_at
            continue
        if word in v.TENS and at + 1 < len(words) and word + words[at + 1] in v.ORDINALS:
            at += 1
            word += words[at]
        result.append(_STANDARD_WORDS.get(word, word))
        at += 1
    return result


def _stand_alone(words: list[str]) -> bool:
    """Say whether no word of letters is standardized together with the next. A route ends in a short one."""
    if _JOINING_WORDS.isdisjoint(words[:-1]):
        return True
    if not v.TENS.isdisjoint(words):
        return False
    while len(words) > 1 and len(words[-1]) > ROUTE_LETTERS:
        words = words[:-1]
    return _ROUTE_STARTS.isdisjoint(words[:-1])


def _with_plain_numbers(spelled: list[str]) -> list[str]:
    """Write 09TH as 9TH, and 44TH HALF as 44TH 1/2."""
    words = list(spelled)
    for at, word in enumerate(words):
        if word[0] == "0" and _ORDINAL.fullmatch(word):
            words[at] = _LEADING_ZEROS.sub("", word)
        elif word == "HALF" and at and words[at - 1][0].isdigit():
            words[at] = "1/2"
    return words


@lru_cache(maxsize=400_000)
def standard_key(text: str) -> str:
    """Return a key that is equal for two spellings of one name, and for nothing else.

    >>> standard_key("North First Street") == standard_key("N. 1ST ST")
    True
    >>> standard_key("MC DONALD RD") == standard_key("McDonald Road"), standard_key("1ST ST") == standard_key("21ST ST")
    (True, False)
    """
    words = standard_words(text)
    key = "".join(words)
    if key.isalpha() and words[0] not in v.DIRECTIONALS and words[-1] not in v.DIRECTIONALS:
        return key
    key = ""
    for at, word in enumerate(words):
        # A leading or trailing directional and a gap between digits keep their space: E LM ST is not ELM ST.
        apart = (at == 1 and words[0] in v.DIRECTIONALS) or (at == len(words) - 1 and word in v.DIRECTIONALS)
        key += " " + word if at and (apart or (key[-1].isdigit() and word[0].isdigit())) else word
    return key
