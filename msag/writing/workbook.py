"""Excel workbooks.

XlsxWriter lays out every sheet. It writes cell by cell, in any mode over ten times as slowly as rows are rendered here
from whole columns (22 s against 2 s for 150,000 rows), so each table's rows are put into the sheets that it made.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from msag.writing.documents import HIGHLIGHT, RULE
from msag.writing.files import replacing
from parsing.columnar.buffers import text_bytes
from parsing.columnar.frames import arrow, constant, joined, texts
from parsing.columnar.progress import Progress, silent

MOST_ROWS = 1_048_575  # Excel's limit, less the header
NAVY, GREEN, RED, GREY = "#1F3A5F", "#1B7F5A", "#B3401A", "#5F6B7A"
_MOST_CHARACTERS = 32_767
_ROWS_AT_ONCE = 50_000
_ROWS_MEASURED = 500  # enough to choose a column's width
_WIDEST = 70
_LETTER_PAPER = 1  # as Excel numbers it
_PAGE_WIDTH = 175  # digits across a page, at the smallest type that reads well: about 8.5 points
_WIDE_SCALE = 80  # percent
_LONGEST_HEAD = 105  # Excel's footer holds 255 characters, and an ampersand takes two
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 18, "font_color": NAVY},
    "heading": {"bold": True, "font_size": 13, "font_color": NAVY},
    "note": {"font_color": GREY},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "good": {"bold": True, "font_color": GREEN},
    "bad": {"bold": True, "font_color": RED},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True, "valign": "vcenter"},
    "label": {"bold": True},
    "changed": {"bold": True, "bg_color": HIGHLIGHT},
    "ruled": {"bottom": 1, "bottom_color": RULE},
    "signed": {"top": 1, "font_color": GREY},
    "text": {"num_format": "@"},
    "whole": {"num_format": "0", "align": "center"},
    "count": {"num_format": "#,##0"},
    "rate": {"num_format": "0.00%"},
    "decimal": {"num_format": "0.000000"},
}
_ESCAPES = (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("_x", "_x005F_x"))


class Workbook:
    """A workbook being written. Text is always text: nothing becomes a formula, a number or a link."""

    def __init__(self, font: Mapping[str, Any] | None = None) -> None:
        self._frame = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = xlsxwriter.Workbook(self._frame, {**options, "default_format_properties": dict(font or {})})
        self.running_head = ""
        """What the foot of each printed page says, on the sheets that are added from now on."""
        self._formats: dict[tuple[str, ...], Any] = {}
        self._tables: dict[str, pd.DataFrame] = {}

    def style(self, *names: str) -> Any:
        """Return the named styles as one format. ``right`` aligns it."""
        if names not in self._formats:
            settings = [_STYLES.get(name) or {"align": name} for name in names]
            self._formats[names] = self.book.add_format(
                {key: value for each in settings for key, value in each.items()}
            )
        return self._formats[names]

    def add_page(self, name: str, widths: list[float]) -> Any:
        """Add a sheet to be laid out by hand. It prints one letter page wide, unless that would be too small."""
        sheet = self.book.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_LETTER_PAPER)
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.65)
        sheet.set_footer(f"&L&9 {self.running_head[:_LONGEST_HEAD].replace('&', '&&')}&R&9 &A · Page &P of &N")
        if sum(widths) <= _PAGE_WIDTH:
            sheet.fit_to_pages(1, 0)
        else:
            sheet.set_print_scale(_WIDE_SCALE)
            sheet.repeat_columns(0)
            sheet.print_across()
        for at, width in enumerate(widths):
            sheet.set_column(at, at, width)
        return sheet

    def put(
        self, sheet: Any, top: int, table: pd.DataFrame, styles: Mapping[str, str] | None = None, left: int = 0
    ) -> int:
        """Write a small table on a page, and return the first row below it."""
        for at, (name, column) in enumerate(table.items(), left):
            numeric = column.dtype.kind in "iuf"
            style = (styles or {}).get(str(name), "count" if numeric else "text")
            sheet.write_string(top, at, name, self.style("header", _header_alignment(style, numeric)))
            write = sheet.write_number if numeric else sheet.write_string
            for row, value in enumerate(column.tolist(), top + 1):
                if not pd.isna(value):
                    write(row, at, value, self.style(*style.split()))
        return top + len(table) + 1

    def add_table(self, name: str, table: pd.DataFrame, styles: Mapping[str, str] | None = None) -> None:
        """Add a filterable table with a frozen header. Rows past Excel's limit continue on further sheets."""
        formats = [self.style((styles or {}).get(str(title), _usual_style(column))) for title, column in table.items()]
        sample = table.iloc[:: len(table) // _ROWS_MEASURED + 1]
        widths = [_width(str(title), column) for title, column in sample.items()]
        for part, start in enumerate(range(0, max(len(table), 1), MOST_ROWS), 1):
            rows = table.iloc[start : start + MOST_ROWS]
            sheet = self.add_page(name if part == 1 else f"{name[:26]} ({part})", widths)
            sheet.hide_gridlines(0)
            sheet.set_row(0, 32)
            sheet.repeat_rows(0)
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows), len(table.columns) - 1)
            sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{MOST_ROWS + 1}"})
            for at, title in enumerate(table.columns):
                sheet.write_string(0, at, title, self.style("header"))
                sheet.write_blank(1, at, None, formats[at])  # shows the number that XlsxWriter gives the format
            self._tables[f"xl/worksheets/sheet{len(self.book.worksheets())}.xml"] = rows

    def save(self, path: Path, progress: Progress) -> None:
        self.book.close()
        try:
            self._pack(path, progress, zip64=False)
        except zipfile.LargeZipFile:
            # A zip declares the large form before a sheet's size is known, and some spreadsheet programs refuse it.
            self._pack(path, progress, zip64=True)

    def _pack(self, path: Path, progress: Progress, zip64: bool) -> None:
        total = sum(len(rows) for rows in self._tables.values()) + 1
        done = 0
        with (
            zipfile.ZipFile(self._frame) as frame,
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out,
        ):
            for name in frame.namelist():
                if name not in self._tables:
                    out.writestr(name, frame.read(name))
                    continue
                rows = self._tables[name]
                size = 0
                with out.open(name, "w", force_zip64=zip64) as sheet:
                    for written, xml in _sheet_xml(frame.read(name).decode(), rows):
                        size += len(xml)
                        if size > zipfile.ZIP64_LIMIT and not zip64:
                            raise zipfile.LargeZipFile(name)
                        sheet.write(xml)
                        progress("Writing the workbook", (done + written) / total)
                done += len(rows)


def _usual_style(column: pd.Series) -> str:
    return {"i": "whole", "u": "whole", "f": "decimal"}.get(column.dtype.kind, "text")


def _header_alignment(style: str, numeric: bool) -> str:
    if style in ("whole", "center"):
        return "center"
    return "right" if numeric else "left"


def _width(title: str, sample: pd.Series) -> float:
    """Fit nearly every value, and the title's longest word beside its filter button."""
    length = texts(sample).str.len().quantile(0.95) if len(sample) and sample.dtype.kind != "f" else 9
    longest_word = max(map(len, title.split()), default=0)
    return min(max(1.15 * length + 2, longest_word + 5), _WIDEST)


def _sheet_xml(laid_out: str, table: pd.DataFrame) -> Iterator[tuple[int, bytes]]:
    """Yield a sheet in pieces, with a table's rows in place of its model row. Each comes with the rows done so far."""
    before, model, after = re.split(r'(<row r="2".*?</row>)', laid_out)
    styles = re.findall(r' s="\d+"', model)
    last_cell = xl_rowcol_to_cell(len(table), len(table.columns) - 1)
    yield 0, re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="A1:{last_cell}"', before).encode()
    for start in range(0, len(table), _ROWS_AT_ONCE):
        rows = table.iloc[start : start + _ROWS_AT_ONCE]
        yield start + len(rows), _rows(rows, start + 2, styles)
    yield len(table), after.encode()


def _rows(table: pd.DataFrame, first: int, styles: list[str]) -> bytes:
    index = table.index
    opening = [constant('<row r="', index), texts(np.arange(len(table)) + first, index), constant('">', index)]
    cells = [_cells(column, style) for (_, column), style in zip(table.items(), styles, strict=True)]
    return text_bytes(arrow(joined([*opening, *cells, constant("</row>", index)], "")))


def _cells(column: pd.Series, style: str) -> pd.Series:
    if column.dtype.kind in "iuf":
        return _between(f"<c{style}><v>", texts(column), "</v></c>")
    return _between(f'<c{style} t="inlineStr"><is><t xml:space="preserve">', _escaped(texts(column)), "</t></is></c>")


def _between(opening: str, values: pd.Series, closing: str) -> pd.Series:
    cells = joined([constant(opening, values.index), values, constant(closing, values.index)], "")
    return cells.where(values != "", "<c/>")


def _escaped(values: pd.Series) -> pd.Series:
    content = text_bytes(arrow(values))
    if values.str.len().max() > _MOST_CHARACTERS:
        values = values.str[:_MOST_CHARACTERS]
    for sign, escape in _ESCAPES:
        if sign.encode() in content:
            values = values.str.replace(sign, escape, regex=False)
    if (np.frombuffer(content, np.uint8) < 32).any() or b"\xef\xbf" in content:
        values = values.str.replace("[\x01-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", "", regex=True).str.replace(
            "\0", "", regex=False
        )
    return values


@contextmanager
def workbook(path: Path, progress: Progress = silent, font: Mapping[str, Any] | None = None) -> Iterator[Workbook]:
    """Yield an empty workbook, and save it atomically when the block ends."""
    book = Workbook(font)
    yield book
    with replacing(path) as draft:
        book.save(draft, progress)
