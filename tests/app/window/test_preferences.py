from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from app.window import theme
from tests.app.window.driver import drives


@drives("Theme: dark", "Theme: light", "Theme: as Windows")
def test_the_theme_and_the_windows_height_are_remembered(driver):
    driver.menu("Theme: dark")
    driver.window.resize(driver.window.width(), 650)
    driver.restart()
    assert driver.window.height() == 650
    assert driver.item("Theme: dark").isChecked()
    assert QApplication.palette().color(QPalette.ColorRole.Base).name().upper() == theme.DARK.surface
    driver.menu("Theme: light")
    assert theme.current() is theme.LIGHT
    driver.menu("Theme: as Windows")
    assert not driver.item("Theme: light").isChecked()
    assert driver.window.preferences.theme_choice is theme.ThemeChoice.SYSTEM
