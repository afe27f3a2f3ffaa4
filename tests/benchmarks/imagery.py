"""Panning over a 2 GB orthoimage, on the metro county: python -m tests.benchmarks.imagery [TOWNSHIPS]"""

import os
import subprocess
import sys
import tempfile
import time
from math import cos, sin
from pathlib import Path

import numpy as np
import psutil
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.window.main import MainWindow
from app.window.pages.page import PageName
from resources.sample.county import METRO_TOWNSHIPS
from tests.benchmarks.measuring import WORK, as_the_program_runs, county
from tests.benchmarks.window import longest_stall

SIDE = 26_112  # pixels of three bytes, each a foot across
MIDDLE = (-100.85, 38.34)
LAYOUTS = ("tiled, with pyramids", "striped, without pyramids")
FRAMES = 180
WRITE = "import sys; from tests.benchmarks.imagery import write_orthoimage; write_orthoimage(*sys.argv[1:])"


def write_orthoimage(path, layout):
    """In Kansas's own state plane, so that every frame must be warped."""
    import pyproj
    import rasterio

    x, y = pyproj.Transformer.from_crs(4326, 3420, always_xy=True).transform(*MIDDLE)
    placing = rasterio.Affine(1, 0, x - SIDE / 2, 0, -1, y + SIDE / 2)
    is_tiled = layout == LAYOUTS[0]
    noise = np.random.default_rng(1).integers(40, 200, (3, 256, SIDE), np.uint8)
    with rasterio.open(path, "w", "GTiff", SIDE, SIDE, 3, "EPSG:3420", placing, "uint8", tiled=is_tiled) as tiff:
        for top in range(0, SIDE, 256):
            tiff.write(noise, window=((top, top + 256), (0, SIDE)))
        if is_tiled:
            tiff.build_overviews([2, 4, 8, 16, 32])


def beats_until(is_done, each=lambda: None, interval=5):
    """Return the time of each beat of a timer."""
    beats = [time.perf_counter()]
    loop = QEventLoop()

    def beat():
        each()
        beats.append(time.perf_counter())
        if is_done(len(beats)):
            loop.quit()

    heart = QTimer(interval=interval, timerType=Qt.TimerType.PreciseTimer)
    heart.timeout.connect(beat)
    heart.start()
    loop.exec()
    heart.stop()
    return np.array(beats)


def settle(view):
    """Wait past the moment at which a map at rest is drawn again, and then for its imagery."""
    return beats_until(lambda count: count > 40 and not view.photographer.is_busy)


def pan(view):
    """Drag in a wide circle, offering 60 frames a second."""
    steps = iter(range(1, FRAMES + 1))

    def move():
        turn = next(steps) / 30
        QTest.mouseMove(view, QPoint(round(300 + 400 * sin(turn)), round(100 + 400 * (1 - cos(turn)))))
        view.repaint()

    QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(300, 100))
    beats = beats_until(lambda count: count > FRAMES, move, interval=16)
    QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=QPoint(9, 9))
    return beats


def measure_imagery(window, path):
    closer = QTimer(interval=50)  # for the advice to build pyramids
    closer.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.accept())
    closer.start()
    window.pages.go(PageName.FILES)
    stall, seconds = longest_stall(window, lambda: window.backdrops.add_imagery([path]))
    closer.stop()
    print(f"  Added in {seconds:.1f} s, longest stall {stall:.0f} ms")
    window.pages.go(PageName.MAP)
    view = window.pages.map.map
    for scale in (0.3, 1, 2, 10):
        view.look_at(*view.scene.gis.ground.metres(*MIDDLE), scale)
        arriving = settle(view)
        panning = pan(view)
        resting = settle(view)
        assert view.photographer.photo.view.scale == scale and not view.photographer.note
        print(
            f"  At {scale / 0.3048:4.1f} ft a pixel: sharp in {np.ptp(arriving):.1f} s; "
            f"panning {FRAMES / np.ptp(panning):.0f} frames/s (slowest {1000 * np.diff(panning).max():.0f} ms); "
            f"longest stall at rest {1000 * max(np.diff(arriving).max(), np.diff(resting).max()):.0f} ms; "
            f"{psutil.Process().memory_info().rss / 1e9:.2f} GB"
        )
    window.pages.map.switches.remove_button.click()


def main():
    os.environ["MSAGSYNC_HOME"] = str(WORK / "home")
    files = county(int(sys.argv[1]) if sys.argv[1:] else METRO_TOWNSHIPS)
    application = QApplication([])
    window = MainWindow()
    window.resize(1920, 1010)
    window.show()
    application.processEvents()
    longest_stall(window, lambda: window.inputs.add([files.gis, files.ali, files.msag]))
    longest_stall(window, window.runs.compare)
    print(f"Without imagery: {psutil.Process().memory_info().rss / 1e9:.2f} GB")
    for layout in LAYOUTS:
        with tempfile.TemporaryDirectory(dir=WORK) as folder:
            path = Path(folder, "orthoimage.tif")
            subprocess.run([sys.executable, "-c", WRITE, path, layout], check=True)
            print(f"{path.stat().st_size / 1e9:.2f} GB, {layout}")
            measure_imagery(window, path)


if __name__ == "__main__":
    as_the_program_runs(__spec__.name)
    main()
