"""Documents as PDF, on letter paper: sideways for their tables, or upright as letters."""

import io
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
from reportlab.graphics.charts.legends import Legend
from reportlab.graphics.charts.linecharts import HorizontalLineChart
from reportlab.graphics.shapes import Drawing
from reportlab.graphics.widgets.markers import makeMarker
from reportlab.lib.colors import HexColor, white
from reportlab.lib.pagesizes import landscape, letter
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import (
    CondPageBreak,
    Flowable,
    KeepTogether,
    PageBreak,
    Paragraph,
    SimpleDocTemplate,
    Spacer,
    Table,
)

from msag.writing.documents import HIGHLIGHT, RULE, Chart, Document, Grid
from msag.writing.files import replacing
from msag.writing.workbook import GREY, NAVY
from parsing.columnar.frames import texts

MOST_ROWS = 5_000  # of one grid: some 170 pages, past which nobody works from paper
_ROWS_AT_ONCE = 500  # ReportLab copies the rest of a table at every page
_REGULAR, _BOLD = "LiberationSans-Regular", "LiberationSans-Bold"
# All sizes are in points.
_PAGE = landscape(letter)
_MARGIN, _LETTER_MARGIN = 36, 72
_WIDTH = _PAGE[0] - 2 * _MARGIN - 12  # less the frame's own padding
_CELL_SIZE, _CELL_PADDING = 9, 3
_ROOM_FOR_A_GRID = 130  # its heading, its header and a few rows
_MOST_LABELS = 10  # along a chart's foot
_TITLE = ParagraphStyle("title", fontName=_BOLD, fontSize=22, leading=27, textColor=HexColor(NAVY))
_SUBTITLE = ParagraphStyle("subtitle", _TITLE, fontName=_REGULAR, fontSize=15, leading=20, spaceAfter=12)
_HEADING = ParagraphStyle("heading", _TITLE, fontSize=13, leading=16, spaceBefore=14, spaceAfter=4)
_BODY = ParagraphStyle("body", fontName=_REGULAR, fontSize=10.5, leading=14, spaceAfter=6)
_LABEL = ParagraphStyle("label", _BODY, fontName=_BOLD)


def write_pdf(path: Path, document: Document) -> None:
    _letters()
    story = [*_cover(document), PageBreak()]
    for at, grid in enumerate(document.grids):
        story += _grid(grid)
        if document.chart and not at:
            story.append(KeepTogether([_paragraph(document.chart.title, _HEADING), _chart(document.chart)]))

    def foot(canvas: Any, _: object) -> None:
        canvas.setFont(_REGULAR, 8.5)
        canvas.setFillColor(HexColor(GREY))
        head = simpleSplit(printable(document.running_head), _REGULAR, 8.5, _WIDTH - 60)[0]
        canvas.drawString(_MARGIN + 6, _MARGIN - 12, head)
        canvas.drawRightString(_MARGIN + 6 + _WIDTH, _MARGIN - 12, f"Page {canvas.getPageNumber()}")

    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN)
    about = {"title": document.running_head, "author": "", "subject": "", "creator": "MSAG Sync", "lang": "en-US"}
    with replacing(path) as draft, draft.open("wb") as file:
        SimpleDocTemplate(file, pagesize=_PAGE, **margins, **about).build(story, foot, foot)


def write_letters(path: Path, documents: Sequence[Document]) -> None:
    """Write the cover of each on an upright page of its own."""
    _letters()
    width = letter[0] - 2 * _LETTER_MARGIN - 12
    story = [part for document in documents for part in (*_cover(document, width), PageBreak())]
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _LETTER_MARGIN)
    about = {"title": documents[0].running_head, "author": "", "subject": "", "creator": "MSAG Sync", "lang": "en-US"}
    with replacing(path) as draft, draft.open("wb") as file:
        SimpleDocTemplate(file, pagesize=letter, **margins, **about).build(story)


@cache
def _letters() -> frozenset[int]:
    """Load the fonts, and return the characters that both have."""
    folder = files("resources.fonts")
    fonts = [TTFont(name, io.BytesIO((folder / f"{name}.ttf").read_bytes())) for name in (_REGULAR, _BOLD)]
    for font in fonts:
        registerFont(font)
    return frozenset.intersection(*(frozenset(font.face.charToGlyph) for font in fonts))


def printable(text: str) -> str:
    """Name each character that the font lacks, which would otherwise print as a blank or a box.

    >>> printable("Kaʻū  Łódź 山")
    'Kaʻū Łódź [U+5C71]'
    """
    tidy = " ".join(unicodedata.normalize("NFC", text).split())
    return "".join(each if ord(each) in _letters() else f"[U+{ord(each):04X}]" for each in tidy)


def _paragraph(text: str, style: ParagraphStyle = _BODY) -> Paragraph:
    return Paragraph(escape(printable(text)), style)


def _cover(document: Document, width: float = _WIDTH) -> Iterator[Flowable]:
    yield _paragraph(document.title, _TITLE)
    yield _paragraph(document.subtitle, _SUBTITLE)
    facts = [[_paragraph(name, _LABEL), _paragraph(value)] for name, value in document.facts.items()]
    ruled = [("LINEBELOW", (0, 0), (-1, -1), 0.4, HexColor(RULE)), ("VALIGN", (0, 0), (-1, -1), "TOP")]
    yield Table(facts, [130, width - 130], style=[*ruled, ("LEFTPADDING", (0, 0), (-1, -1), 0)], splitInRow=1)
    yield Spacer(0, 12)
    yield from map(_paragraph, document.paragraphs)
    for signer in document.signatures:
        lines = [("LINEABOVE", (at, 0), (at, 0), 0.7, HexColor(GREY)) for at in (0, 2)]
        style = [*lines, ("FONT", (0, 0), (-1, -1), _REGULAR, 9), ("LEFTPADDING", (0, 0), (-1, -1), 0)]
        line = Table([[printable(signer), "", "Date"]], [min(380, width - 180), 30, 150], style=style, hAlign="LEFT")
        yield KeepTogether([Spacer(0, 28), line])


def _grid(grid: Grid) -> Iterator[Flowable]:
    yield CondPageBreak(_ROOM_FOR_A_GRID)
    yield _paragraph(grid.title or grid.name, _HEADING)
    if grid.intro:
        yield _paragraph(grid.intro)
    shown = min(len(grid.cells), MOST_ROWS)
    while shown < len(grid.cells) and shown < 2 * MOST_ROWS and grid.continuations()[shown]:
        shown += 1
    for start in range(0, shown, _ROWS_AT_ONCE):
        yield _table(grid, slice(start, min(start + _ROWS_AT_ONCE, shown)))
    if shown < len(grid.cells):
        yield _paragraph(f"This list is not complete: the workbook has {len(grid.cells) - shown:,} more lines.", _LABEL)


def _table(grid: Grid, rows: slice) -> Table:
    widths = [_WIDTH * width / sum(grid.widths) for width in grid.widths]
    highlighted, continues = grid.highlights()[rows], grid.continuations()[rows]
    cells = grid.cells.iloc[rows]
    header = [_wrapped(str(name), _BOLD, width) for name, width in zip(cells.columns, widths, strict=True)]
    values = zip(*(_written(column) for _, column in cells.items()), strict=True)
    body = [
        [_wrapped(value, _BOLD if mark else _REGULAR, width) for value, mark, width in zip(*row, widths, strict=True)]
        for row in zip(values, highlighted, strict=True)
    ]
    style: list[tuple[Any, ...]] = [
        ("FONT", (0, 0), (-1, -1), _REGULAR, _CELL_SIZE, _CELL_SIZE + 2),
        ("FONTNAME", (0, 0), (-1, 0), _BOLD),
        ("TEXTCOLOR", (0, 0), (-1, 0), white),
        ("BACKGROUND", (0, 0), (-1, 0), HexColor(NAVY)),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), _CELL_PADDING) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    ]
    for row, column in np.argwhere(highlighted).tolist():
        cell = (column, row + 1)
        style += [("BACKGROUND", cell, cell, HexColor(HIGHLIGHT)), ("FONTNAME", cell, cell, _BOLD)]
    for row, is_followed in enumerate([*continues[1:], False], 1):
        rule = ("LINEBELOW", (0, row), (-1, row), 0.4, HexColor(RULE))
        style.append(("NOSPLIT", (0, row), (-1, row + 1)) if is_followed else rule)
    is_tall = any(cell.count("\n") * (_CELL_SIZE + 2) > _PAGE[1] / 2 for row in body for cell in row)
    return Table([header, *body], widths, style=style, repeatRows=1, splitInRow=int(is_tall))


def _written(column: pd.Series) -> list[str]:
    return [f"{count:,}" for count in column.tolist()] if column.dtype.kind == "i" else texts(column).tolist()


@lru_cache(maxsize=10_000)
def _wrapped(text: str, font: str, width: float) -> str:
    """A word that is wider than its cell is broken, so that it never runs over the next."""
    room = width - 2 * _CELL_PADDING
    lines = []
    for line in simpleSplit(printable(text), font, _CELL_SIZE, room):
        ends = np.cumsum([stringWidth(each, font, _CELL_SIZE) for each in line])
        start, used = 0, 0.0
        while start < len(line):
            stop = max(int(np.searchsorted(ends, used + room + 0.01)), start + 1)
            lines.append(line[start:stop])
            start, used = stop, ends[stop - 1]
    return "\n".join(lines)


def _chart(chart: Chart) -> Drawing:
    plot = HorizontalLineChart()
    plot.x, plot.y, plot.width, plot.height = 40, 25, _WIDTH - 190, 190
    plot.data = [*(list(line.percents) for line in chart.lines.values()), [chart.benchmark] * len(chart.labels)]
    colours = [HexColor(line.colour) for line in chart.lines.values()]
    for at, (colour, mark) in enumerate(zip(colours, ("Circle", "Square", "Diamond", "Triangle"), strict=False)):
        plot.lines[at].strokeColor, plot.lines[at].strokeWidth = colour, 1.8
        plot.lines[at].symbol = makeMarker(f"Filled{mark}", fillColor=colour, strokeColor=colour)
    plot.lines[len(colours)].strokeColor, plot.lines[len(colours)].strokeDashArray = HexColor(GREY), (4, 3)
    every = len(chart.labels) // (_MOST_LABELS + 1) + 1
    plot.categoryAxis.categoryNames = ["" if at % every else printable(each) for at, each in enumerate(chart.labels)]
    plot.valueAxis.valueMin, plot.valueAxis.valueMax, plot.valueAxis.labelTextFormat = chart.floor, 100, "%g%%"
    plot.valueAxis.visibleGrid, plot.valueAxis.gridStrokeColor = True, HexColor("#E3E6EA")
    for axis in (plot.categoryAxis, plot.valueAxis):
        axis.labels.fontName, axis.labels.fontSize = _REGULAR, 8.5
    legend = Legend()
    legend.x, legend.y, legend.alignment, legend.columnMaximum = _WIDTH - 130, 200, "right", len(colours) + 1
    legend.fontName, legend.fontSize, legend.strokeColor = _REGULAR, _CELL_SIZE, None
    legend.colorNamePairs = [*zip(colours, chart.lines, strict=True), (HexColor(GREY), f"{chart.benchmark:g}%")]
    return Drawing(_WIDTH, 225, plot, legend)
