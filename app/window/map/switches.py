"""The list of a project's imagery and reference layers, each with its switch."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from app.project.map_layers import MapLayer
from app.session.backdrop import Backdrop
from app.window.widgets import button, column, combo, label, offer, row, set_tone

_MOST_ROWS = 4  # more are scrolled to


class LayerSwitches(QWidget):
    changed = Signal(object)
    """A layer, as the user now wants it."""
    removal_asked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._backdrop: Backdrop | None = None
        self._layers: list[MapLayer] = []
        self.list = QListWidget()
        self.list.setAccessibleName("Imagery and reference layers")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemChanged.connect(self._switch)
        self.list.currentRowChanged.connect(self._describe)
        self.label_field = combo("Label the layer with", self._choose_label, letters=8)
        self.remove_button = button("Remove", self._remove, "slim", "Take it off the map. The file is not deleted.")
        self.problem = label(wrap=True)
        set_tone(self.problem, False)
        self.hint = label("To see your own imagery or parcels, drop them on the map.", "muted", wrap=True)
        controls = row(self.label_field, self.remove_button, grow=self.label_field)
        self.setLayout(column(self.list, self.problem, controls, self.hint))

    def present(self, backdrop: Backdrop) -> None:
        is_longer = len(backdrop.layers) > len(self._layers)
        current = len(backdrop.layers) if is_longer else self.list.currentRow()
        self._backdrop = backdrop
        self._layers = backdrop.layers
        self.list.blockSignals(True)
        self._fill(backdrop)
        self.list.setCurrentRow(min(current, len(self._layers) - 1))
        self.list.blockSignals(False)
        self.list.setFixedHeight(self.list.sizeHintForRow(0) * min(len(self._layers), _MOST_ROWS) + 4)
        for widget in (self.list, self.label_field, self.remove_button):
            widget.setVisible(bool(self._layers))
        self.hint.setVisible(not self._layers)
        self._describe()

    def _fill(self, backdrop: Backdrop) -> None:
        """The items are reused, since one may be in the middle of being clicked."""
        while self.list.count() > len(self._layers):
            self.list.takeItem(self.list.count() - 1)
        for at, layer in enumerate(self._layers):
            item = self.list.item(at) or QListWidgetItem(self.list)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 8))
            name = backdrop.name_of(layer)
            standing = backdrop.standing(layer)
            item.setText(f"{name} ({standing})" if standing else name)
            item.setCheckState(Qt.CheckState.Checked if layer.is_shown else Qt.CheckState.Unchecked)

    @property
    def _current(self) -> MapLayer | None:
        at = self.list.currentRow()
        return self._layers[at] if at >= 0 else None

    def _describe(self) -> None:
        layer = self._current
        backdrop = self._backdrop
        problem = backdrop.problem(layer) if backdrop and layer else ""
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))
        references = backdrop.references() if backdrop else []
        headers = next((features.headers for each, features in references if each == layer), [])
        options = [("No labels", ""), *((f"Label: {header}", header) for header in headers)]
        offer(self.label_field, options, layer.label if layer else "")
        self.label_field.setEnabled(bool(headers))

    def _switch(self, item: QListWidgetItem) -> None:
        layer = self._layers[self.list.row(item)]
        self.changed.emit(replace(layer, is_shown=item.checkState() == Qt.CheckState.Checked))

    def _choose_label(self) -> None:
        if layer := self._current:
            self.changed.emit(replace(layer, label=self.label_field.currentData()))

    def _remove(self) -> None:
        if layer := self._current:
            self.removal_asked.emit(layer)
