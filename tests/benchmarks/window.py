"""The window's responsiveness on the metro county: python -m tests.benchmarks.window"""

import os
import subprocess
import sys
import time

import numpy as np
import psutil
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.session.records import Filter, Group
from app.window.main import MainWindow
from app.window.pages.page import PageName
from msag.compare.terms import Comparison, Result
from resources.sample.county import METRO_TOWNSHIPS
from tests.benchmarks.measuring import WORK, as_the_program_runs, county, measure

APPEAR = """
import os
from PySide6.QtWidgets import QApplication
from app.window.main import MainWindow
application = QApplication([])
window = MainWindow()
window.show()
application.processEvents()
window.repaint()
os._exit(0)
"""


def longest_stall(window, start):
    """Run a job under a 5 ms heartbeat, and return the longest gap between beats until the results are drawn."""
    beats = [time.perf_counter()]
    loop = QEventLoop()

    def beat():
        beats.append(time.perf_counter())
        if window.jobs.is_idle:
            QTimer.singleShot(100, loop, loop.quit)

    heart = QTimer(interval=5)
    heart.timeout.connect(beat)
    heart.start()
    start()
    loop.exec()
    heart.stop()
    return 1000 * np.diff(beats).max(), beats[-1] - beats[0]


def milliseconds(work):
    started = time.perf_counter()
    work()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - started)


def main():
    os.environ["MSAGSYNC_HOME"] = str(WORK / "home")
    files = county(METRO_TOWNSHIPS)
    subprocess.run([sys.executable, "-c", APPEAR], check=True)
    print(f"The window appears in {measure('-c', APPEAR, repeats=3)[0]:.2f} s")
    application = QApplication([])
    window = MainWindow()
    pages = window.pages
    window.resize(1920, 1010)
    window.show()
    application.processEvents()
    for title, start in (
        ("Adding the files", lambda: window.inputs.add([files.gis, files.ali, files.msag])),
        ("The run", window.runs.compare),
        ("A second run", window.runs.compare),
        ("The checks", window.runs.check),
    ):
        stall, seconds = longest_stall(window, start)
        gigabytes = psutil.Process().memory_info().rss / 1e9
        print(f"{title}: longest stall {stall:.0f} ms in {seconds:.1f} s, then {gigabytes:.2f} GB")

    pages.go(PageName.REVIEW)
    searches = ("", "OAK", "5550001", "12 MAPLE")
    filters = [Filter(Comparison.ALI_ROADS, Group.EVERYTHING, words=words) for words in searches]
    filters.append(Filter(Comparison.ALI_ROADS, Result.MATCH))
    filters.append(Filter(Comparison.ALI_ROADS, Group.EVERYTHING, community="ALDERTON"))
    print(
        f"Filtering {len(pages.review.records.table):,} rows, with the repaint: "
        f"at most {max(milliseconds(lambda each=each: pages.show_records(each)) for each in filters):.0f} ms"
    )
    pages.go(PageName.FIXES)
    application.processEvents()
    print(f"Accepting a fix: {milliseconds(pages.fixes.listed.accept_button.click):.0f} ms")

    pages.go(PageName.MAP)
    view = pages.map.map
    for scale in (view.view.scale, 10, 3, 0.5):
        view.look_at(view.view.x, view.view.y, scale)
        drawing = milliseconds(view.redraw)
        QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(400, 400))
        frames = [
            milliseconds(lambda step=step: (QTest.mouseMove(view, QPoint(400 + 3 * step, 400 + step)), view.repaint()))
            for step in range(1, 121)
        ]
        QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=QPoint(760, 520))
        print(
            f"At {scale:5.1f} m a pixel: panning {1000 / np.mean(frames):.0f} frames/s (slowest "
            f"{max(frames):.0f} ms), redrawing at rest {drawing:.0f} ms"
        )


if __name__ == "__main__":
    as_the_program_runs(__spec__.name)
    main()
