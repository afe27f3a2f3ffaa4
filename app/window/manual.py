"""The Help menu's guide and About box."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

import resources
from app.window import dialogs
from app.window.widgets import column


def show_guide(parent: QWidget) -> None:
    """Open the manual that is installed with the program."""
    browser = QTextBrowser()
    browser.setAccessibleName("Guide")
    browser.document().setDocumentMargin(18)
    browser.setSource(QUrl.fromLocalFile(resources.manual_page("guide")))
    dialog = QDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle("MSAG Sync guide")
    dialog.setLayout(column(browser))
    dialog.resize(860, 640)
    dialog.show()


def show_about(parent: QWidget) -> None:
    paragraphs = (
        f"MSAG Sync {resources.VERSION}",
        "It works offline, never changes your files, and never keeps subscribers' names.",
        "MIT license. Built with Qt (LGPL), GDAL, GEOS and PROJ.",
    )
    dialogs.inform(parent, "\n\n".join(paragraphs))
