"""The shorter names that a name comes down to, once its numbers are figures and its trimmings are off."""

import re
from collections.abc import Iterator

from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words

_UNITS = ("ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE")
_TEENS = ("TEN", "ELEVEN", "TWELVE", "THIRTEEN", "FOURTEEN", "FIFTEEN", "SIXTEEN", "SEVENTEEN", "EIGHTEEN", "NINETEEN")
_SMALL = {word: number for number, word in enumerate((*_UNITS, *_TEENS), 1)}
_TENS = {word: v.ORDINALS[word + "FIRST"] - 1 for word in v.TENS}
_PLAT_WORDS = frozenset({"LOT", "LOTS", "BLOCK", "BLK", "PHASE", "TRACT", "PARCEL", "SECTION", "UNIT", "NO", "NUMBER"})
_SEPARATORS = re.compile(r" -|- |[–—:;,=()\[\]]|(?<!\d)/|/(?!\d)")


def wordings(name: str) -> list[str]:
    """Return the name in figures, and then each other name that it holds.

    >>> wordings("Gate Three Road"), wordings("The Pines"), wordings("A. Long Rd"), wordings("A Street")
    (['GATE 3 ROAD'], ['THE PINES', 'PINES'], ['A LONG RD', 'LONG RD'], ['A STREET'])
    >>> wordings("Lot 4 - Main St")
    ['LOT 4 MAIN ST', '4 MAIN ST', 'MAIN ST']
    """
    whole, *parts = map(plain_words, (name, *_SEPARATORS.split(name)))
    held = (words for part in (whole, *parts) for words in _untrimmed(part) if _is_a_name(words))
    return list(dict.fromkeys(" ".join(_in_figures(words)) for words in (whole, *held)))


def _in_figures(words: list[str]) -> list[str]:
    """
    >>> [_in_figures(each.split()) for each in ("HWY FIFTY FOUR", "SIX FORTY ONE", "TWO HUNDRED SIX", "TWENTY FIRST")]
    [['HWY', '54'], ['641'], ['206'], ['TWENTY', 'FIRST']]
    """
    written: list[str] = []
    number = 0
    for word, following in zip(words, [*words[1:], ""], strict=False):
        value = _SMALL.get(word) or (following not in v.ORDINALS and _TENS.get(word))
        if word == "HUNDRED" and number:
            number *= 100
        elif value:
            has_room = number % (10 if value < 10 else 100) == 0
            number = number + value if has_room else int(f"{number}{value}")
        else:
            written += [str(number), word] if number else [word]
            number = 0
    return [*written, str(number)] if number else written


def _untrimmed(words: list[str]) -> Iterator[list[str]]:
    """Take off the front, one at a time, THE, initials, figures and a plat's labels; and off the end, such a label."""
    if len(words) > 2 and words[-2] in _PLAT_WORDS and _is_a_mark(words[-1]):
        words = words[:-2]
    for at, word in enumerate(words):
        yield words[at:]
        is_label = word in _PLAT_WORDS and any(map(_is_a_mark, words[at + 1 : at + 2]))
        if not (word == "THE" or is_label or _is_a_mark(word)):
            return


def _is_a_mark(word: str) -> bool:
    is_initial = len(word) == 1 and word not in v.DIRECTIONALS
    return is_initial or bool(re.fullmatch(r"\d+[A-Z]?", word))


def _is_a_name(words: list[str]) -> bool:
    return not all(
        word in v.COMMON_TYPES or word in v.DIRECTIONALS or word in _PLAT_WORDS or _is_a_mark(word) for word in words
    )
