"""Which of a county's streets a written name could mean, and how it differs from each."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words, standard_key, standard_words

# How far each kind of difference is from the same name. Kinds at 0 are other ways to write that very name.
COSTS = {
    "exact": 0.0,
    "punctuation": 0.0,
    "type_spelled_out": 0.0,
    "directional_spelled_out": 0.0,
    "ordinal": 0.0,
    "abbreviation": 0.0,
    "alias": 0.0,
    "directional_moved": 0.5,
    "type_missing": 1.0,
    "directional_missing": 1.0,
    "typo": 1.0,
    "type_extra": 1.5,
    "type_wrong": 1.5,
    "directional_extra": 1.5,
    "directional_wrong": 2.0,
}
TWO_TYPO_LENGTH = 9  # letters a name needs before two slips are likelier than a different street
_ORDINAL_ENDING = re.compile(r"(?<=\d)(ST|ND|RD|TH)$")  # carriers write 10TH ST as 10 ST
_OPPOSITES = (("NORTH", "SOUTH"), ("EAST", "WEST"), ("UPPER", "LOWER"), ("INNER", "OUTER"))
_SHORT_DIRECTIONALS = frozenset(word.short for word in v.DIRECTIONALS.values())


class Likeness(NamedTuple):
    """A street, and the ways in which a written name differs from it."""

    street: str
    differences: tuple[str, ...]

    @property
    def cost(self) -> float:
        return sum(COSTS[difference] for difference in self.differences)


class _Form(NamedTuple):
    pre_dir: str
    type: str
    post_dir: str
    core: str
    """The name proper, standardized and without spaces."""
    letters: str
    """The name proper as it is spelled, where typos are looked for."""
    whole: str
    labels: frozenset[str]
    """Numbers and route letters: they tell streets apart, so they are never typos."""


@lru_cache(maxsize=400_000)
def _form(name: str) -> _Form:
    words = [_ORDINAL_ENDING.sub("", word) if word[0].isdigit() else word for word in standard_words(name)]
    spelled = plain_words(name)
    whole, pre_dir, type_, post_dir = "".join(spelled), "", "", ""
    lettered_route = len(words) == 2 and words[0] in v.ROUTE_ENDS  # AVE N
    if len(words) > 1 and words[-1] in _SHORT_DIRECTIONALS and not lettered_route:
        post_dir, spelled = words.pop(), spelled[:-1]
    if len(words) > 1 and words[-1] in v.TYPES:
        type_, spelled = words.pop(), spelled[:-1]
    if len(words) > 1 and words[0] in _SHORT_DIRECTIONALS:
        pre_dir, spelled = words.pop(0), spelled[1:]
    labels = {word for word in words if not word.isalpha()}
    if words and len(words[-1]) <= 2 and words[-1].isalpha() and (len(words) == 1 or words[-2] in v.ROUTE_ENDS):
        labels.add(words[-1])
    core = "".join(word + "." * word.isdigit() for word in words)
    return _Form(pre_dir, type_, post_dir, core, "".join(spelled), whole, frozenset(labels))


def _respelling(written: str, street: str) -> str:
    """Name the difference between two spellings of one name."""
    ours, theirs = plain_words(written), plain_words(street)
    if "".join(ours) == "".join(theirs):
        return "punctuation"
    changed = set(ours) ^ set(theirs)
    if any(word in v.ORDINALS or word[0].isdigit() for word in changed):
        return "ordinal"
    if changed.isdisjoint(v.TITLES.keys() - v.TYPES.keys()) and not changed.isdisjoint(v.TYPES):
        return "type_spelled_out"
    return "abbreviation" if changed.isdisjoint(v.DIRECTIONALS) else "directional_spelled_out"


def _part_differences(ours: _Form, theirs: _Form) -> list[str]:
    differences = []
    if ours.type != theirs.type:
        differences.append("type_wrong" if ours.type and theirs.type else "type_extra" if ours.type else "type_missing")
    if (ours.pre_dir, ours.post_dir) != (theirs.pre_dir, theirs.post_dir):
        mine, yours = {ours.pre_dir, ours.post_dir} - {""}, {theirs.pre_dir, theirs.post_dir} - {""}
        kind = "moved" if mine == yours else "missing" if mine < yours else "extra" if mine > yours else "wrong"
        differences.append(f"directional_{kind}")
    return differences


def _halves(text: str, length: int) -> tuple[tuple[int, str, str], ...]:
    """One slip leaves the start or the end of a name whole, so names are filed under both."""
    half = (length - 1) // 2
    return (length, text[:half], ""), (length, "", text[len(text) - half :])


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
        [Likeness(street='OAK GROVE RD', differences=('type_spelled_out',))]
        >>> StreetNames(["21ST ST"]).candidates("1ST ST")
        []
        """
        return self.spellings(written) + self.look_alikes(written)

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        by_key: dict[str, list[str]] = {}
        for street in self._streets:
            by_key.setdefault(standard_key(street), []).append(street)
        return by_key

    @cached_property
    def _by_form(self) -> tuple[dict[str, list[str]], dict[str, list[str]], dict[tuple[int, str, str], list[str]]]:
        by_core: dict[str, list[str]] = {}
        by_letters: dict[str, list[str]] = {}
        by_half: dict[tuple[int, str, str], list[str]] = {}
        for street in self._streets:
            form = _form(street)
            by_core.setdefault(form.core, []).append(street)
            for letters in {form.letters, form.whole}:
                by_letters.setdefault(letters, []).append(street)
        for letters in by_letters:
            for half in _halves(letters, len(letters)):
                by_half.setdefault(half, []).append(letters)
        return by_core, by_letters, by_half

    def _spellings(self, written: str) -> list[Likeness]:
        """The streets of which ``written`` is the name, another spelling, or an alias."""
        key = standard_key(written)
        same = self._by_key.get(key, [])
        found = [Likeness(street, ("exact" if street == written else _respelling(written, street),)) for street in same]
        return found + [Likeness(street, ("alias",)) for street in self._aliases.get(key, ()) if street not in same]

    def _look_alikes(self, written: str) -> list[Likeness]:
        """Other streets, which differ from ``written`` by a part or a typo."""
        known = {likeness.street for likeness in self.spellings(written)}
        best: dict[str, Likeness] = {}
        for likeness in (*self._same_core(_form(written)), *self._typos(_form(written))):
            if likeness.street not in known and (
                likeness.street not in best or likeness.cost < best[likeness.street].cost
            ):
                best[likeness.street] = likeness
        return sorted(best.values(), key=lambda likeness: (likeness.cost, likeness.street))

    def _same_core(self, ours: _Form) -> Iterator[Likeness]:
        by_core = self._by_form[0]
        for street in by_core.get(ours.core, ()) if ours.core else ():
            yield Likeness(street, tuple(_part_differences(ours, _form(street))) or ("ordinal",))
        # In OAK GROVE, what looks like the type is the end of a name whose type is missing.
        untyped = ours._replace(core=ours.core + ours.type, type="")
        for street in by_core.get(untyped.core, ()) if ours.type else ():
            yield Likeness(street, tuple(_part_differences(untyped, _form(street))) or ("punctuation",))
        if ours.type:  # and in OAK GROVE RD, the county's OAK GROVE has no type at all
            for street in self._by_key.get(standard_key(f"{ours.pre_dir} {ours.core} {ours.post_dir}"), ()):
                yield Likeness(street, ("type_extra",))

    def _typos(self, ours: _Form) -> Iterator[Likeness]:
        _, by_letters, by_half = self._by_form
        for typed in {ours.letters, ours.whole}:
            slips = 2 if len(typed) >= TWO_TYPO_LENGTH else 1
            lengths = range(max(len(typed) - slips, 3), len(typed) + slips + 1)
            near = {
                letters for length in lengths for half in _halves(typed, length) for letters in by_half.get(half, ())
            }
            for letters, distance, _ in process.extract(
                typed, list(near), scorer=OSA.distance, score_cutoff=slips, limit=None
            ):
                for street in by_letters[letters]:
                    theirs = _form(street)
                    if theirs.core == ours.core or not _may_be_typo(ours, theirs, int(distance)):
                        continue
                    if typed == ours.whole and letters == theirs.whole and not _parts_conflict(ours, theirs):
                        yield Likeness(street, ("typo",) * int(distance) or ("punctuation",))
                    elif typed == ours.letters and letters == theirs.letters:
                        yield Likeness(
                            street,
                            (*("typo",) * int(distance), *_part_differences(ours, theirs)) or ("punctuation",),
                        )


def _parts_conflict(ours: _Form, theirs: _Form) -> bool:
    """Two real directionals, or two real types, are different words however few letters part them."""
    pairs = ((ours.pre_dir, theirs.pre_dir), (ours.post_dir, theirs.post_dir), (ours.type, theirs.type))
    lost_direction = bool(theirs.pre_dir) and not ours.whole.startswith(theirs.pre_dir[0])
    return lost_direction or any(mine and yours and mine != yours for mine, yours in pairs)


def _may_be_typo(ours: _Form, theirs: _Form, distance: int) -> bool:
    if distance == 0:
        return {label for label in ours.labels if not label.isalpha()} <= theirs.labels or not theirs.labels
    if distance > 1 and len(theirs.letters) < TWO_TYPO_LENGTH:
        return False
    numbers = {label for label in ours.labels if not label.isalpha()}
    misspelled_ordinal = not numbers and theirs.letters.isalpha() and all(label.isdigit() for label in theirs.labels)
    if (
        (theirs.labels or any(label.isdigit() for label in numbers))
        and ours.labels != theirs.labels
        and not misspelled_ordinal
    ):
        return False
    return not any(
        ours.letters.replace(one, other) == theirs.letters or ours.letters.replace(other, one) == theirs.letters
        for one, other in _OPPOSITES
        if ours.letters != theirs.letters
    )
