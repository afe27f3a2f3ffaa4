"""Finding ALI records whose values have slipped out of their columns, so that a name may stand in any of them."""

import re
import string
from collections.abc import Callable, Mapping
from difflib import get_close_matches

import numpy as np
import pandas as pd

from parsing import text
from parsing.addresses import vocabulary as v
from parsing.columnar.buffers import holds_any
from parsing.columnar.frames import arrow, per_value
from parsing.recognition.columns import Columns
from parsing.tables.grid import UNNAMED, Table
from parsing.tables.shapes import is_street, is_telephone
from resources import table as resource

_RECORDS = resource("records")
_USUAL_SHARE = 0.5  # of a column's values; what more of them do is the file's habit, not a slip
_RARE_SHARE = 0.05  # of a column's values may be streets, if a street in it is to mean a slip
_FEWEST_MISFITS = 2  # one odd value is a typing error
_MISSPELLED = 0.7  # likeness of NROTH to NORTH, and not of SMITH to SOUTH
_WORD = re.compile("[A-Za-z]{3}")
_DIGIT = re.compile("[0-9]")
_REACH = (1, 2, -1)  # columns; a name's commas push values right, and a lost field pulls them left
_NUMERIC = ("phone", "npa", "nxx", "number", "esn", "zip")
_CODED = ("function", "service", "exchange")
_STREETS = ("street", "full_street", "address")
_HARMLESS = frozenset(
    {*_RECORDS["words_for_nothing"], *_RECORDS["wireless_classes"], *_RECORDS["delete_functions"], *v.UNITS}
)
_STATES = [" ".join(words) for words in v.STATE_NAMES]


def _is_word(value: str) -> bool:
    return bool(re.search("[A-Z]{3}", value)) and not re.search(r"\d", value) and value not in _HARMLESS


def _is_long_word(value: str) -> bool:
    """A carrier's codes have up to four letters."""
    return _is_word(value) and len(value) > 4


def _is_no_state(value: str) -> bool:
    return _is_word(value) and not any(state.startswith(value.rstrip(".")) for state in _STATES)


def _is_no_direction(value: str) -> bool:
    return value.replace(".", "") not in v.DIRECTIONALS


def _is_far_from_direction(value: str) -> bool:
    """A misspelled direction, or a word such as OLD, is part of the street's name."""
    is_known = all(word in v.LEADS or word in v.TYPES for word in value.replace(".", "").split())
    return _is_word(value) and not is_known and not get_close_matches(value, v.DIRECTIONALS, 1, _MISSPELLED)


_STRAYS: dict[str, Callable[[str], bool]] = {
    **dict.fromkeys(_NUMERIC, _is_word),
    **dict.fromkeys((*_CODED, "suffix"), _is_long_word),
    **dict.fromkeys(("pre_dir", "post_dir"), _is_far_from_direction),
    "state": _is_no_state,
}
# These are compared as they stand, since a misspelling must be reported and not hidden.
_ODDITIES: dict[str, Callable[[str], bool]] = {
    "number": lambda value: value.isalpha() or is_telephone(value),
    "suffix": lambda value: value.isdigit() and len(value) > 2,
    "esn": is_telephone,
    "pre_dir": _is_no_direction,
    "post_dir": _is_no_direction,
    "type": lambda value: value.split()[0].rstrip(".") not in v.TYPES,
    "street": lambda value: value.isdigit() or value in v.DIRECTIONALS,
    "community": lambda value: value.isdigit() or value in v.STATE_CODES or is_street(value),
}


def _marked(column: pd.Series, test: Callable[[str], bool]) -> np.ndarray:
    """Mark the filled cells that pass a test."""
    return per_value(column, lambda value: bool(cell := text.clean_code(value)) and test(cell), bool).to_numpy()


def _unusual(marks: np.ndarray) -> np.ndarray:
    return marks & (marks.sum() <= max(1, _USUAL_SHARE * len(marks)))


def _with_words(column: pd.Series) -> np.ndarray:
    """Mark the cells that have three letters in a row. Most of these columns have no letter at all."""
    if not holds_any(arrow(column), string.ascii_letters):
        return np.zeros(len(column), bool)
    return per_value(column, lambda cell: bool(_WORD.search(cell)), bool).to_numpy(copy=True)


def stray_words(cells: pd.DataFrame, columns: Columns, codes: list[str]) -> dict[str, np.ndarray]:
    """Mark, by header, the words that stand where a number or a code should. ``codes`` have no role."""
    tests = {columns.chosen[role]: test for role, test in _STRAYS.items() if role in columns}
    strays = {}
    for header, test in (dict.fromkeys(codes, _is_long_word) | tests).items():
        marks = _with_words(cells[header])
        marks[marks] = _marked(cells[header][marks], test)
        strays[header] = _unusual(marks)
    return strays


def slipped_rows(table: Table, columns: Columns, strays: Mapping[str, np.ndarray]) -> np.ndarray:
    """Mark the rows with several values of the wrong kind, or with one that belongs in the next column."""
    cells = table.cells
    odd = dict(strays)
    for role in filter(columns.__contains__, _ODDITIES):
        header = columns.chosen[role]
        odd[header] = odd.get(header, False) | _unusual(_marked(cells[header], _ODDITIES[role]))
    is_uneven = _uneven(table)
    misfits = sum([*odd.values(), is_uneven], np.zeros(len(cells), int))
    slipped = (misfits >= _FEWEST_MISFITS) | _with_strange_words(cells, columns, is_uneven)
    for header, marks in strays.items():
        slipped[marks] |= _marked(cells[header][marks], is_street)
    for role in ("community", "state"):
        slipped |= _displaced_places(cells, columns, role)
    return slipped | _displaced_streets(cells, columns)


def _uneven(table: Table) -> np.ndarray:
    """Mark the lines of an odd length. Once Excel has saved one, it is one that runs past the header."""
    is_uneven = np.isin(table.lines, table.uneven)
    last = table.cells.columns[-1]
    if table.has_header and last.startswith(UNNAMED):
        is_uneven |= _unusual((table.cells[last] != "").to_numpy())
    return is_uneven


def _with_strange_words(cells: pd.DataFrame, columns: Columns, is_uneven: np.ndarray) -> np.ndarray:
    """Mark the uneven lines that have, for a street or a community, mere words that no sound line has."""
    strange = np.zeros(len(cells), bool)
    if not is_uneven.any():
        return strange
    for role in filter(columns.__contains__, (*_STREETS, "community")):
        column = columns.values(cells, role)
        is_new = is_uneven & ~column.isin(column[~is_uneven].unique()).to_numpy()
        strange[is_new] |= _marked(column[is_new], lambda value: _is_word(value) and not is_street(value))
    return strange


def _beside(cells: pd.DataFrame, header: str, steps: tuple[int, ...]) -> list[str]:
    headers = list(cells.columns)
    places = [headers.index(header) + step for step in steps]
    return [headers[at] for at in places if 0 <= at < len(headers)]


def _displaced_places(cells: pd.DataFrame, columns: Columns, role: str) -> np.ndarray:
    """Mark the rows whose community or state stands beside its column, which holds what no other row does."""
    displaced = np.zeros(len(cells), bool)
    if role not in columns:
        return displaced
    own = columns.values(cells, role)
    places = [value for value in own.unique() if re.search("[A-Za-z]{2}", value)]
    named_after_places = [columns.chosen.get(each) for each in (*_STREETS, "pre_dir", "post_dir", "type")]
    for header in _beside(cells, columns.chosen[role], _REACH):
        suspects = cells[header].isin(places)
        is_exceptional = 0 < suspects.sum() < _USUAL_SHARE * len(cells)
        if header in named_after_places or not is_exceptional or (cells[header] == own)[suspects].any():
            continue
        usual = own[~suspects].unique()
        displaced |= (cells[header].isin(usual) & suspects & own.isin(places) & ~own.isin(usual)).to_numpy()
    return displaced


def _is_mere_words(cell: str) -> bool:
    return not _DIGIT.search(cell) and bool(value := text.clean_code(cell)) and not is_street(value)


def _displaced_streets(cells: pd.DataFrame, columns: Columns) -> np.ndarray:
    """Mark the rows that have mere words for a street, and a street in the next column, where others have none."""
    displaced = np.zeros(len(cells), bool)
    headers = [columns.chosen[role] for role in _STREETS if role in columns]
    if len(headers) != 1:
        return displaced
    own = cells[headers[0]]
    wordy = per_value(own, _is_mere_words, bool).to_numpy()
    if not _unusual(wordy).any():
        return displaced
    for header in _beside(cells, headers[0], _REACH[:2]):
        beside = cells[header]
        streets = _marked(beside, lambda value: is_street(value.split(",")[0]))
        if header == columns.chosen.get("unit"):  # a location may well name a corner
            streets = streets & beside.isin(own.unique()).to_numpy()
        if streets[~wordy].sum() <= _RARE_SHARE * (beside[~wordy] != "").sum():
            displaced |= wordy & streets & ~beside.isin(beside[~wordy].unique()).to_numpy()
    return displaced
