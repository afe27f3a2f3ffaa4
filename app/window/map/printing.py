"""Printing the map that is on the screen, and saving it as a PDF."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from PySide6.QtCore import QBuffer, QObject, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QApplication, QWidget

from app.project.county import county_of
from app.session.jobs import require_suffix
from app.session.measuring import length_text
from app.window import dialogs, theme
from app.window.jobs import JobRunner
from app.window.map import overlays
from app.window.map.canvas import Canvas
from app.window.map.layers import Drawing, Layer, draw
from app.window.map.sheet import Entry, Sheet, Symbol, framed, lay_out, paint_sheet
from app.window.map.tools import ToolMap
from app.window.map.underlay import ShownReference, frame_of
from app.window.map.viewport import Viewport
from app.window.theme import LIGHT
from app.window.workspace import Workspace
from msag.reports.wording import COMPARISON_TITLES, RESULT_COLOURS, RESULT_TITLES
from msag.writing.files import replacing
from parsing.columnar.progress import Progress
from parsing.dates import day_words

_DENSITY = 2.5  # dots to a pixel, which makes 240 to 320 to the inch
_LAYER_ENTRIES = {
    Layer.ROADS: Entry("Road", Symbol.LINE, LIGHT.road),
    Layer.POINTS: Entry("Address point", Symbol.SMALL_DOT, LIGHT.muted),
    Layer.ZONES: Entry("ESN area", Symbol.AREA, LIGHT.accent),
    Layer.BONES: Entry("Fishbone", Symbol.LINE, LIGHT.accent),
}
_UNNAMED = "\nThe map will name no county. To add it, cancel and choose Edit > County details."
_NOT_PRINTED = "The printer did not take the map. Choose another printer, or save the map as a PDF."
_NO_PRINTER = "This computer has no printer. Add one in Windows, or save the map as a PDF."
_DIALOG_NEEDS_A_PRINTER = sys.platform == "win32"  # there, without one, it closes unseen as if canceled


@contextmanager
def _busy() -> Iterator[None]:
    """A widget draws only on the interface thread, and the picture waits for its imagery."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def _failure_entries(shown: ToolMap, view: Viewport) -> list[Entry]:
    failures = shown.scene.failures.get(shown.comparison) if shown.scene else None
    if failures is None or Layer.FAILURES not in shown.layers:
        return []
    seen = set(failures.result.take(view.inside(failures.x.to_numpy(), failures.y.to_numpy())))
    kinds = [(RESULT_TITLES[result].lower(), colour) for result, colour in RESULT_COLOURS.items() if result in seen]
    return [Entry(f"Fails on {title}", Symbol.DOT, colour) for title, colour in kinds]


def _tool_entries(shown: ToolMap, view: Viewport) -> list[Entry]:
    frame = shapely.box(*view.bounds)
    dimensions = {shapely.get_dimensions(shape) for shape in shown.marked if shape.intersects(frame)}
    entries = [
        (0 in dimensions, Entry("Selected", Symbol.RING, LIGHT.text)),
        (1 in dimensions, Entry("Selected segment", Symbol.BAND, LIGHT.accent)),
        (len(shown.tape) > 1, Entry(f"Measured: {length_text(sum(shown.legs()))}", Symbol.LINE, LIGHT.text)),
    ]
    return [entry for is_there, entry in entries if is_there]


def _leaves_ink(shown: ToolMap, view: Viewport, layer: Layer) -> bool:
    """A layer that is switched on may still be out of the frame, or too dense to draw at its scale."""
    if not shown.scene or layer not in shown.layers:
        return False
    trial = QImage(view.width, view.height, QImage.Format.Format_ARGB32_Premultiplied)
    trial.fill(0)
    with QPainter(trial) as painter:
        draw(Drawing(Canvas(painter, view), shown.scene, shown.comparison), [layer])
    return bool(np.frombuffer(trial.constBits(), np.uint8).any())


def _reference_entry(reference: ShownReference, is_over_imagery: bool) -> Entry:
    if reference.features.shape == "point":
        return Entry(reference.name, Symbol.DOT, reference.colour(is_on_dark=False))
    return Entry(reference.name, Symbol.LINE, reference.colour(is_over_imagery))


def _reference_entries(shown: ToolMap, view: Viewport) -> list[Entry]:
    if not (shown.scene and shown.underlay):
        return []
    frame = frame_of(shown.scene.gis.ground, view)
    drawn = [each for each in shown.underlay.references if each.features.sketch(frame, "")]
    return [_reference_entry(each, is_over_imagery=bool(shown.underlay.imagery)) for each in drawn]


def _legend(shown: ToolMap, view: Viewport) -> list[Entry]:
    layers = [entry for layer, entry in _LAYER_ENTRIES.items() if _leaves_ink(shown, view, layer)]
    return [*layers, *_reference_entries(shown, view), *_failure_entries(shown, view), *_tool_entries(shown, view)]


def _omissions(shown: ToolMap, is_incomplete: bool) -> str:
    """Name no folder, since the sheet is handed to others."""
    if not shown.underlay:
        return ""
    unread = shown.underlay.unread
    has_gaps = is_incomplete or any(imagery.problems for imagery in shown.underlay.imagery)
    lacking = [*unread, "some of the imagery"] if has_gaps else unread
    return f"Could not be read, and is not shown: {', '.join(lacking)}." if lacking else ""


def sheet_of(shown: ToolMap, title: str, county: str, day: date) -> Sheet:
    view, scale = framed(shown.view)
    with _busy(), theme.on_paper():
        picture, _, problem = shown.picture(view, _DENSITY)
        with QPainter(picture) as painter:
            painter.setFont(shown.font())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            overlays.paint_marks(painter, view, shown.marked)
            shown.paint_tape(painter, view, shown.tape)
    return Sheet(
        title=title,
        county=county,
        day=day_words(day),
        scale=scale,
        picture=picture,
        legend=_legend(shown, view),
        note=_omissions(shown, is_incomplete=bool(problem)),
    )


def write_pdf(path: Path, sheet: Sheet) -> None:
    """Qt writes to memory, since it does not say when a disk is full."""
    held = QBuffer()
    held.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(held)
    writer.setTitle(sheet.title)
    writer.setCreator("MSAG Sync")
    lay_out(writer)
    paint_sheet(writer, sheet)
    with replacing(path) as draft:
        draft.write_bytes(held.data().data())


class MapPrinting(QObject):
    said = Signal(str)
    written = Signal(object, str)
    """The file to open, and what to say about it."""

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs

    @property
    def _county(self) -> str:
        return county_of(self._workspace.session.project).name

    def _ask_title(self, shown: ToolMap, purpose: str) -> str | None:
        has_failures = shown.comparison and Layer.FAILURES in shown.layers
        titles = [f"Failures: {COMPARISON_TITLES[shown.comparison]}"] if has_failures else []
        question = f"The map's title:{'' if self._county else _UNNAMED}"
        return dialogs.ask_text(self._parent, purpose, question, [*titles, "Address map"])

    def save_pdf(self, shown: ToolMap) -> None:
        session = self._workspace.session
        title = self._ask_title(shown, "Save the map as a PDF")
        folder = session.project.path.parent if session.project.path else Path.home()
        suggestion = folder / f"Map {date.today()}.pdf"
        path = dialogs.ask_where(self._parent, "Save the map as a PDF", suggestion, "PDF (*.pdf)") if title else None
        if not (title and path):
            return
        sheet = sheet_of(shown, title, self._county, date.today())

        def write(progress: Progress) -> str:
            require_suffix(path, ".pdf")
            progress("Writing the map", 0.5)
            write_pdf(path, sheet)
            return f"Wrote {path}."

        self._jobs.start(session.writing([path], write), partial(self.written.emit, path))

    def print(self, shown: ToolMap) -> None:
        if _DIALOG_NEEDS_A_PRINTER and not QPrinterInfo.availablePrinterNames():
            dialogs.warn(self._parent, _NO_PRINTER)
            return
        title = self._ask_title(shown, "Print the map")
        if not title:
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(title)
        printer.setFullPage(True)
        lay_out(printer)
        with dialogs.answered(QPrintDialog(printer, self._parent)) as accepted:
            if not accepted:
                return
        if paint_sheet(printer, sheet_of(shown, title, self._county, date.today())):
            self.said.emit("The map was sent to the printer.")
        else:
            dialogs.warn(self._parent, _NOT_PRINTED)
