"""Address points for telephone records that the roads hold but the points lack."""

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import index_points
from geocoder.network.index import COMMUNITY, ESN
from msag.compare.snapshot import County
from msag.fixes.edits import ADD, edited, propose
from msag.fixes.spelling import Failures
from parsing.columnar.frames import constant, fill, phrase, pick, texts


def add_points(county: County, failures: Failures, edits: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the new points, placed by interpolation, and their edits. Other ``edits`` are allowed for."""
    if "ali_points" not in failures or not county.has("roads"):
        return pd.DataFrame(), pd.DataFrame()
    gis, points = county.gis, county.records("points")
    columns, fields = gis.layers["points"].columns, county.index("points").zone_fields
    rows = edited(county.records("ali"), edits[edits.table == "ali"]).loc[failures["ali_points"].index]
    rows = rows[(rows.problem == "") & ((rows.suffix == "") | ("suffix" in columns) | ("number" not in columns))]
    corrected = edited(points, edits[edits.table == "points"])
    corrected = index_points(corrected[corrected.street.isin(rows.street.unique())])
    side = gis.road_index.holder(rows)
    wanted = (
        (side >= 0)
        & (corrected.holder(rows, zone=COMMUNITY) < 0)
        & (county.index("points").holder(rows, zone=COMMUNITY) < 0)
    )
    rows = rows.assign(side=side)[wanted].drop_duplicates(["street", "number", "suffix", "side"], ignore_index=True)
    sides = pick(gis.sides, rows.side.to_numpy())
    x, y = gis.centerlines.interpolate(sides, rows.number)
    new = rows[["street", "number", "suffix", "low", "high", "parity"]].assign(x=x, y=y, zone_fields=fields)
    for name, flag in (("esn", ESN), ("community", COMMUNITY)):
        value = (
            rows[name].where(rows[name] != "", sides[name])
            if name in columns
            else texts(gis.area_values("zones", [name], x, y)[name])
        )
        new[name] = value if fields & flag else constant("", new.index)
    for name in ("id", "unit", "inactive", "problem"):
        new[name] = constant("", new.index)
    new, sides = new[np.isfinite(x)], sides[np.isfinite(x)]
    address = phrase(phrase(new.number, new.suffix, new.street), new.community, separator=", ")
    about = pd.DataFrame(
        {"action": "Add an address point at " + address, "old": "no point", "new": address, "safe": False}
    )
    about["evidence"] = fill(
        "The ALI has it and segment {id} holds it. The place is interpolated: move it onto the structure.", sides
    )
    return new.reset_index(drop=True), propose(
        "add_point", "points", ADD, len(points) + np.arange(len(new)), np.ones(len(new)), about
    )
