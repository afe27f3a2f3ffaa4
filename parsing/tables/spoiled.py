"""House numbers that a spreadsheet has spoiled. Each could have been two things, so neither is guessed."""

import numpy as np
import pandas as pd

from parsing import text
from parsing.columnar.frames import per_value
from parsing.recognition.columns import Columns

_DATED = "Excel has turned a house number such as 12-14 into a date. Format the column as text, and type it again."
_GROUPED = "A number such as 1.659 or 1 659 may or may not be in the thousands. Write it with digits alone."


def _cause(value: str) -> str:
    if text.is_date(value):
        return _DATED
    return _GROUPED if text.has_foreign_thousands(value) else ""


def spoiled_numbers(cells: pd.DataFrame, columns: Columns) -> np.ndarray:
    """Return for each row what spoiled its house number or an end of its range, or else a blank."""
    causes = np.full(len(cells), "", object)
    for role in filter(columns.__contains__, ("number", "low", "high")):
        column = columns.values(cells, role)
        suspects = ~column.str.isdecimal().to_numpy() & (causes == "")
        causes[suspects] = per_value(column[suspects], _cause).to_numpy()
    return causes
