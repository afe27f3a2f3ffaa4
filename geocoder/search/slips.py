"""Whether a look-alike is a slip of the hand, or may be the name of a street that the GIS lacks."""

from collections.abc import Iterable
from functools import cache, cached_property, lru_cache

from geocoder.network.names import Difference, Likeness, NameForm, name_form
from geocoder.search.scores import Reason, Reasons
from parsing.addresses import vocabulary as v
from parsing.addresses.street import parse_street, plain_words, route_at
from resources import table

_ONSET = 3  # letters that show whether a word begins as real names do
_LABEL_LETTERS = 2  # a word this short is a label, as in CIRCLE B, and not a spelling
_SHORT = {spelling: word.short for spelling, word in (v.TYPES | v.DIRECTIONALS).items()}
_ENDINGS = ("S", *v.NAME_ENDINGS)
_THROUGH_STREETS = frozenset({"ST", "AVE", "RD", "BLVD", "DR"})  # BROADWAY is short for these, but not for BROADWAY CT


@cache
def _things() -> frozenset[str]:
    street_words = (word.long.upper() for word in (v.TYPES | v.RARE_TYPES | v.DIRECTIONALS).values())
    return frozenset(table("real_names")["things"].split()).union(street_words)


@cache
def _real_words() -> frozenset[str]:
    return _things().union(table("real_names")["people"].split())


@cache
def _derived_words() -> frozenset[str]:
    return frozenset(thing + ending for thing in _things() for ending in _ENDINGS)


@cache
def _onsets() -> frozenset[str]:
    return frozenset(word[:_ONSET] for word in _real_words())


@cache
def _real_runs() -> frozenset[str]:
    return frozenset(run for word in _real_words() for run in _runs(word))


def _runs(word: str) -> list[str]:
    padded = f" {word} "
    return [padded[at : at + _ONSET] for at in range(len(word))]


def reads_as_a_name(word: str) -> bool:
    """Say whether every few letters of a word stand together in some real name.

    >>> reads_as_a_name("ARDEN"), reads_as_a_name("ALDWN")
    (True, False)
    """
    return _real_runs().issuperset(_runs(word))


class Slips:
    """Knows what names look like, from common words and surnames, and from a county's own names."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = names

    def doubts(self, written: str, likeness: Likeness) -> Reasons:
        """Return the sign, if there is one, that ``written`` is another street than its look-alike.

        >>> [*Slips([]).doubts("PINE ST", Likeness("VINE ST", (Difference.TYPO,)))]
        [<Reason.REAL_NAME: 'real_name'>]
        """
        differences = likeness.differences
        typos = differences.count(Difference.TYPO)
        if typos > 1:
            return (Reason.TWO_SLIPS,)
        ours = name_form(written)
        theirs = name_form(likeness.street)
        if typos:
            return self.of_spelling(written, likeness.street) or _first_letter(ours.letters, theirs.letters)
        if Difference.PUNCTUATION in differences and _spacing_changes_direction(written, likeness.street):
            return (Reason.JOINED_DIRECTION,)
        if _is_letter_for_word(ours, theirs):
            return (Reason.LETTER_FOR_WORD,)
        if _is_elsewhere_on_grid(ours, theirs, likeness):
            return (Reason.GRID,)
        return (Reason.LONGER_NAME,) if Difference.TYPE_MISSING in differences and _is_longer(ours, theirs) else ()

    def of_spelling(self, written: str, name: str) -> Reasons:
        """Judge by the words in which two names differ."""
        ours = _own_words(written, name)
        if _are_short(ours) and _are_short(theirs := _own_words(name, written)) and _is_label(ours, theirs):
            return (Reason.LONE_LETTER,)
        spelled = [word for word in ours if len(word) > _LABEL_LETTERS or word not in v.DIRECTIONALS]
        return (Reason.REAL_NAME,) if spelled and all(map(self._is_real, spelled)) else ()

    def _is_real(self, word: str) -> bool:
        return word in _real_words() or word in self._county_words or word in _derived_words()

    @cached_property
    def _county_words(self) -> frozenset[str]:
        return frozenset(word for name in self._names for word in plain_words(name) if len(word) > _LABEL_LETTERS)


def _spacing_changes_direction(written: str, name: str) -> bool:
    """SPARK ST is not S PARK ST. But no name begins as NMAIN does, so that can only be N MAIN."""
    ours = parse_street(written)
    theirs = parse_street(name)
    is_glued = not ours.pre_dir and ours.name[:_ONSET].upper() not in _onsets()
    return ours.post_dir != theirs.post_dir or (ours.pre_dir != theirs.pre_dir and not is_glued)


def _own_words(name: str, other: str) -> list[str]:
    """Return a name's words that the other lacks, leaving out its type if the other has none."""
    shared = _short_forms(other)
    if not name_form(other).type:
        shared |= {name_form(name).type}
    return [word for word in plain_words(name) if _SHORT.get(word, word) not in shared]


@lru_cache(maxsize=100_000)
def _short_forms(name: str) -> frozenset[str]:
    return frozenset(_SHORT.get(word, word) for word in plain_words(name))


def _are_short(words: list[str]) -> bool:
    return not words or len(max(words, key=len)) <= _LABEL_LETTERS


def _is_label(ours: list[str], theirs: list[str]) -> bool:
    """The B of CIRCLE B DR, but not a mistyped ST."""
    return any(len(word) == 1 for word in ours + theirs) or bool(theirs and v.TYPES.keys().isdisjoint(theirs))


def _first_letter(ours: str, theirs: str) -> Reasons:
    """Few slips change the first letter, and many names differ by it. But no name begins as QRANT does."""
    is_changed = ours[:1] != theirs[:1] and ours[1:] == theirs[1:]
    return (Reason.FIRST_LETTER,) if is_changed and ours[:_ONSET] in _onsets() else ()


def _is_letter_for_word(ours: NameForm, theirs: NameForm) -> bool:
    """EAST is not short for E ST, nor EAST ST for N E ST."""
    return ours.core in v.DIRECTIONALS and (len(ours.letters) == 1) != (len(theirs.letters) == 1)


def _is_elsewhere_on_grid(ours: NameForm, theirs: NameForm, likeness: Likeness) -> bool:
    """W 700 N is not N 700 W, nor is 5TH ST N always N 5TH ST. A route's direction may stand on either end."""
    if not {Difference.DIRECTIONAL_MOVED, Difference.DIRECTIONAL_MISSING}.intersection(likeness.differences):
        return False
    has_moved = ours.pre_dir not in ("", theirs.pre_dir) or ours.post_dir not in ("", theirs.post_dir)
    words = plain_words(likeness.street)
    is_route = any(route_at(words, at) for at in range(min(len(words), 2)))
    has_two = bool(theirs.pre_dir and theirs.post_dir)
    return has_moved and (has_two or (bool(theirs.numbers) and not is_route))


def _is_longer(ours: NameForm, theirs: NameForm) -> bool:
    """Say whether a name is whole without the type that it lacks: OAK ST is not short for OAK ST CT or OAK ST EXT."""
    if theirs.type in v.POST_MODIFIERS or ours.type in v.COMMON_TYPES:
        return True
    is_route = bool(ours.numbers) and ours.core[0].isalpha()
    return (is_route or ours.core.endswith("WAY")) and theirs.type not in _THROUGH_STREETS
