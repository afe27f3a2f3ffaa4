"""The rows of a report that are not records: titles, repeated headers, rules, totals and footers."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from parsing.columnar.frames import joined
from parsing.tables.grid import Row, filled_cells
from parsing.tables.headers import Header
from parsing.tables.shapes import is_street, is_telephone, is_value

_MOST_CELLS = 4  # that a title or a total fills
_TOTAL = r"(GRAND |SUB[- ]?)?TOTALS?|(RECORD |ROW )?COUNT"
_THINGS = r"RECORDS?|ROWS?|LINES|ENTRIES|RANGES|STREETS|ADDRESSES|TNS"
_GROUPS = "COMMUNITY|COUNTY|EXCHANGE|ESN"  # by which a report is divided
_RULE = r"[-=_*+~|` ]{3,}"
_PAGE = r"PAGE( NO\.?)?:? \d{1,4}( ?(OF|/) ?\d+)?\W*"
_FOOTER = re.compile(
    rf"{_RULE}$|\W*(END OF (REPORT|FILE|DATA|EXTRACT|LIST)|UTL(\b|\d)|CONTINUED\W*($|ON|FROM)"
    rf"|({_GROUPS}) ?:|(GENERATED|PRINTED|EXPORTED|RUN)( (ON|BY|AT|DATE)\b|:)"
    rf"|\d[\d,]* (TOTAL )?({_THINGS})(\W*$| ([A-Z]+ED|FOUND|READ|WRITTEN|TOTAL|IN|FOR)\b)"
    rf"|(NUMBER|NO\.?) OF ({_THINGS})\b|({_THINGS}) ?[:=] ?\d|{_PAGE}$|PAGE \d+ OF \d)"
)
_TITLE_WITH_PAGE = re.compile(rf"(\D.* )?{_PAGE}")
_BARE_TOTAL = re.compile(rf"\W*({_TOTAL})( ({_THINGS}))?\W*")
_LABELED_TOTAL = re.compile(rf"\W*({_TOTAL})\b.*|\D.* ({_TOTAL})\W*[\d,]*")
_TOTAL_FOR = re.compile(rf"\W*({_TOTAL})( FOR |:)")
_COUNT = re.compile(rf"[\d,.]{{1,9}}( ({_THINGS}))?")
_ENDS_IN_COUNT = re.compile(rf"(:|\s\(?[\d,]+( ({_THINGS}))?\W*$)")
# For whole columns. With \s, \d or \b, pandas would test one row at a time.
_TELLING_WORDS = (
    "TOTAL|COUNT(?:[^A-Z]|$)|PAGE|END OF|UTL|CONTINUED|GENERATED|PRINTED|EXPORTED|RUN[ :]"
    f"|(?:[0-9]|OF) +(?:{_THINGS})|(?:{_THINGS}|{_GROUPS}) ?[:=]|^{_RULE}$"
)
_REMARK = re.compile(r"[(\[].*[)\]]|[-=_ ]+")


def is_rule(line: str) -> bool:
    return bool(line.strip() and re.fullmatch(_RULE, line))


def _is_summary(row: Row) -> bool:
    """Say whether a row is a total or a footer. A shop, a street or a town may have the same word in its name.

    >>> [_is_summary(row) for row in (["SUBTOTAL ALDER: 2"], ["Total Fitness", "150 Oak Ave"], ["TOTAL RD", "1", "9"])]
    [True, False, False]
    """
    cells = [" ".join(cell.upper().split()) for cell in filled_cells(row)]
    if not cells or len(cells) > _MOST_CELLS:
        return is_rule(" ".join(cells))
    if any(map(_is_part_of_record, cells)):
        return False
    return bool(_FOOTER.match(" ".join(cells)) or _TITLE_WITH_PAGE.fullmatch(cells[-1])) or _is_total(cells)


def _is_part_of_record(cell: str) -> bool:
    return is_telephone(cell) or (is_street(cell.split(",")[0]) and not _TOTAL_FOR.match(cell))


def _is_total(cells: list[str]) -> bool:
    labels = [cell for cell in cells if not _COUNT.fullmatch(cell)]
    if len(labels) == 2:  # TOTAL, ALDER, 2
        is_counted = len(cells) == 3 and _COUNT.fullmatch(cells[2]) and not is_value(labels[1])
        return bool(is_counted and _BARE_TOTAL.fullmatch(labels[0]))
    if len(labels) != 1:
        return False
    has_count = len(cells) > 1 or _ENDS_IN_COUNT.search(labels[0])
    return bool(_BARE_TOTAL.fullmatch(labels[0]) or (has_count and _LABELED_TOTAL.fullmatch(labels[0])))


def _wording(row: Row) -> str:
    """A title is the same on every page, but for its numbers."""
    return re.sub(r"\d+", "0", " ".join(" ".join(row).upper().split()))


class Furniture:
    """Recognizes the rows that are not records, knowing what stands above a table's first record."""

    def __init__(self, head: Sequence[Row], header: Header) -> None:
        self._heading = [row for row in head[: header.rows.stop] if filled_cells(row)]
        self._wordings = {_wording(row) for row in self._heading if re.search("[A-Za-z]", "".join(row))}

    def holds(self, row: Row) -> bool:
        return _wording(row) in self._wordings or _is_summary(row)

    def among(self, cells: pd.DataFrame) -> np.ndarray:
        """Mark a table's furniture. Only the few rows that could be any are looked at one by one."""
        found = np.zeros(len(cells), bool)
        suspects = np.flatnonzero(self._suspects(cells))
        found[suspects] = [self.holds(row) for row in cells.take(suspects).to_numpy().tolist()]
        if len(cells) and self._heading:
            found[0] |= _is_remark(cells.iloc[0].tolist())
        return found

    def _suspects(self, cells: pd.DataFrame) -> np.ndarray:
        suspects = np.zeros(len(cells), bool)
        sparse = filled_counts(cells) <= _MOST_CELLS
        words = joined(column[sparse] for _, column in cells.items())
        suspects[sparse] = words.str.contains(_TELLING_WORDS, case=False).to_numpy()
        suspects |= cells.iloc[:, 0].str.match(" *[-=_*+~]{2}").to_numpy()
        for at, beginnings in self._beginnings().items():
            if at < len(cells.columns):
                suspects |= cells.iloc[:, at].str.match("|".join(beginnings), case=False).to_numpy()
        return suspects

    def _beginnings(self) -> dict[int, list[str]]:
        """Return patterns for the first word of each row of the heading, by its column."""
        beginnings: dict[int, list[str]] = {}
        for row in self._heading:
            at = next(at for at, cell in enumerate(row) if cell.strip())
            if word := re.search("[A-Za-z]+", row[at]):
                beginnings.setdefault(at, []).append(f"[^A-Za-z]*{word[0]}")
        return beginnings


def filled_counts(cells: pd.DataFrame) -> np.ndarray:
    """Count each row's cells that hold more than spaces."""
    counts = np.zeros(len(cells), int)
    for _, column in cells.items():
        counts += ((column != "") & ~column.str.isspace()).to_numpy()
    return counts


def _is_remark(row: Row) -> bool:
    """Say whether a row only underlines or annotates the header."""
    cells = filled_cells(row)
    return bool(cells) and all(map(_REMARK.fullmatch, cells))
