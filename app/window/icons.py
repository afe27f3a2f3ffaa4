"""Line icons, drawn in the theme's colors."""

from functools import cache

from PySide6.QtCore import QRect
from PySide6.QtGui import QIcon, QPainter, QPixmap

_SHARP = 72  # pixels at which an icon is kept; enough for any screen's density
_FRAME = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}" viewBox="0 0 24 24"><path d="{path}" '
    'fill="none" stroke="{color}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/></svg>'
)
_PATHS = {
    "Files": "M3 6h6l2 2.5h10V19H3z",
    "Overview": "M3 20h18M6 20v-7M12 20V5M18 20V10",
    "Review": "M3 5h18v14H3zM3 10h18M3 14.5h18M9 5v14",
    "Fixes": "M4 4h16v16H4zM8 12.5l3 3 5-7",
    "Requests": "M3 6h18v13H3zM3 7l9 7 9-7",
    "Cases": "M3 13l3-8h12l3 8v6H3zM3 13h5l1.5 3h5l1.5-3h5",
    "History": "M12 3a9 9 0 1 0 .01 0M12 7v5l4 2.5",
    "Lookup": "M10 3.5a6.5 6.5 0 1 0 .01 0M15 15l6 6",
    "Map": "M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14",
    "Assign": "M3 12l9-8 9 8M5.5 10v10h13V10M12 11.5v6M9 14.5h6",
    "Street names": "M12 3v3M12 13v8M4 6h14l3 3.5-3 3.5H4zM9 21h6",
    "Lists": "M9 6h12M9 12h12M9 18h12M3.5 6h1M3.5 12h1M3.5 18h1",
    "Quality": "M12 3l8 3v6c0 4-3 7.5-8 9-5-1.5-8-5-8-9V6zM8.5 12l2.5 2.5 4.5-5",
    "Rehearsal": "M12 21v-8L5 5M12 13l7-8M4 10V4h6M20 10V4h-6",
}


@cache
def icon(name: str, color: str) -> QIcon:
    picture = QPixmap()
    picture.loadFromData(_FRAME.format(size=_SHARP, path=_PATHS[name], color=color).encode("ascii"))
    return QIcon(picture)


def paint(painter: QPainter, place: QRect, name: str, color: str) -> None:
    icon(name, color).paint(painter, place)
