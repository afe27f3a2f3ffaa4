from PySide6.QtWidgets import QDialog, QTextBrowser

import resources
from tests.app.window.driver import drives, message


@drives("Guide", "About")
def test_help_is_at_hand_offline(driver):
    driver.menu("About", message(f"MSAG Sync {resources.VERSION}"))
    driver.menu("Guide")
    (guide,) = (dialog for dialog in driver.window.findChildren(QDialog) if dialog.isVisible())
    assert "monthly round" in guide.findChild(QTextBrowser).toPlainText()
