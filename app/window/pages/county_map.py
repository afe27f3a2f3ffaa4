"""The whole county, with its failures."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import shapely
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLayout

from app.window.details import Details, Fact
from app.window.map.layers import Layer
from app.window.map.view import MapView
from app.window.pages.candidates import answer_at, candidate_facts, candidate_feature, candidate_shape
from app.window.pages.page import Page, PageName
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from geocoder.search.answers import Answer
from msag.compare.terms import Comparison
from msag.reports.causes import cause_title

_CLICK_REACH = 8  # pixels


def _facts(answer: Answer) -> list[Fact]:
    clicked = ("Clicked at", answer.query)
    if not answer.best:
        return [clicked]
    return [("Nearest", answer.best.matched_address), *candidate_facts(answer.best), clicked]


class MapPage(Page):
    name = PageName.MAP
    waiting = "Add your GIS and run, and the map is drawn from your own layers."

    change_records = Signal(object, object)
    change_features = Signal(object, object)

    def build(self) -> QLayout:
        self.map = MapView(without=[Layer.BONES])
        self.map.clicked.connect(self._identify)
        self.details = Details("What is here")
        self._ask_to_change: Callable[[], None] | None = None
        self.change_button = button("Change…", self.change_selected, tip="Write your own change to what you clicked")
        self.comparison = combo("Failures to show", self._show_scene)
        self.boxes = {layer: self._build_box(layer) for layer in Layer}
        zoom = row(
            button("Zoom in", partial(self.map.zoom, 0.5)),
            button("Zoom out", partial(self.map.zoom, 2)),
            button("Whole county", self.map.show_county),
        )
        hint = label("Points, fishbones, names, ranges and direction arrows appear as you zoom in.", "muted", wrap=True)
        side = column(
            label("Layers", "heading"),
            *self.boxes.values(),
            self.comparison,
            hint,
            zoom,
            self.details,
            self.change_button,
            grow=self.details,
        )
        return column(split("map", (self.map, 3), (panel(side), 1)))

    def _build_box(self, layer: Layer) -> QCheckBox:
        box = QCheckBox(layer.value)
        box.setChecked(layer in self.map.layers)
        box.toggled.connect(partial(self.map.show_layer, layer))
        return box

    def present(self) -> None:
        options = self.comparison_options()
        offer(self.comparison, options, self.comparison.currentData())
        self.comparison.setVisible(bool(options))
        self._show_scene()
        self._offer_change(None)
        self.details.describe("Click the map", "to see the failure, address point or road that is there.")

    def _show_scene(self) -> None:
        self.map.set_scene(self.results.scene, self.comparison.currentData() or "")

    def _identify(self, x: float, y: float) -> None:
        """Describe the failure under a click, if there is one, and the nearest address."""
        answer = answer_at(self.results, x, y)
        failure = self._failure_at(x, y)
        if failure is not None:
            record = self.results.records[Comparison(self.map.comparison)].table.loc[failure.record]
            self.details.describe(f"{cause_title(record.cause)}: {record.street}", record.explanation, _facts(answer))
            self.map.mark([shapely.Point(failure.x, failure.y)], move=False)
            self._offer_change(partial(self.change_records.emit, self.map.comparison, np.array([int(failure.record)])))
        elif answer.best:
            self.details.describe(answer.best.matched_address, answer.message, _facts(answer))
            self.map.mark([candidate_shape(self.results.snapshot.gis, answer.best)], move=False)
            feature = candidate_feature(self.results.snapshot.gis, answer.best)
            self._offer_change(partial(self.change_features.emit, *feature) if feature else None)
        else:
            self.details.describe("Nothing here", answer.message, _facts(answer))
            self.map.mark([], move=False)
            self._offer_change(None)

    def _offer_change(self, ask: Callable[[], None] | None) -> None:
        self._ask_to_change = ask if self.session.run else None
        self.change_button.setEnabled(self._ask_to_change is not None)

    def change_selected(self) -> None:
        (self._ask_to_change or super().change_selected)()

    def _failure_at(self, x: float, y: float) -> pd.Series | None:
        """Return the ``record``, ``x`` and ``y`` of the nearest drawn failure, if it is within a click's reach."""
        failures = self.results.scene.failures.get(self.map.comparison)
        if failures is None or failures.empty or Layer.FAILURES not in self.map.layers:
            return None
        away = np.hypot(failures.x.to_numpy() - x, failures.y.to_numpy() - y)
        if away.min() > _CLICK_REACH * self.map.view.scale:
            return None
        return failures.reset_index(names="record").iloc[int(away.argmin())]
