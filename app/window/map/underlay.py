"""What lies under a map's own layers. Imagery is read on another thread, and the map never waits for it."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from threading import Event
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QImage

from app.backdrop.frames import Frame
from app.backdrop.imagery import Imagery, picture_of
from app.backdrop.references import Reference
from app.backdrop.sheets import Check
from app.window import theme
from app.window.map.canvas import Anchor, Canvas
from app.window.map.viewport import Viewport
from app.window.theme import pen
from geocoder.network.ground import Ground
from parsing.columnar.progress import Cancelled

_READER = ThreadPoolExecutor(max_workers=1, thread_name_prefix="imagery")
_LOOK_EVERY = 15  # milliseconds
_LOOKS_BEFORE_SAYING_SO = 40
_ON_LIGHT = ("#9A5B00", "#7A3E9D", "#00707A", "#A8326B")
_ON_DARK = ("#FFC94D", "#D9A6FF", "#5FE0E8", "#FF9CC6")


class ShownReference(NamedTuple):
    name: str
    features: Reference
    label: str
    tint: int

    def colour(self, is_on_dark: bool) -> str:
        colours = _ON_DARK if is_on_dark else _ON_LIGHT
        return colours[self.tint % len(colours)]


class Underlay(QObject):
    """What is switched on. Every map finds the one that belongs to its window, or to a window above its dialog."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.imagery: tuple[Imagery, ...] = ()
        self.references: tuple[ShownReference, ...] = ()
        self.unread: list[str] = []
        """The names of the layers that are switched on, but could not be read."""

    def show(self, imagery: tuple[Imagery, ...], references: tuple[ShownReference, ...]) -> None:
        if (imagery, references) != (self.imagery, self.references):
            self.imagery = imagery
            self.references = references
            self.changed.emit()


def underlay_of(part: QObject | None) -> Underlay | None:
    while part:
        if found := part.findChild(Underlay, options=Qt.FindChildOption.FindDirectChildrenOnly):
            return found
        part = part.parent()
    return None


def frame_of(ground: Ground, view: Viewport, density: float = 1.0) -> Frame:
    west, north = view.to_ground(0, 0)
    return Frame(ground, west, north, view.scale / density, round(view.width * density), round(view.height * density))


class Label(NamedTuple):
    text: str
    at: Anchor
    colour: str


def draw_references(canvas: Canvas, ground: Ground, references: tuple[ShownReference, ...]) -> list[Label]:
    """Draw their outlines and dots. Returns their labels, to be written in whatever room the map's own leave."""
    is_dark = theme.current() is theme.DARK
    frame = frame_of(ground, canvas.view)
    sight = frame_of(ground, canvas.sight)
    labels = []
    for shown in references:
        if sketch := shown.features.sketch(frame, shown.label, sight):
            colour = shown.colour(is_dark or canvas.is_over_imagery)
            canvas.lines(sketch.lines, pen(colour, 1), is_cased=False)
            canvas.dots(sketch.dots[:, 0], sketch.dots[:, 1], shown.colour(is_dark), 6)
            lower = 14 if len(sketch.dots) else 0
            for text, x, y in sketch.labels:
                across, down = canvas.view.to_screen(x, y)
                labels.append(Label(text, Anchor(across, down + lower), shown.colour(is_dark)))
    return labels


def label_references(canvas: Canvas, labels: list[Label]) -> None:
    for text, at, colour in labels:
        if not canvas.would_hide_a_dot(text, at):
            canvas.label(text, at, colour, smaller=2, whole=True)


class Photo(NamedTuple):
    image: QImage
    view: Viewport
    problem: str


@dataclass(frozen=True)
class Shot:
    """A photo to be taken."""

    imagery: tuple[Imagery, ...]
    ground: Ground
    view: Viewport
    density: float

    def take(self, check: Check = lambda: None) -> Photo:
        image, problem = picture_of(self.imagery, frame_of(self.ground, self.view, self.density), check)
        pixels = image.tobytes("raw", "BGRa")
        return Photo(QImage(pixels, *image.size, QImage.Format.Format_ARGB32_Premultiplied), self.view, problem)


class Photographer(QObject):
    """Keeps one map's latest photo. A new order calls off the one before it."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.photo: Photo | None = None
        self._shot: Shot | None = None
        self._taking: Future[Photo] | None = None
        self._called_off = Event()
        self._looks = 0
        self._lookout = QTimer(self, interval=_LOOK_EVERY)  # so that the other thread need touch no QObject
        self._lookout.timeout.connect(self._look)

    @property
    def is_busy(self) -> bool:
        return self._taking is not None

    @property
    def note(self) -> str:
        if self.is_busy and self._looks >= _LOOKS_BEFORE_SAYING_SO:
            return "Reading the imagery…"
        return self.photo.problem if self.photo else ""

    def order(self, shot: Shot) -> None:
        last = self._shot
        if shot == last:
            return
        if last and (last.imagery, last.ground.crs) != (shot.imagery, shot.ground.crs):
            self.photo = None
        self._called_off.set()
        called_off = self._called_off = Event()

        def check() -> None:
            if called_off.is_set():
                raise Cancelled

        self._shot = shot
        self._taking = _READER.submit(shot.take, check)
        self._looks = 0
        self._lookout.start()

    def forget(self) -> None:
        self._called_off.set()
        self._lookout.stop()
        self.photo = self._shot = self._taking = None

    def _look(self) -> None:
        self._looks += 1
        taking = self._taking
        if taking and taking.done():
            self._lookout.stop()
            self._taking = None
            self.photo = taking.result()
            self.changed.emit()
        elif self._looks == _LOOKS_BEFORE_SAYING_SO:
            self.changed.emit()
