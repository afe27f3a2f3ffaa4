"""Vet each of a real county's street names against all its others, and print the sound-alikes to be read."""

import time
from collections import Counter
from pathlib import Path

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from geocoder.network.names import name_form
from msag.naming.conflicts import Rule
from msag.naming.register import Register
from msag.naming.vetting import vet

DATA = Path(__file__).parents[3] / "shared" / "data"
COUNTIES = {"Henry County": DATA / "henry-tn", "Cambridge": DATA / "cambridge-ma" / "cambridge.gpkg"}


def main():
    for county, path in COUNTIES.items():
        names = sorted(set(read_gis(GisFiles(gis=(path,))).segments.street) - {""})
        started = time.process_time()
        vetted = vet(names, Register([]))
        print(f"{county}: {len(names)} names in {time.process_time() - started:.2f} s")
        print(dict(Counter(rule.value for each in vetted for rule in {found.rule for found in each.conflicts})))
        alike = {
            "/".join(sorted(name_form(name).letters for name in (each.name, found.other.name)))
            for each in vetted
            for found in each.conflicts
            if found.rule is Rule.SOUNDS_ALIKE
        }
        print(f"{len(alike)} pairs sound alike:", *sorted(alike))
        reworded = {
            " / ".join(sorted((each.name, found.other.name)))
            for each in vetted
            for found in each.conflicts
            if found.rule is Rule.OTHER_WORDING
        }
        print(f"{len(reworded)} pairs are one in other words:", "; ".join(sorted(reworded)))


if __name__ == "__main__":
    main()
