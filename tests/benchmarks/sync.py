"""Time the sync, the workbook and the checks against their floors: python -m tests.benchmarks.sync [TOWNSHIPS ...]"""

import subprocess
import sys

from resources.sample.county import METRO_TOWNSHIPS
from tests.benchmarks.measuring import WORK, county, measure

READ_GIS = """
import sys, time, pandas, pyogrio, pyogrio.raw
names = pyogrio.list_layers(sys.argv[1])[:, 0]
layers = [pyogrio.raw.read_arrow(sys.argv[1], layer=name)[1].to_pandas() for name in names]
"""
READ_ALL = READ_GIS + "tables = [pandas.read_csv(path, dtype=str) for path in sys.argv[2:4]]"
# Only the writing is timed: loading the results to write is no part of the floor.
WRITE = """
import pathlib, sys, time, pandas
seconds = 0
for path in pathlib.Path(sys.argv[1]).glob("*.csv"):
    table = pandas.read_csv(path, dtype=str, keep_default_na=False)
    started = time.perf_counter()
    table.to_csv(path.with_suffix(".floor"), index=False)
    seconds += time.perf_counter() - started
print(seconds)
"""


def main(sizes):
    for townships in sizes:
        files, out, repeats = county(townships), WORK / "out", 3 if townships <= METRO_TOWNSHIPS else 1
        command = ["-m", "app", "sync", "--gis", files.gis, "--ali", files.ali, "--msag", files.msag]
        sync, memory = measure(*command, "--csv", out, repeats=repeats)
        reading = measure("-c", READ_ALL, files.gis, files.ali, files.msag, repeats=repeats)[0]
        writing = float(subprocess.check_output([sys.executable, "-c", WRITE, out], text=True))
        print(f"{townships} townships")
        print(f"  floor          {reading + writing:6.1f} s  (reading {reading:.1f}, writing {writing:.1f})")
        print(f"  sync --csv     {sync:6.1f} s  {sync / (reading + writing):.2f} x floor  {memory:.2f} GB")
        print(
            "  sync --out     {:6.1f} s  {:.2f} GB".format(*measure(*command, "--out", out / "report.xlsx")),
            flush=True,
        )
        if townships <= METRO_TOWNSHIPS:
            floor = measure("-c", READ_GIS, files.gis, repeats=repeats)[0]
            check, memory = measure(
                "-m", "app", "check", "--gis", files.gis, "--csv", WORK / "checked", repeats=repeats
            )
            print(
                f"  check --csv    {check:6.1f} s  {check / floor:.2f} x reading the GIS ({floor:.1f} s)  "
                f"{memory:.2f} GB"
            )


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [METRO_TOWNSHIPS])
