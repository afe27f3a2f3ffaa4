"""Hide real addresses one at a time, and assign at each place: python -m tests.benchmarks.assigning [COUNT [SEED]]"""

import sys
import time

import numpy as np
import pandas as pd

from geocoder.gis.files import GisFiles
from msag.assigning.assign import assign
from msag.assigning.register import Register
from msag.assigning.terms import Doubt, Lot, Status, Wish
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from parsing.addresses.street import standard_key
from tests.benchmarks.measuring import SHARED

COUNT = 500
COUNTIES = {
    "Henry County": GisFiles(gis=(SHARED / "henry-tn",)),
    "Cambridge": GisFiles(gis=(SHARED / "cambridge-ma" / "cambridge.gpkg",)),
    "Grants Pass": GisFiles(points=SHARED / "grants-pass-or" / "points.csv", crs="EPSG:3857"),
}
_NOT_ABOUT_THE_ADDRESS = (Doubt.NO_ESN, Doubt.ESN_DIFFERS)


def misplaced_in(files):
    """Return the positions of the points that fail against the roads in the county's answer key, if it has one."""
    keys = [path / "expected" / "points_roads.csv" for path in files.gis if path.is_dir()]
    return {at for key in keys for at in np.flatnonzero(pd.read_csv(key).result != "match")}


def trials(files, count, seed):
    """An address is hidden with all its units and suffixes, which would otherwise keep its number in use."""
    whole = Register.of(read_snapshot(Inputs(gis=files)))
    houses, points = whole.houses, whole.gis.address_points
    misplaced = set(points[points.index.isin(misplaced_in(files))][["street", "number"]].itertuples(False, None))
    addresses = houses[houses.x.notna() & (houses.number > 0)].drop_duplicates(["key", "prefix", "number"])
    for house in addresses.sample(count, random_state=seed).itertuples():
        is_hidden = (houses.key == house.key) & (houses.number == house.number)
        register, lot = Register(whole.snapshot, houses[~is_hidden]), Lot((house.x, house.y))
        started = time.perf_counter()
        proposal = assign(register, lot)
        seconds = time.perf_counter() - started
        given = proposal.address
        is_on_street = bool(given) and standard_key(given.street) == house.key
        is_the_hidden_one = is_on_street and given.number == house.number
        same = points[points.number == given.number] if given and not is_the_hidden_one else points[:0]
        doubts = [note.code for note in proposal.notes if isinstance(note.code, Doubt)]
        told = given if is_on_street else assign(register, lot, Wish(street=house.street)).address
        yield {
            "told": bool(told) and told.number % 2 == house.number % 2,
            "misplaced": (house.street, house.number) in misplaced,
            "status": proposal.status,
            "street": is_on_street,
            "right": is_on_street and given.number % 2 == house.number % 2,
            "offered": any(standard_key(each.street) == house.key for each in proposal.alternatives) or is_on_street,
            "off": abs(given.number - house.number) if given else np.nan,
            "duplicate": any((each.street, each.suffix) == (given.street, given.suffix) for each in same.itertuples()),
            "doubted": any(doubt not in _NOT_ABOUT_THE_ADDRESS for doubt in doubts),
            "seconds": seconds,
        }


def summary(table):
    off = table.off[table.right]
    return {
        "Right street": f"{table.street.mean():.1%}",
        "Right street and parity": f"{table.right.mean():.1%}",
        "The same, less points that the key fails": f"{table.right[~table.misplaced].mean():.1%}",
        "Right parity when told the street": f"{table.told.mean():.1%}",
        "Right street proposed or offered": f"{table.offered.mean():.1%}",
        "Cannot tell": f"{(table.status == Status.CANNOT_TELL).mean():.1%}",
        "No room": f"{(table.status == Status.NO_ROOM).mean():.1%}",
        "Carries a doubt": f"{table.doubted.mean():.1%}",
        "Wrong, with no doubt": f"{(~table.right & ~table.doubted).mean():.1%}",
        "The very number, of the right ones": f"{(off == 0).mean():.1%}",
        "Numbers off: median, 90th percentile": f"{off.median():g}, {off.quantile(0.9):.0f}",
        "Duplicates": int(table.duplicate.sum()),
        "Median milliseconds": f"{table.seconds.median() * 1000:.0f}",
    }


def main(count=COUNT, seed=1):
    columns = {name: summary(pd.DataFrame(trials(files, count, seed))) for name, files in COUNTIES.items()}
    print(pd.DataFrame(columns).to_string())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
