"""How many real layers' column names are read right: python -m tests.benchmarks.columns

Each layer of column-names.csv is filled with invented addresses, and read with no other input to help.
"""

import random
import tempfile
from collections import Counter
from pathlib import Path

import pandas as pd
import shapely

from geocoder.gis.files import GisFiles
from geocoder.gis.reading import read_gis
from parsing import InputError
from tests.benchmarks.measuring import SHARED
from tests.counties import write_gis

NAMES = [
    "ELM",
    "WASHINGTON",
    "BEAR CREEK",
    "5TH",
    "MILLER",
    "SUNSET",
    "RAILROAD",
    "KENNEDY",
    "WILLOW",
    "SCHOOL",
    "BAKER",
]
ENDS = ["from_left", "to_left", "from_right", "to_right"]


def invented(draw, roles):
    """Return a value for every role. A name has a direction only if the layer has somewhere to keep it."""
    is_whole = bool({"whole_street", "address"} & roles)
    pre = draw.choice(["N", "S", "E", "W", *[""] * 8]) if is_whole or "pre_dir" in roles else ""
    post = draw.choice(["NE", "SW", "N", *[""] * 20]) if is_whole or "post_dir" in roles else ""
    name, kind = draw.choice(NAMES), draw.choice(["ST", "RD", "AVE", "DR", "LN", "CIR", "WAY"])
    street = " ".join(filter(None, (pre, name, kind, post)))
    block = 100 * draw.randint(1, 90)
    number = block + draw.randint(1, 98)
    return {
        **{"number": number, "pre_dir": pre, "name": name, "type": kind, "post_dir": post, "blank": ""},
        **{"name_type": f"{name} {kind}", "whole_street": street, "address": f"{number} {street}"},
        **{"unit": draw.choice(["A", "B", "2", *[""] * 15]), "zip": draw.choice([38242, 38251])},
        **{"city": draw.choice(["PARIS", "SPRINGVILLE", "COTTAGE GROVE"])},
        **dict(zip(ENDS, (block + 1, block + 99, block, block + 98), strict=True)),
    }


def outcome(folder, kind, columns):
    roles = dict(pair.split("=") for pair in columns.split("|"))
    draw = random.Random(columns)
    rows = [invented(draw, set(roles.values())) for _ in range(80)]
    shape = shapely.Point(0, 0) if kind == "points" else shapely.LineString([(0, 0), (100, 0)])
    features = [{header: str(row[role]) for header, role in roles.items()} | {"shape": shape} for row in rows]
    try:
        read = read_gis(GisFiles(**{kind: write_gis(folder, layer=features)})).layers[kind].features
    except InputError:
        return "asked"
    numbers = ["number"] if kind == "points" else ENDS
    expected = [[row["whole_street"], *(row[role] for role in numbers)] for row in rows]
    return "right" if read[["street", *numbers]].values.tolist() == expected else "misread"


def main():
    layers = pd.read_csv(SHARED / "column-names.csv")
    states = layers.source.str.partition("/")[0]
    set_aside = states.isin(sorted(set(states))[::3])
    with tempfile.TemporaryDirectory() as folder:
        for title, part in (("Used in development", layers[~set_aside]), ("Set aside", layers[set_aside])):
            outcomes = Counter(outcome(Path(folder), row.kind, row.columns) for row in part.itertuples())
            shares = (
                f"{outcomes[each]} {each} ({outcomes[each] / len(part):.1%})" for each in ("right", "asked", "misread")
            )
            print(f"{title}, {len(part)} layers: {', '.join(shares)}")


if __name__ == "__main__":
    main()
