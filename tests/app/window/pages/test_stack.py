from PySide6.QtCore import Qt

from app.window import icons
from app.window.pages.page import PageName
from tests.app.window.driver import drives


@drives("Files", "Overview", "Review", "Fixes", "Requests", "Map", "Lookup", "Quality", "Page: Go to Files")
def test_a_page_with_nothing_to_show_leads_to_the_files(driver):
    for name in list(PageName)[1:]:
        driver.menu(name.value)
        assert driver.pages.current.name is name
        driver.click("Page: Go to Files")
        assert driver.pages.navigation.currentItem().text() == "Files"
    driver.click_row(
        driver.pages.navigation, driver.pages.navigation.row(driver.pages.navigation.entries[PageName.FIXES])
    )
    assert driver.pages.fixes.isVisible()
    driver.menu("Files")
    assert driver.pages.files.isVisible()


def test_the_pages_are_grouped_by_job_and_each_has_an_icon(driver):
    navigation = driver.pages.navigation
    listed = [navigation.item(at).text() for at in range(navigation.count())]
    assert listed[:2] == ["Monthly round", "Files"]
    assert listed[-3:] == ["NG911", "Quality", "Rehearsal"]
    assert all(icons.icon(name.value, "red").availableSizes() for name in PageName)
    driver.menu("History")
    driver.key(navigation, Qt.Key.Key_Down)
    assert driver.pages.current.name.value == listed[listed.index("Addressing desk") + 1]


@drives("Close project")
def test_each_page_counts_what_is_waiting_on_it(ada):
    def counts():
        return {name.value: item.toolTip() for name, item in ada.pages.navigation.entries.items() if item.toolTip()}

    assert counts()["Review"] == "4 failures in ALI to roads"
    assert counts()["Fixes"] == "2 undecided fixes"
    ada.menu("Fixes")
    ada.accept_fix(1)
    assert counts()["Fixes"] == "1 undecided fix"
    ada.menu("Undo")
    ada.menu("Close project")
    assert counts() == {}
