"""What the benchmarks share: generated counties, and timing a whole process."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from resources.sample.county import sample_files

WORK = Path(os.environ.get("MSAGSYNC_BENCHMARKS", Path(tempfile.gettempdir()) / "msagsync-benchmarks"))
SHARED = Path(__file__).parents[3] / "shared" / "data"
WRITE_COUNTY = """
import pathlib, sys
from resources.sample.county import write_sample
write_sample(pathlib.Path(sys.argv[1]), int(sys.argv[2]))
"""


def county(townships):
    """Return a generated county's files, writing them in another process the first time."""
    folder = WORK / str(townships)
    if not sample_files(folder).msag.exists():
        subprocess.run([sys.executable, "-c", WRITE_COUNTY, folder, str(townships)], check=True)
    return sample_files(folder)


def measure(*arguments, repeats=1):
    """Run Python with these arguments; return its best time in seconds and its peak memory in GB."""
    best, peak = float("inf"), 0
    for _ in range(repeats):
        started = time.perf_counter()
        with psutil.Popen(
            [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        ) as process:
            while process.poll() is None:
                peak = max(peak, process.memory_info().rss)
                time.sleep(0.01)
        if process.returncode:
            raise SystemExit(f"Failed: {' '.join(map(str, arguments))}")
        best = min(best, time.perf_counter() - started)
    return best, peak / 1e9


def as_the_program_runs(module):
    """Start a benchmark again, off screen and with the allocator that `app.startup` chooses before Arrow loads."""
    usual = {"ARROW_DEFAULT_MEMORY_POOL": "system", "QT_QPA_PLATFORM": "offscreen"}
    if not usual.keys() <= os.environ.keys():
        sys.exit(subprocess.run([sys.executable, "-m", module, *sys.argv[1:]], env=usual | dict(os.environ)).returncode)
