"""Whether two names could be taken for each other on the telephone.

Metaphone compares the consonants. It drops the vowels, and so hears BELL in BAILEY and BLUE; those are compared here.
"""

import re
from typing import NamedTuple

import jellyfish
from rapidfuzz.distance import OSA

LONG_NAME = 8  # letters; in a name so long, one other letter goes unheard
_SHORTEST = 3  # letters; anything shorter is a route's letters, which are spelled aloud

_SILENT = (
    (re.compile(r"^MAC(?=[B-DF-HJ-NP-TV-Z]\w{3})"), "MC"),
    (re.compile(r"^MC[CK]?"), "MAK"),
    (re.compile(r"(?<=M)P(?=[DST])|(?<=[LN])D(?=S\w)|(?<=[AEIOU]{2})GH(?=T|$)"), ""),
    (re.compile(r"(?<=^T)H(?=OM)|(?<=^C)H(?=[RL])|(?<=SC)H(?=OO)"), ""),
    (re.compile(r"(?<=[AO])W(?=[^AEIOU]|E?$)|(?<=E)W(?!OOD|AY)"), "U"),
    (re.compile(r"KW(?!OOD)"), "QU"),
    (re.compile(r"OUE$"), "OU"),
    (re.compile(r"([B-DF-HJ-NP-TV-Z])\1"), r"\1"),
)
_PLURAL = re.compile(r"(?<=\w\w[^AISU])S$")
_ENDINGS = (re.compile(r"(?:[IY]|[EI]E)$"), re.compile(r"(?:O|U|[OU]E)$"), re.compile(r"A$"))
_SILENT_E = re.compile(r"(?<=[^AEIOU])(?<![^AEIOUYRLW][LR])E$|(?<=[AEIOU][^AEIOU])E(?=[^AEIOURLNMST]\w\w|LAND|SIDE)")
_VOWEL_RUN = re.compile(r"[AEIOUY]+")
_ONSET = re.compile(r"^Y?(?:QU|[^AEIOUY])*")
# How the first vowel, which mostly bears the stress, may be said. The first spelling that fits decides.
_VOWELS = tuple(
    (re.compile(spelling), frozenset(sounds.split()))
    for spelling, sounds in {
        "EIGH": "bay bee",
        "[IY]GH|[IY]ND$|ILD$|YE": "by",
        "EART": "bar burr",
        "EAR[^AEIOUY]|[EIUY]R+(?![AEIOUYR])": "burr",
        "EAR": "bee bay",
        "[AE]RR|[AE]R[AIOUY]": "bay bet",
        "AR(?![AEIOUY])": "bar",
        "O[AOU]?R|OL[DTM]": "bow",
        "A[IYE]": "bay",
        "EA[DT]": "bee bet",
        "E[AE]": "bee",
        "EY": "bay bee by",
        "EI|IE": "bee by",
        "O[AE]": "bow",
        "OW": "bow bough",
        "OU": "bough boo",
        "OO|E[UW]|U[AEI]": "boo",
        "O[IY]": "boy",
        "A[UW]|ALL$": "bought",
        "A([^AEIOUX]E)?$": "bay",
        "E([^AEIOUX]E)?$": "bee",
        "[IY]([^AEIOUX]E)?$": "by",
        "O([^AEIOUX]E)?$": "bow",
        "U([^AEIOUX]E)?$": "boo",
        "A[^AEIOUX]([AEIOUY]|LE)": "bay bat",
        "E[^AEIOUX][AEIOUY]|EPH": "bee bet",
        "[IY][^AEIOUX][AEIOUY]": "by bit",
        "O[^AEIOUX][AEIOUY]": "bow bot",
        "U[^AEIOUX][AEIOUY]": "boo but",
        "A": "bat",
        "EN": "bet bin",
        "[IY]N": "bit bin",  # PEN is PIN across the South
        "E": "bet",
        "[IY]": "bit",
        "O": "bot",
        "U": "but",
    }.items()
)


class Sound(NamedTuple):
    letters: str
    consonants: str
    vowels: frozenset[str]
    """The ways to say its first vowel."""
    syllables: int
    ending: tuple[bool, ...]
    """Which of `_ENDINGS` it has, if it ends in a vowel other than its first."""


def sound_of(letters: str) -> Sound:
    """A final S is left off, since it runs into STREET."""
    singular = _PLURAL.sub("", letters)
    heard = singular
    for silent, instead in _SILENT:
        heard = silent.sub(instead, heard)
    from_vowel = _ONSET.sub("", singular)
    vowels = next((sounds for spelling, sounds in _VOWELS if spelling.match(from_vowel)), frozenset())
    voiced = _SILENT_E.sub("", heard)
    syllables = max(len(_VOWEL_RUN.findall(voiced)), 1)
    consonants = jellyfish.metaphone(heard)
    return Sound(
        letters=singular,
        consonants="A" + consonants[1:] if heard.startswith(tuple("AEIOU")) else consonants,
        vowels=vowels,
        syllables=syllables,
        ending=tuple(syllables > 1 and bool(ending.search(voiced)) for ending in _ENDINGS),
    )


def are_alike(ours: Sound, theirs: Sound) -> bool:
    """
    >>> [are_alike(sound_of("ROE"), sound_of(other)) for other in ("ROW", "RAY")]
    [True, False]
    """
    shortest = min(len(ours.letters), len(theirs.letters))
    if shortest < _SHORTEST:
        return False
    if ours.letters == theirs.letters:
        return True
    if shortest >= LONG_NAME and OSA.distance(ours.letters, theirs.letters) == 1:
        return True
    has_same_beat = (ours.syllables, ours.ending) == (theirs.syllables, theirs.ending)
    return ours.consonants == theirs.consonants and has_same_beat and bool(ours.vowels & theirs.vowels)
