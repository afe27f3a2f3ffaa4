import threading
from pathlib import Path

import pandas as pd
from PySide6.QtWidgets import QWidget

from msag.compare.terms import Comparison
from tests.app.window.driver import chosen, drives
from tests.counties import ali_file


@drives("NoticeBar: Run again")
def test_a_file_saved_anew_is_named_and_exports_keep_to_the_screen_until_it_is_run_again(driver, files, out):
    notice = driver.window.notice
    driver.run(*files)
    assert not notice.isVisible()
    driver.window.watch.timer.setInterval(10)
    ali_file(files.ali.parent, "5,OAK ST")
    driver.until(notice.isVisible)
    assert notice.message.text() == "ali.csv has changed on disk since these results."

    driver.menu("Results as CSV…", chosen(out))
    assert driver.status.startswith("Made from the results on screen, though the files or settings have changed")
    assert len(pd.read_csv(out / "ali_roads.csv")) == 5
    assert notice.isVisible()

    driver.click("NoticeBar: Run again")
    assert not notice.isVisible()
    assert driver.pages.overview.cards[Comparison.ALI_ROADS].figure.text() == "100.00%"


def test_coming_back_to_the_window_looks_at_once(ada):
    other = QWidget()
    other.show()
    other.activateWindow()
    ada.until(other.isActiveWindow)
    ada.window.watch.timer.stop()
    ada.until(lambda: not ada.window.watch.is_looking)
    ada.session.changed_files = lambda: [Path("ali.csv")]
    ada.window.activateWindow()
    ada.until(ada.window.notice.isVisible, patience=5)
    other.close()


def test_a_slow_share_holds_up_one_look_and_never_the_interface(ada):
    answer = threading.Event()
    threads = []

    def slow():
        threads.append(threading.current_thread())
        answer.wait(5)
        return [Path("ali.csv")]

    ada.session.changed_files = slow
    ada.window.watch.timer.setInterval(1)
    ada.until(lambda: threads)
    ada.menu("Fixes")
    ada.click("FixesPage: Accept")
    assert len(threads) == 1
    assert threads[0] is not threading.main_thread()

    ada.menu("Undo")
    ada.menu("New project")
    answer.set()
    ada.until(lambda: not ada.window.watch.is_looking)
    assert not ada.window.notice.isVisible(), "the late answer was about the project that was left"
