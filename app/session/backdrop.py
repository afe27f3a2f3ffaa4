"""A project's imagery and reference layers, opened. It takes no part in a run."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from app.backdrop.files import is_imagery, is_side_file
from app.backdrop.frames import Frame
from app.backdrop.imagery import Imagery
from app.backdrop.references import Reference, drawable_layers
from app.backdrop.sheets import not_found
from app.project.map_layers import MapLayer
from app.session.intake import is_missing
from app.session.scene import Scene
from app.session.session import Session
from geocoder.gis.sources import GIS_SUFFIXES, LayerSource, shapefile_of
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress
from parsing.errors import InputError, in_window
from parsing.tables.fingerprints import Shelf
from resources.sample.imagery import write_imagery

_MOST_PROBLEMS = 3  # of one folder's, in a message
_SLOW_WITHOUT_PYRAMIDS = 10**8  # pixels
_AROUND_THE_COUNTY = 5000  # metres


class Backdrop:
    """Methods that take ``progress`` are slow, and may run on another thread."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.layers = session.project.map_layers.all()
        self._opened: dict[Path, Imagery | Reference | InputError] = {}
        self._missing: set[Path] = set()

    def imagery(self) -> tuple[Imagery, ...]:
        """Return what is switched on, from the bottom up."""
        shown = (self._opened.get(layer.path) for layer in self.layers if layer.is_shown)
        return tuple(each for each in shown if isinstance(each, Imagery))

    def references(self) -> list[tuple[MapLayer, Reference]]:
        """Return the reference layers that could be read, whether or not they are switched on."""
        pairs = ((layer, self._opened.get(layer.path)) for layer in self.layers)
        return [(layer, each) for layer, each in pairs if isinstance(each, Reference)]

    def problem(self, layer: MapLayer) -> str:
        """Say why a layer cannot be drawn, if it cannot."""
        opened = self._opened.get(layer.path)
        return in_window(opened) if isinstance(opened, InputError) else ""

    def standing(self, layer: MapLayer) -> str:
        """Put any problem in two or three words."""
        if not self.problem(layer):
            return ""
        return "not found" if layer.path in self._missing else "cannot be read"

    def name_of(self, layer: MapLayer) -> str:
        """Name a layer with as much of its path as tells it from the others."""
        rivals = [each.path for each in self.layers if each.name == layer.name and each.path != layer.path]
        if not rivals:
            return layer.name
        parts = layer.path.parts
        least = 1 if layer.path.suffix else 2
        telling = (n for n in range(least, len(parts)) if all(each.parts[-n:] != parts[-n:] for each in rivals))
        return Path(*parts[-next(telling, 0) :]).as_posix()

    @property
    def has_unopened(self) -> bool:
        return any(layer.path not in self._opened for layer in self.layers)

    def open_the_rest(self, progress: Progress) -> None:
        """Open what the project remembers. A layer that is gone stays listed, since its drive may come back."""
        for layer in self.layers:
            if layer.path not in self._opened:
                try:
                    self._opened[layer.path] = self._open(layer, progress)
                except InputError as error:
                    self._opened[layer.path] = error.with_traceback(None)

    def add(self, layers: Iterable[MapLayer], progress: Progress) -> list[str]:
        """Add layers, or read them afresh. Returns a message for each that is unusable, or less than it seems."""
        messages = []
        for layer in layers:
            try:
                opened = self._open(layer, progress)
            except InputError as error:
                messages.append(in_window(error))
                continue
            if isinstance(opened, Imagery):
                messages += self._remarks(layer, opened)
            self._opened[layer.path] = opened
            label = opened.likely_label() if isinstance(opened, Reference) else ""
            known = next((each for each in self.layers if each.path == layer.path), replace(layer, label=label))
            self.put(replace(known, is_shown=True))
        return messages

    def add_sample(self, gis: Path, progress: Progress) -> None:
        progress("Making the sample's imagery", 0)
        self.add([MapLayer(write_imagery(gis.parent, gis), is_imagery=True)], progress)

    def put(self, layer: MapLayer) -> None:
        by_path = {each.path: each for each in self.layers} | {layer.path: layer}
        self._keep(list(by_path.values()))

    def remove(self, layer: MapLayer) -> None:
        self._keep([each for each in self.layers if each.path != layer.path])
        self._opened.pop(layer.path, None)

    def _keep(self, layers: list[MapLayer]) -> None:
        self._session.project.map_layers.keep(layers)
        self.layers = layers

    def _open(self, layer: MapLayer, progress: Progress) -> Imagery | Reference:
        progress(f"Reading {layer.path.name}", 0)
        self._missing.discard(layer.path)
        if is_missing(layer.path):
            self._missing.add(layer.path)
            raise not_found(_file_of(layer))
        if layer.is_imagery:
            return Imagery(layer.path, progress)
        return Reference(layer.path, self._session.inputs.gis.crs)

    def _remarks(self, layer: MapLayer, imagery: Imagery) -> list[str]:
        remarks = imagery.problems[:_MOST_PROBLEMS]
        if remarks:
            remarks.insert(0, f"{layer.path.name} is shown without {counted(len(imagery.problems), 'file')}.")
        results = self._session.results
        if results and not len(imagery.within(_around(results.scene).bounds())):
            remarks.append(
                f"{layer.path.name} lies nowhere near your roads and points. "
                "Check that it is this county's, and that its coordinate system is right."
            )
        if sum(each.width * each.height for each in imagery.sheets if not each.has_pyramids) > _SLOW_WITHOUT_PYRAMIDS:
            remarks.append(
                f"{layer.path.name} has no pyramids (overviews), so it will be slow to appear when you zoom out. "
                "To speed it up, build pyramids in your GIS and add it again."
            )
        return remarks


def _file_of(layer: MapLayer) -> Path:
    """A reference layer may be one of several in a file."""
    holders = (each for each in layer.path.parents if each.suffix.lower() in GIS_SUFFIXES)
    return layer.path if layer.is_imagery else next(holders, layer.path)


def _around(scene: Scene) -> Frame:
    west, south, east, north = scene.extent
    side = max(east - west, north - south) + 2 * _AROUND_THE_COUNTY
    return Frame(scene.gis.ground, west - _AROUND_THE_COUNTY, north + _AROUND_THE_COUNTY, side, 1, 1)


def imagery_among(paths: list[Path]) -> tuple[list[Path], list[Path]]:
    """Return the paths that are imagery, and the others, less the files that come beside imagery."""
    imagery = list(filter(is_imagery, paths))
    stems = {path.with_suffix("") for path in imagery}

    def is_other(path: Path) -> bool:
        is_projection = path.suffix.lower() == ".prj" and path.with_suffix("") in stems
        return path not in imagery and not (imagery and (is_side_file(path) or is_projection))

    return imagery, list(filter(is_other, paths))


def reference_choices(paths: list[Path], progress: Progress) -> list[list[LayerSource]]:
    """Return the layers that each file offers."""
    choices = []
    for path in dict.fromkeys((shapefile_of(path) or path).resolve() for path in paths):
        progress(f"Looking at {path.name}", 0)
        choices.append(drawable_layers(path, Shelf()))
    return choices
