"""What the Files page shows before there are any files."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from app.window.widgets import button, centred, column, even_row, label, panel, row

_PATH = Qt.ItemDataRole.UserRole


class Welcome(QFrame):
    files_asked = Signal()
    folder_asked = Signal()
    sample_asked = Signal()
    project_asked = Signal()
    recent_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        drop = self._build_drop_zone()
        cards = panel(even_row(self._build_recent(), self._build_sample()))
        cards.setMaximumHeight(14 * self.fontMetrics().height())
        layout = column(drop, cards, grow=drop)
        layout.setContentsMargins(20, 20, 20, 20)
        self.setLayout(layout)

    def _build_drop_zone(self) -> QFrame:
        title = label("Drop your files or their folder here", "title")
        explanation = label(
            "Your GIS (geodatabase, GeoPackage, shapefiles or a zip), the ALI and the MSAG.\nEach is "
            "recognized for what it is. Nothing leaves this computer, and your files are never changed.",
            "muted",
        )
        add_files = button("Add files…", self.files_asked.emit, role="primary")
        add_folder = button("Add a folder…", self.folder_asked.emit)
        buttons = row(None, add_files, add_folder, None)
        return panel(column(None, centred(title), centred(explanation), label(), buttons, None), "drop", 24)

    def _build_recent(self) -> QFrame:
        self.recent = QListWidget()
        self.recent.setAccessibleName("Recent projects")
        self.recent.setProperty("role", "bare")
        self.recent.setMaximumHeight(6 * self.fontMetrics().height())
        self.recent.itemActivated.connect(lambda item: self.recent_chosen.emit(Path(item.data(_PATH))))
        self._no_recent = label("Projects that you save are listed here.", "muted")
        opening = row(button("Open a project…", self.project_asked.emit), None)
        return panel(column(label("Recent projects", "heading"), self._no_recent, self.recent, opening), "card", 14)

    def _build_sample(self) -> QFrame:
        about = label(
            "Larkin County is fictional, with faults of every kind planted in it. See the whole job in a few seconds.",
            "muted",
            wrap=True,
        )
        trying = row(button("Try the sample county", self.sample_asked.emit), None)
        return panel(column(label("New here?", "heading"), about, None, trying), "card", 14)

    def list_recent(self, paths: list[Path]) -> None:
        self.recent.clear()
        for path in paths:
            item = QListWidgetItem(f"{path.stem}   ({path.parent})", self.recent)
            item.setData(_PATH, str(path))
        self._no_recent.setVisible(not paths)
