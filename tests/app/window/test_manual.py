from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtTest import QTest

import resources
from app.window import dialogs
from app.window.manual import ManualWindow
from tests.app.window.driver import drives, message

DOCS = Path(resources.manual_page("guide")).parent
FILLER = "Words.\n\n" * 100


def opened(qtbot):
    window = ManualWindow(None)
    qtbot.addWidget(window)
    window.show()
    window.open_page("guide")
    return window


@pytest.fixture
def manual(qtbot, tmp_path, monkeypatch):
    """A manual of two pages and a picture that is wider than any window."""
    pages = {
        "guide": "# Guide\n\n[Go](zoning.md#whats-next) [Web](https://example.org/a) [Lost](lost.md)\n\n" + FILLER,
        "zoning": f"# Zoning\n\n![A map](images/map.png)\n\n{FILLER}## What's next?\n\nAnnex it.\n\n{FILLER}",
    }
    for name, markdown in pages.items():
        (tmp_path / f"{name}.md").write_text(markdown, encoding="utf-8")
    picture = QImage(4000, 1000, QImage.Format.Format_RGB32)
    picture.fill(QColor("#FF00FF"))
    (tmp_path / "images").mkdir()
    picture.save(str(tmp_path / "images" / "map.png"))
    monkeypatch.setattr(resources, "manual_page", lambda name: tmp_path / f"{name}.md")
    return opened(qtbot)


def click(window, words):
    cursor = window.view.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 1)
    window.view.setTextCursor(cursor)
    QTest.mouseClick(window.view.viewport(), Qt.MouseButton.LeftButton, pos=window.view.cursorRect(cursor).center())


def top_line(window):
    return window.view.cursorForPosition(QPoint(40, 16)).block().text()


def listed(window):
    rows = range(window.contents.count())
    return [window.contents.item(at).text() for at in rows if not window.contents.isRowHidden(at)]


@drives("Guide", "Licenses", "About")
def test_help_is_at_hand_offline_in_one_window(driver):
    driver.menu("About", message(f"MSAG Sync {resources.VERSION}"))
    driver.menu("Guide")
    assert driver.window.findChild(ManualWindow).view.toPlainText().startswith("Guide")
    driver.menu("Licenses")
    (manual,) = driver.window.findChildren(ManualWindow)
    assert manual.isVisible() and "Permission is hereby granted" in manual.view.toPlainText()


def test_every_page_of_the_manual_opens_from_the_list(qtbot):
    window = opened(qtbot)
    shown = set()
    for at in range(window.contents.count()):
        window.contents.setCurrentRow(at)
        shown.add("# " + window.view.document().firstBlock().text())
    assert shown == {path.read_text(encoding="utf-8").splitlines()[0] for path in DOCS.glob("*.md")}


def test_a_license_opens_from_its_link(qtbot):
    window = opened(qtbot)
    window.open_page("licenses")
    click(window, "OFL.txt")
    assert "SIL OPEN FONT LICENSE Version 1.1" in window.view.toPlainText()


def test_a_link_opens_its_page_at_its_heading_and_back_returns(manual):
    assert not manual.back.isEnabled()
    click(manual, "Go")
    assert (top_line(manual), manual.contents.currentItem().text()) == ("What's next?", "Zoning")
    manual.contents.setCurrentRow(0)
    assert top_line(manual) == "Guide"
    manual.back.click()
    assert top_line(manual) == "What's next?"


@pytest.mark.parametrize(("link", "said"), [("Web", "https://example.org/a"), ("Lost", "lost.md is not installed")])
def test_a_link_to_what_is_not_here_is_explained_and_not_followed(manual, monkeypatch, link, said):
    messages = []
    monkeypatch.setattr(dialogs, "inform", lambda parent, text: messages.append(text))
    click(manual, link)
    assert said in messages[0] and manual.view.toPlainText().startswith("Guide")


def test_a_picture_is_shown_and_fits_the_window_as_it_narrows(manual):
    manual.open_page("zoning")
    manual.resize(700, 600)
    QTest.qWait(1)
    assert manual.view.viewport().grab().toImage().pixelColor(200, 110) == QColor("#FF00FF")
    assert manual.view.horizontalScrollBar().maximum() == 0


def test_a_search_lists_the_pages_that_have_the_words_and_goes_to_them(manual):
    manual.search.setText("annex")
    assert (listed(manual), top_line(manual)) == (["Zoning"], "Annex it.")
    manual.search.setText("annexed")
    assert listed(manual) == [] and manual.nothing_found.isVisible()
    manual.search.clear()
    assert listed(manual) == ["Guide", "Zoning"]
