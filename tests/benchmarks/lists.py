"""Time the Lists page on a long list, made from the sample county's addresses with some of them spoiled.

python -m tests.benchmarks.lists [ROWS]
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from resources.sample.county import write_sample
from tests.app.window.driver import Driver, chosen, retype
from tests.counties import write_lines


def write_list(path: Path, points, count: int) -> Path:
    """Units make the rows distinct. One in ten is on no street, and one in ten is the same unknown address."""
    houses = [f'"{each.number} {each.street} APT {{}}, {each.community}"' for each in points.itertuples()]
    texts = [houses[at % len(houses)].format(at // len(houses) + 1) for at in range(count)]
    texts[::10] = ["7 QUARRYMAN RD"] * len(texts[::10])
    texts[5::10] = [f"{at} NOWHERE LN" for at in range(1, len(texts[5::10]) + 1)]
    return write_lines(path, "Permit,Address", *(f"P{at},{text}" for at, text in enumerate(texts)))


def timed(name: str, act) -> None:
    start = time.perf_counter()
    act()
    print(f"{name:<40}{time.perf_counter() - start:7.3f} s", flush=True)


def review(driver: Driver, folder: Path, count: int) -> None:
    page = driver.pages.lists
    points = driver.session.results.snapshot.gis.address_points
    source = write_list(folder / "list.csv", points, count)
    timed("Opening and locating", lambda: driver.menu("Geocode a file…", chosen(source)))
    print(page.summary.text())
    timed("Going to the next row", lambda: driver.click("ListsPage: Next to review"))
    page.table.select((driver.session.list_review.order == 0).nonzero()[0])
    retype(page.pane.text, f"{points.number[0]} {points.street[0]}, {points.community[0]}")
    timed("Correcting a row", lambda: driver.click("ListsPage: Correct"))
    timed("Applying it to a tenth of the rows", lambda: driver.click("ListsPage: Apply to identical rows"))
    timed("Undoing that", lambda: driver.menu("Undo"))
    timed("Redoing it", lambda: driver.menu("Redo"))
    timed("Filtering", lambda: driver.choose(page.shown, "Rows to review"))
    for suffix in ("csv", "xlsx"):
        where = chosen(folder / f"results.{suffix}")
        timed(f"Writing {suffix}", lambda where=where: driver.click("ListsPage: Write the results…", where))


def main(count: str = "100000") -> None:
    with tempfile.TemporaryDirectory() as name:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ["MSAGSYNC_HOME"] = name
        application = QApplication([])
        application.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        driver = Driver()
        driver.window.resize(1366, 768)
        driver.run(write_sample(Path(name) / "county").gis)
        review(driver, Path(name), int(count))
        driver.finish()


if __name__ == "__main__":
    main(*sys.argv[1:])
