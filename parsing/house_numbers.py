"""A house number is a prefix and a whole number: ``N4120``, ``W4120`` and ``4120`` are three.

``94-120`` has the prefix ``94-`` only in a county that numbers so. Such a county's ``hyphen_digits`` is the width to
which it pads what follows the hyphen: 2 for Queens' ``94-05``, 3 for Hawaii's ``94-005``. Any other's is `NO_HYPHENS`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from parsing import text
from parsing.columnar.frames import joined, per_value, pick, texts

NO_HYPHENS = 0
USUAL_HYPHEN_DIGITS = 2
_HYPHENATED_SHARE = 0.1  # of a layer's points; fewer are buildings with several doors
_WIDEST_BUILDING = 100  # house numbers that one building can span
_WIDEST_AT_A_HUNDRED = 10  # as in 98-102

# W156N11500 in Wisconsin, 27W245 in Illinois, and any one letter.
_LETTERED = re.compile(
    r"([NSEW] ?\d{1,4}[ -]?[NSEW](?=[ -]?\d)|\d{1,2}[NSEW](?=\d{3}(?!\d))|[A-Z])[ -]?(\d.*)", re.ASCII
)
_HYPHENATED = re.compile(r"(\d{1,3}) ?- ?(\d.*)", re.ASCII)
_TWO_NUMBERS = re.compile(r"(\d{1,3})-(\d{2,5})(?![\d/-])", re.ASCII)
_BEFORE_A_HYPHEN = re.compile(r"0*(\d{1,3})(?:\.0|-0*)?", re.ASCII)
_GRID_HALF = re.compile(r"[NSEW]\d{1,4}", re.ASCII)
_GAP = "\x1f"


class HouseNumber(NamedTuple):
    prefix: str = ""
    number: int = text.NO_NUMBER
    suffix: str = ""


def number_prefix(value: str) -> str:
    """Return a prefix field's value in the form that is compared.

    >>> [number_prefix(value) for value in ("w156 n", "A-", "94", "194-0", "0")]
    ['W156N', 'A', '94-', '194-', '']
    """
    value = text.clean_code(value).replace(" ", "")
    if value in ("0", "0.0"):  # what a numeric field has for a blank
        return ""
    digits = _BEFORE_A_HYPHEN.fullmatch(value)
    return f"{digits[1]}-" if digits else value.replace("-", "").replace(".", "")


def read_number(value: str, hyphen_digits: int = NO_HYPHENS, prefix_field: str = "") -> HouseNumber:
    """Read a number's cell, with its prefix field if it has one. Two prefixes that disagree make it unreadable.

    >>> [tuple(read_number(value)) for value in ("W156N11500", "N 4120-A", "1935-37")]
    [('W156N', 11500, ''), ('N', 4120, 'A'), ('', 1935, '37')]
    >>> tuple(read_number("94-05", USUAL_HYPHEN_DIGITS)), tuple(read_number("N8085", prefix_field="W180"))
    (('94-', 5, ''), ('W180N', 8085, ''))
    """
    own = number_prefix(prefix_field) if prefix_field else ""
    read = _as_written(value, is_hyphenated=bool(hyphen_digits) or own.endswith("-"))
    if read.number == text.NO_NUMBER:
        return HouseNumber()
    if not own or not read.prefix or read.prefix == own:
        return read._replace(prefix=read.prefix or own)
    if _GRID_HALF.fullmatch(own) and len(read.prefix) == 1:
        return read._replace(prefix=own + read.prefix)
    return read if _GRID_HALF.fullmatch(own) and read.prefix[:-1] == own else HouseNumber(prefix=read.prefix)


def _as_written(value: str, is_hyphenated: bool) -> HouseNumber:
    if value.isascii() and value.isdigit():  # nearly all are
        return HouseNumber(number=text.whole_number(value))
    value = text.clean(value)
    if text.is_date(value):
        return HouseNumber()
    lettered = _LETTERED.fullmatch(value)
    if found := lettered or (_HYPHENATED.fullmatch(value) if is_hyphenated else None):
        number, suffix = text.house_number(found[2])
        if number != text.NO_NUMBER:
            return HouseNumber(number_prefix(found[1] if lettered else f"{found[1]}-"), number, suffix)
    return HouseNumber("", *text.house_number(value))


def read_numbers(cells: pd.Series, prefix_fields: pd.Series, hyphen_digits: int) -> pd.DataFrame:
    """`read_number` for a column. Returns a ``prefix``, a ``number`` and a ``suffix`` for each cell."""
    has_fields = (prefix_fields != "").any()
    codes, distinct = pd.factorize(joined([prefix_fields, cells], _GAP) if has_fields else cells)
    pairs = [each.partition(_GAP)[::2] if has_fields else ("", each) for each in distinct.tolist()]
    read = [read_number(value, hyphen_digits, field) for field, value in pairs]
    columns = {
        "prefix": texts([each.prefix for each in read]),
        "number": np.array([each.number for each in read], np.int64),
        "suffix": texts([each.suffix for each in read]),
    }
    return pick(pd.DataFrame(columns), codes, cells.index)


def shared_prefix(first: pd.DataFrame, last: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Return the prefix of ranges with these ends, and which have two. ``N4000`` to ``4999`` has one."""
    is_mixed = (first["prefix"] != last["prefix"]) & (first["prefix"] != "") & (last["prefix"] != "")
    return first["prefix"].where(first["prefix"] != "", last["prefix"]).mask(is_mixed, ""), is_mixed


def written_number(prefix: str, number: int, hyphen_digits: int = USUAL_HYPHEN_DIGITS) -> str:
    """
    >>> written_number("N", 4120), written_number("94-", 5), written_number("94-", 5, 3), written_number("N", -1)
    ('N4120', '94-05', '94-005', '')
    """
    width = max(hyphen_digits, USUAL_HYPHEN_DIGITS) if prefix.endswith("-") else 0
    return f"{prefix}{number:0{width}}" if number >= 0 else ""


def written_numbers(prefixes: pd.Series, numbers: pd.Series, hyphen_digits: int = USUAL_HYPHEN_DIGITS) -> pd.Series:
    """`written_number` for a column."""
    digits = texts(numbers)
    is_hyphenated = prefixes.str.endswith("-").to_numpy()
    if is_hyphenated.any():
        digits = digits.mask(is_hyphenated, digits.str.zfill(max(hyphen_digits, USUAL_HYPHEN_DIGITS)))
    return joined([prefixes, digits], "").set_axis(numbers.index).where(numbers >= 0, "")


def with_whole_numbers(table: pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """Return some columns of a table for a key, each house number with its prefix.

    A number without one is written as it always was, so its key stays the same.
    """
    chosen = table[list(columns)]
    if not (table["prefix"] != "").any():
        return chosen
    numbers = [name for name in chosen.columns if name in ("number", "low", "high")]
    return chosen.assign(**{name: joined([table["prefix"], table[name]], "") for name in numbers})


def hyphens_in_prefixes(prefix_fields: pd.Series) -> int:
    """Return the ``hyphen_digits`` that a prefix field shows."""
    has_any = any(number_prefix(value).endswith("-") for value in prefix_fields.unique().tolist())
    return USUAL_HYPHEN_DIGITS if has_any else NO_HYPHENS


def hyphens_in_ranges(starts: pd.Series, ends: pd.Series) -> int:
    """Return the ``hyphen_digits`` that ranges show: one that runs from ``94-101`` to ``94-199`` is enough."""
    has_both = starts.str.contains("-", regex=False) & ends.str.contains("-", regex=False)
    pairs = zip(_two_numbers(starts[has_both]), _two_numbers(ends[has_both]), strict=True)
    ranges = [(start, end) for start, end in pairs if start and end and start[0] == end[0] and start != end]
    return _width([end for each in ranges for end in each])


def hyphens_in_addresses(numbers: pd.Series) -> int:
    """Return the ``hyphen_digits`` that cells show which begin with a house number.

    Many must be hyphenated, and most of those must be no building's first and last number.
    """
    found = [each for each in _two_numbers(numbers[numbers.str.contains("-", regex=False)]) if each]
    distinct = set(found)
    spans = sum(is_a_span(*each) for each in distinct)
    is_the_custom = len(found) >= _HYPHENATED_SHARE * (numbers != "").sum() and spans < len(distinct) / 2
    return _width(found) if is_the_custom else NO_HYPHENS


def _two_numbers(cells: pd.Series) -> list[tuple[str, str] | None]:
    matches = map(_TWO_NUMBERS.match, per_value(cells, text.clean).tolist())
    return [(found[1], found[2]) if found else None for found in matches]


def is_a_span(head: str, tail: str) -> bool:
    """
    >>> [is_a_span(*each.split("-")) for each in ("12-14", "135-37", "98-102", "94-120", "94-05")]
    [True, True, True, False, False]
    """
    last = int(head[: -len(tail)] + tail)
    widest = _WIDEST_BUILDING if len(tail) <= len(head) else _WIDEST_AT_A_HUNDRED
    return 0 < last - int(head) <= widest and last % 2 == int(head) % 2


def _width(numbers: list[tuple[str, str]]) -> int:
    padded = [len(tail) for _, tail in numbers if tail.startswith("0")]
    return min(padded, default=USUAL_HYPHEN_DIGITS) if numbers else NO_HYPHENS
