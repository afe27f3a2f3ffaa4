"""The sample values of a table that may name subscribers. They are guarded as a run guards what it keeps."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from parsing.columnar.frames import per_value
from parsing.recognition.columns import Columns
from parsing.recognition.roles import name_rank
from parsing.tables.grid import Table
from parsing.tables.privacy import without_subscribers
from parsing.tables.shapes import is_street

Guard = Callable[[Table, Columns], pd.DataFrame]
_LONGEST_CODE = 2  # letters, as in a direction or a state
_FEWEST_IN_A_PLACE = 5  # records; a town or a street fills more rows than a subscriber does


def as_an_ali(table: Table, columns: Columns) -> pd.DataFrame:
    return without_subscribers(table, columns).cells


def guarded_samples(table: Table, columns: Columns, guard: Guard) -> pd.DataFrame:
    """Return the chosen columns, and each that is in question as it would be read if it were chosen."""
    kept = guard(table, columns)
    shown = {header: kept[header] for header in columns.chosen.values()}
    for header, role in _in_question(columns).items():
        if header not in shown:
            values = guard(table, replace(columns, chosen={**columns.chosen, role: header}))[header]
            shown[header] = values if name_rank(role, header) is not None else _without_mere_words(values)
    return pd.DataFrame(shown)


def _in_question(columns: Columns) -> dict[str, str]:
    """Return, by header, the role that a column might have."""
    asked = {header: question.roles[0] for question in columns.questions for header in question.headers}
    return columns.suspects | asked


def _without_mere_words(values: pd.Series) -> pd.Series:
    """A column that only its contents recommend could be one of names."""
    has_words = values.str.contains(f"[A-Za-z]{{{_LONGEST_CODE + 1}}}")
    is_common = values.map(values.value_counts()) >= _FEWEST_IN_A_PLACE
    return values.where(~has_words | is_common | per_value(values.str.upper(), is_street, bool), "")
