"""The whole county, with its failures."""

from functools import partial

import numpy as np
import shapely
from PySide6.QtWidgets import QCheckBox, QLayout

from app.window.map.drawing import LAYERS
from app.window.map.view import MapView
from app.window.pages.lookup import candidate_facts, candidate_shape
from app.window.pages.page import Page
from app.window.widgets import Details, button, column, combo, label, offer, panel, row, split
from msag.compare.rules import COMPARISONS
from msag.reports.wording import cause_title

_CLICK_REACH = 8  # pixels


class MapPage(Page):
    title = "Map"
    waiting = "Add your GIS and run, and the map is drawn from your own layers."

    def build(self) -> QLayout:
        self.map, self.details = MapView(), Details("What is here")
        self.map.layers.discard("bones")
        self.map.clicked.connect(self.identify)
        self.comparison = combo(
            "Failures to show", lambda: self.map.set_scene(self.map.scene, self.comparison.currentData())
        )
        self.boxes = {name: QCheckBox(title) for name, title in LAYERS.items()}
        for name, box in self.boxes.items():
            box.setChecked(name in self.map.layers)
            box.toggled.connect(partial(self._show_layer, name))
        zoom = row(
            button("Zoom in", lambda: self.map.zoom(0.5)),
            button("Zoom out", lambda: self.map.zoom(2)),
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
            grow=self.details,
        )
        return column(split("map", (self.map, 3), (panel(side), 1)))

    def present(self) -> bool:
        results = self.session.results
        if results:
            offer(
                self.comparison,
                [(COMPARISONS[name], name) for name in results.records],
                self.comparison.currentData(),
            )
            self.comparison.setVisible(bool(results.records))
            self.map.set_scene(results.scene, self.comparison.currentData() or "")
            self.details.describe("Click the map", "to see the failure, address point or road that is there.")
        return results is not None

    def _show_layer(self, name: str, shown: bool) -> None:
        self.map.layers = self.map.layers | {name} if shown else self.map.layers - {name}
        self.map.redraw()

    def identify(self, x: float, y: float) -> None:
        """Describe the failure under a click, if there is one, and the nearest address."""
        results = self.session.results
        assert results
        longitude, latitude = results.county.gis.ground.degrees(x, y)
        answer = results.geocoder.reverse(longitude=longitude, latitude=latitude)
        title, sentence = answer.best.matched_address if answer.best else "Nothing here", answer.message
        shape = candidate_shape(results.county.gis, answer.best) if answer.best else None
        failures = results.scene.failures.get(self.map.comparison)
        if failures is not None and len(failures) and "failures" in self.map.layers:
            away = np.hypot(failures.x - x, failures.y - y)
            if away.min() <= _CLICK_REACH * self.map.view.scale:
                record = results.records[self.map.comparison].table.loc[away.idxmin()]
                title, sentence = f"{cause_title(record.cause)}: {record.street}", record.explanation
                shape = shapely.Point(failures.loc[away.idxmin(), ["x", "y"]])
        facts = [("Nearest", answer.best.matched_address), *candidate_facts(answer.best)] if answer.best else []
        self.details.describe(title, sentence, [*facts, ("Clicked at", answer.query)])
        self.map.mark([shape], move=False)
