"""What the columns of a table hold, judged on a sample of its rows."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from parsing import text
from parsing.recognition.values import Test

SAMPLE_ROWS = 2_000
_RARE_ROWS = 20  # of a column that few rows fill are added to the sample
_COMMONEST = 200  # distinct values stand for a column
PROBED_ROWS = 300  # are enough to tell whether two columns go together
_BLANKS = ["", "0", "-1", "<Null>"]


def sample_of(cells: pd.DataFrame, size: int = SAMPLE_ROWS) -> pd.DataFrame:
    """Return rows from all over a table, and some for each column that few rows fill. A sample is its own sample."""
    if len(cells) <= 2 * size:
        return cells
    rows = np.random.default_rng(0).choice(len(cells), size, replace=False)  # a stride could meet only odd ranges
    drawn = cells.take(rows)
    rare = [header for header, column in drawn.items() if _is_filled(column).sum() < _RARE_ROWS]
    more = [np.flatnonzero(_is_filled(cells[header]))[:_RARE_ROWS] for header in rare]
    return cells.take(np.unique(np.concatenate([rows, *more])))


def _is_filled(column: pd.Series) -> np.ndarray:
    return ~column.str.strip().isin(_BLANKS).to_numpy()


def spread(rows: Sequence[int], most: int = PROBED_ROWS) -> list[int]:
    """Return no more than ``most`` of ``rows``, from all over them."""
    if len(rows) <= most:
        return list(rows)
    return [rows[at] for at in np.sort(np.random.default_rng(0).choice(len(rows), most, replace=False))]


def _cleaned(value: str) -> str:
    value = text.clean_code(value)
    return value if value.strip("0.") else ""


class Contents:
    """The cleaned values in a sample of each column. A zero counts as blank."""

    def __init__(self, cells: pd.DataFrame, size: int = SAMPLE_ROWS) -> None:
        self.whole = cells
        self.sample = sample_of(cells, size)
        self.rows = spread(range(len(self.sample)))
        """The rows of the sample on which whole readings are tried."""
        self._values: dict[str, list[str]] = {}
        self._counts: dict[str, list[tuple[str, int]]] = {}
        self._shares: dict[tuple[str, Test], float] = {}

    def values(self, header: str) -> list[str]:
        """Return a column's value in each row of the sample."""
        if header not in self._values:
            written = self.sample[header].tolist()
            cleaned = {value: _cleaned(value) for value in set(written)}
            self._values[header] = [cleaned[value] for value in written]
        return self._values[header]

    def counts(self, header: str) -> list[tuple[str, int]]:
        """Return a column's commonest values that are not blank, with their counts."""
        if header not in self._counts:
            self._counts[header] = Counter(filter(None, self.values(header))).most_common(_COMMONEST)
        return self._counts[header]

    def filled_rows(self, header: str) -> list[int]:
        return [row for row, value in enumerate(self.values(header)) if value]

    def filled(self, header: str) -> float:
        """Return the share of rows that fill a column."""
        values = self.values(header)
        return 1 - values.count("") / len(values) if values else 0.0

    def share(self, header: str, test: Test) -> float:
        """Return the share of a column's values that pass a test; 0 for an empty column."""
        if (header, test) not in self._shares:
            counts = self.counts(header)
            passing = sum(count for value, count in counts if test(value))
            self._shares[header, test] = passing / max(sum(count for _, count in counts), 1)
        return self._shares[header, test]
