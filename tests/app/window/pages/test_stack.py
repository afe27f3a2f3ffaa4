from app.window.pages.page import PageName
from tests.app.window.driver import drives


@drives("Files", "Overview", "Review", "Fixes", "Requests", "Map", "Lookup", "Quality", "Page: Go to Files")
def test_a_page_with_nothing_to_show_leads_to_the_files(driver):
    for name in list(PageName)[1:]:
        driver.menu(name.value)
        assert driver.pages.current.name is name
        driver.click("Page: Go to Files")
        assert driver.pages.navigation.currentItem().text() == "Files"
    driver.click_row(driver.pages.navigation, 3)
    assert driver.pages.fixes.isVisible()
    driver.menu("Files")
    assert driver.pages.files.isVisible()
