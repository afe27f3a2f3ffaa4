"""House numbers that Excel has made into dates. 12-14 and 12/14 give the same date, so neither is guessed."""

import numpy as np
import pandas as pd

from parsing import text
from parsing.columnar.frames import per_value
from parsing.tables.columns import Columns

DATED = "Excel has turned a house number such as 12-14 into a date. Format the column as text, and type it again."


def dated_numbers(cells: pd.DataFrame, columns: Columns) -> np.ndarray:
    """Mark the rows that have a date for a house number, or for an end of a range."""
    dated = np.zeros(len(cells), bool)
    for role in filter(columns.__contains__, ("number", "low", "high")):
        column = columns.values(cells, role)
        worded = ~column.str.isdecimal().to_numpy()
        dated[worded] |= per_value(column[worded], text.is_date, bool).to_numpy()
    return dated
