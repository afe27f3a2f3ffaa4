"""NENA fixed-width files."""

from pathlib import Path

import pandas as pd

from msag.writing.files import replacing
from parsing.columnar.frames import constant, texts
from parsing.errors import InputError
from parsing.tables.fixed_width import Layout


def write_fixed_width(path: Path, records: pd.DataFrame, layout: Layout) -> None:
    """Write records, whose columns are roles, between a header and a trailer."""
    lines = constant("", records.index)
    for role, (first, last) in sorted(layout.fields.items(), key=lambda field: field[1]):
        values = texts(records[role]) if role in records else constant("", records.index)
        too_long = values[values.str.len() > last - first + 1]
        if len(too_long):
            raise InputError(
                f"'{too_long.iloc[0]}' is too long for the {layout.title} layout. Write Excel or CSV instead."
            )
        lines = lines.str.ljust(first - 1) + values
    framed = ["UHL", *lines.tolist(), _trailer(len(records), layout)]
    text = "".join(line.ljust(layout.length - 1).ljust(layout.length, "*") + "\r\n" for line in framed)
    with replacing(path) as draft:
        draft.write_bytes(text.encode("cp1252", errors="replace"))


def _trailer(count: int, layout: Layout) -> str:
    if not layout.count:
        return "UTL"
    first, last = layout.count
    return "UTL".ljust(first - 1) + str(count).rjust(last - first + 1)
