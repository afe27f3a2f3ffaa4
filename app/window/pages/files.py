"""Where a job starts: the inputs, and how each is read."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal, SignalInstance
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLayout, QLineEdit, QListWidget, QListWidgetItem, QStackedWidget

from app.session.previews import Preview
from app.window import theme
from app.window.pages.columns import ColumnTable
from app.window.pages.doubts import DoubtBanner
from app.window.pages.layers import LayerChoice
from app.window.pages.page import Page, PageName
from app.window.pages.welcome import Welcome
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from geocoder.gis.kinds import IN_PARTS
from geocoder.gis.profiles import built_in

_EXPECTED = {"the GIS": {"roads", "points"}, "the ALI": {"ali"}, "the MSAG": {"msag"}}


def _advice(previews: list[Preview]) -> str:
    if any(preview.problem for preview in previews):
        return "Put right the file that needs attention."
    added = {preview.kind for preview in previews}
    lacking = [name for name, kinds in _EXPECTED.items() if not kinds & added]
    if lacking:
        return f"Not added yet: {', '.join(lacking)}."
    return "Check that the columns look right, then run the comparison."


def _standards(chosen: str | None) -> list[tuple[str, str]]:
    standards = [("As the layers show", "")]
    standards += [(profile.title, name) for name, profile in built_in().items()]
    if chosen and chosen not in built_in():
        standards.append((Path(chosen).name, chosen))
    return standards


class FilesPage(Page):
    name = PageName.FILES

    files_asked = Signal()
    folder_asked = Signal()
    run_asked = Signal()
    inputs_chosen = Signal(object)
    column_chosen = Signal(str, object)
    replacement_asked = Signal(object)
    removal_asked = Signal(object)

    def build(self) -> QLayout:
        self._problems: list[tuple[str, str]] = []
        self.welcome = Welcome()
        self.welcome.files_asked.connect(self.files_asked)
        self.welcome.folder_asked.connect(self.folder_asked)
        self._listing = panel(self._build_listing())
        self._views = QStackedWidget()
        self._views.addWidget(self.welcome)
        self._views.addWidget(self._listing)
        return column(self._views)

    def _build_listing(self) -> QLayout:
        self.run_button = button("Run the comparison", self.run_asked.emit, role="primary")
        self.advice = label(role="muted", wrap=True)
        title = column(label("Your files", "title"), self.advice)
        body = split("files", (panel(self._build_inputs()), 1), (panel(self._build_reading()), 2))
        self.doubts = DoubtBanner()
        return column(row(title, self.run_button, grow=title), self.doubts, body, grow=body)

    def _build_inputs(self) -> QLayout:
        self.inputs = QListWidget()
        self.inputs.setAccessibleName("Inputs")
        self.inputs.setProperty("role", "roomy")
        self.inputs.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.inputs.currentRowChanged.connect(self._show_reading)
        add_files = button("Add files…", self.files_asked.emit)
        add_folder = button("Add a folder…", self.folder_asked.emit)
        self.left_out = label(role="muted", wrap=True)
        return column(self.inputs, self.left_out, row(add_files, add_folder, None), grow=self.inputs)

    def _build_reading(self) -> QLayout:
        self.heading = label(role="heading")
        self._layer_label = label("Layer")
        self._layers = LayerChoice(self._choose_layers)
        self.layer = self._layers.box
        replacing = button(
            "Replace…",
            lambda: self._ask_about_selected(self.replacement_asked),
            tip="Use next month's file, or find one that has moved",
        )
        removing = button("Remove", lambda: self._ask_about_selected(self.removal_asked))
        about = row(self.heading, None, self._layer_label, self.layer, replacing, removing)
        self.problem = label(role="notice", wrap=True)
        self.columns = ColumnTable()
        self.columns.chosen.connect(self.column_chosen)
        self.unused = label(role="muted", wrap=True)
        return column(about, self.problem, self.columns, self.unused, self._build_settings(), grow=self.columns)

    def _build_settings(self) -> QLayout:
        self.profile = combo("Standard", self._choose_settings, letters=18)
        self.crs = QLineEdit(placeholderText="As the files say")
        self.crs.setAccessibleName("Coordinate system for layers that have none or a wrong one")
        self.crs.editingFinished.connect(self._choose_settings)
        return row(
            label("State standard"), self.profile, label("  Coordinate system, if missing or wrong"), self.crs, None
        )

    @property
    def has_content(self) -> bool:
        return True

    def present(self) -> None:
        inputs = self.session.inputs
        previews = self.session.previews
        self._views.setCurrentWidget(self._listing if previews else self.welcome)
        self._list_inputs(previews)
        self._show_reading()
        self._go_to_new_problem(previews)
        offer(self.profile, _standards(inputs.gis.profile), inputs.gis.profile)
        self.crs.setText(inputs.gis.crs or "")
        self.run_button.setEnabled(self.session.can_run)
        self.advice.setText(_advice(previews))
        self.doubts.present(self.session.doubts())
        self.left_out.setText(" ".join(self.session.left_out()))

    def _list_inputs(self, previews: list[Preview]) -> None:
        before = max(self.inputs.currentRow(), 0)
        with QSignalBlocker(self.inputs):  # or the table of columns would be emptied, and lose its place
            self.inputs.clear()
            for preview in previews:
                summary = "needs attention" if preview.problem else preview.summary
                item = QListWidgetItem(f"{preview.title}: {summary}\n{preview.name}", self.inputs)
                if preview.problem:
                    item.setForeground(QColor(theme.current().bad))
            self.inputs.setCurrentRow(min(before, len(previews) - 1))

    def _go_to_new_problem(self, previews: list[Preview]) -> None:
        """One that has been shown already does not draw the user away from another file."""
        shown = self._problems
        self._problems = [(preview.name, preview.problem) for preview in previews]
        self._go_to([at for at, each in enumerate(self._problems) if previews[at].problem and each not in shown])

    def go_to_problem(self) -> None:
        self._go_to([at for at, preview in enumerate(self.session.previews) if preview.problem])

    def _go_to(self, troubled: list[int]) -> None:
        if troubled:
            if self.inputs.currentRow() not in troubled:
                self.inputs.setCurrentRow(troubled[0])
            self.columns.go_to_question()

    @property
    def _selected(self) -> Preview | None:
        at = self.inputs.currentRow()
        previews = self.session.previews
        return previews[at] if 0 <= at < len(previews) else None

    def _show_reading(self) -> None:
        preview = self._selected
        if not preview:
            self.columns.forget()
            return
        columns = preview.columns
        self.heading.setText(f"Columns: {preview.title}" if columns else preview.title)
        self.problem.setText(preview.problem)
        self.problem.setVisible(bool(preview.problem))
        self._layers.present(preview)
        self._layer_label.setVisible(not self.layer.isHidden())
        self.columns.present(preview, self.session.inputs)
        unused = [header for header in columns.headers if header not in columns.chosen.values()] if columns else []
        self.unused.setText(f"Not compared: {', '.join(unused)}." if unused else "")

    def _ask_about_selected(self, request: SignalInstance) -> None:
        if self._selected:
            request.emit(self._selected.path)

    def _choose_layers(self, kind: str, paths: list[Path]) -> None:
        first, *others = paths
        more = {f"more_{kind}": tuple(others)} if kind in IN_PARTS else {}
        self._choose_gis({kind: first, **more})

    def _choose_settings(self) -> None:
        self._choose_gis({"profile": self.profile.currentData() or None, "crs": self.crs.text().strip() or None})

    def _choose_gis(self, changes: dict[str, Any]) -> None:
        inputs = self.session.inputs
        self.inputs_chosen.emit(replace(inputs, gis=replace(inputs.gis, **changes)))
