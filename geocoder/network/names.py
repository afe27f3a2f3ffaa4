"""Which of a county's streets a written name could mean, and how it differs from each."""

import re
from collections.abc import Container, Iterable
from enum import StrEnum, auto
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from parsing.addresses import vocabulary as v
from parsing.addresses.street import ROUTE_LETTERS, plain_words, standard_key, standardized


class Difference(StrEnum):
    """A way in which a written name differs from a street's. What is missing or extra is so in the written name."""

    EXACT = auto()
    PUNCTUATION = auto()
    TYPE_SPELLED_OUT = auto()
    DIRECTIONAL_SPELLED_OUT = auto()
    ORDINAL = auto()
    ABBREVIATION = auto()
    ALIAS = auto()
    DIRECTIONAL_MOVED = auto()
    TYPE_MISSING = auto()
    DIRECTIONAL_MISSING = auto()
    TYPO = auto()
    TYPE_EXTRA = auto()
    TYPE_WRONG = auto()
    DIRECTIONAL_EXTRA = auto()
    DIRECTIONAL_WRONG = auto()


# How far each kind of difference is from the same name. Kinds at 0 are other ways to write that very name.
COSTS = {
    Difference.EXACT: 0.0,
    Difference.PUNCTUATION: 0.0,
    Difference.TYPE_SPELLED_OUT: 0.0,
    Difference.DIRECTIONAL_SPELLED_OUT: 0.0,
    Difference.ORDINAL: 0.0,
    Difference.ABBREVIATION: 0.0,
    Difference.ALIAS: 0.0,
    Difference.DIRECTIONAL_MOVED: 0.5,
    Difference.TYPE_MISSING: 1.0,
    Difference.DIRECTIONAL_MISSING: 1.0,
    Difference.TYPO: 1.0,
    Difference.TYPE_EXTRA: 1.5,
    Difference.TYPE_WRONG: 1.5,
    Difference.DIRECTIONAL_EXTRA: 1.5,
    Difference.DIRECTIONAL_WRONG: 2.0,
}
ONE_TYPO_LENGTH = 3  # letters a name needs before a slip leaves enough of it to be recognized
TWO_TYPO_LENGTH = 9  # letters a name needs before two slips are likelier than a different street
_FEW_SPELLINGS = 12  # up to so many are compared sooner one by one than all at once

_ORDINAL_ENDING = re.compile(r"(?<=\d)(ST|ND|RD|TH)$")  # carriers write 10TH ST as 10 ST
_OPPOSITES = (("NORTH", "SOUTH"), ("EAST", "WEST"), ("UPPER", "LOWER"), ("INNER", "OUTER"))
_HAS_OPPOSITE = re.compile("|".join(chain.from_iterable(_OPPOSITES)))
_SHORT_DIRECTIONALS = frozenset(word.short for word in v.DIRECTIONALS.values())


class Likeness(NamedTuple):
    """A street, and the ways in which a written name differs from it."""

    street: str
    differences: tuple[Difference, ...]

    @property
    def cost(self) -> float:
        return _cost(self.differences)


@cache
def _cost(differences: tuple[Difference, ...]) -> float:
    return sum(COSTS[difference] for difference in differences)


class NameForm(NamedTuple):
    """A name, taken apart for comparison."""

    pre_dir: str
    type: str
    post_dir: str
    core: str
    """The name proper, standardized and without spaces."""
    letters: str
    """The name proper as it is spelled, where typos are looked for."""
    whole: str
    """The whole name as it is spelled, since a typo can hide its type or its direction."""
    labels: frozenset[str]
    """Numbers and route letters: they tell streets apart, so they are never typos."""

    @property
    def numbers(self) -> set[str]:
        return {label for label in self.labels if not label.isalpha()}


_Nearest = dict[str, tuple[Difference, ...]]
"""For each street, the least by which it has been found to differ."""


class _Halves(NamedTuple):
    """The spellings of one length. One slip leaves the start or the end whole, so they are filed under both."""

    half: int
    by_start: dict[str, list[str]]
    by_end: dict[str, list[str]]


class _Spellings:
    """Streets by one way of spelling them, searchable by what was typed with a slip or two."""

    def __init__(self, spelled: Iterable[tuple[str, str]]) -> None:
        self._streets: dict[str, list[str]] = {}
        for letters, street in spelled:
            self._streets.setdefault(letters, []).append(street)
        longest = max(map(len, self._streets), default=0)
        self._by_length = [_Halves((length - 1) // 2, {}, {}) for length in range(longest + 1)]
        for letters in self._streets:
            half, by_start, by_end = self._by_length[len(letters)]
            by_start.setdefault(letters[:half], []).append(letters)
            by_end.setdefault(letters[len(letters) - half :], []).append(letters)

    def near(self, typed: str) -> list[tuple[str, int]]:
        """Return the streets that are spelled within a slip or two of ``typed``, each with how many."""
        length = len(typed)
        most = 2 if length >= TWO_TYPO_LENGTH else 1
        sharing: list[str] = []
        for half, by_start, by_end in self._by_length[max(length - most, ONE_TYPO_LENGTH) : length + most + 1]:
            sharing += by_start.get(typed[:half], ())
            sharing += by_end.get(typed[length - half :], ())
        if len(sharing) > _FEW_SPELLINGS:
            found = process.extract(typed, sharing, scorer=OSA.distance, score_cutoff=most, limit=None)
            sharing = [letters for letters, _, _ in found]
        return [
            (street, slips)
            for letters in set(sharing)
            if (slips := OSA.distance(typed, letters)) <= most
            for street in self._streets[letters]
        ]


class StreetNames:
    """A county's street names, searchable by spelling, parts and typos."""

    def __init__(self, streets: Iterable[str], aliases: Iterable[tuple[str, str]] = ()) -> None:
        self._streets = dict.fromkeys(streets)
        self._aliases: dict[str, dict[str, None]] = {}
        for alias, street in aliases:
            if street in self._streets:
                self._aliases.setdefault(standard_key(alias), {})[street] = None
        self.spellings = lru_cache(maxsize=200_000)(self._spellings)
        self.look_alikes = lru_cache(maxsize=200_000)(self._look_alikes)

    def __contains__(self, street: str) -> bool:
        return street in self._streets

    def candidates(self, written: str) -> list[Likeness]:
        """Return every street that ``written`` could mean, nearest first.

        >>> StreetNames(["OAK GROVE RD", "21ST ST"]).candidates("OAK GROVE ROAD")
        [Likeness(street='OAK GROVE RD', differences=(<Difference.TYPE_SPELLED_OUT: 'type_spelled_out'>,))]
        >>> StreetNames(["21ST ST"]).candidates("1ST ST")
        []
        """
        return self.spellings(written) + self.look_alikes(written)

    def _spellings(self, written: str) -> list[Likeness]:
        """The streets of which ``written`` is the name, another spelling, or an alias."""
        key = standard_key(written)
        same = self._by_key.get(key, [])
        if not same and key not in self._aliases:
            return []
        respelled = [Likeness(street, (_respelling(written, street),)) for street in same]
        aliased = [Likeness(street, (Difference.ALIAS,)) for street in self._aliases.get(key, ()) if street not in same]
        return respelled + aliased

    def _look_alikes(self, written: str) -> list[Likeness]:
        """Other streets, which differ from ``written`` by a part or a typo."""
        ours = name_form(written)
        best: _Nearest = {}
        self._add_same_core(best, ours)
        self._add_type_in_name(best, ours)
        self._add_typos(best, ours)
        for spelling in self.spellings(written):
            best.pop(spelling.street, None)
        found = list(map(Likeness._make, best.items()))
        return (
            sorted(found, key=lambda likeness: (_cost(likeness.differences), likeness.street)) if found[1:] else found
        )

    def _add_same_core(self, best: _Nearest, ours: NameForm) -> None:
        for street in self._by_core.get(ours.core, ()) if ours.core else ():
            _offer(best, street, _part_differences(ours, name_form(street)) or (Difference.ORDINAL,))

    def _add_type_in_name(self, best: _Nearest, ours: NameForm) -> None:
        """The streets whose name proper ends in a word that can also be a type."""
        if not ours.type:
            return
        # In OAK GROVE, what looks like the type is the end of a name whose type is missing.
        for street in self._by_core.get(ours.core + ours.type, ()):
            untyped = ours._replace(core=ours.core + ours.type, type="")
            _offer(best, street, _part_differences(untyped, name_form(street)) or (Difference.PUNCTUATION,))
        # And against OAK GROVE RD, the county's OAK GROVE has no type at all.
        for street in self._by_key.get(standard_key(f"{ours.pre_dir} {ours.core} {ours.post_dir}"), ()):
            _offer(best, street, (Difference.TYPE_EXTRA,))

    def _add_typos(self, best: _Nearest, ours: NameForm) -> None:
        """The name proper comes first, so that a missing direction is not taken for a second typo."""
        for street, slips in self._by_letters.near(ours.letters):
            theirs = name_form(street)
            if _is_typo(ours, theirs, slips):
                _offer(best, street, _typos(slips) + _part_differences(ours, theirs) or (Difference.PUNCTUATION,))
        for street, slips in self._by_whole.near(ours.whole):
            typos = _typos(slips) or (Difference.PUNCTUATION,)
            if best.get(street) == typos:
                continue
            theirs = name_form(street)
            if not _parts_conflict(ours, theirs) and _is_typo(ours, theirs, slips):
                _offer(best, street, typos)

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        streets: dict[str, list[str]] = {}
        for street in self._streets:
            streets.setdefault(standard_key(street), []).append(street)
        return streets

    @cached_property
    def _by_core(self) -> dict[str, list[str]]:
        streets: dict[str, list[str]] = {}
        for street in self._streets:
            streets.setdefault(name_form(street).core, []).append(street)
        return streets

    @cached_property
    def _by_letters(self) -> _Spellings:
        return _Spellings((name_form(street).letters, street) for street in self._streets)

    @cached_property
    def _by_whole(self) -> _Spellings:
        return _Spellings((name_form(street).whole, street) for street in self._streets)


@lru_cache(maxsize=400_000)
def name_form(name: str) -> NameForm:
    spelled = plain_words(name)
    whole = "".join(spelled)
    words = standardized(spelled)
    has_digits = not "".join(words).isalpha()
    if has_digits:
        words = [_ORDINAL_ENDING.sub("", word) if word[0].isdigit() else word for word in words]
    lettered_route = len(words) == 2 and words[0] in v.ROUTE_ENDS  # AVE N
    post_dir = "" if lettered_route else _take(words, -1, _SHORT_DIRECTIONALS)
    street_type = _take(words, -1, v.TYPES)
    pre_dir = _take(words, 0, _SHORT_DIRECTIONALS)

    start = 1 if pre_dir else 0
    stop = len(spelled) - bool(street_type) - bool(post_dir)
    proper = spelled[start:stop]
    # The point keeps 1 12 from 11 2.
    core = "".join([f"{word}." if word.isdigit() else word for word in words] if has_digits else words)
    numbers = [word for word in words if not word.isalpha()] if has_digits else []
    labels = frozenset(numbers + _route_letters(words, proper))
    return NameForm(pre_dir, street_type, post_dir, core, "".join(proper), whole, labels)


def _take(words: list[str], at: int, among: Container[str]) -> str:
    """Remove and return a word if it is one of ``among``. The only word left is the name, whatever it is."""
    return words.pop(at) if len(words) > 1 and words[at] in among else ""


def _route_letters(words: list[str], spelled: list[str]) -> list[str]:
    """HILL is short only once it is abbreviated, so a label's length is that of its spelling."""
    is_short = words and spelled and len(spelled[-1]) <= ROUTE_LETTERS
    return words[-1:] if is_short and (len(words) == 1 or words[-2] in v.ROUTE_ENDS) else []


def _respelling(written: str, street: str) -> Difference:
    """Name the difference between two spellings of one name."""
    if written == street:
        return Difference.EXACT
    ours = plain_words(written)
    theirs = plain_words(street)
    if "".join(ours) == "".join(theirs):
        return Difference.PUNCTUATION
    changed = set(ours) ^ set(theirs)
    if any(word in v.ORDINALS or word[0].isdigit() for word in changed):
        return Difference.ORDINAL
    titles = v.TITLES.keys() - v.TYPES.keys()  # SAINT for ST is no change of type
    if changed.isdisjoint(titles) and not changed.isdisjoint(v.TYPES):
        return Difference.TYPE_SPELLED_OUT
    return Difference.ABBREVIATION if changed.isdisjoint(v.DIRECTIONALS) else Difference.DIRECTIONAL_SPELLED_OUT


def _part_differences(ours: NameForm, theirs: NameForm) -> tuple[Difference, ...]:
    differences = []
    if ours.type != theirs.type:
        differences.append(_type_difference(ours, theirs))
    if ours.pre_dir != theirs.pre_dir or ours.post_dir != theirs.post_dir:
        differences.append(_directional_difference(ours, theirs))
    return tuple(differences)


def _type_difference(ours: NameForm, theirs: NameForm) -> Difference:
    if not ours.type:
        return Difference.TYPE_MISSING
    return Difference.TYPE_WRONG if theirs.type else Difference.TYPE_EXTRA


def _directional_difference(ours: NameForm, theirs: NameForm) -> Difference:
    given = {ours.pre_dir, ours.post_dir} - {""}
    real = {theirs.pre_dir, theirs.post_dir} - {""}
    if given == real:
        return Difference.DIRECTIONAL_MOVED
    if given < real:
        return Difference.DIRECTIONAL_MISSING
    return Difference.DIRECTIONAL_EXTRA if given > real else Difference.DIRECTIONAL_WRONG


def _offer(best: _Nearest, street: str, differences: tuple[Difference, ...]) -> None:
    if street not in best or _cost(differences) < _cost(best[street]):
        best[street] = differences


@cache
def _typos(slips: int) -> tuple[Difference, ...]:
    return (Difference.TYPO,) * slips


def _parts_conflict(ours: NameForm, theirs: NameForm) -> bool:
    """Two real directionals, or two real types, are different words however few letters part them."""
    for mine, yours in ((ours.pre_dir, theirs.pre_dir), (ours.post_dir, theirs.post_dir), (ours.type, theirs.type)):
        if mine and yours and mine != yours:
            return True
    return not ours.whole.startswith(theirs.pre_dir[:1])  # the direction was lost


def _is_typo(ours: NameForm, theirs: NameForm, slips: int) -> bool:
    if theirs.core == ours.core:
        return False
    if slips == 0:  # only the spaces differ, and they must not divide a number another way
        return not theirs.labels or ours.numbers <= theirs.labels
    if slips > 1 and len(theirs.letters) < TWO_TYPO_LENGTH:
        return False
    return not _labels_conflict(ours, theirs) and not _are_opposites(ours.letters, theirs.letters)


def _labels_conflict(ours: NameForm, theirs: NameForm) -> bool:
    """HWY 45 is not HWY 54. But FRIST may be FIRST, and a digit among letters may be a slip."""
    if ours.labels == theirs.labels:
        return False
    if not theirs.labels:
        return any(label.isdigit() for label in ours.labels)
    ordinal_in_words = theirs.letters.isalpha() and all(label.isdigit() for label in theirs.labels)
    return bool(ours.numbers) or not ordinal_in_words


def _are_opposites(ours: str, theirs: str) -> bool:
    """NORTHFIELD is two letters from SOUTHFIELD, and another street."""
    if ours == theirs or not _HAS_OPPOSITE.search(ours):
        return False
    return any(theirs in (ours.replace(one, other), ours.replace(other, one)) for one, other in _OPPOSITES)
