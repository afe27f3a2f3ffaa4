"""Whether safe fixes harm anyone when the GIS lacks streets: python -m tests.benchmarks.safe_fixes [SEEDS]"""

import sys
import tempfile

from msag.fixes.resting import RENAMES
from msag.fixes.tables import Kind
from tests.benchmarks.lagging import COUNTIES, without_streets
from tests.benchmarks.measuring import SHARED
from tests.counties import run_files


def renames_of(plan, streets):
    """Return the renames that would make one of ``streets`` into another street, or another into it."""
    renames = plan.fixes[plan.fixes.kind.isin(RENAMES)]
    lost = renames.new_street.where(renames.kind == Kind.RENAME_ROAD, renames.street)
    return renames[lost.isin(list(streets))]


def main(seeds):
    for name in COUNTIES:
        ali, msag = SHARED / name / "ali.csv", SHARED / name / "msag.csv"
        removed = offered = safe = 0
        for seed in range(1, seeds + 1):
            with tempfile.TemporaryDirectory() as folder:
                gis, gone = without_streets(name, seed, folder)
                renames = renames_of(run_files(gis, ali, msag).plan, gone)
            removed, offered, safe = removed + len(gone), offered + len(renames), safe + int(renames.safe.sum())
            for fix in renames[renames.safe].itertuples():
                print(f"  seed {seed}: {fix.street} to {fix.new_street} is called safe")
        print(f"{name}: {removed:,} streets taken out; renames: {offered - safe:,} for review, {safe:,} safe")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
