"""Where a job starts: the inputs, and how each is read."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStackedWidget,
    QTableWidget,
    QTableWidgetItem,
)

from app.session import intake
from app.window import dialogs, theme
from app.window.pages.page import Page
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from geocoder.gis.profiles import built_in
from msag.compare.snapshot import Inputs
from parsing.tables.columns import role_label


class FilesPage(Page):
    title = "Files"

    def build(self) -> QLayout:
        self.views = QStackedWidget()
        self.views.addWidget(panel(self._build_welcome(), margin=20))
        self.views.addWidget(panel(self._build_inputs()))
        return column(self.views)

    def _build_welcome(self) -> QLayout:
        shell = self.shell
        texts = [
            label("Drop your files or their folder here", "title"),
            label(
                "Your GIS (geodatabase, GeoPackage, shapefiles or a zip), the ALI and the MSAG.\nEach is "
                "recognized for what it is. Nothing leaves this computer, and your files are never changed.",
                "muted",
            ),
        ]
        for text in texts:
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = row(
            None, button("Add files…", shell.add_files, "primary"), button("Add a folder…", shell.add_folder), None
        )
        drop = panel(column(None, texts[0], texts[1], label(), buttons, None), "drop", 24)
        self.recent = QListWidget()
        self.recent.setAccessibleName("Recent projects")
        self.recent.setProperty("role", "bare")
        self.recent.itemActivated.connect(lambda item: shell.projects.open(Path(item.data(Qt.ItemDataRole.UserRole))))
        self.no_recent = label("Projects that you save are listed here.", "muted")
        recent = column(
            label("Recent projects", "heading"),
            self.no_recent,
            self.recent,
            row(button("Open a project…", shell.projects.choose), None),
        )
        about = label(
            "Larkin County is fictional, with faults of every kind planted in it. See the whole job in a few seconds.",
            "muted",
            wrap=True,
        )
        sample = column(
            label("New here?", "heading"), about, None, row(button("Try the sample county", shell.try_sample), None)
        )
        cards = row(panel(recent, "card", 14), panel(sample, "card", 14))
        self.recent.setMaximumHeight(6 * self.fontMetrics().height())
        for at in (0, 1):
            cards.setStretch(at, 1)
        below = panel(cards)
        below.setMaximumHeight(14 * self.fontMetrics().height())
        return column(drop, below, grow=drop)

    def _build_inputs(self) -> QLayout:
        shell = self.shell
        self.inputs = QListWidget()
        self.inputs.setAccessibleName("Inputs")
        self.inputs.setSpacing(3)
        self.inputs.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.inputs.currentRowChanged.connect(self._show_columns)
        self.run_button = button("Run the comparison", shell.synchronize, "primary")
        self.advice = label(role="muted", wrap=True)
        adding = row(button("Add files…", shell.add_files), button("Add a folder…", shell.add_folder), None)

        self.heading, self.problem = label(role="heading"), label(role="notice", wrap=True)
        self.layer, self.layer_label = combo("Layer", self._choose_layer, 28), label("Layer")
        self.columns = QTableWidget(0, 3)
        self.columns.setAccessibleName("Columns")
        self.columns.setHorizontalHeaderLabels(["What it is", "Column in your file", "Sample values"])
        self.columns.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.columns.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.columns.setShowGrid(False)
        self.columns.setWordWrap(False)
        self.columns.setTabKeyNavigation(False)
        self.columns.verticalHeader().hide()
        self.columns.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.columns.horizontalHeader().setDefaultSectionSize(220)
        self.columns.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        self.profile = combo("Standard", self._choose_settings, 18)
        self.crs = QLineEdit(placeholderText="As the files say")
        self.crs.setAccessibleName("Coordinate system for layers that have none")
        self.crs.editingFinished.connect(self._choose_settings)
        about = row(
            self.heading,
            None,
            self.layer_label,
            self.layer,
            button("Replace…", self._replace, tip="Use next month's file, or find one that has moved"),
            button("Remove", self._remove),
        )
        settings = row(label("Standard"), self.profile, label("  Coordinate system, if missing"), self.crs, None)
        right = column(about, self.problem, self.columns, settings, grow=self.columns)
        body = split("files", (panel(column(self.inputs, adding)), 1), (panel(right), 2))
        title = column(label("Your files", "title"), self.advice)
        return column(row(title, self.run_button, grow=title), body, grow=body)

    def present(self) -> bool:
        inputs, previews = self.session.inputs, self.session.previews
        self.views.setCurrentIndex(int(bool(previews)))
        self.recent.clear()
        for path in self.shell.projects.recent():
            QListWidgetItem(f"{path.stem}   ({path.parent})", self.recent).setData(Qt.ItemDataRole.UserRole, str(path))
        self.no_recent.setVisible(not self.recent.count())
        place, problems = max(self.inputs.currentRow(), 0), [preview.problem(inputs) for preview in previews]
        self.inputs.clear()
        for preview, problem in zip(previews, problems, strict=True):
            item = QListWidgetItem(
                f"{preview.title}: {'needs attention' if problem else preview.summary}\n{preview.name}", self.inputs
            )
            if problem:
                item.setForeground(QColor(theme.current().bad))
        self.inputs.setCurrentRow(
            next((at for at, problem in enumerate(problems) if problem), min(place, len(previews) - 1))
        )
        own = (
            [(Path(inputs.gis.profile).name, inputs.gis.profile)]
            if inputs.gis.profile and inputs.gis.profile not in built_in()
            else []
        )
        offer(
            self.profile,
            [("Recognize it", ""), *((each.title, name) for name, each in built_in().items()), *own],
            inputs.gis.profile,
        )
        self.crs.setText(inputs.gis.crs or "")
        kinds = {preview.kind for preview in previews}
        lacking = [
            name
            for name, there in (
                ("the GIS", kinds & {"roads", "points"}),
                ("the ALI", "ali" in kinds),
                ("the MSAG", "msag" in kinds),
            )
            if not there
        ]
        self.run_button.setEnabled(self.session.can_run)
        self.advice.setText(
            "Put right the file that needs attention."
            if any(problems)
            else f"Not added yet: {', '.join(lacking)}."
            if lacking
            else "Check that the columns look right, then run the comparison."
        )
        return True

    @property
    def _preview(self) -> intake.Preview | None:
        return (
            self.session.previews[self.inputs.currentRow()]
            if 0 <= self.inputs.currentRow() < len(self.session.previews)
            else None
        )

    def _show_columns(self) -> None:
        preview, inputs = self._preview, self.session.inputs
        self.columns.setRowCount(0)
        if not preview:
            return
        self.heading.setText(f"Columns: {preview.title}" if preview.recognize else preview.title)
        self.problem.setText(preview.problem(inputs))
        self.problem.setVisible(bool(self.problem.text()))
        layers = [(layer.name, str(layer.path)) for layer in preview.layers]
        chosen = next((str(layer.path) for layer in preview.layers if str(layer) == preview.name), None)
        offer(self.layer, layers if chosen else [("Choose…", ""), *layers], chosen)
        for widget in (self.layer, self.layer_label):
            widget.setVisible(len(layers) > 1)
        if not (columns := preview.columns(inputs)):
            return
        roles = preview.roles(columns)
        self.columns.setRowCount(len(roles))
        for at, role in enumerate(roles):
            header, key = columns.chosen.get(role, ""), preview.field_key(role)
            choice = combo(role_label(role), partial(self._choose_column, at, key))
            offer(
                choice,
                [
                    ("(none)", ""),
                    *((name, name) for name in columns.headers),
                    *([("(recognize it again)", None)] if key in inputs.gis.fields else []),
                ],
                header,
            )
            self.columns.setItem(at, 0, QTableWidgetItem(role_label(role)))
            self.columns.setCellWidget(at, 1, choice)
            self.columns.setItem(at, 2, QTableWidgetItem("  " + preview.samples(header)))

    def _choose_column(self, at: int, key: str) -> None:
        self.session.choose_column(key, self.columns.cellWidget(at, 1).property("currentData"))
        self.shell.refresh_soon()

    def _use(self, inputs: Inputs) -> None:
        if inputs != self.session.inputs:
            self.shell.start(partial(self.session.use, inputs))

    def _choose_layer(self) -> None:
        inputs, preview = self.session.inputs, self._preview
        if preview and self.layer.currentData():
            self._use(replace(inputs, gis=replace(inputs.gis, **{preview.kind: Path(self.layer.currentData())})))  # type: ignore[arg-type]

    def _choose_settings(self) -> None:
        inputs = self.session.inputs
        self._use(
            replace(
                inputs,
                gis=replace(
                    inputs.gis, profile=self.profile.currentData() or None, crs=self.crs.text().strip() or None
                ),
            )
        )

    def _replace(self) -> None:
        if preview := self._preview:
            title = f"Replace {preview.path.name}"
            is_folder = preview.path.is_dir() or preview.path.suffix.lower() in ("", ".gdb")
            for new in (
                [dialogs.ask_folder(self, title)]
                if is_folder and not preview.path.parent.is_file()
                else dialogs.ask_files(self, title)[:1]
            ):
                if new:
                    self._use(intake.relocated(self.session.inputs, preview.path, new.resolve()))

    def _remove(self) -> None:
        if preview := self._preview:
            self._use(intake.moved(self.session.inputs, {preview.path: None}))
