"""The USPS and NENA word tables, turned into look-ups from any spelling."""

from typing import NamedTuple

from resources import table


class Word(NamedTuple):
    """A word spelled out, as NENA wants it, and abbreviated, as the MSAG has it."""

    long: str
    short: str


def _by_spelling(entries: dict[str, str]) -> dict[str, Word]:
    words: dict[str, Word] = {}
    for long, spellings in entries.items():
        word = Word(long, spellings.split()[0])
        words[long.upper()] = word
        for spelling in spellings.split():
            words.setdefault(spelling, word)
    return words


def _ordinals() -> dict[str, int]:
    ordinals = {word: number for number, word in enumerate(_WORDS["ordinals"], 1)}
    for ten, word in enumerate(_WORDS["tens"], 2):
        ordinals[word[:-1] + "IETH"] = ten * 10
        ordinals |= {word + unit: ten * 10 + number for number, unit in enumerate(_WORDS["ordinals"][:9], 1)}
    return ordinals


def _states_by_zip() -> dict[str, str]:
    states: dict[str, str] = {}
    for state, runs in _USPS["zip_prefixes"].items():
        for run in runs.split():
            states |= {f"{prefix:03}": state for prefix in range(int(run[:3]), int(run[-3:]) + 1)}
    return states


_USPS = table("usps")
_WORDS = table("words")

DIRECTIONALS = _by_spelling(_USPS["directionals"])
CLIPPED_DIRECTIONALS: dict[str, str] = _WORDS["clipped_directionals"]
NOT_DIRECTIONS = frozenset(_WORDS["not_directions"])
SPLIT_DIRECTIONALS = {(one, other): DIRECTIONALS[one + other] for one in "NS" for other in "EW"}
TYPES = _by_spelling(_USPS["types"] | _WORDS["extra_types"])
COMMON_TYPES = frozenset(spelling for spelling, word in TYPES.items() if word.short in _WORDS["common_types"])
SEPARATED_TYPES = frozenset(spelling for spelling, word in TYPES.items() if word.short in _WORDS["separated_types"])
LEADING_TYPES = {word.upper(): word for word in _WORDS["leading_types"]}
RARE_TYPES = {word.upper(): Word(word, word.upper()) for word in _WORDS["rare_types"]}
DOUBLE_TYPES = frozenset(_WORDS["double_types"])
TYPES_BEFORE_TYPES = frozenset(_WORDS["types_before_types"])
SEPARATORS = frozenset(tuple(words.upper().split()) for words in _WORDS["separators"])
NUMBERED_UNITS = _by_spelling(_USPS["numbered_units"])
UNNUMBERED_UNITS = _by_spelling(_USPS["unnumbered_units"])
UNITS = NUMBERED_UNITS | UNNUMBERED_UNITS
PRE_MODIFIERS = frozenset(_WORDS["pre_modifiers"])
LEADS = PRE_MODIFIERS.union(DIRECTIONALS)
"""Words that may stand before a name."""
POST_MODIFIERS = _by_spelling(_WORDS["post_modifiers"])
TITLES = _by_spelling(_WORDS["titles"])
HONORIFICS = _by_spelling(_WORDS["honorifics"])
INITIALISMS: dict[str, str] = _WORDS["initialisms"]
GOVERNMENTS = _by_spelling(_WORDS["governments"])
NAME_ENDINGS = tuple(_WORDS["name_endings"])
TOWN_ENDINGS = tuple(_WORDS["town_endings"])
CORNER_WORDS = frozenset(_WORDS["corner_words"])
SIDE_ROAD_WORDS = frozenset(_WORDS["side_road_words"])
BLOCK_WORDS = frozenset(_WORDS["block_words"])
TRAVEL_WORDS = {spelling: word.short[0] for spelling, word in POST_MODIFIERS.items() if word.long.endswith("bound")}
"""Directions of travel, each with its directional."""
LANDFORMS = frozenset(_WORDS["landforms"])
MILEPOSTS = [words.split() for words in _WORDS["mileposts"]]
COUNTY_WORDS = frozenset(_WORDS["county_words"])
RELATIVE_WORDS = frozenset(_WORDS["relative_words"])
NUMBERED_THINGS = frozenset(_WORDS["numbered_things"])
NUMBERED_PLACES = frozenset(_WORDS["numbered_places"])
COUNTRIES = [words.split() for words in _WORDS["countries"]]
ORDINALS = _ordinals()
TENS = frozenset(_WORDS["tens"])
STATE_CODES = frozenset(_USPS["states"])
ZERO_ZIP_STATES = frozenset(_WORDS["zero_zip_states"])
STATE_NAMES = {tuple(name.upper().split()): code for code, name in _USPS["states"].items()}
STATES_BY_ZIP = _states_by_zip()
"""States, by the first three digits of their ZIP codes."""
SHORT_TYPES = {spelling: word.short for spelling, word in TYPES.items()}

ROUTES = {
    tuple(SHORT_TYPES.get(word, word) for word in spelling.upper().split()): Word(long, spellings[0])
    for long, spellings in _WORDS["routes"].items()
    for spelling in (long, *spellings)
}
"""Route pre-types, by their words with any street type abbreviated."""
ROUTE_STARTS = frozenset(words[0] for words in ROUTES)
LONGEST_ROUTE = max(map(len, ROUTES))
ROUTE_SYSTEMS = {pre_type: system for system, pre_types in _WORDS["route_systems"].items() for pre_type in pre_types}
ROUTE_NICKNAMES = {
    tuple(SHORT_TYPES.get(word, word) for word in nickname.split()): pre_type
    for pre_type, nicknames in _WORDS["route_nicknames"].items()
    for nickname in nicknames
}
DIVIDED_ROUTES = frozenset(_WORDS["divided_routes"])
NATIONAL_ROUTES = frozenset(_WORDS["national_routes"])
LETTERED_ROUTES = frozenset(_WORDS["lettered_routes"])
NOT_ROUTE_LETTERS = frozenset(_WORDS["not_route_letters"]).union(DIRECTIONALS, TYPES, POST_MODIFIERS, UNITS, TITLES)
ROUTE_ENDS = frozenset(words[-1] for words in ROUTES)


def ordinal(number: int) -> str:
    """Write an ordinal with digits.

    >>> ordinal(1), ordinal(12), ordinal(23)
    ('1ST', '12TH', '23RD')
    """
    if number % 100 in (11, 12, 13):
        return f"{number}TH"
    return str(number) + {1: "ST", 2: "ND", 3: "RD"}.get(number % 10, "TH")
