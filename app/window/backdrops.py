"""Adding, switching and removing the imagery and reference layers that lie under every map."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from app.project.map_layers import MapLayer
from app.session.backdrop import Backdrop, reference_choices
from app.window import dialogs
from app.window.jobs import JobRunner
from app.window.map.switches import LayerSwitches
from app.window.map.underlay import ShownReference, Underlay
from app.window.workspace import Workspace
from geocoder.gis.sources import GIS_SUFFIXES, LayerSource, shapefile_of
from parsing.errors import InputError

_SHOW = "Only show it"
_COMPARE = "Add it to the comparison"


def _is_gis(path: Path) -> bool:
    return (shapefile_of(path) or path).suffix.lower() in GIS_SUFFIXES


class Backdrops(QObject):
    said = Signal(str)
    changed = Signal(object)
    """The backdrop, as it now is."""
    inputs_dropped = Signal(list)

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._was_cancelled = False
        self.underlay = Underlay(parent)
        self.backdrop = Backdrop(workspace.session)
        workspace.replaced.connect(self._start_over)

    def attach(self, switches: LayerSwitches) -> None:
        """Call it after the jobs are wired, so that the window shows one's end before this starts another."""
        self._jobs.ended.connect(self._note_ending)
        self._jobs.settled.connect(self._catch_up)
        self.changed.connect(switches.present)
        switches.changed.connect(lambda layer: self._alter(self.backdrop.put, layer))
        switches.removal_asked.connect(lambda layer: self._alter(self.backdrop.remove, layer))
        self._publish()

    def choose_imagery(self) -> None:
        self.add_imagery(dialogs.ask_files(self._parent, "Add imagery: GeoTIFF or MBTiles"))

    def choose_imagery_folder(self) -> None:
        if folder := dialogs.ask_folder(self._parent, "Add a folder of imagery"):
            self.add_imagery([folder])

    def choose_references(self) -> None:
        self.add_references(dialogs.ask_files(self._parent, "Add a reference layer, such as parcels"))

    def add_imagery(self, paths: list[Path]) -> None:
        self._add([MapLayer(path.resolve(), is_imagery=True) for path in paths])

    def add_sample_imagery(self) -> None:
        (gis,) = self._workspace.session.inputs.gis.gis
        self._jobs.start(partial(self.backdrop.add_sample, gis))

    def add_references(self, paths: list[Path]) -> None:
        if paths:
            self._jobs.start(partial(reference_choices, paths), self._add_chosen)

    def drop(self, paths: list[Path], is_on_map: bool) -> None:
        """A GIS file that is dropped on the map could be parcels, or next month's roads."""
        answer = _COMPARE
        if is_on_map and all(map(_is_gis, paths)):
            question = "Is this a reference layer, such as parcels, or your roads, address points or boundaries?"
            answer = dialogs.ask_which(self._parent, question, [_SHOW, _COMPARE, "Cancel"])
        if answer == _SHOW:
            self.add_references(paths)
        elif answer == _COMPARE:
            self.inputs_dropped.emit(paths)

    def _add_chosen(self, choices: list[list[LayerSource]]) -> None:
        chosen = filter(None, map(self._one_of, choices))
        self._add([MapLayer(source.path, is_imagery=False) for source in chosen])

    def _one_of(self, sources: list[LayerSource]) -> LayerSource | None:
        if len(sources) == 1:
            return sources[0]
        by_name = {source.full_name: source for source in sources}
        dialog = QInputDialog(self._parent)
        dialog.setWindowTitle("Add a reference layer")
        dialog.setLabelText("The layer to show:")
        dialog.setComboBoxItems(list(by_name))
        dialog.setTextValue(next((name for name in by_name if "parcel" in name.lower()), sources[0].full_name))
        with dialogs.answered(dialog) as accepted:
            return by_name[dialog.textValue()] if accepted else None

    def _add(self, layers: list[MapLayer]) -> None:
        if layers:
            self._jobs.start(partial(self.backdrop.add, layers), partial(self._report, layers))

    def _report(self, layers: list[MapLayer], messages: list[str]) -> None:
        if messages:
            dialogs.warn(self._parent, "\n\n".join(messages))
        kept = {layer.path for layer in self.backdrop.layers}
        if names := [self.backdrop.name_of(layer) for layer in layers if layer.path in kept]:
            self.said.emit(f"Added {', '.join(names)} to the map. Fine detail appears as you zoom in.")

    def _alter(self, change: Callable[[MapLayer], None], layer: MapLayer) -> None:
        try:
            change(layer)
        except InputError as error:
            dialogs.report_failure(self._parent, error)
        self._publish()

    def _start_over(self) -> None:
        self.backdrop = Backdrop(self._workspace.session)
        self._publish()

    def _note_ending(self, cancelled: bool) -> None:
        self._was_cancelled = cancelled

    def _catch_up(self) -> None:
        """What a project remembers is opened only once there is a map to put it under."""
        self._publish()
        has_map = self._workspace.session.results is not None
        if has_map and self.backdrop.has_unopened and self._jobs.is_idle and not self._was_cancelled:
            self._jobs.start(self.backdrop.open_the_rest, otherwise=lambda _: self._note_ending(True))

    def _publish(self) -> None:
        references = tuple(
            ShownReference(self.backdrop.name_of(layer), features, layer.label, tint)
            for tint, (layer, features) in enumerate(self.backdrop.references())
            if layer.is_shown
        )
        shown = [layer for layer in self.backdrop.layers if layer.is_shown]
        self.underlay.unread = [self.backdrop.name_of(layer) for layer in shown if self.backdrop.problem(layer)]
        self.underlay.show(self.backdrop.imagery(), references)
        self.changed.emit(self.backdrop)
