"""Finding the header among a table's first rows. A record must never be taken for it, since messages list headers."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from statistics import median_high
from typing import NamedTuple

from parsing.errors import MAX_COLUMNS
from parsing.recognition.roles import named_roles
from parsing.tables.grid import Row, filled_cells
from parsing.tables.shapes import has_telephone, is_street, is_value
from parsing.text import tidy, unguarded

SURE_SCORE = 2  # one known word may be a title or a value; two in a row without numbers are a header
_LONGEST_NAME = 60  # characters; a longer cell is a sentence
_WIDE_SHARE = 0.6  # of the usual number of filled cells; a narrower row is a title
_WIDER_THAN_TITLES = 3  # cells; a title block has a label and a value on each row
_MOST_WIDE_TITLES = 4
_ROWS_BELOW = 4  # enough to pass a second header row, a rule and a blank
_KINDS = ("ali", "msag", "input", "aliases")
_NEEDS_ITS_UPPER_HALF = re.compile(r"(?i)(NAME|NUMBER|NUM|NO|TYPE|CODE|ID|ADDRESS|SUFFIX)\W*")
_TITLE = re.compile(r"(?i).*(:|\bPAGE \d)")


class Header(NamedTuple):
    """Where a table's header is. Without one, ``rows`` is empty and stops where the records begin."""

    names: list[str]
    rows: range
    score: int
    """How many of the names are known words."""


class _Look(NamedTuple):
    """What one row looks like."""

    at: int
    width: int
    score: int
    is_record: bool


@lru_cache(maxsize=10_000)
def is_known(cell: str) -> bool:
    """Say whether a cell is the header of some known column."""
    if not 0 < len(cell) < _LONGEST_NAME or is_value(cell):
        return False
    return any(named_roles(kind, [cell]) for kind in _KINDS)


def _score(row: Row) -> int:
    return sum(map(is_known, set(filled_cells(row[:MAX_COLUMNS]))))


def find_header(rows: Sequence[Row]) -> Header:
    """Find the header by its known words or, if it has none, by its place above the records.

    >>> find_header([["Report", ""], ["NR", "WEG"], ["12", "OAK ST"]])
    Header(names=['NR', 'WEG'], rows=range(1, 2), score=0)
    """
    looks = [_look(at, row, rows[at + 1 : at + 1 + _ROWS_BELOW]) for at, row in enumerate(rows) if filled_cells(row)]
    if not looks:
        return Header([""], range(0), 0)
    best = _by_words(looks) or _by_place(rows, looks)
    if best is None:
        return _no_header(rows, looks)
    spanned = _with_other_half(rows, best)
    names = header_names([rows[at] for at in spanned])
    return Header(names, spanned, _score(names))


def header_names(rows: Sequence[Row]) -> list[str]:
    """Return the names that a header of one or two rows gives."""
    return list(map(unguarded, _stacked(rows[0], rows[1]) if len(rows) > 1 else rows[0]))


def _look(at: int, row: Row, below: Sequence[Row]) -> _Look:
    """A few known words among values are values too: N for a direction, or a street called State."""
    cells = filled_cells(row[:MAX_COLUMNS])
    score = _score(cells)
    values = sum(is_value(cell) or _is_street_name(cell) for cell in cells)
    spelled_out = sum(is_known(cell) for cell in set(cells) if len(cell) > 2)
    is_wordy = spelled_out > max(values, 1) and not any(map(has_telephone, cells))
    is_record = values > 0 and not (is_wordy and _heads_numbers(row, below))
    return _Look(at, len(cells), score, is_record)


def _heads_numbers(row: Row, below: Sequence[Row]) -> bool:
    """A header has words where the rows below it have numbers."""
    pairs = (pair for other in below for pair in zip(row[:MAX_COLUMNS], other, strict=False))
    return any(cell.strip() and not is_value(cell) and is_value(under) for cell, under in pairs)


def _is_street_name(cell: str) -> bool:
    """CROSS STREET and ON ROAD are headers."""
    return is_street(cell) and not is_known(cell) and not cell.upper().endswith(("STREET", "ROAD"))


def _by_words(looks: list[_Look]) -> _Look | None:
    """A narrow row of known words above a wider header is a title, such as ``State:, TN``."""
    sure = [look for look in looks if look.score >= SURE_SCORE and not look.is_record and not _is_buried(look, looks)]
    best = max(sure, key=lambda look: look.score, default=None)
    if best is None or best.width >= _WIDE_SHARE * _usual_width(looks):
        return best
    below = next((look for look in looks if look.at > best.at and look.width > best.width), None)
    return best if below is None or below.is_record else below


def _is_buried(look: _Look, looks: list[_Look]) -> bool:
    """Many rows as wide as a header are not titles, and would be lost if it were taken for one."""
    as_wide = [
        other for other in looks if other.at < look.at and other.width >= max(look.width - 1, _WIDER_THAN_TITLES)
    ]
    return len(as_wide) > _MOST_WIDE_TITLES


def _usual_width(looks: list[_Look]) -> int:
    return median_high([look.width for look in looks if look.is_record] or [look.width for look in looks])


def _by_place(rows: Sequence[Row], looks: list[_Look]) -> _Look | None:
    """Take the widest row of words above the records. One title may look like a record, but two do not."""
    usual = _usual_width(looks)
    records = [look.at for look in looks if look.is_record and look.width >= _WIDE_SHARE * usual]
    last = records[min(1, len(records) - 1)] if records else len(rows)
    candidates = [
        look
        for look in looks
        if not (look.is_record or _is_buried(look, looks))
        and (look.score or look.width >= _WIDE_SHARE * usual)
        and (look.at < (last if look.score or usual > 2 else min(records, default=last)))
        and not _recurs(rows[look.at], [rows[at] for at in records])
    ]
    return max(candidates, key=lambda look: (min(look.width, usual), look.score), default=None)


def _recurs(row: Row, records: list[Row]) -> bool:
    """Say whether records share a row's values, as they do a town's name, which makes it one of them."""
    shared = [
        cell
        for at, cell in enumerate(row[:MAX_COLUMNS])
        if cell.strip() and any(cell in record[at : at + 1] for record in records)
    ]
    return any(not is_known(cell.strip()) and len(cell.strip()) > 2 for cell in shared)


def _no_header(rows: Sequence[Row], looks: list[_Look]) -> Header:
    width = median_high([len(rows[look.at]) for look in looks])
    return Header([""] * width, range(0), 0)


def _with_other_half(rows: Sequence[Row], best: _Look) -> range:
    at = best.at
    if at + 1 < len(rows) and _is_lower_half(rows[at], rows[at + 1]):
        return range(at, at + 2)
    if at and _is_upper_half(rows[at - 1], rows[at]):
        return range(at - 1, at + 1)
    return range(at, at + 1)


def _could_be_half(row: Row) -> bool:
    cells = filled_cells(row)
    return bool(cells) and not any(is_value(cell) or _TITLE.match(cell) or _is_street_name(cell) for cell in cells)


def _is_lower_half(header: Row, below: Row) -> bool:
    if not _could_be_half(below) or filled_cells(below) == filled_cells(header):
        return False
    cells = filled_cells(below)
    halves = sum(is_known(cell) or bool(_NEEDS_ITS_UPPER_HALF.fullmatch(cell)) for cell in cells)
    return len(filled_cells(header)) > 1 and halves * 2 >= len(cells) and (halves > 1 or _adds(header, below, header))


def _is_upper_half(above: Row, header: Row) -> bool:
    if not _could_be_half(above) or len(filled_cells(above)) < 2:
        return False
    fills_a_gap = any(upper.strip() and not lower.strip() for upper, lower in zip_longest(above, header, fillvalue=""))
    is_repeating = len(set(filled_cells(header))) < len(filled_cells(header))
    return fills_a_gap or is_repeating or _score(above) >= SURE_SCORE or _adds(above, header, header)


def _adds(upper: Row, lower: Row, alone: Row) -> bool:
    return _score(_stacked(upper, lower)) > _score(alone)


def _stacked(upper: Row, lower: Row) -> list[str]:
    """A merged cell is read as one word and then blanks.

    >>> _stacked(["HOUSE", "", "STREET", "", "ESN"], ["NUMBER", "SUFFIX", "DIR", "NAME", ""])
    ['HOUSE NUMBER', 'HOUSE SUFFIX', 'STREET DIR', 'STREET NAME', 'ESN']
    """
    names: list[str] = []
    merged = ""
    for top, bottom in zip_longest(map(tidy, upper), map(tidy, lower), fillvalue=""):
        merged = (top or merged) if bottom else ""
        inherited = f"{merged} {bottom}".strip()
        inherits = not top and _NEEDS_ITS_UPPER_HALF.fullmatch(bottom) and is_known(inherited)
        names.append(inherited if inherits and inherited not in names else _one_name(top, bottom))
    return names


def _one_name(top: str, bottom: str) -> str:
    """
    >>> _one_name("HOUSE", "NUMBER"), _one_name("EMERGENCY", "ESN"), _one_name("CUSTOMER", "NAME")
    ('HOUSE NUMBER', 'ESN', 'CUSTOMER NAME')
    """
    both = f"{top} {bottom}".strip()
    if is_known(both) or _NEEDS_ITS_UPPER_HALF.fullmatch(bottom):
        return both
    return next(filter(is_known, (bottom, top)), both)
