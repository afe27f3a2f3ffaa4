"""Export the sample county from every standard to every other, and say what each export leaves to do.

    python -m tests.benchmarks.exports [.gpkg | .gdb]

It fails if a check of an export finds what its to-do list lacks, or if exporting an export changes anything.
"""

import sys
import tempfile
from itertools import product
from pathlib import Path

from geocoder.gis.profiles import built_in
from resources.sample.county import write_sample
from tests.msag.submission.submitted import contents, exported, read, to_do, unlisted


def pair(folder: Path, source: Path, one: str, other: str) -> bool:
    first = exported(folder / f"{one} to {other}{source.suffix}", read(source, one), other)
    second = exported(folder / f"{one} to {other} again{source.suffix}", read(first, other), other, agency="")
    missing = unlisted(first, other)
    is_stable = contents(first, other) == contents(second, other)
    items = to_do(first)[1:]
    critical = sorted({field or layer for layer, field, _, words in items if words.startswith("Critical")})
    print(
        f"{one:>9} > {other:<9} {len(items):4} to do, {len(missing)} unlisted, "
        f"{'stable' if is_stable else 'CHANGED'}; critical: {', '.join(critical) or 'none'}",
        flush=True,
    )
    return is_stable and not missing


def main(suffix: str = ".gpkg") -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sample = read(write_sample(folder, townships=1, faults=False).gis)
        sources = {each: exported(folder / f"{each}{suffix}", sample, each) for each in built_in()}
        passed = [pair(folder, sources[one], one, other) for one, other in product(sources, repeat=2)]
    print(f"{sum(passed)} of {len(passed)} pairs hold.")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
