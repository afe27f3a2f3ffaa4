"""Documents as workbooks that print at full size on letter paper."""

import re
import textwrap
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.worksheet import Worksheet

from msag.writing.documents import Chart, Document, Grid
from msag.writing.workbook import GREY, MOST_ROWS, Workbook, workbook
from parsing.columnar.frames import per_value, texts
from parsing.errors import InputError

_COVER_WIDTHS = [22.0, 78, 4, 26]
_FONT = {"font_name": "Arial", "font_size": 10}  # every spreadsheet has it, or one of the same widths
_LINE_HEIGHT = 13  # points
_CAPITAL_WIDTH = 1.2  # in digits, on average
_TALLEST_ROW = 409  # Excel's limit
_LONGEST_NAME = 31  # of a sheet
_CHART_SHEET = "Chart data"


def write_printed_book(path: Path, document: Document) -> None:
    with workbook(path, font=_FONT) as book:
        book.running_head = document.running_head
        _add_cover(book, document)
        for at, grid in enumerate(document.grids):
            sheet, below = _add_grid(book, grid)
            if document.chart and not at:
                sheet.insert_chart(below + 1, 0, _chart(book, document.chart), {"description": document.chart.title})


def _across(book: Workbook, sheet: Worksheet, row: int, text: str, widths: Sequence[float], first: int = 0) -> None:
    """Write text over the rest of a row."""
    style = book.style("wrapped", "text")
    sheet.merge_range(row, first, row, len(widths) - 1, "", style)
    sheet.write_string(row, first, text, style)
    sheet.set_row(row, _height(_lines(text, sum(widths[first:]))) + _LINE_HEIGHT / 3)


def _lines(text: str, width: float) -> int:
    has_capitals = sum(map(str.isupper, text)) > sum(map(str.islower, text))
    room = max(int(width / (_CAPITAL_WIDTH if has_capitals else 1)), 1)
    return (
        max(sum(len(textwrap.wrap(line, room)) for line in text.splitlines()), 1)
        if len(text) > room or "\n" in text
        else 1
    )


def _height(lines: int) -> float:
    return min(_LINE_HEIGHT * lines + 2, _TALLEST_ROW)


def _fit_rows(sheet: Worksheet, top: int, grid: Grid) -> None:
    """Not every spreadsheet makes a row tall enough for its wrapped text."""
    columns = list(zip(grid.cells.items(), grid.widths, strict=True))
    sheet.set_row(top, _height(max(_lines(str(name), width) for (name, _), width in columns)))
    lines = np.max(
        [per_value(texts(cells), partial(_lines, width=width), int) for (_, cells), width in columns], axis=0
    )
    for row in np.flatnonzero(lines > 1).tolist():
        sheet.set_row(top + 1 + row, _height(int(lines[row])))


def _add_cover(book: Workbook, document: Document) -> None:
    sheet = book.add_page("Cover", _COVER_WIDTHS)
    sheet.set_row(0, 2 * _LINE_HEIGHT)
    sheet.set_row(1, 1.5 * _LINE_HEIGHT)
    sheet.write_string(0, 0, document.title, book.style("title"))
    sheet.write_string(1, 0, document.subtitle, book.style("heading"))
    for row, (name, value) in enumerate(document.facts.items(), 3):
        sheet.write_string(row, 0, name, book.style("label", "wrapped"))
        _across(book, sheet, row, value, _COVER_WIDTHS, first=1)
    row = len(document.facts) + 4
    for paragraph in document.paragraphs:
        _across(book, sheet, row, paragraph, _COVER_WIDTHS)
        row += 1
    for signer in document.signatures:
        sheet.set_row(row, 3 * _LINE_HEIGHT)
        for column, text in ((0, signer), (1, ""), (3, "Date")):
            sheet.write_string(row + 1, column, text, book.style("signed"))
        row += 2


def _sheet_name(book: Workbook, wanted: str) -> str:
    """Excel refuses some signs, long names, and two that differ only in case."""
    base = re.sub(r"[\[\]:*?/\\']", "_", wanted)
    taken = {"history", *(sheet.name.lower() for sheet in book.book.worksheets())}
    endings = ["", *(f" ({number})" for number in range(2, len(taken) + 2))]
    names = (base[: _LONGEST_NAME - len(ending)] + ending for ending in endings)
    return next(name for name in names if name.lower() not in taken)


def _add_grid(book: Workbook, grid: Grid) -> tuple[Worksheet, int]:
    """Return the sheet, and the first row below the grid."""
    top = 2 if grid.title else 0
    if top + len(grid.cells) > MOST_ROWS:
        raise InputError(f"'{grid.name}' has more lines than an Excel sheet holds. Choose fewer changes at a time.")
    sheet = book.add_page(_sheet_name(book, grid.name), list(grid.widths))
    if grid.title:
        sheet.set_row(0, 1.5 * _LINE_HEIGHT)
        sheet.write_string(0, 0, grid.title, book.style("heading"))
        _across(book, sheet, 1, grid.intro, grid.widths)
    _fit_rows(sheet, top, grid)
    sheet.repeat_rows(top)
    sheet.freeze_panes(top + 1, 0)
    sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{MOST_ROWS + 1}"})
    is_ruled = [*(~grid.continuations()[1:]).tolist(), True]
    styles = {
        (mark, rule): book.style("wrapped", "left", *["changed"] * mark, *["ruled"] * rule)
        for mark in (False, True)
        for rule in (False, True)
    }
    for at, (name, column) in enumerate(grid.cells.items()):
        sheet.write_string(top, at, str(name), book.style("header"))
        cells = zip(column.tolist(), grid.highlights()[:, at].tolist(), is_ruled, strict=False)
        for row, (value, mark, rule) in enumerate(cells, top + 1):
            _write_cell(sheet, row, at, value, styles[mark, rule])
    return sheet, top + len(grid.cells) + 1


def _write_cell(sheet: Worksheet, row: int, column: int, value: Any, style: Any) -> None:
    if isinstance(value, str) and value:
        sheet.write_string(row, column, value, style)
    elif pd.isna(value) or value == "":
        sheet.write_blank(row, column, None, style)
    else:
        sheet.write_number(row, column, value, style)


def _chart(book: Workbook, chart: Chart) -> Any:
    data = book.add_page(_CHART_SHEET, [16] * (len(chart.lines) + 2))
    data.hide()
    benchmark = f"{chart.benchmark:g}%"
    columns = {name: pd.array(list(line.percents), "Float64") for name, line in chart.lines.items()}
    last = book.put(data, 0, pd.DataFrame({"Run": chart.labels, **columns, benchmark: chart.benchmark})) - 1
    drawn = book.book.add_chart({"type": "line"})
    looks: list[dict[str, Any]] = [
        {"line": {"color": each.colour}, "marker": {"type": "circle", "fill": {"color": each.colour}}}
        for each in chart.lines.values()
    ]
    for at, look in enumerate([*looks, {"line": {"color": GREY, "dash_type": "dash", "width": 1}}], 1):
        cells = {"categories": [_CHART_SHEET, 1, 0, last, 0], "values": [_CHART_SHEET, 1, at, last, at]}
        drawn.add_series({"name": [_CHART_SHEET, 0, at], **cells, **look})
    drawn.set_title({"name": chart.title, "name_font": {"size": 12}})
    drawn.set_y_axis({"min": chart.floor, "max": 100, "num_format": '0"%"'})
    drawn.set_size({"width": 900, "height": 320})
    return drawn
