"""A generated county with faults, and the same county with its columns renamed, shuffled and padded."""

import random
import string

import pandas as pd
import shapely

from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from tests.counties import write_gis

NAMES = ["OAK", "MILL CREEK", "2ND", "JOHNSON", "CHURCH", "PARK", "DEPOT", "OLD FERRY", "BIRCH", "LAKE", "WILSON"]
TOWNS = {"101": "ADA", "102": "ADA", "215": "BIRCH"}


def _streets(draw):
    pre_dirs = ["N", "S", "", "E", "", "", "W", "", "", "", ""]
    post_dirs = ["", "", "NW", "", "", "SE", "", "", "", "", ""]
    types = [draw.choice(["ST", "RD", "AVE", "DR", "LN"]) for _ in NAMES]
    return [
        {"PREDIR": pre, "ST_NAME": name, "ST_TYPE": kind, "POSTDIR": post}
        for pre, name, kind, post in zip(pre_dirs, draw.sample(NAMES, len(NAMES)), types, post_dirs, strict=True)
    ]


def whole_name(row):
    return " ".join(filter(None, (row.get(part) for part in ("PREDIR", "ST_NAME", "ST_TYPE", "POSTDIR", "STREET"))))


def county(seed):
    """Return the rows of the roads, points, ALI and MSAG. One street in five runs along a boundary."""
    draw = random.Random(seed)
    tables = {"roads": [], "points": [], "ali": [], "msag": []}
    for at, street in enumerate(_streets(draw)):
        left = draw.choice(list(TOWNS))
        right = draw.choice(list(TOWNS)) if at % 5 else ("215" if left != "215" else "101")
        first = 100 * draw.randint(1, 30)
        line = shapely.LineString([(0, 300 * at), (200, 300 * at)])
        ranges = {"L_FROM": first + 1, "L_TO": first + 99, "R_FROM": first, "R_TO": first + 98}
        zones = {"ESN_L": left, "ESN_R": right, "COMM_L": TOWNS[left], "COMM_R": TOWNS[right]}
        tables["roads"].append(street | ranges | zones | {"shape": line})
        for esn, parity in ((left, "O"), (right, "E")):
            row = {"STREET": whole_name(street), "LOW": first, "HIGH": first + 99, "O_E": parity}
            tables["msag"].append(row | {"COMMUNITY": TOWNS[esn], "ESN": esn})
        for offset in draw.sample(range(1, 99), 6):
            esn = left if offset % 2 else right
            suffix = draw.choice(["A", "1/2", *[""] * 12])
            house = {"HOUSE_NUM": first + offset, "HOUSE_SUF": suffix, **street, "COMMUNITY": TOWNS[esn], "ESN": esn}
            tables["points"].append(
                house | {"shape": shapely.Point(2 * offset, 300 * at + (15 if offset % 2 else -15))}
            )
            function = draw.choice("IIIIICCCCD")
            tables["ali"].append({"FUNCTION": function, "TN": 5552000000 + draw.randrange(10**6)} | house)
    faults = [{"ESN": "999"}, {"COMMUNITY": "ELKTON"}, {"ST_TYPE": "CT"}, {"HOUSE_NUM": 9001}, {"PREDIR": "SW"}]
    for record, fault in zip(draw.sample(tables["ali"], len(faults)), faults, strict=True):
        record |= fault
    return tables


def _paddings(draw):
    """Columns that real files have, each as its header and a function of the row and its position."""
    routes = {name: draw.randint(1, 2000) for name in NAMES}
    towns = ["NASHVILLE", "ADA", "MEMPHIS", "TULSA", "RENO"]
    return {
        "NO": lambda row, at: at + 1,
        "ROADNUMBER": lambda row, at: routes.get(row.get("ST_NAME"), 7),
        "TYPE": lambda row, at: draw.choice(["LOCAL", "PRIVATE", "HIGHWAY", "ALLEY"]),
        "ZONE": lambda row, at: draw.choice(["R-1", "R-2", "C-1"]),
        "MAIL_CITY": lambda row, at: draw.choice(towns),
        "MAIL_ADDRESS": lambda row, at: f"{draw.randint(1, 999)} {draw.choice(['ELM', 'FIR', 'ASH'])} BLVD",
        "PARCEL": lambda row, at: draw.randint(10**6, 10**7),
        "YEAR_BUILT": lambda row, at: draw.randint(1900, 2020),
        "ACRES": lambda row, at: round(draw.random() * 40, 2),
        "SIDE": lambda row, at: draw.choice("NSEW"),
        "COUNTY": lambda row, at: "ALDER",
        "ZIP": lambda row, at: 38242 + at % 2,
        "NOTES": lambda row, at: "",
        "FULLNAME": lambda row, at: whole_name(row),
        "ADDR_NUM": lambda row, at: str(row.get("HOUSE_NUM", "")).zfill(6),
    }


def disguised(rows, draw):
    """Give some columns meaningless names, add others, and shuffle them all."""
    paddings = _paddings(draw)
    added = draw.sample(list(paddings), draw.randint(0, 6))
    padded = [row | {header: paddings[header](row, at) for header in added} for at, row in enumerate(rows)]
    headers = draw.sample(list(padded[0]), len(padded[0]))
    share = draw.choice([0, 0.15, 0.3, 0.6])
    opaque = {header: f"{draw.choice(string.ascii_uppercase)}X{at}" for at, header in enumerate(headers)}
    names = {header: opaque[header] if header != "shape" and draw.random() < share else header for header in headers}
    return [{names[header]: row[header] for header in headers} for row in padded]


def snapshot_of(tables, folder):
    gis = write_gis(folder, roads=tables["roads"], points=tables["points"])
    for kind in ("ali", "msag"):
        pd.DataFrame(tables[kind]).to_csv(folder / f"{kind}.csv", index=False)
    files = GisFiles(roads=gis / "roads", points=gis / "points")
    return read_snapshot(Inputs(gis=files, ali=(folder / "ali.csv",), msag=(folder / "msag.csv",)))


def results_of(snapshot):
    return {comparison: snapshot.compare(comparison).result.tolist() for comparison in snapshot.comparisons}
