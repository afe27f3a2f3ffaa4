"""The whole county, with its failures, and the tools to select, measure and print them."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import shapely
from PySide6.QtCore import QEvent, QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QLayout, QMenu, QPushButton

from app.session.measuring import length_text
from app.session.picks import Pick, Sort, failures_at, in_box
from app.window import theme
from app.window.details import Fact, Section
from app.window.map.layers import Layer
from app.window.map.overlays import MOST_MARKS
from app.window.map.switches import LayerSwitches
from app.window.map.tools import Tool, ToolMap
from app.window.map.underlay import frame_of
from app.window.pages.boxed import BoxedList
from app.window.pages.candidates import answer_at, candidate_facts, candidate_feature, candidate_shape
from app.window.pages.page import Page, PageName
from app.window.pages.picked import PickedPane, title_of
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from geocoder.search.answers import Answer
from msag.compare.terms import Source

_CLICK_REACH = 8  # pixels
_ROOM_AROUND_BOX = 1.2
_TIPS = {
    Tool.PAN: "Drag to move the map, and click to see what is there",
    Tool.SELECT: "Drag a box to list what is in it (or hold Shift and drag)",
    Tool.MEASURE: "Click along a line to measure it in feet and miles",
}
_ADVICE = {
    Tool.PAN: ("Click the map", "to see what is there, or right-click for more. Names and numbers appear close up."),
    Tool.SELECT: ("Drag a box", "to list the failures, address points and segments in it."),
    Tool.MEASURE: ("Click where to start", "and then at each bend. Double-click to finish."),
}
_WHILE_MEASURING = "Double-click to finish. Backspace takes a point back, and Esc clears."
_AFTER_MEASURING = "Click to start another line. Esc clears."


class _Hit(NamedTuple):
    """What is at a place: the nearest address, and the failures under a marker or else that address's feature."""

    answer: Answer
    pick: Pick | None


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
    exceptions_asked = Signal(object, str)
    print_asked = Signal(object)
    pdf_asked = Signal(object)
    """Each gives the map."""
    assignment_asked = Signal(float, float, float)
    """A place on the ground, and the map's scale."""

    def build(self) -> QLayout:
        self._shown: tuple[object, ...] = ()
        self.map = ToolMap()
        self.picked = PickedPane()
        self.details = self.picked.details
        self.boxed = BoxedList()
        self.comparison = combo("Failures to show", self._show_scene)
        self.boxes = {layer: self._build_box(layer) for layer in Layer}
        self.tools = {tool: self._build_tool(tool) for tool in Tool}
        self.switches = LayerSwitches()
        side = column(
            label("Layers", "heading"),
            *self.boxes.values(),
            self.comparison,
            self.switches,
            self.picked,
            grow=self.picked,
        )
        over_list = self._over_list = split("map_list", (self.map, 3), (self.boxed, 2), stacked=True)
        self.boxed.hide()
        self._wire()
        self._show_tool()
        return column(split("map", (panel(column(self._build_bar(), over_list, grow=over_list)), 3), (panel(side), 1)))

    def _build_bar(self) -> QLayout:
        return row(
            *self.tools.values(),
            None,
            button("Zoom in", partial(self.map.zoom, 0.5)),
            button("Zoom out", partial(self.map.zoom, 2)),
            button("Whole county", self.map.show_county),
            None,
            button("Print…", lambda: self.print_asked.emit(self.map), tip="With a title, a legend and a scale"),
            button("Save as PDF…", lambda: self.pdf_asked.emit(self.map)),
        )

    def _build_tool(self, tool: Tool) -> QPushButton:
        widget = button(tool.value, partial(self._take_up, tool), tip=_TIPS[tool])
        widget.setCheckable(True)
        return widget

    def _build_box(self, layer: Layer) -> QCheckBox:
        box = QCheckBox(layer.value)
        box.setChecked(layer in self.map.layers)
        box.toggled.connect(partial(self.map.show_layer, layer))
        return box

    def _wire(self) -> None:
        self.map.identified.connect(self._identify)
        self.map.opened.connect(self._open_marker)
        self.map.menu_asked.connect(self._offer_menu)
        self.map.boxed.connect(self._show_new_box)
        self.map.measured.connect(self._describe_tape)
        self.map.tool_changed.connect(self._show_tool)
        self.boxed.changed.connect(self._describe_selected)
        self.boxed.opened.connect(self.picked.record_button.click)
        self.boxed.closed.connect(lambda: self.map.set_box(None))
        for table in self.boxed.tables.values():
            table.offer_in_menu(*self.picked.buttons)
        self.picked.change_records.connect(self.change_records)
        self.picked.change_features.connect(self.change_features)
        self.picked.exceptions_asked.connect(self.exceptions_asked)

    def present(self) -> None:
        options = self.comparison_options()
        offer(self.comparison, options, self.comparison.currentData())
        self.comparison.setVisible(bool(options))
        self._show_scene()

    def forget(self) -> None:
        super().forget()
        self._shown = ()
        self.boxed.forget()
        self.picked.say("")

    def _show_scene(self) -> None:
        """A job that leaves the results alone, such as saving a PDF, leaves what was clicked alone too."""
        shown = (self.results, self.comparison.currentData(), theme.current())
        if shown == self._shown:
            return
        self._shown = shown
        is_same_list = self.map.comparison == self.comparison.currentData() or not self.comparison.count()
        self.map.set_scene(self.results.scene, self.comparison.currentData() or "")
        self._list_box(keep_place=is_same_list)
        if self.map.tape:
            self._describe_tape()

    def _take_up(self, tool: Tool) -> None:
        self.map.use(tool)
        self.map.setFocus()

    def _show_tool(self) -> None:
        for tool, widget in self.tools.items():
            widget.setChecked(tool is self.map.tool)
            widget.setProperty("role", "primary" if tool is self.map.tool else "")
            widget.style().unpolish(widget)
            widget.style().polish(widget)

    def _describe_tape(self) -> None:
        legs = self.map.legs()
        if legs:
            each = [(f"Leg {at}", length_text(leg)) for at, leg in enumerate(legs, 1)] if len(legs) > 1 else []
            advice = _WHILE_MEASURING if self.map.is_tape_running else _AFTER_MEASURING
            self.picked.say(length_text(sum(legs)), advice, each)
        elif self.map.is_tape_running:
            self.picked.say("Click the next point", _WHILE_MEASURING)
        elif self.map.tool is Tool.MEASURE:
            self.picked.say(*_ADVICE[Tool.MEASURE])
        else:
            self._describe_selected()

    def _show_new_box(self) -> None:
        was_hidden = self.boxed.isHidden()
        before = self.map.view
        self._list_box(keep_place=False)
        if self.map.box and was_hidden:  # the list has taken the foot of the map, where the box may have been
            self._over_list.refresh()
            _, south, _, north = self.map.box
            needed = _ROOM_AROUND_BOX * (north - south) / self.map.height()
            self.map.look_at(before.x, (south + north) / 2, max(before.scale, needed))

    def _list_box(self, keep_place: bool) -> None:
        if self.map.box:
            self.boxed.present(in_box(self.results, self.map.comparison, self.map.box), keep_place)
            self.boxed.show()
        else:
            self.boxed.forget()
        self._describe_selected()

    def _describe_selected(self) -> None:
        pick = self.boxed.selected()
        if pick:
            self.picked.describe(pick)
        else:
            self.picked.say(*_ADVICE[self.map.tool])
        self.map.mark(pick.shapes(MOST_MARKS) if pick else [], move=False)

    def _hit(self, x: float, y: float) -> _Hit:
        answer = answer_at(self.results, x, y)
        shown = self.map.comparison if Layer.FAILURES in self.map.layers else ""
        failures = failures_at(self.results, shown, x, y, _CLICK_REACH * self.map.view.scale)
        if len(failures):
            return _Hit(answer, Pick(self.results, Sort.FAILURES, failures, shown))
        feature = candidate_feature(self.results.snapshot.gis, answer.best) if answer.best else None
        if not feature or not len(feature[1]):
            return _Hit(answer, None)
        layer, rows = feature
        return _Hit(answer, Pick(self.results, Sort.POINTS if layer == Source.POINTS else Sort.SEGMENTS, rows))

    def _identify(self, x: float, y: float) -> None:
        """Describe the failure under a click, if there is one, and the nearest address."""
        answer, pick = self._hit(x, y)
        with QSignalBlocker(self.boxed):
            self.boxed.table.clearSelection()
        beneath = self._references_at(x, y)
        if pick and pick.sort is Sort.FAILURES:
            self.picked.describe(pick, _facts(answer), beneath)
            self.map.mark(pick.shapes(1), move=False)
        elif answer.best:
            self.picked.say(answer.best.matched_address, answer.message, _facts(answer), pick, beneath)
            self.map.mark([candidate_shape(self.results.snapshot.gis, answer.best)], move=False)
        else:
            self.picked.say("No address here", answer.message, _facts(answer), sections=beneath)
            self.map.mark([], move=False)

    def _references_at(self, x: float, y: float) -> list[Section]:
        """Describe what each reference layer that is switched on has under a click."""
        around = replace(self.map.view, x=x, y=y, width=2 * _CLICK_REACH, height=2 * _CLICK_REACH)
        frame = frame_of(self.results.snapshot.gis.ground, around)
        sections = []
        for each in self.map.underlay.references if self.map.underlay else ():
            if facts := each.features.facts_at(frame, each.label):
                sections.append(Section(each.name, ["; ".join(map(" ".join, facts.items()))]))
        return sections

    def _open_marker(self, x: float, y: float) -> None:
        pick = self._hit(x, y).pick
        if pick and pick.sort is Sort.FAILURES:
            self.picked.open_records(pick)

    def _offer_menu(self, x: float, y: float, at: QPoint) -> None:
        menu = QMenu(self.map)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("&What is here?", partial(self._identify, x, y))
        menu.addAction("&Assign an address here", partial(self.assignment_asked.emit, x, y, self.map.view.scale))
        menu.addAction("&Copy coordinates", partial(self._copy_coordinates, x, y))
        menu.addAction("&Measure from here", partial(self.map.measure_from, x, y))
        menu.addAction("&Select by box", partial(self._take_up, Tool.SELECT))
        self._offer_actions(menu, x, y)
        menu.addSeparator()
        menu.addAction("&Print…", lambda: self.print_asked.emit(self.map))
        menu.addAction("Save as P&DF…", lambda: self.pdf_asked.emit(self.map))
        menu.popup(at)

    def _offer_actions(self, menu: QMenu, x: float, y: float) -> None:
        """Offer the pane's actions under the name of what they act on: a box's selection, or else what is here."""
        is_in_box = self.map.box and shapely.intersects_xy(shapely.box(*self.map.box), x, y)
        pick = (self.boxed.selected() if is_in_box else None) or self._hit(x, y).pick
        offered = self.picked.offered(pick)
        if pick and offered:
            menu.addSeparator()
            menu.addAction(title_of(pick).replace("&", "&&")).setEnabled(False)
            for each in offered:
                menu.addAction(each.text(), partial(self.picked.acts[each], pick))

    def _copy_coordinates(self, x: float, y: float) -> None:
        longitude, latitude = self.results.snapshot.gis.ground.degrees(x, y)
        text = f"{latitude:.6f}, {longitude:.6f}"
        QApplication.clipboard().setText(text)
        self.said.emit(f"Copied the latitude and longitude: {text}")

    def event(self, event: QEvent) -> bool:
        """Esc is the map's wherever the keyboard is on this page, as after a click on a button."""
        if not (isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self.isEnabled()):
            return super().event(event)
        if event.type() == QEvent.Type.KeyPress:
            self.map.keyPressEvent(event)
        event.accept()  # also ahead of the menus' Esc, which cancels a job; the page is disabled during one
        return True

    def change_selected(self) -> None:
        if self.picked.change_button.isEnabled():
            self.picked.change_button.click()
        else:
            super().change_selected()

    def mark_exceptions(self) -> None:
        if self.picked.except_button.isEnabled():
            self.picked.except_button.click()
        else:
            self.said.emit("Click a failure, or select some by box, first.")
