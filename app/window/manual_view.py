"""One page of the manual, or one license, laid out for reading."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFragment,
    QTextFrameFormat,
    QTextOption,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from app.manual.pages import Page, anchor
from app.window import theme

_MARGIN = 22
_POINTS = 10
_CELL_PADDING = 5
_ABOVE_HEADING, _AROUND_PARAGRAPH = 20, 8
_SCROLL_BAR = 24  # room for one that may yet appear
_KEEP_SHAPE = Qt.AspectRatioMode.KeepAspectRatio
_SMOOTHLY = Qt.TransformationMode.SmoothTransformation


class ManualView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Page of the manual")
        self.setOpenLinks(False)
        self.setWordWrapMode(QTextOption.WrapMode.WordWrap)  # so that no column is narrower than its longest word
        self._pictures: dict[int, Path] = {}
        """Each picture's file, by its position in the text."""

    def show_page(self, page: Page) -> None:
        document = self._blank_document()
        document.setMarkdown(page.markdown)
        for block in _blocks(document):
            _space_out(block)
        for fragment in list(_fragments(document)):
            self._restyle(document, fragment, page.path.parent)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        self._present(document)

    def show_text(self, text: str) -> None:
        document = self._blank_document()
        document.setDefaultFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        document.setPlainText(text)
        self._present(document)

    def go_to_heading(self, name: str) -> None:
        for block in _blocks(self.document()):
            if block.blockFormat().headingLevel() and anchor(block.text()) == name:
                self._bring_to_top(block)
                return

    def mark(self, words: str) -> None:
        """Highlight some words wherever they are, and scroll to the first."""
        marks = []
        found = self.document().find(words)
        while not found.isNull():
            marks.append(_highlight(found))
            found = self.document().find(words, found)
        self.setExtraSelections(marks)
        if marks:
            self._bring_to_top(self.document().find(words).block())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures(self.document())

    def _blank_document(self) -> QTextDocument:
        self._pictures = {}
        font = self.font()
        font.setPointSize(_POINTS)
        document = QTextDocument(self, undoRedoEnabled=False)
        document.setDefaultFont(font)
        return document

    def _present(self, document: QTextDocument) -> None:
        document.setDocumentMargin(_MARGIN)
        self._fit_pictures(document)
        self.setExtraSelections([])
        last = self.document()
        is_ours = last.parent() is self
        self.setDocument(document)
        if is_ours:
            last.deleteLater()
        document.pageCount()  # lays all of it out now, so that any place in it can be scrolled to
        self.verticalScrollBar().setValue(0)

    def _restyle(self, document: QTextDocument, fragment: tuple[int, int, QTextCharFormat], folder: Path) -> None:
        start, end, style = fragment
        if style.isImageFormat():
            self._pictures[start] = folder / style.toImageFormat().name()
        elif style.fontFixedPitch() and style.hasProperty(QTextFormat.Property.FontPointSize):
            style.setFontPointSize(_POINTS - 0.5)
            _selection(document, start, end).setCharFormat(style)

    def _fit_pictures(self, document: QTextDocument) -> None:
        """Scale each picture here, since Qt's own scaling of a screenshot leaves its words unreadable."""
        room = self.width() - 2 * _MARGIN - _SCROLL_BAR
        for position, path in self._pictures.items():
            picture = QImage(str(path))
            size = picture.size().scaled(QSize(min(room, picture.width()), picture.height()), _KEEP_SHAPE)
            scaled = picture.scaled(size * self.devicePixelRatioF(), _KEEP_SHAPE, _SMOOTHLY)
            cursor = _selection(document, position, position + 1)
            style = cursor.charFormat().toImageFormat()
            style.setWidth(size.width())
            style.setHeight(size.height())
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(style.name()), scaled)
            cursor.setCharFormat(style)

    def _bring_to_top(self, block: QTextBlock) -> None:
        top = self.document().documentLayout().blockBoundingRect(block).top()
        self.verticalScrollBar().setValue(int(top) - _AROUND_PARAGRAPH)


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def _fragments(document: QTextDocument) -> Iterator[tuple[int, int, QTextCharFormat]]:
    """Yield where each run of one style starts and ends, and the style."""
    for block in _blocks(document):
        runs = block.begin()
        while not runs.atEnd():
            run: QTextFragment = runs.fragment()
            yield run.position(), run.position() + run.length(), run.charFormat()
            runs += 1


def _selection(document: QTextDocument, start: int, end: int) -> QTextCursor:
    cursor = QTextCursor(document)
    cursor.setPosition(start)
    cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
    return cursor


def _space_out(block: QTextBlock) -> None:
    cursor = QTextCursor(block)
    style = QTextBlockFormat()
    if block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage):
        style.setBackground(QColor(theme.current().window))
        style.setNonBreakableLines(False)
    elif not cursor.currentTable():
        is_heading = block.blockFormat().headingLevel() > 1
        style.setTopMargin(_ABOVE_HEADING if is_heading else _AROUND_PARAGRAPH)
        style.setBottomMargin(_AROUND_PARAGRAPH)
    cursor.mergeBlockFormat(style)


def _rule(table: QTextTable) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(QColor(theme.current().line))
    style.setBorderCollapse(True)
    style.setCellPadding(_CELL_PADDING)
    style.setTopMargin(_AROUND_PARAGRAPH)
    table.setFormat(style)


def _highlight(found: QTextCursor) -> QTextEdit.ExtraSelection:
    style = QTextCharFormat()
    style.setBackground(QColor(theme.current().mark))
    mark = QTextEdit.ExtraSelection()
    mark.cursor = found  # type: ignore[attr-defined]
    mark.format = style  # type: ignore[attr-defined]
    return mark
