"""Time the commands against their floors: python -m tests.benchmarks.sync [TOWNSHIPS ...]"""

import sys

from resources.sample.county import METRO_TOWNSHIPS
from tests.benchmarks import floor
from tests.benchmarks.measuring import WORK, county, measure


def report(title, measured, against=None):
    seconds, memory = measured
    ratio = f"  {seconds / against[0]:.1f} x" if against else ""
    print(f"  {title:22}{seconds:6.1f} s  {memory:.2f} GB{ratio}", flush=True)


def main(sizes):
    for townships in sizes:
        files, out, is_metro = county(townships), WORK / "out", townships <= METRO_TOWNSHIPS
        repeats = 3 if is_metro else 1
        gis, ali, msag = ["--gis", files.gis], ["--ali", files.ali], ["--msag", files.msag]
        sync = measure("-m", "app", "sync", *gis, *ali, *msag, "--csv", out, repeats=repeats)
        floor.prepare(out)
        least = measure("-m", floor.__name__, files.gis, files.ali, files.msag, out, repeats=repeats)
        print(f"{townships} townships")
        report("floor", least)
        report("sync --csv", sync, least)
        report("sync --out", measure("-m", "app", "sync", *gis, *ali, *msag, "--out", out / "report.xlsx"), least)
        if is_metro:
            reading = measure("-m", floor.__name__, files.gis, repeats=repeats)
            report("reading the GIS", reading)
            report("check --csv", measure("-m", "app", "check", *gis, "--csv", WORK / "checked", repeats=3), reading)
            rehearsal = measure("-m", "app", "rehearse", *gis, *ali, "--csv", WORK / "rehearsed", repeats=repeats)
            report("rehearse --csv, to sync", rehearsal, sync)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [METRO_TOWNSHIPS])
