"""Copying rows so that Excel pastes them as they are."""

from html import escape

import pandas as pd
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from msag.reports.wording import heading
from msag.writing.delimited import csv_lines

_MOST_ROWS_AS_HTML = 5000  # beyond this, making the HTML would stall the window


def copy_rows(rows: pd.DataFrame) -> None:
    """Copy rows with their headings. Excel takes the HTML, which keeps an ESN's leading zeros."""
    headings = [heading(name) for name in rows.columns]
    lines = csv_lines(pd.DataFrame([headings]), "\t") + csv_lines(rows, "\t")
    data = QMimeData()
    data.setText(lines.decode())
    if len(rows) <= _MOST_ROWS_AS_HTML:
        cells = rows.astype(object).where(rows.notna(), "").to_numpy().tolist()
        body = "".join(map(_html_row, [headings, *cells]))
        data.setHtml(f"<table>{body}</table>")
    QApplication.clipboard().setMimeData(data)


def _html_row(cells: list[str]) -> str:
    return f"<tr>{''.join(map(_html_cell, cells))}</tr>"


def _html_cell(cell: object) -> str:
    text = str(cell)
    if text.startswith(("=", "+", "@")):  # or Excel would run it as a formula
        text = "'" + text
    return f"<td style='mso-number-format:\"\\@\"'>{escape(text)}</td>"
