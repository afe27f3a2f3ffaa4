"""How seldom the geocoder matches the wrong house, and what that costs: python -m tests.benchmarks.caution [SEEDS]"""

import random
import sys
from collections import Counter

import numpy as np
import pandas as pd
from pyproj import Geod, Transformer

from geocoder import Geocoder
from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from parsing.addresses.street import parse_street
from tests.benchmarks.geocoding import damaged
from tests.benchmarks.lagging import COUNTIES, without_streets
from tests.benchmarks.measuring import SHARED, WORK
from tests.geocoded import geocode_file

SEEDS = 20
TYPOS = 5000  # addresses of each county, for each seed
FAR = 100  # metres
GRANTS_PASS = SHARED / "grants-pass-or"


def addresses_of(gis):
    """Return a county's distinct addresses, from its points."""
    points = gis.points.features[gis.points.active]
    points = points[(points.number > 0) & (points.street != "")]
    return points.drop_duplicates(["number", "suffix", "street", "community"])


def written(addresses, streets):
    joints = np.where(addresses.suffix.str.contains("/"), " ", "-")
    numbers = (addresses.number.astype(str) + joints + addresses.suffix).str.rstrip("-")
    return [
        f"{number} {street}, {town}".strip(", ")
        for number, street, town in zip(numbers, streets, addresses.community, strict=True)
    ]


def with_streets_missing(name, addresses, seeds):
    """A match by an alias is to the same road, under a name that was left in. It is counted all the same."""
    asked = 0
    matches = Counter()
    for seed in range(1, seeds + 1):
        path, removed = without_streets(name, seed, WORK / "lagging")
        lost = addresses[addresses.street.isin(removed)]
        table = Geocoder.open(path).locate_all(written(lost, lost.street)).assign(asked=lost.street.to_numpy())
        path.unlink()
        asked += len(lost)
        for row in table[table.status == "matched"].itertuples():
            matches[row.asked, row.matched_address.partition(" ")[2], row.reasons] += 1
    print(f"{name}, streets missing: {matches.total():,} of {asked:,} matched, {matches.total() / asked:.3%}")
    for (street, found, reasons), count in matches.most_common(20):
        print(f"  {count:5}  {street} as {found}: {reasons}")


def with_one_typo(name, geocoder, addresses, seeds):
    """A route's number is left alone, since another number is another road and no typo."""
    addresses = addresses[[not parse_street(street).name[:1].isdigit() for street in addresses.street]]
    tally = Counter()
    for seed in range(1, seeds + 1):
        chance = random.Random(seed)
        some = addresses.sample(min(TYPOS, len(addresses)), random_state=seed)
        texts = written(some, [damaged(street, chance) for street in some.street])
        for text, number, street in zip(texts, some.number, some.street, strict=True):
            answer = geocoder.locate(text)
            is_right = any((each.number, each.street) == (number, street) for each in answer.candidates[:1])
            tally["right first"] += is_right
            tally["matched rightly"] += is_right and answer.status == "matched"
            tally["matched wrongly"] += not is_right and answer.status == "matched"
            tally["asked"] += 1
    asked = tally.pop("asked")
    print(f"{name}, one typo in {asked:,}:", ", ".join(f"{what} {count / asked:.2%}" for what, count in tally.items()))


def businesses():
    geocoder = Geocoder(read_gis(GisFiles(points=GRANTS_PASS / "points.csv", crs="EPSG:3857")))
    table = geocode_file(geocoder, GRANTS_PASS / "businesses.csv", {})
    own = (pd.to_numeric(table[axis], errors="coerce") for axis in ("x_coordinate", "y_coordinate"))
    longitude, latitude = Transformer.from_crs(3857, 4326, always_xy=True).transform(*own)
    table["away"] = Geod(ellps="WGS84").inv(longitude, latitude, table.longitude, table.latitude)[2]
    shares = ", ".join(f"{status} {share:.2%}" for status, share in table.status.value_counts(normalize=True).items())
    away = table.away[table.status == "matched"].dropna()
    print(f"Grants Pass, {len(table):,} businesses: {shares}")
    print(
        f"  From the list's own places: median {away.median():.1f} m, 95th percentile {np.percentile(away, 95):.1f} m"
    )
    for row in table[table.away > FAR].sort_values("away").itertuples():
        print(f"  {row.away:6.0f} m  {row.street_address_label} as {row.matched_address}: {row.reasons}")
    return table


def main(seeds):
    for name in COUNTIES:
        gis = read_gis(GisFiles(gis=(SHARED / name,)))
        addresses = addresses_of(gis)
        with_streets_missing(name, addresses, seeds)
        with_one_typo(name, Geocoder(gis), addresses, max(seeds // 5, 1))
    businesses()


if __name__ == "__main__":
    if not SHARED.exists():
        raise SystemExit("The shared data is absent, so nothing is measured.")
    main(int(sys.argv[1]) if len(sys.argv) > 1 else SEEDS)
