"""A map laid out on a sheet of letter paper, on its side. Lengths on the paper are in points."""

from dataclasses import dataclass
from enum import Enum, auto
from math import floor, log10
from typing import NamedTuple

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPen

from app.session.measuring import FEET_IN_MILE
from app.window.map.viewport import Viewport
from app.window.theme import LIGHT, pen, shade
from parsing.lengths import FOOT

_INCH = 72
_PAPER = QRectF(0, 0, 11 * _INCH, 8.5 * _INCH)
FRAME = QRectF(36, 84, 10 * _INCH, 5.75 * _INCH)
_TITLE = QRectF(FRAME.left(), 26, FRAME.width(), 36)
_TITLE_SIZES = range(19, 5, -1)
_STRIP = FRAME.bottom() + 10  # the top of the legend, the scale and the arrow
_LEGEND_ROWS = 4
_LEGEND_WIDTH = 470
_SCALE_LEFT = 530
_LINE = 14
_ROUND_NUMBERS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
_MOST_FEET = 4000  # to the inch; a smaller scale is given in miles
_LEAST_FEET = 10
_PIXELS_TO_INCH = (96, 125)  # between these, the map's lettering is the size of a book's footnotes
_CAVEAT = "Drawn by MSAG Sync from the county's GIS. It is not a survey."
_Align = Qt.AlignmentFlag


class Symbol(Enum):
    DOT = auto()
    SMALL_DOT = auto()
    RING = auto()
    LINE = auto()
    BAND = auto()
    AREA = auto()


class Entry(NamedTuple):
    """A line of the legend."""

    meaning: str
    symbol: Symbol
    colour: str


class Scale(NamedTuple):
    """What an inch of paper stands for."""

    amount: float
    in_miles: bool

    @property
    def metres(self) -> float:
        return self.amount * FOOT * (FEET_IN_MILE if self.in_miles else 1)

    def words(self, inches: int = 1) -> str:
        amount = self.amount * inches
        miles = "mile" if amount == 1 else "miles"
        return f"{amount:,g} {miles if self.in_miles else 'feet'}"


@dataclass(frozen=True, kw_only=True)
class Sheet:
    title: str
    county: str
    day: str
    scale: Scale
    picture: QImage
    legend: list[Entry]
    note: str = ""


def _rounded_up(number: float) -> float:
    power = 10.0 ** floor(log10(number))
    return next(each * power for each in _ROUND_NUMBERS if each * power >= number)


def framed(screen: Viewport) -> tuple[Viewport, Scale]:
    """Return the view that fills the frame at the closest round scale which holds all that is on the screen."""
    wide, high = FRAME.width() / _INCH, FRAME.height() / _INCH
    feet = max(screen.width / wide, screen.height / high) * screen.scale / FOOT
    if feet > _MOST_FEET:
        scale = Scale(_rounded_up(max(feet / FEET_IN_MILE, 1)), in_miles=True)
    else:
        scale = Scale(_rounded_up(max(feet, _LEAST_FEET)), in_miles=False)
    # As near to the screen's own scale as can be read, so that the same names and numbers are drawn.
    least, most = _PIXELS_TO_INCH
    pixels = 4 * -(-min(max(scale.metres / screen.scale, least), most) // 4)  # so that the frame holds whole ones
    width, height = round(wide * pixels), round(high * pixels)
    return Viewport(x=screen.x, y=screen.y, scale=scale.metres / pixels, width=width, height=height), scale


def lay_out(device: QPagedPaintDevice) -> None:
    letter = QPageSize(QPageSize.PageSizeId.Letter)
    device.setPageLayout(QPageLayout(letter, QPageLayout.Orientation.Landscape, QMarginsF()))


def paint_sheet(device: QPagedPaintDevice, sheet: Sheet) -> bool:
    """Return whether the device took it. Smaller paper gets a smaller sheet, on which only the bar is still true."""
    painter = QPainter()
    if not painter.begin(device):
        return False
    true_size = device.logicalDpiX() / _INCH
    size = min(true_size, device.width() / _PAPER.width(), device.height() / _PAPER.height())
    painter.scale(size, size)
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(FRAME, sheet.picture)
    painter.setPen(QPen(QColor(LIGHT.text), 0.75))
    painter.drawRect(FRAME)
    _paint_heading(painter, sheet)
    _paint_legend(painter, sheet.legend)
    _paint_scale(painter, sheet.scale)
    _paint_north(painter)
    _write(painter, QRectF(FRAME.left(), _STRIP + (_LEGEND_ROWS + 1) * _LINE, FRAME.width(), _LINE), sheet.note, 8)
    return painter.end()


def _write(
    painter: QPainter, box: QRectF, text: str, size: int, align: _Align = _Align.AlignLeft, bold: bool = False
) -> None:
    """Write one line, made smaller if that helps it to fit."""
    font = QFont(painter.font())
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    for smaller in range(size, size * 2 // 3 - 1, -1):
        font.setPixelSize(smaller)
        painter.setFont(font)
        if painter.fontMetrics().horizontalAdvance(text) < box.width():
            break
    painter.setPen(QColor(LIGHT.text))
    fitted = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
    painter.drawText(box, align | _Align.AlignVCenter | Qt.TextFlag.TextSingleLine, fitted)


def _paint_title(painter: QPainter, title: str) -> None:
    """Write it as large as it can be, on as many lines as that takes."""
    font = QFont(painter.font())
    font.setBold(True)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    wrapped = _Align.AlignBottom | Qt.TextFlag.TextWordWrap
    for size in _TITLE_SIZES:
        font.setPixelSize(size)
        painter.setFont(font)
        needed = painter.boundingRect(_TITLE, wrapped, title)
        if needed.height() <= _TITLE.height() and needed.width() <= _TITLE.width():
            break
    painter.drawText(_TITLE, wrapped, title)


def _paint_heading(painter: QPainter, sheet: Sheet) -> None:
    _paint_title(painter, sheet.title)
    _write(painter, QRectF(FRAME.left(), 62, FRAME.width() - 150, 16), sheet.county, 11)
    _write(painter, QRectF(FRAME.right() - 140, 62, 140, 16), sheet.day, 11, _Align.AlignRight)


def _paint_legend(painter: QPainter, legend: list[Entry]) -> None:
    _write(painter, QRectF(FRAME.left(), _STRIP, _LEGEND_WIDTH, _LINE), "Legend", 9, bold=True)
    width = _LEGEND_WIDTH / max(-(-len(legend) // _LEGEND_ROWS), 3)
    for at, entry in enumerate(legend):
        across, down = divmod(at, _LEGEND_ROWS)
        box = QRectF(FRAME.left() + across * width, _STRIP + (down + 1) * _LINE, width - 4, _LINE)
        _paint_symbol(painter, QPointF(box.left() + 7, box.center().y()), entry)
        _write(painter, box.adjusted(19, 0, 0, 0), entry.meaning, 8)


def _paint_symbol(painter: QPainter, at: QPointF, entry: Entry) -> None:
    reach = QPointF(6, 0)
    match entry.symbol:
        case Symbol.DOT | Symbol.SMALL_DOT:
            painter.setPen(pen(entry.colour, 6.5 if entry.symbol is Symbol.DOT else 3))
            painter.drawPoint(at)
        case Symbol.RING:
            painter.setPen(pen(entry.colour, 1.3))
            painter.drawEllipse(at, 4, 4)
        case Symbol.LINE | Symbol.BAND:
            painter.setPen(pen(entry.colour, 1.5) if entry.symbol is Symbol.LINE else pen(entry.colour, 5, alpha=90))
            painter.drawLine(at - reach, at + reach)
        case Symbol.AREA:
            patch = QRectF(at.x() - 6, at.y() - 4, 12, 8)
            painter.fillRect(patch, shade(entry.colour, 30))
            painter.setPen(pen(entry.colour, 0.75))
            painter.drawRect(patch)


def _paint_scale(painter: QPainter, scale: Scale) -> None:
    """The bar is two inches long."""
    said = f"1 inch = {scale.words()} on letter paper"
    _write(painter, QRectF(_SCALE_LEFT, _STRIP, 190, _LINE), said, 9, bold=True)
    top = _STRIP + 22
    for half in (0, 2):
        painter.fillRect(QRectF(_SCALE_LEFT + half * _INCH / 2, top, _INCH / 2, 5), QColor(LIGHT.text))
    painter.setPen(QPen(QColor(LIGHT.text), 0.6))
    painter.drawRect(QRectF(_SCALE_LEFT, top, 2 * _INCH, 5))
    for inches, text in enumerate(("0", f"{scale.amount:,g}", scale.words(2))):
        _write(painter, QRectF(_SCALE_LEFT + inches * _INCH - 32, top + 6, 64, _LINE), text, 8, _Align.AlignHCenter)
    _write(painter, QRectF(_SCALE_LEFT, _STRIP + 4 * _LINE, FRAME.right() - _SCALE_LEFT, _LINE), _CAVEAT, 7)


def _paint_north(painter: QPainter) -> None:
    middle, top = FRAME.right() - 12, _STRIP + 15
    _write(painter, QRectF(middle - 10, _STRIP, 20, _LINE), "N", 11, _Align.AlignHCenter, bold=True)
    painter.setPen(pen(LIGHT.text, 0.6))
    for wing, colour in ((-8, LIGHT.text), (8, LIGHT.surface)):
        painter.setBrush(QColor(colour))
        painter.drawPolygon([QPointF(middle, top), QPointF(middle + wing, top + 30), QPointF(middle, top + 23)])
    painter.setBrush(Qt.BrushStyle.NoBrush)
